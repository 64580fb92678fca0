"""What lesson 13 says in prose."""

import pytest
from lessons import ROOT, Run

import triagelib as tl
from triagelib.policies import TR

pytestmark = pytest.mark.xdist_group("ending")
NOTEBOOKS = ROOT / "notebooks"


@pytest.fixture(scope="module")
def stopping():
    return Run(NOTEBOOKS / "13_one_more_look.ipynb")


def verdict(explorer, **values):
    return explorer.canvas.paint(explorer.values | values).verdict


def test_the_leak_in_lesson_06s_counterexample(stopping):
    m = stopping.names["ODD"].exact()
    problem, costs = stopping.names["triage"](m), tl.solve(m, exact=True).costs(3, 0, 0)
    gains = [float(stopping.names["gain"](problem, x)) for x in ((3, 0), (2, 1))]
    assert gains == [-0.05, 0.15] and float(costs[tl.Action.SU] - costs[TR]) >= 0.025


def test_the_answers_under_the_stopping_explorers(stopping):
    selling, searching, lapsing = stopping.explorers
    assert "from 11 with six" in verdict(selling, fee=2.5)
    assert "from 10 with six" in verdict(selling, fee=2.75)
    for spot, dives in (0.1, 4), (0.2, 7), (0.9, 2):
        assert f"miss number {dives}," in verdict(searching, spot=spot)
    assert "miss number 4," in verdict(searching, fee=10)
    assert "no error" in verdict(lapsing, keep=0.9, fee=2.5)
    sale = stopping.names["boat"](2.5, keep=0.9)
    assert stopping.names["leaks"](sale, [(20, 2)])


def test_the_die_and_the_boat_meet_the_condition_for_no_deadline(stopping):
    names = stopping.names
    die, looks = names["dice"](), names["rule_looks"]
    states, prizes = {(0, 99)}, set()
    for _ in range(10):
        states = {y for x in states if looks(die, x) for _, y in die.after(x)}
        prizes |= {pot for pot, _ in states}
    assert max(prizes) == 25 and not any(looks(die, x) for x in states)

    sale = names["boat"](fee=1)
    assert [x for x in range(21) if not looks(sale, (x, 9))] == list(range(15, 21))
    assert not names["leaks"](sale, [(x, 9) for x in range(21)])
