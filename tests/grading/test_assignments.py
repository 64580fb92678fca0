"""The problem sets themselves: their text, their checks and their key."""

import contextlib
import io
import random
import re
from functools import cache

import nbformat
import pytest
from lessons import LESSONS, ROOT, cells, prose
from problem_sets import COURSE, OLD_COURSE, SETS, find, load, marks, write

import triagelib as tl
from triagelib.exercises import expect
from triagelib.grading import key

pytestmark = pytest.mark.xdist_group("sets")


def execute(name, seed, only=None, course=COURSE, **names):
    for cell in load("source", name, course).cells:
        label = marks(cell).get("grade_id")
        if cell.cell_type == "code" and label and (only is None or label in only):
            exec(cell.source.replace("SEED = 2026", f"SEED = {seed}"), names)
    return names


solved = cache(execute)


@pytest.mark.parametrize("name", SETS)
def test_student_versions_hold_no_secrets(name):
    text = (COURSE / "release" / name / SETS[name]).read_text(encoding="utf-8")
    assert not re.search(r"SOLUTION|HIDDEN|Marking|\b_[A-Za-z]", text.replace("__", ""))
    notebook = nbformat.reads(text, 4)
    assert sum(marks(cell).get("points", 0) for cell in notebook.cells) == 20
    assert "nbgrader" not in "".join(cell.source for cell in notebook.cells)
    assert f'before_you_hand_in("{SETS[name]}")' in notebook.cells[-1].source
    assert notebook.cells[-1].metadata.tags == ["on-request"]


@pytest.mark.parametrize("name", SETS)
def test_cell_ids_and_points_are_those_of_the_first_release(name):
    def graded(course):
        cells = load("source", name, course).cells
        return [(cell.id, cell.cell_type, marks(cell)) for cell in cells if marks(cell)]

    assert graded(COURSE) == graded(OLD_COURSE)


@pytest.mark.parametrize("name", SETS)
def test_another_course_seed_gives_other_answers_that_still_pass(name):
    def answers(seed):
        return [v for k, v in solved(name, seed).items() if k.startswith("answer_")]

    assert answers(2027) != answers(2028)


@pytest.mark.parametrize("name", ["ps1", "ps2", "ps3"])
def test_six_significant_digits_are_enough(name):
    rounded = []

    def six(value):
        if not isinstance(value, float):
            return value
        rounded.append(float(f"{value:.6g}") != value)
        return float(f"{value:.6g}")

    def expect_rounded(answer, *arguments, **options):
        expect(six(answer(*arguments) if callable(answer) else answer), **options)

    names = solved(name, 2027) | {"expect": expect_rounded}
    for cell in load("source", name).cells:
        if cell.cell_type == "code" and marks(cell).get("points"):
            exec(cell.source, names)
    assert any(rounded)


def test_set_2_is_right_about_what_can_check_a_coin():
    names, rng = solved("ps2", 2027), random.Random(1)
    model = names["ROAD"].replace(u=3)

    def coin(i, k1, k2):
        tossed = i and not k1 and rng.random() < 0.5
        return tl.Action.TR if tossed else tl.policies.NT(i, k1, k2)

    runs = tl.simulate(model, coin, runs=4000, seed=1)
    assert abs(runs.mean - names["v_coin"](model, 0.5)) < 3 * runs.stderr
    with pytest.raises(ValueError, match="simulate"):
        tl.evaluate(model, coin)


def question_4(seed, never, rolling):
    answers = {"answer_never": never, "answer_rolling": rolling}
    return execute("ps4", seed, {"setup", "this_year"}, **answers)


def exact_answers(seed, course=COURSE):
    """By the set's recursion, for the model solution's own ROLLING."""
    names = execute("ps4", seed, {"setup", "rolling"}, course)
    s, relief = names["THIS_YEAR"], names["RELIEF"]
    policies = names["never"], names["rolling"](s, relief)
    return [float(names["_exact"](s, policy, relief)) for policy in policies]


def seed_that_draws(minute):
    def drawn(seed):
        draw = random.Random(seed)
        return [draw.randint(*ends) for ends in ((9, 12), (30, 50), (12, 22))][-1]

    return next(seed for seed in range(2026, 3000) if drawn(seed) == minute)


@pytest.mark.parametrize("minute", [12, 13, 14, 15, 16, 20, 21, 22])
def test_set_4_tells_its_two_answers_apart(minute):
    seed = seed_that_draws(minute)
    never, rolling = exact_answers(seed)
    assert never - rolling > 0.06
    for same in never, rolling:
        with pytest.raises(AssertionError, match="exact values"):
            question_4(seed, same, same)


