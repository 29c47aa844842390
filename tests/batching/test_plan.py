import os
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactlp import InputError
from exactlp.batching.plan import plan
from tests.batching.batches import put

pytestmark = pytest.mark.usefixtures("workdir")


def touch(*paths):
    return [put(path, "") for path in paths]


def pairs(*arguments):
    return [(item.model, item.solution, bool(item.error)) for item in plan(*arguments)]


def test_a_folder_stands_for_the_models_under_it():
    models = touch("in/a.lp", "in/b.v2.MPS.GZ", "in/deep/c.Mps")
    touch("in/._a.lp", "in/.git/d.lp", "in/notes.txt", "in/a.sol", "in/a.cert.json")
    items = plan(Path("in"))
    assert [item.model for item in items] == models
    assert [item.name for item in items] == ["a", "b.v2", "c"]


def test_a_model_that_is_given_twice_is_done_once():
    touch("in/a.lp")
    assert len(plan(["in", "in/a.lp", "./in/../in/a.lp", os.path.abspath("in/a.lp")])) == 1


@pytest.mark.parametrize(
    "names",
    [
        {"old/m.lp": "old-m", "new/m.mps.gz": "new-m", "new/other": "other"},
        {"a/x/m.lp": "a-x-m", "b/x/m.lp": "b-x-m"},
        {"m.lp": "m.lp", "m.mps": "m.mps", "m.mps.gz": "m.mps.gz"},
        {"a/M.lp": "a-M", "b/m.lp": "b-m"},
    ],
)
def test_models_with_one_name_are_told_apart(names):
    assert {item.model: item.name for item in plan(names)} == names


FOLDERS = st.lists(st.sampled_from(["a", "A", "b", "a-b"]), max_size=2)
FILES = st.sampled_from(["m.lp", "M.lp", "m.mps", "m", "m.lp.gz", "a-m.lp", "m.lp.lp", "m-1.lp"])


@given(st.lists(st.builds(lambda up, file: "/".join([*up, file]), FOLDERS, FILES), min_size=1))
def test_names_never_collide_nor_depend_on_the_order(paths):
    names = {item.model: item.name for item in plan(paths)}
    assert len({name.casefold() for name in names.values()}) == len(set(paths))
    assert names == {item.model: item.name for item in plan(paths[::-1])}


def test_solutions_go_to_the_model_with_the_longest_name_that_fits():
    touch("in/a.lp", "in/a.v2.lp", "in/ab.lp", "out/a.cert.json", "out/a.log", "out/zz.sol")
    touch("out/A.highs.sol", "out/a.txt", "out/a.v2.sol.gz")
    assert pairs("in", "out") == [
        ("in/a.lp", "out/A.highs.sol", False),
        ("in/a.lp", "out/a.txt", False),
        ("in/a.v2.lp", "out/a.v2.sol.gz", False),
        ("in/ab.lp", None, True),
    ]


def test_folders_settle_whose_solution_it_is_or_the_doubt_is_an_error():
    touch("in/x/m.lp", "in/y/m.lp", "out/x/m.sol", "out/y/m.sol", "loose/m.sol")
    assert pairs("in", "out") == [(f"in/{k}/m.lp", f"out/{k}/m.sol", False) for k in "xy"]
    assert pairs("in", "loose") == [(f"in/{k}/m.lp", "loose/m.sol", True) for k in "xy"]


def test_a_solution_among_the_paths_is_paired_and_a_stray_one_is_an_error():
    expected = [("a.lp", "a.sol", False), ("c.lp", "other.txt", False), ("b.sol", None, True)]
    assert pairs(["a.lp", "a.sol", "b.sol", ("c.lp", "other.txt")]) == expected


def test_a_folder_without_models_is_an_error_of_its_own():
    os.mkdir("empty")
    assert pairs(["empty", "a.lp"]) == [("empty", None, True), ("a.lp", None, False)]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([[]], "no model"),
        (["-"], "names of files"),
        ([[3]], "not int"),
        (["a.lp", "nowhere"], "nowhere: no such file or folder"),
    ],
)
def test_what_is_no_batch_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        plan(*arguments)
