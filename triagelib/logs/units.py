"""Units of time: read them from headings, and make look, work and rate agree."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from .problems import LogError

HOUR = 3600
SECONDS = {"millisecond": 0.001, "second": 1, "minute": 60, "hour": HOUR}
SECONDS |= {"day": 24 * HOUR, "week": 168 * HOUR, "month": 730 * HOUR}
SECONDS |= {"year": 8760 * HOUR}
SPELLINGS = {
    "millisecond": r"ms|millis[a-z]*",
    "second": r"s|secs?|seconds?|sek(unden?)?",
    "minute": r"mm?|mins?|minut[a-z]+",
    "hour": r"hh?|hrs?|hours?|hourly|std|stunden?|heures?|horas?",
    "day": r"d|days?|daily|tage?|jours?",
    "week": r"wks?|weeks?|weekly",
    "month": r"months?|monthly",
    "year": r"yrs?|years?|yearly|annum",
}
ANY = "|".join(SPELLINGS.values())


def unit_of(text: str, rate: bool = False) -> str | None:
    """The unit that a heading names: "hour" for "Cost/h", or for "Work (h:mm)"."""
    words = re.sub(r"(?<=[a-z]{3})\(s\)|['’]s", "", text.casefold()).replace("_", " ")
    if rate:  # in "£m per day" the unit comes last, and "/m" may be a month
        words = re.sub(r"\bm\b", "", re.split(r"/|\bper\b", words)[-1])
    # What is in brackets comes first: "Day shift work (min)" is in minutes.
    for part in (*re.findall(r"[(\[].*", words), words):
        if found := re.search(rf"(?<!\d )\b({ANY})\b", part):
            return next(u for u, x in SPELLINGS.items() if re.fullmatch(x, found[1]))
    return None


def without_unit(heading: str) -> str:
    """A heading such as "work_hours" or "Rate per day", less its unit."""
    words = " ".join(heading.casefold().replace("_", " ").split())
    return re.sub(rf"( in | per | ?/ ?| )({ANY})$", "", words)


class Agreement(NamedTuple):
    unit: str | None  # of every time; and rates are per this
    look: float  # what to multiply each look by
    work: float
    notes: list[str]


def agree(
    units: Mapping[str, str | None], headings: Mapping[str, str], strict: bool
) -> Agreement:
    """Convert the durations to the rate's unit.

    Unless `strict`, a log that names only its times' unit, or only its rate's, is
    taken to use that unit throughout, and a note says so.
    """
    look, work, rate = units["look"], units["work"], units["rate"]
    if not look and not work and not strict:
        if _bracket(headings["look"]) != _bracket(headings["work"]):
            raise _which_unit(["look", "work"], headings)
        taken = f"The log's times are taken to be in {rate}s, as its rate is."
        return Agreement(rate, 1, 1, [taken] if rate else [])
    if look and look == work and not rate and not strict:
        taken = f"The log's rate is taken to be per {look}, as its times are."
        return Agreement(look, 1, 1, [taken])
    if not (look and work and rate):
        raise _which_unit([name for name in units if not units[name]], headings)
    notes = [
        f"A {unit} is taken to be {SECONDS[unit] / HOUR:,.0f} hours."
        for unit in dict.fromkeys((look, work, rate))
        if SECONDS[unit] > HOUR and not look == work == rate
    ]
    scale = SECONDS[rate]
    return Agreement(rate, SECONDS[look] / scale, SECONDS[work] / scale, notes)


def _bracket(heading: str) -> str:
    return "".join(re.findall(r"[(\[](.*)", heading.casefold())).strip(" ()[]")


def _which_unit(unknown: list[str], headings: Mapping[str, str]) -> LogError:
    which = " and ".join(f"the {name}, {headings[name]!r}" for name in unknown)
    example = ", ".join(f'"{name}": "hour"' for name in unknown)
    return LogError(
        f"The units must agree, but no unit of time is known for {which}. "
        f'Add {example} to FORMATS, or "second", "minute" or "day" if that is right.'
    )
