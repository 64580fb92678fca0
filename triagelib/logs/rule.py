"""The rule on a card, and what it saves in many models at once.

A card serves label 1 as soon as it is found, so it chooses only in the states
(i, 0, k2). Under Theorem 1 or 2 that loses nothing. It also leaves so few states that
hundreds of models can be solved together, which `solve` would do one by one.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from types import SimpleNamespace

import numpy as np

from .._inputs import at_most, instance
from ..actions import SC1, SC2, SU, TR, Action
from ..arithmetic import TIE
from ..model import Model

MOVES = SU, TR, SC2  # ties go to the earlier, as in the solver
MOST_JOBS = 500
SHARED = "u", "r0", "tau0", "c0"
BY_CLASS = "alpha", "r", "tau", "c"


@dataclass(frozen=True, eq=False)
class Rule:
    """A policy: serve class 1 if any waits, and otherwise MOVES[moves[i, k2]]."""

    model: Model
    moves: np.ndarray = field(repr=False)

    def __call__(self, i: int, k1: int, k2: int) -> Action:
        return SC1 if k1 else MOVES[int(self.moves.item(i, k2))]

    @property
    def looks(self) -> bool:
        """Whether it ever looks, in a heap that starts unexamined."""
        return bool((self.moves[:, 0] == MOVES.index(TR)).any())

    @property
    def saving(self) -> float:
        """What it saves on NT in its own model, in per cent."""
        return float(self.savings([self.model])[0])

    @property
    def slowest_look(self) -> float:
        """The u at which the rule stops paying. Its cost is linear in u."""
        m = self.model
        now, slower = self.savings([m, m.replace(u=m.u + m.tau0)])
        return float(m.u + m.tau0 * now / (now - slower)) if now > slower else np.inf

    def savings(self, models: Sequence[Model]) -> np.ndarray:
        """What it saves on NT in each model, in per cent. A loss is negative."""
        return _savings(_stacked(models), self.model.n, self.moves)[0]

    def table(self) -> dict[int, int] | None:
        """For each k2 that has one, the least i at which it looks.

        None if that is not the whole rule, which can happen outside Theorem 1.
        """
        n, least = self.model.n, {}
        for k2 in range(n):
            column = [MOVES[move] for move in self.moves[1 : n - k2 + 1, k2]]
            blind = column.count(SU)
            if column != [SU] * blind + [TR] * (len(column) - blind):
                return None
            if blind < len(column):
                least[k2] = blind + 1
        return least if list(least) == list(range(len(least))) else None


def best_rule(model: Model) -> Rule:
    """The cheapest of the policies that serve class 1 as soon as it is found."""
    n = instance("model", model, Model).n
    at_most("N", n, MOST_JOBS, "Make the card for a smaller heap.")
    return Rule(model, _savings(_stacked([model]), n)[1])


def in_turn(model: Model) -> Rule:
    """TP1 as a card's rule: look at each job but the last."""
    moves = np.full((model.n + 1, model.n + 1), MOVES.index(TR))
    moves[0], moves[1] = MOVES.index(SC2), MOVES.index(SU)
    return Rule(model, moves)


def best_savings(models: Sequence[Model]) -> np.ndarray:
    """What each model's own best rule saves on NT, whichever label should go first."""
    both = [_savings(_stacked(models, order), models[0].n)[0] for order in ("12", "21")]
    return np.where(both[0] > both[1], both[0], both[1])


def _stacked(models: Sequence[Model], order: str = "12") -> SimpleNamespace:
    """One model whose every number is a column, with a row for each of `models`."""
    names = {name: name for name in SHARED}
    for new, old in zip("12", order, strict=True):
        names |= {name + new: name + old for name in BY_CLASS}
    columns = {
        new: np.array([[getattr(m, old)] for m in models], float)
        for new, old in names.items()
    }
    return SimpleNamespace(**columns)


def _savings(
    m: SimpleNamespace, n: int, moves: np.ndarray | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """Each model's saving under `moves`, or its best; and the first model's moves."""
    taken = np.zeros((n + 1, n + 1), int)
    # As in the solver, every move lowers the level 2i + k2. V is indexed by i.
    one_below, two_below = np.zeros((2, len(m.u), n + 1))
    for level in range(1, 2 * n + 1):
        i = np.arange(max(0, level - n), level // 2 + 1)
        k2 = level - 2 * i
        R = i * m.r0 + k2 * m.r2
        serve_1 = m.c1 + (R - m.r0) * m.tau1 + two_below[:, i - 1]
        su = m.c0 + (R - m.r0) * m.tau0 + two_below[:, i - 1]
        tr = R * m.u + m.alpha1 * serve_1 + m.alpha2 * one_below[:, i - 1]
        sc2 = m.c2 + (R - m.r2) * m.tau2 + one_below[:, i]
        available = np.array([i > 0, i > 0, k2 > 0])[:, None]
        costs = np.where(available, [su, tr, sc2], np.inf)
        if moves is None:
            move = np.argmax(costs <= costs.min(axis=0) * (1 + TIE), axis=0)
        else:
            move = moves[None, i, k2]
        taken[i, k2] = move[0]
        two_below, one_below = one_below, np.zeros_like(one_below)
        one_below[:, i] = np.choose(move, costs)
    never = (n * m.c0 + n * (n - 1) / 2 * m.r0 * m.tau0)[:, 0]
    saved = (never - one_below[:, n]) / np.where(never, never, 1)
    return 100 * np.where(abs(saved) < 1e-10, 0, saved), taken
