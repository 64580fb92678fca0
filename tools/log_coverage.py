"""How often lesson 14's ranges hold the truth, and how often its verdicts are wrong.

    python3 run.py tools/log_coverage.py [LOGS]

Draws logs from invented queues whose truth is known, and gives each to the lesson's
own `estimate` and `bootstrap`. Prints the tables of docs/logs.md.
"""

import sys
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import nbformat
import numpy as np

import triagelib as tl
from triagelib import logs
from triagelib.logs import advice
from triagelib.logs.rule import in_turn
from triagelib.policies import SC1, SC2, SU, TR

LESSON = Path(__file__).parents[1] / "notebooks" / "14_your_own_queue.ipynb"
N, DRAWS = 14, 200


@cache
def lesson() -> dict[str, Any]:
    """The functions that the lesson defines in view, without running the rest."""
    names = {"np": np, "tl": tl, "SC1": SC1, "SC2": SC2, "SU": SU, "TR": TR}
    for cell in nbformat.read(LESSON, as_version=4).cells:
        if cell.source.startswith(("def estimate", "def replay", "def bootstrap")):
            exec(cell.source, names)
    return names


@dataclass(frozen=True)
class Queue:
    """An INVENTED queue. The defaults are near the means of the lesson's factory."""

    share: float = 0.25  # of urgent jobs
    s: float = 0.86
    p: float = 0.85
    look: float = 0.25
    rates: tuple[float, float] = (1075, 135)
    works: tuple[float, float] = (1.75, 1.45)
    blind: float = 0.15  # the share of jobs that nobody looks at
    stretch: float = 1  # how much longer those take
    missed: float = 1  # a missed urgent job's rate, as a share of a spotted one's

    def truth(self) -> tl.Model:
        """The model of the labels, by Bayes' rule and not from any rows."""
        urgent, normal = self.share, 1 - self.share
        # Rows are labels, and columns are kinds.
        chance = np.array([[self.s, 1 - self.p], [1 - self.s, self.p]]) * [
            urgent,
            normal,
        ]
        rate = np.array([[1, 1], [self.missed, 1]]) * self.rates
        r, tau, c = (
            (chance * x).sum(1) / chance.sum(1)
            for x in (rate, self.works, rate * self.works)
        )
        m = tl.Model(N, chance[0].sum(), self.look, *r, *tau).replace(c1=c[0], c2=c[1])
        return m.replace(tau0=self.stretch * m.tau0, c0=self.stretch * m.c0)

    def log(self, rows: int, rng: np.random.Generator) -> logs.Log:
        def about(mean: Any) -> Any:
            return mean * rng.lognormal(-(0.4**2) / 2, 0.4, rows)

        urgent = rng.random(rows) < self.share
        right = rng.random(rows) < np.where(urgent, self.s, self.p)
        blind, kind = rng.random(rows) < self.blind, np.where(urgent, 1, 2)
        rate = np.where(urgent, *self.rates) * np.where(urgent & ~right, self.missed, 1)
        return logs.Log(
            name="an invented log",
            groups=(("urgent",), ("normal",)),
            words=("urgent", "normal"),
            line=np.arange(rows) + 2,
            kind_word=kind,
            label_word=np.where(blind, 0, np.where(right, kind, 3 - kind)),
            look=np.where(blind, 0, about(self.look)),
            work=about(
                np.where(urgent, *self.works) * np.where(blind, self.stretch, 1)
            ),
            rate=about(rate),
        )


def any_queue(rng: np.random.Generator) -> Queue:
    """Looking pays in about half of these."""
    return Queue(
        share=rng.uniform(0.2, 0.5),
        s=rng.uniform(0.7, 1),
        p=rng.uniform(0.7, 1),
        look=rng.uniform(0.05, 0.6),
        rates=(100 * rng.uniform(2, 12), 100),
        works=(rng.uniform(1, 2), 1.5),
        missed=rng.uniform(0.3, 1),
    )


