"""`python3 run.py lab` on awkward laptops.

pip and uv are the real ones. The clone is a toy, and its tiny packages come from a
mirror on this machine, which only pip's configuration names.
"""

import ast
import os
import shutil
import subprocess
import sys
import threading
import tomllib
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
import toy_backend
import uv
from lessons import ROOT

pytestmark = pytest.mark.skipif(os.name != "posix", reason="the toy uv is a script")

PACKAGES = {
    "numpy": {"numpy.py": ""},
    "pip": {"pip.py": "print('pip runs')"},
    "uv": {"uv-99.data/scripts/uv": f'#!/bin/sh\nexec "{uv.find_uv_bin()}" "$@"'},
    "sphinx": {"sphinx.py": ""},
    "nbgrader": {"nbgrader.py": ""},
}
REAL = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
PYPROJECT = f"""
build-system = {{requires = [], build-backend = "toy_backend", backend-path = ["."]}}
[project]
name = "triagelib"
version = "99"
requires-python = ">=3.11"
dependencies = ["numpy"]
optional-dependencies.instructor = ["nbgrader"]
[dependency-groups]
student = {REAL["dependency-groups"]["student"]}
site = ["sphinx"]
dev = ["sphinx", "nbgrader"]
[tool.uv]
default-groups = {REAL["tool"]["uv"]["default-groups"]}
"""
PROGRAM = """
import sys, numpy
def main():
    print("started", *sys.argv[1:])
"""


class Laptop:
    def __init__(self, home, port):
        self.clone = home / "José Ángel" / "clone"
        for name in "run.py", "tools/installing.py":
            self.write(name, (ROOT / name).read_text("utf-8"))
        self.write("pyproject.toml", PYPROJECT)
        self.write("triagelib/__init__.py", PROGRAM)
        shutil.copy(toy_backend.__file__, self.clone)

        mirror = f"http://127.0.0.1:{port}"
        settings = f"index-url = {mirror}\nextra-index-url =\nrequire-virtualenv = true"
        (home / "pip.conf").write_text(f"[global]\n{settings}\nretries = 0\nquiet = 1")
        self.env = {
            "HOME": str(home),
            "PATH": str(home),
            "PIP_CONFIG_FILE": str(home / "pip.conf"),
            "PIP_DISABLE_PIP_VERSION_CHECK": "1",
            "HTTPS_PROXY": mirror,  # which refuses, so nothing leaves this machine
            "LC_ALL": "C",
            "UV_HTTP_RETRIES": "0",
            "UV_PYTHON_DOWNLOADS": "never",
        }
        self.python = sys._base_executable  # outside any virtual environment

    def write(self, name, text):
        (self.clone / name).parent.mkdir(parents=True, exist_ok=True)
        (self.clone / name).write_text(text, "utf-8")

    def run(self, *arguments, **env):
        return subprocess.run(
            [self.python, self.clone / "run.py", *arguments],
            env=self.env | env,
            capture_output=True,
            encoding="utf-8",
            start_new_session=True,
        )

    def starts(self, **env):
        done = self.run("lab", "--update", **env)
        assert done.stdout.endswith("started lab --update\n"), done.stderr
        return done

    def refusal(self):
        done = self.run("lab")
        assert done.returncode == 1 and "Traceback" not in done.stderr
        return done.stderr

    def installed(self, name):
        return next(self.clone.glob(f".venv/lib/*/site-packages/{name}"), None)


@pytest.fixture
def mirror(tmp_path):
    for name, files in PACKAGES.items():
        toy_backend.write_wheel(tmp_path / "mirror" / name, name, files)
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path / "mirror")
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


@pytest.fixture
def laptop(tmp_path, mirror):
    return Laptop(tmp_path, mirror.server_port)


def unplug(mirror):
    mirror.shutdown()
    mirror.server_close()


