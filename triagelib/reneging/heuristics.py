"""DTP, STP-1 and STP-2: pretend that costs are linear, and follow Theorem 1."""

import math

from .._inputs import instance
from ..formulas import triage_gain
from ..model import Model
from ..policies import Policy, triage_when
from .scenario import Scenario


def linear_model(scenario: Scenario) -> Model:
    """The linear model whose r1 and r2 are the curves' least-squares slopes.

    The fit runs over [t0, t0 + N (τ + u)]. A falling line counts as flat.
    """
    s = instance("scenario", scenario, Scenario)
    r1, r2 = (
        max(curve.line(s.t0, s.t0 + s.n * (s.tau + s.u)).slope, 0)
        for curve in (s.curves.immediate, s.curves.delayed)
    )
    return Model(s.n, s.alpha1, s.u, r1, r2, tau1=s.tau, tau2=s.tau)


def thresholds(scenario: Scenario) -> tuple[float, float]:
    """L1 and L2, equations (7) and (8); infinite where triage cannot pay.

    L1 is where the switching line meets i + k2 = N, and L2 where it meets k2 = 0.
    """
    m = linear_model(scenario).exact()
    if m.u_tilde <= m.u:  # which r1 ≤ r2 implies
        return math.inf, math.inf
    top, bottom = m.r0 * m.u_tilde, m.r0 * (m.u_tilde - m.u)  # τ̃ = c̃ = 0
    return float((top + m.n * m.r2 * m.u) / (bottom + m.r2 * m.u)), float(top / bottom)


def dtp(scenario: Scenario) -> Policy:
    """The dynamic threshold policy: triage if k2 < L(i)."""
    m = linear_model(scenario)
    return triage_when(lambda i, k2: m.u < m.u_tilde and triage_gain(m, i, k2) > 0)


def stp1(scenario: Scenario) -> Policy:
    """Static threshold policy 1: triage if i > L1. It triages less than DTP."""
    l1, _ = thresholds(scenario)
    return triage_when(lambda i, k2: i > l1)


def stp2(scenario: Scenario) -> Policy:
    """Static threshold policy 2: triage if i > L2. It triages more than DTP."""
    _, l2 = thresholds(scenario)
    return triage_when(lambda i, k2: i > l2)
