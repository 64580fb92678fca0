import pytest

import triagelib as tl
from triagelib.curves import read_rpm_table

CLEAN = "minute,immediate,delayed\n0,0.62,0.08\n7.5,0.7,0.09\n60,0.9,0.1\n"
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
TIMED = CLEAN.replace("minute", "time")
NOTED = CLEAN.replace("delayed", "delayed,note").rstrip() + ","
RPM = "rpm,0,30,60\n4,0.5,0.3,0.2\n9,0.9,0.85,0.8\n"


@pytest.fixture
def saved(tmp_path):
    def save(content):
        path = tmp_path / "mine.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        *(
            CLEAN.encode(e)
            for e in ("utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32")
        ),
        ("Décès – été\n" + EUROPEAN).encode("cp1252"),
        ("Кривые\n" + EUROPEAN).encode("cp1251"),
        "sep=;\n" + EUROPEAN,
        CLEAN.replace(",", "\t"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", ",,\r\n,,\r\n"),
        CLEAN.upper().replace(",", " , "),
        "Immediate and delayed by minute,,\n\n" + CLEAN + "Source: invented\n",
        "Delayed,note,Time (min),Immediate\n10%,x,60,90%\n8%,,0,62 %\n9%,,7.5,70%",
        "minute,immediate (%),delayed (%)\n0,62,8\n7.5,70,9\n60,90,10",
        'minute,immediate,delayed\n0,"0,62",8%\n"7,500","0,7",9%\n60,9e-1,10%',
        CLEAN + "NB: invented, for teaching\n",
        CLEAN + "Source: a study, 2009\n* rounded, twice\n",
        CLEAN.replace("immediate", "Probability of death for immediate (red) patients"),
        CLEAN.replace("immediate", "Immediate (not treated)"),
        CLEAN.replace("immediate", "p_death_immediate_class1"),
        CLEAN.replace("delayed", "Mortality rate: delayed casualties (yellow)"),
        CLEAN.replace("minute", "Time (min)").replace("delayed", "delayed,T3 Minimal"),
        CLEAN.replace("minute", "t").replace("delayed", "delayed,Medic's notes"),
        CLEAN.replace("delayed", "delayed,how the immediate ones were counted by us"),
        CLEAN.replace("\n7.5", "\n# checked twice\n7.5"),
        CLEAN.replace("\n0,", "\nInvented\n0,"),
        "Deaths by minute, of immediate patients, and of delayed ones\n" + EUROPEAN,
        "note,time,immediate,delayed\na,0,.62,.08\nb,7.5,.7,.09\nNB: late,60,.9,.1",
        "Converted from hours\n" + CLEAN,
        "By minute, immediate, delayed\n" + CLEAN.replace("delayed", "delayed (T2)"),
        "Second study: the first 6 hours\n" + CLEAN.replace("minute", "time"),
        'time,immediate,delayed,note\n0,.62,.08,"two\nlines"\n7.5,.7,.09\n60,.9,.1',
        NOTED + '"Steps:\n1. count, twice\n2. round"\n',
        *(
            CLEAN.replace("minute", heading)
            for heading in (
                "Minute(s)",
                "Time (Minuten)",
                "t_min",
                "Elapsed time",
                "time_since_injury",
                "Time to surgery",
                "Time (t)",
                "Time point",
                "Time in queue",
                "time post-injury",
            )
        ),
    ],
)
@pytest.mark.filterwarnings("error")
def test_curves_as_people_save_them(saved, content):
    read = tl.read_curves(saved(content))
    assert read.immediate.minutes.tolist() == [0, 7.5, 60]
    assert read.immediate.chances.tolist() == [0.62, 0.7, 0.9]
    assert read.delayed.chances.tolist() == [0.08, 0.09, 0.1]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace("0.7,", ","), "line 3: the immediate value is missing"),
        (CLEAN.replace(",0.09", ""), "line 3: the delayed value is missing"),
        (CLEAN.replace("60,", "0,"), r"line 4: .* repeated \(first on line 2\)"),
        (CLEAN.replace("0.62", "62"), "line 2: .* Write 62% or 0.62"),
        (CLEAN.replace("0.62", "62%"), "line 3: .* no % sign"),
        (CLEAN.replace("0.9,", "0.2,"), "line 4: .* looks like survival"),
        (CLEAN.replace("delayed", "delayed survival"), "line 1: .* like survival"),
        (CLEAN.replace("delayed", "delayed %"), "line 1: .* says percent"),
        (CLEAN.replace("minute", "time (hours)"), "line 1: .* not in minutes"),
        *(
            (CLEAN.replace("minute", heading), "line 1: .* not in minutes")
            for heading in (
                "time (d)",
                "time (secs)",
                "Time(s)",
                "time_ms",
                "t/h",
                "Hours",
                "time (h:min)",
                "Time [Std]",
                "time in fortnights",
                "time millis",
                "time since injury (jours)",
            )
        ),
        (TIMED.replace("\n0,", "\nhours\n0,"), "line 2: by 'hours', .* not in minutes"),
        ("All times in hours\n" + TIMED, "line 1: .* not in minutes"),
        (TIMED + "# unit: s\n", "line 5: .* not in minutes"),
        ("time,immediate,delayed,unit\n0,0,0,h\n1,1,1,h", "line 2: .* not in minutes"),
        (CLEAN.replace("immediate", "non-immediate"), "line 1: .* not the immediate"),
        (CLEAN.replace("delayed", "all but the delayed"), "line 1: .* not the delayed"),
        (CLEAN + "\nSecond study\n200,0.95,0.2\n", "line 6: .* two tables"),
        (CLEAN + CLEAN.replace("0,", "10,"), "line 5: .* two tables"),
        (NOTED + '"approx\n 90,0.9,0.2,\n', "line 4: a quote"),
        (NOTED + '\n"Source\n90,0.9,0.2,\n', "line 5: a quote"),
        (NOTED + '"\n90,0.9,0.2,"\n', "line 4: a quote"),  # two ditto marks
        (CLEAN + "about 90,~0.9,~0.2\n", "line 5: the time must be a number"),
        (CLEAN + "ninety,0.9,0.2\n", "line 5: the time must be a number"),
        (CLEAN.replace("\n0,", "\nmin,%,%\n0,"), "line 2: the time must be a number"),
        (CLEAN.replace("minute", "minute,time"), "line 1: .* the same column"),
        (CLEAN.replace("0.7", "0,7"), "line 3: 4 cells"),
        (CLEAN.replace("0.7", "nan"), "line 3: .* must be a number"),
        (CLEAN.replace("0.7", '"0.7'), "line 3: a quote"),
        (CLEAN.replace("7.5", "-5"), "line 3: .* at least 0"),
        (EUROPEAN.replace("60", "1.440"), "line 4: .* thousands"),
        (CLEAN.partition("\n")[2], "no line is a header"),
        (CLEAN.partition("\n")[0], "at least two times"),
        ("", "no line is a header"),
        (b"PK\x03\x04", "Save it as CSV"),
        pytest.param(CLEAN * 20_000, "over 1,000,000 bytes", id="huge"),
        pytest.param(
            CLEAN + '"' + "note\n" * 40_000, "line 5: .* quotes", id="runaway"
        ),
    ],
)
def test_doubtful_curves_get_the_line_and_the_cause(saved, content, message):
    with pytest.raises(tl.InputError, match=message):
        tl.read_curves(saved(content))


