"""Who waits, and for how long."""

from collections.abc import Mapping, Sequence

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection

from .._inputs import Number
from ..policies import ACTIONS, TR, Action
from ..simulation import Event
from .style import CLASSES, FAINT, NAMES, colour, label, marker, whole_ticks


def timeline(
    ax: Axes,
    events: Sequence[Event],
    n: int,
    reveal: bool = True,
    names: Mapping[Action, str] = NAMES,
) -> None:
    """One row for each patient: a line while they wait, a block while in hand.

    A line is thick for class 1. Without `reveal`, only triage shows a class.
    """
    now = events[-1].end if events else 0
    until = {e.patient: e.start for e in events if e.action is not TR}
    known = {e.patient: e.hidden_class for e in events if reveal or e.action is TR}
    kinds = [known.get(patient, 0) for patient in range(n)]
    waits = LineCollection(
        [[(0, p + 1), (until.get(p, now), p + 1)] for p in range(n)],
        colors=[colour(CLASSES[j]) for j in kinds],
        linewidths=[(1, 3, 1)[j] for j in kinds],
        linestyles=[":" if j == 0 else "-" for j in kinds],
    )
    ax.add_collection(waits)
    for action in ACTIONS:
        spans = [(e.start, e.end, e.patient + 1) for e in events if e.action is action]
        boxes = [_box(start, end, row - 0.36, row + 0.36) for start, end, row in spans]
        ax.add_collection(PolyCollection(boxes, color=colour(action), lw=0, zorder=3))
        ax.plot(
            [(start + end) / 2 for start, end, _ in spans],
            [row for *_, row in spans],
            marker(action),
            color=colour(action),
            markeredgecolor="white",
            markeredgewidth=0.8,
            markersize=7,
            zorder=4,
            label=names[action],
        )
    whole_ticks(ax.yaxis)
    label(ax, "Minutes", "Patient", xlim=(0, max(now, 1) * 1.02), ylim=(n + 0.6, 0.4))


def waiting_areas(ax: Axes, jobs: Sequence[tuple[str, Action, Number, Number]]) -> None:
    """Jobs (name, action, cost rate, duration) done in order, with cost as area.

    Each is a band as high as its cost rate: pale while it waits, solid while in hand.
    """
    start, top = 0.0, float(sum(rate for _, _, rate, _ in jobs))
    ax.set(ylim=(0, top * 1.05 or 1))
    for name, action, rate, duration in jobs:
        end, bottom = start + float(duration), top - float(rate)
        for left, right, alpha in (0, start, 0.25), (start, end, 1):
            box = _box(left, right, bottom, top)
            shade = colour(action), alpha
            ax.add_collection(PolyCollection([box], facecolor=shade, edgecolor="white"))
        middle = (bottom + top) / 2
        if rate:
            ax.text(end, middle, f" {name}", va="center", size=9)
        else:  # nobody is in hand
            gap = PolyCollection([_box(start, end, 0, top)], hatch="//", zorder=0)
            gap.set(facecolor="none", edgecolor=FAINT)
            ax.add_collection(gap)
            ax.text((start + end) / 2, top + 0.2, name, ha="center", size=9)
        if start and rate:
            area = f"{float(rate) * start:.4g}"
            ax.text(start / 2, middle, area, ha="center", va="center", size=9)
        start, top = end, bottom
    label(ax, "Minutes", "Cost per minute", xlim=(0, start * 1.25))


def _box(
    left: float, right: float, low: float, high: float
) -> list[tuple[float, float]]:
    return [(left, low), (right, low), (right, high), (left, high)]
