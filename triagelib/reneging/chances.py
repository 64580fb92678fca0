"""Ask a scenario for its chances of dying, at every time when an action can begin.

A reader's subclass may answer in place of `Scenario`, so the answers are checked.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .._inputs import InputError
from ..hypotheses import warn
from .scenario import Scenario

SLACK = 1e-9  # for rounding error


class Chances(NamedTuple):
    """Tables whose last two axes are [a, b]: after a triages and b services."""

    time: np.ndarray  # t0 + a u + b τ
    mix: np.ndarray  # α1(t)
    risk: np.ndarray  # f_j(t), as [j, a, b]
    survival: np.ndarray  # p_j(t, d), as [j, d, a, b], where d is u and then τ


def chances(s: Scenario) -> Chances:
    counts = np.arange(s.n + 1)
    t = s.t0 + counts[:, None] * s.u + counts * s.tau
    t.flags.writeable = False  # or `t += 10` in a subclass would move our clock

    def survival(j: int, d: float) -> np.ndarray:
        return _table("survival", lambda t: s.survival(j, t, d), t)

    return Chances(
        time=t,
        mix=_table("mix", s.mix, t),
        risk=np.array([_table("risk", partial(s.risk, j), t) for j in range(3)]),
        survival=np.array([[survival(j, s.u), survival(j, s.tau)] for j in range(3)]),
    )


def _table(name: str, method: Callable[[Any], Any], t: np.ndarray) -> np.ndarray:
    """`method` at every time in `t`: all at once if it takes arrays, or one by one."""
    try:
        answers = method(t)
    except (TypeError, ValueError):  # from `if t < 30`, `t += 10` or `math.exp(t)`
        answers = [[method(minute) for minute in row] for row in t.tolist()]

    try:  # one number may stand for all the times
        table = np.broadcast_to(np.asarray(answers, float), t.shape)
    except (TypeError, ValueError):
        raise InputError(f"{name} must return one chance for each t.") from None
    if not np.all((table > -SLACK) & (table < 1 + SLACK)):
        raise InputError(f"{name} must return chances from 0 to 1.")
    return table.clip(0.0, 1.0)


def warn_of_class_0(s: Scenario, tables: Chances) -> None:
    """An untriaged patient is of class 1 or 2, so their chances are an average."""
    if s.class_0_differs:
        return
    # The paper leaves open whether f_0 uses the mix at t or that at the incident.
    if not any(_is_average(tables.risk, mix) for mix in (tables.mix, s.alpha1)):
        _warn(s, "risk", "(0, t)")
    if not _is_average(tables.survival, tables.mix):
        _warn(s, "survival", "(0, t, d)")


def _is_average(by_class: np.ndarray, mix: Any) -> bool:
    untriaged, immediate, delayed = by_class
    return bool(np.all(abs(mix * immediate + (1 - mix) * delayed - untriaged) < SLACK))


def _warn(s: Scenario, method: str, arguments: str) -> None:
    warn(
        f"{type(s).__name__}.{method}{arguments}, for the untriaged, is not the "
        "average of its answers for classes 1 and 2. To have that, begin the method "
        f"with `if j == 0: return super().{method}{arguments}`. If you mean it, put "
        "`class_0_differs = True` in the class.",
        stacklevel=4,  # the reader's call of solve or evaluate
    )
