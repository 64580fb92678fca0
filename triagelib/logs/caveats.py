"""What a card must say about the log behind it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from .blind import Gap
from .log import FEWEST_IN_ALL, Log
from .rule import Rule, best_savings
from .wording import percent, saves

MANY_LEFT_OUT = 0.1  # of the rows
RARE = 0.01  # of the rows
SLIGHT = 0.05  # a gap in rate or work; a long log makes the least of them clear
WILD = 0.25  # of a column's total, in one row
NOTABLE = 0.5  # percentage points of saving
CANNOT_TELL = (
    "A log cannot show that its rates are right, or that cost grows in step with the "
    "wait."
)


def account(log: Log) -> list[str]:
    """Which rows were used, and what was assumed in reading them."""
    lines = [f"From {log.name}: {len(log):,} jobs, {sum(log.counts):,} examined."]
    right = [int(((log.kind == k) & (log.label == k)).sum()) for k in (1, 2)]
    hits = zip(right, log.counts, log.names, strict=True)
    both = ", and ".join(
        f"{x:,} of the {n:,} that proved {name}" for x, n, name in hits
    )
    lines.append(f"The look was right on {both}.")
    if lost := sum(log.left_out.values()):
        causes = "; ".join(f"{n:,} where {cause}" for cause, n in log.left_out.items())
        lines.append(f"Left out: {lost:,} row{'s' * (lost > 1)} ({causes}).")
    for word, count in log.unexamined_kinds.items():
        lines.append(f"Not used: {count:,} of kind {word}, as none was examined.")
    for what, values in ("look", log.look), ("work", log.work), ("rate", log.rate):
        if len(log) >= FEWEST_IN_ALL and values.max() > WILD * values.sum():
            line, share = log.line[values.argmax()], values.max() / values.sum()
            lines.append(
                f"Line {line} alone has {share:.0%} of all the {what}. Check it."
            )
    return [*lines, *log.notes]


def doubts(log: Log) -> list[str]:
    """Signs that the examined rows do not stand for the queue."""
    lines, seen = [], log.comparison
    lost = sum(log.left_out.values())
    if (share := lost / (lost + len(log))) > MANY_LEFT_OUT:
        lines.append(f"{share:.0%} of the rows were left out, and may not be typical.")
    for word, count in log.unexamined_kinds.items():
        if count > RARE * len(log):
            lines.append(
                f"No job of kind {word} was examined, so none is in the model."
            )
    if seen.rate and _marked(seen.rate):
        lines.append(
            f"Jobs with no look have rates {_gap(seen.rate, 'higher', 'lower')} than "
            "others of their kind, so the examined ones are not typical."
        )
    if seen.work and _marked(seen.work) and not seen.alike and log.told is None:
        lines.append(
            f"Jobs with no look took {_gap(seen.work, 'more', 'less')} work, but were "
            "not picked at random, so the log cannot tell if the look is the cause."
        )
    if len(lines) > (share > MANY_LEFT_OUT):
        lines.append("For a while, toss a coin to choose which jobs get a look.")
    return lines


def blind_jobs(log: Log, rule: Rule) -> list[str]:
    """What was made of the jobs that nobody looked at."""
    lines, seen = [], log.comparison
    if seen.mix and seen.mix.clear:
        lines.append(
            "One kind was examined more often than the other. The card allows for "
            "that, but a look may be less accurate on the jobs that were passed over."
        )
    assumed = "The card assumes that a look does not change the work."
    if not seen.work:
        return [*lines, f"{assumed} Too few jobs went without a look to check that."]
    took = (
        f"Jobs with no look took {_gap(seen.work, 'more', 'less')} work than others of "
        f"their kind. Chance alone could give a gap of up to {seen.work.by_chance:.0%}."
    )
    if not log.look_changes_work:
        lines.append(f"{took} {assumed}")
        if (
            log.told is None
            and (more := _if_changed(log, rule)) > rule.saving + NOTABLE
        ):
            lines[-1] += f" If it does, by that much, the best rule {saves(more)}."
        return lines
    return [*lines, f"{took} The card puts the gap down to the look."]


def if_not_the_look(rule: Rule) -> str:
    """For a model in which a look changes the work: what is at stake if it does not."""
    unchanged = [rule.model.replace(tau0=None, c0=None)]
    otherwise = (
        f"this rule {saves(rule.savings(unchanged)[0])}"
        if rule.looks
        else f"the best rule {saves(best_savings(unchanged)[0])}"
    )
    return (
        "Those figures take the look to change the work, so ask whether chance chose "
        f"the jobs that got one. If the look is not the cause, {otherwise}."
    )


def _if_changed(log: Log, rule: Rule) -> float:
    """The best saving, were the blind jobs' work taken at its face value."""
    jobs = replace(log, look_changes_work=True).examined()
    tau0 = np.average(jobs.blind_work, weights=jobs.weight)
    c0 = np.average(jobs.rate * jobs.blind_work, weights=jobs.weight)
    return float(best_savings([rule.model.replace(tau0=tau0, c0=c0)])[0])


def grouping(groupings: Sequence[tuple[Log, float]], saving: float) -> list[str]:
    """Name a better way to make two kinds, if there is one."""
    if not groupings:
        return []
    best, most = max(groupings, key=lambda pair: pair[1])
    if most < saving + NOTABLE:
        return []
    first, second = best.names
    return [f"Grouping {first} against {second} would save {percent(most)}."]


def _marked(gap: Gap) -> bool:
    return gap.clear and abs(gap.size) > SLIGHT


def _gap(gap: Gap, up: str, down: str) -> str:
    return f"{abs(gap.size):.0%} {up if gap.size >= 0 else down}"
