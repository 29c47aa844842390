import random
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactlp
from exactlp.lp.entry import certificate_of, checked, crossing
from exactlp.problem import Problem
from exactlp.simplex import Simplex, steepest
from tests.generated import cut_off, hilbert, opened, planted
from tests.oracle import small_models, truth

PLACES = ["basic", "lower", "upper", "free"]


@given(small_models(), st.sampled_from(["auto", "lexicographic", "bland", "dantzig"]))
def test_agrees_with_vertex_enumeration(model, method):
    result = exactlp.solve(model, method=method)
    assert (result.status, result.objective) == truth(model)


@given(small_models(), st.data())
def test_any_start_will_do(model, data):
    def places(names):
        return {name: data.draw(st.sampled_from(PLACES)) for name in names}

    basis = exactlp.Basis(places(model.column_names), places(model.row_names))
    result = exactlp.solve(model, method="lexicographic", basis=basis)
    assert (result.status, result.objective) == truth(model)


@pytest.mark.parametrize("method", ["lexicographic", "bland"])
@pytest.mark.parametrize("seed", range(4))
def test_large_models_of_each_status(seed, method):
    model, optimum = planted(seed)
    assert exactlp.solve(model, method=method).objective == optimum
    assert exactlp.solve(cut_off(model, optimum, Fraction(1, 10**30)), method=method).farkas
    assert exactlp.solve(opened(model, Fraction(1, 10**30)), method=method).ray


@pytest.mark.parametrize("seed", range(4))
def test_a_large_model_from_a_random_singular_basis(seed):
    model, optimum = planted(seed, 120, 150)
    rng = random.Random(seed)
    basis = exactlp.Basis(
        {name: rng.choice(PLACES) for name in model.column_names},
        {name: rng.choice(PLACES) for name in model.row_names},
    )
    assert exactlp.solve(model, method="lexicographic", basis=basis).objective == optimum


def test_an_optimal_basis_needs_no_pivot():
    model, _ = planted(7)
    first = exactlp.solve(model, method="lexicographic")
    assert first.pivots > 20
    assert exactlp.solve(model, method="lexicographic", basis=first).pivots == 0


def by_steepest_edge(model):
    """From the first pivot on."""
    outcome = Simplex(Problem.of(model), exact_prices=0).run()
    return checked(model, certificate_of(model, outcome))


@pytest.mark.parametrize("spread", [0, 30, 400])
def test_floats_only_rank(monkeypatch, spread):
    model, optimum = planted(3, spread=spread)
    assert by_steepest_edge(model).objective == optimum
    nonsense = random.Random(0)
    monkeypatch.setattr(
        steepest.SteepestEdge, "ranked", lambda self: iter(nonsense.sample(range(150), 5))
    )
    assert by_steepest_edge(model).objective == optimum


@given(small_models())
def test_steepest_edge_on_the_smallest_models(model):
    if not crossing(model):
        result = by_steepest_edge(model)
        assert (result.status, result.objective) == truth(model)


def test_a_basis_that_is_singular_to_floats():
    assert exactlp.solve(hilbert(45), method="lexicographic").objective == 45


def test_the_engine_never_loads_highs(python):
    done = python(
        "-c",
        "import sys; sys.modules['highspy'] = None\n"
        "import exactlp; from tests.generated import planted\n"
        "model, optimum = planted(1, 120, 150)\n"
        "print([exactlp.solve(model, method=m).objective == optimum"
        " for m in ('lexicographic', 'auto')])",
    )
    assert done.stdout == "[True, True]\n", done.stderr
