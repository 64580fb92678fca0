"""Run a check on the reader's answers, and put the outcome into words."""

import functools
import inspect
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from .._inputs import InputError
from .judging import Wrong, call_text

RIGHT, WRONG, NOT_TRIED = "Right", "Not right yet", "Not tried yet"


class Verdict(NamedTuple):
    status: str
    words: str = ""


class _NotTried(BaseException):
    """Raised through a check, which must not catch it, on meeting a `...`."""


def judge(
    check: Callable[..., str | None], answers: tuple[Any, ...], named: Mapping[str, Any]
) -> Verdict:
    try:
        by_name = {name: _watched(answer) for name, answer in named.items()}
        return Verdict(RIGHT, check(*map(_watched, answers), **by_name) or "")
    except _NotTried:
        return Verdict(NOT_TRIED, "Replace each ... and run the cell again.")
    except Wrong as wrong:
        return Verdict(WRONG, wrong.feedback)
    except (AssertionError, InputError) as error:
        return Verdict(WRONG, str(error))
    except Exception as error:
        return Verdict(WRONG, f"Is it in the form asked for? Using it gave {error!r}.")


def _watched(answer: Any) -> Any:
    """`answer`, if it has no blank. A function is made to name a call that fails."""
    parts = answer.values() if isinstance(answer, Mapping) else answer
    if not isinstance(answer, Mapping | tuple | list):
        parts = [answer]
    if any(part is ... for part in parts):
        raise _NotTried
    if not inspect.isfunction(inspect.unwrap(answer)):
        return answer

    @functools.wraps(answer)
    def watched(*arguments: Any, **keywords: Any) -> Any:
        try:
            result = answer(*arguments, **keywords)
        except Exception as error:
            if "ellipsis" in str(error).lower():  # arithmetic on a blank
                raise _NotTried from None
            raise Wrong(f"{call_text(answer, arguments)} raised {error!r}.") from error
        if result is None:
            call = call_text(answer, arguments)
            raise Wrong(f"{call} gave None.", "Is a `return` missing?")
        return _watched(result)

    return watched
