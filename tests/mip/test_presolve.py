"""Each tightening, with its lemma checked."""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from certificates.rational import Rational
from exactlp.mip.presolve import Refuted, implied_integers
from tests import integer_models as models
from tests.mip.parts import (
    IN_FLOATS,
    check_lemmas,
    logical,
    program_of,
    searched,
    solved,
    tightened,
    whole_points,
)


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
    program = tightened("min x st x - y >= 1 \n y - z >= 0 \n z - x >= 0 general x y z")
    assert 0 < len(program.trunk) < 200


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


def test_rows_with_one_form_are_joined():
    program = tightened("min x st x + 2 y - z >= 1 \n z - x - 2 y >= -5 \n x + 2 y - z >= 2")
    assert rows(program) == [(2, {0: 1, 1: 2, 2: -1}, 5)]


@pytest.mark.parametrize(
    "text, columns, optimum",
    [
        ("min x + 3 y + z st x + y = 4 \n 2 x + y - 2 z <= 1 general x y z", 2, 8),
        ("min 2 w + x st w - x - 2 y = 1 \n 2 w + y - 2 x >= 9 bounds w free general x y", 2, 10),
        ("max x + y st 3 x + 5 y + s = 17.5 bounds 1 <= s <= 2 general x y", 0, 4),
        ("min s st 2 x - 3 s = 0.5 \n x - y + s >= 3 general x y", 2, Rational(7, 6)),
    ],
)
def test_an_equation_eliminates_a_column_which_the_point_gets_back(text, columns, optimum):
    assert tightened(text).n == columns
    assert solved(text).objective == searched(text, **IN_FLOATS).objective == optimum


def test_a_chain_of_equations_does_not_outgrow_floats():
    chain = " \n ".join(f"997 x{j} - 13 x{j + 1} = 0" for j in range(150))
    program = tightened(f"min n st {chain} \n x0 + x70 + x150 - n <= 0.5 \n x0 + n >= 1 general n")
    assert program.n < 100 and program.fits(150)


def test_an_implied_integer_can_still_be_split_on():
    text = "max z st z - s <= 0 \n 2 s - a - b - c = 0 \n a + b + c + 2 d <= 4 binary a b c d"
    assert [len(form) for form in implied_integers(tightened(text))] == [3]


@pytest.mark.parametrize(
    "rows, fixed, gone",
    [
        ("a + b <= 1 \n a + c <= 1 \n b + c + a >= 1 \n b + c - a >= 0", {}, {0}),
        ("a + b >= 1 \n c - b >= 0 \n c - a >= 0", {2: 1}, {2}),
        ("a + b <= 1 \n b + c >= 1 \n c - a <= 0", {}, {1, 2}),
    ],
)
def test_probing_fixes_and_ties_binaries(rows, fixed, gone):
    program = tightened(f"min a + b + c st {rows} binary a b c")
    assert program.fixed == fixed and program.n == 3 - len(gone)


@pytest.mark.parametrize("last, status", [(0, "optimal"), (1, "infeasible")])
def test_parities_settle_a_ring_of_switches(last, status):
    ring = [f"x{j} + x{(j + 1) % 40} + x{(j + 2) % 40} - 2 k{j} = {j % 2}" for j in range(40)]
    ring.append(f"x0 + x1 + x2 + 2 x5 - 2 k40 = {last}")
    names = [" ".join(f"{letter}{j}" for j in range(41)) for letter in "xk"]
    result = solved(f"min x40 st {chr(10).join(ring)} binary {names[0]} general {names[1]}")
    assert result.status == status and result.nodes <= 1


@given(st.integers(0, 2**32))
def test_presolve_keeps_exactly_the_whole_points(seed):
    model = logical(random.Random(seed))
    expected = {*whole_points(program_of(model))}
    try:
        program = tightened(model)
    except Refuted as end:
        check_lemmas(end.program)
        assert not expected
    else:
        points = [program.in_model(dict(enumerate(x))) for x in whole_points(program)]
        assert {tuple(x.get(j, 0) for j in range(len(model.columns))) for x in points} == expected


def test_a_whole_objective_is_rounded_in_the_proof():
    """Twenty-one binaries at 1/2 each would take a tree of thousands of leaves."""
    names = [f"x{j}" for j in range(21)]
    doubled = " + ".join(f"2 {x}" for x in names)
    text = f"max z st 2 z - {doubled.replace('+', '-')} = 0 \n {doubled} + s <= 21"
    result = solved(f"{text} binary {' '.join(names)}", method="dantzig")
    assert result.objective == 10
    assert result.verdict.tree.leaves < 30
