"""The course in JupyterLite, as a visitor to the site meets it."""

import json
import re
import shutil
import zipfile
from contextlib import contextmanager

import build_live
import build_site
import pytest
from lessons import LESSONS, cells, number, tagged
from local_pyodide import local_pyodide
from playwright.sync_api import expect
from problem_sets import (
    AUTOGRADED_POINTS,
    COURSE,
    SETS,
    answered,
    command,
    exported,
    write,
)
from student import LAPTOP, Student
from visitor import hosted, stand_in_for_the_cdn

from triagelib import logs

pytestmark = [pytest.mark.browser, pytest.mark.xdist_group("site")]
START = LESSONS[0].name
PHONE = {"width": 390, "height": 750}


@contextmanager
def visit(browser, site, viewport=LAPTOP):
    """A new visitor. Chromium can reach no host but this machine."""
    with (
        hosted(site) as host,
        browser.new_context(base_url=host.address, viewport=viewport) as context,
    ):
        stand_in_for_the_cdn(context, local_pyodide(), host)
        yield Student(context.new_page()), host


def live(name):
    return f"live/notebooks/index.html?path={name}"


def megabytes(host):
    """What the live course has fetched, uncompressed. The reading pages are apart."""
    return sum(n for x, n in host.sent.items() if x.startswith(("live/", "CDN/"))) / 1e6


def download(student, button, folder):
    with student.page.expect_download() as coming:
        student.button(button).click()
    path = folder / coming.value.suggested_filename
    coming.value.save_as(path)
    return path


def upload(student, path):
    with student.page.expect_file_chooser() as chooser:
        student.button("Upload a file").click()
    chooser.value.set_files(path)


@contextmanager
def corrected(site, name):
    """Publish the site again, with a new edition of one notebook."""
    file, config = site / "live" / "files" / name, site / "live" / "jupyter-lite.json"
    before = {path: path.read_text("utf-8") for path in (file, config)}
    old = json.loads(before[file])["metadata"]["triagelib_edition"]
    try:
        for path, text in before.items():
            new = text.replace(old, "new").replace("mountain road", "coast road")
            path.write_text(new, "utf-8")
        yield
    finally:
        for path, text in before.items():
            path.write_text(text, "utf-8")


def test_a_visitor_plays_works_and_returns(browser, site, tmp_path):
    with visit(browser, site) as (student, host):
        page, lesson = student.page, student.lesson
        page.goto("index.html")
        page.locator(".launch a").first.click()
        expect(student.wake_button).to_have_text(re.compile("Loading|Waking"))
        student.look("live-loading")
        student.button("with three").click()
        student.play(lambda untriaged, delayed: untriaged - delayed > 4)
        expect(student.game).to_contain_text("A perfect round!")
        student.sees_whole(
            student.button("Triage"), student.game.get_by_alt_text("Patient 8")
        )
        student.look("live-perfect")
        student.scroll_on()
        student.wait_until_awake()
        student.drag_a_slider()
        student.answer("minutes = ...", "minutes = 1 / 0")
        endless = "def should_triage(i, k):\n    while True:\n        i += 1\n"
        student.answer(
            "def should_triage", f"{endless}practice.check(3, should_triage)"
        )
        expect(lesson).to_contain_text("was stopped")
        student.answer("def should_triage", "def should_triage(i, k): ...")
        student.answer("cost = ...", "cost = 34\npractice.check(1, cost)")
        expect(lesson).to_contain_text("Exercise 1. Right.")
        student.write("My own words")
        assert megabytes(host) < 40
        assert any(name.startswith("CDN/") for name in host.sent)

        student.button("Course map").click()
        expect(lesson).to_contain_text("1 of 4 solved")
        student.look("live-map")
        with corrected(site, START):
            lesson.get_by_role("link", name="00 Start here").first.click()
            expect(lesson).to_contain_text("My own words")
            expect(lesson).to_contain_text("mountain road")
            expect(lesson.get_by_alt_text("The saving from a first")).to_be_attached()
            assert lesson.get_by_text("Loading widget").count() <= 2  # those now waking
            # Before it is awake, and below an old answer that fails.
            student.answer("def should_triage", "print(6 * 7, practice.lesson)")
            expect(lesson).to_contain_text(f"42 {START}")
            student.wait_until_awake()
            expect(student.game).to_contain_text("8 patients: ✓ perfect")
            expect(lesson).to_contain_text("You guessed “with three”")
            expect(lesson).to_contain_text("You have solved 1 of")
            student.look("live-return")

            student.button("Get it, and keep mine beside it").click()
            expect(lesson).to_contain_text("coast road")
            archive = download(student, "Download all my work", tmp_path)
        assert len(page.context.pages) == 1
    with zipfile.ZipFile(archive) as work:
        assert work.testzip() is None
        mine = START.replace(".ipynb", "_yours.ipynb")
        assert sorted(work.namelist()) == [mine, "my_progress.txt"]
        text = work.read(mine).decode()
    assert "My own words" in text and "widget-view" not in text


