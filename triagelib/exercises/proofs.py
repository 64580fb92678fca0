"""A proof that the reader puts together from shuffled steps, some of them false.

As in PrairieLearn's `pl-order-blocks`, the true steps form a graph, and any order that
respects it is right.
"""

import graphlib
import operator
import string
from collections.abc import Mapping
from typing import NamedTuple

from .._inputs import InputError, Number, one_of

RELATIONS = {
    "<": (operator.lt, "less than "),
    "<=": (operator.le, "at most "),
    "==": (operator.eq, ""),
    ">=": (operator.ge, "at least "),
    ">": (operator.gt, "more than "),
}


class Step(NamedTuple):
    """A true step. `after` has the letters of the steps that it rests on directly.

    `needs` is shown if it comes too early: it says what is lacking, and not where.
    """

    words: str
    after: str = ""
    needs: str = ""


class FalseStep(NamedTuple):
    """A plausible step that no proof may use. `why` is shown to a reader who does."""

    words: str
    why: str


def counterexample(
    where: object, quantity: str, value: Number, relation: str, claimed: Number
) -> str:
    """Words for a case in which `value relation claimed` fails. It must really fail.

    >>> counterexample("x = 1/2", "x²", 0.5**2, ">=", 0.5)
    'Take x = 1/2. There x² is 0.25, but the step makes it at least 0.5.'
    """
    one_of("relation", relation, tuple(RELATIONS))
    holds, bound = RELATIONS[relation]
    # Judged as shown, so that rounding error cannot pass for a counterexample.
    shown = [float(f"{round(float(x), 9):.5g}") + 0 for x in (value, claimed)]
    seen, said = (f"{x:g}".replace("-", "−") for x in shown)
    if holds(*shown):
        raise InputError(
            f"where: {where} is no counterexample, since {quantity} is {seen}, which "
            f"is {bound}{said}. Choose a case in which the step fails."
        )
    return (
        f"Take {where}. There {quantity} is {seen}, but the step makes it "
        f"{bound}{said}."
    )


class Fault(NamedTuple):
    letter: str  # of the step at fault; empty if the proof only stops too soon
    words: str


class Proof:
    """Steps by capital letter. They are shown in the order of their letters.

    >>> proof = Proof({
    ...     "B": Step("$n = 2k$."),
    ...     "A": Step("So $n^2 = 4k^2$.", after="B", needs="What is k?"),
    ... })
    >>> proof.fault("AB").words
    'Your step 1 (A) is true, but does not follow from the steps above it. What is k?'
    >>> proof.fault("BA") is None
    True
    """

    def __init__(self, steps: Mapping[str, Step | FalseStep]) -> None:
        if not steps or not set(steps) <= set(string.ascii_uppercase):
            raise InputError(
                f"steps must be named by capital letters, not {list(steps)}."
            )
        self.steps = dict(sorted(steps.items()))
        self.true = {k: s for k, s in self.steps.items() if isinstance(s, Step)}
        for letter, step in self.true.items():
            if not set(step.after) <= set(self.true):
                raise InputError(
                    f"after: step {letter} may rest only on the true steps, "
                    f"{''.join(self.true)}, not on {step.after!r}."
                )
        graph = {letter: step.after for letter, step in self.true.items()}
        try:
            graphlib.TopologicalSorter(graph).prepare()
        except graphlib.CycleError as error:
            circle = " → ".join(error.args[1])
            raise InputError(f"after: {circle} is a circle. Break it.") from None
        ends = set(graph) - set("".join(graph.values()))
        if len(ends) != 1:
            raise InputError(
                "after: every true step must lead to one conclusion, but nothing rests "
                f"on {sorted(ends)}. Name all but one of them in a later step's after."
            )

    def fault(self, order: str) -> Fault | None:
        """The first thing that is wrong with these steps, in this order."""
        for place, letter in enumerate(order):
            step, which = self.steps[letter], f"Your step {place + 1} ({letter})"
            if isinstance(step, FalseStep):
                return Fault(letter, f"{which} is false. {step.why}")
            if not set(step.after) <= set(order[:place]):
                early = "is true, but does not follow from the steps above it."
                return Fault(letter, f"{which} {early} {step.needs}".strip())
        if left := len(self.true) - len(order):
            more = "one more step" if left == 1 else f"{left} more steps"
            return Fault("", f"Every step so far follows. The proof needs {more}.")
        return None

    def check(self, order: object) -> str:
        """As an exercise's check, of letters such as "CAB" or "c, a, b"."""
        letters = self.read(order)
        fault = self.fault(letters)
        if fault:
            raise AssertionError(fault.words)
        return "Every step follows, and the claim is proved. ∎"

    def read(self, order: object) -> str:
        """The letters in `order`, which must name steps, and none of them twice."""
        text = order.upper() if isinstance(order, str) else ""
        letters = "".join(text.replace(",", " ").split())
        if not letters or len(set(letters) & set(self.steps)) < len(letters):
            raise InputError(
                f"Give the steps' letters, from {''.join(self.steps)}, in your order "
                f'and each at most once, as one text such as "BA". Yours is {order!r}.'
            )
        return letters
