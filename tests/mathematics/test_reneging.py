import copy
import math
import pickle
import tracemalloc
from itertools import product

import baselines
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import triagelib as tl
from triagelib import reneging, study
from triagelib.curves import Curve, Curves
from triagelib.policies import NT, SC1, SU, TAF, TP1, TP2, TR
from triagelib.reneging import Scenario

scenarios = st.builds(
    Scenario,
    n=st.integers(1, 5),
    alpha1=st.sampled_from([0, 0.1, 0.5, 0.9, 1]),
    tau=st.sampled_from([1, 4, 8]),
    u=st.sampled_from([0, 0.5, 1, 4]),
    t0=st.sampled_from([0, 10, 90]),
    mean_lifetimes=st.sampled_from([(60.96, 423.61), (8, 30), (30, 8)]),
    shape=st.sampled_from([0.7, 1, 1.5]),
)


@pytest.mark.parametrize(
    ("scenario", "deaths"),
    [
        (Scenario(5, 0.5, 4), [1.9151, 1.9766, 1.9151, 1.9151, 1.9151, 1.9151]),
        (Scenario(10, 0.1, 4), [1.4899, 1.5673, 1.4905, 1.4905, 1.4905, 1.4905]),
        (Scenario(25, 0.1, 4), [4.8024, 4.8420, 4.8946, 4.8355, 4.8946, 4.8382]),
    ],
)
def test_reference_values(scenario, deaths):
    assert [round(d, 4) for d in study.expected_deaths(scenario).values()] == deaths


@settings(max_examples=40)
@given(scenarios)
def test_agrees_with_the_literal_triple_sum(scenario):
    solution, least = reneging.solve(scenario), baselines.triple_sum(scenario)
    assert solution.expected_deaths == pytest.approx(least, abs=1e-11)
    assert reneging.evaluate(scenario, solution) == pytest.approx(least, abs=1e-10)
    for policy in NT, TP1, TP2, TAF:
        literal = baselines.triple_sum(scenario, policy)
        assert reneging.evaluate(scenario, policy) == pytest.approx(literal, abs=1e-11)


@pytest.mark.parametrize(
    "scenario",
    [
        Scenario(8, 0.3, 6),
        Scenario(6, 0.8, 3, u=4, t0=5, mean_lifetimes=(6, 25)),  # many die in triage
    ],
)
def test_agrees_with_simulated_patients(scenario):
    def by_the_clock(i, k1, k2, t):
        return (TP1 if t < 12 else NT)(i, k1, k2)

    for policy in NT, TP2, TAF, by_the_clock, reneging.solve(scenario):
        estimate = reneging.simulate(scenario, policy, runs=60_000, seed=3)
        exact = reneging.evaluate(scenario, policy)
        assert abs(estimate.mean - exact) < 4 * estimate.stderr


@pytest.mark.parametrize(
    "extreme",
    [
        {"t0": 1e6},
        {"t0": 20_000, "alpha1": 1},
        {"mean_lifetimes": (1e-6, 1e-6)},
        {"mean_lifetimes": (1e-6, 1e12), "shape": 20, "t0": 1e6},
    ],
)
def test_late_starts_and_short_lives_stay_finite(extreme):
    scenario = Scenario(6, 0.5, 4).replace(**extreme)
    deaths = study.expected_deaths(scenario)
    assert all(deaths["Optimal"] - 1e-9 <= d <= 6 for d in deaths.values())
    estimate = reneging.simulate(scenario, TP1, runs=2000, seed=0)
    assert abs(estimate.mean - deaths["TP1"]) <= 4 * estimate.stderr + 1e-9


def test_fifty_patients_fit_in_a_gigabyte():
    scenario = Scenario(50, 0.3, 4)
    tracemalloc.start()
    solution = reneging.solve(scenario)
    last_move = solution.action(1, 0, 0, t=49 * 4)  # makes it store every decision
    heuristic = reneging.evaluate(scenario, reneging.dtp(scenario))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 0.8e9
    assert last_move is SU and solution.expected_deaths <= heuristic
    with pytest.raises(tl.InputError, match="at most 50"):
        reneging.solve(scenario.replace(n=51))


