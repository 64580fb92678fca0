"""Every lesson in real JupyterLab."""

import re
import shutil
from io import BytesIO
from pathlib import Path

import nbformat
import numpy as np
import pytest
from lab import jupyterlab
from lessons import LESSONS, cells, number, prose
from PIL import Image
from playwright.sync_api import expect

pytestmark = [pytest.mark.browser, pytest.mark.xdist_group("jupyterlab")]
expect.set_options(timeout=90_000)  # widgets are drawn a moment after a cell ends

# Anything in the notebook that is wider than its box: a scroll bar, or a cut label.
TOO_WIDE = """panel => [...panel.querySelectorAll(
    '.jp-WindowedPanel-outer, .jp-RenderedMarkdown, .jp-OutputArea-output,'
    + '.cm-scroller, .jp-RenderedMarkdown pre, mjx-container[display],'
    + '.widget-label, .jupyter-button, .widget-readout')]
    .filter(box => box.clientWidth && box.scrollWidth > box.clientWidth + 1)
    .map(box => box.className + ': ' + box.innerText.slice(0, 60))"""

PICTURES = ".jp-OutputArea img:not([width='72'], [width='30'], [onload])"
SHARP_AND_DESCRIBED = """images => images.every(image =>
    image.src.startsWith('data:image/svg+xml') && image.alt.length > 20)"""

