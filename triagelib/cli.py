"""`triagelib lab [FOLDER]`: copy the course to a folder, and open it in JupyterLab."""

import argparse
import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

FIRST_LESSON = "00_start_here.ipynb"
DEFAULT_FOLDER = "triage-course"


def course_files() -> dict[Path, Path]:
    """For each file that a student gets: its place in their folder, and its source."""
    package = Path(__file__).parent
    root = package / "course"  # in a wheel
    if not root.is_dir():
        root = package.parent / "notebooks"  # in a checkout
    release = root / "assignments" / "release"
    files = {Path(path.name): path for path in root.glob("*.ipynb")}
    for path in release.glob("*/*.ipynb"):
        files["assignments" / path.relative_to(release)] = path
    for path in (package / "data").iterdir():
        files[Path("data", path.name)] = path
    return dict(sorted(files.items()))


def copy_course(folder: Path) -> None:
    """Add whatever is missing from `folder`, and touch nothing that is there."""
    added = unchanged = 0
    for name, source in course_files().items():
        target = folder / name
        if not os.path.lexists(target):
            target.parent.mkdir(parents=True, exist_ok=True)
            with open(target, "xb") as file:
                file.write(source.read_bytes())
            added += 1
        elif target.is_file() and target.read_bytes() == source.read_bytes():
            unchanged += 1
        else:
            print(f"Kept your {name}. For a fresh copy, rename it and run this again.")
    print(f"{folder}: {added} added, {unchanged} already up to date.", flush=True)


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="triagelib", allow_abbrev=False)
    lab = parser.add_subparsers(required=True, dest="command").add_parser(
        "lab",
        allow_abbrev=False,
        usage="triagelib lab [FOLDER] [--copy-only] [JupyterLab options]",
        help="copy the course to a folder and open the first lesson",
        description=f"Copy the course to FOLDER (default: {DEFAULT_FOLDER}) and open "
        "the first lesson. Files that are there already are never overwritten. "
        "Further options, such as --port 8890, go to JupyterLab.",
    )
    lab.add_argument("--copy-only", action="store_true", help="stop after copying")
    arguments, rest = parser.parse_known_args(argv)
    # Only a leading word is the folder: in `--port 8890`, 8890 is JupyterLab's.
    named = bool(rest) and not rest[0].startswith("-")
    folder = Path(rest.pop(0) if named else DEFAULT_FOLDER).expanduser()
    if rest and (arguments.copy_only or not rest[0].startswith("-")):
        lab.error(f"unexpected {rest[0]}. Put quotes round a FOLDER that has spaces.")

    try:
        copy_course(folder)
    except OSError as error:
        lab.error(f"cannot write {error.filename}: {error.strerror}. Change FOLDER.")
    if arguments.copy_only:
        return 0

    command = [sys.executable, "-m", "jupyterlab", FIRST_LESSON, *rest]
    if os.name == "posix":  # become JupyterLab, so that Ctrl-C is its to handle
        os.chdir(folder)
        os.execv(sys.executable, command)
    return subprocess.call(command, cwd=folder)
