"""`python -m triagelib`, for when the `triagelib` command is not on PATH."""

import os
import sys

from .course.cli import main

if __name__ == "__main__":
    if sys.path[0] == os.getcwd():  # where a student may have a queue.py of their own
        del sys.path[0]
    sys.exit(main())
