"""Lean proves what an `answer` claims, and nothing better."""

import random
from dataclasses import replace

from hypothesis import strategies as st

from certificates import Certificate, Status, check, parse
from certificates.integer import Either, Leaf, Proof
from certificates.rational import Rational
from tests.integer_proofs import answered, boxed_models
from tests.writers.lean.running import exported, faults, needs_lean
from tests.writers.lean.test_checked import drawn

MODEL = parse("min 7 x + y \n st \n a: 3 x + y >= 1 \n b: y <= 0")
STEPS = [Either({0: 3}, 1), Leaf(3, {0: 7, 1: -4}, {}), Leaf(1, {}, {})]
X = Rational(3333333, 10**7)


@needs_lean
def test_answers():
    point = Certificate(Status.ANSWER, 7 * X, {"x": X})
    proof = Proof(MODEL.column_names, MODEL.row_names, STEPS)
    good = exported(MODEL, replace(point, bound=Rational(7, 3), proof=proof))
    wide = parse("min x0 \n st \n" + "".join(f"x{j} >= {j}\n" for j in range(120)))
    values = {f"x{j}": j - Rational(1, 10**7) for j in range(120)}
    files = {
        "good": good,
        "point alone": exported(MODEL, point),
        "wide": exported(wide, Certificate(Status.ANSWER, values["x0"], values)),
    }
    cases = drawn(st.tuples(boxed_models(), st.integers(0, 999)), 24)
    for k, (model, seed) in enumerate(cases):
        model = replace(model, integers=frozenset()) if k % 2 else model
        if check(model, certificate := answered(model, random.Random(seed))):
            files[f"random {k}"] = exported(model, certificate, cut_up=k % 3 == 0)
    assert len(files) > 5
    false = {
        "violation": good.replace("(1 / 10000000)", "(1 / 10000001)"),
        "value": good.replace("= 23333331 /", "= 23333330 /"),
        "bound": good.replace("≥ 7 / 3", "≥ 8 / 3"),
        "whole": good.replace("integers := []", "integers := [0]"),
    }
    assert set(faults(files | false)) == set(false)
