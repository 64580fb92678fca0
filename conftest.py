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
