"""Figures in lessons 09 to 11b and docs/paper.md that no cell of a lesson prints."""

from functools import cache, partial
from itertools import product

import numpy as np
import pytest
from lessons import LESSONS, Run, cells, number
from matplotlib.colors import to_rgb

import triagelib as tl
from triagelib import plots, reneging, study
from triagelib.policies import NT, SC1, SC2, SU, TP1, TR, triage_when
from triagelib.reneging import Scenario
from triagelib.study import POLICIES, Convention

pytestmark = pytest.mark.xdist_group("replication")

CROWD = Scenario(20, 0.1, 6)


def column(rows, name):
    return np.array([row[name] for row in rows])


def excess(scenario, policy, best):
    return 100 * (reneging.evaluate(scenario, policy) / best - 1)


# Lesson 09.


@pytest.fixture(scope="module")
def advice():
    (path,) = [path for path in LESSONS if number(path) == "09"]
    names = Run(path).names
    return lambda *setting: names["advice"](names["fitted_model"](*setting))


def test_the_advice_is_theorem_1_with_the_steeper_class_first(advice):
    curves = tl.curves.paper()
    for n, tau, t0 in product((2, 10, 36), (4, 7), range(0, 121, 10)):
        window = t0, t0 + n * (tau + 0.5)
        r1, r2 = (f.line(*window).slope for f in (curves.immediate, curves.delayed))
        u_tilde = tau * abs(r1 - r2) / (2 * (r1 + r2))
        first = "immediate first" if r1 > r2 else "delayed first"
        pays = n * (u_tilde - 0.5) > u_tilde
        assert advice(n, tau, t0).endswith(first if pays else "skip triage")


def test_where_triage_is_skipped(advice):
    def skips(*setting):
        return advice(*setting) == "skip triage"

    assert [t0 for t0 in range(0, 121, 5) if skips(10, 6, t0)] == [65, 70, 75, 80]
    assert [n for n in range(2, 37) if skips(n, 6, 0)] == [34, 35, 36]
    assert not skips(36, 5, 0)
    assert "delayed first" in advice(10, 6, 90)


# Lesson 10, and the map of a policy that reads the clock.


def drawn(policy, n, **options):
    _, ax = plots.figure()
    plots.policy_map(ax, policy, n, names={a: a.name for a in tl.Action}, **options)
    return {
        (i, k2): tl.Action[line.get_label()]
        for line in ax.lines
        for i, k2 in zip(*line.get_data(), strict=True)
    }


def test_a_timed_map_holds_just_the_states_that_can_occur():
    # Minute 6.5 follows one triage and one service, of four patients.
    optimum = reneging.solve(Scenario(4, 0.5, 6))
    shown = drawn(optimum, 4, t=6.5)
    assert set(shown) == {(1, 0), (2, 0), (3, 0), (0, 1), (1, 1), (2, 1)}
    assert all(optimum.action(i, 0, k2, 6.5) is a for (i, k2), a in shown.items())


def test_the_optimum_passes_over_class_1_late_but_not_early():
    optimum = reneging.solve(CROWD)
    assert set(drawn(optimum, 20, k1=1, t=39.5).values()) == {SC1}
    assert drawn(optimum, 20, k1=1, t=45.5)[0, 13] is SC2
    late = drawn(optimum, 20, k1=1, t=81.5)
    assert (late[1, 5], late[0, 4], late[0, 3]) == (SC2, SC2, SC1)
    assert TR in drawn(optimum, 20, t=39.5).values()
    assert TR not in drawn(optimum, 20, t=45.5).values()

    larger = drawn(reneging.solve(CROWD.replace(n=23)), 20, k1=1, t=81.5)
    assert late.items() < larger.items()


def test_a_readers_own_policy_is_drawn_at_its_minute():
    def timed(i, k1, k2, t):
        return (TP1 if t < 5 else NT)(i, k1, k2)

    assert drawn(timed, 3, t=0) == drawn(TP1, 3) == drawn(TP1, 3, t=9)
    assert drawn(timed, 3, t=9) == drawn(NT, 3)
    assert drawn(partial(timed, t=0), 3) == drawn(TP1, 3)


