"""The copy that is graded: the student's work, among the cells that were handed out.

All metadata and every check come from the layout. Every line that the student wrote
is kept, and their code stays in their order.
"""

import re
from collections import defaultdict
from copy import deepcopy
from dataclasses import replace
from difflib import SequenceMatcher
from typing import Any

from nbformat import NotebookNode, from_dict

from triagelib.grading.reading import Cell, NotGradable
from triagelib.grading.recognising import (
    answered,
    claim,
    defines,
    is_answer,
    is_check,
    marks,
    same_text,
)

ELSEWHERE = "*This cell was left empty. The answer may be in another cell or file.*"
NO_CODE = "# Nothing was written here. Any answer is in another cell."
_REMARK = re.compile(r"#.*|(\"{3}|'{3})(?s:.*?)\1|\".*\"|'.*'")


def rebuild(
    cells: list[Cell], layout: NotebookNode, unread_files: bool = False
) -> tuple[NotebookNode, list[str], list[str]]:
    """The notebook to grade, the repairs that it took, and what deserves a look."""
    work = _Rebuilding(cells, layout.cells, unread_files)
    problems = []
    lost = any(is_answer(s) and k not in work.at for k, s in enumerate(layout.cells))
    if lost and not work.written:
        raise NotGradable("the notebook is incomplete, and holds no answer")
    if not answered(cells, layout.cells):
        problems.append("nothing is answered: was it saved?")
    notebook = deepcopy(layout)
    notebook.cells, notebook.nbformat_minor = work.assemble(), 5
    taken = {cell.get("id") for cell in notebook.cells}
    fresh = (f"own-{n}" for n in range(2 * len(taken) + len(notebook.cells)))
    for cell in notebook.cells:
        cell.id = cell.get("id") or next(name for name in fresh if name not in taken)
    repairs = [
        f"{what} {', '.join(dict.fromkeys(names))}".strip()
        for what, names in work.repairs.items()
    ]
    return notebook, repairs, problems


