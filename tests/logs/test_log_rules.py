"""The cards' own dynamic program, against the solver, which shares no code with it."""

import random

import pytest

import triagelib as tl
from triagelib import logs
from triagelib.hypotheses import STANDING
from triagelib.logs.rule import in_turn
from triagelib.logs.wording import phrases, steps
from triagelib.policies import NT, SC2, SU, TP1, TR


def varied(seed, n=7):
    """Every parameter moves, and a third of these break Assumption 1."""
    pick = random.Random(seed).uniform
    m = tl.Model(
        n, pick(0, 1), pick(0.05, 0.8), pick(1, 9), pick(0, 3), pick(1, 4), pick(1, 4)
    ).replace(c1=pick(0, 20), c2=pick(0, 9))
    m = logs.exchanged(m) if m.broken(["class_order"]) else m
    return m.replace(tau0=m.tau0 + pick(-0.1, 1.3) * m.u, c0=m.c0 + pick(0, 1) * m.u)


def saving(m, policy):
    return 100 * (1 - tl.evaluate(m, policy) / tl.evaluate(m, NT))


@pytest.mark.parametrize("seed", range(40))
def test_a_rule_saves_what_evaluate_says_in_any_model(seed):
    m, others = varied(seed), [varied(seed + 100), logs.exchanged(varied(seed + 200))]
    for rule, policy in (logs.best_rule(m),) * 2, (in_turn(m), TP1):
        wanted = [saving(x, policy) for x in (m, *others)]
        assert rule.savings([m, *others]) == pytest.approx(wanted, abs=1e-9)
    if not m.broken(STANDING):
        best = saving(m, tl.solve(m))
        assert logs.best_rule(m).saving == pytest.approx(best, abs=1e-9)
        assert logs.best_savings([m, logs.exchanged(m)]) == pytest.approx([best] * 2)


def test_a_rule_breaks_even_at_its_slowest_look():
    rules = [x for x in map(logs.best_rule, map(varied, range(20))) if x.looks]
    even = [saving(x.model.replace(u=x.slowest_look), x) for x in rules]
    assert len(even) > 5 and even == pytest.approx([0] * len(even), abs=1e-9)


def test_ties_go_as_in_the_solver():
    m = tl.Model(n=12, alpha1=0.5, u=1, r1=5, r2=1, tau1=4, tau2=4)
    rule, solution = logs.best_rule(m), tl.solve(m, exact=True)
    assert any(solution.best_actions(*x)[1:] == [TR] for x in solution.states())
    assert all(rule(*x) is solution(*x) for x in solution.states())


def test_the_steps_are_the_rule_or_else_point_to_the_map():
    forms = set()
    for m in map(varied, range(150)):
        rule = logs.best_rule(m)
        lines, columns = steps(rule, phrases(["a", "b"], {}), ["a", "b"])
        moves = {(i, k): rule(i, 0, k) for i in range(1, 8) for k in range(8 - i)}
        if "Do not look" in lines[0]:
            forms.add("never")
            assert rule.saving == 0
        elif "as the chart says" in lines[1]:
            forms.add("map")
            assert SC2 in moves.values() or rule.table() is None
        elif columns:
            forms.add("table")
            least = dict(columns)
            for (i, k2), move in moves.items():
                assert move is (TR if i >= least.get(k2, 99) else SU)
        else:
            forms.add("always")
            assert set(moves.values()) == {TR}
    assert forms == {"never", "map", "table", "always"}


def test_too_large_a_heap_is_refused():
    with pytest.raises(tl.InputError, match="N must be at most 500"):
        logs.best_rule(varied(1, n=501))
