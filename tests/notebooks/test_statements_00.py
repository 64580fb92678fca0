"""What lesson 00 draws, and what its opening may import."""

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
