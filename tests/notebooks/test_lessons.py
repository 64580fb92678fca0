"""What nbval cannot see: moving controls, the exercises' checks, stored outputs."""

import ast
import re
import sys
import tomllib
import warnings
from functools import wraps
from itertools import product
from types import ModuleType, SimpleNamespace

import matplotlib.text
import nbformat
import pytest
from lessons import LESSONS, ROOT, Run, cells, look, number, prose, tagged
from mutants import essentials, survivors

from triagelib.exercises.practice import NOT_TRIED, RIGHT, WRITTEN, WRONG
from triagelib.exercises.solutions import solution_code
from triagelib.plots.picture import Picture

EACH = [
    pytest.param(path, id=number(path), marks=pytest.mark.xdist_group(path.stem))
    for path in LESSONS
]


@pytest.fixture(scope="module", params=EACH)
def run(request):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        # Matplotlib's and ipywidgets' own deprecations are not ours to mend.
        warnings.filterwarnings(
            "ignore", module="(matplotlib|ipywidgets|traitlets|PIL)"
        )
        return Run(request.param)


def cut_off(figure):
    """The texts that run over the edge of a figure."""
    figure.draw_without_rendering()
    texts = [ax.get_legend() for ax in figure.axes if ax.get_legend()]
    for ax in figure.axes:
        own = [x for x in ax.get_children() if isinstance(x, matplotlib.text.Text)]
        texts += [x for x in (*own, ax.xaxis.label, ax.yaxis.label) if x.get_text()]
    room = figure.bbox.padded(1)
    corners = {text: text.get_window_extent().get_points() for text in texts}
    return [
        text
        for text, ends in corners.items()
        if not all(room.contains(*p) for p in ends)
    ]


def ends(control):
    if hasattr(control, "options"):
        return [("index", k) for k in range(len(control.options))]
    return [("value", control.min), ("value", control.max)]


def test_the_lessons_are_numbered_without_a_gap():
    assert sorted({number(p)[:2] for p in LESSONS}) == [f"{k:02}" for k in range(15)]


# Explorers and pictures.


def test_every_explorer_is_found(run):
    written = sum(cell.source.count("Explorer(") for cell in cells(run.path, "code"))
    assert len(run.explorers) == written >= 1


def test_every_control_at_both_ends(run):
    for explorer in run.explorers:
        for name, control in explorer.controls.items():
            seen = {run.first_look[explorer]}
            for trait, value in ends(control):
                setattr(control, trait, value)
                assert explorer.error is None, explorer.values
                assert explorer.verdict and "nan" not in explorer.verdict.split()
                assert not cut_off(explorer.canvas.figure), explorer.values
                seen.add(look(explorer))
            assert len(seen) > 1, f"{name} does nothing"
            explorer.reset()


def test_every_corner_of_the_controls(run):
    for explorer in run.explorers:
        extremes = [
            (c.min, c.max)
            if hasattr(c, "min")
            else (c._options_values[0], c._options_values[-1])
            for c in explorer.controls.values()
        ]
        for corner in product(*extremes):
            values = dict(zip(explorer.controls, corner, strict=True))
            assert explorer.canvas.paint(values).error is None, values
        explorer.reset()


def test_a_readers_variables_leave_an_explorer_as_it_was(run):
    """A frame drawn afresh, after every name has been taken, is the first frame."""
    kept = dict(run.names)
    run.names.update({k: None for k, v in kept.items() if not k.startswith("__")})
    try:
        for explorer in run.explorers:
            explorer.reset()
            assert look(explorer) == run.first_look[explorer]
            frame = explorer.canvas.paint(explorer.values)
            assert (frame.verdict, frame.image) == run.first_look[explorer]
    finally:
        run.names.update(kept)


def test_no_label_is_cut_off(run):
    for picture in (x for x in run.shown if isinstance(x, Picture)):
        assert not cut_off(picture)


def test_every_picture_says_what_to_see(run):
    pictures = [x for x in run.shown if isinstance(x, Picture)]
    for picture in pictures + [explorer.canvas.figure for explorer in run.explorers]:
        assert len(picture.alt.split()) >= 8


# Exercises.


def fresh_names(run):
    """The lesson's names, with checks that were made from its imports alone."""
    imports = [
        node
        for node in ast.walk(ast.parse(cells(run.path, "code")[0].source))
        if isinstance(node, ast.Import | ast.ImportFrom)
    ]
    names = {}
    exec(compile(ast.Module(imports, []), "imports", "exec"), names)
    (checks,) = tagged(run.path, "checks")
    exec(checks.source, names)
    practice = names["practice"]
    names.update({k: None for k, v in names.items() if not isinstance(v, ModuleType)})
    return run.names | {"practice": practice}


