"""What a claim is: hypotheses, and a conclusion made of comparisons."""

from collections.abc import Callable, Iterable
from contextvars import copy_context
from dataclasses import dataclass
from fractions import Fraction
from numbers import Real
from operator import eq, ge, gt, le, lt, ne
from typing import Any

import numpy as np

from .._inputs import InputError, one_of
from ..actions import State
from ..arithmetic import Rounded, trial
from ..hypotheses import HYPOTHESES
from ..model import Model

RELATIONS = {"<": lt, "<=": le, "==": eq, "!=": ne, ">=": ge, ">": gt}


@dataclass(frozen=True)
class Comparison:
    """`left relation right`, with what it means in words and where it is claimed."""

    left: Any
    relation: str
    right: Any
    meaning: str = "left side against right side"
    state: State | None = None

    def __post_init__(self) -> None:
        one_of("relation", self.relation, RELATIONS)

    def __bool__(self) -> bool:
        left, right = self.left, self.right
        if isinstance(left, Real) and any(isinstance(x, float) for x in (left, right)):
            left = Rounded(left)
        return bool(RELATIONS[self.relation](left, right))

    def __str__(self) -> str:
        if self.right is True:  # a conjecture that gave a plain True or False
            return f"{self.meaning} gave {self.left}"
        where = f"In state {self.state}: " if self.state else ""
        sides = f"{self.left} {self.relation} {self.right}"
        return f"{where}{self.meaning}\n  that is, {sides}, which is {bool(self)}"


Conclusion = Callable[[Model], bool | Comparison | Iterable[bool | Comparison]]


@dataclass(frozen=True)
class Claim:
    """If a model meets the `hypotheses`, every comparison in `conclusion` holds."""

    name: str
    hypotheses: tuple[str, ...]
    conclusion: Conclusion

    def comparisons(self, model: Model) -> list[Comparison]:
        """The conclusion on one model, whatever its hypotheses; exact if it can be."""
        found: list[Comparison] = []
        for kind in Fraction, Rounded:
            context = copy_context()
            try:
                found = context.run(self._conclude, model, kind)
            except Exception as error:
                # Fractions may be too slow, or meet code that takes floats only.
                unsuited = isinstance(error, InputError | TypeError | AttributeError)
                if unsuited and (kind is Fraction or found):
                    continue
                error.add_note(f"{self.name} was being tried on {model!r}")
                raise
            # A plain False may be the work of the reader's own floats, as in 0.1 <= u.
            if context[trial] is kind and all(c for c in found if c.right is True):
                break
        return found

    def _conclude(self, model: Model, kind: type) -> list[Comparison]:
        trial.set(kind)
        result = self.conclusion(model.exact())
        parts = result if isinstance(result, Iterable) else [result]
        return list(map(self._as_comparison, parts))

    def _as_comparison(self, part: object) -> Comparison:
        if isinstance(part, bool | np.bool_):
            return Comparison(bool(part), "==", True, "The conjecture")
        if isinstance(part, Comparison):
            return part
        wanted = "return or yield True, False or a Comparison"
        raise InputError(f"{self.name} must {wanted}, not {part!r}.")

    def __repr__(self) -> str:
        lines = [f"\n  {h:19}{HYPOTHESES[h].statement}" for h in self.hypotheses]
        return f"{self.name} assumes{''.join(lines) or ' nothing'}"
