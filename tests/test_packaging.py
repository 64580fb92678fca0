import os
import subprocess
import sys
import tarfile
import tomllib
import zipfile

import pytest
from lessons import LESSONS, ROOT
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet

from triagelib import cli


def test_binder_pins_every_dependency_within_its_range():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    lines = (ROOT / "binder" / "requirements.txt").read_text().splitlines()
    pins = dict(line.split("==") for line in lines if "==" in line)
    ranges = {r.name: r.specifier for r in map(Requirement, project["dependencies"])}
    assert pins.keys() == ranges.keys() and "-e ." in lines
    assert all(pins[name] in ranges[name] for name in pins)
    runtime = (ROOT / "binder" / "runtime.txt").read_text().strip()
    assert runtime.removeprefix("python-") in SpecifierSet(project["requires-python"])


def test_the_wheel_carries_the_course_and_no_solutions(tmp_path):
    # uv makes the sdist, and then the wheel from that.
    subprocess.run(
        [sys.executable, "-m", "uv", "build", "-qo", tmp_path, ROOT], check=True
    )
    with tarfile.open(next(tmp_path.glob("*.tar.gz"))) as sdist:
        assert not [name for name in sdist.getnames() if "/source/" in name]
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        assert not any(b"BEGIN SOLUTION" in wheel.read(n) for n in wheel.namelist())
        wheel.extractall(tmp_path / "site")

    run = "from triagelib import cli; print(cli.__file__); cli.main()"
    said = subprocess.check_output(
        [sys.executable, "-c", run, "lab", "--copy-only"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path / "site")},
        text=True,
    )
    assert said.startswith(str(tmp_path / "site"))
    folder = tmp_path / "triage-course"
    assert sorted(p.name for p in folder.glob("*.ipynb")) == [p.name for p in LESSONS]
    assert len(list(folder.glob("assignments/*/*.ipynb"))) == 4
    assert (folder / "data" / "death_curves.csv").is_file()


def test_copying_again_adds_the_missing_and_keeps_the_edited(tmp_path, capsys):
    command = ["lab", str(tmp_path), "--copy-only"]
    cli.main(command)
    edited, lost = tmp_path / LESSONS[1].name, tmp_path / LESSONS[2].name
    edited.write_text("my work")
    lost.unlink()
    capsys.readouterr()
    cli.main(command)
    said = capsys.readouterr().out
    assert (
        edited.read_text() == "my work" and lost.read_bytes() == LESSONS[2].read_bytes()
    )
    assert said.count("Kept") == 1 and edited.name in said and "1 added" in said


@pytest.mark.parametrize("folder", [[], ["my folder"]])
def test_further_options_go_to_jupyterlab(tmp_path, monkeypatch, folder):
    calls = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "execv", lambda *_: None)
    monkeypatch.setattr(
        subprocess, "call", lambda command, cwd: calls.append((command, cwd))
    )
    cli.main(["lab", *folder, "--port", "8890"])
    ((command, where),) = calls
    assert command[-3:] == [LESSONS[0].name, "--port", "8890"]
    assert (tmp_path / where / LESSONS[0].name).is_file()
    assert where.name == (folder or ["triage-course"])[0]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(["a_file"], "Change FOLDER"), (["my", "folder"], "quotes")],
)
def test_bad_folders(tmp_path, monkeypatch, capsys, arguments, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a_file").touch()
    with pytest.raises(SystemExit):
        cli.main(["lab", *arguments, "--copy-only"])
    assert message in capsys.readouterr().err
