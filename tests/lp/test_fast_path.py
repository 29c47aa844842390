"""The fast path is fast when HiGHS is right, and right when HiGHS is not."""

import random
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given

import exactlp
from exactlp import Status, highs
from exactlp.lp import entry, methods
from exactlp.watch import Watch
from tests.generated import cut_off, hilbert, opened, planted
from tests.oracle import small_models, truth

TINY = Fraction(1, 10**25)


def solve(model):
    """As if no model were small enough for the exact simplex."""
    return entry.solve_linear(model, Watch(), small_size=-1)


@given(small_models())
def test_agrees_with_vertex_enumeration(model):
    result = solve(model)
    assert (result.status, result.objective) == truth(model)


@pytest.mark.parametrize("spread", [0, 15, 400])
@pytest.mark.parametrize("seed", range(3))
def test_each_status_needs_no_exact_pivot(seed, spread):
    model, optimum = planted(seed, 150, 200, spread=spread)
    results = [solve(m) for m in (model, cut_off(model, optimum, 1), opened(model, 1))]
    assert [result.status for result in results] == ["optimal", "infeasible", "unbounded"]
    assert results[0].objective == optimum
    assert [result.effort.exact for result in results] == [0, 0, 0]


@pytest.mark.parametrize("seed", range(3))
def test_differences_far_below_any_tolerance(seed):
    model, optimum = planted(seed)
    assert solve(cut_off(model, optimum, TINY)).status == "infeasible"
    assert solve(cut_off(model, optimum, -TINY)).objective == optimum
    assert solve(opened(model, TINY)).status == "unbounded"


@pytest.mark.parametrize("seed", range(3))
def test_refinement_mends_what_floats_cannot_see(seed):
    model, _ = planted(seed, 150, 200, degenerate=0.6)
    rng = random.Random(seed)
    nudged = [
        cost + rng.randint(-9, 9) * exactlp.rational(TINY) * (None not in (lower, upper))
        for cost, lower, upper in zip(model.costs, model.lower, model.upper, strict=True)
    ]
    model = replace(model, costs=tuple(nudged))
    result = solve(model)
    assert result.objective == exactlp.solve(model, method="lexicographic").objective
    assert result.effort.refining > 0
    assert result.effort.exact == 0


@pytest.mark.parametrize("order", [8, 14, 30])
def test_hilbert_matrices(order):
    assert set(solve(hilbert(order)).primal.values()) == {1}


def wrong(count, n, rng):
    places = ["basic"] * (count - n) + ["upper"] * n
    rng.shuffle(places)
    return places


LIES = {
    "absent": lambda count, n, rng: None,
    "slack": lambda count, n, rng: ["lower"] * n + ["basic"] * (count - n),
    "wrong": wrong,
    "too many": lambda count, n, rng: ["basic"] * count,
    "too few": lambda count, n, rng: ["free"] * count,
}


@pytest.mark.parametrize("claim", [None, Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED])
@pytest.mark.parametrize("lie", LIES)
def test_highs_is_not_trusted(monkeypatch, lie, claim):
    rng, calls = random.Random(1), []

    def liar(problem, start, watch, **options):
        calls.append(problem)
        return highs.Guess(claim, LIES[lie](len(problem.lower), len(problem.costs), rng))

    monkeypatch.setattr(highs, "guess_basis", liar)
    monkeypatch.setattr(methods, "guess_basis", liar)
    model, optimum = planted(4, 20, 30)
    assert solve(model).objective == optimum
    assert solve(cut_off(model, optimum, 1)).status == "infeasible"
    assert solve(opened(model, 1)).status == "unbounded"
    assert calls


def test_an_interrupt_reaches_the_caller_and_stops_highs():
    def interrupt(phase, detail):
        if phase == "HiGHS" and detail:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        exactlp.solve(planted(1, 3000, 4000)[0], progress=interrupt)
    assert solve(planted(1)[0]).status == "optimal"