def test_an_untouched_exercise_is_not_tried(run):
    practice = run.names["practice"]
    statuses = [verdict.status for verdict in practice.verdicts.values()]
    assert set(statuses) <= {NOT_TRIED, WRITTEN} and statuses.count(NOT_TRIED) >= 3
    assert practice.lesson == run.path.name

    answers = tagged(run.path, "exercise", "proof")
    assert sorted(practice.titles) == list(range(1, len(answers) + 1))
    for k, cell in enumerate(answers, 1):
        if k in practice.proofs:
            assert f"practice.assemble({k})" in cell.source
        elif practice.verdicts[k].status == NOT_TRIED:
            assert re.search(rf"practice\.check\(\s*{k},", cell.source)


def test_each_exercise_has_a_hint_and_then_a_solution(run):
    text = prose(run.path)
    folds = re.findall(r"<summary>(Hint|Solution \d+)</summary>", text)
    verdicts = run.names["practice"].verdicts
    assert folds == [x for k in sorted(verdicts) for x in ("Hint", f"Solution {k}")]
    for k, verdict in verdicts.items():
        solution = text.partition(f"Solution {k}<")[2].partition("</details>")[0]
        assert verdict.status != WRITTEN or "**Mark yourself.**" in solution


def test_each_solution_shows_its_result_and_passes(run, capsys, monkeypatch):
    monkeypatch.chdir(run.path.parent)
    names, text = fresh_names(run), prose(run.path)
    for k, verdict in run.names["practice"].verdicts.items():
        solution = text.partition(f"Solution {k}<")[2].partition("</details>")[0]
        if verdict.status != WRITTEN or "```python" in solution:
            exec(solution_code(run.path.name, k), dict(names))
            assert names["practice"].verdicts[k].status in (RIGHT, WRITTEN)
            shown = capsys.readouterr().out.splitlines()
            assert [line for line in shown if not line.startswith("✓")], k
    elsewhere = re.sub(r"<summary>Solution.*?</details>", "", text, flags=re.DOTALL)
    for code in re.findall(r"^```python\n(.*?)^```", elsewhere, re.DOTALL | re.M):
        exec(code, dict(names))


def other_answers(run):
    path = ROOT / "tests" / "notebooks" / "answers" / f"{number(run.path)}.toml"
    return tomllib.loads(path.read_text("utf-8"))


def test_other_answers_get_the_right_verdict(run):
    """answers/ has a plausible wrong answer, at least, for each check."""
    answers, names = other_answers(run), fresh_names(run)
    verdicts = names["practice"].verdicts
    checked = {k for k, verdict in verdicts.items() if verdict.status != WRITTEN}
    assert {answer["exercise"] for answer in answers["wrong"]} == checked
    for kind, status in ("wrong", WRONG), ("right", RIGHT):
        for answer in answers.get(kind, []):
            del verdicts[answer["exercise"]]
            exec(answer["code"], dict(names))
            verdict = verdicts[answer["exercise"]]
            assert verdict.status == status, (answer, verdict)
            assert kind == "right" or answer["says"] in verdict.words


def in_another_form(answer):
    """Text for anything but text, and a number for that."""
    if callable(answer):
        return wraps(answer)(lambda *a, **k: in_another_form(answer(*a, **k)))
    return 7 if isinstance(answer, str) else str(answer)


def test_an_answer_in_another_form_is_told_so(run, monkeypatch):
    monkeypatch.chdir(run.path.parent)
    names, calls = fresh_names(run), []
    practice = names["practice"]
    recorder = SimpleNamespace(check=lambda *given: calls.append(given))
    for k in practice.verdicts.keys() - practice.proofs.keys():
        if practice.verdicts[k].status != WRITTEN:
            solution = essentials(solution_code(run.path.name, k))
            exec(ast.unparse(solution), names | {"practice": recorder})
    assert calls
    for k, *answers in calls:
        for place, answer in enumerate(answers):
            before, after = answers[:place], answers[place + 1 :]
            practice.check(k, *before, in_another_form(answer), *after)
            status, words = practice.verdicts[k]
            assert status == WRONG, (k, place)
            assert re.search("is text|the check needs|Give a dict", words), (k, words)


