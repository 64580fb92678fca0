"""After an incident: which decisions cost the most, what was better, and why."""

from collections import defaultdict
from typing import Any

from ..course.palette import INK
from ..hypotheses import THEOREM_1
from ..model import Model
from ..policies import SC1, SC2, SU, TR, Action
from ..simulation import Event, Scene
from ..solver import Solution

BUTTONS = {
    TR: "Triage",
    SU: "Serve untriaged",
    SC1: "Serve immediate",
    SC2: "Serve delayed",
}
REGRET = (
    "A move's regret is how much more it costs, on average, than the best move would "
    "have. Your regret is the sum over your moves, and 0 is perfect."
)


def regrets(scene: Scene, best: Solution) -> list[float]:
    return [float(best.regret(e.state, e.action)) for e in scene.timeline]


def accounts(scene: Scene, best: Solution) -> str:
    """The cost, split into the unavoidable, the player's regret, and luck."""
    each = regrets(scene, best)
    par, lost = float(best.value(scene.model.n, 0, 0)), sum(each)
    luck = scene.cost - par - lost
    headline = "Finished." if lost else "A perfect round!"
    return (
        f"{headline} Cost {scene.cost:,.1f} = {par:,.1f} (best play, on average) "
        f"+ {lost:,.1f} (regret) {'+' if luck > 0 else '−'} {abs(luck):,.1f} "
        f"({'bad' if luck > 0 else 'good'} luck). "
        f"{each.count(0)} of your {len(each)} decisions were optimal."
    )


def lessons(scene: Scene, best: Solution) -> list[str]:
    """The three costliest kinds of mistake, each by its worst case."""
    kinds: dict[object, list[tuple[float, Event]]] = defaultdict(list)
    for regret, event in zip(regrets(scene, best), scene.timeline, strict=True):
        if regret:
            better = best.action(*event.state)
            kind = SC1 if better is SC1 else SC2 if event.action is SC2 else better
            kinds[kind].append((regret, event))
    told = []
    for cases in kinds.values():
        regret, event = max(cases, key=lambda case: case[0])
        better, total = best.action(*event.state), sum(r for r, _ in cases)
        words = (
            f"At minute {event.start:g}, “{BUTTONS[event.action]}” lost {regret:.4g}. "
            f"“{BUTTONS[better]}” was better: {_why(scene.model, event, better)}."
        )
        if len(cases) > 1:
            words += (
                f" Your {len(cases)} mistakes of this kind lost {total:.4g} in all."
            )
        told.append((regret, words))
    return [words for _, words in sorted(told, reverse=True)[:3]]


def triages(scene: Scene, best: Solution) -> str:
    """How often the player triaged, beside best play among the same patients."""
    rival = Scene(scene.model, classes=scene.classes).play(best)
    yours, theirs = (sum(e.action is TR for e in s.timeline) for s in (scene, rival))
    words = f"You triaged {yours} of these {scene.model.n}. Best play triages {theirs}."
    if yours != theirs and not any(regrets(scene, best)):
        words += " Both are perfect: where you differ, the two moves tie."
    return words


def _why(model: Model, event: Event, better: Action) -> str:
    i, _, k2 = event.state
    if model.broken(THEOREM_1):  # the reasons below are that theorem's
        return "in this model it leaves the least expected cost"
    if better is SC1:
        return "a patient known to be immediate was waiting, and none is more urgent"
    if event.action is SC2:
        return "someone untriaged may be immediate, and the delayed can best wait"
    if better is TR:
        return (
            f"had the patient proved delayed, the {i - 1} other untriaged could have "
            "gone ahead, and that is worth the time"
        )
    if i == 1:
        return "this was the last untriaged patient, who is next whatever the label"
    if model.u >= model.u_tilde:
        return "a triage this slow never wins back its time, in any crowd"
    waiting = f", and {k2} delayed had to wait through it" if k2 else ""
    return f"the label could help only {i - 1} other untriaged{waiting}"


def draw(axes: tuple[Any, Any], scene: Scene, best: Solution) -> None:
    """Who waited how long; and once it is over, the player's path on the policy map."""
    from .. import plots  # only now, so that the game starts without Matplotlib

    left, right = axes
    n, over = scene.model.n, not any(scene.state)
    unnamed = dict.fromkeys(BUTTONS, "")  # the buttons are the legend
    plots.timeline(left, scene.timeline, n, reveal=over, names=unnamed)
    plots.label(left, title="What you did, in the buttons’ colours")
    if not over:
        right.set_axis_off()
        return
    plots.policy_map(right, best, n, names=unnamed)
    plots.route(right, [e.state for e in scene.timeline] + [(0, 0, 0)], "your path")
    wrong = [
        e.state
        for e, regret in zip(scene.timeline, regrets(scene, best), strict=True)
        if regret
    ]
    i, k2 = [s[0] for s in wrong], [s[2] for s in wrong]
    right.plot(i, k2, "x", color=INK, markersize=11, mew=2, label="a move with regret")
    title = "Best move if no immediate waits"
    plots.label(right, "Untriaged", "Delayed, waiting", title)
