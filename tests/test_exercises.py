import sys
from fractions import Fraction

import numpy as np
import pytest

from triagelib import Action
from triagelib.exercises import expect


@pytest.mark.parametrize(
    ("answer", "to_be"),
    [
        (Fraction(1, 3), 0.3333333),
        (np.int64(3), 3),
        (Action.TR, {Action.SU, Action.TR}),
    ],
)
def test_any_right_answer_is_accepted(answer, to_be):
    assert expect(answer, to_be=to_be, hint="") is None


@pytest.mark.parametrize(
    ("answer", "to_be"),
    [(None, 3), ("3", 3), (np.nan, 3), (3.001, 3), ([1], {1}), (None, lambda x: True)],
)
def test_a_wrong_answer_gets_the_hint(answer, to_be):
    with pytest.raises(AssertionError, match="Hint: Think again"):
        expect(answer, to_be=to_be, hint="Think again")


def test_a_warning_does_not_reach_the_grader(capsys):
    expect(lambda: print("careful", file=sys.stderr) or 1, to_be=1, hint="")
    assert not capsys.readouterr().err
