"""Tell an answer of the wrong form, such as text for a number, from a wrong answer."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..actions import Action
from ..model import Model

KINDS: dict[type, str] = {
    bool: "True or False",
    float: "a number",
    str: "a word in quotation marks",
    list: "a list or tuple",
    dict: "a dict",
    Action: "an action, such as tl.Action.SU",
    Model: "a Model",
}
NOT_CALLED = "A function is wanted here. Give its name alone, with no brackets."


def kind_of(value: Any) -> type:
    """One of KINDS if `value` is such a thing, and otherwise its own type."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, tuple | list | range):
        return list
    if isinstance(value, Mapping):
        return dict
    if hasattr(value, "__float__") and not isinstance(value, bool):
        return float
    return str if isinstance(value, str) else type(value)


def wrong_kind(value: Any, kind: type) -> str:
    """Why `value` is not of this kind, or nothing if it is."""
    found = kind_of(value)
    if found is kind or (kind is bool and found is float and value in (0, 1)):
        return ""
    given = {**KINDS, str: "text", Action: "an action"}.get(found)
    given = given or ("a function" if callable(value) else f"a {found.__name__}")
    if value is None:
        given = "nothing"
    words = f"That is {given}, and the check needs {KINDS.get(kind, kind.__name__)}."
    if found is str and kind is float:
        return f"{words} {_as_a_number(value)}"
    if found is str and kind in (bool, Action, list):
        return f"{words} Leave out the quotation marks."
    if found is list and kind is float and re.fullmatch(r"\(\d+, \d+\)", repr(value)):
        return f"{words} Write decimals with a point, and thousands with no comma."
    return words


def wrong_form(value: Any, to_be: Any) -> str:
    """Why `value` does not even have the form of `to_be`, or nothing if it has."""
    if callable(to_be):
        return ""
    if isinstance(to_be, set):  # of acceptable results
        faults = sorted(wrong_form(value, option) for option in to_be)
        return faults[0] if faults else ""
    kind = kind_of(to_be)
    if fault := wrong_kind(value, kind):
        return fault
    if kind is dict:
        if value.keys() != to_be.keys():
            return f"The check needs the keys {', '.join(map(repr, to_be))}."
        parts = [(value[key], to_be[key]) for key in to_be]
    elif kind is list:
        if isinstance(to_be, tuple) and len(value) != len(to_be):
            return f"The check needs {len(to_be)} values, and that is {len(value)}."
        parts = list(zip(value, to_be, strict=False))  # a list's length may be the task
    else:
        return ""
    for part, its_form in parts:
        if fault := wrong_form(part, its_form):
            return f"Look at {part!r}. {fault}"
    return ""


def _as_a_number(text: str) -> str:
    if "%" in text:
        return "Leave out the quotation marks and the % sign."
    if re.fullmatch(r"[-+*/.()\d\s]+", text):
        return "Leave out the quotation marks."
    return "Write it in digits, with no quotation marks and no unit."
