"""You are the medic."""

import html
from typing import Any

import ipywidgets

from ..course import markup
from ..course.memory import Memory
from ..course.palette import CLASSES, colour
from ..dynamics import step
from ..model import Model
from ..policies import TR, Action, available
from ..simulation import Scene
from ..solver import solve
from . import debrief
from .canvas import Canvas, Frame
from .controls import choice
from .debrief import BUTTONS
from .panel import PicturePanel, paragraph, part
from .stage import stage

ALT = (
    "On the left, each patient's wait and treatment. On the right, your path across "
    "the map of best moves, with a cross at each move that had regret."
)


class Game(PicturePanel):
    """Play an incident, then hear which decisions cost the most, and why.

    Further rounds vary `model`. `scores` keeps each finished incident's round and
    expected regret. Given a `lesson`, each round's best is remembered between visits.
    """

    def __init__(
        self, model: Model, seed: int | None = None, *, lesson: str | None = None
    ) -> None:
        self._seed, self._scored = seed, False
        self._memory, self._models = Memory(lesson), _rounds(model)
        self.scores: list[tuple[str, float]] = []
        self.rounds = choice(self._models, label="Round")
        unplayed = (name for name in self._models if self.least_regret(name) is None)
        self.rounds.label = next(unplayed, self.rounds.label)
        self._begin_round()
        self.rounds.observe(self._change_round, "value")
        self.buttons = {action: self._button(action) for action in BUTTONS}
        again = ipywidgets.Button(description="New incident")
        again.on_click(lambda _: self.reset())
        self.onward = ipywidgets.Button(description="Next round")
        self.onward.on_click(lambda _: self.next_round())
        self._stage, self._notes, self._scores = (
            part(ipywidgets.HTML(), x) for x in ("stage", "notes", "scores")
        )
        rows = (
            [part(self.rounds, "inline"), self.onward],
            [*self.buttons.values(), again],
        )
        super().__init__(
            [*(part(ipywidgets.HBox(row), "controls") for row in rows), self._stage],
            Canvas(
                lambda axes: debrief.draw(axes, self.scene, self._best),
                2,
                3.8,
                0.7,
                ALT,
            ),
        )
        under_the_scene = self._words, self._scores, self._notes, self._view
        self.children: Any = [*self.children[:-2], *under_the_scene]
        self.refresh()

    def _button(self, action: Action) -> ipywidgets.Button:
        look = {"button_color": colour(action)}
        look["text_color"] = "white" if action is TR else "black"
        button = ipywidgets.Button(description=BUTTONS[action], style=look)
        button.on_click(lambda _: self.act(action))
        return part(button, action.name)

    def act(self, action: Action) -> None:
        if action in available(*self.scene.state):  # a grey button can still be pressed
            self.scene.act(action)
            self.refresh()

    def reset(self) -> None:
        """Start a new incident, with new patients."""
        self.scene.restart()
        self.refresh()

    def least_regret(self, name: str) -> float | None:
        """The best result so far in the round of that name, if it has been played."""
        kept = self._memory.history(_item(self._models[name]))
        results = [x for x in kept if isinstance(x, int | float) and x >= 0]
        results += [regret for played, regret in self.scores if played == name]
        return min(results, default=None)

    def next_round(self) -> None:
        """Go on to the next round that is not yet perfect."""
        if name := self._next_name():
            self.rounds.label = name

    def _next_name(self) -> str | None:
        names, now = list(self._models), self.rounds.index
        others = names[now + 1 :] + names[:now]
        return next((name for name in others if self.least_regret(name) != 0), None)

    def _begin_round(self) -> None:
        model = self.rounds.value
        self.scene, self._best = Scene(model, seed=self._seed), solve(model)

    def _change_round(self, change: object) -> None:
        self._begin_round()
        self.refresh()

    def refresh(self) -> None:
        """Show the scene as it stands."""
        scene = self.scene
        for action, button in self.buttons.items():
            button.disabled = action not in available(*scene.state)
            (button.add_class if button.disabled else button.remove_class)("triage-off")
        if any(scene.state):
            self._show_play()
        else:
            self._show_debrief()
        self._scores.value = self._scoreboard()

    def _show_play(self) -> None:
        scene, self._scored = self.scene, False
        # The true cost would give away how many of the untriaged are immediate.
        cost = sum(step(scene.model, e.state, e.action)[0] for e in scene.timeline)
        self._stage.value = stage(
            scene, f"Expected&nbsp;cost&nbsp;so&nbsp;far&nbsp;<b>{cost:,.0f}</b>"
        )
        news = f"Your move. A triage takes {scene.model.u:g} min."
        if scene.timeline:
            last = scene.timeline[-1]
            outcome = CLASSES[last.hidden_class] if last.action is TR else "treated"
            news = f"Patient {last.patient + 1} is {outcome}."
        queue = ", ".join(map("{} {}".format, scene.state, CLASSES))
        self.canvas.recall({})
        self._show(
            Frame("", f"Minute {scene.time:g}. {news} Waiting: {queue}.", "", None)
        )
        self._notes.value = ""
        self.onward.add_class("triage-hidden")

    def _show_debrief(self) -> None:
        scene, best = self.scene, self._best
        regret = sum(debrief.regrets(scene, best))
        if not self._scored:
            self._score(regret)
        self._stage.value = stage(scene, f"Cost <b>{scene.cost:,.0f}</b>")
        verdict = f"{debrief.accounts(scene, best)} {self._what_next(regret)}"
        self._say(verdict)  # at once: in a browser, the first picture takes seconds
        self._show(self.canvas.paint({})._replace(verdict=verdict))
        told = [*debrief.lessons(scene, best), debrief.triages(scene, best)]
        items = "".join(f"<li>{html.escape(words)}</li>" for words in told)
        self._notes.value = f"{paragraph(debrief.REGRET)}<ul>{items}</ul>"
        if self._next_name():
            self.onward.remove_class("triage-hidden")

    def _score(self, regret: float) -> None:
        before = self.least_regret(self.rounds.label)
        if before is None or regret < before:
            self._memory.keep(_item(self.rounds.value), regret)
        self.scores.append((self.rounds.label, regret))
        self._scored = True

    def _what_next(self, regret: float) -> str:
        if regret:
            return "Try to do better with “New incident”."
        if name := self._next_name():
            return f"Go on to “{name}” with “Next round”."
        return "You have now played every round perfectly."

    def _scoreboard(self) -> str:
        results = {name: self.least_regret(name) for name in self._models}
        if all(regret is None for regret in results.values()):
            return ""
        each = " · ".join(f"{name}: {_result(x)}" for name, x in results.items())
        return f"<p><b>Your least regret.</b> {each}. {self._memory.warning}</p>"

    def _still(self) -> dict[str, str]:
        if any(self.scene.state):
            return {"text/html": markup.still(self._stage.value, self._caption())}
        parts = self._stage.value, self._notes.value, self._view.value, self._caption()
        return {"text/html": markup.still(*parts), "image/png": self._png()}


def _rounds(model: Model) -> dict[str, Model]:
    return {
        f"{model.n} patients": model,
        "Only 3": model.replace(n=3),
        "A crowd of 20": model.replace(n=20),
        "20, with slow triage": model.replace(n=20, u=2 * model.u),
    }


def _item(model: Model) -> str:
    """By the numbers and not the name, since a reader may change the road."""
    numbers = (f"{name}={float(x):g}" for name, x in model.parameters().items())
    return f"regret {' '.join(numbers)}"


def _result(regret: float | None) -> str:
    if regret is None:
        return "not played"
    return f"{regret:,.1f}" if regret else "✓ perfect"
