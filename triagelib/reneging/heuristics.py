"""DTP, STP-1 and STP-2: pretend that costs are linear, and follow Theorem 1."""

import math
from functools import partial

from .._inputs import Number, instance
from ..actions import Policy
from ..asking import Settled
from ..model import Model
from ..policies import triage_when
from .scenario import Scenario


def linear_model(scenario: Scenario) -> Model:
    """The linear model whose r1 and r2 are the curves' least-squares slopes.

    The fit runs over [t0, t0 + N (τ + u)]. A falling line counts as flat.
    """
    s = instance("scenario", scenario, Scenario)
    end, curves = s.t0 + s.n * (s.tau + s.u), (s.curves.immediate, s.curves.delayed)
    r1, r2 = (max(curve.line(s.t0, end).slope, 0) for curve in curves)
    return Model(s.n, s.alpha1, s.u, r1, r2, tau1=s.tau, tau2=s.tau)


def thresholds(scenario: Scenario) -> tuple[float, float]:
    """L1 and L2, equations (7) and (8); infinite where triage cannot pay.

    L1 is where the switching line meets i + k2 = N, and L2 where it meets k2 = 0.
    """
    l2, slope = _line(scenario)
    return float((l2 + slope * scenario.n) / (1 + slope)), float(l2)


def _line(scenario: Scenario) -> tuple[Number, Number]:
    """The switching line with τ̃ = c̃ = 0, as i = L2 + slope × k2."""
    m = linear_model(scenario).exact()
    gain = m.r0 * (m.u_tilde - m.u)  # at most 0 if r1 ≤ r2
    return (m.r0 * m.u_tilde / gain, m.r2 * m.u / gain) if gain > 0 else (math.inf, 0)


def _beyond(threshold: Number, slope: Number, i: int, k2: int) -> bool:
    return i > threshold + slope * k2


class _Heuristic(triage_when, Settled):
    """Its rule is `_beyond` some line."""


def dtp(scenario: Scenario) -> Policy:
    """The dynamic threshold policy: triage if k2 < L(i)."""
    return _Heuristic(partial(_beyond, *_line(scenario)))


def stp1(scenario: Scenario) -> Policy:
    """Static threshold policy 1: triage if i > L1. It triages less than DTP."""
    return _Heuristic(partial(_beyond, thresholds(scenario)[0], 0))


def stp2(scenario: Scenario) -> Policy:
    """Static threshold policy 2: triage if i > L2. It triages more than DTP."""
    return _Heuristic(partial(_beyond, thresholds(scenario)[1], 0))
