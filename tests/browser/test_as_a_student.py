"""Lessons 00 and 06, by their printed instructions, with Jupyter's own settings."""

import os
import re
import subprocess
import sys
import time
from contextlib import contextmanager

import nbformat
import pytest
from lessons import LESSONS
from playwright.sync_api import expect
from student import LAPTOP, Student
from waiting import wait_until_saved

pytestmark = [pytest.mark.browser, pytest.mark.xdist_group("student")]
START, LINE = LESSONS[0].name, LESSONS[6].name
HOME = "JUPYTERLAB_SETTINGS JUPYTERLAB_WORKSPACES JUPYTER_CONFIG JUPYTER_DATA"
HANG_ONCE = """
import os, signal, time
if not os.path.exists("hung"):
    os.mkdir("hung")
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    time.sleep(600)
"""


@contextmanager
def visit(browser, home, place=None, on_socket=None):
    """Run `triagelib lab --no-browser`, and open the address that it prints."""
    settings = {f"{name}_DIR": str(home / name) for name in HOME.split()}
    options = "--no-browser --allow-root --ip=127.0.0.1"
    options += " --LabApp.extension_manager=readonly"
    command = [sys.executable, "-m", "triagelib", "lab", home / "course"]
    log = home / "log"
    with open(log, "w") as file:
        server = subprocess.Popen(
            [*command, *options.split()],
            env=os.environ | settings | {"TRIAGELIB_PROGRESS": "on"},
            stdout=file,
            stderr=file,
        )
    try:
        while not (
            printed := re.search(r"(http://127\S+token=\w+)\n", log.read_text())
        ):
            assert server.poll() is None, log.read_text()
            time.sleep(0.3)
        address = printed[1].replace("lab/tree/" + START, place or "lab/tree/" + START)
        with browser.new_page(viewport=LAPTOP) as page:
            student = Student(page)
            student.restart_python_when_offered()
            if on_socket:
                page.route_web_socket(re.compile("/api/kernels/"), on_socket)
            page.goto(address)
            expect(student.wake_button).to_be_visible()
            yield student
    finally:
        server.terminate()
        server.wait()
        print(log.read_text())  # shown if the test fails


def by_the_line(untriaged, delayed):
    return untriaged - delayed > 4


def is_saved(student, path, words):
    # Sooner than Jupyter's own autosave.
    wait_until_saved(student.page, path, words, seconds=30)


def first_visit_to_lesson_00(student, folder):
    lesson, game = student.lesson, student.game
    expect(lesson.get_by_role("heading", name="Start here")).to_be_in_viewport()
    expect(lesson.get_by_text("“with thirty”", exact=True)).to_be_hidden()
    student.look("00-arrives")
    student.wake()
    student.look("00-awake")
    assert student.page.get_by_text("Jupyter news").count() == 0
    expect(lesson.get_by_text("shows here after your guess")).to_be_attached()
    scene = student.button("Triage"), game.get_by_alt_text("Patient 8")
    student.sees_whole(lesson.get_by_role("heading", name="Start here"), *scene)

    student.button("with three").click()
    student.play(lambda *_: False)
    expect(game).to_contain_text("Try to do better")
    student.move("New incident")
    student.play(by_the_line)
    expect(game).to_contain_text("A perfect round!")
    student.sees_whole(*scene)
    student.look("00-perfect")
    student.move("Next round")
    student.play(by_the_line)
    student.move("Next round")
    student.sees_whole(scene[0], game.get_by_alt_text("Patient 20"))
    student.look("00-crowd")

    # The clicks selected the game's cell, so Shift+Enter runs it again.
    game.evaluate("box => box.dataset.old = true")
    student.keys.press("Shift+Enter")
    expect(lesson.locator("[data-old]")).to_have_count(0)
    expect(game).to_contain_text("8 patients: ✓ perfect · Only 3: ✓ perfect")
    expect(student.button("with three")).to_have_attribute("aria-pressed", "true")

    student.answer("cost = ...", "cost = 34\npractice.check(1, cost)")
    expect(lesson).to_contain_text("Exercise 1. Right.")
    student.answer("minutes = ...", "minutes = 1 / 0\npractice.check(2, minutes)")
    expect(student.errors).to_have_count(1)
    student.write("x marks no cell for cutting")
    student.scroll_to(student.button("It makes every point")).click()
    expect(lesson).to_contain_text("Right, by your own mark")
    student.look("00-marked")
    student.drag_a_slider()
    is_saved(student, folder / START, "x marks no cell for cutting")
    with student.page.expect_request(
        lambda request: request.method == "PUT" and START in request.url
    ):
        student.keys.press("ControlOrMeta+s")  # with the slider in focus


