"""The two file formats, and the files that ship with the package."""

import re
from functools import cache
from pathlib import Path

import numpy as np

from .._inputs import FileName
from ..hypotheses import warn
from .curve import Curve, Curves
from .rpm import RpmTable
from .spreadsheet import Row, chances, distinct, numbers, read_rows

DATA = Path(__file__).parent.parent / "data"

SCORE, MINUTES = "rpm|scores?", r"min(s|ut\w*)?"
TIME = rf"{MINUTES}|time|t(?!\d)|hours?|hrs?|seconds?|secs?|days"
UNITS = r"hours|hrs|seconds|m?secs|millis\w*|days|weeks|months|years"
UNIT = r"hour|hr?|sec(ond)?|(?<!['’])(?<!ute\()(?<!min\()m?s|d(ay)?|week|month|year"
# How a title, a note or a column states a unit. "The first 6 hours" states none.
STATED = rf"(?<!\d)(?<!\d )({UNITS})|(^|in |(?<=[(\[/:]) ?)({UNIT})\W*$"
# Headings that are known to state no unit, and so mean minutes.
PLAIN_TIME = (
    r"(time|t)(\W*(\d|elapsed|wait\w+|in queue|approx|points?|rpm|scores?|[tmx]\b))*"
    r"(\W+(since|after|post|from|to|until|before|of|at)([ -](?!in )[\w'’]+)+)?\W*$"
)
NEGATION = r"(non?|not|semi|except|excl\w*|without|than|but)\W+(\w+ )?"
# Words that are known to leave the meaning of a class's heading alone.
KNOWN = r"red|yellow|class|category|patients?|casualt\w+|treated|not treated|of|for|the"
KNOWN += r"|deaths?|dying|mortality|prob\w*|chance|risk|rate|percent|pct"
CURE = "Convert them if need be, and put 'minute' in their heading."
CLASSES = ("immediate", "delayed")


@cache
def paper() -> Curves:
    """The curves of Sun, Argon and Ziya (2018), read off the outline of Figure 3."""
    return read_curves(DATA / "death_curves.csv")


def example_rpm_table() -> RpmTable:
    """An INVENTED table of survival by RPM score. It is not medical data."""
    return read_rpm_table(DATA / "rpm_example.csv")


def read_curves(path: FileName) -> Curves:
    """Read a CSV file (1 MB at most) with the columns minute, immediate and delayed.

    The values are chances of death, as 0.62 or 62%.
    """
    (header, *rows), everything = read_rows(
        path,
        lambda row: len({found[0] for found in _curve_columns(row) if found}) == 3,
        "the columns minute, immediate and delayed",
    )
    columns = _curve_columns(header)
    for first, second, *_ in (found for found in columns if found[1:]):
        both = f"{header[first].text!r} and {header[second].text!r}"
        raise header[0].error(f"{both} could be the same column. Rename or delete one.")
    time, *classes = ([row[at] for row in (header, *rows)] for (at,) in columns)
    times, order = _times(time, classes[0][1:] + classes[1][1:], everything)

    curves = []
    for name, (heading, *cells) in zip(CLASSES, classes, strict=True):
        if heading.says(NEGATION + name):
            raise heading.error(f"{heading.text!r} is not the {name} class. Rename it.")
        death = np.array(chances(cells, f"{name} value", heading))[order]
        if "surviv" in heading.text.casefold() or death[-1] < death[0]:
            trend = f"the {name} column goes from {death[0]:g} to {death[-1]:g}"
            cell = cells[order[-1]] if death[-1] < death[0] else heading
            raise cell.error(f"{trend} and looks like survival. Give 1 − survival.")
        if heading.says(rf"(?!({name}|{KNOWN})(?![^\W\d]))[^\W\d]{{2,}}"):
            warn(f"{heading.text!r} is read as {name}. If it is not, rename it.", 2)
        curves.append(Curve(times, death))
    return Curves(*curves)


