"""From a platform's zip to students' folders. All the names here are invented."""

import re

import pytest
from nbgrader.apps import ZipCollectApp
from nbgrader.coursedir import CourseDirectory
from problem_sets import REFERENCE, SETS, write, zipped
from traitlets.config import Config

from triagelib.grading import configure
from triagelib.grading.platforms import files_in, parse_time


@pytest.fixture
def collect(tmp_path):
    def run(downloads, pattern=""):
        for name, file in SETS.items():
            write(tmp_path / "release" / name / file, b"")
        for name, data in downloads.items():
            write(tmp_path / "downloaded/ps1/archive" / name, data)
        configure(config := Config())
        config.FileNameCollectorPlugin.named_regexp = pattern
        app = ZipCollectApp(config=config)
        app.coursedir = CourseDirectory(root=str(tmp_path), assignment_id="ps1")
        app.init_plugins()
        app.extract_archive_files()
        app.process_extracted_files()
        folders = tmp_path.glob("submitted/*/ps1")
        return {f.parent.name: len(files_in(f)) for f in folders}

    return run


@pytest.mark.parametrize("others", [[], ["zed_ps1.ipynb"]], ids=["alone", "in a class"])
@pytest.mark.parametrize(
    "file, student",
    [
        ("123_ps1_bellman (1).ipynb", "123"),
        ("123_ps2_static_policies.ipynb", "123"),
        ("ps1_bellman_ada-Copy1.ipynb", "ada"),
        ("PS1 Ada King.ipynb", "Ada-King"),
        ("ada_ps1_bellman.ipynb.txt", "ada"),
        ("ada/ps1_bellman.ipynb", "ada"),
        ("ada/ps1/ps1_bellman.ipynb", "ada"),
        ("kingada_123_4567_ps1_bellman-2.ipynb", "kingada_123"),
        ("kingada_LATE_123_4567_homework.ipynb", "kingada_123"),
        ("Ada King_123_assignsubmission_file/my work.ipynb", "Ada-King_123"),
        ("Ada King_123_assignsubmission_file_ps1_bellman.ipynb", "Ada-King_123"),
        ("Set 1_ak12_attempt_2026-01-30-15-00-00_ps1_bellman.ipynb", "ak12"),
        ("kingada_123_text.html", "kingada_123"),
        ("de_la_cruzana_123_4567_ps1.ipynb", "de_la_cruzana_123"),
        ("LATE_anon_x7Qp2_4567_ps1_bellman.ipynb", "anon_x7Qp2"),
        ("Set 1_j_smith_attempt_2026-01-30-15-00-00_ps1.ipynb", "j_smith"),
        ("PS_1_ak12_attempt_2026-01-30-15-00-00_ps1.ipynb", "ak12"),
        ("ps1_bellman_ak12_attempt_2026-01-30-15-00-00_ps1.ipynb", "ak12"),
        ("123-456 - Ada King - Jan 30, 2026 300 PM - ps1.ipynb", "123"),
        ("123-456 - Ada King - Jan 30, 2026 300 PM/ps1_bellman.ipynb", "123"),
    ],
)
def test_whose_file_it_is(collect, file, student, others):
    found = collect({"download.zip": zipped([file, *others])})
    assert found == {student: 1} | ({"zed": 1} if others else {})


def test_a_wrapping_folder_and_litter_are_nobody(collect):
    files = ["all/ada/my_ps1.ipynb", "all/bob/my_ps1.ipynb", "__MACOSX/all/._ada"]
    files += [
        "all/.DS_Store",
        "all/bob/.ipynb_checkpoints/x.ipynb",
        "all/bob/timestamp.txt",
    ]
    assert collect({"d.zip": zipped(files)}) == {"ada": 1, "bob": 1}


def test_different_students_are_never_merged(collect):
    names = ["Zoë", "Zoe", "患者", "医者", "a*b", "a?b", "a-b"]
    files = [f"{name}_ps1.ipynb" for name in names]
    files += ["ps1_bellman.ipynb", "ps1_bellman (1).ipynb"]
    found = collect({"d.zip": zipped(files)})
    assert len(found) == len(files)
    assert all(re.fullmatch(r"[\w-]+", student, re.ASCII) for student in found)


