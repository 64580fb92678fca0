import json
import sys
import time
from fractions import Fraction
from functools import cache, partial

import numpy as np
import pytest
from mutants import essentials, mutants

import triagelib as tl
from triagelib import Action, InputError
from triagelib.exercises import (
    Practice,
    expect,
    forbid,
    of_kind,
    returning,
    varied_models,
    varied_scenarios,
    watching,
)
from triagelib.exercises.verdicts import RIGHT, WRONG, judge
from triagelib.model import PARAMETERS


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
        (lambda: 0, "calls <lambda>(21), but your function takes ()"),
        (440, "A function is wanted"),
        (lambda x: str(x), "That is text"),
        (partial(pow, exp=2), "Right"),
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


# Faults of form.


def said(check, *answers, **named):
    verdict = judge(check, answers, named)
    assert verdict.status == WRONG
    return verdict.words


@pytest.mark.parametrize(
    ("answer", "to_be", "says"),
    [
        ("2/3", 2 / 3, "text, and the check needs a number. Leave out the quotation"),
        ("6.1%", 6.1, "and the % sign"),
        ("4 minutes", 4, "no unit"),
        ((0, 67), 0.67, "decimals with a point"),
        (None, 3, "That is nothing"),
        (Action.TR, True, "an action, and the check needs True or False"),
        (True, Action.TR, "needs an action"),
        ("TR", {Action.TR, Action.SU}, "Leave out the quotation marks"),
        (3, "outage", "a word in quotation marks"),
        (3, (1, 2), "a list or tuple"),
        ([1, 2, 3], (1, 2), "needs 2 values, and that is 3"),
        ((1, "2"), (1, 2), "Look at '2'. That is text"),
        ({"a": 1}, {"b": 1}, "the keys 'b'"),
        (lambda x: x, 3, "Call it, and give what it returns"),
    ],
)
def test_a_fault_of_form_is_told_as_one(answer, to_be, says):
    def check(x):
        expect(x, to_be=to_be, hint="Think.", mistakes={lambda x: 0 < x < 1: "Think."})

    assert says in said(check, answer) and "Think" not in said(check, answer)


@pytest.mark.parametrize("answer", [4, Fraction(1, 2), np.float32(2), np.array(2.0)])
def test_a_wrong_number_is_no_fault_of_form(answer):
    assert said(lambda x: expect(x, to_be=3, hint="Think."), answer).endswith("Think.")


def test_the_problem_sets_keep_their_message():
    with pytest.raises(AssertionError) as raised:
        expect("2/3", to_be=3, hint="Think.")
    assert str(raised.value) == "Your answer is '2/3'. Expected: 3.\nHint: Think."


def test_a_check_that_uses_an_answer_can_ask_for_its_kind():
    def check(rule):
        assert returning(rule, bool)(5), "Wrong way."

    assert "gave Action.SU. That is an action" in said(check, lambda i: Action.SU)
    assert "A function is wanted" in said(check, True)
    assert said(check, lambda i: np.float64(i) < 2).startswith("Wrong way.")
    assert judge(check, (lambda i: 1,), {}).status == RIGHT
    assert "needs a Model" in said(lambda m: of_kind(m, tl.Model), 3)
    assert "A function is wanted" in said(lambda f: f(1), 3)
    assert "'6%' is text" in said(lambda x: x / 2, "6%")


def test_the_answers_are_counted_and_named():
    def check(own, other):
        expect((own, other), to_be=(1, 2), hint="")

    assert "takes 2 separate answers: own, other. You gave 1." in said(check, (1, 2))
    assert "You gave 3." in said(check, 1, 2, 3)
    assert "leave out `cost=`" in said(check, 1, cost=2)
    assert "twice" in said(check, 1, own=1)
    assert judge(check, (), {"other": 2, "own": 1}).status == RIGHT


# Answers that hang, and answers that take a forbidden short cut.


def fibonacci(n):
    return n if n < 2 else fibonacci(n - 1) + fibonacci(n - 2)


