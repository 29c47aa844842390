"""The three questions for HiGHS: a basis, a basis that fits a solution, and a whole point."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import highspy
import numpy as np

from certificates import Status

from ..linalg.approximate import FloatArray
from ..problem import Place
from ..watch import Watch
from ..workers.process import Reporter, call
from . import instance
from .instance import ModelStatus, new_highs
from .matrix import FloatProblem

_STATUSES = {
    ModelStatus.kOptimal: Status.OPTIMAL,
    ModelStatus.kInfeasible: Status.INFEASIBLE,
    ModelStatus.kUnbounded: Status.UNBOUNDED,
    ModelStatus.kIterationLimit: Status.LIMIT,
}


@dataclass(frozen=True)
class Guess:
    """What HiGHS says. Any part of it may be missing or wrong."""

    status: Status | None = None
    places: list[Place] | None = None
    pivots: int = 0
    values: FloatArray | None = None  #: of the columns
    duals: FloatArray | None = None  #: of the rows


def guess_basis(
    problem: FloatProblem, start: Sequence[Place] | None, watch: Watch, **options: Any
) -> Guess:
    """Solve a linear program once, with these options of HiGHS's own."""
    options = {"allow_unbounded_or_infeasible": True, **options}
    return call(partial(_solve, problem, start, options), watch.tick) or Guess()


def guess_point(
    problem: FloatProblem, options: Mapping[str, object], stop: Callable[[], bool] = bool
) -> Guess:
    """Run the integer solver until it ends. If `stop` says so first, there is no point."""
    return call(partial(_solve, problem, None, options), lambda _: stop()) or Guess()


def _solve(
    problem: FloatProblem,
    start: Sequence[Place] | None,
    options: Mapping[str, object],
    report: Reporter,
) -> Guess:
    highs = new_highs(problem, options)
    if start is not None:
        highs.setBasis(instance.basis_of(start, len(problem.costs)))
        if options.get("simplex_strategy") != instance.PRIMAL and instance.would_overflow(highs):
            highs.setOptionValue("simplex_strategy", instance.PRIMAL)
    if problem.integer is None:
        highs.setOptionValue("presolve_rule_off", instance.slow_rules(instance.presolve_log()))
    instance.run(highs, report, ["Simplex", "Ipm"] if problem.integer is None else ["Mip"])
    return _guess_of(highs, problem)


def cross_over(
    problem: FloatProblem,
    places: Sequence[Place],
    point: Sequence[float],
    multipliers: Sequence[float],
    watch: Watch,
) -> Guess:
    """A basis that fits both vectors. Those that are not "basic" in `places` are at that side."""
    n = len(problem.costs)
    lower, upper = problem.lower[n:], problem.upper[n:]
    if np.any((np.isfinite(lower) == np.isfinite(upper)) & (lower != upper)):
        return Guess()  # with a ranged or a free row, it takes no duals
    # It insists on exact complementarity, and on signs that fit the sides.
    at, v = np.array(places), np.array(multipliers)
    fitting = np.where(v > 0, at == "lower", at == "upper") | (problem.lower == problem.upper)
    v = np.where(fitting, v, 0.0)
    x = np.where(at[:n] == "basic", point, problem.levels(places)[:n])
    return call(partial(_cross_over, problem, x, v), watch.tick) or Guess()


def _cross_over(
    problem: FloatProblem, x: FloatArray, multipliers: FloatArray, _: Reporter
) -> Guess:
    n, solution, highs = len(x), highspy.HighsSolution(), new_highs(problem, {})
    solution.col_value, solution.row_value = x, np.zeros(len(multipliers) - n)
    solution.col_dual, solution.row_dual = multipliers[:n], multipliers[n:]
    solution.value_valid = solution.dual_valid = True
    if highs.getNumCol():
        highs.crossover(solution)
    return _guess_of(highs, problem)


def _guess_of(highs: Any, problem: FloatProblem) -> Guess:
    basis, solution = highs.getBasis(), highs.getSolution()
    places = instance.places_of(basis) if basis.valid else []
    return Guess(
        _STATUSES.get(highs.getModelStatus()),
        places if basis.valid and len(places) == len(problem.lower) else None,
        instance.pivots_of(highs) + instance.pivots_of(highs, "crossover"),
        np.array(solution.col_value) if solution.value_valid else None,
        np.array(solution.row_dual) if solution.dual_valid else None,
    )
