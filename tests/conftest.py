import os
import subprocess
import sys

import pytest
from hypothesis import settings
from lab import CHROMIUM, OFFLINE
from lessons import ROOT
from playwright.sync_api import sync_playwright

import triagelib as tl

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=60, database=None
)
settings.load_profile("seeded")


@pytest.fixture
def figure_1():
    return tl.Model(n=18, alpha1=0.8, u=0.5, r1=10, r2=2, tau1=2, tau2=4)


@pytest.fixture(scope="session")
def chromium():
    if not CHROMIUM:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no Chromium on PATH")
    return CHROMIUM


@pytest.fixture(scope="module")
def browser(chromium):
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=OFFLINE)


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """The default build. Its tests share an xdist group, so it is built once."""
    folder = tmp_path_factory.mktemp("www") / "course"
    # In a process of its own: Sphinx changes logging and docutils for good.
    script = "import build_site as b, sys; sys.exit(b.build(b.Path(sys.argv[1])))"
    command = [sys.executable, "-c", script, folder]
    done = subprocess.run(command, cwd=ROOT / "tools", capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return folder
