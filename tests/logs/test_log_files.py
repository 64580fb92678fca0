"""Logs as people and ticket systems save them. All are invented."""

import numpy as np
import pytest
from lessons import ROOT, fenced

import triagelib as tl
from triagelib import logs

KINDS = "big", "small"
CLEAN = (
    "kind,label,look,work,rate\nbig,big,0.25,2,900\nsmall,big,0.5,1.5,1250\n"
    "small,,,1,10\n"
)
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
ROWS = [[1, 1, 0.25, 2, 900], [2, 1, 0.5, 1.5, 1250], [2, 0, 0, 1, 10]]
NOTED = CLEAN.replace("\n", ",note\n")

EXPORT = """\
No.;Text;Final;First;Read;Read end;Start;Done;Cost/h
1;"a; b";P1;P2;13.01.2025 09:00;13.01.2025 09:15;13.01.2025 23:00;14.01.2025 01:00;900,00
2;"Steps:
1. café
2. error";P3;P1;14.01.2025 09:00;14.01.2025 09:30;14.01.2025 10:00;14.01.2025 11:30;1.250,00
3;;P3;;;;14.01.2025 12:00;14.01.2025 13:00;10,00
"""  # noqa: E501
GROUPS = ["P1", "P2"], "P3"
COLUMNS = {"kind": "Final", "label": "First", "rate": "Cost/h"}
COLUMNS |= {"look": ("Read", "Read end"), "work": ("Start", "Done")}


@pytest.fixture
def read(tmp_path):
    def read(content, kinds=KINDS, *settings, **named):
        path = tmp_path / "mine.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return logs.read_log(path, kinds, *settings, **named)

    return read


def rows(log):
    found = np.array([log.kind, log.label, log.look, log.work, log.rate])
    return found.T.round(9).tolist()


def headed(look, work, rate, scale=(1, 1)):
    body = [
        f"{KINDS[k - 1]},{label and KINDS[label - 1] or ''},{x * scale[0] or ''},"
        f"{y * scale[1]},{r}"
        for k, label, x, y, r in ROWS
    ]
    return "\n".join([f"kind,label,{look},{work},{rate}", *body])


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        *(CLEAN.encode(e) for e in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        ("Décès\n" + EUROPEAN).encode("cp1252"),
        "sep=;\n" + EUROPEAN,
        CLEAN.replace(",", "\t").replace("\n", "\r"),
        CLEAN.replace(",", "|"),
        CLEAN.upper().replace(",", " , "),
        CLEAN.replace("\n", ",,\r\n,,\r\n"),
        "kind,label,look,work,rate\nare the headings below\n\n" + CLEAN,
        "Print shop\n" + CLEAN + "NB: invented, for teaching\n# big, 2, 3\n",
        CLEAN.replace("small,,,", "kind,label,look,work,rate\nsmall,,,"),
        CLEAN.replace("900", "£900").replace("1250", '"£1,250.00"'),
        CLEAN.replace("1250", "1 250").replace("900", "9e2"),
        CLEAN.replace("1250", "1'250 CHF"),
        EUROPEAN.replace("1250", "1.250,00 €"),
        EUROPEAN.replace("1250", "1.250").replace("900", "900,00"),
        EUROPEAN.replace("1,5", "1,500"),
        CLEAN.replace("small,,,", "small,-,N/A,"),
        CLEAN.replace("small,,,", "small,,0,"),
        NOTED.replace("900,note", '900,"Steps:\n1. open, wait\n2. ports 80,443"'),
        NOTED.replace("900,note", '900,a 5" disk'),
        NOTED.rstrip().removesuffix("note") + '"left open',
        CLEAN.replace("rate\n", "rate,work hours\n"),
    ],
)
def test_the_five_headings_as_people_save_them(read, content):
    assert rows(read(content)) == ROWS


def test_an_export_as_it_comes(read):
    log = read(EXPORT.encode("cp1252"), GROUPS, COLUMNS)
    assert rows(log) == ROWS and log.line.tolist() == [2, 3, 6]
    assert (log.unit, log.names, log.notes) == ("hour", ["P1 or P2", "P3"], ())


