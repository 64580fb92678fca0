"""Numbers, models and rules, in words that need no course."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from .._inputs import InputError, Number
from ..actions import SC1, SC2, SU, TR, Action
from ..hypotheses import THEOREM_1
from ..model import Model
from .rule import Rule
from .units import HOUR, SECONDS

MOST_COLUMNS = 12  # of a card's table

Words = Mapping[Action, str]


def plain(x: Number) -> str:
    """A typed number in full, an estimate to three figures or more; never 1e+03."""
    x = float(x)
    digits = 9 if float(f"{x:.9g}") == float(f"{x:.13g}") else max(3, len(f"{x:.0f}"))
    return f"{Decimal(f'{x:.{digits}g}'):,f}"


def rounded(x: Number) -> str:
    """To three figures, or to the nearest whole number if that has more."""
    digits = max(3, len(f"{float(x):.0f}"))
    return plain(float(f"{float(x):.{digits}g}"))


def duration(x: Number, unit: str | None) -> str:
    """With its unit, if known. Under half an hour is given in minutes."""
    if unit and SECONDS[unit] >= HOUR > 2 * x * SECONDS[unit]:
        x, unit = float(x) * SECONDS[unit] / 60, "minute"
    return f"{rounded(x)} {unit}{'s' * (rounded(x) != '1')}" if unit else rounded(x)


def percent(x: float) -> str:
    return f"{round(x, 1) + 0:.1f}%".replace("-", "−")


def saves(x: float) -> str:
    return f"{'loses' if x < 0 else 'saves'} {percent(abs(x))}"


def chance(share: float) -> str:
    """No finer than a few hundred draws can tell."""
    if share <= 0.05 or share >= 0.95:
        return "5% or less" if share < 0.5 else "95% or more"
    return f"about {min(max(5 * round(20 * share), 10), 90)}%"


def phrases(names: Sequence[str], own: Words, swapped: bool = False) -> Words:
    """What a card calls each action. `own` has SC1 for the first of KINDS.

    `names` are in the card's order, which is the other one if `swapped`.
    """
    words = {TR: "look at the next one", SU: "work on one without a look"}
    words |= {SC1: f"work on one marked {names[0]}"}
    words |= {SC2: f"work on one marked {names[1]}"}
    if not isinstance(own, Mapping) or set(own) - set(words):
        raise InputError('WORDS must be a dict such as {TR: "read the next ticket"}.')
    other = {SC1: SC2, SC2: SC1} if swapped else {}
    return words | {other.get(action, action): str(x) for action, x in own.items()}


def described(m: Model, names: Sequence[str], unit: str | None = None) -> list[str]:
    """The model of the labels."""
    per = f" per {unit}" if unit else ""
    classes = (m.alpha1, m.r1, m.tau1), (m.alpha2, m.r2, m.tau2)
    lines = [
        f"Marked {name}: {float(share):.0%} of jobs, cost rate {rounded(r)}{per}, "
        f"work {duration(tau, unit)}."
        if share
        else f"No job is marked {name}."
        for name, (share, r, tau) in zip(names, classes, strict=True)
    ]
    lines.append(f"A look takes {duration(m.u, unit)}.")
    if m.tau_tilde or m.c_tilde:
        lines[-1] += f" With no look, the work takes {duration(m.tau0, unit)}."
    return lines


def steps(
    rule: Rule, words: Words, names: Sequence[str]
) -> tuple[list[str], list[tuple[int, int]]]:
    """The rule's steps, and their table's columns: (set aside, fewest unexamined)."""
    m, table = rule.model, rule.table()
    if not rule.looks:
        by_index = {SC1: m.r1 / m.tau1, SU: m.r0 / m.tau0, SC2: m.r2 / m.tau2}
        order = sorted(by_index, key=lambda x: -float(f"{float(by_index[x]):.12g}"))
        first, then, last = (words[action] for action in order)
        return [
            f"Do not {words[TR]}: just {words[SU]}.",
            f"If some are marked already: first {first}; then {then}; last, {last}.",
        ], []

    lines, columns = [f"If a job marked {names[0]} is waiting, {words[SC1]}."], []
    last = f"Last of all, {words[SC2]}."
    if table is None:
        lines.append(
            "Otherwise count what waits, and do as the chart says. Jobs marked "
            f"{names[1]} count as set aside."
        )
    elif list(table.values()) == [1] * m.n:
        lines += [f"Otherwise, if any are unexamined, {words[TR]}.", last]
    else:
        lines += [
            f"Otherwise count those marked {names[1]}, which are set aside. If the "
            f"table says that enough are unexamined, {words[TR]}.",
            f"Otherwise, if any are unexamined, {words[SU]}.",
            last,
        ]
        columns = list(table.items())
    lines = [f"{k}. {line}" for k, line in enumerate(lines, 1)]

    if len(columns) > MOST_COLUMNS:
        columns = columns[:: -(-len(columns) // MOST_COLUMNS)]
        lines.append(_off_the_table(m))
    elif 0 < len(columns) < m.n:
        lines.append("With more set aside than the table shows, skip step 2.")
    return lines, columns


def _off_the_table(m: Model) -> str:
    if m.broken(THEOREM_1):
        return "For a count that the table skips, use the chart."
    per_job = m.r0 * (m.u_tilde - m.u)
    base, slope = 1 + m.epsilon / per_job, m.r2 * m.delta / per_job
    return (
        f"For a count that the table skips, enough is more than {plain(base)} + "
        f"{plain(slope)} × the number set aside."
    )
