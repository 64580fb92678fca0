"""One class, from a zip to the CSV, by the commands of nbgrader itself."""

import codecs
import re
import shutil
import zipfile
from copy import deepcopy
from types import SimpleNamespace

import pytest
from nbformat.v4 import new_code_cell
from nbgrader.api import Gradebook
from problem_sets import (
    AUTOGRADED_POINTS,
    COURSE,
    NOISY_EXIT,
    OLD_COURSE,
    SETS,
    answered,
    as_bytes,
    command,
    documented,
    exported,
    find,
    load,
    marks,
    write,
)

pytestmark = pytest.mark.xdist_group("batch")

ONLY_THE_LIBRARY = {
    "ps1": """
def fee_value(m, fee): return tl.solve(m).value(m.n, 0, 0)
capped_value = fee_value
def capped_action(m, state, left): return tl.solve(m).action(*state)
def tired_cost(m, policy, slip): return tl.evaluate(m, policy)
answer_kits, answer_cost = THIS_YEAR.n, fee_value(THIS_YEAR, None)""",
    "ps2": """
def v_batch(m, b): return tl.formulas.v_taf(m)
def break_even(m, b): return tl.formulas.beta(m)
def best_batch(m): return m.n
def v_coin(m, q): return tl.formulas.v_tp1(m)
answer_q = answer_saving = 1""",
    "ps3": """
def best_order(jobs, gamma): return sorted(jobs, key=lambda job: job[1] / job[0])
def carry_line(m, s, i): return tl.formulas.switching_line(m, i)
def carry_action(m, s, i, k2): return TR if k2 < carry_line(m, s, i) else SU
answer_carry, answer_model, answer_w = tl.formulas.u1(THIS_YEAR), THIS_YEAR, 0.5""",
    "ps4": """
def simulate_relief(s, policy, relief, runs, seed):
    return tl.reneging.simulate(s, policy, runs, seed).samples
def rolling(s, relief): return lambda i, k1, k2, t: tl.reneging.dtp(s)(i, k1, k2)
answer_never = answer_rolling = tl.reneging.evaluate(THIS_YEAR, NT)""",
}

# However busy the machine is, only the endless loop runs out of time.
TIME_LIMITS = """
assert c.Execute.timeout == 30
c.Execute.timeout = c.Execute.startup_timeout = 900

def limit(cell, looping=[False]):
    if cell.id == "ps1-07":
        looping[0] = "while True" in cell.source
    return 5 if looping[0] and ".check(" in cell.source and cell.id == "ps1-09" else 900

c.Execute.timeout_func = limit
"""


def only_the_library(name):
    notebook = load("release", name)
    for cell in notebook.cells:
        if marks(cell).get("solution") and cell.cell_type == "code":
            cell.source = ONLY_THE_LIBRARY[name]
    return notebook


def veteran(name):
    """Begun on the first release, stripped, and using the grader's every name."""
    notebook = answered(name, course=OLD_COURSE)
    checks = [c.source for c in load("source", name).cells if marks(c).get("locked")]
    taken = {*re.findall(r"\b_[A-Za-z]\w*", "".join(checks)), "expect", "ROAD", "abs"}
    cells = []
    for cell in notebook.cells:
        cell.metadata = {}
        cells += [cell, new_code_cell(" = ".join(sorted(taken)) + " = None")]
    notebook.cells = cells
    return codecs.BOM_UTF8 + as_bytes(notebook)


def set_1_students():
    # The fee of the state after the triage: right only if the fee is flat.
    work = {
        "wrong": answered(
            "ps1", lambda text: text.replace("fee(i, k1", "fee(i - 1, k1")
        ),
        "accents": answered("ps1", lambda text: f"{text}\n# Zoë: τ₀ ≥ 0, 患者"),
    }
    find(work["accents"], "fee").source += "\nprint('α₁ = ½')"
    find(work["wrong"], "fee").source += NOISY_EXIT
    for student in "loop", "duplicated", "deleted", "lost_answer", "crash":
        work[student] = answered("ps1")
    loop = "\ndef capped_action(*_):\n    while True:\n        pass"
    find(work["loop"], "cap").source += loop
    twin = deepcopy(find(work["duplicated"], "fee"))
    twin.id = "twin"
    work["duplicated"].cells.insert(3, twin)
    work["deleted"].cells.remove(find(work["deleted"], "cap_value"))
    work["lost_answer"].cells.remove(find(work["lost_answer"], "tired"))
    work["crash"].cells.insert(0, new_code_cell("import os; os._exit(1)"))
    work["cut"] = as_bytes(answered("ps1"))[:5000]
    work["other_set"] = answered("ps2")
    work["empty"] = b""
    return work


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    shutil.copytree(COURSE / "source", folder / "source")
    config = (COURSE / "nbgrader_config.py").read_text() + TIME_LIMITS
    (folder / "nbgrader_config.py").write_text(config)

    def every_set(start, status=0):
        return command(documented(start).replace("ps1", "ps*"), folder, status)

    every_set("nbgrader generate_assignment")
    for name, file in SETS.items():
        work = {"model": answered(name), "blank": load("release", name)}
        work |= {"library": only_the_library(name), "veteran": veteran(name)}
        for student, notebook in work.items():
            write(folder / "submitted" / student / name / file, notebook)
    archive = write(folder / "downloaded/ps1/archive/all.zip", b"")
    with zipfile.ZipFile(archive, "w") as platform:
        for student, work in set_1_students().items():
            data = work if isinstance(work, bytes) else as_bytes(work)
            platform.writestr(f"{student}_ps1_bellman (1).ipynb", data)
        platform.writestr("paper_ps1_bellman.pdf", "%PDF")
    command(documented("nbgrader zip_collect"), folder)
    write(folder / "submitted/=1+1/ps1/@sum.ipynb", b"")

    handed_in = contents(folder / "submitted")
    log = every_set("nbgrader autograde", status=1)  # for the crash
    every_set("nbgrader generate_feedback")
    rows = exported(folder)
    untouched = contents(folder / "submitted") == handed_in
    return SimpleNamespace(folder=folder, log=log, rows=rows, untouched=untouched)


