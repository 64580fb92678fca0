"""A figure that shows itself in a notebook, with no help from pyplot."""

import base64
import threading
from typing import Any

from IPython.core.getipython import get_ipython
from IPython.display import display
from matplotlib import rcParams, rcParamsDefault
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import same_color, to_rgb
from matplotlib.figure import Figure
from matplotlib.text import Text

from . import rendering
from .style import INK

WIDTH, DPI = 7.8, 105  # fits JupyterLab in a 1280-pixel window


class Picture(Figure):
    """End a cell with it, or call `show`. The margins are fixed, for speed."""

    def __init__(
        self, panels: int = 1, height: float = 3.6, left: float = 0.8, alt: str = ""
    ) -> None:
        super().__init__((WIDTH, height), DPI, facecolor="white")
        FigureCanvasAgg(self)
        self.alt, self._panels, self._shown = alt, panels, False
        gap = 0.8
        width = (WIDTH - left - 0.25 - gap * (panels - 1)) / panels
        self.subplots_adjust(
            left / WIDTH,
            0.55 / height,
            1 - 0.25 / WIDTH,
            1 - 0.65 / height,
            gap / width,
        )
        for k in range(panels):
            ax = self.add_subplot(1, panels, k + 1)
            ax.spines[["top", "right"]].set_visible(False)
            ax.tick_params(labelsize=9)
            if _dark_style():
                ax.set_prop_cycle(rcParamsDefault["axes.prop_cycle"])

    @property
    def panels(self) -> Any:
        """Its Axes, or a tuple of them if there are several."""
        return self.axes[0] if self._panels == 1 else tuple(self.axes[: self._panels])

    def draw(self, renderer: Any) -> None:
        if _dark_style():
            self._back_to_ink()
        super().draw(renderer)

    def _back_to_ink(self) -> None:
        """Our paper is white, so whatever a dark style made pale must turn dark."""
        for ax in self.axes:
            if same_color(ax.get_facecolor(), rcParams["axes.facecolor"]):
                ax.set_facecolor("white")
            ax.spines[:].set_edgecolor(INK)
            ax.tick_params(which="both", colors=INK, grid_color="#b0b0b0")
            if legend := ax.get_legend():
                legend.get_frame().set_facecolor("white")
        keys: Any = "text.color", "axes.labelcolor", "axes.titlecolor"
        pale = {to_rgb(rcParams[key]) for key in keys if rcParams[key] != "auto"}
        for text in self.findobj(Text):
            if to_rgb(text.get_color()) in pale:
                text.set_color(INK)

    def html(self, verdict: str = "") -> str:
        alt = f"{self.alt or rendering.described(self)} {verdict}".strip()
        return rendering.img(rendering.svg(self), alt, self.bbox.width)

    def show(self, warn: bool = True) -> None:
        display(self)

    def png(self) -> bytes:
        return rendering.png(self)

    def _repr_png_(self) -> bytes:
        return self.png()

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        self._shown = True
        data = {
            "text/html": rendering.still(self.html()),
            "image/png": base64.b64encode(self.png()).decode(),
        }
        return data, {"image/png": {"width": round(self.bbox.width)}}

    def __repr__(self) -> str:
        return "<picture>"


def figure(
    panels: int = 1, height: float = 3.6, left: float = 0.8, alt: str = ""
) -> tuple[Picture, Any]:
    """A figure and its Axes (a tuple of them if `panels` > 1). Sizes are in inches.

    `alt` says what to see in it, for a reader who cannot.
    """
    picture = Picture(panels, height, left, alt)
    _heed_pyplots_show(picture)
    return picture, picture.panels


def _heed_pyplots_show(picture: Picture) -> None:
    """pyplot does not know the picture, so a cell's `plt.show()` would skip it."""
    shell = get_ipython()
    if shell is None or threading.current_thread() is not threading.main_thread():
        return

    def after_the_cell(result: Any) -> None:
        shell.events.unregister("post_run_cell", after_the_cell)
        if not picture._shown and "plt.show(" in result.info.raw_cell:
            picture.show()

    shell.events.register("post_run_cell", after_the_cell)


def _dark_style() -> bool:
    keys: Any = "text.color", "axes.labelcolor", "xtick.color"
    return any(sum(to_rgb(rcParams[key])) > 1.8 for key in keys)
