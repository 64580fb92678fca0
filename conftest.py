"""How the tests run. It is at the root so that it reaches notebooks/ too."""

import os

import pytest

# Every core has a worker already. Workers and their kernels inherit this.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# No test reads or writes a reader's progress, unless it switches this back on.
os.environ["TRIAGELIB_PROGRESS"] = "off"

# An SVG's bytes change with Matplotlib's version, so nbval leaves them out, as it does
# a PNG's. It still compares the alt text and the verdict.
PICTURE = r'src="data:image/svg\+xml;base64,[^"]*"'

# What --quick leaves out: whatever needs a browser, many kernels or long sums.
SLOW = [
    "notebooks/0[2-9]*",
    "notebooks/1*",
    "tests/browser/*",
    "tests/course/test_handin.py",
    "tests/grading/test_assignments.py",
    "tests/grading/test_grading_batch.py",
    "tests/grading/test_grading_repairs.py",
    "tests/grading/test_grading_route.py",
    "tests/grading/test_grading_upgrade.py",
    "tests/logs/test_log_advice.py",
    "tests/mathematics/test_reneging.py",
    "tests/mathematics/test_study.py",
    "tests/notebooks/test_lessons.py",
    "tests/notebooks/test_statements_09_11.py",
    "tests/notebooks/test_statements_14.py",
    "tests/project/test_first_command.py",
    "tests/released/test_released_lessons.py",
]


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="leave out the slow files")


def pytest_ignore_collect(collection_path, config):
    slow = any(collection_path.match(pattern) for pattern in SLOW)
    return (slow and config.getoption("quick")) or None


def pytest_xdist_auto_num_workers(config):
    """Named files run in this process: for a few tests, workers only add start-up."""
    return 0 if config.args_source is pytest.Config.ArgsSource.ARGS else None


@pytest.hookimpl(tryfirst=True)  # before xdist reads the marks
def pytest_collection_modifyitems(items):
    """A notebook's cells share a kernel, so one worker runs them all, in order."""
    for item in items:
        if item.path.suffix == ".ipynb":
            item.add_marker(pytest.mark.xdist_group(item.path.stem))
            item.parent.sanitize_patterns[PICTURE] = "PICTURE"
