"""`triagelib lab`: its arguments, and that no copy or update loses a student's work."""

import io
import json
import os
import subprocess
import sys
import tarfile
from importlib.metadata import version
from pathlib import Path

import nbformat
import pytest
from jupyter_server.serverapp import ServerApp
from lessons import LESSONS, ROOT

from triagelib.course import cli, copying, launching

RELEASE = "92d6ab0"  # version 0.1.0
LESSON = LESSONS[1].name
PROBLEM_SET = "assignments/ps1/ps1_bellman.ipynb"


def copy(folder, *options):
    assert cli.main(["lab", str(folder), "--copy-only", *options]) == 0


def contents(folder):
    files = (p for p in folder.rglob("*") if p.is_file() and p.name[0] != ".")
    return {p.relative_to(folder).as_posix(): p.read_bytes() for p in files}


def edit(path, *changes):
    notebook = nbformat.read(path, as_version=4)
    for change in changes:
        change(notebook)
    nbformat.write(notebook, path)


def run_and_save(notebook):
    notebook.metadata.language_info = {"name": "python", "version": "3.13.1"}
    notebook.metadata.widgets = {}
    for cell in notebook.cells:
        cell.metadata.update(editable=True, slideshow={"slide_type": ""})
        cell.metadata.setdefault("tags", [])
        if cell.cell_type == "code":
            cell.update(execution_count=41, outputs=[nbformat.v4.new_output("stream")])
            cell.metadata.update(scrolled=True, jupyter={"source_hidden": False})
    notebook.cells.append(nbformat.v4.new_code_cell())


def answer(notebook):
    notebook.cells[-2].source += "\n# my answer"


def add_a_note(notebook):
    notebook.cells.append(nbformat.v4.new_markdown_cell("my note"))


def make_slides(notebook):
    notebook.cells[0].metadata.slideshow = {"slide_type": "slide"}


def sign(notebook):
    notebook.metadata.authors = [{"name": "A student"}]


@pytest.fixture
def publish(tmp_path, monkeypatch):
    """Install a course of three files. Each call is a new edition of all three."""
    names = [LESSON, PROBLEM_SET, "data/curves.csv"]
    files = {Path(name): tmp_path / Path(name).name for name in names}
    monkeypatch.setattr(copying, "course_files", lambda: files)

    def publish(edition):
        for path in files.values():
            cells = [nbformat.v4.new_code_cell(f"{edition}, {k}") for k in range(3)]
            text = nbformat.writes(nbformat.v4.new_notebook(cells=cells))
            path.write_text(text if path.suffix == ".ipynb" else f"{edition}\n")
        return {name.as_posix(): path.read_bytes() for name, path in files.items()}

    return publish


@pytest.fixture
def folder(tmp_path, publish):
    publish(1)
    copy(tmp_path / "mine")
    return tmp_path / "mine"


def test_copying_again_adds_the_missing_and_keeps_the_edited(tmp_path, capsys):
    copy(tmp_path)
    edited, lost = tmp_path / LESSONS[1].name, tmp_path / LESSONS[2].name
    edited.write_text("my work")
    lost.unlink()
    edit(tmp_path / LESSONS[3].name, run_and_save)
    capsys.readouterr()
    copy(tmp_path)
    said = capsys.readouterr().out
    assert edited.read_text() == "my work"
    assert lost.read_bytes() == LESSONS[2].read_bytes()
    assert said.count("Kept") == 1 and edited.name in said and "1 added" in said


def test_a_new_edition_is_offered_and_not_imposed(folder, publish, capsys):
    before = contents(folder)
    publish(2)
    copy(folder)
    assert contents(folder) == before and "--update" in capsys.readouterr().out


def test_update_replaces_what_was_only_run(folder, publish):
    edit(folder / LESSON, run_and_save)
    edit(folder / PROBLEM_SET, run_and_save)
    (folder / "data" / "curves.csv").write_bytes(b"1\r\n")
    new = publish(2)
    copy(folder, "--update")
    assert contents(folder) == new


@pytest.mark.parametrize("write", [answer, add_a_note, make_slides, sign])
def test_update_keeps_what_was_written(folder, publish, write):
    edit(folder / LESSON, run_and_save, write)
    edit(folder / PROBLEM_SET, write)
    (folder / "data" / "curves.csv").write_text("my numbers")
    mine, new = contents(folder), publish(2)
    for _ in range(2):  # the second time, there is nothing to do
        copy(folder, "--update")
        assert contents(folder) == mine | {
            LESSON: new[LESSON],
            LESSON.replace(".ipynb", "_yours.ipynb"): mine[LESSON],
            "assignments/ps1/ps1_bellman_new.ipynb": new[PROBLEM_SET],
            "data/curves_new.csv": new["data/curves.csv"],
        }


def test_update_leaves_work_on_the_current_edition_in_place(folder):
    edit(folder / LESSON, answer)
    mine = contents(folder)
    copy(folder, "--update")
    assert contents(folder) == mine


