"""What the card claims for invented logs whose truth is known."""

from dataclasses import replace

import numpy as np
import pytest
from log_coverage import N, Queue, lesson, trials

import triagelib as tl
from triagelib import logs
from triagelib.logs import advice
from triagelib.logs.caveats import doubts

FACTORY = Queue()
MILD = Queue(0.4, 0.5, 0.97, 0.3, (750, 40), (1, 1), blind=0, missed=0.1)
SHORTENS = Queue(0.3, 1, 1, 0.4, (400, 100), (1, 1), blind=0.5, stretch=1.3)


def drawn(queue, rows, seed=1):
    return queue.log(rows, np.random.default_rng(seed))


def advise(log, told=None, estimate=None):
    """Lesson 14's steps 2 to 5, by its own functions."""
    log, names, rng = log.judged(told), lesson(), np.random.default_rng(0)
    rule = logs.best_rule((estimate or names["estimate"])(log, N))
    replays = logs.replays(rule, names["replay"], log.heaps(N, rng)[:1500])
    spread = logs.spread(rule, names["bootstrap"](log, N, 100, rng))
    return logs.Advice(rule, log.names, log, replays, spread)


def said(found):
    return " ".join([found.verdict, *found.findings, *found.notes])


def best(m):
    return 100 * (1 - tl.solve(m).value(N, 0, 0) / tl.formulas.v_nt(m))


@pytest.mark.parametrize("queue", [FACTORY, MILD, SHORTENS])
def test_a_long_log_gives_the_truth_by_both_routes(queue):
    found = advise(drawn(queue, 20_000))
    assert found.rule.saving == pytest.approx(best(queue.truth()), abs=1)
    assert found.verdict.startswith("Looking pays") and "which agrees" in said(found)


def test_the_replay_catches_an_estimate_that_takes_missed_jobs_for_typical():
    def by_kind(log, n):
        one, two = log.kind == 1, log.kind == 2
        means = [x[rows].mean() for x in (log.rate, log.work) for rows in (one, two)]
        m = tl.Model(n, one.mean(), log.look.mean(), *means)
        return logs.with_mistakes(m, (log.label[one] == 1).mean(), MILD.p)

    found = advise(drawn(MILD, 1000), estimate=by_kind)
    assert not found.rule.looks and best(MILD.truth()) > 10
    assert found.verdict == advice.IN_DOUBT and "replay disagree" in said(found)


def test_the_replay_catches_dear_jobs_that_are_slow_to_look_at():
    log = drawn(Queue(share=0.1, look=0.4, rates=(3000, 50)), 2000)
    found = advise(replace(log, look=log.look * np.where(log.kind == 1, 9, 0.1)))
    assert found.verdict == advice.IN_DOUBT and "replay disagree" in said(found)


def test_a_saving_that_rests_on_the_blind_jobs_says_so():
    log = drawn(SHORTENS, 2000)
    found = advise(log)
    assert found.verdict == "Looking pays, if it is the look that shortens the work."
    assert "If the look is not the cause, this rule loses" in found.findings[-1]
    assert advise(log, told=False).verdict == advice.DOES_NOT_PAY


def test_blind_jobs_that_were_picked_are_not_compared():
    log = drawn(SHORTENS, 2000)
    picked = replace(log, rate=log.rate * np.where(log.label, 1, 0.7))
    found = advise(picked)
    assert not found.log.look_changes_work and found.verdict == advice.IN_DOUBT
    assert "not picked at random" in said(found) and "toss a coin" in said(found)
    assert advise(picked, told=True).log.look_changes_work


def test_a_slight_gap_in_a_long_log_casts_no_doubt():
    log = drawn(replace(FACTORY, blind=0.5), 100_000)
    log = replace(log, rate=log.rate * np.where(log.label, 1, 1.03))
    assert log.comparison.rate.clear and not doubts(log)


def test_a_kind_that_is_examined_less_often_keeps_its_share():
    log = drawn(replace(FACTORY, blind=0), 20_000)
    passed_over = (log.kind == 2) & (log.line % 4 > 0)
    found = advise(replace(log, label_word=np.where(passed_over, 0, log.label_word)))
    assert found.rule.saving == pytest.approx(best(FACTORY.truth()), abs=1)
    assert "examined more often" in said(found)


