"""One submission's files, what the grader found, and what the lecturer decided."""

import glob
import hashlib
import json
import os
import re
from dataclasses import asdict, dataclass, field
from itertools import count
from pathlib import Path
from typing import Any, Self, TypeVar

from triagelib.grading.platforms import files_in

T = TypeVar("T")
AGAIN = "run `grade collect`"


@dataclass
class Report:
    fingerprint: str  # of the files that it is about
    refusal: str = f"grading did not finish: {AGAIN}"
    repairs: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)  # each puts the mark in doubt
    replaced: bool = False  # so any marks given by hand may be for another file
    edition: str = ""  # of the checks and their points
    files: list[str] = field(default_factory=list)  # the notebooks that were graded
    content: str = ""  # a digest of those and their side files, whatever their names
    time: str = ""  # of handing them in


@dataclass
class Decision:
    fingerprint: str  # it holds for these files only
    use: str = ""  # the notebook to grade
    accepted: list[str] = field(default_factory=list)  # the doubts that were seen
    penalty: float | None = None
    mark: float | None = None


@dataclass(frozen=True)
class Submission:
    """One student's work on one set, in nbgrader's `CourseDirectory`."""

    course: Any
    student: str
    assignment: str

    @classmethod
    def find(cls, course: Any, student: str = "*", assignment: str = "*") -> list[Self]:
        step = course.submitted_directory
        ids = re.compile(
            course.format_path(step, "(?P<student>.*)", "(?P<assignment>.*)", True)
        )
        folders = sorted(glob.glob(course.format_path(step, student, assignment)))
        matches = (ids.fullmatch(folder) for folder in folders if Path(folder).is_dir())
        return [cls(course, **match.groupdict()) for match in matches if match]

    def folder(self, step: str) -> Path:
        """Its folder for a step: submitted, autograded, feedback or reports."""
        directory = getattr(self.course, f"{step}_directory", step)
        return Path(self.course.format_path(directory, self.student, self.assignment))

    def files(self) -> list[Path]:
        return files_in(self.folder("submitted"))

    def fingerprint(self) -> str:
        folder, digest = self.folder("submitted"), hashlib.sha256()
        for path in self.files():
            digest.update(ascii(path.name).encode() + (folder / path).read_bytes())
        return digest.hexdigest()

    def set_aside(self, step: str) -> str:
        """Move a step's folder out of the way, and say where to."""
        places = (self.folder("reports") / f"{step}-{n}" for n in count(1))
        place = next(path for path in places if not path.exists())
        place.parent.mkdir(parents=True, exist_ok=True)
        self.folder(step).rename(place)
        return os.path.relpath(place, self.course.root)

    def report(self) -> Report | None:
        return self._load(Report)

    def last_decision(self) -> Decision | None:
        return self._load(Decision)

    def decision(self) -> Decision:
        """The lecturer's decision about the files as they are now. It may be empty."""
        now, made = self.fingerprint(), self.last_decision()
        return made if made and made.fingerprint == now else Decision(now)

    def save(self, record: Report | Decision) -> None:
        file = self._file(type(record))
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(asdict(record), indent=1), "ascii")

    def _load(self, kind: type[T]) -> T | None:
        try:
            return kind(**json.loads(self._file(kind).read_bytes()))
        except (OSError, ValueError, TypeError):
            return None

    def _file(self, kind: type) -> Path:
        return self.folder("reports") / f"{kind.__name__.lower()}.json"


def released(course: Any, assignment: str = "*") -> list[Path]:
    """The notebooks that were handed out."""
    folder = course.format_path(course.release_directory, ".", assignment)
    return sorted(map(Path, glob.glob(os.path.join(folder, "*.ipynb"))))


def edition(task: Any) -> str:
    """A digest of all that decides the marks for a gradebook's assignment."""
    parts = [
        (book.name, cell.name, cell.source)
        for book in task.notebooks
        for cell in book.source_cells
        if cell.cell_type == "code"
    ]
    parts += [
        (book.name, cell.name, str(cell.max_score))
        for book in task.notebooks
        for cell in book.grade_cells
    ]
    return hashlib.sha256(json.dumps(sorted(parts)).encode()).hexdigest()
