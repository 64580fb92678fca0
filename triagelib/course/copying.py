"""A student's copy of the course: making it, and updating it without losing work.

The copy keeps a record of each file's fingerprint as it was handed out. Compared with
the file, that says whether the student has written in it; compared with the installed
course, whether there is a newer edition.
"""

import hashlib
import json
import os
from itertools import count
from pathlib import Path
from typing import Any

HERE = Path(__file__).parent
PACKAGE = HERE.parent
RECORD = ".triagelib.json"
FIRST_RECORD = HERE / "fingerprints-0.1.0.json"  # that release kept none in the copy

# Metadata that Jupyter writes when a notebook is only read, run and saved.
AUTOMATIC = {
    *("kernelspec", "language_info", "widgets", "vscode"),
    *("collapsed", "editable", "execution", "jupyter", "scrolled", "trusted"),
}


def course_files() -> dict[Path, Path]:
    """For each file that a student gets: its place in their folder, and its source."""
    root = HERE / "notebooks"  # in a wheel
    if not root.is_dir():
        root = PACKAGE.parent / "notebooks"  # in a checkout
    release = root / "assignments" / "release"
    files = {Path(path.name): path for path in root.glob("*.ipynb")}
    for path in release.glob("*/*.ipynb"):
        files["assignments" / path.relative_to(release)] = path
    for path in (PACKAGE / "data").iterdir():
        files[Path("data", path.name)] = path
    return dict(sorted(files.items()))


def fingerprint(path: Path) -> str:
    """A digest of what people wrote in a file. Running a notebook does not change it.

    Records hold these digests, so every later release must compute them the same way.
    """
    content = path.read_bytes().replace(b"\r\n", b"\n")
    try:
        notebook = json.loads(content)
        writing = [_chosen(notebook)] + [
            [cell["cell_type"], text, _chosen(cell), cell.get("attachments") or {}]
            for cell in notebook["cells"]
            if (text := "".join(cell["source"]))  # Shift+Enter adds an empty cell
        ]
        content = json.dumps(writing, sort_keys=True).encode()
    except (ValueError, LookupError, TypeError, AttributeError):
        pass  # not a notebook, so every byte counts
    return hashlib.sha256(content).hexdigest()


def copy_course(folder: Path, *, update: bool = False) -> None:
    """Add whatever is missing from `folder`. Only `update` touches what is there."""
    recorded = _read_record(folder / RECORD)
    record = _read_record(FIRST_RECORD) | recorded
    added = current = outdated = 0
    for name, source in course_files().items():
        target, key, edition = folder / name, name.as_posix(), fingerprint(source)
        found = fingerprint(target) if target.is_file() else None
        if not os.path.lexists(target):
            _create(target, source)
            added += 1
        elif found == edition:
            current += 1
        elif found is None or record.get(key) == edition:
            print(f"Kept your {name}. For a fresh copy, rename it and run this again.")
            continue
        else:
            outdated += 1
            if not update:
                continue
            _update(folder, name, source, written_in=found != record.get(key))
        record[key] = edition
    if record != recorded:
        (folder / RECORD).write_text(json.dumps(record, indent=1), encoding="utf-8")

    updated = f"{outdated} updated, " if update else ""
    print(f"{folder}: {added} added, {updated}{current} already up to date.")
    if outdated and not update:
        print(
            f"Kept {outdated} from an earlier edition. For the corrected course, run "
            "this again with --update, which keeps all that you wrote."
        )


def _update(folder: Path, name: Path, source: Path, written_in: bool) -> None:
    target = folder / name
    new = _free_name(target, "new")
    _create(new, source)  # first, so that a full disk costs nothing
    if not written_in:
        new.replace(target)
    elif name.parent == Path():  # lessons link to each other by name
        yours = target.rename(_free_name(target, "yours"))
        new.rename(target)
        print(f"Updated {name}. What you wrote is in {yours.name}.")
    else:  # but problem sets are handed in by name, and data is read by name
        print(f"Kept your {name}. The new edition is beside it, as {new.name}.")


def _create(target: Path, source: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    with open(target, "xb") as file:
        file.write(source.read_bytes())


def _free_name(path: Path, word: str) -> Path:
    words = (f"{word}{k}" if k > 1 else word for k in count(1))
    names = (path.with_stem(f"{path.stem}_{word}") for word in words)
    return next(name for name in names if not os.path.lexists(name))


def _chosen(part: dict[str, Any]) -> dict[str, Any]:
    """The metadata of a notebook or cell that a person set: tags or slides, say."""
    blank: tuple[Any, ...] = ([], {}, {"slide_type": ""})
    items = part.get("metadata", {}).items()
    return {k: v for k, v in items if k not in AUTOMATIC and v not in blank}


def _read_record(path: Path) -> dict[str, str]:
    try:
        return dict(json.loads(path.read_bytes()))
    except (FileNotFoundError, ValueError, TypeError):
        return {}  # then every file that differs counts as written in
