"""From survival by RPM score to two death curves (the supplement's section 7)."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from .._inputs import InputError
from .curve import Curve, Curves

SMOOTH_POINTS = 30  # to each interval of the table


@dataclass(frozen=True, eq=False)
class RpmTable:
    """`survival[score]` holds the chance of surviving, for each of `minutes`."""

    minutes: np.ndarray
    survival: dict[int, np.ndarray]

    def curves(
        self,
        immediate: Iterable[int] = range(4, 9),
        delayed: Iterable[int] = range(9, 13),
        smooth: bool = True,
    ) -> Curves:
        """Average each group of scores, subtract from 1, and interpolate."""
        groups = {"immediate": set(immediate), "delayed": set(delayed)}
        if both := groups["immediate"] & groups["delayed"]:
            raise InputError(f"immediate and delayed share {both}. Put each in one.")
        return Curves(*(self._curve(*group, smooth) for group in groups.items()))

    def _curve(self, name: str, scores: set[int], smooth: bool) -> Curve:
        if not scores or scores - self.survival.keys():
            known = f"one or more of the table's scores, {sorted(self.survival)}"
            raise InputError(f"{name} must be {known}, not {list(scores)}.")
        death = 1 - np.mean([self.survival[score] for score in scores], axis=0)
        return Curve(*_pchip(self.minutes, death) if smooth else (self.minutes, death))


def _pchip(x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Points along a cubic through (x, y) that never overshoots the data.

    Inner slopes are weighted harmonic means of their neighbours (Fritsch and Butland,
    1984). End slopes are those of the end intervals, so extrapolation is unchanged.
    """
    h = np.diff(x)
    secant = np.diff(y) / h
    slope = np.concatenate([secant[:1], np.zeros(len(x) - 2), secant[-1:]])
    for k in range(1, len(x) - 1):
        if secant[k - 1] * secant[k] > 0:
            left, right = 2 * h[k] + h[k - 1], h[k] + 2 * h[k - 1]
            slope[k] = (left + right) / (left / secant[k - 1] + right / secant[k])
    s = np.linspace(0, 1, SMOOTH_POINTS, endpoint=False)[:, None]
    bend = (slope[:-1] - secant) * (1 - s) - (slope[1:] - secant) * s
    values = y[:-1] + h * s * (secant + (1 - s) * bend)
    places = x[:-1] + h * s
    return np.append(places.T, x[-1]), np.append(values.T, y[-1]).clip(0, 1)
