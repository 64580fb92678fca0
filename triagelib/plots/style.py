"""One look for the whole course: colours, markers, labels and legends."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ..course.palette import CLASSES, FAINT, INK, LOOKS, NAMES, PAPER, colour, marker

__all__ = [
    "CLASSES",
    "FAINT",
    "INK",
    "LOOKS",
    "NAMES",
    "PAPER",
    "colour",
    "label",
    "marker",
    "whole_ticks",
]


def label(
    ax: Axes,
    x: str | None = None,
    y: str | None = None,
    title: str | None = None,
    **limits: Any,
) -> None:
    """Name the axes, set `xlim` and `ylim`, and put the legend clear of the data."""
    ax.set(**limits)
    if x is not None:
        ax.set_xlabel(x, parse_math=False)
    if y is not None:
        ax.set_ylabel(y, parse_math=False)
    has_legend = _legend(ax)
    title = ax.get_title("left") if title is None else title
    pad = 23 if has_legend or len(ax.figure.axes) > 1 else 8
    ax.set_title(title, loc="left", y=1, pad=pad, fontsize=11, parse_math=False)


def _legend(ax: Axes) -> bool:
    """Show a legend above the axes, if anything on them has a name."""
    handles, names = ax.get_legend_handles_labels()
    entries = dict(zip(names, handles, strict=True))
    if not entries:
        return False
    legend = ax.legend(
        entries.values(),
        entries.keys(),
        loc="lower left",
        bbox_to_anchor=(0, 1),
        ncols=len(entries),
        frameon=False,
        fontsize=9,
        borderaxespad=0.1,
        borderpad=0.2,
        columnspacing=1.1,
        handlelength=1.6,
        handletextpad=0.4,
    )
    for text in legend.get_texts():
        text.set_parse_math(False)
    for line in legend.get_lines():
        line.set_markersize(6)  # however small a crowded map makes its markers
    return True


def whole_ticks(*axes: Any) -> None:
    for axis in axes:
        axis.set_major_locator(MaxNLocator(9, integer=True, steps=[1, 2, 5, 10]))
