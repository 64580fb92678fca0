"""Lay out the card: the verdict, the rule, its map, and the small print."""

import io
import math
import textwrap
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .. import plots
from .._inputs import FileName, InputError
from ..actions import SC2, SU, TR, Action
from ..plots.picture import Picture
from ..plots.style import whole_ticks
from .advice import Advice
from .rule import Rule
from .wording import Words, steps

MARGIN, MAP, BELOW_MAP = 0.2, 3.0, 0.6  # inches
HANG = 0.023  # of the width
# The characters in a line, the inches from one line to the next, and the type.
STYLES: dict[str, tuple[int, float, dict[str, Any]]] = {
    "title": (52, 0.32, {"size": 14, "weight": "bold"}),
    "heading": (66, 0.26, {"size": 11.5, "weight": "bold"}),
    "body": (86, 0.21, {"size": 10.5}),
    "note": (110, 0.16, {"size": 8.5}),
}
SCOPE = (
    "It is for one person who both looks and works, on jobs that are all waiting at "
    "the start. It does not cover new arrivals, or a larger heap."
)
FORMATS = "pdf", "png", "svg", "jpg", "jpeg", "eps", "tif", "tiff", "webp", "ps"


class _Page:
    """Lines of text, placed from the top down before the page's height is known."""

    def __init__(self) -> None:
        self.depth = MARGIN
        self.texts: list[tuple[float, float, str, dict[str, Any]]] = []

    def write(self, style: str, paragraphs: Iterable[str], space: float = 0) -> None:
        width, pitch, font = STYLES[style]
        self.depth += space
        for paragraph in paragraphs:
            hangs = style == "note" or paragraph[1:3] == ". "
            lines = textwrap.wrap(paragraph, width, subsequent_indent="    " * hangs)
            for line in lines:  # a browser would drop the spaces of an indent
                x = 0.04 + HANG * line.startswith(" ")
                self.texts.append((x, self.depth, line.lstrip(), font))
                self.depth += pitch

    def table(self, columns: list[tuple[int, int]]) -> None:
        self.depth += 0.1
        for row, name in enumerate(["Set aside", "Unexamined, at least"]):
            self.texts.append((0.04, self.depth, name, {"size": 10, "weight": "bold"}))
            for k, column in enumerate(columns):
                cell = str(column[row]), {"size": 10, "ha": "right"}
                self.texts.append((0.33 + 0.056 * k, self.depth, *cell))
            self.depth += 0.25

    def draw(self, figure: Figure) -> None:
        for x, depth, text, font in self.texts:
            y = 1 - depth / figure.get_figheight()
            figure.text(x, y, text, va="top", parse_math=False, **font)


def rule_card(advice: Advice, title: str, words: Words) -> Picture:
    """A page for the wall. With too few rows it says so, and gives no rule."""
    rule, page = advice.rule, _Page()
    page.write("title", [str(title)])
    page.write("heading", [advice.verdict], space=0.05)
    page.write("body", [*advice.findings, *advice.next_steps])
    if not advice.withheld:
        lines, columns = steps(rule, words, advice.names)
        jobs = f"{rule.model.n} job{'s' * (rule.model.n > 1)}"
        what = "Only a best guess" if advice.tentative else "The rule"
        page.write("heading", [f"{what}, for a heap of up to {jobs}"], space=0.15)
        page.write("body", [SCOPE])
        page.write("body", lines, space=0.07)
        if columns:
            page.table(columns)
    alt = " ".join(["A rule card.", *(text for _, _, text, _ in page.texts)])

    notes, mapped = advice.notes, rule.looks and not advice.withheld
    stride = 1 if rule.model.n <= 60 else math.ceil(rule.model.n / 40)
    foot_of_map = page.depth + 0.1 + MAP
    if mapped:
        page.depth = foot_of_map + BELOW_MAP - 0.15
        notes += [f"The chart marks one point in {stride} each way."] * (stride > 1)
    page.write("note", [*notes, "A teaching model, never clinical advice."], space=0.15)

    height = page.depth + MARGIN
    figure, ax = plots.figure(height=height, alt=" ".join([alt, *notes]))
    page.draw(figure)
    if mapped:
        ax.set_position((0.1, 1 - foot_of_map / height, 0.86, MAP / height))
        _draw_map(ax, rule, words, stride)
    else:
        ax.set_axis_off()
    return figure


def _draw_map(ax: Axes, rule: Rule, words: Words, stride: int) -> None:
    n = rule.model.n
    points: dict[Action, list[tuple[int, int]]] = {}
    for i in range(0, n + 1, stride):
        for k2 in range(0 if i else stride, n + 1 - i, stride):
            points.setdefault(rule(i, 0, k2), []).append((i, k2))
    size = min(8, 150 * stride / (n + 1))
    for action in filter(points.__contains__, (TR, SU, SC2)):
        # A legend would leave out a name that began with "_".
        name = textwrap.indent(textwrap.fill(words[action], 34), " ")
        x, y = zip(*points[action], strict=True)
        plots.dots(ax, x, y, name, action, markersize=size, markeredgewidth=0)
    if stride > 1 and (table := rule.table()):
        border = [i - 0.5 for i in table.values()]
        plots.curve(ax, border, list(table), like=0, linewidth=1)
    legend = ax.legend(
        loc="upper right", framealpha=1, markerscale=8 / size, fontsize=9
    )
    for text in legend.get_texts():
        text.set_parse_math(False)
    whole_ticks(ax.xaxis, ax.yaxis)
    ax.grid(alpha=0.25)
    span = -0.04 * n - 0.2, 1.04 * n + 0.2
    ax.set(xlabel="Unexamined", ylabel="Set aside", xlim=span, ylim=span)


def save_card(card: Figure, path: FileName) -> str:
    """Save the card unless a file has that name already, and say which happened."""
    if Path(path).exists():
        return f"{path} exists, and was left as it is. Give SAVE_AS a new name."
    if (kind := Path(path).suffix[1:].lower() or "pdf") not in FORMATS:
        raise InputError(f"SAVE_AS must end in .pdf, .png or .svg, not {path!r}.")
    page = io.BytesIO()
    card.savefig(page, format=kind, dpi=300)
    try:
        with open(path, "xb") as file:
            file.write(page.getvalue())
    except OSError as error:
        raise InputError(f"SAVE_AS: cannot write {path}: {error.strerror}.") from None
    return f"Saved {path}."
