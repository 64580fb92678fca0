"""The dynamic program with reneging, the paper's equation (6).

Whoever is not saved dies, waiting or not. So we maximise W, the expected number
saved, and deaths need no cost of their own: V(i, k1, k2, t) = i + k1 + k2 − W.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._inputs import InputError, real
from ..policies import ACTIONS, Action, checked_state
from ..solver import TIE
from .scenario import Scenario
from .transitions import Floats, Transitions


@dataclass(frozen=True)
class Solution:
    """The least expected deaths. It is itself a policy, one that reads the clock."""

    scenario: Scenario
    expected_deaths: float

    def action(self, i: int, k1: int, k2: int, t: float) -> Action:
        """The optimal action at a minute t that some triages and services lead to."""
        s = self.scenario
        state, t = checked_state(i, k1, k2, s.n), float(real("t", t))
        i, k1, k2 = state
        for a in range(k1 + k2, s.n - i + 1) if any(state) else ():
            b = round((t - s.t0 - a * s.u) / s.tau)
            on_time = abs(s.t0 + a * s.u + b * s.tau - t) <= 1e-12 * t
            if on_time and 0 <= b <= s.n - sum(state):
                choices = self._choices[a + b][a - max(0, a + b - s.n)]
                return ACTIONS[int(choices[state])]
        raise InputError(
            f"No decision falls in state {state} at t = {t:g}. t must be t0 + a u + "
            "b tau, after a triages and b services that can lead to this state."
        )

    __call__ = action

    @cached_property
    def _choices(self) -> list[NDArray[np.int8]]:
        """Made on first use: most callers want the expected deaths alone."""
        return [
            (options >= best - TIE).argmax(axis=0).astype(np.int8)
            for options, best in _sweep(Transitions(self.scenario))
        ][::-1]


def solve(scenario: Scenario) -> Solution:
    """Find the policy with the fewest expected deaths, for n up to 50."""
    for _, best in _sweep(Transitions(scenario)):
        at_start = best[0, -1, 0, 0]
    return Solution(scenario, scenario.n - float(at_start))


def _sweep(moves: Transitions) -> Iterator[tuple[Floats, Floats]]:
    """From the last stage to the first: W under each action, and the best W."""
    n = moves.n
    best = np.zeros((1, 1, 1, 1))  # after 2n actions nobody is left
    for stage in range(2 * n - 1, -1, -1):
        a = np.arange(max(0, stage - n), min(stage, n) + 1)
        b = stage - a
        # A box around the states that this stage can hold. Its corners are never
        # reached, and no state that is reached depends on them.
        rows, side = (2 * n - stage) // 2 + 1, len(a)

        later = np.zeros((side + 1, rows, side + 1, side + 1))
        first = max(0, stage + 1 - n) - a[0]
        count, height, width, _ = best.shape
        later[first : first + count, :height, :width, :width] = best

        # W after the action, given who else is waiting when it begins.
        mix = _by_time(moves.mix[a, b])
        labelled = mix * later[1:, :, 1:, :-1] + (1 - mix) * later[1:, :, :-1, 1:]
        both = np.array([labelled, later[:-1, :, :-1, :-1]])
        triaged, served = moves.outlive(both, a, b)

        saved0, saved1, saved2 = _by_time(moves.saved[:, a, b])
        # One row for each of SC1, SU, Tr and SC2; −1 where it is not available.
        options = np.full((4, *served.shape), -1.0)
        options[0, :, :, 1:] = saved1 + served[:, :, :-1]
        options[1, :, 1:] = saved0 + served[:, :-1]
        options[2, :, 1:] = triaged[:, :-1]
        options[3, ..., 1:] = saved2 + served[..., :-1]
        best = options.max(axis=0)
        best[:, 0, 0, 0] = 0
        yield options, best


def _by_time(values: Floats) -> Any:
    return values[..., None, None, None]
