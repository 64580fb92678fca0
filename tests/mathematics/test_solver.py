import tracemalloc
from collections import Counter
from fractions import Fraction
from itertools import cycle

import baselines
import numpy as np
import pytest
from hypothesis import given
from strategies import models

import triagelib as tl
from triagelib.levels import Levels, place
from triagelib.policies import NT, SC1, SC2, SU, TAF, TP1, TP2, TR


def test_figure_1(figure_1):
    exact = tl.solve(figure_1, exact=True)
    assert exact.value(18, 0, 0) == Fraction(495587033443358, 152587890625)
    solution = tl.solve(figure_1)
    assert solution.value(18, 0, 0) == pytest.approx(3247.879182, abs=1e-6)
    columns = [
        sum(solution.action(i, 0, k2) is TR for k2 in range(19 - i))
        for i in range(1, 19)
    ]
    assert columns == [0, 0, 0, 1, 3, 4, 6, 7, 9, 9, 8, 7, 6, 5, 4, 3, 2, 1]


@pytest.mark.filterwarnings("ignore:infinite horizon")
@pytest.mark.parametrize("change", [{}, {"n": 7, "tau0": 4, "c0": 30}, {"r2": 40}])
def test_agrees_with_quantecon(figure_1, change):
    model = figure_1.replace(**change)
    solution = tl.solve(model)
    ours = [solution.value(*state) for state in baselines.all_states(model.n)]
    assert ours == pytest.approx(baselines.quantecon_solver(model)(), rel=1e-12)


@given(models)
def test_floats_fractions_and_a_plain_loop_agree(model):
    floats, exact = tl.solve(model), tl.solve(model, exact=True)
    plain = baselines.plain_loop(model)
    assert set(exact.states()) == plain.keys() - {(0, 0, 0)}
    for state in exact.states():
        assert floats.value(*state) == pytest.approx(plain[state], abs=1e-10)
        assert exact.value(*state) == min(exact.costs(*state).values())
        assert floats.best_actions(*state) == exact.best_actions(*state)


@given(models)
def test_no_policy_beats_the_solution(model):
    solution = tl.solve(model, exact=True)
    best = solution.value(model.n, 0, 0)
    assert isinstance(best, Fraction)
    assert tl.evaluate(model, solution, exact=True) == best
    assert all(tl.evaluate(model, p, exact=True) >= best for p in (NT, TP1, TP2, TAF))


@pytest.mark.parametrize("money", [1e-12, 0.1, 7, 1e15])
@pytest.mark.parametrize("time", [1e-9, 1 / 60, 0.3, 1e6])
def test_ties_at_any_scale(money, time):
    # L(i) = i − 4 runs through a state in every column.
    solution = tl.solve(tl.Model(60, 0.5, time, 5 * money, money, 4 * time, 4 * time))
    for i in range(5, 33):
        assert solution.best_actions(i, 0, i - 4) == [SU, TR]
        assert solution.action(i, 0, i - 5) is TR
    equal = tl.solve(tl.Model(9, 0.3, time, 3 * money, money, 3 * time, time))
    assert equal.best_actions(0, 4, 5) == [SC1, SC2]


def test_regret():
    solution = tl.solve(tl.Model(2, 0.5, 1, 5, 1, 4, 4))
    assert [solution.regret((2, 0, 0), a) for a in (SU, TR)] == [0, 2]


@pytest.mark.parametrize("state", [(19, 0, 0), (9, 9, 1), (-1, 0, 0), (1.5, 0, 0)])
def test_states_outside_the_model(figure_1, state):
    with pytest.raises(tl.InputError, match=r"\bi\b"):
        tl.solve(figure_1).value(*state)


def test_the_empty_state(figure_1):
    assert tl.solve(figure_1).value(0, 0, 0) == 0
    with pytest.raises(tl.InputError, match="nobody is waiting"):
        tl.solve(figure_1).action(0, 0, 0)


@pytest.mark.parametrize(("n", "exact"), [(501, False), (10**9, False), (61, True)])
def test_refuses_past_the_limit(figure_1, n, exact):
    with pytest.raises(tl.InputError, match="n must be at most"):
        tl.solve(figure_1.replace(n=n), exact=exact)


