"""Is a notebook this set, and which of its cells stands for which of the set's?

A `layout` is the notebook that was handed out. A `slot` is one of its cells.
"""

import re
from collections.abc import Callable, Iterable
from difflib import SequenceMatcher
from typing import Any

from nbformat import NotebookNode

from triagelib.grading.reading import Cell, NotGradable

SEED = re.compile(r"(?<=^COURSE_SEED = )\d+", re.MULTILINE)


def marks(slot: NotebookNode) -> dict[str, Any]:
    return dict(slot.metadata.get("nbgrader", {}))


def is_answer(slot: NotebookNode) -> bool:
    return bool(marks(slot).get("solution"))


def is_check(slot: NotebookNode) -> bool:
    """Code that the student may not change: the set-up, a test or a given function."""
    fixed = marks(slot).get("locked") or marks(slot).get("grade")
    return slot.cell_type == "code" and bool(fixed) and not is_answer(slot)


def same_text(one: str, other: str) -> bool:
    return one.split() == other.split()


def defines(cells: Iterable[Cell], slot: NotebookNode) -> bool:
    """Does some cell, other than the stub itself, define a function that it names?"""
    names = "|".join(re.findall(r"\w+(?=\()", slot.source)) or "(?!)"
    definition = re.compile(rf"^(def\s+({names})\b|({names})\s*=)", re.MULTILINE)
    return any(
        definition.search(cell.source) and not same_text(cell.source, slot.source)
        for cell in cells
        if cell.kind == "code"
    )


def claim(cell: Cell, slots: list[NotebookNode]) -> tuple[int, int] | None:
    """(how strong the evidence is, with 0 the best; the slot), or None if its own.

    A wrong claim costs no marks: all the student's code runs whatever it claims,
    and no check is ever taken from the student's file.
    """
    label = cell.marks.get("grade_id")
    evidence: list[Callable[[NotebookNode], object]] = [
        lambda slot: cell.id == slot.get("id"),
        lambda slot: same_text(cell.source, slot.source),
        lambda slot: label and label == marks(slot).get("grade_id"),
        lambda slot: _resembles(cell, slot),
    ]
    for strength, fits in enumerate(evidence):
        found = [k for k, slot in enumerate(slots) if fits(slot)]
        if len(found) == 1:
            return strength, found[0]
    return None


def _resembles(cell: Cell, slot: NotebookNode) -> bool:
    if is_answer(slot) or cell.kind != slot.cell_type:
        return False
    words = SequenceMatcher(None, cell.source.split(), slot.source.split(), False)
    return words.quick_ratio() > 0.6 and words.ratio() > 0.6


def answered(cells: list[Cell], slots: list[NotebookNode]) -> int:
    """How many of the answers have been attempted."""
    own = own_work(cells, slots)
    claims = (claim(cell, slots) for cell in cells if _squeezed(cell.source) in own)
    filled = {found[1] for found in claims if found}
    return sum(
        k in filled or (slot.cell_type == "code" and defines(cells, slot))
        for k, slot in enumerate(slots)
        if is_answer(slot)
    )


def own_work(cells: list[Cell], slots: list[NotebookNode]) -> set[str]:
    """The text of each cell that was not handed out, under this seed or another."""
    given = {"", *(_squeezed(slot.source) for slot in slots)}
    return {_squeezed(cell.source) for cell in cells} - given


def seed(sources: Iterable[str]) -> str:
    """The last course seed that these cells set, if any."""
    return "".join(SEED.findall("\n".join(sources))[-1:])


def _squeezed(source: str) -> str:
    lines = SEED.sub("", source).splitlines()
    return "\n".join(line.rstrip() for line in lines if line.strip())


def confirm(
    file: str, cells: list[Cell], name: str, layouts: dict[str, NotebookNode]
) -> None:
    """Refuse a notebook that is not set `name`."""
    if any(defines(cells, slot) for slot in layouts[name].cells if is_answer(slot)):
        return

    def shared(other: str) -> int:
        return sum(
            any(c.id == s.get("id") or same_text(c.source, s.source) for c in cells)
            for s in layouts[other].cells
            if not is_answer(s)
        )

    likeliest = max([name, *layouts], key=shared)
    if likeliest != name:
        raise NotGradable(f"{file} is the wrong set: it is {likeliest}")
    if not shared(name):
        raise NotGradable(f"{file} has no cell or function of {name}")
