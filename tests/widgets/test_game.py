import subprocess
import sys

import pytest
from lessons import LESSONS, cells

import triagelib as tl
from triagelib.policies import NT, SC1, SC2, SU, TAF, TP1, TR
from triagelib.widgets import Game, debrief

ROAD = tl.Model(n=8, alpha1=0.5, u=1, r1=5, r2=1, tau1=4, tau2=4)


def play(game, policy):
    while any(game.scene.state):
        game.buttons[policy(*game.scene.state)].click()
        assert game.error is None


def test_the_game_finds_regret_only_in_poor_play():
    game = Game(ROAD, seed=3)
    game.buttons[SC1].click()  # nobody to serve yet
    assert game.scene.state == (8, 0, 0) and game.buttons[SC1].disabled
    for policy, flawless in (tl.solve(ROAD), True), (TAF, False):
        play(game, policy)
        assert ("+ 0.0 (regret)" in game.verdict) == flawless
        game.reset()
        assert not game.buttons[TR].disabled


def test_the_score_counts_each_finished_incident_once():
    game = Game(ROAD, seed=3)
    game.act(TR)  # and abandon it
    for name in "Only 3", "A crowd of 20", "20, with slow triage":
        game.rounds.label = name
        play(game, NT)
        game.refresh()
    small, crowd, slow = (regret for _, regret in game.scores)
    large = ROAD.replace(n=20)  # NT learns nothing, so its regret is its mean excess
    excess = tl.evaluate(large, NT) - tl.solve(large).value(20, 0, 0)
    assert small == slow == 0 and crowd == pytest.approx(excess)
    assert f"A crowd of 20: {excess:.1f}" in game._scores.value


def test_a_replay_can_improve_a_round_and_never_spoil_it():
    game, best = Game(ROAD, seed=3), tl.solve(ROAD)
    seen = []
    for policy in TAF, best, NT:
        game.reset()
        play(game, policy)
        assert ("perfect round" in game.verdict) == (policy is best)
        assert "A move&#x27;s regret is" in game._notes.value
        seen.append(game.least_regret("8 patients"))
    assert seen[0] > 0 == seen[1] == seen[2]
    assert "8 patients: ✓ perfect · Only 3: not played" in game._scores.value


def test_a_perfect_round_offers_the_next_until_all_are_perfect():
    game = Game(ROAD, seed=3)
    for name in "Only 3", "A crowd of 20", "20, with slow triage":
        assert "triage-hidden" in game.onward._dom_classes
        play(game, tl.solve(game.scene.model))
        assert f"Go on to “{name}”" in game.verdict
        assert "triage-hidden" not in game.onward._dom_classes
        game.onward.click()
        assert game.rounds.label == name
    play(game, NT)
    assert "every round perfectly" in game.verdict


def test_the_scene_gives_away_no_class_before_its_triage():
    stages = set()
    for others in [1] * 7, [2] * 7:
        game = Game(ROAD)
        game.scene.restart([2, *others])
        for action in TR, SU, SU:
            game.act(action)
        stages.add(game._stage.value)
    (stage,) = stages
    assert "Patient 1: delayed, waiting" in stage
    assert "Patient 2: untriaged, treated" in stage


@pytest.mark.parametrize(
    ("model", "policy", "better", "why"),
    [
        (ROAD, TAF, "Serve immediate", "known to be immediate"),
        (ROAD, NT, "Triage", "7 other untriaged could have gone ahead"),
        (ROAD, TP1, "Serve untriaged", "could help only 1 other untriaged"),
        (ROAD.replace(u=2), TP1, "Serve untriaged", "never wins back"),
        (
            ROAD,
            lambda i, k1, k2: TR if i == 8 else SC2 if k2 else NT(i, k1, k2),
            "Triage",
            "the delayed can best wait",
        ),
    ],
)
def test_the_debrief_leads_with_the_costliest_decision(model, policy, better, why):
    scene, best = tl.Scene(model, classes=[2, 1] * 4).play(policy), tl.solve(model)
    first = debrief.lessons(scene, best)[0]
    worst = max(best.regret(e.state, e.action) for e in scene.timeline)
    assert f"lost {worst:.4g}." in first and f"“{better}” was better" in first
    assert why in first


def test_the_first_lessons_game_starts_without_matplotlib():
    """In a browser, importing it would keep a visitor waiting for seconds."""
    opening = cells(LESSONS[0], "code")[0].source
    assert "Game(" in opening
    script = f"{opening}\nimport sys; sys.exit('matplotlib' in sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True, capture_output=True)


def test_a_tie_is_named_when_perfect_play_differs_from_best_play():
    scene = tl.Scene(ROAD, classes=[1] * 8)
    scene.play(tl.policies.triage_when(lambda i, k2: i - k2 >= 4))
    assert "the two moves tie" in debrief.triages(scene, tl.solve(ROAD))
