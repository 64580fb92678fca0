from fractions import Fraction
from itertools import islice, product
from zlib import crc32

import numpy as np
import pytest

import triagelib as tl
from triagelib import claims, formulas
from triagelib.claims import candidates, results

ALL = {k: v for k, v in vars(claims).items() if isinstance(v, claims.Claim)}


@pytest.mark.parametrize("name", ALL)
def test_claim_holds(name):
    report = claims.search(ALL[name], models=60, seed=7)
    assert report.passed, report


@pytest.mark.parametrize("factor", [Fraction(99, 100), Fraction(101, 100)])
@pytest.mark.parametrize(
    ("formula", "claim"),
    [
        *((name, "policy_costs") for name in ("v_nt", "v_tp1", "v_tp2", "v_taf")),
        ("beta", "proposition_2"),
        ("u1", "proposition_3"),
        ("u2", "proposition_3"),
        ("switching_line", "theorem_1_iii"),
    ],
)
def test_a_formula_wrong_by_one_percent_is_caught(monkeypatch, formula, claim, factor):
    right = getattr(formulas, formula)

    def wrong(model, *column, **options):
        # L is stretched along i, which also moves its crossing of k2 = 0.
        if column:
            return right(model, column[0] * factor, **options)
        return right(model, **options) * factor

    monkeypatch.setattr(formulas, formula, wrong)
    with pytest.raises(AssertionError, match="COUNTEREXAMPLE"):
        claims.check(ALL[claim])


WRONG_SOLVERS = {
    "free triage": lambda m: m.replace(u=0),
    "classes swapped": lambda m: m.replace(r1=m.r2, r2=m.r1),
    "class 2 free": lambda m: m.replace(c2=0, r2=0),
    "dear untriaged service": lambda m: m.replace(c0=m.c0 + 3 * m.r0 * m.u),
}


@pytest.mark.parametrize(
    ("claim", "fault"),
    [
        ("proposition_3", "free triage"),
        ("theorem_1_i", "classes swapped"),
        ("theorem_1_ii", "classes swapped"),
        ("theorem_1_iii", "free triage"),
        ("theorem_2", "free triage"),
        ("lemma_1", "class 2 free"),
        ("lemma_1_iii", "free triage"),
        ("lemma_2", "dear untriaged service"),
        ("lemma_3", "class 2 free"),
        ("lemma_4", "free triage"),
        ("lemma_5", "dear untriaged service"),
        ("lemma_6", "dear untriaged service"),
    ],
)
def test_a_wrong_solver_is_caught(monkeypatch, claim, fault):
    def wrong(model, exact):
        return tl.solve(WRONG_SOLVERS[fault](model), exact=exact)

    monkeypatch.setattr(results, "solve", wrong)
    assert claims.search(ALL[claim]).counterexample is not None


def test_a_wrong_evaluator_is_caught(monkeypatch):
    monkeypatch.setattr(results, "cost", lambda m, p: tl.evaluate(m.replace(u=0), p))
    assert claims.search(claims.proposition_1).counterexample is not None


def test_boundaries_are_visited_and_the_search_is_seeded():
    report = claims.search(claims.proposition_2)
    assert len(report.boundaries) == 7
    assert report == claims.search(claims.proposition_2)
    assert report != claims.search(claims.proposition_2, seed=1)


def test_a_counterexample_is_small_round_and_real():
    report = claims.search(claims.theorem_1_ii, drop="usual_case")
    model, failure = report.counterexample, report.failure
    assert model.n == 2 and "Fraction" not in repr(model)
    assert [h for h, met in model.hypotheses().items() if not met] == ["usual_case"]
    assert tl.solve(model).action(*failure.state) is tl.Action.SC2
    assert f"{failure.left} {failure.relation} {failure.right}" in repr(report)


