"""A lesson's exercises: check the reader's answer, run a solution, keep the tally."""

import copy
import html
from collections.abc import Callable, Mapping
from typing import Any

from .._inputs import InputError
from .._snapshot import Snapshot, frozen
from .proofs import FalseStep, Proof, Step
from .record import SOLVED, TRIED, Record
from .solutions import solution_code
from .verdicts import NOT_TRIED, RIGHT, WRONG, Verdict, judge

WRITTEN = "Yours to mark, against the list in its solution"
OWN_MARKS = {
    SOLVED: "Right, by your own mark",
    TRIED: "Not right yet, by your own mark",
}
MARKS = {RIGHT: ("✓", "#009E73"), WRONG: ("✗", "#D55E00")}
MARKS |= {OWN_MARKS[SOLVED]: MARKS[RIGHT], OWN_MARKS[TRIED]: MARKS[WRONG]}


class Practice:
    """The exercises of one lesson. `lesson` is its file, which holds the solutions.

    >>> from triagelib.exercises import expect
    >>> practice = Practice("01_the_decision_process.ipynb")
    >>> @practice.exercise(1, "Half of eight")
    ... def _(answer):
    ...     expect(answer, to_be=4, hint="Divide.", mistakes={16: "That is double."})
    >>> practice.check(1, 16)
    ✗ Exercise 1. Not right yet. Your answer is 16. That is double.
    """

    def __init__(self, lesson: str) -> None:
        self.lesson = lesson
        self.titles: dict[int, str] = {}
        self.verdicts: dict[int, Verdict] = {}
        self._checks: dict[int, Callable[..., str | None]] = {}
        self.proofs: dict[int, Proof] = {}
        self._drafts: dict[int, str] = {}
        self._names: dict[str, Any] = {}  # the lesson's, for its solutions
        self._tally: Any = None
        self._record = Record(lesson)

    def exercise(self, number: int, title: str) -> Callable[[Any], None]:
        """Decorate a check. It raises AssertionError, or may return a closing word."""

        def register(check: Any) -> None:
            self.titles[number], self.verdicts[number] = title, Verdict(NOT_TRIED)
            self._checks[number] = frozen(check)
            self._names = Snapshot(check.__globals__)

        return register

    def proof(
        self, number: int, title: str, steps: Mapping[str, Step | FalseStep]
    ) -> None:
        """Add a checked proof. `assemble` shows it, and `check` takes its letters."""
        self.proofs[number] = Proof(steps)
        self.titles[number], self.verdicts[number] = title, Verdict(NOT_TRIED)
        self._checks[number] = self.proofs[number].check

    def written(self, number: int, title: str) -> None:
        """Add an exercise that the reader marks against a model answer."""
        self.titles[number], self.verdicts[number] = title, Verdict(WRITTEN)

    def check(self, number: int, *answers: Any, **named: Any) -> None:
        """Say whether the answers are right, and if not, what is wrong with them."""
        if number not in self._checks:
            raise InputError(
                f"number must be one of the checked exercises, {sorted(self._checks)}, "
                f"not {number!r}. Write practice.check(number, your_answer)."
            )
        verdict = self._judge(number, answers, named)
        _show([_line(f"Exercise {number}", *verdict)], verdict.status)

    def assemble(self, number: int) -> Any:
        """A proof's shuffled steps, with the proof as the reader left it."""
        from ..widgets.assembly import Assembly  # the problem sets need no widgets

        if number not in self.proofs:
            raise InputError(
                f"number must be one of the checked proofs, {sorted(self.proofs)}, "
                f"not {number!r}."
            )

        def keep(draft: str) -> str:
            self._drafts[number] = draft  # for a rerun, even if the memory is off
            self._record.note_draft(number, draft)
            return self._record.memory.warning

        draft = self._drafts.get(number, self._record.draft(number))
        return Assembly(
            number,
            self.proofs[number],
            draft,
            judge=lambda order: self._judge(number, (order,), {}),
            keep=keep,
        )

    def mark(self, number: int) -> Any:
        """Buttons with which the reader marks a written answer."""
        from ..widgets.marking import Marking  # the problem sets need no widgets

        written = sorted(self.titles.keys() - self._checks.keys())
        if number not in written:
            raise InputError(
                f"number must be one of the written exercises, {written}, "
                f"not {number!r}."
            )

        def on_mark(mark: str) -> None:
            self._record.note_mark(number, mark)
            self._update_tally()

        return Marking(number, self._record.state(number), on_mark)

    def run_solution(self, number: int) -> None:
        """Run the folded solution, apart from your variables and your tally."""
        scratch = copy.copy(self)
        scratch.verdicts, scratch._tally, scratch._record = {}, None, Record(None)
        code = solution_code(self.lesson, number)
        exec(code, Snapshot(self._names, practice=scratch))

    def summary(self) -> None:
        """Show what you have solved. The list follows your later checks."""
        self._record.note_exercises(self.titles)
        self._tally = _show(self._summary(), live=True)

    def _judge(
        self, number: int, answers: tuple[Any, ...], named: Mapping[str, Any]
    ) -> Verdict:
        self.verdicts[number] = verdict = judge(self._checks[number], answers, named)
        if verdict.status != NOT_TRIED:
            self._record.note_verdict(number, verdict.status == RIGHT)
        self._update_tally()
        return verdict

    def _update_tally(self) -> None:
        if self._tally:
            self._tally.update(_Note(self._summary()))

    def _standing(self, number: int) -> str:
        """An exercise's status, with earlier visits counted."""
        state = self._record.state(number)
        if number not in self._checks:
            return OWN_MARKS[state] if state else WRITTEN
        status = self.verdicts[number].status
        if state == SOLVED:
            return RIGHT
        return WRONG if state == TRIED and status == NOT_TRIED else status

    def _summary(self) -> list[str]:
        standing = {number: self._standing(number) for number in sorted(self.titles)}
        solved = list(standing.values()).count(RIGHT)
        lines = [
            f"You have solved {solved} of {len(self._checks)} checked exercises.",
            *(_line(f"{k}. {self.titles[k]}", standing[k]) for k in standing),
            "In any cell, practice.run_solution(1) runs solution 1, and so on.",
            self._record.memory.warning,
        ]
        return [line for line in lines if line]


def _line(what: str, status: str, words: str = "") -> str:
    mark = MARKS[status][0] if status in MARKS else "○"
    return f"{mark} {what}. {status}. {words}".strip()


class _Note:
    def __init__(self, lines: list[str], status: str = "") -> None:
        self._lines = lines
        self._colour = MARKS[status][1] if status in MARKS else "#999999"

    def __repr__(self) -> str:
        return "\n".join(self._lines)

    def _repr_html_(self) -> str:
        style = f"border-left: 4px solid {self._colour}; padding: 4px 10px"
        text = "<br>".join(map(html.escape, self._lines))
        # The class keeps MathJax from reading a reader's "$" as mathematics.
        return f'<div role="status" class="mathjax_ignore" style="{style}">{text}</div>'


def _show(lines: list[str], status: str = "", live: bool = False) -> Any:
    from IPython.display import display  # the problem sets' checks need no IPython

    return display(_Note(lines, status), display_id=live or None)
