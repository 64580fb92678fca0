"""The one mechanism behind every interactive picture in the course."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import ipywidgets

from .._inputs import InputError
from ..course import markup
from .canvas import Canvas, Frame
from .controls import LABELS
from .panel import PicturePanel, part

IDLE = 0.05  # seconds without a move, after which the reader is taken to be looking
KEPT = 300  # frames, of about 50 kB each
INTERRUPTED = "Interrupted. The picture is of an earlier setting: move a control."


class Explorer(PicturePanel):
    """Call `draw(ax, **values)` on a new figure whenever a control moves.

    Each keyword control feeds the argument of the same name. With `panels` > 1, `ax`
    is a tuple. `alt` says what to see, for a reader who cannot. A `slow` explorer
    updates on release and says that it is working.

    `draw` returns the verdict, or raises InputError to explain a setting that has no
    picture. Its frames are kept, and it reads global names as they are now; `refresh`
    forgets both. Unless it is `slow`, a slider's next position is drawn while idle.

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
        alt: Any = "",
        **controls: Any,
    ) -> None:
        if not isinstance(alt, str):  # a control that happens to have this name
            controls["alt"], alt = alt, ""
        self.controls, self.slow = controls, slow
        for name, control in controls.items():
            if not isinstance(control, ipywidgets.ValueWidget):
                raise InputError(f"{name} must be a slider or choice, not {control!r}.")
            control.description = control.description or LABELS.get(name, name)
            if control.has_trait("continuous_update"):
                control.continuous_update = not slow
            control.observe(self._moved, "value")
        self._start, self._resetting = self.values, False
        self._frames: dict[str, Frame] = {}
        self._ahead: asyncio.TimerHandle | None = None
        reset = ipywidgets.Button(description="Reset")
        reset.on_click(lambda _: self.reset())
        row = part(ipywidgets.HBox([*controls.values(), reset]), "controls")
        super().__init__([row], Canvas(draw, panels, height, left, alt))
        part(self, "explorer")._update()
        if self.error:  # inside a cell, a traceback is the most helpful thing
            raise self.error

    @property
    def values(self) -> dict[str, Any]:
        return {name: control.value for name, control in self.controls.items()}

    def reset(self) -> None:
        """Put every control back, and redraw once."""
        self._resetting = True
        try:
            for name, value in self._start.items():
                self.controls[name].value = value
        finally:
            self._resetting = False
        self._update()

    def refresh(self) -> None:
        """Draw afresh, after a change to something that `draw` reads."""
        self._frames.clear()
        self.canvas.forget()
        self._update()

    def _moved(self, change: Any) -> None:
        # The browser sends no new position until this returns, and then only the
        # newest. So a fast drag builds no backlog.
        if self._resetting:
            return
        if self._ahead:
            self._ahead.cancel()
        self._update()
        control = change.owner
        by_hand = bool(control._property_lock)  # as opposed to by a program
        if by_hand and control.has_trait("step") and not self.slow:
            with suppress(RuntimeError, TypeError):  # no event loop; not one number
                step = control.step if change.new > change.old else -control.step
                onward = round(change.new + step, 10)
                loop = asyncio.get_running_loop()
                self._ahead = loop.call_later(IDLE, self._draw_ahead, control, onward)

    def _draw_ahead(self, slider: Any, value: float) -> None:
        """While the reader looks, draw the slider's next position."""
        values = {
            name: value if control is slider else control.value
            for name, control in self.controls.items()
        }
        if getattr(slider, "min", value) <= value <= getattr(slider, "max", value):
            self._frame(values)
            self.canvas.recall(self.values)

    def _frame(self, values: dict[str, Any]) -> Frame:
        key = repr(
            [
                (getattr(c, "index", 0), f"{x:.12g}" if isinstance(x, float) else x)
                for c, x in zip(self.controls.values(), values.values(), strict=True)
            ]
        )
        self.canvas.recall(values)
        frame = self._frames.pop(key, None) or self._paint(values)
        if not frame.error:
            self._frames[key] = frame  # last, as the most recently seen
        if len(self._frames) > KEPT:
            del self._frames[next(iter(self._frames))]
        return frame

    def _paint(self, values: dict[str, Any]) -> Frame:
        if self.slow:
            self._say("Working…")
        try:
            return self.canvas.paint(values)
        except KeyboardInterrupt:
            self._say(INTERRUPTED)
            raise

    def _update(self) -> None:
        self._show(self._frame(self.values))

    def _still(self) -> dict[str, str]:
        settings = "; ".join(
            f"{c.description} = {getattr(c, 'label', c.value)}"
            for c in self.controls.values()
        )
        caption = self._caption(f"A still picture, at {settings}.")
        return {
            "text/html": markup.still(self._view.value, caption),
            "image/png": self._png(),
        }
