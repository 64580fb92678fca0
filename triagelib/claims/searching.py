"""Try a claim on many models. A search is evidence; only a proof is a proof."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice
from textwrap import fill, indent

from .._inputs import InputError, one_of, whole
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
        verdict = "NOT TESTED"
        detail = "No model met the hypotheses and gave something to compare."
        if self.counterexample is not None:
            verdict = "COUNTEREXAMPLE"
            detail = f"{self.counterexample!r}\n{self.failure}"
        elif self.passed:
            verdict = "no counterexample"
            detail = f"{self.comparisons:,} exact comparisons in {self.models} models, "
            detail += f"{self.borderline} of them exactly on a boundary"
        lines = f"{self.title}: {verdict}\n{indent(detail, '  ')}".splitlines()
        return "\n".join(fill(line, 88, subsequent_indent="    ") for line in lines)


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

    def failures(m: Model) -> list[Comparison]:
        return [c for c in claim.comparisons(m) if not c]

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
            while smaller := next(filter(failures, filter(admits, simpler(m))), None):
                m = smaller
            report.counterexample, report.failure = m, next(iter(failures(m)), None)
            break
    return report


def check(*claims: Claim | Conclusion, models: int = 200, seed: int = 0) -> None:
    """Search each claim, assert that it passed, and print what was covered."""
    if not claims:
        raise InputError("check needs at least one claim.")
    for claim in claims:
        if not (report := search(claim, models=models, seed=seed)):
            raise AssertionError(report)
        print(report)


def _names(option: str, given: str | Iterable[str], known: Iterable[str]) -> list[str]:
    names: list[str] = []
    for name in [given] if isinstance(given, str) else given:
        names += ASSUMPTION_1 if name == "assumption_1" else [name]
    return [one_of(option, name, known) for name in names]
