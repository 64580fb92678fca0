"""Run lessons and store their outputs: `uv run tools/refresh.py [NOTEBOOK ...]`."""

import base64
import io
import sys
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from PIL import Image

NOTEBOOKS = Path(__file__).parent.parent / "notebooks"
README_PICTURE = NOTEBOOKS.parent / "docs" / "switching_line.png"
KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}


def refresh(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    client = NotebookClient(notebook, record_timing=False, coalesce_streams=True)
    client.execute(cwd=path.parent)
    # A stored widget opens as "model not found". Without it, its picture shows.
    notebook.metadata = {"kernelspec": KERNEL, "language_info": {"name": "python"}}
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            output.get("data", {}).pop("application/vnd.jupyter.widget-view+json", None)
        if "def line_and_path" in cell.source:
            picture = base64.b64decode(cell.outputs[0].data["image/png"])
            image = Image.open(io.BytesIO(picture))
            image.crop((0, 30, image.width, 462)).save(README_PICTURE)  # no caption
    nbformat.write(notebook, path)


if __name__ == "__main__":
    for lesson in [Path(a) for a in sys.argv[1:]] or sorted(NOTEBOOKS.glob("*.ipynb")):
        began = time.perf_counter()
        refresh(lesson)
        print(f"{time.perf_counter() - began:5.1f} s  {lesson.name}")
