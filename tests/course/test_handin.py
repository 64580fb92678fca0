"""The students' last step."""

import subprocess
import sys

import pytest
from nbformat.v4 import new_code_cell, new_notebook
from problem_sets import NOISY_EXIT, SETS, answered, find, load, write

from triagelib.course import handin
from triagelib.course.handin import before_you_hand_in


def test_finished_work_is_ready_without_nbgrader(tmp_path):
    file = write(tmp_path / SETS["ps3"], answered("ps3"))
    saved = file.read_bytes()
    write(tmp_path / "nbgrader.py", b"raise ImportError")  # hides the real one
    last = load("release", "ps3").cells[-1].source.replace('")', '", seconds=900)')
    said = subprocess.check_output(
        [sys.executable, "-c", last], cwd=tmp_path, text=True
    )
    assert "Ready" in said and said.count("Running") == 1
    assert file.read_bytes() == saved


@pytest.mark.parametrize("name", SETS)
def test_finished_work_is_ready_in_a_browser_too(tmp_path, capsys, monkeypatch, name):
    monkeypatch.setattr(handin, "IN_BROWSER", True)
    before_you_hand_in(write(tmp_path / SETS[name], answered(name)))
    said = capsys.readouterr().out
    assert "Ready" in said and said.count("Running") == 1 and "Download this" in said


def test_an_endless_loop_is_stopped_in_a_browser(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(handin, "IN_BROWSER", True)
    work = new_notebook(cells=[new_code_cell("while True:\n    x = 1")])
    before_you_hand_in(write(tmp_path / "mine.ipynb", work), points=0, seconds=0.1)
    assert "was stopped" in capsys.readouterr().out


@pytest.mark.parametrize("in_browser", [False, True])
def test_it_lists_what_is_left(tmp_path, capsys, monkeypatch, in_browser):
    monkeypatch.setattr(handin, "IN_BROWSER", in_browser)
    work = answered("ps3")
    find(work, "order").source = "def best_order(jobs, gamma): return jobs"
    find(work, "explanation").source = "YOUR ANSWER HERE"
    work.cells.remove(find(work, "carry_action"))
    work.cells.append(new_code_cell("input()"))
    before_you_hand_in(write(tmp_path / "mine.ipynb", work), seconds=900)
    said = capsys.readouterr().out
    assert "Not ready" in said and said.count("\n- ") == 4
    assert "In question 1, a check fails" in said
    for part in "Hint", "question 4, the written answer is empty", "gone", "input()":
        assert part in said


def test_its_kernel_says_nothing_as_it_ends(tmp_path, capfd):
    work = new_notebook(cells=[new_code_cell(NOISY_EXIT)])
    before_you_hand_in(write(tmp_path / "mine.ipynb", work), points=0, seconds=900)
    said = capfd.readouterr()
    assert "Ready" in said.out and "last words" not in said.out + said.err


def test_a_file_that_is_being_saved_is_read_again(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(handin, "IN_BROWSER", True)
    file = write(tmp_path / "mine.ipynb", b'{"cells": [')
    whole = new_notebook(cells=[new_code_cell("x = 1")])
    monkeypatch.setattr(handin.time, "sleep", lambda _: write(file, whole))
    before_you_hand_in(file, points=0)
    assert "Ready" in capsys.readouterr().out


def test_a_missing_or_damaged_file(tmp_path, capsys):
    before_you_hand_in(tmp_path / "none.ipynb")
    assert "renamed" in capsys.readouterr().out
    before_you_hand_in(write(tmp_path / "cut.ipynb", b'{"cells": ['))
    assert "cut short" in capsys.readouterr().out


def test_importing_the_package_loads_no_grading():
    loaded = "[m for m in sys.modules if 'grading' in m or 'nbgrader' in m]"
    subprocess.check_call(
        [sys.executable, "-c", f"import sys, triagelib; assert not {loaded}"]
    )
