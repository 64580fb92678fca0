"""What happens during one action, at every time at which one can begin.

After a triages and b services the time is t0 + a u + b τ, so no time grid is needed.
A *stage* holds all (a, b) with one value of a + b. Its arrays have the axes
[a, i, k1, k2].
"""

from math import comb
from typing import Any

import numpy as np

from .._inputs import InputError, at_most, instance
from .scenario import Scenario

MAX_N = 50


class Transitions:
    """Tables indexed by [a, b], and the binomial matrices made from them."""

    def __init__(self, scenario: Scenario) -> None:
        s = instance("scenario", scenario, Scenario)
        self.n = at_most("n", s.n, MAX_N, "Lower n, or use tl.reneging.simulate.")
        counts = np.arange(s.n + 1)
        self.time = t = s.t0 + counts[:, None] * s.u + counts * s.tau

        def table(method: str, chances: Any) -> np.ndarray:
            """A subclass may answer with one number for all times, or with nonsense."""
            if not np.all((chances > -1e-9) & (chances < 1 + 1e-9)):
                raise InputError(f"{method} must return chances from 0 to 1.")
            return np.broadcast_to(chances, t.shape).clip(0.0, 1.0)

        self.mix = table("mix", s.mix(t))
        # The chance that serving class 0, 1 or 2 saves the patient.
        self.saved = 1 - np.array([table("risk", s.risk(j, t)) for j in range(3)])

        # Indexed [class, action, a, b]: the powers of the chance to outlive the action.
        lives = [s.survival(j, t, d) for j in range(3) for d in (s.u, s.tau)]
        p = np.reshape([table("survival", x) for x in lives], (3, 2, *t.shape, 1))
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
