"""What a card may claim, given the evidence; or that it can claim nothing."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ..formulas import v_nt
from ..hypotheses import STANDING
from . import caveats
from .evidence import Replay, Spread
from .log import FEWEST_IN_ALL, FEWEST_OF_A_KIND, Log
from .rule import Rule, best_rule, in_turn
from .wording import chance, described, duration, percent, rounded, saves

SURE, LIKELY = 0.95, 0.8
APART = 0.15  # between two chances, for both to be worth giving
NEARLY = 0.95  # of the rule's saving, for TP1 to be as good

TOO_FEW = "Too few rows to advise."
IN_DOUBT = "Do not rely on this card yet."
PAYS, DOES_NOT_PAY = "Looking pays.", "Looking does not pay."
UNSETTLED = "This log cannot settle whether looking pays."


@dataclass(frozen=True)
class Advice:
    """A rule, with all that is known for and against it.

    Typed numbers have no `log`, and so no `replays` or `spread`.
    """

    rule: Rule
    names: Sequence[str]
    log: Log | None = None
    replays: Sequence[Replay] = ()
    spread: Spread | None = None
    groupings: Sequence[tuple[Log, float]] = ()  # each with its own best saving

    @property
    def withheld(self) -> bool:
        return self.log is not None and self.log.too_few

    @property
    def verdict(self) -> str:
        looks = self.rule.looks
        if self.withheld:
            return TOO_FEW
        if self.doubts:
            return IN_DOUBT
        if self.spread is None:
            return f"On these numbers, {(PAYS if looks else DOES_NOT_PAY).lower()}"
        claim = "pays" if looks else "does not pay"
        if self._sureness < LIKELY:
            return UNSETTLED
        if self._sureness < SURE:
            return f"Looking probably {claim}."
        if self._rests_on_blind_jobs:
            does = "shortens" if self.rule.model.tau_tilde > 0 else "changes"
            return f"Looking {claim}, if it is the look that {does} the work."
        if not looks and self._may_shorten_work:
            return "Looking does not pay, unless a look shortens the work."
        return PAYS if looks else DOES_NOT_PAY

    @property
    def _rests_on_blind_jobs(self) -> bool:
        unchanged = self.rule.model.replace(tau0=None, c0=None)
        if self.rule.looks:
            return bool(self.rule.savings([unchanged])[0] <= 0)
        return best_rule(unchanged).looks

    @property
    def _may_shorten_work(self) -> bool:
        """Whether the blind jobs leave room for enough of that to make looking pay."""
        if not self.log or self.log.told is not None or self.log.look_changes_work:
            return False
        if not (gap := self.log.comparison.work):
            return True
        m, most = self.rule.model, max(1 + gap.size + 2 * gap.error, 1)
        return best_rule(m.replace(tau0=most * m.tau0, c0=most * m.c0)).looks

    @property
    def doubts(self) -> list[str]:
        """Reasons to distrust every figure on the card."""
        found = [
            f"The model and the replay disagree: {x.name} {saves(x.by_model)} by the "
            f"model, but {saves(x.by_replay)} on the log's own rows."
            for x in self.replays
            if not x.agrees
        ]
        if found:
            found[1:] = ["Trust the replay more. Do dear jobs take longer to look at?"]
        return found + (caveats.doubts(self.log) if self.log else [])

    @property
    def findings(self) -> list[str]:
        """What follows the verdict: its reasons, the saving, and how sure that is."""
        if self.withheld:
            return [
                f"Advice needs {FEWEST_OF_A_KIND} examined jobs of each kind, and "
                f"{FEWEST_IN_ALL} in all. Keep logging, or try your own estimates in "
                "MY_NUMBERS."
            ]
        lines = [*self.doubts, " ".join(self._saving() + self._chances())]
        if self.log and self.log.look_changes_work:
            lines.append(caveats.if_not_the_look(self.rule))
        return lines

    @property
    def next_steps(self) -> list[str]:
        """What to do with the card: gather more rows, or follow a simpler rule."""
        if self.withheld:
            return []
        lines, rival = [], in_turn(self.rule.model).saving
        if self._sureness < SURE:
            lines.append(
                "Follow the rule for now, and keep logging."
                if self.rule.looks and not self.tentative
                else "To find out, look at jobs picked by chance, and log every job."
            )
            lines[0] += " Four times the rows would about halve the range."
        if rival > 0 and rival > NEARLY * self.rule.saving:
            lines.append(
                "A simpler rule, with no counting: look at every job but the last, and "
                f"work at once on any marked {self.names[0]}. That {saves(rival)}."
            )
        return lines

    @property
    def tentative(self) -> bool:
        """Whether the rule is only a best guess."""
        return bool(self.doubts) or self._sureness < LIKELY

    @property
    def _sureness(self) -> float:
        """The chance that the card is on the right side. Typed numbers are believed."""
        if not self.spread:
            return 1
        return (
            self.spread.rule_pays if self.rule.looks else 1 - self.spread.looking_pays
        )

    def _saving(self) -> list[str]:
        m, saving = self.rule.model, self.rule.saving
        rival = in_turn(m).saving
        if self.rule.looks:
            money = rounded(v_nt(m) * saving / 100)
            lines = [f"Against never looking, the rule saves {percent(saving)}"]
            lines[0] += f", or {money} on a heap of {m.n}."
        else:
            lines = [f"Against never looking, a look at each in turn {saves(rival)}."]
        if self.spread:
            low, high = self.spread.range
            lines.append(
                f"The 90% range of that saving is {percent(low)} to {percent(high)}."
            )
        return lines

    def _chances(self) -> list[str]:
        if not self.spread:
            return ["With no log, nothing here can say how sure that is."]
        ours, some = self.spread.rule_pays, self.spread.looking_pays
        if self.rule.looks:
            lines = [f"The chance that looking pays, by this rule, is {chance(ours)}."]
            if some > ours + APART:
                lines.append(f"By this rule or another, it is {chance(some)}.")
            return lines
        lines = [f"The chance that looking pays, by any rule, is {chance(some)}."]
        if (most := self.spread.most) > 0:
            lines.append(f"It is unlikely to save more than {percent(most)}.")
        return lines

    @property
    def notes(self) -> list[str]:
        """The small print: where the numbers came from, and what was assumed."""
        m, log = self.rule.model, self.log
        lines = caveats.account(log) if log else ["From numbers that were typed in."]
        if self.withheld:
            return lines
        lines.append(" ".join(described(m, self.names, log.unit if log else None)))
        if self.rule.looks:
            if math.isfinite(u := self.rule.slowest_look):
                slowest = duration(u, log.unit if log else None)
                lines.append(f"The rule stops paying if a look takes over {slowest}.")
            rival = saves(in_turn(m).saving)
            lines.append(f"Against never looking, a look at each in turn {rival}.")
        if self.replays and all(x.agrees for x in self.replays):
            x = self.replays[0]
            lines.append(
                f"Replayed on heaps drawn from the log's own rows, {x.name} "
                f"{saves(x.by_replay)}, which agrees."
            )
        if log:
            lines += caveats.blind_jobs(log, self.rule)
            lines += caveats.grouping(self.groupings, self.rule.saving)
            lines.append(caveats.CANNOT_TELL)
        if m.broken(STANDING):
            lines.append(
                "No theorem covers these numbers. The rule is the best of those that "
                f"work at once on any job marked {self.names[0]}."
            )
        return lines
