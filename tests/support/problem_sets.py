"""The problem sets, now and in version 0.1, and ways to answer and grade them."""

import csv
import io
import os
import shlex
import subprocess
import sys
import zipfile
from pathlib import Path

import nbformat
from lessons import ROOT, fenced

COURSE = ROOT / "notebooks" / "assignments"
OLD_COURSE = zipfile.Path(ROOT / "tests" / "data" / "course_0.1.0.zip")
SETS = {path.parent.name: path.name for path in sorted(COURSE.glob("source/*/*.ipynb"))}
AUTOGRADED_POINTS = {"ps1": 14, "ps2": 14, "ps3": 13, "ps4": 14}
ASCII_LOCALE = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
PAGE = ROOT / "docs" / "grading.md"
REFERENCE = ROOT / "docs" / "grading_reference.md"
# As ipykernel does by chance when it is asked to shut down.
NOISY_EXIT = """
import atexit, os, sys
terminal = getattr(sys.stderr, "_original_stdstream_copy", 2)
atexit.register(os.write, terminal, b"last words")
"""


def load(step, name, course=COURSE):
    text = (course / step / name / SETS[name]).read_text(encoding="utf-8")
    return nbformat.v4.reads(text)  # without validating, which is slow


def marks(cell):
    return cell.metadata.get("nbgrader", {})


def find(notebook, grade_id):
    return next(c for c in notebook.cells if marks(c).get("grade_id") == grade_id)


def answered(name, change=lambda text: text, course=COURSE):
    """The student version, with the model answers written in."""
    notebook, answers = load("release", name, course), load("source", name, course)
    for cell, answer in zip(notebook.cells, answers.cells, strict=True):
        if marks(cell).get("solution"):
            cell.source = change(answer.source)
    return notebook


def write(path, work):
    """Save bytes, or a notebook that need not be valid."""
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_bytes(work if isinstance(work, bytes) else as_bytes(work))
    return path


def as_bytes(notebook):
    return nbformat.v4.writes(notebook).encode()


def zipped(files):
    """An archive of {name: work}, or of names alone."""
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for name in files:
            work = files[name] if isinstance(files, dict) else name
            plain = isinstance(work, str | bytes)
            archive.writestr(name, work if plain else as_bytes(work))
    return data.getvalue()


def documented(start):
    """The first command in the grading reference that starts so."""
    lines = "".join(fenced(REFERENCE, "sh")).splitlines()
    return next(line for line in lines if line.startswith(start))


def command(line, folder, status=0):
    """Run `nbgrader ...` or `python -m ...`, and return all that it said."""
    arguments = shlex.split(line.removeprefix("python -m "))
    environment = os.environ | ASCII_LOCALE
    # Where no bytecode is kept, compiling nbgrader and each kernel outweighs the work.
    if environment.pop("PYTHONDONTWRITEBYTECODE", None):
        environment["PYTHONPYCACHEPREFIX"] = str(folder.parent / "bytecode")
    done = subprocess.run(
        [sys.executable, "-m", *arguments],
        cwd=folder,
        env=environment,
        capture_output=True,
    )
    said = (done.stdout + done.stderr).decode("utf-8", "replace")
    assert done.returncode == status, said
    return said


def exported(folder):
    command(documented("nbgrader export"), folder)
    with open(folder / "grades.csv", encoding="utf-8", newline="") as file:
        return {(r["assignment"], r["student_id"]): r for r in csv.DictReader(file)}
