"""Seeded cases on which to try a reader's function.

A lesson's own examples have coincidences, such as τ0 = τ1 or u = 1, which hide a wrong
formula. These have none, and their numbers are short enough to read in a message.
"""

import random
from collections.abc import Callable, Iterable

from .._inputs import InputError
from ..hypotheses import THEOREM_1
from ..model import Model
from ..reneging import Scenario


def varied_models(
    count: int = 8,
    *,
    sizes: Iterable[int] = range(2, 8),
    hypotheses: Iterable[str] = THEOREM_1,
    where: Callable[[Model], bool] = lambda model: True,
    seed: int = 0,
) -> list[Model]:
    """Models that meet the hypotheses and `where`, with nothing left to its default.

    N runs through `sizes`, and starts again if need be.

    >>> [model.n for model in varied_models(3, where=lambda m: m.u < m.u_tilde)]
    [2, 3, 4]
    """
    rng, sizes, hypotheses = random.Random(seed), list(sizes), list(hypotheses)
    found: list[Model] = []
    for _ in range(2000 * count):
        model = _draw(rng, sizes[len(found) % len(sizes)])
        if model and not model.broken(hypotheses) and where(model):
            found.append(model)
            if len(found) == count:
                return found
    raise InputError("Too few models meet both hypotheses and where. Ask for less.")


def _draw(rng: random.Random, n: int) -> Model | None:
    """A model, or None if two of its numbers coincide."""

    def between(low: float, high: float, digits: int = 1) -> float:
        return round(rng.uniform(low, high), digits)

    alpha1, u = between(0.15, 0.85, 2), round(0.15 * 25 ** rng.random(), 2)
    r1, r2 = between(2, 12), between(0.4, 4)
    tau1, tau2 = between(1.5, 6), between(1.5, 8)
    c1, c2 = between(5, 30), between(2, 15)

    def mix(first: float, second: float) -> float:
        return alpha1 * first + (1 - alpha1) * second

    # Usually within Assumption 1, which a blind draw of τ0 and c0 seldom is.
    tau0 = round(mix(tau1, tau2) + u * rng.uniform(-0.2, 1.3), 2)
    c0 = round(mix(c1, c2) + mix(r1, r2) * u * rng.uniform(-0.4, 1.3), 1)
    numbers = alpha1, u, r1, r2, tau1, tau2, tau0, c0, c1, c2
    if min(numbers) <= 0 or len({0.5, 1, 2, *numbers}) < 3 + len(numbers):
        return None
    model = Model(n, *numbers)
    savings = model.tau_tilde, model.c_tilde
    return None if any(-0.02 < x < 0.02 for x in savings) else model


def varied_scenarios(
    count: int = 4, *, sizes: Iterable[int] = range(2, 8), seed: int = 0
) -> list[Scenario]:
    """Scenarios that move every parameter but the curves. N runs through `sizes`."""
    rng, sizes = random.Random(seed), list(sizes)
    return [
        Scenario(
            n=sizes[k % len(sizes)],
            alpha1=round(rng.uniform(0.1, 0.9), 2),
            tau=round(rng.uniform(3, 9), 1),
            u=round(rng.uniform(0.2, 0.9), 2),
            t0=rng.randint(1, 25),
            mean_lifetimes=(rng.randint(40, 100), rng.randint(200, 450)),
            shape=round(rng.uniform(1.1, 1.9), 1),
        )
        for k in range(count)
    ]
