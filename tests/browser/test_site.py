"""The site: built with warnings as errors, then read in a phone-sized Chromium."""

import html
import os
import re
import subprocess
import sys
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import unquote, urlsplit

import build_site
import pytest
from lab import CHROMIUM, OFFLINE
from lessons import LESSONS, ROOT, cells, prose
from playwright.sync_api import expect, sync_playwright

pytestmark = pytest.mark.xdist_group("site")
SOURCES = [name for s in build_site.SECTIONS.values() for name in build_site.files(s)]
NOTEBOOKS = [name for name in SOURCES if name.suffix == ".ipynb"]
PAGES = ["index.html", *(name.with_suffix(".html").as_posix() for name in SOURCES)]

# What a reader would see as a fault, with every fold open.
FAULTS = r"""async () => {
    await window.MathJax?.startup?.promise
    const all = selector => [...document.querySelectorAll(selector)]
    const faults = all('article details[open]').map(fold => 'open: ' + fold.innerText)
    all('article details').forEach(fold => fold.open = true)

    const prose = document.querySelector('article').cloneNode(true)
    prose.querySelectorAll('pre, code, mjx-container, style').forEach(x => x.remove())
    const markup = /.{0,30}(\$|\\[a-zA-Z([]|\*\*|`|\]\(|<\/?details).{0,30}/g
    const page = document.documentElement
    // Icons need no words. Where there are none, Sphinx puts the file's name.
    const undescribed = image => image.width > 150 && /^$|\.png$/.test(image.alt)
    return faults.concat(
        (prose.textContent.match(markup) ?? []).map(text => 'raw: ' + text),
        all('merror, [mathcolor=red]').map(x => 'mathematics: ' + x.textContent),
        all('article img').filter(image => !image.naturalWidth || undescribed(image))
            .map(image => 'picture: ' + image.src.slice(0, 80)),
        page.scrollWidth > page.clientWidth ? ['wide: ' + page.scrollWidth] : [],
    )
}"""


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("www") / "course"
    # In a process of its own: Sphinx changes logging and docutils for good.
    script = "import build_site as b, sys; sys.exit(b.build(b.Path(sys.argv[1])))"
    command = [sys.executable, "-c", script, folder]
    done = subprocess.run(command, cwd=ROOT / "tools", capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return folder


@pytest.fixture(scope="module")
def phone(site):
    """A browser, and the site served below the root, as most hosts would."""
    if not CHROMIUM:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no Chromium on PATH")
    handler = partial(Quiet, directory=site.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=CHROMIUM, args=OFFLINE)
            yield browser.new_context(
                base_url=f"http://127.0.0.1:{server.server_port}/{site.name}/",
                viewport={"width": 375, "height": 700},
            )
        server.shutdown()


@pytest.fixture
def page(phone):
    """It fails its test on a script's error, or a file that the site does not serve."""
    errors = []

    def refuse(route):
        errors.append(route.request.url)
        route.abort()

    with phone.new_page() as page:
        page.route(re.compile(r"^https?://(?!127\.0\.0\.1:)"), refuse)
        page.on("pageerror", lambda error: errors.append(error))
        page.on("response", lambda r: r.status < 400 or errors.append(r.url))
        yield page
    assert not errors


def words(path):
    text = path.read_text(encoding="utf-8", errors="replace")
    if path.suffix == ".ipynb":
        return "\n".join(c.source for k in ("code", "markdown") for c in cells(path, k))
    if path.suffix == ".html":
        return html.unescape(re.sub("<[^>]*>", "", text))
    return text


def long_lines(text):
    return {line.strip() for line in text.splitlines() if len(line.strip()) > 45}


def broken_links(page, site):
    for link in set(page.evaluate("[...document.links].map(a => a.href)")):
        address = urlsplit(link)
        if address.hostname == "127.0.0.1":
            target = site.parent / unquote(address.path).lstrip("/")
            anchor = f'id="{unquote(address.fragment)}"'.encode()
            if not target.is_file() or (
                address.fragment and anchor not in target.read_bytes()
            ):
                yield link


@pytest.mark.browser
@pytest.mark.parametrize("name", PAGES)
def test_every_page_reads_well(site, page, name):
    page.goto(name)
    assert page.evaluate(FAULTS) == []
    assert list(broken_links(page, site)) == []
    if (source := ROOT / Path(name).with_suffix(".ipynb")).is_file():
        text = re.sub(r"```.*?```|`.*?`", "", prose(source), flags=re.DOTALL)
        formulas = re.findall(r"\$\$.+?\$\$|\$.+?\$", text, re.DOTALL)
        assert page.locator("article mjx-container").count() == len(formulas)
        folds = page.locator("article details:not(.hide):has(> summary + *)")
        assert folds.count() == text.count("<details")


@pytest.mark.browser
def test_planted_faults_are_seen(site, page):
    page.goto(PAGES[2])
    page.evaluate(
        r"""async () => {
            await MathJax.startup.promise
            document.querySelector('article section').insertAdjacentHTML('beforeend',
                `<details open></details> $x$ <i class="math">\\(\\nonsense\\)</i><img>
                <p style="width: 900px"><a href="#nowhere">a</a><a href="gone">b</a>`)
            await MathJax.typesetPromise()
        }"""
    )
    kinds = {fault.partition(":")[0] for fault in page.evaluate(FAULTS)}
    assert kinds == {"open", "raw", "mathematics", "picture", "wide"}
    assert len(list(broken_links(page, site))) == 2


@pytest.mark.browser
def test_search_finds_a_lesson(page):
    page.goto("search.html?q=switching+line")
    found = page.locator(f'#search-results a[href*="{LESSONS[6].stem}"]')
    expect(found.first).to_be_visible(timeout=30_000)


@pytest.mark.browser
def test_the_menu_leads_to_a_lesson_whose_solutions_unfold(page):
    page.goto("index.html")
    page.locator(".primary-toggle:visible").click()
    page.locator(f'nav a[href*="{LESSONS[1].stem}"]:visible').click()
    solution = page.locator("details:has(> summary:has-text('Solution'))").first
    text = solution.locator("p").first
    expect(solution).to_be_visible(timeout=30_000)
    expect(text).to_be_hidden()
    solution.locator("summary").first.click()
    expect(text).to_be_visible()


@pytest.mark.browser
def test_a_tap_enlarges_a_picture_and_not_the_page(page):
    page.goto(f"notebooks/{LESSONS[6].stem}.html")
    picture = page.locator(".cell_output img").first
    small = picture.bounding_box()["width"]
    picture.click()
    assert picture.bounding_box()["width"] > 2 * small
    assert page.evaluate(FAULTS) == []


def test_a_download_is_the_notebook_itself(site):
    for name in NOTEBOOKS:
        assert (site / name).read_bytes() == (ROOT / name).read_bytes()
        shown = (site / name.with_suffix(".html")).read_text(encoding="utf-8")
        assert f'href="{name.name}" download' in shown


def test_no_assignment_is_solved(site):
    course = ROOT / "notebooks" / "assignments"
    secret = long_lines("\n".join(map(words, course.glob("source/*/*.ipynb"))))
    secret -= long_lines("\n".join(words(ROOT / name) for name in SOURCES))
    assert len(secret) > 50
    for path in site.rglob("*.*"):
        if "_static" not in path.parts and path.suffix != ".png":
            assert not secret & long_lines(words(path)), path


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.name[:2])
def test_a_lesson_shows_its_code_but_not_its_checks(site, path):
    shown = site / "notebooks" / f"{path.stem}.html"
    text, source = words(shown), shown.read_text(encoding="utf-8")
    folded = 0
    for cell in cells(path, "code"):
        checks = "checks" in cell.metadata.get("tags", [])
        assert (cell.source.strip() in text) != checks
        folded += not checks and cell.metadata.get("jupyter", {}).get(
            "source_hidden", 0
        )
    assert source.count('<details class="admonition hide above-input"') == folded
    widgets = path.read_text(encoding="utf-8").count("triagelib-wake")
    assert text.count("To move the controls") == widgets > 0
    assert "To wake it" not in text


@pytest.mark.parametrize(
    ("repository", "spec"),
    [
        ("https://github.com/OWNER/NAME.git", "gh/OWNER/NAME"),
        ("https://git.example/a/b", "git/https%3A%2F%2Fgit.example%2Fa%2Fb"),
    ],
)
def test_the_repositorys_address_turns_on_binder(repository, spec):
    name = NOTEBOOKS[0]
    link = f'"https://mybinder.org/v2/{spec}/HEAD?urlpath=lab/tree/{name.as_posix()}"'
    assert link in build_site.notebook_page(name, repository).cells[0].source
    assert "mybinder" not in str(build_site.notebook_page(name, None))
    assert link in build_site.landing_page(repository)
    assert "mybinder" not in build_site.landing_page(None)


def test_an_address_that_binder_cannot_reach_is_refused():
    with pytest.raises(ValueError, match="project.urls.Repository"):
        build_site.binder_link("git@git.example:a/b.git", NOTEBOOKS[0])
