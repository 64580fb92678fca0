"""From a download to the upload, by the manual's commands. The classes are invented.

The set is a tiny one, since each student costs a kernel: 14 points for code, 6 written.
"""

import contextlib
import io
import os
import shlex
import shutil
import subprocess
import zipfile

import nbformat
import pytest
from lessons import fenced
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from nbgrader.api import Gradebook
from problem_sets import (
    COURSE,
    PAGE,
    SETS,
    command,
    exported,
    find,
    load,
    write,
    zipped,
)
from rosters import canvas, moodle, rows_of

from triagelib.grading.__main__ import _parser, main

pytestmark = pytest.mark.xdist_group("route")
RIGHT = "def double(x): return 2 * x\nanswer = 2 * COURSE_SEED"


def source(name):
    def cell(new, label, text, **role):
        roles = dict.fromkeys(["grade", "solution", "locked", "task"], False)
        marks = roles | role | {"grade_id": label, "schema_version": 3}
        return new(text, id=f"{name}-{label}", metadata={"nbgrader": marks})

    code, solution = new_code_cell, "### BEGIN SOLUTION\n{}\n### END SOLUTION".format
    check = {"grade": True, "locked": True}
    cells = [
        cell(code, "setup", "COURSE_SEED = 77", points=0, **check),
        cell(code, "code", "# Define double(x).\n" + solution(RIGHT), solution=True),
        cell(code, "works", "assert double(2) == 4", points=12, **check),
        cell(code, "year", "assert answer == 2 * COURSE_SEED", points=2, **check),
        cell(
            new_markdown_cell,
            "why",
            solution("So."),
            points=6,
            grade=True,
            solution=True,
        ),
    ]
    return new_notebook(cells=cells, metadata=load("source", "ps1").metadata)


class Lecturer:
    def __init__(self, home):
        self.home, self.folder = home, home / "my course"

    def run(self, name, *arguments, status=0):
        said = io.StringIO()
        with contextlib.chdir(self.home), contextlib.redirect_stderr(said):
            assert main([name, str(self.folder), *arguments]) == status, said.getvalue()
        return said.getvalue()

    def collect(self, files, roster=None, *options, name="ps1", status=0):
        given = [write(self.home / "submissions.zip", zipped(files))]
        given += [write(self.home / "roster.csv", roster)] if roster else []
        return self.run("collect", name, *map(str, given), *options, status=status)

    def work(self, code=RIGHT, why="Because.", name="ps1"):
        notebook = load("release", name, self.folder)
        find(notebook, "code").source = code
        find(notebook, "why").source = why or "YOUR ANSWER HERE"
        return notebook

    def mark(self, points, cell="why"):
        """As the Formgrader does, for everyone."""
        with Gradebook(f"sqlite:///{self.folder}/gradebook.db", "triage") as book:
            for marked in book.assignment_submissions("ps1"):
                for grade in marked.notebooks[0].grades:
                    if grade.name == cell:
                        grade.manual_score, grade.needs_manual_grade = points, False
                for comment in marked.notebooks[0].comments:
                    comment.manual_comment = "Well put."
            book.db.commit()

    def export(self, name="ps1"):
        self.said = self.run("export", name)
        heads, *rows = rows_of((self.folder / "grades.csv").read_bytes())
        rows = [dict(zip(heads, row, strict=True)) for row in rows]
        return {row["student_id"]: row for row in rows if row["assignment"] == name}

    def uploaded(self, column):
        rows = rows_of((self.folder / "upload/ps1.csv").read_bytes())
        return [row[column] for row in rows[1:]]

    def feedback(self):
        if not (path := self.folder / "upload/ps1-feedback.zip").exists():
            return {}
        with zipfile.ZipFile(path) as archive:
            return {name: archive.read(name) for name in archive.namelist()}


@pytest.fixture(scope="module")
def prepared(tmp_path_factory):
    you = Lecturer(tmp_path_factory.mktemp("prepared"))
    patient = b"c.Execute.timeout = c.Execute.startup_timeout = 900\n"
    config = (COURSE / "nbgrader_config.py").read_bytes() + patient
    write(you.folder / "nbgrader_config.py", config)
    for name in "ps1", "ps2":
        write(you.folder / "source" / name / SETS[name], source(name))
    you.run("prepare")
    return you.folder


@pytest.fixture
def you(prepared, tmp_path):
    you = Lecturer(tmp_path)
    shutil.copytree(prepared, you.folder)
    return you


def test_every_command_in_the_manual_is_understood(tmp_path):
    lines = "".join(fenced(PAGE, "sh")).splitlines()
    used = set()
    for line in (x for x in lines if x.startswith("python3 run.py grade ")):
        words = [str(tmp_path) if "~" in x else x for x in shlex.split(line)[3:]]
        used.add(_parser().parse_args(words).command)
    assert used == {"prepare", "collect", "mark", "status", "accept", "export"}


