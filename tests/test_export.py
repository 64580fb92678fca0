import csv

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

    def to_dict(self, orient):
        return {"records": [{"n": 5}, {"n": 10}]}[orient]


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
        ([{"n": 5}], "absent/rows.csv", "Create its folder"),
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
