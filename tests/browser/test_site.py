"""The site: built with warnings as errors, then read in a phone-sized Chromium."""

import html
import re
import zipfile
from pathlib import Path
from urllib.parse import unquote, urlsplit

import build_site
import pytest
from lessons import LESSONS, ROOT, cells, prose
from playwright.sync_api import expect
from visitor import hosted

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


@pytest.fixture(scope="module")
def phone(site, browser):
    with hosted(site) as host:
        size = {"width": 375, "height": 700}
        yield browser.new_context(base_url=host.address, viewport=size)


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
            if notebook := address.query.removeprefix("path="):
                target = site / "live" / "files" / notebook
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
        in_prose = ":not(.cell_output *)"
        assert page.locator(f"article mjx-container{in_prose}").count() == len(formulas)
        folds = page.locator(f"article details{in_prose}:not(.hide):has(> summary + *)")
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
@pytest.mark.parametrize("word", ["regret", "theorem", "serve", "half"])
def test_search_results_show_prose(page, word):
    page.goto(f"search.html?q={word}")
    expect(page.locator("#search-results")).to_contain_text("Search finished")
    page.wait_for_load_state("networkidle")
    results = page.locator("#search-results li").all_inner_texts()
    assert sum(len(result) > 150 for result in results) > 2
    unwanted = r"[\\$]|Contents|Open it live|Show the code|import "
    assert [result for result in results if re.search(unwanted, result)] == []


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
def test_a_picture_can_be_read_and_leads_to_its_live_version(page):
    page.goto(f"notebooks/{LESSONS[6].stem}.html")
    link = page.locator(".cell_output a:has(img)").first
    assert link.locator("img").bounding_box()["width"] >= 600
    assert link.get_attribute("href").endswith(f"?path={LESSONS[6].name}")


@pytest.mark.parametrize("name", NOTEBOOKS, ids=lambda name: name.name[:3])
def test_a_reading_page_gives_no_order_that_needs_a_kernel(site, name):
    text = words(site / name.with_suffix(".html"))
    orders = r"Shift\+Enter|You have solved|Wake this|Not tried yet|[Dd]ouble-click"
    orders += "|Run Selected Cell|Upload a file|Before you hand in"
    assert re.findall(orders, text) == []
    assert "Open it live" in text
    if "assignments" in name.parts:  # the rules stand next to the orders
        assert "Any correct method counts" in text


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
        if path.suffix == ".whl":
            with zipfile.ZipFile(path) as wheel:
                assert not [x for x in wheel.namelist() if "/source/" in x]
                assert not any(b"BEGIN SOL" in wheel.read(x) for x in wheel.namelist())
        elif path.is_file() and path.suffix in (".html", ".ipynb", ".py", ".json"):
            assert not secret & long_lines(words(path)), path


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.name[:2])
def test_a_lesson_shows_its_code_but_not_its_checks(site, path):
    shown = site / "notebooks" / f"{path.stem}.html"
    text, source = words(shown), shown.read_text(encoding="utf-8")
    folded = 0
    for cell in cells(path, "code"):
        left_out = {"checks", "proof"} & set(cell.metadata.get("tags", []))
        shown = not (left_out or re.search(r"practice.(summary|mark)", cell.source))
        assert (cell.source.strip() in text) == shown
        folded += shown and cell.metadata.get("jupyter", {}).get("source_hidden", 0)
    assert source.count('<details class="admonition hide above-input"') == folded
    widgets = path.read_text(encoding="utf-8").count("triagelib-wake")
    assert 0 < text.count("Open the live lesson") <= widgets


@pytest.mark.parametrize(
    ("repository", "spec"),
    [
        ("https://github.com/OWNER/NAME.git", "gh/OWNER/NAME"),
        ("https://git.example/a/b", "git/https%3A%2F%2Fgit.example%2Fa%2Fb"),
    ],
)
def test_the_repositorys_address_turns_on_binder(repository, spec):
    name = build_site.FIRST_LESSON
    link = f'"https://mybinder.org/v2/{spec}/HEAD?urlpath=lab/tree/{name.as_posix()}"'
    assert link in build_site.notebook_page(name, repository).cells[0].source
    assert "mybinder" not in str(build_site.notebook_page(name, None))
    assert link in build_site.landing_page(repository)
    assert "mybinder" not in build_site.landing_page(None)


def test_an_address_that_binder_cannot_reach_is_refused():
    with pytest.raises(ValueError, match="project.urls.Repository"):
        build_site.binder_link("git@git.example:a/b.git", NOTEBOOKS[0])
