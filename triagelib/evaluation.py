"""The expected cost of any policy, by following its probabilities forward."""

from collections import defaultdict

from ._inputs import Number
from .dynamics import prepared, step
from .model import Model
from .policies import Policy, State, checked_policy, checked_state


def evaluate(
    model: Model, policy: Policy, *, start: State | None = None, exact: bool = False
) -> Number:
    """The expected total cost of `policy` from `start`, by default (n, 0, 0).

    The policy is asked only about the states that it can reach.

    >>> from triagelib.policies import TP1
    >>> model = Model(n=18, alpha1=0.8, u=0.5, r1=10, r2=2, tau1=2, tau2=4)
    >>> evaluate(model, TP1, exact=True)
    Fraction(16306, 5)
    """
    m, policy = prepared(model, exact), checked_policy(policy)
    i, k1, k2 = checked_state(*(start or (m.n, 0, 0)), n=m.n)

    # Every action lowers the level 2i + k1 + k2, so by the time we come to a level
    # the chance of visiting each of its states is complete.
    chances: dict[int, dict[State, Number]] = defaultdict(lambda: defaultdict(int))
    chances[2 * i + k1 + k2][i, k1, k2] = 1
    total = m._cast(0)
    for level in range(2 * i + k1 + k2, 0, -1):
        for state, chance in chances.pop(level, {}).items():
            cost, outcomes = step(m, state, policy(*state))
            total += chance * cost
            for p, (i, k1, k2) in outcomes:
                chances[2 * i + k1 + k2][i, k1, k2] += chance * p
    return total
