"""Finding the lessons and the code in their prose, and running them in this process."""

import ast
import contextlib
import io
import re
from pathlib import Path

import nbformat

from triagelib.widgets import Explorer

ROOT = Path(__file__).parents[2]
LESSONS = sorted((ROOT / "notebooks").glob("[0-9]*.ipynb"))
MAP = ROOT / "notebooks" / "course_map.ipynb"


def cells(path, kind):
    notebook = nbformat.read(path, as_version=4)
    return [cell for cell in notebook.cells if cell.cell_type == kind]


def tagged(path, *tags):
    every = nbformat.read(path, as_version=4).cells
    return [cell for cell in every if set(tags) & set(cell.metadata.get("tags", []))]


def prose(path):
    if path.suffix == ".md":
        return path.read_text(encoding="utf-8")
    return "\n\n".join(cell.source for cell in cells(path, "markdown"))


def fenced(path, language):
    return re.findall(rf"^```{language}\n(.*?)^```", prose(path), re.DOTALL | re.M)


def number(path):
    return path.name.split("_")[0]


def look(explorer):
    """What an explorer shows: its verdict, and its picture as an <img>."""
    return explorer.verdict, explorer._view.value


class Run:
    """A lesson run top to bottom, with what each cell's last line showed."""

    def __init__(self, path, skip=()):
        self.path, self.names, self.shown, self.first_look = path, {}, [], {}
        with contextlib.chdir(path.parent), contextlib.redirect_stdout(io.StringIO()):
            for cell in cells(path, "code"):
                if cell not in skip:
                    self._run(cell.source)
        self.explorers = list(self.first_look)

    def _run(self, source):
        tree = ast.parse(source)
        shows = tree.body and isinstance(tree.body[-1], ast.Expr)
        last = ast.Expression(tree.body.pop().value) if shows else None
        exec(compile(tree, self.path.name, "exec"), self.names)
        if last:
            shown = eval(compile(last, self.path.name, "eval"), self.names)
            self.shown.append(shown)
            if isinstance(shown, Explorer):
                self.first_look[shown] = look(shown)
