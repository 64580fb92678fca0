"""Whose is each file of a download? Two people never share a student ID."""

import hashlib
import os
import re
import unicodedata
from collections import Counter
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

from triagelib.grading.log import say
from triagelib.grading.platforms import Label, files_in, label, parse_time
from triagelib.grading.report import Submission, released
from triagelib.grading.roster import Person, Roster


@dataclass(frozen=True)
class Owned:
    student: str  # empty if the file matches nobody
    place: Path  # within the student's folder
    time: datetime | None = None


def students_of(roster: Roster, course: Any, assignment: str) -> dict[Person, str]:
    """Each person's student ID: the one that their work has, or else a lasting one."""
    known = _numbered(course, assignment)
    here = [work.student for work in Submission.find(course, "*", assignment)]
    logins = Counter(x.casefold() for p in roster.people for x in p.logins)
    students = {}
    for person in roster.people:
        by_number = f"{person.name or 'Participant'}_{person.number}"
        earlier = [x for x in here if _letters(_bare(x)) == _letters(by_number)]
        if roster.platform == "Canvas":  # much as it names their files
            fresh = f"{_letters(person.name) or 'student'}_{person.number}"
        else:  # Moodle's number changes with the set
            own = (x for x in person.logins if logins[x.casefold()] == 1)
            fresh = next(own, by_number)
        students[person] = known.get((roster.platform, person.number)) or (
            earlier[0] if earlier else _as_id(fresh)
        )
    return students


class Download:
    """An unpacked download. `packed` names its folders that were archives."""

    def __init__(
        self, root: Path, packed: set[str], course: Any, assignment: str
    ) -> None:
        self.root, self.packed = root, packed
        self.course, self.assignment = course, assignment
        self.files = [
            path
            for path in files_in(root)
            if path.name != "index.html" or label(path).platform  # Brightspace's own
        ]
        stems = [path.stem for path in released(course)]
        names = stems + [stem.partition("_")[0] for stem in stems]
        self.sets = "|".join(map(re.escape, names)) or "(?!)"
        self.labels = self._labels()
        earlier = [
            label(path)
            for work in Submission.find(course, "*", assignment)
            for path in work.files()
        ]
        every = [*self.labels.values(), *earlier]
        self.heads = {x.who for x in every if x.platform == "Blackboard"}

    def owners(self, roster: Roster | None, pattern: str = "") -> dict[Path, Owned]:
        """`pattern` is the lecturer's own, with the groups student_id and timestamp."""
        found = {path: self._named(path, pattern) for path in self.files}
        if roster:
            students = students_of(roster, self.course, self.assignment)
            ids = {
                path: _on_roster(self.labels[path], owned.student, roster, students)
                for path, owned in found.items()
            }
        elif pattern:
            ids = {path: owned.student for path, owned in found.items()}
        else:
            known = _numbered(self.course, self.assignment)
            apart = _distinct_ids({owned.student for owned in found.values()})
            ids = {
                path: known.get((x.platform, x.number), apart[found[path].student])
                for path, x in self.labels.items()
            }
        taken: set[tuple[str, Path]] = set()
        for path, owned in found.items():
            place = owned.place
            while (ids[path], place) in taken:  # the same name, in another archive
                place = Path("again", place)
            taken.add((ids[path], place))
            found[path] = Owned(ids[path], place, owned.time)
        return found

    def _labels(self) -> dict[Path, Label]:
        labels = {}
        for path in self.files:
            labels[path] = label(path)
            if path.parts[0] in self.packed:  # the class's archive may have any name
                inner = label(Path("archive", *path.parts[1:]))
                if inner.platform or len(self._notebooks(Path(path.parts[0]))) > 1:
                    labels[path] = inner
        # hw_1_2_ada and hw_1_2_bob only look like Canvas's names, since each of its
        # files has a number of its own.
        canvas = {p: x for p, x in labels.items() if x.platform == "Canvas"}
        names = {(x.prefix, path.parts[x.depth]) for path, x in canvas.items()}
        uses = Counter(prefix for prefix, _ in names)
        for path, x in canvas.items():
            if uses[x.prefix] > 1 or re.fullmatch(self.sets, x.who, re.IGNORECASE):
                labels[path] = Label(path)
        return labels

    def _named(self, path: Path, pattern: str) -> Owned:
        """The owner as the path gives them, before any roster is asked."""
        found = self.labels[path]
        if found.platform:
            who = self._user(found.who) if found.platform == "Blackboard" else found.who
            name = "_".join(filter(None, [who, found.number]))
            place = Path(*path.parts[found.depth :])
        else:
            name, place = self._unlabelled(path)
        if not pattern:
            return Owned(name, place, found.time)
        match = re.match(pattern, str(self.root / path))
        groups = match.groupdict("") if match else {}
        time = parse_time(groups.get("timestamp", "")) or found.time
        if "timestamp" in groups and not time:
            say(f"{path}: cannot read {groups['timestamp']!r} as a date and a time")
        return Owned(groups.get("student_id", ""), place, time)

    def _user(self, head: str) -> str:
        """Blackboard's `Title_user`. Either may hold a `_`, but all share the title."""
        first = head.partition("_")[0]
        alike = [other for other in self.heads if other.startswith(f"{first}_")]
        if len(alike) > 1:
            title = os.path.commonprefix(alike).rpartition("_")[0]
            return head[len(re.sub(r"_[a-z]$", "", title)) + 1 :]  # but not an initial
        return re.sub(rf"(?i)^({self.sets}|[^_]*)(_\d\d?)?_", "", head)

    def _unlabelled(self, path: Path) -> tuple[str, Path]:
        # Step through the archive's own folder, and any that holds all the rest.
        packed = path.parts[0] in self.packed
        folder = Path(path.parts[0] if packed else "")
        while len(entries := {p.parts[0] for p in self._within(folder)}) == 1:
            inner = folder / entries.pop()
            if inner == path or self._is_one_students(inner):
                break
            folder = inner
        if packed and self._is_one_students(folder):
            own, place = folder.name, path.relative_to(folder)
        else:
            own, *below = path.relative_to(folder).parts
            place = Path(*below or [own])
        return self._without_set(own) or own.removesuffix(".ipynb"), place

    def _within(self, folder: Path) -> list[Path]:
        return [p.relative_to(folder) for p in self.files if folder in p.parents]

    def _notebooks(self, folder: Path) -> list[Path]:
        return [path for path in self._within(folder) if path.suffix == ".ipynb"]

    def _is_one_students(self, folder: Path) -> bool:
        """Does it hold one notebook, whose path within it names nobody?"""
        books = self._notebooks(folder)
        return len(books) == 1 and not any(map(self._without_set, books[0].parts))

    def _without_set(self, name: str) -> str:
        """`123_ps1_bellman (1).ipynb` gives `123`."""
        name = re.sub(r"(?i)(\.(ipynb|pdf|html|py|txt|json|zip))+$", "", name)
        a_set = rf"[ _-]*(?<![^\W_])({self.sets})(-\d\b)?(?![^\W_])"
        return re.sub(rf"(?i){a_set}|( ?\(\d+\)|-Copy\d+)*$", "", name).strip(" _-")


