"""What is wrong with a log, told all at once."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from .._inputs import InputError


class LogError(InputError):
    """A log that cannot be read until its owner mends it, or says what it means."""

    def _render_traceback_(self) -> list[str]:
        """IPython shows these lines, and no traceback: the fault is not in the code."""
        return str(self).splitlines()


class Unusable(NamedTuple):
    """One reason why a row cannot be used."""

    line: int
    cause: str
    text: str = ""


def report(unusable: Iterable[Unusable]) -> list[str]:
    """A line for each cause, with the rows that it touches and what they hold."""
    by_cause: dict[str, list[Unusable]] = {}
    for row in sorted(unusable):
        by_cause.setdefault(row.cause, []).append(row)
    lines = []
    for cause, rows in by_cause.items():
        texts = [repr(row.text[:40]) for row in rows if row.text]
        held = f" ({listed([t for t, _ in Counter(texts).most_common()], 8)})"
        # A word that is not in KINDS may be on most lines, and is easy to search for.
        where = listed([str(row.line) for row in rows], 10 if "KINDS" in cause else 200)
        lines.append(f"- line{'s' * bool(rows[1:])} {where}: {cause}")
        lines[-1] += f"{held}." if texts else "."
    return lines


def misspelt(texts: Iterable[str]) -> list[str]:
    """A file in a code page does not say which, so its words may have been misread."""
    if all(text.isascii() for text in texts):
        return []
    return ['If any letters look wrong here, save the file as "CSV UTF-8".']


def listed(items: list[str], most: int) -> str:
    more = f" and {len(items) - most:,} more" if items[most:] else ""
    return ", ".join(items[:most]) + more
