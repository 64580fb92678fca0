"""The platform's list goes back as it came, but for the marks."""

import pytest
from problem_sets import write
from rosters import canvas, moodle, rows_of, table

from triagelib.grading.roster import Roster

ADA = ("King, Ada", 12, "ak", "")
ZOE = ("Zoë Li", 7, "zl@example.edu", "Submitted for grading")


@pytest.fixture
def read(tmp_path):
    return lambda data, column="": Roster(
        write(tmp_path / "r.csv", data), "ps1", column
    )


@pytest.mark.parametrize(
    "data",
    [canvas([ADA]), canvas([ADA], delimiter=";", encoding="utf-8-sig"), moodle([ZOE])],
)
def test_with_no_marks_it_is_the_same_file(read, data):
    assert read(data).filled({}) == (data, [])


@pytest.mark.parametrize(
    "saved",
    [
        canvas([ADA], delimiter="\t", encoding="utf-16"),
        b"sep=,\n" + canvas([ADA]),
        b"\n" + canvas([ADA]) + b"  \n,,,,,,,\n",
    ],
    ids=["Unicode text", "sep", "blank lines"],
)
def test_what_a_spreadsheet_saved_goes_back_as_the_platform_wrote_it(read, saved):
    assert read(saved).filled({}) == (canvas([ADA]), [])


def test_a_long_online_text(read):
    data = moodle([ZOE]).replace(b"Two", b"x" * 200_000)
    assert read(data).filled({}) == (data, [])


def test_canvas_gets_only_its_own_column(read):
    marks = ["", "EX", "N/A", "3.00", "4.00", ""]
    data = canvas([(f"S, {k}", k + 1, "", mark) for k, mark in enumerate(marks)])
    roster = read(data)
    filled, notes = roster.filled(dict.fromkeys(roster.people[:4], 0.875))
    before, after = rows_of(data), rows_of(filled)
    assert [row[5] for row in after[3:]] == ["17.50", "EX", "N/A", "17.50", "4.00", ""]
    assert [r[:5] + r[6:] for r in after] == [r[:5] + r[6:] for r in before]
    assert [note[:4] for note in notes] == ["S, 1", "S, 2", "S, 3", "S, 4"]


def test_a_decimal_comma_and_separate_names(read):
    rows = [["LastName", "FirstName", "ID", "SIS Login ID", "Section", "PS1 (5)"]]
    rows += [["    Points Possible", "", "", "", "", "1.000,00"]]
    roster = read(table([*rows, ["King", "Ada", 12, "ak", "A", ""]], ";"))
    assert roster.people[0].name == "King, Ada"
    filled, _ = roster.filled({roster.people[0]: 0.5})
    assert rows_of(filled, ";")[-1][-1] == "500,00"


@pytest.mark.parametrize(
    "share, changeable, mark",
    [(0.7, "Yes", "70.00"), (1.1, "Yes", "100.00"), (1, "No", "")],
)
def test_moodle_gets_only_what_it_would_take(read, share, changeable, mark):
    roster = read(moodle([ZOE]).replace(b"Yes", changeable.encode()))
    filled, notes = roster.filled({roster.people[0]: share})
    assert rows_of(filled)[1][4] == mark and bool(notes) == (share >= 1)


@pytest.mark.parametrize(
    "titles, column, heading",
    [
        (
            ["Problem Set 10", "Problem set 1: Bellman"],
            "",
            "Problem set 1: Bellman (901)",
        ),
        (["ps1_bellman", "Maps 1"], "", "ps1_bellman (900)"),
        (["HW 10", "HW 1"], "hw 1", "HW 1 (901)"),
    ],
)
def test_which_canvas_column(read, tmp_path, titles, column, heading):
    read(canvas([ADA], titles=titles), column).keep(tmp_path, "ps1")
    assert Roster.of(tmp_path, "ps1").heading == heading


@pytest.mark.parametrize(
    "data, cure",
    [
        (b"", "headings of Canvas"),
        (b"name,mark\nada,3\n", "headings of Canvas"),
        (moodle([ZOE]).replace(b"Identifier", b"Identifiant"), "English"),
        (moodle([ZOE]).decode("utf-8-sig").encode("cp1252"), "not UTF-8"),
        (moodle([ZOE]).replace(b"Maximum Grade", b"Scale"), "graded in points"),
        (moodle([ZOE, ZOE]), 'their own, and not "7"'),
        (canvas([ADA]) + b"King,13\n", "2 cells on line 5"),
        (canvas([("King, Ada", "1.23E+14", "", "")]), r'not "1.23E\+14"'),
        (canvas([]), "lists no student"),
        (canvas([ADA], titles=["Midterm"]), r'--column.*"Midterm \(900\)"'),
        (canvas([ADA], titles=["Set 1", "Set 1 again"]), "--column"),
        (canvas([ADA], points="0.00"), "graded in points"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_roster_that_will_not_do_says_why(read, data, cure):
    with pytest.raises(ValueError, match=cure):
        read(data)
