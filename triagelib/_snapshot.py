"""Keep a notebook's names as they are now, whatever later cells do to them.

All the cells of a notebook share one namespace. An explorer or a check runs long after
its own cell, and by then a reader may have written `ROAD = ...` or `sum = 0`. So each
is given a twin of its function: the same code, reading a copy of the namespace.
"""

import builtins
import dis
import functools
from collections.abc import Callable
from types import CodeType, FunctionType
from typing import Any

CachedFunction = type(functools.cache(len))  # what @cache and @lru_cache make


def frozen(function: Callable[..., Any], **extra: Any) -> Callable[..., Any]:
    """`function`, reading its global names as they are now, and `extra` over them."""
    twin: Callable[..., Any] = Snapshot(namespace_of(function), **extra).bound(function)
    return twin


def namespace_of(function: Callable[..., Any]) -> dict[str, Any]:
    """The global names that `function` reads."""
    if type(function) is functools.partial:
        return namespace_of(function.func)
    inner = getattr(function, "__wrapped__", function)
    return getattr(inner, "__globals__", {})


class Snapshot(dict[str, Any]):
    """A copy of a namespace, in which the namespace's own functions read the copy."""

    def __init__(self, live: dict[str, Any], **extra: Any) -> None:
        self._live = live
        for name, value in (vars(builtins) | live | extra).items():
            self[name] = self.bound(value)

    def __missing__(self, name: str) -> Any:
        return self._live[name]  # a name that a later cell defines

    def bound(self, value: Any) -> Any:
        """`value`, made to read this copy if it is a function of the namespace."""
        if type(value) is functools.partial:
            inner = self.bound(value.func)
            return functools.partial(inner, *value.args, **value.keywords)
        if type(value) is CachedFunction:
            inner = self.bound(value.__wrapped__)
            return value if inner is value.__wrapped__ else functools.cache(inner)
        is_ours = type(value) is FunctionType and value.__globals__ is self._live
        if is_ours and not _assigns_a_global(value.__code__):
            return self._twin(value)
        return value

    def _twin(self, function: FunctionType) -> FunctionType:
        twin = FunctionType(
            function.__code__,
            globals=self,
            argdefs=function.__defaults__,
            closure=function.__closure__,
        )
        twin.__kwdefaults__ = function.__kwdefaults__
        twin.__dict__.update(function.__dict__)
        return twin


@functools.lru_cache(maxsize=1000)  # each snapshot asks about every function
def _assigns_a_global(code: CodeType) -> bool:
    """Whether the function says `global x` and sets x.

    Such a function means to change the notebook's x, and its twin would change only
    the copy. So it gets no twin. Python records this nowhere but in the compiled code.
    """
    return any(step.opname == "STORE_GLOBAL" for step in dis.get_instructions(code))
