"""Take the reader's guess, and come back to it."""

from collections.abc import Iterable

import ipywidgets

from .._inputs import InputError
from ..course import markup
from ..course.memory import Memory
from .panel import Panel, paragraph, part


class Guess(Panel):
    """A button for each option. End a later cell with `guess.reveal(answer)`.

    Given a `lesson`, the guess is remembered between visits.

    >>> guess = Guess("three", "thirty")
    >>> guess.buttons.value = "three"
    >>> guess.reveal("thirty").verdict
    'You guessed “three”. The answer is “thirty”.'
    """

    def __init__(self, *options: str, lesson: str | None = None) -> None:
        self._memory = Memory(lesson)
        self.buttons = ipywidgets.ToggleButtons(
            options=options, value=None, description="Your guess"
        )
        row = ipywidgets.HBox([part(self.buttons, "inline")])
        super().__init__([part(row, "controls")])
        self.verdict = f"Your guess: {_listed(options)}?"
        # By any of these options, since a lesson may hold more than one question.
        earlier = [x for x in self._memory.history("guess") if x in options]
        self.buttons.value = earlier[-1] if earlier else None
        self.buttons.observe(self._note, "value")

    def reveal(self, answer: str) -> Panel:
        """The answer beside the guess, once there is a guess or it is asked for."""
        if answer not in self.buttons.options:
            raise InputError(
                f"answer must be {_listed(self.buttons.options)}, not {answer!r}."
            )
        return _Reveal(self.buttons, answer)

    def _note(self, change: object) -> None:
        self._memory.keep("guess", self.buttons.value)
        self._say(self._memory.warning)


class _Reveal(Panel):
    def __init__(self, buttons: ipywidgets.ToggleButtons, answer: str) -> None:
        self._buttons, self._answer = buttons, answer
        self._plainly = f"The answer to the opening question is “{answer}”."
        self.ask = ipywidgets.Button(description="Just show the answer")
        self.ask.on_click(self._tell)
        self._offer = part(ipywidgets.HBox([buttons, self.ask]), "controls")
        super().__init__([self._offer])
        buttons.observe(self._tell, "value")
        if buttons.value is None:
            self.verdict = "The opening question's answer shows here after your guess."
            self._say(self.verdict)
        else:
            self._tell()

    def _tell(self, cause: object = None) -> None:
        guessed = self._buttons.value
        self.verdict = self._plainly
        if guessed == self._answer:
            self.verdict = f"You guessed “{guessed}”, and you were right."
        elif guessed is not None:
            self.verdict = f"You guessed “{guessed}”. The answer is “{self._answer}”."
        self._offer.add_class("triage-hidden")
        self._say(self.verdict)

    def _still(self) -> dict[str, str]:
        fold = "<summary>The answer to the opening question</summary>"
        fold += paragraph(f"“{self._answer}”")
        return {"text/html": markup.still(f"<details>{fold}</details>")}


def _listed(options: Iterable[str]) -> str:
    return " or ".join(f"“{option}”" for option in options)
