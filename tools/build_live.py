"""Build the course as JupyterLite: the same notebooks and package, in the browser."""

import hashlib
import io
import json
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path
from typing import Any

import nbformat
from lesson_text import STILL_NOTE, WAKE_SENTENCE

from triagelib.course.copying import course_files, fingerprint

ROOT = Path(__file__).parent.parent
PYODIDE_VERSION = "314.0.3"  # the one that the tests run
PYODIDE_CDN = f"https://cdn.jsdelivr.net/pyodide/v{PYODIDE_VERSION}/full/"
RUNTIME = [
    *("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm"),
    *("python_stdlib.zip", "pyodide-lock.json"),
]
FROM_PYODIDE = ["micropip", "ipython", "jedi", "numpy", "matplotlib"]
FROM_HERE = ["comm", "ipywidgets"]  # so that they match the widgets' JavaScript
INSTALLED = Path(sys.prefix, "share", "jupyter", "labextensions")
EXTENSIONS = [
    INSTALLED / "@jupyterlite" / "pyodide-kernel-extension",
    INSTALLED / "@jupyter-widgets" / "jupyterlab-manager",
    ROOT / "triagelib" / "course" / "extension",
]
KERNEL = "@jupyterlite/pyodide-kernel-extension:kernel"
TAB_ICON = "@jupyter-notebook/notebook-extension:tab-icon"  # its files are missing
# The extension saves, and only what has been written in.
SETTINGS = {"@jupyterlab/docmanager-extension:plugin": {"autosave": False}}
LOADING = "Loading the course. A first visit fetches about 40 MB."


def address(notebook: Path) -> str:
    """Where a notebook of the repository opens, relative to the site's root."""
    (place,) = (k for k, path in course_files().items() if path == ROOT / notebook)
    return f"live/notebooks/index.html?path={place.as_posix()}"


def live_notebook(source: Path) -> Any:
    notebook = nbformat.read(source, as_version=4)
    notebook.metadata.triagelib_edition = edition(source)
    first = notebook.cells[0]
    by_itself = (
        "This lesson wakes by itself as you go: the toolbar shows how far it has got."
    )
    first.source = WAKE_SENTENCE.sub(by_itself, first.source)
    for cell in notebook.cells:
        for data in (output.get("data", {}) for output in cell.get("outputs", [])):
            if "text/html" in data:
                data.pop("image/png", None)  # only for viewers without HTML
                note = "It is not awake yet: watch the toolbar."
                data["text/html"] = STILL_NOTE.sub(note, data["text/html"])
    return notebook


def edition(source: Path) -> str:
    return fingerprint(source)[:12]


def pyodide_files(folder: Path) -> list[Path]:
    """What the course needs of a Pyodide distribution, which may hold far more."""
    files = [folder / name for name in RUNTIME]
    if files[-1].is_file():
        packages = json.loads(files[-1].read_bytes())["packages"]
        files += [folder / packages[name]["file_name"] for name in needed(packages)]
    if missing := [file.name for file in files if not file.is_file()]:
        raise ValueError(
            f"--pyodide: {folder} has no {missing[0]}. Give the folder that holds "
            f"pyodide.mjs, from the full release of Pyodide {PYODIDE_VERSION}."
        )
    return files


def needed(packages: dict[str, Any]) -> list[str]:
    """FROM_PYODIDE and all that it depends on, by a lock file's `packages`."""
    names = list(FROM_PYODIDE)
    for name in names:  # which grows
        depends = (d.lower().replace("_", "-") for d in packages[name]["depends"])
        names += [d for d in depends if d not in names]
    return names


def _zipped(files: Iterable[tuple[str, bytes]]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in files:
            # ZipInfo has a fixed date, so the same files give the same address.
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _wheels(course_wheel: Path) -> dict[str, bytes]:
    """The wheels that Pyodide lacks. Ours goes without its copy of the lessons."""
    with zipfile.ZipFile(course_wheel) as whole:
        unwanted = re.compile(r"\.data/|/course/(notebooks|extension)/")
        names = [name for name in whole.namelist() if not unwanted.search(name)]
        wheels = {course_wheel.name: _zipped((n, whole.read(n)) for n in names)}
    for name in FROM_HERE:
        files = [f for f in metadata.files(name) or [] if f.suffix != ".pyc"]
        wheel = f"{name}-{metadata.version(name)}-py3-none-any.whl"
        wheels[wheel] = _zipped((f.as_posix(), f.read_binary()) for f in files)
    return wheels


def _write_json(path: Path, content: object) -> None:
    path.write_text(json.dumps(content, indent=1), encoding="utf-8")


def build(live: Path, course_wheel: Path, pyodide: Path | None = None) -> None:
    """Write JupyterLite into the new folder `live`."""
    runtime = pyodide_files(pyodide) if pyodide else []
    wheels = {
        # A browser must never pair new lessons with a package that it kept.
        f"wheels/{hashlib.sha256(content).hexdigest()[:12]}/{name}": content
        for name, content in _wheels(course_wheel).items()
    }
    with tempfile.TemporaryDirectory() as scratch:
        source, editions = Path(scratch), {}
        for place, path in course_files().items():
            target = source / "files" / place
            target.parent.mkdir(parents=True, exist_ok=True)
            if path.suffix == ".ipynb":
                nbformat.write(live_notebook(path), target)
                editions[place.as_posix()] = edition(path)
            else:
                shutil.copyfile(path, target)
        kernel = {
            "pyodideUrl": f"{'./pyodide/' if pyodide else PYODIDE_CDN}pyodide.mjs",
            "disablePyPIFallback": bool(pyodide),
            "loadPyodideOptions": {"packages": [*FROM_PYODIDE, *wheels]},
        }
        page = {
            "appName": "When to triage",
            "appUrl": "./tree",
            "disabledExtensions": [TAB_ICON],
            "exposeAppInBrowser": True,
            "litePluginSettings": {KERNEL: kernel},
            "triagelibEditions": editions,
        }
        settings = {"jupyter-lite-schema-version": 0, "jupyter-config-data": page}
        _write_json(source / "jupyter-lite.json", settings)
        _write_json(source / "overrides.json", SETTINGS)
        _run_jupyterlite(source, live)

    for name, content in wheels.items():
        (live / name).parent.mkdir(parents=True)
        (live / name).write_bytes(content)
    for file in runtime:
        (live / "pyodide").mkdir(exist_ok=True)
        shutil.copyfile(file, live / "pyodide" / file.name)
    _say_that_it_is_loading(live / "notebooks" / "index.html")


def _run_jupyterlite(source: Path, live: Path) -> None:
    options = {
        "apps": ["notebooks", "tree", "edit"],
        "federated_extensions": [str(path) for path in EXTENSIONS],
        "ignore_sys_prefix": True,  # or it would take every installed extension
        "no_sourcemaps": True,
        "no_unused_shared_packages": True,
        "output_dir": str(live.resolve()),
    }
    _write_json(source / "jupyter_lite_config.json", {"LiteBuildConfig": options})
    command = [sys.executable, "-m", "jupyterlite_core", "build"]
    done = subprocess.run(command, cwd=source, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(f"JupyterLite's build failed:\n{done.stdout}{done.stderr}")


def _say_that_it_is_loading(page: Path) -> None:
    text = page.read_text(encoding="utf-8")
    page.write_text(text.replace("Loading JupyterLite...", LOADING), encoding="utf-8")