def test_each_check_refuses_its_solutions_mutants(run, monkeypatch):
    """A mutant that is still right is listed in answers/, with the reason."""
    answers = other_answers(run)
    monkeypatch.chdir(run.path.parent)
    excused = set()
    for entry in answers.get("equivalent", []):
        assert entry["why"]
        excused |= {(entry["exercise"], change) for change in entry["changes"]}
    accepted = survivors(run.path, fresh_names(run), excused)
    report = [f"{k}: accepts {change!r}" for k, change in sorted(accepted - excused)]
    report += [f"{k}: no longer accepts {x!r}" for k, x in sorted(excused - accepted)]
    assert not report, "\n".join(["", *report])


@pytest.mark.parametrize("path", [p for p in LESSONS if tagged(p, "slow")], ids=number)
def test_slow_cells_show_progress_and_nothing_else_needs_them(path, monkeypatch):
    slow = tagged(path, "slow")
    assert "progress" in slow[0].source
    practice = Run(path, skip=slow).names["practice"]
    monkeypatch.chdir(path.parent)
    for k, verdict in practice.verdicts.items():
        if verdict.status == NOT_TRIED:
            practice.run_solution(k)


# The files.


@pytest.mark.parametrize("path", LESSONS, ids=number)
def test_stored_outputs_are_for_readers_without_a_kernel(path):
    assert "widgets" not in nbformat.read(path, as_version=4).metadata
    for cell in cells(path, "code"):
        kinds = {kind for output in cell.outputs for kind in output.get("data", {})}
        assert not any("widget" in kind for kind in kinds)
        assert not any(output.get("name") == "stderr" for output in cell.outputs)
        if "Explorer(" in cell.source:
            assert {"image/png", "text/html"} <= kinds
    assert prose(path).count("<summary>Solution") >= 3


@pytest.mark.parametrize("path", LESSONS, ids=number)
def test_wiring_is_folded_under_a_line_that_says_what_it_is(path):
    for cell in cells(path, "code"):
        folded = cell.metadata.get("jupyter", {}).get("source_hidden", False)
        if "exercise" in cell.metadata.get("tags", []):
            assert not folded
        elif re.search(r"(Explorer|plots\.figure|Practice|Guess)\(", cell.source):
            assert folded, cell.id
        assert not folded or cell.source.startswith("# "), cell.id


@pytest.mark.parametrize("path", LESSONS, ids=number)
def test_no_click_bares_a_solution_and_no_answer_is_in_view(path):
    for cell in cells(path, "markdown"):  # a double click shows a cell's whole source
        if re.search(r"<summary>(Hint|Solution)", cell.source):
            assert cell.source.startswith("<details>"), cell.id
            assert cell.source.endswith("</details>"), cell.id
            assert cell.source.count("<details>") == 1, cell.id
    for cell in cells(path, "code"):
        if "guess.reveal(" in cell.source:
            data = cell.outputs[-1].data
            unfolded = re.sub("<details>.*</details>", "", data["text/html"])
            assert "“" not in unfolded + data["text/plain"]


@pytest.mark.parametrize("path", LESSONS, ids=number)
def test_there_is_one_way_to_wake_and_to_answer(path):
    assert "Wake this lesson" in cells(path, "markdown")[0].source
    assert not re.search(
        "[Dd]ouble-click|Run All|[Rr]un (this|the next) c", prose(path)
    )
    code = "\n".join(cell.source for cell in cells(path, "code"))
    for number_, cell in enumerate(tagged(path, "exercise", "proof"), 1):
        assert cell.metadata.deletable is False
        assert cell.cell_type != "markdown"  # which does not open on a click
        assert (cell.cell_type == "raw") == (f"practice.mark({number_})" in code)
    for guess in re.findall(r"Guess\(.*?\)\n", code, re.DOTALL):
        assert f'lesson="{path.name}"' in guess


@pytest.mark.parametrize("path", LESSONS, ids=number)
def test_a_lesson_has_its_parts(path):
    code = "\n".join(cell.source for cell in cells(path, "code"))
    for call in "Guess(", "guess.reveal(", "practice.summary()":
        assert call in code
    assert re.search(r"About \d+ minutes to read, and \d+ to", prose(path))
    assert "## Further reading" in prose(path)


@pytest.mark.parametrize("path", LESSONS, ids=number)
def test_says_how_to_install_a_missing_package(path, monkeypatch):
    monkeypatch.setitem(sys.modules, "triagelib", None)
    with pytest.raises(ModuleNotFoundError, match="%pip install"):
        exec(cells(path, "code")[0].source, {})


@pytest.mark.parametrize("path", LESSONS, ids=number)
def test_every_assert_says_what_it_assumed(path):
    trees = [ast.parse(cell.source) for cell in cells(path, "code")]
    asserts = [x for tree in trees for x in ast.walk(tree) if isinstance(x, ast.Assert)]
    assert [ast.unparse(x) for x in asserts if x.msg is None] == []
