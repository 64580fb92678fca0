import math
from fractions import Fraction

import pytest
from hypothesis import given
from strategies import models

import triagelib as tl
from triagelib import formulas as f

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
