# mypy: disable-error-code="import-untyped, no-untyped-call"
"""A lecturer's course folder, and the work of each `grade` command in it."""

import glob
import logging
import os
import random
import re
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import Any

from nbgrader.api import Gradebook
from nbgrader.converters import GenerateAssignment, GenerateFeedback, NbGraderException
from nbgrader.coursedir import CourseDirectory
from traitlets.config.loader import PyFileConfigLoader

from triagelib._inputs import InputError
from triagelib.grading.autograde import Batch
from triagelib.grading.choosing import is_notebook
from triagelib.grading.collect import collect, unmatched
from triagelib.grading.export import describe, summarise, write_grades, write_upload
from triagelib.grading.feedback import write_feedback
from triagelib.grading.key import answer_key
from triagelib.grading.log import quieten, say
from triagelib.grading.platforms import label
from triagelib.grading.report import Decision, Submission, released
from triagelib.grading.roster import Roster
from triagelib.grading.status import Standings

CONFIG = "nbgrader_config.py"
STOCK = Path(__file__).parents[2] / "notebooks" / "assignments"


def create(folder: Path, seed: int | None) -> None:
    """Copy the problem sets, and give them a seed that no other course has."""
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(
            f"{folder} is in use, and is no course folder. Name a new one."
        )
    if not (STOCK / "source").is_dir():
        raise InputError(
            "The problem sets' sources are only in a clone. Run this there."
        )
    seed = random.randrange(10_000, 100_000) if seed is None else seed
    shutil.copytree(STOCK / "source", folder / "source")
    shutil.copyfile(STOCK / CONFIG, folder / CONFIG)
    for path in folder.glob("source/*/*.ipynb"):
        setting = f"COURSE_SEED = {seed}".encode()
        path.write_bytes(re.sub(rb"COURSE_SEED = \d+", setting, path.read_bytes()))
    say(f"Made {folder}, with the course seed {seed}. Keep it private.")


