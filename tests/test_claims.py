from fractions import Fraction
from itertools import islice
from zlib import crc32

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
