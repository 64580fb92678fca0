"""Fractions or floats: the one place that decides which a result is given in."""

import math
from contextvars import ContextVar
from fractions import Fraction
from functools import partialmethod
from numbers import Real
from typing import Any

from ._inputs import as_fraction

TIE = 1e-12  # floats this close, for their size, are tied; rounding errs far less

# While a claim is tried, all our numbers are of this type, whatever was asked for.
trial: ContextVar[type | None] = ContextVar("trial", default=None)


def number_type(exact: bool) -> Any:
    return trial.get() or (Fraction if exact else float)


def rounded(value: float) -> float:
    """A result that may be a float. A claim that meets one starts again in floats."""
    if trial.get() and isinstance(value, float):
        trial.set(Rounded)
        return Rounded(value)
    return value


class Rounded(float):
    """A float that takes a number tied with it for itself, so 0.1 + 0.2 − 0.3 is 0."""

    def _operate(self, name: str, other: Any) -> Any:
        if isinstance(other, Real):
            other = self if math.isclose(self, other, rel_tol=TIE) else float(other)
        result = getattr(float, name)(self, other)
        return Rounded(result) if isinstance(result, float) else result

    def as_integer_ratio(self) -> tuple[int, int]:  # how a Fraction compares with it
        return as_fraction(float(self)).as_integer_ratio()


for _op in "lt le eq ne ge gt add radd sub rsub mul rmul truediv rtruediv".split():  # noqa: SIM905
    setattr(Rounded, f"__{_op}__", partialmethod(Rounded._operate, f"__{_op}__"))
