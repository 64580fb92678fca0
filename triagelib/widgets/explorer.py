"""The one mechanism behind every interactive picture in the course."""

import base64
import html
import textwrap
import warnings
from collections.abc import Callable, Iterable
from typing import Any

import ipywidgets
import numpy as np
from PIL import Image

from .._inputs import InputError
from ..hypotheses import HypothesisWarning
from ..plots.style import DPI, WIDTH, figure
from .canvas import Canvas, png
from .controls import LABELS


class Panel(ipywidgets.VBox):  # type: ignore[misc]
    """Controls, a picture that updates in place, and a verdict in words."""

    def __init__(
        self, controls: Iterable[Any], draw: Callable[[Any], str | None], canvas: Canvas
    ) -> None:
        self._draw, self.canvas = draw, canvas
        self.error: Exception | None = None  # the last call's fault, if it had one
        self.picture = ipywidgets.Image(layout={"max_width": "100%", "margin": "0"})
        self._words = ipywidgets.HTML(layout={"min_height": "3.2em", "margin": "4px 0"})
        row = ipywidgets.HBox(list(controls), layout={"flex_flow": "row wrap"})
        layout = {"max_width": f"{WIDTH * DPI:.0f}px", "align_items": "flex-start"}
        super().__init__([row, self.picture, self._words], layout=layout)
        self.refresh()
        if self.error:  # inside a cell, a traceback is the most helpful thing
            raise self.error

    def refresh(self) -> None:
        """Redraw. A widget's callback has no cell to raise into, so faults are told."""
        self.error = None
        try:
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always", HypothesisWarning)
                self._image, verdict = self.canvas.paint(self._draw)
            notes = dict.fromkeys(str(warning.message) for warning in caught)
            verdict = " ".join([str(verdict or ""), *notes]).strip()
        except Exception as error:
            verdict = str(error)
            if not isinstance(error, InputError):
                self.error = error
                verdict = f"The drawing function failed: {error!r}"
            size = self.canvas.figure.canvas.get_width_height()
            self._image = Image.new("RGB", size, "white")
        self.verdict = verdict
        self.picture.value = png(self._image, effort=1)
        self._say(verdict)

    def _say(self, words: str) -> None:
        style = "line-height:1.5; font-size:14px; font-weight:600"
        self._words.value = (
            f'<div role="status" style="{style}">{html.escape(words)}</div>'
        )

    def _settings(self) -> str:
        return ""

    def _repr_mimebundle_(self, **kwargs: Any) -> dict[str, Any]:
        """Live in JupyterLab; a picture with a caption where there is no kernel."""
        lines = textwrap.wrap(self.verdict, 108) + textwrap.wrap(self._settings(), 108)
        strip, ax = figure(height=2)
        ax.remove()
        strip.set_figheight(0.2 * len(lines) + 0.12)
        strip.text(0.012, 0.5, "\n".join(lines), size=9, va="center", parse_math=False)
        agg: Any = strip.canvas
        agg.draw()
        caption = np.asarray(agg.buffer_rgba())[..., :3]
        still = Image.fromarray(np.vstack([np.asarray(self._image), caption]))
        return {
            **super()._repr_mimebundle_(**kwargs),
            "image/png": base64.b64encode(png(still, effort=9)).decode(),
            "text/plain": self.verdict,
        }


class Explorer(Panel):
    """Call `draw(ax, **values)` whenever a control moves. It returns the verdict.

    Each keyword control feeds the argument of the same name. With `panels` > 1, `ax`
    is a tuple. A `slow` explorer updates on release and says that it is working.
    `draw` may raise InputError to explain a setting that has no picture.

    >>> from triagelib.widgets import slider
    >>> def draw(ax, n):
    ...     ax.plot(range(n))
    ...     return f"{n} points"
    >>> Explorer(draw, n=slider(2, 9, start=5)).verdict
    '5 points'
    """

    def __init__(
        self,
        draw: Callable[..., str | None],
        *,
        panels: int = 1,
        height: float = 3.6,
        left: float = 0.8,
        slow: bool = False,
        **controls: Any,
    ) -> None:
        self.controls, self.slow = controls, slow
        for name, control in controls.items():
            if not isinstance(control, ipywidgets.ValueWidget):
                raise InputError(f"{name} must be a slider or choice, not {control!r}.")
            control.description = control.description or LABELS.get(name, name)
            control.style.description_width = "135px"
            control.layout.min_width = "365px"
            control.layout.display = "flex"  # the label beside a choice, not above it
            if control.has_trait("continuous_update"):
                control.continuous_update = not slow
            control.observe(self._moved, "value")
        self._start, self._resetting = self.values, False
        reset = ipywidgets.Button(description="Reset", layout={"width": "70px"})
        reset.on_click(lambda _: self.reset())
        super().__init__(
            [*controls.values(), reset],
            lambda ax: draw(ax, **self.values),
            Canvas(panels, height, left),
        )

    @property
    def values(self) -> dict[str, Any]:
        return {name: control.value for name, control in self.controls.items()}

    def reset(self) -> None:
        """Put every control back, and redraw once."""
        self._resetting = True
        for name, value in self._start.items():
            self.controls[name].value = value
        self._resetting = False
        self.refresh()

    def _moved(self, change: object) -> None:
        if not self._resetting:
            if self.slow:
                self._say("Working…")
            self.refresh()

    def _settings(self) -> str:
        shown = (
            f"{c.description} = {getattr(c, 'label', c.value)}"
            for c in self.controls.values()
        )
        return f"Run the cell to move the controls: {'; '.join(shown)}."
