"""Keeping nbgrader's log to the lines that need reading."""

import logging
import re
import sys
import warnings

_ROUTINE = re.compile(
    r"Attribute 'checksum' for cell"  # the hidden tests going in
    r"|No submitted file|No notebooks were matched|Invalid submission notebook name"
    r"|Directory not found\. Creating|(Removing|Clearing) (existing|failed)"
    r"|Skipped submission with no match|\d+ files collected"  # the collector says whose
    r"|.* seconds late$|Late submission penalty"  # the status says so
    r"|Timeout waiting for execute|Interrupting kernel|Kernel died"  # all reported
    r"|Traceback(?s:.*)\.NotGradable: |Please see the the above traceback"
)


def quieten(log: logging.Logger) -> None:
    log.addFilter(_is_news)
    warnings.filterwarnings("ignore", "Object of type .* not in session")  # SQLAlchemy


def say(text: str) -> None:
    print(text, file=sys.stderr)  # which can write any character in any locale


def _is_news(record: logging.LogRecord) -> bool:
    return not _ROUTINE.match(record.getMessage())