def test_a_new_folder_has_its_own_seed_and_key(tmp_path):
    you = Lecturer(tmp_path)
    you.folder = tmp_path / "new course"
    you.run("prepare", "ps2", "--seed", "4711")
    setup = find(load("release", "ps2", you.folder), "setup").source
    assert "COURSE_SEED = 4711" in setup
    assert "seed 4711" in next(you.folder.glob("keys/ps2*")).read_text("utf-8")
    assert "new folder" in you.run("prepare", "--seed", "1", status=1)
    assert "grade prepare" in you.run("status", "ps1", status=1)
    assert "only ps1, ps2, ps3, ps4" in you.run("status", "ps9", status=1)
    you.folder = tmp_path
    assert "is in use" in you.run("prepare", status=1)
    you.folder = tmp_path / "course [2026]"
    assert "Use a path with no" in you.run("prepare", status=1)


def test_mark_opens_the_formgrader_as_lab_opens_a_lesson(you, monkeypatch):
    calls = []
    monkeypatch.setenv("WSL_DISTRO_NAME", "Ubuntu")
    monkeypatch.setattr(os, "execv", lambda *_: None)
    monkeypatch.setattr(subprocess, "call", lambda *it, cwd: calls.append((*it, cwd)))
    you.run("mark", "--port", "8890", status=None)
    ((command, where),) = calls
    assert where == you.folder
    assert command[1:] == [
        *["-P", "-m", "jupyterlab", "--LabApp.default_url=/formgrader/gradebook"],
        *["--ServerApp.use_redirect_file=False", "--port", "8890"],
    ]


def test_canvas(you):
    stock = you.work("def double(x): return 2 * x\nanswer = 4052")
    find(stock, "setup").source = "COURSE_SEED = 2026"
    files = {
        "kingada_1_11_ps1_bellman.ipynb": you.work(
            "from helpers import *\nanswer = 154", "![](scan.png)"
        ),
        "kingada_1_12_helpers-1.py": "def double(x): return x + x",
        "kingada_1_13_scan.png": "PNG",
        "libo_LATE_2_21_all.zip": zipped({"ps1_bellman.ipynb": you.work()}),
        "wucy_3_31_ps1_bellman.ipynb": you.work(why=""),
        "wucy_3_32_answers.pdf": "%PDF",
        "raydi_4_41_ps1_bellman.ipynb": stock,
        "gone_9_91_ps1_bellman.ipynb": you.work(why=""),  # the same as Cy's
    }
    names = ["King, Ada", "Lí, Bo", "Wu, Cy", "Ray, Di", "Oh, Ed"]
    roster = canvas([(x, k + 1, x[-2:].lower(), "") for k, x in enumerate(names)])
    said = you.collect(files, roster)
    assert "ohed_5 (Oh, Ed), not graded: nothing was handed in" in said
    assert "nobody" in said.splitlines()[-1] and "gone_9" in said.splitlines()[-1]

    rows = you.export()
    assert you.uploaded(5)[2:] == [""] * 5 and not you.feedback()
    assert "export with a fresh one" in you.said
    assert rows["kingada_1"]["status"] == "awaiting written marks"
    assert {
        x: r["problems"] for x, r in rows.items() if r["status"] == "needs a look"
    } == {
        "libo_2": "Canvas says LATE",
        "wucy_3": "not read: wucy_3_32_answers.pdf",
        "raydi_4": "solved on the stock seed 2026, and graded on 77",
    }
    assert "course seed 2026" in you.run("key", "ps1", "--seed", "2026")
    assert "may hold the empty answer labelled why" in you.run("status", "ps1")
    # Accepting the PDF must not turn its unmarked answer into a final 0.
    you.run("accept", "ps1", "wucy_3")
    assert you.export()["wucy_3"]["status"] == "awaiting written marks"
    assert "wucy_3 (Wu, Cy), awaiting written marks: 14 of 20 so far" in you.said

    you.mark(5)
    you.run("accept", "ps1", "libo_2", "--penalty", "2")
    assert "--mark" in you.run("accept", "ps1", "ohed_5", status=1)
    assert "from 0 to 20" in you.run(
        "accept", "ps1", "ohed_5", "--mark", "21", status=1
    )
    assert "no student" in you.run("accept", "ps1", "nobody", status=1)
    you.run("accept", "ps1", "ohed_5", "--mark", "0")
    assert you.export()["libo_2"]["problems"] == "accepted: Canvas says LATE"
    assert you.uploaded(5)[2:] == ["19.00", "17.00", "19.00", "", "0.00"]

    back = you.feedback()
    assert back.keys() == {
        "kingada_1_11_ps1_bellman.ipynb",
        "libo_LATE_2_21_all.zip",
        "wucy_3_31_ps1_bellman.ipynb",
    }
    ada = nbformat.reads(back["kingada_1_11_ps1_bellman.ipynb"].decode(), 4)
    nbformat.validate(ada)
    text = "\n".join(cell.source for cell in ada.cells)
    assert "19 of 20" in text and "**5 of 6.** Well put." in text
    assert "data:image/png;base64,UE5H" in text
    page = zipfile.ZipFile(io.BytesIO(back["libo_LATE_2_21_all.zip"]))
    assert b"17 of 20, after a penalty of 2" in page.read("ps1_bellman.html")

    # The same download changes nothing. A newer file voids what was decided.
    assert "Unchanged since they were graded: 4." in you.collect(files)
    del files["libo_LATE_2_21_all.zip"]
    said = you.collect(files | {"libo_LATE_2_22_ps1.ipynb": you.work(why="New.")})
    assert "Graded now: 1" in said and "has lapsed" in said and "by hand were" in said
    assert list(you.folder.glob("reports/libo_2/ps1/submitted-1/*/ps1_bellman.ipynb"))
    you.export()
    assert you.uploaded(5)[2:] == ["19.00", "", "19.00", "", "0.00"]

    # The stray file was Ed's after all.
    stray = next(you.folder.glob("unmatched/ps1/*/gone*"))
    shutil.copy(stray, you.home / "ED_ps1.ipynb")
    said = you.run("collect", "ps1", "ED_ps1.ipynb")
    assert "ohed_5: ran" in said and "gone_9" not in said