def test_a_problem_set_is_done_checked_downloaded_and_marked(browser, site, tmp_path):
    name, solved = SETS["ps3"], answered("ps3")
    course = shutil.copytree(COURSE, tmp_path / "course")  # with a lecturer's own seed
    source = course / "source" / "ps3" / name
    write(source, source.read_bytes().replace(b"SEED = 2026", b"SEED = 4711"))
    command("nbgrader generate_assignment ps3 --force", course)
    with visit(browser, site) as (student, _):
        student.page.goto(f"notebooks/assignments/release/ps3/{name[:-6]}.html")
        student.page.locator(".launch a").first.click()
        expect(student.wake_button).to_have_text("▶ Wake the rest")
        assert student.errors.count() == 0
        student.look("live-set")
        upload(student, course / "release" / "ps3" / name)
        expect(student.lesson).to_contain_text("COURSE_SEED = 4711")
        expect(student.wake_button).to_have_text("▶ Wake the rest")
        for place, cell in enumerate(solved.cells):
            if cell.metadata.get("nbgrader", {}).get("solution"):
                box = student.scroll_to(student.lesson.locator(".jp-Cell").nth(place))
                box.locator(".jp-InputArea").click()
                if cell.cell_type == "markdown":
                    student.keys.press("Enter")
                expect(box.locator(".cm-content")).to_be_focused()
                student.keys.press("ControlOrMeta+a")
                student.keys.insert_text(cell.source)
        student.cell("before_you_hand_in(").click()
        student.keys.press("Shift+Enter")
        expect(student.lesson).to_contain_text(
            "Ready: every visible check", timeout=5e5
        )
        student.look("live-ready")
        handed_in = download(student, "Download this problem set", tmp_path)
    assert handed_in.name == name
    write(course / "submitted" / "ada" / "ps3" / name, handed_in.read_bytes())
    command("nbgrader autograde ps3", course)
    assert float(exported(course)["ps3", "ada"]["score"]) == AUTOGRADED_POINTS["ps3"]


def test_lesson_14_reads_an_uploaded_log(browser, site, tmp_path):
    rows = logs.FACTORY.read_text("utf-8").splitlines()
    (mine := tmp_path / "my jobs.csv").write_text("\n".join(rows[1:35]), "utf-8-sig")
    with visit(browser, site) as (student, _):
        student.page.goto(live(LESSONS[-1].name))
        upload(student, mine)
        expect(student.lesson).to_contain_text(f'Uploaded as "{mine.name}"')
        settings = next(c for c in cells(LESSONS[-1], "code") if "MY_LOG =" in c.source)
        student.wait_until_awake()
        edited = settings.source.replace("MY_LOG = None", f'MY_LOG = "{mine.name}"')
        student.answer("MY_LOG = None", edited)
        student.page.get_by_role("menuitem", name="Run", exact=True).click()
        student.page.get_by_role("menuitem", name="Run Selected Cell and All B").click()
        expect(student.lesson).to_contain_text(re.compile(r"my jobs\.csv\D{1,20}33 "))
        expect(student.lesson).to_contain_text("You have solved 0 of")  # the last cell
        student.look("live-log")
        assert student.errors.all_inner_texts() == []


def test_the_game_and_a_picture_on_a_phone_with_nothing_from_elsewhere(
    browser, site, tmp_path
):
    own = tmp_path / "www" / "own"
    build_live.build(own / "live", site / build_site.WHEEL, local_pyodide())
    with visit(browser, own, PHONE) as (student, host):
        elsewhere = []
        student.page.context.on(
            "request", lambda request: elsewhere.append(request.url)
        )
        student.page.goto(live(START))
        student.move("Triage")
        student.sees_whole(
            student.button("Triage"),
            student.button("Serve delayed"),
            student.game.get_by_alt_text("Patient 8"),
        )
        student.look("live-phone")
        student.play(lambda *_: False)
        student.scroll_on()
        student.wait_until_awake()
        student.drag_a_slider()
        assert (
            student.explorer.locator(".triage-picture img").bounding_box()["width"]
            > 580
        )
        student.look("live-phone-picture")
    assert not [url for url in elsewhere if re.match(r"https?://(?!127\.)", url)]
    assert "live/pyodide/pyodide.asm.wasm" in host.sent


def test_python_that_fails_to_download_can_be_started_again(browser, site):
    with visit(browser, site) as (student, _):
        page = student.page
        wasm = f"{build_live.PYODIDE_CDN}pyodide.asm.wasm"
        page.context.route(wasm, lambda route: route.abort(), times=1)
        page.clock.install()
        with page.context.expect_event("requestfailed", lambda it: it.url == wasm):
            page.goto(live(START))
        expect(student.wake_button).to_have_text("Loading Python…")
        page.clock.fast_forward("02:00")
        offer = student.button("▶ Stuck? Restart Python")
        assert offer.evaluate("button => button.scrollWidth <= button.clientWidth")
        student.look("live-stuck")
        offer.click()
        student.move("Triage")


def test_the_default_build_holds_no_pyodide_and_one_copy_of_the_lessons(site):
    assert not list(site.rglob("pyodide.asm.wasm"))
    (wheel,) = site.glob("live/wheels/*/triagelib-*.whl")
    assert not [name for name in zipfile.ZipFile(wheel).namelist() if ".ipynb" in name]


def test_a_folder_that_is_no_pyodide_is_refused(tmp_path):
    with pytest.raises(ValueError, match="--pyodide: .* has no pyodide.mjs"):
        build_live.pyodide_files(tmp_path)


@pytest.mark.every_lesson_live
@pytest.mark.parametrize("path", LESSONS, ids=number)
def test_every_lesson_runs(browser, site, path):
    with visit(browser, site) as (student, host):
        student.page.goto(live(path.name))
        student.scroll_on()
        if tagged(path, "slow"):
            student.button("▶ Wake the rest (slow)").click()
        student.wait_until_awake(patience=900_000)
        assert student.errors.all_inner_texts() == []
        explorers = sum(c.source.count("Explorer(") for c in cells(path, "code"))
        expect(student.lesson.locator(".triage-explorer")).to_have_count(explorers)
        expect(student.lesson).to_contain_text("You have solved 0 of")
        if tagged(path, "proof"):
            board = student.scroll_to(student.lesson.locator(".triage-proof"))
            board.get_by_role("button", name="Add step A").click()
            board.get_by_role("button", name="Check my proof").click()
            expect(board.get_by_role("status")).to_contain_text("Not right yet")
        assert megabytes(host) < 40
