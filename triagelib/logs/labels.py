"""The model of the labels, from numbers that describe the true kinds."""

from typing import Any

from .._inputs import InputError, Number, instance, probability
from ..model import Model


def with_mistakes(m: Model, s: Number, p: Number) -> Model:
    """Fold in a look's sensitivity s and specificity p, as lesson 12 does.

    That takes a label to say nothing of a job beyond its kind. A log needs no such
    assumption, since it can be averaged by label.
    """
    instance("m", m, Model)
    s, p = probability("s", s), probability("p", p)
    # weight[label] holds the chances of (true class 1, true class 2) and that label.
    weight = {
        1: (m.alpha1 * s, m.alpha2 * (1 - p)),
        2: (m.alpha1 * (1 - s), m.alpha2 * p),
    }
    true = {"r": (m.r1, m.r2), "tau": (m.tau1, m.tau2), "c": (m.c1, m.c2)}
    means = {
        f"{name}{label}": (w1 * x1 + w2 * x2) / (w1 + w2)
        for name, (x1, x2) in true.items()
        for label, (w1, w2) in weight.items()
        if w1 + w2  # a label that is never given keeps its old numbers
    }
    return m.replace(alpha1=min(sum(weight[1]), 1), **means)


def exchanged(m: Model) -> Model:
    """The same model, with classes 1 and 2 the other way round."""
    times, costs = {"tau1": m.tau2, "tau2": m.tau1}, {"c1": m.c2, "c2": m.c1}
    return m.replace(alpha1=m.alpha2, r1=m.r2, r2=m.r1, **times, **costs)


def typed_in(numbers: Any) -> Model:
    """The model of the labels, from the lesson's setting MY_NUMBERS."""
    match numbers:
        case [Model() as truth, s, p]:
            return with_mistakes(truth.exact(False), s, p)
    raise InputError("MY_NUMBERS must be three things: tl.Model(...), s, p.")
