import os
import subprocess
import sys
import tarfile
import tomllib
import zipfile

from lessons import LESSONS, MAP, ROOT
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet

from triagelib.course import cli


def test_binder_pins_every_dependency_within_its_range():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    lines = (ROOT / "binder" / "requirements.txt").read_text().splitlines()
    pins = dict(line.split("==") for line in lines if "==" in line)
    ranges = {r.name: r.specifier for r in map(Requirement, project["dependencies"])}
    # Binder comes with a notebook that allows only its own minor version of Lab.
    notebook = pins.pop("notebook").split(".")
    assert notebook[1] == pins["jupyterlab"].split(".")[1]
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
        hook = "/data/etc/jupyter/jupyter_server_config.d/triagelib.json"
        assert any(name.endswith(hook) for name in wheel.namelist())
        wheel.extractall(tmp_path / "site")

    run = "from triagelib.course import cli; print(cli.__file__); cli.main()"
    said = subprocess.check_output(
        [sys.executable, "-c", run, "lab", "--copy-only"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path / "site")},
        text=True,
    )
    assert said.startswith(str(tmp_path / "site"))
    folder = tmp_path / "triage-course"
    assert sorted(p.name for p in folder.glob("*.ipynb")) == [
        p.name for p in (*LESSONS, MAP)
    ]
    assert len(list(folder.glob("assignments/*/*.ipynb"))) == 4
    assert (folder / "data" / "death_curves.csv").is_file()
    assert list((tmp_path / "site" / "triagelib").glob("course/fingerprints-*.json"))


def test_git_ignores_what_run_py_makes():
    ignored = (ROOT / ".gitignore").read_text().splitlines()
    assert {f"/{cli.DEFAULT_FOLDER}/", "/.run/", ".venv/", "uv.lock"} <= set(ignored)


def test_the_extension_carries_the_packages_version():
    """Browsers keep its files for as long as their addresses stay the same."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extension = (ROOT / "triagelib/course/extension/package.json").read_text()
    assert f'"version": "{project["version"]}"' in extension
    assert f'?v={project["version"]}"' in extension
