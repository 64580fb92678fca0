"""What a learning platform writes into the names in its download.

Those names are kept in `submitted/`, so every stage can read them afresh.
"""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path, PurePath

_CANVAS_FILE = r"_(?:[1-9]\d*_|(?=(?:text|link)\.html$))"
_FORMS = [
    # Ada King_123_assignsubmission_file
    ("Moodle", r"(?P<who>.+)_(?P<number>\d+)_assignsubmission_[a-z]*_?"),
    # Set 1_ak12_attempt_2026-01-30-15-00-00_
    ("Blackboard", r"(?P<who>.+?_.+?)_attempt_(?P<time>\d{4}(?:-\d\d){5})_?"),
    # 123-456 - Ada King - Jan 30, 2026 300 PM
    ("Brightspace", r"(?P<who>\d+)-\d+ - .+? - (?P<time>[^-]*\d{4}.*?)(?: - |$)"),
    ("Brightspace", r"(?P<who>\d+)-\d+ - .+ - "),
    # LATE_anon_x7Qp2_4567_ and kingada_LATE_123_4567_, but not a date: hw_2026_11_
    ("Canvas", r"(?P<late>LATE_)?(?P<who>anon)_(?P<number>[^\W_]+)" + _CANVAS_FILE),
    (
        "Canvas",
        r"(?P<who>[^\W\d_][^_]*(?:_[^\W\d_]+)*?)(?P<late>_LATE|_late)?"
        r"_(?!20\d\d_\d\d?_)(?P<number>[1-9]\d*)" + _CANVAS_FILE,
    ),
]
_DATES_IN_WORDS = [
    f"{day} %Y {clock}"
    for day in ("%b %d", "%B %d", "%d %b", "%d %B")
    for clock in ("%I:%M %p", "%H:%M")
]


@dataclass(frozen=True)
class Label:
    """A platform's part of a path. It is all empty if no platform wrote one."""

    own: PurePath  # the path that the student gave the file
    platform: str = ""
    prefix: str = ""  # exactly as the platform wrote it
    depth: int = 0  # how many folders come before the prefix
    who: str = ""
    number: str = ""  # Canvas's for the student, or Moodle's for them in this set
    time: datetime | None = None  # by the platform's clock
    late: bool = False


def label(path: PurePath) -> Label:
    """Read a path within a download, or within a student's folder."""
    for depth, part in enumerate(path.parts):
        for platform, form in _FORMS:
            if match := re.match(form, part):
                found = match.groupdict("")
                own = PurePath(part[match.end() :], *path.parts[depth + 1 :])
                return Label(
                    own if own.name else PurePath(part),
                    platform,
                    match[0],
                    depth,
                    found["who"],
                    found.get("number", ""),
                    parse_time(found.get("time", "")),
                    bool(found.get("late")),
                )
    return Label(path)


def parse_time(text: str) -> datetime | None:
    """A date with its time of day, or None. A form that has two readings gets None.

    A time with a zone becomes UTC, as in nbgrader.

    >>> print(parse_time("2026-01-30-15-30-10"), parse_time("Jan 30, 2026 100 PM"))
    2026-01-30 15:30:10 2026-01-30 13:00:00
    """
    text = text.strip()
    numbers = re.fullmatch(r"(\d{4})" + r"\D?(\d\d)" * 4 + r"(?:\D?(\d\d))?", text)
    with suppress(ValueError):
        if numbers:
            year, month, day, hour, minute, second = map(int, numbers.groups("0"))
            return datetime(year, month, day, hour, minute, second)
        if re.match(r"\d{4}-\d\d-\d\d[ T]\d\d:", text):
            time = datetime.fromisoformat(text.removesuffix(" UTC"))
            return time.astimezone(UTC).replace(tzinfo=None) if time.tzinfo else time
    # A file's name cannot hold the colon.
    words = re.sub(r"(?i) (\d\d?)[:_]?(\d\d)\s?([AP]M)?$", r" \1:\2 \3", text)
    for form in _DATES_IN_WORDS:
        with suppress(ValueError):
            return datetime.strptime(words.replace(",", "").strip(), form)
    return None


def files_in(folder: Path) -> list[Path]:
    """The files that people put there, relative to it: none that a tool left."""
    files = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return sorted(
        path
        for path in files
        if path.name not in ("timestamp.txt", "Thumbs.db", "desktop.ini")
        and not any(re.match(r"\.|__MACOSX$|__pycache__$", x) for x in path.parts)
    )
