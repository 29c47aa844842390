"""Each kind of cut: it cuts the point off, keeps every integer point, and has a proof."""

import random
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactlp.mip.relaxation.floats import FloatRelaxation
from exactlp.mip.separators.aggregation import Aggregation
from exactlp.mip.separators.cliques import Cliques
from exactlp.mip.separators.gomory import Gomory
from exactlp.mip.separators.point import FractionalPoint
from exactlp.mip.separators.rounding import Rounder
from exactlp.mip.separators.rounds import TreeCuts, rounds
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


def test_the_simplest_rounding():
    program = program_of("min x + s st 2 x + 2 s >= 3 general x")
    cut = Rounder(program, [1.5, 0], [False]).cut({0: 1}, 2, ())
    assert proved(program, [cut]) == [({1: 2, 0: 1}, 2)]


@given(st.integers(0, 2**32), st.sampled_from([5, 10**15]))
def test_any_multipliers_give_a_true_cut(seed, size):
    rng = random.Random(seed)
    program = program_of(models.knapsack(6, 3, seed))
    rounder = Rounder(program, [rng.random() for _ in range(6)], [rng.random() < 0.5] * 3)

    def drawn():
        multipliers = {i: rng.randint(-size, size) for i in range(3)}
        from_upper = {6, 7, 8, *rng.sample(range(6), 3)}
        return rounder.cut(multipliers, rng.randint(2, 500 * size), from_upper)

    cut = next(filter(None, (drawn() for _ in range(20))))
    assert proved(program, [cut])
    assert all(holds(cut, x) for x in whole_points(program))


@pytest.mark.parametrize("separator", [Gomory, Aggregation])
@pytest.mark.parametrize("seed", range(3))
def test_cuts_separate_the_point_from_the_integer_points(separator, seed):
    program = program_of(models.knapsack(9, 2, seed))
    point = point_of(program)
    cuts = [cut.row for cut in separator(program).cuts(point)]
    assert proved(program, cuts)
    assert not any(holds(cut, point.values) for cut in cuts)
    assert all(holds(cut, x) for x in whole_points(program) for cut in cuts)


def test_a_variable_bound_makes_a_flow_cover():
    text = "min x + 9 s + 50 y st x + s >= 10 \n x - 100 y <= 0 binary y"
    program = program_of(text)
    cuts = [cut.row for cut in Aggregation(program).cuts(point_of(program))]
    assert proved(program, cuts) == [({1: 1, 2: 10}, 10)]


def test_rounds_of_cuts_close_most_of_the_gap_of_lot_sizing():
    model = models.lot_sizing(2, 8)
    program = tightened(model)
    relaxation = FloatRelaxation(program, context_of(program))
    first = relaxation.solve()
    *_, (tighter, last) = rounds(relaxation, first, 1e7)
    check_lemmas(tighter.program)
    before, after = (program.objective.in_model(s.bound) for s in (first, last))
    optimum = solved(model).objective
    assert 0 <= optimum - after < (optimum - before) / 10


def test_a_leak_through_a_big_m_is_cut_off():
    program = program_of("min x + 9 s + 50 y st x + s >= 10 \n x - 1e13 y <= 0 binary y")
    cuts = [cut.row for cut in Aggregation(program).cuts(point_of(program))]
    assert proved(program, cuts) == [({1: 1, 2: 10}, 10)]


def test_a_cut_found_at_a_node_holds_everywhere():
    program = program_of(models.knapsack(10, 2))
    relaxation = FloatRelaxation(program, context_of(program))
    cuts = TreeCuts(relaxation)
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
    "rows, cut",
    [
        ("x + y <= 1 \n y + z <= 1 \n x + z <= 1", ({0: -1, 1: -1, 2: -1}, -1)),
        ("3 x + 3 y + v <= 3 \n y + z <= 1 \n 2 x + 2 z <= 2", ({0: -1, 1: -1, 2: -1}, -1)),
        ("x + y - w <= 0 \n y + z - w <= 0 \n x + z - w <= 0", ({0: -1, 1: -1, 2: -1, 3: 1}, 0)),
    ],
)
def test_a_triangle_of_conflicts_makes_a_clique(rows, cut):
    program = program_of(f"max x + y + z - w + 0 v st {rows} binary x y z w v")
    cuts = [cut.row for cut in Cliques(program).cuts(point_of(program))]
    assert proved(program, cuts) == [cut]


@pytest.mark.parametrize("model", [models.stable_set(12), models.colouring(7, 4, seed=1)])
def test_cliques_of_a_random_graph_are_proved(model):
    program = tightened(model)
    assert proved(program, [cut.row for cut in Cliques(program).cuts(point_of(program))])
