"""You are the medic."""

from functools import partial

import ipywidgets
from matplotlib.axes import Axes

from .. import plots
from ..model import Model
from ..plots.style import CLASSES, marker, whole_ticks
from ..policies import SC1, SC2, SU, TR, Action, available
from ..simulation import Scene
from ..solver import solve
from .canvas import Canvas
from .explorer import Panel

BUTTONS = {
    TR: "Triage",
    SU: "Serve untriaged",
    SC1: "Serve immediate",
    SC2: "Serve delayed",
}


class Game(Panel):
    """Play one incident, then see each decision's expected regret."""

    def __init__(self, model: Model, seed: int | None = None) -> None:
        self.scene, self._solution = Scene(model, seed=seed), solve(model)
        self.buttons = {a: ipywidgets.Button(description=t) for a, t in BUTTONS.items()}
        for action, button in self.buttons.items():
            button.on_click(partial(lambda action, _: self.act(action), action))
        again = ipywidgets.Button(description="New incident")
        again.on_click(lambda _: self.reset())
        super().__init__(
            [*self.buttons.values(), again], self._show, Canvas(2, 3.8, 0.7)
        )

    def act(self, action: Action) -> None:
        # A quick second click can arrive before its button is greyed out.
        if action in available(*self.scene.state):
            self.scene.act(action)
            self.refresh()

    def reset(self) -> None:
        """Start a new incident, with new patients."""
        self.scene.restart()
        self.refresh()

    def _show(self, axes: tuple[Axes, Axes]) -> str:
        scene, (left, right) = self.scene, axes
        m, state = scene.model, scene.state
        for action, button in self.buttons.items():
            button.disabled = action not in available(*state)
        plots.timeline(left, scene.timeline, m.n, reveal=not any(state), names=BUTTONS)
        longest = m.n * float(m.u + max(m.tau0, m.tau1, m.tau2))
        plots.label(left, title=f"Cost so far: {scene.cost:,.0f}", xlim=(0, longest))
        return self._show_queue(right) if any(state) else self._show_regret(right)

    def _show_queue(self, ax: Axes) -> str:
        scene = self.scene
        for column, (name, count) in enumerate(zip(CLASSES, scene.state, strict=True)):
            plots.dots(
                ax, [column] * count, range(1, count + 1), like=name, markersize=12
            )
        ax.set_xticks(range(3), CLASSES)
        whole_ticks(ax.yaxis)
        limits = {"xlim": (-0.6, 2.6), "ylim": (0.4, scene.model.n + 0.6)}
        plots.label(ax, "What you know of them", "Patients", "Still waiting", **limits)

        news = "Your move."
        if scene.timeline:
            last = scene.timeline[-1]
            outcome = CLASSES[last.hidden_class] if last.action is TR else "treated"
            news = f"Patient {last.patient + 1} is {outcome}."
        queue = ", ".join(
            f"{k} {name}" for k, name in zip(scene.state, CLASSES, strict=True)
        )
        return f"Minute {scene.time:g}. {news} Waiting: {queue}."

    def _show_regret(self, ax: Axes) -> str:
        scene = self.scene
        regrets = [
            float(self._solution.regret(e.state, e.action)) for e in scene.timeline
        ]
        turns = range(1, len(regrets) + 1)
        for turn, event, regret in zip(turns, scene.timeline, regrets, strict=True):
            colour = plots.colour(event.action)
            ax.bar(turn, regret, 0.5, color=colour)
            ax.plot(turn, regret, marker(event.action), color=colour, clip_on=False)
        ax.set_xticks(turns[::2], [str(turn) for turn in turns[::2]])
        limits = {"xlim": (0.3, len(turns) + 0.7), "ylim": (0, 1.15 * max(*regrets, 1))}
        plots.label(
            ax, "Decision", "Expected regret", "What each choice lost", **limits
        )

        par, lost = float(self._solution.value(scene.model.n, 0, 0)), sum(regrets)
        luck = scene.cost - par - lost
        best = f"{regrets.count(0)} of your {len(regrets)} decisions were optimal."
        return (
            f"Finished. Cost {scene.cost:,.1f} = {par:,.1f} (best play, on average) "
            f"+ {lost:,.1f} (regret) {'+' if luck > 0 else '−'} {abs(luck):,.1f} "
            f"({'bad' if luck > 0 else 'good'} luck). {best}"
        )

    def _settings(self) -> str:
        return "Run the cell to play."
