"""The answer that a Pyomo model holds, with what its solver's results say of it."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import Any

from pyomo.common.errors import PyomoException
from pyomo.core import Suffix

from ...answers.answer import (
    IMPROVING,
    INFEASIBLE,
    OPTIMAL,
    UNBOUNDED,
    RunSettings,
    SolverAnswer,
    known_claim,
    no_answer,
)
from ...answers.precision import Precision
from ..capture import Copy
from ..options import settings_in

_CLAIMS = {
    "convergenceCriteriaSatisfied": OPTIMAL,
    "globallyOptimal": OPTIMAL,
    "locallyOptimal": OPTIMAL,  # the same thing, in a linear program
    "provenInfeasible": INFEASIBLE,
}
_THROUGH_A_FILE = Precision(8)  # as CBC prints them


def _status(results: Any) -> str:
    holder = results if hasattr(results, "termination_condition") else results.solver
    condition = holder.termination_condition
    return str(getattr(condition, "name", condition))


def _config(results: Any) -> Any:
    """The options of the run, if the results keep them. Pyomo 6.9.2 renamed the field."""
    return getattr(results, "solver_config", getattr(results, "solver_configuration", None))


def _require_loaded(results: Any, copy: Copy) -> None:
    """Refuse the values that an earlier solve, or `initialize`, has left in the variables."""
    if not hasattr(results, "solution_loader"):
        # Loading a solution takes away the map from the solver's names to the variables.
        if len(results.solution) and vars(results).get("_smap") is not None:
            raise no_answer(
                "the results were never loaded; call model.solutions.load_from(results)"
            )
        return
    if getattr(_config(results), "load_solutions", False):
        return
    loader = results.solution_loader
    try:
        found = (getattr(loader, "get_vars", None) or loader.get_primals)()
    except (RuntimeError, PyomoException):  # the solver has gone on, and kept nothing to compare
        return
    if any(column in found and found[column] != column.value for column in copy.variables):
        raise no_answer("the results were never loaded; call results.solution_loader.load_vars()")


def _has_point(results: Any) -> bool:
    """Whether a run that stopped early found a point, and so gave the variables their values."""
    for name in ("incumbent_objective", "best_feasible_objective"):
        if hasattr(results, name):
            return getattr(results, name) is not None
    if _status(results) == "feasible":  # as after GLPK, which tells no objective then
        return True
    problem = results.problem
    best = problem.upper_bound if str(problem.sense) in ("minimize", "1") else problem.lower_bound
    return isinstance(best, int | float) and abs(best) < 1e20


def answer_of(block: Any, results: Any, copy: Copy) -> SolverAnswer:
    """Without results, the values are taken as a claim to be optimal."""
    status = OPTIMAL if results is None else _status(results)
    claim, values = _CLAIMS.get(status) or known_claim(status), None
    if claim == UNBOUNDED:  # Pyomo's word for the "dual infeasible" of CBC, Gurobi and CPLEX too
        claim = IMPROVING
    if claim == OPTIMAL or (claim is None and _has_point(results)):
        if results is not None:
            _require_loaded(results, copy)
        values = [column.value for column in copy.variables]
    duals = _duals(block, results, copy) if values else None
    feasible = not hasattr(results, "problem")  # older results have a value for any iterate
    answer = copy.answer(
        "Pyomo", status, claim, values, duals, precision=_THROUGH_A_FILE, feasible=feasible
    )
    # For some solvers Pyomo negates a maximum, and passes its duals on as they come.
    return replace(answer, either_sign=True, settings=_settings(results, answer))


def _duals(block: Any, results: Any, copy: Copy) -> list[Any] | None:
    """Those of the suffix, unless this solve has not written to it."""
    suffix = block.component("dual")
    if not (isinstance(suffix, Suffix) and suffix.active and suffix.import_enabled()):
        return None
    loader = getattr(results, "solution_loader", None)
    loads = getattr(_config(results), "load_solutions", False)
    if loader is None or (loads and hasattr(loader, "load_import_suffixes")):
        return [suffix.get(row) for row in copy.constraints]
    # `load_vars` leaves in the suffix what an earlier solve has put there.
    with suppress(RuntimeError, PyomoException):
        return list(map(loader.get_duals().get, copy.constraints))
    return None


def _settings(results: Any, answer: SolverAnswer) -> RunSettings:
    """Newer results keep the options. The others keep only the gap at which the run stopped."""
    if (config := _config(results)) is not None:
        options = config.value()
        return settings_in([*options.items(), *(options.get("solver_options") or {}).items()])
    if results is None or not answer.integer:
        return RunSettings()
    if hasattr(results, "best_objective_bound"):
        ends = results.best_feasible_objective, results.best_objective_bound
    else:
        ends = results.problem.lower_bound, results.problem.upper_bound
    # From CBC's log, a maximum's bound may come with the wrong sign.
    if all(isinstance(end, int | float) for end in ends) and ends[0] * ends[1] >= 0:
        return RunSettings(absolute_gap=abs(ends[1] - ends[0]))
    return RunSettings()


def is_results(beside: Any) -> bool:
    """Whether this is what a solver's `solve` returns, in any of Pyomo's interfaces."""
    return any(base.__name__ in ("SolverResults", "Results") for base in type(beside).__mro__)
