import re
from functools import reduce

import pytest
from lessons import LESSONS, MAP, ROOT, fenced, prose

import triagelib as tl

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def slug(heading):
    return re.sub(r"[^\w-]", "", heading.lower().replace(" ", "-"))


@pytest.mark.parametrize("path", [*PAGES, *LESSONS, MAP], ids=lambda path: path.stem)
def test_links_resolve(path):
    links = re.findall(r"(?:\]\(|^\[\w+\]: )([^\s)]+)", prose(path), re.MULTILINE)
    assert links or path.parent.name == "docs"
    for link in links:
        if link.startswith("https://"):
            continue
        name, _, anchor = link.partition("#")
        target = path.parent / name if name else path
        assert target.is_file(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", prose(target), re.MULTILINE)
            assert slug(anchor) in map(slug, headings), link


def test_lessons_are_listed_and_chained():
    for before, after in zip(LESSONS, LESSONS[1:], strict=False):
        assert after.name in prose(before).splitlines()[-1]
        assert before.name in prose(after).splitlines()[-1]
        assert after.name in prose(PAGES[0])
    assert all(MAP.name in prose(lesson).splitlines()[-1] for lesson in LESSONS)


@pytest.mark.parametrize(
    "example",
    [x for page in PAGES for x in fenced(page, "python")],
    ids=lambda code: code.splitlines()[-1][:30],
)
def test_examples_run(example):
    exec(example, {})


def test_file_format_examples_are_read(tmp_path):
    curves, table = tmp_path / "curves.csv", tmp_path / "rpm.csv"
    for path, text in zip(
        (curves, table), fenced(ROOT / "docs" / "api.md", "csv"), strict=True
    ):
        path.write_text(text)
    assert tl.read_curves(curves).immediate(30) == 0.55
    assert tl.curves.read_rpm_table(table).survival[10][1] == 0.93


def test_the_map_of_the_paper_names_real_things_and_every_claim():
    table = prose(ROOT / "docs" / "paper.md").partition("\n## ")[0]
    named = [
        reduce(getattr, name.split("."), tl)
        for name in re.findall(r"`([\w.]+)`", table)[1:]
    ]
    every = [x for x in vars(tl.claims).values() if isinstance(x, tl.claims.Claim)]
    assert all(claim in named for claim in every)


def test_ci_runs_the_readmes_test_command():
    assert fenced(PAGES[0], "sh")[1].strip() in (ROOT / ".ci" / "run").read_text()


@pytest.mark.parametrize("folder", ["triagelib", "tests"])
def test_the_map_of_the_code_is_true_and_leaves_nothing_out(folder):
    page = prose(ROOT / "docs" / "code.md")
    tables = [part for part in page.split("\n\n") if f"| In `{folder}/`" in part]
    places = re.findall(r"^\| (`.*?) \|", "\n".join(tables), re.MULTILINE)
    named = set(re.findall(r"`([\w.]+)/?`", " ".join(places)))
    found = {
        path.name
        for path in (ROOT / folder).iterdir()
        if path.is_dir() or path.suffix == ".py"
    }
    assert named == {name for name in found if not name.startswith(("__", "conf", "."))}
