"""The expected deaths under any policy, by following its probabilities forward."""

from collections.abc import Callable

import numpy as np

from ..policies import ACTIONS, Action
from .scenario import Scenario, with_clock
from .transitions import Floats, Transitions

UNASKED = -1


def evaluate(scenario: Scenario, policy: Callable[..., Action]) -> float:
    """Expected deaths under a function of (i, k1, k2), or of (i, k1, k2, t).

    The policy is asked only about the states that it can reach.
    """
    moves = Transitions(scenario)
    decide, reads_clock = with_clock(policy)
    n = scenario.n
    answers = np.full((n + 1, n + 1, n + 1), UNASKED)

    chance = np.zeros((1, n + 1, 1, 1))  # of being in [a, i, k1, k2] at this stage
    chance[0, n] = 1
    first, saved = 0, 0.0
    for stage in range(2 * n):
        chance[:, 0, 0, 0] = 0  # nobody left: these runs are over
        if not chance.any():
            break
        chance, skipped = _trimmed(chance)
        first += skipped
        times, rows, ones, twos = shape = chance.shape
        a = first + np.arange(times)
        b = stage - a

        if reads_clock:
            choice = np.full(shape, UNASKED)
            wanted = chance > 0
        else:  # one answer serves at every time
            choice = answers[None, :rows, :ones, :twos]
            wanted = chance.any(axis=0) & (choice == UNASKED)
        for at, i, k1, k2 in np.argwhere(wanted).tolist():
            action = decide(i, k1, k2, float(moves.time[a[at], b[at]]))
            choice[at, i, k1, k2] = ACTIONS.index(action)
        sc1, su, tr, sc2 = taken = chance * (choice == _EACH_ACTION)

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
    return n - saved


_EACH_ACTION = np.arange(len(ACTIONS)).reshape(-1, 1, 1, 1, 1)


def _trimmed(chance: Floats) -> tuple[Floats, int]:
    """`chance` less its empty margins, and how many leading times were cut."""
    a, i, k1, k2 = chance.nonzero()
    box = chance[a[0] : a[-1] + 1, : i.max() + 1, : k1.max() + 1, : k2.max() + 1]
    return box, int(a[0])
