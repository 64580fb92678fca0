# mypy: disable-error-code="import-untyped, misc, no-untyped-call"
"""nbgrader's autograder, given a repaired copy of each student's chosen file."""

import shutil
from collections import Counter
from dataclasses import replace
from pathlib import Path
from textwrap import fill
from typing import Any

import nbformat
from nbconvert.exporters import NotebookExporter
from nbgrader.api import Gradebook, MissingEntry
from nbgrader.apps import api, autogradeapp
from nbgrader.converters import Autograde, NbGraderException
from nbgrader.preprocessors import Execute
from nbgrader.utils import rmtree, setenv

from triagelib.grading.log import quieten, say
from triagelib.grading.plan import Plan
from triagelib.grading.platforms import parse_time
from triagelib.grading.reading import NotGradable
from triagelib.grading.recognising import is_check, marks, same_text
from triagelib.grading.report import Report, Submission, edition, released
from triagelib.grading.running import errors, run


def replace_the_stock_grader() -> None:
    """Have `nbgrader autograde` and the Formgrader's button use `Batch`.

    No setting chooses this class, and the stock one gives up on a misnamed file
    before it calls any plug-in.
    """
    autogradeapp.Autograde = api.Autograde = Batch


class Batch(Autograde):
    """Overrides the steps of nbgrader's loop, in the order in which it takes them."""

    def start(self) -> None:
        quieten(self.log)
        self.tally: Counter[str] = Counter()
        try:
            super().start()
        finally:
            if self.tally:
                say("; ".join(f"{what}: {n}" for what, n in self.tally.items()) + ".")

    def init_notebooks(self) -> None:
        course = self.coursedir
        self.layouts = {path.stem: nbformat.read(path, 4) for path in released(course)}
        works = Submission.find(course, course.student_id, course.assignment_id)
        if not works:
            where = Submission(course, course.student_id, course.assignment_id)
            self._stop(f"Nothing was handed in at {where.folder('submitted')}")
        self.editions = {x: self._edition(x) for x in {w.assignment for w in works}}
        self.assignments = {
            str(work.folder("submitted")): [
                str(work.folder("submitted") / path.name)
                for path in released(course, work.assignment)
                if Path(path.stem).match(course.notebook_id)
            ]
            for work in works
        }

    def init_destination(self, assignment_id: str, student_id: str) -> bool:
        """Is there something to run? Only if its files, checks or time are new."""
        if student_id in self.coursedir.student_id_exclude.split(","):
            return False
        work = Submission(self.coursedir, student_id, assignment_id)
        earlier = work.report()
        now = Report(work.fingerprint(), edition=self.editions[assignment_id])
        self.plan = Plan(work, now)
        try:
            self.plan.prepare([Path(x).stem for x in self.notebooks], self.layouts)
        except NotGradable as refusal:
            now.refusal, self.plan.copies = str(refusal), {}
        if earlier:
            same = earlier.content == now.content
            if not earlier.content:  # it was refused, or graded by version 0.2
                same = earlier.fingerprint == now.fingerprint
            now.replaced = earlier.replaced or not same
            stands = _basis(earlier) == _basis(now) and not earlier.refusal
            graded = self.plan.copies and work.folder("autograded").exists()
            if stands and graded and not self.force:
                self.tally["Unchanged since they were graded"] += 1
                return False

        if work.folder("autograded").exists():
            rmtree(str(work.folder("autograded")))
        if work.folder("feedback").exists():
            work.set_aside("feedback")
            self.tally["Feedback pages now out of date, and moved to reports/"] += 1
        work.save(now)  # unfinished, should grading stop here
        if not self.plan.copies:
            self._announce(now)
        return bool(self.plan.copies)

    def init_assignment(self, assignment_id: str, student_id: str) -> None:
        super().init_assignment(assignment_id, student_id)
        folder = self.plan.work.folder("autograded")
        folder.mkdir(parents=True, exist_ok=True)
        course = self.coursedir
        source = Path(course.format_path(course.source_directory, ".", assignment_id))
        for name, path in self.plan.side_files.items():
            if not (source / name).exists():  # the lecturer's own file wins
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(path, folder / name)
        with self._gradebook() as book:
            submission = book.find_submission(assignment_id, student_id)
            submission.timestamp = parse_time(self.plan.report.time)
            book.db.commit()

    def convert_single_notebook(self, notebook_filename: str) -> None:
        plan = self.plan
        resources = self.init_single_notebook_resources(notebook_filename)
        resources["metadata"] = {"path": str(plan.work.folder("autograded"))}
        # nbconvert copies the resources, and would copy the plan with a bound method.
        resources["record"] = lambda *notes: plan.record(*notes)
        exporter = NotebookExporter(parent=self, config=self.config)
        for step in *self.sanitize_preprocessors, *self.autograde_preprocessors:
            exporter.register_preprocessor(step)
        try:
            with setenv(NBGRADER_EXECUTION="autograde"):
                copy = plan.copies[Path(notebook_filename).stem]
                self.write_single_notebook(
                    *exporter.from_notebook_node(copy, resources)
                )
        except Exception as error:
            why = str(error) if isinstance(error, NotGradable) else f"{error!r:.200}"
            self._announce(replace(plan.report, refusal=why))
            raise
        if notebook_filename == self.notebooks[-1]:
            self._announce(replace(plan.report, refusal=""))

    def _announce(self, report: Report) -> None:
        work = self.plan.work
        work.save(report)
        self.tally["Not graded" if report.refusal else "Graded now"] += 1
        who = f"{work.assignment}, {work.student}"
        if report.refusal:
            self.log.warning("%s: NOT GRADED: %s", who, report.refusal)
        elif report.problems:
            self.log.warning("%s: ran, but: %s", who, "; ".join(report.problems))
        else:
            say(f"{who}: ran")

    def _edition(self, assignment: str) -> str:
        """The checks that will run are the gradebook's, which may lag the source's."""
        course = self.coursedir
        cure = f"Run `grade prepare`, or: nbgrader generate_assignment {assignment} -f"
        with self._gradebook() as book:
            try:
                task = book.find_assignment(assignment)
            except MissingEntry:
                task = None
            if not task or not released(course, assignment):
                self._stop(f"{assignment} has no student version yet. {cure}")
            saved = {c.name: c.source for n in task.notebooks for c in n.source_cells}
            source = Path(course.format_path(course.source_directory, ".", assignment))
            if len(paths := list(source.glob("*.ipynb"))) == 1 and any(
                not same_text(cell.source, saved.get(marks(cell)["grade_id"], ""))
                for cell in filter(is_check, nbformat.read(paths[0], 4).cells)
            ):
                self.log.warning(
                    "The new checks in %s are NOT in use. %s", source, cure
                )
            return edition(task)

    def _gradebook(self) -> Any:
        return Gradebook(self.coursedir.db_url, self.coursedir.course_id)

    def _stop(self, why: str) -> None:
        self.log.error(why)
        raise NbGraderException(why)


def _basis(report: Report) -> tuple[object, ...]:
    return report.fingerprint, report.files, report.edition, report.time


class ExecuteApart(Execute):
    """nbgrader's Execute, with the checks in their own namespace."""

    def preprocess_cell(self, cell: Any, resources: Any, index: int) -> Any:
        # This is the only hook inside the kernel's life, so the first call does all.
        if index == 0:
            self.repairs, self.problems = run(self)
        return cell, resources

    def preprocess(self, nb: Any, resources: Any = None, km: Any = None) -> Any:
        nb, resources = super().preprocess(nb, resources, km)
        marks_lost = any(errors(cell) for cell in nb.cells if is_check(cell))
        if notes := resources["record"](self.repairs, self.problems, marks_lost):
            # Indented, so that a student's words in them stay text.
            block = (
                fill(x, 84, initial_indent=" " * 4, subsequent_indent=" " * 6)
                for x in notes
            )
            text = "**Notes from the autograder**\n\n" + "\n".join(block)
            nb.cells.insert(0, nbformat.v4.new_markdown_cell(text, id="grader-notes"))
        return nb, resources