def test_the_first_refusal_shows_the_columns_and_their_priorities(read):
    with pytest.raises(tl.InputError) as refusal:
        read(EXPORT)
    assert "- 'Final': 'P1', 'P3'\n" in str(refusal.value)
    assert "COLUMNS = {" in refusal.value._render_traceback_()
    with pytest.raises(tl.InputError, match="for each of 'Finale'\\.\n"):
        read(EXPORT, GROUPS, COLUMNS | {"kind": "Finale"})


def test_priorities_may_be_numbers_and_may_be_priced(read):
    text = "kind,label,look,work\n1,2,1,2\n2,1,1,2\n3,3,1,2\n"
    log = read(text, ([1, 2], 3), {"rate": {1: 90, 2: 20, 3: 5}})
    assert (log.kind.tolist(), log.rate.tolist()) == ([1, 1, 2], [90, 20, 5])


# Units.


@pytest.mark.parametrize(
    ("look", "work", "rate", "scale"),
    [
        ("look (min)", "work (min)", "rate (per hour)", (60, 60)),
        ("look (h)", "work (hours)", "rate", (1, 1)),
        ("Look [s]", "Work (minute(s))", "Rate (£/h)", (3600, 60)),
        ("look_min", "work_hours", "rate_per_hour", (60, 1)),
        ("look in mins", "work (days)", "rate (£m per hr)", (60, 1 / 24)),
        ("look (Min.)", "work (Std)", "rate (hourly)", (60, 1)),
        ("look", "work", "rate/h", (1, 1)),
    ],
)
def test_units_are_converted_to_the_rates(read, look, work, rate, scale):
    log = read(headed(look, work, rate, scale))
    assert rows(log) == ROWS and log.unit == "hour"


@pytest.mark.parametrize(
    ("headings", "note"),
    [
        (("look (min)", "work (min)", "rate"), "rate is taken to be per minute"),
        (("look (m)", "work (m)", "rate (£/m)"), "rate is taken to be per minute"),
        (("look (ticks)", "work [ticks]", "rate (/h)"), "taken to be in hours"),
        (("look (h)", "work (h)", "rate (per day)"), "A day is taken to be 24 hours"),
    ],
)
def test_an_assumed_unit_is_noted(read, headings, note):
    assert note in " ".join(logs.account(read(headed(*headings))))


@pytest.mark.parametrize(
    ("headings", "unknown"),
    [
        (("look (min)", "work (h)", "rate"), "rate"),
        (("look (min)", "work", "rate (/h)"), "work"),
        (("look (ticks)", "work (shifts)", "rate"), "look"),
        (("look (min)", "work (h)", "rate (per 15 min)"), "rate"),
    ],
)
def test_units_that_may_differ_are_asked_for(read, headings, unknown):
    with pytest.raises(tl.InputError, match=f'Add "{unknown}": "hour".* to FORMATS'):
        read(headed(*headings))
    told = {"look": "min", "work": "hours", "rate": "per hour"}
    assert rows(read(headed(*headings, (60, 1)), formats=told)) == ROWS


def test_an_exports_unit_is_never_assumed(read):
    columns = {"work": "Time spent"}
    with pytest.raises(tl.InputError, match="no unit .* the work, 'Time spent'"):
        read(headed("look", "Time spent", "rate/h"), KINDS, columns)
    with pytest.raises(tl.InputError, match="no unit .* the rate, 'Cost'"):
        read(EXPORT.replace("Cost/h", "Cost"), GROUPS, COLUMNS | {"rate": "Cost"})


def test_durations_as_a_clock_shows_them(read):
    text = (
        "kind,label,{},rate/h\nbig,big,15:00,2:00:00,900\nsmall,big,30:00,1:30:00,1250"
    )
    assert rows(read(text.format("look (mm:ss),work"))) == ROWS[:2]
    assert rows(read(text.format("look (min),work (min)"))) == ROWS[:2]
    with pytest.raises(tl.InputError, match="no unit .* the look"):
        read(text.format("look,work"))