def endless(n):
    while True:
        try:
            n += 1
        except Exception:
            continue


def swallowing(n):
    try:
        endless(n)
    except BaseException:
        return 0


class Endless:
    def __call__(self, n):
        while True:
            tl.solve(tl.Model(3, 0.5, 1, 5, 1, 4, 4))


@pytest.mark.parametrize(
    ("answer", "why"),
    [
        (fibonacci, "fibonacci calls itself"),
        (endless, "every loop"),
        (cache(endless), "every loop"),
        (partial(endless), "every loop"),
        (swallowing, "every loop"),
        (Endless(), "every loop"),
    ],
)
def test_an_answer_that_hangs_is_stopped(answer, why, monkeypatch):
    monkeypatch.setattr(watching, "SECONDS", 0.02)
    trace = sys.gettrace()
    words = said(lambda f: expect(f, 90, to_be=0, hint=""), answer)
    assert "(90) was stopped after" in words and why in words
    assert sys.gettrace() is trace


def test_a_slow_machine_is_given_longer(monkeypatch):
    def dawdling(n):
        time.sleep(0.05)
        return n

    monkeypatch.setattr(watching, "SECONDS", 0.01)
    for slowness, status in (1, WRONG), (10_000, RIGHT):
        monkeypatch.setattr(watching, "_slowness", lambda x=slowness: x)
        verdict = judge(lambda f: expect(f, 1, to_be=1, hint=""), (dawdling,), {})
        assert verdict.status == status


def test_endless_recursion_is_named():
    def down(n):
        return down(n - 1)

    assert "never stops calling itself" in said(lambda f: f(1), down)


def test_a_forbidden_call_is_refused_under_any_name(figure_1):
    def check(f):
        forbid(tl.solve, "fibonacci", hint="Use the formula.")
        expect(f, figure_1, to_be=tl.solve(figure_1).value(1, 0, 0), hint="")

    def by_another_name(m, cheat=tl.solve):
        return cheat(m).value(1, 0, 0)

    assert "calls solve, which this task rules out. Use" in said(check, by_another_name)
    assert "calls fibonacci" in said(check, lambda m: fibonacci(1))
    assert judge(check, (lambda m: m.c0,), {}).status == RIGHT
    assert judge(lambda f: f(figure_1) and None, (by_another_name,), {}).status == RIGHT
    with pytest.raises(InputError, match="only inside a check"):
        forbid(tl.solve, hint="")


# What the checks are tried with.


def test_varied_models_move_every_parameter():
    models = varied_models()
    assert models == varied_models() != varied_models(seed=1)
    for name in PARAMETERS:
        assert len({getattr(m, name) for m in models}) >= 6
    assert all(m.tau_tilde and m.c_tilde and not m.broken() for m in models)
    first_moves = {tl.solve(m).action(m.n, 0, 0) for m in models}
    assert first_moves == {Action.SU, Action.TR}


def test_varied_models_meet_what_is_asked():
    hypotheses = tl.claims.theorem_2.hypotheses
    for m in varied_models(3, sizes=[5], hypotheses=hypotheses):
        assert m.n == 5 and m.r0 / m.tau0 < m.r2 / m.tau2 and m.tau_tilde < m.u
    with pytest.raises(InputError, match="Too few models"):
        varied_models(1, where=lambda m: False)


def test_varied_scenarios_move_every_parameter():
    for name in "n", "alpha1", "tau", "u", "t0", "mean_lifetimes", "shape":
        assert len({getattr(s, name) for s in varied_scenarios()}) >= 3


def test_mutants_spoil_only_what_the_check_is_given():
    code = "a = m.r1 * 2\nb = 3 + 4\nprint(a - b)\npractice.check(1, a)"
    assert dict(mutants(essentials(code))) == {
        f"m.r1 * 2 → {new}": f"a = {new}\npractice.check(1, a)"
        for new in ("m.r1 / 2", "m.r0 * 2", "m.r1 * 3")
    }
