"""A figure that is kept between frames, and repaints only what changed."""

import io
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
from matplotlib.axes import Axes
from matplotlib.text import Text
from PIL import Image

from ..plots import figure

T = TypeVar("T")


class Canvas:
    """Ticks, axis labels and legends take most of a frame's time, and seldom change.

    So we keep their pixels, and draw only the data over them while they stay the same.
    """

    def __init__(self, panels: int, height: float, left: float) -> None:
        self.figure, self._axes = figure(panels, height, left)
        self._agg: Any = self.figure.canvas
        self._scenery: object = None
        self._background: object = None

    def paint(self, draw: Callable[[Any], T]) -> tuple[Image.Image, T]:
        """Call `draw` on emptied axes. Return the picture, and what `draw` returned."""
        for ax in self.figure.axes:
            _empty(ax)
        result = draw(self._axes)

        data = [a for ax in self.figure.axes for a in (*_data(ax), *_titles(ax))]
        scenery = [_scenery(ax) for ax in self.figure.axes]
        if scenery == self._scenery:
            self._agg.restore_region(self._background)
        else:
            for artist in data:
                artist.set_animated(True)  # which a full draw leaves out
            self._agg.draw()
            self._background = self._agg.copy_from_bbox(self.figure.bbox)
            self._scenery = scenery
        for artist in sorted(data, key=lambda artist: artist.zorder):
            self.figure.draw_artist(artist)
        image = Image.fromarray(np.asarray(self._agg.buffer_rgba()))
        return image.convert("RGB"), result


def png(image: Image.Image, effort: int) -> bytes:
    buffer = io.BytesIO()
    image.save(buffer, "png", compress_level=effort)
    return buffer.getvalue()


def _data(ax: Axes) -> list[Any]:
    return [*ax.images, *ax.collections, *ax.patches, *ax.lines, *ax.texts]


def _titles(ax: Axes) -> list[Text]:
    own = [child for child in ax.get_children() if isinstance(child, Text)]
    return [text for text in own if text not in ax.texts]


def _empty(ax: Axes) -> None:
    """As `ax.clear`, but keeping the ticks, which are slow to make."""
    for artist in _data(ax):
        artist.remove()
    if legend := ax.get_legend():
        legend.set_visible(False)
    ax.containers.clear()
    ax.set_prop_cycle(None)
    ax.relim()
    ax.set_autoscale_on(True)


def _scenery(ax: Axes) -> list[object]:
    """Everything that decides how the axes look without their data."""
    parts: list[object] = [ax.get_xlim(), ax.get_ylim(), ax.axison]
    for axis in ax.xaxis, ax.yaxis:
        ticks = list(axis.get_majorticklocs())
        names = axis.get_major_formatter().format_ticks(ticks)
        parts += [axis.get_label_text(), axis.get_scale(), ticks, names]
    legend = ax.get_legend()
    return [*parts, legend and legend.get_visible() and (legend.get_gid() or legend)]
