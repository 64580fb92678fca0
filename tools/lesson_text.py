"""The words of a lesson that hold only in JupyterLab, which the site replaces."""

import re

WAKE_SENTENCE = re.compile(r"Click \*\*▶ Wake this lesson\*\*[^.]*\.")
STILL_NOTE = re.compile(r'(?<=<span class="triagelib-wake">).*?(?=</span>)', re.DOTALL)

NUMBERED_LIST = re.compile(r"^(\d\. .*(\n|$))+", re.MULTILINE)
OWN_FILE = re.compile(r"Put the file beside this notebook.*")
ORDERS = [
    r"Replace each `\.\.\.` with your answer, and press Shift\+Enter\. ?",
    r"`practice\.run_solution\(1\)`, in any cell, [^.]*\.",
    r"Replace each `YOUR CODE HERE`.*Shift\+Enter shows it again\. ",
    r" Leave the cells that are here in place, [^.]*\.",
    r"^\*\*Save the notebook.*$",
    r"^## (What you have solved|Before you hand in)$",
]


def without_orders(markdown: str, live: str) -> str:
    """For a page with no kernel. `live` is the address of the notebook that has one."""
    open_it = f'<a href="{live}">open it live</a>'

    def steps_or_pointer(steps: re.Match[str]) -> str:
        pointer = f"The steps need a running lesson, so {open_it}.\n"
        return pointer if "Shift+Enter" in steps[0] else steps[0]

    markdown = WAKE_SENTENCE.sub(f"To take part, {open_it}.", markdown)
    markdown = OWN_FILE.sub(f"To use the file, {open_it}.", markdown)
    markdown = NUMBERED_LIST.sub(steps_or_pointer, markdown)
    return re.sub("|".join(ORDERS), "", markdown, flags=re.MULTILINE)
