"""The one check behind every test in the problem sets, visible or hidden."""

import contextlib
import io
import math
import reprlib
from collections.abc import Callable
from numbers import Real
from typing import Any

__all__ = ["expect"]

_brief = reprlib.Repr()
_brief.maxother = 110


def expect(
    answer: Any, *arguments: Any, to_be: Any, hint: str, within: float = 0
) -> None:
    """Raise AssertionError, with the hint, unless `answer(*arguments)` is right.

    `answer` may also be a plain value. `to_be` is a number, matched to six digits or
    to `within`; a set of acceptable results; or a function that judges the result.

    >>> expect(abs, -2, to_be=2, hint="Drop the sign.")
    """
    what, result = "Your answer is", answer
    if callable(answer):
        name = getattr(answer, "__name__", "your function")
        what = f"{name}({', '.join(map(_brief.repr, arguments))}) gave"
        # nbgrader gives no marks to a cell that prints a warning, however right it is.
        with contextlib.redirect_stderr(io.StringIO()):
            result = answer(*arguments)
    if not _accepts(to_be, within)(result):
        wanted = "" if callable(to_be) else f" Expected: {to_be}."
        raise AssertionError(f"{what} {_brief.repr(result)}.{wanted}\nHint: {hint}")


def _accepts(to_be: Any, within: float) -> Callable[[Any], bool]:
    if callable(to_be):
        return lambda result: result is not None and bool(to_be(result))
    if isinstance(to_be, set):
        return lambda result: any(result == option for option in to_be)
    return lambda result: (
        isinstance(result, Real)
        and math.isclose(result, to_be, rel_tol=1e-6, abs_tol=within or 1e-9)
    )