class _Rebuilding:
    """Throughout, `i` indexes the submitted cells and `k` the slots."""

    def __init__(
        self, cells: list[Cell], slots: list[NotebookNode], unread_files: bool
    ) -> None:
        self.cells, self.slots, self.unread_files = cells, slots, unread_files
        self.repairs: dict[str, list[str]] = defaultdict(list)
        self.setup = next((k for k, slot in enumerate(slots) if is_check(slot)), -1)
        self.written = {
            i
            for i, cell in enumerate(cells)
            if cell.source.strip()
            and not any(same_text(cell.source, slot.source) for slot in slots)
        }

        self.copies: dict[int, list[int]] = defaultdict(list)  # the likeliest first
        claims = [(*c, i) for i, cell in enumerate(cells) if (c := claim(cell, slots))]
        for _, k, i in sorted(claims):
            self.copies[k].append(i)
        self.free = set(range(len(cells))) - {i for *_, i in claims}
        self.at = {k: copies[0] for k, copies in self.copies.items()}

        # Cells that are still in order show where the others belong.
        order = sorted(self.at, key=self.at.__getitem__)
        blocks = SequenceMatcher(None, order, sorted(order)).get_matching_blocks()
        self.anchors = {
            k: self.at[k] for a, _, size in blocks for k in order[a : a + size]
        }
        self.placed: list[tuple[float, NotebookNode]] = []
        self.used: set[int] = set()

    def assemble(self) -> list[NotebookNode]:
        # Written answers come last, since a blank one asks what prose is left over.
        for k, slot in sorted(enumerate(self.slots), key=lambda s: is_answer(s[1])):
            if is_check(slot):
                self._check(k)
            elif is_answer(slot) and slot.cell_type == "code":
                self._code(k)
            elif is_answer(slot):
                self._prose(k)
            else:
                self._question(k)
        for k, slot in enumerate(self.slots):
            if is_answer(slot) and slot.cell_type != "code":
                self._keep_from_automatic_zero(k)
        for i, cell in enumerate(self.cells):
            if i not in self.used:
                self._own(i, i)
                if i in self.free and _label(cell):
                    self.repairs["set aside the metadata of"].append(_label(cell))
        return [cell for _, cell in sorted(self.placed, key=lambda pair: pair[0])]

    def _question(self, k: int) -> None:
        if k in self.at and self.at[k] in self.written and not marks(self.slots[k]):
            return  # it stays as the student's own cell: they may have typed in it
        self.used |= set(self.copies[k][:1]) - self.written
        self._place(k, self._home(k))

    def _check(self, k: int) -> None:
        home, given = self._home(k), self.slots[k].source
        for i in self.copies[k]:
            changed = not same_text(self.cells[i].source, given)
            if i != self.at[k]:
                self._note("found a second cell claiming to be", k)
            elif changed:
                self._note("restored the changed cell", k)
            # Another set-up runs before ours, so that its imports last and its seed
            # does not. So does a changed check, for the lines that were added to it.
            if i == self.at[k] or (changed and k == self.setup):
                self.used.add(i)
                if _lines(self.cells[i].source) - _lines(given):
                    self._own(i, home - 1e-6)
        if k not in self.anchors:
            self._note("moved back" if k in self.at else "put back", k)
        self._place(k, home)

    def _code(self, k: int) -> None:
        slot = self.slots[k]
        copies = self.copies[k] or self._under_question(k, {"code"})[:1]
        if len(copies) > 1:
            self._note("ran every answered copy of", k)
        attempts = [i for i in copies if i in self.written]
        self.used |= set(copies) - self.written  # a stub would undo an earlier answer
        if attempts:
            i = max(attempts, key=lambda i: (self.cells[i].kind == "code", i))
            self.used.add(i)
            if self.cells[i].kind != "code":
                self._note("ran as code the text cell", k)
            self._place(k, i, self.cells[i])
        elif defines(self.cells, slot):
            self._note("found in another cell the answer to", k)
            self._place(k, self._home(k), Cell("code", NO_CODE, marks=marks(slot)))
        else:
            if not copies:
                self._note("put back", k)
            self._place(k, self._home(k))

    def _prose(self, k: int) -> None:
        copies = sorted(self.copies[k])
        if not self.written & set(copies):
            copies += self._under_question(k, {"markdown", "raw"})
        self.used |= set(copies)
        answers = [self.cells[i] for i in copies if i in self.written]
        if not copies:
            self._note("put back", k)
        if not answers:
            return self._place(k, self._home(k))
        if len(copies) > 1:
            self._note("joined the cells that answer", k)
        whole = replace(
            answers[0],
            source="\n\n---\n\n".join(dict.fromkeys(a.source for a in answers)),
            attachments={n: a for cell in answers for n, a in cell.attachments.items()},
        )
        self._place(k, min(copies), whole)

    def _keep_from_automatic_zero(self, k: int) -> None:
        """nbgrader hides an untouched stub from the marker. Is that safe here?"""
        cell = next(c for _, c in self.placed if marks(c) == marks(self.slots[k]))
        elsewhere = (
            self.unread_files
            or self.written - self.used  # a cell of the student's own, of any kind
            or any(self._holds_prose(self.cells[i]) for i in self.written)
        )
        if elsewhere and cell.source == self.slots[k].source:
            cell.source = ELSEWHERE
            self._note(
                "saw other text or files that may hold the empty answer labelled", k
            )

    def _holds_prose(self, cell: Cell) -> bool:
        """Has this code a sentence or two of the student's, in comments or strings?"""
        remarks = (match[0] for match in _REMARK.finditer(cell.source))
        own = (x for x in remarks if not any(x in slot.source for slot in self.slots))
        return cell.kind == "code" and len(" ".join(own).split()) >= 12

    def _gap(self, k: int) -> range:
        """The submitted cells between slot k's nearest neighbours."""
        before = [i for j, i in self.anchors.items() if j < k]
        after = [i for j, i in self.anchors.items() if j > k]
        return range(max(before, default=-1) + 1, min(after, default=len(self.cells)))

    def _under_question(self, k: int, kinds: set[str]) -> list[int]:
        if k - 1 not in self.anchors:
            return []
        spare = self.free - self.used
        return [i for i in self._gap(k) if i in spare and self.cells[i].kind in kinds]

    def _home(self, k: int) -> float:
        """Where slot k goes: a lost set-up before the work, and all else after it."""
        if k in self.anchors:
            return self.anchors[k]
        gap = self._gap(k)
        edge = gap.start - 0.9 if k <= self.setup else gap.stop - 0.5
        return edge + 0.4 * k / len(self.slots)

    def _place(self, k: int, position: float, answer: Cell | None = None) -> None:
        cell = deepcopy(self.slots[k])
        found = answer or (self.cells[self.at[k]] if k in self.at else None)
        if found and marks(cell) and _role(found.marks) != _role(marks(cell)):
            self.repairs["rebuilt the cell metadata"] = []
        if answer:
            cell.source = answer.source
            if answer.attachments and cell.cell_type != "code":
                cell.attachments = answer.attachments
        self.placed.append((position, cell))

    def _own(self, i: int, position: float) -> None:
        own = self.cells[i]
        cell: dict[str, Any] = {"cell_type": own.kind, "source": own.source}
        if own.kind == "code":
            cell |= {"outputs": [], "execution_count": None}
        elif own.attachments:
            cell["attachments"] = own.attachments
        self.placed.append((position, from_dict(cell | {"metadata": {}})))

    def _note(self, repair: str, k: int) -> None:
        self.repairs[repair].append(marks(self.slots[k])["grade_id"])


def _label(cell: Cell) -> str:
    return str(cell.marks.get("grade_id", ""))[:40]


def _role(found: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in found.items() if key != "checksum"}


def _lines(source: str) -> set[str]:
    return {line.strip() for line in source.splitlines()} - {""}
