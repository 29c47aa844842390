from fractions import Fraction
from itertools import product
from math import e, prod

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactlp.models import max_sat
from tests.models.problems import SIZES, assert_certified, total

LITERALS = st.integers(-5, 5).filter(bool)
FORMULAS = st.lists(st.tuples(st.lists(LITERALS, max_size=4), SIZES), max_size=12)


@pytest.mark.parametrize("method", ["best", "rounding", "unbiased"])
@given(formula=FORMULAS)
def test_max_sat_against_brute_force(method, formula):
    answer = max_sat([clause for clause, _ in formula], [w for _, w in formula], method=method)
    variables = sorted({abs(literal) for clause, _ in formula for literal in clause})

    def holds(clause, values):
        return any(values[abs(literal)] == (literal > 0) for literal in clause)

    def weight(values):
        return total(w for clause, w in formula if holds(clause, values))

    def mean(chances):
        return sum(
            weight(values) * prod(chances[v] if values[v] else 1 - chances[v] for v in variables)
            for values in everything
        )

    choices = product([False, True], repeat=len(variables))
    everything = [dict(zip(variables, values, strict=True)) for values in choices]
    assert assert_certified(answer).ratio == answer.ratio >= answer.guarantee
    assert answer.guarantee >= {"best": 0.75, "rounding": 1 - 1 / e, "unbiased": 0.5}[method]
    assert (
        answer.weight == weight(answer.assignment) <= max(map(weight, everything)) <= answer.bound
    )
    failed = [c for c, (clause, _) in enumerate(formula) if not holds(clause, answer.assignment)]
    assert answer.unsatisfied == failed
    if method != "unbiased":
        assert answer.weight >= mean(answer.fractional)
    if method != "rounding":
        assert answer.weight >= mean(dict.fromkeys(variables, Fraction(1, 2)))


def test_the_integrality_gap_is_three_quarters():
    answer = max_sat([[1, 2], [1, -2], [-1, 2], [-1, -2]])
    assert (answer.weight, answer.bound, answer.ratio) == (3, 4, Fraction(3, 4))


def test_each_way_to_write_a_literal():
    clauses = {
        "a": ["-p"],
        "b": ["~ q"],
        "c": ["¬!r"],
        "d": [((0, 1), False)],
        "e": [(0, np.True_)],
        "f": np.array([-7]),
    }
    expected = {"p": False, "q": False, "r": True, (0, 1): False, 0: True, 7: False}
    assert max_sat(clauses).assignment == expected
