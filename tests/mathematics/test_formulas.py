import math
from contextvars import copy_context
from fractions import Fraction

import pytest
from hypothesis import given
from strategies import models

import triagelib as tl
from triagelib import formulas as f
from triagelib.policies import NT, TP1

THRESHOLDS = [f.u_tilde, f.beta, f.u1, f.u2]


def test_reference_values(figure_1):
    costs = [v(figure_1) for v in (f.v_nt, f.v_tp1, f.v_tp2, f.v_taf)]
    assert costs == [3401.28, 3261.2, 5540.56, 3880.8]
    exact = [str(threshold(figure_1.exact())) for threshold in THRESHOLDS]
    assert exact == ["24/35", "324/545", "68/105", "36/305"]
    for i in range(19):
        line = Fraction("1.56") * i - Fraction("5.76")
        assert f.switching_line(figure_1.exact(), i) == line


@given(models)
def test_costs_hold_for_every_model(model):
    assert all(tl.claims.policy_costs.comparisons(model))


@pytest.mark.parametrize("formula", [*THRESHOLDS, lambda m: f.switching_line(m, 3)])
def test_a_broken_hypothesis_is_reported(figure_1, formula):
    with pytest.warns(tl.HypothesisWarning, match="τ̃ < u"):
        formula(figure_1.replace(tau0=3))


def test_a_vertical_line(figure_1):
    model = figure_1.replace(r2=0)
    assert [f.switching_line(model, i) for i in (1, 18)] == [-math.inf, math.inf]
    assert all(tl.claims.theorem_1_iii.comparisons(model.replace(n=8)))


@given(models)
def test_thresholds_are_never_nan(model):
    values = [threshold(model, warn=False) for threshold in THRESHOLDS]
    assert not any(map(math.isnan, [*values, f.switching_line(model, 2, warn=False)]))


@pytest.fixture
def labelled(figure_1):
    """A label saves both time and cost, so that no term of a formula is 0."""
    return figure_1.replace(n=5, tau0=2.5, c0=18).exact()


def test_at_beta_triage_and_no_triage_cost_the_same(labelled):
    m = labelled.replace(u=f.beta(labelled))
    assert tl.evaluate(m, TP1, exact=True) == tl.evaluate(m, NT, exact=True)


@pytest.mark.parametrize("n", [2, 5])
@pytest.mark.parametrize(("edge", "policy", "past"), [(f.u1, NT, -1), (f.u2, TP1, 1)])
def test_a_policy_is_optimal_up_to_its_threshold(labelled, n, edge, policy, past):
    def excess(u):
        m = labelled.replace(n=n, u=u)
        return tl.evaluate(m, policy, exact=True) - tl.solve(m, exact=True).value(
            n, 0, 0
        )

    u = edge(labelled.replace(n=n))
    assert excess(u) == 0 < excess(u + past * Fraction(1, 1000))


@pytest.mark.parametrize(("i", "k2"), [(1, 0), (1, 3), (3, 2)])
def test_the_gain_is_what_one_triage_saves(labelled, i, k2):
    once = tl.policies.triage_when(lambda left, _: left == i)
    never, first = (
        tl.evaluate(labelled, policy, start=(i, 0, k2), exact=True)
        for policy in (NT, once)
    )
    assert f.triage_gain(labelled, i, k2) == never - first


def test_nothing_to_gain_where_waiting_is_free(figure_1):
    assert figure_1.replace(r1=0, r2=0).u_tilde == 0


def test_a_listener_hears_a_warning_in_place_of_python(figure_1):
    heard, context = [], copy_context()
    context.run(tl.hypotheses.listener.set, heard.append)
    context.run(f.beta, figure_1.replace(n=1))
    assert heard == ["Proposition 2 does not cover this model: it breaks N ≥ 2."]
