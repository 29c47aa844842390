"""The three questions for HiGHS: a basis, a basis that fits a solution, and a whole point.

It runs in a thread of its own while the caller waits, because Python cannot handle Ctrl-C in a
thread that is inside C++. The thread also keeps HiGHS's scheduler apart from that of a `Highs`
which the user may be running.
"""

from __future__ import annotations

import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np

from certificates import Status

from ..linalg.approximate import Floats
from ..problem import Place
from ..watch import Watch
from . import instance
from .instance import ModelStatus, new_highs
from .matrix import FloatProblem
from .process import POLL_SECONDS, in_child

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
    values: Floats | None = None  #: of the columns
    duals: Floats | None = None  #: of the rows


def guess_basis(
    problem: FloatProblem, start: Sequence[Place] | None, watch: Watch, **options: Any
) -> Guess:
    """Solve a linear program once, with these options of HiGHS's own."""
    highs = new_highs(problem, {"allow_unbounded_or_infeasible": True, **options})
    if start is not None:
        highs.setBasis(instance.basis_of(start, len(problem.costs)))
    iterations, stopping = 0, False

    def stop() -> bool:
        nonlocal iterations
        iterations += 1
        return stopping

    def work() -> None:
        highs.setOptionValue("presolve_rule_off", instance.slow_rules(instance.presolve_log()))
        instance.run(highs, stop, "Simplex", "Ipm")

    thread = threading.Thread(target=work, name="exactlp HiGHS")
    try:
        thread.start()
        while thread.is_alive():
            thread.join(POLL_SECONDS)
            watch.tick(f"{iterations:,} iterations")
    finally:
        stopping = True
    return _guess_of(highs, problem)


def guess_point(
    problem: FloatProblem,
    options: Mapping[str, object],
    stop: Callable[[], bool] = bool,
    *,
    apart: bool = False,
) -> Guess:
    """Run the integer solver until it ends, or `stop` says so; in a child process if `apart`."""
    if apart:
        return in_child(guess_point, (problem, options), stop) or Guess()
    highs = new_highs(problem, options)
    instance.run(highs, stop, "Mip")
    return _guess_of(highs, problem)


def cross_over(
    problem: FloatProblem,
    places: Sequence[Place],
    point: Sequence[float],
    multipliers: Sequence[float],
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
    solution = highspy.HighsSolution()
    solution.col_value = np.where(at[:n] == "basic", point, problem.levels(places)[:n])
    solution.row_value = np.zeros(len(lower))
    solution.col_dual, solution.row_dual = v[:n], v[n:]
    solution.value_valid = solution.dual_valid = True
    highs = new_highs(problem, {"threads": 0})  # any scheduler that this thread has will do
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
