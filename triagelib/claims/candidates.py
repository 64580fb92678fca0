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


# Each list runs from the simplest value to the least simple. None is the default.
ROUND: dict[str, list[Any]] = {
    "n": [1, 2, 3, 4, 5, 6],
    "alpha1": _fractions("0.5 0.2 0.8 0.1 0.9 0.25 0.75 0 1"),
    "u": _fractions("1 2 0.5 0.1 0.2 0.25 0.05 4 6 0"),
    "r1": _fractions("1 2 3 4 5 10 20"),
    "r2": _fractions("1 2 3 4 0"),
    "tau1": _fractions("1 2 3 4 5"),
    "tau2": _fractions("1 2 3 4 5"),
    "tau0": [None, *_fractions("1 2 3 4 5 6")],
    "c0": [None, *_fractions("1 2 5 10 20 0")],
    "c1": [None, *_fractions("1 2 5 10 20 0")],
    "c2": [None, *_fractions("1 2 5 10 20 0")],
}
OPTIONAL = ("tau0", "c0", "c1", "c2")

# A counterexample in which some quantity is 0 teaches less, so those wait.
DRAWS_BEFORE_ZEROS = 250


def candidates(seed: int) -> Iterator[Model]:
    """An endless stream. It avoids NumPy's generator, which may change by version.

    Saved notebooks print models from it, so the order of the draws must not change.
    """
    rng = random.Random(seed)
    for draw in count():
        m = _round_model(rng)
        has_a_zero = 0 in (m.alpha1, m.alpha2, m.r2, m.u)
        if m.r0 == 0 or (has_a_zero and draw < DRAWS_BEFORE_ZEROS):
            continue
        m = _toward_rare_cases(m, rng)
        yield _toward_a_threshold(m, rng)


def _round_model(rng: random.Random) -> Model:
    drawn = {name: rng.choice(values) for name, values in ROUND.items()}
    for name in OPTIONAL:
        if rng.random() < 0.7:
            drawn[name] = None
    return Model(**drawn)


def _toward_rare_cases(m: Model, rng: random.Random) -> Model:
    """Now and then, move the model to where round numbers seldom fall."""
    if rng.random() < 0.1:  # r1/τ1 = r2/τ2
        m = m.replace(r2=m.r1 * m.tau2 / m.tau1)
    default_tau0 = m.alpha1 * m.tau1 + m.alpha2 * m.tau2
    default_c0 = m.alpha1 * m.c1 + m.alpha2 * m.c2
    chance = rng.random()
    if chance < 0.3:  # 30% of the time, 0 < τ̃ < u
        share = rng.choice(_fractions("0.1 0.5 0.9"))
        return m.replace(tau0=default_tau0 + share * m.u)
    if chance < 0.4 and m.r2 > 0:  # 10%, r0/τ0 = r2/τ2
        return m.replace(tau0=m.r0 * m.tau2 / m.r2)
    if chance < 0.45:  # 5%, τ̃ > u and c̃ > r0 u: Assumption 1 reversed
        return m.replace(tau0=default_tau0 + 2 * m.u, c0=default_c0 + 2 * m.r0 * m.u)
    return m


def _toward_a_threshold(m: Model, rng: random.Random) -> Model:
    """Mostly, put u on a threshold or a hair off it: a wrong formula shows there."""
    edges = [edge for edge in _thresholds(m).values() if 0 < edge < math.inf]
    if edges and rng.random() < 0.75:
        hair = rng.choice(_fractions("1 1 0.999 1.001"))  # on it half the time
        return m.replace(u=rng.choice(edges) * hair)
    return m


def _thresholds(m: Model) -> dict[str, Number]:
    named = {"β": beta, "u1": u1, "u2": u2, "ũ": u_tilde}
    return {name: formula(m, warn=False) for name, formula in named.items()}


def boundaries(m: Model) -> list[str]:
    """The boundaries that a model lies exactly on."""
    on = {f"u = {name}": m.u == edge for name, edge in _thresholds(m).items()}
    on["r1/τ1 = r2/τ2"] = m.r1 * m.tau2 == m.r2 * m.tau1
    on["r0/τ0 = r2/τ2"] = m.r0 * m.tau2 == m.r2 * m.tau0
    on["N = 2"] = m.n == 2  # the least N that the propositions allow
    return [name for name, is_on in on.items() if is_on]


def simpler(m: Model) -> Iterator[Model]:
    """Models with one parameter of `m` made simpler."""
    for name in ROUND:
        for value in _simpler_values(m, name):
            yield m.replace(**{name: value})


def _simpler_values(m: Model, name: str) -> list[Any]:
    """Each is earlier in ROUND, or has fewer digits. So simplifying comes to an end."""
    round_values = ROUND[name]
    now = m.parameters().get(name)  # None for a default, which is first in its list
    if now in round_values:
        return round_values[: round_values.index(now)]
    rounded = [round(getattr(m, name), digits) for digits in range(4)]
    if now in rounded:
        rounded = rounded[: rounded.index(now)]
    return round_values + [value for value in rounded if value != 0]
