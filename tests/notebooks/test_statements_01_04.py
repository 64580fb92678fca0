"""The numbers, and each "never" and "always", in the prose of lessons 01 to 04."""

from fractions import Fraction
from itertools import product

import pytest

import triagelib as tl
from triagelib import formulas
from triagelib.policies import NT, SC1, SC2, SU, TAF, TP1, TP2, TR

ROAD = tl.Model(n=8, alpha1=0.5, u=1, r1=5, r2=1, tau1=4, tau2=4)


def cost(policy, **changes):
    return tl.evaluate(ROAD.replace(**changes), policy, exact=True)


def tp1_saves(**changes):
    return cost(NT, **changes) - cost(TP1, **changes)


def test_01_the_tree_and_the_second_triage_that_it_leaves_out():
    best = tl.solve(ROAD)
    assert best.costs(2, 0, 0) == {SU: 36, TR: 38}
    assert best.costs(1, 1, 0) == {SC1: 44, SU: 52, TR: 52}
    assert best.costs(1, 0, 1) == {SU: 20, TR: 24, SC2: 28}


def test_01_where_the_first_triage_stops_paying():
    best = tl.solve(ROAD.replace(n=18))
    assert best.regret((8, 0, 0), SU) == 2.875
    assert [k for k in range(7) if best.best_actions(8, 0, k) == [SU, TR]] == [4]
    assert [i for i in range(1, 11) if best.best_actions(i, 0, 0) == [SU, TR]] == [4]


@pytest.mark.parametrize("tenths", range(1, 21))
def test_01_the_map_at_each_triage_time(tenths):
    best = tl.solve(ROAD.replace(n=18, u=tenths / 10))
    moves = {state: best.best_actions(*state) for state in best.states()}
    assert any(actions[0] is TR for actions in moves.values()) == (tenths < 13)
    for (i, k1, _), actions in moves.items():
        assert (actions == [SC1]) == (k1 > 0)
        assert (SC2 in actions) == (i + k1 == 0)


def test_02_the_four_costs_and_the_close_race():
    assert [cost(p) for p in (NT, TP1, TAF, TP2)] == [432, 435.5, 512, 701.5]
    assert tp1_saves(n=9) < tp1_saves(n=10) == 0 < tp1_saves(n=11)
    assert tp1_saves(u=0.9) > 0
    wins = [k for k in range(21) if tp1_saves(alpha1=k / 20) > 0]
    assert wins == [6, 7, 8, 9]


def test_02_the_optimum_makes_a_fourth_triage_only_after_three_of_class_1():
    best = tl.solve(ROAD)
    for done in range(3):
        assert all(TR in best.best_actions(8 - done, 0, k) for k in range(done + 1))
    assert [best.action(5, 0, k) for k in range(4)] == [TR, SU, SU, SU]
    assert best.action(4, 0, 0) is SU and best.value(8, 0, 0) == 424.375


def test_03_tp2_overtakes_tp1_at_48_35():
    def lead(u):
        return cost(TP1, alpha1=0.1, r1=2, u=u) - cost(TP2, alpha1=0.1, r1=2, u=u)

    assert lead(1.37) < lead(Fraction(48, 35)) == 0 < lead(1.38)


def test_03_tp2_beats_taf_with_a_strictly_wrong_order():
    assert cost(TAF, n=2, u=Fraction(4, 3)) == cost(TP2, n=2, u=Fraction(4, 3))
    assert (cost(TAF, n=2, u=2), cost(TP2, n=2, u=2)) == (56, 52)


def test_03_the_explorers_answers():
    for worse, better in (TAF, TP1), (TP2, NT):
        small, large = (cost(worse, n=n) - cost(better, n=n) for n in (8, 16))
        assert 4 < large / small < 4.5
    assert not ROAD.replace(tau0=4.75).broken() and ROAD.replace(tau0=5).broken()
    assert cost(TP2, tau0=8, u=0.5) < cost(NT, tau0=8, u=0.5)


def test_04_beta_is_tp1s_break_even_time_and_not_tafs():
    assert tp1_saves(u=Fraction(32, 33)) == 0
    assert cost(TAF, u=Fraction(7, 12)) == cost(NT)


def test_04_selective_triage_pays_beyond_tp1s_limit():
    assert 1.141 < formulas.beta(ROAD.replace(n=1000)) < 8 / 7 < 69 / 60
    optimum = tl.solve(ROAD.replace(n=60, u=1.3)).value(60, 0, 0)
    assert round(optimum, 1) == 21_955.4 and cost(NT, n=60) == 21_960
    for u, action in (1.32, TR), (Fraction(4, 3), SU):
        assert tl.solve(ROAD.replace(n=120, u=u)).action(120, 0, 0) is action


def test_04_the_explorers_answers():
    assert tp1_saves(r1=5) < 0 < tp1_saves(r1=5.5)
    shares = [round(100 * tp1_saves(u=u) / cost(NT)) for u in (0.5, 2)]
    assert shares == [13, -28]
    near = [n for n in range(2, 41) if formulas.beta(ROAD.replace(n=n)) > 8 / 7 - 0.1]
    assert near[0] == 15


def test_04_the_best_mix_is_a_minority_that_shrinks_with_r1():
    def peak(n, r1):
        m = ROAD.replace(n=n, r1=r1)
        return max(range(21), key=lambda k: formulas.beta(m.replace(alpha1=k / 20)))

    assert peak(8, 5) == 7
    for n, (low, high) in product((2, 8, 40), ((2, 5), (5, 20))):
        assert peak(n, high) < peak(n, low) <= 10
