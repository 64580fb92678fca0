"""Sum up the replay and the bootstrap, which lesson 14 itself runs."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..actions import Policy
from ..model import Model
from ..policies import NT
from .log import Job, Log
from .rule import Rule, best_savings, in_turn

MATTERS = 0.5  # percentage points; a smaller disagreement would change no decision
BEYOND_CHANCE = 3.3  # standard errors: one replay in a thousand


class Replay(NamedTuple):
    """One policy's saving on NT, in per cent, by two routes."""

    name: str
    by_model: float
    by_replay: float
    error: float  # the replay's standard error

    @property
    def allowed(self) -> float:
        """The widest gap that is put down to the luck of the draw."""
        return max(MATTERS, BEYOND_CHANCE * self.error)

    @property
    def agrees(self) -> bool:
        return abs(self.by_model - self.by_replay) <= self.allowed


def replays(
    rule: Rule,
    play: Callable[[Policy, list[Job]], float],
    heaps: Sequence[list[Job]],
) -> list[Replay]:
    """Play the rule, TP1 and NT on the same heaps, and set the model beside them.

    A rule that never looks is NT itself, so only TP1 can put its model to the test.
    """

    def costs(policy: Policy) -> np.ndarray:
        return np.array([play(policy, heap) for heap in heaps])

    rules = {"the rule": rule} if rule.looks else {}
    rules["looking at each in turn"] = in_turn(rule.model)
    never, found = costs(NT), []
    for name, each in rules.items():
        saved, whole = never - costs(each), never.mean() or 1
        share = saved.mean() / whole
        error = (saved - share * never).std() / whole / len(heaps) ** 0.5
        found.append(Replay(name, each.saving, 100 * share, 100 * error))
    return found


class Spread(NamedTuple):
    """Savings on NT, in per cent, in each of the bootstrap's worlds."""

    looks: bool  # whether the rule ever does
    rule: np.ndarray
    in_turn: np.ndarray
    best: np.ndarray  # of that world's own best rule

    @property
    def rule_pays(self) -> float:
        return float(np.mean(self.rule > 0))

    @property
    def looking_pays(self) -> float:
        return float(np.mean(self.best > 0))

    @property
    def range(self) -> tuple[float, float]:
        """A 90% range for the rule's saving; or for TP1's, if the rule never looks."""
        savings = self.rule if self.looks else self.in_turn
        low, high = np.percentile(savings, [5, self._top])
        return float(low), float(high)

    @property
    def most(self) -> float:
        """The top of such a range for the best rule's saving."""
        return float(np.percentile(self.best, self._top))

    @property
    def _top(self) -> float:
        # Logs that say "never look" include the unlucky ones, so the truth lies above
        # their 95th percentile too often. tools/log_coverage.py measures the result.
        return 95 if self.looks else 97.5


def spread(rule: Rule, worlds: Sequence[Model]) -> Spread:
    ours, rivals = rule.savings(worlds), in_turn(rule.model).savings(worlds)
    return Spread(rule.looks, ours, rivals, best_savings(worlds))


def by_grouping(
    log: Log, estimate: Callable[[Log, int], Model], n: int
) -> list[tuple[Log, float]]:
    """The best saving under each way to make two kinds of three or more."""
    logs = [each for each in log.groupings() if not each.too_few and log.words[2:]]
    return [(each, float(best_savings([estimate(each, n)])[0])) for each in logs]
