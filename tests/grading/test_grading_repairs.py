"""What ordinary handling does to a notebook, and that it costs no marks."""

import codecs
import random
import re
from copy import deepcopy

import nbformat
import pytest
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from problem_sets import SETS, answered, as_bytes, find, load, marks, write

from triagelib.grading.choosing import choose
from triagelib.grading.reading import NotGradable
from triagelib.grading.repair import ELSEWHERE, rebuild
from triagelib.grading.running import errors, run

pytestmark = pytest.mark.xdist_group("repairs")
LAYOUTS = {file.removesuffix(".ipynb"): load("release", n) for n, file in SETS.items()}
FORGET = """%reset -f
import sys
if sys.modules.pop("triagelib.grading.kernel", None):
    get_ipython().ast_transformers.pop(), get_ipython().input_transformers_cleanup.pop()
    del sys.modules["triagelib.grading"].kernel
"""


@pytest.fixture
def repaired(tmp_path):
    def repair(work, name="ps1"):
        stem = SETS[name].removesuffix(".ipynb")
        write(tmp_path / "work.ipynb", work)
        chosen = choose(tmp_path, stem, LAYOUTS)
        notebook, repairs, _ = rebuild(chosen.cells, LAYOUTS[stem])
        assert nbformat.validator.isvalid(notebook)
        return notebook, "; ".join(chosen.repairs + repairs)

    return repair


@pytest.fixture(scope="module")
def kernel():
    client = NotebookClient(new_notebook(), allow_errors=True, startup_timeout=900)
    client.iopub_timeout = 900
    with client.setup_kernel():
        yield client


@pytest.fixture
def graded(repaired, kernel):
    """Set 1's score and notes. The hidden tests are slow, so they are optional."""

    def grade(work, hidden=False):
        notebook, notes = repaired(work)
        tests = [c for c in notebook.cells if marks(c).get("locked")]
        for cell in tests if hidden else []:
            cell.source = find(load("source", "ps1"), marks(cell).grade_id).source
        kernel.nb = new_notebook(cells=[new_code_cell(FORGET)])
        assert not errors(kernel.execute_cell(kernel.nb.cells[0], 0))
        kernel.nb = notebook
        repairs, problems = run(kernel)
        failed = [o for c in tests for o in c.outputs if o.get("name") == "stderr"]
        assert not failed  # which nbgrader would count as wrong
        score = sum(marks(cell).points for cell in tests if not errors(cell))
        return score, "; ".join([notes, *repairs, *problems])

    return grade


@pytest.fixture
def work():
    return answered("ps1")


def after(work, grade_id, *cells):
    index = work.cells.index(find(work, grade_id)) + 1
    work.cells[index:index] = cells


def remove(work, *grade_ids):
    return [work.cells.pop(work.cells.index(find(work, x))) for x in grade_ids]


def twin(cell, **changes):
    return nbformat.from_dict(deepcopy(cell) | {"id": f"{cell.id}-twin"} | changes)


def each_cell(change):
    def damage(notebook):
        for cell in notebook.cells:
            change(cell)
        return notebook

    return damage


def anonymous(cell):
    cell.metadata = {}
    del cell["id"]


HARMLESS = {
    "byte-order mark": lambda nb: codecs.BOM_UTF8 + as_bytes(nb),
    "UTF-16": lambda nb: as_bytes(nb).decode().encode("utf-16"),
    "no metadata": each_cell(lambda cell: cell.metadata.clear()),
    "no metadata or ids": each_cell(anonymous),
    "no schema_version": each_cell(lambda cell: marks(cell).pop("schema_version", 0)),
    "one label for all": each_cell(lambda cell: marks(cell).update(grade_id="setup")),
    "more points": each_cell(lambda cell: marks(cell).update(points=99)),
    "nonsense": each_cell(lambda cell: cell.metadata.update(nbgrader=[1], tags=7)),
}


@pytest.mark.parametrize("name", SETS)
def test_sound_work_is_graded_as_it_is(repaired, name):
    assert repaired(answered(name), name) == (answered(name), "")


@pytest.mark.parametrize("name", SETS)
@pytest.mark.parametrize("damage", HARMLESS)
def test_encoding_and_metadata_change_nothing(repaired, damage, name):
    notebook, notes = repaired(HARMLESS[damage](answered(name)), name)
    assert notebook == answered(name) and notes


def test_a_check_cannot_be_tagged_to_be_skipped(repaired, work):
    find(work, "fee_flat").metadata.tags = ["skip-execution"]
    assert repaired(work)[0] == answered("ps1")


