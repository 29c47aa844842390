"""optlang: a `Model` of any of its interfaces."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator, Mapping
from math import inf, isfinite
from typing import Any, NamedTuple

from certificates.errors import quoted

from ..answers.answer import (
    CUT_OFF,
    INFEASIBLE,
    OPTIMAL,
    RunSettings,
    SolverAnswer,
    known_claim,
    no_answer,
)
from ..building.conversion import Floats
from . import gurobipy, mip
from .capture import Capture, Copy
from .protocol import Library, not_linear

_STOPS = (
    "time_limit",
    "node_limit",
    "iteration_limit",
    "solution_limit",
    "memory_limit",
    "aborted",
)


class Sum(NamedTuple):
    """A linear expression: coefficients by the variable's name, and a constant."""

    terms: Mapping[str, float]
    constant: float = 0


def sum_of(part: Any, where: str) -> Sum:
    """The expression of a constraint or an objective."""
    from optlang.interface import Variable

    expression, terms, constant = part.expression, {}, 0.0
    if not all(term.is_Symbol or term.is_Number for term in expression.as_coefficients_dict()):
        expression = expression.expand()
    for term, factor in expression.as_coefficients_dict().items():
        if isinstance(term, Variable):
            terms[term.name] = float(factor)
        elif term.is_Number:
            constant += float(term * factor)
        else:
            raise not_linear(f"the term {quoted(str(term))} in {where}")
    return Sum(terms, constant)


def _interface(model: Any) -> str:
    """Its solver: "glpk", "gurobi", "coinor" and so on."""
    return str(model.interface.__name__).rpartition(".")[2].partition("_")[0]


def capture_for(model: Any, floats: Floats, name: str | None) -> Capture:
    """An empty copy. To GLPK, every number is finite."""
    return Capture(floats, name, inf) if _interface(model) == "glpk" else Capture(floats, name)


def objective_of(model: Any) -> Sum:
    """The objective, with the constant that its value includes.

    Its expression may lack that constant, which is kept beside the solver's model or, if that was
    read from a file, in it.
    """
    if (solver := _interface(model)) == "scipy":  # whose expression fails on a single term
        costs = model.problem.objective.items()
        return Sum(
            {k: float(c) for k, c in costs if k in model.variables}, float(model.problem.offset)
        )
    terms, constant = sum_of(model.objective, "the objective")
    constant = float(getattr(model, "_objective_offset", constant))
    inner = model.problem.ObjCon if solver == "gurobi" else 0
    if solver == "glpk":
        inner = sys.modules["swiglpk"].glp_get_obj_coef(model.problem, 0)
    return Sum(terms, constant + inner)


def rows_of(model: Any) -> Iterator[tuple[Any, Sum]]:
    """Each constraint, with its expression."""
    for row in model.constraints:
        if row.indicator_variable is not None:
            raise not_linear(f"the indicator constraint {quoted(row.name)}")
        yield row, sum_of(row, f"the constraint {quoted(row.name)}")


def is_integer(variable: Any) -> bool:
    """Whether a variable is integer or binary."""
    if variable.type not in ("continuous", "integer", "binary"):
        raise not_linear(f"the {variable.type} variable {quoted(variable.name)}")
    return bool(variable.type != "continuous")


def claim_of(status: str | None) -> tuple[str, str | None, bool]:
    """A status as text, its claim, and whether it says that there is a point."""
    claim = CUT_OFF if status == "cutoff" else known_claim(status or "")
    return status or "not solved", claim, claim == OPTIMAL or status in ("feasible", "suboptimal")


def settings_of(model: Any) -> RunSettings | None:
    """What the solver is told. Only a user who reaches past optlang can set a gap or a cutoff."""
    library = {"gurobi": gurobipy, "coinor": mip}.get(_interface(model))
    return None if library is None else library.settings_of(model.problem)


def _left_by_a_stop(model: Any) -> tuple[bool, float | None]:
    """Whether a run that reached a limit has a feasible point, and its bound."""
    solver, inner = _interface(model), model.problem
    if solver == "glpk":
        glpk = sys.modules["swiglpk"]
        status = glpk.glp_mip_status if model.is_integer else glpk.glp_get_status
        return status(inner) == glpk.GLP_FEAS, None
    if solver == "gurobi":
        offset = getattr(model, "_objective_offset", 0)
        return bool(inner.SolCount), inner.ObjBound + float(offset) if inner.IsMIP else None
    return model.is_integer and solver == "hybrid" and isfinite(inner.obj_value or 0), None


def answer_of(
    library: str, model: Any, copy: Copy, value: Callable[[Mapping[str, float], Any], float]
) -> SolverAnswer:
    """What the solver left. `value` finds one column of the copy in the values by name."""
    status, claim, has_point = claim_of(model.status)
    if claim == INFEASIBLE:  # which is also optlang's word for OSQP's "dual infeasible"
        original = str(getattr(model, "_original_status", "")).removesuffix(" inaccurate")
        claim = known_claim(original) or claim
    bound, settings = None, settings_of(model)
    if status in _STOPS:
        has_point, bound = _left_by_a_stop(model)
    if not has_point:
        return copy.answer(library, status, claim, bound=bound, settings=settings)
    try:
        point = model.primal_values
        priced = not copy.model.integers and _interface(model) != "scipy"
        prices = model.shadow_prices if priced else {}
    except (KeyError, IndexError):
        raise no_answer("the model has been changed since it was solved") from None
    values = [value(point, column) for column in copy.variables]
    duals = [prices.get(row.name) for row in copy.constraints]
    objective = model.objective.value
    return copy.answer(
        library, status, claim, values, duals, objective=objective, bound=bound, settings=settings
    )


def _copy(model: Any, floats: Floats) -> Copy:
    capture = capture_for(model, floats, model.name)
    index = {
        v.name: capture.column(v, v.name, v.lb, v.ub, integer=is_integer(v))
        for v in model.variables
    }
    for row, (terms, constant) in rows_of(model):
        entries = [(index[name], entry) for name, entry in terms.items()]
        capture.row(row, row.name, entries, row.lb, row.ub, constant)
    costs, constant = objective_of(model)
    entries = [(index[name], cost) for name, cost in costs.items()]
    return capture.finish(entries, constant, maximize=model.objective.direction == "max")


def _answer(model: Any, beside: None, copy: Copy) -> SolverAnswer:
    return answer_of("optlang", model, copy, lambda point, variable: point[variable.name])


LIBRARY = Library("optlang", ("Model",), _copy, _answer)
