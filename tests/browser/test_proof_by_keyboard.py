"""A checked proof in real JupyterLab, built with the keyboard alone."""

import nbformat
import pytest
from lab import jupyterlab
from nbformat.v4 import new_code_cell, new_notebook
from playwright.sync_api import expect

from triagelib.course.memory import SWITCH

pytestmark = [pytest.mark.browser, pytest.mark.xdist_group("jupyterlab")]
expect.set_options(timeout=90_000)

CHECKS = """
from triagelib.exercises import FalseStep, Practice, Step, counterexample
practice = Practice("proof.ipynb")
practice.proof(1, "Order", {
    "A": Step("So $a < c$.", after="BD", needs="Compare both with b."),
    "B": Step("$b < c$."),
    "C": FalseStep("$a^2 < b^2$.", counterexample("a = −2, b = 1", "a²", 4, "<", 1)),
    "D": Step("$a < b$."),
})
"""


@pytest.fixture
def notebook(tmp_path, monkeypatch, chromium):
    monkeypatch.delenv(SWITCH)
    sources = CHECKS, "practice.assemble(1)", "practice.summary()"
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    lesson = new_notebook(cells=list(map(new_code_cell, sources)), metadata=kernel)
    nbformat.write(lesson, tmp_path / "proof.ipynb")
    with jupyterlab(tmp_path) as lab, lab.open("proof.ipynb") as opened:
        opened.run_all()
        yield opened


def test_build_mend_restart_and_finish_a_proof(notebook):
    page, board = notebook.page, notebook.panel.locator(".triage-proof")
    verdict, used = board.get_by_role("status"), board.locator(".triage-used li > b")

    def press(keys, focus):
        for key in keys.split():
            page.keyboard.press(key)
        expect(board.get_by_role("button", name=focus)).to_be_focused()

    def restart():
        notebook.finish("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
        notebook.command("notebook:clear-all-cell-outputs")
        expect(board).to_have_count(0)
        notebook.run_all()

    expect(board.locator("mjx-container")).to_have_count(4)
    board.get_by_role("button", name="Add step A").focus()
    press("Tab Enter", "Add step C")
    press("Space", "Add step D")
    press("Enter", "Add step A")
    press("Enter", "Check my proof")
    expect(used).to_have_text(list("BCDA"))
    page.set_viewport_size({"width": 1280, "height": 400})
    page.evaluate("document.activeElement.scrollIntoView({block: 'end'})")
    press("Enter", "Check my proof")
    expect(verdict).to_contain_text("step 2 (C) is false. Take a = −2, b = 1.")
    expect(verdict).to_be_in_viewport(ratio=0.95)
    expect(board.locator(".triage-fault > b")).to_have_text("C")

    press("Shift+Tab " * 7, "Remove step C")
    press("Enter", "Remove step D")
    expect(verdict).to_have_text("")
    expect(board.locator(".triage-fault")).to_have_count(0)
    press("Shift+Tab Enter Enter", "Move step D down")  # the second is at the end
    press("x d d", "Move step D down")  # Jupyter would cut and delete the cell
    press("Tab Tab Enter", "Check my proof")
    expect(verdict).to_contain_text("step 2 (A) is true, but does not follow")

    restart()
    expect(used).to_have_text(list("BAD"))
    expect(board.locator(".triage-fault > b")).to_have_text("A")
    board.get_by_role("button", name="Move step D up").focus()
    press("Enter Enter", "Move step D up")
    press("Tab " * 9 + "Enter", "Check my proof")
    expect(used).to_have_text(list("DBA"))
    expect(verdict).to_contain_text("Exercise 1. Right.")
    expect(notebook.panel).to_contain_text("You have solved 1 of 1")

    page.evaluate("jupyterapp.shell.collapseLeft()")
    page.set_viewport_size({"width": 390, "height": 800})
    page.wait_for_function(
        "box => box.clientWidth < 390 && box.scrollWidth <= box.clientWidth + 1",
        arg=board.element_handle(),
    )
    press("Tab Enter", "Add step A")  # Start again
    expect(used).to_have_count(0)
