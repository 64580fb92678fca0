"""The two invented logs that ship with the package."""

from dataclasses import replace

from ..curves.files import DATA
from .log import Log
from .reading import read_log

FACTORY = DATA / "repair_log.csv"
HELP_DESK = DATA / "help_desk.csv"


def help_desk() -> Log:
    """An INVENTED export from a ticket system, with three priorities."""
    columns = {
        "kind": "Final priority",
        "label": "First priority",
        "look": ("Read from", "Read until"),
        "work": ("Started", "Closed"),
        "rate": "Cost per hour",
    }
    log = read_log(HELP_DESK, ["top", ["high", "low"]], columns, leave_out=True)
    return replace(log, name="an invented help desk")
