"""Store the lessons' outputs: `python3 run.py tools/refresh.py [NOTEBOOK ...]`."""

import base64
import os
import sys
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from triagelib.course.memory import SWITCH
from triagelib.course.saving import keep_stills

NOTEBOOKS = Path(__file__).parent.parent / "notebooks"
README_PICTURE = NOTEBOOKS.parent / "docs" / "switching_line.png"
KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}


def refresh(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    client = NotebookClient(notebook, record_timing=False, coalesce_streams=True)
    client.execute(cwd=path.parent)
    notebook.metadata = {"kernelspec": KERNEL, "language_info": {"name": "python"}}
    keep_stills(notebook)
    for cell in notebook.cells:
        if "readme-picture" in cell.metadata.get("tags", []):
            picture = cell.outputs[0].data["image/png"]
            README_PICTURE.write_bytes(base64.b64decode(picture))
    nbformat.write(notebook, path)


if __name__ == "__main__":
    os.environ[SWITCH] = "off"  # stored outputs show nobody's progress
    for lesson in [Path(a) for a in sys.argv[1:]] or sorted(NOTEBOOKS.glob("*.ipynb")):
        began = time.perf_counter()
        refresh(lesson)
        print(f"{time.perf_counter() - began:5.1f} s  {lesson.name}")