def test_moodle_over_two_sets(you):
    def sheet(first, late="Submitted for grading"):
        return moodle(
            [
                ("Li Wei", first, "one@example.edu", "Submitted for grading"),
                ("Li Wei", first + 1, "two@example.edu", late),
            ]
        )

    def download(name, *numbers):
        work = you.work(why="![](attachment:pasted.png)", name=name)
        find(work, "why").attachments = {"pasted.png": {"image/png": "UE5H"}}
        return {f"Li Wei_{n}_assignsubmission_file/a.ipynb": work for n in numbers}

    group = {"Team_11_assignsubmission_file/notes.ipynb": "{}"}
    late = "Submitted for grading - 2 hours 5 mins late"
    said = you.collect(download("ps1", 10, 11) | group, sheet(10, late))
    assert "Team_11" in said.splitlines()[-1] and f'Moodle says "{late}"' in said
    assert "same assignment" in you.collect(
        download("ps2", 20), sheet(10), name="ps2", status=1
    )
    you.collect(download("ps2", 20), sheet(20), name="ps2")
    assert you.export("ps2").keys() == {"one@example.edu", "two@example.edu"}

    you.mark(3)
    assert you.export().keys() == {"one@example.edu", "two@example.edu"}
    assert you.uploaded(4) == ["85.00", ""] and "scaled to its 100" in you.said
    ((name, page),) = you.feedback().items()
    assert name == "Li Wei_10_assignsubmission_file_/feedback_ps1_bellman.html"
    assert b"Well put." in page and b"17 of 20. That is 85 of 100." in page
    assert b"data:image/png;base64,UE5H" in page

    you.run("accept", "ps1", "two@example.edu")
    write(you.home / "fresh.csv", sheet(10, f"{late} - Graded"))
    you.run("export", "ps1", "fresh.csv")
    assert you.uploaded(4) == ["85.00", "85.00"]
    write(you.home / "other.csv", sheet(20))
    assert "same assignment" in you.run("export", "ps1", "other.csv", status=1)


def test_a_roster_that_comes_later_keeps_the_marks_by_hand(you):
    write(you.folder / "submitted/Ada-King_10/ps1/a.ipynb", you.work())  # as in 0.2
    you.run("collect", "ps1")
    you.mark(6)
    roster = moodle([("Ada King", 10, "ak@example.edu", "Submitted for grading")])
    you.collect({"Ada King_10_assignsubmission_file/a.ipynb": you.work()}, roster)
    assert you.export().keys() == {"Ada-King_10"} and you.uploaded(4) == ["100.00"]


