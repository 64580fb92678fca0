"""`triagelib lab [FOLDER]`: copy the course to a folder, and open it in JupyterLab."""

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from .copying import copy_course, course_files
from .launching import open_lab
from .memory import FILE, MAP
from .server import MAP_SETTING

__all__ = ["DEFAULT_FOLDER", "FIRST_LESSON", "copy_course", "course_files", "main"]

FIRST_LESSON = "00_start_here.ipynb"
DEFAULT_FOLDER = "triage-course"

IMPORTED_BY_LESSONS = ("IPython", "ipywidgets", "matplotlib", "numpy", "triagelib")


def _takes_a_value(word: str) -> bool:
    """Whether JupyterLab would read the next word as this one's value."""
    if not word.startswith("-") or "=" in word:
        return False
    from jupyterlab.labapp import LabApp  # slow, and seldom needed

    return word.lstrip("-") not in LabApp.flags


def _split(words: list[str]) -> tuple[list[str], list[str]]:
    """The folders, and JupyterLab's options: `--port 8890 --no-browser FOLDER`."""
    folders: list[str] = []
    options: list[str] = []
    for before, word in zip(["", *words], words, strict=False):
        for_lab = word.startswith("-") or _takes_a_value(before)
        (options if for_lab else folders).append(word)
    return folders, options


def _warn_of_clashes(folder: Path) -> None:
    """A student's queue.py or numpy.py either hides that module or is hidden by it."""
    for path in sorted(folder.glob("*.py")):
        if path.stem in sys.stdlib_module_names or path.stem in IMPORTED_BY_LESSONS:
            print(
                f"Rename your {path.name}: another module is called {path.stem}, and "
                "a notebook can import only one of the two."
            )


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="triagelib", allow_abbrev=False)
    lab = parser.add_subparsers(required=True, dest="command").add_parser(
        "lab",
        allow_abbrev=False,
        usage="triagelib lab [FOLDER] [--update] [--copy-only] [JupyterLab options]",
        help="copy the course to a folder and open the first lesson",
        description=f"Copy the course to FOLDER (default: {DEFAULT_FOLDER}) and open "
        "the first lesson, or the course map if you have been before. "
        "What you have written there is never overwritten. "
        "Further options, such as --port 8890, go to JupyterLab.",
    )
    lab.add_argument(
        "--update",
        action="store_true",
        help="bring in newer editions; a file that you wrote in is kept beside its own",
    )
    lab.add_argument("--copy-only", action="store_true", help="stop after copying")
    arguments, rest = parser.parse_known_args(argv)
    folders, options = _split(rest)
    if len(folders) > 1:
        lab.error(f"unexpected {folders[1]}. Put quotes round a FOLDER with spaces.")
    if options and arguments.copy_only:
        lab.error(f"unexpected {options[0]}. With --copy-only, JupyterLab is not run.")
    folder = Path(folders[0] if folders else DEFAULT_FOLDER).expanduser()

    try:
        copy_course(folder, update=arguments.update)
    except OSError as error:
        place = error.filename or folder
        lab.error(f"cannot write {place}: {error.strerror}. Change FOLDER.")
    _warn_of_clashes(folder)
    if arguments.copy_only:
        return 0

    os.environ[MAP_SETTING] = MAP
    page = MAP if (folder / FILE).exists() else FIRST_LESSON
    return open_lab(folder, f"/lab/tree/{page}", options)
