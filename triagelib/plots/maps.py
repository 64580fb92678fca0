"""A policy as a map of the states (i, k2)."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from matplotlib.axes import Axes

from ..policies import ACTIONS, Action, Policy, State, checked_policy
from .style import INK, NAMES, colour, label, marker, whole_ticks


def policy_map(
    ax: Axes,
    policy: Policy,
    n: int,
    k1: int = 0,
    names: Mapping[Action, str] | None = None,
) -> None:
    """The action in each state with `k1` class-1 patients and at most `n` in all.

    `names` puts your own words for the actions in the legend.
    """
    policy = checked_policy(policy)
    points: dict[Action, list[tuple[int, int]]] = defaultdict(list)
    for i in range(n - k1 + 1):
        for k2 in range(n - k1 - i + 1):
            if i or k1 or k2:
                points[policy(i, k1, k2)].append((i, k2))
    inches = min(ax.bbox.size) / ax.figure.dpi
    if names is None:
        wide = ax.bbox.width / ax.figure.dpi > 5
        names = NAMES if wide else {action: str(action) for action in ACTIONS}
    for action in filter(points.__contains__, ACTIONS):
        ax.plot(
            *zip(*points[action], strict=True),
            linestyle="",
            marker=marker(action),
            markersize=min(8, 44 * inches / (n + 1)),
            markeredgewidth=0,
            color=colour(action),
            label=names[action],
        )
    whole_ticks(ax.xaxis, ax.yaxis)
    span = -0.7, n + 0.7
    label(ax, "Untriaged, i", "Waiting in class 2, k2", xlim=span, ylim=span)


def route(ax: Axes, states: Iterable[State], name: str = "one incident") -> None:
    """The path of one incident across a policy map, from a ring at its start."""
    i, _, k2 = zip(*states, strict=True)
    ax.plot(i, k2, color=INK, linewidth=2, alpha=0.75, label=name)
    ax.plot(i[0], k2[0], "o", markersize=13, markerfacecolor="none", color=INK)
    label(ax)
