"""The student's rehearsal in a browser, which cannot start a second kernel.

It runs in fresh namespaces of this one. Unlike the grader it repairs nothing, so it may
report a fault that would have cost no marks.
"""

import builtins
import os
from collections import ChainMap
from typing import Any

from IPython.core.inputtransformer2 import TransformerManager
from IPython.utils.capture import capture_output

from triagelib.exercises.watching import Stopped, Watch
from triagelib.grading.reading import Cell


def rehearse(cells: list[Cell], seconds: int) -> tuple[dict[int, str], list[str]]:
    """As `rehearsal.rehearse`."""
    student: dict[str, Any] = {"__name__": "__main__", "input": _no_input}
    checks: dict[str, Any] = {"__name__": "checks"}
    failed, faults = {}, []
    os.environ["NBGRADER_EXECUTION"] = "validate"
    try:
        for k, cell in enumerate(cells):
            if cell.kind != "code":
                continue
            is_check = cell.marks.get("grade") and not cell.marks.get("solution")
            if is_check:
                # It sees its own names, the built-in ones, and only then the answers.
                checks["__builtins__"] = dict(ChainMap(vars(builtins), student))
                before = dict(checks)
            error = _run(cell.source, checks if is_check else student, seconds)
            if is_check:  # the student may use what it defines
                student |= {n: x for n, x in checks.items() if before.get(n) is not x}
                if error:
                    failed[k] = str(error) if isinstance(error, AssertionError) else ""
            if error and not isinstance(error, AssertionError | NotImplementedError):
                first_line = cell.source.strip().partition("\n")[0][:40]
                where = cell.marks.get("grade_id") or f'the cell "{first_line}"'
                faults.append(f"Mend {type(error).__name__} ({error}) in {where}.")
    finally:
        del os.environ["NBGRADER_EXECUTION"]
    return failed, faults


def _run(source: str, names: dict[str, Any], seconds: int) -> BaseException | None:
    try:
        python = TransformerManager().transform_cell(source)
        with capture_output(), Watch(seconds) as watch:
            watch.call(exec, python, names)
    except (Exception, SystemExit, Stopped) as error:
        return error
    return None


def _no_input(prompt: str = "") -> str:
    raise RuntimeError("a call of input(), which the grader cannot answer")
