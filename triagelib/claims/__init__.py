"""The paper's results as claims that you can attack, and the search that does it.

>>> from triagelib import claims
>>> claims.search(claims.lemma_2, models=20).passed
True
>>> claims.search(claims.lemma_2, drop="triage_adds_cost").passed
False
"""

from .claim import Claim, Comparison
from .results import *  # noqa: F403 (one claim for each numbered result)
from .searching import check, search

__all__ = ["Claim", "Comparison", "check", "search"]
__all__ += [name for name, value in vars().items() if isinstance(value, Claim)]
