"""Which of a student's notebooks to grade: by its content, and then by its time."""

import re
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from nbformat import NotebookNode

from triagelib.grading.platforms import files_in, label
from triagelib.grading.reading import Cell, NotGradable, read_cells
from triagelib.grading.recognising import answered, confirm, own_work


@dataclass
class Candidate:
    path: Path  # within the student's folder
    cells: list[Cell]
    repairs: list[str]
    answers: int
    work: set[str]
    time: datetime | None
    problems: list[str] = field(default_factory=list)


def is_notebook(path: Path) -> bool:
    return ".ipynb" in path.name.lower() and path.suffix not in (".pdf", ".html", ".py")


def choose(
    folder: Path, name: str, layouts: dict[str, NotebookNode], use: str = ""
) -> Candidate:
    """The file in `folder` that answers set `name`. `use` is the lecturer's choice."""
    candidates, unread = _read(folder, name, layouts, use)
    for candidate in candidates:
        if candidate.path.as_posix() == use:
            candidate.repairs.append(f"graded {use}, as the marker chose")
            return candidate

    timed = all(candidate.time for candidate in candidates if candidate.answers)

    def preference(one: Candidate) -> tuple[int, datetime, bool, list[int]]:
        # The name is the last resort: the set's own, or else the last download.
        time = one.time if timed and one.time else datetime.min
        numbers = [int(n) for n in re.findall(r"\d+", one.path.name)]
        return one.answers, time, one.path == Path(f"{name}.ipynb"), numbers

    best, *rest = sorted(candidates, key=preference, reverse=True)
    for other in rest:  # handing in the same work again does not make it late
        if other.work == best.work and other.time and best.time:
            best = other if other.time < best.time else best
    latest = max(
        (x.time for x in candidates if x.work == best.work and x.time), default=None
    )
    for other in (candidate for candidate in candidates if candidate is not best):
        if other.work <= best.work:
            best.repairs.append(f"passed over {other.path}, which adds nothing")
        elif latest and other.time and other.time < latest:
            best.repairs.append(f"passed over {other.path}, which is earlier")
        else:
            unread.append(str(other.path))
    if unread:
        best.problems.append(f"graded {best.path}, and not: {', '.join(unread)}")
    return best


def _read(
    folder: Path, name: str, layouts: dict[str, NotebookNode], use: str
) -> tuple[list[Candidate], list[str]]:
    """The notebooks that could be graded, and why each of the others could not."""
    files = files_in(folder)
    notebooks = list(filter(is_notebook, files))
    if not notebooks:
        only = ", only " * bool(files) + ", ".join(path.name for path in files)
        raise NotGradable(f"no notebook was handed in{only}")
    slots = layouts[name].cells
    candidates, refusals = [], []
    for path in notebooks:
        try:
            cells, repairs = read_cells(folder / path)
            confirm(path.name, cells, name, layouts)
        except NotGradable as refusal:
            another_set = label(path).own.stem in layouts.keys() - {name}
            if path.as_posix() == use and not another_set:
                raise
            if not another_set or len(notebooks) == 1:
                refusals.append(str(refusal))
        else:
            answers, work = answered(cells, slots), own_work(cells, slots)
            candidates.append(
                Candidate(path, cells, repairs, answers, work, label(path).time)
            )
    if not candidates:
        raise NotGradable("; ".join(refusals) or f"{name}.ipynb was not handed in")
    return candidates, refusals
