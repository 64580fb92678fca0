"""One step of the linear model: what an action costs, and where it leads."""

from ._inputs import Number, at_most, instance
from .actions import SC1, SU, TR, Action, State
from .model import Model

MAX_N = 500  # 21 million states, 180 MB
MAX_EXACT_N = 60


def step(
    m: Model, state: State, action: Action
) -> tuple[Number, list[tuple[Number, State]]]:
    """The action's expected cost, and its outcomes as (probability, next state)."""
    i, k1, k2 = state
    R = i * m.r0 + k1 * m.r1 + k2 * m.r2
    if action is SC1:
        return m.c1 + (R - m.r1) * m.tau1, [(1, (i, k1 - 1, k2))]
    if action is SU:
        return m.c0 + (R - m.r0) * m.tau0, [(1, (i - 1, k1, k2))]
    if action is TR:
        found = (m.alpha1, (i - 1, k1 + 1, k2)), (m.alpha2, (i - 1, k1, k2 + 1))
        return R * m.u, [(p, after) for p, after in found if p]
    return m.c2 + (R - m.r2) * m.tau2, [(1, (i, k1, k2 - 1))]


def prepared(model: Model, exact: bool) -> Model:
    """The model in the arithmetic asked for, if it is small enough to go through."""
    m = instance("model", model, Model).exact(bool(exact))
    if m.is_exact:
        at_most("n", m.n, MAX_EXACT_N, "Lower n, or leave out exact=True.")
    at_most("n", m.n, MAX_N, "Lower n, or use tl.formulas or tl.simulate.")
    return m
