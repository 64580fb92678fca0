"""When is it worth stopping to triage? A teaching model, never clinical advice.

After Z. Sun, N. T. Argon and S. Ziya, "Patient Triage and Prioritization Under
Austere Conditions", Management Science 64(10):4471-4489, 2018.

>>> import triagelib as tl
>>> model = tl.Model(n=18, alpha1=0.8, u=0.5, r1=10, r2=2, tau1=2, tau2=4)
>>> tl.solve(model).action(18, 0, 0)
Action.TR

This import needs NumPy alone. Pictures are in `triagelib.plots`, and controls in
`triagelib.widgets`.
"""

from . import claims, curves, formulas, policies, reneging, study
from ._inputs import InputError
from .actions import Action
from .curves import read_curves
from .evaluation import evaluate
from .hypotheses import HypothesisWarning
from .model import Model
from .simulation import Scene, simulate
from .solver import solve

__all__ = [
    "Action",
    "HypothesisWarning",
    "InputError",
    "Model",
    "Scene",
    "claims",
    "curves",
    "evaluate",
    "formulas",
    "policies",
    "read_curves",
    "reneging",
    "simulate",
    "solve",
    "study",
]

# `triagelib.cli`, `.handin` and `.saving` were released under those names, and still
# import. They now live in course/, so that this folder shows only the mathematics.
__path__.append(f"{__path__[0]}/_former_names")
