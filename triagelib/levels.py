"""The solver's bookkeeping: in what order states are solved, and where V is kept.

None of the paper's mathematics is here. `solver.py` can be read without it.

Every action lowers the *level* 2i + k1 + k2: serving an untriaged patient by 2, and
any other by 1. So the states of one level need only lower levels, and NumPy can solve
them all at once.

Within a level, (k1, k2) fixes i. A level is therefore one array, in this order:

    place          0       1       2       3       4       5     ...
    even level   (0, 0)  (0, 2)  (1, 1)  (2, 0)  (0, 4)  (1, 3)  ...
    odd level    (0, 1)  (1, 0)  (0, 3)  (1, 2)  (2, 1)  (3, 0)  ...

Levels differ only in how far along their list they go.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

# V where there is no such state, so that an action without a patient is never the
# best. It is not infinity, because α = 0 times infinity is NaN.
NEVER = 10**300


def place(k1: Any, k2: Any) -> Any:
    """Where (k1, k2) stands in its level: after the pairs with a smaller sum."""
    return (k1 + k2) ** 2 // 4 + k1


class Pairs(NamedTuple):
    """One of the two lists of (k1, k2), as arrays."""

    k1: np.ndarray
    k2: np.ndarray
    half_sum: np.ndarray  # (k1 + k2) // 2
    places_after: dict[tuple[int, int], np.ndarray]  # by the change to (k1, k2)


@lru_cache(maxsize=16)  # a slider solves the same n again and again
def _pairs(n: int, parity: int, dtype: type) -> Pairs:
    totals = range(parity, n + 1, 2)
    k1 = np.concatenate([np.arange(total + 1) for total in totals])
    k2 = np.concatenate([np.arange(total, -1, -1) for total in totals])
    places_after = {}
    for d1, d2 in (0, 0), (-1, 0), (+1, 0), (0, -1), (0, +1):
        possible = (k1 + d1 >= 0) & (k2 + d2 >= 0)
        places_after[d1, d2] = np.where(possible, place(k1 + d1, k2 + d2), -1)
    half_sum = (k1 + k2) // 2
    return Pairs(
        k1.astype(dtype), k2.astype(dtype), half_sum.astype(dtype), places_after
    )


class Levels:
    """V for up to n patients, filled in one level at a time from V(0, 0, 0) = 0."""

    def __init__(self, n: int, zero: Any) -> None:
        """`zero` is 0.0 to work in floats, or Fraction(0) to work in fractions."""
        self._n = n
        self._dtype = float if isinstance(zero, float) else object
        # Every level ends in this. Place −1 finds it, and so does a place just past
        # the level's own states, where i would be −1.
        self._padding = np.full(n + 2, NEVER, self._dtype)
        self._values = {-1: self._padding}
        self._level = 0
        self.store(np.array([zero], self._dtype))

    def upward(self) -> Iterator[tuple[np.ndarray, np.ndarray, np.ndarray]]:
        """Come to each level in turn, and give its states as arrays i, k1 and k2."""
        n = self._n
        lists = _pairs(n, 0, self._dtype), _pairs(n, 1, self._dtype)
        for level in range(1, 2 * n + 1):
            most_labelled = min(level, 2 * n - level)  # i ≥ 0, and i + k1 + k2 ≤ n
            size = place(most_labelled, 0) + 1
            k1, k2, half_sum, self._places_after = lists[level % 2]
            self._level, self._size = level, size
            yield level // 2 - half_sum[:size], k1[:size], k2[:size]

    def after(self, i: int = 0, k1: int = 0, k2: int = 0) -> Any:
        """For each state of this level, V after these changes to its counts."""
        lower_level = self._values[self._level + 2 * i + k1 + k2]
        return lower_level[self._places_after[k1, k2][: self._size]]

    def store(self, values: np.ndarray) -> None:
        """Keep V for the states of this level."""
        self._values[self._level] = np.concatenate((values, self._padding))

    def value(self, i: int, k1: int, k2: int) -> Any:
        """V in one state."""
        return self._values[2 * i + k1 + k2].item(place(k1, k2))
