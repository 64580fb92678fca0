"""Every lesson in real JupyterLab."""

import os
import re
import shutil

import pytest
from lab import CHROMIUM, jupyterlab
from lessons import LESSONS, cells, number, prose
from playwright.sync_api import expect

pytestmark = pytest.mark.browser
expect.set_options(timeout=30_000)  # widgets are drawn a moment after a cell ends

# Anything in the notebook that is wider than its box: a scroll bar, or a cut label.
TOO_WIDE = """panel => [...panel.querySelectorAll(
    '.jp-WindowedPanel-outer, .jp-RenderedMarkdown, .jp-OutputArea-output,'
    + '.cm-scroller, .jp-RenderedMarkdown pre, mjx-container[display],'
    + '.widget-label, .jupyter-button, .widget-readout')]
    .filter(box => box.clientWidth && box.scrollWidth > box.clientWidth + 1)
    .map(box => box.className + ': ' + box.innerText.slice(0, 60))"""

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
        '.widget-label, .widget-readout, .jupyter-button, [role=status], summary')]
        .map(box => [light(getComputedStyle(box).color), light(behind(box))])
        .map(([a, b]) => Math.max(a / b, b / a)))
}"""


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    if not CHROMIUM:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no Chromium on PATH")
    folder = tmp_path_factory.mktemp("lessons")
    for path in LESSONS:
        shutil.copy(path, folder)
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
    expect(panel.locator(".jp-OutputArea img")).to_have_count(figures)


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
    with lab.open(path.name) as notebook:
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
            before = notebook.pictures()
            notebook.command("notebook:run-cell")
            notebook.settle()
            expect(notebook.explorers).to_have_count(count)
            notebook.settle()
            assert notebook.pictures() != before
        assert_one_picture_changes(notebook, with_sliders[-1])
        notebook.press(last, last.get_by_role("button", name="Reset"), "Space")
        for explorer in notebook.explorers.all():
            for choice in explorer.locator(".widget-toggle-buttons").all():
                notebook.press(explorer, choice.locator("button").last, "Space")

        for theme in "Dark", "Light":
            notebook.command("apputils:change-theme", theme=f"JupyterLab {theme}")
            notebook.page.locator(f"body[data-jp-theme-name$={theme}]").wait_for(
                state="attached"
            )
            notebook.page.locator("#jupyterlab-splash").wait_for(state="detached")
            assert notebook.panel.evaluate(LEAST_CONTRAST) > 4.5


def test_the_game_can_be_played_to_its_end_from_the_keyboard(lab):
    with lab.open(LESSONS[0].name) as notebook:
        notebook.run_all()
        game = notebook.explorers.first
        for _ in range(16):  # triage all eight, then serve them
            notebook.press(game, game.locator("button:enabled").first, "Enter")
            notebook.settle()
        expect(game.get_by_role("status")).to_contain_text("(regret)")
        assert game.locator("button:enabled").all_inner_texts() == ["New incident"]
        notebook.press(game, game.locator("button:enabled"), "Enter")
        notebook.settle()
        expect(game.get_by_role("status")).to_contain_text("8 untriaged")
