import numpy as np
import pytest
from scipy.interpolate import PchipInterpolator

import triagelib as tl
from triagelib import curves
from triagelib.curves import Curve, Curves


def test_the_papers_curves_cross_where_it_says():
    for eta, (stated, _) in tl.reneging.MEAN_LIFETIMES.items():
        assert curves.paper().mean_lifetimes(eta)[0] == pytest.approx(stated, abs=0.06)


def test_interpolation_and_extrapolation():
    curve = Curve([10, 20], [0.2, 0.4])
    assert curve([0, 15, 30, 1e6]) == pytest.approx([0.2, 0.3, 0.6, 1])
    assert Curve([0, 1], [0.5, 0.4])(100) == 0
    with pytest.raises(tl.InputError, match="t must"):
        curve(-1)


@pytest.mark.parametrize("window", [(0, 45), (10.3, 10.6), (300, 600)])
def test_lines_agree_with_a_dense_fit(window):
    edges = np.linspace(*window, 40_001)
    t = (edges[1:] + edges[:-1]) / 2
    for curve in curves.paper().immediate, curves.paper().delayed:
        slope, intercept = np.polyfit(t, curve(t), 1)
        assert curve.line(*window) == pytest.approx((intercept, slope), abs=1e-7)


def test_thresholds_that_give_no_lifetime():
    pair = Curves(Curve([0, 9], [0.5, 1]), Curve([0, 5, 9], [0, 0.7, 0.7]))
    with pytest.raises(tl.InputError, match="delayed curve never reaches.* Lower eta"):
        pair.mean_lifetimes(0.9)
    with pytest.raises(
        tl.InputError, match="immediate curve starts at 0.5,.* Raise eta"
    ):
        pair.mean_lifetimes(0.4)


def test_rpm_construction():
    table = curves.example_rpm_table()
    death = 1 - (table.survival[5] + table.survival[6]) / 2
    for smooth in False, True:
        curve = table.curves(immediate=[5, 6], smooth=smooth).immediate
        assert curve(table.minutes) == pytest.approx(death)
        assert (np.diff(curve.chances) >= -1e-15).all()
    inner = curve.minutes[(curve.minutes >= 30) & (curve.minutes <= 300)]
    assert curve(inner) == pytest.approx(PchipInterpolator(table.minutes, death)(inner))


@pytest.mark.parametrize("scores", [[], [13], [8, 9]])
def test_bad_score_groups(scores):
    with pytest.raises(tl.InputError, match="immediate (and|must be one or more)"):
        curves.example_rpm_table().curves(immediate=scores)


def test_lifetimes_fall_between_the_points():
    pair = Curves(Curve([0, 10, 20], [0.2, 0.6, 1]), Curve([0, 10], [0, 0.1]))
    assert pair.mean_lifetimes(0.9) == pytest.approx((17.5, 90))


def test_the_default_scores_are_4_to_8_and_9_to_12():
    survival = {score: np.array([score / 20, 0]) for score in range(13)}
    pair = curves.RpmTable(np.array([0.0, 30]), survival).curves()
    assert (pair.immediate(0), pair.delayed(0)) == pytest.approx((0.7, 0.475))


def test_curves_are_frozen_and_equal_by_their_points():
    curve = Curve([0, 9], [0.5, 1])
    assert len({curve, Curve(curve.minutes, curve.chances)}) == 1
    assert curve not in [Curve([0, 8], [0.5, 1]), Curve([0, 9], [0.4, 1]), 0.5]
    with pytest.raises(AttributeError):
        curve.minutes = [0, 8]
    with pytest.raises(ValueError, match="read-only"):
        curve.chances[0] = 0


@pytest.mark.parametrize(
    "points", [([0], [0]), ([0, 1], [0]), ([0, 0], [0, 1]), ([1, 0.5], [0, 1])]
)
def test_points_that_make_no_curve(points):
    with pytest.raises(tl.InputError, match="increasing times"):
        Curve(*points)


def test_a_curve_gives_a_plain_float_for_a_number_and_shows_its_span():
    curve = Curve([5, 10, 20], [0, 0.5, 1])
    assert type(curve(7)) is float
    assert repr(curve) == "<Curve: 3 points, minutes 5 to 20>"


@pytest.mark.filterwarnings("error")
def test_smoothing_is_the_default_and_keeps_a_plateau_flat():
    survival = {score: np.array([0.9, 0.5, 0.5, 0.1]) for score in range(13)}
    curve = curves.RpmTable(np.array([0.0, 10, 20, 30]), survival).curves().delayed
    assert curve([10, 13, 20]) == pytest.approx([0.5] * 3)
    assert curve(5) > 0.31  # the straight line gives 0.3


def test_the_last_slope_goes_on_from_the_last_point():
    assert Curve([0, 10, 20], [0, 0.1, 0.5])(25) == pytest.approx(0.7)
    assert Curve([0, 10, 20], [0, 1, 0.5])(25) == pytest.approx(0.25)
    assert Curve([0, 10, 20], [0.1, 0, 0.5])(25) == pytest.approx(0.75)
    assert Curve([0, 10, 20], [0, 0.5, 1])(25) == 1
    assert Curve([0, 5, 10, 20], [0, 1, 0.1, 0.5])(25) == pytest.approx(0.7)


def test_a_curve_that_only_touches_the_threshold_reaches_it():
    touching = Curve([0, 10, 20], [0, 0.9, 0.9])
    assert Curves(touching, touching).mean_lifetimes(0.9) == (10, 10)
