"""The platform's own list of the class, which also carries the marks back to it.

It is Canvas's gradebook export or Moodle's grading worksheet, in English.
"""

import codecs
import csv
import io
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from triagelib._inputs import InputError

_LOGINS = "email address", "username", "id number", "sis login id", "sis user id"


@dataclass(frozen=True)
class Person:
    line: int
    number: str  # the one in the names of their files
    name: str
    logins: tuple[str, ...]  # what else the platform calls them, in every set
    status: str  # Moodle's, such as "Submitted for grading - 2 hours late"


class Roster:
    def __init__(self, path: Path, assignment: str, column: str = "") -> None:
        """`column` is part of the heading of the Canvas column to fill."""
        self.name, self.data = path.name, path.read_bytes()
        self.rows = self._table()
        self.headings = [heading.strip().casefold() for heading in self.rows[0]]
        if {"identifier", "grade", "last modified (grade)"} <= {*self.headings}:
            self.platform, self.column = "Moodle", self.headings.index("grade")
            self.people = self._people("identifier")
            maximum = self._cell(self.people[0].line, "maximum grade")
        elif {"id", "section"} <= {*self.headings}:
            self.platform, self.column = "Canvas", self._find(assignment, column)
            self.people = self._people("id")
            points = (row for row in self.rows if "Points Possible" in "".join(row))
            maximum = next((row[self.column] for row in points), "")
        else:
            raise self._refusal(
                "does not begin with the headings of Canvas's gradebook export or "
                "Moodle's grading worksheet. Download one of those, in English. "
                "With any other platform, leave the roster out"
            )
        self.heading = self.rows[0][self.column].strip()
        self.decimal_comma = bool(re.search(r",\d\d?$", maximum))
        self.out_of = _number(maximum) or 0.0
        if not self.out_of:
            raise self._refusal(
                f'gives "{self.heading}" the maximum "{maximum}". Set the assignment '
                "to be graded in points, and download it again"
            )

    @classmethod
    def of(
        cls, root: Path, assignment: str, fresh: Path | None = None, column: str = ""
    ) -> Self | None:
        """The set's roster: a `fresh` one, or any that the course folder has kept."""
        path = fresh or root / "rosters" / f"{assignment}.csv"
        chosen = root / "rosters" / f"{assignment}.column"
        if not column and chosen.is_file():
            column = chosen.read_text("utf-8")
        return cls(path, assignment, column) if path.exists() else None

    def keep(self, root: Path, assignment: str) -> None:
        folder = root / "rosters"
        folder.mkdir(exist_ok=True)
        (folder / f"{assignment}.csv").write_bytes(self.data)
        if self.platform == "Canvas":  # by its number, since its title may change
            number = self.heading[self.heading.rindex("(") :]
            (folder / f"{assignment}.column").write_text(number, "utf-8")

    def filled(self, shares: dict[Person, float]) -> tuple[bytes, list[str]]:
        """The file with these shares of full marks filled in, and what to watch for.

        Every other cell stays as it was: Canvas takes a blank as an order to erase.
        """
        rows, notes = [row.copy() for row in self.rows], []
        for person in self.people:
            who, was = person.name or person.number, rows[person.line][self.column]
            locked = self._cell(person.line, "grade can be changed") == "No"
            if person not in shares:
                if _number(was) is not None:
                    notes.append(f"{who} has no final mark here, and keeps {was}.")
            elif locked or was.upper() in ("EX", "N/A"):
                why = "locked" if locked else was
                notes.append(f"{who} is {why} on {self.platform}, and is left so.")
            else:
                mark = round(shares[person] * self.out_of, 2)
                if self.platform == "Moodle" and mark > self.out_of:
                    notes.append(f"{who} has {mark:g}, which is cut to the maximum.")
                    mark = self.out_of  # or Moodle would skip the row
                if was and _number(was) != mark:
                    notes.append(f"{who} had {was}, which {mark:g} replaces.")
                point = "," if self.decimal_comma else "."
                rows[person.line][self.column] = f"{mark:.2f}".replace(".", point)
        text = io.StringIO()
        ending = "\r\n" if self.data.partition(b"\n")[0].endswith(b"\r") else "\n"
        # Neither platform takes tabs unless it is told to.
        delimiter = self.delimiter.replace("\t", ",")
        csv.writer(text, delimiter=delimiter, lineterminator=ending).writerows(rows)
        signed = self.data.startswith(codecs.BOM_UTF8)
        return text.getvalue().encode("utf-8-sig" if signed else "utf-8"), notes

    def _table(self) -> list[list[str]]:
        """As the platform wrote it, or as a spreadsheet saved it again."""
        wide = self.data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        try:
            text = self.data.decode("utf-16" if wide else "utf-8-sig")
        except UnicodeDecodeError:
            raise self._refusal("is not UTF-8. Download it again, as CSV") from None
        text = re.sub(r"\A\s*(sep=.\s+)?", "", text)
        self.delimiter = max(",;\t", key=text.partition("\n")[0].count)
        rows: list[list[str]] = []
        for line, row in _numbered_rows(text, self.delimiter):
            if rows and len(row) != len(rows[0]):
                raise self._refusal(
                    f"has {len(row)} cells on line {line}, and "
                    f"{len(rows[0])} on its first. Download it again"
                )
            rows.append(row)
        return rows or [[]]

    def _people(self, identifier: str) -> list[Person]:
        people: dict[str, Person] = {}
        for line in range(1, len(self.rows)):
            number = self._cell(line, identifier).removeprefix("Participant").strip()
            if not number:  # Canvas's rows about the assignments
                continue
            if not number.isdecimal() or number in people:
                raise self._refusal(
                    f'must give each student a number of their own, and not "{number}"'
                    ". Download it again"
                )
            parts = "student", "lastname", "firstname", "full name"
            name = ", ".join(filter(None, (self._cell(line, x) for x in parts)))
            logins = tuple(filter(None, (self._cell(line, x) for x in _LOGINS)))
            status = self._cell(line, "status") if self.platform == "Moodle" else ""
            people[number] = Person(line, number, name, logins, status)
        if not people:
            raise self._refusal("lists no student. Download it again, with no filter")
        return list(people.values())

    def _find(self, assignment: str, wanted: str) -> int:
        """Canvas heads an assignment's column `Title (123)`."""
        titles = {
            index: match[1]
            for index, heading in enumerate(self.headings)
            if (match := re.fullmatch(r"(.*) \(\d+\)", heading))
        }
        if wanted := wanted.casefold():
            found = [k for k in titles if titles[k] == wanted]
            found = found or [k for k in titles if wanted in self.headings[k]]
        else:
            name = re.sub(r"^ps", r"(ps|pset|set)[ #_-]*0?", re.escape(assignment))
            found = [k for k in titles if re.search(rf"\b{name}(?![^\W_])", titles[k])]
        if len(found) != 1:
            there = ", ".join(f'"{self.rows[0][k]}"' for k in titles) or "none"
            raise self._refusal(
                f"has no one column for {wanted or assignment}. Name it with "
                f"--column. The assignments are: {there}"
            )
        return found[0]

    def _cell(self, line: int, heading: str) -> str:
        row = dict(zip(self.headings, self.rows[line], strict=True))
        return " ".join(row.get(heading, "").split())

    def _refusal(self, why: str) -> InputError:
        return InputError(f"The roster {self.name} {why}.")


def _number(text: str) -> float | None:
    """As the platforms write one, in any language: 20, 20.00 or 1.000,00."""
    match = re.fullmatch(r"(\d[\d., ]*?)(?:[.,](\d+))?", text.strip())
    return (
        float(re.sub(r"\D", "", match[1]) + "." + (match[2] or "0")) if match else None
    )


def _numbered_rows(text: str, delimiter: str) -> list[tuple[int, list[str]]]:
    """Each row that is not blank, with the line on which it ends."""
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter)
    # Moodle's worksheet holds each student's online text, however long.
    usual = csv.field_size_limit(len(text) + 1)
    try:
        return [(reader.line_num, row) for row in reader if "".join(row).strip()]
    finally:
        csv.field_size_limit(usual)  # which the whole process shares
