"""HiGHS fails in many ways, and none of them may reach the answer."""

from math import inf

import highspy
import pytest

from certificates.integer.tree import Tree
from exactlp import highs
from exactlp.mip.heuristics import submip
from exactlp.mip.heuristics.diving import Dive
from exactlp.mip.proof.writing import ProofWriter
from exactlp.mip.relaxation.balance import cancelled
from exactlp.mip.relaxation.floats import FloatRelaxation
from exactlp.mip.relaxation.matrix import Multipliers
from exactlp.mip.relaxation.pivoting import Pivoter
from exactlp.mip.tree import TreeNode
from tests import integer_models as models
from tests.mip.parts import IN_FLOATS, context_of, program_of, searched, solved


def in_floats(model):
    program = program_of(model)
    return FloatRelaxation(program, context_of(program))


def arguments(model):
    relaxation = in_floats(model)
    return relaxation.matrix.problem(relaxation.matrix.costs, *relaxation.widest, whole=True)


CRATES = "max 5 x + 4 y st 6 x + 4 y <= 25 \n x + 2 y <= 6 general x y"


@pytest.mark.parametrize("model", [models.knapsack(30, 3), models.lot_sizing(3, 5), models.tour(6)])
def test_a_dive_finds_a_first_point(model):
    relaxation = in_floats(model)
    assert relaxation.solve().candidates
    Dive(relaxation.context).search(relaxation, None)
    assert relaxation.context.incumbent.point is not None


def test_an_interior_method_gives_an_optimal_basis():
    relaxation = in_floats(model := models.knapsack(30, 20))
    places = relaxation._pivoter.by_interior_point(*relaxation.widest).places
    relaxation.highs.setBasis(highs.basis_of(places, 30))
    assert relaxation.solve().bound == pytest.approx(in_floats(model).solve().bound)
    assert relaxation.context.effort.floating == 0


def test_central_duals_fix_what_is_constant_on_the_optimal_face():
    relaxation = in_floats("min a + b + c st a + b >= 1 \n b + c >= 1 binary a b c")
    relaxation.context.incumbent.aim_at(2)
    fixing = relaxation.fixing_at(relaxation.central_solution(), 0)
    assert fixing.signs.items() >= {0: 1, 2: 1}.items()


def test_sharp_duals_charge_a_binary_for_the_flow_that_it_forces():
    relaxation = in_floats("min 5 x + s st x - 3 y >= 0 \n s >= 1 bounds x <= 9 binary y")
    relaxation.solve()
    relaxation.context.incumbent.aim_at(10)
    assert relaxation.fixing_at(relaxation.sharp_solution(), 0).signs == {2: 1}


def test_false_suggestions_change_no_answer(monkeypatch):
    model = models.knapsack(16, 2)
    expected = solved(model).objective
    monkeypatch.setattr(
        submip, "guess_point", lambda given, *_: highs.Guess(values=given.costs * 0 + 1)
    )
    assert searched(model, **IN_FLOATS).objective == expected


def test_a_simplex_that_always_fails_changes_no_answer(monkeypatch):
    model = models.lot_sizing(2, 3)
    expected = solved(model).objective
    monkeypatch.setattr(Pivoter, "run", lambda *_: highspy.HighsModelStatus.kSolveError)
    assert searched(model, **IN_FLOATS).objective == expected


def test_a_run_that_failed_made_no_pivots():
    assert highs.pivots_of(highs.new_highs(arguments(CRATES), {})) == 0


def test_a_root_that_is_cut_short_still_has_a_bound(monkeypatch):
    relaxation = in_floats(model := models.knapsack(30, 20))
    run = relaxation._pivoter.run
    monkeypatch.setattr(relaxation._pivoter, "run", lambda reach, pivots: run(reach, 3))
    monkeypatch.setattr(relaxation.context.watch, "remaining", lambda: 0)
    assert (
        -inf
        < relaxation.without_rows().bound
        < relaxation.solve().bound
        < in_floats(model).solve().bound
    )


@pytest.mark.parametrize("model", [models.best_subset(12, 6), models.tour(8)])
def test_reduced_costs_that_no_tilt_can_keep_safe_are_cancelled(model):
    relaxation = in_floats(model)
    found = relaxation.solve()
    assert found.reason.balanced
    tree, program = Tree(model), relaxation.program
    argument = found.reason.unpacked(program)
    tree.feed(ProofWriter(program, TreeNode(inf, None))._bounding(argument, -inf, {}))
    exact = solved(model, relax=True).objective
    assert exact * (1 - 1e-8) < program.objective.in_model(found.bound) <= tree.bound <= exact


def test_multipliers_that_cannot_be_mended_are_given_up():
    program = program_of("min x + y st x + y >= 1 \n x - y >= 0 bounds x free \n y free general x")
    assert cancelled(program, Multipliers(10, {0: 9}), [0, 1]) == (Multipliers(10, {0: 10}), 1)
    assert cancelled(program, Multipliers(10, {1: 9}), [0, 1]) is None
    assert cancelled(program, Multipliers(10, {1: 9}), [1]) is None  # the sign would change
