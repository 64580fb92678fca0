"""A course folder copied from version 0.1 still grades, and takes the upgrade."""

import zipfile

import pytest
from problem_sets import (
    AUTOGRADED_POINTS,
    OLD_COURSE,
    REFERENCE,
    SETS,
    answered,
    command,
    exported,
    find,
    write,
)

pytestmark = pytest.mark.xdist_group("upgrade")
PATIENT = (
    "--Execute.timeout=900 --Execute.startup_timeout=900 --Execute.iopub_timeout=900"
)


def test_an_old_course_folder_before_and_after_the_upgrade(tmp_path):
    zipfile.ZipFile(OLD_COURSE.root.filename).extractall(tmp_path)
    for name, file in SETS.items():
        write(
            tmp_path / "submitted/ada" / name / file, answered(name, course=OLD_COURSE)
        )
    clash = answered("ps1", course=OLD_COURSE)
    find(clash, "fee").source += "\n_best = 3"
    write(tmp_path / "submitted/clash/ps1" / SETS["ps1"], clash)

    command("nbgrader generate_assignment ps* --force", tmp_path)
    command(f"nbgrader autograde ps* {PATIENT}", tmp_path)
    before = exported(tmp_path)
    assert {n: float(before[n, "ada"]["score"]) for n in SETS} == AUTOGRADED_POINTS
    assert float(before["ps1", "clash"]["score"]) < 14

    upgrade = REFERENCE.read_text(encoding="utf-8").split("```py\n")[-1].split("```")[0]
    with open(tmp_path / "nbgrader_config.py", "a") as config:
        config.write(upgrade)
    command(f"nbgrader autograde ps1 {PATIENT}", tmp_path)
    after = exported(tmp_path)
    assert after["ps1", "clash"]["score"] == after["ps1", "ada"]["score"] == "14.0"
    # A set that is not graded again keeps its marks, in the same columns.
    old, new = before["ps2", "ada"], after["ps2", "ada"]
    assert list(new.items())[: len(old)] == list(old.items())
    assert "without the plug-ins" in new["problems"]
