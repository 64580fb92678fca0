"""Checked proofs: the judging, and the kernel's side of the widget."""

from itertools import permutations

import pytest

import triagelib as tl
from triagelib.course.map import CourseMap
from triagelib.course.memory import FILE, SWITCH, Memory
from triagelib.exercises import FalseStep, Practice, Step, counterexample
from triagelib.exercises.proofs import Proof
from triagelib.exercises.verdicts import NOT_TRIED, RIGHT, WRONG

STEPS = {
    "D": Step("$a < b$."),
    "B": Step("$b < c$, as <b>given</b>."),
    "A": Step("So $a < c$.", after="BD", needs="Compare both with b."),
    "C": FalseStep("$a^2 < b^2$.", counterexample("a = −2, b = 1", "a²", 4, "<", 1)),
}


def lesson():
    practice = Practice("lesson.ipynb")
    practice.proof(1, "Order", STEPS)
    return practice


@pytest.fixture
def remembering(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv(SWITCH)


def test_just_the_orders_that_respect_the_graph_are_right():
    proof = Proof(STEPS)
    orders = ("".join(p) for k in range(5) for p in permutations(STEPS, k))
    assert {order for order in orders if not proof.fault(order)} == {"BDA", "DBA"}


@pytest.mark.parametrize(
    ("order", "letter", "words"),
    [
        ("BAC", "A", "step 2 (A) is true, but does not follow"),
        ("BAD", "A", "Compare both with b."),
        ("BCA", "C", "step 2 (C) is false. Take a = −2, b = 1. There a² is 4, but"),
        ("BDAC", "C", "step 4 (C) is false"),
        ("B", "", "needs 2 more steps"),
        ("BD", "", "needs one more step"),
    ],
)
def test_the_first_fault_is_named(order, letter, words):
    fault = Proof(STEPS).fault(order)
    assert fault.letter == letter and words in fault.words


@pytest.mark.parametrize(
    ("answer", "status", "words"),
    [
        ("d, b, a", RIGHT, "proved"),
        ("BBD", WRONG, "at most once"),
        ("BDZ", WRONG, "from ABCD"),
        ("", WRONG, "letters"),
        (3, WRONG, "letters"),
        (..., NOT_TRIED, ""),
    ],
)
def test_letters_can_be_typed(answer, status, words):
    practice = lesson()
    practice.check(1, answer)
    assert practice.verdicts[1].status == status and words in practice.verdicts[1].words


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        ({"one": Step("x")}, "capital letters"),
        (STEPS | {"A": Step("x", after="BCD")}, "only on the true steps"),
        (STEPS | {"B": Step("x", after="A")}, "circle"),
        (STEPS | {"E": Step("x")}, r"nothing rests on \['A', 'E'\]"),
    ],
)
def test_an_author_is_told_of_a_faulty_graph(steps, words):
    with pytest.raises(tl.InputError, match=words):
        Proof(steps)


@pytest.mark.parametrize(
    "claim", [(1, "<=", 1), (0.1 + 0.2, "==", 0.3), (-1e-15, ">=", 0), (2, ">", 1)]
)
def test_a_counterexample_must_be_one(claim):
    with pytest.raises(tl.InputError, match="no counterexample"):
        counterexample("this", "x", *claim)


def test_only_a_proof_can_be_assembled():
    with pytest.raises(tl.InputError, match=r"checked proofs, \[1\]"):
        lesson().assemble(2)


def test_a_verdict_comes_on_request_and_goes_with_the_next_move():
    practice = lesson()
    board = practice.assemble(1)
    for draft, words, status in (
        ("?", "Add some steps", NOT_TRIED),
        ("BA", "", NOT_TRIED),
        ("BA?", "step 2 (A)", WRONG),
        ("B", "", WRONG),
        ("BDA?", "Right", RIGHT),
    ):
        board.draft.value = draft
        assert words in board.verdict and bool(words) == bool(board.verdict)
        assert practice.verdicts[1].status == status
    assert "solved 1 of 1" in practice._summary()[0]


def test_a_rerun_keeps_the_draft_even_with_the_memory_off():
    practice = lesson()
    practice.assemble(1).draft.value = "BA?"
    again = practice.assemble(1)
    assert again.order == "BA" and "step 2 (A)" in again.verdict


def test_a_restart_keeps_the_draft_the_tally_and_the_map(remembering):
    lesson().assemble(1).draft.value = "DB"
    board = lesson().assemble(1)
    assert (board.order, board.verdict) == ("DB", "")
    board.draft.value = "DBA?"
    assert "Right" in lesson().assemble(1).verdict
    board.draft.value = "C?"  # a look at a false step takes nothing away
    practice = lesson()
    practice.summary()
    assert "solved 1 of 1" in practice._summary()[0]
    course = CourseMap({"lesson.ipynb": ("A lesson", "Why?")})
    assert course.standing("lesson.ipynb") == "✓ All 1 solved"


@pytest.mark.parametrize(("stored", "order"), [("ZBB<D?", "BD"), (["B"], ""), (7, "")])
def test_a_damaged_draft_opens_with_what_is_left(remembering, stored, order):
    Memory("lesson.ipynb").keep("proof 1", stored)
    assert lesson().assemble(1).order == order


def test_the_reader_is_told_if_the_draft_cannot_be_saved(remembering, tmp_path):
    (tmp_path / FILE).mkdir()
    board = lesson().assemble(1)
    board.draft.value = "B"
    assert "cannot be written" in board._words.value


def test_the_still_form_has_the_steps_and_no_answer():
    board = lesson().assemble(1)
    board.draft.value = "BDA?"
    shown = board._repr_mimebundle_()
    page = shown["text/html"]
    assert r"\(a &lt; c\)" in page and "&lt;b&gt;given" in page
    assert page.index("<b>A.") < page.index("<b>B.") < page.index("<b>D.")
    for form in page, shown["text/plain"], board._board():
        assert "3 of these 4 steps" in form
        assert not any(words in form for words in ("Right", "Compare both", "a = −2"))