# Dates and numbers.


def between(read, *pairs, **named):
    lines = ["kind;label;look (h);from;to;rate/h"]
    lines += [f"{kind};{kind};1;{a};{b};1" for a, b in pairs for kind in KINDS]
    log = read("\n".join(lines), KINDS, {"work": ("from", "to")}, **named)
    return log.work[::2].round(9).tolist()


@pytest.mark.parametrize(
    ("start", "end"),
    [
        ("2025-01-31 23:00", "2025-02-01 00:30"),
        ("2025-01-31T23:00:00.000Z", "2025-02-01T01:30:00+01:00"),
        ("2025/1/31 23:00 -0500", "2025/2/1 05:30 UTC"),
        ("31.01.2025 23:00", "01.02.2025 00:30"),
        ("1/31/2025 11:00 PM", "2/1/2025 12:30 AM"),
        ("1/31/25 11:00 a.m.", "1/31/25 12:30 p.m."),
        ("31/Jan/25 11:00 PM", "01/Feb/25 12:30 AM"),
        ("Fri, January 31, 2025 23:00", "Sat, February 1, 2025 0:30"),
        ("05/06/2025 09:00", "05/06/2025 10:30"),  # the order makes no difference
        ("09:00:30", "10:30:30"),
    ],
)
def test_timestamps(read, start, end):
    assert between(read, (start, end)) == [1.5]


def test_a_dates_order_is_shown_by_the_file_or_asked_for(read):
    night = "01/02/2025 23:00", "02/02/2025 01:00"
    with pytest.raises(tl.InputError, match="line 2, .* day first or month first"):
        between(read, night)
    assert between(read, night, formats={"dates": "day first"}) == [2]
    assert between(read, night, formats={"dates": "month first"}) == [30 * 24 + 2]
    days, months = (("13/02/2025 1:00",) * 2, ("02/13/2025 1:00",) * 2)
    assert between(read, night, days) == [2, 0]
    assert between(read, night, months) == [30 * 24 + 2, 0]
    with pytest.raises(tl.InputError, match='"dates": "day first" or'):
        between(read, night, days, months)


@pytest.mark.parametrize(
    ("start", "end", "cause"),
    [
        ("2025-01-02 10:00", "2025-01-02 09:00", "ends before it starts"),
        ("23:00", "01:00", "ends before it starts"),
        ("2025-01-02 10:00", "", "has no end time"),
        ("2025-01-02", "2025-01-03", "not a date with a time of day"),
        ("2025-02-30 10:00", "2025-03-01 10:00", "not a date"),
        ("2025-01-02 10:00", "11:00", "not a date"),
        ("13:00 PM", "14:00 PM", "not a date"),
    ],
)
def test_timestamps_that_give_no_duration(read, start, end, cause):
    with pytest.raises(tl.InputError, match=f"lines 2, 3: the work.* {cause}"):
        between(read, (start, end))


@pytest.mark.parametrize("rate", ["1.250", "€1.250"])
def test_a_mark_that_may_be_thousands_is_asked_about(read, rate):
    text = EUROPEAN.replace("1250", rate)
    with pytest.raises(tl.InputError, match="line 3, .* a decimal or in thousands"):
        read(text)
    assert read(text, formats={"decimal": ","}).rate[1] == 1250
    assert read(text, formats={"decimal": "."}).rate[1] == 1.25


# Rows that cannot be used.

BAD = {
    "huge,big,1,1,1": r"the kind is not in KINDS \('huge'\)",
    "big,huge,1,1,1": "the label is not in KINDS",
    ",,,40,7000": "the kind is missing",
    "big,big,,1,1": "the look is missing",
    "big,,1,1,1": "the label is missing",
    "big,big,,,": "the work is missing",
    "big,big,1,soon,1": r"the work is not a number \('soon'\)",
    "big,big,1,1,-5": "the rate is negative",
    "big,big,1,1,1,5": "more cells than the header's 5",
}


