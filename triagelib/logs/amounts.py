"""Read a column of numbers, whichever marks it has for decimals and thousands."""

import re
from collections.abc import Iterable

from ..curves.spreadsheet import NUMBER
from .problems import LogError

CURRENCY = re.compile(r"[£$€¥₹]|\b(USD|EUR|GBP|CHF|CAD|AUD)\b")
SPACED = re.compile(r"(?<=\d)[ '’](?=\d{3}(?!\d))")  # 1 250 and 1'250
EITHER = re.compile(r"\+?[1-9]\d{0,2}([.,])\d{3}")  # 1,250 or 1.250
GROUPED = re.compile(r"[1-9]\d{0,2}([.,])(\d{2,3}\1)*\d{3}((?!\1)[.,]\d*)?")
CLOCK = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?")
OTHER = {".": ",", ",": "."}


def bare(text: str) -> str:
    """A number without its currency, or the spaces between its thousands."""
    return SPACED.sub("", CURRENCY.sub("", text).strip())


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """The marks that some number shows beyond doubt to be a decimal mark."""
    marks = set()
    for text in map(bare, set(texts)):
        if EITHER.fullmatch(text):
            continue
        if grouped := GROUPED.fullmatch(text):
            marks.add(OTHER[grouped[1]])
        elif NUMBER.fullmatch(text):
            marks |= set(text) & set(OTHER)
    return marks


def read_amounts(
    what: str, texts: list[str], lines: list[int], in_file: set[str], told: str | None
) -> list[float | str]:
    """Each cell's number, or why it has none.

    1,250 has a decimal comma if the file shows no other decimal mark (`in_file`). It
    is in thousands if its own column shows the other. Otherwise we must be `told`.
    """
    in_column = decimal_marks(texts)

    def read(cell: str) -> float | str:
        text = bare(cell)
        if not text:
            return f"the {what} is missing"
        if either := EITHER.fullmatch(text):
            mark, other = either[1], OTHER[either[1]]
            if told == other or (not told and in_column == {other}):
                text = text.replace(mark, "")
            elif not told and in_file != {mark}:
                raise LogError(
                    f"On line {lines[texts.index(cell)]}, the {what} {cell} may be a "
                    f'decimal or in thousands. Add "decimal": "{other}" to FORMATS if '
                    f'it is {text.replace(mark, "")}, or "decimal": "{mark}" if not.'
                )
        elif grouped := GROUPED.fullmatch(text):
            text = text.replace(grouped[1], "")
        if not NUMBER.fullmatch(text):
            return f"the {what} is not a number"
        value = float(text.replace(",", "."))
        return value if 0 <= value < 1e40 else f"the {what} is negative or too large"

    values = {text: read(text) for text in dict.fromkeys(texts)}
    return [values[text] for text in texts]


def clock_reading(text: str) -> float | None:
    """1:30 or 1:30:00 as 1.5, in the unit of its first part."""
    if not (found := CLOCK.fullmatch(text)):
        return None
    return sum(float(part or 0) / 60**k for k, part in enumerate(found.groups()))
