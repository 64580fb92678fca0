"""The expected cost of any policy, by following its probabilities forward."""

from collections import defaultdict

from ._inputs import Number, several
from .actions import Policy, State, checked_state
from .asking import checked_policy
from .dynamics import prepared, step
from .model import Model


def evaluate(
    model: Model, policy: Policy, *, start: State | None = None, exact: bool = False
) -> Number:
    """The expected total cost of `policy` from `start`, by default (n, 0, 0).

    The policy is asked only about the states that it can reach. One that is
    seen to give two answers in a state is refused.

    >>> from triagelib.policies import TP1
    >>> model = Model(n=18, alpha1=0.8, u=0.5, r1=10, r2=2, tau1=2, tau2=4)
    >>> evaluate(model, TP1, exact=True)
    Fraction(16306, 5)
    """
    m, policy = prepared(model, exact), checked_policy(policy, steady=True)
    start = (m.n, 0, 0) if start is None else start
    i, k1, k2 = several("start", start, 3, "a state (i, k1, k2)")
    i, k1, k2 = checked_state(i, k1, k2, m.n)

    # Every action lowers the level 2i + k1 + k2, so by the time we come to a level
    # the chance of visiting each of its states is complete.
    chances: dict[int, dict[State, Number]] = defaultdict(lambda: defaultdict(int))
    chances[2 * i + k1 + k2][i, k1, k2] = 1
    total = m.number(0)
    for level in range(2 * i + k1 + k2, 0, -1):
        for state, chance in chances.pop(level, {}).items():
            cost, outcomes = step(m, state, policy(*state))
            total += chance * cost
            for p, (i, k1, k2) in outcomes:
                chances[2 * i + k1 + k2][i, k1, k2] += chance * p
    return total
