"""A student's trial of the grading, with the checks in their own file."""

import os
from pathlib import Path
from typing import Any

from nbclient import NotebookClient
from nbformat import NotebookNode, v4

from triagelib.grading import kernel_settings
from triagelib.grading.reading import Cell
from triagelib.grading.recognising import is_check
from triagelib.grading.running import WRONG, errors, run


def rehearse(
    cells: list[Cell], folder: Path, seconds: int
) -> tuple[dict[int, str], list[str]]:
    """The place of each check that fails, with its words if any; and other remarks."""
    nodes = [_node(cell) for cell in cells]
    client = NotebookClient(
        v4.new_notebook(cells=nodes),
        kernel_name="python3",
        timeout=seconds,
        allow_errors=True,
        interrupt_on_timeout=True,
        error_on_timeout={"ename": "CellTimeoutError", "evalue": "", "traceback": []},
        on_cell_executed=_record_timeout,
        **kernel_settings(),
    )
    environment = os.environ | {"NBGRADER_EXECUTION": "validate"}
    with client.setup_kernel(env=environment, cwd=str(folder)):
        repairs, problems = run(client)

    failed = {
        k: errors(cell)[-1].evalue if errors(cell)[-1].ename in WRONG else ""
        for k, cell in enumerate(nodes)
        if is_check(cell) and errors(cell)
    }
    remarks = [f"Mend {problem}." for problem in problems]
    return failed, remarks + [f"Look at this: the run {x}." for x in repairs]


def _node(cell: Cell) -> NotebookNode:
    new: Any = v4.new_code_cell if cell.kind == "code" else v4.new_markdown_cell
    node: NotebookNode = new(cell.source, metadata={"nbgrader": cell.marks})
    return node


def _record_timeout(cell: NotebookNode, execute_reply: NotebookNode, **_: int) -> None:
    content = execute_reply["content"]
    if content.get("ename") == "CellTimeoutError":
        cell.outputs.append(v4.new_output("error", ename="CellTimeoutError", evalue=""))
