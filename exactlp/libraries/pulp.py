"""PuLP 2.9 to 4: an `LpProblem`."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import Any

from certificates import InputError
from certificates.errors import quoted

from ..answers.answer import (
    EITHER,
    IMPROVING,
    INFEASIBLE,
    OPTIMAL,
    RunSettings,
    SolverAnswer,
    no_answer,
)
from ..answers.precision import Precision
from ..building.conversion import Floats
from .capture import Capture, Copy, sides_of
from .options import settings_in
from .protocol import Library, not_linear

_RELATIONS = {-1: "<=", 0: "=", 1: ">="}
#: "Unbounded" is also PuLP's word for the "dual infeasible" of CBC, Gurobi and CPLEX.
_CLAIMS = {1: OPTIMAL, -1: INFEASIBLE, -2: IMPROVING}
_ONLY_FEASIBLE = 2  # PuLP 3's sol_status of a run that stopped early; its status is "Optimal"
#: These solvers leave in `pi` and `slack` what an earlier solve has put there.
_WITHOUT_DUALS = {
    *("GLPK_CMD", "HiGHS_CMD", "SCIP_CMD", "FSCIP_CMD", "SCIP_PY"),
    *("CHOCO_CMD", "MIPCL_CMD", "COPT_CMD", "CYLP"),
}
#: The significant digits that reach PuLP. For any other solver they are taken to be CBC's 8.
_DIGITS = {
    **dict.fromkeys(("HiGHS", "GUROBI", "CPLEX_PY", "SCIP_PY", "PYGLPK", "PulpSolver"), 15),
    **dict.fromkeys(("GLPK_CMD", "SCIP_CMD", "GUROBI_CMD", "CPLEX_CMD"), 15),
}
_WORD = re.compile(r"[^\s='\"(),]+")


def _copy(problem: Any, floats: Floats) -> Copy:
    if problem.has_sos() if hasattr(problem, "has_sos") else problem.sos1 or problem.sos2:
        raise not_linear("SOS constraints")
    capture = Capture(floats, problem.name)
    # PuLP adds a column of its own, fixed at 0, where a sum is empty.
    columns = [column for column in problem.variables() if column.name != "__dummy"]
    for column in columns:
        if column.cat != "Integer" and str(column.cat).lower() != "continuous":
            raise InputError(
                f"the variable {quoted(column.name)} has the category {quoted(str(column.cat))}, "
                'which PuLP ignores; make it with cat="Integer", "Binary" or "Continuous"'
            )
        integer = column.cat == "Integer"
        capture.column(column, column.name, column.lowBound, column.upBound, integer=integer)
    index = {hash(column): j for j, column in enumerate(columns)}  # names may repeat; == is taken

    def terms(sum_: Any) -> list[tuple[int, object]]:
        return [(index[hash(v)], entry) for v, entry in sum_.items() if v.name != "__dummy"]

    for name, row in _named_rows(problem):
        capture.row(row, name, terms(row), *sides_of(_RELATIONS[row.sense], 0), row.constant)
    objective = problem.objective
    costs, constant = ([], 0) if objective is None else (terms(objective), objective.constant)
    return capture.finish(costs, constant, maximize=problem.sense < 0)


def _named_rows(problem: Any) -> list[tuple[str | None, Any]]:
    """Only PuLP 3's own mapping has the names, such as _C1, that it gave to rows without one."""
    if hasattr(problem, "_constraints"):
        return list(vars(problem)["_constraints"].items())
    rows = problem.constraints
    return [(row.name, row) for row in rows()] if callable(rows) else list(rows.items())


