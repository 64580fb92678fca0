"""Students keep their copies, so the first release's lessons must still run."""

import os
import subprocess

import pytest
from lessons import ROOT, Run, fenced

RELEASE = "92d6ab0"


def git(*arguments):
    done = subprocess.run(["git", *arguments], cwd=ROOT, capture_output=True)
    if done.returncode:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no git history here")
    return done.stdout


@pytest.mark.parametrize("number", [f"{k:02}" for k in range(13)])
def test_a_released_lesson_runs_with_its_solutions_and_controls(number, tmp_path):
    names = git("ls-tree", "--name-only", f"{RELEASE}:notebooks").decode().split()
    (name,) = (name for name in names if name.startswith(number))
    assert (ROOT / "notebooks" / name).is_file()
    path = tmp_path / name
    path.write_bytes(git("show", f"{RELEASE}:notebooks/{name}"))

    run = Run(path)
    for explorer in run.explorers:
        control = next(iter(explorer.controls.values()))
        if hasattr(control, "options"):
            control.index = len(control.options) - 1
        else:
            control.value = control.min
        assert explorer.error is None and explorer.verdict
    for solution in fenced(path, "python"):
        exec(solution, dict(run.names))