def test_nothing_tested_is_no_success():
    impossible = claims.search(claims.lemma_2, assume="unusual_case", models=5)
    silent = claims.search(lambda model: [], models=5)
    for report in impossible, silent:
        assert not report and "NOT TESTED" in repr(report)
    with pytest.raises(AssertionError, match="NOT TESTED"):
        claims.check(lambda model: [], models=5)


def test_a_students_conjecture():
    assert claims.search(lambda m: formulas.u2(m) <= formulas.u1(m), models=30)
    report = claims.search(lambda m: formulas.v_nt(m) <= formulas.v_tp1(m))
    assert report.counterexample.u < formulas.beta(report.counterexample)


@pytest.mark.parametrize("seed", range(4))
def test_every_model_tried_breaks_what_was_dropped_and_keeps_the_rest(seed):
    tried = []
    claims.search(
        lambda m: tried.append(m) or True, drop="usual_case", models=5, seed=seed
    )
    assert len(tried) == 5
    for m in tried:
        assert [h for h, met in m.hypotheses().items() if not met] == ["usual_case"]


@pytest.mark.parametrize(
    ("claim", "options", "message"),
    [
        (lambda model: None, {}, "must return"),
        (claims.lemma_2, {"drop": "typo"}, "drop must be one of ..class_order"),
        (claims.lemma_2, {"models": 0}, "models must"),
        ("lemma 2", {}, "claim must"),
    ],
)
def test_bad_searches(claim, options, message):
    with pytest.raises(tl.InputError, match=message):
        claims.search(claim, **options)


@pytest.mark.filterwarnings("error")
def test_a_seed_gives_the_models_that_it_gave_in_the_first_release():
    """Saved notebooks print counterexamples from this stream."""
    models = islice(candidates.candidates(0), 300)
    stream = repr([(m, candidates.boundaries(m)) for m in models])
    assert crc32(stream.encode()) == 442541732


@pytest.mark.parametrize(
    ("claim", "states"),
    [
        ("proposition_1", {(3, 0, 0)}),
        ("proposition_2", {(3, 0, 0)}),
        ("lemma_2", {(1, 0, 0), (1, 0, 1), (1, 0, 2)}),
        ("lemma_5", {(1, 0, 0), (1, 0, 1), (2, 0, 0)}),  # NT is optimal for three
    ],
)
def test_a_claim_covers_all_the_states_that_it_speaks_of(figure_1, claim, states):
    assert {c.state for c in ALL[claim].comparisons(figure_1.replace(n=3))} == states


def test_proposition_3_compares_n_with_the_next_n(figure_1):
    *_, rising, falling = claims.proposition_3.comparisons(figure_1.replace(n=3))
    four = figure_1.replace(n=4).exact()
    assert (rising.left, falling.left) == (formulas.u1(four), formulas.u2(four))


def test_every_result_is_exported_and_says_what_it_assumes():
    assert len(ALL) == 16 and set(ALL) < set(claims.__all__)
    assert claims.claim.Claim is claims.Claim
    assert repr(claims.policy_costs) == "The four policy costs assumes nothing"
    assert repr(claims.remark).splitlines() == [
        "The remark on Assumption 1 assumes",
        "  triage_saves_time  τ̃ > u",
        "  triage_saves_cost  c̃ > r0 u",
    ]


@pytest.mark.parametrize("name", ALL)
@pytest.mark.filterwarnings("error")
def test_a_claim_compares_fractions_and_is_quiet_outside_its_hypotheses(figure_1, name):
    m = figure_1.replace(n=3, tau0=3, u=0.25).exact()
    assert m.broken() and set(ALL[name].hypotheses) <= set(tl.hypotheses.HYPOTHESES)
    for comparison in ALL[name].conclusion(m):
        assert {type(comparison.left), type(comparison.right)} <= {Fraction, int}
        assert comparison.relation in comparison.meaning or name == "policy_costs"


def states_where(rule, n=3):
    return {s for s in product(range(n + 1), repeat=3) if sum(s) <= n and rule(*s)}


