"""The dynamic program, the paper's equation (1). It uses none of the theorems.

With R = i r0 + k1 r1 + k2 r2 and V(0, 0, 0) = 0, V(i, k1, k2) is the least of

    SC1   c1 + (R − r1) τ1 + V(i, k1 − 1, k2)
    SU    c0 + (R − r0) τ0 + V(i − 1, k1, k2)
    Tr    R u + α1 V(i − 1, k1 + 1, k2) + α2 V(i − 1, k1, k2 + 1)
    SC2   c2 + (R − r2) τ2 + V(i, k1, k2 − 1)

Every action lowers the *level* 2i + k1 + k2, so all the states of one level can be
solved at once. Within a level, i and k1 fix k2.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ._inputs import InputError, Number
from .actions import Action, Settled, State, allowed, available, checked_state
from .arithmetic import TIE
from .dynamics import prepared, step
from .model import Model

NEVER = 10**300  # V where there is no such state. Infinity would not survive α = 0.


@dataclass(frozen=True, eq=False)
class Solution(Settled):
    """The optimal cost and action in every state. It is itself a policy."""

    model: Model
    _levels: list[np.ndarray] = field(repr=False)

    def states(self) -> Iterator[State]:
        """Every state in which someone is waiting, smallest first."""
        for total in range(1, self.model.n + 1):
            for i in range(total, -1, -1):
                for k1 in range(total - i + 1):
                    yield i, k1, total - i - k1

    def value(self, i: int, k1: int, k2: int) -> Number:
        """V(i, k1, k2): the least expected cost from this state to the end."""
        return self._value(*checked_state(i, k1, k2, self.model.n))

    def _value(self, i: int, k1: int, k2: int) -> Number:
        level = 2 * i + k1 + k2
        row = i - max(0, level - self.model.n)
        return self.model.number(self._levels[level].item(row, k1))

    def costs(self, i: int, k1: int, k2: int) -> dict[Action, Number]:
        """The cost of each available action, followed by optimal play."""
        state = checked_state(i, k1, k2, self.model.n)
        costs = {}
        for action in available(*state):
            cost, outcomes = step(self.model, state, action)
            costs[action] = cost + sum(p * self._value(*s) for p, s in outcomes)
        return costs

    def best_actions(self, i: int, k1: int, k2: int) -> list[Action]:
        """Every optimal action, in the paper's order: SC1, SU, Tr, SC2."""
        if not (costs := self.costs(i, k1, k2)):
            raise InputError("The state (0, 0, 0) has no action: nobody is waiting.")
        least = min(costs.values())
        bound = least if self.model.is_exact else least * (1 + TIE)
        return [action for action, cost in costs.items() if cost <= bound]

    def action(self, i: int, k1: int, k2: int) -> Action:
        """a*(i, k1, k2): the first optimal action."""
        return self.best_actions(i, k1, k2)[0]

    __call__ = action

    def regret(self, state: State, action: Action) -> Number:
        """How much more `action` is expected to cost than the best one."""
        if allowed(action, state) in self.best_actions(*state):
            return self.model.number(0)
        return self.costs(*state)[action] - self.value(*state)


def solve(model: Model, *, exact: bool = False) -> Solution:
    """Solve every state: in floats up to n = 500, or in fractions up to n = 60.

    >>> model = Model(n=2, alpha1=0.5, u=1, r1=5, r2=1, tau1=4, tau2=4)
    >>> solve(model).costs(2, 0, 0)
    {Action.SU: 36.0, Action.TR: 38.0}
    """
    m = prepared(model, exact)
    kind, never = (object, NEVER) if m.is_exact else (float, float(NEVER))
    # As arrays, or NumPy would convert each of them again at every level.
    r0, r1, r2, c0, c1, c2 = map(np.array, (m.r0, m.r1, m.r2, m.c0, m.c1, m.c2))
    tau0, tau1, tau2, u = map(np.array, (m.tau0, m.tau1, m.tau2, m.u))
    alpha1, alpha2 = map(np.array, (m.alpha1, m.alpha2))

    # A level is a table over (i, k1), from i = −1 on, with its rows laid end to end.
    # Changing a count is then a shift. Only the last three levels are needed.
    row = m.n + 2
    i, k1 = np.array(np.divmod(np.arange(-row, row * row), row), kind)
    level_part, rate_part = 2 * i + k1, i * r0 + k1 * r1
    recent = list(np.full((3, len(i)), never, kind))
    recent[0][row] = m.number(0)
    levels = [np.full((1, 1), m.number(0), kind)]

    def V(i: int = 0, k1: int = 0, k2: int = 0) -> Any:
        """For every state of this level, V after these changes to its counts."""
        shift = i * row + k1
        return recent[(level + 2 * i + k1 + k2) % 3][start + shift : stop + shift]

    for level in range(1, 2 * m.n + 1):
        least_i, most_i = max(0, level - m.n), level // 2
        start, stop = (least_i + 1) * row, (most_i + 2) * row
        k2 = level - level_part[start:stop]
        R = rate_part[start:stop] + k2 * r2

        sc1 = c1 + (R - r1) * tau1 + V(k1=-1)
        su = c0 + (R - r0) * tau0 + V(i=-1)
        tr = R * u + alpha1 * V(i=-1, k1=+1) + alpha2 * V(i=-1, k2=+1)
        sc2 = c2 + (R - r2) * tau2 + V(k2=-1)

        best = np.minimum(np.minimum(sc1, su), np.minimum(tr, sc2))
        best[k2 < 0] = never
        V()[:] = best
        levels.append(best.reshape(-1, row)[:, : level - 2 * least_i + 1].copy())
    return Solution(m, levels)
