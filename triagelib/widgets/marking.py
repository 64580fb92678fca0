"""The reader's own mark for a written answer."""

from collections.abc import Callable

import ipywidgets

from ..exercises.record import SOLVED, TRIED
from .panel import Panel, part


class Marking(Panel):
    """Two buttons. `on_mark` is given each new mark."""

    def __init__(
        self, number: int, mark: str | None, on_mark: Callable[[str], None]
    ) -> None:
        self.buttons = ipywidgets.ToggleButtons(
            options=[("It makes every point", SOLVED), ("Not yet", TRIED)],
            value=mark,
            description=f"Mark your answer to exercise {number} against the solution",
        )
        self.buttons.observe(lambda change: on_mark(change.new), "value")
        super().__init__([part(ipywidgets.HBox([self.buttons]), "controls")])
        self.verdict = f"Your own mark for exercise {number}."
