"""Actions, and policies: plain functions from a state (i, k1, k2) to an action.

The state counts the patients who wait: i untriaged, k1 of class 1, k2 of class 2.
"""

import inspect
from collections.abc import Callable
from enum import Enum

from ._inputs import InputError, whole

__all__ = ["NT", "TAF", "TP1", "TP2", "available", "triage_when"]


class Action(Enum):
    """What the medic does next. A tie goes to the action listed first."""

    SC1 = "serve class 1"
    SU = "serve untriaged"
    TR = "triage"
    SC2 = "serve class 2"

    def __str__(self) -> str:
        return "Tr" if self is Action.TR else self.name

    def __repr__(self) -> str:
        return f"Action.{self.name}"


State = tuple[int, int, int]
Policy = Callable[[int, int, int], Action]

ACTIONS = SC1, SU, TR, SC2 = tuple(Action)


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


def triage_when(rule: Callable[[int, int], bool]) -> Policy:
    """Serve class 1 first and class 2 last. Between them, triage if `rule(i, k2)`.

    >>> triage_when(lambda i, k2: i > 4)(3, 0, 2)
    Action.SU
    """

    def policy(i: int, k1: int, k2: int) -> Action:
        return TR if i and not k1 and rule(i, k2) else NT(i, k1, k2)

    return policy


def available(i: int, k1: int, k2: int) -> list[Action]:
    """The actions that have a patient to act on."""
    return [a for a, count in zip(ACTIONS, (k1, i, i, k2), strict=True) if count]


def allowed(action: object, state: State) -> Action:
    """`action`, if it is one and can be taken in `state`."""
    options = available(*state)
    if isinstance(action, Action) and action in options:
        return action
    problem = "is not available" if isinstance(action, Action) else "is not an Action"
    cure = f"Choose from {options}." if options else "Nobody is left."
    raise InputError(f"{action!r} {problem} in state (i, k1, k2) = {state}. {cure}")


def checked_state(i: int, k1: int, k2: int, n: int) -> State:
    state = whole("i", i), whole("k1", k1), whole("k2", k2)
    if sum(state) > n:
        raise InputError(
            f"The state (i, k1, k2) = {state} is outside the model: "
            f"i + k1 + k2 must be at most n = {n}."
        )
    return state


def checked_policy(policy: Policy) -> Policy:
    """`policy`, made to name the state in which it chooses the impossible."""
    try:
        inspect.signature(policy).bind(0, 0, 0)
    except TypeError:
        raise InputError(
            "policy must be a function of (i, k1, k2) that returns an Action, "
            f"such as tl.policies.TP1, not {policy!r}."
        ) from None
    return lambda i, k1, k2: allowed(policy(i, k1, k2), (i, k1, k2))
