"""The linear model, patient by patient. It shares no arithmetic with the recursion.

Every patient has a hidden class from the start, and pays that class's rate until
their service begins. Service without triage takes the hidden class's time and cost,
each stretched by one factor so that their means over the classes are τ0 and c0.
"""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, cast

import numpy as np

from ._inputs import InputError, at_most, generator, instance, one_of, whole
from .actions import TR, Action, Policy, State, allowed
from .arithmetic import inexact
from .asking import checked_policy
from .model import Model

MAX_PATIENTS = 20_000_000  # runs × n
MAX_SCENE = 1_000_000  # n: the timeline keeps every action

# Each draws factors with mean 1. The lognormal's logarithm has variance 1.
DURATIONS: dict[str, Callable[[np.random.Generator, int], np.ndarray]] = {
    "fixed": lambda rng, size: np.ones(size, int),
    "exponential": lambda rng, size: rng.exponential(size=size),
    "lognormal": lambda rng, size: rng.lognormal(-0.5, 1, size),
}


class Event(NamedTuple):
    """One action, as it turned out."""

    state: State  # before the action
    action: Action
    patient: int  # counted from 0
    hidden_class: int
    start: float
    end: float


@dataclass(frozen=True, eq=False)
class Estimate:
    """A mean over independent runs, with its standard error."""

    samples: np.ndarray
    timeline: list[Event] = field(default_factory=list)  # of the first run

    @property
    def mean(self) -> float:
        # Within a claim the samples may be fractions, and `item` keeps their mean one.
        return inexact(cast(float, self.samples.mean(keepdims=True).item()))

    @property
    def stderr(self) -> float:
        """The standard error of the mean. One run gives none: NaN."""
        runs, samples = len(self.samples), self.samples.astype(float)
        return float(samples.std(ddof=1) / runs**0.5) if runs > 1 else np.nan

    def __repr__(self) -> str:
        return f"{self.mean:.6g} ± {self.stderr:.2g} ({len(self.samples):,} runs)"


class Scene:
    """One incident, played one action at a time.

    Patients are picked up in order. Their hidden `classes` (1 or 2 each) are drawn
    at random unless you give them.

    >>> model = Model(n=2, alpha1=0.5, u=1, r1=5, r2=1, tau1=4, tau2=4)
    >>> scene = Scene(model, classes=[2, 1])
    >>> scene.act(Action.TR)
    >>> scene.state, scene.time, scene.cost
    ((1, 0, 1), 1.0, 6.0)
    """

    def __init__(
        self,
        model: Model,
        *,
        classes: Sequence[int] | None = None,
        durations: str = "fixed",
        seed: int | None = None,
    ) -> None:
        self.model = m = instance("model", model, Model).exact(False)
        at_most("n", m.n, MAX_SCENE, "Lower n, or use tl.formulas.")
        self._draw = DURATIONS[one_of("durations", durations, DURATIONS)]
        self._rng = generator(seed)
        self._rate: dict[int, Any] = {1: m.r1, 2: m.r2}
        # Mean time and cost of a service, by hidden class and by "was it triaged?"
        slower = m.tau0 / (m.alpha1 * m.tau1 + m.alpha2 * m.tau2)
        mean_c = m.alpha1 * m.c1 + m.alpha2 * m.c2
        self._service: dict[tuple[int, bool], tuple[Any, Any]] = {}
        for j, tau, c in (1, m.tau1, m.c1), (2, m.tau2, m.c2):
            blind_c = c / mean_c * m.c0 if mean_c else m.c0
            self._service |= {(j, True): (tau, c), (j, False): (tau * slower, blind_c)}
        self.restart(classes)

    def restart(self, classes: Sequence[int] | None = None) -> None:
        """Begin again with new patients."""
        n, share = self.model.n, float(self.model.alpha1)
        found = np.where(self._rng.random(n) < share, 1, 2).tolist()
        if classes is not None:
            found = np.array(classes, object).ravel().tolist()
            if len(found) != n or not all(j in (1, 2) for j in found):
                raise InputError(f"classes must list {n} patients, each as 1 or 2.")
        self.classes = list(map(int, found))
        self.timeline: list[Event] = []
        self._factors: list[float] = self._draw(self._rng, 2 * n).tolist()
        self._queues = [deque(range(n)), deque[int](), deque[int]()]  # by label
        self.time = self._paid_by_served = cast(float, self.model.number(0))

    @property
    def state(self) -> State:
        untriaged, immediate, delayed = self._queues
        return len(untriaged), len(immediate), len(delayed)

    @property
    def cost(self) -> float:
        """Everything paid so far, by those who have left and those who wait."""
        waiting = (self.classes[p] for queue in self._queues for p in queue)
        return self._paid_by_served + sum(self._rate[j] for j in waiting) * self.time

    def play(self, policy: Policy) -> "Scene":
        """Follow `policy` to the end."""
        return self._play(checked_policy(policy))

    def _play(self, policy: Policy) -> "Scene":
        while any(state := self.state):
            self.act(policy(*state))
        return self

    def act(self, action: Action) -> None:
        """Take one action."""
        state = self.state
        label = allowed(action, state).label
        patient = self._queues[label].popleft()
        hidden, factor, start = self.classes[patient], self._factors.pop(), self.time
        if action is TR:
            self._queues[hidden].append(patient)
            self.time += cast(float, self.model.u) * factor
        else:
            tau, c = self._service[hidden, label > 0]
            self._paid_by_served += self._rate[hidden] * start + c * factor
            self.time += tau * factor
        self.timeline.append(Event(state, action, patient, hidden, start, self.time))


def simulate(
    model: Model,
    policy: Policy,
    runs: int = 10_000,
    seed: int | None = None,
    durations: str = "fixed",
) -> Estimate:
    """Estimate the total cost of `policy`. Under one seed, all meet the same patients.

    `durations` is "fixed", "exponential" or "lognormal", each with the model's means.
    The policy is asked at every decision, so it may toss coins of its own.
    """
    scene = Scene(model, durations=durations, seed=seed)
    ask, first_timeline, costs = checked_policy(policy), scene.timeline, []
    for _ in range(checked_runs(runs, model.n)):
        costs.append(scene._play(ask).cost)
        scene.restart()
    return Estimate(np.array(costs), first_timeline)


def checked_runs(runs: int, n: int) -> int:
    at_most("runs × n", whole("runs", runs, low=1) * n, MAX_PATIENTS, "Lower either.")
    return int(runs)
