"""What the course remembers, the map that shows it, and files that misbehave."""

import json
import os
import subprocess

import pytest
from lessons import LESSONS

import triagelib as tl
from triagelib.course import cli, memory
from triagelib.course.map import CourseMap
from triagelib.course.memory import FILE, MAP, Memory
from triagelib.exercises import Practice, expect
from triagelib.widgets import Game, Guess

ROAD = tl.Model(n=8, alpha1=0.5, u=1, r1=5, r2=1, tau1=4, tau2=4)
# As version 0.3.0 writes it. Readers have such files, so this must always be read.
FORMAT_1 = """\
{"format": 1, "lesson": "a.ipynb", "item": "exercises", "value": [1, 2]}
{"format": 1, "lesson": "a.ipynb", "item": "guess", "value": "no"}
{"format": 1, "lesson": "a.ipynb", "item": "exercise 1", "value": "solved"}
{"format": 1, "lesson": "a.ipynb", "item": "exercise 2", "value": "tried"}
"""


@pytest.fixture(autouse=True)
def file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv(memory.SWITCH)
    monkeypatch.setattr(memory, "_unsaved", {})
    (tmp_path / MAP).touch()
    return tmp_path / FILE


def opened(lesson="a.ipynb"):
    """A lesson in a new kernel: one checked exercise, and one written."""
    practice = Practice(lesson)
    practice.exercise(1, "Half of eight")(lambda x: expect(x, to_be=4, hint="Divide."))
    practice.written(2, "Why?")
    practice.summary()
    return practice


def tally(practice):
    return "\n".join(practice._summary())


def finish(lesson):
    practice = opened(lesson)
    practice.check(1, 4)
    practice.mark(2).buttons.label = "It makes every point"


def test_a_guess_a_verdict_and_a_mark_outlive_the_kernel():
    Guess("yes", "no", lesson="a.ipynb").buttons.value = "no"
    finish("a.ipynb")
    again = opened()
    again.check(1, ...)  # the stub, as waking runs it
    assert Guess("yes", "no", lesson="a.ipynb").buttons.value == "no"
    assert "solved 1 of 1" in tally(again) and "Right, by your own" in tally(again)
    assert Guess("yes", "no", lesson="b.ipynb").buttons.value is None
    assert "solved 0 of 1" in tally(opened("b.ipynb"))


def test_a_later_wrong_try_takes_nothing_away_but_a_mark_can_be_withdrawn():
    finish("a.ipynb")
    again = opened()
    again.check(1, 5)
    again.mark(2).buttons.label = "Not yet"
    assert "solved 1 of 1" in tally(opened())
    assert "Not right yet, by your own" in tally(opened())


def test_a_best_round_is_kept_for_its_own_road_only():
    game, best = Game(ROAD, lesson="a.ipynb"), tl.solve(ROAD)
    while any(game.scene.state):
        game.act(best.action(*game.scene.state))
    again = Game(ROAD, lesson="a.ipynb")
    assert again.least_regret("8 patients") == 0 and again.rounds.label == "Only 3"
    assert Game(ROAD.replace(u=2), lesson="a.ipynb").least_regret("8 patients") is None


def test_two_open_lessons_do_not_undo_each_other():
    first, second = opened("a.ipynb"), opened("b.ipynb")
    first.check(1, 4)
    second.check(1, 4)
    first.mark(2).buttons.label = "Not yet"
    assert all("solved 1 of" in tally(opened(x)) for x in ("a.ipynb", "b.ipynb"))


@pytest.mark.parametrize(
    "damage",
    [
        lambda good: good,
        lambda good: b"\xef\xbb\xbf" + good.replace(b"\n", b"\r\n"),
        lambda good: good + b'{"format": 1, "less',
        lambda good: b"\xff\x00\xfe\n[]\nnull\n7\n{}\n" + good,
        lambda good: good + good.replace(b't": 1', b't": 2').replace(b"no", b"yes"),
        lambda good: good.replace(b"[1, 2]", b'{"odd": null}') + good,
    ],
    ids=["whole", "notepad", "cut", "junk", "later", "odd"],
)
def test_damage_costs_only_the_damaged_lines(file, damage):
    file.write_bytes(before := damage(FORMAT_1.encode()))
    assert Guess("yes", "no", lesson="a.ipynb").buttons.value == "no"
    assert "solved 1 of 1" in tally(opened())
    finish("b.ipynb")
    assert "solved 1 of 1" in tally(opened("b.ipynb"))
    assert file.read_bytes().startswith(before)


def test_a_file_that_cannot_be_written_is_said_and_stops_nothing(file):
    file.mkdir()  # even root cannot write to it
    practice = opened()
    practice.check(1, 4)
    assert "solved 1 of 1" in tally(practice) and "cannot be written" in tally(practice)
    file.rmdir()
    practice.mark(2).buttons.label = "Not yet"
    assert "cannot be written" not in tally(practice)
    assert '"exercise 1", "value": "solved"' in file.read_text()


def test_deleting_the_file_starts_afresh(file):
    finish("a.ipynb")
    file.unlink()
    assert "solved 0 of 1" in tally(opened())


def test_switched_off_it_neither_reads_nor_writes(file, monkeypatch):
    file.write_text(FORMAT_1)
    monkeypatch.setenv(memory.SWITCH, "off")
    assert "solved 0 of 1" in tally(opened())
    finish("b.ipynb")
    assert file.read_text() == FORMAT_1
    stored = CourseMap({"a.ipynb": ("a", "Why?")})._repr_html_()
    assert "Not begun" not in stored and "Begin with" not in stored


def test_a_lesson_in_a_subfolder_shares_the_file(file, monkeypatch):
    (below := file.parent / "week 1").mkdir()
    monkeypatch.chdir(below)
    Memory("a.ipynb").keep("guess", "no")
    assert json.loads(file.read_text())["value"] == "no"


def test_an_update_keeps_it_and_a_return_opens_the_map(file, monkeypatch):
    commands = []
    monkeypatch.setattr(os, "environ", dict(os.environ))
    monkeypatch.setattr(os, "execv", lambda *_: None)
    monkeypatch.setattr(subprocess, "call", lambda words, **_: commands.append(words))
    cli.main(["lab", str(file.parent)])
    file.write_text(FORMAT_1)
    cli.main(["lab", str(file.parent), "--update"])
    first, later = (" ".join(words) for words in commands)
    assert f"tree/{LESSONS[0].name}" in first and f"tree/{MAP}" in later
    assert file.read_text() == FORMAT_1


def test_the_map_leads_on():
    def course():
        return CourseMap({f"{x}.ipynb": (x, "<b>Why?") for x in "abc"})

    opened("c.ipynb")  # to look is not yet to begin
    assert course().onward == "a.ipynb" and "Begin with" in repr(course())
    opened("b.ipynb").check(1, 4)
    assert course().onward == "b.ipynb"
    assert course().standing("b.ipynb") == "1 of 2 solved"
    for lesson, onward in ("b", "c.ipynb"), ("c", "a.ipynb"), ("a", None):
        finish(f"{lesson}.ipynb")
        assert course().onward == onward
    assert "You have finished" in course()._repr_html_()
    assert "&lt;b&gt;Why?" in course()._repr_html_()


def test_only_a_written_exercise_is_marked_by_the_reader():
    with pytest.raises(tl.InputError, match=r"written exercises, \[2\]"):
        opened().mark(1)