def test_a_heading_that_may_or_may_not_name_a_unit_is_read_with_a_warning(saved):
    with pytest.warns(tl.HypothesisWarning, match="'Time step' is read as minutes"):
        read = tl.read_curves(saved(CLEAN.replace("minute", "Time step")))
    assert read.delayed.minutes.tolist() == [0, 7.5, 60]


@pytest.mark.parametrize(
    "heading",
    ["immediate excluded", "sub-immediate", "nicht immediate", "immediate or not"],
)
def test_a_class_heading_with_an_unknown_word_is_read_with_a_warning(saved, heading):
    with pytest.warns(tl.HypothesisWarning, match=f"'{heading}' is read as") as caught:
        read = tl.read_curves(saved(CLEAN.replace("immediate", heading)))
    assert read.immediate(0) == 0.62 and caught[0].filename == __file__


def test_a_missing_file(tmp_path):
    with pytest.raises(tl.InputError, match="cannot read"):
        tl.read_curves(tmp_path / "absent.csv")


@pytest.mark.parametrize(
    "content",
    [
        RPM,
        ("Invented\n" + RPM).replace(",", ";").replace(".", ",").encode("utf-16"),
        "60 min\tRPM score\t0 min\t30 min\n80%\t9\t90%\t85%\n\n20%\t4\t50%\t30%",
        "Minute,RPM 9,RPM 4\n30,0.85,0.3\n0,0.9,0.5\n60,0.8,0.2",
        "Minute \\ RPM score,4,9\n0,0.5,0.9\n30,0.3,0.85\n60,0.2,0.8",
        RPM.replace("rpm", "RPM score \\ time"),
        RPM.replace("rpm", "Time / RPM"),
        "rpm (%),0,30,60\n4,50,30,20\n9,90,85,80",
        ",Time (min),,\n" + RPM,
    ],
)
def test_rpm_tables_as_people_save_them(saved, content):
    table = read_rpm_table(saved(content))
    assert table.minutes.tolist() == [0, 30, 60]
    rows = {score: row.tolist() for score, row in table.survival.items()}
    assert rows == {4: [0.5, 0.3, 0.2], 9: [0.9, 0.85, 0.8]}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (RPM.replace("0.85", ""), "line 3: the survival is missing"),
        (RPM.replace("\n9", "\n4"), "line 3: the score 4 is repeated"),
        (RPM.replace("\n9", "\n13"), "line 3: an RPM score"),
        (RPM.replace("60", "30"), "line 1: the time 30 is repeated"),
        (RPM.replace("0.5", "50"), "line 2: .* not a probability"),
        (RPM.replace("0.2", "0.7"), "line 2: .* from 0.5 to 0.7 and looks like death"),
        ("rpm,0,30\n", "no rows"),
        (",Time (hours),,\n" + RPM, "line 1: .* not in minutes"),
        (",Time (Std),,\n" + RPM, "line 1: .* not in minutes"),
        (",Days since injury,,\n" + RPM, "line 1: .* not in minutes"),
        (RPM.replace("rpm", "rpm \\ hour"), "line 1: .* not in minutes"),
        (RPM.replace(",30", ",30 h"), "line 1: the time must be a number"),
    ],
)
def test_doubtful_rpm_tables(saved, content, message):
    with pytest.raises(tl.InputError, match=message):
        read_rpm_table(saved(content))


