"""The problem sets, through the very commands that the instructors' page gives."""

import csv
import os
import re
import shlex
import shutil
import subprocess
import sys
from copy import deepcopy

import nbformat
import pytest
from lessons import ROOT, cells, fenced

COURSE = ROOT / "notebooks" / "assignments"
SOURCES = sorted(COURSE.glob("source/*/*.ipynb"))
ASCII_LOCALE = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
AUTOGRADED_POINTS = {"ps1": 14, "ps2": 14, "ps3": 13, "ps4": 14}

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


def name(path):
    return path.parent.name


def released(source, course=COURSE):
    return course / "release" / name(source) / source.name


def marks(cell):
    return cell.metadata.get("nbgrader", {})


def find(notebook, grade_id):
    return next(c for c in notebook.cells if marks(c).get("grade_id") == grade_id)


def nbgrader(command, folder):
    arguments = [sys.executable, "-m", *shlex.split(command)]
    done = subprocess.run(
        arguments, cwd=folder, env=os.environ | ASCII_LOCALE, capture_output=True
    )
    return done.returncode, done.stderr.decode("utf-8", "replace")


def submissions(source):
    blank = nbformat.read(released(source), as_version=4)
    answers = nbformat.read(source, as_version=4)

    def answered(change=lambda text: text):
        notebook = deepcopy(blank)
        for cell, answer in zip(notebook.cells, answers.cells, strict=True):
            if marks(cell).get("solution"):
                cell.source = change(answer.source)
        return notebook

    library = deepcopy(blank)
    for cell in library.cells:
        if marks(cell).get("solution") and cell.cell_type == "code":
            cell.source = ONLY_THE_LIBRARY[name(source)]
    work = {"model": answered(), "blank": blank, "library": library}
    if name(source) != "ps1":
        return work

    # The fee of the state after the triage: right only if the fee is flat.
    work["wrong"] = answered(lambda text: text.replace("fee(i, k1", "fee(i - 1, k1"))
    work["accents"] = answered(lambda text: f"{text}\n# Zoë: τ₀ ≥ 0, 患者")
    find(work["accents"], "fee").source += "\nprint('α₁ = ½')"
    for student in "loop", "duplicated", "deleted", "lost_answer":
        work[student] = answered()
    loop = "\ndef capped_action(*_):\n    while True:\n        pass"
    find(work["loop"], "cap").source += loop
    twin = deepcopy(find(work["duplicated"], "fee"))
    twin.id = "twin"
    work["duplicated"].cells.insert(3, twin)
    work["deleted"].cells.remove(find(work["deleted"], "cap_value"))
    work["lost_answer"].cells.remove(find(work["lost_answer"], "tired"))
    return work


@pytest.fixture(scope="module", params=SOURCES, ids=name)
def graded(request, tmp_path_factory):
    source, folder = request.param, tmp_path_factory.mktemp("course")
    shutil.copytree(COURSE / "source", folder / "source")
    shutil.copy(COURSE / "nbgrader_config.py", folder)
    for student, notebook in submissions(source).items():
        target = folder / "submitted" / student / name(source) / source.name
        target.parent.mkdir(parents=True)
        nbformat.write(notebook, target)

    page = "".join(fenced(ROOT / "docs" / "instructors.md", "sh"))
    log = ""
    for command in re.findall(r"^nbgrader (?!formgrader).*", page, re.MULTILINE):
        status, said = nbgrader(command.replace("ps1", name(source)), folder)
        assert status == 0, said
        log += said
    with open(folder / "grades.csv", encoding="utf-8") as file:
        scores = {
            row["student_id"]: float(row["score"]) for row in csv.DictReader(file)
        }
    return source, folder, scores, log


def test_student_versions_are_in_step_with_their_sources(graded):
    source, folder, *_ = graded
    fresh, committed = (nbformat.read(released(source, c), 4) for c in (folder, COURSE))
    assert fresh.cells == committed.cells


def test_scores(graded):
    source, _, scores, _ = graded
    full = AUTOGRADED_POINTS[name(source)]  # written answers wait for a marker
    expected = {"model": full, "blank": 0, "library": 0}
    if name(source) == "ps1":
        expected |= {
            "wrong": full - 2,
            "loop": full - 2,
            "lost_answer": full - 3,
        }
        expected |= dict.fromkeys(["accents", "duplicated", "deleted"], full)
    assert scores == expected


def test_each_problem_is_reported_against_its_submission(graded):
    source, folder, scores, log = graded

    def feedback(student):
        page = folder / "feedback" / student / name(source) / f"{source.stem}.html"
        return page.read_text(encoding="utf-8")

    def logged(student):
        return log.split(f"student with ID '{student}'")[1].split("with ID")[0]

    assert all(feedback(student) for student in scores)
    assert "Not answered yet" in feedback("blank") and "Hint" in feedback("library")
    if name(source) == "ps1":
        assert "Zoë" in feedback("accents")
        assert "Timeout" in logged("loop") and "CellTimeoutError" in feedback("loop")
        assert "exists multiple times" in logged("duplicated")
        assert "Missing grade cell cap_value" in logged("deleted")
        assert "NameError" in feedback("lost_answer")


@pytest.mark.parametrize("source", SOURCES, ids=name)
def test_student_versions_hold_no_secrets(source):
    text = released(source).read_text(encoding="utf-8")
    assert not re.search(r"SOLUTION|HIDDEN|Marking|\b_[A-Za-z]", text.replace("__", ""))
    notebook = nbformat.reads(text, 4)
    assert sum(marks(cell).get("points", 0) for cell in notebook.cells) == 20
    assert "nbgrader" not in "".join(cell.source for cell in notebook.cells)


@pytest.mark.parametrize("source", SOURCES, ids=name)
def test_another_course_seed_gives_other_answers_that_still_pass(source):
    def answers(seed):
        names = {}
        for cell in cells(source, "code"):
            exec(cell.source.replace("SEED = 2026", f"SEED = {seed}"), names)
        return [value for key, value in names.items() if key.startswith("answer_")]

    assert answers(2027) != answers(2028)
