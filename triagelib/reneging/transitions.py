"""What happens during one action, at every time at which one can begin.

After a triages and b services the time is t0 + a u + b τ, so no time grid is needed.
A *stage* holds all (a, b) with one value of a + b. Its arrays have the axes
[a, i, k1, k2].
"""

from math import comb
from typing import Any

import numpy as np

from .._inputs import at_most, instance
from .chances import chances
from .scenario import Scenario

MAX_N = 50


class Transitions:
    """Tables indexed by [a, b], and the binomial matrices made from them."""

    def __init__(self, scenario: Scenario) -> None:
        s = instance("scenario", scenario, Scenario)
        self.n = at_most("n", s.n, MAX_N, "Lower n, or use tl.reneging.simulate.")
        self.chances = chances(s)
        self.time, self.mix = self.chances.time, self.chances.mix
        self.saved = 1 - self.chances.risk  # by a service, as [class, a, b]

        # The pieces of the binomial law, C(k, m) p^m (1 − p)^(k − m). The powers are
        # indexed [class, action, a, b, exponent], and the other two [k, m].
        counts, p = np.arange(s.n + 1), self.chances.survival[..., None]
        self._lives, self._dies = p**counts, (1 - p) ** counts
        self._deaths = (counts[:, None] - counts).clip(0)
        self._choose = np.array([[comb(k, m) for m in counts] for k in counts], float)

    def outlive(self, array: np.ndarray, a: Any, b: Any, forward: bool = False) -> Any:
        """The triple binomial sum, for `array[0]` over a triage and `[1]` a service.

        Backward, it averages values over who survives. Forward, it moves probability
        to the survivors. Deaths are independent, so it is one product along each axis.
        """
        _, times, i, k1, k2 = shape = array.shape
        size = max(i, k1, k2)
        # m[class, action, time, k, j] is the chance that j of k patients survive.
        m = self._dies[:, :, a, b].take(self._deaths[:size, :size], axis=-1)
        m *= self._lives[:, :, a, b, None, :size]
        m *= self._choose[:size, :size]
        m0, m1, m2 = m.swapaxes(-1, -2) if forward else m

        array = m0[..., :i, :i] @ array.reshape(2, times, i, k1 * k2)
        array = m1[..., None, :k1, :k1] @ array.reshape(shape)
        array = array.reshape(2, times, i * k1, k2) @ m2[..., :k2, :k2].swapaxes(-1, -2)
        return array.reshape(shape)
