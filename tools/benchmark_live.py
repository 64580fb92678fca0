"""The browser's part of the benchmark: from a click on a link to a playable game."""

import json
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

import build_live
import build_site
import nbformat
from benchmark_solvers import report
from lab import CHROMIUM, OFFLINE, PATIENCE
from local_pyodide import local_pyodide
from playwright.sync_api import Browser, Page, sync_playwright
from visitor import hosted, stand_in_for_the_cdn

EMPTY = "empty.ipynb"
ROUNDS = 5


def play(page: Page) -> None:
    """Playable means that a move has been made, and answered."""
    page.get_by_role("button", name="Triage", exact=True).click()
    page.get_by_role("status").filter(has_text="Patient 1 is").wait_for()


def run_a_cell(page: Page) -> None:
    page.locator(".jp-Notebook .cm-content").click()
    page.keyboard.insert_text("6 * 7")
    page.wait_for_function("jupyterapp.shell.currentWidget.sessionContext.isReady")
    page.keyboard.press("Shift+Enter")
    page.locator(".jp-OutputArea-output", has_text="42").wait_for()


def wake_fully(page: Page) -> None:
    page.get_by_role("button", name="Wake the rest").click()
    page.get_by_role("button", name="✓ Awake").wait_for()


def first_visit(
    browser: Browser, site: Path, notebook: str, act: Callable[[Page], None]
) -> tuple[float, float]:
    """The milliseconds that `act` takes with an empty cache, and the MB fetched."""
    with hosted(site) as host, browser.new_context() as context:
        stand_in_for_the_cdn(context, local_pyodide(), host)
        page = context.new_page()
        page.set_default_timeout(PATIENCE)
        began = time.perf_counter()
        page.goto(f"{host.address}live/notebooks/index.html?path={notebook}")
        act(page)
        return 1000 * (time.perf_counter() - began), sum(host.sent.values()) / 1e6


def live() -> None:
    if not CHROMIUM:
        raise SystemExit("The live course needs Chromium on PATH.")
    lesson = build_site.FIRST_LESSON.name
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        site = Path(folder, "site")
        empty = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell()])
        empty.metadata = nbformat.read(
            build_site.ROOT / build_site.FIRST_LESSON, 4
        ).metadata
        site.mkdir()
        build_live.build(site / "live", build_site.make_wheel(site))
        nbformat.write(empty, site / "live" / "files" / EMPTY)
        _list_in_contents(site / "live", EMPTY, like=lesson)

        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=OFFLINE)
        game, cell = [], []
        for _ in range(ROUNDS):
            game.append(first_visit(browser, site, lesson, play)[0])
            cell.append(first_visit(browser, site, EMPTY, run_a_cell)[0])
        what = "Click to playable game, against an empty notebook's first cell"
        report(what, median(game), median(cell), 1 / 1.25)
        print(f"The game takes {median(game) / median(cell):.2f} times as long.")
        _, megabytes = first_visit(browser, site, lesson, wake_fully)
        print(f"All of lesson 00 fetches {megabytes:.1f} MB, uncompressed.")


def _list_in_contents(live: Path, name: str, like: str) -> None:
    """JupyterLite opens only the files that its index names."""
    index = live / "api" / "contents" / "all.json"
    folder = json.loads(index.read_text("utf-8"))
    (model,) = (entry for entry in folder["content"] if entry["name"] == like)
    folder["content"].append(model | {"name": name, "path": name})
    index.write_text(json.dumps(folder), "utf-8")