def _status(problem: Any, outcome: Any) -> tuple[str, str | None, bool]:
    """PuLP's words, their claim, and whether the solver left a point.

    PuLP 3 keeps the status in the problem. PuLP 4 has it only in what `solve` returns.
    """
    code = getattr(outcome, "status", outcome)
    if hasattr(problem, "sol_status"):
        if problem.sol_status == _ONLY_FEASIBLE:
            return "Solution Found", None, True
        words = "Undefined" if problem.status else "Not Solved"
        return words, _CLAIMS.get(problem.status), problem.status == 1
    if code is None:
        return "Optimal", OPTIMAL, True
    words, solved = getattr(code, "name", str(code)), getattr(outcome, "has_solution", code == 1)
    return words, OPTIMAL if solved and words == "GapLimit" else _CLAIMS.get(code), solved


def _answer(problem: Any, outcome: Any, copy: Copy) -> SolverAnswer:
    status, claim, has_point = _status(problem, outcome)
    solver: Any = getattr(problem, "solver", None)
    kinds = {kind.__name__ for kind in type(solver).__mro__}
    if claim == INFEASIBLE and _may_be_unbounded(getattr(problem, "solverModel", None), kinds):
        claim = EITHER
    rows = [] if kinds & _WITHOUT_DUALS else copy.constraints
    unsolved = [row.slack is None for row in rows]
    if claim is not None and any(unsolved) and not all(unsolved):
        name = quoted(copy.model.row_names[unsolved.index(True)])
        raise no_answer(f"the constraint {name} was added after the last solve; solve it again")
    values = [column.varValue for column in copy.variables] if has_point else None
    settings = replace(
        _settings(solver, problem, copy, solved=has_point),
        relaxed=bool(copy.model.integers) and not getattr(solver, "mip", True),
        gap_reached=status == "GapLimit",
    )
    digits, duals = Precision(max(_DIGITS.get(kind, 8) for kind in kinds)), [r.pi for r in rows]
    answer = copy.answer(
        "PuLP", status, claim, values, duals, precision=digits, settings=settings, feasible=False
    )
    if answer.integer and "GLPK_CMD" in kinds and (solver.timeLimit or "--tmlim" in solver.options):
        note = 'GLPK had a time limit, and PuLP says "Optimal" even if it was reached.'
        answer = replace(answer, notes=(*answer.notes, note))
    # For some solvers PuLP negates a maximum, and passes its duals on as they come.
    return replace(answer, either_sign=True)


def _may_be_unbounded(held: Any, kinds: set[str]) -> bool:
    """PuLP says "Infeasible" also where its solver says "infeasible or unbounded"."""
    if "HiGHS" in kinds and hasattr(held, "getModelStatus"):
        return bool(held.getModelStatus().name == "kUnboundedOrInfeasible")
    with suppress(Exception):  # gurobipy's own, once the model has been disposed of
        return "GUROBI" in kinds and held.Status == 4
    return False


def _settings(solver: Any, problem: Any, copy: Copy, *, solved: bool) -> RunSettings:
    """What the solver was told, in any of its fields. It never saw the objective's constant."""
    fields = getattr(solver, "__dict__", {})
    named = [fields, fields.get("optionsDict"), fields.get("solver_params")]
    words = _WORD.findall(" ".join(map(str, fields.get("options") or ())))
    told = settings_in([*(pair for d in named if d for pair in d.items()), *pairwise(words)])
    gap, absolute, cutoff, constant = (
        told.gap,
        told.absolute_gap,
        told.cutoff,
        float(copy.model.constant),
    )
    if isinstance(gap, float) and solved and constant:
        rest = abs((problem.objective.value() or 0) - constant)
        absolute = max(gap * rest, absolute if isinstance(absolute, float) else 0)
    if isinstance(cutoff, float):  # for a maximum, its sign differs between releases of CBC
        cutoff = (cutoff if copy.model.sense == "min" else abs(cutoff)) + constant
    return RunSettings(gap, absolute, cutoff)


def _returns(beside: Any) -> bool:
    return isinstance(beside, int) or type(beside).__name__ == "LpSolveStats"


LIBRARY = Library("PuLP", ("LpProblem",), _copy, _answer, _returns)
