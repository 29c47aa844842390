"""OR-Tools: a `pywraplp.Solver`, and a MathOpt `Model` with its result."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Mapping, Sequence
from typing import Any

from certificates import InputError, Model
from certificates.rational import ONE

from ..answers.answer import OPTIMAL, RunSettings, SolverAnswer, known_claim, no_answer
from ..building.conversion import Floats
from .capture import Capture, Copy
from .protocol import Library, not_linear

#: The fields of the two libraries' protocol buffers that a linear model may have.
_SOLVER_FIELDS = (
    *("variable", "constraint", "maximize", "objective_offset"),
    *("name", "solution_hint", "annotation"),
)
_MODEL_FIELDS = ("name", "variables", "objective", "linear_constraints", "linear_constraint_matrix")
_OTHERS = {
    "general_constraint": "general constraints, such as indicators",
    "quadratic_objective": "a quadratic objective",
    "auxiliary_objectives": "several objectives",
    "sos1_constraints": "SOS constraints",
    "sos2_constraints": "SOS constraints",
}
_CHANGED = "the model was never solved, or has been changed since; call Solve()"
_ROUGHLY = 1e-4  # beyond any solver's tolerance


def _require_only(fields: Sequence[str], proto: Any) -> None:
    for field, _ in proto.ListFields():
        if field.name not in fields:
            raise not_linear(_OTHERS.get(field.name, field.name.replace("_", " ")))


def _copy_solver(solver: Any, floats: Floats) -> Copy:
    from ortools.linear_solver import linear_solver_pb2 as messages

    proto = messages.MPModelProto()
    solver.ExportModelToProto(proto)
    _require_only(_SOLVER_FIELDS, proto)
    capture = Capture(floats, proto.name)
    for v in proto.variable:
        capture.column(v, v.name, v.lower_bound, v.upper_bound, integer=v.is_integer)
    for row in proto.constraint:
        terms = zip(row.var_index, row.coefficient, strict=True)
        capture.row(row, row.name, terms, row.lower_bound, row.upper_bound)
    costs = enumerate(v.objective_coefficient for v in proto.variable)
    return capture.finish(costs, proto.objective_offset, maximize=proto.maximize)


def _has_changed(solver: Any) -> bool:
    """A changed solver keeps its status, gives 0 for every value, and says so only in its log.

    That log is written by C++, straight to the standard error of the process.
    """
    with tempfile.TemporaryFile() as log:
        kept = os.dup(2)
        try:
            os.dup2(log.fileno(), 2)
            solver.Objective().Value()
        finally:
            os.dup2(kept, 2)
            os.close(kept)
        log.seek(0)
        return b"model has been changed" in log.read()


def _solver_answer(solver: Any, copy: Copy) -> SolverAnswer:
    from ortools.linear_solver import linear_solver_pb2 as messages

    if _has_changed(solver):
        raise no_answer(_CHANGED)
    response = messages.MPSolutionResponse()
    solver.FillSolutionResponseProto(response)
    status = messages.MPSolverResponseStatus.Name(response.status).removeprefix("MPSOLVER_")
    has_point = status in ("OPTIMAL", "FEASIBLE")
    # If the log has been turned off, a change still shows in that there are no activities.
    if has_point and copy.constraints and not solver.ComputeConstraintActivities():
        raise no_answer(_CHANGED)
    return copy.answer(
        "OR-Tools",
        status,
        known_claim(status),
        list(response.variable_value) if has_point else None,
        list(response.dual_value),
        objective=response.objective_value,
        bound=response.best_objective_bound if response.HasField("best_objective_bound") else None,
        settings=None if solver.IsMip() else RunSettings(relaxed=True),  # GLOP ignores integers
    )


def _copy_model(model: Any, floats: Floats) -> Copy:
    proto = model.export_model()
    _require_only(_MODEL_FIELDS, proto)
    if proto.objective.quadratic_coefficients.row_ids:
        raise not_linear("a quadratic objective")
    capture, columns = Capture(floats, model.name), list(model.variables())
    index = {column.id: j for j, column in enumerate(columns)}
    for v in columns:
        capture.column(v, v.name, v.lower_bound, v.upper_bound, integer=v.integer)
    for row in model.linear_constraints():
        terms = [(index[term.variable.id], term.coefficient) for term in row.terms()]
        capture.row(row, row.name, terms, row.lower_bound, row.upper_bound)
    goal = model.objective
    costs = [(index[term.variable.id], term.coefficient) for term in goal.linear_terms()]
    return capture.finish(costs, goal.offset, maximize=goal.is_maximize)


def _model_answer(result: Any, copy: Copy) -> SolverAnswer:
    if result is None:
        raise InputError("give a MathOpt model and its result: verify(model, result)")
    status = result.termination.reason.name
    claim = known_claim(status)
    bound = result.termination.objective_bounds.dual_bound
    if claim not in (OPTIMAL, None) or not result.has_primal_feasible_solution():
        return copy.answer("OR-Tools", status, claim, bound=bound)
    objective = result.objective_value()
    values = _point(result.variable_values(), objective, copy)
    prices = result.dual_values() if result.has_dual_feasible_solution() else {}
    duals = [prices.get(row) for row in copy.constraints]
    return copy.answer("OR-Tools", status, claim, values, duals, objective=objective, bound=bound)


def _point(given: Mapping[Any, float], objective: float, copy: Copy) -> list[float]:
    """A value for each column. A result does not say whether it left out zeros or other values."""
    values = [given.get(column, 0.0) for column in copy.variables]
    listed = sum(column in given for column in copy.variables)
    if listed < len(given):
        raise no_answer("the result has values of variables that are not in this model")
    if listed < len(values) and (0 in given.values() or not _fits(copy.model, values, objective)):
        raise no_answer(
            "the result leaves out variables that are not 0, through a filter or because they "
            "were added later; solve the model again, with no filter but skip_zero_values"
        )
    return values


def _fits(model: Model, x: Sequence[float], objective: float) -> bool:
    """Whether a point is roughly feasible, and has roughly this value."""
    level = objective - float(model.constant)
    lines = [*({j: ONE} for j in range(len(x))), *model.rows, dict(enumerate(model.costs))]
    lowers, uppers = (
        (*model.lower, *model.row_lower, level),
        (*model.upper, *model.row_upper, level),
    )
    for line, lower, upper in zip(lines, lowers, uppers, strict=True):
        terms = [float(entry) * x[j] for j, entry in line.items()]
        value, room = sum(terms), _ROUGHLY * max([1, *map(abs, terms)])
        if (lower is not None and value < lower - room) or (
            upper is not None and value > upper + room
        ):
            return False
    return True


def _copy(thing: Any, floats: Floats) -> Copy:
    if hasattr(thing, "ExportModelToProto"):
        return _copy_solver(thing, floats)
    if hasattr(thing, "export_model"):
        return _copy_model(thing, floats)
    raise InputError("of OR-Tools, give a pywraplp.Solver, or a MathOpt model and its result")


def _answer(thing: Any, beside: Any, copy: Copy) -> SolverAnswer:
    if hasattr(thing, "export_model"):
        return _model_answer(beside, copy)
    if beside is not None:
        raise InputError("a pywraplp.Solver has its own answer, and a MathOpt result is not its")
    return _solver_answer(thing, copy)


LIBRARY = Library(
    "OR-Tools", ("Solver", "Model"), _copy, _answer, lambda beside: hasattr(beside, "termination")
)
