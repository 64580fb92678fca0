"""From a learning platform's download to its gradebook, by way of nbgrader.

| Stage | Modules |
|---|---|
| Whose file is this? | `collect`, with `platforms`, `owners` and `roster` |
| What is to be graded? | `plan`, with `choosing`, `side_files` and `repair` |
| What is its mark? | `autograde`, which has `running` carry out a `plan` |
| Is that mark final? | `status`, from what `report` keeps |
| What goes back? | `export` and `feedback` |

`__main__` is the lecturer's command, and `course` does its work. This file and the
modules that a student's `rehearsal` uses do not import nbgrader.
"""

from typing import Any

__all__ = ["configure"]


def configure(c: Any) -> None:
    """Install the plug-ins. Call this from a course's nbgrader_config.py."""
    from triagelib.grading.autograde import replace_the_stock_grader

    replace_the_stock_grader()
    ours, stock = "triagelib.grading", "nbgrader.preprocessors"
    c.Application.log_level = "WARN"
    c.ZipCollectApp.extractor_plugin = f"{ours}.collect.Extractor"
    c.ZipCollectApp.collector_plugin = f"{ours}.collect.Collector"
    c.Exporter.optimistic_validation = True  # once a notebook, not after every step
    c.Autograde.sanitize_preprocessors = [f"{stock}.OverwriteCells"]  # the hidden tests
    c.Autograde.autograde_preprocessors = [
        f"{ours}.autograde.ExecuteApart",
        f"{stock}.LimitOutput",
        f"{stock}.SaveAutoGrades",
        f"{stock}.AssignLatePenalties",
    ]
    c.ExportApp.plugin_class = f"{ours}.export.StatusCsv"
    c.Execute.update(kernel_settings())


def kernel_settings() -> dict[str, Any]:
    """What the grader's kernels share with those of a student's rehearsal."""
    return {
        # The default of 4 seconds for late output fails sound work on a busy machine.
        "iopub_timeout": 60,
        "extra_arguments": ["--log-level=CRITICAL"],  # the kernel's own log
        # A kernel that is asked to shut down can print a traceback as it goes.
        "shutdown_kernel": "immediate",
    }
