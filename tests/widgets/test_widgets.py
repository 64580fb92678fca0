"""Explorers: a frame is what the function draws on a new figure, and nothing else."""

import asyncio
import base64
import io
import re
import threading
import warnings

import matplotlib.pyplot as plt
import numpy as np
import pytest
from IPython.core.interactiveshell import InteractiveShell
from PIL import Image

import triagelib as tl
from triagelib import plots
from triagelib.widgets import Explorer, Guess, choice, progress, slider

ROAD = tl.Model(n=8, alpha1=0.5, u=1, r1=5, r2=1, tau1=4, tau2=4)


def words(panel):
    return panel.children[-1].value


def svg(explorer):
    data = re.search(r'base64,([^"]+)', explorer.children[-2].value)[1]
    return base64.b64decode(data).decode()


def pixels(explorer):
    return np.asarray(Image.open(io.BytesIO(explorer.picture.value)).convert("RGB"))


def test_a_fault_is_told_in_words_and_recovered_from():
    explorer = Explorer(lambda ax, x: f"<b>{1 / x}", x=slider(0, 2, start=1))
    explorer.controls["x"].value = 0
    assert (
        isinstance(explorer.error, ZeroDivisionError) and "failed" in explorer.verdict
    )
    explorer.reset()
    assert explorer.error is None and "&lt;b&gt;1.0" in words(explorer)


def test_a_fault_at_the_start_is_raised_in_the_cell():
    with pytest.raises(ZeroDivisionError):
        Explorer(lambda ax, x: 1 / x, x=slider(0, 2, start=0))


def test_a_broken_hypothesis_joins_the_verdict():
    explorer = Explorer(lambda ax: f"{tl.formulas.beta(ROAD.replace(n=1)):.1f}")
    assert "Proposition 2 does not cover" in explorer.verdict


def test_another_threads_warning_is_not_taken():
    def draw(ax):
        other = threading.Thread(target=tl.formulas.beta, args=[ROAD.replace(n=1)])
        other.start()
        other.join()
        return str(warnings.filters is filters)

    with pytest.warns(tl.HypothesisWarning):
        filters = warnings.filters
        assert Explorer(draw).verdict == "True"


def test_a_slow_explorer_waits_for_release_and_says_it_is_working():
    explorer = Explorer(lambda ax, x: f"x is {x}", slow=True, x=slider(0, 2, start=1))
    said = []
    explorer.children[-1].observe(lambda change: said.append(change.new), "value")
    explorer.controls["x"].value = 2
    assert not explorer.controls["x"].continuous_update
    assert "Working" in said[0] and "x is 2" in said[1]


def test_an_interrupt_says_that_the_picture_is_stale():
    def draw(ax, x):
        if x == 2:
            raise KeyboardInterrupt
        return f"x is {x}"

    explorer = Explorer(draw, slow=True, x=slider(0, 2, start=1))
    with pytest.raises(KeyboardInterrupt):
        explorer.controls["x"].value = 2
    assert "Interrupted" in words(explorer)
    explorer.controls["x"].value = 0
    assert "x is 0" in words(explorer)


HABITS = {
    "colorbar": lambda ax: ax.figure.colorbar(ax.imshow([[0, 1]])),
    "twinx": lambda ax: ax.twinx().set_ylabel("right"),
    "title": lambda ax: ax.set_title("once"),
    "log": lambda ax: ax.set_yscale("log"),
    "grid": lambda ax: ax.grid(),
    "legend": lambda ax: ax.legend(),
}


@pytest.mark.parametrize("habit", HABITS)
def test_a_frame_owes_nothing_to_the_one_before(habit):
    def draw(ax, x):
        ax.plot([1, 2, 3], label="data")
        if x % 2:
            HABITS[habit](ax)

    explorer = Explorer(draw, x=slider(0, 3, start=0))
    frames = [svg(explorer)]
    for x in 1, 2, 3:
        explorer.controls["x"].value = x
        frames.append(svg(explorer))
    assert frames[0] == frames[2] != frames[1] == frames[3]


