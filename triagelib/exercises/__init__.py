"""Checks of the reader's own answers, in the lessons and the problem sets."""

from .cases import varied_models, varied_scenarios
from .judging import expect, of_kind, returning
from .practice import Practice
from .proofs import FalseStep, Step, counterexample
from .watching import forbid

__all__ = [
    "FalseStep",
    "Practice",
    "Step",
    "counterexample",
    "expect",
    "forbid",
    "of_kind",
    "returning",
    "varied_models",
    "varied_scenarios",
]
