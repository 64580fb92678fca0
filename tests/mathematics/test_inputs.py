"""What holds across the package: errors name their parameter, results are frozen."""

import copy
from dataclasses import FrozenInstanceError
from fractions import Fraction

import pytest

import triagelib as tl
from triagelib import claims, curves, formulas, reneging
from triagelib._inputs import as_fraction
from triagelib.policies import NT, SC1

M = tl.Model(2, 0.8, 0.5, 10, 2, 2, 4)
S = reneging.Scenario(2, 0.5, 4)
F = curves.Curve([0, 9], [0.5, 1])

BAD = {
    "model must be a Model": lambda: tl.solve(S),
    "scenario must be a Scenario": lambda: reneging.solve(M),
    "k1 must be a whole": lambda: tl.solve(M).value(0, -1, 0),
    "k2 must be a whole": lambda: tl.solve(M).value(0, 0, 0.5),
    "i must be a number, at least 0": lambda: formulas.switching_line(M, -1),
    "i must be a whole number, at least 1": lambda: formulas.triage_gain(M, 0, 0),
    "alpha1 must be a number, at least 0 and at most 1,": lambda: M.replace(alpha1=1.5),
    "tau0 must be a number, above 0": lambda: M.replace(tau0=0),
    "tau2 must be a number, above 0": lambda: M.replace(tau2=0),
    "seed must": lambda: claims.search(claims.lemma_2, seed=0.5),
    "assume must be one of": lambda: claims.search(claims.lemma_2, assume="typo"),
    "relation must be one of": lambda: claims.Comparison(1, "=", 1),
    "hypotheses must be one of": lambda: claims.Claim("c", ["typo"], bool),
    "conclusion must be a function": lambda: claims.Claim("c", (), True),
    "drop must be one of": lambda: claims.search(claims.lemma_2, drop=None),
    "names must be one of": lambda: M.broken(["typo"]),
    "check needs": claims.check,
    "minutes must be a number": lambda: curves.Curve([0, "1"], [0, 1]),
    "chances must be a number": lambda: curves.Curve([0, 1], [0, 2]),
    "t must hold minutes": lambda: F([1, -1]),
    "t must hold minutes since": lambda: F(["1"]),
    "start must": lambda: F.line(-1, 1),
    "end must be later": lambda: F.line(1, 1),
    "delayed must be a Curve": lambda: curves.Curves(F, None),
    "eta must": lambda: curves.Curves(F, F).mean_lifetimes(90),
    "path must": lambda: tl.read_curves(None),
    "j must be one of": lambda: S.survival(3, 0, 1),
    "j must be one of .0, 1, 2.": lambda: S.risk(3, 0),
    "t must be minutes": lambda: S.mix(-1),
    "d must": lambda: S.survival(1, 0, -1),
    "shape must": lambda: S.replace(shape=21),
    "n must be at most 50,.*simulate": lambda: reneging.solve(S.replace(n=51)),
    "n must be at most 60,.*exact": lambda: tl.solve(M.replace(n=61), exact=True),
    "Action.SC1 is not .* Choose from .Action.SU, Action.TR.": lambda: tl.Scene(M).act(
        SC1
    ),
    "Action.SC1 is not .* Nobody is left": lambda: tl.Scene(M).play(NT).act(SC1),
}


@pytest.mark.parametrize("message", BAD)
def test_an_error_names_its_parameter(message):
    with pytest.raises(tl.InputError, match=f"^{message}"):
        BAD[message]()


def test_a_limit_is_itself_allowed():
    assert tl.evaluate(M.replace(n=60), NT, exact=True) == formulas.v_nt(
        M.replace(n=60).exact()
    )


@pytest.mark.parametrize(
    "make",
    [
        lambda: M,
        lambda: S,
        lambda: F,
        curves.paper,
        curves.example_rpm_table,
        lambda: tl.solve(M),
        lambda: reneging.solve(S),
        lambda: tl.simulate(M, NT, 1),
        lambda: tl.policies.triage_when(max),
        lambda: claims.lemma_2,
        lambda: claims.Comparison(1, "<", 2),
    ],
)
def test_results_are_frozen_and_can_be_keys(make):
    result = copy.copy(make())
    name = next(iter(vars(result)))
    with pytest.raises(FrozenInstanceError):
        setattr(result, name, None)
    with pytest.raises(FrozenInstanceError):
        delattr(result, name)
    assert result in {result}


@pytest.mark.parametrize(
    ("value", "meant"),
    [(0.1 + 0.2, "3/10"), (1 / 3, "1/3"), (324 / 545, "324/545"), (1e-9, "1e-9")],
)
def test_a_float_is_read_as_the_fraction_meant(value, meant):
    assert as_fraction(value) == Fraction(meant)


def test_actions_have_a_short_name_and_a_meaning():
    assert {str(action): action.value for action in tl.Action} == {
        "SC1": "serve class 1",
        "SU": "serve untriaged",
        "Tr": "triage",
        "SC2": "serve class 2",
    }


def test_an_action_knows_the_class_that_it_takes_up():
    labels = {action.name: action.label for action in tl.Action}
    assert labels == {"SC1": 1, "SU": 0, "TR": 0, "SC2": 2}


def test_a_solution_shows_its_model_and_not_its_tables():
    assert repr(tl.solve(M)) == f"Solution(model={M!r})"