@pytest.mark.parametrize(
    ("options", "words"),
    [({}, "Give t"), ({"t": 0.3}, "t must be t0"), ({"t": "noon"}, "t must")],
)
def test_a_timed_map_names_t_as_the_cure(options, words):
    with pytest.raises(tl.InputError, match=words):
        drawn(reneging.solve(Scenario(3, 0.5, 6)), 3, **options)


def test_a_timed_map_does_not_hide_an_impossible_action():
    with pytest.raises(tl.InputError, match="not available"):
        drawn(lambda i, k1, k2, t: SU, 3, t=0)


def test_class_1_is_never_passed_over_on_the_way_from_the_start():
    optimum = reneging.solve(CROWD)

    def class_1_first(i, k1, k2, t):
        return SC1 if k1 else optimum.action(i, k1, k2, t)

    deaths = reneging.evaluate(CROWD, class_1_first)
    assert deaths == pytest.approx(optimum.expected_deaths, abs=1e-9)


@pytest.mark.parametrize(
    ("alpha1", "early", "late"),
    [(0.1, TR, SU), (0.5, TR, TR), (0.7, TR, TR), (0.9, SU, TR)],
)
def test_triage_comes_back_to_find_the_delayed(alpha1, early, late):
    best = {t0: reneging.solve(Scenario(10, alpha1, 6, t0=t0)) for t0 in (0, 60, 90)}
    assert [best[t0].action(10, 0, 0, t0) for t0 in best] == [early, SU, late]
    assert best[90].action(9, 0, 1, 90.5) is SC2
    assert best[90].action(9, 1, 0, 90.5) is not SC1


def test_dtp_falls_behind_nt_at_a_delayed_lifetime_of_about_160():
    for lifetime in 150, 170:
        s = Scenario(12, 0.3, 6, mean_lifetimes=(60.96, lifetime))
        behind = reneging.evaluate(s, reneging.dtp(s)) > reneging.evaluate(s, NT)
        assert behind == (lifetime < 160)


def test_dtp_for_the_twenty_patients_of_the_opening_guess():
    best = reneging.solve(CROWD).expected_deaths
    assert round(excess(CROWD, reneging.dtp(CROWD), best), 2) == 0.47


def test_the_thresholds_do_not_look_like_the_actions():
    for line, action in product(("DTP", "STP1", "STP2"), (SU, TR, SC2)):
        apart = np.subtract(*(to_rgb(plots.colour(x)) for x in (line, action)))
        assert np.linalg.norm(apart) > 0.35, (line, action)


# Lesson 11.


@pytest.fixture(scope="module")
def rows():
    return study.reconstruct()


@pytest.fixture(scope="module")
def mended():
    """The published rows, with two of Table 5's exchanged."""
    rows = study.published()
    pair = study.published(table=5, eta=0.95, tau=4, alpha1=[0.7, 0.9])
    a, b = map(rows.index, pair)
    rows[a], rows[b] = rows[b], rows[a]
    return rows


def late(minutes):
    class Late(Convention):
        def risk(self, j, t):
            return super().risk(j, t + minutes if j else t)

    return Late


def close(computed, published):
    return abs(np.subtract(computed, published)) <= 0.05


def test_a_reader_without_a_kernel_sees_the_fit():
    (path,) = [path for path in LESSONS if number(path) == "11"]
    (cell,) = [cell for cell in cells(path, "code") if "def halves" in cell.source]
    assert "reproduced 60 of 60" in cell.outputs[0].data["text/plain"]


def test_the_convention_is_the_formula_that_the_lesson_gives():
    s, t = Convention(10, 0.3, 4, t0=10), 30
    plain = Scenario(10, 0.3, 4)
    for j in 1, 2:
        ratio = plain.survival(j, 0, 2 * 20 + 4) / plain.survival(j, 0, 4)
        assert s.survival(j, t, 4) == pytest.approx(ratio)
        assert s.risk(j, t) == plain.risk(j, t)
    assert s.mix(t) == pytest.approx(plain.mix(2 * 20))


@pytest.mark.parametrize(
    ("half", "fitted", "all_five"), [("doubled", 1.24, 1.53), ("exchanged", 1.66, 2.05)]
)
def test_the_error_with_one_half_off(half, fitted, all_five):
    ours = study.recompute(kind=partial(Convention, **{half: False}), table=1)
    theirs = study.published(table=1)
    errors = [abs(column(ours, x) - column(theirs, x)).mean() for x in POLICIES]
    assert np.mean(errors[:2]) == pytest.approx(fitted, abs=0.006)
    assert np.mean(errors) == pytest.approx(all_five, abs=0.006)


