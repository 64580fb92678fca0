"""The one comparison behind every check of a student's answer."""

import contextlib
import functools
import io
import math
import reprlib
from collections.abc import Callable, Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np

from .forms import NOT_CALLED, wrong_form, wrong_kind

_brief = reprlib.Repr()
_brief.maxother = 130


class Wrong(AssertionError):
    """A wrong answer. The problem sets show its message, and the lessons `feedback`.

    That leaves out the right answer, and names a fault of form in place of the hint.
    """

    def __init__(
        self, seen: str, hint: str = "", wanted: str = "", fault: str = ""
    ) -> None:
        super().__init__(f"{seen}{wanted}\nHint: {hint}")
        self.feedback = f"{seen} {fault or hint}".strip()


def expect(
    answer: Any,
    *arguments: Any,
    to_be: Any,
    hint: str,
    within: float = 0,
    mistakes: Mapping[Any, str] | None = None,
) -> None:
    """Raise AssertionError, with the hint, unless `answer(*arguments)` is right.

    `answer` may also be a plain value. `to_be` is a number, matched to six digits or
    to `within`; a word or an action; a tuple, list or dict of these; a set of
    acceptable results; or a function that judges the result. `mistakes` gives usual
    wrong results, in the same forms, each with a hint of its own.

    >>> expect(abs, -2, to_be=2, hint="Drop the sign.")
    """
    what, result = "Your answer is", answer
    if callable(answer):
        what = f"{call_text(answer, arguments)} gave"
        # nbgrader gives no marks to a cell that prints a warning, however right it is.
        with contextlib.redirect_stderr(io.StringIO()):
            result = answer(*arguments)
    if not _matches(result, to_be, within):
        if isinstance(result, np.generic):
            result = result.item()  # 1.2, and not np.float64(1.2)
        uncalled = arguments and not callable(answer)
        fault = NOT_CALLED if uncalled else wrong_form(result, to_be)
        for mistake, its_hint in (mistakes or {}).items():
            if fault and (uncalled or callable(mistake)):  # it expects the right form
                continue
            if _matches(result, mistake, within):
                hint, fault = its_hint, ""
                break
        wanted = "" if callable(to_be) else f" Expected: {to_be}."
        raise Wrong(f"{what} {_brief.repr(result)}.", hint, wanted, fault)


def of_kind(answer: Any, kind: type) -> Any:
    """`answer`, for a check to use, once it is known to be of this kind.

    `kind` is bool, float (any number), str, list (or tuple), dict, Action or Model.
    """
    if fault := wrong_kind(answer, kind):
        raise Wrong(f"Your answer is {_brief.repr(answer)}.", fault)
    return answer


def returning(answer: Any, kind: type) -> Callable[..., Any]:
    """The function `answer`, made to refuse a result that is not `of_kind`.

    >>> returning(abs, float)(-2)
    2
    """
    if not callable(answer):
        raise Wrong(f"Your answer is {_brief.repr(answer)}.", NOT_CALLED)

    @functools.wraps(answer)
    def checked(*arguments: Any, **keywords: Any) -> Any:
        result = answer(*arguments, **keywords)
        if fault := wrong_kind(result, kind):
            call = call_text(answer, arguments)
            raise Wrong(f"{call} gave {_brief.repr(result)}.", fault)
        return result

    return checked


def call_text(function: Callable[..., Any], arguments: Sequence[Any]) -> str:
    name = getattr(function, "__name__", "your function")
    return f"{name}({', '.join(map(_brief.repr, arguments))})"


def _matches(result: Any, to_be: Any, within: float) -> bool:
    if isinstance(result, np.ndarray | np.generic):
        result = result.tolist()
    if callable(to_be):
        return result is not None and bool(to_be(result))
    if isinstance(to_be, set):
        return any(result == option for option in to_be)
    if isinstance(to_be, Mapping):
        same_keys = isinstance(result, Mapping) and result.keys() == to_be.keys()
        return same_keys and all(_matches(result[k], to_be[k], within) for k in to_be)
    if isinstance(to_be, tuple | list):
        same_size = isinstance(result, tuple | list | range) and len(result) == len(
            to_be
        )
        return same_size and all(
            _matches(*pair, within) for pair in zip(result, to_be, strict=True)
        )
    if isinstance(to_be, str):
        return str(result).strip().casefold() == to_be.casefold()
    if isinstance(to_be, Real | np.bool_) or hasattr(to_be, "__float__"):
        return _close(result, float(to_be), within)
    return bool(result == to_be)


def _close(result: Any, wanted: float, within: float) -> bool:
    if not hasattr(result, "__float__"):  # which text has not
        return False
    if not within and wanted and math.isfinite(wanted):
        within = 5 * 10.0 ** (math.floor(math.log10(abs(wanted))) - 6)  # six digits
    try:
        slack = max(within * (1 + 1e-9), 1e-9)  # a half may be rounded either way
        return math.isclose(float(result), wanted, rel_tol=1e-6, abs_tol=slack)
    except TypeError:  # a formula that still has symbols in it
        return False
