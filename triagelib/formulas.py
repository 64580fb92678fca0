"""The paper's closed forms. (S1), (S6) and so on are equations of its supplement.

Each is computed in fractions and rounded once, so rounding does not move a point
across a line. An exact model gets the fraction itself.

The policy costs hold for every model. The thresholds mean what the paper says only
under its hypotheses, and give a HypothesisWarning elsewhere, unless `warn=False`.

>>> model = Model(n=18, alpha1=0.8, u=0.5, r1=10, r2=2, tau1=2, tau2=4)
>>> v_nt(model), beta(model.exact())
(3401.28, Fraction(324, 545))
"""

import math
from fractions import Fraction

from . import hypotheses
from ._inputs import Number, as_fraction, instance, real, whole
from .hypotheses import PROPOSITIONS, THEOREM_1
from .model import Model

__all__ = [
    "beta",
    "switching_line",
    "triage_gain",
    "u1",
    "u2",
    "u_tilde",
    "v_nt",
    "v_taf",
    "v_tp1",
    "v_tp2",
]


def v_nt(model: Model) -> Number:
    """V_NT, the expected cost of no triage (S1)."""
    m = _exact(model)
    return model.number(m.n * m.c0 + _pairs(m.n) * m.r0 * m.tau0)


def v_tp1(model: Model) -> Number:
    """V_TP1: triage all but the last, and serve class 1 on discovery (S6)."""
    m = _exact(model)
    return model.number(_v_tp(m, m.alpha1 * m.tau1, m.alpha2 * m.r2))


def v_tp2(model: Model) -> Number:
    """V_TP2: triage all but the last, and serve class 2 on discovery (S7)."""
    m = _exact(model)
    return model.number(_v_tp(m, m.alpha2 * m.tau2, m.alpha1 * m.r1))


def _v_tp(m: Model, served_time: Number, deferred_rate: Number) -> Number:
    """Each patient's own cost, plus what each pair cost one another (lesson 02)."""
    own = m.r0 * m.u + m.c0 - m.c_tilde
    later_waits = m.r0 * (m.u + served_time)
    with_last = later_waits + deferred_rate * m.tau0
    both_triaged = later_waits + deferred_rate * (m.u + m.tau0 - m.tau_tilde)
    return m.c0 + (m.n - 1) * (own + with_last) + _pairs(m.n - 1) * both_triaged


def v_taf(model: Model) -> Number:
    """V_TAF: triage all N first, then serve class 1, then class 2 (S8)."""
    m = _exact(model)
    own = m.r0 * m.u + m.c0 - m.c_tilde
    pair = (
        2 * m.r0 * m.u
        + m.alpha1**2 * m.r1 * m.tau1
        + 2 * m.alpha1 * m.alpha2 * m.r2 * m.tau1
        + m.alpha2**2 * m.r2 * m.tau2
    )
    return model.number(m.n * own + _pairs(m.n) * pair)


def u_tilde(model: Model, *, warn: bool = True) -> Number:
    """ũ = α1 (r1 τ0 − r0 τ1) / r0. If u ≥ ũ, nobody is triaged (Lemma 4)."""
    return model.number(_exact(model, "Lemma 4", THEOREM_1, warn).u_tilde)


def beta(model: Model, *, warn: bool = True) -> Number:
    """β, equation (3). V_TP1 ≤ V_NT if and only if u ≤ β (Proposition 2)."""
    m = _exact(model, "Proposition 2", PROPOSITIONS, warn)
    top = m.n * m.alpha2 * (m.r0 * m.tau2 - m.r2 * m.tau0) / 2
    top += m.c_tilde - m.r0 * m.tau_tilde
    bottom = m.n * (m.alpha2 * m.r2 + m.r0) / 2 + m.alpha1 * m.r1
    return model.number(max(_ratio(top, bottom) + m.tau_tilde, Fraction(0)))


def u1(model: Model, *, warn: bool = True) -> Number:
    """u1. NT is optimal if and only if u ≥ u1 (Proposition 3(i))."""
    m = _exact(model, "Proposition 3", PROPOSITIONS, warn)
    crossing = m.u_tilde - _ratio(m.r0 * m.u_tilde - m.c_tilde, m.n * m.r0)
    return model.number(min(m.u_tilde, crossing))


def u2(model: Model, *, warn: bool = True) -> Number:
    """u2. TP1 is optimal if and only if u ≤ u2 (Proposition 3(ii))."""
    m = _exact(model, "Proposition 3", PROPOSITIONS, warn)
    top, crowd = m.r0 * m.u_tilde + m.c_tilde, (m.n - 2) * m.r2
    crowded = _ratio(top + crowd * m.tau_tilde, 2 * m.r0 + crowd)
    return model.number(min(_ratio(top, 2 * m.r0), crowded))


def switching_line(model: Model, i: Number, *, warn: bool = True) -> Number:
    """L(i), equation (2). In (i, 0, k2), triage if k2 < L(i) (Theorem 1(iii)).

    With r2 = 0 the line is vertical, and L(i) is infinite on either side of it.
    """
    m = _exact(model, "Theorem 1", THEOREM_1, warn)
    top = m.r0 * (m.u_tilde - m.u) * as_fraction(real("i", i))
    top -= m.r0 * m.u_tilde - m.c_tilde
    return model.number(_ratio(top, m.r2 * (m.u - m.tau_tilde)))


def triage_gain(model: Model, i: int, k2: int) -> Number:
    """G(i, k2): what one triage in (i, 0, k2) saves, if none follows (lesson 06).

    It is positive exactly where k2 < L(i), and needs no division.
    """
    m = _exact(model)
    return model.number(
        (whole("i", i, low=1) - 1) * m.r0 * (m.u_tilde - m.u)
        - whole("k2", k2) * m.r2 * (m.u - m.tau_tilde)
        - (m.r0 * m.u - m.c_tilde)
    )


def _exact(
    model: Model, result: str = "", needs: tuple[str, ...] = (), warn: bool = False
) -> Model:
    m = instance("model", model, Model).exact()
    if warn and (broken := "; ".join(m.broken(needs))):
        hypotheses.warn(f"{result} does not cover this model: it breaks {broken}.")
    return m


def _pairs(n: int) -> int:
    return n * (n - 1) // 2


def _ratio(top: Number, bottom: Number) -> Number:
    """top / bottom, as a threshold: over zero, it lies infinitely far to one side."""
    if bottom:
        return top / bottom
    return math.copysign(math.inf, top) if top else top