def test_cells_reproduced_with_no_further_rule(rows, mended):
    hits = {x: close(column(rows, x), column(mended, x)) for x in POLICIES}
    assert [hits[x][:30].sum() for x in POLICIES] == [30, 30, 28, 28, 28]
    assert [hits[x][30:].sum() for x in POLICIES] == [0, 150, 0, 108, 0]
    errors = abs(column(rows, "TP1") - column(mended, "TP1"))
    assert (errors <= 0.005).sum() == 81
    assert (round(errors.mean(), 3), round(errors.max(), 3)) == (0.006, 0.023)
    assert close(column(rows, "TP1"), column(study.published(), "TP1")).sum() == 178
    assert (column(mended[30:], "DTP") == 0).sum() == 9
    repeats = column(mended, "STP2") == column(mended, "TP1")
    assert (hits["STP2"] & repeats)[30:].sum() > 100


def test_table_1s_two_misses_triage_all_five(rows, mended):
    pairs = zip(rows[:30], mended[:30], strict=True)
    for ours, theirs in [(a, b) for a, b in pairs if not close(a["DTP"], b["DTP"])]:
        s = study.scenario(ours, Convention)
        assert reneging.linear_model(s).u_tilde < s.u
        every = excess(s, triage_when(lambda i, k2: True), ours["optimal_deaths"])
        assert close(every, theirs["DTP"])


def test_the_column_headed_dtp_matches_the_policy_nt(rows, mended):
    nt, dtp = (column(mended[30:], name) for name in ("NT", "DTP"))
    hits = close(column(rows[30:], "NT"), dtp)[nt != dtp]
    assert (hits.sum(), hits.size) == (117, 119)
    assert (column(rows[30:], "NT") < nt).all()


def test_stp1_matches_in_part_if_it_stops_at_the_first_of_class_2(rows, mended):
    hits = 0
    for ours, theirs in zip(rows[30:], mended[30:], strict=True):
        s = study.scenario(ours, Convention)
        l1, _ = reneging.thresholds(s)
        short = triage_when(lambda i, k2, l1=l1: i > l1 and not k2)
        hits += close(excess(s, short, ours["optimal_deaths"]), theirs["STP1"])
    assert hits == 83


def test_the_nt_column_is_five_minutes_late_or_four_from_minute_30(rows, mended):
    for ours, theirs in zip(rows[30:], mended[30:], strict=True):
        s = study.scenario(ours, late(4 if ours["t0"] == 30 else 5))
        assert close(excess(s, NT, ours["optimal_deaths"]), theirs["NT"])


def test_the_thresholds_fit_better_with_a_smaller_ratio_of_slopes(rows, mended):
    @cache
    def cell(k, threshold, short):
        rule = triage_when(lambda i, k2: i > threshold and not (short and k2))
        return excess(study.scenario(rows[k], Convention), rule, best[k])

    def hits(factor):
        stp1 = stp2 = 0
        for k in range(30, 180):
            m = reneging.linear_model(study.scenario(rows[k]))
            m = m.replace(r1=factor * m.r1)
            l1 = l2 = m.n
            if m.u_tilde > m.u:
                l2 = m.u_tilde / (m.u_tilde - m.u)
                l1 = m.r0 * m.u_tilde + m.n * m.r2 * m.u
                l1 /= m.r0 * (m.u_tilde - m.u) + m.r2 * m.u
            if mended[k]["STP2"] != mended[k]["NT"]:  # the rows that triage
                stp1 += close(cell(k, int(l1), True), mended[k]["STP1"])
                stp2 += close(cell(k, int(l2), False), mended[k]["STP2"])
        return stp1, stp2

    best = column(rows, "optimal_deaths")
    assert (hits(1), hits(0.8)) == ((82, 108), (104, 113))