def _curve_columns(row: Row) -> list[list[int]]:
    """For minute, immediate and delayed: the columns whose heading names it."""
    classes = [[k for k, c in enumerate(row) if c.says(name)] for name in CLASSES]
    time = [k for k, c in enumerate(row) if c.says(TIME) and k not in sum(classes, [])]
    # A heading that is a sentence counts only if no shorter one will do.
    short = [len(cell.text.split()) < 7 for cell in row]
    return [[k for k in found if short[k]] or found for found in (time, *classes)]


def read_rpm_table(path: FileName) -> RpmTable:
    """Read a CSV file (1 MB at most) of survival by RPM score and minute.

    Either a column "rpm" stands beside one column for each minute, or a column
    "minute" beside one for each score.
    """

    def corners(row: Row) -> list[int]:
        named = [k for k, cell in enumerate(row) if cell.says(f"{SCORE}|{TIME}")]
        return [k for k in named if not numbers([row[k]])]

    rows, everything = read_rows(
        path,
        lambda row: len(corners(row)) == 1 and numbers(row) >= 2,
        "a column rpm and one for each minute (0, 30, ...), or the other way round",
    )
    (at,) = corners(rows[0])
    used = [k for k in range(len(rows[0])) if k != at and any(r[k].text for r in rows)]
    grid = [[row[k] for k in (at, *used)] for row in rows]
    # A corner that names both, as in "Minute \ RPM", names the rows first.
    scores_across = all(cell.says(r"(?<!\d)(\d|1[012])$") for cell in grid[0][1:])
    time_first = grid[0][0].says(rf"({TIME})\W.*({SCORE})")
    if not grid[0][0].says(SCORE) or (time_first and scores_across):
        grid = [list(column) for column in zip(*grid, strict=True)]
    time, *body = grid
    if not body:
        raise time[0].error("there are no rows below the header.")

    score_cells, cells = [row[0] for row in body], [c for r in body for c in r[1:]]
    times, order = _times(time, cells, everything)
    survival = np.reshape(chances(cells, "survival", time[0]), (len(body), -1))
    scores = distinct(score_cells, "score", "rpm|score|_")
    table = {}
    for cell, score, row in zip(score_cells, scores, survival[:, order], strict=True):
        if score not in range(13):
            raise cell.error(f"an RPM score is a whole number to 12, not {score:g}.")
        if row[-1] > row[0]:
            trend = f"score {score:g} rises from {row[0]:g} to {row[-1]:g}"
            raise cell.error(f"{trend} and looks like death. Give survival, 1 − death.")
        table[int(score)] = row
    return RpmTable(times, dict(sorted(table.items())))


def _times(column: Row, data: Row, everything: Row) -> tuple[np.ndarray, np.ndarray]:
    """The minutes in order, and where each stood. `data` shows the decimal mark."""
    heading, *cells = column
    says_minutes = any(cell.says(MINUTES) for cell in column)
    for cell in [heading] if says_minutes else everything:
        heads = cell.says(TIME if cell is heading else r"^time ?[(\[].*")
        unknown = heads and not cell.says(PLAIN_TIME)
        stated = cell.says(STATED) or (unknown and re.search(r"[(\[/]| in ", cell.text))
        clash = cell is heading and cell.says(f"{UNITS}|{UNIT}")
        if clash or (stated and not cell.says(MINUTES)):
            raise cell.error(f"by {cell.text[:60]!r}, times are not in minutes. {CURE}")
        if unknown and not cell.says(MINUTES):
            warn(f"{cell.file}: {cell.text[:60]!r} is read as minutes. {CURE}")
    if len(cells) < 2:
        raise heading.error(f"the table needs at least two times, not {len(cells)}.")
    marks = {mark for mark in ".," if any(mark in cell.text for cell in data)}
    for cell in cells:
        match = re.match(r"[1-9]\d{0,2}([.,])\d{3}(?!\d)", cell.text)
        if match and marks != {match[1]}:
            cure = "Write it without a thousands mark, or with one more decimal."
            raise cell.error(f"{cell.text} may be a decimal or in thousands. {cure}")
    minutes = distinct(cells, "time", r"(?<=\d)\s*(minutes?|mins?)$")
    return np.unique(minutes, return_index=True)
