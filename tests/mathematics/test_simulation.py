import random
from itertools import product
from math import isnan, prod

import numpy as np
import pytest
from hypothesis import given
from strategies import models

import triagelib as tl
from triagelib.policies import NT, SC1, TAF, TP1, TP2, TR
from triagelib.simulation import Estimate


@given(models)
def test_averaging_over_every_crowd_gives_the_recursion(model):
    share = {1: model.alpha1, 2: model.alpha2}
    for policy in NT, TP1, TP2, TAF:
        mean = sum(
            prod(map(share.get, crowd))
            * tl.Scene(model, classes=crowd).play(policy).cost
            for crowd in product((1, 2), repeat=model.n)
        )
        assert mean == pytest.approx(tl.evaluate(model, policy), abs=1e-9)


def test_only_means_matter(figure_1):
    model = figure_1.replace(n=6, tau0=2.8, c0=30, c1=5, c2=11)
    spreads = []
    for durations in "fixed", "exponential", "lognormal":
        estimate = tl.simulate(model, TP1, seed=1, durations=durations)
        assert abs(estimate.mean - tl.evaluate(model, TP1)) < 4 * estimate.stderr
        spreads.append(estimate.stderr)
    assert spreads == sorted(set(spreads))


def test_seeded_with_a_timeline_of_the_first_run(figure_1):
    one, again, other = (tl.simulate(figure_1, TAF, 5, seed) for seed in (1, 1, 2))
    assert one.mean == again.mean != other.mean
    assert len(one.timeline) == 36
    rate = {1: 10, 2: 2}
    cost = sum(rate[event.hidden_class] * event.end for event in one.timeline[18:])
    assert cost == pytest.approx(one.samples[0])


@pytest.mark.parametrize(
    "bad", [{"runs": 0}, {"runs": 10**9}, {"seed": -1}, {"durations": "normal"}]
)
def test_bad_options(figure_1, bad):
    with pytest.raises(tl.InputError, match=next(iter(bad))):
        tl.simulate(figure_1, NT, **bad)


def test_bad_scenes(figure_1):
    with pytest.raises(tl.InputError, match="classes"):
        tl.Scene(figure_1, classes=[1, 2])
    with pytest.raises(tl.InputError, match="not available"):
        tl.Scene(figure_1).act(SC1)
    with pytest.raises(tl.InputError, match="classes"):
        tl.Scene(figure_1).restart([3] * 18)
    with pytest.raises(tl.InputError, match="n must be at most 1,000,000"):
        tl.Scene(figure_1.replace(n=1_000_001))


@pytest.mark.parametrize("kind", [int, float])
def test_classes_as_an_array(figure_1, kind):
    scene = tl.Scene(figure_1.replace(n=2), classes=np.array([2, 1], kind)).play(NT)
    assert scene.classes == [2, 1] and scene.cost == 8 + 10 * 4 + 20


@pytest.mark.filterwarnings("error")
def test_the_standard_error():
    estimate = Estimate(np.array([1.0, 1, 1, 5]))  # its standard deviation is 2
    assert (estimate.mean, estimate.stderr) == (2, 1)
    assert repr(estimate) == "2 ± 1 (4 runs)"
    assert isnan(Estimate(np.array([1.0])).stderr)


@pytest.mark.parametrize(
    ("durations", "median"),
    [("fixed", 1), ("exponential", np.log(2)), ("lognormal", np.exp(-0.5))],
)
def test_both_triage_and_service_take_random_times(figure_1, durations, median):
    model = figure_1.replace(n=4000, tau2=2)
    events = tl.Scene(model, durations=durations, seed=0).play(TAF).timeline
    for is_triage, mean in (True, 0.5), (False, 2):
        times = [e.end - e.start for e in events if (e.action is TR) == is_triage]
        assert np.mean(times) == pytest.approx(mean, rel=0.07)
        assert np.median(times) == pytest.approx(mean * median, rel=0.07)


def tossing(share):
    """With two patients only the first toss matters: it picks TP1 or NT for good."""
    rng = random.Random(0)
    return lambda i, k1, k2: (TP1 if rng.random() < share else NT)(i, k1, k2)


TWO = {
    tl: tl.Model(2, 0.8, 3, 10, 2, 2, 4),
    tl.reneging: tl.reneging.Scenario(2, 0.8, 4, u=30),
}


@pytest.mark.parametrize("package", TWO, ids=["linear", "reneging"])
def test_a_policy_that_tosses_a_coin(package):
    model = TWO[package]
    triaging, serving = package.evaluate(model, TP1), package.evaluate(model, NT)
    run = package.simulate(model, tossing(0.3), 6000, 1)
    margin = 4 * run.stderr
    assert run.mean == pytest.approx(0.3 * triaging + 0.7 * serving, abs=margin)
    assert 0.3 * (triaging - serving) > 2 * margin
    with pytest.raises(tl.InputError, match=r"both .* \(2, 0, 0\).* use simulate"):
        package.evaluate(model, tossing(0.3))


def test_the_cost_so_far_counts_those_who_still_wait(figure_1):
    scene = tl.Scene(figure_1.replace(n=3), classes=[1, 2, 2])
    scene.act(TR)
    assert scene.cost == (10 + 2 + 2) * 0.5
    scene.act(SC1)
    assert scene.cost == 10 * 0.5 + 20 + (2 + 2) * 2.5


def test_a_long_service_costs_more(figure_1):
    alone = figure_1.replace(n=1)
    scene = tl.Scene(alone, classes=[1], durations="exponential", seed=0).play(NT)
    assert scene.cost == pytest.approx(alone.r1 * scene.time) and scene.time != 2


def test_one_run_or_two(figure_1):
    assert len(tl.simulate(figure_1, NT, runs=1).samples) == 1
    two = Estimate(np.array([1.0, 3]))
    assert (two.stderr, two.timeline) == (pytest.approx(1), [])


def test_the_limit_is_on_runs_times_patients(figure_1, monkeypatch):
    monkeypatch.setattr(tl.simulation, "MAX_PATIENTS", 36)
    assert len(tl.simulate(figure_1, NT, runs=2).samples) == 2
    with pytest.raises(tl.InputError, match="runs × n must be at most 36, not 54"):
        tl.simulate(figure_1, NT, runs=3)


@pytest.mark.parametrize(("base", "calls"), [(object, 10), (tl.asking.Settled, 2)])
def test_only_a_settled_policy_is_remembered(figure_1, base, calls):
    class Counted(base):
        asked = 0

        def __call__(self, i, k1, k2):
            self.asked += 1
            return NT(i, k1, k2)

    tl.simulate(figure_1.replace(n=2), policy := Counted(), runs=5)
    assert policy.asked == calls
