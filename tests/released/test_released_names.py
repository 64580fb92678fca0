"""A program written against an earlier release finds all that it could use."""

import importlib
import inspect
from dataclasses import asdict
from pathlib import Path

import pytest

import triagelib as tl

HERE = Path(__file__).parent


def find(name):
    """As a program would: `widgets.progress` is the function, and not its module."""
    found = tl
    for part in name.split("."):
        if inspect.ismodule(found) and not hasattr(found, part):
            importlib.import_module(f"{found.__name__}.{part}")
        found = getattr(found, part)
    return found


def differences(line):
    name, bracket, parameters = line.partition("(")
    found = find(name)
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
        new = now[added]
        gathers = new.kind in (new.VAR_POSITIONAL, new.VAR_KEYWORD)
        if new.default is new.empty and not gathers:
            yield f"{name} now needs {added}"


@pytest.mark.parametrize("version", ["0.1.0", "0.2.0"])
def test_names_and_signatures(version):
    _, *lines = (HERE / f"names_{version}.txt").read_text("utf-8").splitlines()
    assert [found for line in lines for found in differences(line)] == []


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


def test_a_model_can_still_be_read_as_a_dataclass(figure_1):
    assert asdict(figure_1) == {"n": 18, **figure_1.symbols()}
