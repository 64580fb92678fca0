"""What lesson 14 says in prose, and the lesson on a reader's own queue."""

import base64
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from lessons import ROOT, Run, fenced
from log_coverage import Queue
from test_lessons import cut_off

import triagelib as tl
from triagelib import logs
from triagelib.logs.examples import HELP_DESK
from triagelib.policies import SC1, TR

pytestmark = pytest.mark.xdist_group("own_queue")
NOTEBOOKS = ROOT / "notebooks"


class Project(Run):
    """Lesson 14, as a reader would run it after changing some of its settings."""

    def __init__(self, until=None, **settings):
        self.settings, self.until, self.printed = settings, until, []
        super().__init__(NOTEBOOKS / "14_your_own_queue.ipynb")

    def _run(self, source):
        if self.until in self.names:
            return
        self.names["print"] = lambda *words, **_: self.printed.extend(map(str, words))
        for name, value in self.settings.items():
            if line := re.search(
                rf"^{name} = ({{\n.*?\n}}|[^\n]*)", source, re.M | re.S
            ):
                self.names[f"_{name}"] = value
                source = source.replace(line[0], f"{name} = _{name}")
        super()._run(source)

    @property
    def card(self):
        """The card's words, as the page shows them."""
        data = re.search(r"base64,([^\"]*)", self.names["card"].html())[1]
        texts = ElementTree.fromstring(base64.b64decode(data)).findall(".//{*}text")
        return " ".join(" ".join(text.text or "" for text in texts).split())


@pytest.fixture(scope="module")
def factory():
    return Project()


def off_the_page(card):
    card.draw_without_rendering()
    return [x for x in card.texts if x.get_window_extent().x1 > card.bbox.x1]


def saving(m, policy):
    return 100 * (1 - tl.evaluate(m, policy) / tl.formulas.v_nt(m))


def test_the_factorys_report(factory):
    names = factory.names
    never, in_turn, _ = (cost - names["cost"] for cost in names["habits"].values())
    assert round(never, -2) == 3700 and round(4 * (1 - in_turn / never)) == 3
    assert names["cost"] == pytest.approx(tl.solve(names["MINE"]).value(14, 0, 0))
    assert list(map(round, names["SPREAD"].range)) == [-8, 15]
    assert round(1 / np.mean(names["SPREAD"].rule < 0)) == 5
    assert names["fewest"](names["MINE"], 0) == 3 and round(60 * names["MINE"].u) == 15
    assert "saves 6.5%" in factory.card and "a heap of up to 14 jobs" in factory.card
    assert (
        "over 21.3 minutes" in factory.card and "7 that proved critical" in factory.card
    )
    assert "does not cover new arrivals" in factory.card
    assert not off_the_page(names["card"])


def test_the_answers_under_the_explorer_and_the_guess(factory):
    rule, wrong_by = tl.solve(factory.names["MINE"]), factory.names["wrong_by"]
    twice, half = wrong_by("r1", 2), wrong_by("r1", 0.5)
    found = [saving(m, x) for m in (twice, half) for x in (rule, tl.solve(m))]
    assert np.round(found, 1).tolist() == [17.0, 18.2, -6.7, 0]
    assert half.u_tilde < half.u
    losing = [
        (name, factor)
        for name in ("r2", "alpha1", "tau1", "u")
        for factor in (0.5, 2)
        if saving(wrong_by(name, factor), rule) < 0
    ]
    assert losing == [("r2", 2), ("tau1", 2), ("u", 2)]
    assert saving(wrong_by("u", 1.5), rule) < 0 < saving(wrong_by("u", 1.4), rule)


def test_the_help_desks_priorities():
    desk = logs.help_desk()
    kinds = (desk.kind_word == k for k in (1, 2, 3))
    found = [round(desk.rate[x].sum() / desk.work[x].sum(), -1) for x in kinds]
    assert found == [570, 90, 70]


def test_kinds_in_the_other_order_give_the_same_card(factory):
    other = Project(until="card", KINDS=("routine", "critical"))
    assert other.names["SWAPPED"] and other.card == factory.card
    worded = Project(until="card", KINDS=("routine", "critical"), WORDS={SC1: "oil it"})
    assert "Last of all, oil it" in worded.card


def saved(path, log):
    words = np.array(["", *log.words])
    columns = words[log.kind], words[log.label], log.look, log.work, log.rate
    lines = [",".join(map(str, row)) for row in zip(*columns, strict=True)]
    path.write_text("\n".join(["kind,label,look,work,rate", *lines]))
    return {"MY_LOG": path, "KINDS": log.words}


def test_two_rows_open_and_get_no_figure_anywhere(tmp_path):
    path = tmp_path / "two.csv"
    path.write_text("kind,label,look,work,rate\na,a,0.2,2,900\nb,b,0.3,1,100\n")
    project = Project(MY_LOG=path, KINDS=("a", "b"))
    assert "Too few rows to advise" in project.card and "%" not in project.card
    assert not any(re.search("saves|loses", line) for line in project.printed)
    assert "Too few rows" in project.explorers[0].verdict


