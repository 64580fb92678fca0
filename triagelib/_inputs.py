"""Check what a user passes in, and say how to mend it."""

import math
import reprlib
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache, partial
from numbers import Integral, Real
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

Number = float | Fraction
FileName = str | PathLike[str]
T = TypeVar("T")

LARGEST = 1e100  # products of two such numbers still fit in a float


class InputError(ValueError):
    """A value that triagelib cannot use. The message names it and the cure."""


def _plain(value: Any) -> Number:
    """`value` as a plain Python number, or NaN (which fails every range check)."""
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        return math.nan
    if isinstance(value, Fraction):
        return value
    if isinstance(value, Integral):
        return int(value)
    return float(str(value))  # through text, so that NumPy's float32(0.8) is 0.8


def real(
    name: str, value: Any, low: float = 0, high: float = LARGEST, hint: str = ""
) -> Number:
    """`value` as a plain Python number from `low` to `high`."""
    number = _plain(value)
    if low <= number <= high:
        return number
    least = "above 0" if low == 1 / LARGEST else f"at least {low:g}"
    wanted = f"a number, {least} and at most {high:g}"
    raise InputError(f"{name} must be {wanted}, not {value!r}. {hint}".strip())


positive = partial(real, low=1 / LARGEST)
probability = partial(real, high=1, hint="It is a probability: write 80% as 0.8.")


def whole(name: str, value: Any, low: int = 0) -> int:
    """`value` as an int of at least `low`. 5.0 will do; 5.5 will not."""
    number = _plain(value)
    if low <= number < math.inf and number == int(number):
        return int(number)
    raise InputError(f"{name} must be a whole number, at least {low}, not {value!r}.")


def instance(name: str, value: object, kind: type[T]) -> T:
    if not isinstance(value, kind):
        raise InputError(f"{name} must be a {kind.__name__}, not {value!r}.")
    return value


def one_of(name: str, value: T, choices: Iterable[Any]) -> T:
    if value not in (choices := list(choices)):
        raise InputError(f"{name} must be one of {choices} here, not {value!r}.")
    return value


def several(name: str, values: Any, count: int, meaning: str) -> list[Any]:
    items = list(values) if np.iterable(values) else []
    if len(items) != count:
        raise InputError(f"{name} must be {meaning}, not {reprlib.repr(values)}.")
    return items


def at_most(name: str, value: int, limit: int, cure: str) -> int:
    if value > limit:
        raise InputError(f"{name} must be at most {limit:,}, not {value:,}. {cure}")
    return value


def file_name(path: FileName) -> Path:
    if not isinstance(path, str | PathLike):
        raise InputError(f"path must be the name of a CSV file, not {path!r}.")
    return Path(path)


def generator(seed: int | None) -> np.random.Generator:
    return np.random.default_rng(None if seed is None else whole("seed", seed))


@lru_cache(typed=True)  # it is slow, and a model's floats come back at each `replace`
def as_fraction(value: Number) -> Fraction:
    """The fraction that was meant: 0.8 is 4/5, 1/3 is 1/3 and 0.1 + 0.2 is 3/10."""
    if not isinstance(value, float):
        return Fraction(value)
    simple = Fraction(value).limit_denominator(10**6)
    if math.isclose(simple, value, rel_tol=1e-15):
        return simple
    return Fraction(f"{value:.15g}")