@pytest.mark.parametrize("name", SETS)
def test_any_shuffle_keeps_every_answer_and_gives_each_check_once(repaired, name):
    rng, whole = random.Random(name), answered(name)
    strangers = [cell for other in SETS for cell in answered(other).cells]
    answers = [cell.source for cell in whole.cells if marks(cell).get("solution")]

    def fixed(notebook):
        return [cell for cell in notebook.cells if marks(cell).get("locked")]

    for _ in range(15):
        work = deepcopy(whole)
        for _ in range(rng.randint(1, 8)):
            cell = work.cells.pop(rng.randrange(len(work.cells)))
            copies = rng.randint(cell.source in answers, 2)
            for new in [cell] * copies + rng.sample(strangers, rng.randint(0, 1)):
                new = deepcopy(new)
                rng.choice([anonymous, dict, dict])(new.update(id=new.get("id")) or new)
                work.cells.insert(rng.randint(0, len(work.cells)), new)
        notebook, _ = repaired(work, name)
        assert fixed(notebook) == fixed(whole)
        labels = [marks(cell).get("grade_id") for cell in notebook.cells if marks(cell)]
        assert sorted(labels) == sorted(
            marks(c).grade_id for c in whole.cells if marks(c)
        )
        assert all(any(a in cell.source for cell in notebook.cells) for a in answers)


def test_the_students_names_are_their_own(graded, work):
    for cell in find(work, "cap"), find(work, "numbers"):
        cell.source = cell.source.replace("capped_costs", "_costs") + "\n_best = 3"
    after(work, "fee", new_code_cell("ROAD = ROAD.replace(n=12)"))
    assert graded(work, hidden=True) == (14, "")


def test_redefining_the_check_earns_nothing(graded, work):
    find(work, "fee").source = "def fee_value(m, fee): return 0\nexpect = print"
    assert graded(work)[0] == 10


def test_an_answer_may_use_what_a_visible_check_defines(graded, work):
    find(work, "numbers").source = "crowd_fee(1, 0, 0)\n" + find(work, "numbers").source
    assert graded(work) == (14, "")


def test_a_name_that_is_reused_later_still_counts(graded, work):
    work.cells.append(new_code_cell("capped_costs = fee_value = None"))
    assert graded(work) == (14, "")


def test_an_answer_and_its_check_both_deleted(graded, work):
    remove(work, "numbers", "this_year")
    score, notes = graded(work)
    assert score == 12 and "put back this_year, numbers" in notes


@pytest.mark.parametrize("place", [2, 11, 99])
@pytest.mark.parametrize("stub", ["deleted", "left"])
def test_an_answer_pasted_into_a_new_cell(graded, work, place, stub):
    answer = new_code_cell(find(work, "tired").source)
    find(work, "tired").source = find(load("release", "ps1"), "tired").source
    if stub == "deleted":
        remove(work, "tired", "tired_always")
    work.cells.insert(place, answer)
    assert graded(work)[0] == 14


def test_answers_alone_in_a_new_notebook(graded, work):
    code = [find(work, x).source for x in ("fee", "cap", "tired", "numbers")]
    assert graded(new_notebook(cells=[new_code_cell("\n".join(code))]))[0] == 14


def test_cells_copied_in_from_set_2(graded, work):
    other = load("release", "ps2")
    labels = "setup", "batch", "batch_defaults", "numbers", "this_year", "derivation"
    after(work, "tired", *(find(other, label) for label in labels))
    score, notes = graded(work)
    assert score == 14 and "batch" in notes


def test_a_changed_set_up_keeps_its_imports_and_loses_its_seed(graded, work):
    setup = find(work, "setup")
    setup.source = "import math\n" + setup.source.replace("2026", "1")
    find(work, "numbers").source += "\nanswer_cost += math.sin(0)"
    assert graded(work) == (14, "restored the changed cell setup")


@pytest.mark.parametrize(
    "line, cause",
    [
        ("name = input()", "input()"),
        ("%matplotlib no_such_backend", "no_such_backend"),
        ("import not_installed", "ModuleNotFoundError"),
        ("import sys; sys.exit()", "SystemExit"),
        ("exit()", ""),
        ("%pip install --no-index PATH\nassert '_exit_code' not in dir()", ""),
    ],
)
def test_a_failing_line_above_a_correct_function(graded, work, line, cause):
    find(work, "tired").source = f"{line}\n{find(work, 'tired').source}"
    score, notes = graded(work)
    assert score == 14 and cause in notes and bool(notes) == bool(cause)


def test_cell_magics_and_display_settings_cost_nothing(graded, work):
    lists = "get_ipython().display_formatter.formatters['text/plain'].for_type"
    work.cells.insert(2, new_code_cell(f"kept = {lists}(list, lambda *_: None)"))
    find(work, "tired").source = "%%time\n" + find(work, "tired").source
    assert graded(work) == (14, "")


