"""COBRApy: a metabolic `Model`, with a column for each reaction and a row for each metabolite.

COBRApy keeps its linear program in optlang, together with any variables and constraints that the
user added. There a reaction is two variables, forward and reverse, whose difference is its flux.
Wherever the program uses only that difference, the two become one column here, which is the flux.
A reaction whose two parts are used apart, as in an objective of total flux, keeps both columns.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from certificates import InputError
from certificates.errors import quoted
from certificates.model import Side

from ..answers.answer import SolverAnswer
from ..building.conversion import Floats, rational
from .capture import Copy
from .optlang import (
    Sum,
    answer_of,
    capture_for,
    claim_of,
    is_integer,
    objective_of,
    rows_of,
    settings_of,
)
from .protocol import Library


class _Column(NamedTuple):
    """The name of a variable of optlang, and that of the one that is subtracted from it."""

    forward: str
    reverse: str | None


def _merged(model: Any, sums: Iterable[Sum]) -> dict[str, str]:
    """The reverse variable of each reaction that is used only through its flux."""
    variables = model.solver.variables
    pairs = {
        reaction.id: reaction.reverse_id
        for reaction in model.reactions
        if not any(is_integer(variables[name]) for name in (reaction.id, reaction.reverse_id))
    }
    partner = pairs | {reverse: forward for forward, reverse in pairs.items()}
    for terms, _ in sums:
        for name, entry in terms.items():
            if name in partner and terms.get(partner[name], 0) != -entry:
                pairs.pop(name, None)
                pairs.pop(partner[name], None)
    return pairs


def _difference(left: float | None, right: float | None, floats: Floats) -> Side:
    if left is None or right is None or max(abs(left), abs(right)) == float("inf"):
        return None
    return rational(left, floats) - rational(right, floats)


def _copy(model: Any, floats: Floats) -> Copy:
    solver, capture = model.solver, capture_for(model.solver, floats, model.id)
    rows, goal = list(rows_of(solver)), objective_of(solver)
    reverse_of = _merged(model, [goal, *(sum_ for _, sum_ in rows)])
    variables, absorbed, index = solver.variables, set(reverse_of.values()), {}
    for v in variables:
        if v.name in absorbed:
            continue
        column, lower, upper = _Column(v.name, reverse_of.get(v.name)), v.lb, v.ub
        if column.reverse is not None:
            back = variables[column.reverse]
            lower, upper = _difference(v.lb, back.ub, floats), _difference(v.ub, back.lb, floats)
        index[v.name] = capture.column(column, v.name, lower, upper, integer=is_integer(v))

    def entries(terms: Mapping[str, float]) -> list[tuple[int, object]]:
        return [(index[name], entry) for name, entry in terms.items() if name not in absorbed]

    for row, (terms, constant) in rows:
        capture.row(row, row.name, entries(terms), row.lb, row.ub, constant)
    maximize = solver.objective.direction == "max"
    return capture.finish(entries(goal.terms), goal.constant, maximize=maximize)


def _answer(model: Any, solution: Any, copy: Copy) -> SolverAnswer:
    if solution is not None:
        answer = _of_solution(solution, copy)
        return replace(answer, settings=settings_of(model.solver) or answer.settings)
    return answer_of("COBRApy", model.solver, copy, _flux)


def _flux(point: Mapping[str, float], column: _Column) -> float:
    return point[column.forward] - (0 if column.reverse is None else point[column.reverse])


def _of_solution(solution: Any, copy: Copy) -> SolverAnswer:
    """A `cobra.Solution` has fluxes alone, and prices for the metabolites alone."""
    status, claim, has_point = claim_of(solution.status)
    if not has_point:
        return copy.answer("COBRApy", status, claim)
    for forward, reverse in copy.variables:
        if reverse is None:
            raise InputError(
                f"a Solution holds fluxes, and so not the value of {quoted(forward)}; "
                "give the model alone, straight after optimize()"
            )
    fluxes = solution.fluxes.to_dict()
    prices = {} if solution.shadow_prices is None else solution.shadow_prices.to_dict()
    values = [fluxes.get(forward) for forward, _ in copy.variables]
    duals = [prices.get(row.name) for row in copy.constraints]
    return copy.answer("COBRApy", status, claim, values, duals, objective=solution.objective_value)


LIBRARY = Library(
    "COBRApy", ("Model",), _copy, _answer, lambda beside: hasattr(beside, "shadow_prices")
)
