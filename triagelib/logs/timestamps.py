"""Durations from two columns of timestamps. A date's order is never guessed."""

import re
from datetime import date
from functools import cache

from .problems import LogError

ORDERS = {"day first": "dmy", "month first": "mdy", "year first": "ymd"}
MONTHS = "january february march april may june july august september october"
MONTHS += " november december"
STAMP = re.compile(
    r"(?:(?P<day>.*?)[\s,T]+)??(?P<h>\d{1,2}):(?P<m>[0-5]\d)"
    r"(?::(?P<s>[0-5]\d(?:[.,]\d+)?))?\s*(?:(?P<half>[ap])\.?m\.?)?\s*"
    r"(?:Z|UTC|GMT)?(?:(?P<sign>[+-])(?P<zh>\d\d):?(?P<zm>\d\d)?)?",
    re.IGNORECASE,
)
DAY = 86_400

Stamp = tuple[str, float]  # the date as it is written, and seconds from its midnight


def read_durations(
    what: str, starts: list[str], ends: list[str], orders: list[str], lines: list[int]
) -> list[float | str]:
    """The seconds from each start to its end, or why there are none.

    Of `orders`, all that are possible for this file must agree.
    """
    pairs = [(_stamp(a), _stamp(b)) for a, b in zip(starts, ends, strict=True)]
    first, *others = ([_seconds(a, b, order) for a, b in pairs] for order in orders)
    for other in others:
        for k, (a, b) in enumerate(zip(first, other, strict=True)):
            if a != b:
                raise _which_order(what, starts[k], ends[k], lines[k], orders)

    def read(start: str, end: str, seconds: float | None) -> float | str:
        if not (start and end):
            return f"the {what} has no {'end' if start else 'start'} time"
        if seconds is None:
            return f"the {what}'s start or end is not a date with a time of day"
        return seconds if seconds >= 0 else f"the {what} ends before it starts"

    return list(map(read, starts, ends, first))


def possible_orders(texts: list[str]) -> list[str]:
    """The orders that explain the file's dates. One 13/01 rules out month first."""
    days = {stamp[0] for stamp in map(_stamp, set(texts)) if stamp}
    fits = {o: {day for day in days if _day(day, o) is not None} for o in ORDERS}
    return [o for o in ORDERS if not any(fits[o] < other for other in fits.values())]


def _which_order(
    what: str, start: str, end: str, line: int, orders: list[str]
) -> LogError:
    cures = " or ".join(f'"dates": "{order}"' for order in orders)
    return LogError(
        f"On line {line}, the {what} runs from {start} to {end}. Those dates could be "
        f"{' or '.join(orders)}, and the file does not settle it. "
        f"Add {cures} to FORMATS."
    )


def _stamp(text: str) -> Stamp | None:
    if not (x := STAMP.fullmatch(text)):
        return None
    hour = int(x["h"])
    if hour > (12 if x["half"] else 24):
        return None
    if x["half"]:
        hour = hour % 12 + 12 * (x["half"] in "pP")
    minutes = 60 * hour + int(x["m"])
    if x["sign"]:
        minutes -= int(x["sign"] + "1") * (60 * int(x["zh"]) + int(x["zm"] or 0))
    return x["day"] or "", 60 * minutes + float((x["s"] or "0").replace(",", "."))


def _seconds(start: Stamp | None, end: Stamp | None, order: str) -> float | None:
    if not (start and end):
        return None
    if not (start[0] or end[0]):  # two times of day, with no dates
        return end[1] - start[1]
    first, last = _day(start[0], order), _day(end[0], order)
    if first is None or last is None:
        return None
    return (last - first) * DAY + end[1] - start[1]


@cache
def _day(text: str, order: str) -> int | None:
    """A date's place in the calendar, if it can be read in this order."""
    parts, roles = re.findall(r"\d+", text), ORDERS[order]
    if parts and len(parts[0]) == 4:
        roles = "ymd"
    for word in re.findall(r"[a-z]{3,}", text.casefold()):
        for month, name in enumerate(MONTHS.split(), 1):
            if name.startswith(word):
                parts.append(str(month))
                roles = "ydm" if len(parts[0]) == 4 else "dym"
    if len(parts) != 3:
        return None
    y, m, d = (int(parts[roles.index(role)]) for role in "ymd")
    try:
        return date(y + 2000 * (y < 100), m, d).toordinal()
    except (ValueError, OverflowError):
        return None
