"""The last step of a problem set: is the saved file fit to hand in?"""

import os
import re
import sys
import time
from pathlib import Path

from triagelib.grading.reading import Cell, NotGradable, read_cells

__all__ = ["before_you_hand_in"]

IN_BROWSER = sys.platform == "emscripten"
GRADING = "NBGRADER_EXECUTION"  # set during the grading, and during its rehearsal


def before_you_hand_in(
    path: str | os.PathLike[str], points: float = 20, seconds: int = 30
) -> None:
    """Run the saved notebook afresh, as the grader will, and print what is left to do.

    `points` is what the whole set is worth, and `seconds` is each cell's time limit.
    The file is not changed, and nothing is sent anywhere.
    """
    if GRADING in os.environ:
        return
    file = Path(path)
    if not file.is_file():
        print(f"There is no file {file.resolve()}.")
        print("If you have renamed this notebook, put its new name in this cell.")
        return
    minutes = (time.time() - file.stat().st_mtime) / 60
    saved = "last saved" if IN_BROWSER else f"saved {minutes:.0f} min ago"
    print(f"Running {file.name}, as it was {saved} ...")
    try:
        to_do = _left_to_do(file, points, seconds)
    except NotGradable as refusal:
        to_do = [f"It could not be run: {refusal}."]
    if to_do:
        print("Not ready yet:", *to_do, sep="\n- ")
        print("Save, and run this cell again. You may also hand in unfinished work.")
    else:
        print("Ready: every visible check passes, and no written answer is empty.")
        button = "the file from “Download this problem set”, above."
        print(f"Hand in {button if IN_BROWSER else file.resolve()}")


def _left_to_do(file: Path, points: float, seconds: int) -> list[str]:
    cells = _saved_cells(file)
    if IN_BROWSER:
        from triagelib.grading import rehearsal_in_place

        failed, remarks = rehearsal_in_place.rehearse(cells, seconds)
    else:
        from triagelib.grading import rehearsal  # slow to import

        failed, remarks = rehearsal.rehearse(cells, file.resolve().parent, seconds)

    to_do = []
    labelled = {c.marks.get("grade_id"): k for k, c in enumerate(cells) if c.marks}
    if sum(cells[k].marks.get("points", 0) for k in labelled.values()) < points:
        to_do.append(
            "Some of the set's cells are gone or have lost their labels. The grader "
            "will put them back, but compare with a fresh copy of the set."
        )
    for label, k in labelled.items():
        where = _heading(cells[:k])
        if k in failed:
            why = f": {failed[k]}" if failed[k] else "."
            to_do.append(f"{where}a check fails{why}".replace("\n", " "))
        elif cells[k].marks.get("solution") and cells[k].kind != "code":
            copies = [c for c in cells if c.marks.get("grade_id") == label]
            if {c.source.strip() for c in copies} <= {"", "YOUR ANSWER HERE"}:
                to_do.append(f"{where}the written answer is empty.")
    return list(dict.fromkeys(to_do)) + remarks  # a question may have several checks


def _saved_cells(file: Path) -> list[Cell]:
    try:
        return read_cells(file)[0]
    except NotGradable:
        time.sleep(2)  # running a cell starts a save, which may be half written
        return read_cells(file)[0]


def _heading(above: list[Cell]) -> str:
    """A student sees the questions' numbers, and not the cells' labels."""
    prose = "\n".join(cell.source for cell in above if cell.kind == "markdown")
    numbers = re.findall(r"^## (\d+)\.", prose, re.MULTILINE)
    return f"In question {numbers[-1]}, " if numbers else "At the top, "
