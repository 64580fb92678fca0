"""Patients who die while they wait: the paper's section 6.

>>> scenario = Scenario(n=10, alpha1=0.1, tau=4)
>>> round(solve(scenario).expected_deaths, 4)
1.4899
>>> round(evaluate(scenario, dtp(scenario)), 4)
1.4905
"""

from .evaluation import evaluate
from .heuristics import dtp, linear_model, stp1, stp2, thresholds
from .scenario import MEAN_LIFETIMES, Scenario
from .simulation import simulate
from .solver import solve

__all__ = [
    "MEAN_LIFETIMES",
    "Scenario",
    "dtp",
    "evaluate",
    "linear_model",
    "simulate",
    "solve",
    "stp1",
    "stp2",
    "thresholds",
]
