import csv
from statistics import mean

import pytest

import triagelib as tl
from triagelib import study

KEYS = "table", "n", "eta", "t0", "tau", "alpha1"


def summary(rows):
    rows = [row for row in rows if row["table"] <= 5]
    return (
        [round(mean(row[name] for row in rows), 2) for name in study.POLICIES],
        round(max(row["TP1"] for row in rows), 2),
        sum(row["NT"] < row["TP1"] for row in rows),
    )


def test_the_whole_study():
    ours, theirs = study.recompute(), study.published()
    assert len(ours) == 180
    assert [[r[k] for k in KEYS] for r in ours] == [
        [r[k] for k in KEYS] for r in theirs
    ]
    assert summary(ours) == ([2.42, 0.54, 0.17, 0.38, 0.21], 5.54, 47)
    assert summary(theirs) == ([3.41, 9.82, 3.12, 8.76, 2.72], 23.10, 132)


def test_table_7():
    only = {"tau": 4, "alpha1_predicted": 0.5}
    (row,) = study.recompute_table_7(replications=8, **only)
    assert row.keys() == study.published_table_7(**only)[0].keys()
    ends = study.recompute(table=2, eta=0.9, tau=4, alpha1=[0.3, 0.7])
    assert ends[1]["NT"] < row["NT"] < ends[0]["NT"]
    assert 0 < row["NT_halfwidth"] < 1


@pytest.mark.parametrize("only", [{"n": 7}, {"size": 5}, {"tau": []}])
def test_a_slice_that_is_not_in_the_study(only):
    with pytest.raises(tl.InputError, match=next(iter(only))):
        study.recompute(**only)


def test_saving_keeps_text_as_text_and_overwrites_nothing(tmp_path):
    path = tmp_path / "rows.csv"
    study.save_csv([{"note": "=1+1", "NT": -0.5}], path)
    with pytest.raises(tl.InputError, match="exists"):
        study.save_csv([{"NT": 1}], path)
    with open(path, encoding="utf-8-sig") as file:
        assert list(csv.DictReader(file)) == [{"note": "'=1+1", "NT": "-0.5"}]
