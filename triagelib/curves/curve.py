"""A piecewise-linear death curve, its least-squares line, and mean lifetimes."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._inputs import InputError, instance, probability, real
from ..arithmetic import inexact


class Line(NamedTuple):
    intercept: float
    slope: float


@dataclass(frozen=True)
class Curve:
    """The chance of death against minutes since the incident.

    Points are joined by straight lines. Before the first point the curve is flat;
    past the last it keeps its last slope, within [0, 1].
    """

    minutes: np.ndarray = field(compare=False)  # the points that it was given
    chances: np.ndarray = field(compare=False)
    _points: tuple[float, ...]  # the same, in a form that == and hash can use
    _t: np.ndarray = field(compare=False)
    _f: np.ndarray = field(compare=False)

    def __init__(self, minutes: Any, chances: Any) -> None:
        t = np.array([real("minutes", m) for m in minutes], float)
        f = np.array([probability("chances", c) for c in chances], float)
        if len(t) < 2 or len(t) != len(f) or (np.diff(t) <= 0).any():
            raise InputError(
                "minutes must be two or more increasing times, each with its chance."
            )
        t.flags.writeable = f.flags.writeable = False
        vars(self).update(minutes=t, chances=f, _points=(*t.tolist(), *f.tolist()))
        # One more point, where the last slope meets 0 or 1, does the extrapolation.
        slope = (f[-1] - f[-2]) / (t[-1] - t[-2])
        limit = float(slope > 0)
        if slope and f[-1] != limit:
            t, f = np.append(t, t[-1] + (limit - f[-1]) / slope), np.append(f, limit)
        vars(self).update(_t=t, _f=f)

    def __call__(self, t: ArrayLike) -> Any:
        """The chance at minute `t`: a float for a number, an array for an array."""
        times = np.asarray(t)
        if times.ndim == 0:
            return inexact(self([float(real("t", times.item()))]).item())
        if times.dtype.kind not in "iuf" or not (times >= 0).all():
            raise InputError("t must hold minutes since the incident, each at least 0.")
        return np.interp(times, self._t, self._f)

    def line(self, start: float, end: float) -> Line:
        """The line with the least squared error over the whole of [start, end]."""
        start, end = float(real("start", start)), float(real("end", end))
        if end <= start:
            raise InputError(f"end must be later than start = {start:g}, not {end:g}.")
        inside = self._t[(self._t > start) & (self._t < end)]
        t = np.concatenate([[start], inside, [end]])
        middle, width = (start + end) / 2, end - start
        x, y = t - middle, self(t) - self(start)  # a flat curve gets slope exactly 0
        # On each piece x y is quadratic, so Simpson's rule is exact.
        xy = x[:-1] * y[:-1] + (x[:-1] + x[1:]) * (y[:-1] + y[1:]) + x[1:] * y[1:]
        slope = 2 * float(np.diff(t) @ xy) / width**3
        mean = self(start) + float(np.diff(t) @ (y[:-1] + y[1:])) / (2 * width)
        return Line(inexact(mean - slope * middle), inexact(slope))

    def _reaches(self, eta: float, name: str) -> float:
        k, top = int(np.argmax(self._f >= eta)), self._f.max()
        if top < eta:
            cause = f"never reaches eta = {eta:g}: its highest value is {top:.4g}"
            cure = "Lower eta, or choose mean lifetimes yourself."
            raise InputError(f"The {name} curve {cause}. {cure}")
        if k == 0:
            cause = f"so eta = {eta:g} would give a mean lifetime of 0. Raise eta."
            raise InputError(f"The {name} curve starts at {self._f[0]:.4g}, {cause}")
        return float(np.interp(eta, self._f[k - 1 : k + 1], self._t[k - 1 : k + 1]))

    def __repr__(self) -> str:
        t = self.minutes
        return f"<Curve: {len(t)} points, minutes {t[0]:g} to {t[-1]:g}>"


@dataclass(frozen=True)
class Curves:
    """f_1 and f_2."""

    immediate: Curve
    delayed: Curve

    def __post_init__(self) -> None:
        instance("immediate", self.immediate, Curve)
        instance("delayed", self.delayed, Curve)

    def mean_lifetimes(self, eta: float) -> tuple[float, float]:
        """The paper's rule: the minutes at which the two curves first reach η."""
        eta = float(probability("eta", eta))
        m1 = self.immediate._reaches(eta, "immediate")
        return m1, self.delayed._reaches(eta, "delayed")
