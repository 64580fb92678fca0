"""What the prose of lessons 05 to 08 states, against the solver."""

from fractions import Fraction

import pytest
from matplotlib.colors import to_hex

import triagelib as tl
from triagelib import formulas, plots
from triagelib.dynamics import step
from triagelib.policies import NT, SC1, SC2, SU, TP1, TR

ROAD = tl.Model(n=8, alpha1=0.5, u=1, r1=5, r2=1, tau1=4, tau2=4)


def choices(n):
    return [(i, 0, k2) for i in range(1, n + 1) for k2 in range(n + 1 - i)]


def triage_states(m):
    best = tl.solve(m)
    return sum(best(*state) is TR for state in choices(m.n))


def is_optimal(m, policy):
    best = tl.solve(m, exact=True).value(m.n, 0, 0)
    return tl.evaluate(m, policy, exact=True) == best


def opening(m, state, *moves):
    """The cost of these moves, less an SC1 with nobody to serve, and then of NT."""
    if not moves:
        return tl.evaluate(m, NT, start=state)
    if moves[0] is SC1 and not state[1]:
        return opening(m, state, *moves[1:])
    cost, outcomes = step(m, state, moves[0])
    return cost + sum(p * opening(m, after, *moves[1:]) for p, after in outcomes)


def test_lanes_puts_steps_end_to_end_and_sums_their_costs():
    _, ax = plots.figure()
    plans = {"a": [(TR, 1, "P", 5), (SC1, 4, "A", 12)], "b": [(None, 2, "", 0)]}
    plots.lanes(ax, plans)
    (blocks,) = ax.collections
    spans = [tuple(path.get_extents().intervalx) for path in blocks.get_paths()]
    assert spans == [(0, 1), (1, 5), (0, 2)]
    assert to_hex(blocks.get_edgecolor()[0]) == plots.colour(TR).lower()
    words = [text.get_text().strip() for text in ax.texts]
    assert words == ["Tr\nP", "5", "SC1\nA", "12", "sum 17", "idle"]


@pytest.mark.parametrize(("u", "plain", "block"), [(1, -1, 7), (8, -8, 0)])
def test_05_the_plain_swap_loses_and_the_block_move_saves(u, plain, block):
    m, start = ROAD.replace(u=u), (6, 0, 1)
    before = opening(m, start, SC2, TR, SC1)
    assert before - opening(m, start, TR, SC2, SC1) == plain
    assert before - opening(m, start, TR, SC1, SC2) == block


def test_06_the_sign_of_g_fails_when_triage_saves_time():
    m = tl.Model(6, 0.5, 0.5, r1=1, r2=4, tau1=1, tau2=10, tau0=6.2, c0=20.5).exact()
    assert [h for h, met in m.hypotheses().items() if not met] == ["triage_adds_time"]
    assert formulas.triage_gain(m, 3, 0) == Fraction(-1, 20)
    assert tl.solve(m, exact=True).best_actions(3, 0, 0) == [TR]


def test_06_lemma_6_needs_an_untriaged_patient_and_no_class_1():
    best = tl.solve(ROAD)
    assert (best(1, 0, 1), best(0, 0, 1), best(1, 1, 1)) == (SU, SC2, SC1)


def test_06_the_explorers_answers():
    m = ROAD.replace(n=18)
    assert triage_states(m.replace(u=1.25)) > triage_states(m.replace(u=1.3)) == 0
    sizes = {k: triage_states(m.replace(alpha1=k / 20)) for k in range(1, 20)}
    assert max(sizes, key=sizes.get) / 20 == 0.35 and sizes[1] == sizes[19] == 0
    assert triage_states(m.replace(r2=0.5)) > triage_states(m)


def test_06_the_papers_figure_1():
    m = tl.Model(n=18, alpha1=0.8, u=0.5, r1=10, r2=2, tau1=2, tau2=4)
    assert (m.r0, m.tau0, m.c0) == (8.4, 2.4, 17.6)
    assert [formulas.switching_line(m, i) for i in (0, 1)] == [-5.76, -4.2]


@pytest.mark.parametrize(
    ("policy", "inside", "outside"),
    [
        (TP1, {"n": 12, "u": 0.25}, {"n": 13, "u": 0.25}),
        (NT, {"n": 10, "u": 1.2}, {"n": 11, "u": 1.2}),
        (TP1, {"r1": 9, "u": 0.5}, {"r1": 8, "u": 0.5}),
    ],
)
def test_07_the_phase_diagrams_answers(policy, inside, outside):
    assert is_optimal(ROAD.replace(**inside), policy)
    assert not is_optimal(ROAD.replace(**outside), policy)


@pytest.mark.parametrize(
    ("alpha1", "r1", "percent"), [(0.5, 5, 2.5), (0.1, 20, 7.0), (0.1, 16, 7.1)]
)
def test_07_the_price_of_simplicity_depends_on_the_mix(alpha1, r1, percent):
    m = ROAD.replace(n=30, alpha1=alpha1, r1=r1)
    m = m.replace(u=formulas.beta(m))
    ratio = tl.evaluate(m, NT) / tl.solve(m).value(30, 0, 0)
    assert round(100 * (ratio - 1), 1) == percent


def test_07_the_thresholds_out_of_order_lie_outside_assumption_1():
    m = ROAD.replace(c0=20, u=3)
    assert formulas.u1(m) < 1.4 < formulas.beta(m) < m.c_tilde / m.r0
    assert is_optimal(m, NT) and not is_optimal(m.replace(u=1.4), NT)


def test_08_the_explorers_answers():
    def blind(tau0, u):
        c0 = round(2.2 * tau0, 6)
        return tl.Model(10, 0.2, u, r1=3, r2=2, tau1=4, tau2=4, tau0=tau0, c0=c0)

    assert blind(4.8, 1).c0 == 10.56
    for tau0, action in (4.4, SU), (4.45, SC2):
        best = tl.solve(blind(tau0, 1))
        assert {best(*state) for state in choices(10) if state[2]} == {action}
    assert triage_states(blind(4.8, 0.7)) > triage_states(blind(4.8, 0.8)) == 0
    sizes = [triage_states(blind(tau0, 0.2)) for tau0 in (4, 4.05, 4.1, 4.15)]
    assert 0 < sizes[0] < sizes[-1] and sizes == sorted(sizes)
    assert blind(4.2, 0.2).broken() and not blind(4.15, 0.2).broken()
