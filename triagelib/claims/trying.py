"""Try a conclusion on one model: in fractions if that can be done, or else in floats.

The paper's claims all run in fractions. Floats are for a reader's own conjecture.
"""

from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import suppress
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
# float has no denominator, solve refuses fractions above n = 60, and a chance of dying
# has no exact form.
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
    def used_floats(self) -> bool:
        """It was given floats, or put floats of its own in a Comparison."""
        return self.given_floats or any(c.has_floats for c in self.comparisons)

    @property
    def failed_in_floats(self) -> bool:
        """The same, of the failure alone."""
        failure = self.failure
        return failure is not None and (self.given_floats or failure.has_floats)


def try_on(model: Model, conclusion: Conclusion, name: str) -> Outcome:
    """Run `conclusion` in fractions, and again in floats if there is a reason to."""
    exact = None
    with suppress(*WRONG_KIND_OF_NUMBER):
        exact = _run(conclusion, name, model, Fraction)
    if exact is None:  # if floats are no cure, the error is raised again here
        return _run(conclusion, name, model, Rounded)
    if not isinstance(exact.failure, PlainAnswer):  # it passed, or shows both sides
        return exact

    # A plain False hides its two sides, and one may be a float of the reader's own:
    # Fraction(1, 10) >= 0.1 is False. It stands unless floats that tie overturn it.
    try:
        second_try = _run(conclusion, name, model, Rounded)
    except WRONG_KIND_OF_NUMBER:
        return exact
    return exact if isinstance(second_try.failure, PlainAnswer) else second_try


def _run(conclusion: Conclusion, name: str, model: Model, number_type: type) -> Outcome:
    with trial(number_type):
        result = conclusion(model.exact())  # in a trial, this has the trial's type
        comparisons = [_as_comparison(part, name) for part in _parts(result)]
    return Outcome(comparisons, given_floats=number_type is Rounded)


def _parts(result: Any) -> Iterator[Any]:
    """All that a conclusion yields or returns."""
    if isinstance(result, Generator):
        returned = yield from result
        if returned is not None:  # it yielded, and then had a `return` too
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
