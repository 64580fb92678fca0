# mypy: disable-error-code="import-untyped, misc"
"""The marks: nbgrader's CSV with a status on each row, and the platform's own file."""

import csv
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from nbgrader.plugins import ExportPlugin

from triagelib.export import as_text
from triagelib.grading.log import say
from triagelib.grading.status import ABSENT, Standing, Standings

COLUMNS = [
    *("assignment", "duedate", "timestamp", "student_id", "last_name", "first_name"),
    *("email", "raw_score", "late_submission_penalty", "score", "max_score"),
    *("status", "repairs", "problems"),  # nbgrader's own are those above
]


class StatusCsv(ExportPlugin):
    """For `nbgrader export`."""

    def export(self, gradebook: Any) -> None:
        sets = [
            Standings(self.parent.coursedir, gradebook, task.name)
            for task in gradebook.assignments
            if not self.assignment or task.name in map(str, self.assignment)
        ]
        for one in sets if self.student else []:
            one.of = {x: one.of[x] for x in one.of if x in map(str, self.student)}
        write_grades(Path(self.to or "grades.csv"), sets)
        for one in sets:
            summarise(one)
        say(f"Wrote {self.to or 'grades.csv'}.")


def write_grades(path: Path, sets: Iterable[Standings]) -> None:
    with open(path, "w", encoding="utf-8", errors="replace", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(COLUMNS)
        for one in sets:
            people = {student.id: student for student in one.gradebook.students}
            for student, row in one.of.items():
                table.writerow(map(as_text, _cells(one.task, row, people.get(student))))


def write_upload(path: Path, one: Standings) -> None:
    """The set's roster, with the final marks in it and no others."""
    assert one.roster
    roster, full = one.roster, one.task.max_score
    shares = {
        row.person: row.score / full
        for row in one.of.values()
        if row.person and row.final and row.score is not None
    }
    data, notes = roster.filled(shares)
    path.write_bytes(data)
    if roster.out_of != full:
        notes.append(f"Marks out of {full:g} are scaled to its {roster.out_of:g}.")
    say(
        f"Wrote {path} for {roster.platform}: {len(shares)} of {len(roster.people)} "
        f'students have a final mark for "{roster.heading}".'
    )
    for note in notes:
        say(f"  {note}")


def summarise(one: Standings, everyone: bool = False) -> None:
    """Say how many have each status, and name all whose mark may need attention."""
    counts = Counter(row.status for row in one.of.values())
    tally = ", ".join(f"{n} {what}" for what, n in sorted(counts.items()))
    say(f"{one.task.name}: {tally or 'no students yet'}")
    rows = one.of.values() if one.handed_in else []
    for row in sorted(rows, key=lambda row: (bool(row.problems), not row.final)):
        # With no roster, one who handed in nothing may not be taking this set.
        waiting = not row.final and (one.roster or row.problems != [ABSENT])
        lowered = (row.raw_score or 0) < (row.overridden or 0)  # perhaps by a slip
        if everyone or waiting or lowered:
            say(f"  {describe(row, one)}")
        for repair in row.repairs if everyone else []:
            say(f"      The grader {repair}")


def describe(row: Standing, one: Standings) -> str:
    """Such as `ak12 (Ada King), needs a look: 14 - 2 = 12 of 20 so far; late by…`."""
    name = f" ({row.person.name})" if row.person and row.person.name else ""
    parts = row.problems
    if row.score is not None:
        before = f"{row.raw_score:g} - {row.penalty:g} = " if row.penalty else ""
        after = " by hand" if row.by_hand else "" if row.final else " so far"
        if row.overridden is not None:
            after += f", in place of the grader's {row.overridden:g}"
        parts = [f"{before}{row.score:g} of {one.task.max_score:g}{after}", *parts]
    return f"{row.work.student}{name}, {row.status}: {'; '.join(parts)}"


def _cells(task: Any, row: Standing, student: Any) -> list[object]:
    names = [getattr(student, x, "") for x in ("last_name", "first_name", "email")]
    if row.person and not any(names):
        last, _, first = row.person.name.partition(", ")
        names = [last, first, next((x for x in row.person.logins if "@" in x), "")]
    penalty = None if row.raw_score is None else row.penalty
    problems = row.problems + [f"accepted: {doubt}" for doubt in row.accepted]
    return [
        *(task.name, task.duedate, row.timestamp, row.work.student, *names),
        *(row.raw_score, penalty, row.score, task.max_score),
        *(row.status, "; ".join(row.repairs), "; ".join(problems)),
    ]
