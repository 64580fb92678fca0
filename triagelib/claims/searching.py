"""Try a claim on many models. A search is evidence; only a proof is a proof."""

from collections.abc import Callable, Iterable
from itertools import islice

from .._inputs import InputError, whole
from ..hypotheses import ASSUMPTION_1, PROPOSITIONS, spelt_out
from ..model import Model
from .candidates import boundaries, candidates, simpler
from .claim import Claim
from .report import Report
from .trying import Conclusion, Outcome

# Hypotheses may contradict one another, so a search must give up at some point. It
# draws this many candidates for each model that is asked for, and at least 1,200.
DRAWS_PER_MODEL, FEWEST_DRAWS = 60, 1200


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
    `assume` adds hypotheses. "assumption_1" stands for its three inequalities.
    """
    claim = _as_claim(claim)
    models = whole("models", models, low=1)
    dropped = spelt_out("drop", drop, known=claim.hypotheses)
    kept = [name for name in claim.hypotheses if name not in dropped]
    kept += spelt_out("assume", assume)

    def is_wanted(m: Model) -> bool:
        if m.broken(kept):
            return False
        return bool(m.broken(dropped)) if dropped else True

    report = Report(_title(claim, dropped))
    most_draws = max(DRAWS_PER_MODEL * models, FEWEST_DRAWS)
    for m in islice(candidates(whole("seed", seed)), most_draws):
        if not is_wanted(m):
            continue
        outcome = claim.outcome(m)
        _count(report, m, outcome)
        if outcome.failure is not None:
            m, outcome = _simplest(claim, m, outcome, is_wanted)
            report.counterexample, report.failure = m, outcome.failure
            report.failed_in_floats = outcome.failed_in_floats
            break
        if report.models == models:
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


def _simplest(
    claim: Claim, m: Model, outcome: Outcome, is_wanted: Callable[[Model], bool]
) -> tuple[Model, Outcome]:
    """Simplify a counterexample, one parameter at a time, while it still fails."""
    for candidate in filter(is_wanted, simpler(m)):
        its_outcome = claim.outcome(candidate)
        if its_outcome.failure is not None:
            return _simplest(claim, candidate, its_outcome, is_wanted)
    return m, outcome


def _count(report: Report, m: Model, outcome: Outcome) -> None:
    lies_on = boundaries(m)
    report.models += 1
    report.comparisons += len(outcome.comparisons)
    report.boundaries.update(lies_on)
    if lies_on:
        report.borderline += 1
    if outcome.used_floats:
        report.models_in_floats += 1


def _as_claim(claim: Claim | Conclusion) -> Claim:
    if isinstance(claim, Claim):
        return claim
    if not callable(claim):
        raise InputError(f"claim must be a Claim or a function, not {claim!r}.")
    return Claim(getattr(claim, "__name__", "The claim"), PROPOSITIONS, claim)


def _title(claim: Claim, dropped: list[str]) -> str:
    if not dropped:
        return claim.name
    if dropped == list(ASSUMPTION_1):
        return f"{claim.name} without Assumption 1"
    return f"{claim.name} without {', '.join(dropped)}"
