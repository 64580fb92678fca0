"""One statement that a claim makes about one model, kept with both of its sides."""

import math
import reprlib
from collections.abc import Set
from dataclasses import dataclass
from numbers import Real
from operator import eq, ge, gt, le, lt, ne
from typing import Any

import numpy as np

from .._inputs import InputError, one_of
from ..actions import State
from .rounded import Rounded

RELATIONS = {"<": lt, "<=": le, "==": eq, "!=": ne, ">=": ge, ">": gt}


@dataclass(frozen=True)
class Comparison:
    """`left relation right`, with what it means in words and where it is claimed.

    It is true or false, as in `if comparison:`. Unlike a plain False, it can show in
    a report what was compared. Floats within one part in 10¹² count as equal.
    """

    left: Any
    relation: str
    right: Any
    meaning: str = "left side against right side"
    state: State | None = None

    def __post_init__(self) -> None:
        one_of("relation", self.relation, RELATIONS)
        for name, side in ("left", self.left), ("right", self.right):
            if _is_ambiguous(side, self.relation):
                raise InputError(
                    f"{name} must be one number, not {reprlib.repr(side)}. "
                    "Yield a Comparison for each pair of numbers."
                )

    @property
    def has_floats(self) -> bool:
        """Whether either side may hold rounding error."""
        return _has_floats(self.left) or _has_floats(self.right)

    def __bool__(self) -> bool:
        left = self.left
        if self.has_floats and isinstance(left, Real):
            left = Rounded(left)  # a float that equals any number very near it
        return bool(RELATIONS[self.relation](left, self.right))

    def __str__(self) -> str:
        where = f"In state {self.state}: " if self.state else ""
        sides = f"{self.left} {self.relation} {self.right}"
        return f"{where}{self.meaning}\n  that is, {sides}, which is {bool(self)}"


class PlainAnswer(Comparison):
    """A conjecture's plain True or False, as the comparison `answer == True`."""

    def __str__(self) -> str:
        return f"The conjecture gave {self.left}"


def _is_ambiguous(side: Any, relation: str) -> bool:
    """Whether `side` has several items, and the relation would skip some."""
    if isinstance(side, Real | Set):  # for sets, <= means "is a subset of"
        return False
    if isinstance(side, np.ndarray):
        return side.size != 1
    # Lists and words are ordered as in a dictionary, so [1, 9] < [2, 0].
    return relation not in ("==", "!=") and np.iterable(side)


def _has_floats(side: Any) -> bool:
    if isinstance(side, list | tuple):
        return any(_has_floats(item) for item in side)
    return isinstance(side, float | np.floating) and math.isfinite(side)
