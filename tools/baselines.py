"""Slow, plain routes to the library's answers, for the tests and the benchmark.

They use none of the library's transition code.
"""

from collections.abc import Callable
from functools import cache
from math import comb, exp, gamma
from typing import Any

import numpy as np

from triagelib import Action, Model
from triagelib.policies import Policy, State
from triagelib.reneging import Scenario


def all_states(n: int) -> list[State]:
    """In an order in which every state follows its successors."""
    return [
        (i, k1, k2)
        for i in range(n + 1)
        for k1 in range(n - i + 1)
        for k2 in range(n - i - k1 + 1)
    ]


def plain_loop(m: Model) -> dict[State, float]:
    """Equation (1), state by state."""
    a1, a2, u, r0, r1, r2 = map(float, (m.alpha1, m.alpha2, m.u, m.r0, m.r1, m.r2))
    t0, t1, t2, c0, c1, c2 = map(float, (m.tau0, m.tau1, m.tau2, m.c0, m.c1, m.c2))
    v: dict[State, float] = {}
    for i, k1, k2 in all_states(m.n):
        rate, costs = i * r0 + k1 * r1 + k2 * r2, []
        if k1:
            costs.append(c1 + (rate - r1) * t1 + v[i, k1 - 1, k2])
        if i:
            costs.append(c0 + (rate - r0) * t0 + v[i - 1, k1, k2])
            costs.append(
                rate * u + a1 * v[i - 1, k1 + 1, k2] + a2 * v[i - 1, k1, k2 + 1]
            )
        if k2:
            costs.append(c2 + (rate - r2) * t2 + v[i, k1, k2 - 1])
        v[i, k1, k2] = min(costs) if costs else 0.0
    return v


def quantecon_solver(m: Model) -> Callable[[], Any]:
    """Set up a sparse DiscreteDP. The result, when called, gives V on `all_states`."""
    from quantecon.markov import DiscreteDP, backward_induction
    from scipy.sparse import csr_matrix

    index = {state: at for at, state in enumerate(all_states(m.n))}
    pairs, entries = [(0, 0, 0.0)], [(0, 0, 1.0)]  # the empty state absorbs
    for (i, k1, k2), at in index.items():
        rate = i * m.r0 + k1 * m.r1 + k2 * m.r2
        found = {(i - 1, k1 + 1, k2): m.alpha1, (i - 1, k1, k2 + 1): m.alpha2}
        actions: list[tuple[int, Any, dict[State, Any]]] = [
            (k1, m.c1 + (rate - m.r1) * m.tau1, {(i, k1 - 1, k2): 1.0}),
            (i, m.c0 + (rate - m.r0) * m.tau0, {(i - 1, k1, k2): 1.0}),
            (i, rate * m.u, found),
            (k2, m.c2 + (rate - m.r2) * m.tau2, {(i, k1, k2 - 1): 1.0}),
        ]
        for action, (patients, cost, outcomes) in enumerate(actions):
            if patients:
                entries += [
                    (len(pairs), index[s], float(p)) for s, p in outcomes.items()
                ]
                pairs.append((at, action, -float(cost)))
    states, choices, rewards = map(np.array, zip(*pairs, strict=True))
    rows, columns, chances = zip(*entries, strict=True)
    moves = csr_matrix((chances, (rows, columns)), shape=(len(pairs), len(index)))
    problem = DiscreteDP(rewards, moves, 1, states, choices)
    return lambda: -backward_induction(problem, 2 * m.n)[0][0]


def triple_sum(s: Scenario, policy: Policy | None = None) -> float:
    """Equation (6) as printed, memoised: least expected deaths, or `policy`'s."""
    scales = [m / gamma(1 + 1 / s.shape) for m in s.mean_lifetimes]

    @cache
    def at(t: float) -> tuple[float, list[float], dict[float, list[float]]]:
        def alive(t: float) -> list[float]:
            s1, s2 = (exp(-((t / scale) ** s.shape)) for scale in scales)
            return [s.alpha1 * s1 + (1 - s.alpha1) * s2, s1, s2]

        mix = s.alpha1 * alive(t)[1] / alive(t)[0]
        f1, f2 = s.curves.immediate(t), s.curves.delayed(t)
        p = {d: [alive(t + d)[j] / alive(t)[j] for j in range(3)] for d in (s.u, s.tau)}
        return mix, [mix * f1 + (1 - mix) * f2, f1, f2], p

    def b(k: int, n: int, p: float) -> float:
        return comb(n, k) * p**k * (1 - p) ** (n - k)

    @cache
    def v(i: int, k1: int, k2: int, t: float) -> float:
        mix, f, p = at(t)

        def expected(i: int, k1: int, k2: int, served: int | None) -> float:
            d = s.u if served is None else s.tau
            total = 0.0
            for x in range(i + 1):
                bx = b(x, i, p[d][0])
                for y in range(k1 + 1):
                    by = b(y, k1, p[d][1])
                    for z in range(k2 + 1):
                        if served is None:
                            rest = mix * v(x, y + 1, z, t + d)
                            rest += (1 - mix) * v(x, y, z + 1, t + d)
                        else:
                            rest = f[served] + v(x, y, z, t + d)
                        dead = i + k1 + k2 - x - y - z
                        total += bx * by * b(z, k2, p[d][2]) * (dead + rest)
            return total

        others = {
            Action.SC1: (i, k1 - 1, k2, 1),
            Action.SU: (i - 1, k1, k2, 0),
            Action.TR: (i - 1, k1, k2, None),
            Action.SC2: (i, k1, k2 - 1, 2),
        }
        if i + k1 + k2 == 0:
            return 0.0
        if policy:
            return expected(*others[policy(i, k1, k2)])
        return min(expected(*o) for o in others.values() if min(o[:3]) >= 0)

    return v(s.n, 0, 0, s.t0)