@pytest.mark.parametrize(
    ("claim", "rule"),
    [
        ("theorem_1_i", lambda i, k1, k2: k1 > 0 and i + k2 > 0),
        ("theorem_1_ii", lambda i, k1, k2: k2 > 0 and i + k1 > 0),
        ("theorem_1_iii", lambda i, k1, k2: i > 0 and k1 == 0),
        ("lemma_1", lambda i, k1, k2: k1 + k2 > 0),
        ("lemma_3", lambda i, k1, k2: i + k1 + k2 < 3),
        ("lemma_4", lambda i, k1, k2: i > 0),
        ("remark", lambda i, k1, k2: i > 0),
    ],
)
def test_a_claim_about_every_state_leaves_none_out(figure_1, claim, rule):
    found = ALL[claim].comparisons(figure_1.replace(n=3))
    assert {c.state for c in found} == states_where(rule)


def test_lemma_6_spreads_each_action_to_its_two_neighbours(figure_1):
    found = claims.lemma_6.comparisons(figure_1.replace(n=5))
    triage = [c.state for c in found if c.meaning.startswith("J_Tr")]
    serve = {c.state for c in found if c.meaning.startswith("J_SU")}
    # Triage is optimal in (4, 0, 0) and (5, 0, 0) alone.
    assert set(triage) == {(5, 0, 0)}
    assert serve == states_where(lambda i, k1, k2: i and not k1, 5) - {
        (4, 0, 0),
        (5, 0, 0),
        (3, 0, 0),  # these two have no neighbour to learn it from
        (4, 0, 1),
    }


def test_lemmas_1_and_3_are_tight(figure_1):
    """A weaker bound would pass every search too."""
    m = figure_1.replace(n=4, u=9, tau0=2.5)  # nobody is triaged
    assert all(c.left == c.right for c in claims.lemma_3.comparisons(m))
    found = claims.lemma_1.comparisons(m)
    assert {c.state for c in found if c.left == c.right} == {(0, 1, 0), (0, 0, 1)}
    waits = [c.left - c.right for c in found if c.state == (0, 1, 1)]
    assert waits == [m.r2 * m.tau1] * 2
    assert [c.meaning for c in found if c.state == (0, 1, 1)] == [
        "one class-1 patient adds >= c1",
        "one class-2 patient adds >= c2",
    ]


@pytest.mark.parametrize(("edge", "place"), [(formulas.u1, 0), (formulas.u2, 1)])
def test_proposition_3_includes_its_thresholds(figure_1, edge, place):
    m = figure_1.replace(n=3).exact()
    comparison = claims.proposition_3.comparisons(m.replace(u=edge(m)))[place]
    assert comparison.relation == "==" and comparison


def test_a_tie_goes_to_the_earlier_action():
    tied = tl.Model(5, 0.5, 1, 5, 1, 4, 4)  # SU and Tr tie in (4, 0, 0)
    for claim, relation in (
        (claims.lemma_4, "J_Tr >= J_SU"),
        (claims.remark, "J_SU > J_Tr"),
    ):
        (found,) = (c for c in claim.comparisons(tied) if c.state == (4, 0, 0))
        assert found.left == found.right and found.meaning == relation


def test_a_report_counts_what_was_tried(capsys):
    tried = []

    def twice(m):
        tried.append(m)
        return True, claims.Comparison(m.n, "!=", 0)

    claims.check(twice, models=12)
    on_edge = sum(bool(candidates.boundaries(m)) for m in tried)
    assert capsys.readouterr().out.splitlines() == [
        "twice: no counterexample",
        f"  24 exact comparisons in 12 models, {on_edge} of them exactly on a boundary",
    ]
    assert 1 < on_edge < 12 and not claims.search(lambda m: [], models=1)


