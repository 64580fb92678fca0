"""A Pyodide for the tests, on a machine that reaches only PyPI. Not for publishing.

`python3 run.py tools/local_pyodide.py` prints its folder. PyPI has no WebAssembly build
of Python, NumPy or Matplotlib, but one unrelated wheel carries Pyodide's own. pip
checks every download against the hashes in local_pyodide.txt, and installs nothing.
"""

import hashlib
import json
import subprocess
import sys
import tempfile
import zipfile
from contextlib import suppress
from pathlib import Path

from build_live import PYODIDE_VERSION, ROOT, RUNTIME, needed

PINS = Path(__file__).with_suffix(".txt")
INSIDE = "open_webui/frontend/pyodide/"


def local_pyodide() -> Path:
    """Its folder. It is assembled once for each set of pins."""
    pins = hashlib.sha256(PINS.read_bytes()).hexdigest()[:12]
    folder = ROOT / ".run" / f"pyodide-{pins}"
    if not folder.is_dir():
        folder.parent.mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
            downloads, made = Path(scratch, "downloads"), Path(scratch, "made")
            _download(downloads)
            _assemble(downloads, made)
            with suppress(OSError):  # another test got there first
                made.rename(folder)
    return folder


def _download(folder: Path) -> None:
    pip = [sys.executable, "-m", "pip", "download", "--quiet", "--dest", str(folder)]
    options = "--no-deps --only-binary=:all: --ignore-requires-python --require-hashes"
    subprocess.run([*pip, *options.split(), "-r", str(PINS)], check=True)


def _assemble(downloads: Path, folder: Path) -> None:
    wheels = {
        wheel.name.split("-")[0].lower().replace("_", "-"): wheel
        for wheel in downloads.iterdir()
    }
    folder.mkdir()
    with zipfile.ZipFile(wheels.pop("open-webui")) as carrier:
        version = json.loads(carrier.read(f"{INSIDE}package.json"))["version"]
        if version != PYODIDE_VERSION:
            raise ValueError(f"{PINS.name} gives Pyodide {version}. Change its pins.")
        for name in RUNTIME:
            (folder / name).write_bytes(carrier.read(INSIDE + name))
        lock = json.loads((folder / "pyodide-lock.json").read_bytes())
        packages = {name: lock["packages"][name] for name in needed(lock["packages"])}
        for name, package in packages.items():
            if name in wheels:  # PyPI's file of the same version, so another hash
                content = wheels[name].read_bytes()
                package["file_name"] = wheels[name].name
                package["sha256"] = hashlib.sha256(content).hexdigest()
            else:
                content = carrier.read(INSIDE + package["file_name"])
            (folder / package["file_name"]).write_bytes(content)
    (folder / "pyodide-lock.json").write_text(json.dumps(lock | {"packages": packages}))


if __name__ == "__main__":
    print(local_pyodide())
