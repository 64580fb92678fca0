"""A reader's subclass of Scenario: how it is asked, and when it is warned."""

import math

import numpy as np
import pytest

import triagelib as tl
from triagelib import reneging, study
from triagelib.policies import NT, TP1
from triagelib.reneging import Scenario

pytestmark = pytest.mark.filterwarnings("error")

ROUTES = {
    "solve": lambda s: reneging.solve(s).expected_deaths,
    "evaluate": lambda s: reneging.evaluate(s, TP1),
}


def deaths(kind):
    return [route(kind(5, 0.3, 4)) for route in ROUTES.values()]


class ForgetsClass0(Scenario):
    def risk(self, j, t):
        return 0.6 if j == 1 else 0.05


class ForgetsClass0Waiting(Scenario):
    def survival(self, j, t, d):
        return 0.9 if j == 1 else 1


class ShiftsClass0Twice(Scenario):
    def risk(self, j, t):
        return super().risk(j, t + 10)


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize(
    ("kind", "method"),
    [
        (ForgetsClass0, "risk"),
        (ForgetsClass0Waiting, "survival"),
        (ShiftsClass0Twice, "risk"),
    ],
)
def test_an_inconsistent_class_0_is_warned_of(route, kind, method):
    with pytest.warns(tl.HypothesisWarning, match=rf"super\(\)\.{method}") as caught:
        ROUTES[route](kind(4, 0.3, 4))
    assert [warning.filename for warning in caught] == [__file__]


def test_both_cures_that_the_warning_names():
    class Averaged(Scenario):
        def risk(self, j, t):
            if j == 0:
                return super().risk(0, t)
            return 0.6 if j == 1 else 0.05

    class Meant(ForgetsClass0):
        class_0_differs = True

    found = [ROUTES["solve"](kind(8, 0.3, 4)) for kind in (Averaged, Meant)]
    assert found == pytest.approx([1.803, 0.656], abs=5e-4)


def test_the_mix_at_the_incident_is_a_fair_reading_of_f0():
    class StartingMix(Scenario):
        def risk(self, j, t):
            if j:
                return super().risk(j, t)
            return self.alpha1 * self.risk(1, t) + (1 - self.alpha1) * self.risk(2, t)

    assert deaths(StartingMix)[1] > deaths(Scenario)[1]
    assert deaths(study.Convention)[1] > deaths(Scenario)[1]


@pytest.mark.parametrize("method", ["risk", "hazard"])
def test_changing_t_in_place_moves_nobody_elses_clock(method):
    def in_place(self, j, t):
        if j:
            t += 10
        return getattr(Scenario, method)(self, j, t)

    def afresh(self, j, t):
        return getattr(Scenario, method)(self, j, t + 10 if j else t)

    first, second = (type("Late", (Scenario,), {method: f}) for f in (in_place, afresh))
    assert deaths(first) == pytest.approx(deaths(second), rel=1e-12)
    assert deaths(first) != pytest.approx(deaths(Scenario))

    told = set()
    reneging.evaluate(
        first(2, 0.3, 4), lambda i, k1, k2, t: told.add(t) or NT(i, k1, k2)
    )
    assert told == {0, 4}


def test_a_method_written_for_one_number_works():
    class OneAtATime(Scenario):
        def mix(self, t):
            return 0.5 if t < 10 else 0.2 * math.exp(-t / 50)

        def survival(self, j, t, d):
            if j == 0:
                return super().survival(0, t, d)
            return 1 if t < 6 else max(0.5, 1 - d * t / 200 / j)

    class AllAtOnce(Scenario):
        def mix(self, t):
            return np.where(t < 10, 0.5, 0.2 * np.exp(-t / 50))

        def survival(self, j, t, d):
            if j == 0:
                return super().survival(0, t, d)
            return np.where(t < 6, 1, np.maximum(0.5, 1 - d * t / 200 / j))

    assert deaths(OneAtATime) == pytest.approx(deaths(AllAtOnce), rel=1e-12)


@pytest.mark.parametrize("answer", [None, "high", [0.1, 0.2], 1.5, math.nan])
def test_an_answer_that_is_no_chance_is_refused(answer):
    class Odd(Scenario):
        def risk(self, j, t):
            return answer

    with pytest.raises(tl.InputError, match="^risk must return"):
        deaths(Odd)
