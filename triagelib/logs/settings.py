"""Check what a reader says about their log. Messages name the lesson's settings."""

import unicodedata
from collections.abc import Mapping, Sequence

from .._inputs import InputError, one_of, real
from .table import folded
from .timestamps import ORDERS
from .units import unit_of

FIELDS = "kind", "label", "look", "work", "rate"
DURATIONS = "look", "work"

Groups = tuple[tuple[str, ...], ...]  # the log's words for kind 1, then for kind 2
Kinds = Sequence[str | int | Sequence[str | int]]
Columns = Mapping[str, str | Sequence[str] | Mapping[str, float]]


def word(value: object) -> str:
    """As the reader of files would give it. A priority may be typed as a number."""
    return unicodedata.normalize("NFKC", str(value)).strip()


def checked_kinds(kinds: Kinds) -> Groups:
    groups: Groups = ()
    if isinstance(kinds, tuple | list):
        groups = tuple(
            tuple(map(word, kind if isinstance(kind, tuple | list) else [kind]))
            for kind in kinds
        )
    words = [folded(x) for group in groups for x in group]
    if len(groups) != 2 or not all([*groups, *words]) or len(set(words)) < len(words):
        raise InputError(
            'KINDS must be two different words, as in "big", "small"; or two groups '
            f'with no word in common, as in ["top", "high"], "low". It is {kinds!r}.'
        )
    return groups


def kind_names(kinds: Kinds) -> list[str]:
    """What a card calls the two kinds: "top or high", and "low"."""
    return [" or ".join(group) for group in checked_kinds(kinds)]


def checked_columns(
    columns: Columns | None, groups: Groups
) -> tuple[dict[str, tuple[str, ...]], dict[str, float]]:
    """The headings of each field; and each kind's price, if no column has the rate."""
    headings: dict[str, tuple[str, ...]] = {name: (name,) for name in FIELDS}
    prices = {}
    for name, given in _mapping("COLUMNS", columns, FIELDS).items():
        if isinstance(given, str):
            headings[name] = (word(given),)
        elif name in DURATIONS and isinstance(given, tuple | list) and len(given) == 2:
            headings[name] = tuple(map(word, given))
        elif name == "rate" and isinstance(given, Mapping):
            headings[name] = ()
            for kind, price in given.items():
                prices[folded(word(kind))] = float(real(f"The price of {kind}", price))
            if lacking := [x for g in groups for x in g if folded(x) not in prices]:
                raise InputError(f'COLUMNS["rate"] needs a price for {lacking} too.')
        else:
            also = ", or two for a start and an end" if name in DURATIONS else ""
            raise InputError(f"COLUMNS[{name!r}] must be a heading{also}: {given!r}.")
    every = [folded(heading) for names in headings.values() for heading in names]
    # One timestamp may end the look and start the work. And if the first label always
    # stands, it is the kind too.
    for name in (*DURATIONS, "rate"):
        own = [folded(heading) for heading in headings[name]]
        if len(set(own)) < len(own) or (len(own) == 1 and every.count(own[0]) > 1):
            raise InputError(f"COLUMNS uses the heading {headings[name][0]!r} twice.")
    return headings, prices


def checked_formats(formats: Mapping[str, str] | None) -> dict[str, str]:
    keys = "dates", "decimal", *DURATIONS, "rate"
    checked = {}
    for key, value in _mapping("FORMATS", formats, keys).items():
        name, text = f"FORMATS[{key!r}]", str(value)
        if key in ("dates", "decimal"):
            checked[key] = one_of(name, text, ORDERS if key == "dates" else ".,")
        elif unit := unit_of(text, rate=key == "rate"):
            checked[key] = unit
        else:
            raise InputError(f'{name} must be a unit, such as "hour", not {value!r}.')
    return checked


def _mapping(name: str, given: object, keys: Sequence[str]) -> Mapping[str, object]:
    if given is None:
        return {}
    if not isinstance(given, Mapping) or set(given) - set(keys):
        raise InputError(
            f"{name} must be a dict with keys among {', '.join(keys)}, not {given!r}."
        )
    return given
