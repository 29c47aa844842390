"""Each kind of cut: it cuts the point off, keeps every integer point, and has a proof."""

import random
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactlp.mip.relaxation.floats import FloatRelaxation
from exactlp.mip.separators.aggregation import Aggregation
from exactlp.mip.separators.gomory import Gomory
from exactlp.mip.separators.implied import Implied
from exactlp.mip.separators.point import FractionalPoint
from exactlp.mip.separators.pool import Pool
from exactlp.mip.separators.rounding import Recipe, Rounder
from exactlp.mip.separators.rounds import Separation
from exactlp.mip.separators.zero_half import ZeroHalf
from tests import integer_models as models
from tests.mip.parts import (
    check_lemmas,
    context_of,
    holds,
    program_of,
    solved,
    tightened,
    whole_points,
)


def point_of(program):
    relaxation = FloatRelaxation(program, context_of(program))
    relaxation.solve()
    return FractionalPoint(relaxation)


def proved(program, rows):
    check_lemmas(replace(program, trunk=[*program.trunk, *(row.below for row in rows)]))
    return [(row.form, row.lower) for row in rows]


def cuts_of(separator, program):
    """The distinct cuts at the relaxation's solution, with their lemmas checked."""
    point = point_of(program)
    rows = [*filter(None, (cut.derive() for cut in separator(program).cuts(point)))]
    assert not any(holds(row, point.values) for row in rows)
    return {
        (frozenset(form.items()), side): row
        for (form, side), row in zip(proved(program, rows), rows, strict=True)
    }


def cut(form, side):
    return frozenset(form.items()), side


def after_rounds(program, **parameters):
    relaxation = FloatRelaxation(program, context_of(program, **parameters))
    first = relaxation.solve()
    *_, (tighter, last) = Separation(relaxation).rounds(relaxation, first, 1e7)
    check_lemmas(tighter.program)
    return [program.objective.in_model(solved.bound) for solved in (first, last)]


def test_the_simplest_rounding():
    program = program_of("min x + s st 2 x + 2 s >= 3 general x")
    row = Rounder(program, [1.5, 0], [False] * 3, [False] * 3).cut(Recipe({0: 1}, by=0))
    assert proved(program, [row]) == [({1: 2, 0: 1}, 2)]


@given(st.integers(0, 2**32), st.sampled_from([5, 10**15]))
def test_any_multipliers_give_a_true_cut(seed, size):
    rng = random.Random(seed)
    program = program_of(models.knapsack(6, 3, seed))
    x, whole = [rng.random() for _ in range(6)], [rng.random() < 0.5] * 9
    rounder = Rounder(program, x, whole, [False] * 6 + [True] * 3)

    def drawn():
        multipliers = {i: rng.randint(-size, size) for i in range(3)}
        by, halvings = rng.randrange(6), rng.randrange(4)
        return rounder.cut(Recipe(multipliers, by, halvings, rng.sample(range(6), 3)))

    row = next(filter(None, (drawn() for _ in range(20))))
    assert proved(program, [row])
    assert all(holds(row, x) for x in whole_points(program))


@pytest.mark.parametrize("separator", [Gomory, Aggregation])
@pytest.mark.parametrize("seed", range(3))
def test_cuts_separate_the_point_from_the_integer_points(separator, seed):
    program = program_of(models.knapsack(9, 2, seed))
    assert (cuts := cuts_of(separator, program))
    assert all(holds(row, x) for x in whole_points(program) for row in cuts.values())


@pytest.mark.parametrize("big", ["100", "1e13"])
def test_a_variable_bound_makes_a_flow_cover(big):
    program = program_of(f"min x + 9 s + 50 y st x + s >= 10 \n x - {big} y <= 0 binary y")
    assert [*cuts_of(Aggregation, program)] == [cut({1: 1, 2: 10}, 10)]


def test_an_idle_arc_out_of_a_node_stays_out_of_its_cut():
    rows = "x + v - z = 10 \n x - 100 a <= 0 \n v - 100 b <= 0 \n z - 100 c <= 0"
    program = program_of(f"min a + 2 b + c + z st {rows} binary a b c")
    assert cut({0: 1, 1: 1}, 1) in cuts_of(Aggregation, program)


