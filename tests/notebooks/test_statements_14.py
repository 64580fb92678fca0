"""What lesson 14 says in prose, and the lesson on a reader's own queue."""

import base64
import re
from statistics import fmean
from xml.etree import ElementTree

import pytest
from lessons import ROOT, Run
from test_lessons import cut_off

import triagelib as tl
from triagelib.policies import TR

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


def test_the_factorys_report(factory):
    names = factory.names
    never, in_turn, _ = (cost - names["cost"] for cost in names["habits"].values())
    assert round(never, -2) == 4700 and round(1 - in_turn / never, 1) == 0.8
    assert (round(names["low"]), round(names["high"])) == (-3, 18)
    assert round(1 / fmean(x < 0 for x in names["savings"])) == 8
    assert names["LIMITS"][0] == 3

    def loses(name, factor):
        m = names["world"](*names["wrong_by"](name, factor))
        return tl.evaluate(m, names["solution"]) > tl.formulas.v_nt(m)

    assert loses("u", 25 / 15) and loses("errors", 2) and loses("r1", 0.5)
    for name in "alpha1", "tau1":
        assert loses(name, 4) and not loses(name, 2) and not loses(name, 1 / 2)


def test_the_bootstraps_savings_are_the_solvers(factory):
    names = factory.names
    worlds = sorted(names["worlds"], key=lambda m: m.u_tilde)
    for m in worlds[::40]:
        never = tl.formulas.v_nt(m)
        card, best = tl.evaluate(m, names["solution"]), tl.solve(m).value(m.n, 0, 0)
        found = names["rule_saving"](m, names["LIMITS"]), names["best_saving"](m)
        assert found == pytest.approx([100 - 100 * x / never for x in (card, best)])


def test_kinds_in_the_other_order_give_the_same_rule(factory):
    words = factory.names["WORDS"]
    other = Project(KINDS=("routine", "critical"))
    assert "1. If you can repair one marked critical" in other.card
    assert other.names["swapped"] and other.names["words"] == words
    assert list(other.names["LIMITS"]) == list(factory.names["LIMITS"])
    assert other.names["savings"] == pytest.approx(factory.names["savings"])


def typed(s=1, p=1, **changes):
    m = tl.Model(n=12, alpha1=0.3, u=0.25, r1=1080, r2=50, tau1=1.5, tau2=1.5)
    return m.replace(**changes), s, p


@pytest.mark.parametrize(
    ("numbers", "says"),
    [
        (typed(0.95, 0.9, r1=123456.5), "cost rate 123,456.5, work time 1.5"),
        (typed(0.95, 0.9), "s = 0.95 for critical, and p = 0.9 for routine"),
        (typed(0.05, 0.1), "1. If you can repair one marked routine"),
        (typed(n=200), "Off the table, enough is more than"),
        (typed(u=5), "never pays to trace"),
        (typed(n=1), "never pays to trace"),
        (typed(u=40, tau0=30), "last, repair one without tracing"),
        (typed(tau0=2), "may not be the whole rule"),
    ],
)
def test_the_card_for_typed_numbers(numbers, says):
    project = Project(until="worlds", MY_NUMBERS=numbers)
    assert says in project.card and not re.search(r"\de[+-]\d", project.card)
    assert not cut_off(project.names["card"]) and "invented" not in project.card
    m, solution = project.names["MINE"], project.names["solution"]
    for k2, i in project.names["rule_in_words"](m, project.names["words"])[1]:
        assert solution.action(i, 0, k2) is TR is not solution.action(i - 1, 0, k2)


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
    path.write_bytes(factory.names["example"].read_bytes())
    assert "invented" not in Project(until="card", MY_LOG=path).card


@pytest.mark.parametrize("setting", ["MY_LOG", "MY_FILE"])
def test_a_missing_file_is_reported_under_its_setting(tmp_path, setting):
    with pytest.raises(tl.InputError, match=f"^{setting}: cannot read .*absent.csv"):
        Project(**{setting: tmp_path / "absent.csv"})


def test_a_readers_log(factory, tmp_path):
    path, read = tmp_path / "mine.csv", factory.names["read_log"]
    rows = "Rate;Kind;Label;Look;Work\n900;Big;big;0,5;2\n10;small;;;1,250\n"
    path.write_text(rows, encoding="utf-8-sig")
    jobs = [("big", "big", 0.5, 2, 900), ("small", None, None, 1.25, 10)]
    assert read(path, ("big", "small")) == jobs
    with pytest.raises(tl.InputError, match="kind 'small' with a label"):
        factory.names["estimate"](read(path, ("big", "small")), ("big", "small"), 5)
    for row, says in (
        ("1.100;big;;;1", "line 4: the rate 1.100 may be a decimal or in thousands"),
        ("5;huge;;;1", "line 4: the kind 'huge' is not in KINDS"),
        ("5;big;;;1;1", "line 4: 6 cells under a header of 5"),
        ("-5;big;;;1", "line 4: the rate must be at least 0"),
        ("€1.100;big;;;1", "line 4: the rate €1.100 may be a decimal or in thousands"),
        ("5;big;;;0:30", "line 4: the work must be a number"),
        ("5;big;big;;1", "line 4: the look is missing"),
    ):
        path.write_text(rows + row, encoding="utf-8")
        with pytest.raises(tl.InputError, match=says):
            read(path, ("big", "small"))


@pytest.mark.parametrize(("mark", "encoding"), [(",", "cp1252"), ("\t", "utf-16")])
def test_a_log_as_a_spreadsheet_saves_it(factory, tmp_path, mark, encoding):
    def read(text):
        path = tmp_path / "mine.csv"
        path.write_text(text.replace(",", mark), encoding=encoding)
        return factory.names["read_log"](path, ("big", "small"))

    text = (
        "Print shop,,,,,\nKind,Label,Look (min),Work (min),Rate (£/min),Notes\n"
        "Big,big,0.5,2,£9.50,café\nsmall,,,3,£1,\n,,,,,\n"
    )
    assert read(text) == [("big", "big", 0.5, 2, 9.5), ("small", None, None, 3, 1)]
    with pytest.raises(tl.InputError, match="line 2: .* the same unit"):
        read(text.replace("Work (min)", "Work (h)"))
    with pytest.raises(tl.InputError, match="line 6: the work is missing"):
        read(text + "big,big,,,,\n")


def test_a_readers_curves_and_saved_card(tmp_path):
    path, page = tmp_path / "mine.csv", tmp_path / "card.pdf"
    path.write_text("minute,immediate,delayed\n0,20%,5%\n7,55%,7%\n19,60%,9%\n")
    scene = {"n": 5, "alpha1": 0.2, "tau": 8}
    project = Project(MY_FILE=path, MY_SCENE=scene, SAVE_AS=page)
    assert project.names["scenario"].survival(1, 0, 1000) == pytest.approx(1)
    assert any("nobody leaves" in words for words in project.printed)
    marked = [x for x in project.names["left"].lines if x.get_label() == "immediate"]
    assert marked[0].get_xydata().tolist() == [[0, 0.2], [7, 0.55], [19, 0.6]]

    assert page.read_bytes().startswith(b"%PDF")
    page.write_text("mine")
    Project(until="solution", SAVE_AS=page)
    assert page.read_text() == "mine"
