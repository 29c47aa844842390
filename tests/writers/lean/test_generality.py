"""Lean accepts proofs with mirrors and dominated facts, and not for a model that differs."""

import random
import re

import pytest

from certificates import Certificate, Status, parse
from certificates.integer import Proof
from certificates.integer.steps import step_of
from tests.symmetric_models import greedy_proof, small_model
from tests.writers.lean.running import exported, faults, needs_lean


def by_hand():
    model = parse("min x + y + z\nst\n r: 2 x + 2 y - 2 z >= 1\n s: z + x + y <= 9\ngeneral x y z")
    lines = ["dominated 2:-1 >= 0 along 2:-1", "symmetry 0:1 1:0", "split 0:-1 <= -1"]
    lines += ["leaf 1 rows facts", "mirror 1 by 0", "leaf 0 rows 0:1 facts 0:3"]
    proof = Proof(model.column_names, model.row_names, map(step_of, lines))
    claim = Certificate(Status.BOUND, bound=1, proof=proof, integer=True)
    return exported(model, claim, as_data=True)


def greedy(seeds):
    files = {}
    for seed in seeds:
        model = small_model(rng := random.Random(seed), nearly=seed % 4 == 0)
        claim, _ = greedy_proof(model, rng, wasteful=seed % 5 > 0)
        text = exported(model, claim, as_data=seed % 2, cut_up=seed % 3 == 0)
        if "System.Proves.mirror part" in text or "System.Proves.dominated part" in text:
            files[seed] = text
    return files


@needs_lean
def test_lean_accepts_the_rules_and_refuses_them_where_they_fail():
    good = by_hand()
    assert "System.Proves.mirror part" in good and "System.Proves.dominated part" in good
    image = "Twin.map) (nat_lit 4)"
    bad = {
        "the wrong way": good.replace("Plus.get, ", "Minus.get, "),
        "integrality unchecked": good.replace(image, "Twin.map) (nat_lit 1)"),
        "rows left out": re.sub(r"(Index : Table :=\n  Table.page ).*", r"\1 0", good),
        "no twins": good.replace("Twin.map)", "To.map)"),
    }
    assert good not in bad.values()
    assert set(faults({"good": good, **greedy(range(4)), **bad})) == set(bad)


@needs_lean
@pytest.mark.long
def test_lean_accepts_many_greedy_proofs():
    files = greedy(range(4, 100))
    assert sum("Proves.dominated part" in text for text in files.values()) > 10
    assert not faults(files)
