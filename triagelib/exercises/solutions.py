"""Find a solution's code in the lesson's own file, its only copy."""

import json
import os
import re
from collections.abc import Iterator
from pathlib import Path

from .._inputs import InputError
from ..course.copying import course_files


class NoSolution(InputError):
    def _render_traceback_(self) -> list[str]:
        """IPython shows this line alone: our call stack is no help to a reader."""
        return [str(self)]


def solution_code(lesson: str, number: int) -> str:
    """The Python under the fold "Solution `number`"."""
    text = next(_copies(lesson), None)
    if text is None:
        raise NoSolution(
            f"{lesson} is not in this folder. Unfold the solution and copy its code."
        )
    fold = re.search(
        rf"<summary>Solution {number}</summary>(.*?)</details>", text, re.S
    )
    code = re.findall(r"^```python\n(.*?)^```", fold[1] if fold else "", re.S | re.M)
    if not code:
        raise NoSolution(
            f"number: {lesson} has no code under Solution {number}. Unfold it to read."
        )
    return "\n".join(code)


def _copies(lesson: str) -> Iterator[str]:
    """The text of each file that is this lesson, the likeliest first.

    A kernel is not told when its notebook is renamed or moved, so it has to look.
    """

    def among(paths: list[Path]) -> Iterator[str]:
        for path in paths:
            text = _text(path)
            if text and (path.name == lesson or f'Practice("{lesson}")' in text):
                yield text

    started_as = Path(os.environ.get("JPY_SESSION_NAME", ""))
    yield from among([started_as, Path(started_as.name), Path(lesson)])
    yield from among(sorted(Path().glob("*.ipynb")))
    yield from among([p for p in course_files().values() if p.name == lesson])


def _text(notebook: Path) -> str:
    try:
        cells = json.loads(notebook.read_text(encoding="utf-8-sig"))["cells"]
        return "\n".join("".join(cell["source"]) for cell in cells)
    except (OSError, ValueError, LookupError, TypeError):
        return ""
