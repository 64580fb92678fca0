# mypy: disable-error-code="import-untyped"
"""The lecturer's command: `python3 run.py grade`, or `python -m triagelib.grading`."""

import argparse
import os
import sys
import sysconfig
from datetime import datetime
from pathlib import Path

from triagelib._inputs import InputError
from triagelib.course.launching import open_lab
from triagelib.grading.log import say
from triagelib.grading.platforms import parse_time


def _existing(name: str) -> Path:
    path = Path(name).expanduser().resolve()
    if not path.exists():
        raise argparse.ArgumentTypeError(f"there is no {path}")
    return path


def _deadline(text: str) -> datetime:
    if time := parse_time(text):
        return time
    raise argparse.ArgumentTypeError('give a date and a time, as "2026-01-30 17:00"')


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="grade", description="From a platform's download to its gradebook."
    )
    commands = parser.add_subparsers(required=True, dest="command", metavar="COMMAND")

    def command(name: str, does: str, one_set: bool = True) -> argparse.ArgumentParser:
        new = commands.add_parser(name, help=does, description=does, allow_abbrev=False)
        new.add_argument(
            "folder", metavar="FOLDER", type=Path, help="the course folder"
        )
        if one_set:
            new.add_argument("set", metavar="SET", help="such as ps1")
        return new

    prepare = command("prepare", "make the folder, student versions and keys", False)
    prepare.add_argument(
        "set", metavar="SET", nargs="?", default="*", help="default: all"
    )
    prepare.add_argument("--seed", type=int, help="for a new folder (default: random)")

    key = command("key", "print the answers, such as those for a student's own seed")
    key.add_argument("--seed", type=int, help="default: the course's")

    collect = command("collect", "file a download, and grade whatever is new")
    collect.add_argument(
        "files",
        metavar="FILE",
        nargs="*",
        type=_existing,
        help="the platform's zip, its roster (.csv), or a student's own files",
    )
    collect.add_argument("--due", type=_deadline, help="by the platform's clock")

    command("mark", "open the Formgrader; further options go to JupyterLab", False)
    command("status", "list each student's mark, and why any is not final")

    accept = command("accept", "say that you have looked at these students' problems")
    accept.add_argument("students", metavar="STUDENT", nargs="+")
    accept.add_argument("--penalty", type=float, help="the set's points to take off")
    accept.add_argument("--mark", type=float, help="the whole mark, before any penalty")

    undo = command("undo", "withdraw what you accepted, with any penalty or mark")
    undo.add_argument("students", metavar="STUDENT", nargs="+")

    regrade = command("regrade", "grade one student again")
    regrade.add_argument("student", metavar="STUDENT")
    regrade.add_argument("--file", default="", help="part of the name of the notebook")
    regrade.add_argument("--timeout", type=int, help="seconds for each cell")

    export = command("export", "write the files to upload: marks, and feedback")
    export.add_argument(
        "roster", metavar="ROSTER", nargs="?", type=_existing, help="a fresher roster"
    )
    for each in collect, export:
        each.add_argument(
            "--column", default="", help="part of Canvas's title for the set"
        )
    return parser


def main(arguments: list[str] | None = None) -> int:
    parser = _parser()
    given, rest = parser.parse_known_args(arguments)
    if rest and given.command != "mark":
        parser.error(f"unexpected {rest[0]}. Put options last, and quote any spaces.")
    try:
        from nbgrader.converters import NbGraderException
    except ModuleNotFoundError:
        parser.error(
            "nbgrader is missing. Install triagelib[instructor], or use run.py."
        )
    try:
        return _run(given, rest)
    except (InputError, OSError) as error:
        print(error, file=sys.stderr)
    except NbGraderException:
        pass  # it has been logged
    return 1


def _run(given: argparse.Namespace, for_lab: list[str]) -> int:
    from triagelib.grading.course import CONFIG, Course, create  # slow to import

    folder = given.folder.expanduser().resolve()
    if {*"[*?"} & {*str(folder)}:
        raise InputError(f"nbgrader cannot work in {folder}. Use a path with no [ * ?")
    # nbgrader runs `alembic`, whether or not the environment was activated.
    scripts = sysconfig.get_path("scripts")
    os.environ["PATH"] = os.pathsep.join([scripts, *os.get_exec_path()])
    if given.command == "prepare" and not (folder / CONFIG).exists():
        create(folder, given.seed)
    elif given.command == "prepare" and given.seed is not None:
        raise InputError("--seed is for a new folder. Edit COURSE_SEED in source/.")
    course = Course(folder, getattr(given, "set", "*"))
    match given.command:
        case "prepare":
            course.prepare()
        case "key":
            say(course.key(given.seed))
        case "collect":
            course.collect(given.files, given.column, given.due)
        case "status":
            course.status(everyone=True)
        case "accept":
            course.accept(given.students, given.penalty, given.mark)
        case "undo":
            course.undo(given.students)
        case "regrade":
            course.regrade(given.student, given.file, given.timeout)
        case "export":
            course.export([given.roster] if given.roster else [], given.column)
        case "mark":
            return open_lab(folder, "/formgrader/gradebook", for_lab)
    return 0


if __name__ == "__main__":
    sys.exit(main())
