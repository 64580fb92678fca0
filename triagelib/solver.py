"""The dynamic program, the paper's equation (1). It uses none of the theorems.

In state (i, k1, k2) there wait i untriaged patients, k1 of class 1 and k2 of class 2.
Together they cost R = i r0 + k1 r1 + k2 r2 a minute. V is the least expected cost
from there to the end: V(0, 0, 0) = 0, and V(i, k1, k2) is the least of

    SC1, serve class 1     c1 + (R − r1) τ1 + V(i, k1 − 1, k2)
    SU, serve untriaged    c0 + (R − r0) τ0 + V(i − 1, k1, k2)
    Tr, triage             R u + α1 V(i − 1, k1 + 1, k2) + α2 V(i − 1, k1, k2 + 1)
    SC2, serve class 2     c2 + (R − r2) τ2 + V(i, k1, k2 − 1)

among the actions that have a patient to act on.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from types import SimpleNamespace

import numpy as np

from ._inputs import InputError, Number
from .actions import Action, State, allowed, available, checked_state
from .arithmetic import TIE
from .asking import Settled
from .dynamics import prepared, step
from .levels import Levels
from .model import Model


def solve(model: Model, *, exact: bool = False) -> "Solution":
    """Solve every state: in floats up to n = 500, or in fractions up to n = 60.

    Fractions are slow, so only `exact=True` brings them, even for an exact model.

    >>> model = Model(n=2, alpha1=0.5, u=1, r1=5, r2=1, tau1=4, tau2=4)
    >>> solve(model).costs(2, 0, 0)
    {Action.SU: 36.0, Action.TR: 38.0}
    """
    model = prepared(model, exact)  # in fractions or floats, and not too large
    m = _for_numpy(model)
    levels = Levels(model.n, zero=model.number(0))
    # V(dk1=-1) is V(i, k1 − 1, k2). Where that is no state, it is huge, and loses.
    V = levels.after

    # i, k1 and k2 are arrays: a batch of states whose successors are all solved.
    # `levels` remembers the batch, so V and `store` need not be told.
    for i, k1, k2 in levels.upward():
        R = i * m.r0 + k1 * m.r1 + k2 * m.r2

        sc1 = m.c1 + (R - m.r1) * m.tau1 + V(dk1=-1)
        su = m.c0 + (R - m.r0) * m.tau0 + V(di=-1)
        tr = R * m.u + m.alpha1 * V(di=-1, dk1=+1) + m.alpha2 * V(di=-1, dk2=+1)
        sc2 = m.c2 + (R - m.r2) * m.tau2 + V(dk2=-1)

        levels.store(np.minimum(np.minimum(sc1, su), np.minimum(tr, sc2)))
    return Solution(model, levels)


def _for_numpy(model: Model) -> SimpleNamespace:
    """For speed alone: NumPy would otherwise convert each number at every use."""
    return SimpleNamespace(**{name: np.array(x) for name, x in model.symbols().items()})


@dataclass(frozen=True, eq=False)
class Solution(Settled):
    """The optimal cost and action in every state.

    Only V is stored. An action is found when asked for, by looking one step ahead.

    It is itself a policy: called with a state, it gives an action. `Settled` is an
    empty class that a simulation looks for, to know that it need ask only once.
    """

    model: Model
    _levels: Levels = field(repr=False)

    def states(self) -> Iterator[State]:
        """Every state in which someone is waiting, smallest first."""
        for total in range(1, self.model.n + 1):
            for i in range(total, -1, -1):
                for k1 in range(total - i + 1):
                    yield i, k1, total - i - k1

    def value(self, i: int, k1: int, k2: int) -> Number:
        """V(i, k1, k2): the least expected cost from this state to the end."""
        state = checked_state(i, k1, k2, self.model.n)
        return self.model.number(self._levels.value(*state))

    def costs(self, i: int, k1: int, k2: int) -> dict[Action, Number]:
        """The cost of each available action, followed by optimal play."""
        state = checked_state(i, k1, k2, self.model.n)
        costs = {}
        for action in available(*state):
            # `step` is one of the four lines in `solve`, for one state.
            cost_now, outcomes = step(self.model, state, action)
            cost_later = sum(p * self._levels.value(*after) for p, after in outcomes)
            costs[action] = self.model.number(cost_now + cost_later)
        return costs

    def best_actions(self, i: int, k1: int, k2: int) -> list[Action]:
        """Every optimal action, in the paper's order: SC1, SU, Tr, SC2."""
        costs = self.costs(i, k1, k2)
        if not costs:
            raise InputError("The state (0, 0, 0) has no action: nobody is waiting.")
        least = min(costs.values())
        # Rounding must not break a tie, so floats get a little room: TIE is 10⁻¹².
        bound = least if self.model.is_exact else least * (1 + TIE)
        return [action for action, cost in costs.items() if cost <= bound]

    def action(self, i: int, k1: int, k2: int) -> Action:
        """a*(i, k1, k2): the first optimal action."""
        return self.best_actions(i, k1, k2)[0]

    __call__ = action

    def regret(self, state: State, action: Action) -> Number:
        """How much more `action` is expected to cost than the best one."""
        allowed(action, state)  # or it raises InputError
        if action in self.best_actions(*state):
            return self.model.number(0)
        return self.costs(*state)[action] - self.value(*state)
