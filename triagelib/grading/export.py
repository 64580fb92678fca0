# mypy: disable-error-code="import-untyped, misc"
"""nbgrader's CSV, with a status for each student, and no zero for a fault."""

import csv
from collections import Counter
from typing import Any

from nbgrader.api import MissingEntry
from nbgrader.plugins import ExportPlugin

from triagelib.export import as_text
from triagelib.grading.log import say
from triagelib.grading.report import Report, Submission

ABSENT = "nothing was handed in"
COLUMNS = [
    *("assignment", "duedate", "timestamp", "student_id", "last_name", "first_name"),
    *("email", "raw_score", "late_submission_penalty", "score", "max_score"),
    *("status", "repairs", "problems"),  # nbgrader's own are those above
]


class StatusCsv(ExportPlugin):
    def export(self, gradebook: Any) -> None:
        course = self.parent.coursedir
        people = {work.student: None for work in Submission.find(course)}
        people |= {student.id: student for student in gradebook.students}
        rows = [
            _row(
                gradebook, Submission(course, student, task.name), task, people[student]
            )
            for task in gradebook.assignments
            for student in sorted(people)
            if _wanted(task.name, self.assignment) and _wanted(student, self.student)
        ]
        path = self.to or "grades.csv"
        with open(path, "w", encoding="utf-8", errors="replace", newline="") as file:
            table = csv.writer(file, lineterminator="\n")
            table.writerow(COLUMNS)
            table.writerows([as_text(row.get(key)) for key in COLUMNS] for row in rows)
        counts = Counter((row["assignment"], row["status"]) for row in rows)
        for (assignment, status), count in sorted(counts.items()):
            say(f"{assignment}: {count} {status}")
        flagged = sum(row["problems"] not in ("", ABSENT) for row in rows)
        say(f"Wrote {path}. Rows with a problem to read: {flagged}.")


def _wanted(name: str, only: list[Any]) -> bool:
    return not only or name in map(str, only)


def _row(gradebook: Any, work: Submission, task: Any, person: Any) -> dict[str, Any]:
    row = {"assignment": task.name, "duedate": task.duedate, "student_id": work.student}
    row |= {
        key: getattr(person, key, "") for key in ("last_name", "first_name", "email")
    }
    row["max_score"] = task.max_score
    try:
        marked = gradebook.find_submission(task.name, work.student)
    except MissingEntry:
        marked = None
    grades = [g for book in marked.notebooks for g in book.grades] if marked else []
    report = _report(work, any(grade.auto_score is not None for grade in grades))
    if report.refusal:
        return row | {"status": "not graded", "problems": report.refusal}

    waiting = any(g.manual_score is None and g.auto_score is None for g in grades)
    if report.replaced and any(
        g.manual_score is not None and g.needs_manual_grade for g in grades
    ):
        waiting = True
        report.problems.append("marks given by hand were for an earlier file")
    status = "graded after repair" if report.repairs else "graded"
    return row | {
        "timestamp": marked.timestamp,
        "raw_score": marked.score,
        "late_submission_penalty": marked.late_submission_penalty,
        "score": max(0.0, marked.score - marked.late_submission_penalty),
        "status": "awaiting written marks" if waiting else status,
        "repairs": "; ".join(report.repairs),
        "problems": "; ".join(report.problems),
    }


def _report(work: Submission, scored: bool) -> Report:
    """The saved report, unless the files or the gradebook have left it behind."""
    report, handed_in = work.report(), work.folder("submitted").exists()
    again = f"run nbgrader autograde {work.assignment}"
    if report and handed_in and report.fingerprint != work.fingerprint():
        return Report("", f"the submission changed after grading: {again}")
    if report and (report.refusal or scored):
        return report
    if scored and work.folder("autograded").exists():
        return Report("", "", problems=[f"graded without the plug-ins: {again}"])
    return Report("", f"not yet tried: {again}" if handed_in else ABSENT)
