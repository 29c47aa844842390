"""Chains whose values span hundreds of bits are solved in doubles, in units that follow them."""

from itertools import count

import pytest
from hypothesis import given, settings

import exactlp
from benchmarks import chains
from exactlp import highs
from exactlp.duality import dual_form
from exactlp.lp.basic import BasicSolution
from exactlp.lp.entry import crossing
from exactlp.lp.rescaling import follow_solution
from exactlp.lp.search import Search
from exactlp.problem import Effort, Problem
from exactlp.watch import Watch
from tests import ill_conditioned as ill
from tests.generated import cut_off, opened
from tests.oracle import small_models, truth

pytestmark = pytest.mark.filterwarnings("ignore::exactlp.RoundingWarning")


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("dual", [False, True], ids=["values", "dual values"])
def test_units_follow_a_chain_to_its_optimal_basis(seed, dual):
    model, optimum = ill.bonds(200, seed)
    problem = Problem.of(dual_form(model).model if dual else model)
    units = follow_solution(problem, Watch(), Effort())
    assert BasicSolution(problem, units.places, Watch()).is_optimal
    assert abs(units.span - int(-optimum).bit_length()) < 20


@pytest.mark.parametrize("periods", [200, 1100], ids=["200 bits", "beyond the range of doubles"])
def test_a_chain_needs_no_long_floats(periods):
    model, optimum = ill.bonds(periods, 1)
    result = exactlp.solve(model)
    assert (result.objective, result.effort.exact) == (optimum, 0)
    assert "long floats" not in result.seconds


def test_a_round_that_fails_is_run_again_by_the_primal_simplex(monkeypatch):
    strategies, real = [], highs.guess_basis

    def failing_once(floats, start, watch, **options):
        strategies.append(options["simplex_strategy"])
        if len(strategies) == 3:
            return highs.Guess(None, None)
        return real(floats, start, watch, **options)

    monkeypatch.setattr(highs, "guess_basis", failing_once)
    problem = Problem.of(ill.bonds(200, 1)[0])
    units = follow_solution(problem, Watch(), Effort())
    assert BasicSolution(problem, units.places, Watch()).is_optimal
    assert strategies[:5] == [1, 1, 1, 4, 1]


def test_a_chain_without_an_optimum():
    model, optimum = ill.bonds(120, 1)
    assert exactlp.solve(cut_off(model, optimum, 1)).status == "infeasible"
    assert exactlp.solve(opened(model, 1)).status == "unbounded"


def test_refinement_goes_on_for_as_long_as_a_chain_gains():
    result = exactlp.solve(ill.queue(200, 1))
    assert result.status == "optimal"
    assert not {"long floats", "exact simplex"} & result.seconds.keys()


@settings(max_examples=60)
@given(model=small_models())
def test_units_settle_where_there_is_an_optimum_and_only_there(model):
    if not crossing(model) and model.row_names:
        units = follow_solution(Problem.of(model), Watch(), Effort())
        assert (units is not None) == (truth(model)[0] == "optimal")


def test_a_chain_is_rescaled_though_its_values_are_under_64_bits_apart(tmp_path):
    result = exactlp.solve(exactlp.read(chains.write(tmp_path, "savings-250-10-20-5")))
    assert result.status == "optimal"
    assert "rescaling" in result.seconds
    assert not {"long floats", "exact simplex"} & result.seconds.keys()


@pytest.mark.parametrize(
    ("name", "optimum"), [("resets-150-25", "7/10"), ("dual-resets-150-25", "-7/10")]
)
def test_a_pivot_too_small_for_doubles_is_made_exactly(name, optimum, tmp_path):
    result = exactlp.solve(exactlp.read(chains.write(tmp_path, name)))
    assert str(result.objective) == optimum
    assert "long floats" not in result.seconds
    assert 0 < result.effort.exact < 10


def test_the_rounds_can_be_interrupted():
    ticks = count()

    def interrupt(phase, detail):
        if phase == "rescaling" and next(ticks) == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        list(Search(Problem.of(ill.bonds(200, 1)[0]), None, Watch(progress=interrupt), Effort()))
