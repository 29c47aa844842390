"""The answer that a solved CVXPY problem holds."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from math import isfinite
from typing import Any

from certificates.errors import quoted

from ...answers.answer import IMPROVING, UNBOUNDED, RunSettings, SolverAnswer, known_claim
from .model import ArrayEntry, ProblemCopy, flat

#: Their "unbounded" includes a feasible point. That of any other solver claims only a ray.
_WITH_A_POINT = ("HIGHS", "SCIPY", "SCIP", "EXACTLP")
_FEASIBLE = 2  # as the status of a point in HiGHS


def answer_of(problem: Any, beside: None, copy: Any) -> SolverAnswer:
    """The status, the values and those duals that the last solve gave."""
    status, statistics = problem.status or "not solved", problem.solver_stats
    solver, told = (getattr(statistics, key, None) for key in ("solver_name", "extra_stats"))
    claim, integer = known_claim(status.removesuffix("_inaccurate")), bool(copy.model.integers)
    if claim == UNBOUNDED and solver not in _WITH_A_POINT:
        claim = IMPROVING
    if status == "optimal_inaccurate" and (integer or solver == "SCIPY"):
        claim = None  # CVXPY's word for a limit that one of these has reached
    own = [entry for entry in copy.variables if isinstance(entry, ArrayEntry)]
    values = copy.completed(_numbers(own, lambda x: x.value)) if problem.status else None
    objective = problem.value if problem.value is None or isfinite(problem.value) else None
    duals = _duals(problem, copy)
    answer: SolverAnswer = copy.answer("CVXPY", status, claim, values, duals, objective=objective)
    if answer.primal is None:
        return answer
    # At a limit CVXPY hands on whatever the solver holds. Only an incumbent is said to be feasible.
    incumbent = integer and getattr(told, "primal_solution_status", _FEASIBLE) == _FEASIBLE
    rest = abs((objective or 0) - float(copy.model.constant))
    return replace(
        answer,
        disowned=claim is None and not incumbent,
        settings=RunSettings(absolute_gap=_gap_left(told, rest) if integer else None),
        notes=(*answer.notes, *_changes(problem)),
    )


def _numbers(entries: Sequence[ArrayEntry], held: Callable[[Any], Any]) -> list[Any]:
    owners = {id(entry.owner): entry.owner for entry in entries}
    arrays = {key: held(owner) for key, owner in owners.items()}
    found = {key: flat(v, owners[key].shape) for key, v in arrays.items() if v is not None}
    return [found[id(owner)][k] if id(owner) in found else None for owner, k, _ in entries]


def _duals(problem: Any, copy: ProblemCopy) -> list[Any] | None:
    """CVXPY's multiplier λ adds λ × expression to a minimum, and -λ × it for `NonNeg`.

    A solver that gives no duals leaves those of an earlier solve in the constraints.
    """
    if len({constraint.id for constraint in problem.constraints}) < len(problem.constraints):
        return None  # a constraint that is listed twice keeps only one of its two multipliers
    given = getattr(problem.solution, "dual_vars", None) or {}
    own = [entry for entry in copy.constraints if entry is not None]
    duals = _numbers(own, lambda row: row.dual_value if row.id in given else None)
    for i, entry in enumerate(own):
        if duals[i] is not None:
            kind = 1 if type(entry.owner).__name__ == "NonNeg" else -1
            duals[i] *= entry.sign * copy.model.sign * kind
    return duals + [None] * (len(copy.constraints) - len(own))


def _gap_left(told: Any, size: float) -> Any:
    """CVXPY keeps no options, but some solvers' statistics tell at what absolute gap they stopped.

    They never see the objective's constant. `size` is that of the objective without it.
    """
    if hasattr(told, "certificate"):  # our own result
        return told.gap
    fields: Any = told if isinstance(told, Mapping) else {}
    if hasattr(fields.get("model"), "getDualbound"):  # SCIP
        return abs(fields["model"].getPrimalbound() - fields["model"].getDualbound())
    gap = fields.get("mip_gap") or getattr(told, "mip_gap", None) or getattr(told, "MIPGap", None)
    return gap * size if gap and isfinite(gap) else None


def _changes(problem: Any) -> list[str]:
    """A note if the variables or the constraints no longer hold what the solver gave."""
    primal, dual = problem.solution.primal_vars, problem.solution.dual_vars or {}
    held = [(x, x.value, primal, f"value of {quoted(x.name())}") for x in problem.variables()]
    for k, row in enumerate(problem.constraints):
        held.append((row, row.dual_value, dual, f"dual value of constraint {k}"))
    for owner, value, given, what in held:
        if given.get(owner.id) is not None and flat(value, owner.shape) != flat(
            given[owner.id], owner.shape
        ):
            return [
                f"The {what} is not the one that this problem's solver gave: it has been set "
                "since, or another problem that shares it has been solved."
            ]
    return []