# The least contrast ratio between a widget's words and what lies behind them.
LEAST_CONTRAST = r"""panel => {
    const channels = colour => colour.match(/[\d.]+/g).map(Number)
    const light = colour => channels(colour).slice(0, 3).reduce(
        (sum, c, k) => sum + [0.2126, 0.7152, 0.0722][k] * (c / 255) ** 2.2, 0.05)
    const behind = box => {
        const colour = getComputedStyle(box).backgroundColor
        return channels(colour)[3] === 0 ? behind(box.parentElement) : colour
    }
    return Math.min(...[...panel.querySelectorAll(
        '.widget-label, .widget-readout, .jupyter-button:not(.triage-off),'
        + '[role=status], summary')]
        .map(box => [light(getComputedStyle(box).color), light(behind(box))])
        .map(([a, b]) => Math.max(a / b, b / a)))
}"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lessons")
    for path in LESSONS:
        shutil.copy(path, folder)
    return folder


@pytest.fixture(scope="module")
def lab(folder, chromium):
    with jupyterlab(folder) as lab:
        yield lab


def assert_reads_well(notebook, path):
    panel = notebook.panel
    panel.locator("details").evaluate_all("all => all.forEach(d => d.open = true)")
    text = re.sub(r"```.*?```", "", prose(path), flags=re.DOTALL)
    formulas = len(re.findall(r"\$\$.+?\$\$|\$.+?\$", text, re.DOTALL))
    notebook.page.wait_for_function(
        "count => document.querySelectorAll('mjx-container').length >= count",
        arg=formulas,
    )
    assert panel.locator("mjx-merror").count() == 0
    words = "".join(panel.locator(".jp-RenderedMarkdown").all_inner_texts())
    assert not re.search(r"\$|\\[a-z]+|\*\*[A-Za-z]|```", words)
    assert "model not found" not in panel.inner_text()
    assert (
        panel.locator("[data-mime-type$=stderr], [data-mime-type$=error]").count() == 0
    )
    assert panel.evaluate(TOO_WIDE) == []

    outputs = [output for cell in cells(path, "code") for output in cell.outputs]
    figures = sum("image/png" in output.get("data", {}) for output in outputs)
    expect(panel.locator(PICTURES)).to_have_count(figures)
    assert panel.locator(PICTURES).evaluate_all(SHARP_AND_DESCRIBED)


def assert_one_picture_changes(notebook, position):
    explorer = notebook.explorers.nth(position)
    before = notebook.pictures()
    handle = explorer.locator(".noUi-handle").first
    at_end = handle.get_attribute("aria-valuenow") == handle.get_attribute(
        "aria-valuemax"
    )
    notebook.press(explorer, handle, "ArrowLeft" if at_end else "ArrowRight")
    notebook.settle()
    assert handle.evaluate("handle => handle === document.activeElement")
    after = notebook.pictures()
    changed = [
        k for k, pair in enumerate(zip(before, after, strict=True)) if len({*pair}) > 1
    ]
    assert changed == [position]


@pytest.mark.parametrize("path", LESSONS, ids=number)
def test_lesson(lab, path):
    with lab.open(path.name, keep=True) as notebook:
        assert_reads_well(notebook, path)
        assert notebook.explorers.count() == 0
        notebook.run_all()
        assert_reads_well(notebook, path)

        with_sliders = [
            k
            for k, explorer in enumerate(notebook.explorers.all())
            if explorer.locator(".noUi-handle").count()
        ]
        for position in with_sliders[0], with_sliders[-1]:
            assert_one_picture_changes(notebook, position)

        count, last = (
            notebook.explorers.count(),
            notebook.explorers.nth(with_sliders[-1]),
        )
        cell = last.locator("xpath=ancestor::*[contains(@class, 'jp-CodeCell')]")
        cell.locator(".jp-InputPrompt").click()
        for _ in range(2):
            last.evaluate("box => box.dataset.old = true")
            notebook.command("notebook:run-cell")
            notebook.settle()
            expect(notebook.explorers).to_have_count(count)
            notebook.settle()
            assert notebook.panel.locator("[data-old]").count() == 0
        assert_one_picture_changes(notebook, with_sliders[-1])
        notebook.press(last, last.get_by_role("button", name="Reset"), "Space")
        for explorer in notebook.explorers.all():
            for choice in explorer.locator(".widget-toggle-buttons").all():
                other = choice.locator("button:not(.mod-active)").last
                notebook.press(explorer, other, "Space")

        for control in notebook.panel.locator(".noUi-handle").all():
            expect(control).to_have_accessible_name(re.compile(r"\w"))

        # Each lesson begins in the theme that the last one left, and tries the other.
        assert notebook.panel.evaluate(LEAST_CONTRAST) > 4.5
        light = notebook.page.evaluate("document.body.dataset.jpThemeLight") == "true"
        notebook.theme("Dark" if light else "Light")
        assert notebook.panel.evaluate(LEAST_CONTRAST) > 4.5


def test_the_reader_arrives_at_the_game_and_can_play_it_from_the_keyboard(lab):
    with lab.open(LESSONS[0].name) as notebook:
        keyboard, game = notebook.page.keyboard, notebook.game
        notebook.panel.get_by_role("button", name="Wake this lesson").press("Enter")
        status = game.get_by_role("status")
        expect(status).to_contain_text("8 untriaged")
        expect(game.get_by_alt_text("Patient 8")).to_be_in_viewport()

        def press(button):
            before = status.inner_text()
            button.focus()
            keyboard.press("Enter")
            expect(status).not_to_have_text(before, use_inner_text=True)
            notebook.settle()

        status.evaluate("box => window.announcer = box")
        triage = game.get_by_role("button", name="Triage", exact=True)
        offered = game.locator(".widget-button[aria-disabled=false]:visible")
        for _ in range(8):
            press(triage)
        expect(triage).to_have_attribute("aria-disabled", "true")
        expect(triage).to_be_focused()
        assert game.get_by_alt_text("untriaged").count() == 0
        for _ in range(8):
            press(offered.first)
        expect(status).to_contain_text("(regret)")
        expect(game).to_contain_text("was better")
        expect(game.get_by_alt_text("your path")).to_be_visible()
        assert offered.all_inner_texts() == ["Next round", "New incident"]
        press(offered.last)
        expect(status).to_contain_text("8 untriaged")
        press(game.get_by_role("button", name="A crowd of 20"))
        expect(game.get_by_alt_text("untriaged")).to_have_count(20)
        expect(game).to_contain_text("Your least regret")
        assert status.evaluate("box => box === window.announcer")


def test_a_lesson_that_was_run_and_saved_reopens_with_its_pictures(lab, folder):
    path = Path(shutil.copy(LESSONS[0], folder / "saved.ipynb"))
    with lab.open(path.name) as notebook:
        notebook.run_all()
        expect(notebook.explorers).to_have_count(1)
        notebook.panel.locator(".cm-content", has_text="cost = ...").click()
        notebook.page.keyboard.press("Control+End")
        answers = "\npractice.check(1, 34)\npractice.run_solution(2)"
        notebook.page.keyboard.insert_text(answers)
        notebook.command("notebook:run-cell")
        expect(notebook.panel).to_contain_text("Exercise 2. Right.")
        expect(notebook.panel).to_contain_text("You have solved 1 of 3")
        notebook.command("docmanager:save")
        assert_one_picture_changes(notebook, 0)  # saving left it live
    assert path.read_bytes() != LESSONS[0].read_bytes()
    # Its kernel is gone. It is now trusted, so a stored widget would be tried.
    with lab.open(path.name, density=2) as notebook:
        assert_reads_well(notebook, path)
        expect(notebook.panel.get_by_text("To use it")).to_have_count(4)
        expect(notebook.panel.get_by_alt_text("Patient 8")).to_be_attached()
        expect(notebook.panel).to_contain_text("You have solved 1 of 3")


@pytest.fixture(scope="module")
def small(folder):
    """One explorer, which counts its frames and is slow to draw them."""
    source = """import time
