import copy
import math
import pickle
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest

import triagelib as tl
from triagelib.model import PARAMETERS


def test_derived_quantities(figure_1):
    m = figure_1
    assert (m.r0, m.tau0, m.c0, m.c1, m.c2) == (8.4, 2.4, 17.6, 20, 8)
    assert m.tau_tilde == m.c_tilde == 0
    assert m.exact().alpha1 == Fraction(4, 5)


def test_replace_recomputes_defaults_and_keeps_what_was_given(figure_1):
    assert figure_1.replace(tau1=3).c1 == figure_1.__replace__(tau1=3).c1 == 30
    pinned = figure_1.replace(tau0=2.5).replace(alpha1=0.5)
    assert (pinned.tau0, pinned.c0) == (2.5, 14)
    assert pinned.replace(tau0=None).tau0 == 3
    assert figure_1.exact().replace(u=0.1).u == Fraction(1, 10)
    with pytest.raises(tl.InputError, match="parameter must be one of .* not 'r0'"):
        figure_1.replace(r0=1)


def test_frozen_hashable_and_storable(figure_1):
    with pytest.raises(AttributeError, match="replace"):
        figure_1.u = 1
    twins = copy.deepcopy(figure_1), pickle.loads(pickle.dumps(figure_1))
    assert len({figure_1, figure_1.exact(), *twins}) == 1
    third = figure_1.replace(u=Fraction(1, 3))
    assert eval(repr(third), {"Model": tl.Model, "Fraction": Fraction}) == third


@pytest.mark.parametrize("name", PARAMETERS)
@pytest.mark.parametrize("bad", [-1, math.nan, math.inf, "3", True, [1], 1j])
def test_bad_values_name_their_parameter(figure_1, name, bad):
    with pytest.raises(tl.InputError, match=f"^{name} must be"):
        figure_1.replace(**{name: bad})


@pytest.mark.parametrize(
    ("change", "cure"),
    [
        ({"alpha1": 80}, "80% as 0.8"),
        ({"n": 2.5}, "whole number"),
        ({"n": 0}, "at least 1"),
        ({"tau1": 0}, "above 0"),
    ],
)
def test_errors_give_the_cure(figure_1, change, cure):
    with pytest.raises(tl.InputError, match=cure):
        figure_1.replace(**change)


def test_numpy_scalars(figure_1):
    changes = {"n": np.int8(18), "alpha1": np.float32(0.8), "r1": np.int64(10)}
    assert figure_1.replace(**changes) == figure_1


@pytest.mark.parametrize(
    ("change", "broken"),
    [
        ({}, []),
        ({"n": 1}, ["two_patients"]),
        ({"n": 2}, []),
        ({"tau0": 2.3}, ["label_never_slows"]),
        ({"tau0": 2.9}, ["triage_adds_time"]),  # τ̃ = u exactly
        ({"c0": 21.8}, ["triage_adds_cost"]),  # c̃ = r0 u exactly
        ({"r2": 30}, ["class_order", "usual_case"]),
        ({"tau0": math.nextafter(2.4, 0)}, []),  # rounding breaks nothing
    ],
)
def test_hypotheses(figure_1, change, broken):
    model = figure_1.replace(**change)
    assert [name for name, met in model.hypotheses().items() if not met] == broken
    assert ("Breaks" in model._repr_markdown_()) == bool(broken)


def test_import_loads_no_presentation():
    code = "import sys, triagelib; print({'matplotlib', 'ipywidgets'} & {*sys.modules})"
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b"set()"


@pytest.mark.parametrize(
    ("name", "parameter", "edge", "holds"),
    [  # just below the edge, on it, and just above
        ("class_order", "r2", 20, (True, True, False)),
        ("label_never_slows", "tau0", 2.4, (False, True, True)),
        ("triage_adds_time", "tau0", 2.9, (True, False, False)),
        ("triage_saves_time", "tau0", 2.9, (False, False, True)),
        ("triage_adds_cost", "c0", 21.8, (True, False, False)),
        ("triage_saves_cost", "c0", 21.8, (False, False, True)),
        ("usual_case", "tau0", 16.8, (True, True, False)),
        ("unusual_case", "tau0", 16.8, (False, False, True)),
        ("u_at_least_tau0", "u", 2.4, (False, True, True)),
        ("u_at_least_u_tilde", "u", Fraction(24, 35), (False, True, True)),
    ],
)
def test_each_hypothesis_at_its_edge(figure_1, name, parameter, edge, holds):
    models = (figure_1.replace(**{parameter: edge + d}) for d in (-0.01, 0, 0.01))
    assert tuple(not model.broken([name]) for model in models) == holds


def test_an_exact_model_prints_decimals_only_where_they_are_exact(figure_1):
    assert "alpha1=0.8, u=Fraction(2, 3)," in repr(figure_1.replace(u=Fraction(2, 3)))


def test_the_table_in_a_notebook(figure_1):
    lines = figure_1._repr_markdown_().splitlines()
    assert lines[0] == "**Model:** N = 18 patients, triage time u = 0.5"
    assert lines[4:] == [
        "| 0, untriaged | all | 8.4 | 2.4 | 17.6 |",
        "| 1, immediate | 0.8 | 10 | 2 | 20 |",
        "| 2, delayed | 0.2 | 2 | 4 | 8 |",
        "",
        "τ̃ = 0, c̃ = 0, ũ = 0.6857.",
        "Meets every hypothesis.",
    ]
    assert "ũ = 24/35." in figure_1.exact()._repr_markdown_()


def test_delta_and_epsilon_are_what_a_triage_adds_for_a_patient_alone(figure_1):
    m = figure_1.replace(n=1, tau0=2.6, c0=19).exact()
    assert (m.delta, m.epsilon) == (Fraction(3, 10), Fraction(14, 5))
    assert (m.exact(False).delta, m.exact(False).epsilon) == (0.3, 2.8)

    costs = tl.solve(m, exact=True).costs(1, 0, 0)
    assert costs[tl.Action.TR] - costs[tl.Action.SU] == m.epsilon

    def mean_time(policy):
        one, two = (tl.Scene(m, classes=[j]).play(policy).time for j in (1, 2))
        return m.alpha1 * one + m.alpha2 * two

    added = mean_time(tl.policies.TAF) - mean_time(tl.policies.NT)
    assert added == pytest.approx(m.delta)


def test_exact_chooses_the_kind_of_every_symbol(figure_1):
    for exact, u, kind in (True, 0.5, Fraction), (False, Fraction(1, 2), float):
        m = tl.Model(**figure_1.parameters() | {"u": u}, exact=exact)
        assert m == figure_1 and set(map(type, m.symbols().values())) == {kind}
    assert figure_1.symbols().keys() == tl.Model.__annotations__.keys() - {"n"}


def test_a_long_fraction_survives_a_trip_through_floats(figure_1):
    u = Fraction(10**20 + 1, 3 * 10**20)
    assert figure_1.replace(u=u).exact(False).exact().u == u


def test_broken_takes_the_names_that_a_search_takes(figure_1):
    m = figure_1.replace(tau0=3)
    assert m.broken("assumption_1") == m.broken(["triage_adds_time"]) != []
