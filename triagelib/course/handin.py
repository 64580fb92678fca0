"""The last step of a problem set: is the saved file fit to hand in?"""

import os
import time
from pathlib import Path

from triagelib.grading.reading import NotGradable

__all__ = ["before_you_hand_in"]


def before_you_hand_in(
    path: str | os.PathLike[str], points: float = 20, seconds: int = 30
) -> None:
    """Run the saved notebook afresh, as the grader will, and print what is left to do.

    `points` is what the whole set is worth, and `seconds` is each cell's time limit.
    The file is not changed, and nothing is sent anywhere.
    """
    if "NBGRADER_EXECUTION" in os.environ:  # this is the grading, or its rehearsal
        return
    from triagelib.grading.rehearsal import left_to_do  # slow to import

    file = Path(path)
    if not file.is_file():
        print(f"There is no file {file.resolve()}.")
        print("If you have renamed this notebook, put its new name in this cell.")
        return
    minutes = (time.time() - file.stat().st_mtime) / 60
    print(f"Running {file.name}, as it was saved {minutes:.0f} min ago ...")
    try:
        to_do = left_to_do(file, points, seconds)
    except NotGradable as refusal:
        to_do = [f"It could not be run: {refusal}."]
    if to_do:
        print("Not ready yet:", *to_do, sep="\n- ")
        print("Save, and run this cell again. You may also hand in unfinished work.")
    else:
        print("Ready: every visible check passes, and no written answer is empty.")
        print(f"Hand in {file.resolve()}")
