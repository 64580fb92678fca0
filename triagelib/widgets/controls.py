"""Sliders and choices, labelled alike in every lesson."""

from collections.abc import Iterable, Mapping
from typing import Any

import ipywidgets

from .._inputs import InputError

# The label of a control that is given none, by the argument that it feeds.
LABELS = {
    "n": "Patients N",
    "alpha1": "Class-1 share α1",
    "u": "Triage time u",
    "r1": "Cost rate r1",
    "r2": "Cost rate r2",
    "tau": "Service time τ",
    "tau0": "Service time τ0",
    "tau2": "Service time τ2",
    "i": "Untriaged i",
    "k1": "Class 1 waiting k1",
    "k2": "Class 2 waiting k2",
    "t0": "Start minute t0",
    "seed": "Incident number",
}


def slider(
    low: float, high: float, *, start: float, step: float = 1, label: str = ""
) -> Any:
    """A slider: of whole numbers, if all four numbers are."""
    if not low <= start <= high or step <= 0:
        raise InputError(f"start must lie from {low} to {high}, and step be above 0.")
    settings = {"value": start, "min": low, "max": high, "step": step}
    if all(isinstance(number, int) for number in settings.values()):
        return ipywidgets.IntSlider(description=label, **settings)
    digits = len(f"{step:f}".rstrip("0").partition(".")[2])
    return ipywidgets.FloatSlider(
        description=label, readout_format=f".{digits}f", **settings
    )


def choice(options: Iterable[Any] | Mapping[str, Any], *, label: str = "") -> Any:
    """A button for each value, or each key of a dict. It starts on the first.

    Not a menu, because JupyterLab takes a menu's arrow keys for itself.
    """
    items = options.items() if isinstance(options, Mapping) else options
    return ipywidgets.ToggleButtons(
        options=list(items), description=label, style={"button_width": "auto"}
    )