def test_table_7_comes_closer_but_is_not_reproduced():
    """The mean over the true α1 is taken by three-point Gauss-Legendre quadrature."""
    nodes, weights = np.polynomial.legendre.leggauss(3)
    errors = []
    for row in study.published_table_7():
        forecast = Scenario(10, row["alpha1_predicted"], row["tau"])
        l1, l2 = reneging.thresholds(forecast)
        short = triage_when(lambda i, k2, l1=l1: i > l1 and not k2)
        spread, cells = 0.3 * min(forecast.alpha1, 1 - forecast.alpha1), []
        for alpha1 in forecast.alpha1 + spread * nodes:
            truth = 10, alpha1, row["tau"]
            printed = study.expected_deaths(Scenario(*truth), forecast)
            printed = [100 * (printed[x] / printed["Optimal"] - 1) for x in POLICIES]
            s = Convention(*truth)
            best = reneging.solve(s).expected_deaths
            nt = excess(late(5)(*truth), NT, best)
            rest = (TP1, short, reneging.stp2(forecast), NT)
            ruled = [nt, *(excess(s, policy, best) for policy in rest)]
            copied = ruled if l2 < 10 else [nt, ruled[1], nt, nt, nt]
            cells.append([printed, ruled, copied])
        means = np.average(cells, axis=0, weights=weights)
        errors.append(abs(means - [row[x] for x in POLICIES]))
    assert np.mean(errors, axis=(0, 2)).round(2).tolist() == [5.04, 0.29, 0.23]


def test_forty_triages_under_the_convention():
    s = Convention(1, 0.5, 4)
    assert round(np.prod(s.survival(2, np.arange(40) / 2, 0.5)), 2) == 0.67


# Lesson 11b.

FIFTEEN = Scenario(15, 0.3, 6)
MIXES_AND_SERVICES = list(product(study.ALPHAS, study.TAUS))


def nt_wins(s):
    return reneging.evaluate(s, NT) < reneging.evaluate(s, TP1)


def lives(share):
    return {"mean_lifetimes": (60.96, share * 423.61)}


@pytest.mark.parametrize(
    ("before", "after"),
    [({"u": 1}, {"u": 1.25}), ({"t0": 20}, {"t0": 21}), (lives(0.5), lives(0.4))],
    ids=["u", "t0", "lifetime"],
)
def test_where_nt_overtakes_tp1(before, after):
    assert not nt_wins(FIFTEEN.replace(**before)) and nt_wins(FIFTEEN.replace(**after))


def test_dtp_adapts_to_a_slow_triage_but_not_to_short_lives():
    slow = study.expected_deaths(FIFTEEN.replace(u=3))
    assert slow["TP1"] > 1.1 * slow["Optimal"] == pytest.approx(1.1 * slow["DTP"])
    short = study.expected_deaths(FIFTEEN.replace(**lives(0.4)))
    assert short["DTP"] == pytest.approx(short["TP1"])


@pytest.mark.parametrize(("t0", "tp1_wins"), [(30, 9), (45, 0)])
def test_ten_patients_and_a_late_start(t0, tp1_wins):
    scenarios = [Scenario(10, *case, t0=t0) for case in MIXES_AND_SERVICES]
    assert 15 - sum(map(nt_wins, scenarios)) == tp1_wins


def test_the_delayed_lifetime_matters_and_eta_hardly_moves_it():
    stretch = np.divide(reneging.MEAN_LIFETIMES[0.95], reneging.MEAN_LIFETIMES[0.90])
    assert stretch.round(3).tolist() == [1.525, 1.026]
    grid = list(product(range(5, 26, 5), study.ALPHAS, study.TAUS))
    for share, wins in (1, 22), (0.5, 46):
        assert sum(nt_wins(Scenario(*case, **lives(share))) for case in grid) == wins


@pytest.mark.parametrize(
    ("n", "tau", "skipping_is_worse"),
    [(10, 4, True), (25, 4, True), (25, 6, False), (25, 8, False)],
)
def test_which_wrong_forecast_is_costlier(n, tau, skipping_is_worse):
    def extra(truth, forecast):
        real = Scenario(n, truth, tau)
        rules = reneging.dtp(real.replace(alpha1=forecast)), reneging.dtp(real)
        return np.subtract(*(reneging.evaluate(real, rule) for rule in rules))

    assert (extra(0.3, 0.9) > extra(0.9, 0.3)) == skipping_is_worse
