"""A solver for Pyomo, on its solver interface in `pyomo.contrib.solver`."""

from __future__ import annotations

import datetime
from collections.abc import Mapping, Sequence
from typing import Any

from pyomo.common.collections import ComponentMap
from pyomo.common.timing import HierarchicalTimer
from pyomo.contrib.solver.common import util
from pyomo.contrib.solver.common.base import Availability, LegacySolverWrapper, SolverBase
from pyomo.contrib.solver.common.config import BranchAndBoundConfig
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.results import Results, SolutionStatus, TerminationCondition
from pyomo.contrib.solver.common.solution_loader import SolutionLoader

from certificates import Status
from certificates.command import VERSION

from ..libraries.capture import Copy
from ..libraries.pyomo import LIBRARY
from ..result import Result
from .settings import Settings

_CONDITIONS = {
    Status.INFEASIBLE: TerminationCondition.provenInfeasible,
    Status.UNBOUNDED: TerminationCondition.unbounded,
    Status.LIMIT: TerminationCondition.maxTimeLimit,
}
#: Keywords of Pyomo's older solvers. The model's own suffixes say which values are wanted.
_UNUSED = ("warmstart", "suffixes", "logfile", "solnfile", "keepfiles", "solver_io")


def register_pyomo() -> None:
    """Make exactlp known to Pyomo, as `SolverFactory("exactlp")`.

    That solver loads the values, and for a linear program the suffixes `dual` and `rc` if the model
    has them. Its `solve` takes `timelimit`, and `options` with `gap`, `method`, `relax`, `floats`
    and `widen`, as for `exactlp.solve`. The exact `Result` is then in the solver's `result`.

    >>> import pyomo.environ as pyo
    >>> register_pyomo()
    >>> model = pyo.ConcreteModel()
    >>> model.x = pyo.Var()
    >>> model.cost = pyo.Objective(expr=model.x)
    >>> model.need = pyo.Constraint(expr=3 * model.x >= 1)
    >>> solver = pyo.SolverFactory("exactlp")
    >>> _ = solver.solve(model)
    >>> model.x.value, solver.result.primal
    (0.3333333333333333, {'x': mpq(1,3)})
    """
    SolverFactory.register("exactlp", doc="Exact answers with certificates")(_Solver, _Classic)


class _Loader(SolutionLoader):  # type: ignore[misc]
    """Hands Pyomo the numbers of a result, as floats."""

    def __init__(self, block: Any, copy: Copy, result: Result) -> None:
        self._pyomo_model, self._copy, self._result = block, copy, result

    def get_number_of_solutions(self) -> int:
        return int(self._result.objective is not None)

    def get_vars(self, vars_to_load: Sequence[Any] | None = None) -> Any:
        if not self.get_number_of_solutions():
            raise util.NoSolutionError
        return _picked(self._copy.variables, self._result.floats.primal, vars_to_load)

    def get_duals(self, cons_to_load: Sequence[Any] | None = None) -> Any:
        return dict(_picked(self._copy.constraints, self._result.floats.dual, cons_to_load))

    def get_reduced_costs(self, vars_to_load: Sequence[Any] | None = None) -> Any:
        return _picked(self._copy.variables, self._result.floats.reduced_costs, vars_to_load)


def _picked(
    owners: Sequence[Any], values: Mapping[str, float] | None, wanted: Sequence[Any] | None
) -> Any:
    """Values by component. It is empty where there are none, as for an integer model's duals."""
    found = ComponentMap(() if values is None else zip(owners, values.values(), strict=True))
    return found if wanted is None else ComponentMap((c, found[c]) for c in wanted if c in found)


class _Solver(SolverBase):  # type: ignore[misc]
    """What Pyomo's newer factory makes. `result` holds the last exact result."""

    CONFIG = BranchAndBoundConfig()
    result: Result | None = None

    def available(self) -> Any:
        return Availability.FullLicense

    def version(self) -> tuple[int, ...]:
        return tuple(int(part) for part in VERSION.split(".") if part.isdigit())

    def solve(self, model: Any, **keywords: Any) -> Any:
        started = datetime.datetime.now(datetime.UTC)
        config = self.config(value=keywords, preserve_implicit=True)
        limits = {"time_limit": config.time_limit, "gap": config.rel_gap}
        settings = Settings().updated(limits).updated(config.solver_options.value())
        timer = config.timer or HierarchicalTimer()
        timer.start("exactlp")
        copy = LIBRARY.copy(model, settings.floats)
        result = self.result = settings.solve(copy.model, verbose=bool(config.tee))
        timer.stop("exactlp")
        results = _results(result, settings.succeeded(result))
        results.timing_info.timer = timer
        results.solution_loader = _Loader(model, copy, result)
        results.solver_name, results.solver_version = self.name, self.version()
        results.solver_config, results.timing_info.start_timestamp = config, started
        elapsed = datetime.datetime.now(datetime.UTC) - started
        results.timing_info.wall_time = elapsed.total_seconds()
        if config.raise_exception_on_nonoptimal_result and not settings.succeeded(result):
            raise util.NoOptimalSolutionError
        if config.load_solutions:
            self._load(results)
        return results

    def _load(self, results: Any) -> None:
        if results.incumbent_objective is None:
            raise util.NoFeasibleSolutionError
        results.solution_loader.load_solution()


class _Classic(LegacySolverWrapper, _Solver):  # type: ignore[misc]
    """What `pyomo.environ.SolverFactory` makes.

    Like GLPK and CBC there, it reports a model without a point in its results, and does not raise.
    """

    def solve(self, model: Any, *others: Any, **keywords: Any) -> Any:
        """Pyomo's wrapper would keep one call's options for the next, and refuses some keywords."""
        kept, used = self.config.value(), {k: v for k, v in keywords.items() if k not in _UNUSED}
        try:
            return super().solve(model, *others, **used)
        finally:
            self.config.solver_options.reset()
            self.config.set_value(kept)

    def _load(self, results: Any) -> None:
        if results.incumbent_objective is not None:
            super()._load(results)


def _results(result: Result, succeeded: bool) -> Any:
    results = Results()
    if succeeded:
        results.termination_condition = TerminationCondition.convergenceCriteriaSatisfied
        results.solution_status = SolutionStatus.optimal
    else:
        stopped = TerminationCondition.interrupted if result.interrupted else None
        results.termination_condition = stopped or _CONDITIONS[result.status]
        found = result.objective is not None
        results.solution_status = SolutionStatus.feasible if found else SolutionStatus.noSolution
    results.incumbent_objective = result.floats.objective
    results.objective_bound = result.floats.bound
    results.extra_info.result = result
    return results
