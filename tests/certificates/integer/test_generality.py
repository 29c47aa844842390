"""Symmetries, mirrors and dominated facts: each condition in both checkers, and enumeration."""

import random
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certificates import Certificate, InputError, Status, check, parse, reference
from certificates.integer import Proof, Symmetry
from certificates.integer.steps import line, step_of, subtrees
from certificates.integer.tree import Flaw, Tree
from certificates.model import as_relaxed
from tests.integer_proofs import altered, reference_bound, reference_model
from tests.symmetric_models import greedy_proof, optimum_of, small_model

SEEDS = st.integers(0, 2**32).map(random.Random)
SWAP, CYCLE = "symmetry 0:1 1:0", "symmetry 0:1 1:2 2:0"
FIRST, DONE = "split 0:-1 <= -1", "leaf 1 rows facts"  # the first case is x >= 1


def model_of(costs="x + y + z", rows="", bounds="", general="x y z", sense="min"):
    rows = "\n".join(f" r{i}: {row}" for i, row in enumerate(filter(None, rows.split(";"))))
    bounds = "\n".join(f" {bound}" for bound in filter(None, bounds.split(";")))
    general = general and f"general\n {general}"
    costs = " + ".join(f"0 {v}" for v in "xyz" if v not in costs).join([f"{costs} + ", ""])
    return parse(f"{sense} {costs.rstrip(' +')}\nst\n{rows}\nbounds\n{bounds}\n{general}\nend")


def reference_accepts(model, steps):
    """Whether the reference checker has asked for a further step, with no fault in these."""

    def lines():
        yield from map(line, steps)
        raise EOFError

    read = reference_model(model)
    read.integers = set() if model.relaxed else read.integers
    claim = {"columns": model.column_names, "rows": model.row_names, "proof": lines()}
    with pytest.raises((EOFError, reference.InvalidError)) as end:
        reference.tree_bounds(read, claim)
    return end.type is EOFError


def fault(model, *lines):
    """What is wrong with the last of these steps, on which both checkers agree."""
    tree, steps, found = Tree(model), [*map(step_of, lines)], None
    for step in steps[:-1]:
        tree.feed(step)
    before = [*tree.facts], len(steps) - 1
    try:
        tree.feed(steps[-1])
    except Flaw as flaw:
        found = str(flaw.violation)
        assert before == (tree.facts, tree.taken)
    assert reference_accepts(model, steps) == (found is None)
    return found


def says(found, expected):
    return found is None if expected is None else expected in (found or "")


@pytest.mark.parametrize(
    ("parts", "step", "expected"),
    [
        ({"rows": "x + y >= 1; x + 2 z <= 3; y + 2 z <= 3"}, SWAP, None),
        ({"rows": "x + 2 y >= 1; y + 2 z >= 1; z + 2 x >= 1"}, CYCLE, None),
        ({"rows": "x + 2 y >= 1; y + 2 z >= 1; z + 2 x >= 1"}, SWAP, 'row "r0" is no row'),
        ({"rows": "x - y = 0"}, SWAP, None),
        ({"rows": "x + z >= 1; - y - z <= -1"}, SWAP, None),
        ({"rows": "0.5 <= x + z <= 1; y + z >= 0.5; y + z <= 1"}, SWAP, None),
        ({"rows": "x - y >= 0"}, SWAP, "is no row"),
        ({"rows": "x - y = 1"}, SWAP, "is no row"),
        ({"rows": "x + z >= 1; y + z <= 1"}, SWAP, "is no row"),
        ({"rows": "x + z >= 1; y + z = 1"}, SWAP, 'row "r1" is no row'),
        ({"rows": "x + z >= 1; y + z >= 1.0000000000000000001"}, SWAP, "is no row"),
        ({"rows": "x + z >= 1; 0.5 y + 0.5 z >= 0.5"}, SWAP, "is no row"),
        ({"costs": "x + 2 y"}, SWAP, 'column "x" differs'),
        ({"costs": "x + y + 2 z"}, SWAP, None),
        ({"costs": "0 x + 0 y + z", "rows": "x + y >= 1"}, SWAP, None),
        ({"bounds": "y <= 9"}, SWAP, "differs"),
        ({"bounds": "y >= 1"}, SWAP, "differs"),
        ({"general": "x"}, SWAP, "differs"),
        ({}, "symmetry", None),
        ({}, "symmetry 0:0", None),
        ({}, "symmetry 0:1", "not a permutation"),
        ({}, "symmetry 1:0", "not a permutation"),
        ({}, "symmetry 0:1 1:1", "not a permutation"),
        ({}, "symmetry 0:3 3:0", "column 3"),
    ],
)
def test_a_symmetry(parts, step, expected):
    assert says(fault(model_of(**parts), step), expected)