def test_deadlines_with_no_roster(you):
    def attempt(user, time):
        return f"Set 1_{user}_attempt_2026-01-30-{time}_ps1_bellman.ipynb"

    with open(you.folder / "nbgrader_config.py", "a") as config:
        config.write('c.LateSubmissionPlugin.penalty_method = "zero"\n')
    files = {
        attempt("j_smith", "15-30-45"): you.work(why=""),
        attempt("k_smith", "15-30-10"): you.work("double = lambda x: 4", ""),
        attempt("k_smith", "17-20-00"): you.work(why=""),
        "lee.ipynb": you.work(why=""),
        "lee_answers.pdf": "%PDF",
    }
    you.collect(files, None, "--due", "2026-01-30 17:00")
    rows = you.export()
    j, k = rows["j_smith"], rows["k_smith"]
    assert (j["status"], j["score"], j["timestamp"]) == (
        "graded",
        "14.0",
        "2026-01-30 15:30:45",
    )
    assert k["status"] == "needs a look" and k["problems"].startswith("late by 0:20:00")
    assert k["score"] == "0.0"  # by the lecturer's own policy, but not final
    assert "has no time" in rows["lee"]["problems"]
    assert "lee_answers may be theirs" in rows["lee"]["problems"]
    assert you.feedback().keys() == {"j_smith_ps1_bellman.html"}

    you.run("accept", "ps1", "k_smith", "--penalty", "2")
    assert you.export()["k_smith"]["score"] == "12.0"
    assert "must name one" in you.run(
        "regrade", "ps1", "k_smith", "--file", "ps1", status=1
    )
    said = you.run("regrade", "ps1", "k_smith", "--file", "15-30", "--timeout", "800")
    assert "your penalty or mark is withdrawn" in said
    k = you.export()["k_smith"]
    assert (k["timestamp"], k["raw_score"]) == ("2026-01-30 15:30:10", "12.0")
    assert "late" not in k["problems"] and k["late_submission_penalty"] == "0.0"


def test_a_mark_and_a_penalty_each_last_until_they_are_undone(you):
    you.collect({"ada_LATE_1_2_ps1.ipynb": you.work()})

    def after(name, *options):
        return you.run(name, "ps1", "ada_1", *options).strip().removeprefix("ada_1, ")

    assert after("accept", "--penalty", "2").endswith("14 - 2 = 12 of 20 so far")
    slip = "graded: 3 - 2 = 1 of 20 by hand, in place of the grader's 14"
    assert after("accept", "--mark", "3") == slip and slip in you.run("export", "ps1")
    assert after("accept", "--mark", "15").startswith("graded: 15 - 2 = 13 of 20")
    assert after("accept", "--penalty", "1").startswith("graded: 15 - 1 = 14 of 20")
    assert after("accept") in you.run("status", "ps1")
    row = you.export()["ada_1"]
    assert row["score"] == "14.0" and "accepted: Canvas says LATE" in row["problems"]
    assert "given with --mark: ada_1" in you.said and not you.feedback()
    assert after("undo") == "needs a look: 14 of 20 so far; Canvas says LATE"


def test_a_time_with_two_readings_is_not_guessed(you):
    write(you.folder / "submitted/ada/ps1/a.ipynb", you.work())
    write(you.folder / "submitted/ada/ps1/timestamp.txt", b"01/02/2026 15:30")
    assert "ada, not graded: timestamp.txt must read" in you.run("collect", "ps1")


def test_new_checks_regrade_and_an_old_override_is_named(you):
    you.collect({"ada_ps1.ipynb": you.work("def double(x): return 2 * x\nanswer = 7")})
    you.mark(6)
    you.mark(1, "year")
    assert you.export()["ada"]["score"] == "19.0"

    lenient = source("ps1")
    find(lenient, "year").source = "assert answer > 0"
    write(you.folder / "source/ps1" / SETS["ps1"], lenient)
    said = you.run("collect", "ps1")
    assert "NOT in use" in said and "Unchanged" in said
    you.run("prepare", "ps1")
    assert "the checks changed after grading" in you.run("status", "ps1")
    said = you.run("collect", "ps1")
    assert "Graded now: 1" in said and "moved to reports/" in said
    assert list(you.folder.glob("reports/ada/ps1/feedback-1/*.html"))
    assert you.export()["ada"]["problems"] == "your 1 for year hides an automatic 2"
    you.mark(None, "year")
    row = you.export()["ada"]
    assert (row["status"], row["score"]) == ("graded after repair", "20.0")


def test_nbgrader_grades_one_student_whose_file_is_misnamed(you):
    write(you.folder / "submitted/ada/ps1/work.ipynb.txt", you.work(why=""))
    write(you.folder / "submitted/bob/ps1/work.ipynb", you.work())
    command("nbgrader autograde ps1 --student ada", you.folder)
    rows = exported(you.folder)
    assert (rows["ps1", "ada"]["score"], rows["ps1", "bob"]["score"]) == ("14.0", "")
    said = command("nbgrader autograde ps1 --student cy", you.folder, status=1)
    assert "Nothing was handed in" in said


def test_anonymous_names_are_in_no_gradebook(you):
    files, roster = (
        {"anon_12345_7_ps1.ipynb": ""},
        canvas([("King, Ada", 12345, "", "")]),
    )
    assert "anonymous" in you.collect(files, roster, status=1)
    assert not (you.folder / "submitted").exists()
