"""Spoil a lesson's solutions, one small slip at a time, to see what the checks miss."""

import ast
import contextlib
import copy
import io
import time
import warnings
from unittest.mock import patch

from lessons import prose

from triagelib.exercises import watching
from triagelib.exercises.solutions import solution_code
from triagelib.exercises.verdicts import RIGHT

OPERATORS = {
    ast.Add: [ast.Sub],
    ast.Sub: [ast.Add],
    ast.Mult: [ast.Div],
    ast.Div: [ast.Mult, ast.FloorDiv],
    ast.Pow: [ast.Mult],
    ast.And: [ast.Or],
    ast.Or: [ast.And],
    ast.USub: [ast.UAdd],
    ast.Lt: [ast.LtE, ast.Gt],
    ast.LtE: [ast.Lt, ast.GtE],
    ast.Gt: [ast.GtE, ast.Lt],
    ast.GtE: [ast.Gt, ast.LtE],
    ast.Eq: [ast.NotEq],
    ast.NotEq: [ast.Eq],
}
# Each name, and the ones that a reader might write in its place.
SLIPS = {
    "alpha1": "alpha2",
    "alpha2": "alpha1",
    "r0": "r1",
    "r1": "r0",
    "r2": "r0",
    "tau0": "tau1",
    "tau1": "tau0 tau2",
    "tau2": "tau0 tau1",
    "c0": "c1",
    "c1": "c0",
    "c2": "c0",
    "u": "delta",
    "delta": "u",
    "epsilon": "delta",
    "u_tilde": "u",
    "tau_tilde": "c_tilde",
    "c_tilde": "tau_tilde",
    "k1": "k2",
    "k2": "k1",
    "SU": "TR",
    "TR": "SU",
    "SC1": "SC2",
    "SC2": "SC1",
    "NT": "TP1",
    "TP1": "NT",
    "min": "max",
    "max": "min",
    "all": "any",
    "any": "all",
}


def names_in(node, context):
    found = (x for x in ast.walk(node) if isinstance(x, ast.Name))
    return {x.id for x in found if isinstance(x.ctx, context)}


def essentials(code):
    """The solution's last call of practice.check, and the statements that it needs."""
    body = ast.parse(code).body
    while "practice.check(" not in ast.unparse(body[-1]):
        body.pop()
    kept = [body.pop()]
    needed = names_in(kept[0], ast.Load)
    for statement in reversed(body):
        if isinstance(statement, ast.FunctionDef | ast.ClassDef):
            defines = {statement.name}
            own = {x.arg for x in ast.walk(statement) if isinstance(x, ast.arg)}
            own |= names_in(statement, ast.Store)
        else:
            defines = names_in(statement, ast.Store)
            own = defines if isinstance(statement, ast.For) else set()
        if defines & needed or isinstance(statement, ast.Import | ast.ImportFrom):
            kept.insert(0, statement)
            needed |= names_in(statement, ast.Load) - own
    return ast.Module(kept, [])


def slips(node):
    """Each (field, value) that makes a slip in this node."""
    if isinstance(node, ast.BinOp | ast.BoolOp | ast.UnaryOp | ast.AugAssign):
        return [("op", new()) for new in OPERATORS.get(type(node.op), [])]
    if isinstance(node, ast.Compare):
        first, *rest = node.ops
        return [("ops", [new(), *rest]) for new in OPERATORS.get(type(first), [])]
    if isinstance(node, ast.Constant) and isinstance(node.value, int | float):
        flipped = isinstance(node.value, bool)
        return [("value", not node.value if flipped else node.value + 1)]
    if isinstance(node, ast.Attribute):
        return [("attr", new) for new in SLIPS.get(node.attr, "").split()]
    if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
        return [("id", new) for new in SLIPS.get(node.id, "").split()]
    return []


def mutants(tree):
    """Each mutant, as (what changed, its code)."""
    tree = copy.deepcopy(tree)
    exercise_number = tree.body[-1].value.args[0]
    for parent in ast.walk(tree):
        for node in ast.iter_child_nodes(parent):
            is_leaf = isinstance(node, ast.Constant | ast.Name | ast.Attribute)
            shown = parent if is_leaf else node
            for field, value in [] if node is exercise_number else slips(node):
                before, kept = first_line(shown), getattr(node, field)
                setattr(node, field, value)
                yield f"{before} → {first_line(shown)}", ast.unparse(tree)
                setattr(node, field, kept)


def first_line(node):
    return ast.unparse(node).splitlines()[0]


def is_accepted(code, number, names, seconds):
    verdicts = names["practice"].verdicts
    verdicts.pop(number, None)
    with (
        patch.object(watching, "SECONDS", seconds),
        contextlib.redirect_stdout(io.StringIO()),
        warnings.catch_warnings(action="ignore"),
        contextlib.suppress(Exception),  # a mutant may fail before its check
    ):
        exec(code, dict(names))
    return number in verdicts and verdicts[number].status == RIGHT


def survivors(path, names, excused=()):
    """Each (exercise, change) that the lesson's check accepts."""
    accepted = set()
    for number in list(names["practice"].verdicts):
        fold = prose(path).partition(f"Solution {number}<")[2].partition("</details>")
        if "practice.check(" not in fold[0]:
            continue
        tree = essentials(solution_code(path.name, number))
        start = time.monotonic()
        assert is_accepted(ast.unparse(tree), number, names, watching.SECONDS), number
        brief = 0.2 + 3 * (time.monotonic() - start)  # some mutants never end
        for change, code in mutants(tree):
            seconds = watching.SECONDS if (number, change) in excused else brief
            if is_accepted(code, number, names, seconds):
                accepted.add((number, change))
    return accepted
