"""The expected deaths under any policy, by following its probabilities forward."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..actions import ACTIONS, Action, checked_policy, reads_clock
from ..arithmetic import rounded
from .scenario import Scenario
from .transitions import Transitions


def evaluate(scenario: Scenario, policy: Callable[..., Action]) -> float:
    """Expected deaths under a function of (i, k1, k2), or of (i, k1, k2, t).

    The policy is asked only about the states that it can reach. One that is
    seen to give two answers in a state is refused.
    """
    moves, n, timed = Transitions(scenario), scenario.n, reads_clock(policy)
    ask = checked_policy(policy, steady=True, timed=timed)

    chance = np.zeros((1, n + 1, 1, 1))  # of being in [a, i, k1, k2] at this stage
    chance[0, n] = 1
    first, saved = 0, 0.0
    for stage in range(2 * n):
        chance[:, 0, 0, 0] = 0  # nobody left: these runs are over
        if not chance.any():
            break
        a, i, k1, k2 = chance.nonzero()  # cut the empty margins off
        chance = chance[a[0] : a[-1] + 1, : i.max() + 1, : k1.max() + 1, : k2.max() + 1]
        first += a[0]
        times, rows, ones, twos = shape = chance.shape
        a = first + np.arange(times)
        b = stage - a

        # A policy that does not read the clock answers once for all the times.
        reached: Any = chance > 0 if timed else chance.any(axis=0, keepdims=True)
        at, *states = (axis.tolist() for axis in reached.nonzero())
        clock = [moves.time[a, b][at].tolist()] if timed else []
        choice = np.zeros(reached.shape, int)
        choice[reached] = list(map(ACTIONS.index, map(ask, *states, *clock)))
        sc1, su, tr, sc2 = taken = np.array([chance * (choice == k) for k in range(4)])

        served = taken.sum(axis=(2, 3, 4))[[1, 0, 3]]  # of class 0, 1, 2
        saved += float((served * moves.saved[:, a, b]).sum())

        # Take out the patient in hand, let the others die or not, and file the result.
        others = np.zeros((2, *shape))
        others[0, :, :-1] = tr[:, 1:]
        others[1, :, :-1] = su[:, 1:]
        others[1, :, :, :-1] += sc1[:, :, 1:]
        others[1, ..., :-1] += sc2[..., 1:]
        after_triage, after_service = moves.outlive(others, a, b, forward=True)
        mix = moves.mix[a, b, None, None, None]
        chance = np.zeros((times + 1, rows, ones + 1, twos + 1))
        chance[:-1, :, :-1, :-1] = after_service
        chance[1:, :, 1:, :-1] += mix * after_triage
        chance[1:, :, :-1, 1:] += (1 - mix) * after_triage
    return rounded(n - saved)
