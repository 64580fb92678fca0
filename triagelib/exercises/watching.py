"""Watch a reader's function run: stop it if it hangs, or calls what it must not.

It uses `sys.settrace`, since a browser has neither signals nor threads. So it sees
only Python: one endless call into C, such as `sum(itertools.count())`, still hangs.
"""

import inspect
import sys
import time
from collections.abc import Callable
from contextvars import ContextVar
from types import CodeType, FrameType
from typing import Any

from .._inputs import InputError

SECONDS = 5.0  # for all the calls of one check, on an ordinary idle machine
LIBRARIES = sys.stdlib_module_names | {"triagelib", "numpy", "IPython", "ipykernel"}


class Stopped(BaseException):
    """Not an Exception, so that the reader's `except Exception` lets it through."""


class Watch:
    """Use it around a check, and make each call of the reader's through `call`."""

    def __init__(self, seconds: float | None = None) -> None:
        self.forbidden: dict[CodeType | str, str] = {}
        self._depth = 0  # how many of the reader's calls are under way
        self._seconds = self._allowed = seconds or SECONDS
        self._spent = 0.0  # in the reader's calls: the check's own time is free
        self._start = 0.0  # of the call under way, less the time spent before it
        self._stopped: Stopped | None = None

    def __enter__(self) -> "Watch":
        self._token, self._earlier_trace = _current.set(self), sys.gettrace()
        return self

    def __exit__(self, *_: object) -> None:
        sys.settrace(self._earlier_trace)
        _current.reset(self._token)

    def call(self, function: Callable[..., Any], /, *given: Any, **named: Any) -> Any:
        # The trace stays on between calls: since Python 3.12, switching it is slow.
        if sys.gettrace() != self._on_call:
            sys.settrace(self._on_call)
        if not self._depth:
            self._start = time.monotonic() - self._spent
        self._depth += 1
        try:
            return function(*given, **named)
        finally:
            self._depth -= 1
            self._spent = time.monotonic() - self._start
            if self._stopped:  # even if a bare `except:` has swallowed it
                raise self._stopped

    def _on_call(self, frame: FrameType, event: str, _: object) -> Any:
        if not self._depth:
            return None
        if self.forbidden:
            code = frame.f_code
            if words := self.forbidden.get(code) or self.forbidden.get(code.co_name):
                self._stop(words)
        return None if _in_library(frame) else self._on_line

    def _on_line(self, frame: FrameType, event: str, _: object) -> Any:
        if (seconds := time.monotonic() - self._start) > self._allowed:
            self._allowed = self._seconds * _slowness()
            if seconds > self._allowed:
                self._stop(f"was stopped after {seconds:.0f} seconds. {_why(frame)}")
        return self._on_line

    def _stop(self, words: str) -> None:
        self._stopped = Stopped(words)
        raise self._stopped


_current = ContextVar[Watch]("watch")


def forbid(*functions: Callable[..., Any] | str, hint: str) -> None:
    """In a lesson's check: refuse an answer that calls one of these, however deeply.

    The check itself may still call them. Give a lesson's own function by its name.
    """
    if (watch := _current.get(None)) is None:
        raise InputError("forbid works only inside a check of practice.exercise.")
    for function in functions:
        if isinstance(function, str):
            key, name = function, function
        else:
            key, name = inspect.unwrap(function).__code__, function.__name__
        watch.forbidden[key] = f"calls {name}, which this task rules out. {hint}"


def is_library(module: str | None) -> bool:
    return (module or "").partition(".")[0] in LIBRARIES


def _in_library(frame: FrameType) -> bool:
    return is_library(frame.f_globals.get("__name__"))


def _slowness() -> float:
    """How many times slower than an ordinary idle machine this one is, just now."""
    start = time.monotonic()
    for _ in range(2_000_000):
        pass
    return max(1, (time.monotonic() - start) / 0.05)


def _why(frame: FrameType) -> str:
    """The likely reason why the reader's code is still running."""
    running: list[CodeType] = []
    caller: FrameType | None = frame
    while caller and caller.f_code is not Watch.call.__code__:
        if not _in_library(caller):
            running.append(caller.f_code)
        caller = caller.f_back
    for code in running:
        if running.count(code) > 1 and not code.co_name.startswith("<"):  # <genexpr>
            return (
                f"{code.co_name} calls itself, and may be solving the same cases over "
                "and over. Is @cache on the line above its def?"
            )
    return "Does every loop in it come to an end, and soon enough?"