def test_a_warning_costs_nothing(graded, work):
    noisy = "import sys\n    sys.stderr.write('careful')\n    @cache"
    find(work, "fee").source = find(work, "fee").source.replace("@cache", noisy)
    assert graded(work) == (14, "")


def test_a_syntax_error_is_flagged_with_its_cell(graded, work):
    find(work, "tired").source += "\nif:"
    score, notes = graded(work)
    assert score == 11 and "SyntaxError" in notes and "in tired;" in notes


def test_a_package_that_is_missing_inside_an_answer_is_named(graded, work):
    cell = find(work, "tired")
    cell.source = cell.source.replace("    @cache", "    import absent\n    @cache")
    score, notes = graded(work)
    assert score == 11 and "No module named 'absent'" in notes


def test_a_fault_in_the_set_is_not_the_students(graded, work):
    library = "import sys; sys.modules['triagelib.policies'].__dict__.pop('TP1')"
    work.cells.insert(
        0, new_code_cell(f"kept = __import__('triagelib').policies.TP1; {library}")
    )
    work.cells.append(new_code_cell("__import__('triagelib').policies.TP1 = kept"))
    with pytest.raises(NotGradable, match="own cell setup failed.*ImportError"):
        graded(work)


@pytest.mark.parametrize("stub_is", ["first", "last"])
def test_a_duplicated_written_answer_reaches_the_marker(repaired, work, stub_is):
    cell = find(work, "state")
    answer = cell.source
    copy = twin(cell, source="YOUR ANSWER HERE")
    if stub_is == "first":
        cell.source, copy.source = copy.source, answer
    after(work, "state", copy)
    notebook, notes = repaired(work)
    assert find(notebook, "state").source == answer and "state" in notes


def test_a_written_answer_under_its_stub_keeps_its_picture(repaired, work):
    picture = {"a.png": {"image/png": "AAAA"}}
    find(work, "state").source = "YOUR ANSWER HERE"
    after(
        work,
        "state",
        new_markdown_cell("One", attachments=picture),
        new_markdown_cell("Two"),
    )
    cell = find(repaired(work)[0], "state")
    assert cell.source == "One\n\n---\n\nTwo" and cell.attachments == picture


@pytest.mark.parametrize(
    "where",
    [
        "nowhere",
        "at the end",
        "in the question",
        "in code",
        "in a last code cell",
        "in the hand-in cell",
        "in a comment",
        "in a string",
    ],
)
def test_only_a_truly_blank_answer_gets_an_automatic_zero(repaired, work, where):
    cell = find(work, "state")
    cell.source = "YOUR ANSWER HERE"
    if where == "at the end":
        work.cells.append(new_markdown_cell("Question 5: take a cap of 1."))
    if where == "in the question":
        work.cells[work.cells.index(cell) - 1].source += "\nTake a cap of 1."
    if where == "in code":
        after(work, "state", new_code_cell("# Take a cap of 1."))
    essay = "Take a cap of 1. One history serves blind, and the other triages first."
    if where == "in a last code cell":
        work.cells.append(new_code_cell("# 5: a cap of 1"))
    if where == "in the hand-in cell":
        work.cells[-1].source += "\n# 5: a cap of 1"
    if where == "in a comment":
        find(work, "numbers").source += f"\n# {essay}"
    if where == "in a string":
        find(work, "numbers").source += f"\nfive = '''\n{essay}\n'''"
    if where == "nowhere":  # as a student would write it
        for code in (c for c in work.cells if marks(c).get("solution")):
            code.source = re.sub(r"### \w+ SOLUTION", "", code.source)
    expected = "YOUR ANSWER HERE" if where == "nowhere" else ELSEWHERE
    assert find(repaired(work)[0], "state").source == expected


@pytest.mark.parametrize(
    "data, reason",
    [
        (b" \n", "is empty"),
        (b'{"cells": [{"cell_type": "co', "cut short"),
        (b"%PDF-1.7 \xff\x81", "not a notebook"),
        (b"[1, 2]", "no cells"),
        (as_bytes(new_notebook()), "no cells"),
        (as_bytes(new_notebook(cells=[new_code_cell("1")])), "no cell or function of"),
        (as_bytes(new_notebook(cells=load("release", "ps1").cells[:3])), "incomplete"),
        (as_bytes(each_cell(anonymous)(answered("ps3"))), "wrong set: it is ps3"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_graded_says_why(repaired, data, reason):
    with pytest.raises(NotGradable, match=reason):
        repaired(data)
