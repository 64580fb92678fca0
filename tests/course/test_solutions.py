"""`run_solution` finds its lesson after a rename or a move."""

import shutil

import pytest
from lessons import LESSONS

from triagelib.exercises.solutions import NoSolution, solution_code

LESSON = LESSONS[1]


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("JPY_SESSION_NAME", raising=False)


def test_a_renamed_lesson_gives_its_own_solution(tmp_path):
    text = LESSON.read_text("utf-8").replace("```python\\n", "```python\\n# Mine\\n")
    (tmp_path / "my notes.ipynb").write_text(text, "utf-8")
    shutil.copy(LESSONS[0], tmp_path)
    assert solution_code(LESSON.name, 1).startswith("# Mine")


def test_a_lesson_that_was_moved_away_falls_back_on_the_installed_one():
    assert "practice.check(1" in solution_code(LESSON.name, 1)


def test_a_lesson_that_is_nowhere_is_said_in_one_line():
    with pytest.raises(NoSolution) as refusal:
        solution_code("gone.ipynb", 1)
    (line,) = refusal.value._render_traceback_()
    assert "Unfold the solution" in line
