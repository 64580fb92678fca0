"""Speed, as ratios within one run: `uv run tools/benchmark.py [solvers | sliders]`.

Each pair is first shown to give the same answer. Times are medians.
"""

import argparse
import tempfile
import time
import tracemalloc
import warnings
from collections.abc import Callable
from functools import partial
from math import comb
from pathlib import Path
from statistics import median

import baselines
import nbformat
import numpy as np
from lab import CHROMIUM, Notebook, jupyterlab
from playwright.sync_api import Locator

import triagelib as tl

LESSONS = sorted((Path(__file__).parent.parent / "notebooks").glob("*.ipynb"))
FIGURE_1 = tl.Model(n=18, alpha1=0.8, u=0.5, r1=10, r2=2, tau1=2, tau2=4)

# Put after a lesson's imports, this shows the same drawing functions the usual way.
INTERACT = """
%matplotlib inline
import ipywidgets, matplotlib.pyplot as plt

def Explorer(draw, panels=1, height=3.6, left=None, slow=None, **controls):
    def plot(**values):
        fig, axes = plt.subplots(1, panels, figsize=(7.8, height), dpi=105)
        verdict = draw(axes, **values)
        plt.show()
        print(verdict)
    ipywidgets.interact(plot, **controls)
"""


def race(*runners: Callable[[], object], rounds: int = 7) -> list[float]:
    """Each runner's milliseconds. They take turns, so all meet the same machine."""
    times: list[list[float]] = [[] for _ in runners]
    for _ in range(rounds):
        for runner, record in zip(runners, times, strict=True):
            runner()  # warm
            began = time.perf_counter()
            runner()
            record.append(1000 * (time.perf_counter() - began))
    return [median(record) for record in times]


def report(what: str, ours: float, theirs: float, target: float) -> None:
    verdict = "met" if theirs / ours >= target else "MISSED"
    ratio = f"{theirs / ours:.1f} | {target:g} | {verdict}"
    print(f"| {what} | {ours:.1f} | {theirs:.1f} | {ratio} |", flush=True)


def solvers() -> None:
    warnings.filterwarnings("ignore", "infinite horizon")
    for n, target in (100, 50), (18, 1):
        model = FIGURE_1.replace(n=n)
        solution, general = tl.solve(model), baselines.quantecon_solver(model)
        values = [float(solution.value(*state)) for state in baselines.all_states(n)]
        np.testing.assert_allclose(values, general(), rtol=1e-11)
        np.testing.assert_allclose(
            values, [*baselines.plain_loop(model).values()], 1e-11
        )
        solve, loop = partial(tl.solve, model), partial(baselines.plain_loop, model)
        ours, theirs, plain = race(solve, general, loop)
        report(f"`solve`, n = {n}, against QuantEcon", ours, theirs, target)
        if n == 100:
            report("`solve`, n = 100, against a plain loop", ours, plain, 20)

    small, large = FIGURE_1.replace(n=50), FIGURE_1.replace(n=500)
    tracemalloc.start()
    shared = tl.solve(large).value(50, 0, 0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    np.testing.assert_equal(shared, tl.solve(small).value(50, 0, 0))
    few, many = race(partial(tl.solve, small), partial(tl.solve, large), rounds=3)
    scaled = few * comb(503, 3) / comb(53, 3)
    what = f"`solve`, n = 500 ({peak / 1e6:.0f} MB), against n = 50 scaled by states"
    report(what, many, scaled, 1)

    scenario = tl.reneging.Scenario(n=10, alpha1=0.1, tau=4)
    quick = partial(tl.reneging.solve, scenario)
    literal = partial(baselines.triple_sum, scenario)
    np.testing.assert_allclose(quick().expected_deaths, literal(), rtol=1e-11)
    ours, theirs = race(quick, literal)
    report("Reneging solver, n = 10, against the triple sum", ours, theirs, 100)

    began = time.perf_counter()
    tl.study.recompute()
    took = 1000 * (time.perf_counter() - began)
    report("Tables 1 to 6, against 30 seconds", took, 30_000, 1)


def slider_place(handle: Locator, which: str) -> float:
    return float(handle.get_attribute(f"aria-value{which}") or 0)


def slide(notebook: Notebook, boxes: str, verdict: str) -> list[tuple[float, str]]:
    """Move each explorer's first slider to new places: its delay, and its verdict."""
    notebook.run_all()
    results = []
    for box in notebook.panel.locator(f"{boxes}:has(.noUi-handle)").all():
        handle = box.locator(".noUi-handle").first
        delays: list[float] = []
        place = partial(slider_place, handle)
        rightwards = place("max") - place("now") >= place("now") - place("min")
        key, end = ("ArrowRight", "max") if rightwards else ("ArrowLeft", "min")
        while len(delays) < 7 and place("now") != place(end):
            delays.append(notebook.press(box, handle, key))
            notebook.settle()
            time.sleep(0.2)
        results.append((median(delays), box.locator(verdict).last.inner_text().strip()))
    return results


def sliders() -> None:
    if not CHROMIUM:
        raise SystemExit("The sliders need Chromium on PATH.")
    with tempfile.TemporaryDirectory() as folder, jupyterlab(Path(folder)) as lab:
        for path in LESSONS:
            lesson = nbformat.read(path, as_version=4)
            nbformat.write(lesson, Path(folder, path.name))
            lesson.cells.insert(2, nbformat.v4.new_code_cell(INTERACT))
            nbformat.write(lesson, Path(folder, f"interact_{path.name}"))
            with lab.open(path.name) as notebook:
                ours = slide(notebook, ".widget-vbox", "[role=status]")
            with lab.open(f"interact_{path.name}") as notebook:
                theirs = slide(notebook, ".widget-interact", "pre")
            for k, (mine, other) in enumerate(zip(ours, theirs, strict=True), 1):
                np.testing.assert_equal(mine[1], other[1])
                report(f"Lesson {path.name[:2]}, explorer {k}", mine[0], other[0], 3)


if __name__ == "__main__":
    parts = {"solvers": solvers, "sliders": sliders}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=parts)
    chosen = parser.parse_args().part
    print(
        "| What | Ours, ms | Other, ms | Ratio | Target | |\n|---|--:|--:|--:|--:|---|"
    )
    for name in [chosen] if chosen else parts:
        parts[name]()
