"""Students keep their copies, so every release's lessons must still run."""

import contextlib
import io
import os
import subprocess

import pytest
from lessons import ROOT, Run, cells, fenced

from triagelib.exercises.practice import RIGHT

FIRST = [f"{k:02}" for k in range(13)]
RELEASES = {"92d6ab0": FIRST, "6da15df": [*FIRST, "11b", "13", "14"]}


def git(*arguments):
    done = subprocess.run(["git", *arguments], cwd=ROOT, capture_output=True)
    if done.returncode:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no git history here")
    return done.stdout


def lesson_names(release):
    names = git("ls-tree", "--name-only", f"{release}:notebooks").decode().split()
    return {name.split("_")[0]: name for name in names if name.endswith(".ipynb")}


class RecordedRun(Run):
    """A run that keeps the lines that each cell printed."""

    def __init__(self, path):
        self.printed = []
        super().__init__(path)

    def _run(self, source):
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            super()._run(source)
        self.printed.append(printed.getvalue().splitlines())


def stored_lines(cell):
    streams = (out.text for out in cell.outputs if out.get("name") == "stdout")
    return "".join(streams).splitlines()


@pytest.mark.parametrize("release", RELEASES)
def test_no_released_lesson_is_left_out(release):
    assert sorted(lesson_names(release)) == sorted(RELEASES[release])


@pytest.mark.parametrize(
    ("release", "number"),
    [(release, number) for release, numbers in RELEASES.items() for number in numbers],
)
def test_a_released_lesson_runs_as_it_did(release, number, tmp_path, monkeypatch):
    name = lesson_names(release)[number]
    assert (ROOT / "notebooks" / name).is_file()  # students' copies link to it
    path = tmp_path / name
    path.write_bytes(git("show", f"{release}:notebooks/{name}"))
    monkeypatch.chdir(tmp_path)

    run = RecordedRun(path)
    # Outside a kernel `display` prints too, so the stored lines are among others.
    for cell, printed in zip(cells(path, "code"), run.printed, strict=True):
        assert [line for line in stored_lines(cell) if line not in printed] == []

    for explorer in run.explorers:
        control = next(iter(explorer.controls.values()))
        if hasattr(control, "options"):
            control.index = len(control.options) - 1
        else:
            control.value = control.min
        assert explorer.error is None and explorer.verdict

    solutions = fenced(path, "python")
    for solution in solutions:
        exec(solution, dict(run.names))
    if practice := run.names.get("practice"):
        checked = [
            k for k in practice.titles if f"practice.check({k}," in "".join(solutions)
        ]
        assert checked and {practice.verdicts[k].status for k in checked} == {RIGHT}