def test_a_remark_inside_one_table_still_opens_as_in_the_first_release(tmp_path):
    path = tmp_path / "curves.csv"
    rows = "0,0.2,0.05\n30,0.55,0.07\nEstimated from here\n180,0.95,0.3\n"
    path.write_text(f"minute,immediate,delayed\n{rows}")
    with pytest.warns(tl.HypothesisWarning, match="line 4: the rows around"):
        assert tl.read_curves(path).immediate.chances.tolist() == [0.2, 0.55, 0.95]


@pytest.mark.parametrize(
    ("rows", "immediate"),
    [
        ("0,0.2,0\n30,0.2,0", [0.2, 0.2]),  # flat is not survival
        ("0,0.2,0\n30,0.9,0\n60,0.5,0", [0.2, 0.9, 0.5]),
        ("0,0%,0\n30,100%,0", [0, 1]),
        ("0,0,0\n30,1,1", [0, 1]),
        ('0, "0,2", 0\n30, "0,5", 0', [0.2, 0.5]),
        ("0,0.2\u200b,0\n30,0.5,0\x1a", [0.2, 0.5]),
    ],
)
def test_short_curves(saved, rows, immediate):
    read = tl.read_curves(saved(f"minute,immediate,delayed\n{rows}"))
    assert read.immediate.chances.tolist() == immediate


