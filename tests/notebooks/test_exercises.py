import json
import sys
from fractions import Fraction

import numpy as np
import pytest

from triagelib import Action, InputError
from triagelib.exercises import Practice, expect


@pytest.mark.parametrize(
    ("answer", "to_be"),
    [
        (Fraction(1, 3), 0.3333333),
        (np.int64(3), 3),
        (Action.TR, {Action.SU, Action.TR}),
    ],
)
def test_any_right_answer_is_accepted(answer, to_be):
    assert expect(answer, to_be=to_be, hint="") is None


@pytest.mark.parametrize(
    ("answer", "to_be"),
    [(None, 3), ("3", 3), (np.nan, 3), (3.001, 3), ([1], {1}), (None, lambda x: True)],
)
def test_a_wrong_answer_gets_the_hint(answer, to_be):
    with pytest.raises(AssertionError, match="Hint: Think again"):
        expect(answer, to_be=to_be, hint="Think again")


def test_a_warning_does_not_reach_the_grader(capsys):
    expect(lambda: print("careful", file=sys.stderr) or 1, to_be=1, hint="")
    assert not capsys.readouterr().err


@pytest.mark.parametrize("right", [1.13266667, 1000.0049, 99.99994, -0.00123456789])
def test_six_digits_are_enough_and_a_wrong_sixth_is_not(right):
    expect(float(f"{right:.6g}"), to_be=right, hint="")
    with pytest.raises(AssertionError):
        expect(right * (1 + 2e-5), to_be=right, hint="")


def test_parts_are_compared_one_by_one():
    expect([0.3333333, " Triage"], to_be=(Fraction(1, 3), "triage"), hint="")
    expect({"a": np.array([1, 2])}, to_be={"a": [1, 2]}, hint="")
    for wrong in (1,), (1, 3), "12", 1:
        with pytest.raises(AssertionError):
            expect(wrong, to_be=(1, 2), hint="")


@pytest.fixture
def practice():
    practice = Practice("lesson.ipynb")

    @practice.exercise(1, "Squares")
    def _(square):
        expect(square, 21, to_be=441, hint="Think.", mistakes={42: "That doubles."})

    practice.written(2, "A proof")
    return practice


@pytest.mark.parametrize(
    ("answer", "says"),
    [
        (..., "Not tried yet"),
        (lambda x: ..., "Not tried yet"),
        (lambda x: x * ..., "Not tried yet"),
        (lambda x: (x, ...), "Not tried yet"),
        (lambda x: 2 * x, "<lambda>(21) gave 42. That doubles."),
        (lambda x: x, "gave 21. Think."),
        (lambda x: None, "`return` missing"),
        (lambda x: 1 / 0, "<lambda>(21) raised ZeroDivisionError"),
        (lambda: 0, "raised TypeError"),
        (lambda x: x**2, "Right"),
    ],
)
def test_a_check_tells_what_it_saw_and_never_the_answer(practice, capsys, answer, says):
    practice.check(1, answer)
    said = capsys.readouterr().out
    assert says in said and "441" not in said


def test_a_readers_text_stays_text(practice, monkeypatch):
    shown = []
    monkeypatch.setattr("IPython.display.display", lambda x, **_: shown.append(x))
    practice.check(1, "<script>")
    assert "&lt;script&gt;" in shown[0]._repr_html_()


def test_a_solution_runs_apart_from_the_reader(practice, tmp_path, monkeypatch, capsys):
    code = "Action = 7\nprint(Action)\npractice.check(1, lambda x: x * x)"
    fold = (
        f"<details><summary>Solution 1</summary>\n\n```python\n{code}\n```\n</details>"
    )
    (tmp_path / "lesson.ipynb").write_text(json.dumps({"cells": [{"source": [fold]}]}))
    monkeypatch.chdir(tmp_path)
    practice.run_solution(1)
    practice.summary()
    said = capsys.readouterr().out
    assert said.startswith("7\n✓ Exercise 1. Right.") and "solved 0 of 1" in said
    assert Action != 7
    practice.check(1, lambda x: x * x)
    practice.summary()
    assert "solved 1 of 1" in capsys.readouterr().out
    with pytest.raises(InputError, match="no code under Solution 2"):
        practice.run_solution(2)
    with pytest.raises(InputError, match="number must be"):
        practice.check(2, 0)
