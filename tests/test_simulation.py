from itertools import product
from math import prod

import pytest
from hypothesis import given
from strategies import models

import triagelib as tl
from triagelib.policies import NT, SC1, TAF, TP1, TP2


@given(models)
def test_averaging_over_every_crowd_gives_the_recursion(model):
    share = {1: model.alpha1, 2: model.alpha2}
    for policy in NT, TP1, TP2, TAF:
        mean = sum(
            prod(map(share.get, crowd))
            * tl.Scene(model, classes=crowd).play(policy).cost
            for crowd in product((1, 2), repeat=model.n)
        )
        assert mean == pytest.approx(tl.evaluate(model, policy), abs=1e-9)


def test_only_means_matter(figure_1):
    model = figure_1.replace(n=6, tau0=2.8, c0=30, c1=5, c2=11)
    spreads = []
    for durations in "fixed", "exponential", "lognormal":
        estimate = tl.simulate(model, TP1, seed=1, durations=durations)
        assert abs(estimate.mean - tl.evaluate(model, TP1)) < 4 * estimate.stderr
        spreads.append(estimate.stderr)
    assert spreads == sorted(set(spreads))


def test_seeded_with_a_timeline_of_the_first_run(figure_1):
    one, again, other = (tl.simulate(figure_1, TAF, 5, seed) for seed in (1, 1, 2))
    assert one.mean == again.mean != other.mean
    assert len(one.timeline) == 36
    rate = {1: 10, 2: 2}
    cost = sum(rate[event.hidden_class] * event.end for event in one.timeline[18:])
    assert cost == pytest.approx(one.samples[0])


@pytest.mark.parametrize(
    "bad", [{"runs": 0}, {"runs": 10**9}, {"seed": -1}, {"durations": "normal"}]
)
def test_bad_options(figure_1, bad):
    with pytest.raises(tl.InputError, match=next(iter(bad))):
        tl.simulate(figure_1, NT, **bad)


def test_bad_scenes(figure_1):
    with pytest.raises(tl.InputError, match="classes"):
        tl.Scene(figure_1, classes=[1, 2])
    with pytest.raises(tl.InputError, match="not available"):
        tl.Scene(figure_1).act(SC1)
