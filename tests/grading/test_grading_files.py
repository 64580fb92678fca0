"""Which of a student's files is graded, and what becomes of the others."""

from pathlib import Path

import pytest
from problem_sets import SETS, answered, find, load, write

from triagelib.grading.choosing import choose
from triagelib.grading.reading import Cell, NotGradable
from triagelib.grading.side_files import SideFiles

LAYOUTS = {file.removesuffix(".ipynb"): load("release", n) for n, file in SETS.items()}


def version(remark="", without=()):
    work = answered("ps1")
    find(work, "fee").source += f"\n# {remark}"
    for label in without:
        find(work, label).source = find(LAYOUTS["ps1_bellman"], label).source
    return work


def brightspace(day):
    return f"1-2 - Ada King - {day}, 2026 300 PM/ps1_bellman.ipynb"


@pytest.fixture
def chosen(tmp_path):
    def run(files, use=""):
        for name, work in files.items():
            write(tmp_path / name, work)
        best = choose(tmp_path, "ps1_bellman", LAYOUTS, use)
        return best.path.as_posix(), "; ".join(best.problems)

    return run


@pytest.mark.parametrize("seed", ["2026", "99"])
def test_an_untouched_copy_never_wins(chosen, seed):
    blank = load("release", "ps1")
    find(blank, "setup").source = find(blank, "setup").source.replace("2026", seed)
    files = {"ps1_bellman.ipynb": blank, "ps1_bellman (1).ipynb": version()}
    files[".ipynb_checkpoints/ps1_bellman.ipynb"] = b""
    assert chosen(files) == ("ps1_bellman (1).ipynb", "")


@pytest.mark.parametrize("days", [("Jan 28", "Jan 30"), ("Jan 30", "Feb 2")])
def test_the_final_beats_the_draft(chosen, days):
    draft, final = map(brightspace, days)
    assert chosen({draft: version("draft"), final: version("final")}) == (final, "")


def test_a_later_file_with_fewer_answers_is_a_doubt(chosen):
    full, later = brightspace("Jan 28"), brightspace("Jan 30")
    path, doubt = chosen({full: version(), later: version("new", ["cap"])})
    assert path == full and doubt.endswith(f"and not: {later}")


def test_the_same_work_again_keeps_its_first_time(chosen):
    first, between, last = map(brightspace, ["Jan 28", "Jan 29", "Jan 30"])
    files = {first: version(), between: version("a try"), last: version()}
    assert chosen(files) == (first, "")


def test_with_no_times_a_choice_by_name_is_a_doubt(chosen):
    files = {"x (10).ipynb": version("one"), "x (9).ipynb": version("another")}
    assert chosen(files) == (
        "x (10).ipynb",
        "graded x (10).ipynb, and not: x (9).ipynb",
    )
    path, doubt = chosen({"ps1_bellman.ipynb": version("mended")})
    assert path == "ps1_bellman.ipynb" and doubt
    assert chosen({}, use="x (9).ipynb") == ("x (9).ipynb", "")


def test_a_notebook_that_cannot_be_read_is_a_doubt(chosen):
    path, doubt = chosen({"a.ipynb": version(), "b.ipynb": b'{"cel'})
    assert path == "a.ipynb" and "b.ipynb is cut short" in doubt
    with pytest.raises(NotGradable, match="cut short"):
        chosen({}, use="b.ipynb")


def beside(folder, notebook, files):
    for name, text in files.items():
        write(folder / name, text.encode())
    return SideFiles(folder, Path(notebook))


def names(paths):
    return sorted(path.as_posix() for path in paths)


def test_modules_and_data_get_their_own_names_back(tmp_path):
    files = {"ada_1_3_helpers-2.py": "import deep", "ada_1_4_deep.py": "open('t.csv')"}
    files |= {"ada_1_5_t.csv": "", "ada_1_6_spare.py": "", "ada_1_7_answers.pdf": ""}
    side = beside(tmp_path, "ada_1_2_ps1.ipynb", files)
    code = "from helpers import f\n# import spare\nprint('answers.pdf')"
    assert names(side.for_code([Cell("code", code)])) == [
        "deep.py",
        "helpers.py",
        "t.csv",
    ]
    assert names(side.unread()) == ["ada_1_6_spare.py", "ada_1_7_answers.pdf"]


def test_a_package_in_a_zip_keeps_its_folders(tmp_path):
    files = {"ada_1_2_all/set/lib/__init__.py": "", "ada_1_2_all/set/lib/a.py": ""}
    side = beside(tmp_path, "ada_1_2_all/set/ps1.ipynb", files)
    needed = side.for_code([Cell("code", "import lib.a")])
    assert names(needed) == ["lib/__init__.py", "lib/a.py"] and not side.unread()


def test_the_module_comes_from_the_graded_attempt(tmp_path):
    def attempt(day):
        return f"Set 1_ada_attempt_2026-01-{day}-15-00-00"

    files = {f"{attempt(day)}_h.py": day for day in ("28", "29", "30")}
    files[f"{attempt(29)}.txt"] = "The platform's receipt"
    side = beside(tmp_path, f"{attempt(29)}_ps1.ipynb", files)
    (module,) = side.for_code([Cell("code", "import h")]).values()
    assert module.read_text() == "29"
    assert names(side.unread()) == [f"{attempt(30)}_h.py"]


@pytest.mark.parametrize(
    "link",
    [
        "![](my scan.png)",
        "![a](my%20scan.png 'title')",
        "![](<C:\\Users\\my scan.png>)",
        '<img width="9" src="./pictures/my scan.png">',
    ],
)
def test_a_picture_goes_into_its_cell(tmp_path, link):
    side = beside(tmp_path, "ada_1_2_ps1.ipynb", {"ada_1_3_my scan.png": "PNG"})
    (cell,) = side.with_pictures([Cell("markdown", link)])
    assert "data:image/png;base64,UE5H" in cell.source and "scan" not in cell.source
    assert not side.unread() and not side.missing


def test_only_the_students_own_pictures_are_read(tmp_path):
    write(tmp_path / "other.png", b"PNG")
    text = "![](../other.png) ![](attachment:a.png) ![](https://example.org/b.png)"
    side = beside(tmp_path / "ada", "ps1.ipynb", {"ps1.ipynb": ""})
    assert side.with_pictures([Cell("markdown", text)])[0].source == text
    assert side.missing == ["../other.png"]
