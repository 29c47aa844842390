"""Both simplex methods in long floats reach the truth by themselves, from any start."""

import random
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactlp
from certificates import check
from exactlp.lp.entry import certificate_of, crossing, solve_linear
from exactlp.lp.long_floats.boosting import Boosting
from exactlp.lp.long_floats.rounds import Rounds
from exactlp.problem import Effort, Problem
from exactlp.watch import Watch
from tests import ill_conditioned as ill
from tests.generated import cut_off, hilbert, opened, planted
from tests.oracle import small_models, truth

pytestmark = pytest.mark.filterwarnings("ignore::exactlp.RoundingWarning")
each_method = pytest.mark.parametrize("method", [Rounds, Boosting])

FAMILIES = {
    "chebyshev": lambda: ill.chebyshev(14, 30),
    "pieces": lambda: ill.chebyshev(12, 16, 3),
    "band": lambda: ill.band(14, 40, Fraction(1, 10**10)),
    "too narrow a band": lambda: ill.band(14, 40, Fraction(1, 10**20)),
    "quadrature": lambda: ill.quadrature(18, 70),
    "free weights": lambda: ill.quadrature(18, 30, ill.FREE),
    "klee-minty": lambda: ill.klee_minty(40),
    "sherali-adams": lambda: ill.sherali_adams(40, 8),
    "flux": lambda: ill.flux(40, 1),
    "rare chain": lambda: ill.rare_chain(40, 1),
    "exponents": lambda: ill.exponents(40, 30, 1),
}


def proved(method, model, start=None):
    """The first certificate that holds, and how many outcomes came before it."""
    for count, outcome in enumerate(method(Problem.of(model), start, Watch(), Effort())):
        if check(model, certificate := certificate_of(model, outcome)):
            return certificate, count
    pytest.fail("no outcome holds")


@each_method
@settings(max_examples=60)
@given(model=small_models(), seed=st.integers(0, 99))
def test_agrees_with_vertex_enumeration_from_any_places(method, model, seed):
    if not crossing(model):
        count = len(model.columns) + len(model.row_names)
        start = random.Random(seed).choices(["basic", "lower", "upper"], k=count)
        certificate, failures = proved(method, model, start)
        assert (certificate.status, certificate.objective, failures) == (*truth(model), 0)


@each_method
@pytest.mark.parametrize("margin", [1, Fraction(1, 10**150)], ids=["wide", "thin"])
def test_each_status_of_a_degenerate_model(method, margin):
    model, optimum = planted(2, 25, 35, degenerate=0.6)
    assert proved(method, cut_off(model, optimum, -margin))[0].objective == optimum
    assert proved(method, cut_off(model, optimum, margin))[0].status == "infeasible"
    assert proved(method, opened(model, margin))[0].status == "unbounded"


@pytest.mark.parametrize("family", FAMILIES)
def test_ill_conditioned_models_need_no_exact_pivot(family):
    model = FAMILIES[family]()
    result = solve_linear(model, Watch(), small_size=-1)
    assert result.effort.exact == 0
    for method in (Rounds, Boosting):
        certificate, _ = proved(method, model)
        assert (certificate.status, certificate.objective) == (result.status, result.objective)


@each_method
def test_a_basis_that_loses_more_bits_than_the_first_floats_have(method):
    order = 75
    certificate, _ = proved(method, hilbert(order), ["basic"] * order + ["upper"] * order)
    assert set(certificate.primal.values()) == {1}


def test_a_margin_beyond_the_tableau_is_left_to_the_revised_simplex():
    model = ill.quadrature(14, 150)
    optimum = exactlp.solve(model).objective
    result = exactlp.solve(cut_off(model, optimum, Fraction(1, 10**900)))
    assert (result.status, result.effort.exact) == ("infeasible", 0)


def test_an_optimal_basis_is_kept_without_asking_highs(monkeypatch):
    model = ill.chebyshev(16, 60)
    first = exactlp.solve(model)
    assert first.effort.refining > 0
    monkeypatch.delattr("exactlp.highs.guesses.call")
    again, judged = exactlp.solve(model, basis=first), exactlp.verify(model, basis=first.basis)
    assert (again.basis, again.pivots) == (first.basis, 0)
    assert (judged.basis_optimal, judged.pivots_away) == (True, 0)


@each_method
def test_the_pivots_can_be_interrupted(method):
    def interrupt(phase, detail):
        if phase == "long floats" and "pivots" in detail:
            raise KeyboardInterrupt

    problem = Problem.of(ill.quadrature(18, 70))
    with pytest.raises(KeyboardInterrupt):
        next(iter(method(problem, None, Watch(progress=interrupt), Effort())))
