"""Reneging, patient by patient: hidden classes, lifetimes and a clock.

It referees the recursion, so it takes only raw parameters from the scenario: no
α1(t), no p_j and no binomials.
"""

import math
from collections import OrderedDict
from collections.abc import Callable, Iterator
from functools import cache
from heapq import heappop, heappush
from typing import Any

import numpy as np

from .._inputs import generator, instance
from ..actions import TR, Action
from ..asking import checked_policy, reads_clock
from ..hypotheses import warn
from ..simulation import Estimate, checked_runs
from .scenario import Scenario

Crowd = list[list[float]]  # a list for each trait, with an entry for each patient

PATIENTS_AT_ONCE = 1_000_000  # bounds the memory


def simulate(
    scenario: Scenario,
    policy: Callable[..., Action],
    runs: int = 10_000,
    seed: int | None = None,
) -> Estimate:
    """Estimate the deaths under `policy`. One seed gives every policy one crowd."""
    runs = checked_runs(runs, instance("scenario", scenario, Scenario).n)
    for name in "hazard", "mix", "survival", "risk":
        if getattr(type(scenario), name) is not getattr(Scenario, name):
            warn(f"simulate ignores your {name}: use evaluate, which honours it.", 2)
    crowds, timed = _crowds(scenario, runs, generator(seed)), reads_clock(policy)
    ask = checked_policy(policy, timed=timed)
    risk = {1: cache(scenario.curves.immediate), 2: cache(scenario.curves.delayed)}
    deaths = [_deaths(scenario, ask, timed, risk, crowd) for crowd in crowds]
    return Estimate(np.array(deaths, float))


def _lifetime(s: Scenario, scale: Any, alive_at: float, draw: Any) -> Any:
    return scale * ((alive_at / scale) ** s.shape + draw) ** (1 / s.shape)


def _crowds(s: Scenario, runs: int, rng: np.random.Generator) -> Iterator[Crowd]:
    scales = np.array(s.mean_lifetimes) / math.gamma(1 + 1 / s.shape)
    # Those found alive at t0 are of each class in proportion to α_j S_j(t0).
    with np.errstate(divide="ignore"):
        log_weights = np.log([s.alpha1, 1 - s.alpha1]) - (s.t0 / scales) ** s.shape
    batch = max(PATIENTS_AT_ONCE // s.n, 1)
    for done in range(0, runs, batch):
        size = min(batch, runs - done), s.n
        hidden = 1 + (log_weights + rng.gumbel(size=(*size, 2))).argmax(axis=2)
        scale, (vigour, wind) = scales[hidden - 1], rng.exponential(size=(2, *size))
        dies_at, luck = _lifetime(s, scale, s.t0, vigour), rng.random(size)
        traits = np.stack([hidden, scale, dies_at, wind, luck], axis=1)
        yield from (crowd.tolist() for crowd in traits)


def _deaths(s: Scenario, ask: Any, timed: bool, risk: Any, crowd: Crowd) -> int:
    hidden, scale, dies_at, second_wind, luck = crowd
    queues = [OrderedDict.fromkeys(range(s.n)), OrderedDict(), OrderedDict()]
    due = sorted((t, patient) for patient, t in enumerate(dies_at))  # a heap
    now, triages, services, saved = s.t0, 0, 0, 0
    while any(state := tuple(map(len, queues))):
        action = ask(*state, now) if timed else ask(*state)
        patient, _ = queues[action.label].popitem(last=False)
        if action is TR:
            triages += 1
        else:
            services += 1
            saved += luck[patient] >= risk[hidden[patient]](now)
        now = s.t0 + triages * s.u + services * s.tau
        while due and due[0][0] <= now:
            _, dead = heappop(due)
            for queue in queues:
                queue.pop(dead, None)
        if action is TR:
            queues[int(hidden[patient])][patient] = None
            if dies_at[patient] <= now:  # nobody dies in hand: they live on from now
                t = _lifetime(s, scale[patient], now, second_wind[patient])
                heappush(due, (t, patient))
    return s.n - saved
