"""Install what a command needs, inside this folder, and run it from here.

python3 run.py lab [OPTIONS]   open your copy of the course
python3 run.py site [OPTIONS]  build the course as a static site
python3 run.py grade ...       grade the problem sets: see docs/grading.md
python3 run.py COMMAND ...     run pytest, say, with the developers' tools
"""

# This runs before anything is installed, and perhaps on an old Python.
from __future__ import annotations

import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
PRIVATE = ROOT / ".run"
OLDEST_PYTHON = (3, 11)
SHORTHANDS = {
    "lab": ["--no-dev", "triagelib", "lab"],
    "site": ["--no-dev", "--group", "site", "tools/build_site.py"],
    "grade": ["--no-dev", "--extra", "instructor", "-m", "triagelib.grading"],
}
# What these programs would otherwise leave in the user's home.
PLACES = {
    "IPYTHONDIR": PRIVATE / "ipython",
    "JUPYTER_CONFIG_DIR": PRIVATE / "jupyter-config",
    "JUPYTER_DATA_DIR": PRIVATE / "jupyter-data",
    "MPLCONFIGDIR": PRIVATE / "matplotlib",
    "UV_PYTHON_INSTALL_DIR": PRIVATE / "python",
    # Jupyter insists on file permissions here, which a clone's drive may not have.
    "JUPYTER_RUNTIME_DIR": Path.home() / ".cache" / "triagelib",
}


def find_uv() -> str:
    """A private uv. Even an externally managed Python allows `pip --target`."""
    target = PRIVATE / "uv"
    scripts = os.pathsep.join(str(target / name) for name in ("bin", "Scripts"))
    if not shutil.which("uv", path=scripts):
        print("Installing into this folder. Only the first run is slow.", flush=True)
        install = [sys.executable, "-m", "pip", "install", "--quiet", "--upgrade"]
        subprocess.call([*install, "--no-user", "--target", str(target), "uv>=0.8"])
    return (
        shutil.which("uv", path=scripts)
        or shutil.which("uv")
        or sys.exit(
            "pip could not install uv. The first run needs a network, and pip: on "
            "Debian or Ubuntu, `sudo apt install python3-pip`."
        )
    )


def main(arguments: list[str]) -> int:
    if not arguments or arguments[0] in ("-h", "--help"):
        print(__doc__)
        return 0
    first, *rest = arguments
    command = [find_uv(), "run"]
    # uv would rebuild an environment that another Python had made.
    if sys.version_info >= OLDEST_PYTHON and not (ROOT / ".venv").exists():
        command += ["--python", sys.executable]
    # The tests start many kernels. Where Python may not keep bytecode, each would
    # compile NumPy and IPython afresh.
    command += [*SHORTHANDS.get(first, ["--compile-bytecode", first]), *rest]

    for name, place in PLACES.items():
        os.environ.setdefault(name, str(place))
    os.environ.pop("VIRTUAL_ENV", None)  # which uv leaves alone, but warns about
    os.chdir(ROOT)
    if os.name == "posix":  # become the command, so that Ctrl-C is its to handle
        os.execv(command[0], command)
    try:
        return subprocess.call(command)
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
