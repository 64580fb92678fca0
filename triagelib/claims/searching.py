"""Try a claim on many models. A search is evidence; only a proof is a proof."""

import textwrap
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice

from .._inputs import InputError, whole
from ..hypotheses import ASSUMPTION_1, HYPOTHESES, PROPOSITIONS
from ..model import Model
from .candidates import boundaries, candidates, simpler
from .claim import Claim, Comparison, Conclusion

DRAWS_PER_MODEL = 60  # give up on hypotheses that fewer candidates than this meet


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

    @property
    def passed(self) -> bool:
        """Something was tested, and nothing failed."""
        return self.comparisons > 0 and self.counterexample is None

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        if self.counterexample is not None:
            lines = [f"{self.title}: COUNTEREXAMPLE", repr(self.counterexample)]
            lines += str(self.failure).splitlines()
        elif not self.passed:
            lines = [
                f"{self.title}: NOT TESTED",
                "No model met the hypotheses and gave something to compare.",
            ]
        else:
            lines = [
                f"{self.title}: no counterexample",
                f"{self.comparisons:,} exact comparisons in {self.models} models, "
                f"{self.borderline} of them exactly on a boundary",
            ]
        indents = [""] + ["  "] * (len(lines) - 1)
        return "\n".join(
            textwrap.fill(line, 88, initial_indent=indent, subsequent_indent="    ")
            for line, indent in zip(lines, indents, strict=True)
        )


def search(
    claim: Claim | Conclusion,
    *,
    drop: str | Iterable[str] = (),
    assume: str | Iterable[str] = (),
    models: int = 200,
    seed: int = 0,
) -> Report:
    """Try `claim` on small exact models (N ≤ 6) that meet its hypotheses.

    `claim` may be your own function of a model that returns or yields True, False or
    a Comparison. It is then tried under the hypotheses of `Model.hypotheses`.

    `drop` names hypotheses to do without: each model tried then breaks at least one.
    `assume` adds hypotheses. "assumption_1" stands for all three of its parts.
    """
    if not isinstance(claim, Claim):
        if not callable(claim):
            raise InputError(f"claim must be a Claim or a function, not {claim!r}.")
        claim = Claim(getattr(claim, "__name__", "The claim"), PROPOSITIONS, claim)
    models = whole("models", models, low=1)
    dropped = _names("drop", drop, claim.hypotheses)
    kept = [name for name in claim.hypotheses if name not in dropped]
    kept += _names("assume", assume, HYPOTHESES)

    def admits(m: Model) -> bool:
        return not m.broken(kept) and (not dropped or bool(m.broken(dropped)))

    def failure(m: Model) -> Comparison | None:
        return next((c for c in claim.comparisons(m) if not c), None)

    without = "Assumption 1" if dropped == list(ASSUMPTION_1) else ", ".join(dropped)
    report = Report(claim.name + (f" without {without}" if dropped else ""))
    draws = islice(candidates(whole("seed", seed)), DRAWS_PER_MODEL * max(models, 20))
    for m in islice(filter(admits, draws), models):
        comparisons = claim.comparisons(m)
        report.models += 1
        report.comparisons += len(comparisons)
        report.boundaries.update(edges := boundaries(m))
        report.borderline += bool(edges)
        if not all(comparisons):
            while smaller := next(
                (s for s in simpler(m) if admits(s) and failure(s) is not None), None
            ):
                m = smaller
            report.counterexample, report.failure = m, failure(m)
            break
    return report


def check(*claims: Claim | Conclusion, models: int = 200, seed: int = 0) -> None:
    """Search each claim, assert that it passed, and print what was covered."""
    if not claims:
        raise InputError("check needs at least one claim.")
    for claim in claims:
        report = search(claim, models=models, seed=seed)
        if not report.passed:
            raise AssertionError(report)
        print(report)


def _names(
    parameter: str, given: str | Iterable[str], choices: Iterable[str]
) -> list[str]:
    names: list[str] = []
    for name in [given] if isinstance(given, str) else given:
        names += ASSUMPTION_1 if name == "assumption_1" else [name]
    for name in names:
        if name not in choices:
            raise InputError(
                f"{parameter} cannot name {name!r} here. "
                f"Choose from: {', '.join(choices) or 'nothing (it assumes nothing)'}."
            )
    return names