def test_a_knapsack_makes_a_lifted_cover():
    program = program_of("max 9 a + 8 b + 7 c + d st 5 a + 5 b + 5 c + 8 d <= 13 binary a b c d")
    assert cut({0: -1, 1: -1, 2: -1, 3: -1}, -2) in cuts_of(Aggregation, program)


def test_an_odd_cycle_makes_a_zero_half_cut():
    rows = " \n ".join(f"{u} + {v} <= 1" for u, v in zip("abcde", "bcdea", strict=True))
    program = program_of(f"max a + b + c + d + e st {rows} binary a b c d e")
    assert [*cuts_of(ZeroHalf, program)] == [cut(dict.fromkeys(range(5), -1), -2)]


def test_a_binary_implies_a_bound():
    program = program_of("min 9 y - x st x + z - 50 y <= 0 bounds x <= 4 binary y")
    assert [*cuts_of(Implied, program)] == [cut({1: -1, 0: 4}, 0)]


def test_a_variable_bound_that_no_row_states_makes_a_flow_cover():
    rows = "x + v >= 3 \n x + w - 90 a <= 0 \n v + w - 90 b <= 0"
    program = program_of(f"min a + b st {rows} bounds x <= 50 \n v <= 50 binary a b")
    assert after_rounds(program, off={"gomory", "implied"}, most_rounds=1)[1] == pytest.approx(1)
    assert after_rounds(program, off={"gomory", "implied", "links"}, most_rounds=1)[1] < 0.5


def test_rounds_of_cuts_close_most_of_the_gap_of_lot_sizing():
    before, after = after_rounds(tightened(model := models.lot_sizing(2, 8)))
    optimum = solved(model).objective
    assert 0 <= optimum - after < (optimum - before) / 10


def test_the_pool_gives_back_a_cut_that_is_broken_again():
    program = program_of(models.knapsack(9, 2))
    pool, point = Pool(size=2), point_of(program)
    rows = [*cuts_of(Gomory, program).values()][:2]
    for row in *rows, rows[1]._replace(lower=-(10**30)):
        pool.add(row)
    assert [found.derive() for found in pool.cuts(point)] == [rows[1]]
    assert not [*pool.cuts(point)]


def test_a_cut_found_at_a_node_holds_everywhere():
    program = program_of(models.knapsack(10, 2))
    relaxation = FloatRelaxation(program, context_of(program))
    cuts = Separation(relaxation)
    cuts.tightened(relaxation)
    relaxation.restrict(0, 0, 0)
    relaxation.restrict(1, 1, 1)
    before = relaxation.solve()
    relaxation.context.work += 1e6
    tighter = cuts.tightened(relaxation)
    assert (tighter.lower[:2], tighter.upper[:2]) == ([0, 1], [0, 1])
    assert tighter.solve().bound > before.bound
    check_lemmas(tighter.program)
    assert whole_points(tighter.program) == whole_points(program)


@pytest.mark.parametrize(
    "rows, clique",
    [
        ("x + y <= 1 \n y + z <= 1 \n x + z <= 1", ({0: -1, 1: -1, 2: -1}, -1)),
        ("3 x + 3 y + v <= 3 \n y + z <= 1 \n 2 x + 2 z <= 2", ({0: -1, 1: -1, 2: -1}, -1)),
        ("x + y - w <= 0 \n y + z - w <= 0 \n x + z - w <= 0", ({0: -1, 1: -1, 2: -1, 3: 1}, 0)),
    ],
)
def test_a_triangle_of_conflicts_makes_a_clique(rows, clique):
    program = program_of(f"max x + y + z - w + 0 v st {rows} binary x y z w v")
    assert cut(*clique) in cuts_of(Implied, program)


@pytest.mark.parametrize("model", [models.stable_set(12), models.colouring(9, 5, seed=1)])
def test_cliques_of_a_random_graph_are_proved(model):
    program = tightened(model)
    assert cuts_of(Implied, program)