def test_a_twin_axis_is_not_cut_off():
    explorer = Explorer(HABITS["twinx"])
    explorer.canvas.figure.draw_without_rendering()
    label = explorer.canvas.figure.axes[1].yaxis.label
    inches = float(re.search(r'width="([\d.]+)pt"', svg(explorer))[1]) / 72
    assert 7.8 < label.get_window_extent().x1 / explorer.canvas.figure.dpi <= inches


def test_frames_are_kept_until_a_refresh():
    calls = []
    explorer = Explorer(
        lambda ax, x: calls.append(x) or ax.set_xlim(0, x), x=slider(1, 3, start=1)
    )
    for x in 2, 1, 2, 1:
        explorer.controls["x"].value = x
    assert calls == [1, 2]
    assert explorer.canvas.figure.axes[0].get_xlim() == (0, 1)
    calls.clear()
    explorer.refresh()
    assert calls == [1]


def test_only_a_move_by_hand_draws_the_next_position():
    calls = []

    async def move():
        explorer = Explorer(
            lambda ax, x: calls.append(x) or f"{x:.1f}",
            x=slider(0, 1, start=0, step=0.1),
        )
        explorer.controls["x"].value = 0.1
        await asyncio.sleep(0.1)
        explorer.controls["x"].set_state({"value": 0.2})  # as the browser does
        await asyncio.sleep(0.1)
        assert explorer.verdict == "0.2"
        explorer.controls["x"].value = 0.1 + 0.2
        assert explorer.verdict == "0.3"

    asyncio.run(move())
    assert calls == [0, 0.1, 0.2, 0.3]


def test_choices_that_print_alike_have_frames_of_their_own():
    options = {"a": plots.figure(height=2)[0], "b": plots.figure(height=3)[0]}
    explorer = Explorer(lambda ax, x: str(x.get_figheight()), x=choice(options))
    explorer.controls["x"].index = 1
    assert explorer.verdict == "3.0"


def test_later_names_do_not_reach_an_explorer_until_a_refresh():
    names = {"Explorer": Explorer, "slider": slider}
    cell = """
from functools import cache
scale = 1
@cache
def scaled(x): return sum([scale * x])
explorer = Explorer(lambda ax, x: str(scaled(x)), x=slider(1, 3, start=1))
scale, sum = 10, None
"""
    exec(cell, names)
    names["explorer"].controls["x"].value = 2
    assert names["explorer"].verdict == "2"
    del names["sum"]
    names["explorer"].refresh()
    assert names["explorer"].verdict == "20"


def test_print_shows_under_the_picture(capsys):
    explorer = Explorer(lambda ax, x: print("<x>", x), x=slider(0, 2, start=1))
    for x in 2, 1:
        explorer.controls["x"].value = x
        assert f"<pre>&lt;x&gt; {x}\n</pre>" in words(explorer)
    assert not capsys.readouterr().out


def test_pyplot_gets_an_explanation_and_leaves_no_figure():
    explorer = Explorer(lambda ax: plt.plot([1, 2]) and None)
    assert "plt.plot does not reach" in explorer.verdict and not plt.get_fignums()
    assert not Explorer(lambda ax: ax.plot([1], c=plt.cm.gray(0)) and None).verdict


def test_pyplot_is_noticed_in_a_helper_and_after_its_figure_has_gone():
    names = {"plt": plt}
    exec("def show(): plt.title('x')\ndef draw(ax): show()", names)
    assert "plt.title does not reach" in Explorer(names["draw"]).verdict
    closed = Explorer(lambda ax: plt.plot([1]) and plt.close())  # as plt.show() does
    assert "plt.plot does not reach" in closed.verdict
    assert not plt.get_fignums()


