"""What lessons 00 and 01 draw, and what the opening of 00 may import."""

import ast

from lessons import LESSONS, Run, cells

from triagelib.plots.picture import Picture


def test_the_cell_with_the_game_imports_nothing_that_draws():
    """A browser needs seconds for Matplotlib, and the game should not wait for it."""
    source = cells(LESSONS[0], "code")[0].source
    imports = ast.Import | ast.ImportFrom
    lines = [x for x in ast.walk(ast.parse(source)) if isinstance(x, imports)]
    assert "Game(" in source and not any("plot" in ast.unparse(x) for x in lines)


def test_the_bars_left_of_the_line_hold_just_the_lucky_incidents():
    run = Run(LESSONS[0])
    costs, regrets = next(x for x in run.shown if isinstance(x, Picture)).axes
    par = run.names["par"]
    left = [bar for bar in costs.patches if bar.get_x() < par - 1e-9]
    assert max(bar.get_x() + bar.get_width() for bar in left) <= par + 1e-9
    assert sum(bar.get_height() for bar in left) == run.names["lucky"]
    for ax in costs, regrets:
        assert sum(bar.get_height() for bar in ax.patches) == 1000


def test_only_the_triaged_bar_speaks_of_a_label():
    *_, picture = (x for x in Run(LESSONS[1]).shown if isinstance(x, Picture))
    for ax, blind in zip(picture.axes, (4.4, 13.8), strict=True):
        words = {text.get_position()[1]: text.get_text() for text in ax.texts}
        assert words[0] == f"blind service: {blind} in all" and "a label" in words[1]
