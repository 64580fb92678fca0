"""From a figure to a picture in a page: sharp, described, and at home in the dark."""

import io
import re
import threading
from typing import Any

from matplotlib import rcParams
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from ..course.markup import img, still

__all__ = ["DARK", "described", "img", "png", "still", "svg"]

# A picture in an <img> follows the colour scheme of the page that holds it.
DARK = (
    "<style>@media (prefers-color-scheme: dark) "
    "{:root {filter: invert(0.93) hue-rotate(180deg)}}</style>"
)
_SVG_SETTINGS: dict[Any, str] = {"svg.fonttype": "none", "svg.hashsalt": "triagelib"}
_one_at_a_time = threading.Lock()


def svg(figure: Figure) -> str:
    """Text stays text, which halves the time. The same figure gives the same file."""
    buffer = io.StringIO()
    # Not `rc_context`, which would undo whatever another thread set meanwhile.
    with _one_at_a_time:
        before = {key: rcParams[key] for key in _SVG_SETTINGS}
        rcParams.update(_SVG_SETTINGS)
        try:
            _save(figure, buffer, "svg")
        finally:
            rcParams.update(before)
    text = buffer.getvalue()
    text = re.sub(r"<metadata>.*?</metadata>", DARK, text, count=1, flags=re.DOTALL)
    return text[text.index("<svg") :]


def png(figure: Figure) -> bytes:
    """At twice the size at which it is shown, for dense screens."""
    buffer = io.BytesIO()
    _save(figure, buffer, "png", metadata={"Software": None})
    return buffer.getvalue()


def _save(figure: Figure, buffer: Any, kind: str, **options: Any) -> None:
    # Every option is given, so that a user's savefig settings have no say.
    options |= {"facecolor": "auto", "edgecolor": "auto", "dpi": 2 * figure.dpi}
    figure.canvas.print_figure(
        buffer, format=kind, bbox_inches=_extent(figure), **options
    )


def _extent(figure: Figure) -> Any:
    """The inches to show, where a twin axis or a colour bar may overrun the margin."""
    right = [ax for ax in figure.axes if ax.yaxis.get_ticks_position() == "right"]
    if not right:
        return False
    return Bbox.union([figure.bbox_inches, figure.get_tightbbox().padded(0.03)])


def described(figure: Figure) -> str:
    """Alt text for a figure that was given none: its titles and its axes."""
    sentences = []
    for ax in figure.axes:
        title = ax.get_title("left") or ax.get_title()
        axes = " against ".join(filter(None, (ax.get_ylabel(), ax.get_xlabel())))
        sentences += [f"{words}." for words in (title, axes) if words]
    return " ".join(sentences) or "A picture."
