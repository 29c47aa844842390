"""HiGHS fails in many ways, and none of them may reach the answer."""

import os
import sys
from math import inf

import highspy
import pytest

from certificates.integer.tree import Tree
from exactlp import highs
from exactlp.mip import strategy
from exactlp.mip.floats import heuristics
from exactlp.mip.floats.balance import cancelled
from exactlp.mip.floats.matrix import Multipliers
from exactlp.mip.floats.pivoting import Pivoter
from exactlp.mip.floats.warm import Warm
from exactlp.mip.tree import Node
from exactlp.mip.writing import Writer
from tests import integer_models as models
from tests.mip.parts import context_of, program_of, solved


def warm(model):
    program = program_of(model)
    return Warm(program, context_of(program))


def arguments(model):
    relaxation = warm(model)
    return relaxation.matrix.problem(relaxation.matrix.costs, *relaxation.widest, whole=True)


CRATES = "max 5 x + 4 y st 6 x + 4 y <= 25 \n x + 2 y <= 6 general x y"


@pytest.mark.parametrize("apart", [False, True])
def test_highs_suggests_a_point(apart):
    assert highs.guess_point(arguments(CRATES), {}, apart=apart).values == pytest.approx([4, 0])


@pytest.mark.skipif(os.name != "posix", reason="the stand-in for Python is a shell script")
@pytest.mark.parametrize(
    "script, stop", [("kill -9 $$", False), ("echo noise", False), ("exec sleep 1000", True)]
)
def test_a_child_that_dies_or_hangs_suggests_nothing(script, stop, tmp_path, monkeypatch):
    (python := tmp_path / "python").write_text(f"#!/bin/sh\n{script}\n")
    python.chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(python))
    assert highs.guess_point(arguments(CRATES), {}, lambda: stop, apart=True) == highs.Guess()


@pytest.mark.parametrize("big, where", [("40", False), ("1e15", True)])
def test_a_big_m_keeps_the_integer_solver_out_of_this_process(big, where, monkeypatch):
    asked = []
    monkeypatch.setattr(
        heuristics, "guess_point", lambda *_, apart=False: highs.Guess(asked.append(apart))
    )
    relaxation = warm(f"min x + y + 9 s st x + s >= 10 \n x - {big} y <= 0 binary y")
    relaxation.solve()
    relaxation.context.work = 1e7
    heuristics.Heuristics(relaxation.context, 0).consider(relaxation, None)
    assert asked == [where]


def test_false_suggestions_change_no_answer(monkeypatch):
    model = models.knapsack(16, 2)
    expected = solved(model).objective
    monkeypatch.setattr(
        heuristics, "guess_point", lambda given, *_: highs.Guess(values=given.costs * 0 + 1)
    )
    monkeypatch.setattr(strategy, "_FIRST_POINT", 0)
    monkeypatch.setattr(strategy, "_SMALL_SIZE", 0)
    assert solved(model).objective == expected


def test_a_simplex_that_always_fails_changes_no_answer(monkeypatch):
    model = models.lot_sizing(2, 3)
    expected = solved(model).objective
    monkeypatch.setattr(Pivoter, "run", lambda *_: highspy.HighsModelStatus.kSolveError)
    monkeypatch.setattr(strategy, "_SMALL_SIZE", 0)
    assert solved(model).objective == expected


def test_a_run_that_failed_made_no_pivots():
    assert highs.pivots_of(highs.new_highs(arguments(CRATES), {})) == 0


def test_a_root_that_is_cut_short_still_has_a_bound(monkeypatch):
    relaxation = warm(model := models.knapsack(30, 20))
    run = relaxation._pivoter.run
    monkeypatch.setattr(relaxation._pivoter, "run", lambda reach, pivots: run(reach, 3))
    monkeypatch.setattr(relaxation.context.watch, "remaining", lambda: 0)
    assert (
        -inf
        < relaxation.without_rows().bound
        < relaxation.solve().bound
        < warm(model).solve().bound
    )


@pytest.mark.parametrize("model", [models.best_subset(12, 6), models.tour(8)])
def test_reduced_costs_that_no_tilt_can_keep_safe_are_cancelled(model):
    relaxation = warm(model)
    found = relaxation.solve()
    assert found.reason.balanced
    tree, program = Tree(model), relaxation.program
    argument = found.reason.unpacked(program)
    tree.feed(Writer(program, Node(inf, None))._bounding(argument, -inf, {}))
    exact = solved(model, relax=True).objective
    assert exact * (1 - 1e-8) < program.objective.in_model(found.bound) <= tree.bound <= exact


def test_multipliers_that_cannot_be_mended_are_given_up():
    program = program_of("min x + y st x + y >= 1 \n x - y >= 0 bounds x free \n y free general x")
    assert cancelled(program, Multipliers(10, {0: 9}), [0, 1]) == (Multipliers(10, {0: 10}), 1)
    assert cancelled(program, Multipliers(10, {1: 9}), [0, 1]) is None
    assert cancelled(program, Multipliers(10, {1: 9}), [1]) is None  # the sign would change
