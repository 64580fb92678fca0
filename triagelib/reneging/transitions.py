"""What happens during one action, at every time at which one can begin.

After a triages and b services the time is t0 + a u + b τ, so no time grid is needed.
A *stage* holds all (a, b) with one value of a + b. Its arrays have the axes
[a, i, k1, k2].
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._inputs import InputError, instance
from .scenario import Scenario

Floats = NDArray[np.float64]

MAX_N = 50


class Transitions:
    """Tables indexed by [a, b], and the binomial matrices made from them."""

    def __init__(self, scenario: Scenario) -> None:
        s = instance("scenario", scenario, Scenario)
        if s.n > MAX_N:
            raise InputError(
                f"n must be at most {MAX_N} here, not {s.n}. "
                "Lower n, or use tl.reneging.simulate."
            )
        self.n = s.n
        counts = np.arange(s.n + 1)
        self.time = t = s.t0 + counts[:, None] * s.u + counts * s.tau
        self.mix: Floats = s.mix(t)
        f1, f2 = s.curves.immediate(t), s.curves.delayed(t)
        # The chance that serving class 0, 1 or 2 saves the patient.
        self.saved: Floats = 1 - np.array([self.mix * f1 + (1 - self.mix) * f2, f1, f2])

        # binomial[during, j, a, b, k, m]: of k class-j patients, m outlive the action.
        p = np.array([[s.survival(j, t, d) for j in range(3)] for d in (s.u, s.tau)])
        self._lives = p.clip(0, 1)[..., None] ** counts
        self._dies = (1 - p.clip(0, 1))[..., None] ** counts
        self._deaths = (counts[:, None] - counts).clip(0)
        self._choose = np.zeros((s.n + 1, s.n + 1))
        self._choose[:, 0] = 1
        for k in counts[1:]:
            self._choose[k, 1:] = self._choose[k - 1, 1:] + self._choose[k - 1, :-1]

    def binomials(self, serving: bool, a: Any, b: Any, shape: Any) -> list[Floats]:
        """For each class, M[a, k, m]: the chance that m of k outlive the action."""
        size = max(shape[-3:])
        lives = self._lives[int(serving)][:, a, b, None, :size]
        dies = self._dies[int(serving)][:, a, b].take(self._deaths[:size, :size], -1)
        matrices = self._choose[:size, :size] * lives * dies
        return [m[:, :k, :k] for m, k in zip(matrices, shape[-3:], strict=True)]


def along_each_axis(array: Floats, matrices: list[Floats]) -> Floats:
    """The triple binomial sum. Deaths are independent, so it is three products."""
    m0, m1, m2 = matrices
    times, i, k1, k2 = shape = array.shape
    array = (m0 @ array.reshape(times, i, k1 * k2)).reshape(shape)
    array = m1[:, None] @ array
    return (array.reshape(times, i * k1, k2) @ m2.swapaxes(1, 2)).reshape(shape)
