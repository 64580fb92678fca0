"""One look for the whole course. It leaves pyplot and rcParams alone."""

import io
from typing import Any

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from ..policies import SC1, SC2, SU, TR

INK, FAINT = "#222222", "#bbbbbb"
WIDTH, DPI = 7.8, 105  # fits JupyterLab in a 1280-pixel window

# Colours from Okabe and Ito's and from Paul Tol's colour-blind-safe sets.
LOOKS: dict[object, tuple[str, str]] = {
    SC1: ("#D55E00", "^"),
    SU: ("#999999", "o"),
    TR: ("#0072B2", "D"),
    SC2: ("#009E73", "s"),
    "Optimal": (INK, "*"),
    "NT": ("#E69F00", "v"),
    "TP1": ("#56B4E9", "P"),
    "TP2": ("#CC79A7", "X"),
    "TAF": ("#882255", "h"),
    "STP1": ("#44AA99", "<"),
    "STP2": ("#999933", ">"),
    "DTP": ("#332288", "p"),
    # For whatever is neither an action nor a policy.
    0: (INK, "."),
    1: ("#AA4499", "."),
    2: ("#B8A13A", "."),
    3: ("#6699CC", "."),
}
CLASSES = "untriaged", "immediate", "delayed"  # classes 0, 1 and 2
LOOKS |= dict(zip(CLASSES, (LOOKS[SU], LOOKS[SC1], LOOKS[SC2]), strict=True))
NAMES = {SC1: "SC1, serve class 1", SU: "SU, serve untriaged", TR: "Tr, triage"}
NAMES[SC2] = "SC2, serve class 2"


def colour(name: object) -> str:
    """The colour of an action, a policy's name, a class's name, or a spare (0 to 3)."""
    return LOOKS.get(name, LOOKS[0])[0]


def marker(name: object) -> str:
    return LOOKS.get(name, LOOKS[0])[1]


class Picture(Figure):
    """A figure that shows itself when it is the last line of a cell."""

    def _repr_png_(self) -> bytes:
        buffer = io.BytesIO()
        self.savefig(buffer, format="png", metadata={"Software": None})
        return buffer.getvalue()

    def __repr__(self) -> str:
        return "<picture>"


def figure(
    panels: int = 1, height: float = 3.6, left: float = 0.8
) -> tuple[Picture, Any]:
    """A figure and its Axes (a tuple of them if `panels` > 1). Sizes are in inches.

    The margins are fixed, since automatic layout would double an explorer's delay.
    """
    fig = Picture((WIDTH, height), DPI, facecolor="white")
    FigureCanvasAgg(fig)
    gap = 0.8
    width = (WIDTH - left - 0.25 - gap * (panels - 1)) / panels
    for k in range(panels):
        x = left + k * (width + gap)
        ax = fig.add_axes((x / WIDTH, 0.55 / height, width / WIDTH, 1 - 1.2 / height))
        ax.spines[["top", "right"]].set_visible(False)
        ax.tick_params(labelsize=9)
    return fig, fig.axes[0] if panels == 1 else tuple(fig.axes)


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
    # A legend is slow to build, so one that already says this is kept.
    says = repr(
        [(n, isinstance(h, Line2D) and h.get_color()) for n, h in entries.items()]
    )
    legend = ax.get_legend()
    if legend is None or legend.get_gid() != says:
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
        legend.set_gid(says)
    legend.set_visible(True)
    return True


def whole_ticks(*axes: Any) -> None:
    for axis in axes:
        axis.set_major_locator(MaxNLocator(9, integer=True, steps=[1, 2, 5, 10]))
