"""Pictures of a log, and of the bootstrap's worlds."""

import textwrap

import numpy as np

from .. import plots
from ..actions import SC1, SC2, TR
from ..model import Model
from ..plots.picture import Picture
from .evidence import Spread
from .log import Log
from .rule import Rule, in_turn

MOST_DOTS = 600  # of each label


def log_picture(log: Log, m: Model) -> Picture:
    """The examined jobs by label, and the means that the model took from them."""
    figure, ax = plots.figure(
        height=3.2,
        left=1.1,
        alt="Each examined job's cost rate against its work time, with a line from the "
        "origin through each label's mean. The steeper line's label goes first.",
    )
    jobs, title, means = log.examined(), "The examined jobs", []
    classes = (SC1, m.tau1, m.r1), (SC2, m.tau2, m.r2)
    for label, (like, tau, r) in enumerate(classes, 1):
        rows = np.flatnonzero(jobs.label == label)
        if not len(rows):
            continue
        if len(rows) > MOST_DOTS:  # a sample, which must not lose a wild row
            wild = [rows[x[rows].argmax()] for x in (jobs.work, jobs.rate)]
            rows = np.append(rows[:: len(rows) // MOST_DOTS + 1], wild)
            title = "A sample of the examined jobs, with the extremes"
        name = f"marked {textwrap.shorten(log.names[label - 1], 34, placeholder='…')}"
        look = {"markersize": 6 if len(log) < 100 else 3.5, "clip_on": False}
        plots.dots(ax, jobs.work[rows], jobs.rate[rows], name, like, **look)
        plots.curve(ax, [0.0, tau], [0, r], like=like, linestyle="--")
        means.append((tau, r))
    x, y = zip(*means, strict=True)
    cross = {"marker": "X", "markersize": 11, "markeredgecolor": "white"}
    plots.dots(ax, x, y, "a label's mean", 0, clip_on=False, **cross)
    ax.ticklabel_format(style="plain", useOffset=False)
    units = (f", {log.unit}s", f", per {log.unit}") if log.unit else ("", "")
    plots.label(ax, f"Work{units[0]}", f"Cost rate{units[1]}", title, xlim=0, ylim=0)
    return figure


def spread_picture(rule: Rule, spread: Spread) -> Picture:
    """What the rule saves in each world. If it never looks, what TP1 would."""
    figure, (left, right) = plots.figure(
        panels=2,
        height=3.2,
        alt="Left: a histogram of the saving in each bootstrap world. Right: the "
        "rule's saving against the best possible there. Points on the diagonal lose "
        "nothing by using the rule.",
    )
    if rule.looks:
        left.hist(spread.rule, bins=20, color=plots.colour(TR))
        plots.guide(left, "our estimate", x=rule.saving)
        title = "What the rule saves"
    else:
        left.hist(spread.in_turn, bins=20, color=plots.colour("TP1"))
        plots.guide(left, "our estimate", x=in_turn(rule.model).saving)
        title = "What looking at each in turn saves"
    left.axvline(0, color=plots.colour("Optimal"), linewidth=1)
    plots.label(left, "Saving on NT, %", "Worlds", title)
    ends = [0.0, max(spread.best.max(), 1)]
    plots.dots(
        right, spread.best, spread.rule, "a world", TR, markersize=2.5, alpha=0.6
    )
    plots.curve(right, ends, ends, "the rule is best", linestyle=":", linewidth=1)
    names = "Best possible saving, %", "The rule's saving, %"
    plots.label(right, *names, "How near the rule is to the best")
    return figure
