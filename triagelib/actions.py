"""The states, the four actions, and which of them a state allows."""

from collections.abc import Callable
from enum import Enum
from functools import cached_property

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
