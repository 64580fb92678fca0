# mypy: disable-error-code="import-untyped, misc, no-untyped-call"
"""From a download to `submitted/`, by our command or by `nbgrader zip_collect`.

Which of a student's files to grade is decided later, so that a misnamed or unreadable
one still reaches the CSV with its reason.
"""

import shutil
import tempfile
from collections import defaultdict
from functools import cached_property
from pathlib import Path
from typing import Any

from nbgrader.plugins import ExtractorPlugin, FileNameCollectorPlugin
from nbgrader.utils import unzip

from triagelib._inputs import InputError
from triagelib.grading.log import quieten, say
from triagelib.grading.owners import Download, Owned
from triagelib.grading.platforms import files_in, label
from triagelib.grading.report import Submission
from triagelib.grading.roster import Roster


def collect(
    course: Any, downloads: list[Path], roster: Roster | None, pattern: str = ""
) -> None:
    """File each download under its student, and the rest in `unmatched/`."""
    assignment = course.assignment_id
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch)
        for path in downloads:
            if (root / path.name).exists():
                raise InputError(f"Two downloads are called {path.name}. Rename one.")
            (shutil.copytree if path.is_dir() else shutil.copy)(path, root / path.name)
        packed = _unpack(root, [".zip", ".gz"]) | {
            x.name for x in downloads if x.is_dir()
        }
        download = Download(root, packed, course, assignment)
        owners = download.owners(roster, pattern)
        _refuse_a_mix_up(download, owners, roster)
        theirs: dict[str, dict[Path, Owned]] = defaultdict(dict)
        for path, owned in owners.items():
            theirs[owned.student][root / path] = owned
        for path in theirs.pop("", {}):
            _copy(path, _unmatched_folder(course) / path.relative_to(root))
            say(f"NOBODY <- {path.relative_to(root)}")
        for student, files in sorted(theirs.items()):
            _file(Submission(course, student, assignment), files)


def unmatched(course: Any) -> list[Path]:
    """The files that matched nobody, and have not been filed under anyone since."""
    folder = _unmatched_folder(course)
    filed = {
        (label(path).prefix, (work.folder("submitted") / path).read_bytes())
        for work in Submission.find(course, "*", course.assignment_id)
        for path in work.files()
    }
    # It was filed as it is, or renamed by hand. Another student's twin does not count.
    return [
        folder / path
        for path in files_in(folder)
        if filed.isdisjoint(
            (prefix, (folder / path).read_bytes())
            for prefix in (label(path).prefix, "")
        )
    ]


def _unmatched_folder(course: Any) -> Path:
    return Path(course.root, "unmatched", course.assignment_id)


def _refuse_a_mix_up(
    download: Download, owners: dict[Path, Owned], roster: Roster | None
) -> None:
    labels = download.labels.values()
    if not labels:
        raise InputError("The download holds no files.")
    if not roster or any(owned.student for owned in owners.values()):
        return
    if any(found.who == "anon" for found in labels):
        raise InputError(
            "These are Canvas's anonymous names, which its gradebook does not show. "
            "Turn anonymous grading off and download again, or collect with no roster."
        )
    if any(found.platform for found in labels):
        raise InputError(
            f"No file belongs to anyone in {roster.name}. Download the files and the "
            "roster from the same assignment."
        )


def _file(work: Submission, files: dict[Path, Owned]) -> None:
    folder = work.folder("submitted")
    new = {
        path: folder / owned.place
        for path, owned in files.items()
        if not (folder / owned.place).is_file()
        or (folder / owned.place).read_bytes() != path.read_bytes()
    }
    # A platform's download is all of a student's work. A stray file only adds to it.
    whole = any(label(owned.place).platform for owned in files.values())
    if new and folder.exists() and (whole or any(x.exists() for x in new.values())):
        place = work.set_aside("submitted")
        say(f"{work.student}: the earlier files are now in {place}")
        new = {path: folder / owned.place for path, owned in files.items()}
    for path, target in new.items():
        _copy(path, target)
        say(f"{work.student} <- {files[path].place}")
    if times := [owned.time for owned in files.values() if owned.time]:
        (folder / "timestamp.txt").write_text(str(max(times)))


def _copy(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(source, target)


def _unpack(root: Path, endings: list[str]) -> set[str]:
    """Turn archives into folders, at any depth. Name the new folders at the top."""
    before = set(root.iterdir())
    tried: set[Path] = set()
    while archives := {x for x in files_in(root) if x.suffix in endings} - tried:
        tried |= archives
        for path in (root / x for x in archives):
            try:
                unzip(str(path), str(path.parent), endings, True)
                path.unlink()
            except Exception:  # each format has errors of its own
                say(f"Could not unpack {path.name}")
    return {path.name for path in set(root.iterdir()) - before}


class Extractor(ExtractorPlugin):
    def extract(self, archive_path: str, extracted_path: str) -> None:
        """As nbgrader's, but one student's damaged zip does not stop the rest."""
        quieten(self.log)
        shutil.copytree(archive_path, extracted_path, dirs_exist_ok=True)
        _unpack(Path(extracted_path), self.zip_ext)


class Collector(FileNameCollectorPlugin):
    def collect(self, submitted_file: str) -> dict[str, Any] | None:
        path = Path(submitted_file).relative_to(self._step("extracted"))
        if not (owned := self._owners.get(path)):
            return None
        say(f"{owned.student or 'NOBODY'} <- {path}")
        if not owned.student:
            return None
        return {
            "student_id": owned.student,
            "file_id": str(owned.place),
            "timestamp": owned.time,
        }

    @cached_property
    def _owners(self) -> dict[Path, Owned]:
        course, root = self.parent.coursedir, self._step("extracted")
        folders = (path.name for path in root.iterdir() if path.is_dir())
        packed = {x for x in folders if not (self._step("archive") / x).is_dir()}
        roster = Roster.of(Path(course.root), course.assignment_id)
        download = Download(root, packed, course, course.assignment_id)
        return download.owners(roster, self.named_regexp)

    def _step(self, step: str) -> Path:
        app = self.parent
        place = app.collect_directory_structure.format(
            downloaded=app.downloaded_directory,
            assignment_id=app.coursedir.assignment_id,
            collect_step=getattr(app, f"{step}_directory"),
        )
        return Path(app.coursedir.root, place)
