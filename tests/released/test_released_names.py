"""A program written against the first release finds all that it could use."""

import inspect
import pkgutil
from pathlib import Path

import pytest

import triagelib as tl

LINES = Path(__file__).with_name("released_names.txt").read_text("utf-8").splitlines()


def differences(line):
    name, bracket, parameters = line.partition("(")
    found = pkgutil.resolve_name(f"triagelib.{name}")
    if not bracket:
        return
    then = inspect.signature(eval(f"lambda {parameters[:-1]}: None")).parameters
    now = inspect.signature(found).parameters
    for place, old in enumerate(then.values()):
        new = now.get(old.name)
        if new is None or new.kind != old.kind:
            yield f"{name} no longer takes {old}"
        elif old.kind == old.POSITIONAL_OR_KEYWORD and list(now)[place] != old.name:
            yield f"{name} has moved {old}"
        elif old.default is not old.empty and (
            new.default is new.empty or old.default not in (..., new.default)
        ):
            yield f"{name} has changed the default of {old}"
    for added in now.keys() - then.keys():
        if now[added].default is now[added].empty:
            yield f"{name} now needs {added}"


def test_names_and_signatures():
    assert [found for line in LINES[1:] for found in differences(line)] == []


@pytest.mark.parametrize(
    "line",
    [
        "solve(model, *, precise=False)",
        "solve(model, *, exact=True)",
        "evaluate(policy, model)",
        "evaluate(model)",
    ],
)
def test_a_changed_signature_would_be_seen(line):
    assert list(differences(line))


def test_attributes_and_their_types(figure_1):
    exact, scene = figure_1.exact(), tl.Scene(figure_1.exact(), seed=0)
    symbols = (
        "alpha1 alpha2 u r0 r1 r2 tau0 tau1 tau2 c0 c1 c2 tau_tilde c_tilde u_tilde"
    )
    run = tl.simulate(exact, tl.policies.NT, 2)
    floats = [getattr(figure_1, name) for name in symbols.split()]
    floats += [tl.solve(exact).value(18, 0, 0), tl.evaluate(exact, tl.policies.NT)]
    floats += [scene.time, scene.cost, run.mean, run.stderr, run.timeline[0].end]
    assert {type(value) for value in floats} == {float}
    assert (scene.model, len(scene.classes), scene.timeline) == (figure_1, 18, [])
    assert tl.reneging.dtp(tl.reneging.Scenario(5, 0.5, 4)).__name__ == "policy"


def test_modules_that_moved_import_under_their_released_names():
    from triagelib import cli, course, handin, saving

    assert cli.main is course.cli.main
    assert handin.before_you_hand_in is course.handin.before_you_hand_in
    assert saving.keep_stills is course.saving.keep_stills