def test_percent_in_words_and_at_its_edges(saved):
    text = "minute|immediate percent|delayed (%)\n0|1|0\n30|{}|0"
    assert tl.read_curves(saved(text.format(1.5))).immediate(30) == 0.015
    with pytest.raises(tl.InputError, match="says percent"):
        tl.read_curves(saved(text.format(1)))


def test_one_heading_above_12_shows_that_the_columns_are_minutes(saved):
    table = read_rpm_table(saved("Time / RPM,30,0,10\n4,0.2,0.5,0.3\n9,0.8,0.9,0.8"))
    assert (table.minutes.tolist(), list(table.survival)) == ([0, 10, 30], [4, 9])


@pytest.mark.parametrize("first", ["0.5,0", "0,0.5"])
def test_one_decimal_point_in_the_chances_settles_the_times(saved, first):
    read = tl.read_curves(saved(f"minute,immediate,delayed\n0,{first}\n1.250,1,1"))
    assert read.delayed.minutes.tolist() == [0, 1.25]


def test_a_score_may_stay_level_or_rise_on_the_way(saved):
    table = read_rpm_table(saved("rpm,0,30,60\n4,0.5,0.2,0.3\n12,1,1,1"))
    assert [row[-1] for row in table.survival.values()] == [0.3, 1]


@pytest.mark.parametrize(
    ("before", "after", "one_table"),
    [
        ("10;0,2;0\n30;0,5;0", "60;0,5;0", True),
        ("60;0,5;0\n30;0,4;0", "10;0,2;0", True),  # latest first
        ("10;0,2;0", "60;0,5;0", True),
        ("10;0,2;0\n30;0,5;0", "60;0,4;0", False),
        ("10;0,2;0\n30;0,5;0", "20;0,6;0", False),
        ("10;0,2;0\n30;0,5;0", "60;high;0", False),
    ],
)
def test_words_between_rows(saved, before, after, one_table):
    path = saved(f"minute;immediate;delayed\n{before}\nEstimated\n{after}")
    if one_table:
        with pytest.warns(tl.HypothesisWarning, match="read as one"):
            assert tl.read_curves(path).immediate(60) == 0.5
    else:
        with pytest.raises(tl.InputError, match="two tables"):
            tl.read_curves(path)


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_a_damaged_note_does_not_stop_the_reading(saved, encoding):
    content = (CLEAN + "Source").encode(encoding) + b"\x81"
    assert tl.read_curves(saved(content)).immediate(0) == 0.62


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace("0.9,", "0.2,"), "goes from 0.62 to 0.2 and"),
        (CLEAN.replace("0.7", "0.1").replace("0.9", "0.5"), "line 4: .* survival"),
        (CLEAN.replace("minute", "minute,time"), "'minute' and 'time' could"),
        (CLEAN.replace("minute", "hours"), "put 'minute' in their heading"),
        ("a,b\r\n1,2", "needs the columns minute, .* Line 1 is 'a,b'"),
        (CLEAN + "ninety,0.9\n", "the time must be a number, not 'ninety'"),
        (CLEAN.replace("0.7", "0,7"), "separate columns with semicolons"),
        (CLEAN.replace("0.7", "70"), "the immediate value 70 is not"),
        (CLEAN.replace("delayed", "delayed %"), "Put % after each value"),
        (EUROPEAN.replace("60", "1.440"), "without a thousands mark"),
        (b"\xd0\xcf\x11\xe0", "Save it as CSV"),
    ],
)
def test_a_refusal_quotes_the_file_and_gives_the_cure(saved, content, message):
    with pytest.raises(tl.InputError, match=message):
        tl.read_curves(saved(content))
