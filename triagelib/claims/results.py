"""Each numbered result: its hypotheses, and its conclusion against the recursion.

V is the optimal cost, J_a the cost of action a followed by optimal play, and a* the
optimal action. Costs come from `solve` and `evaluate`, never from a closed form.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

from .. import formulas
from ..actions import ACTIONS, SC1, SC2, SU, TR, Action, State
from ..evaluation import evaluate
from ..hypotheses import PROPOSITIONS, REVERSED, STANDING, THEOREM_1
from ..model import Model
from ..policies import NT, TAF, TP1, TP2
from ..solver import Solution, solve
from .claim import Claim, Comparison, Conclusion

Comparisons = Iterator[Comparison]

cost = partial(evaluate, exact=True)


def claim(name: str, *hypotheses: str) -> Callable[[Conclusion], Claim]:
    return lambda conclusion: Claim(name, hypotheses, conclusion)


def optimal(s: Solution, state: State, action: Action, so: bool = True) -> Comparisons:
    """Say that a*(state) is `action`, or is not, as inequalities between costs."""
    costs = s.costs(*state)
    rivals = [other for other in costs if other is not action]
    for other in rivals if so else [min(rivals, key=costs.__getitem__)]:
        wins_ties = ACTIONS.index(action) < ACTIONS.index(other)
        relation = ("<=" if wins_ties else "<") if so else (">" if wins_ties else ">=")
        meaning = f"J_{action} {relation} J_{other}"
        yield Comparison(costs[action], relation, costs[other], meaning, state)


def always(rule: Callable[..., Any], so: bool = True) -> Conclusion:
    """Say that a* is, or is not, what `rule(i, k1, k2)` gives, where it gives one."""

    def conclusion(m: Model) -> Comparisons:
        s = solve(m, exact=True)
        for state in s.states():
            if action := rule(*state):
                yield from optimal(s, state, action, so)

    return conclusion


never = partial(always, so=False)
no_triage = never(lambda i, k1, k2: i and TR)
no_blind_service = never(lambda i, k1, k2: i and SU)
class_1_first = always(lambda i, k1, k2: k1 and SC1)
class_2_last = never(lambda i, k1, k2: k2 and i + k1 and SC2)
last_is_served = always(lambda i, k1, k2: (i, k1) == (1, 0) and SU)
untriaged_last = always(lambda i, k1, k2: SC1 if k1 else SC2 if k2 else SU)

theorem_1_i = Claim("Theorem 1(i)", THEOREM_1, class_1_first)
theorem_1_ii = Claim("Theorem 1(ii)", THEOREM_1, class_2_last)
theorem_2 = Claim("Theorem 2", (*STANDING, "unusual_case"), untriaged_last)
lemma_1_iii = Claim("Lemma 1(iii)", (*STANDING, "u_at_least_tau0"), no_triage)
lemma_2 = Claim("Lemma 2", THEOREM_1, last_is_served)
lemma_4 = Claim("Lemma 4", (*THEOREM_1, "u_at_least_u_tilde"), no_triage)
remark = Claim("The remark on Assumption 1", REVERSED, no_blind_service)


def choices(m: Model) -> list[State]:
    """The states (i, 0, k2) with i ≥ 1, where the medic may triage or serve."""
    return [(i, 0, k2) for i in range(1, m.n + 1) for k2 in range(m.n - i + 1)]


@claim("The four policy costs")
def policy_costs(m: Model) -> Comparisons:
    closed = formulas.v_nt, formulas.v_tp1, formulas.v_tp2, formulas.v_taf
    for policy, formula in zip((NT, TP1, TP2, TAF), closed, strict=True):
        meaning = f"the formula for V_{policy.__name__} equals the recursion"
        yield Comparison(formula(m), "==", cost(m, policy), meaning)


@claim("Proposition 1", *STANDING, "two_patients")
def proposition_1(m: Model) -> Comparisons:
    start = m.n, 0, 0
    yield Comparison(cost(m, TP1), "<", cost(m, TAF), "V_TP1 < V_TAF", start)
    yield Comparison(cost(m, NT), "<", cost(m, TP2), "V_NT < V_TP2", start)


@claim("Proposition 2", *PROPOSITIONS)
def proposition_2(m: Model) -> Comparisons:
    beta = formulas.beta(m, warn=False)
    relation = "<=" if m.u <= beta else ">"
    meaning = f"u {relation} β = {beta}, so V_TP1 {relation} V_NT"
    yield Comparison(cost(m, TP1), relation, cost(m, NT), meaning, (m.n, 0, 0))


@claim("Proposition 3", *PROPOSITIONS)
def proposition_3(m: Model) -> Comparisons:
    start, bigger = (m.n, 0, 0), m.replace(n=m.n + 1)
    best = solve(m, exact=True).value(*start)
    u1, u2 = formulas.u1(m, warn=False), formulas.u2(m, warn=False)
    rules = (NT, m.u >= u1, f"u1 = {u1}"), (TP1, m.u <= u2, f"u2 = {u2}")
    for policy, inside, edge in rules:
        relation = "==" if inside else ">"
        meaning = f"{edge}, so V_{policy.__name__} {relation} V"
        yield Comparison(cost(m, policy), relation, best, meaning, start)
    yield Comparison(formulas.u1(bigger, warn=False), ">=", u1, "u1(N + 1) >= u1(N)")
    yield Comparison(formulas.u2(bigger, warn=False), "<=", u2, "u2(N + 1) <= u2(N)")


@claim("Theorem 1(iii)", *THEOREM_1)
def theorem_1_iii(m: Model) -> Comparisons:
    s = solve(m, exact=True)
    for i, _, k2 in choices(m):
        above = k2 >= formulas.switching_line(m, i, warn=False)
        yield from optimal(s, (i, 0, k2), SU if above else TR)


@claim("Lemma 1(i) and (ii)", *STANDING)
def lemma_1(m: Model) -> Comparisons:
    s = solve(m, exact=True)
    for i, k1, k2 in s.states():
        for j, c, fewer in (1, m.c1, (i, k1 - 1, k2)), (2, m.c2, (i, k1, k2 - 1)):
            if min(fewer) >= 0:
                extra = s.value(i, k1, k2) - s.value(*fewer)
                meaning = f"one class-{j} patient adds >= c{j}"
                yield Comparison(extra, ">=", c, meaning, (i, k1, k2))


@claim("Lemma 3", *THEOREM_1)
def lemma_3(m: Model) -> Comparisons:
    s = solve(m, exact=True)
    meaning = "one more class-2 patient adds >= c2 + r2 (i τ0 + k1 τ1 + k2 τ2)"
    for i, k1, k2 in [(0, 0, 0), *s.states()]:
        if i + k1 + k2 < m.n:
            extra = s.value(i, k1, k2 + 1) - s.value(i, k1, k2)
            bound = m.c2 + m.r2 * (i * m.tau0 + k1 * m.tau1 + k2 * m.tau2)
            yield Comparison(extra, ">=", bound, meaning, (i, k1, k2))


@claim("Lemma 5", *THEOREM_1)
def lemma_5(m: Model) -> Comparisons:
    s = solve(m, exact=True)
    for i, _, k2 in choices(m):
        if i > 1 and s.action(i, 0, k2) is SU:  # one step left; induction does the rest
            yield from optimal(s, (i - 1, 0, k2), SU)


@claim("Lemma 6", *THEOREM_1)
def lemma_6(m: Model) -> Comparisons:
    s, states = solve(m, exact=True), choices(m)
    for i, _, k2 in states:
        action = s.action(i, 0, k2)
        d = {SU: -1, TR: 1}.get(action)  # SU spreads left and up, Tr right and down
        for neighbour in [(i + d, 0, k2), (i, 0, k2 - d)] if d else []:
            if neighbour in states:
                yield from optimal(s, neighbour, action)


if not TYPE_CHECKING:  # a type checker would take a computed list for an empty one
    __all__ = [name for name, value in vars().items() if isinstance(value, Claim)]