@pytest.mark.parametrize("minute", [16, 20, 22])
def test_set_4_takes_numbers_that_were_right_in_the_first_release(minute):
    seed = seed_that_draws(minute)
    never, rolling = exact_answers(seed, OLD_COURSE)
    assert question_4(seed, never - 0.049, rolling + 0.049)["drawn"] == minute


@pytest.mark.parametrize("seed", [2026, 2029])
def test_the_model_memo_follows_the_seed(seed, tmp_path):
    source = load("source", "ps4")
    find(source, "setup").source = find(source, "setup").source.replace(
        "2026", str(seed)
    )
    find(source, "memo").source = find(source, "memo").source.replace("50_000", "4_000")
    find(source, "numbers").source = "answer_never, answer_rolling = " + str(
        exact_answers(seed)
    )
    source.cells = [c for c in source.cells if "expect_mean" not in c.source]  # slow
    text = key.answer_key(write(tmp_path / "ps4.ipynb", source))
    assert f"course seed {seed}" in text and "```python" not in text

    def row(label):
        line = re.search(rf"^\| {label} \|(.*)", text, re.MULTILINE)[1]
        return [float(number) for number in re.findall(r"[-+]?\d\.\d+", line)]

    rules = "never triage", "always triage", "ROLLING"
    exact = {rule: row(rule) for rule in rules}
    assert [exact[rules[0]][0], exact[rules[2]][0]] == pytest.approx(
        exact_answers(seed), abs=1e-4
    )
    for a, b in (rules[1], rules[0]), (rules[2], rules[0]), (rules[2], rules[1]):
        simulated = row(f"{a}, against {b}")  # against the recursion, at both times
        for when, (middle, low, high) in enumerate([simulated[:3], simulated[3:]]):
            assert abs(middle - exact[a][when] + exact[b][when]) < high - low
    advised = re.search(r'Teach "(.*?)"', text)[1]
    assert exact[advised][0] < min(both[0] for both in exact.values()) + 0.1


def test_the_key_names_a_check_that_the_model_answer_fails(tmp_path):
    source = load("source", "ps3")
    find(source, "numbers").source = "answer_carry = 99"
    with pytest.raises(SystemExit, match="this_year fails"):
        key.answer_key(write(tmp_path / "ps3.ipynb", source))


def test_the_key_says_where_to_run_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with contextlib.redirect_stderr(io.StringIO()) as said, pytest.raises(SystemExit):
        key.main(["ps1"])
    assert "course folder" in said.getvalue()


def test_the_syllabus_has_every_lesson_and_its_own_estimate():
    minutes = {
        path.name.split("_")[0]: int(
            re.search(r"to read, and (\d+) to", prose(path))[1]
        )
        for path in LESSONS
    }
    syllabus = prose(ROOT / "docs" / "instructors.md")
    weeks = re.findall(r"^\| \d \| ([\w, ]+):.*? \| ([\d.]+) \|", syllabus, re.M)
    assert ", ".join(lessons for lessons, _ in weeks).split(", ") == sorted(minutes)
    for lessons, hours in weeks:
        working = sum(minutes[number] for number in lessons.split(", "))
        assert float(hours) == pytest.approx(working / 60, abs=0.5), lessons


def test_each_week_polls_one_of_its_lessons_and_has_its_answer():
    syllabus, plan = (
        prose(ROOT / "docs" / f"{x}.md") for x in ("instructors", "classroom")
    )
    weeks = dict(re.findall(r"^\| (\d) \| ([\w, ]+):", syllabus, re.M))
    polls = re.findall(
        r"(?s)### Week (\d).*?\[lesson (\w+)\]\((.*?)\).*?Answer:\s+\*\*(.*?)\*\*", plan
    )
    assert [week for week, *_ in polls] == list(weeks)
    for week, lesson, link, answer in polls:
        assert lesson in weeks[week].split(", ")
        code = "".join(cell.source for cell in cells(ROOT / "docs" / link, "code"))
        assert f'.reveal("{" ".join(answer.split())}")' in code


def test_the_projects_marking_scheme_adds_up():
    rows = re.findall(
        r"^\| \d\. .*? \| (\d) \| (.*) \|", prose(ROOT / "docs" / "classroom.md"), re.M
    )
    assert all(int(points) == criteria.count("<br>") + 1 for points, criteria in rows)
    assert sum(int(points) for points, _ in rows) == 20
