"""Read a CSV file as people save it. Where it could mean two things, say so."""

import csv
import io
import re
import unicodedata
from codecs import BOM_UTF16_BE, BOM_UTF16_LE, BOM_UTF32_BE, BOM_UTF32_LE
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from .._inputs import FileName, InputError, file_name
from ..hypotheses import warn

MAX_BYTES = 1_000_000
DELIMITERS = ",;\t|"
NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d{1,2})?", re.IGNORECASE)
SWALLOWED_ROW = re.compile(r"\n(\s*\d|.*\d\W*[,;\t|]\W*\d)")
FIGURES = re.compile(r"\W*\d[\d\WT]*")  # a number, a percentage or a timestamp
RUNS_ON = "a quote runs on into the next rows. Close it."


class Cell(NamedTuple):
    text: str
    file: str
    line: int
    runs_on: bool = False  # of its row: see Record

    def says(self, pattern: str) -> bool:
        """Whether `pattern` occurs, in any case, and not as part of a longer word."""
        words = " ".join(self.text.casefold().replace("_", " ").split())
        return bool(re.search(rf"(?<![^\W\d])({pattern})(?![^\W\d])", words))

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.file}, line {self.line}: {cause}")


Row = list[Cell]


class Record(NamedTuple):
    """A row that is not blank, less its trailing empty cells."""

    line: int
    texts: list[str]
    runs_on: bool  # a stray quote has made one cell of several rows


def read_rows(
    path: FileName, is_header: Callable[[Row], bool], expected: str
) -> tuple[list[Row], Row]:
    """The header and the rows below it, all of one length; and all the file's cells."""
    text, name = read_text(file_name(path)), Path(path).name
    splits = (_split(text, delimiter, name) for delimiter in DELIMITERS)
    found = [(r, at + 1) for r in splits for at in range(len(r)) if is_header(r[at])]
    if not found:
        first = re.split("[\r\n]", text.strip())[0][:60]
        cure = f"It needs {expected}, separated by commas, semicolons or tabs."
        raise InputError(f"{name}: no line is a header. {cure} Line 1 is {first!r}.")
    # A title can read like a header, but no numbers follow it at once.
    rows, at = max(found, key=lambda f: numbers(sum(f[0][f[1] : f[1] + 1], [])) > 1)
    table, width, divider = [rows[at - 1]], len(rows[at - 1]), None
    for row in rows[at:]:
        if row[0].runs_on:
            raise row[0].error(RUNS_ON)
        if is_note([cell.text for cell in row]):
            divider = row[0] if table[1:] and row[0].text[0] != "#" else divider
        elif divider and not _carries_on(table[1], table[-1], row):
            raise divider.error("words divide two tables. Keep one in each file.")
        elif len(row) > width:
            cure = "If commas are decimal marks here, separate columns with semicolons."
            raise row[0].error(f"{len(row)} cells under a header of {width}. {cure}")
        else:
            if divider:
                warn(str(divider.error("the rows around these words are read as one.")))
            divider = None
            table.append(row + [row[0]._replace(text="")] * (width - len(row)))
    return table, [cell for row in rows for cell in row]


def _carries_on(first: Row, last: Row, new: Row) -> bool:
    """A second table stands further apart, or has a column that turns back."""
    for cells in zip(first, last, new, strict=False):
        found = [NUMBER.search(cell.text) for cell in cells]
        a, b, c = (float(x[0].replace(",", ".") if x else "nan") for x in found)
        if (b - a) * (c - b) < 0 or (found[1] and not found[2]):
            return False
    return new[0].line <= last[0].line + 2