def test_pyplot_is_noticed_under_a_local_name():
    def draw(ax):
        from matplotlib.pyplot import subplots

        subplots()

    mine = plt.figure()
    assert "pyplot does not reach" in Explorer(draw).verdict
    assert plt.get_fignums() == [mine.number]
    plt.close(mine)


def test_only_the_frame_that_used_pyplot_is_told():
    explorer = Explorer(lambda ax, x: x and plt.grid(), x=slider(0, 1, start=1))
    assert "plt.grid" in explorer.verdict
    explorer.controls["x"].value = 0
    assert not explorer.verdict


def test_a_function_that_assigns_a_global_shares_it_with_the_notebook():
    names = {"last": None}
    exec("def draw(ax, x):\n    global last\n    last = x", names)
    Explorer(names["draw"], x=slider(0, 2, start=1)).controls["x"].value = 2
    assert names["last"] == 2


@pytest.mark.parametrize(
    "style", ["dark_background", {"text.color": "w", "savefig.facecolor": "k"}]
)
def test_a_dark_style_erases_nothing(style):
    def draw(ax):
        plots.curve(ax, [0, 1], [0, 1], "TP1")
        plots.label(ax, "Minutes", "Cost", "A title")
        ax.text(0.2, 0.8, "A note")

    usual = pixels(Explorer(draw)).astype(int)
    with plt.style.context(style):
        assert abs(pixels(Explorer(draw)) - usual).max() <= 0x22  # our ink is not black


def test_the_picture_attribute_is_a_png_that_follows_the_controls():
    explorer = Explorer(lambda ax, alt: ax.set_xlim(0, alt), alt=slider(1, 2, start=1))
    picture, before = explorer.picture, explorer.picture.value
    explorer.controls["alt"].value = 2
    assert picture.value != before and picture.value[:4] == b"\x89PNG"


def test_the_still_is_sharp_described_and_says_how_to_wake_it():
    explorer = Explorer(
        lambda ax, n: "Flat.", alt='A "flat" line.', n=slider(1, 3, start=2)
    )
    stored = explorer._repr_mimebundle_()
    assert 'alt="A &quot;flat&quot; line. Flat."' in stored["text/html"]
    assert (
        "Patients N = 2" in stored["text/html"] and "Wake this" in stored["text/html"]
    )
    png = Image.open(io.BytesIO(base64.b64decode(stored["image/png"])))
    assert png.width == 2 * int(re.search(r'width="(\d+)"', stored["text/html"])[1])


@pytest.mark.parametrize("last", ["fig", "fig.show()", "plt.show()", "plt.show(); fig"])
def test_every_habit_shows_a_figure_once(last, monkeypatch, capsys):
    monkeypatch.setattr(plt, "show", lambda: None)
    shell = InteractiveShell.instance()
    try:
        shell.user_ns.update(plt=plt, plots=plots)
        shell.run_cell(f"fig, ax = plots.figure()\n{last}").raise_error()
        assert capsys.readouterr().out.count("<picture>") == 1
    finally:
        InteractiveShell.clear_instance()


def test_a_guess_is_come_back_to_whenever_it_is_made():
    guess = Guess("<3", "30")
    answer = guess.reveal("30")
    assert "guessed" not in answer.verdict
    guess.buttons.value = "<3"
    assert "You guessed “&lt;3”. The answer is “30”." in words(answer)
    guess.buttons.value = "30"
    assert "you were right" in answer.verdict
    with pytest.raises(tl.InputError, match="answer must be"):
        guess.reveal("thirty")


def test_the_answer_waits_for_a_guess_or_a_request():
    answer = Guess("few", "many").reveal("many")
    stored = answer._repr_mimebundle_()
    unfolded = re.sub("<details>.*</details>", "", stored["text/html"])
    assert "many" in stored["text/html"]
    assert "many" not in unfolded + stored["text/plain"] + words(answer)
    answer.ask.click()
    assert "“many”" in words(answer)


def test_progress_yields_every_item():
    assert list(progress([3, 4])) == [3, 4]
