"""Run a check on the reader's answers, and put the outcome into words."""

import functools
import inspect
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from .._inputs import InputError
from ..actions import Action
from .forms import NOT_CALLED
from .judging import Wrong, call_text
from .watching import Stopped, Watch, is_library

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
        with Watch() as watch:
            in_order = [_watched(answer, watch) for answer in answers]
            by_name = {name: _watched(answer, watch) for name, answer in named.items()}
            if not _accepts(check, answers, named):
                return Verdict(WRONG, _answers_wanted(check, answers, named))
            return Verdict(RIGHT, check(*in_order, **by_name) or "")
    except _NotTried:
        return Verdict(NOT_TRIED, "Replace each ... and run the cell again.")
    except Wrong as wrong:
        return Verdict(WRONG, wrong.feedback)
    except (AssertionError, InputError) as error:
        return Verdict(WRONG, str(error))
    except Exception as error:
        return Verdict(WRONG, _unusable(error, [*answers, *named.values()]))


def _accepts(
    function: Callable[..., Any], given: tuple[Any, ...], named: Mapping[str, Any]
) -> bool:
    try:
        inspect.signature(function).bind(*given, **named)
    except TypeError:
        return False
    return True


def _answers_wanted(
    check: Callable[..., Any], answers: tuple[Any, ...], named: Mapping[str, Any]
) -> str:
    names = list(inspect.signature(check).parameters)
    count = "one answer" if len(names) == 1 else f"{len(names)} separate answers"
    wanted = f"After the exercise's number, the check takes {count}: {', '.join(names)}"
    if unknown := [name for name in named if name not in names]:
        return f"{wanted}. None is called {unknown[0]}, so leave out `{unknown[0]}=`."
    if len(answers) + len(named) == len(names):
        return f"{wanted}. You gave one of them twice."
    return f"{wanted}. You gave {len(answers) + len(named)}."


def _unusable(error: Exception, answers: list[Any]) -> str:
    """What to say when the check itself trips over an answer."""
    if "object is not callable" in str(error):
        return NOT_CALLED
    for answer in answers:
        if isinstance(answer, str):
            return (
                f"{answer!r} is text, which the check cannot use. Is it in the form "
                "asked for? A number has no quotation marks, % sign or unit."
            )
    return f"Is it in the form asked for? Using it gave {error!r}."


def _is_a_function(answer: Any) -> bool:
    """Anything callable, but for classes and our own objects, such as a Solution."""
    if isinstance(answer, functools.partial) or inspect.ismethod(answer):
        return True
    if inspect.isfunction(inspect.unwrap(answer)):
        return True
    return callable(answer) and not is_library(type(answer).__module__)


def _watched(answer: Any, watch: Watch) -> Any:
    """`answer`, if it has no blank. A function is made to name a call that fails."""
    if type(answer) in (Action, bool, int, float):  # a policy gives thousands of these
        return answer
    parts = answer.values() if isinstance(answer, Mapping) else answer
    if not isinstance(answer, Mapping | tuple | list):
        parts = [answer]
    if any(part is ... for part in parts):
        raise _NotTried
    if not callable(answer) or not _is_a_function(answer):
        return answer

    @functools.wraps(answer)
    def watched(*arguments: Any, **keywords: Any) -> Any:
        try:
            result = watch.call(answer, *arguments, **keywords)
        except Stopped as stopped:
            raise Wrong(f"{call_text(answer, arguments)} {stopped}") from None
        except Exception as error:
            if "ellipsis" in str(error).lower():  # arithmetic on a blank
                raise _NotTried from None
            raise _failed(answer, arguments, keywords, error) from error
        if result is None:
            call = call_text(answer, arguments)
            raise Wrong(f"{call} gave None.", "Is a `return` missing?")
        return _watched(result, watch)

    watched.__name__ = getattr(answer, "__name__", "your function")
    return watched


def _failed(
    answer: Any, given: tuple[Any, ...], named: Mapping[str, Any], error: Exception
) -> Wrong:
    call = call_text(answer, given)
    if _accepts(answer, given, named):
        if isinstance(error, RecursionError):
            return Wrong(f"{call} never stops calling itself.", "Where should it end?")
        return Wrong(f"{call} raised {error!r}.")
    if not given and not named:
        return Wrong("Your answer is a function.", "Call it, and give what it returns.")
    takes = ", ".join(inspect.signature(answer).parameters)
    return Wrong(
        f"The check calls {call}, but your function takes ({takes}).",
        "Keep the arguments that the exercise gave it.",
    )
