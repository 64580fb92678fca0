"""The words of a lesson that hold only in JupyterLab, which the site replaces."""

import re

WAKE_SENTENCE = re.compile(r"Click \*\*▶ Wake this lesson\*\*[^.]*\.")
STILL_NOTE = re.compile(r'(?<=<span class="triagelib-wake">).*?(?=</span>)', re.DOTALL)
