"""A hook on Jupyter Server's saves, so that a saved lesson reopens with its pictures.

A saved widget refers to a kernel that will be gone, and reopens as "model not found".
Each of the course's widgets also holds a still form, which shows once that reference
is dropped from the file. The open notebook stays live.
"""

from typing import Any

WIDGET = "application/vnd.jupyter.widget-view+json"
STILL = "triagelib-still"  # the class that marks the course's own outputs


def keep_stills(notebook: Any) -> None:
    """Drop the reference from the course's outputs, and touch nothing else."""
    for cell in notebook["cells"]:
        for output in cell.get("outputs", []):
            data = output.get("data", {})
            if "".join(data.get("text/html", "")).startswith(f'<div class="{STILL}'):
                data.pop(WIDGET, None)


def before_saving(model: Any, contents_manager: Any, **_: Any) -> None:
    try:
        if model.get("type") == "notebook" and model.get("content"):
            keep_stills(model["content"])
    except Exception:  # a save matters more than its pictures
        contents_manager.log.warning("triagelib left a save as it was.", exc_info=True)
