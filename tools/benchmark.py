"""Speed, as ratios in one run: `python3 run.py tools/benchmark.py [PART]`.

Each pair is first shown to give the same answer. Times are medians.
"""

import argparse
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

import nbformat
import numpy as np
from benchmark_live import live
from benchmark_solvers import report, solvers
from lab import CHROMIUM, Notebook, jupyterlab
from playwright.sync_api import Locator

LESSONS = sorted((Path(__file__).parent.parent / "notebooks").glob("[0-9]*.ipynb"))
PAUSE = 0.4  # seconds for which the reader looks at each picture
MOVES = {"the first move": None, "a new position": 3, "a position already seen": 6}

# Put after a lesson's imports, this shows the same drawing functions the usual way.
INTERACT = """
%matplotlib inline
%config InlineBackend.figure_formats = ["svg"]
import ipywidgets, matplotlib.pyplot as plt, triagelib.widgets
from triagelib._snapshot import frozen

def Explorer(draw, panels=1, height=3.6, left=None, slow=None, alt=None, **controls):
    draw = frozen(draw)
    def plot(**values):
        fig, axes = plt.subplots(1, panels, figsize=(7.8, height), dpi=105)
        verdict = draw(axes, **values)
        plt.show()
        print(verdict)
    ipywidgets.interact(plot, **controls)

triagelib.widgets.Explorer = Explorer  # for a lesson that imports it later
"""


def slider_place(handle: Locator, which: str) -> float:
    return float(handle.get_attribute(f"aria-value{which}") or 0)


def slide(notebook: Notebook, box: Locator) -> list[float]:
    """Step the first slider out and back: the delay of each kind of move."""
    handle = box.locator(".noUi-handle").first
    place = partial(slider_place, handle)
    out, back, end = "ArrowRight", "ArrowLeft", "max"
    if place("max") - place("now") < place("now") - place("min"):
        out, back, end = back, out, "min"

    def move(key: str) -> float:
        time.sleep(PAUSE)
        delay = notebook.press(box, handle, key)
        notebook.settle()
        return delay

    new: list[float] = []
    while len(new) < 6 and place("now") != place(end):
        new.append(move(out))
    seen = [move(back) for _ in new[:3]]
    return [new[0], median(new), median(seen)]


def slide_all(
    notebook: Notebook, boxes: str, verdict: str
) -> list[tuple[list[float], str]]:
    """Each explorer's delays, and the verdict that it ends on."""
    notebook.run_all()
    return [
        (slide(notebook, box), box.locator(verdict).last.inner_text().strip())
        for box in notebook.panel.locator(f"{boxes}:has(.noUi-handle)").all()
    ]


def sliders(lessons: list[Path] = LESSONS) -> None:
    if not CHROMIUM:
        raise SystemExit("The sliders need Chromium on PATH.")
    ratios: dict[str, list[float]] = {kind: [] for kind in MOVES}
    with tempfile.TemporaryDirectory() as folder, jupyterlab(Path(folder)) as lab:
        for path in lessons:
            lesson = nbformat.read(path, as_version=4)
            nbformat.write(lesson, Path(folder, path.name))
            imports = [cell.cell_type for cell in lesson.cells].index("code")
            lesson.cells.insert(imports + 1, nbformat.v4.new_code_cell(INTERACT))
            nbformat.write(lesson, Path(folder, f"interact_{path.name}"))
            with lab.open(path.name, density=2) as notebook:
                ours = slide_all(notebook, ".triage-explorer", "[role=status] p")
            with lab.open(f"interact_{path.name}", density=2) as notebook:
                theirs = slide_all(notebook, ".widget-interact", "pre")
            for k, (mine, other) in enumerate(zip(ours, theirs, strict=True), 1):
                np.testing.assert_equal(mine[1], other[1])
                for kind, a, b in zip(MOVES, mine[0], other[0], strict=True):
                    name = f"Lesson {path.name.split('_')[0]}, explorer {k}, {kind}"
                    report(name, a, b, MOVES[kind])
                    ratios[kind].append(b / a)
    for kind, each in ratios.items():
        print(
            f"At {kind}: median ratio {median(each):.1f}, "
            f"from {min(each):.1f} to {max(each):.1f}, over {len(each)} explorers."
        )


if __name__ == "__main__":
    parts: dict[str, Callable[[], None]] = {
        "solvers": solvers,
        "sliders": sliders,
        "live": live,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=parts)
    chosen = parser.parse_args().part
    print(
        "| What | Ours, ms | Other, ms | Ratio | Target | |\n|---|--:|--:|--:|--:|---|"
    )
    for name in [chosen] if chosen else parts:
        parts[name]()
