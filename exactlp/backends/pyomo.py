"""A solver for Pyomo, on its solver interface in `pyomo.contrib.solver`."""

from __future__ import annotations

import datetime
import io
from collections.abc import Mapping, Sequence
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from pyomo.common.collections import ComponentMap
from pyomo.common.timing import HierarchicalTimer
from pyomo.core import Suffix
from pyomo.core.staleflag import StaleFlagManager
from pyomo.opt import SolverFactory

from certificates import Status
from certificates.command import VERSION

from ..libraries.capture import Copy
from ..libraries.pyomo import LIBRARY
from ..result import Result
from .options import SolverOptions

# Pyomo 6.9.2 moved these modules, renamed a field, and gave the errors classes of their own.
_MOVED = find_spec("pyomo.contrib.solver.common") is not None
_base, _config, _factory, _loaders, _outcomes, _errors = (
    import_module(f"pyomo.contrib.solver{'.common' * _MOVED}.{name}")
    for name in (
        *("base", "config", "factory", "solution_loader" if _MOVED else "solution"),
        *("results", "util"),
    )
)
_AnyLoader: Any = getattr(_loaders, "SolutionLoader", None) or _loaders.SolutionLoaderBase
_AnySolver: Any = _base.SolverBase
_Wrapper: Any = _base.LegacySolverWrapper
TerminationCondition, SolutionStatus = _outcomes.TerminationCondition, _outcomes.SolutionStatus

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
    summary = "Exact answers with certificates"
    _factory.SolverFactory.register("exactlp", doc=summary)(_Solver)
    SolverFactory.register("exactlp", summary)(_Classic)


def _error(name: str, cause: str) -> Exception:
    """Pyomo's error of this name, or what its solvers raised before it had one."""
    error: Exception = getattr(_errors, name)() if hasattr(_errors, name) else RuntimeError(cause)
    return error


class _ResultLoader(_AnyLoader):  # type: ignore[misc]
    """Hands Pyomo the numbers of a result, as floats.

    If `strict`, it is an error to ask for duals where there are none, as in an integer model.
    """

    def __init__(self, block: Any, copy: Copy, result: Result, *, strict: bool) -> None:
        self._pyomo_model, self._copy, self._result, self._strict = block, copy, result, strict

    def get_number_of_solutions(self) -> int:
        return int(self._result.objective is not None)

    def get_vars(self, vars_to_load: Sequence[Any] | None = None) -> Any:
        if not self.get_number_of_solutions():
            raise _error("NoSolutionError", "exactlp has no solution")
        return _picked(self._copy.variables, self._result.floats.primal, vars_to_load)

    get_primals = get_vars  # its name until Pyomo 6.10.0

    def get_duals(self, cons_to_load: Sequence[Any] | None = None) -> Any:
        if self._strict and self._result.dual is None:
            raise _error("NoDualsError", "exactlp has no duals")
        return dict(_picked(self._copy.constraints, self._result.floats.dual, cons_to_load))

    def get_reduced_costs(self, vars_to_load: Sequence[Any] | None = None) -> Any:
        if self._strict and self._result.reduced_costs is None:
            raise _error("NoReducedCostsError", "exactlp has no reduced costs")
        return _picked(self._copy.variables, self._result.floats.reduced_costs, vars_to_load)

    def load_import_suffixes(self) -> None:
        """Nothing of an earlier solve stays in them."""
        getters = {"dual": self.get_duals, "rc": self.get_reduced_costs}
        for suffix in self._pyomo_model.component_objects(Suffix, active=True):
            if suffix.import_enabled():
                suffix.clear()
                if self._result.dual is not None and suffix.local_name in getters:
                    suffix.update(getters.pop(suffix.local_name)())


def _picked(
    owners: Sequence[Any], values: Mapping[str, float] | None, wanted: Sequence[Any] | None
) -> Any:
    """Values by component. It is empty where there are none, as for an integer model's duals."""
    found = ComponentMap(() if values is None else zip(owners, values.values(), strict=True))
    return found if wanted is None else ComponentMap((c, found[c]) for c in wanted if c in found)


class _Solver(_AnySolver):  # type: ignore[misc]
    """What Pyomo's newer factory makes. `result` holds the last exact result."""

    CONFIG = _config.BranchAndBoundConfig()
    result: Result | None = None
    _strict = True

    def available(self) -> Any:
        return (_base if _MOVED else _AnySolver).Availability.FullLicense

    def version(self) -> tuple[int, ...]:
        return tuple(int(part) for part in VERSION.split(".") if part.isdigit())

    def solve(self, model: Any, **keywords: Any) -> Any:
        started = datetime.datetime.now(datetime.UTC)
        config = self.config(value=keywords, preserve_implicit=True)
        limits = {"time_limit": config.time_limit, "gap": config.rel_gap}
        options = SolverOptions().updated(limits).updated(config.solver_options.value())
        timer, log = config.timer or HierarchicalTimer(), io.StringIO()
        StaleFlagManager.mark_all_as_stale()
        timer.start("exactlp")
        try:
            copy = LIBRARY.copy(model, options.reading.floats)
            result = options.solve(copy.model, self, [log, *config.tee])
        finally:
            timer.stop("exactlp")
        results = _results(result, options.succeeded(result))
        results.solution_loader = _ResultLoader(model, copy, result, strict=self._strict)
        results.solver_name, results.solver_version = self.name, self.version()
        results["solver_config" if _MOVED else "solver_configuration"] = config
        results.solver_log = log.getvalue()
        results.timing_info.timer, results.timing_info.start_timestamp = timer, started
        elapsed = datetime.datetime.now(datetime.UTC) - started
        results.timing_info.wall_time = elapsed.total_seconds()
        if config.raise_exception_on_nonoptimal_result and not options.succeeded(result):
            raise _error("NoOptimalSolutionError", "exactlp found no optimum")
        if config.load_solutions:
            if result.objective is not None:
                results.solution_loader.load_vars()
            elif self._strict:
                raise _error("NoFeasibleSolutionError", "exactlp found no solution to load")
            results.solution_loader.load_import_suffixes()
        return results


class _Classic(_Wrapper, _Solver):  # type: ignore[misc]
    """What `pyomo.environ.SolverFactory` makes.

    Like GLPK and CBC there, it reports a model without a point in its results, and does not raise.
    """

    _strict = False

    def solve(self, model: Any, *others: Any, **keywords: Any) -> Any:
        """Pyomo's wrapper would keep one call's options for the next, and refuses some keywords."""
        kept, used = self.config.value(), {k: v for k, v in keywords.items() if k not in _UNUSED}
        text = used.pop("options_string", "")
        if isinstance(used.get("options"), str):
            text += " " + used.pop("options")
        if text:
            told = dict(word.partition("=")[::2] for word in text.split())
            used["options"] = {**told, **(used.get("options") or {})}
        try:
            return super().solve(model, *others, **used)
        finally:
            self.config.solver_options.reset()
            self.config.set_value(kept)


def _results(result: Result, succeeded: bool) -> Any:
    results = _outcomes.Results()
    if succeeded:
        results.termination_condition = TerminationCondition.convergenceCriteriaSatisfied
        results.solution_status = SolutionStatus.optimal
    else:
        results.termination_condition = _CONDITIONS[result.status]
        found = result.objective is not None
        results.solution_status = SolutionStatus.feasible if found else SolutionStatus.noSolution
    results.incumbent_objective = result.floats.objective
    results.objective_bound = result.floats.bound
    results.extra_info.result = result
    return results
