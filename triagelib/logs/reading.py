"""Read a log of past jobs, as a person or a ticket system saved it."""

from collections import Counter
from collections.abc import Mapping
from os import PathLike
from pathlib import Path

import numpy as np

from .._inputs import FileName, InputError, one_of
from . import amounts
from .log import Log
from .problems import LogError, Unusable, listed, misspelt, report
from .quantities import Quantities, Values
from .settings import (
    DURATIONS,
    Columns,
    Kinds,
    checked_columns,
    checked_formats,
    checked_kinds,
)
from .table import Table, folded, read_table

EMPTY = {"", "-", "–", "—", "n/a", "#n/a", "na", "nan", "null", "none"}


def read_log(
    path: FileName,
    kinds: Kinds,
    columns: Columns | None = None,
    formats: Mapping[str, str] | None = None,
    leave_out: bool = False,
    look_changes_work: bool | None = None,
) -> Log:
    """Read a CSV file (50 MB at most) with a row for each job.

    The arguments are lesson 14's settings, which docs/logs.md describes.
    """
    if not isinstance(path, str | PathLike):
        raise InputError(f"MY_LOG must be the name of a CSV file, not {path!r}.")
    one_of("LEAVE_OUT", leave_out, (True, False))
    one_of("LOOK_CHANGES_WORK", look_changes_work, (None, True, False))
    groups, formats = checked_kinds(kinds), checked_formats(formats)
    headings, prices = checked_columns(columns, groups)
    words = [word for group in groups for word in group]
    codes = {folded(word): code for code, word in enumerate(words, 1)}
    wanted = list(dict.fromkeys(x for names in headings.values() for x in names))
    table = read_table(Path(path), wanted, codes)

    cells = {
        name: [_column(table, x, codes) for x in headings[name]] for name in headings
    }
    reader = Quantities(table, headings, cells, formats)
    values = {name: _words(name, cells[name][0], codes) for name in ("kind", "label")}
    values |= {name: reader.durations(name) for name in DURATIONS}
    by_kind = [prices.get(folded(kind), 0) for kind in cells["kind"][0]]
    values["rate"] = list(by_kind) if prices else reader.numbers("rate")
    for k, (label, *look) in enumerate(
        zip(*cells["label"], *cells["look"], strict=True)
    ):
        if not label and not (any(look) and values["look"][k]):  # nobody looked
            values["label"][k] = values["look"][k] = 0
    agreed = reader.agreement()

    unusable = table.unusable + [
        Unusable(table.lines[k], value, _quoted([column[k] for column in cells[name]]))
        for name, column in values.items()
        for k, value in enumerate(column)
        if isinstance(value, str)
    ]
    causes = {row.line: row.cause for row in reversed(unusable)}  # a row's first
    kept = [k for k, line in enumerate(table.lines) if line not in causes]
    name, questions = Path(path).name, list(dict.fromkeys(reader.questions))
    if causes and not (leave_out and kept):
        questions += _unusable(unusable, len(causes), len(kept))
    if questions:
        raise LogError("\n".join([f"{name} cannot be used yet.", *questions]))

    def array(field: str) -> np.ndarray:
        return np.array([values[field][k] for k in kept], float)

    notes = [*agreed.notes, *_remarks(table, cells["rate"])]
    return Log(
        name=name,
        groups=groups,
        words=tuple(words),
        line=np.array(table.lines, int)[kept],
        kind_word=array("kind").astype(int),
        label_word=array("label").astype(int),
        look=array("look") * agreed.look,
        work=array("work") * agreed.work,
        rate=array("rate"),
        unit=agreed.unit,
        left_out=dict(Counter(causes.values())),
        notes=tuple(notes),
    ).judged(look_changes_work)


def _column(table: Table, heading: str, codes: Mapping[str, int]) -> list[str]:
    """A column's texts, with every way of writing "nothing" made empty."""
    texts, empty = table.cells[heading], EMPTY - set(codes)
    return ["" if text.casefold() in empty else text for text in texts]


def _words(what: str, texts: list[str], codes: Mapping[str, int]) -> Values:
    def read(text: str) -> float | str:
        cause = f"the {what} is not in KINDS" if text else f"the {what} is missing"
        return codes.get(folded(text), cause)

    known = {text: read(text) for text in set(texts)}
    return [known[text] for text in texts]


def _quoted(texts: list[str]) -> str:
    return " to ".join(texts) if all(texts) else ""


def _unusable(unusable: list[Unusable], lost: int, kept: int) -> list[str]:
    lines = [f"{lost:,} of its {lost + kept:,} rows cannot be used:", *report(unusable)]
    if unknown := [row.text for row in unusable if "KINDS" in row.cause]:
        lines += misspelt(unknown)
        lines.append('Put every kind in KINDS, in two groups: ["top", "high"], "low".')
    if kept:
        lines.append(
            "Mend those rows, or set LEAVE_OUT = True to go on without them. The card "
            "will count them."
        )
    return lines


def _remarks(table: Table, rates: list[list[str]]) -> list[str]:
    remarks = []
    if table.skipped:
        lines = listed([str(line) for line in table.skipped], 5)
        remarks.append(f"Words between the rows were passed over, at line {lines}.")
    texts = {text for column in rates for text in column}
    signs = {found[0] for text in texts if (found := amounts.CURRENCY.search(text))}
    if len(signs) > 1:
        remarks.append(f"Rates in {' and '.join(sorted(signs))} were not converted.")
    return remarks
