"""A solver for CVXPY, as a subclass of `ConicSolver`.

CVXPY compiles a problem to: minimise c·x + d subject to Ax + s = b, where s is 0 in the first rows
and nonnegative in the others. On the way it makes `abs`, `max` and the 1- and ∞-norms linear.

Its last step, from affine expressions to arrays, is done in floats, and so are the bounds that it
infers for its auxiliary variables. Neither can be a part of a proof. So the arrays give only the
layout. The numbers come from taking the problem through the earlier steps again, without inferred
bounds, and working out the affine expressions exactly.
"""

from __future__ import annotations

import copy
import inspect
import pickle
import sys
from typing import Any

import cvxpy as cp
import cvxpy.settings as keys
import numpy as np
from cvxpy.constraints import Equality
from cvxpy.error import SolverError
from cvxpy.reductions.discrete2mixedint.valinvec2mixedint import finite_set_canon
from cvxpy.reductions.matrix_stuffing import MatrixStuffing
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers import utilities
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver
from cvxpy.reductions.solvers.solving_chain import SolvingChain

from certificates import Model, Status

from ..building.conversion import Floats
from ..libraries.cvxpy.model import ProblemCapture
from ..result import Result
from .options import SolverOptions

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
        self._options = SolverOptions().updated(options)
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
        affine, floats = _affine(*_being_compiled(self)), self._options.reading.floats
        # The parameters may change before the data are solved, so the model is made now.
        data[self.name()] = affine, {floats: _model(affine, problem, floats)}, _arrays(data)
        return data, inverse

    def solve_via_data(
        self,
        data: dict[str, Any],
        warm_start: bool,
        verbose: bool,
        solver_opts: dict[str, Any] | None,
        solver_cache: object = None,
    ) -> tuple[Result, bool]:
        """Solve the compiled problem. Also say whether the gap that was asked for is reached."""
        given = {k: v for k, v in (solver_opts or {}).items() if k != "use_quad_obj"}
        options, (affine, models, arrays) = self._options.updated(given), data[self.name()]
        if _arrays(data) != arrays:
            raise SolverError("exactlp solves the problem itself, and not arrays that were edited")
        floats = options.reading.floats
        model = models.get(floats) or _model(affine, data[keys.PARAM_PROB], floats)
        result = options.solve(model, self, [sys.stdout] if verbose else [])
        return result, options.succeeded(result)

    def invert(self, solution: tuple[Result, bool], inverse_data: Any) -> Any:
        """The result in CVXPY's terms. An infeasible problem gets Farkas multipliers as duals."""
        result, succeeded = solution
        statistics = {
            keys.SOLVE_TIME: sum(result.seconds.values()),
            keys.NUM_ITERS: result.pivots,
            keys.EXTRA_STATS: result,
        }
        floats, duals = result.floats, None
        if prices := floats.dual or floats.farkas:
            rows = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
            y = 0.0 - np.array(list(prices.values()))
            duals = utilities.get_dual_values(y, utilities.extract_dual_value, rows)
        if result.status in _STATUSES:
            failure = failure_solution(_STATUSES[result.status], statistics)
            failure.dual_vars = duals
            return failure
        if result.primal is None:  # CVXPY has no status for a limit without a point
            raise SolverError("exactlp reached its time limit before it had a feasible point")
        point = {inverse_data[self.VAR_ID]: np.array(list(floats.primal.values()))}
        status = keys.OPTIMAL if succeeded else keys.USER_LIMIT
        return Solution(status, floats.objective, point, duals, statistics)


def _being_compiled(solver: CvxpySolver) -> tuple[Any, Any]:
    """The user's problem and its chain of reductions. CVXPY hands a solver neither of them."""
    frame = inspect.currentframe()
    while frame := frame and frame.f_back:
        held = list(frame.f_locals.values())
        chains = [c for c in held if isinstance(c, SolvingChain) and c.solver is solver]
        if chains and (problems := [p for p in held if isinstance(p, cp.Problem)]):
            return problems[0], chains[0]
    raise SolverError("exactlp must be called by a problem's solve or get_problem_data")


def _affine(problem: Any, chain: Any) -> Any:
    """The problem as it is just before CVXPY turns it into arrays."""
    for reduction in map(copy.copy, chain.reductions):
        if isinstance(reduction, MatrixStuffing):
            break
        if hasattr(reduction, "solver_context"):  # which asks for the inferred bounds
            reduction.solver_context = None
        if type(reduction).__name__ == "Valinvec2mixedint":
            reduction.canon_methods = {cp.FiniteSet: _finite_set}
        problem, _ = reduction.apply(problem)
    return problem


def _finite_set(constraint: Any, args: Any) -> tuple[Any, list[Any]]:
    """As CVXPY has it, but the steps from one value to the next are left as differences."""
    main, others = finite_set_canon(constraint, args)
    if constraint.ineq_form and constraint.vec.size > 1:
        values = constraint.vec[np.argsort(constraint.vec.value)]
        (taken,) = main.args[1].variables()
        main = main.args[0] == values[0] + taken @ (values[1:] - values[:-1])
    return main, others


def _model(affine: Any, program: Any, floats: Floats) -> Model:
    """The exact model, with the columns and rows of CVXPY's compiled program in their order."""
    rows = sorted(affine.constraints, key=lambda row: not isinstance(row, cp.Zero | Equality))
    ours, theirs = [*affine.variables(), *rows], [*program.variables, *program.constraints]
    if [part.size for part in ours] != [part.size for part in theirs]:
        raise SolverError(f"exactlp cannot follow how CVXPY {cp.__version__} compiles this problem")
    capture = ProblemCapture(floats)
    for variable, compiled in zip(affine.variables(), program.variables, strict=True):
        capture.variable(variable, compiled.name())
    for row in rows:
        capture.constraint(row, None, "a constraint", turned=isinstance(row, cp.NonNeg))
    return capture.finish(affine.objective).model


def _arrays(data: dict[str, Any]) -> bytes:
    matrix = data[keys.A].tocoo()
    vectors = [data.get(key) for key in (keys.B, keys.C, keys.LOWER_BOUNDS, keys.UPPER_BOUNDS)]
    return pickle.dumps([matrix.row, matrix.col, matrix.data, *vectors])
