"""The states, the four actions, and the one way in which a policy is asked for one."""

import inspect
from collections.abc import Callable
from enum import Enum
from functools import cached_property, lru_cache
from typing import Any

from ._inputs import InputError, at_most, whole


class Action(Enum):
    """What the medic does next. A tie goes to the action listed first."""

    SC1 = "serve class 1"
    SU = "serve untriaged"
    TR = "triage"
    SC2 = "serve class 2"

    @cached_property
    def label(self) -> int:
        """The class of the patient whom it takes up."""
        return {"SC1": 1, "SC2": 2}.get(self.name, 0)

    def __str__(self) -> str:
        return "Tr" if self is Action.TR else self.name

    def __repr__(self) -> str:
        return f"Action.{self.name}"


State = tuple[int, int, int]
Policy = Callable[[int, int, int], Action]

ACTIONS = SC1, SU, TR, SC2 = tuple(Action)


class Settled:
    """Marks a policy that is known to leave nothing to chance."""


def available(i: int, k1: int, k2: int) -> list[Action]:
    """The actions that have a patient to act on."""
    return [action for action in ACTIONS if (i, k1, k2)[action.label]]


def allowed(action: object, state: State) -> Action:
    """`action`, if it is one and can be taken in `state`."""
    if isinstance(action, Action) and state[action.label]:
        return action
    problem = "is not available" if isinstance(action, Action) else "is not an Action"
    cure = f"Choose from {available(*state)}." if any(state) else "Nobody is left."
    raise InputError(f"{action!r} {problem} in state (i, k1, k2) = {state}. {cure}")


def checked_state(i: int, k1: int, k2: int, n: int) -> State:
    state = whole("i", i), whole("k1", k1), whole("k2", k2)
    at_most("i + k1 + k2", sum(state), n, f"Raise n to hold the state {state}.")
    return state


def reads_clock(policy: object) -> bool:
    """A policy reads the clock by having a parameter named `t`."""
    return callable(policy) and "t" in inspect.signature(policy).parameters


def checked_policy(
    policy: Callable[..., Action], *, steady: bool = False, timed: bool = False
) -> Callable[..., Action]:
    """`policy`, made to name the state in which it chooses the impossible.

    It may toss coins, so it is asked afresh each time, unless it is `Settled` or must
    be `steady`. A `timed` one takes t as a fourth argument.
    """
    try:
        inspect.signature(policy).bind(0, 0, 0, **{"t": 0} if timed else {})
    except TypeError:
        raise InputError(
            "policy must be a function of (i, k1, k2) that returns an Action, "
            f"such as tl.policies.TP1, not {policy!r}."
        ) from None
    call: Any = (lambda i, k1, k2, t: policy(i, k1, k2, t=t)) if timed else policy
    settled = isinstance(policy, Settled)
    repeats = iter(range(20, 1, -1))  # many at first, since states may be few; then 1

    def ask(*situation: Any) -> Action:
        action = allowed(call(*situation), situation[:3])
        for _ in range(next(repeats, 1)) if steady and not settled else ():
            if (other := call(*situation)) is not action:
                raise InputError(
                    f"policy chose both {action} and {other} in state {situation[:3]}. "
                    "evaluate needs one answer for each state: use simulate."
                )
        return action

    return lru_cache(maxsize=200_000)(ask) if steady or settled else ask
