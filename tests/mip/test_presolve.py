"""Each tightening, with its lemma checked."""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from certificates.rational import Rational
from exactlp.mip.presolve import Refuted
from tests import integer_models as models
from tests.mip.parts import check_lemmas, program_of, solved, tightened


def rows(program):
    return [(row.lower, row.form, row.upper) for row in program.rows]


def test_the_bounds_of_an_integer_column_are_rounded_inward():
    program = tightened("min x bounds -2.5 <= x <= 6.9999999 general x")
    assert (program.lower, program.upper) == ([-2], [6])


def test_a_row_bounds_its_columns():
    program = tightened("max x + y st 4 x + 3 y <= 10 general x")
    assert program.upper == [2, Rational(10, 3)]


def test_a_big_m_shrinks_to_the_least_that_works():
    program = tightened("min x + y st x - 1e9 y <= 0 bounds x <= 40 binary y")
    assert rows(program) == [(0, {0: -1, 1: 40}, None)]


def test_a_row_of_integers_is_divided_and_its_side_rounded():
    program = tightened("min x + y st 6 x + 9 y >= 10 bounds x free \n y free general x y")
    assert rows(program) == [(4, {0: 2, 1: 3}, None)]


def test_fixed_columns_and_rows_that_say_nothing_are_dropped():
    program = tightened("min x + y + z st 5 x + y >= 3 \n y + z <= 2 binary x y z")
    assert (program.columns, program.fixed, program.offset, program.rows) == ([1, 2], {0: 1}, 1, [])


def test_bounds_that_creep_for_ever_are_left():
    program = tightened("min x st x - y >= 1 \n y - x >= 0 general x y")
    assert 0 < len(program.trunk) < 100


@pytest.mark.parametrize(
    "text",
    [
        "min x st 2 x + 4 y = 3 bounds x free \n y free general x y",
        "min x st x + y >= 3 binary x y",
        "min x st 3 x >= 1 \n 3 x <= 2 general x",
    ],
)
def test_presolve_alone_refutes(text):
    with pytest.raises(Refuted):
        tightened(text)
    assert solved(text).nodes == 0


@given(st.integers(0, 2**32))
def test_every_lemma_is_proved(seed):
    model = models.small(random.Random(seed))
    try:
        program = tightened(model)
    except Refuted as end:
        check_lemmas(end.program)
        assert models.enumerated(model)[0] == "infeasible"
    else:
        assert program.n <= len(model.columns)


@pytest.mark.parametrize(
    "text, step",
    [
        ("min 6 x + 9 y general x y", 3),
        ("min 0.5 x + 0.75 y general x y", 1),
        ("min z st z - 4 x - 6 y = 1 general x y", 2),
        ("min z + x st z - x >= 1 general x", 0),
    ],
)
def test_the_step_of_the_objective(text, step):
    assert program_of(text).objective.step == step


def test_a_whole_objective_is_rounded_in_the_proof():
    """Twenty-one binaries at 1/2 each would take a tree of thousands of leaves."""
    names = [f"x{j}" for j in range(21)]
    doubled = " + ".join(f"2 {x}" for x in names)
    text = f"max z st 2 z - {doubled.replace('+', '-')} = 0 \n {doubled} + s <= 21"
    result = solved(f"{text} binary {' '.join(names)}", method="dantzig")
    assert result.objective == 10
    assert result.verdict.tree.leaves < 30
