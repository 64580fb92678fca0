"""Death curves: f_j(t) is the chance of dying when service begins at minute t.

>>> round(paper().immediate(20), 4)
0.7892
"""

from .curve import Curve, Curves
from .files import example_rpm_table, paper, read_curves, read_rpm_table
from .rpm import RpmTable

__all__ = [
    "Curve",
    "Curves",
    "RpmTable",
    "example_rpm_table",
    "paper",
    "read_curves",
    "read_rpm_table",
]
