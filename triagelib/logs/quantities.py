"""Turn the columns of look, work and rate into numbers, each with its unit."""

from collections.abc import Mapping

from . import amounts, timestamps, units
from .problems import LogError
from .settings import DURATIONS
from .table import Table

Values = list[float | str]  # for each row, a number or the reason why there is none


class Quantities:
    """Gathers the `questions` that only the log's owner can answer, to ask at once."""

    def __init__(
        self,
        table: Table,
        headings: Mapping[str, tuple[str, ...]],
        cells: Mapping[str, list[list[str]]],
        formats: Mapping[str, str],
    ) -> None:
        self.lines, self.cells, self.formats = table.lines, cells, formats
        self.questions: list[str] = []
        self.timed = False
        self.headings, self.units = {}, {}
        numbers: list[str] = []
        stamps: list[str] = []
        for name in (*DURATIONS, "rate"):
            heading = " to ".join(table.headings[x] for x in headings[name])
            self.headings[name] = heading or "as given in COLUMNS"
            self.units[name] = formats.get(name, units.unit_of(heading, name == "rate"))
            for column in cells[name]:
                (stamps if cells[name][1:] else numbers).extend(column)
        self.renamed = any(headings[name] != (name,) for name in self.units)
        self.marks = amounts.decimal_marks(numbers)
        told = formats.get("dates")
        self.orders = [told] if told else timestamps.possible_orders(stamps)

    def numbers(self, name: str) -> Values:
        (texts,), told = self.cells[name], self.formats.get("decimal")
        try:
            return amounts.read_amounts(name, texts, self.lines, self.marks, told)
        except LogError as question:
            self.questions.append(str(question))
            return amounts.read_amounts(name, texts, self.lines, self.marks, ".")

    def durations(self, name: str) -> Values:
        if self.cells[name][1:]:
            return self._between(name)
        (texts,), values = self.cells[name], self.numbers(name)
        for k, text in enumerate(texts):
            if ":" in text and (reading := amounts.clock_reading(text)) is not None:
                values[k] = reading * self._clock_scale(name, text)
        return values

    def _clock_scale(self, name: str, text: str) -> float:
        """1:30:00 starts with hours. 1:30 starts with the column's unit."""
        self.timed = True
        if text.count(":") == 1:
            return 1
        unit = self.units[name] = self.units[name] or "hour"
        return units.HOUR / units.SECONDS[unit]

    def _between(self, name: str) -> Values:
        starts, ends = self.cells[name]
        self.units[name], self.timed = "second", True
        try:
            return timestamps.read_durations(
                name, starts, ends, self.orders, self.lines
            )
        except LogError as question:
            self.questions.append(str(question))
            # Meanwhile, find the rows that have a timestamp missing.
            noon = [["12:00" if text else "" for text in x] for x in (starts, ends)]
            return timestamps.read_durations(
                name, noon[0], noon[1], self.orders, self.lines
            )

    def agreement(self) -> units.Agreement:
        # A log that was typed for the lesson has one unit. An export may have any.
        strict = self.timed or (self.renamed and any(self.units.values()))
        try:
            return units.agree(self.units, self.headings, strict)
        except LogError as question:
            self.questions.append(str(question))
            return units.Agreement(None, 1, 1, [])
