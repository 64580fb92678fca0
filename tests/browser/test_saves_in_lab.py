"""The course saves as the reader writes. Jupyter's own saves must not trip on that."""

import nbformat
import pytest
from lab import jupyterlab
from nbformat.v4 import new_code_cell, new_notebook
from playwright.sync_api import Error, expect
from waiting import wait_until, wait_until_saved

pytestmark = [pytest.mark.browser, pytest.mark.xdist_group("jupyterlab")]
expect.set_options(timeout=90_000)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("saves")


@pytest.fixture(scope="module")
def lab(folder, chromium):
    with jupyterlab(folder) as lab:
        yield lab


@pytest.fixture
def path(folder, tmp_path):
    path = folder / f"{tmp_path.name}.ipynb"
    cells = [new_code_cell("import triagelib", metadata={"tags": ["checks"]})]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(new_notebook(cells=cells, metadata=kernel), path)
    return path


@pytest.fixture
def notebook(lab, path):
    with lab.open(path.name) as opened:
        opened.panel.locator(".cm-content").click()
        yield opened


class SlowServer:
    """It writes each save at once, but the page hears so only at `answer`."""

    def __init__(self, page):
        self.page, self.saves, self.checkpoints = page, [], 0
        page.route("**/api/contents/**", self._receive)

    def _receive(self, route):
        if route.request.method == "PUT":
            self.saves.append((route, route.fetch()))
        else:
            self.checkpoints += route.request.method == "POST"
            route.continue_()

    def wait_for_a_save(self):
        wait_until(self.page, lambda: self.saves, "no save came")

    def answer(self):
        self.wait_for_a_save()
        self.page.wait_for_timeout(1500)  # time for another write to get in the way
        assert self.page.locator(".jp-Dialog").all_inner_texts() == []
        route, response = self.saves.pop(0)
        route.fulfill(response=response)


def test_the_reader_saves_while_the_course_does(notebook, path):
    keys, server = notebook.page.keyboard, SlowServer(notebook.page)
    keys.insert_text("  # one")
    server.wait_for_a_save()
    keys.insert_text("  # two")
    keys.press("ControlOrMeta+s")
    server.answer()
    server.answer()
    assert "# one  # two" in path.read_text()


def test_the_course_saves_while_the_reader_does(notebook, path):
    keys, server = notebook.page.keyboard, SlowServer(notebook.page)
    keys.press("ControlOrMeta+s")
    server.wait_for_a_save()
    keys.insert_text("  # one")
    server.answer()
    server.wait_for_a_save()
    assert server.checkpoints == 0  # Ctrl+S makes one, but not in the midst of a save
    server.answer()
    wait_until(notebook.page, lambda: server.checkpoints, "no checkpoint came")
    assert "# one" in path.read_text()


def test_a_real_change_on_disk_is_still_asked_about(notebook, path, monkeypatch):
    page = notebook.page
    path.write_text(path.read_text().replace("triagelib", "triagelib  # elsewhere"))
    page.keyboard.insert_text("  # here")
    expect(page.locator(".jp-Dialog")).to_contain_text("File Changed")
    with monkeypatch.context() as patch, pytest.raises(Error, match="dialog: File Ch"):
        patch.setattr("lab.PATIENCE", 500)
        notebook.command("docmanager:save")
    assert "# elsewhere" in path.read_text()

    # A refused save does not block the next, which the command above has queued.
    page.get_by_role("button", name="Cancel").click()
    page.get_by_role("button", name="Overwrite").click()
    wait_until_saved(page, path, "# here")
