from dataclasses import replace

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from exactlp import check, parse, rational, read, solve
from exactlp.duality import optimality
from tests.oracle import small_models, truth
from tests.shared_data import SHARED, needs_shared


def point_for(model, costs):
    """A feasible point that is best for other costs."""
    return solve(replace(model, costs=tuple(map(rational, costs[: len(model.costs)])))).primal


@settings(max_examples=80)
@given(small_models(), st.lists(st.integers(-2, 2), min_size=6, max_size=6), st.booleans())
def test_a_point_is_proven_optimal_or_improved(model, costs, between):
    point, other = point_for(model, costs), point_for(model, costs[3:])
    assume(point is not None)
    if between:
        point = {name: (value + other[name]) / 2 for name, value in point.items()}
    found, (status, optimum) = optimality(model, point), truth(model)
    assert bool(found) == (found.objective == optimum)
    if found:
        assert check(model, found.certificate).objective == optimum
        assert {name: found.certificate.primal.get(name, 0) for name in point} == point
        return
    after = optimality(model, found.better)
    assert after.status != "infeasible"
    assert model.sign * (after.objective - found.objective) < 0
    if found.step is None:
        assert check(model, found.certificate).status == status == "unbounded"
    else:
        step = found.step + rational("1e-30")
        beyond = {name: point[name] + step * rate for name, rate in found.direction.items()}
        assert optimality(model, beyond).status == "infeasible"


def test_the_dual_of_the_optimum(workdir):
    assert optimality("examples/prices.lp", (0, 0.25, 3.25)).dual == {"r1": 1, "r2": 3}


def test_a_degenerate_point_that_is_not_optimal():
    model = parse("max x + y \n st \n x - y <= 0 \n y - 2 x <= 0 \n x + y <= 6")
    assert sum(optimality(model, {}).better.values()) == 6


def test_an_infeasible_point_names_what_it_breaks(workdir):
    found = optimality("examples/prices.lp", {"x3": "3.000000000000000000001"})
    assert (found.status, [v.name for v in found.violations]) == ("infeasible", ["r2"])


def test_the_time_limit_is_a_status(workdir):
    assert optimality("examples/prices.lp", {}, time_limit=0).status == "limit"


@needs_shared
def test_a_netlib_model():
    model = read(SHARED / "netlib/boeing2.mps.gz")
    assert optimality(model, solve(model).primal).status == "optimal"
    assert optimality(model, point_for(model, [0] * 999)).status == "improvable"