def test_a_first_run_with_accents_a_c_locale_a_mirror_and_require_virtualenv(laptop):
    laptop.starts()
    python = laptop.clone / ".venv" / "bin" / "python"
    assert subprocess.check_output([python, "-m", "pip"]) == b"pip runs\n"  # as %pip
    assert laptop.starts().stderr == ""  # nothing is installed again


def test_each_command_installs_no_more_than_it_needs_and_removes_nothing(laptop):
    def extras():
        return [
            name for name in ("sphinx", "nbgrader") if laptop.installed(f"{name}.py")
        ]

    laptop.write("triagelib/grading.py", "import nbgrader; raise SystemExit(7)")
    laptop.write("tools/build_site.py", "import sphinx; raise SystemExit(8)")
    laptop.starts()
    assert extras() == []
    assert laptop.run("grade").returncode == 7 and extras() == ["nbgrader"]
    assert laptop.run("site").returncode == 8 and extras() == ["sphinx", "nbgrader"]

    code = "import os; print(os.getcwd(), os.environ['IPYTHONDIR'], sep='\\n')"
    where, history = laptop.run("python", "-c", code).stdout.splitlines()
    assert where == str(laptop.clone) and history.startswith(where)


def test_an_interrupted_install_is_mended(laptop):
    assert laptop.run("lab", CUT_THE_POWER="1").returncode < 0
    laptop.starts()

    laptop.write("pyproject.toml", f"{PYPROJECT}# an update")
    assert laptop.run("lab", CUT_THE_POWER="1").returncode < 0
    laptop.installed("numpy.py").unlink()  # uv would take it for installed
    laptop.starts()

    (laptop.clone / ".venv" / "bin" / "python").unlink()
    laptop.write(".run/uv/bin/uv", "")  # an empty file, as after a cut copy
    laptop.starts()


def test_a_renamed_clone_starts_offline_and_keeps_what_was_added(laptop, mirror):
    laptop.starts()
    laptop.installed("numpy.py").with_name("pandas.py").touch()
    unplug(mirror)
    laptop.clone = laptop.clone.rename(laptop.clone.with_name("renamed"))
    laptop.starts()
    assert laptop.installed("pandas.py")


def test_pythonpath_keeps_a_readers_modules_but_not_other_packages(laptop):
    laptop.write("other/numpy/__init__.py", "raise ImportError('for another Python')")
    laptop.write("own/mine.py", "")
    laptop.write("triagelib/__init__.py", f"import mine\n{PROGRAM}")
    other, own = laptop.clone / "other", laptop.clone / "own"
    said = laptop.starts(PYTHONPATH=f"{other}:{own}").stderr
    assert f"Ignoring the packages in {other}" in said and str(own) not in said


def test_a_clone_that_cannot_be_written_in(laptop):
    laptop.write(".run", "")  # permissions would not stop root
    said = laptop.refusal()
    assert f"Cannot write in {laptop.clone}" in said and "pip" not in said


def test_no_network_is_not_blamed_on_a_missing_pip(laptop, mirror):
    unplug(mirror)
    said = laptop.refusal()
    assert "needs a network" in said and "python3-pip" not in said


def test_no_pip(laptop, tmp_path):
    subprocess.run([laptop.python, "-m", "venv", "--without-pip", tmp_path / "bare"])
    laptop.python = tmp_path / "bare" / "bin" / "python"
    assert "python3-pip" in laptop.refusal()


def test_a_python_that_is_too_old(laptop):
    source = (ROOT / "tools" / "installing.py").read_text("utf-8")
    laptop.write("tools/installing.py", source.replace("= (3, 11)", "= (3, 99)"))
    laptop.write("pyproject.toml", PYPROJECT.replace(">=3.11", ">=3.99"))
    assert "the course needs 3.99 or later" in laptop.refusal()


@pytest.mark.parametrize("name", ["run.py", "tools/installing.py"])
def test_an_old_python_can_read_as_far_as_that_message(name):
    ast.parse((ROOT / name).read_text("utf-8"), feature_version=(3, 6))
