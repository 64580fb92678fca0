# mypy: disable-error-code="import-untyped, no-untyped-call"
"""Where each student's mark stands. It is final only if none of it is in doubt."""

import re
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from nbgrader.api import MissingEntry

from triagelib.grading.owners import students_of
from triagelib.grading.platforms import label
from triagelib.grading.report import AGAIN, Report, Submission, edition
from triagelib.grading.roster import Person, Roster

ABSENT = "nothing was handed in"


@dataclass
class Standing:
    work: Submission
    person: Person | None = None  # their row of the roster
    status: str = "not graded"
    repairs: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)  # not yet accepted
    accepted: list[str] = field(default_factory=list)
    timestamp: datetime | None = None
    raw_score: float | None = None
    penalty: float = 0.0
    by_hand: bool = False  # the lecturer gave the whole mark
    overridden: float | None = None  # the score which that replaced

    @property
    def score(self) -> float | None:
        return (
            None if self.raw_score is None else max(0.0, self.raw_score - self.penalty)
        )

    @property
    def final(self) -> bool:
        return self.status.startswith("graded")


class Standings:
    """One set's standings, by student ID, in `of`."""

    def __init__(self, course: Any, gradebook: Any, assignment: str) -> None:
        self.gradebook = gradebook
        self.task = gradebook.find_assignment(assignment)
        self.edition = edition(self.task)
        self.roster = roster = Roster.of(Path(course.root), assignment)
        listed = students_of(roster, course, assignment) if roster else {}
        people = {student: person for person, student in listed.items()}
        self.handed_in = Submission.find(course, "*", assignment)
        self.reports = {work.student: work.report() for work in self.handed_in}
        self.timed = any(report and report.time for report in self.reports.values())
        everyone = {student.id for student in gradebook.students}
        everyone |= {work.student for work in Submission.find(course)}
        if roster:  # it knows who takes this set
            everyone = {*people, *self.reports}
            everyone |= {marked.student_id for marked in self.task.submissions}
        self.of = {
            student: self._standing(
                Standing(Submission(course, student, assignment), people.get(student))
            )
            for student in sorted(everyone)
        }

    def _standing(self, row: Standing) -> Standing:
        work, decision = row.work, row.work.decision()
        try:
            marked = self.gradebook.find_submission(work.assignment, work.student)
        except MissingEntry:
            marked = None
        grades = [g for book in marked.notebooks for g in book.grades] if marked else []
        report = self._report(work, any(g.auto_score is not None for g in grades))
        row.by_hand = decision.mark is not None
        if report.refusal and not row.by_hand:
            row.problems = [report.refusal]
            return row

        row.penalty = decision.penalty or 0.0
        doubts = [report.refusal]
        if not report.refusal:
            row.timestamp, row.raw_score = marked.timestamp, marked.score
            row.repairs = report.repairs
            # nbgrader keeps its penalty, although the deadline may have moved since.
            if decision.penalty is None and marked.total_seconds_late > 0:
                row.penalty = marked.late_submission_penalty
            doubts = report.problems + _about_marks_by_hand(work, report, grades)
            doubts += self._about_time(row, marked) + self._about_identity(row)
        if row.by_hand:
            row.overridden, row.raw_score, grades = row.raw_score, decision.mark, []
            row.accepted.append("the whole mark was given by hand")
        for doubt in doubts:
            (row.accepted if doubt in decision.accepted else row.problems).append(doubt)
        if row.problems:
            row.status = "needs a look"
        elif any(g.manual_score is None and g.auto_score is None for g in grades):
            row.status = "awaiting written marks"
        else:
            row.status = "graded after repair" if row.repairs else "graded"
        return row

    def _report(self, work: Submission, scored: bool) -> Report:
        """The saved report, unless the files or the gradebook have left it behind."""
        report, handed_in = work.report(), work.folder("submitted").exists()
        if report and handed_in:
            use = work.decision().use
            if report.fingerprint != work.fingerprint():
                return Report("", f"the submission changed after grading: {AGAIN}")
            if report.edition not in ("", self.edition):
                return Report("", f"the checks changed after grading: {AGAIN}")
            if use and not report.refusal and use not in report.files:
                return Report("", f"another file was chosen: {AGAIN}")
        if report and (report.refusal or scored):
            return report
        if scored and work.folder("autograded").exists():
            return Report("", "", problems=[f"graded without the plug-ins: {AGAIN}"])
        return Report("", f"not yet tried: {AGAIN}" if handed_in else ABSENT)

    def _about_time(self, row: Standing, marked: Any) -> list[str]:
        labels = [label(path) for path in row.work.files()]
        doubts = ["Canvas says LATE"] if any(found.late for found in labels) else []
        said = row.person.status if row.person else ""
        if re.search(r" late\b|^Draft|^No submission|^Reopened", said):
            # Without the parts that change when marks are uploaded.
            parts = re.split(r"\s+-\s+", said)
            news = parts[:1] + [part for part in parts[1:] if part.endswith(" late")]
            doubts.append(f'Moodle says "{" - ".join(news)}"')
        platform_knows = said or any(x.platform == "Canvas" for x in labels)
        if marked.total_seconds_late > 0:
            delay = timedelta(seconds=round(marked.total_seconds_late))
            doubts.append(f"late by {delay}, at {marked.timestamp}")
        elif marked.duedate and self.timed and not (marked.timestamp or platform_knows):
            doubts.append("there is a deadline, and this file has no time")
        return doubts

    def _about_identity(self, row: Standing) -> list[str]:
        student = row.work.student
        if self.roster:
            return [] if row.person else ["on no row of the roster"]
        doubts = [
            f"the files under {other} may be theirs, and were not read"
            for other, report in self.reports.items()
            if re.match(rf"{re.escape(student)}[-_.]", other)
            and report
            and report.refusal.startswith("no notebook")
        ]
        if any(student.startswith(book.name) for book in self.task.notebooks):
            doubts.append("the file's name does not say whose it is")
        return doubts


def _about_marks_by_hand(
    work: Submission, report: Report, grades: list[Any]
) -> list[str]:
    # nbgrader raises this flag at each new grading, and its Resolve button drops it.
    older = [g for g in grades if g.manual_score is not None and g.needs_manual_grade]
    doubts = [
        f"your {g.manual_score:g} for {g.name} hides an automatic {g.auto_score:g}"
        for g in older
        if g.manual_score < (g.auto_score or 0)
    ]
    if older and report.replaced:
        doubts.append("marks given by hand were for an earlier file")
    last = work.last_decision()
    if last and last != work.decision() and (last.penalty or last.mark is not None):
        doubts.append("your penalty or mark was for an earlier file, and has lapsed")
    return doubts
