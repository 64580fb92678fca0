"""Drive a private JupyterLab in Chromium, for the browser tests and the benchmark."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, Locator, Page, sync_playwright

CHROMIUM = next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])),
    None,
)
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",  # which a machine without one emulates, slowly
    "--disable-quic",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
SETTINGS: dict[str, dict[str, Any]] = {
    # Keep every cell in the page, so that one query sees the whole lesson.
    "notebook-extension/tracker": {"windowingMode": "none"},
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "docmanager-extension/plugin": {"autosave": False},
}
PATIENCE = 180_000  # milliseconds
# Playwright's own time limit does not cover a script, and a dialog stalls one for ever.
WITHIN_LIMIT = """async ([script, limit]) => {
    let timer
    const late = new Promise((_, reject) => timer = setTimeout(() => {
        const dialog = document.querySelector('.jp-Dialog')?.innerText ?? 'none'
        reject(new Error(`${script} did not finish. Open dialog: ${dialog}`))
    }, limit))
    await Promise.race([eval(script), late]).finally(() => clearTimeout(timer))
}"""


class Notebook:
    """One open notebook."""

    def __init__(self, page: Page) -> None:
        self.page = page
        self.panel = page.locator(".jp-NotebookPanel:not(.lm-mod-hidden)")
        self.explorers = self.panel.locator(".triage-explorer")
        self.game = self.panel.locator(".triage-panel:has(.triage-stage)")

    def finish(self, script: str) -> None:
        """Run JavaScript that gives a promise, and wait for that."""
        self.page.evaluate(WITHIN_LIMIT, [script, PATIENCE])

    def command(self, name: str, **arguments: Any) -> None:
        """Run a JupyterLab command, and wait until it has finished."""
        self.finish(f"jupyterapp.commands.execute('{name}', {json.dumps(arguments)})")

    def run_all(self) -> None:
        self.command("notebook:run-all-cells")
        self.settle()

    def theme(self, name: str) -> None:
        """Change to the "Light" or the "Dark" theme."""
        self.command("apputils:change-theme", theme=f"JupyterLab {name}")
        self.page.locator(f"body[data-jp-theme-name$={name}]").wait_for(
            state="attached"
        )
        self.page.locator("#jupyterlab-splash").wait_for(state="detached")

    def settle(self) -> None:
        """Wait until the kernel is idle and every widget is drawn."""
        self.page.wait_for_function(
            """() => {
                const panel = jupyterapp.shell.currentWidget
                return panel.sessionContext?.session?.kernel?.status === 'idle'
                    && !panel.node.textContent.includes('Loading widget')
                    && [...panel.node.querySelectorAll('.jp-OutputArea img')]
                        .every(image => image.naturalWidth)
            }""",
            polling=50,
        )

    def pictures(self) -> list[str]:
        """The address of each explorer's picture. A new picture has a new address."""
        images = self.explorers.locator(".triage-picture img")
        addresses: list[str] = images.evaluate_all("all => all.map(image => image.src)")
        return addresses

    def press(self, explorer: Locator, control: Locator, key: str) -> float:
        """Press a key on a control. Return the milliseconds until a new picture."""
        control.focus()
        explorer.evaluate(
            """box => { window.delay = new Promise((resolve, reject) => {
                let pressed
                const once = {once: true, capture: true}
                box.addEventListener('keydown', () => pressed = performance.now(), once)
                const loaded = () => resolve(performance.now() - pressed)
                box.addEventListener('load', loaded, once)
                setTimeout(() => reject(new Error('the picture did not change')), 90000)
            }) }"""
        )
        self.page.keyboard.press(key)
        return float(self.page.evaluate("window.delay"))


class Lab:
    def __init__(self, browser: Browser, url: str, token: str) -> None:
        self._browser, self._url, self._token = browser, url, token
        self._kept: Page | None = None

    @contextmanager
    def open(
        self, name: str, density: int = 1, app: str = "lab", keep: bool = False
    ) -> Iterator[Notebook]:
        """Open a notebook, 1280 pixels wide, in Lab or (`app="notebook"`) Notebook 7.

        JupyterLab is slow to load, so calls with `keep` share one page.
        """
        if keep and self._kept:
            notebook, self._kept = Notebook(self._kept), None
            notebook.command("docmanager:open", path=name)
        else:
            notebook = Notebook(self._new_page(name, density, app))
        page = notebook.page
        try:
            notebook.panel.locator(".jp-Cell").first.wait_for()
            notebook.settle()
            yield notebook
            if keep:  # and nothing went wrong in it
                page.evaluate("jupyterapp.shell.currentWidget.dispose()")
                self._kept = page
        finally:
            notebook.finish("jupyterapp.serviceManager.sessions.shutdownAll()")
            if page is not self._kept:
                page.close()

    def _new_page(self, name: str, density: int, app: str) -> Page:
        page = self._browser.new_page(
            viewport={"width": 1280, "height": 900}, device_scale_factor=density
        )
        page.set_default_timeout(PATIENCE)
        workspace = secrets.token_hex(4)  # so that no earlier notebook reopens
        place = f"lab/workspaces/{workspace}/tree" if app == "lab" else "notebooks"
        page.goto(f"{self._url}{place}/{name}?token={self._token}")
        return page


@contextmanager
def jupyterlab(folder: Path) -> Iterator[Lab]:
    """Serve `folder` on this machine alone, with none of the user's own settings."""
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        home = Path(scratch)
        for plugin, values in SETTINGS.items():
            path = home / "settings" / "@jupyterlab" / f"{plugin}.jupyterlab-settings"
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(json.dumps(values))
        places = {
            "JUPYTERLAB_SETTINGS_DIR": "settings",
            "JUPYTERLAB_WORKSPACES_DIR": "workspaces",
            "JUPYTER_CONFIG_DIR": "config",
            "JUPYTER_DATA_DIR": "data",
            "JUPYTER_RUNTIME_DIR": "runtime",
        }
        options = "--no-browser --allow-root --ip=127.0.0.1 --expose-app-in-browser"
        options += " --LabApp.extension_manager=readonly"
        options += " --JupyterNotebookApp.expose_app_in_browser=True"
        if sys.platform == "linux" and len(scratch) < 40:  # a socket's path is limited
            # Two kernels that start together can pick one port, and then one hangs.
            options += " --KernelManager.transport=ipc"
        server = subprocess.Popen(
            [sys.executable, "-m", "jupyterlab", *options.split()],
            cwd=folder,
            env=os.environ | {name: str(home / at) for name, at in places.items()},
            stderr=subprocess.DEVNULL,
        )
        try:
            about = _wait_for(server, home / "runtime")
            browser = playwright.chromium.launch(executable_path=CHROMIUM, args=OFFLINE)
            yield Lab(browser, about["url"], about["token"])
            browser.close()
        finally:
            server.terminate()
            server.wait()


def _wait_for(server: subprocess.Popen[bytes], runtime: Path) -> Any:
    deadline = time.monotonic() + PATIENCE / 1000
    while server.poll() is None and time.monotonic() < deadline:
        time.sleep(0.5)
        for path in runtime.glob("jpserver-*.json"):
            if text := path.read_text():
                return json.loads(text)
    raise RuntimeError("JupyterLab did not start. Try `jupyter lab` by itself.")
