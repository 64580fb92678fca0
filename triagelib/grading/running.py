"""Running a notebook with its checks kept apart, and saying what went wrong."""

import ast
import re
from collections import defaultdict
from textwrap import fill, shorten
from typing import Any

from nbclient import NotebookClient
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode

from triagelib.exercises.judging import Wrong
from triagelib.grading.kernel import HERE
from triagelib.grading.reading import NotGradable
from triagelib.grading.recognising import is_check, marks

WRONG = {"AssertionError", Wrong.__name__}
_UNFINISHED = {"NotImplementedError", "KeyboardInterrupt"}  # a timeout shows twice
# A check calls these wrong answers, but the fault may be the grading machine's.
_LACK = re.compile(r"(ModuleNotFoundError|ImportError|FileNotFoundError)\b.*")
_HIDDEN = re.compile(r"^.*BEGIN HIDDEN TESTS(?s:.*?)END HIDDEN TESTS.*$", re.MULTILINE)


def run(client: NotebookClient) -> tuple[list[str], list[str]]:
    """Run `client.nb` in the client's live kernel. Return the repairs and problems."""
    cells = client.nb.cells
    _ask(client, "start()")
    for index, cell in enumerate(cells):
        if is_check(cell):
            visible = _HIDDEN.sub("", cell.source)
            is_test = marks(cell).get("points")
            _execute(
                client, index, f"{HERE}.define({visible!r})" if is_test else visible
            )
            _check(client, index)
        else:
            _execute(client, index, cell.source)

    for index in _ask(client, "broken()"):
        raise NotGradable(
            f"the set's own cell {name(cells[index])} failed before it used any "
            f"answer, with {_describe(errors(cells[index])[-1])}"
        )
    late = _ask(client, "premature()")
    for index in late:
        _check(client, index)
    mended = ", ".join(name(cells[index]) for index in late if not errors(cells[index]))
    repairs = [f"ran after the later cells the check {mended}"] if mended else []

    # An error in the student's own cells matters only if it may have cost marks.
    faults = _faults(cells)
    if any(errors(cell) for cell in cells if is_check(cell)):
        return repairs, faults
    return repairs + [f"carried on past {fault}" for fault in faults], []


def errors(cell: NotebookNode) -> list[NotebookNode]:
    return [out for out in cell.get("outputs", []) if out.output_type == "error"]


def name(cell: NotebookNode) -> str:
    first_line = cell.source.strip().partition("\n")[0]
    return str(marks(cell).get("grade_id") or f'the cell "{first_line[:40]}"')


def _check(client: NotebookClient, index: int) -> None:
    cell = client.nb.cells[index]
    _execute(client, index, f"{HERE}.check({index}, {cell.source!r})")
    for output in cell.outputs:
        if output.output_type == "stream":
            output.name = "stdout"  # nbgrader gives 0 for a warning on stderr
        elif output.get("ename") == Wrong.__name__:  # the message says it all
            output.traceback = [fill(line, 84) for line in output.evalue.splitlines()]


def _execute(client: NotebookClient, index: int, code: str) -> None:
    """Run `code` in place of a cell, which keeps its text and takes the output."""
    cell = client.nb.cells[index]
    source, cell.source = cell.source, code
    try:
        try:
            client.execute_cell(cell, index)
        finally:
            cell.source = source
    except DeadKernelError:
        raise NotGradable(f"Python crashed or quit in {name(cell)}") from None
    except CellTimeoutError:
        raise NotGradable(f"{name(cell)} ran on, and could not be stopped") from None


def _ask(client: NotebookClient, call: str) -> Any:
    assert client.kc
    sent = client.kc.execute(
        "", silent=True, user_expressions={"it": f"{HERE}.{call}.__repr__()"}
    )
    reply: Any = client.wait_for_reply(sent)
    answer = reply["content"]["user_expressions"]["it"]
    if answer["status"] != "ok":
        raise NotGradable(f"the kernel could not use triagelib: {answer['evalue']}")
    # It travels as a string, since a student may have changed how lists are shown.
    return ast.literal_eval(ast.literal_eval(answer["data"]["text/plain"]))


def _faults(cells: list[NotebookNode]) -> list[str]:
    """Each kind of error, and where; but not a plain wrong or missing answer."""
    unanswered = {
        f"name {word!r} is not defined"
        for cell in cells
        if any(error.ename == "NotImplementedError" for error in errors(cell))
        for word in re.findall(r"\w+", cell.source)
    }
    where = defaultdict(list)
    for cell in cells:
        usual = _UNFINISHED | WRONG if is_check(cell) else _UNFINISHED
        for error in errors(cell):
            if lack := _LACK.search(error.evalue if error.ename in WRONG else ""):
                where[lack[0]].append(name(cell))
            elif error.ename not in usual and error.evalue not in unanswered:
                where[_describe(error)].append(name(cell))
    return [f"{what} in {', '.join(dict.fromkeys(at))}" for what, at in where.items()]


def _describe(error: NotebookNode) -> str:
    if error.ename == "CellTimeoutError":
        return "a timeout"
    if error.ename == "StdinNotImplementedError":
        return "a call of input()"
    return f"{error.ename} ({shorten(error.evalue, 90, placeholder=' ...')})"