def test_a_report_names_what_was_dropped_and_what_failed():
    report = claims.search(lambda m: m.n < 2, drop="assumption_1", models=1)
    assert repr(report).splitlines() == [
        "<lambda> without Assumption 1: COUNTEREXAMPLE",
        f"  {report.counterexample!r}",
        "  The conjecture gave False",
        "  If it makes floats of its own, as math and NumPy do, rounding may be the "
        "cause. Return",
        "    a Comparison to see both sides.",
    ]
    both = claims.search(lambda m: True, drop=["usual_case", "two_patients"], models=1)
    assert both.title == "<lambda> without usual_case, two_patients"
    assert str(claims.Comparison(2, "<", 1, "V < W", (1, 0, 0))) == (
        "In state (1, 0, 0): V < W\n  that is, 2 < 1, which is False"
    )


@pytest.mark.parametrize(
    ("change", "boundaries"),
    [
        ({}, []),
        ({"n": 2}, ["N = 2"]),
        ({"u": Fraction(324, 545)}, ["u = β"]),
        ({"u": Fraction(68, 105)}, ["u = u1"]),
        ({"u": Fraction(36, 305)}, ["u = u2"]),
        ({"u": Fraction(24, 35)}, ["u = ũ"]),
        ({"r2": 20, "tau0": 3}, ["r1/τ1 = r2/τ2"]),
        ({"tau0": 16.8}, ["r0/τ0 = r2/τ2"]),
    ],
)
def test_boundaries(figure_1, change, boundaries):
    assert candidates.boundaries(figure_1.replace(**change).exact()) == boundaries


@pytest.mark.parametrize(
    ("u", "shorter"),
    [("1.2345", ["1", "1.2", "1.23", "1.234"]), ("0.03", []), ("0.27", ["0.3"])],
)
def test_a_number_is_simplified_to_round_values_then_to_fewer_digits(u, shorter):
    m = tl.Model(1, 0.5, Fraction(u), 1, 1, 1, 1)
    tried = [simple.u for simple in candidates.simpler(m)]
    assert tried == [*candidates.ROUND["u"], *map(Fraction, shorter)]
    assert not list(candidates.simpler(m.replace(u=1)))


@pytest.mark.parametrize("given", [("assumption_1",), ["assumption_1"], "assumption_1"])
def test_a_claim_may_assume_assumption_1_by_that_name(given):
    claim = claims.Claim("c", given, lambda m: m.delta > 0)
    assert claim.hypotheses == tl.hypotheses.ASSUMPTION_1 and "τ̃ < u" in repr(claim)
    assert claims.search(claim, models=10).passed
    assert not claims.search(claim, drop="triage_adds_time").passed


def test_a_false_that_is_returned_after_a_yield_counts():
    def small(m):
        yield True
        return m.n < 4

    assert claims.search(small).counterexample.n == 4
    assert len(claims.Claim("c", (), small).comparisons(tl.Model(*[1] * 7))) == 2


@pytest.mark.parametrize("kind", [list, tuple, np.array, iter, str])
@pytest.mark.parametrize("relation", ["<", "<=", ">=", ">"])
def test_lists_are_not_put_in_dictionary_order(kind, relation):
    def conjecture(m):
        return claims.Comparison(kind([1, 9]), relation, kind([2, 0]))

    with pytest.raises(tl.InputError, match="left must be one number.* each pair"):
        claims.search(conjecture)
    with pytest.raises(tl.InputError, match="right must be one number"):
        claims.Comparison(1, relation, kind([2, 0]))


def test_what_is_not_ambiguous_may_still_be_compared():
    assert claims.Comparison((1, 0, 2), "==", (1, 0, 2))
    assert not claims.Comparison([1, 9], "==", [1, 0])
    assert claims.Comparison(tl.Action.SU, "!=", tl.Action.TR)
    assert claims.Comparison({1}, "<=", {1, 2})
    assert claims.Comparison(np.array([1]), "<", 2)
    with pytest.raises(tl.InputError, match="left must be one number"):
        claims.Comparison(np.array([1, 2]), "==", np.array([1, 2]))
