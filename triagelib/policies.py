"""Policies: plain functions from a state (i, k1, k2) to an action.

The state counts the patients who wait: i untriaged, k1 of class 1, k2 of class 2.
"""

from collections.abc import Callable
from dataclasses import dataclass

# A policy's author finds all of these here. `X as X` marks a name as passed on.
from .actions import ACTIONS as ACTIONS
from .actions import SC1, SC2, SU, TR, Action, available
from .actions import Policy as Policy
from .actions import State as State
from .actions import allowed as allowed
from .actions import checked_state as checked_state
from .asking import checked_policy as checked_policy

__all__ = [
    "NT",
    "SC1",
    "SC2",
    "SU",
    "TAF",
    "TP1",
    "TP2",
    "TR",
    "Action",
    "available",
    "triage_when",
]


def NT(i: int, k1: int, k2: int) -> Action:
    """No triage."""
    return SC1 if k1 else SU if i else SC2


def TP1(i: int, k1: int, k2: int) -> Action:
    """Triage all but the last patient, and serve class 1 on discovery."""
    return SC1 if k1 else TR if i > 1 else SU if i else SC2


def TP2(i: int, k1: int, k2: int) -> Action:
    """Triage all but the last patient, and serve class 2 on discovery."""
    return SC2 if k2 else TR if i > 1 else SU if i else SC1


def TAF(i: int, k1: int, k2: int) -> Action:
    """Triage all first, the last patient too; then serve class 1, then class 2."""
    return TR if i else SC1 if k1 else SC2


@dataclass(frozen=True)
class triage_when:  # used as a function; unlike a closure, its result can be pickled
    """Serve class 1 first and class 2 last. Between them, triage if `rule(i, k2)`.

    >>> triage_when(lambda i, k2: i > 4)(3, 0, 2)
    Action.SU
    """

    rule: Callable[[int, int], bool]
    __name__ = "policy"

    def __call__(self, i: int, k1: int, k2: int) -> Action:
        return TR if i and not k1 and self.rule(i, k2) else NT(i, k1, k2)
