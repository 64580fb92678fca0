"""Boxes and arrows."""

from collections.abc import Iterable, Mapping

from matplotlib.axes import Axes

from .style import INK


def flowchart(
    ax: Axes,
    boxes: Mapping[str, tuple[float, float]],
    arrows: Iterable[tuple[str, ...]],
) -> None:
    """`boxes` places each text in the unit square. An arrow is (from, to[, caption]).

    An arrow may name a box by its first line.
    """
    ax.set_axis_off()
    ax.set_position((0, 0, 1, 1))
    ax.set(xlim=(0, 1), ylim=(0, 1))
    frame = {"boxstyle": "round,pad=0.45", "fc": "#f4f4f4", "ec": INK}
    drawn = {
        text.splitlines()[0]: ax.text(
            x, y, text, ha="center", va="center", size=9.5, bbox=frame
        )
        for text, (x, y) in boxes.items()
    }
    for source, target, *caption in arrows:
        a, b = drawn[source], drawn[target]
        (xa, ya), (xb, yb) = a.get_position(), b.get_position()
        ends = {"patchA": a.get_bbox_patch(), "patchB": b.get_bbox_patch()}
        line = {"arrowstyle": "-|>", "color": INK, **ends}
        ax.annotate("", (xb, yb), (xa, ya), arrowprops=line, zorder=4)
        for words in caption:
            blank = {"fc": "white", "ec": "none", "pad": 1.5}
            x, y = (xa + xb) / 2, (ya + yb) / 2
            ax.text(x, y, words, ha="center", va="center", size=9, bbox=blank, zorder=5)
