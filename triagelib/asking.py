"""Ask a policy for its action, and say clearly what is wrong with a bad answer.

A simulation takes any policy. An exact evaluation needs one that is `steady`, and so
refuses one that tosses coins. A *situation* is (i, k1, k2), or (i, k1, k2, t) for a
policy that is `timed`.
"""

import inspect
from collections.abc import Callable
from functools import lru_cache
from itertools import count
from typing import Any

from ._inputs import InputError
from .actions import Action, allowed

Asker = Callable[..., Action]  # takes a situation

REMEMBERED = 200_000  # answers, which bounds the memory

# Asking twice catches a coin sooner or later, but a small model has few states. So
# the first few are asked about many times.
FIRST_FEW, MANY_TIMES = 10, 20


class Settled:
    """Marks a policy that is known to toss no coins, so one answer can be kept."""


def reads_clock(policy: object) -> bool:
    """A policy reads the clock by having a parameter named `t`."""
    return callable(policy) and "t" in inspect.signature(policy).parameters


def checked_policy(
    policy: Asker, *, steady: bool = False, timed: bool = False
) -> Asker:
    """`policy`, made to name the state in which it chooses the impossible."""
    _check_parameters(policy, timed)

    def ask(i: int, k1: int, k2: int, t: float | None = None) -> Action:
        action = policy(i, k1, k2, t=t) if timed else policy(i, k1, k2)
        return allowed(action, (i, k1, k2))

    if isinstance(policy, Settled):
        return lru_cache(REMEMBERED)(ask)
    return _refusing_coins(ask) if steady else ask


def _refusing_coins(ask: Asker) -> Asker:
    """`ask`, refused if it gives two answers in one situation."""
    situations_seen = count()

    @lru_cache(REMEMBERED)
    def ask_repeatedly(*situation: Any) -> Action:
        times = MANY_TIMES if next(situations_seen) < FIRST_FEW else 2
        action = ask(*situation)
        for _ in range(times - 1):
            other = ask(*situation)
            if other is not action:
                raise InputError(
                    f"policy chose both {action} and {other} in state {situation[:3]}. "
                    "evaluate needs one answer for each state: use simulate."
                )
        return action

    return ask_repeatedly


def _check_parameters(policy: Asker, timed: bool) -> None:
    """Refuse what cannot be called with a situation, without calling it."""
    clock = {"t": 0} if timed else {}
    try:
        inspect.signature(policy).bind(0, 0, 0, **clock)
    except TypeError:
        raise InputError(
            "policy must be a function of (i, k1, k2) that returns an Action, "
            f"such as tl.policies.TP1, not {policy!r}."
        ) from None
