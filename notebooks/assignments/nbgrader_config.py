from typing import Any

from nbgrader import preprocessors as steps


class KeepLastCopy(steps.DeduplicateIds):
    """nbgrader 0.9 empties an earlier copy's metadata, then rejects it as corrupt."""

    def preprocess_cell(self, cell: Any, resources: Any, cell_index: int) -> Any:
        cell, resources = super().preprocess_cell(cell, resources, cell_index)
        if cell.metadata.get("nbgrader") == {}:
            del cell.metadata["nbgrader"]
        return cell, resources


c = get_config()  # noqa: F821 (nbgrader supplies it)

c.CourseDirectory.course_id = "triage"

c.Autograde.sanitize_preprocessors = [
    steps.ClearOutput,
    KeepLastCopy,
    steps.OverwriteKernelspec,
    steps.OverwriteCells,
    steps.CheckCellMetadata,
]

# An endless loop is interrupted, and costs only the cells that call it.
c.Execute.timeout = 30

# A deleted test cell is put back and graded.
c.OverwriteCells.add_missing_cells = True

c.ClearSolutions.code_stub = {
    "python": '# YOUR CODE HERE\nraise NotImplementedError("Not answered yet.")'
}
