"""A frame is exactly what a drawing function draws on a new figure."""

import io
import sys
import threading
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

from .. import hypotheses
from .._inputs import InputError
from .._snapshot import frozen, namespace_of

if TYPE_CHECKING:
    from ..plots.picture import Picture

NO_PYPLOT = (
    "{} does not reach this picture. Draw on the Axes that the function is "
    "given, as in ax.plot(...) or ax.figure.colorbar(...), and leave out plt.show()."
)
HARMLESS = {"cm", "color_sequences", "colormaps", "get_cmap", "rcParams", "setp"}


class Frame(NamedTuple):
    image: str  # an <img>
    verdict: str
    printed: str
    error: Exception | None


class WatchedPyplot:
    """Stands in for `plt`. It passes every call on, and notes those that draw."""

    def __init__(self) -> None:
        self._asked_for: list[str] = []

    def __getattr__(self, name: str) -> Any:
        if name.islower() and not name.startswith("_") and name not in HARMLESS:
            self._asked_for.append(name)
        return getattr(sys.modules["matplotlib.pyplot"], name)


class Canvas:
    """Calls `draw(ax, **values)`, with its global names as they were at the start."""

    def __init__(
        self,
        draw: Callable[..., Any],
        panels: int,
        height: float,
        left: float,
        alt: str,
    ) -> None:
        self._original, self._layout = draw, (panels, height, left)
        self._alt, self._printed = alt, io.StringIO()
        self._values: dict[str, Any] = {}
        self._figure: Picture | None = None
        self._pyplot = WatchedPyplot()
        self.forget()

    def forget(self) -> None:
        """Read the function's global names afresh."""
        stand_ins: dict[str, Any] = {"print": self._print}
        pyplot = sys.modules.get("matplotlib.pyplot")
        for name, value in list(namespace_of(self._original).items()):
            if pyplot and value is pyplot:
                stand_ins[name] = self._pyplot
        self._draw = frozen(self._original, **stand_ins)

    def _new_figure(self, alt: str) -> "Picture":
        # Only now, so that the game starts without Matplotlib, which is slow to load.
        from ..plots.picture import Picture

        return Picture(*self._layout, alt)

    def _print(self, *words: object, file: Any = None, **options: Any) -> None:
        # Not `redirect_stdout`, which would also take a running cell's output.
        print(*words, file=file or self._printed, **options)

    @property
    def figure(self) -> "Picture":
        """The figure on show. A kept frame has none, so it may be drawn again."""
        if self._figure is None:
            self.paint(self._values)
        assert self._figure is not None
        return self._figure

    def recall(self, values: dict[str, Any]) -> None:
        self._values, self._figure = values, None

    def paint(self, values: dict[str, Any]) -> Frame:
        """A callback has no cell to raise or warn into, so faults are told in words."""
        self._values, self._printed = values, io.StringIO()
        self._figure = figure = self._new_figure(self._alt)
        self._pyplot._asked_for.clear()
        open_before = _pyplot_figures()
        notes: list[str] = []
        listening, fault = hypotheses.listener.set(notes.append), None
        try:
            verdict = str(self._draw(figure.panels, **values) or "")
            image = figure.html(verdict)
        except Exception as error:
            verdict = str(error)
            if not isinstance(error, InputError):
                fault, verdict = error, f"The drawing function failed: {error!r}"
            self._figure = self._new_figure("No picture at this setting.")
            self._figure.clear()
            image = self._figure.html()
        finally:
            hypotheses.listener.reset(listening)
            notes += self._clear_up_after_pyplot(open_before)
        verdict = " ".join([verdict, *dict.fromkeys(notes)]).strip()
        return Frame(image, verdict, self._printed.getvalue(), fault)

    def _clear_up_after_pyplot(self, open_before: set[int]) -> list[str]:
        """Close the figures that the function opened, and give a note if it drew."""
        asked_for = self._pyplot._asked_for
        # On another thread, a new figure may be that of a cell which is running.
        if not asked_for and threading.current_thread() is not threading.main_thread():
            return []
        strays = _pyplot_figures() - open_before
        for number in strays:
            sys.modules["matplotlib.pyplot"].close(number)
        if asked_for:
            return [NO_PYPLOT.format(f"plt.{asked_for[0]}")]
        return [NO_PYPLOT.format("pyplot")] if strays else []


def _pyplot_figures() -> set[int]:
    """The numbers of pyplot's open figures. It is slow to import, so we never do."""
    get_fignums = getattr(sys.modules.get("matplotlib.pyplot"), "get_fignums", list)
    return set(get_fignums())
