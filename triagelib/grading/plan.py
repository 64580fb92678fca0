"""What is to be run for one submission, and the notes that go with its mark."""

import hashlib
import re
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path, PurePath

from nbformat import NotebookNode

from triagelib.grading.choosing import choose
from triagelib.grading.platforms import label, parse_time
from triagelib.grading.reading import NotGradable
from triagelib.grading.recognising import seed
from triagelib.grading.repair import rebuild
from triagelib.grading.report import Report, Submission
from triagelib.grading.side_files import SideFiles

STOCK_SEED = "2026"


@dataclass
class Plan:
    work: Submission
    report: Report
    copies: dict[str, NotebookNode] = field(default_factory=dict)
    side_files: dict[PurePath, Path] = field(default_factory=dict)
    other_seed: str = ""  # a note, if the student's incident was not this year's

    def prepare(self, names: list[str], layouts: dict[str, NotebookNode]) -> None:
        folder, report = self.work.folder("submitted"), self.report
        use = self.work.decision().use
        chosen = {name: choose(folder, name, layouts, use) for name in names}
        beside = {name: SideFiles(folder, one.path) for name, one in chosen.items()}
        for name, one in chosen.items():
            one.cells = beside[name].with_pictures(one.cells)
            self.side_files |= beside[name].for_code(one.cells)
        unread = sorted(
            set.intersection(*(files.unread() for files in beside.values()))
        )

        for name, one in chosen.items():
            self.copies[name], repairs, problems = rebuild(
                one.cells, layouts[name], bool(unread)
            )
            report.repairs += one.repairs + repairs
            report.problems += one.problems + problems
            report.problems += [
                f"the picture {x} is missing" for x in beside[name].missing
            ]
            theirs = seed(cell.source for cell in one.cells if cell.kind == "code")
            ours = seed(cell.source for cell in layouts[name].cells)
            if theirs and theirs != ours:
                origin = "the stock seed" if theirs == STOCK_SEED else "the seed"
                self.other_seed = f"solved on {origin} {theirs}, and graded on {ours}"
        if unread:
            report.problems.append(f"not read: {', '.join(map(str, unread))}")

        paths = [one.path for one in chosen.values()]
        others = {path for files in beside.values() for path in files.by_name.values()}
        contents = sorted((folder / path).read_bytes() for path in {*paths, *others})
        report.files = [path.as_posix() for path in paths]
        report.content = hashlib.sha256(b"".join(contents)).hexdigest()
        used = {path for files in beside.values() for path in files.used}
        report.time = str(_handed_in(self.work, [*paths, *used]) or "")

    def record(
        self, repairs: list[str], problems: list[str], marks_lost: bool
    ) -> list[str]:
        """Add what running a notebook showed, and return all the notes so far."""
        report = self.report
        if self.other_seed:
            (problems if marks_lost else repairs).insert(0, self.other_seed)
        report.repairs += repairs
        report.problems += problems
        return [f"Repair: {x}" for x in report.repairs] + [
            f"Problem: {x}" for x in report.problems
        ]


def _handed_in(work: Submission, paths: list[Path]) -> datetime | None:
    """The platform's time for the files that were graded, or else timestamp.txt's."""
    folder = work.folder("submitted")
    refusal = NotGradable("timestamp.txt must read like 2026-01-30 15:30")
    try:
        stamped: datetime | None = work.course.get_existing_timestamp(str(folder))
    except Exception:  # nbgrader fails even in saying so
        raise refusal from None
    if stamped:
        text = (folder / "timestamp.txt").read_text()
        if re.match(r"\s*\d\d?[./-]\d", text):  # the day may be first, or the month
            raise refusal
        # nbgrader takes the last part of 2026-01-30-15-30-10 for a zone.
        stamped = parse_time(text) or stamped
    return max((time for x in paths if (time := label(x).time)), default=stamped)