def first_visit_to_lesson_06(student, folder):
    lesson = student.lesson
    picture = student.scroll_to(lesson.get_by_alt_text("A policy map, with triage"))
    student.look("06-still")
    cell = picture.locator("xpath=ancestor::*[contains(@class, 'jp-CodeCell')]")
    before = cell.bounding_box()["y"]
    student.wake()
    student.page.wait_for_timeout(2000)
    student.look("06-awake")
    assert cell.bounding_box()["y"] == pytest.approx(before, abs=10)
    student.sees_whole(*student.explorer.locator(".noUi-handle").all())

    handle = student.drag_a_slider()
    cells = lesson.locator(".jp-Cell").count()
    student.keys.press("x")
    student.keys.press("Shift+Enter")
    expect(handle).not_to_be_focused()
    student.scroll_to(student.button("less attractive")).click()
    expect(lesson).to_contain_text("and you were right")

    hint = student.scroll_to(lesson.locator("summary", has_text="Hint").first)
    hint.dblclick()
    expect(lesson.locator("details[open]")).to_contain_text("Hint")
    expect(lesson.locator(".jp-MarkdownCell:not(.jp-mod-rendered)")).to_have_count(0)
    student.look("06-hint")
    student.answer("fewest = ...", "practice.check(1, 8, 16)")
    expect(lesson).to_contain_text("Exercise 1. Right.")
    student.write("Let the other medic copy.")
    assert lesson.locator(".jp-Cell").count() == cells
    is_saved(student, folder / LINE, "Let the other medic copy.")  # with no Ctrl+S


def test_two_lessons_and_a_return(browser, tmp_path):
    folder = tmp_path / "course"
    with visit(browser, tmp_path) as student:
        first_visit_to_lesson_00(student, folder)
        link = student.lesson.get_by_role("link", name="Course map", exact=True)
        student.scroll_to(link).click()
        expect(student.lesson).to_contain_text("2 of 4 solved")
        student.lesson.get_by_role("link", name="06 The switching").first.click()
        expect(student.lesson).to_contain_text("Theorem 1, part iii")
        first_visit_to_lesson_06(student, folder)
        student.page.get_by_role("tab", name="course_map").click()
        expect(student.lesson).to_contain_text("Go on with 06")

    with visit(browser, tmp_path) as student:
        lesson = student.lesson
        expect(lesson).to_contain_text("Go on with 06")
        student.look("return-map")
        lesson.get_by_role("link", name="06 The switching").first.click()
        # Running an exercise first wakes the lesson.
        student.answer("smallest = ...", "practice.check(3, 6)")
        expect(lesson).to_contain_text("Exercise 3. Right.")
        student.wait_until_awake()
        expect(lesson).to_contain_text("You have solved 2 of")
        expect(lesson).to_contain_text("Let the other medic copy.")
        expect(lesson).to_contain_text("and you were right")
        assert student.errors.count() == 0
        assert lesson.locator(".cm-content", has_text="Practice(").is_hidden()
        student.look("return-06")

        student.page.get_by_role("tab", name="00_start").click()
        for restart in False, True:
            if restart:
                lesson.get_by_title("Restart the kernel", exact=False).first.click()
                student.page.get_by_role("button", name="Confirm Kernel Rest").click()
            student.wake()
            expect(student.errors).to_have_count(1)  # the old 1 / 0, and no more
            expect(student.game).to_contain_text("Only 3: ✓ perfect")
            expect(lesson).to_contain_text("You guessed “with three”")
            expect(student.button("It makes every point")).to_have_attribute(
                "aria-pressed", "true"
            )
    assert len(nbformat.read(folder / START, 4).cells) == len(
        nbformat.read(LESSONS[0], 4).cells
    )


def test_the_button_works_in_notebook_7(browser, tmp_path):
    with visit(browser, tmp_path, f"notebooks/{START}") as student:
        student.wake()
        student.sees_whole(student.game.get_by_alt_text("Patient 8"))
        student.move("Triage")
        student.look("notebook-7")


def test_a_kernel_that_never_answers_can_be_replaced(browser, tmp_path, monkeypatch):
    profile = tmp_path / "ipython" / "profile_default"
    profile.mkdir(parents=True)
    (profile / "ipython_kernel_config.py").write_text(HANG_ONCE)
    monkeypatch.setenv("IPYTHONDIR", str(profile.parent))
    with visit(browser, tmp_path) as student:
        student.wake()
        assert student.restarts >= 1
        student.move("Triage")


def test_a_lost_first_message_needs_no_restart(browser, tmp_path):
    lost = []

    def lose_the_first_message(socket):
        server = socket.connect_to_server()
        socket.on_message(lambda it: server.send(it) if lost else lost.append(it))

    with visit(browser, tmp_path, on_socket=lose_the_first_message) as student:
        student.wake()
        assert b"kernel_info_request" in lost[0]
        assert student.restarts == 0
