"""A reader with a laptop's screen, a mouse and a keyboard, and no Jupyter commands."""

import os
import re
from pathlib import Path

from playwright.sync_api import expect

LAPTOP = {"width": 1366, "height": 768}
PATIENCE = 180_000
expect.set_options(timeout=PATIENCE)


class Student:
    def __init__(self, page):
        page.set_default_timeout(PATIENCE)
        self.page, self.keys = page, page.keyboard
        self.lesson = page.locator(
            ".jp-NotebookPanel:not(.lm-mod-hidden, [style*='z-index: -1'])"
        )
        self.wake_button = self.lesson.locator(".triagelib-wake-button")
        self.restarts = 0
        self.game = self.lesson.locator(".triage-panel:has(.triage-stage)")
        self.explorer = self.lesson.locator(".triage-explorer").first
        self.errors = self.lesson.locator(
            "[data-mime-type$=stderr], [data-mime-type$=error]"
        )

    def look(self, name):
        """With SCREENSHOTS set to a folder, keep a picture of what the reader sees."""
        if folder := os.environ.get("SCREENSHOTS"):
            self.page.wait_for_timeout(700)
            self.page.screenshot(path=Path(folder, f"{name}.png"))

    def button(self, name):
        return self.lesson.get_by_role("button", name=name, exact=True).first

    def wake(self):
        self.button("▶ Wake this lesson").click()
        self.wait_until_awake()

    def restart_python_when_offered(self):
        """Now and then a new kernel hangs, because another program took its port."""

        def restart():
            self.look("stuck")
            self.restarts += 1
            self.wake_button.click(force=True)  # even if Python has just answered

        offer = self.wake_button.filter(has_text="Restart Python")
        self.page.add_locator_handler(offer, restart)

    def wait_until_awake(self, patience=PATIENCE):
        expect(self.wake_button).to_have_text("✓ Awake", timeout=patience)
        expect(self.lesson.get_by_text("Loading widget")).to_have_count(0)

    def scroll_to(self, target):
        """Bring it near the top of the window, and let the page come to rest."""
        for _ in range(3):  # cells take their true heights only once they are near
            target.evaluate("node => node.scrollIntoView({block: 'center'})")
            self.page.wait_for_timeout(150)
        return target

    def scroll_on(self):
        """To the first section, which in lesson 00 is past the game."""
        heading = self.lesson.locator(".jp-RenderedMarkdown h2").first
        heading.evaluate("node => node.scrollIntoView()")

    def cell(self, text):
        return self.scroll_to(self.lesson.locator(".jp-Cell", has_text=text).first)

    def answer(self, stub, code):
        """Replace the code of the cell that holds `stub`, and press Shift+Enter."""
        editor = self.lesson.locator(".jp-CodeCell .cm-content", has_text=stub).first
        self.scroll_to(editor).click()
        self.keys.press("ControlOrMeta+a")
        self.keys.insert_text(code)
        self.keys.press("Shift+Enter")

    def write(self, words):
        editor = self.lesson.locator(".jp-RawCell .cm-content").first
        self.scroll_to(editor).click()
        self.keys.type(words)
        expect(editor).to_contain_text(words)

    def move(self, name):
        status = self.game.get_by_role("status")
        before = status.text_content()
        self.game.get_by_role("button", name=name, exact=True).click()
        expect(status).not_to_have_text(before)

    def play(self, triage_if):
        """Finish a round by reading the game's words: triage_if(untriaged, delayed)."""
        status = self.game.get_by_role("status")
        expect(status).to_contain_text("Waiting")
        waiting = r"(\d+) untriaged, (\d+) immediate, (\d+) delayed"
        while counts := re.search(waiting, status.text_content()):
            i, k1, k2 = map(int, counts.groups())
            if k1 or not i:
                self.move("Serve immediate" if k1 else "Serve delayed")
            else:
                self.move("Triage" if triage_if(i, k2) else "Serve untriaged")

    def drag_a_slider(self):
        handle = self.scroll_to(self.explorer.locator(".noUi-handle").first)
        status = self.explorer.get_by_role("status")
        before, box = status.text_content(), handle.bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x - 80, y, steps=3)
        self.page.mouse.up()
        expect(status).not_to_have_text(before)
        return handle

    def sees_whole(self, *things):
        for thing in things:
            expect(thing).to_be_in_viewport(ratio=0.98, timeout=20_000)
