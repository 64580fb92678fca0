"""One zip of the feedback for final marks, named so that the platform can file it."""

import io
import re
import zipfile
from dataclasses import replace
from pathlib import Path
from typing import Any

import nbformat

from triagelib.grading.choosing import is_notebook
from triagelib.grading.log import say
from triagelib.grading.platforms import label
from triagelib.grading.recognising import marks
from triagelib.grading.status import Standing, Standings


def write_feedback(path: Path, one: Standings) -> None:
    files: dict[str, bytes] = {}
    for row in one.of.values():
        if row.final and not row.by_hand:
            files |= _files(row, one)
    if files:
        path.write_bytes(_zipped(files))
        say(f"Wrote {path}, with feedback for final marks only. Files: {len(files)}.")
    else:
        path.unlink(missing_ok=True)
        say("There is no feedback to return yet.")
    if by_hand := [student for student, row in one.of.items() if row.by_hand]:
        say(f"  There is none for the marks given with --mark: {', '.join(by_hand)}")


def _files(row: Standing, one: Standings) -> dict[str, bytes]:
    work, report = row.work, row.work.report()
    total = f"Your mark: {row.score:g} of {one.task.max_score:g}"
    total += f", after a penalty of {row.penalty:g}." if row.penalty else "."
    if one.roster and one.roster.out_of != one.task.max_score:
        scaled = round((row.score or 0) / one.task.max_score * one.roster.out_of, 2)
        total += f" That is {scaled:g} of {one.roster.out_of:g}."
    graded = [Path(name) for name in report.files] if report else []
    pages = {
        page.name: re.sub(
            rb"<body[^>]*>",
            lambda tag: tag[0] + f'<h3 class="container">{total}</h3>'.encode(),
            page.read_bytes(),
            count=1,
        )
        for page in sorted(work.folder("feedback").glob("*.html"))
        if page.stem in [book.name for book in one.task.notebooks]
    }
    # Their own file may have come by email, or been mended: any label will do.
    theirs = [*graded, *filter(is_notebook, work.files()), *work.files()]
    path = next((x for x in theirs if label(x).platform), Path())
    found = label(path)
    if one.roster and one.roster.platform == "Moodle" and row.person:
        who = re.sub(r"[_/\\]", " ", row.person.name or "Participant")
        found = replace(found, platform="Moodle", who=who, number=row.person.number)

    if found.platform == "Moodle":
        folder = f"{found.who}_{found.number}_assignsubmission_file_"
        return {f"{folder}/feedback_{name}": page for name, page in pages.items()}
    if found.platform == "Canvas":
        # Canvas gives a returned file the name of the one that was handed in, so it
        # must be of the same kind.
        handed_in = path.parts[found.depth]
        if handed_in != path.name:
            return {f"{handed_in}.zip": _zipped(pages)}
        if path.suffix == ".ipynb" and len(pages) == 1:
            return {handed_in: _marked_notebook(row, one, total)}
    if one.roster or found.platform == "Canvas":
        say(f"  {work.student}'s feedback cannot be uploaded. Send it by hand.")
    return {f"{work.student}_{name}": page for name, page in pages.items()}


def _marked_notebook(row: Standing, one: Standings, total: str) -> bytes:
    """The graded copy, with each mark and comment under its cell."""
    (book,) = one.gradebook.find_submission(one.task.name, row.work.student).notebooks
    notes = {g.name: f"**{g.score:g} of {g.max_score:g}.**" for g in book.grades}
    for comment in filter(lambda comment: comment.comment, book.comments):
        notes[comment.name] = f"{notes.get(comment.name, '')} {comment.comment}"
    path = row.work.folder("autograded") / f"{book.name}.ipynb"
    notebook: Any = nbformat.read(path, 4)
    cells = [nbformat.v4.new_markdown_cell(f"## {total}")]
    for cell in notebook.cells:
        cells.append(cell)
        name = marks(cell).get("grade_id")
        if name in notes and notes[name] != "**0 of 0.**":
            cells.append(nbformat.v4.new_markdown_cell(f"> Marker: {notes[name]}"))
    notebook.cells = cells
    return str(nbformat.writes(notebook)).encode()


def _zipped(files: dict[str, bytes]) -> bytes:
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()
