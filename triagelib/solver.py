"""The dynamic program, the paper's equation (1). It uses none of the theorems.

With R = i r0 + k1 r1 + k2 r2 and V(0, 0, 0) = 0, V(i, k1, k2) is the least of

    SC1   c1 + (R − r1) τ1 + V(i, k1 − 1, k2)
    SU    c0 + (R − r0) τ0 + V(i − 1, k1, k2)
    Tr    R u + α1 V(i − 1, k1 + 1, k2) + α2 V(i − 1, k1, k2 + 1)
    SC2   c2 + (R − r2) τ2 + V(i, k1, k2 − 1)

Every action lowers the *level* 2i + k1 + k2, so all the states of one level can be
solved at once. Within a level the *labels* (k1, k2) fix i, and k1 + k2 has the
level's parity. We list the labels of each parity by increasing k1 + k2; each level
is then a leading slice of one of the two lists.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._inputs import InputError, Number
from .dynamics import prepared, step
from .model import Model
from .policies import Action, State, allowed, available, checked_state

# Costs this close, relative to their size, are tied. Rounding errors are far smaller.
TIE = 1e-12


@dataclass(frozen=True, eq=False)
class Solution:
    """The optimal cost and action in every state. It is itself a policy."""

    model: Model
    _levels: list[NDArray[Any]] = field(repr=False)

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
        value: Number = self._levels[2 * i + k1 + k2].item(_position(k1, k2))
        return value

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
        costs = self.costs(i, k1, k2)
        if not costs:
            raise InputError("The state (0, 0, 0) has no action: nobody is waiting.")
        least = min(costs.values())
        bound = least if self.model._is_exact else least * (1 + TIE)
        return [action for action, cost in costs.items() if cost <= bound]

    def action(self, i: int, k1: int, k2: int) -> Action:
        """a*(i, k1, k2): the first optimal action."""
        return self.best_actions(i, k1, k2)[0]

    __call__ = action

    def regret(self, state: State, action: Action) -> Number:
        """How much more `action` is expected to cost than the best one."""
        if allowed(action, state) in self.best_actions(*state):
            return self.model._cast(0)
        return self.costs(*state)[action] - self.value(*state)


def solve(model: Model, *, exact: bool = False) -> Solution:
    """Solve every state: in floats up to n = 500, or in fractions up to n = 60.

    >>> model = Model(n=2, alpha1=0.5, u=1, r1=5, r2=1, tau1=4, tau2=4)
    >>> solve(model).costs(2, 0, 0)
    {Action.SU: 36.0, Action.TR: 38.0}
    """
    m = prepared(model, exact)
    kind = object if exact else float
    k1, k2, successors, first_odd = _labels(m.n)
    half = ((k1 + k2) // 2).astype(kind)
    labelled_rate = k1.astype(kind) * m.r1 + k2.astype(kind) * m.r2

    alphas = np.array([m.alpha1, m.alpha2], kind)

    # One row for each action: SC1, SU, Tr, SC2.
    own_cost = np.array([[m.c1], [m.c0], [0], [m.c2]], kind)
    own_rate = np.array([[m.r1], [m.r0], [0], [m.r2]], kind)
    duration = np.array([[m.tau1], [m.tau0], [m.u], [m.tau2]], kind)

    # An action's cost is a part that the labels fix, plus a part for each untriaged.
    labelled_cost = own_cost + (labelled_rate - own_rate) * duration
    untriaged_cost = m.r0 * duration

    # For each pair of labels, V at the last level that held it. The extra, infinite
    # entry is where SC1 and SC2 lead when they have nobody to serve.
    latest = np.full(len(k1) + 1, m._cast(0), kind)
    latest[-1] = np.inf
    levels = [latest[:1].copy()]
    for level in range(1, 2 * m.n + 1):
        first = first_odd if level % 2 else 0
        most_labelled = min(level, 2 * m.n - level)
        here = slice(first, first + _position(most_labelled, 0) + 1)

        i = level // 2 - half[here]
        after = latest.take(successors[:, here])
        after[2] = alphas @ after[2::2]  # triage has two outcomes
        costs = labelled_cost[:, here] + i * untriaged_cost + after[:4]
        if level <= m.n:  # its last states have i = 0, which rules out SU and Tr
            costs[1:3, -(level + 1) :] = np.inf
        latest[here] = values = np.minimum.reduce(costs)
        levels.append(values)
    return Solution(m, levels)


def _position(k1: Any, k2: Any) -> Any:
    """Where (k1, k2) stands among the labels of its parity."""
    return (k1 + k2) ** 2 // 4 + k1


def _labels(n: int) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any], int]:
    """All (k1, k2), even sums first; their successors; and where odd sums begin.

    The successors' rows are SC1, SU, Tr finding class 1, SC2, Tr finding class 2.
    """
    total, k1 = np.tri(n + 1).nonzero()
    order = np.argsort(total % 2, kind="stable")
    k1, k2 = k1[order], (total - k1)[order]
    index = np.zeros((n + 3, n + 3), np.intp)
    index[k1, k2] = np.arange(len(k1))
    index[-1, :] = index[:, -1] = len(k1)
    d1, d2 = np.array([[-1, 0, 1, 0, 0], [0, 0, 0, -1, 1]], int)[..., None]
    return k1, k2, index[k1 + d1, k2 + d2], int(index[0, 1])