def scores(rows, name):
    return {
        student: float(row["score"])
        for (task, student), row in rows.items()
        if task == name and row["score"]
    }


def page(course, student, name="ps1"):
    folder = course.folder / "feedback" / student / name
    return (folder / SETS[name]).with_suffix(".html").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", SETS)
def test_student_versions_are_in_step_with_their_sources(course, name):
    assert load("release", name, course.folder).cells == load("release", name).cells


@pytest.mark.parametrize("name", SETS)
def test_scores(course, name):
    full = AUTOGRADED_POINTS[name]  # written answers wait for a marker
    expected = {"model": full, "veteran": full, "blank": 0, "library": 0}
    if name == "ps1":
        expected |= {"wrong": full - 2, "loop": full - 2, "lost_answer": full - 3}
        expected |= dict.fromkeys(["accents", "duplicated", "deleted"], full)
    assert scores(course.rows, name) == expected


@pytest.mark.parametrize("name", SETS)
def test_each_student_gets_feedback_and_a_status(course, name):
    assert all(page(course, student, name) for student in scores(course.rows, name))
    assert "Not answered yet" in page(course, "blank", name)
    assert "Hint" in page(course, "library", name)
    model, blank = course.rows[name, "model"], course.rows[name, "blank"]
    assert model["status"] == "awaiting written marks"
    assert model["repairs"] == model["problems"] == ""
    assert blank["status"] == "needs a look"
    assert blank["problems"] == "nothing is answered: was it saved?"


def test_each_problem_is_reported_against_its_submission(course):
    row = {
        student: row for (name, student), row in course.rows.items() if name == "ps1"
    }
    assert "Zoë" in page(course, "accents")
    assert row["loop"]["problems"] == "a timeout in cap_action"
    assert row["loop"]["status"] == "needs a look"
    assert "loop: ran, but: a timeout" in course.log
    assert "CellTimeoutError" in page(course, "loop")
    assert row["duplicated"]["repairs"] == "ran every answered copy of fee"
    assert row["deleted"]["repairs"] == "put back cap_value"
    assert "put back cap_value" in page(course, "deleted")
    assert "Not answered yet" in page(course, "lost_answer")
    assert row["lost_answer"]["repairs"] == "put back tired"
    assert row["wrong"]["problems"] == ""  # a wrong answer is no fault in the grading


@pytest.mark.parametrize(
    "name, student, reason",
    [
        ("ps1", "empty", "is empty"),
        ("ps1", "cut", "cut short"),
        ("ps1", "other_set", "the wrong set: it is ps2"),
        ("ps1", "paper", "only paper_ps1_bellman.pdf"),
        ("ps1", "crash", "crashed"),
        ("ps2", "wrong", "nothing was handed in"),
        ("ps1", "'=1+1", "'@sum.ipynb is empty"),  # text, and not two formulas
    ],
)
def test_no_failure_looks_like_a_zero(course, name, student, reason):
    row = course.rows[name, student]
    assert (row["status"], row["score"], row["raw_score"]) == ("not graded", "", "")
    assert reason in row["problems"]
    assert not (course.folder / "feedback" / student / name).exists()


def test_what_was_handed_in_is_untouched(course):
    assert course.untouched


def test_a_kernel_says_nothing_as_it_ends(course):
    assert "last words" not in course.log


def test_the_log_has_about_a_line_for_each_submission(course):
    submissions = list(course.folder.glob("submitted/*/*"))
    assert len(course.log.splitlines()) <= len(submissions) + 5, course.log


def test_marking_and_then_a_newer_file(course):
    folder = shutil.copytree(course.folder, course.folder.with_name("marked"))
    shutil.rmtree(folder / "submitted" / "crash")
    with Gradebook(f"sqlite:///{folder}/gradebook.db", "triage") as book:
        for student in "model", "deleted", "wrong":
            for grade in book.find_submission("ps1", student).notebooks[0].grades:
                if grade.auto_score is None:  # as the Formgrader does
                    grade.manual_score, grade.needs_manual_grade = 2, False
        book.db.commit()
    write(next(folder.glob("submitted/wrong/ps1/*.ipynb")), answered("ps1"))

    rows = exported(folder)
    assert rows["ps1", "model"]["status"] == "graded"
    assert rows["ps1", "deleted"]["status"] == "graded after repair"
    assert rows["ps1", "model"]["score"] == "18.0"
    assert rows["ps1", "wrong"]["score"] == ""
    assert "changed after grading" in rows["ps1", "wrong"]["problems"]

    log = command(documented("nbgrader autograde"), folder)
    assert re.findall(r"(\w+): ran", log) == ["wrong"]
    assert not (folder / "feedback" / "wrong" / "ps1").exists()
    again = exported(folder)
    wrong = again.pop(("ps1", "wrong"))
    assert (wrong["score"], wrong["status"]) == ("18.0", "needs a look")
    assert "for an earlier file" in wrong["problems"]
    assert again.items() <= rows.items()


def test_the_documented_command_prints_the_key(course):
    line = documented("python -m triagelib.grading.key")
    said = command(re.sub(r"ps\d", "ps3", line), course.folder)
    assert "course seed 2026" in said and "answer_carry = " in said
    assert "> *Rubric" in said
    assert "## explanation (4 points)" in said and "SOLUTION" not in said