class Course:
    """Opening one changes to its folder, as nbgrader's own commands expect."""

    def __init__(self, folder: Path, assignment: str = "*") -> None:
        if not (folder / CONFIG).is_file():
            raise InputError(
                f"{folder} is no course folder. `grade prepare` makes one."
            )
        os.chdir(folder)
        self.config = PyFileConfigLoader(CONFIG, os.getcwd()).load_config()
        if "triagelib" not in str(self.config.Autograde.get("autograde_preprocessors")):
            raise InputError(
                f"{folder} is from version 0.1. End its {CONFIG} with:"
                "\n\nfrom triagelib.grading import configure\nconfigure(c)"
            )
        self.log = logging.Logger("nbgrader", logging.WARNING)
        self.log.addHandler(logging.StreamHandler())
        quieten(self.log)
        self.dirs = dirs = CourseDirectory(config=self.config)
        self.root, self.name = Path(dirs.root), assignment
        self.sets = sorted(x.parent.name for x in self._sources("*"))
        if assignment not in ("*", *self.sets):
            raise InputError(
                f"There is no set {assignment}, only {', '.join(self.sets)}."
            )
        dirs.assignment_id = assignment

    def prepare(self) -> None:
        """Make the key first, since that shows whether the model answers pass."""
        (self.root / "keys").mkdir(exist_ok=True)
        for source in self._sources(self.name):
            key = self.root / "keys" / f"{source.stem}.md"
            key.write_text(answer_key(source) + "\n", "utf-8")
            say(f"Wrote {key}")
        self._convert(GenerateAssignment, force=True)
        for path in released(self.dirs, self.name):
            say(f"Hand out {path}")

    def key(self, seed: int | None) -> str:
        return "\n\n".join(answer_key(x, seed) for x in self._sources(self.name))

    def collect(self, paths: list[Path], column: str, due: datetime | None) -> None:
        """File any downloads, grade what is new, and say where things stand."""
        self._require_prepared()
        roster, downloads = self._roster(paths, column)
        if downloads:
            pattern = self.config.FileNameCollectorPlugin.get("named_regexp", "")
            collect(self.dirs, downloads, roster, pattern)
        if roster:
            roster.keep(self.root, self.name)
        if due:
            with self._gradebook() as book:
                book.update_or_create_assignment(self.name, duedate=due)
        self._grade()

    def status(self, everyone: bool = False) -> None:
        with self._standings() as one:
            summarise(one, everyone)
            if one.task.duedate and not one.timed:
                say("No file carries a time, so the deadline was not checked.")
            names = [str(path) for work in one.handed_in for path in work.files()]
            if not one.roster and any("_assignsubmission_" in x for x in names):
                say(
                    "Without Moodle's worksheet, late work is not seen, and IDs change."
                )
        for path in unmatched(self.dirs):
            say(f"  Matches nobody. Name it after its student, and collect it: {path}")

    def accept(
        self, students: list[str], penalty: float | None, mark: float | None
    ) -> None:
        """Record that the lecturer has seen these students' present problems."""
        with self._standings(students) as one:
            full = one.task.max_score
            for name, points in ("--penalty", penalty), ("--mark", mark):
                if points is not None and not 0 <= points <= full:
                    raise InputError(f"{name} must be from 0 to {full:g} points.")
            rows = [one.of[student] for student in students]
        for row in rows:
            if row.score is None and mark is None:
                raise InputError(
                    f"{row.work.student} is not graded: {row.problems[0]}. Mend that, "
                    "or give the whole mark with --mark."
                )
        for row in rows:
            decision = row.work.decision()
            decision.accepted += row.problems
            decision.penalty = decision.penalty if penalty is None else penalty
            decision.mark = decision.mark if mark is None else mark
            row.work.save(decision)
        self._show(students)

    def undo(self, students: list[str]) -> None:
        """Withdraw all that `accept` recorded. A choice of file stays."""
        with self._standings(students) as one:
            for work in (one.of[student].work for student in students):
                work.save(Decision(work.fingerprint(), work.decision().use))
        self._show(students)

    def regrade(self, student: str, file: str, timeout: int | None) -> None:
        """`file` is any part of a notebook's name that tells it from their others."""
        work = Submission(self.dirs, student, self.name)
        if work not in Submission.find(self.dirs, "*", self.name):
            raise self._unknown(student)
        if file:
            names = [path.as_posix() for path in work.files() if is_notebook(path)]
            found = [x for x in names if x == file] or [x for x in names if file in x]
            if len(found) != 1:
                raise InputError(f"--file must name one of: {'; '.join(names)}")
            if work.decision().penalty or work.decision().mark is not None:
                say(f"{student}: your penalty or mark is withdrawn")
            work.save(Decision(work.fingerprint(), use=found[0]))
        if timeout is not None:
            if timeout < 1:
                raise InputError("--timeout must be 1 second or more.")
            self.config.Execute.timeout = timeout
        self.dirs.student_id = student
        self._grade(force=True)

    def export(self, paths: list[Path], column: str) -> None:
        self._require_prepared()
        roster, others = self._roster(paths, column)
        if others:
            raise InputError(
                f"The roster must be a .csv file, and not {others[0].name}."
            )
        if roster:
            roster.keep(self.root, self.name)
        self.status()
        if any(
            work.folder("autograded").exists()
            for work in Submission.find(self.dirs, "*", self.name)
        ):
            self._convert(GenerateFeedback, force=True)
        folder = self.root / "upload"
        folder.mkdir(exist_ok=True)
        with self._gradebook() as book:
            sets = {
                x.name: Standings(self.dirs, book, x.name) for x in book.assignments
            }
            write_grades(self.root / "grades.csv", sets.values())
            say(f"Wrote {self.root / 'grades.csv'}, for your own records.")
            if roster:
                write_upload(folder / f"{self.name}.csv", sets[self.name])
            if roster and not paths:
                say(
                    "  It is made from the last roster that you gave. If any mark has "
                    f"changed in {roster.platform} since, export with a fresh one."
                )
            write_feedback(folder / f"{self.name}-feedback.zip", sets[self.name])

    def _roster(
        self, paths: list[Path], column: str
    ) -> tuple[Roster | None, list[Path]]:
        """The roster among `paths`, or else the last one; and the other paths."""
        given = [path for path in paths if path.suffix.lower() == ".csv"]
        if len(given) > 1:
            raise InputError("Give one roster, and not several .csv files.")
        roster = Roster.of(self.root, self.name, next(iter(given), None), column)
        if given and roster:
            _refuse_another_sets(roster, self.dirs, self.name)
        return roster, [path for path in paths if path not in given]

    def _grade(self, force: bool = False) -> None:
        with suppress(NbGraderException):  # it has said why, and so will the status
            self._convert(Batch, force=force)
        self.status()

    @contextmanager
    def _standings(self, students: Iterable[str] = ()) -> Iterator[Standings]:
        """The set's standings, which must include these students."""
        self._require_prepared()
        with self._gradebook() as book:
            one = Standings(self.dirs, book, self.name)
            for student in students:
                if student not in one.of:
                    raise self._unknown(student)
            yield one

    def _show(self, students: list[str]) -> None:
        with self._standings() as one:
            for student in students:
                say(describe(one.of[student], one))

    def _sources(self, assignment: str) -> list[Path]:
        folder = self.dirs.format_path(self.dirs.source_directory, ".", assignment)
        return sorted(map(Path, glob.glob(os.path.join(folder, "*.ipynb"))))

    def _require_prepared(self) -> None:
        with self._gradebook() as book:
            known = self.name in [task.name for task in book.assignments]
        if not known or not released(self.dirs, self.name):
            raise InputError(
                f"{self.name} has no student version. Run `grade prepare`."
            )

    def _convert(self, kind: Any, **options: Any) -> None:
        kind(coursedir=self.dirs, config=self.config, log=self.log, **options).start()

    def _gradebook(self) -> Any:
        return Gradebook(self.dirs.db_url, self.dirs.course_id)

    def _unknown(self, student: str) -> InputError:
        return InputError(
            f"{self.name} has no student {student}. Copy the ID from `grade status`."
        )


def _refuse_another_sets(roster: Roster, course: Any, assignment: str) -> None:
    """Moodle skips, unsaid, each row of a worksheet that is another assignment's."""
    numbers = {person.number for person in roster.people}
    theirs = {
        found.number
        for work in Submission.find(course, "*", assignment)
        for found in map(label, work.files())
        if found.number and found.who != "anon"
    }
    if theirs and not theirs & numbers:
        raise InputError(
            f"Nobody whose {assignment} is collected is in {roster.name}. Download the "
            "roster from the same assignment."
        )
