"""Finding the lessons, and the code in their prose."""

import re
from pathlib import Path

import nbformat

ROOT = Path(__file__).parent.parent
LESSONS = sorted((ROOT / "notebooks").glob("*.ipynb"))


def cells(path, kind):
    notebook = nbformat.read(path, as_version=4)
    return [cell for cell in notebook.cells if cell.cell_type == kind]


def prose(path):
    if path.suffix == ".md":
        return path.read_text(encoding="utf-8")
    return "\n\n".join(cell.source for cell in cells(path, "markdown"))


def fenced(path, language):
    return re.findall(rf"^```{language}\n(.*?)^```", prose(path), re.DOTALL | re.M)


def number(path):
    return path.name[:2]
