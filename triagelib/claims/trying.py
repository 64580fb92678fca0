"""Try a conclusion on one model: in fractions if that can be done, or else in floats.

Within `with trial(kind):`, every number that triagelib makes is of that kind, whatever
is asked for: a Model's attributes, and the results of `solve`, even with `exact=True`.
That is how a conjecture, which calls `solve` by itself, is made to use fractions.

The paper's claims need only fractions. A reader's own conjecture is run a second time,
in `Rounded` floats, in two cases:

1. It cannot run in fractions.
2. It gave a plain False, which may come from a float of its own: with α1 = 1/10,
   `m.alpha1 >= 0.1` is False, as the float 0.1 is a little above 1/10. If the False
   goes away in floats that tie, we take it for rounding. The price is that a real
   difference below one part in 10¹² is missed, and the report says so. A false
   Comparison of two fractions gets no second run.
"""

from collections.abc import Callable, Generator, Iterable, Iterator
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from .._inputs import InputError
from ..arithmetic import NoExactForm, trial
from ..model import Model
from .comparison import Comparison, PlainAnswer
from .rounded import Rounded

Conclusion = Callable[[Model], bool | Comparison | Iterable[bool | Comparison]]

# What is raised when a number is of the wrong kind: np.isclose refuses a Fraction, a
# float has no denominator, solve refuses fractions above n = 60, and the model in
# reneging/ uses exp, which has no exact form.
WRONG_KIND_OF_NUMBER = (TypeError, AttributeError, InputError, NoExactForm)


class Outcome(NamedTuple):
    """What a conclusion said of one model."""

    comparisons: list[Comparison]
    given_floats: bool  # by triagelib, in place of fractions

    @property
    def failure(self) -> Comparison | None:
        """The first comparison that is false, if any."""
        return next((c for c in self.comparisons if not c), None)

    @property
    def gave_plain_false(self) -> bool:
        """Its first failure is a bare False, which does not show what was compared."""
        return isinstance(self.failure, PlainAnswer)

    @property
    def used_floats(self) -> bool:
        """It was given floats, or put floats of its own in a Comparison."""
        return self.given_floats or any(c.has_floats for c in self.comparisons)

    @property
    def failed_in_floats(self) -> bool:
        """It failed, and floats went into the comparison that failed."""
        failure = self.failure
        return failure is not None and (self.given_floats or failure.has_floats)


def try_on(model: Model, conclusion: Conclusion, name: str) -> Outcome:
    """Run `conclusion` in fractions, and again in floats in the two cases above."""
    in_fractions = _run_if_possible(conclusion, name, model, Fraction)
    if in_fractions is None:  # case 1. If floats are no cure, the error is raised now.
        return _run(conclusion, name, model, Rounded)

    if in_fractions.gave_plain_false:  # case 2
        in_floats = _run_if_possible(conclusion, name, model, Rounded)
        if in_floats is not None and not in_floats.gave_plain_false:
            return in_floats
    return in_fractions


def _run_if_possible(
    conclusion: Conclusion, name: str, model: Model, kind: type
) -> Outcome | None:
    try:
        return _run(conclusion, name, model, kind)
    except WRONG_KIND_OF_NUMBER:
        return None


def _run(conclusion: Conclusion, name: str, model: Model, kind: type) -> Outcome:
    with trial(kind):
        converted = Model(**model.parameters())  # made in the trial, so of its kind
        result = conclusion(converted)
        comparisons = [_as_comparison(part, name) for part in _parts(result)]
    return Outcome(comparisons, given_floats=kind is Rounded)


def _parts(result: Any) -> Iterator[Any]:
    """All that a conclusion yields or returns."""
    if isinstance(result, Generator):
        # A function may yield, and then `return False`. A for loop would miss that.
        # `yield from` passes on each item, and its own value is what was returned.
        returned = yield from result
        if returned is not None:
            yield from _parts(returned)
    elif isinstance(result, Iterable):
        yield from result
    else:
        yield result


def _as_comparison(part: object, name: str) -> Comparison:
    if isinstance(part, Comparison):
        return part
    if isinstance(part, bool | np.bool_):
        return PlainAnswer(bool(part), "==", True, "The conjecture")
    raise InputError(
        f"{name} must return or yield True, False or a Comparison, not {part!r}."
    )
