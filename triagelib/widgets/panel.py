"""What every widget of the course shares: a look, a voice, and a still form."""

import base64
import html
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import ipywidgets

from ..course import markup
from .canvas import Canvas, Frame

WAKE = "To use it, click “Wake this lesson” in the toolbar."

_CSS, _JS = (
    Path(__file__).with_suffix(kind).read_text("utf-8") for kind in (".css", ".js")
)


def script(code: str) -> str:
    """HTML that runs `code` in each view, since an HTML widget runs no <script>."""
    return (
        f'<img hidden alt="" onload="{html.escape(code)}" src="'
        'data:image/svg+xml,%3Csvg xmlns=%22http://www.w3.org/2000/svg%22/%3E">'
    )


# ipywidgets has no way to set ARIA attributes.
_DRESS = f"<style>{_CSS}</style>{script(_JS)}"


def part(widget: Any, name: str) -> Any:
    """`widget`, with the class by which panel.css and panel.js know it."""
    return widget.add_class(f"triage-{name}")


def paragraph(words: str, tag: str = "p") -> str:
    return f"<{tag}>{html.escape(words)}</{tag}>" if words else ""


class Panel(ipywidgets.VBox):  # type: ignore[misc]
    """Some parts, and under them a verdict in words, which screen readers announce."""

    def __init__(self, parts: Iterable[Any]) -> None:
        self.verdict = ""
        self._words = part(ipywidgets.HTML(), "verdict")
        super().__init__([part(ipywidgets.HTML(_DRESS), "dress"), *parts, self._words])
        part(self, "panel").add_class("mathjax_ignore")

    def _say(self, words: str, printed: str = "") -> None:
        self._words.value = paragraph(words) + paragraph(printed, "pre")

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.verdict}>"

    def _still(self) -> dict[str, str]:
        return {"text/html": markup.still(self._caption())}

    def _repr_mimebundle_(self, **kwargs: Any) -> dict[str, Any]:
        """Live in JupyterLab; a picture with a caption where there is no kernel."""
        live = super()._repr_mimebundle_(**kwargs)
        return {**live, "text/plain": self.verdict, **self._still()}

    def _caption(self, note: str = "") -> str:
        verdict = f"<p><b>{html.escape(self.verdict)}</b></p>" if self.verdict else ""
        wake = f'<span class="triagelib-wake">{WAKE}</span>'
        return f"{verdict}<p><i>{html.escape(note)} {wake}</i></p>"


class PicturePanel(Panel):
    """A panel with a picture that updates in place."""

    def __init__(self, parts: Iterable[Any], canvas: Canvas) -> None:
        self.canvas = canvas
        self.error: Exception | None = None  # the last frame's fault, if it had one
        self._view = part(ipywidgets.HTML(), "picture")
        self._picture: Any = None
        super().__init__([*parts, self._view])

    @property
    def picture(self) -> Any:
        """The picture as an Image widget that holds a PNG, for programs."""
        if self._picture is None:
            self._picture = ipywidgets.Image(value=self.canvas.figure.png())
        return self._picture

    def _show(self, frame: Frame) -> None:
        self.verdict, self.error = frame.verdict, frame.error
        self._view.value = frame.image
        self._say(frame.verdict, frame.printed)
        if self._picture is not None:
            self._picture.value = self.canvas.figure.png()

    def _png(self) -> str:
        return base64.b64encode(self.canvas.figure.png()).decode()
