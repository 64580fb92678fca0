"""The true steps of the lessons' checked proofs, against the recursion.

A false step needs no test here: its lesson computes a case in which it fails.
"""

from math import comb

import triagelib as tl
from triagelib import formulas
from triagelib.exercises import varied_models
from triagelib.formulas import triage_gain
from triagelib.policies import NT, SC1, SC2, SU, TP1, TR


def models(**options):
    return [m.exact() for m in varied_models(6, **options)]


def cost(m, policy, start=None):
    return tl.evaluate(m, policy, start=start, exact=True)


def test_03_unused_labels_cost_epsilon_a_patient_and_r0_delta_a_pair():
    def rec(i, k1, k2):
        return SC1 if k1 else SC2 if k2 else TR if i > 1 else SU

    for m in models(hypotheses=()):
        gap = (m.n - 1) * m.epsilon + comb(m.n, 2) * m.r0 * m.delta
        assert cost(m, rec) - cost(m, NT) == gap


def test_04_the_three_terms_and_their_signs_when_triage_is_slow():
    for m in models(where=lambda m: m.u >= m.u_tilde):
        sorting = m.n * m.r0 * (m.u_tilde - m.u) / 2
        aside = (m.n - 2) * m.alpha2 * m.r2 * (m.tau_tilde - m.u) / 2
        saving = cost(m, NT) - cost(m, TP1)
        assert saving == (m.n - 1) * (sorting - m.epsilon + aside) < 0


def test_05_the_copier_lies_between_the_two_optima_with_no_hypothesis():
    for slow in models(hypotheses=()):
        quick = slow.replace(u=slow.u / 3)
        plan, own = tl.solve(slow, exact=True), tl.solve(quick, exact=True)
        assert cost(quick, own) <= cost(quick, plan) <= cost(slow, plan)


def test_06_on_the_edge_of_the_triage_region_optimal_play_saves_g():
    edges = 0
    for m in models(sizes=[7], where=lambda m: triage_gain(m, 7, 0) > 0):
        best = tl.solve(m, exact=True)
        for i, k1, k2 in best.states():
            if i > 1 and not k1:
                gain, next_gain = (triage_gain(m, j, k2) for j in (i, i - 1))
                if gain > 0 >= next_gain:
                    edges += 1
                    assert cost(m, NT, (i, 0, k2)) - best.value(i, 0, k2) == gain
    assert edges >= 6


def test_07_from_three_patients_on_the_two_are_never_both_optimal():
    for m in models(sizes=[3, 4, 5], where=lambda m: formulas.u2(m) > m.u):
        m = m.replace(u=formulas.u2(m))  # where TP1 is only just optimal
        assert cost(m, TP1) == tl.solve(m, exact=True).value(m.n, 0, 0) < cost(m, NT)


def test_08_the_price_of_a_single_slow_triage_in_the_usual_case():
    for m in models(sizes=[5], where=lambda m: m.u >= m.u_tilde):
        best = tl.solve(m, exact=True)
        for i, k1, k2 in (state for state in best.states() if state[0]):
            pairs = k1 * m.r1 * m.u + (i - 1) * m.r0 * (m.u - m.u_tilde)
            pairs += k2 * m.r2 * m.delta
            assert best.regret((i, k1, k2), TR) == m.epsilon + pairs > 0
