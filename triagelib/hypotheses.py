"""The conditions that the paper's results rest on, each with a name to drop it by."""

import warnings
from collections.abc import Callable, Iterable
from contextvars import ContextVar
from typing import Any, NamedTuple

from ._inputs import one_of


class HypothesisWarning(UserWarning):
    """A result rests on something that this model may not meet."""


# An explorer listens here, since `warnings.catch_warnings` is not safe on a thread.
listener = ContextVar[Callable[[str], object] | None]("listener", default=None)


def warn(message: str, stacklevel: int = 3) -> None:
    """Tell the listener, if there is one; otherwise give a HypothesisWarning."""
    if tell := listener.get():
        tell(message)
    else:
        warnings.warn(message, HypothesisWarning, stacklevel=stacklevel + 1)


class Hypothesis(NamedTuple):
    statement: str
    holds: Callable[[Any], bool]  # given an exact Model, so rounding has no say


HYPOTHESES = {
    "class_order": Hypothesis(
        "r1/τ1 ≥ r2/τ2 (class order)", lambda m: m.r1 * m.tau2 >= m.r2 * m.tau1
    ),
    "label_never_slows": Hypothesis(
        "τ̃ ≥ 0 (Assumption 1(i))", lambda m: m.tau_tilde >= 0
    ),
    "triage_adds_time": Hypothesis(
        "τ̃ < u (Assumption 1(i))", lambda m: m.tau_tilde < m.u
    ),
    "triage_adds_cost": Hypothesis(
        "c̃ < r0 u (Assumption 1(ii))", lambda m: m.c_tilde < m.r0 * m.u
    ),
    "usual_case": Hypothesis(
        "r0/τ0 ≥ r2/τ2 (the usual case)", lambda m: m.r0 * m.tau2 >= m.r2 * m.tau0
    ),
    "two_patients": Hypothesis("N ≥ 2", lambda m: m.n >= 2),
    # The rest are special to one result each.
    "unusual_case": Hypothesis(
        "r0/τ0 < r2/τ2", lambda m: m.r0 * m.tau2 < m.r2 * m.tau0
    ),
    "u_at_least_tau0": Hypothesis("u ≥ τ0", lambda m: m.u >= m.tau0),
    "u_at_least_u_tilde": Hypothesis("u ≥ ũ", lambda m: m.u >= m.u_tilde),
    "triage_saves_time": Hypothesis("τ̃ > u", lambda m: m.tau_tilde > m.u),
    "triage_saves_cost": Hypothesis("c̃ > r0 u", lambda m: m.c_tilde > m.r0 * m.u),
}

# Lists of those names, by what assumes them. The paper's Assumption 1 has two parts,
# (i) 0 ≤ τ̃ < u and (ii) c̃ < r0 u, which make three inequalities.
ASSUMPTION_1 = ("label_never_slows", "triage_adds_time", "triage_adds_cost")
REVERSED = ("triage_saves_time", "triage_saves_cost")  # both parts fail
STANDING = ("class_order", *ASSUMPTION_1)  # assumed throughout the paper
THEOREM_1 = (*STANDING, "usual_case")
PROPOSITIONS = (*THEOREM_1, "two_patients")


def spelt_out(
    parameter: str, given: str | Iterable[str], known: Iterable[str] = HYPOTHESES
) -> list[str]:
    """One name or several, checked, with "assumption_1" replaced by three."""
    if isinstance(given, str) or not isinstance(given, Iterable):
        given = [given]
    names: list[str] = []
    for name in given:
        names += ASSUMPTION_1 if name == "assumption_1" else [name]
    checked = [one_of(parameter, name, known) for name in names]
    return list(dict.fromkeys(checked))  # each once