def test_heuristics_follow_the_linear_optimum_and_nest():
    scenario = Scenario(20, 0.1, 6)
    linear = tl.solve(reneging.linear_model(scenario))
    rules = reneging.stp1(scenario), reneging.dtp(scenario), reneging.stp2(scenario)
    few, some, many = ({s for s in linear.states() if p(*s) is TR} for p in rules)
    assert few < some < many
    assert some == {s for s in linear.states() if linear.action(*s) is TR}


FLAT = Curve([0, 1], [0.5, 0.5])


@pytest.mark.parametrize(
    "change",
    [
        {"t0": 120},
        {"u": 5},
        {"curves": Curves(FLAT, FLAT), "mean_lifetimes": (60, 400)},
        {"alpha1": 0},
    ],
)
def test_heuristics_never_triage_where_it_cannot_pay(change):
    scenario = Scenario(10, 0.5, 4).replace(**change)
    assert reneging.thresholds(scenario) == (math.inf, math.inf)
    for build in reneging.dtp, reneging.stp1, reneging.stp2:
        assert {build(scenario)(i, 0, 0) for i in range(1, 11)} == {SU}


@pytest.mark.parametrize(
    "bad",
    [
        {"n": 2.5},
        {"alpha1": 80},
        {"tau": 0},
        {"u": -1},
        {"t0": math.nan},
        {"mean_lifetimes": 60},
        {"mean_lifetimes": (60, 0)},
        {"shape": "1.5"},
        {"curves": "mine.csv"},
    ],
)
def test_bad_scenarios(bad):
    with pytest.raises(tl.InputError, match=f"^{next(iter(bad))} must"):
        Scenario(5, 0.5, 4).replace(**bad)


def test_bad_policies_and_times():
    scenario = Scenario(5, 0.5, 4)
    for run in reneging.evaluate, reneging.simulate:
        with pytest.raises(tl.InputError, match=r"\(5, 0, 0\)"):
            run(scenario, lambda i, k1, k2: SC1)
    with pytest.raises(tl.InputError, match="No decision"):
        reneging.solve(scenario).action(2, 0, 0, 0.3)


@pytest.mark.filterwarnings("error")
def test_own_curves_never_take_the_papers_lifetimes_unsaid():
    own, plain = Curves(FLAT, FLAT), Scenario(5, 0.5, 4)
    with pytest.warns(tl.HypothesisWarning, match="Pass mean_lifetimes") as caught:
        mine = Scenario(5, 0.5, 4, curves=own)
    assert caught[0].filename == __file__
    with pytest.warns(tl.HypothesisWarning, match="Pass mean_lifetimes"):
        copy.deepcopy(plain).replace(n=6).replace(curves=own)
    chosen = Scenario(
        5, 0.5, 4, curves=own, mean_lifetimes=reneging.MEAN_LIFETIMES[0.9]
    )
    assert mine.replace(n=6) == chosen.replace(n=6)
    assert repr(mine) == f"{repr(plain)[:-1]}, curves={own!r})"
    assert repr(plain) == (
        "Scenario(n=5, alpha1=0.5, tau=4.0, u=0.5, t0=0.0, "
        "mean_lifetimes=(60.96, 423.61), shape=1.5)"
    )


def test_scenarios_and_policies_can_be_copied_and_pickled():
    s = Scenario(12, 0.1, 6)
    assert len({s, copy.deepcopy(s), pickle.loads(pickle.dumps(s))}) == 1
    for policy in reneging.solve(s), *study.policies(s).values():
        twin = pickle.loads(pickle.dumps(policy))
        assert reneging.evaluate(s, twin) == reneging.evaluate(s, policy)


def test_the_simulator_says_when_it_ignores_a_subclass():
    with pytest.warns(tl.HypothesisWarning, match="ignores your (mix|surv)") as caught:
        reneging.simulate(study.Convention(3, 0.5, 4), NT, runs=2)
    assert caught[0].filename == __file__


def test_a_large_simulation_goes_in_batches(monkeypatch):
    monkeypatch.setattr(reneging.simulation, "PATIENTS_AT_ONCE", 20)
    s = Scenario(5, 0.5, 4)
    first, whole = (reneging.simulate(s, NT, runs, seed=1).samples for runs in (4, 10))
    assert len(whole) == 10 and whole[:4].tolist() == first.tolist()
    assert whole[4:8].tolist() != first.tolist()


