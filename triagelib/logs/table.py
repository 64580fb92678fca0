"""Find a log's header, and the columns that matter."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from statistics import mode

from .._inputs import InputError
from ..curves import spreadsheet
from ..curves.spreadsheet import Record
from .problems import LogError, Unusable, misspelt
from .units import without_unit

MAX_BYTES = 50_000_000
HEADER_WITHIN = 1_000  # rows
EXAMPLE = """COLUMNS = {
    "kind": "Real class",  # what the job turned out to be
    "label": "First class",  # what the look said; empty where nobody looked
    "look": ("Look began", "Look ended"),  # two timestamps, or one column of durations
    "work": ("Work began", "Work ended"),  # the same
    "rate": "Cost per hour",  # or a price for each kind, as in {"high": 90, "low": 10}
}"""


def folded(text: str) -> str:
    """A heading or a kind, as it is compared."""
    return " ".join(text.casefold().split())


@dataclass(frozen=True)
class Table:
    """The rows below the header, as text."""

    headings: dict[str, str]  # the file's own spelling of each heading asked for
    cells: dict[str, list[str]]  # and its column
    lines: list[int]
    unusable: list[Unusable]  # rows that do not fit under the header
    skipped: list[int]  # lines of words between two rows


def read_table(path: Path, wanted: Sequence[str], kinds: Mapping[str, int]) -> Table:
    """The columns whose headings are `wanted`. A row with one of `kinds` is a job."""
    text = spreadsheet.read_text(path, MAX_BYTES, "MY_LOG")
    starts = {mark: _start(text, mark, path.name) for mark in spreadsheet.DELIMITERS}
    headers = [
        (mark, header, places, below)
        for mark, rows in starts.items()
        for header, below in zip(rows, [*rows[1:], None], strict=False)
        if len(header.texts) >= len(wanted)
        and None not in (places := _places(header.texts, wanted)).values()
    ]
    if not headers:
        raise LogError(_no_header(path.name, wanted, list(starts.values())))
    # A title can read like a header, but no job follows it at once.
    mark, header, places, _ = max(
        headers, key=lambda h: bool(h[3] and not spreadsheet.is_note(h[3].texts))
    )

    width, rows, unusable, words = len(header.texts), [], [], []
    for row in spreadsheet.records(text, mark, path.name):
        if row.line <= header.line:
            continue
        if row.runs_on:
            raise LogError(f"{path.name}, line {row.line}: {spreadsheet.RUNS_ON}")
        if row.texts == header.texts or _is_note(row.texts, kinds):
            words += [row.line] * (row.texts[0][:1] != "#")
        elif len(row.texts) > width:
            cause = f"more cells than the header's {width}: a {mark!r} may need quotes"
            unusable.append(Unusable(row.line, cause))
        else:
            row.texts.extend([""] * (width - len(row.texts)))
            rows.append(row)
    if not (rows or unusable):
        raise LogError(f"Too few rows to advise: {path.name} has a header and no jobs.")
    found = {name: at for name, at in places.items() if at is not None}
    return Table(
        {name: header.texts[at] for name, at in found.items()},
        {name: [row.texts[at] for row in rows] for name, at in found.items()},
        [row.line for row in rows],
        unusable,
        [line for line in words if rows and rows[0].line < line < rows[-1].line],
    )


def _start(text: str, delimiter: str, name: str) -> list[Record]:
    """The first rows. The wrong delimiter may not get far, which is no fault."""
    rows = []
    with suppress(InputError):
        for row in islice(
            spreadsheet.records(text[: spreadsheet.MAX_BYTES], delimiter, name),
            HEADER_WITHIN,
        ):
            rows.append(row)
    return rows


def _is_note(texts: list[str], kinds: Mapping[str, int]) -> bool:
    """A job with no numbers must not pass for a footnote."""
    is_job = texts[0][:2] != "# " and any(folded(text) in kinds for text in texts)
    return not is_job and spreadsheet.is_note(texts)


def _places(header: list[str], wanted: Sequence[str]) -> dict[str, int | None]:
    """Where each wanted heading stands, if just one column has it."""

    def matches(name: str) -> Iterator[list[int]]:
        for spelling in folded, _before_bracket, without_unit:
            yield [k for k, text in enumerate(header) if spelling(text) == folded(name)]

    places: dict[str, int | None] = {}
    for name in wanted:
        found = next(filter(None, matches(name)), [])
        places[name] = found[0] if len(found) == 1 else None
    return places


def _before_bracket(heading: str) -> str:
    return folded(re.split(r"[(\[]", heading)[0])


def _no_header(name: str, wanted: Sequence[str], splits: list[list[Record]]) -> str:
    """Show what the file has, so that one more try can set COLUMNS and KINDS."""

    def usual_width(rows: list[Record]) -> int:
        return mode([len(row.texts) for row in rows] or [0])

    rows = max(splits, key=usual_width)
    if (width := usual_width(rows)) < 2:
        cure = "Separate its columns with commas, semicolons or tabs."
        return f"{name} has no table of jobs. {cure}"
    at = next(k for k, row in enumerate(rows) if len(row.texts) >= width)
    header, below = rows[at].texts, rows[at + 1 :]
    lacking = [repr(x) for x, k in _places(header, wanted).items() if k is None]
    lines = [
        f"{name} needs one column, and only one, for each of {', '.join(lacking)}.",
        "These are its columns, with what they hold:",
    ]
    for k, heading in enumerate(header):
        held = sorted({row.texts[k] for row in below if any(row.texts[k : k + 1])})
        shown = [repr(text[:30]) for text in held]
        examples = f"{shown[0]} and others" if shown[10:] else ", ".join(shown)
        lines.append(f"- {heading!r}: {examples or 'nothing'}")
    lines += misspelt(lines[2:])
    lines.append("Say which are which in COLUMNS, with your own headings for these:")
    lines.append(EXAMPLE)
    lines.append('Then put the kinds in KINDS, in two groups: ["top", "high"], "low".')
    return "\n".join(lines)
