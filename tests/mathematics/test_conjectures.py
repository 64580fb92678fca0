"""Rounding decides nothing in a reader's own conjecture."""

import json
import math
import operator
from fractions import Fraction

import numpy as np
import pytest

import triagelib as tl
from triagelib import claims, formulas, reneging
from triagelib.claims.rounded import Rounded
from triagelib.policies import NT, TP1


def optimum(m):
    return tl.solve(m).value(m.n, 0, 0)


def all_immediate(m):
    return tl.evaluate(m.replace(alpha1=1), TP1)


def scenario(m):
    return reneging.Scenario(m.n, m.alpha1, m.tau1, m.u)


def no_policy_saves_more(m):
    s = scenario(m)
    return reneging.evaluate(s, NT) - reneging.solve(s).expected_deaths >= 0


def survival_multiplies(m):
    p = scenario(m).survival
    return p(1, 3, 2) * p(1, 5, 7) == p(1, 3, 9)


def a_class_2_patient_adds_their_own_cost(m):
    value = tl.solve(m).value
    return m.c2 + m.r2 * m.tau2 == value(0, 0, 2) - value(0, 0, 1)


def a_straight_curve_is_its_own_line(m):
    curve = tl.curves.Curve([0, 30], [0.1, 0.7])
    return Fraction(1, 50) * m.u == curve.line(1, 7).slope * m.u


TRUE = {
    "solve": lambda m: optimum(m) <= formulas.v_nt(m),
    "the other way round": lambda m: formulas.v_nt(m) >= optimum(m),
    "a difference": a_class_2_patient_adds_their_own_cost,
    "evaluate": lambda m: tl.evaluate(m, TP1) == formulas.v_tp1(m),
    "asked exactly": lambda m: tl.evaluate(m, TP1, exact=True) == formulas.v_tp1(m),
    "floats": lambda m: optimum(m.exact(False)) <= formulas.v_nt(m.exact(False)),
    "symbols": lambda m: m.alpha1 * m.r1 + m.alpha2 * m.r2 == m.r0,
    "Scene": lambda m: tl.Scene(m.replace(alpha1=1)).play(TP1).cost == all_immediate(m),
    "simulate": lambda m: (
        tl.simulate(m.replace(alpha1=1), TP1, 3).mean == all_immediate(m)
    ),
    "n = 61": lambda m: formulas.v_nt(big := m.replace(n=61)) == tl.evaluate(big, NT),
    "reneging": no_policy_saves_more,
    "mix": lambda m: m.alpha1 == scenario(m).mix(0),
    "survival": survival_multiplies,
    "a curve": lambda m: m.alpha1 / 3 == tl.curves.Curve([0, 3], [0, m.alpha1])(1),
    "a line": a_straight_curve_is_its_own_line,
    "a factor of 1.0": lambda m: optimum(m) <= 1.0 * formulas.v_nt(m),
    "a square": lambda m: (optimum(m) / 3) ** 2 == optimum(m) ** 2 / 9,
    "a root": lambda m: (
        (m.r0 * m.tau0) ** 0.5 == (m.r0 / 3) ** 0.5 * (3 * m.tau0) ** 0.5
    ),
    "a power": lambda m: 2 ** (m.alpha1 / 3) * 2 ** (m.alpha2 / 3) == 2 ** (1 / 3),
    "a sign": lambda m: -optimum(m) >= -formulas.v_nt(m),
    "a size": lambda m: abs(optimum(m)) <= abs(+formulas.v_nt(m)),
    "decimals": lambda m: m.alpha1 >= 0.1,
    "own floats": lambda m: claims.Comparison(optimum(m) * 0.1 * 10, "==", optimum(m)),
}


@pytest.mark.parametrize("name", TRUE)
@pytest.mark.parametrize("needs_floats", [False, True])
def test_rounding_refutes_nothing(name, needs_floats):
    def conjecture(m):
        if needs_floats:
            json.dumps(optimum(m))
        return TRUE[name](m)

    report = claims.search(conjecture, models=25)
    assert report.passed, report


@pytest.mark.parametrize(
    "use", ["{:.2f}".format, np.log1p, lambda x: np.isclose(x, x), lambda x: x.hex()]
)
def test_results_may_be_used_as_floats(use):
    tie = claims.search(lambda m: use(optimum(m)) and optimum(m) < formulas.v_nt(m))
    m = tie.counterexample
    assert m.is_exact and tl.solve(m, exact=True).value(m.n, 0, 0) == formulas.v_nt(m)


def test_a_conjecture_gets_fractions_where_it_can():
    assert claims.search(lambda m: type(optimum(m)) is Fraction, models=5)
    assert claims.search(lambda m: optimum(m) < optimum(m) + Fraction(1, 10**20))


@pytest.mark.parametrize(
    "conjecture", [lambda m: Fraction(1, 10) < m.alpha1, lambda m: m.u.denominator < 9]
)
def test_a_second_try_in_floats_hides_no_counterexample(conjecture):
    found = claims.search(conjecture).counterexample
    assert found is not None and not conjecture(found)


