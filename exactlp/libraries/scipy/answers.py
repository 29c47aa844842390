"""The `OptimizeResult` of SciPy's own `linprog` or `milp`. It holds an answer, and no model."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from certificates import InputError, Model

from ...answers.answer import EITHER, INFEASIBLE, OPTIMAL, UNBOUNDED, SolverAnswer
from ...building.conversion import Floats, rational
from ...building.matrices import linprog_model, milp_model
from ..capture import Copy, as_solvers_read
from ..protocol import Library

_OF_LINPROG = ("A_ub", "b_ub", "A_eq", "b_eq")
_STEERING = ("method", "options", "callback", "x0")
_FIELDS = {
    *("x", "fun", "status", "success", "message", "nit", "crossover_nit", "slack", "con"),
    *("ineqlin", "eqlin", "lower", "upper", "mip_node_count", "mip_dual_bound", "mip_gap"),
}
_CLAIMS = {0: OPTIMAL, 2: INFEASIBLE, 3: UNBOUNDED}
_CLOSE = 1e-6

#: A row of the model, and -1 if SciPy was given its negative.
_Row = tuple[int, int]


def _require_linear(result: Mapping[str, Any]) -> None:
    others = sorted(result.keys() - _FIELDS)
    if "status" not in result or (others and not {"slack", "mip_gap"} & result.keys()):
        has = f"has the field {others[0]}" if others else "has no status"
        raise InputError(f"this OptimizeResult {has}, so it is not a result of linprog or milp")


def _copy(result: Mapping[str, Any], floats: Floats, **arrays: Any) -> Copy:
    _require_linear(result)
    if "c" not in arrays:
        raise InputError(
            "a result of linprog or milp does not hold its model; "
            "give the arrays too: verify(result, c=c, A_ub=A, b_ub=b)"
        )
    stated = {name: value for name, value in arrays.items() if name not in _STEERING}
    of_linprog = [name for name in _OF_LINPROG if name in stated]
    if of_linprog and "constraints" in stated:
        raise InputError(f"give linprog's {of_linprog[0]} or milp's constraints, but not both")
    # The two functions read a pair of bounds differently, so the result must tell which it was.
    is_milp = "mip_gap" in result and "slack" not in result and not of_linprog
    build = milp_model if is_milp or "constraints" in stated else linprog_model
    return Copy(as_solvers_read(build(**stated, floats=floats)), floats)


def _answer(result: Mapping[str, Any], beside: None, copy: Copy) -> SolverAnswer:
    _require_linear(result)
    model, message = copy.model, str(result.get("message"))
    claim = _CLAIMS.get(result["status"], EITHER if "unbounded or infeasible" in message else None)
    claim = None if "Model error" in message else claim  # which SciPy gives the status 2 as well

    def in_models_terms(value: Any) -> Any:
        """SciPy only minimises, and has no constant."""
        if value is None or not np.isfinite(value) or (model.sign == 1 and not model.constant):
            return value
        return model.sign * rational(value, copy.floats) + model.constant

    # For a linear program, SciPy leaves a 0 in the place of the bound.
    searched = "mip_node_count" in result and (result["mip_node_count"] or result.get("mip_gap"))
    bound = in_models_terms(result.get("mip_dual_bound")) if searched else None
    if claim not in (OPTIMAL, None) or result.get("x") is None:
        return copy.answer("SciPy", message, claim, bound=bound)
    x = list(result["x"])
    if len(x) != len(model.columns):
        raise InputError(
            f"the answer has {len(x):,} columns and the model {len(model.columns):,}: "
            "it belongs to another model"
        )
    prices = [_marginals(result, key) for key in ("ineqlin", "eqlin")]
    priced = claim == OPTIMAL and any(prices)
    duals = _duals(result, model, [*prices[0], *prices[1]]) if priced else None
    answer = copy.answer(
        "SciPy",
        message,
        claim,
        x,
        duals,
        objective=in_models_terms(result.get("fun")),
        bound=bound,
        feasible=False,
    )
    if priced and duals is None and not answer.integer:
        return replace(answer, unjudged=("the marginals, whose rows are in an unknown order",))
    return answer


def _marginals(result: Mapping[str, Any], key: str) -> list[Any]:
    found = result[key].get("marginals") if key in result else None
    return [] if found is None else list(found)


def _duals(result: Mapping[str, Any], model: Model, marginals: Sequence[Any]) -> list[Any] | None:
    """The marginals by the model's rows, or None if there is no telling whose each is.

    SciPy lists the rows of A_ub and then those of A_eq. For a model from elsewhere, the usual ways
    to make these matrices are tried. One is taken only if it explains the result's own slacks and
    reduced costs, for in any other order right duals would be refuted.
    """
    if _is_linprogs(model):
        return list(marginals) if len(marginals) == len(model.row_names) else None
    for rows in _orders(model):
        if len(rows) == len(marginals):
            duals = [0.0] * len(model.row_names)
            for (i, sign), marginal in zip(rows, marginals, strict=True):
                duals[i] += model.sign * sign * marginal
            if _explains(result, model, rows, duals):
                return duals
    return None


def _is_linprogs(model: Model) -> bool:
    """Whether the model is as `linprog_model` makes it."""
    m = sum(name.startswith("ub") for name in model.row_names)
    names = [f"ub{i}" if i < m else f"eq{i - m}" for i in range(len(model.row_names))]
    at_most = all(side is None for side in model.row_lower[:m])
    return model.sense == "min" and at_most and names == list(model.row_names)


def _orders(model: Model) -> Iterator[list[_Row]]:
    sides = list(enumerate(zip(model.row_lower, model.row_upper, strict=True)))
    equal = [(i, 1) for i, (lower, upper) in sides if lower == upper and lower is not None]
    at_most = [(i, 1) for i, (lower, upper) in sides if upper is not None and lower != upper]
    at_least = [(i, -1) for i, (lower, upper) in sides if lower is not None and lower != upper]
    for rows in (at_most + at_least, at_least + at_most):
        yield sorted(rows, key=lambda row: row[0]) + equal
        yield rows + equal


def _explains(
    result: Mapping[str, Any], model: Model, rows: Sequence[_Row], duals: Sequence[float]
) -> bool:
    def balanced(terms: Sequence[float]) -> bool:
        return abs(sum(terms)) <= _CLOSE * max([1, *map(abs, terms)])

    x, at_lower, at_upper = result["x"], _marginals(result, "lower"), _marginals(result, "upper")
    if not len(at_lower) == len(at_upper) == len(x):
        return False
    for (i, sign), slack in zip(rows, result.get("slack", ()), strict=False):
        side = (model.row_upper if sign == 1 else model.row_lower)[i]
        terms = [float(entry) * x[j] for j, entry in model.rows[i].items()]
        if not balanced([*terms, sign * slack, -float(side or 0)]):
            return False
    for j, column in enumerate(model.columns):
        terms = [float(entry) * duals[i] for i, entry in column.items()]
        if not balanced([*terms, model.sign * (at_lower[j] + at_upper[j]), -float(model.costs[j])]):
            return False
    return True


LIBRARY = Library(
    "SciPy",
    ("OptimizeResult",),
    _copy,
    _answer,
    keywords=("c", *_OF_LINPROG, "constraints", "bounds", "integrality", *_STEERING),
)
