"""The solvers' half of the benchmark: their speed, as ratios within one run."""

import time
import tracemalloc
import warnings
from collections.abc import Callable
from functools import partial
from math import comb
from statistics import median

import baselines
import numpy as np

import triagelib as tl

FIGURE_1 = tl.Model(n=18, alpha1=0.8, u=0.5, r1=10, r2=2, tau1=2, tau2=4)


def race(*runners: Callable[[], object], rounds: int = 7) -> list[float]:
    """Each runner's milliseconds. They take turns, so all meet the same machine."""
    times: list[list[float]] = [[] for _ in runners]
    for _ in range(rounds):
        for runner, record in zip(runners, times, strict=True):
            runner()  # warm
            began = time.perf_counter()
            runner()
            record.append(1000 * (time.perf_counter() - began))
    return [median(record) for record in times]


def report(what: str, ours: float, theirs: float, target: float | None = None) -> None:
    ratio, goal = theirs / ours, "|"
    if target is not None:
        goal = f"{target:g} | {'met' if ratio >= target else 'MISSED'}"
    print(f"| {what} | {ours:.1f} | {theirs:.1f} | {ratio:.1f} | {goal} |", flush=True)


def solvers() -> None:
    warnings.filterwarnings("ignore", "infinite horizon")
    for n, target, rounds in (100, 50, 7), (18, 1, 301):  # a short call is noisier
        model = FIGURE_1.replace(n=n)
        solution, general = tl.solve(model), baselines.quantecon_solver(model)
        values = [float(solution.value(*state)) for state in baselines.all_states(n)]
        np.testing.assert_allclose(values, general(), rtol=1e-11)
        np.testing.assert_allclose(
            values, [*baselines.plain_loop(model).values()], 1e-11
        )
        solve, loop = partial(tl.solve, model), partial(baselines.plain_loop, model)
        ours, theirs, plain = race(solve, general, loop, rounds=rounds)
        report(f"`solve`, n = {n}, against QuantEcon", ours, theirs, target)
        if n == 100:
            report("`solve`, n = 100, against a plain loop", ours, plain, 20)

    small, large = FIGURE_1.replace(n=50), FIGURE_1.replace(n=500)
    tracemalloc.start()
    shared = tl.solve(large).value(50, 0, 0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    np.testing.assert_equal(shared, tl.solve(small).value(50, 0, 0))
    few, many = race(partial(tl.solve, small), partial(tl.solve, large), rounds=3)
    scaled = few * comb(503, 3) / comb(53, 3)
    what = f"`solve`, n = 500 ({peak / 1e6:.0f} MB), against n = 50 scaled by states"
    report(what, many, scaled, 1)

    scenario = tl.reneging.Scenario(n=10, alpha1=0.1, tau=4)
    quick = partial(tl.reneging.solve, scenario)
    literal = partial(baselines.triple_sum, scenario)
    np.testing.assert_allclose(quick().expected_deaths, literal(), rtol=1e-11)
    ours, theirs = race(quick, literal)
    report("Reneging solver, n = 10, against the triple sum", ours, theirs)

    began = time.perf_counter()
    tl.study.recompute()
    took = 1000 * (time.perf_counter() - began)
    report("Tables 1 to 6, against 30 seconds", took, 30_000, 1)
