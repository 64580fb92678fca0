from functools import partial
from itertools import product
from statistics import mean

import numpy as np
import pytest

import triagelib as tl
from triagelib import reneging, study
from triagelib.policies import NT, TP1

KEYS = "table", "n", "eta", "t0", "tau", "alpha1"


def summary(rows):
    rows = [row for row in rows if row["table"] <= 5]
    return (
        [round(mean(row[name] for row in rows), 2) for name in study.POLICIES],
        round(max(row["TP1"] for row in rows), 2),
        sum(row["NT"] < row["TP1"] for row in rows),
    )


def columns(rows):
    """Tables 1 to 5, with a column for the better of the two simple policies."""
    x = {name: np.array([row[name] for row in rows[:150]]) for name in study.POLICIES}
    return x | {"better": np.minimum(x["NT"], x["TP1"])}


def worst_cases(rows):
    return [round(column.max(), 2) for column in columns(rows).values()]


def gains(rows):
    x = columns(rows)
    pairs = ("DTP", "NT"), ("DTP", "TP1"), ("DTP", "better"), ("STP1", "better")
    return [(x[rival] - x[rule]).mean() for rule, rival in pairs]


def test_the_whole_study():
    ours, theirs = study.recompute(), study.published()
    assert len(ours) == 180
    assert [[r[k] for k in KEYS] for r in ours] == [
        [r[k] for k in KEYS] for r in theirs
    ]
    assert summary(ours) == ([2.42, 0.54, 0.17, 0.38, 0.21], 5.54, 47)
    assert summary(theirs) == ([3.41, 9.82, 3.12, 8.76, 2.72], 23.10, 132)

    # What lessons 10 and 11b say of the same rows.
    n, alpha1, nt, tp1, dtp = (
        np.array([row[name] for row in ours[:150]])
        for name in ("n", "alpha1", "NT", "TP1", "DTP")
    )
    assert all(r["DTP"] < 2 for r in ours)
    assert sum(r["DTP"] > 2 for r in theirs) == 109
    better = np.minimum(nt, tp1)
    assert better.max() < 2 and set(n[np.maximum(better, dtp) > 1]) == {20, 25}
    assert (nt < tp1)[alpha1 == 0.9].sum() == 27
    assert not (nt < tp1)[(alpha1 < 0.9) & (n < 20)].any()
    assert (tp1 < 1).sum() == 129 and better[n <= 10].mean() < 0.01
    assert [round((better - dtp)[n == k].mean(), 2) for k in (20, 25)] == [0.10, -0.09]
    assert [round(x[n >= 20].max(), 1) for x in (nt, tp1)] == [4.4, 5.5]
    minutes = n * np.array([row["tau"] for row in ours[:150]])
    assert tp1[(alpha1 < 0.9) & (minutes <= 120)].max() < 2
    assert worst_cases(ours) == [8.12, 5.54, 1.46, 4.24, 1.98, 1.84]
    assert worst_cases(theirs) == [9.25, 23.10, 7.74, 23.10, 7.16, 9.16]
    assert gains(ours) == pytest.approx([2.204, 0.326, 0.009, 0.048], abs=6e-4)
    assert gains(theirs) == pytest.approx([0.697, 7.106, 0.555, 0.152], abs=6e-4)


def test_where_the_papers_text_and_its_tables_differ():
    x = columns(study.published())
    assert ((x["DTP"] > 6).sum(), (x["NT"] < x["DTP"]).sum()) == (7, 11)
    for name in "DTP", "STP1":
        behind = x[name] - x["TP1"]
        assert (behind > 0).sum() == 2 and behind.max() < 0.2


@pytest.mark.parametrize(
    ("n", "alpha1", "deaths"),
    [
        (5, 0.5, [1.9781, 2.0279, 2.0238]),
        (10, 0.1, [2.0743, 2.1497, 2.2699]),
        (25, 0.1, [10.7838, 10.7838, 13.2743]),
    ],
)
def test_reference_values_under_the_convention(n, alpha1, deaths):
    found = study.expected_deaths(study.Convention(n, alpha1, tau=4))
    assert [round(found[name], 4) for name in ("Optimal", "NT", "TP1")] == deaths


def errors(rows, name, **only):
    pairs = zip(rows, study.published(**only), strict=True)
    return [abs(ours[name] - theirs[name]) for ours, theirs in pairs]


def test_the_convention_reproduces_tp1_in_tables_that_it_was_not_found_on():
    rows = study.reconstruct(table=[1, 2, 6])
    assert len(rows) == 90
    assert max(errors(rows, "TP1", table=[1, 2, 6])) < 0.024
    assert max(errors(rows[:30], "NT", table=1)) < 0.05


@pytest.mark.parametrize("half", ["exchanged", "doubled"])
def test_half_of_the_convention_is_not_enough(half):
    rows = study.recompute(kind=partial(study.Convention, **{half: False}), table=1)
    assert mean(errors(rows, "TP1", table=1)) > 1


