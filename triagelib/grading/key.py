"""This year's answer key: `python -m triagelib.grading.key`, in the course folder.

It runs each source with its own seed, so it also shows that the model answers pass.
In a written answer, a block fenced as `python key` is replaced by what it prints.
"""

import argparse
import contextlib
import io
import re
import sys
from itertools import pairwise
from pathlib import Path
from typing import Any

import nbformat

from triagelib.grading.recognising import SEED, is_answer, is_check, marks

_LIVE = re.compile(r"^```python key\n(.*?)^```", re.DOTALL | re.MULTILINE)


def answer_key(source: Path, seed: int | None = None) -> str:
    """The incident, the numeric answers and the written ones, as Markdown."""
    names: dict[str, Any] = {"__name__": "key"}

    def printed(code: str, label: str) -> str:
        with contextlib.redirect_stdout(io.StringIO()) as output:
            try:
                exec(code, names)
            except Exception as error:
                raise SystemExit(f"{source}: {label} fails: {error!r}") from error
        return output.getvalue().strip()

    cells = nbformat.read(source, 4).cells
    for cell in cells if seed is not None else []:
        cell.source = SEED.sub(str(seed), cell.source)
    incident = [
        printed(cell.source, marks(cell).get("grade_id", "a cell"))
        for cell in cells
        if cell.cell_type == "code" and (is_answer(cell) or is_check(cell))
    ]
    numbers = [
        f"{name} = {format(value, '.6g' if isinstance(value, float) else '')}"
        for name, value in names.items()
        if name.startswith("answer_")
    ]
    parts = [f"# {source.stem}, course seed {names.get('COURSE_SEED')}"]
    parts.append("\n".join(["```", *filter(None, incident), *numbers, "```"]))
    for question, cell in pairwise(cells):
        if cell.cell_type == "markdown" and is_answer(cell):
            label, points = marks(cell)["grade_id"], marks(cell)["points"]
            text = re.sub(r"(?m)^### (BEGIN|END) SOLUTION\n?", "", cell.source)
            while block := _LIVE.search(text):
                text = text.replace(block[0], printed(block[1], label))
            parts.append(f"## {label} ({points:g} points)")
            if question.cell_type == "markdown" and not is_answer(question):
                parts.append(re.sub(r"(?m)^(#+ )?", "> ", question.source))
            parts.append(text.strip())
    return "\n\n".join(parts)


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        prog="python -m triagelib.grading.key",
        description="Print this year's answer key. Run it in the course folder.",
    )
    parser.add_argument(
        "sets", nargs="*", metavar="SET", help="such as ps1 (default: all)"
    )
    parser.add_argument("--seed", type=int, help="in place of the course's own")
    given = parser.parse_args(arguments)
    sources = []
    for name in given.sets or ["*"]:
        found = sorted(Path("source").glob(f"{name}/*.ipynb"))
        if not found:
            parser.error(f"no notebook in source/{name}. Is this the course folder?")
        sources += found
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    print("\n\n".join(answer_key(source, given.seed) for source in sources))


if __name__ == "__main__":
    main()
