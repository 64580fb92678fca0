"""An incident in which patients die while they wait (the paper's section 6.1)."""

import math
from dataclasses import dataclass, field, fields, replace
from typing import Any

import numpy as np

from .._inputs import InputError, instance, one_of, probability, real, several, whole
from ..arithmetic import inexact
from ..curves import Curves, paper
from ..hypotheses import warn

# By threshold η, as the paper states them (section 6.3).
MEAN_LIFETIMES = {0.90: (60.96, 423.61), 0.95: (92.95, 434.62)}

LONGEST = 1e6  # minutes; with shape ≤ 20, no hazard overflows


class _Unsaid(tuple[float, float]):
    """Mean lifetimes that the user did not choose."""


@dataclass(frozen=True)
class Scenario:
    """Times are in minutes, counted from the incident. Each death costs 1.

    ==============  =====  =========================================================
    n               N      patients alive when the medic starts
    alpha1          α1     share of class 1 at the incident
    tau, u          τ, u   exact time of one service, and of one triage
    t0              t0     when the medic starts
    mean_lifetimes  m_j    of untreated class-1 and class-2 patients
    shape           θ      of their Weibull lifetimes
    curves          f_j    chance of dying although served; by default the paper's
    ==============  =====  =========================================================

    Your own `curves` need their own lifetimes too: see `Curves.mean_lifetimes`.

    To try another model, override `mix`, `survival` or `risk` in a subclass. They are
    all that `solve` and `evaluate` know of dying. Your method is asked about j = 0,
    the untriaged, too: pass that case to `super()`, which averages your answers for
    the other two. It is first given every t at once, as a read-only array. If it
    cannot take that, it is given one number at a time, which is slower.
    """

    class_0_differs = False  # True says that j = 0 is meant not to be that average

    n: int
    alpha1: float
    tau: float
    u: float = 0.5
    t0: float = 0.0
    mean_lifetimes: tuple[float, float] = _Unsaid(MEAN_LIFETIMES[0.90])
    shape: float = 1.5
    curves: Curves = field(default_factory=paper, repr=False)

    def __post_init__(self) -> None:
        checked = {
            "mean_lifetimes": self._checked_lifetimes(),
            "n": whole("n", self.n, low=1),
            "alpha1": inexact(float(probability("alpha1", self.alpha1))),
            "tau": float(real("tau", self.tau, 1 / LONGEST, LONGEST)),
            "u": float(real("u", self.u, 0, LONGEST)),
            "t0": float(real("t0", self.t0, 0, LONGEST)),
            "shape": float(real("shape", self.shape, 0.1, 20)),
        }
        for name, value in checked.items():
            object.__setattr__(self, name, value)  # as a frozen dataclass must

    def _checked_lifetimes(self) -> tuple[float, ...]:
        pair = several("mean_lifetimes", self.mean_lifetimes, 2, "a pair of numbers")
        means = tuple(float(real("mean_lifetimes", m, 1 / LONGEST, 1e12)) for m in pair)
        curves = instance("curves", self.curves, Curves)
        if not isinstance(self.mean_lifetimes, _Unsaid):
            return means
        if curves == paper():
            return _Unsaid(means)  # so that `replace(curves=...)` can still warn
        warn(
            f"Your curves come with the paper's battlefield lifetimes, {means} "
            "minutes. Pass mean_lifetimes=curves.mean_lifetimes(0.9), or two "
            "numbers of your own.",
            stacklevel=4,
        )
        return means

    def __repr__(self) -> str:
        names = [f.name for f in fields(self) if f.repr or self.curves != paper()]
        shown = ", ".join(f"{name}={getattr(self, name)!r}" for name in names)
        return f"{type(self).__name__}({shown})"

    def replace(self, **changes: Any) -> "Scenario":
        """A copy with some parameters changed."""
        return replace(self, **changes)

    def hazard(self, j: int, t: Any) -> Any:
        """−log S_j(t). We work with this, since S_j itself underflows to 0."""
        if not np.all(np.asarray(t) >= 0):
            raise InputError("t must be minutes since the incident, at least 0.")
        mean = self.mean_lifetimes[int(one_of("j", j, (1, 2))) - 1]
        return (np.asarray(t) / (mean / math.gamma(1 + 1 / self.shape))) ** self.shape

    def mix(self, t: Any) -> Any:
        """α1(t), equation (4): the share of class 1 among those alive at minute t."""
        gap = self.hazard(1, t) - self.hazard(2, t)
        if self.alpha1 in (0, 1):
            return self.alpha1 + 0 * gap
        log_odds = math.log(self.alpha1) - math.log1p(-self.alpha1) - gap
        return inexact(np.exp(-np.logaddexp(0, -log_odds)))

    def survival(self, j: int, t: Any, d: float) -> Any:
        """p_j(t, d): the chance that a class-j patient alive at t lives to t + d."""
        if j == 0:
            mix = self.mix(t)
            return mix * self.survival(1, t, d) + (1 - mix) * self.survival(2, t, d)
        return inexact(np.exp(self.hazard(j, t) - self.hazard(j, t + real("d", d))))

    def risk(self, j: int, t: Any) -> Any:
        """f_j(t): the chance that a class-j patient served at t dies all the same."""
        if j == 0:
            mix = self.mix(t)
            return mix * self.risk(1, t) + (1 - mix) * self.risk(2, t)
        is_immediate = one_of("j", j, (0, 1, 2)) == 1
        return (self.curves.immediate if is_immediate else self.curves.delayed)(t)