def test_all_unusable_rows_are_reported_at_once_and_may_be_left_out(read):
    text = CLEAN + "\n".join(BAD)
    with pytest.raises(tl.InputError, match="9 of its 12 rows") as refusal:
        read(text)
    for line, cause in enumerate(BAD.values(), 5):
        assert refusal.match(rf"\b{line}\b[\d, ]*: {cause}")
    assert refusal.match("LEAVE_OUT = True")
    log = read(text, leave_out=True)
    assert rows(log) == ROWS and sum(log.left_out.values()) == 9
    assert "Left out: 9 rows (" in " ".join(logs.account(log))


def test_every_question_comes_in_one_message(read):
    text = EXPORT.replace("13.01", "11.01").replace("14.01", "12.01")
    text = (
        text.replace("1.250,00", "1.250").replace(",00", "").replace("Cost/h", "Cost")
    )
    text += "4;;P3;;;;12.01.2025 12:00;;10\n"
    with pytest.raises(tl.InputError) as refusal:
        read(text, GROUPS, COLUMNS | {"rate": "Cost"}, leave_out=False)
    for words in '"dates"', '"decimal"', '"rate": "hour"', "line 7: .* no end time":
        assert refusal.match(words)


def test_what_was_passed_over_is_noted(read):
    text = CLEAN.replace("\nsmall,,", "\nFebruary\nsmall,,").replace("900", "$900")
    said = " ".join(logs.account(read(text.replace("1250", "€1250"))))
    assert "passed over, at line 4" in said and "$ and € were not converted" in said


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (NOTED.replace("900,note", '900,"note'), "line 2: a quote runs on"),
        (NOTED.replace("0,note", '0,"'), "line 2: a quote runs on"),
        (CLEAN.replace("rate\n", "rate,rate\n"), "only one, for each of 'rate'"),
        (CLEAN.replace("small,big,0.5", "small,,"), "no job of kind 'small' with a"),
        (CLEAN.partition("\n")[0], "Too few rows to advise: .* a header and no jobs"),
        (
            CLEAN.replace("big", "срочно").replace("small", "нет").encode("cp1251"),
            "UTF-8",
        ),
        (CLEAN.replace("kind", "вид").encode("cp1251"), "UTF-8"),
        (headed("look", "work", "rate", (1, 0)), "takes no time at all"),
        ("", "no table of jobs"),
        (b"PK\x03\x04", "Save it as CSV"),
    ],
)
def test_files_that_leaving_rows_out_cannot_mend(read, content, message):
    with pytest.raises(tl.InputError, match=message):
        read(content, leave_out=True)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"kinds": "ab"}, "KINDS must be two"),
        ({"kinds": ("a", "b", "c")}, "KINDS must be two"),
        ({"kinds": (["a", "B"], "b")}, "no word in common"),
        ({"kinds": ([], "b")}, "KINDS must be two"),
        ({"columns": {"time": "work"}}, "COLUMNS must be a dict with keys"),
        ({"columns": {"kind": ("a", "b")}}, "must be a heading:"),
        ({"columns": {"look": "work"}}, "heading 'work' twice"),
        ({"columns": {"rate": {"big": 1}}}, r"a price for \['small'\]"),
        ({"columns": {"rate": {"big": "1"}}}, "price of big must be a number"),
        ({"formats": {"dates": "UK"}}, "day first"),
        ({"formats": {"work": "ages"}}, "must be a unit"),
        ({"leave_out": "no"}, "LEAVE_OUT must be"),
        ({"look_changes_work": True}, "needs 5 blind jobs"),
    ],
)
def test_bad_settings_are_named(read, settings, message):
    with pytest.raises(tl.InputError, match=message):
        read(CLEAN, **settings)


def test_a_hundred_thousand_rows(read):
    header, body = EXPORT.split("\n", 1)
    log = read(header + "\n" + body * 33_334, GROUPS, COLUMNS)
    assert len(log) == 100_002 and log.work.sum() == pytest.approx(4.5 * 33_334)


def test_the_manuals_example(read):
    (text,) = fenced(ROOT / "docs" / "logs.md", "csv")
    assert rows(read(text, ("critical", "routine")))[0] == [1, 1, 0.25, 1.8, 1100]
