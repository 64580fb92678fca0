import pytest

import triagelib as tl
from triagelib.policies import SC1, TAF, TR
from triagelib.widgets import Explorer, Game, progress, slider

ROAD = tl.Model(n=8, alpha1=0.5, u=1, r1=5, r2=1, tau1=4, tau2=4)


def test_a_fault_is_told_in_words_and_recovered_from():
    explorer = Explorer(lambda ax, x: f"<b>{1 / x}", x=slider(0, 2, start=1))
    explorer.controls["x"].value = 0
    assert (
        isinstance(explorer.error, ZeroDivisionError) and "failed" in explorer.verdict
    )
    explorer.reset()
    assert explorer.error is None and "&lt;b&gt;1.0" in explorer.children[-1].value


def test_a_fault_at_the_start_is_raised_in_the_cell():
    with pytest.raises(ZeroDivisionError):
        Explorer(lambda ax, x: 1 / x, x=slider(0, 2, start=0))


def test_a_broken_hypothesis_joins_the_verdict():
    explorer = Explorer(lambda ax: f"{tl.formulas.beta(ROAD.replace(n=1)):.1f}")
    assert "Proposition 2 does not cover" in explorer.verdict


def test_a_slow_explorer_waits_for_release_and_says_it_is_working():
    explorer = Explorer(lambda ax, x: f"x is {x}", slow=True, x=slider(0, 2, start=1))
    said = []
    explorer.children[-1].observe(lambda change: said.append(change.new), "value")
    explorer.controls["x"].value = 2
    assert not explorer.controls["x"].continuous_update
    assert "Working" in said[0] and "x is 2" in said[1]


def test_the_game_finds_regret_only_in_poor_play():
    game = Game(ROAD, seed=3)
    game.buttons[SC1].click()  # nobody to serve yet
    assert game.scene.state == (8, 0, 0) and game.buttons[SC1].disabled
    for policy, flawless in (tl.solve(ROAD), True), (TAF, False):
        while any(game.scene.state):
            game.buttons[policy(*game.scene.state)].click()
            assert game.error is None
        assert ("+ 0.0 (regret)" in game.verdict) == flawless
        game.reset()
        assert not game.buttons[TR].disabled


def test_progress_yields_every_item():
    assert list(progress([3, 4])) == [3, 4]