@pytest.mark.parametrize(("policy", "shape"), [(NT, 2.5), (TAF, 2.5), (TAF, 0.6)])
def test_three_frail_patients_simulated_closely(policy, shape):
    s = Scenario(3, 0.8, 2, u=5, t0=6, mean_lifetimes=(7, 16), shape=shape)
    estimate = reneging.simulate(s, policy, runs=15_000, seed=0)
    assert abs(estimate.mean - reneging.evaluate(s, policy)) < 3 * estimate.stderr


@pytest.mark.parametrize("run", [reneging.evaluate, reneging.simulate])
def test_a_policy_is_told_the_time(run):
    told = set()

    def policy(i, k1, k2, t):
        told.add(t)
        return TAF(i, k1, k2)

    run(Scenario(3, 0.5, 4, t0=10, mean_lifetimes=(1e9, 1e9)), policy)
    assert told - {15} == {10, 10.5, 11, 11.5, 15.5, 19.5}  # 15 needs a death


def test_a_timed_policy_gets_the_deaths_of_its_untimed_twin():
    s = Scenario(3, 0.5, 4)
    timed = reneging.evaluate(s, lambda i, k1, k2, t: TP1(i, k1, k2))
    assert timed == pytest.approx(reneging.evaluate(s, TP1))
    with pytest.raises(tl.InputError, match=r"state \(i, k1, k2\) = \(3, 0, 0\)\. "):
        reneging.evaluate(s, lambda i, k1, k2, t: SC1)


def test_a_solution_answers_exactly_where_a_decision_can_fall():
    s = Scenario(3, 0.5, 4)
    solution = reneging.solve(s)
    for i, k1, k2, a, b in product(range(4), range(4), range(4), range(5), range(5)):
        waiting, t = i + k1 + k2, a * s.u + b * s.tau
        if waiting and k1 + k2 <= a <= s.n - i and waiting + b <= s.n:
            assert solution(i, k1, k2, t) in tl.policies.available(i, k1, k2)
        else:
            with pytest.raises(tl.InputError):
                solution(i, k1, k2, t)


def test_on_the_line_a_heuristic_serves():
    lines = Curves(Curve([0, 200], [0, 1]), Curve([0, 1000], [0, 1]))
    s = Scenario(8, 0.5, 4, u=1, curves=lines, mean_lifetimes=(60, 400))
    assert reneging.thresholds(s) == (6, 4)  # L(i) = i − 4
    assert [reneging.dtp(s)(i, 0, 1) for i in (5, 6)] == [SU, TR]
    assert [reneging.stp1(s)(i, 0, 0) for i in (6, 7)] == [SU, TR]
    assert [reneging.stp2(s)(i, 0, 3) for i in (4, 5)] == [SU, TR]


def test_the_edges_of_a_scenario():
    lone = Scenario(1, 0, 1e-6, u=0, shape=0.1)
    assert lone.mix(30) == 0 and lone.replace(alpha1=1, shape=20).mix(30) == 1
    assert reneging.solve(lone).expected_deaths == pytest.approx(lone.risk(2, 0))
    assert reneging.MEAN_LIFETIMES == {0.9: (60.96, 423.61), 0.95: (92.95, 434.62)}


def test_a_crowd_far_too_large_to_solve_can_be_simulated():
    s = Scenario(50_000, 0.3, 1e-6, mean_lifetimes=(1e9, 1e9))  # all are seen at once
    share = reneging.simulate(s, NT, runs=1, seed=0).mean / s.n
    assert share == pytest.approx(s.risk(0, 0), abs=0.01)


def test_a_seed_gives_the_samples_that_it_gave_in_the_first_release():
    s = Scenario(6, 0.5, 4, u=2, t0=5, mean_lifetimes=(10, 60), shape=0.7)
    samples = reneging.simulate(s, TP1, runs=20, seed=1).samples.tolist()
    assert samples == [3, 3, 3, 4, 2, 3, 3, 2, 3, 3, 2, 3, 5, 5, 3, 3, 4, 3, 5, 5]
