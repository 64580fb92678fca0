"""What nbval cannot see: moving controls, folded solutions, stored outputs."""

import ast
import io
import sys
import warnings
from itertools import product

import matplotlib.text
import nbformat
import numpy as np
import pytest
from lessons import LESSONS, cells, fenced, number, prose
from PIL import Image

from triagelib.plots.style import Picture
from triagelib.widgets import Explorer
from triagelib.widgets.canvas import Canvas


class Run:
    """A lesson run top to bottom, with what each cell's last line showed."""

    def __init__(self, path):
        self.path, self.names, self.shown, self.first_look = path, {}, [], {}
        for cell in cells(path, "code"):
            tree = ast.parse(cell.source)
            shows = tree.body and isinstance(tree.body[-1], ast.Expr)
            last = ast.Expression(tree.body.pop().value) if shows else None
            exec(compile(tree, path.name, "exec"), self.names)
            if last:
                shown = eval(compile(last, path.name, "eval"), self.names)
                self.shown.append(shown)
                if isinstance(shown, Explorer):
                    self.first_look[shown] = shown.verdict, shown.picture.value
        self.explorers = list(self.first_look)


@pytest.fixture(scope="module", params=LESSONS, ids=number)
def run(request):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        # Matplotlib's and ipywidgets' own deprecations are not ours to mend.
        warnings.filterwarnings(
            "ignore", module="(matplotlib|ipywidgets|traitlets|PIL)"
        )
        return Run(request.param)


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)))


def cut_off(figure):
    """The texts that run over the edge of a figure."""
    texts = [ax.get_legend() for ax in figure.axes if ax.get_legend()]
    for ax in figure.axes:
        own = [x for x in ax.get_children() if isinstance(x, matplotlib.text.Text)]
        texts += [x for x in (*own, ax.xaxis.label, ax.yaxis.label) if x.get_text()]
    room = figure.bbox.padded(1)
    corners = {text: text.get_window_extent().get_points() for text in texts}
    return [
        text
        for text, ends in corners.items()
        if not all(room.contains(*p) for p in ends)
    ]


def ends(control):
    if hasattr(control, "options"):
        return [("index", k) for k in range(len(control.options))]
    return [("value", control.min), ("value", control.max)]


def test_there_are_thirteen_lessons():
    assert [number(path) for path in LESSONS] == [f"{k:02}" for k in range(13)]


def test_every_explorer_is_found(run):
    written = sum(cell.source.count("Explorer(") for cell in cells(run.path, "code"))
    assert len(run.explorers) == written >= 1


def test_every_control_at_both_ends(run):
    for explorer in run.explorers:
        for name, control in explorer.controls.items():
            seen = {run.first_look[explorer]}
            for trait, value in ends(control):
                setattr(control, trait, value)
                assert explorer.error is None, explorer.values
                assert explorer.verdict and "nan" not in explorer.verdict.split()
                assert not cut_off(explorer.canvas.figure), explorer.values
                seen.add((explorer.verdict, explorer.picture.value))
            assert len(seen) > 1, f"{name} does nothing"
            explorer.reset()


def test_every_corner_of_the_controls(run):
    for explorer in run.explorers:
        controls = list(explorer.controls.values())
        for corner in product(*([ends(c)[0], ends(c)[-1]] for c in controls)):
            for control, (trait, value) in zip(controls, corner, strict=True):
                setattr(control, trait, value)
                assert explorer.error is None, explorer.values
        explorer.reset()


def test_a_repainted_picture_is_a_freshly_drawn_one(run):
    for explorer in run.explorers:
        control = next(iter(explorer.controls.values()))
        setattr(control, *ends(control)[-1])
        figure = explorer.canvas.figure
        left = figure.axes[0].get_position().x0 * figure.get_figwidth()
        fresh = Canvas(len(figure.axes), figure.get_figheight(), round(left, 6))
        image, _ = fresh.paint(explorer._draw)
        assert np.array_equal(pixels(explorer.picture.value), image)
        explorer.reset()


def test_no_label_is_cut_off(run):
    for picture in (x for x in run.shown if isinstance(x, Picture)):
        picture.canvas.draw()
        assert not cut_off(picture)


def test_each_solution_runs_by_itself_after_the_lesson(run):
    solutions = fenced(run.path, "python")
    assert len(solutions) >= 2
    for solution in solutions:
        exec(solution, dict(run.names))


def test_later_cells_leave_an_explorer_as_it_was(run):
    for explorer in run.explorers:
        explorer.reset()
        assert (explorer.verdict, explorer.picture.value) == run.first_look[explorer]


@pytest.mark.parametrize("path", LESSONS, ids=number)
def test_stored_outputs_are_for_readers_without_a_kernel(path):
    assert "widgets" not in nbformat.read(path, as_version=4).metadata
    for cell in cells(path, "code"):
        kinds = {kind for output in cell.outputs for kind in output.get("data", {})}
        assert not any("widget" in kind for kind in kinds)
        assert not any(output.get("name") == "stderr" for output in cell.outputs)
        if "Explorer(" in cell.source:
            assert "image/png" in kinds
    assert prose(path).count("<summary>Solution") >= 3


@pytest.mark.parametrize("path", LESSONS, ids=number)
def test_says_how_to_install_a_missing_package(path, monkeypatch):
    monkeypatch.setitem(sys.modules, "triagelib", None)
    with pytest.raises(ModuleNotFoundError, match="%pip install"):
        exec(cells(path, "code")[0].source, {})
