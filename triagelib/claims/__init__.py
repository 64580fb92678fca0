"""The paper's results as claims that you can attack, and the search that does it.

Lemma 2 says that the last untriaged patient is served without triage. It holds, but
not without the hypothesis that a triage adds to that patient's cost:

>>> from triagelib import claims
>>> claims.search(claims.lemma_2, models=20).passed
True
>>> claims.search(claims.lemma_2, drop="triage_adds_cost").passed
False

A *claim* is hypotheses and a *conclusion*, which is a function of a model. A conclusion
that a reader writes is called a *conjecture*. The files, in an order to read them in:

    comparison   one statement about one model, such as "this cost < that cost"
    claim        hypotheses, and a function that makes such statements
    results      the paper's results, each written as a claim
    candidates   the models to try, and simpler versions of one
    searching    try a claim on many models, and simplify a counterexample
    report       what the search says
    trying       run a claim on one model, in fractions if it can be
    rounded      the floats that are used if it cannot
"""

from .claim import Claim
from .comparison import Comparison
from .results import (
    lemma_1,
    lemma_1_iii,
    lemma_2,
    lemma_3,
    lemma_4,
    lemma_5,
    lemma_6,
    policy_costs,
    proposition_1,
    proposition_2,
    proposition_3,
    remark,
    theorem_1_i,
    theorem_1_ii,
    theorem_1_iii,
    theorem_2,
)
from .searching import check, search

__all__ = [
    "Claim",
    "Comparison",
    "check",
    "lemma_1",
    "lemma_1_iii",
    "lemma_2",
    "lemma_3",
    "lemma_4",
    "lemma_5",
    "lemma_6",
    "policy_costs",
    "proposition_1",
    "proposition_2",
    "proposition_3",
    "remark",
    "search",
    "theorem_1_i",
    "theorem_1_ii",
    "theorem_1_iii",
    "theorem_2",
]
