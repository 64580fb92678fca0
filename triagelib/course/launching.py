"""Start JupyterLab, for a student or for a lecturer who marks."""

import os
import subprocess
import sys
from pathlib import Path

SNAP_FOLDERS = ("/snap/bin", "/var/lib/snapd/snap/bin")
SNAP_BROWSERS = ("firefox", "chromium", "brave", "opera", "vivaldi.vivaldi-stable")


def _browser_is_confined() -> bool:
    """Whether the browser may be one that cannot open Jupyter's redirect file.

    That file is in a hidden folder, which is closed to snaps, and has a Linux path,
    which means nothing to a Windows browser.
    """
    snaps = (Path(folder, name) for folder in SNAP_FOLDERS for name in SNAP_BROWSERS)
    return "WSL_DISTRO_NAME" in os.environ or any(snap.exists() for snap in snaps)


def lab_command(page: str, options: list[str]) -> list[str]:
    """JupyterLab, with our own settings where `options` say nothing of them."""
    ours, given = [], " ".join(options)
    if "default_url" not in given:
        # Not as a file to open, which the printed address would leave out.
        ours.append(f"--LabApp.default_url={page}")
    if "use_redirect_file" not in given and _browser_is_confined():
        ours.append("--ServerApp.use_redirect_file=False")
    # With -P, the server does not take a student's queue.py for Python's.
    return [sys.executable, "-P", "-m", "jupyterlab", *ours, *options]


def open_lab(folder: Path, page: str, options: list[str]) -> int:
    """Run JupyterLab in `folder`, at the address `page`, until it is stopped."""
    command = lab_command(page, options)
    sys.stdout.flush()  # which execv would not
    if os.name == "posix":  # become JupyterLab, so that Ctrl-C is its to handle
        os.chdir(folder)
        os.execv(sys.executable, command)
    return subprocess.call(command, cwd=folder)