def _on_roster(
    found: Label, name: str, roster: Roster, students: dict[Person, str]
) -> str:
    """By the platform's number, or else by an exact login. Never by a likeness."""
    if found.platform == roster.platform:
        # A Moodle group has a number too, which may equal some student's.
        unnamed = found.platform == "Canvas" or found.who == "Participant"
        fits = [
            person
            for person in students
            if person.number == found.number
            and found.who != "anon"
            and (unnamed or not person.name or _words(person.name) & _words(found.who))
        ]
    else:
        fits = [
            person
            for person, student in students.items()
            if name.casefold() in map(str.casefold, [student, *person.logins])
        ]
    return students[fits[0]] if len(fits) == 1 else ""


def _numbered(course: Any, assignment: str) -> dict[tuple[str, str], str]:
    """The students whom a platform's number already stands for. Names can change."""
    return {
        (found.platform, found.number): work.student
        for work in Submission.find(course)
        for found in map(label, work.files())
        if found.number
        and (
            found.platform == "Moodle"
            or _bare(work.student).endswith(f"_{found.number}")
        )
        and (
            work.assignment == assignment
            or (found.platform == "Canvas" and found.who != "anon")
        )
    }


def _distinct_ids(names: set[str]) -> dict[str, str]:
    """`a b` and `A-b` would share a folder, on a disk that ignores case."""
    uses = Counter(_as_id(name).casefold() for name in names)
    return {name: _as_id(name, uses[_as_id(name).casefold()] > 1) for name in names}


def _as_id(name: str, clashes: bool = False) -> str:
    """A name that is safe in a path, a pattern and a URL, and still this student's."""
    name = name.encode("utf-8", "surrogateescape").decode("utf-8", "replace")
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    plain = re.sub(r"[^\w.@-]+", "-", letters).strip("-._")
    if plain and not clashes and re.fullmatch(r"[\w.@ -]+", name, re.ASCII):
        return plain
    whole = unicodedata.normalize("NFC", name).encode()
    return f"{plain}-{hashlib.sha256(whole).hexdigest()[:6]}".lstrip("-")


def _bare(student: str) -> str:
    """An ID without the suffix that `_as_id` may have given it."""
    return re.sub(r"-[0-9a-f]{6}$", "", student)


def _words(name: str) -> set[str]:
    return set(re.findall(r"\w+", unicodedata.normalize("NFC", name).casefold()))


def _letters(name: str) -> str:
    return re.sub(r"[^a-z0-9]", "", unicodedata.normalize("NFKD", name).casefold())
