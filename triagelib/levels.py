"""The solver's bookkeeping: in what order states are solved, and where V is kept.

None of the paper's mathematics is here. `solver.py` can be read without it.

Every action lowers the *level* 2i + k1 + k2: serving an untriaged patient by 2, and
each other action, triage included, by 1. So the states of one level need only lower
levels, and NumPy can solve them all at once.

Within a level, (k1, k2) fixes i = (level − k1 − k2) / 2, and so k1 + k2 is even or odd
as the level is. A level is therefore one array, in order of k1 + k2 and then of k1:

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
# best. It is not infinity, because α = 0 times infinity is NaN. As an int, it mixes
# with both floats and fractions.
NEVER = 10**300


def place(k1: Any, k2: Any) -> Any:
    """Where (k1, k2) stands in its list: k1 places after the first with its sum.

    There are s + 1 pairs with the sum s. So before the sum 2h there stand
    1 + 3 + … + (2h − 1) = h² pairs, and before the sum 2h + 1 there stand
    2 + 4 + … + 2h = h² + h. Either is the sum squared, over 4, rounded down.
    """
    return (k1 + k2) ** 2 // 4 + k1


class Pairs(NamedTuple):
    """One of the two lists of (k1, k2), as arrays."""

    k1: np.ndarray
    k2: np.ndarray
    half_sum: np.ndarray  # (k1 + k2) // 2
    # places_after[dk1, dk2] is the place of (k1 + dk1, k2 + dk2); −1 if there is none.
    places_after: dict[tuple[int, int], np.ndarray]


@lru_cache(maxsize=16)  # the lessons solve the same n again and again
def _pairs(n: int, parity: int, dtype: type) -> Pairs:
    """The even list (parity 0) or the odd one (parity 1), as far as k1 + k2 = n."""
    totals = range(parity, n + 1, 2)
    k1 = np.concatenate([np.arange(total + 1) for total in totals])
    k2 = np.concatenate([np.arange(total, -1, -1) for total in totals])
    places_after = {}
    for dk1, dk2 in (0, 0), (-1, 0), (+1, 0), (0, -1), (0, +1):
        possible = (k1 + dk1 >= 0) & (k2 + dk2 >= 0)
        places_after[dk1, dk2] = np.where(possible, place(k1 + dk1, k2 + dk2), -1)
    half_sum = (k1 + k2) // 2
    return Pairs(
        k1.astype(dtype), k2.astype(dtype), half_sum.astype(dtype), places_after
    )


class Levels:
    """V for up to n patients, filled in one level at a time from V(0, 0, 0) = 0."""

    def __init__(self, n: int, zero: Any) -> None:
        """`zero` is 0.0 to work in floats, or Fraction(0) to work in fractions."""
        dtype = float if isinstance(zero, float) else object
        self._n = n
        self._lists = _pairs(n, 0, dtype), _pairs(n, 1, dtype)  # even, odd
        # Every level's array ends in NEVERs, for two kinds of state that do not exist.
        # If k1 or k2 would be −1, we look up place −1, which is the last NEVER.
        # If i would be −1, the place lies past the level's own states. For example,
        # SU in (0, 1, 1) looks for (1, 1) in level 0: place 2, where only 0 is a state.
        # Such pairs share one sum, of at most n + 1, so there are at most n + 2.
        self._padding = np.full(n + 2, NEVER, dtype)
        self._values = {-1: self._padding}  # level 1 looks two levels down, for SU
        self._level, self._size = 0, 1  # the level in hand, and how many states it has
        self.store(np.array([zero], dtype))

    def upward(self) -> Iterator[tuple[np.ndarray, np.ndarray, np.ndarray]]:
        """Come to each level in turn, and give its states as arrays i, k1 and k2."""
        for level in range(1, 2 * self._n + 1):
            largest_sum = min(level, 2 * self._n - level)  # i ≥ 0, and i + k1 + k2 ≤ n
            size = place(largest_sum, 0) + 1  # that pair is the level's last
            self._level, self._size = level, size

            pairs = self._lists[level % 2]
            i = level // 2 - pairs.half_sum[:size]  # if both are odd, the ½s cancel
            yield i, pairs.k1[:size], pairs.k2[:size]

    def after(self, di: int = 0, dk1: int = 0, dk2: int = 0) -> Any:
        """V(i + di, k1 + dk1, k2 + dk2), for each state of the level in hand."""
        lower_level = self._values[self._level + 2 * di + dk1 + dk2]
        places = self._lists[self._level % 2].places_after[dk1, dk2]
        return lower_level[places[: self._size]]

    def store(self, values: np.ndarray) -> None:
        """Keep V for the states of the level in hand."""
        self._values[self._level] = np.concatenate((values, self._padding))

    def value(self, i: int, k1: int, k2: int) -> Any:
        """V in one state."""
        return self._values[2 * i + k1 + k2].item(place(k1, k2))