def test_the_largest_model(figure_1):
    model = figure_1.replace(n=500)
    tracemalloc.start()
    solution = tl.solve(model)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 0.25e9
    line = tl.formulas.switching_line(model, 196)
    assert line == 300  # an exact tie, after 1,000 levels of rounding
    assert [solution.action(196, 0, k2) for k2 in (299, 300)] == [TR, SU]


def test_evaluate_asks_only_about_reachable_states(figure_1):
    cost = tl.evaluate(figure_1, lambda i, k1, k2: SU)
    assert cost == pytest.approx(tl.formulas.v_nt(figure_1))
    assert tl.evaluate(figure_1, NT, start=(0, 1, 1)) == 20 + 2 * 2 + 8
    assert tl.evaluate(figure_1, NT, start=np.array([0, 1, 1])) == 20 + 2 * 2 + 8


@pytest.mark.parametrize("start", [3, (1, 1), np.zeros(4)])
def test_a_start_that_is_no_state(figure_1, start):
    with pytest.raises(tl.InputError, match="start must"):
        tl.evaluate(figure_1, NT, start=start)


def test_evaluate_asks_often_at_first_and_then_twice(figure_1):
    asked = Counter()
    tl.evaluate(figure_1.replace(n=30), lambda i, k1, k2: asked.update([i]) or SU)
    assert [asked[i] for i in (30, 21, 20, 1)] == [20, 20, 2, 2]


def test_evaluate_refuses_a_policy_that_wavers_late(figure_1):
    answers = cycle([SU, TR])
    with pytest.raises(tl.InputError, match=r"both SU and Tr in state \(1, 0, 0\)"):
        tl.evaluate(
            figure_1.replace(n=40), lambda i, k1, k2: next(answers) if i == 1 else SU
        )


@pytest.mark.parametrize("run", [tl.evaluate, tl.simulate])
@pytest.mark.parametrize(
    ("policy", "message"),
    [
        (lambda i, k1, k2: SC1, r"not available in state .* \(18, 0, 0\)"),
        (lambda i, k1, k2: SU if i > 3 else None, r"not an Action .* \(3, 0, 0\)"),
        (lambda state: SU, "policy must be a function"),
        ("TP1", "policy must be a function"),
    ],
)
def test_bad_policies(figure_1, run, policy, message):
    with pytest.raises(tl.InputError, match=message):
        run(figure_1, policy)


@pytest.mark.parametrize("alpha1", [0, 1])
def test_nobody_is_served_before_being_found(alpha1):
    # Triage has one outcome and is wanted, so serving first would be a short cut.
    model = tl.Model(4, alpha1, 1, 1, 3, 2, 2, tau0=9, c0=90)
    solution, plain = tl.solve(model), baselines.plain_loop(model)
    assert {state: solution.value(*state) for state in plain} == plain


@pytest.mark.parametrize("n", [1, 2, 7, 8])
def test_the_levels_hold_every_state_once_and_after_its_successors(n):
    levels, seen = Levels(n, 0.0), [(0, 0, 0)]
    for level, counts in enumerate(levels.upward(), start=1):
        states = [tuple(map(int, state)) for state in zip(*counts, strict=True)]
        assert {2 * i + k1 + k2 for i, k1, k2 in states} == {level}
        assert [place(k1, k2) for _, k1, k2 in states] == list(range(len(states)))
        # Each state's "value" is its number in `seen`, so a look-up names a state.
        for change in (0, -1, 0), (-1, 0, 0), (-1, 1, 0), (-1, 0, 1), (0, 0, -1):
            for state, found in zip(states, levels.after(*change), strict=True):
                after = tuple(np.add(state, change))
                assert found == (seen.index(after) if min(after) >= 0 else 1e300)
        levels.store(len(seen) + np.arange(len(states), dtype=float))
        seen += states
    assert sorted(seen) == baselines.all_states(n)


def test_a_star_import_gives_all_that_a_policy_needs():
    names = {}
    exec("from triagelib.policies import *", names)
    assert [names[action.name] for action in tl.Action] == list(names["Action"])
    assert {"NT", "TP1", "TP2", "TAF", "available", "triage_when"} < names.keys()
