"""A student's trial of the grading, with the checks in their own file."""

import os
import re
from pathlib import Path
from typing import Any

from nbclient import NotebookClient
from nbformat import NotebookNode, v4

from triagelib.grading import kernel_settings
from triagelib.grading.reading import Cell, read_cells
from triagelib.grading.recognising import is_answer, is_check, marks
from triagelib.grading.running import WRONG, errors, name, run


def left_to_do(file: Path, points: float, seconds: int) -> list[str]:
    cells = [_node(cell) for cell in read_cells(file)[0]]
    client = NotebookClient(
        v4.new_notebook(cells=cells),
        kernel_name="python3",
        timeout=seconds,
        allow_errors=True,
        interrupt_on_timeout=True,
        error_on_timeout={"ename": "CellTimeoutError", "evalue": "", "traceback": []},
        on_cell_executed=_record_timeout,
        **kernel_settings(),
    )
    environment = os.environ | {"NBGRADER_EXECUTION": "validate"}
    with client.setup_kernel(env=environment, cwd=str(file.resolve().parent)):
        repairs, problems = run(client)

    to_do = []
    labelled = {name(cell): cell for cell in cells if marks(cell)}
    if sum(marks(cell).get("points", 0) for cell in labelled.values()) < points:
        to_do.append(
            "Some of the set's cells are gone or have lost their labels. The grader "
            "will put them back, but compare with a fresh copy of the set."
        )
    for label, cell in labelled.items():
        where = _heading(cells[: cells.index(cell)])
        if is_check(cell) and errors(cell):
            error = errors(cell)[-1]
            why = f": {error.evalue}" if error.ename in WRONG else "."
            to_do.append(f"{where}a check fails{why}".replace("\n", " "))
        elif is_answer(cell) and cell.cell_type != "code":
            copies = {c.source.strip() for c in cells if name(c) == label}
            if copies <= {"", "YOUR ANSWER HERE"}:
                to_do.append(f"{where}the written answer is empty.")
    to_do += [f"Mend {problem}." for problem in problems]
    return to_do + [f"Look at this: the run {x}." for x in repairs]


def _heading(above: list[NotebookNode]) -> str:
    """A student sees the questions' numbers, and not the cells' labels."""
    prose = "\n".join(cell.source for cell in above if cell.cell_type == "markdown")
    numbers = re.findall(r"^## (\d+)\.", prose, re.MULTILINE)
    return f"In question {numbers[-1]}, " if numbers else "At the top, "


def _node(cell: Cell) -> NotebookNode:
    new: Any = v4.new_code_cell if cell.kind == "code" else v4.new_markdown_cell
    node: NotebookNode = new(cell.source, metadata={"nbgrader": cell.marks})
    return node


def _record_timeout(cell: NotebookNode, execute_reply: NotebookNode, **_: int) -> None:
    content = execute_reply["content"]
    if content.get("ename") == "CellTimeoutError":
        cell.outputs.append(v4.new_output("error", ename="CellTimeoutError", evalue=""))
