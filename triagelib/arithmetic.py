"""Fractions or floats: the one place that decides which a result is given in.

Ordinarily the rule is short. A result is a Fraction if you ask for an exact one, and
a float if you do not. `inexact` then does nothing at all.

There is one exception, and `trial` is the only way into it. `claims.search` tries a
reader's conjecture on models that lie exactly on a boundary, where rounding error
would refute a true statement. The conjecture calls `solve` and the rest by itself, so
the search cannot pass them `exact=True`. It opens a trial instead, during which every
result has the trial's type. `claims/trying.py` is its only user.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from fractions import Fraction
from typing import Any, TypeVar, cast

T = TypeVar("T")

TIE = 1e-12  # floats this close, for their size, are tied; rounding errs far less

# Not a plain global, which would reach an explorer that draws on another thread.
_trial_type: ContextVar[Any] = ContextVar("trial_type", default=None)


class NoExactForm(BaseException):
    """Ends a trial in fractions. A conjecture's `except Exception` lets it pass."""


@contextmanager
def trial(kind: type) -> Iterator[None]:
    """Within `with trial(Fraction):`, results are fractions, whatever is asked for."""
    token = _trial_type.set(kind)
    try:
        yield
    finally:
        _trial_type.reset(token)


def number_type(exact: bool) -> Any:
    """The type to give a result in."""
    usual = Fraction if exact else float
    return _trial_type.get() or usual


def inexact(value: T) -> T:
    """Mark a result that has no exact form, such as exp(−t). Its value is unchanged."""
    kind = _trial_type.get()
    if kind is None or not isinstance(value, float):
        return value
    if kind is Fraction:
        raise NoExactForm
    return cast(T, kind(value))
