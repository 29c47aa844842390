"""HiGHS fails in many ways, and none of them may reach the answer."""

from math import inf

import highspy
import pytest

from certificates.integer.tree import Tree
from exactlp import highs
from exactlp.mip.heuristics import submip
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
