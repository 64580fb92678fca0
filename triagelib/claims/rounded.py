"""A float for conjectures that cannot be tried in fractions.

It takes any number within one part in 10¹² of it for its equal, so that rounding
error neither refutes `a <= b` nor confirms `a < b` where the two are really tied.

>>> Rounded(0.1) + 0.2 == 0.3, Rounded(0.1) + 0.2 - 0.3
(True, 0.0)
"""

import math
from collections.abc import Callable
from numbers import Real
from typing import Any

from .._inputs import as_fraction
from ..arithmetic import TIE


def _tying(operation: Callable[..., Any]) -> Any:
    """Make a method of Rounded from one of float's, such as `float.__sub__` for a − b.

    The new method differs in two ways. If b is tied with a, it uses a in place of b:
    so a == b is true, a < b is false, and a − b is exactly 0. And where float's method
    gives a float, it gives a Rounded.
    """

    def method(self: float, other: Any) -> Any:
        if isinstance(other, Real):
            tied = math.isclose(self, other, rel_tol=TIE)
            other = self if tied else float(other)
        result = operation(self, other)
        return Rounded(result) if isinstance(result, float) else result

    return method


class Rounded(float):
    """Arithmetic on one gives another. NumPy and `math` give plain floats back."""

    __eq__ = _tying(float.__eq__)
    __ne__ = _tying(float.__ne__)
    __lt__ = _tying(float.__lt__)
    __le__ = _tying(float.__le__)
    __gt__ = _tying(float.__gt__)
    __ge__ = _tying(float.__ge__)
    __hash__ = float.__hash__

    # Python calls the second of each pair when the Rounded is on the right.
    __add__, __radd__ = _tying(float.__add__), _tying(float.__radd__)
    __sub__, __rsub__ = _tying(float.__sub__), _tying(float.__rsub__)
    __mul__, __rmul__ = _tying(float.__mul__), _tying(float.__rmul__)
    __truediv__, __rtruediv__ = _tying(float.__truediv__), _tying(float.__rtruediv__)
    __pow__, __rpow__ = _tying(float.__pow__), _tying(float.__rpow__)
    __mod__, __rmod__ = _tying(float.__mod__), _tying(float.__rmod__)
    __floordiv__ = _tying(float.__floordiv__)
    __rfloordiv__ = _tying(float.__rfloordiv__)

    def __neg__(self) -> "Rounded":
        return Rounded(-float(self))

    def __pos__(self) -> "Rounded":
        return self

    def __abs__(self) -> "Rounded":
        return Rounded(abs(float(self)))

    def as_integer_ratio(self) -> tuple[int, int]:
        """Make `Fraction(1, 10) == Rounded(0.1)` true, as the reverse already is.

        With a Fraction on the left, Python does not call the methods above. It turns
        the float into a fraction, by this method. Float's would give 0.1's exact
        value, 3602879701896397/36028797018963968. Ours keeps only 15 digits, and gives
        1/10. That allows for less rounding error than the other methods do.
        """
        return as_fraction(float(self)).as_integer_ratio()
