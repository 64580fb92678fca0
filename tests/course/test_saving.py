import copy
from types import SimpleNamespace

import nbformat
import pytest
from jupyter_server.services.contents.filemanager import FileContentsManager
from nbformat import v4

import triagelib as tl
from triagelib.course import saving, server
from triagelib.widgets import Explorer, Game, Guess
from triagelib.widgets.progress import _Bar

ROAD = tl.Model(n=8, alpha1=0.5, u=1, r1=5, r2=1, tau1=4, tau2=4)


def test_a_save_keeps_other_widgets_and_the_users_own_hook(tmp_path):
    guess = Guess("a", "b")
    ours = [Explorer(lambda ax: "Flat."), Game(ROAD), guess, guess.reveal("a"), _Bar()]
    theirs = {saving.WIDGET: {"model_id": "x"}, "image/png": "", "text/html": "<div>"}
    bundles = [*(widget._repr_mimebundle_() for widget in ours), theirs]
    assert all(saving.WIDGET in bundle for bundle in bundles)
    outputs = [v4.new_output("display_data", bundle) for bundle in bundles]
    notebook = v4.new_notebook(cells=[v4.new_code_cell(outputs=outputs)])

    saved = []
    manager = FileContentsManager(root_dir=str(tmp_path))
    manager.pre_save_hook = lambda path, **_: saved.append(path)
    manager.notary.db_file, manager.notary.secret = ":memory:", b"for this test"
    server._load_jupyter_server_extension(SimpleNamespace(contents_manager=manager))
    manager.save({"type": "notebook", "content": notebook}, "a.ipynb")

    *stills, other = nbformat.read(tmp_path / "a.ipynb", 4).cells[0].outputs
    assert saved == ["a.ipynb"] and other.data == theirs
    for still in stills:
        assert saving.WIDGET not in still.data and still.data["text/html"]


@pytest.mark.parametrize(
    "model",
    [
        {"type": "file", "content": "text"},
        {"type": "directory"},
        {"type": "notebook", "content": {"cells": [None]}},
        {"type": "notebook", "content": "not a notebook"},
    ],
)
def test_nothing_odd_fails_a_save(model):
    before = copy.deepcopy(model)
    saving.before_saving(model=model, contents_manager=FileContentsManager(), path="a")
    assert model == before
