"""Install what a command needs, inside this folder, and run it from here.

python3 run.py lab [OPTIONS]   open your copy of the course
python3 run.py site [OPTIONS]  build the course as a static site
python3 run.py grade ...       grade the problem sets: see docs/grading.md
python3 run.py COMMAND ...     run pytest, say, with the developers' tools
"""

# This runs before anything is installed, and perhaps on a Python as old as 3.6.
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
SHORTHANDS = {  # what uv installs, and what it then runs
    "lab": ("--no-dev", "triagelib lab"),
    "site": ("--no-dev --group site", "tools/build_site.py"),
    "grade": ("--no-dev --extra instructor", "-m triagelib.grading"),
}


def main(arguments: "list[str]") -> int:
    if not arguments or arguments[0] in ("-h", "--help"):
        print(__doc__)
        return 0
    first, *rest = arguments
    if first in SHORTHANDS:
        needs, program = (words.split() for words in SHORTHANDS[first])
    else:
        # The tests start many kernels. Where Python may not keep bytecode, each would
        # compile NumPy and IPython afresh.
        needs, program = [], ["--compile-bytecode", first]

    sys.path.insert(0, str(ROOT / "tools"))
    from installing import prepare

    os.chdir(ROOT)
    uv = prepare(needs)
    command = [uv, "run", *needs, *program, *rest]
    if os.name == "posix":  # become the command, so that Ctrl-C is its to handle
        os.execv(uv, command)
    return subprocess.call(command)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
