import random
from dataclasses import replace

import pytest
from hypothesis import assume, given, settings

from exactlp import InputError, ModelBuilder, explain, parse, rational, read, solve
from exactlp.explanation import inverse
from exactlp.linalg.square import SquareMatrix
from exactlp.lp.basic import BasicSolution
from exactlp.problem import Problem
from exactlp.watch import Watch
from tests.oracle import small_models
from tests.shared_data import SHARED, needs_shared

JUST_PAST, FAR = rational("1e-40"), 10**12


def with_entry(model, field, k, value):
    old = getattr(model, field)
    return replace(model, **{field: (*old[:k], value, *old[k + 1 :])})


def with_side(model, name, side, value):
    for which in ("lower", "upper") if side == "both" else (side,):
        model = with_entry(model, f"row_{which}", model.row_index[name], value)
    return model


def keeps_basis(model, result):
    sides = zip(model.row_lower, model.row_upper, strict=True)
    if any(None not in pair and pair[0] > pair[1] for pair in sides):
        return False
    return BasicSolution(Problem.of(model), result.places, Watch()).is_optimal


def confirm(model, found):
    """At each end the optimum is as predicted. Just past it the basis, or the prediction, fails."""
    result, ranging = found.result, found.ranging
    plain = not ranging.primal_degenerate and not ranging.dual_degenerate
    cases = [
        (own, result.primal[x], lambda v, x=x: with_entry(model, "costs", model.column_index[x], v))
        for x, own in ranging.costs.items()
    ] + [
        (own, found.prices[r], lambda v, r=r, own=own: with_side(model, r, own.side, v))
        for r, own in ranging.sides.items()
        if own.side is not None
    ]
    for own, slope, changed in cases:
        for way, end in zip((-1, 1), own, strict=True):
            at = own.value + way * FAR if end is None else end
            assert way * (at - own.value) >= 0
            predicted = result.objective + slope * (at - own.value)
            assert solve(changed(at), basis=result).objective == predicted
            assert keeps_basis(changed(at), result)
            if end is not None:
                past = changed(end + way * JUST_PAST)
                assert not keeps_basis(past, result)
                if plain:
                    assert (
                        solve(past, basis=result).objective != predicted + slope * way * JUST_PAST
                    )


def sparse_model(seed, size=14):
    rng, lp = random.Random(seed), ModelBuilder()
    for j in range(2 * size):
        lp.variable(f"x{j}", -9, 9, cost=rng.randint(-99, 99) / 10)
    for i in range(size):
        entries = {
            f"x{j}": rational(f"{rng.randint(-50, 50)}/{rng.randint(1, 7)}")
            for j in rng.sample(range(2 * size), 8)
        }
        lp.row(f"r{i}", entries, *rng.choice([(-3, 5), (None, 2), (-1, None), (1, 1)]))
    return lp.build()


@settings(max_examples=70)
@given(small_models())
def test_ranges_by_solving_again(model):
    found = explain(model)
    assume(found.status == "optimal")
    assert found.complete
    confirm(model, found)


def test_a_larger_model_by_solving_again():
    model = sparse_model(1)
    found = explain(model)
    assert not found.ranging.primal_degenerate
    assert not found.ranging.dual_degenerate
    confirm(model, found)


@needs_shared
@pytest.mark.parametrize(("name", "step"), [("afiro", 1), ("kb2", 6), ("boeing2", 40)])
def test_netlib_by_solving_again(name, step):
    model = read(SHARED / f"netlib/{name}.mps.gz")
    confirm(model, explain(model, only=(model.row_names + model.column_names)[::step]))


def test_each_way_to_the_inverse_gives_the_same_ranges():
    result = solve(sparse_model(2, size=40))
    whole = explain(result).ranging
    for name in ("r3", "r20", "r31"):
        assert explain(result, only=name).ranging.sides == {name: whole.sides[name]}
    for name in result.model.column_names[:10]:
        assert explain(result, only=[name]).ranging.costs == {name: whole.costs[name]}


@pytest.mark.parametrize("kept_bytes", [0, 20_000, 10**9])
def test_the_rows_of_an_inverse_are_right_however_few_are_kept(kept_bytes):
    rng, size = random.Random(0), 40
    columns = {
        j: {i: rational(rng.randint(1, 99)) for i in (j, *rng.sample(range(size), 2))}
        for j in range(size)
    }
    matrix = SquareMatrix(columns, lambda: None)
    found = dict(inverse.inverse_rows(matrix.columns, matrix.rows, matrix.solve, kept_bytes))
    for k in range(size):
        scale, line = found[k]
        wanted_scale, wanted = inverse.solved_row(matrix.solve, k)
        assert {i: a * wanted_scale for i, a in line.items() if a} == {
            i: a * scale for i, a in wanted.items() if a
        }


def test_ranges_worked_by_hand(workdir):
    found = explain("examples/prices.lp")
    assert (found.prices, found.reduced_costs) == ({"r1": 1, "r2": 3}, {"x1": -6, "x2": 0, "x3": 0})
    assert found.to_dict()["ranging"]["costs"] == {
        "x1": [None, "10"],
        "x2": ["-3", None],
        "x3": ["15/13", None],
    }
    assert found.to_dict()["ranging"]["sides"] == {"r1": ["0", None], "r2": ["-1/4", None]}
    assert "degenerate" not in str(found)


def test_rows_that_are_slack_free_or_ranged():
    found = explain(
        parse("max x \n st \n cap: 1 <= x <= 4 \n near: 3 <= x <= 9 \n idle: x >= -1e30")
    ).ranging.sides
    assert {name: (*own, own.side) for name, own in found.items()} == {
        "cap": (3, 9, "upper"),
        "near": (None, 4, "lower"),
        "idle": (None, None, None),
    }


def test_prices_that_are_one_of_several_are_marked():
    found = explain(parse("max x + y \n st \n a: x <= 1 \n b: 2 x <= 2 \n c: y <= 5"))
    assert (found.ranging.primal_degenerate, found.ranging.dual_degenerate) == (True, False)
    assert {name for name, own in found.ranging.sides.items() if own.at_end} == {"a", "b"}
    assert [line.split()[0] for line in str(found).splitlines() if "  * " in line] == ["a", "b"]
    assert "one of several" in str(found)


def test_a_point_that_is_one_of_several():
    found = explain(parse("max x + y \n st \n x + y <= 1"))
    assert (found.ranging.primal_degenerate, found.ranging.dual_degenerate) == (False, True)
    assert "the point may be one of several" in " ".join(str(found).split())


def test_the_time_limit_keeps_the_prices(workdir):
    found = explain(solve("examples/prices.lp"), time_limit=0)
    assert (found.status, found.complete, found.ranging.complete) == ("optimal", False, False)
    assert found.prices == {"r1": 1, "r2": 3}
    assert "The time ran out" in str(found)


def test_an_unknown_name(workdir):
    with pytest.raises(InputError, match='did you mean "protein"'):
        explain("examples/diet.lp", only=["protien"])