@pytest.mark.parametrize(
    ("queue", "says"),
    [
        (Queue(look=1), "Do not look"),
        (Queue(s=0, p=1), "No job is marked urgent"),
        (Queue(rates=(0, 0)), "Do not look"),
        (Queue(blind=0.5, stretch=2), "No theorem covers"),
        (Queue(blind=0.5, stretch=0.6), "less work than others"),
    ],
)
def test_odd_logs_run_to_the_end(tmp_path, queue, says):
    log = queue.log(300, np.random.default_rng(1))
    project = Project(N=6, **saved(tmp_path / "mine.csv", log))
    assert says in project.card and "which agrees" in project.card
    assert "nan" not in project.card.split() and not project.explorers[0].error


def test_the_export_in_the_prose_can_be_pasted():
    text = fenced(NOTEBOOKS / "14_your_own_queue.ipynb", "text")[0]
    settings = {}
    exec(text, {}, settings)
    project = Project(until="card", **settings | {"MY_LOG": HELP_DESK}, LEAVE_OUT=True)
    assert "Left out: 2 rows" in project.card and "marked top or high" in project.card
    assert "Grouping top against high or low would save" in project.card


def typed(s=1, p=1, **changes):
    m = tl.Model(n=12, alpha1=0.3, u=0.25, r1=1080, r2=50, tau1=1.5, tau2=1.5)
    return m.replace(**changes), s, p


@pytest.mark.parametrize(
    ("numbers", "says"),
    [
        (typed(r1=123456), "Marked critical: 30% of jobs, cost rate 123,456, work 1.5"),
        (typed(0.95, 0.9), "On these numbers, looking pays"),
        (typed(0, 1), "No job is marked critical"),
        (typed(0.05, 0.1), "1. If a job marked routine is waiting"),
        (typed(n=200), "table skips, enough is more than"),
        (typed(u=5), "Do not look"),
        (typed(n=1), "up to 1 job "),
        (typed(u=40, tau0=30), "last, work on one without a look"),
        (typed(tau0=2), "No theorem covers these numbers"),
        (typed(r1=0, r2=0, c0=5), "On these numbers, looking pays"),
    ],
)
def test_the_card_for_typed_numbers(numbers, says):
    project = Project(until="card", MY_NUMBERS=numbers)
    assert says in project.card and not re.search(r"\de[+-]\d", project.card)
    assert not cut_off(project.names["card"]) and "invented" not in project.card
    assert not off_the_page(project.names["card"])
    solution = tl.solve(project.names["MINE"])
    for k2, i in (project.names["RULE"].table() or {}).items():
        assert solution.action(i, 0, k2) is TR
        assert i == 1 or solution.action(i - 1, 0, k2) is not TR


def test_a_readers_words_stay_text():
    phrases = "_pay $5 or $6", r"$\oops$", "<b>a & b</b>", "100% {done}"
    words = dict(zip(reversed(tl.Action), phrases, strict=True))
    title = '"><script>$x^$</script>'
    project = Project(until="card", WORDS=words, TITLE=title)
    assert all(text in project.card for text in (title, *phrases))
    assert project.card.count(phrases[0]) == 2  # in the steps, and in the legend
    assert "<script>" not in project.names["card"].html()


def test_only_the_invented_log_is_called_invented(factory, tmp_path):
    assert "After a power cut (invented example)" in factory.card
    path = tmp_path / "mine.csv"
    path.write_bytes(logs.FACTORY.read_bytes())
    assert "invented" not in Project(until="card", MY_LOG=path).card


@pytest.mark.parametrize("setting", ["MY_LOG", "MY_FILE"])
def test_a_missing_file_is_reported_under_its_setting(tmp_path, setting):
    with pytest.raises(tl.InputError, match=f"^{setting}: cannot read .*absent.csv"):
        Project(**{setting: tmp_path / "absent.csv"})


def test_a_readers_curves_and_saved_card(tmp_path):
    path, page = tmp_path / "mine.csv", tmp_path / "card.pdf"
    path.write_text("minute,immediate,delayed\n0,20%,5%\n7,55%,7%\n19,60%,9%\n")
    scene = {"n": 5, "alpha1": 0.2, "tau": 8}
    project = Project(MY_FILE=path, MY_SCENE=scene, SAVE_AS=page)
    curves, forever = tl.read_curves(path), (1e12, 1e12)
    staying = tl.reneging.Scenario(**scene, curves=curves, mean_lifetimes=forever)
    assert (
        f"  Optimal {tl.reneging.solve(staying).expected_deaths:.3f}" in project.printed
    )
    assert any("nobody leaves" in words for words in project.printed)
    left = project.names["own_curves"]().axes[0]
    marked = [x for x in left.lines if x.get_label() == "immediate"]
    assert marked[0].get_xydata().tolist() == [[0, 0.2], [7, 0.55], [19, 0.6]]

    assert page.read_bytes().startswith(b"%PDF")
    page.write_text("mine")
    Project(SAVE_AS=page)
    assert page.read_text() == "mine"