def test_with_both_halves_off_it_is_the_model_as_printed():
    off = partial(study.Convention, exchanged=False, doubled=False)
    only = {"table": 6, "tau": 4, "alpha1": 0.3}
    assert study.recompute(kind=off, **only) == study.recompute(**only)


def test_a_subclass_is_honoured():
    class Immortal(reneging.Scenario):
        def survival(self, j, t, d):
            return 1

        def mix(self, t):
            return 0.25

        def risk(self, j, t):
            return super().risk(0, t) if j == 0 else 0.4 / j

    s = Immortal(3, 0.9, 4).replace(n=8)
    deaths = pytest.approx(8 * (0.25 * 0.4 + 0.75 * 0.2))
    assert reneging.solve(s).expected_deaths == deaths
    assert reneging.evaluate(s, NT) == deaths
    assert reneging.evaluate(s, TP1) == deaths


def test_a_subclass_that_returns_no_chance_is_refused():
    class Upturned(reneging.Scenario):
        def survival(self, j, t, d):
            return 1 / super().survival(j, t, d)

    with pytest.raises(tl.InputError, match="survival must return chances"):
        reneging.solve(Upturned(3, 0.5, 4))


def test_table_7_under_the_convention():
    only = {"tau": 4, "alpha1_predicted": 0.5}
    (row,) = study.recompute_table_7(replications=8, kind=study.Convention, **only)
    ends = study.reconstruct(table=2, eta=0.9, tau=4, alpha1=[0.3, 0.7])
    assert ends[1]["TP1"] < row["TP1"] < ends[0]["TP1"]


def test_table_7():
    only = {"tau": 4, "alpha1_predicted": 0.5}
    (row,) = study.recompute_table_7(replications=8, **only)
    assert row.keys() == study.published_table_7(**only)[0].keys()
    ends = study.recompute(table=2, eta=0.9, tau=4, alpha1=[0.3, 0.7])
    assert ends[1]["NT"] < row["NT"] < ends[0]["NT"]
    assert 0 < row["NT_halfwidth"] < 1


@pytest.mark.parametrize("only", [{"n": 7}, {"size": 5}, {"tau": []}])
def test_a_slice_that_is_not_in_the_study(only):
    with pytest.raises(tl.InputError, match=next(iter(only))):
        study.recompute(**only)


def test_a_row_names_its_table_and_a_convention_shows_its_switches():
    (row,) = study.recompute(n=5, eta=0.9, tau=4, alpha1=0.5)
    assert repr(row["table"]) == "1"
    shown = repr(study.scenario(row, study.Convention))
    assert shown.startswith("Convention(n=5,")
    assert shown.endswith("shape=1.5, exchanged=True, doubled=True)")
    own = tl.curves.example_rpm_table().curves()
    assert repr(own) in repr(study.Convention(5, 0.5, 4, 1, 0, (9, 90), curves=own))


def test_the_scenarios_are_the_papers():
    settings = [(n // 5, n, eta, 0) for n in range(5, 26, 5) for eta in (0.9, 0.95)]
    settings += [(6, 10, 0.9, t0) for t0 in (10, 30)]
    grid = product(settings, study.TAUS, study.ALPHAS)
    assert [tuple(row[k] for k in KEYS) for row in study.published()] == [
        (*setting, tau, alpha1) for setting, tau, alpha1 in grid
    ]


def test_a_row_is_the_excess_in_percent():
    (row,) = study.recompute(n=5, eta=0.9, tau=4, alpha1=0.5)
    assert row["NT"] == pytest.approx(100 * (1.9766 / 1.9151 - 1), abs=0.005)
    assert row["optimal_deaths"] == pytest.approx(1.9151, abs=5e-5)
    assert repr(row["TP1"]) == "0.0"


def test_table_7_from_its_definition():
    (row,) = study.recompute_table_7(
        replications=2, seed=5, tau=4, alpha1_predicted=0.9
    )
    excess = []
    for true in 0.9 + 0.1 * np.random.default_rng(5).uniform(-0.3, 0.3, 2):
        s = reneging.Scenario(10, true, 4)
        least = reneging.solve(s).expected_deaths
        excess.append(100 * (reneging.evaluate(s, TP1) - least) / least)
    assert (row["eta"], row["TP1"]) == (0.9, pytest.approx(mean(excess)))
    halfwidth = 1.96 * abs(excess[0] - excess[1]) / 2
    assert row["TP1_halfwidth"] == pytest.approx(halfwidth, rel=1e-5)


def test_the_convention_counts_from_the_medics_start():
    plain, late = reneging.Scenario(5, 0.5, 4), study.Convention(5, 0.5, 4, t0=10)
    assert late.mix(13) == plain.mix(6)
    assert late.survival(1, 13, 4) == pytest.approx(plain.survival(1, 4, 6))
