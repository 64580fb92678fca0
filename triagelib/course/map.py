"""The course map: every lesson, what the reader has solved, and where to go on."""

from collections.abc import Mapping
from html import escape

from ..exercises.record import SOLVED, Record
from .memory import entries, progress_file


class CourseMap:
    """`lessons` gives each lesson's file, in order, with its title and its question."""

    def __init__(self, lessons: Mapping[str, tuple[str, str]]) -> None:
        self._lessons = lessons
        # The stored map knows no reader, and must not tell one that nothing is done.
        self._known = progress_file() is not None
        # Waking a lesson only lists its exercises, which is not yet work on it.
        self._worked = [
            entry.lesson
            for entry in entries(progress_file())
            if entry.lesson in lessons and entry.item != "exercises"
        ]
        self._counts = {lesson: _solved_and_total(lesson) for lesson in lessons}

    def standing(self, lesson: str) -> str:
        solved, total = self._counts[lesson]
        if not self._known:
            return ""
        if self._finished(lesson):
            return f"✓ All {total} solved"
        if lesson not in self._worked:
            return "Not begun"
        return f"{solved} of {total} solved" if total else "Begun"

    @property
    def onward(self) -> str | None:
        """The lesson last worked on, or the next one that is unfinished."""
        order = list(self._lessons)
        last = order.index(self._worked[-1]) if self._worked else 0
        ahead = order[last:] + order[:last]
        return next((lesson for lesson in ahead if not self._finished(lesson)), None)

    def _finished(self, lesson: str) -> bool:
        solved, total = self._counts[lesson]
        return 0 < total == solved

    def _link(self, lesson: str) -> str:
        return f'<a href="{escape(lesson)}">{escape(self._lessons[lesson][0])}</a>'

    def _advice(self, named: str) -> str:
        if not self._known:
            return "Your progress shows here in the live map, once it is awake."
        if self.onward is None:
            return "You have finished the course."
        return f"{'Go on' if self._worked else 'Begin'} with {named}."

    def __repr__(self) -> str:
        rows = (f"{lesson}: {self.standing(lesson)}" for lesson in self._lessons)
        return "\n".join([self._advice(str(self.onward)), *rows])

    def _repr_html_(self) -> str:
        advice = self._advice(self._link(self.onward) if self.onward else "")
        rows = [_row("th", "Lesson", "The question", "Your exercises")]
        for lesson, (_, question) in self._lessons.items():
            link = self._link(lesson)
            if self._known and lesson == self.onward:
                link = f"<b>▶ {link}</b>"
            rows.append(_row("td", link, escape(question), self.standing(lesson)))
        return (
            f'<p class="triagelib-onward" style="font-size: 18px"><b>{advice}</b></p>'
            f'<table style="font-size: 14px; margin-left: 0">{"".join(rows)}</table>'
        )


def _solved_and_total(lesson: str) -> tuple[int, int]:
    record = Record(lesson)
    states = [record.state(number) for number in record.exercises()]
    return states.count(SOLVED), len(states)


def _row(tag: str, *cells: str) -> str:
    style = 'style="text-align: left; padding: 3px 10px"'
    return f"<tr>{''.join(f'<{tag} {style}>{cell}</{tag}>' for cell in cells)}</tr>"
