"""The dynamic program with reneging, the paper's equation (6).

Whoever is not saved dies, waiting or not. So we maximise W, the expected number
saved, and deaths need no cost of their own: V(i, k1, k2, t) = i + k1 + k2 − W.
With t' the end of the action, and E the average over which of the *others* outlive
it, W(i, k1, k2, t) is the greatest of

    SC1   1 − f_1(t) + E W(i, k1 − 1, k2, t')
    SU    1 − f_0(t) + E W(i − 1, k1, k2, t')
    Tr    E [α1(t) W(i − 1, k1 + 1, k2, t') + α2(t) W(i − 1, k1, k2 + 1, t')]
    SC2   1 − f_2(t) + E W(i, k1, k2 − 1, t')
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._inputs import InputError, real
from ..actions import ACTIONS, Action, checked_state
from ..arithmetic import TIE, inexact
from ..asking import Settled
from .chances import warn_of_class_0
from .scenario import Scenario
from .transitions import Transitions


@dataclass(frozen=True)
class Solution(Settled):
    """The least expected deaths. It is itself a policy, one that reads the clock."""

    scenario: Scenario
    expected_deaths: float

    def action(self, i: int, k1: int, k2: int, t: float) -> Action:
        """The optimal action at a minute t that some triages and services lead to."""
        s = self.scenario
        i, k1, k2 = state = checked_state(i, k1, k2, s.n)
        t = float(real("t", t))
        # Look for the numbers of triages, a, and of services, b, that take until t.
        for a in range(k1 + k2, s.n - i + 1):
            b = round((t - s.t0 - a * s.u) / s.tau)
            on_time = abs(s.t0 + a * s.u + b * s.tau - t) <= 1e-12 * t
            if on_time and any(state) and 0 <= b <= s.n - sum(state):
                choices = self._choices[a + b][a - max(0, a + b - s.n)]
                return ACTIONS[int(choices[state])]
        raise InputError(
            f"No decision falls in state {state} at t = {t:g}. t must be t0 + a u + "
            "b tau, after a triages and b services that can lead to this state."
        )

    __call__ = action

    @cached_property
    def _choices(self) -> list[np.ndarray]:
        """Made on first use: most callers want the expected deaths alone."""
        by_stage = []
        for options, best in _sweep(Transitions(self.scenario)):
            first_optimal = (options >= best - TIE).argmax(axis=0)
            by_stage.append(first_optimal.astype(np.int8))
        return by_stage[::-1]


def solve(scenario: Scenario) -> Solution:
    """Find the policy with the fewest expected deaths, for n up to 50."""
    moves = Transitions(scenario)
    warn_of_class_0(scenario, moves.chances)
    for _, best in _sweep(moves):
        saved = float(best[0, -1, 0, 0])  # in the last round, this is W(n, 0, 0, t0)
    return Solution(scenario, inexact(scenario.n - saved))


def _sweep(moves: Transitions) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """From the last stage to the first: W under each action, and the best W."""
    n = moves.n
    best = np.zeros((1, 1, 1, 1))  # after 2n actions nobody is left
    for stage in range(2 * n - 1, -1, -1):
        a = np.arange(max(0, stage - n), min(stage, n) + 1)
        b = stage - a
        # A box around the states that this stage can hold. Its corners are never
        # reached, and no state that is reached depends on them.
        rows, side = (2 * n - stage) // 2 + 1, len(a)

        W = np.zeros((side + 1, rows, side + 1, side + 1))  # the next stage's, padded
        first = max(0, stage + 1 - n) - a[0]
        count, height, width, _ = best.shape
        W[first : first + count, :height, :width, :width] = best

        # E W by who else is waiting, [a, i, k1, k2]. A triage raises a by 1.
        mix = moves.mix[a, b, None, None, None]
        saved0, saved1, saved2 = moves.saved[:, a, b, None, None, None]
        labelled = mix * W[1:, :, 1:, :-1] + (1 - mix) * W[1:, :, :-1, 1:]
        triaged, served = moves.outlive(np.array([labelled, W[:-1, :, :-1, :-1]]), a, b)

        # Each action takes one patient off one axis. With nobody to take, it keeps −1.
        sc1, su, tr, sc2 = options = np.full((4, *served.shape), -1.0)
        sc1[:, :, 1:] = saved1 + served[:, :, :-1]
        su[:, 1:] = saved0 + served[:, :-1]
        tr[:, 1:] = triaged[:, :-1]
        sc2[:, :, :, 1:] = saved2 + served[:, :, :, :-1]
        best = options.max(axis=0)
        best[:, 0, 0, 0] = 0
        yield options, best
