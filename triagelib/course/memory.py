"""What the course remembers of a reader, in one file in their folder.

The file is a log: one line of JSON for each thing that happened, only ever added to.
So two open lessons cannot undo each other, and damage costs only the damaged lines.
"""

import json
import os
from pathlib import Path
from typing import Any, NamedTuple

FILE = "my_progress.txt"
FORMAT = 1
MAP = "course_map.ipynb"
SWITCH = "TRIAGELIB_PROGRESS"  # "off" stops all reading and writing


class Entry(NamedTuple):
    lesson: str
    item: str
    value: Any


# What a file refused to take. It lasts as long as the kernel.
_unsaved: dict[Path, list[Entry]] = {}


class Memory:
    """One lesson's part of the log. With no `lesson`, it keeps nothing."""

    def __init__(self, lesson: str | None) -> None:
        self._lesson = lesson or ""
        self._file = progress_file() if lesson else None

    def history(self, item: str) -> list[Any]:
        """Every value that `item` has had, oldest first."""
        wanted = self._lesson, item
        return [e.value for e in entries(self._file) if (e.lesson, e.item) == wanted]

    def latest(self, item: str) -> Any:
        return next(reversed(self.history(item)), None)

    def keep(self, item: str, value: Any) -> None:
        if self._file is None or self.latest(item) == value:
            return
        entry = Entry(self._lesson, item, value)
        waiting = [*_unsaved.pop(self._file, []), entry]
        try:
            _append(self._file, waiting)
        except OSError:
            _unsaved[self._file] = waiting

    @property
    def warning(self) -> str:
        """Words for the reader, if something could not be saved."""
        if self._file not in _unsaved:
            return ""
        return f"{FILE} cannot be written, so this will be forgotten on a restart."


def course_folder() -> Path:
    """The folder with the course map, even for a lesson that was moved below it."""
    here = Path(os.curdir).absolute()
    return next((f for f in (here, *here.parents) if os.path.isfile(f / MAP)), here)


def progress_file() -> Path | None:
    if os.environ.get(SWITCH) == "off":
        return None
    try:
        return course_folder() / FILE
    except OSError:  # the folder was deleted under a running kernel
        return None


def entries(file: Path | None) -> list[Entry]:
    """The log, oldest first, less any line that is damaged or of a later format."""
    if file is None:
        return []
    found = []
    for line in _text(file).splitlines():
        try:
            fields = json.loads(line)
            if fields["format"] == FORMAT:
                lesson, item = str(fields["lesson"]), str(fields["item"])
                found.append(Entry(lesson, item, fields["value"]))
        except (ValueError, LookupError, TypeError):
            continue
    return found + _unsaved.get(file, [])


def _text(file: Path) -> str:
    try:
        return file.read_text(encoding="utf-8-sig", errors="replace")
    except OSError:
        return ""


def _append(file: Path, new: list[Entry]) -> None:
    lines = [json.dumps({"format": FORMAT, **entry._asdict()}) for entry in new]
    cut_short = _text(file)[-1:] not in ("", "\n")
    with open(file, "a", encoding="utf-8") as log:
        log.write("\n" * cut_short + "\n".join(lines) + "\n")
