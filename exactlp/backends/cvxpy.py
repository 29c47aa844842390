"""A solver for CVXPY, as a subclass of `ConicSolver`.

CVXPY compiles a problem to: minimise c·x + d subject to Ax + s = b, where s is 0 in the first rows
and nonnegative in the others. On the way it makes `abs`, `max` and the 1- and ∞-norms linear.
"""

from __future__ import annotations

from typing import Any

import cvxpy.settings as keys
import numpy as np
from cvxpy.error import SolverError
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers import utilities
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver

from certificates import Model, Status

from ..building.conversion import Floats
from ..libraries.capture import Capture
from ..libraries.cvxpy import entry_names
from ..result import Result
from .settings import Settings

_STATUSES = {Status.INFEASIBLE: keys.INFEASIBLE, Status.UNBOUNDED: keys.UNBOUNDED}


class CvxpySolver(ConicSolver):  # type: ignore[misc]
    """exactlp as a solver for CVXPY, for problems that compile to linear or integer programs.

    The exact `Result` is then in this solver's `result`, and in the problem's
    `solver_stats.extra_stats`. It speaks of the compiled problem, in which a maximum has become
    the minimum of the negated objective.

    Args:
        **options: `time_limit`, `gap`, `method`, `relax`, `floats` and `widen`, as for
            `exactlp.solve`. They may be given to `problem.solve` instead.

    >>> import cvxpy as cp
    >>> x = cp.Variable(name="x")
    >>> problem = cp.Problem(cp.Minimize(cp.abs(x)), [3 * x >= 1])
    >>> print(problem.solve(solver=CvxpySolver()))
    0.3333333333333333
    >>> problem.solver_stats.extra_stats.primal["x"]
    mpq(1,3)
    """

    MIP_CAPABLE = True
    BOUNDED_VARIABLES = True
    MI_SUPPORTED_CONSTRAINTS = ConicSolver.SUPPORTED_CONSTRAINTS

    def __init__(self, **options: Any) -> None:
        super().__init__()
        self._settings = Settings().updated(options)
        self.result: Result | None = None

    def name(self) -> str:
        """The name in CVXPY's messages and statistics."""
        return "EXACTLP"

    def import_solver(self) -> None:
        """There is nothing more to import."""

    def cite(self, data: object) -> str:
        """There is no paper to cite."""
        return ""

    def apply(self, problem: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """The compiled problem, and what CVXPY needs to take its solution back."""
        data, inverse = super().apply(problem)
        return data | {keys.OFFSET: inverse[keys.OFFSET]}, inverse

    def solve_via_data(
        self,
        data: dict[str, Any],
        warm_start: bool,
        verbose: bool,
        solver_opts: dict[str, Any] | None,
        solver_cache: object = None,
    ) -> tuple[Result, bool]:
        """Solve the compiled problem. Also say whether the gap that was asked for is reached."""
        options = {k: v for k, v in (solver_opts or {}).items() if k != "use_quad_obj"}
        settings = self._settings.updated(options)
        result = self.result = settings.solve(_model(data, settings.floats), verbose=verbose)
        return result, settings.succeeded(result)

    def invert(self, solution: tuple[Result, bool], inverse_data: Any) -> Any:
        """The result in CVXPY's terms. An infeasible problem gets Farkas multipliers as duals."""
        result, succeeded = solution
        statistics = {
            keys.SOLVE_TIME: sum(result.seconds.values()),
            keys.NUM_ITERS: result.pivots,
            keys.EXTRA_STATS: result,
        }
        floats, duals = result.floats, {}
        if prices := floats.dual or floats.farkas:
            rows = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
            y = 0.0 - np.array(list(prices.values()))
            duals = utilities.get_dual_values(y, utilities.extract_dual_value, rows)
        if result.status in _STATUSES:
            return failure_solution(_STATUSES[result.status], statistics, duals)
        if result.primal is None:  # CVXPY has no status for a limit without a point
            raise SolverError("exactlp reached its time limit before it had a feasible point")
        point = {inverse_data[self.VAR_ID]: np.array(list(floats.primal.values()))}
        status = keys.OPTIMAL if succeeded else keys.USER_LIMIT
        return Solution(status, floats.objective, point, duals, statistics)


def _model(data: dict[str, Any], floats: Floats) -> Model:
    program, capture, n = data[keys.PARAM_PROB], Capture(floats), len(data[keys.C])
    names: dict[int, str] = {}
    for variable in program.variables:
        first = program.var_id_to_col[variable.id]
        names.update(enumerate(entry_names(variable.name(), variable.shape), first))
    lower, upper = (
        np.full(n, absent) if data.get(key) is None else np.array(data[key], float)
        for key, absent in ((keys.LOWER_BOUNDS, -np.inf), (keys.UPPER_BOUNDS, np.inf))
    )
    binary = [int(j) for j, *_ in program.x.boolean_idx]
    lower[binary], upper[binary] = np.maximum(lower[binary], 0), np.minimum(upper[binary], 1)
    whole = {*binary, *(int(j) for j, *_ in program.x.integer_idx)}
    for j, bounds in enumerate(zip(lower.tolist(), upper.tolist(), strict=True)):
        capture.column(None, names.get(j), *bounds, integer=j in whole)
    matrix, equations = data[keys.A].tocsr(), data[keys.DIMS].zero
    starts, indices, entries = matrix.indptr.tolist(), matrix.indices.tolist(), matrix.data.tolist()
    for i, side in enumerate(data[keys.B].tolist()):
        terms = [(indices[k], entries[k]) for k in range(starts[i], starts[i + 1])]
        capture.row(None, None, terms, side if i < equations else None, side)
    costs, constant = enumerate(data[keys.C].tolist()), np.asarray(data[keys.OFFSET]).item()
    return capture.finish(costs, constant, maximize=False).model