class Trial(NamedTuple):
    looks: bool
    covered: bool  # the 90% range on the card holds the truth
    bounded: bool  # the best rule truly saves no more than the card says it might
    firm: bool  # the verdict has no "probably", "if" or "unless"
    pays: bool  # truly: the card's rule if it looks, or else some rule
    chance: float  # of that, by the card


def trial(
    queue: Queue, rows: int, rng: np.random.Generator, draws: int
) -> Trial | None:
    """One log's card, held against the truth. None if the log has too few rows."""
    log, truth = queue.log(rows, rng), queue.truth()
    if log.too_few:
        return None
    log = log.judged(None)
    if lesson()["estimate"](log, N).broken(["class_order"]):
        log, truth = log.exchanged(), logs.exchanged(truth)
    rule = logs.best_rule(lesson()["estimate"](log, N))
    spread = logs.spread(rule, lesson()["bootstrap"](log, N, draws, rng))
    low, high = spread.range
    saving = (rule if rule.looks else in_turn(rule.model)).savings([truth])[0]
    best = logs.best_savings([truth])[0]
    verdict = logs.Advice(rule, log.names, log, spread=spread).verdict
    return Trial(
        looks=rule.looks,
        covered=low <= saving <= high,
        bounded=best <= spread.most,
        firm=verdict in (advice.PAYS, advice.DOES_NOT_PAY),
        pays=(saving if rule.looks else best) > 0,
        chance=spread.rule_pays if rule.looks else spread.looking_pays,
    )


def trials(
    queue: Queue | None, rows: int, count: int, draws: int = DRAWS
) -> list[Trial]:
    """With no `queue`, each log comes from a new one."""
    rng = np.random.default_rng(rows)
    found = (trial(queue or any_queue(rng), rows, rng, draws) for _ in range(count))
    return [each for each in found if each]


def share(flags: Iterable[bool]) -> str:
    flags = list(flags)
    return f"{np.mean(flags):.0%} of {len(flags)}" if flags else "none"


SLOW = Queue(look=0.5)
STUDIES: list[tuple[str, Queue | None, int]] = [
    ("Varied", None, 40),
    ("Varied", None, 300),
    ("The factory", Queue(), 40),
    ("Slow looks", SLOW, 40),
    ("Slow looks, blind work 10% longer", replace(SLOW, blind=0.5, stretch=1.1), 100),
    ("Slow looks, blind work 30% longer", replace(SLOW, blind=0.5, stretch=1.3), 100),
]
HEADER = """\
| Queue | True saving | Rows | Range holds: look | Range holds: never look \
| Firm verdicts | Firm and wrong |
|---|--:|--:|--:|--:|--:|--:|"""


def main(count: int = 300) -> None:
    print(HEADER)
    varied = []
    for name, queue, rows in STUDIES:
        found = trials(queue, rows, count)
        varied += [] if queue else found
        cells = (
            f"{logs.best_savings([queue.truth()])[0]:.1f}%" if queue else "any",
            str(rows),
            share(x.covered for x in found if x.looks),
            share(x.covered for x in found if not x.looks),
            share(x.firm for x in found),
            str(sum(x.firm and x.looks != x.pays for x in found)),
        )
        print(f"| {name} |", " | ".join(cells), "|", flush=True)
    bounded = share(x.bounded for x in varied if not x.looks)
    print(f"\nNever-look cards of varied queues whose upper bound holds: {bounded}")
    print("\n| The card's chance | Looking truly paid |\n|---|--:|")
    edges = 0, 5, 20, 50, 80, 95, 100
    bins = np.digitize([100 * x.chance for x in varied], edges[1:-1])
    for k in range(len(edges) - 1):
        paid = share(x.pays for x, at in zip(varied, bins, strict=True) if at == k)
        print(f"| {edges[k]}% to {edges[k + 1]}% | {paid} |")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