def test_a_conjecture_that_meets_a_float_is_judged_in_floats_alone():
    tried = []
    claims.search(lambda m: tried.append(m.is_exact) or scenario(m).n > 0, models=1)
    assert tried == [True, False]


def test_a_comparison_that_fails_in_fractions_is_final():
    hair = Fraction(1, 10**20)
    assert not claims.search(lambda m: claims.Comparison(m.u + hair, "<=", m.u))


def test_rounding_confirms_nothing():
    tie = claims.search(lambda m: optimum(m) < formulas.v_nt(m)).counterexample
    assert tl.solve(tie, exact=True).value(tie.n, 0, 0) == formulas.v_nt(tie)
    assert not claims.Comparison(0.3, "<", 0.1 + 0.2)
    assert not claims.Comparison(Fraction(3, 10), "<", 0.1 + 0.2)
    assert claims.Comparison(1.0, "<", 1 + 1e-11)
    assert claims.Comparison(Fraction(1), "<", 1 + Fraction(1, 10**20))


@pytest.mark.parametrize("name", ["lt", "le", "eq", "ne", "ge", "gt"])
def test_a_rounded_float_compares_as_the_number_meant(name):
    compare, total = getattr(operator, name), Rounded(0.1) + 0.2
    for other in 0.2, 0.3, 0.4:
        assert compare(total, other) is compare(0.3, other)
        assert compare(other, total) is compare(other, 0.3)


@pytest.mark.parametrize(
    "name", ["add", "sub", "mul", "truediv", "floordiv", "mod", "pow"]
)
def test_a_rounded_float_stays_one(name):
    operate = getattr(operator, name)
    for left, right in (Rounded(3), Fraction(4)), (3, Rounded(4)):
        assert type(operate(left, right)) is Rounded
        assert float(operate(left, right)) == operate(3, 4)
    assert operate(Rounded(3), np.array([4])).tolist() == [operate(3, 4)]


def test_a_conjecture_that_raises_names_the_model_and_leaves_floats_behind(figure_1):
    with pytest.raises(ZeroDivisionError) as raised:
        claims.search(lambda m: 1 / (m.n - 3) < 9)
    assert "tried on Model(n=3, " in raised.value.__notes__[0]
    assert type(optimum(figure_1.exact())) is float


def test_expected_deaths_are_the_same_within_a_claim():
    s = reneging.Scenario(3, 0.5, 4)
    outside = reneging.evaluate(s, NT)
    assert claims.search(lambda m: float(reneging.evaluate(s, NT)) == outside, models=1)


def in_words(report):
    return " ".join(repr(report).split())


@pytest.mark.parametrize(
    "conjecture",
    [
        lambda m: bool(np.isclose(optimum(m), optimum(m))),
        lambda m: scenario(m).n > 0,
        lambda m: claims.Comparison(math.sqrt(m.r0), ">", 0),
        lambda m: claims.Comparison([float(m.u)], "!=", [-1]),
    ],
)
def test_a_pass_in_floats_is_not_called_exact(conjecture):
    report = claims.search(conjecture, models=5)
    assert report.passed and report.models_in_floats == 5
    assert "exact comparisons" not in in_words(report)
    assert "Floats were used on 5 of the models" in in_words(report)


def test_only_the_models_that_needed_floats_are_counted():
    tried = set()
    report = claims.search(lambda m: tried.add(m) or m.alpha1 >= 0.1, models=40)
    tenths = sum(m.exact().alpha1 == Fraction(1, 10) for m in tried)
    assert 0 < report.models_in_floats == tenths < 40


@pytest.mark.parametrize(
    "conjecture",
    [
        lambda m: bool(np.exp(np.log(optimum(m))) == np.sqrt(optimum(m)) ** 2),  # true
        lambda m: scenario(m).mix(0) < 0.5,
        lambda m: claims.Comparison(math.sqrt(m.r0), "<", 1),
    ],
)
def test_a_failure_in_floats_says_that_rounding_may_be_the_cause(conjecture):
    report = claims.search(conjecture)
    assert report.failed_in_floats and not report.passed
    assert "Floats were used on this model, so rounding may be" in in_words(report)


def test_floats_that_we_cannot_see_are_mentioned_too():
    report = claims.search(lambda m: math.sqrt(m.r0) ** 2 == math.fabs(m.r0))
    assert "floats of its own" in in_words(report) and not report.failed_in_floats


def test_an_exact_verdict_says_nothing_of_floats():
    for drop in (), "triage_adds_cost":
        report = claims.search(claims.lemma_2, drop=drop, models=20)
        assert "float" not in repr(report).lower() and not report.models_in_floats


def test_a_conjecture_cannot_catch_the_move_to_floats():
    def guarded(m):
        try:
            return no_policy_saves_more(m)
        except Exception:
            return claims.Comparison(0, "==", 1)

    assert claims.search(guarded, models=3).passed
