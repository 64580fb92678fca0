"""The paper's numerical study (section 6.4): recomputed, and as published.

A row is a dict: the scenario, then each policy's excess mortality in percent,
100 (deaths / optimal deaths − 1). The recomputed figures are not the published ones;
lesson 11 sets them side by side.

>>> row = recompute(n=10, eta=0.90, t0=0, tau=4, alpha1=0.1)[0]
>>> round(row["NT"], 2), published(n=10, eta=0.90, t0=0, tau=4, alpha1=0.1)[0]["NT"]
(5.19, 4.91)
"""

import csv
from ast import literal_eval
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._inputs import generator, one_of, whole
from .actions import Policy
from .curves.files import DATA
from .export import save_csv
from .policies import NT, TP1
from .reneging import MEAN_LIFETIMES, Scenario, dtp, evaluate, solve, stp1, stp2

__all__ = [
    "POLICIES",
    "Convention",
    "expected_deaths",
    "policies",
    "published",
    "published_table_7",
    "recompute",
    "recompute_table_7",
    "reconstruct",
    "save_csv",
    "scenario",
]

Row = dict[str, Any]
Progress = Callable[[Sequence[Row]], Iterable[Row]]  # as tqdm, or widgets.progress
Kind = Callable[..., Scenario]  # Scenario, a subclass, or a functools.partial of one

POLICIES = ("NT", "TP1", "STP1", "STP2", "DTP")
SETTING = ("table", "n", "eta", "t0", "tau", "alpha1")
TAUS, ALPHAS = (4, 6, 8), (0.1, 0.3, 0.5, 0.7, 0.9)


@dataclass(frozen=True, repr=False)
class Convention(Scenario):
    """A scenario with two changes that, together, reproduce the published TP1 columns.

    `doubled`: α1(·) and p_j read 2 (t − t0) in place of t; f_1 and f_2 read t.
    `exchanged`: p_j(t, d) is S_j(t + d) / S_j(d), in place of S_j(t + d) / S_j(t).

    It is inferred from the tables: we have not seen the authors' code. It is no model
    of patients, whose lifetimes would depend on how often the medic acts.
    """

    exchanged: bool = True
    doubled: bool = True

    def _clock(self, t: Any) -> Any:
        return 2 * (t - self.t0) if self.doubled else t

    def mix(self, t: Any) -> Any:
        return super().mix(self._clock(t))

    def survival(self, j: int, t: Any, d: float) -> Any:
        if j == 0:
            return super().survival(0, t, d)
        t = self._clock(t)
        given = d if self.exchanged else t
        return np.exp(self.hazard(j, given) - self.hazard(j, t + d))


def scenario(row: Row, kind: Kind = Scenario) -> Scenario:
    """The scenario that a row of Tables 1 to 6 stands for."""
    options = {"t0": row["t0"], "mean_lifetimes": MEAN_LIFETIMES[row["eta"]]}
    return kind(row["n"], row["alpha1"], row["tau"], **options)


def policies(s: Scenario) -> dict[str, Policy]:
    """The study's five policies, as a medic who expects `s` would set them."""
    return dict(zip(POLICIES, (NT, TP1, stp1(s), stp2(s), dtp(s)), strict=True))


def expected_deaths(s: Scenario, predicted: Scenario | None = None) -> dict[str, float]:
    """Deaths in `s` under all six policies, the heuristics built for `predicted`."""
    least, rivals = solve(s).expected_deaths, policies(predicted or s).items()
    return {"Optimal": least} | {name: evaluate(s, p) for name, p in rivals}


def _excess(deaths: dict[str, float]) -> dict[str, float]:
    # Rounded, so that a tie is a tie and not −1e-14.
    least = deaths["Optimal"]
    return {name: round(100 * (deaths[name] / least - 1), 9) + 0.0 for name in POLICIES}


def recompute(
    progress: Progress = iter, *, kind: Kind = Scenario, **only: Any
) -> list[Row]:
    """Tables 1 to 6, or the rows picked by keywords: `n=10`, `table=[1, 2]`."""
    grid = [{name: row[name] for name in SETTING} for row in published()]
    rows = []
    for row in progress(_picked(grid, only)):
        deaths = expected_deaths(scenario(row, kind))
        rows.append(row | _excess(deaths) | {"optimal_deaths": deaths["Optimal"]})
    return rows


def reconstruct(progress: Progress = iter, **only: Any) -> list[Row]:
    """As `recompute`, but under the `Convention`: not the model as printed."""
    return recompute(progress, kind=Convention, **only)


def recompute_table_7(
    progress: Progress = iter,
    replications: int = 100,
    seed: int = 0,
    *,
    kind: Kind = Scenario,
    **only: Any,
) -> list[Row]:
    """Table 7: the true α1 is uniform within ± 0.3 min(α1, α2) of the predicted one."""
    errors = generator(seed).uniform(-0.3, 0.3, whole("replications", replications, 2))
    fixed = {"n": 10, "eta": 0.90}
    grid = [fixed | {"tau": t, "alpha1_predicted": a} for t in TAUS for a in ALPHAS]
    rows = []
    for row in progress(_picked(grid, only)):
        guess = row["alpha1_predicted"]
        predicted = kind(row["n"], guess, row["tau"])
        excess = [
            _excess(expected_deaths(predicted.replace(alpha1=true), predicted))
            for true in guess + errors * min(guess, 1 - guess)
        ]
        for name in POLICIES:
            samples = np.array([replication[name] for replication in excess])
            halfwidth = 1.96 * float(samples.std(ddof=1)) / len(samples) ** 0.5
            row |= {name: float(samples.mean()), f"{name}_halfwidth": halfwidth}
        rows.append(row)
    return rows


def published(**only: Any) -> list[Row]:
    """Tables 1 to 6 as Sun, Argon and Ziya print them, in the order of `recompute`."""
    rows = _picked(_read("published_tables_1_to_6.csv"), only)
    return sorted(rows, key=lambda row: [row[name] for name in SETTING])


def published_table_7(**only: Any) -> list[Row]:
    """Table 7 as Sun, Argon and Ziya print it."""
    return _picked(_read("published_table_7.csv"), only)


def _read(name: str) -> list[Row]:
    names, *lines = csv.reader((DATA / name).read_text("utf-8").splitlines())
    return [dict(zip(names, map(literal_eval, line), strict=True)) for line in lines]


def _picked(rows: list[Row], only: dict[str, Any]) -> list[Row]:
    for name, wanted in only.items():
        one_of("a column", name, rows[0])
        values = sorted({row[name] for row in rows})
        chosen = [one_of(name, x, values) for x in np.ravel(wanted).tolist() or [[]]]
        rows = [row for row in rows if row[name] in chosen]
    return rows
