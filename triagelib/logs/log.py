"""A log that has been read, and the ways in which lesson 14 draws on its rows."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from . import blind
from .problems import LogError
from .settings import Groups, kind_names

COLUMNS = "line", "kind_word", "label_word", "look", "work", "rate"
FEWEST_OF_A_KIND, FEWEST_IN_ALL = 5, 20  # examined jobs, for any advice
JOBS_TO_REPLAY, MOST_HEAPS = 60_000, 4_000
INSTANT = 1e-12  # stands for no time at all, since a model's work must take some


class Job(NamedTuple):
    """An examined job; or all of them, with an array in each field."""

    label: Any  # 1 or 2
    look: Any
    work: Any
    rate: Any
    blind_work: Any  # how long its work would have taken with no look
    weight: Any  # how many of the log's jobs it stands for


@dataclass(frozen=True, eq=False)
class Log:
    """Each array has an entry for each usable row. Times are in `unit`, if known."""

    name: str
    groups: Groups
    words: tuple[str, ...]
    line: np.ndarray = field(repr=False)
    kind_word: np.ndarray = field(repr=False)  # its place in `words`, from 1
    label_word: np.ndarray = field(repr=False)  # the same, or 0 if nobody looked
    look: np.ndarray = field(repr=False)
    work: np.ndarray = field(repr=False)
    rate: np.ndarray = field(repr=False)
    unit: str | None = None
    left_out: Mapping[str, int] = field(default_factory=dict)  # rows, by cause
    notes: tuple[str, ...] = ()
    look_changes_work: bool = False
    told: bool | None = None  # what the log's owner said of that

    def __len__(self) -> int:
        return len(self.line)

    @property
    def names(self) -> list[str]:
        return kind_names(self.groups)

    @cached_property
    def kind(self) -> np.ndarray:
        """1 or 2."""
        return self._grouped(self.kind_word)

    @cached_property
    def label(self) -> np.ndarray:
        """1 or 2, or 0 for a blind job."""
        return self._grouped(self.label_word)

    def _grouped(self, codes: np.ndarray) -> np.ndarray:
        group = [0, *(1 if word in self.groups[0] else 2 for word in self.words)]
        return np.take(group, codes)

    @property
    def counts(self) -> list[int]:
        """How many jobs of each kind were examined."""
        return [int((self.label[self.kind == k] > 0).sum()) for k in (1, 2)]

    @property
    def unexamined_kinds(self) -> dict[str, int]:
        """Those of which no job was examined, so that none can stand for the rest."""
        counts = (
            (word, self.label[self.kind_word == k])
            for k, word in enumerate(self.words, 1)
        )
        return {word: len(x) for word, x in counts if len(x) and not x.any()}

    @property
    def too_few(self) -> bool:
        return min(self.counts) < FEWEST_OF_A_KIND or sum(self.counts) < FEWEST_IN_ALL

    @cached_property
    def comparison(self) -> blind.Comparison:
        return blind.compare(self.label == 0, self.kind_word, self.rate, self.work)

    def judged(self, told: bool | None) -> "Log":
        """Settle whether a look changes the work: as `told`, or by the blind jobs."""
        for name, count in zip(self.names, self.counts, strict=True):
            if not count:
                raise LogError(
                    f"Too few rows to advise: {self.name} has no job of kind {name!r} "
                    "with a label. If your log records no looks, use MY_NUMBERS."
                )
        if not self.work.any():
            raise LogError(f"In {self.name}, every job's work takes no time at all.")
        if told and not self.comparison.work:
            raise LogError(
                f"LOOK_CHANGES_WORK = True needs {blind.FEWEST} blind jobs and as many "
                "examined ones of one kind, to measure the change. Set it to None."
            )
        changes = self.comparison.shows_a_change if told is None else told
        return replace(self, look_changes_work=changes, told=told)

    def examined(self) -> Job:
        """The jobs that have a label, made to stand for the whole log.

        Their weights give each kind its share of all the rows. If a look changes the
        work, `blind_work` is the work stretched to the mean of its kind's blind jobs.
        Both go by the log's own kinds, so that no grouping changes what NT costs.
        """
        seen = self.label > 0
        kind, work = self.kind_word[seen], np.maximum(self.work[seen], INSTANT)
        weight, stretch = np.ones((2, len(self.words) + 1))
        for k in range(1, len(weight)):
            if (examined := kind == k).any():
                unseen = self.work[~seen & (self.kind_word == k)]
                weight[k] = 1 + len(unseen) / examined.sum()
                if self.look_changes_work and len(unseen) >= blind.FEWEST:
                    stretch[k] = max(unseen.mean(), INSTANT) / work[examined].mean()
        label, look, rate = self.label[seen], self.look[seen], self.rate[seen]
        return Job(label, look, work, rate, work * stretch[kind], weight[kind])

    def heaps(self, n: int, rng: np.random.Generator) -> list[list[Job]]:
        """Many heaps of n jobs, each drawn at random from the examined rows."""
        jobs = self.examined()
        shape = min(JOBS_TO_REPLAY // n, MOST_HEAPS), n
        drawn = rng.choice(len(jobs.label), shape, p=jobs.weight / jobs.weight.sum())
        rows = list(map(Job, *(column.tolist() for column in jobs)))
        return [[rows[k] for k in heap] for heap in drawn.tolist()]

    def resampled(self, rng: np.random.Generator) -> "Log":
        """As many rows again, examined and blind, drawn with replacement."""
        rows = np.concatenate([rng.choice(x, len(x)) for x in self._sorts if len(x)])
        drawn = replace(self, **{name: getattr(self, name)[rows] for name in COLUMNS})
        seen = self.comparison
        if self.told is not None or not (seen.work and seen.alike):
            return drawn
        # Other blind jobs might have said otherwise, and the range must allow for that.
        gap = blind.gap_within_kinds(drawn.work, drawn.label == 0, drawn.kind_word)
        return replace(drawn, look_changes_work=bool(gap and gap.clear))

    @cached_property
    def _sorts(self) -> list[np.ndarray]:
        return [np.flatnonzero(self.label > 0), np.flatnonzero(self.label == 0)]

    def exchanged(self) -> "Log":
        """The same log, with kinds 1 and 2 the other way round."""
        return replace(self, groups=self.groups[::-1])

    def groupings(self) -> list["Log"]:
        """Rank the labels by r/τ, and cut that list in two at each place."""

        def index(code: int) -> float:
            labelled = self.label_word == code
            rows = labelled if labelled.any() else self.kind_word == code
            return float(self.rate[rows].sum() / max(self.work[rows].sum(), INSTANT))

        used = sorted({*self.kind_word.tolist(), *self.label_word.tolist()} - {0})
        ranked = [self.words[k - 1] for k in sorted(used, key=index, reverse=True)]
        return [
            replace(self, groups=(tuple(ranked[:cut]), tuple(ranked[cut:])))
            for cut in range(1, len(ranked))
        ]