def test_in_a_relaxation_no_column_is_integer():
    model = model_of(general="x", bounds="x >= 0.5; y >= 0.5")
    for step in SWAP, "dominated 0:-2 >= -1 along 0:-1":
        assert fault(model, step) and not fault(as_relaxed(model), step)


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ([FIRST, DONE, "mirror 0 by 0"], None),
        (["either 0:1 <= 1", DONE, "mirror 0 by 0"], None),
        (["lemma 0:1 2:1 >= 0", DONE, "mirror 0 by 0"], None),
        ([FIRST, "mirror 0 by 0"], "image of fact 0"),
        (["either 0:1 <= 1", "mirror 0 by 0"], "image of fact 0"),
        ([FIRST, "split 2:1 <= 0", DONE, "mirror 1 by 0"], "image of fact 0"),
        ([FIRST, "lemma 0:1 >= 1", DONE, "mirror 1 by 0"], "image of fact 0"),
        (["dominated 0:-1 >= 0 along 0:-1", "mirror 0 by 0"], "image of fact 0"),
        # A second case is no assumption, and one that comes after the fact does not count.
        ([FIRST, DONE, "split 2:1 <= 0", DONE, "mirror 1 by 0"], None),
        ([FIRST, DONE, "split 1:1 2:1 <= 5", "mirror 0 by 0"], None),
        # The image of an assumption is another, or follows from the bounds in force.
        (["split 0:1 2:1 <= 1", "split 1:1 2:1 <= 1", "mirror 1 by 0"], None),
        (["split 0:1 2:1 <= 1", "split 1:1 2:1 <= 2", "mirror 0 by 0"], "image of fact 0"),
        ([FIRST, "split 1:1 <= 0", DONE, "mirror 1 by 0"], None),
        ([FIRST, "split 1:1 <= 1", DONE, "mirror 1 by 0"], None),
        (["split 0:-1 <= -2", "split 1:1 <= 0", DONE, "mirror 1 by 0"], "image of fact 0"),
        ([FIRST, DONE, "mirror 1 by 0"], "fact 1"),
        ([FIRST, DONE, "mirror 0 by 1"], "symmetry 1"),
        ([FIRST, CYCLE, DONE, "mirror 0 by 1"], "symmetry 1"),
        ([FIRST, DONE, CYCLE, "mirror 0 by 1"], None),
        ([FIRST, DONE, "lemma 1:-1 >= 0", "mirror 0 by 0"], "inside the proof of a lemma"),
        (["lemma 0:-1 >= 0", "dominated 0:-1 >= 0 along 0:-1"], "inside the proof of a lemma"),
        (["lemma 0:1 >= 0", FIRST, DONE, SWAP], "inside the proof of a lemma"),
    ],
)
def test_a_mirror(lines, expected):
    assert says(fault(model_of(), SWAP, *lines), expected)


def test_a_mirror_moves_each_coefficient_to_the_image_of_its_column():
    lines = [CYCLE, "split 0:1 1:2 <= 4", DONE, "mirror 0 by 0", "leaf 2 rows facts 1:1"]
    assert fault(model_of(), *lines[:-1], "lemma 1:1 2:2 >= 5", "leaf 1 rows facts 1:1") is None
    assert fault(model_of(), *lines[:-1], "lemma 2:1 0:2 >= 5", "leaf 1 rows facts 1:1")


DOWN, PAIR = "dominated 0:-1 >= 0 along 0:-1", "dominated 0:-1 1:1 >= 0 along 0:-1 1:1"
BOX = "x <= 1; y <= 1"


