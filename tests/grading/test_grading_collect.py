"""From a platform's zip to students' folders. All the names here are invented."""

import io
import re
import zipfile

import pytest
from nbgrader.apps import ZipCollectApp
from nbgrader.coursedir import CourseDirectory
from problem_sets import SETS, write
from traitlets.config import Config

from triagelib.grading import configure


def zipped(files):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for name in files:
            archive.writestr(name, files[name] if isinstance(files, dict) else name)
    return data.getvalue()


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
        return {f.parent.name: len(list(f.iterdir())) for f in folders}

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
