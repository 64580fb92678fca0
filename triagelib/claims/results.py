"""Each numbered result: its hypotheses, and its conclusion against the recursion.

Costs come from `solve` and `evaluate`, never from a closed form. The symbols:

    V, a*        the least expected cost from a state, and the action that gives it
    J_a          the cost of action a, followed by optimal play
    NT           the policy of no triage; V_NT is its cost, and so on (policies.py)
    TP1, TP2     triage all but the last, and serve class 1, or 2, as it is found
    TAF          triage all first
    β            the triage time u at which TP1 and NT cost the same
    u1, u2       NT is optimal if u ≥ u1, and TP1 if u ≤ u2
    L(i)         the height k2, at i, of the line that parts Tr below from SU above

The functions for β, u1, u2 and L warn of a model that breaks their hypotheses. A search
may try such a model on purpose: hence `warn=False`.

The hypotheses come in lists, from hypotheses.py:

    STANDING       r1/τ1 ≥ r2/τ2, and Assumption 1: 0 ≤ τ̃ < u and c̃ < r0 u
    THEOREM_1      those, and the usual case, r0/τ0 ≥ r2/τ2
    PROPOSITIONS   those, and N ≥ 2
    REVERSED       τ̃ > u and c̃ > r0 u, against Assumption 1
"""

from collections.abc import Callable, Iterator

from .. import formulas
from .._inputs import Number
from ..actions import ACTIONS, SC1, SC2, SU, TR, Action, Policy, State
from ..evaluation import evaluate
from ..hypotheses import PROPOSITIONS, REVERSED, STANDING, THEOREM_1
from ..model import Model
from ..policies import NT, TAF, TP1, TP2
from ..solver import Solution, solve
from .claim import Claim
from .comparison import Comparison
from .trying import Conclusion

Comparisons = Iterator[Comparison]


def claim(name: str, *hypotheses: str) -> Callable[[Conclusion], Claim]:
    """A decorator: it replaces the function under it by a Claim that concludes it."""
    return lambda conclusion: Claim(name, hypotheses, conclusion)


def cost(m: Model, policy: Policy) -> Number:
    return evaluate(m, policy, exact=True)


def wins_ties(action: Action, rival: Action) -> bool:
    return ACTIONS.index(action) < ACTIONS.index(rival)


def is_chosen(s: Solution, state: State, action: Action) -> Comparisons:
    """Say that a*(state) is `action`: it beats every other available action."""
    J = s.costs(*state)
    for rival in J:
        if rival is not action:
            relation = "<=" if wins_ties(action, rival) else "<"
            meaning = f"J_{action} {relation} J_{rival}"
            yield Comparison(J[action], relation, J[rival], meaning, state)


def is_not_chosen(s: Solution, state: State, action: Action) -> Comparisons:
    """Say that a*(state) is not `action`: it loses to the best of the others."""
    J = s.costs(*state)
    rival = min((other for other in J if other is not action), key=lambda a: J[a])
    relation = ">" if wins_ties(action, rival) else ">="
    meaning = f"J_{action} {relation} J_{rival}"
    yield Comparison(J[action], relation, J[rival], meaning, state)


def is_never_chosen(m: Model, action: Action) -> Comparisons:
    """Say that a* is not `action`, Tr or SU, in any state with someone untriaged."""
    s = solve(m, exact=True)
    for i, k1, k2 in s.states():
        if i >= 1:
            yield from is_not_chosen(s, (i, k1, k2), action)


def choices(m: Model) -> list[State]:
    """The states (i, 0, k2) with i ≥ 1, where the medic may triage or serve."""
    return [(i, 0, k2) for i in range(1, m.n + 1) for k2 in range(m.n - i + 1)]


@claim("The four policy costs")
def policy_costs(m: Model) -> Comparisons:
    """The closed forms give what the four static policies cost."""
    closed = formulas.v_nt, formulas.v_tp1, formulas.v_tp2, formulas.v_taf
    for policy, formula in zip((NT, TP1, TP2, TAF), closed, strict=True):
        meaning = f"the formula for V_{policy.__name__} equals the recursion"
        yield Comparison(formula(m), "==", cost(m, policy), meaning)


@claim("Proposition 1", *STANDING, "two_patients")
def proposition_1(m: Model) -> Comparisons:
    """TP1 beats TAF, and NT beats TP2."""
    start = m.n, 0, 0
    yield Comparison(cost(m, TP1), "<", cost(m, TAF), "V_TP1 < V_TAF", start)
    yield Comparison(cost(m, NT), "<", cost(m, TP2), "V_NT < V_TP2", start)


@claim("Proposition 2", *PROPOSITIONS)
def proposition_2(m: Model) -> Comparisons:
    """TP1 is at least as good as NT if and only if u ≤ β."""
    beta = formulas.beta(m, warn=False)
    relation = "<=" if m.u <= beta else ">"
    meaning = f"u {relation} β = {beta}, so V_TP1 {relation} V_NT"
    yield Comparison(cost(m, TP1), relation, cost(m, NT), meaning, (m.n, 0, 0))