def read_text(path: Path, limit: int = MAX_BYTES, setting: str = "path") -> str:
    try:
        with open(path, "rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise InputError(f"{setting}: cannot read {path}: {error.strerror}.") from None
    if len(data) > limit:
        raise InputError(f"{path.name} is over {limit:,} bytes. Keep fewer rows.")
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{path.name} is a workbook. Save it as CSV.")
    if data.startswith((BOM_UTF32_LE, BOM_UTF32_BE)):
        return data.decode("utf-32", "replace")
    if data.startswith((BOM_UTF16_LE, BOM_UTF16_BE)):
        return data.decode("utf-16", "replace")
    if data.count(0) > len(data) / 4:  # UTF-16 without its mark
        order = "le" if data[1::2].count(0) > data[::2].count(0) else "be"
        return data.decode(f"utf-16-{order}", "replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:  # numbers and the default headings are ASCII in any page
        return data.decode("cp1252", "replace")


def _split(text: str, delimiter: str, name: str) -> list[Row]:
    return [
        [Cell(text, name, row.line, row.runs_on) for text in row.texts]
        for row in records(text, delimiter, name)
    ]


def records(text: str, delimiter: str, name: str) -> Iterator[Record]:
    """The rows of the file called `name`, one at a time."""
    ended = False

    def lines() -> Iterator[str]:
        nonlocal ended
        yield from io.StringIO(unicodedata.normalize("NFKC", text), newline=None)
        ended = True  # so a row that comes after this has a quote left open

    reader = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for raw in reader:
            texts = [t.strip().strip("\ufeff\u200b\x1a") for t in raw]
            while texts and not texts[-1]:
                texts.pop()
            runs_on = reader.line_num > line and any(
                SWALLOWED_ROW.search(t) and (ended or _holds_a_row(t, delimiter, raw))
                for t in raw
            )
            if texts:
                yield Record(line, texts, runs_on)
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{name}, line {line}: {error}. Check its quotes.") from None


def _holds_a_row(text: str, delimiter: str, row: list[str]) -> bool:
    """Whether two stray quotes enclose rows. Honest text may have several lines too."""
    pieces = re.split(f"[{delimiter}\n]", text)
    figures = sum(bool(FIGURES.fullmatch(piece)) for piece in pieces)
    return figures >= 2 and text.count(delimiter) >= len(row) - 2


def numbers(row: Row) -> int:
    return _numbers([cell.text for cell in row])


def _numbers(texts: list[str]) -> int:
    return sum(bool(re.search(r"\d|^%", text)) for text in texts)


def is_note(texts: list[str]) -> bool:
    """A comment, or words with no numbers beside them. "Source: X, 2009" has one."""
    words = re.match(r"[*†(]*\s*[^\W\d_]+(: )?", texts[0])
    return _numbers(texts[1:]) <= bool(words[1]) if words else texts[0][:2] == "# "


def number(cell: Cell, what: str, unit: str = "") -> float:
    """A number, with either decimal mark, once the pattern `unit` is taken out."""
    text = re.sub(unit, "", cell.text, flags=re.IGNORECASE).strip()
    if not text:
        raise cell.error(f"the {what} is missing. Fill it in, or delete the row.")
    if not NUMBER.fullmatch(text):
        raise cell.error(f"the {what} must be a number, not {cell.text[:40]!r}.")
    value = float(text.replace(",", "."))
    if not 0 <= value < 1e100:
        raise cell.error(f"the {what} must be at least 0 and finite, not {text[:40]}.")
    return value


def distinct(cells: Row, what: str, unit: str) -> list[float]:
    """Numbers that label rows or columns, so that none may come twice."""
    lines: dict[float, int] = {}
    for cell in cells:
        if (value := number(cell, what, unit)) in lines:
            where = f"(first on line {lines[value]})"
            raise cell.error(f"the {what} {value:g} is repeated {where}. Keep one.")
        lines[value] = cell.line
    return list(lines)


def chances(cells: Row, what: str, heading: Cell) -> list[float]:
    """Probabilities, written as 0.62, as 62%, or as 62 under a heading with a %."""
    values = [number(cell, what, "%$") for cell in cells]
    signed = any(cell.text.endswith("%") for cell in cells)
    headed = "%" in heading.text or heading.says("percent|pct")
    if headed and not signed and 0 < max(values) <= 1:
        cure = "Put % after each value, or take it out of the heading."
        raise heading.error(f"{heading.text!r} says percent, but all are ≤ 1. {cure}")
    scale = 100 if signed or headed else 1
    for cell, value in zip(cells, values, strict=True):
        it = f"the {what} {cell.text}"
        if signed and value and not cell.text.endswith("%"):
            raise cell.error(f"{it} has no % sign, but others do. Write all one way.")
        if value > scale:
            raise cell.error(f"{it} is not a probability. Write 62% or 0.62.")
    return [round(value / scale, 15) for value in values]