@pytest.mark.parametrize("record", [None, "", "[1]", "null"])
def test_every_round_of_work_survives_even_a_damaged_record(folder, publish, record):
    rounds = [b"not JSON \xff", b"[]", b'{"cells": [1]}']
    for edition, work in enumerate(rounds, start=2):
        (folder / LESSON).write_bytes(work)
        if record is not None:
            (folder / copying.RECORD).write_text(record)
        new = publish(edition)
        copy(folder, "--update")
        assert contents(folder)[LESSON] == new[LESSON]
    assert set(rounds) <= set(contents(folder).values())


def test_a_copy_made_by_the_first_release_updates_in_one_step(tmp_path):
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True)
    if archive.returncode:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no git history")
    old = tmp_path / "old"
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extraction_filter = getattr(tarfile, "data_filter", None)
        files.extractall(old)
    script = "from triagelib.cli import main; main(['lab', '--copy-only'])"
    subprocess.run([sys.executable, "-c", script], cwd=old, check=True)
    folder = old / cli.DEFAULT_FOLDER
    for path in folder.rglob("*.ipynb"):
        edit(path, run_and_save)
    assert json.loads(copying.FIRST_RECORD.read_text()) == {
        name: copying.fingerprint(folder / name) for name in contents(folder)
    }
    edit(folder / LESSON, answer)
    mine = (folder / LESSON).read_bytes()

    copy(folder, "--update")
    editions = {copying.fingerprint(path) for path in cli.course_files().values()}
    after = contents(folder)
    others = [n for n in after if copying.fingerprint(folder / n) not in editions]
    assert [after[name] for name in others] == [mine]
    assert {name.as_posix() for name in cli.course_files()} <= after.keys()


@pytest.mark.parametrize("named", [[], ["my folder"]])
@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("", "--port 8890"),
        ("--no-browser", ""),
        ("--port 8890", "--no-browser"),
        ("--port=8890", "--ServerApp.base_url /course"),
        ("-y --ip 127.0.0.1 --allow-root", ""),
    ],
)
def test_further_options_go_to_jupyterlab(tmp_path, monkeypatch, named, before, after):
    calls = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "environ", dict(os.environ))
    monkeypatch.setattr(os, "execv", lambda *_: None)
    monkeypatch.setattr(launching, "_browser_is_confined", lambda: False)
    monkeypatch.setattr(
        subprocess, "call", lambda command, cwd: calls.append((command, cwd))
    )
    cli.main(["lab", *before.split(), *named, *after.split()])
    ((command, where),) = calls
    arrival = f"--LabApp.default_url=/lab/tree/{LESSONS[0].name}"
    assert command[4:] == [arrival, *before.split(), *after.split()]
    assert (tmp_path / where / LESSONS[0].name).is_file()
    assert where.name == (named or ["triage-course"])[0]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["a_file"], "Change FOLDER"),
        (["my", "folder"], "quotes"),
        (["my", "--no-browser", "folder"], "quotes"),
        (["--updat"], "unexpected --updat"),
    ],
)
def test_bad_arguments(tmp_path, monkeypatch, capsys, arguments, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a_file").touch()
    with pytest.raises(SystemExit):
        cli.main(["lab", *arguments, "--copy-only"])
    assert message in capsys.readouterr().err


def test_python_dash_m(tmp_path):
    command = [sys.executable, "-m", "triagelib", "lab", tmp_path, "--copy-only"]
    subprocess.run(command, cwd=ROOT, check=True)
    assert (tmp_path / cli.FIRST_LESSON).is_file()


def test_a_students_queue_py_stops_nothing_and_is_pointed_out(tmp_path):
    for name in "queue.py", "numpy_notes.py":
        (tmp_path / name).write_text("raise SystemExit('my own module')")
    command = [
        sys.executable,
        "-m",
        "triagelib",
        "lab",
        ".",
        "--port",
        "1",
        "--version",
    ]
    said = subprocess.check_output(command, cwd=tmp_path, text=True).splitlines()
    assert [line.split(":")[0] for line in said[1:-1]] == ["Rename your queue.py"]
    assert said[-1] == version("jupyterlab")


@pytest.mark.parametrize(
    ("snap", "wsl", "options", "sent_to"),
    [
        ("firefox", False, [], "http"),
        ("chromium", False, [], "http"),
        ("vlc", True, [], "http"),
        ("vlc", False, [], "file"),
        ("firefox", False, ["--ServerApp.use_redirect_file=True"], "file"),
    ],
)
def test_a_confined_browser_is_sent_to_the_server_and_not_to_a_hidden_file(
    tmp_path, monkeypatch, snap, wsl, options, sent_to
):
    (tmp_path / snap).touch()
    monkeypatch.setattr(launching, "SNAP_FOLDERS", [tmp_path])
    monkeypatch.delenv("WSL_DISTRO_NAME", raising=False)
    if wsl:
        monkeypatch.setenv("WSL_DISTRO_NAME", "Ubuntu")
    monkeypatch.setenv("JUPYTER_RUNTIME_DIR", str(tmp_path))
    server = ServerApp()
    server.parse_command_line(launching.lab_command("/lab", options)[4:])
    assert server.use_redirect_file is (sent_to == "file")
