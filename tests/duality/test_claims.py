from itertools import product

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from exactlp import InputError, ModelBuilder, check, parse, rational, read
from exactlp.duality import approximation, bound, repair
from tests.oracle import NUMBERS, small_models, truth

PRICES, KNAPSACK = "examples/prices.lp", "examples/knapsack.lp"
TRIANGLE = parse(
    "min a + b + c \n st \n ab: a + b >= 1 \n bc: b + c >= 1 \n ca: c + a >= 1 \n general \n a b c",
    integers=True,
)
pytestmark = pytest.mark.usefixtures("workdir")


def test_multipliers_prove_a_bound_and_a_point_its_gap():
    alone, paired = bound(PRICES, {"r1": 2, "r2": 3}), bound(PRICES, np.array([2, 3]), {"x3": 3})
    assert (alone.bound, alone.objective, alone.gap) == (11, None, None)
    assert (paired.bound, paired.objective, paired.gap) == (11, 9, 2)
    paired.save("gap.json")
    assert check(read(PRICES), "gap.json").gap == 2
    assert bound(PRICES).bound == 10


@pytest.mark.parametrize(
    ("dual", "point", "failed"),
    [((0, 3), None, "dual feasibility"), ((2, 3), (0, 0, 3.5), "primal feasibility")],
)
def test_a_false_claim_has_no_certificate(dual, point, failed):
    claim = bound(PRICES, dual, point)
    assert not claim
    assert (claim.verdict.failed, claim.certificate, claim.bound) == ((failed,), None, None)
    with pytest.raises(InputError, match="does not hold"):
        claim.save("gap.json")


@settings(max_examples=40)
@given(small_models(), st.lists(NUMBERS, min_size=4, max_size=4))
def test_no_valid_bound_is_beaten(model, numbers):
    claim = bound(model, numbers[: len(model.row_names)])
    assume(claim.valid)
    status, optimum = truth(model)
    assert status == "infeasible" or model.sign * (optimum - claim.bound) >= 0


@pytest.mark.parametrize(
    ("dual", "message"),
    [
        ({"r11": 1}, 'did you mean "r1"'),
        ((1, 2, 3), "2 rows, but 3"),
        (5, "not int"),
        ("23", "str"),
    ],
)
def test_bad_values(dual, message):
    with pytest.raises(InputError, match=message):
        bound(PRICES, dual)


def test_there_is_no_best_bound_without_an_optimum():
    with pytest.raises(InputError, match="unbounded"):
        bound(parse("max x"))


@given(
    st.lists(st.tuples(st.integers(-5, 9), st.integers(1, 9)), min_size=1, max_size=4),
    st.integers(0, 15),
    st.sampled_from(["min", "max"]),
    st.data(),
)
def test_an_incumbent_is_within_its_claim_of_the_integer_optimum(items, room, sense, data):
    lp = ModelBuilder()
    xs = [lp.variable(f"x{j}", 0, 1, cost=c, integer=True) for j, (c, _) in enumerate(items)]
    lp.add(sum(w * x for (_, w), x in zip(items, xs, strict=True)) <= room)
    (lp.minimize if sense == "min" else lp.maximize)(constant=2)
    points = [p for p in product((0, 1), repeat=len(items)) if np.dot(p, items)[1] <= room]
    optimum = (min if sense == "min" else max)(int(np.dot(p, items)[0]) + 2 for p in points)
    claim = approximation(lp.build(), data.draw(st.sampled_from(points)))
    assert check(claim.model, claim.certificate).valid
    assert abs(claim.objective - optimum) <= claim.gap
    if claim.ratio is None:
        assert claim.objective * claim.bound <= 0
    else:
        assert claim.model.sign * (claim.objective - claim.ratio * optimum) <= 0


def test_a_ratio_is_the_best_or_the_one_named():
    point = {"tools": 1, "books": 1}
    assert approximation(KNAPSACK, point).ratio == rational("46/53")
    assert approximation(KNAPSACK, point, ratio=0.8).ratio == rational("4/5")
    assert approximation(KNAPSACK, point, ratio=0.9).verdict.failed == ("ratio",)
    assert approximation(KNAPSACK, {"tools": 0.5}).verdict.failed == ("integrality",)


def test_relaxed_slackness():
    claim = approximation(TRIANGLE, (1, 1, 0), {"ab": 1}, beta=2)
    assert (claim.ratio, claim.certificate.alpha, claim.certificate.beta) == (2, 1, 2)
    short = approximation(TRIANGLE, (1, 1, 0), {"ab": 1}, alpha=2)
    assert short.verdict.failed == ("relaxed slackness",)
    assert approximation(PRICES, (0, 0.25, 3), (1, 3), beta=2).ratio == rational("1/2")
    with pytest.raises(InputError, match="at least 1"):
        approximation(TRIANGLE, (1, 1, 0), alpha=0)


def test_the_gap_stands_in_for_a_ratio_only_at_an_integral_point():
    model = parse("min x \n bounds \n -1 <= x <= 1 \n general \n x", integers=True)
    assert (approximation(model, [1]).gap, approximation(model, [1]).ratio) == (2, None)
    assert "integrality" in approximation(model, [0.5]).verdict.failed


def test_repair():
    model = parse("max y \n st \n x + 3 y = 3 \n bounds \n x <= 5 \n general \n x", integers=True)
    incumbent = {"x": 1.0000001, "y": 0.6666667}
    assert not approximation(model, incumbent)
    assert approximation(model, repair(model, incumbent)).ratio == rational("2/3")
    with pytest.raises(InputError, match="cannot be repaired"):
        repair(model, {"x": 4})
    with pytest.raises(InputError, match="rounds to -1, beyond its bounds"):
        repair(model, {"x": -0.6})
