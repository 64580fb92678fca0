"""The former name of `triagelib.course.handin`. Students' problem sets import it."""

from triagelib.course.handin import before_you_hand_in

__all__ = ["before_you_hand_in"]
