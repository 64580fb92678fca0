"""Wait for what Playwright's `expect` cannot see, such as a file or a request."""

import pytest


def wait_until(page, condition, failure, seconds=90):
    for _ in range(5 * seconds):
        if condition():
            return
        page.wait_for_timeout(200)  # unlike a sleep, this lets the page's routes run
    pytest.fail(f"After {seconds} seconds, {failure}.")


def wait_until_saved(page, path, words, seconds=90):
    def saved():
        return words in path.read_text(encoding="utf-8")

    wait_until(page, saved, f"{words!r} was not saved", seconds)
