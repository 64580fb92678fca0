"""Compare the jobs that nobody looked at with those that were examined.

A look cannot change a job's kind or its rate. So if the two sets differ in those, they
were not picked alike, and a difference in their work need not be the look's doing.
"""

import math
from typing import NamedTuple

import numpy as np

FEWEST = 5  # blind jobs of a kind, and examined ones, for it to be compared
CLEAR = 2.6  # standard errors; chance goes further about one time in a hundred


class Gap(NamedTuple):
    """Blind jobs' mean less examined jobs', and its standard error."""

    size: float
    error: float

    @property
    def by_chance(self) -> float:
        """The largest gap that chance alone may well give."""
        return CLEAR * self.error

    @property
    def clear(self) -> bool:
        return abs(self.size) > self.by_chance


class Comparison(NamedTuple):
    mix: Gap | None  # in the share of a kind: the one that differs most clearly
    rate: Gap | None  # these two as a share of the examined mean, kind by kind
    work: Gap | None

    @property
    def alike(self) -> bool:
        """Whether the blind jobs could be a random pick, for all that the log shows."""
        return not any(gap and gap.clear for gap in (self.mix, self.rate))

    @property
    def shows_a_change(self) -> bool:
        """Whether a look changes the work."""
        return bool(self.alike and self.work and self.work.clear)


def compare(
    blind: np.ndarray, kind: np.ndarray, rate: np.ndarray, work: np.ndarray
) -> Comparison:
    kinds = _kinds(kind) if _enough(blind) else []
    mixes = (_gap(1.0 * rows, blind) for rows in kinds)
    mix = max(mixes, key=lambda gap: abs(gap.size) / (gap.error or 1), default=None)
    return Comparison(mix, *(gap_within_kinds(x, blind, kind) for x in (rate, work)))


def gap_within_kinds(
    values: np.ndarray, blind: np.ndarray, kind: np.ndarray
) -> Gap | None:
    """As a share of the examined mean. None if no kind has enough of both sorts."""
    kinds = [rows for rows in _kinds(kind) if _enough(blind[rows])]
    if not kinds:
        return None
    size = variance = mean = 0.0
    for rows in kinds:
        gap, share = _gap(values[rows], blind[rows]), rows.mean()
        size += share * gap.size
        variance += (share * gap.error) ** 2
        mean += share * values[rows & ~blind].mean()
    return Gap(size / (mean or 1), math.sqrt(variance) / (mean or 1))


def _kinds(kind: np.ndarray) -> list[np.ndarray]:
    """The rows of each kind."""
    return [kind == k for k in np.flatnonzero(np.bincount(kind))]


def _enough(blind: np.ndarray) -> bool:
    return bool(min(blind.sum(), (~blind).sum()) >= FEWEST)


def _gap(values: np.ndarray, blind: np.ndarray) -> Gap:
    """The error is that of picking the blind jobs at random from these."""
    error = values.std(ddof=1) * math.sqrt(1 / blind.sum() + 1 / (~blind).sum())
    size = values[blind].mean() - values[~blind].mean()
    return Gap(size if abs(size) > 1e-9 * values.mean() else 0.0, error)
