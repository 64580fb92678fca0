"""Small exact models to try a claim on: round numbers, and boundaries on purpose."""

import math
import random
from collections.abc import Iterator
from fractions import Fraction
from itertools import count
from typing import Any

from .._inputs import Number
from ..formulas import beta, u1, u2, u_tilde
from ..model import Model


def _fractions(text: str) -> list[Fraction]:
    return [Fraction(word) for word in text.split()]


# Each list runs from the simplest value to the least simple.
ROUND: dict[str, list[Any]] = {
    "n": list(range(1, 7)),
    "alpha1": _fractions("0.5 0.2 0.8 0.1 0.9 0.25 0.75 0 1"),
    "u": _fractions("1 2 0.5 0.1 0.2 0.25 0.05 4 6 0"),
    "r1": _fractions("1 2 3 4 5 10 20"),
    "r2": _fractions("1 2 3 4 0"),
    **dict.fromkeys(["tau1", "tau2"], _fractions("1 2 3 4 5")),
    "tau0": [None, *_fractions("1 2 3 4 5 6")],
    **dict.fromkeys(["c0", "c1", "c2"], [None, *_fractions("1 2 5 10 20 0")]),
}
DEFAULTS = ("tau0", "c0", "c1", "c2")


def candidates(seed: int) -> Iterator[Model]:
    """An endless stream. `random.Random` gives the same one on every NumPy."""
    rng = random.Random(seed)
    for draw in count():
        drawn = {name: rng.choice(values) for name, values in ROUND.items()}
        drawn.update({name: None for name in DEFAULTS if rng.random() < 0.7})
        m = Model(**drawn)
        # A counterexample in which some quantity is 0 teaches less, so those wait.
        if not m.r0 or (draw < 250 and not m.alpha1 * m.alpha2 * m.r2 * m.u):
            continue
        if rng.random() < 0.1:
            m = m.replace(r2=m.r1 * m.tau2 / m.tau1)
        # A random τ0 seldom has 0 < τ̃ < u, so aim for that gap.
        chance = rng.random()
        if chance < 0.3:
            saved = m.u * rng.choice(_fractions("0.1 0.5 0.9"))
            m = m.replace(tau0=m.tau0 - m.tau_tilde + saved)
        elif chance < 0.4 and m.r2:
            m = m.replace(tau0=m.r0 * m.tau2 / m.r2)
        elif chance < 0.45:  # both parts of Assumption 1 reversed
            m = m.replace(tau0=m.tau0 - m.tau_tilde + 2 * m.u)
            m = m.replace(c0=m.c0 - m.c_tilde + 2 * m.r0 * m.u)
        edges = [edge for edge in _thresholds(m).values() if 0 < edge < math.inf]
        if edges and rng.random() < 0.75:
            # On a threshold, or a hair to either side: a wrong formula shows here.
            hair = rng.choice(_fractions("1 1 0.999 1.001"))
            m = m.replace(u=rng.choice(edges) * hair)
        yield m


def _thresholds(m: Model) -> dict[str, Number]:
    named = {"β": beta, "u1": u1, "u2": u2, "ũ": u_tilde}
    return {name: formula(m, warn=False) for name, formula in named.items()}


def boundaries(m: Model) -> list[str]:
    """The boundaries that a model lies exactly on."""
    on = {f"u = {name}": m.u == edge for name, edge in _thresholds(m).items()}
    on["r1/τ1 = r2/τ2"] = m.r1 * m.tau2 == m.r2 * m.tau1
    on["r0/τ0 = r2/τ2"] = m.r0 * m.tau2 == m.r2 * m.tau0
    on["N = 2"] = m.n == 2
    return [name for name, is_on in on.items() if is_on]


def simpler(m: Model) -> Iterator[Model]:
    """Models with one parameter of `m` made simpler."""
    for name, values in ROUND.items():
        now = m.parameters().get(name)
        if now not in values:  # if no round value will do, try fewer digits
            shorter = (round(getattr(m, name), digits) for digits in range(4))
            values = [*values, *filter(None, shorter)]
        for value in values[: values.index(now) if now in values else None]:
            yield m.replace(**{name: value})