@pytest.mark.parametrize(
    ("parts", "lines", "expected"),
    [
        ({"rows": "x + y <= 1; y - x >= 0"}, [DOWN], None),
        ({"costs": "0 x + y"}, [DOWN], None),
        ({"costs": "-0.001 x"}, [DOWN], "harms the objective"),
        ({"sense": "max"}, [DOWN], "harms the objective"),
        ({"sense": "max", "bounds": "x <= 2"}, ["dominated 0:1 >= 2 along 0:1"], None),
        ({"rows": "x + y >= 1"}, [DOWN], 'harms row "r0"'),
        ({"rows": "y - x <= 1"}, [DOWN], 'harms row "r0"'),
        ({"rows": "0.5 x + y = 1"}, [DOWN], 'harms row "r0"'),
        ({"rows": "x + y >= 1", "bounds": "y >= 1"}, [DOWN], None),
        ({"rows": "x + y >= 1"}, ["split 1:1 <= 0", DONE, DOWN], None),
        ({}, ["split 0:-1 1:-1 <= -1", DOWN], "harms fact 0"),
        ({}, ["either 0:-1 1:-1 <= -1", DOWN], "harms fact 0"),
        ({"bounds": BOX}, ["dominated 0:1 1:-1 >= 0 along 0:1 1:-1", DOWN], "harms fact 0"),
        ({}, ["split 0:1 1:1 <= 0", DONE, DOWN], None),
        ({}, ["split 0:-1 1:-1 <= -1", DONE, DOWN], None),
        ({}, [FIRST, DOWN], "need not hold"),
        ({}, [FIRST, "dominated 0:-1 >= -1 along 0:-1"], None),
        ({}, ["dominated 0:-1 >= 1 along 0:-1"], 'bound of column "x" stops'),
        ({}, ["dominated 0:-1 1:-1 >= 0 along 0:-1"], "need not hold"),
        ({"bounds": "x free"}, [DOWN], "no bound stops"),
        ({}, ["dominated >= 1 along 0:0"], "no bound stops"),
        ({}, ["dominated 3:1 >= 0 along 0:-1"], "column 3"),
        ({}, ["dominated >= 0 along 3:-1"], "column 3"),
        ({"rows": "x + y = 1", "bounds": BOX}, [PAIR], None),
        ({"rows": "x + y = 1"}, ["dominated 0:-1 >= 0 along 0:-1 1:1"], None),
        ({"bounds": BOX}, ["dominated 0:-1 >= 0 along 0:-1 1:1"], 'column "y" stops'),
        ({"bounds": "x <= 2; y <= 1"}, [PAIR], 'column "y" stops'),
        ({"rows": "x >= 1", "bounds": BOX}, [PAIR], "harms row"),
        ({"bounds": BOX}, ["split 0:-1 1:-1 <= -1", PAIR], None),
        ({"costs": "x + 2 y", "bounds": BOX}, [PAIR], "harms the objective"),
        ({"rows": "2 x + y >= 1", "bounds": BOX}, [PAIR], "harms row"),
        # Integer columns must stay whole.
        ({}, ["dominated 0:-1 >= 0 along 0:-2"], "between whole steps"),
        ({"general": "y"}, ["dominated 0:-1 >= 0 along 0:-2"], None),
        ({"bounds": "x >= 0.5"}, ["dominated 0:-2 >= -1 along 0:-1"], "between whole steps"),
        ({"general": "y"}, ["dominated 0:-1 >= 0 along 0:-1 1:1"], "between whole steps"),
        ({"general": "x"}, ["dominated 0:-1 >= 0 along 0:-1 1:1"], None),
        ({"costs": "2 x + y"}, ["dominated 0:-1 >= 0 along 0:-1 1:2"], None),
    ],
)
def test_a_dominated_fact(parts, lines, expected):
    assert says(fault(model_of(**parts), *lines), expected)


@pytest.mark.parametrize(
    "text",
    ["symmetry 0:-1", "mirror 0", "mirror -1 by 0", "dominated 0:1 >= 0", "symmetry 0:1 0:0"],
)
def test_a_malformed_step(text):
    with pytest.raises(InputError):
        (proof := Proof("x", "")).add_line(text)
        list(proof)


def test_a_proof_fits_the_model_in_another_order_and_says_what_it_uses():
    model = model_of("z + x + y", "2 x + 2 y >= 1; z + x + y <= 9")
    lines = ["dominated 2:-1 >= 0 along 2:-1", SWAP, FIRST, DONE, "mirror 1 by 0"]
    lines += ["mirror 0 by 0", "leaf 0 rows 0:1 facts"]
    assert [*map(subtrees, lines)] == [1, 1, 2, 0, 1, 1, 0]
    claim = Certificate(Status.OPTIMAL, 1, {"x": 1}, integer=True, proof=Proof("xyz", ["r0"]))
    for text in lines:
        claim.proof.add_line(text)
    assert model.column_names == ("z", "x", "y") and claim.proof.missing_leaves() == 0
    verdict = check(model, claim)
    assert verdict.valid and "uses 2 mirror images and 1 dominated fact\n" in str(verdict)
    said = str(check(replace(model, costs=(-1, 1, 1)), claim))
    assert "step 1, a dominated fact: its direction harms the objective" in said


def test_a_number_that_is_not_whole_is_no_column():
    with pytest.raises(TypeError):
        Tree(model_of()).feed(Symmetry({0: 1.0, 1: 0}))


@settings(max_examples=settings().max_examples // 4)
@given(SEEDS, st.booleans(), st.booleans(), st.data())
def test_altered_proofs_and_greedy_ones_are_borne_out_by_enumeration(rng, nearly, linear, data):
    model = small_model(rng, nearly)
    model = replace(model, integers=frozenset()) if linear and rng.random() < 0.3 else model
    (claim, refused), optimum = greedy_proof(model, rng), optimum_of(model)
    steps = [*claim.proof]
    assert claim.bound == optimum == reference_bound(model, steps)
    for some in rng.sample(refused, min(len(refused), 5)):
        assert not reference_accepts(model, some)
    steps, tree = data.draw(altered(steps)), Tree(model)
    if any(getattr(step, "fact", 0) < 0 or getattr(step, "symmetry", 0) < 0 for step in steps):
        return
    bound = False if any(tree.walk(steps)) else tree.bound
    if not any(isinstance(s, Symmetry) and min(s.images.values(), default=0) < 0 for s in steps):
        assert bound == reference_bound(model, steps)
    if bound is not False and optimum is not None:
        assert bound is not None and model.sign * (optimum - bound) >= 0
