"""What a search found, and how it says so."""

from collections import Counter
from dataclasses import dataclass, field
from textwrap import fill, indent

from ..model import Model
from .comparison import Comparison, PlainAnswer

ROUNDING_MAY_REFUTE = (
    "Floats were used on this model, so rounding may be the cause. Look at how far "
    "apart the two sides are: a Comparison shows them."
)
OWN_FLOATS_MAY_REFUTE = (
    "If it makes floats of its own, as math and NumPy do, rounding may be the cause. "
    "Return a Comparison to see both sides."
)
ROUNDING_MAY_HIDE = (
    "Floats were used on {} of the models, where rounding may hide a difference of "
    "less than one part in 10¹²."
)


@dataclass
class Report:
    """What a search covered, or the counterexample that it found."""

    title: str
    models: int = 0
    comparisons: int = 0
    borderline: int = 0  # models on any boundary; `boundaries` counts each kind
    boundaries: Counter[str] = field(default_factory=Counter)
    counterexample: Model | None = None
    failure: Comparison | None = None
    models_in_floats: int = 0
    failed_in_floats: bool = False

    @property
    def passed(self) -> bool:
        """Something was tested, and nothing failed."""
        return self.comparisons > 0 and self.counterexample is None

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        if self.counterexample is not None:
            verdict, details = "COUNTEREXAMPLE", self._what_failed()
        elif self.passed:
            verdict, details = "no counterexample", self._what_was_covered()
        else:
            verdict = "NOT TESTED"
            details = ["No model met the hypotheses and gave something to compare."]
        lines = [f"{self.title}: {verdict}"]
        for detail in details:
            lines += indent(detail, "  ").splitlines()
        return "\n".join(fill(line, 88, subsequent_indent="    ") for line in lines)

    def _what_failed(self) -> list[str]:
        details = [repr(self.counterexample), str(self.failure)]
        if self.failed_in_floats:
            details.append(ROUNDING_MAY_REFUTE)
        elif isinstance(self.failure, PlainAnswer):
            details.append(OWN_FLOATS_MAY_REFUTE)
        return details

    def _what_was_covered(self) -> list[str]:
        kind = "comparisons" if self.models_in_floats else "exact comparisons"
        details = [
            f"{self.comparisons:,} {kind} in {self.models} models, "
            f"{self.borderline} of them exactly on a boundary"
        ]
        if self.models_in_floats:
            details.append(ROUNDING_MAY_HIDE.format(self.models_in_floats))
        return details
