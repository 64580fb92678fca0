import csv
from types import SimpleNamespace

import numpy as np
import pytest

import triagelib as tl
from triagelib import study


def test_saving_keeps_text_as_text_and_overwrites_nothing(tmp_path):
    path = tmp_path / "rows.csv"
    study.save_csv([{"note": "=1+1", "NT": -0.5}], path)
    with pytest.raises(tl.InputError, match="exists"):
        study.save_csv([{"NT": 1}], path)
    with open(path, encoding="utf-8-sig") as file:
        assert list(csv.DictReader(file)) == [{"note": "'=1+1", "NT": "-0.5"}]


class Frame:
    """What `save_csv` sees of a pandas DataFrame."""

    columns = ["n"]

    def __init__(self, labels=(0, 1), name=None):
        self.labels = labels
        self.index = SimpleNamespace(name=name, dtype=np.array(labels).dtype)

    def reset_index(self, drop, allow_duplicates):
        index = [{} if drop else {self.index.name or "index": x} for x in self.labels]
        rows = [index[0] | {"n": 5}, index[1] | {"n": 10}]
        return SimpleNamespace(to_dict={"records": rows}.get)


@pytest.mark.parametrize(
    ("frame", "saved"),
    [
        (Frame(name="group"), "group,n 0,5 1,10"),
        (Frame(["a", "b"]), "index,n a,5 b,10"),
    ],
)
def test_the_labels_of_a_data_frames_rows_are_saved_too(tmp_path, frame, saved):
    study.save_csv(frame, tmp_path / "rows.csv")
    assert (tmp_path / "rows.csv").read_text("utf-8-sig").split() == saved.split()


@pytest.mark.parametrize("rows", [({"n": n} for n in (5, 10)), Frame()])
def test_saving_a_generator_or_a_data_frame(tmp_path, rows):
    study.save_csv(rows, tmp_path / "rows.csv")
    assert (tmp_path / "rows.csv").read_text("utf-8-sig").split() == ["n", "5", "10"]


@pytest.mark.parametrize(
    ("rows", "name", "message"),
    [
        (iter([]), "rows.csv", "rows is empty"),
        ({"n": 5}, "rows.csv", "one dict for each row"),
        (5, "rows.csv", "one dict for each row"),
        ([{"n": 5}], "absent/rows.csv", "cannot write .* Create its folder"),
    ],
)
def test_what_cannot_be_saved_leaves_no_file(tmp_path, rows, name, message):
    with pytest.raises(tl.InputError, match=message):
        study.save_csv(rows, tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_every_sign_of_a_formula_is_kept_as_text_and_a_gap_stays_empty(tmp_path):
    rows = [{"=a": text} for text in ("+1", "-1", "@x", " =1", "1-1")] + [{"b": 1}]
    study.save_csv(rows, tmp_path / "rows.csv")
    lines = (tmp_path / "rows.csv").read_text("utf-8-sig").splitlines()
    assert lines == ["'=a,b", "'+1,", "'-1,", "'@x,", "' =1,", "1-1,", ",1"]