def test_a_never_look_card_says_how_likely_it_is_that_looking_pays():
    unlucky = (drawn(FACTORY, 40, seed) for seed in range(200))
    log = next(
        x
        for x in unlucky
        if not x.too_few and not logs.best_savings([lesson()["estimate"](x, N)])[0]
    )
    found = advise(log)
    assert "cannot settle" in found.verdict and "0.0% to 0.0%" not in said(found)
    assert "The chance that looking pays, by any rule, is about" in said(found)
    assert found.tentative and "picked by chance" in found.next_steps[0]


def test_a_gap_in_the_work_that_may_be_chance_widens_the_range_and_is_priced():
    many = (drawn(SHORTENS, 60, seed).judged(None) for seed in range(50))
    log = next(
        x for x in many if 2 < x.comparison.work.size / x.comparison.work.error < 2.6
    )
    found, denied, granted = (advise(log, told) for told in (None, False, True))
    assert found.rule.saving == denied.rule.saving
    assert found.spread.most > denied.spread.most + 5
    assert f"the best rule saves {granted.rule.saving:.1f}%" in said(found)


def test_a_card_offers_tp1_only_where_it_is_about_as_good():
    for look, simple in (0.05, True), (0.28, False):
        found = advise(drawn(Queue(look=look), 3000))
        assert found.rule.looks and not found.tentative
        assert any("no counting" in line for line in found.next_steps) == simple


@pytest.mark.parametrize(
    ("blind", "verdict"),
    [(0.5, advice.DOES_NOT_PAY), (0, "Looking does not pay, unless a look shortens")],
)
def test_never_look_is_firm_only_if_blind_jobs_rule_out_shorter_work(blind, verdict):
    assert advise(drawn(Queue(look=1, blind=blind), 1000)).verdict.startswith(verdict)


@pytest.mark.parametrize(
    ("urgent", "normal", "few"), [(4, 50, True), (9, 10, True), (5, 15, False)]
)
def test_too_few_rows_get_no_figures(urgent, normal, few):
    kinds = np.repeat([1, 2], [urgent, normal])
    log = drawn(replace(FACTORY, blind=0), len(kinds))
    found = advise(replace(log, kind_word=kinds, label_word=kinds))
    assert (found.verdict == advice.TOO_FEW) == few == ("%" not in said(found))


def test_many_rows_left_out_or_one_wild_row_are_told():
    log = drawn(FACTORY, 200)
    found = advise(replace(log, left_out={"the work has no end time": 50}))
    assert found.verdict == advice.IN_DOUBT and "20% of the rows" in said(found)
    log.work[7] = 500
    assert "Line 9 alone has" in " ".join(logs.account(log))


def test_a_better_grouping_is_named():
    desk, estimate = logs.help_desk(), lesson()["estimate"]
    groupings = logs.by_grouping(desk, estimate, N)
    (good, most), (poor, least) = groupings
    assert good.names == ["top", "high or low"] and most > 2 * least
    for log, saving in groupings:
        assert saving == pytest.approx(best(estimate(log, N)))
        found = replace(advise(log), groupings=groupings)
        assert ("Grouping top against high or low" in said(found)) == (log is poor)


def three_priorities(examined):
    """Rates of 900, 300 and 100; `examined` is each priority's chance of a look."""
    rng = np.random.default_rng(1)
    log, kind = drawn(replace(FACTORY, blind=0), 3000), rng.integers(1, 4, 3000)
    return replace(
        log,
        groups=(("a", "b"), ("c",)),
        words=("a", "b", "c"),
        kind_word=kind,
        label_word=kind * (rng.random(3000) < np.take(examined, kind - 1)),
        rate=np.take([900.0, 300, 100], kind - 1),
    )


def test_never_looking_costs_the_same_under_any_grouping():
    log = three_priorities([0.3, 0.9, 0.9])
    one, other = (lesson()["estimate"](x, N) for x in log.groupings())
    assert tl.formulas.v_nt(one) == pytest.approx(tl.formulas.v_nt(other))
    assert one.r0 == pytest.approx(log.rate.mean()) and not doubts(log)


def test_a_priority_that_is_never_examined_puts_the_card_in_doubt():
    found = advise(three_priorities([0, 0.9, 0.9]))
    assert found.verdict == advice.IN_DOUBT and "No job of kind a" in said(found)


def test_the_ranges_hold_the_truth_about_nine_times_in_ten():
    """A small sample of tools/log_coverage.py."""
    found = trials(None, rows=100, count=60, draws=60)
    for looks in True, False:
        covered = [x.covered for x in found if x.looks == looks]
        assert len(covered) > 15 and np.mean(covered) > 0.75
    assert 0.8 < np.mean([x.covered for x in found]) < 0.97
    assert np.mean([x.looks != x.pays for x in found if x.firm]) < 0.1
