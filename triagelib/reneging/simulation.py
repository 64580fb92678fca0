"""Reneging, patient by patient: hidden classes, lifetimes and a clock.

It referees the recursion, so it takes only raw parameters from the scenario: no
α1(t), no p_j and no binomials. Arrays have the axes [run, patient].
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from .._inputs import generator, instance
from ..actions import ACTIONS, TR, Action, checked_policy, choices, reads_clock
from ..hypotheses import warn
from ..simulation import Estimate, checked_runs
from .scenario import Scenario

GONE = -1
LABELS = np.array([action.label for action in ACTIONS])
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
    rng, timed = generator(seed), reads_clock(policy)
    ask = checked_policy(policy, timed=timed)
    batch = max(PATIENTS_AT_ONCE // scenario.n, 1)
    sizes = [min(batch, runs - done) for done in range(0, runs, batch)]
    return Estimate(np.hstack([_deaths(scenario, ask, timed, k, rng) for k in sizes]))


def _deaths(s: Scenario, ask: Any, timed: bool, runs: int, rng: Any) -> np.ndarray:
    size = runs, s.n
    scales = np.array(s.mean_lifetimes) / math.gamma(1 + 1 / s.shape)
    # Those found alive at t0 are of each class in proportion to α_j S_j(t0).
    with np.errstate(divide="ignore"):
        log_weights = np.log([s.alpha1, 1 - s.alpha1]) - (s.t0 / scales) ** s.shape
    hidden = 1 + (log_weights + rng.gumbel(size=(*size, 2))).argmax(axis=2)
    scale = scales[hidden - 1]
    vigour, second_wind = rng.exponential(size=(2, *size))
    luck = rng.random(size)

    def lifetime(alive_at: Any, scale: np.ndarray, draw: np.ndarray) -> Any:
        return scale * ((alive_at / scale) ** s.shape + draw) ** (1 / s.shape)

    dies_at = lifetime(s.t0, scale, vigour)
    label = np.zeros(size, int)
    triages, services, saved = np.zeros((3, runs))
    while len(run := np.flatnonzero((label != GONE).any(axis=1))):
        now = s.t0 + triages[run] * s.u + services[run] * s.tau
        counts = [(label[run] == j).sum(axis=1) for j in range(3)]
        action = np.array(choices(ask, counts, now if timed else None))
        patient = (label[run] == LABELS[action, None]).argmax(axis=1)
        in_hand, triaged = (run, patient), action == ACTIONS.index(TR)

        found = hidden[in_hand]
        risk = np.where(found == 1, s.curves.immediate(now), s.curves.delayed(now))
        saved[run] += ~triaged & (luck[in_hand] >= risk)
        triages[run] += triaged
        services[run] += ~triaged
        end = now + np.where(triaged, s.u, s.tau)

        label[run] = np.where(dies_at[run] <= end[:, None], GONE, label[run])
        # The patient in hand cannot die during triage: if due to, they live on from it.
        label[in_hand] = np.where(triaged, found, GONE)
        revived = lifetime(end, scale[in_hand], second_wind[in_hand])
        dies_at[in_hand] = np.where(dies_at[in_hand] <= end, revived, dies_at[in_hand])
    return s.n - saved