def test_second_files_and_inner_zips_stop_nothing(collect):
    first = {"ada_ps1.ipynb": "1", "bob_ps1.zip": zipped(["ps1_bellman.ipynb"])}
    first |= {"cy_ps1.zip": "damaged"}
    downloads = {"a.zip": zipped(first), "b.zip": zipped({"ada_ps1.ipynb": "2"})}
    downloads |= {"di_ps1.ipynb": b"", "ed.zip": zipped(["ps1_bellman.ipynb"])}
    assert collect(downloads) == {"ada": 2, "bob": 1, "cy": 1, "di": 1, "ed": 1}


def test_the_lecturers_own_pattern_wins(collect):
    download = {"d.zip": zipped(["x-s17-y.ipynb", "x-s18-y.ipynb"])}
    assert collect(download, r".*-(?P<student_id>s\d+)-") == {"s17": 1, "s18": 1}


@pytest.mark.parametrize("title", ["Set 1", "Problem_Set_1", "ps1_bellman"])
@pytest.mark.parametrize("users", [["j_smith", "k_smith", "smith"], ["j_li", "j_wu"]])
def test_blackboard_users_keep_their_whole_names(collect, title, users):
    files = [f"{title}_{user}_attempt_2026-01-30-15-00-00_a.ipynb" for user in users]
    assert collect({"d.zip": zipped(files)}) == dict.fromkeys(users, 1)


@pytest.mark.parametrize(
    "files",
    [
        ["a b_ps1.ipynb", "a-b_ps1.ipynb", "A-b_ps1.ipynb"],
        ["hw_2026_11_ada.ipynb", "hw_2026_11_bob.ipynb"],
        ["hw_1_2_ada.ipynb", "hw_1_2_bob.ipynb"],
        ["student_2026_001_ps1.ipynb", "student_2026_002_ps1.ipynb"],
        ["anon_aBcde_1_ps1.ipynb", "anon_Abcde_2_ps1.ipynb"],
        [f"Li Wei_{n}_assignsubmission_file/ps1.ipynb" for n in (7, 8)],
    ],
)
def test_names_that_are_much_alike_stay_apart(collect, files):
    assert len({x.casefold() for x in collect({"d.zip": zipped(files)})}) == len(files)


@pytest.mark.parametrize("archive", ["all_2026_10_30.zip", "or_101_2026_ps1.zip"])
def test_the_archives_own_name_is_nobodys(collect, archive):
    files = ["ada_ps1.ipynb", "bob_ps1.ipynb"]
    assert collect({archive: zipped(files)}) == {"ada": 1, "bob": 1}


def test_one_students_files_stay_together(collect):
    files = ["anon_x7Qp2_1_ps1.ipynb", "anon_x7Qp2_2_helpers.py"]
    files += ["kingada_12_3_ps1.ipynb", "kingada_12_4_helpers.py"]
    assert collect({"d.zip": zipped(files)}) == {"anon_x7Qp2": 2, "kingada_12": 2}


def test_a_canvas_student_who_changes_name_is_still_one(collect, tmp_path):
    write(tmp_path / "submitted/byronada_12/ps2/byronada_12_3_ps2.ipynb", b"")
    assert collect({"d.zip": zipped(["kingada_12_9_ps1.ipynb"])}) == {"byronada_12": 1}


@pytest.mark.parametrize("second", [10, 45])
def test_the_documented_pattern_reads_the_time(collect, tmp_path, second):
    pattern = re.search(r'named_regexp = \(?\s*r"(.*)"', REFERENCE.read_text("utf-8"))[
        1
    ]
    files = [f"s1234567_2026-01-30-15-30-{second}_a.ipynb", "s7654321_30-01_a.ipynb"]
    assert collect({"d.zip": zipped(files)}, pattern) == {"s1234567": 1, "s7654321": 1}
    (stamp,) = tmp_path.glob("submitted/*/ps1/timestamp.txt")
    assert stamp.read_text() == f"2026-01-30 15:30:{second}"


@pytest.mark.parametrize(
    "text, time",
    [
        ("20260130T153045", "2026-01-30 15:30:45"),
        ("2026-01-30 17:00", "2026-01-30 17:00:00"),
        ("2026-01-30T17:00:00+01:00", "2026-01-30 16:00:00"),
        ("Jan 30, 2026 1159 PM", "2026-01-30 23:59:00"),
        ("Feb 1, 2026 1205 AM", "2026-02-01 00:05:00"),
        ("30 January, 2026 3_05 PM", "2026-01-30 15:05:00"),
        *(
            (text, "None")
            for text in ("01-02-2026-15-30", "2026-01-30", "2026-13-01-00-00", "")
        ),
    ],
)
def test_a_time_is_read_rightly_or_not_at_all(text, time):
    assert str(parse_time(text)) == time
