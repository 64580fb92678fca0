"""The expected deaths under any policy, by following its probabilities forward."""

from collections.abc import Callable

import numpy as np

from ..actions import ACTIONS, Action
from ..arithmetic import inexact
from ..asking import checked_policy, reads_clock
from .chances import warn_of_class_0
from .scenario import Scenario
from .transitions import Transitions


def evaluate(scenario: Scenario, policy: Callable[..., Action]) -> float:
    """Expected deaths under a function of (i, k1, k2), or of (i, k1, k2, t).

    The policy is asked only about the states that it can reach. One that is
    seen to give two answers in a state is refused.
    """
    moves, n, timed = Transitions(scenario), scenario.n, reads_clock(policy)
    ask = checked_policy(policy, steady=True, timed=timed)
    warn_of_class_0(scenario, moves.chances)

    chance = np.zeros((1, n + 1, 1, 1))  # of being in [a, i, k1, k2] at this stage
    chance[0, n] = 1
    a = np.array([0])  # the numbers of triages that the first axis stands for
    saved = 0.0
    for stage in range(2 * n):
        chance[:, 0, 0, 0] = 0  # nobody left: these runs are over
        if not chance.any():
            break
        chance, a = _trimmed(chance, a)
        b = stage - a

        choice = _choices(ask, chance > 0, moves.time[a, b] if timed else None)
        taken = [chance * (choice == k) for k in range(len(ACTIONS))]
        sc1, su, _, sc2 = taken
        served = np.array([x.sum(axis=(1, 2, 3)) for x in (su, sc1, sc2)])  # by class
        saved += float((served * moves.saved[:, a, b]).sum())

        chance = _next_stage(moves, taken, a, b)
        a = np.append(a, a[-1] + 1)
    return inexact(n - saved)


def _trimmed(chance: np.ndarray, a: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Cut off the margins that nothing has reached."""
    rows, i, k1, k2 = chance.nonzero()
    kept = slice(rows.min(), rows.max() + 1)
    return chance[kept, : i.max() + 1, : k1.max() + 1, : k2.max() + 1], a[kept]


def _choices(
    ask: Callable[..., Action], reached: np.ndarray, times: np.ndarray | None
) -> np.ndarray:
    """The policy's action, as its place in ACTIONS, wherever `reached` is true."""
    if times is None:  # it does not read the clock, so it answers once for all times
        reached = np.any(reached, axis=0, keepdims=True)
    rows, i, k1, k2 = reached.nonzero()
    situations = [i.tolist(), k1.tolist(), k2.tolist()]
    if times is not None:
        situations.append(times[rows].tolist())
    choice = np.zeros(reached.shape, int)
    choice[reached] = [ACTIONS.index(action) for action in map(ask, *situations)]
    return choice


def _next_stage(
    moves: Transitions, taken: list[np.ndarray], a: np.ndarray, b: np.ndarray
) -> np.ndarray:
    """Where the probability goes, given how much of it takes each action."""
    sc1, su, tr, sc2 = taken
    times, rows, ones, twos = tr.shape

    # Take out the patient in hand. That leaves the others, who may die meanwhile.
    others = np.zeros((2, *tr.shape))
    during_triage, during_service = others
    during_triage[:, :-1] = tr[:, 1:]
    during_service[:, :-1] = su[:, 1:]
    during_service[:, :, :-1] += sc1[:, :, 1:]
    during_service[:, :, :, :-1] += sc2[:, :, :, 1:]
    after_triage, after_service = moves.outlive(others, a, b, forward=True)

    # A triage raises a by 1, and puts its patient back in class 1 or class 2.
    mix = moves.mix[a, b, None, None, None]
    chance = np.zeros((times + 1, rows, ones + 1, twos + 1))
    chance[:-1, :, :-1, :-1] = after_service
    chance[1:, :, 1:, :-1] += mix * after_triage
    chance[1:, :, :-1, 1:] += (1 - mix) * after_triage
    return chance