from triagelib.widgets import Explorer, choice, slider
drawn = []
def draw(ax, n, u, kind):
    drawn.append(n)
    time.sleep(0.2)
    ax.plot([0, 1], [0, n], linewidth=0.5)
    return f"n is {n} after {len(drawn)} frames"
kinds = choice(["a first long choice", "a second long choice", "and a third one"])
Explorer(draw, n=slider(0, 100, start=0), u=slider(0, 1, start=0), kind=kinds)"""
    code = [nbformat.v4.new_code_cell(text) for text in (source, "")]
    kernel = nbformat.read(LESSONS[0], 4).metadata
    nbformat.write(
        nbformat.v4.new_notebook(cells=code, metadata=kernel), folder / "small.ipynb"
    )
    return "small.ipynb"


def test_sliders_fit_a_phone_and_fill_a_laptop(lab, small):
    with lab.open(small) as notebook:
        notebook.run_all()
        track = notebook.explorers.locator(".noUi-base").first
        assert track.bounding_box()["width"] > 280
        notebook.page.set_viewport_size({"width": 390, "height": 900})
        notebook.command("application:toggle-left-area")
        fits = """box => [...box.querySelectorAll('button, .widget-slider > *')]
            .map(part => part.getBoundingClientRect().right)
            .every(x => x <= Math.min(box.getBoundingClientRect().right, innerWidth))
            && box.querySelector('.noUi-base').clientWidth > 200"""
        notebook.page.wait_for_function(fits, arg=notebook.explorers.element_handle())


def test_a_fast_drag_skips_to_the_newest_position(lab, small):
    with lab.open(small) as notebook:
        notebook.run_all()
        notebook.explorers.locator(".noUi-handle").first.evaluate(
            """handle => { for (let k = 0; k < 60; k++) handle.dispatchEvent(
                new KeyboardEvent('keydown', {key: 'ArrowRight'})) }"""
        )
        status = notebook.explorers.get_by_role("status")
        expect(status).to_contain_text("n is 60")
        assert int(status.inner_text().split()[-2]) < 6


def test_a_picture_is_sharp_on_a_dense_screen_and_dark_in_the_dark(lab, small):
    with lab.open(small, density=2) as notebook:
        notebook.run_all()
        picture = notebook.explorers.locator(".triage-picture img")
        shots = {}
        for theme in "Dark", "Light":
            notebook.theme(theme)
            shots[theme] = np.array(
                Image.open(BytesIO(picture.screenshot())).convert("L")
            )
        assert np.median(shots["Dark"]) < 40 and shots["Dark"].max() > 200
        # Enlarged pixels would need two steps or more to go from paper to ink.
        assert abs(np.diff(shots["Light"].astype(int))).max() > 220


def test_arrow_keys_stay_on_a_slider_in_notebook_7(lab, small):
    with lab.open(small, app="notebook") as notebook:
        notebook.run_all()
        handle = notebook.explorers.locator(".noUi-handle").first
        for key, n in ("Right", 1), ("Up", 2), ("Down", 1), ("Left", 0):
            notebook.press(notebook.explorers, handle, f"Arrow{key}")
            expect(notebook.explorers).to_contain_text(f"n is {n} ")
            expect(handle).to_be_focused()