@claim("Proposition 3", *PROPOSITIONS)
def proposition_3(m: Model) -> Comparisons:
    """NT is optimal iff u ≥ u1, and TP1 iff u ≤ u2. They move apart as N grows."""
    start, bigger = (m.n, 0, 0), m.replace(n=m.n + 1)
    best = solve(m, exact=True).value(*start)
    u1, u2 = formulas.u1(m, warn=False), formulas.u2(m, warn=False)

    relation = "==" if m.u >= u1 else ">"
    meaning = f"u1 = {u1}, so V_NT {relation} V"
    yield Comparison(cost(m, NT), relation, best, meaning, start)

    relation = "==" if m.u <= u2 else ">"
    meaning = f"u2 = {u2}, so V_TP1 {relation} V"
    yield Comparison(cost(m, TP1), relation, best, meaning, start)

    yield Comparison(formulas.u1(bigger, warn=False), ">=", u1, "u1(N + 1) >= u1(N)")
    yield Comparison(formulas.u2(bigger, warn=False), "<=", u2, "u2(N + 1) <= u2(N)")


@claim("Theorem 1(i)", *THEOREM_1)
def theorem_1_i(m: Model) -> Comparisons:
    """Class 1 is served first."""
    s = solve(m, exact=True)
    for i, k1, k2 in s.states():
        if k1 >= 1:
            yield from is_chosen(s, (i, k1, k2), SC1)


@claim("Theorem 1(ii)", *THEOREM_1)
def theorem_1_ii(m: Model) -> Comparisons:
    """Class 2 is served last."""
    s = solve(m, exact=True)
    for i, k1, k2 in s.states():
        if k2 >= 1 and i + k1 >= 1:
            yield from is_not_chosen(s, (i, k1, k2), SC2)


@claim("Theorem 1(iii)", *THEOREM_1)
def theorem_1_iii(m: Model) -> Comparisons:
    """Serve without triage on or above the line L, and triage below it."""
    s = solve(m, exact=True)
    for i, _, k2 in choices(m):
        above = k2 >= formulas.switching_line(m, i, warn=False)
        yield from is_chosen(s, (i, 0, k2), SU if above else TR)


@claim("Theorem 2", *STANDING, "unusual_case")
def theorem_2(m: Model) -> Comparisons:
    """If r0/τ0 < r2/τ2, never triage. Serve class 1, class 2, then the untriaged."""
    s = solve(m, exact=True)
    for i, k1, k2 in s.states():
        if k1 >= 1:
            action = SC1
        elif k2 >= 1:
            action = SC2
        else:
            action = SU
        yield from is_chosen(s, (i, k1, k2), action)


@claim("Lemma 1(i) and (ii)", *STANDING)
def lemma_1(m: Model) -> Comparisons:
    """A labelled patient adds at least their own service cost."""
    s = solve(m, exact=True)
    for i, k1, k2 in s.states():
        state = i, k1, k2
        if k1 >= 1:
            extra = s.value(*state) - s.value(i, k1 - 1, k2)
            yield Comparison(extra, ">=", m.c1, "one class-1 patient adds >= c1", state)
        if k2 >= 1:
            extra = s.value(*state) - s.value(i, k1, k2 - 1)
            yield Comparison(extra, ">=", m.c2, "one class-2 patient adds >= c2", state)


@claim("Lemma 1(iii)", *STANDING, "u_at_least_tau0")
def lemma_1_iii(m: Model) -> Comparisons:
    """If triage takes as long as a service, nobody is triaged."""
    return is_never_chosen(m, TR)


@claim("Lemma 2", *THEOREM_1)
def lemma_2(m: Model) -> Comparisons:
    """The last untriaged patient is served without triage."""
    s = solve(m, exact=True)
    for k2 in range(m.n):
        yield from is_chosen(s, (1, 0, k2), SU)


@claim("Lemma 3", *THEOREM_1)
def lemma_3(m: Model) -> Comparisons:
    """A class-2 patient adds at least the cost of being served last."""
    s = solve(m, exact=True)
    meaning = "one more class-2 patient adds >= c2 + r2 (i τ0 + k1 τ1 + k2 τ2)"
    for i, k1, k2 in [(0, 0, 0), *s.states()]:
        if i + k1 + k2 < m.n:
            extra = s.value(i, k1, k2 + 1) - s.value(i, k1, k2)
            bound = m.c2 + m.r2 * (i * m.tau0 + k1 * m.tau1 + k2 * m.tau2)
            yield Comparison(extra, ">=", bound, meaning, (i, k1, k2))


@claim("Lemma 4", *THEOREM_1, "u_at_least_u_tilde")
def lemma_4(m: Model) -> Comparisons:
    """If u ≥ ũ, nobody is triaged."""
    return is_never_chosen(m, TR)


@claim("Lemma 5", *THEOREM_1)
def lemma_5(m: Model) -> Comparisons:
    """If SU is optimal, it stays so as the untriaged are served."""
    s = solve(m, exact=True)
    for i, _, k2 in choices(m):
        if i > 1 and s.action(i, 0, k2) is SU:  # i − 1; induction does the rest
            yield from is_chosen(s, (i - 1, 0, k2), SU)


@claim("Lemma 6", *THEOREM_1)
def lemma_6(m: Model) -> Comparisons:
    """SU stays optimal with smaller i or larger k2, and Tr the other way round."""
    s, states = solve(m, exact=True), choices(m)
    for i, _, k2 in states:
        action = s.action(i, 0, k2)
        if action is SU:
            neighbours = [(i - 1, 0, k2), (i, 0, k2 + 1)]
        elif action is TR:
            neighbours = [(i + 1, 0, k2), (i, 0, k2 - 1)]
        else:  # SC2, where a hypothesis has been dropped
            neighbours = []
        for neighbour in neighbours:
            if neighbour in states:
                yield from is_chosen(s, neighbour, action)


@claim("The remark on Assumption 1", *REVERSED)
def remark(m: Model) -> Comparisons:
    """If a triage saves both time and cost, nobody is served without triage."""
    return is_never_chosen(m, SU)
