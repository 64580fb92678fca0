"""The shuffled steps of a proof, and the proof that the reader builds from them.

The page moves the steps (assembly.js), so that a move is instant and keeps the
keyboard's focus. It tells the kernel the draft through a hidden text box.
"""

import html
import re
from collections.abc import Callable
from pathlib import Path

import ipywidgets

from ..course import markup
from ..exercises.proofs import Proof
from ..exercises.verdicts import RIGHT, Verdict
from .panel import WAKE, Panel, part, script

# A draft is the letters of the steps in use. This ends it once the reader has asked for
# a verdict: a separate button's message could overtake the last move.
CHECKED = "?"

_CSS, _JS = (
    Path(__file__).with_suffix(kind).read_text("utf-8") for kind in (".css", ".js")
)
_MOVES = {
    "add": ("Add", "Add step {} to your proof"),
    "up": ("↑", "Move step {} up"),
    "down": ("↓", "Move step {} down"),
    "remove": ("Remove", "Remove step {} from your proof"),
}


class Assembly(Panel):
    """`judge` is given the letters to check, and `keep` each new draft.

    `keep` may return a warning for the reader.
    """

    def __init__(
        self,
        number: int,
        proof: Proof,
        draft: str,
        judge: Callable[[str], Verdict],
        keep: Callable[[str], str],
    ) -> None:
        self._number, self._proof = number, proof
        self._judge, self._keep = judge, keep
        self.draft = part(ipywidgets.Text(draft), "draft").add_class("triage-hidden")
        self._marks = part(ipywidgets.HTML(), "hidden")
        board = ipywidgets.HTMLMath(self._board())
        super().__init__([self.draft, self._marks, part(board, "board")])
        part(self, "proof")
        self._respond()
        self.draft.observe(
            lambda _: self._respond(self._keep(self.draft.value)), "value"
        )

    @property
    def order(self) -> str:
        """The steps in use. A stored draft may name some that no longer exist."""
        known = (letter for letter in self.draft.value if letter in self._proof.steps)
        return "".join(dict.fromkeys(known))

    def _respond(self, warning: str = "") -> None:
        self.verdict = self._marks.value = ""
        if self.draft.value.endswith(CHECKED) and self.order:
            status, words = self._judge(self.order)
            sign = "✓" if status == RIGHT else "✗"
            self.verdict = f"{sign} Exercise {self._number}. {status}. {words}"
            fault = self._proof.fault(self.order)
            self._marks.value = f'<i data-fault="{fault.letter}"></i>' if fault else ""
        elif self.draft.value == CHECKED:
            self.verdict = "Add some steps to your proof first."
        self._say(f"{self.verdict} {warning}".strip())

    def _task(self) -> str:
        true, steps = len(self._proof.true), len(self._proof.steps)
        rest = {0: "", 1: " The other is false."}.get(
            steps - true, " The others are false."
        )
        return f"{true} of these {steps} steps make a proof.{rest}"

    def _board(self) -> str:
        rows = "".join(
            f'<li data-step="{letter}"><b>{letter}</b><span>{_typeset(step.words)}'
            f'</span><span class="triage-moves">{_buttons(letter)}</span></li>'
            for letter, step in self._proof.steps.items()
        )
        return (
            f"<style>{_CSS}</style><p><b>{self._task()}</b></p>"
            f'<ul class="triage-unused" aria-label="Steps not in use">{rows}</ul>'
            "<p><b>Your proof.</b> Any order will do in which each step follows from "
            "those above it.</p>"
            '<ol class="triage-used" aria-label="Your proof"></ol>'
            '<button data-move="check">Check my proof</button> '
            '<button data-move="clear">Start again</button>'
            '<span class="triage-said" aria-live="polite"></span>'
            f"{script(_JS)}"
        )

    def _repr_mimebundle_(self, **kwargs: object) -> dict[str, object]:
        steps = [f"{k}. {step.words}" for k, step in self._proof.steps.items()]
        text = "\n".join([self._task(), *steps])
        return super()._repr_mimebundle_(**kwargs) | {"text/plain": text}

    def _still(self) -> dict[str, str]:
        rows = "".join(
            f"<p><b>{letter}.</b> {_typeset(step.words)}</p>"
            for letter, step in self._proof.steps.items()
        )
        task = f"<p><b>{self._task()}</b></p>"
        note = (
            "<p><i>Put the true ones in an order in which each follows. "
            f'<span class="triagelib-wake">{WAKE}</span></i></p>'
        )
        return {"text/html": markup.still(task, rows, note)}


def _buttons(letter: str) -> str:
    return "".join(
        f'<button data-move="{move}" aria-label="{name.format(letter)}">{face}</button>'
        for move, (face, name) in _MOVES.items()
    )


def _typeset(words: str) -> str:
    """Text as HTML, with each $formula$ marked for MathJax, in Jupyter or on a site."""
    formula = r'<span class="mathjax_process">\\(\1\\)</span>'
    return re.sub(r"\$(.+?)\$", formula, html.escape(words))
