"""python-mip: a `Model`."""

from __future__ import annotations

import ctypes
import sys
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ..answers.answer import (
    CUT_OFF,
    EITHER,
    IMPROVING,
    INFEASIBLE,
    OPTIMAL,
    RunSettings,
    SolverAnswer,
)
from ..building.conversion import Floats
from .capture import Capture, Copy, sides_of
from .protocol import Library, not_linear

_Row = tuple[list[tuple[int, object]], object, object]
_CLAIMS = {
    "OPTIMAL": OPTIMAL,
    "INFEASIBLE": INFEASIBLE,
    "INT_INFEASIBLE": INFEASIBLE,
    "CUTOFF": CUT_OFF,
    "UNBOUNDED": EITHER,  # it has no other word for what HiGHS and Gurobi leave open
}


def _is_cbc(solver: Any) -> bool:
    return type(solver).__name__ == "SolverCbc"


def _count_sos(solver: Any) -> int:
    """python-mip hands these sets to its solver and forgets them, so the solver is asked."""
    if _is_cbc(solver):
        return int(sys.modules["mip.cbc"].cbclib.Cbc_numberSOS(vars(solver)["_model"]))
    return int(solver.get_int_attr("NumSOS")) if type(solver).__name__ == "SolverGurobi" else 0


def _rows_of_cbc(solver: Any) -> Iterator[_Row]:
    """python-mip cannot show a row with two sides or none, so CBC is asked for them all."""
    cbc, held = sys.modules["mip.cbc"], vars(solver)["_model"]
    library, address = ctypes.CDLL(cbc.libfile), int(cbc.ffi.cast("uintptr_t", held))
    sides = library.Cbc_getRowLB, library.Cbc_getRowUB
    for side in sides:
        side.argtypes, side.restype = (ctypes.c_void_p, ctypes.c_int), ctypes.c_double
    for i in range(solver.num_rows()):
        count = cbc.cbclib.Cbc_getRowNz(held, i)
        columns, entries = (
            cbc.cbclib.Cbc_getRowIndices(held, i),
            cbc.cbclib.Cbc_getRowCoeffs(held, i),
        )
        lower, upper = (side(address, i) for side in sides)
        yield [(columns[k], entries[k]) for k in range(count)], lower, upper


def _rows(model: Any) -> Iterator[_Row]:
    for row in model.constrs:
        sum_ = row.expr
        yield [(v.idx, entry) for v, entry in sum_.expr.items()], *sides_of(sum_.sense, -sum_.const)


def _copy(model: Any, floats: Floats) -> Copy:
    if _count_sos(model.solver):
        raise not_linear("SOS constraints")
    if model.lazy_constrs_generator is not None:
        raise not_linear("a generator of lazy constraints")
    capture = Capture(floats, model.name)
    for column in model.vars:
        kind, lower, upper = column.var_type, column.lb, column.ub
        if kind not in "CIB":
            raise not_linear(f"columns of the type {kind}")
        if kind == "B":
            lower, upper = max(lower, 0), min(upper, 1)
        capture.column(column, column.name, lower, upper, integer=kind != "C")
    rows = _rows_of_cbc(model.solver) if _is_cbc(model.solver) else _rows(model)
    for row, (terms, lower, upper) in zip(model.constrs, rows, strict=True):
        capture.row(row, row.name, terms, lower, upper)
    costs = enumerate(column.obj for column in model.vars)
    return capture.finish(costs, model.objective_const, maximize=model.sense == "MAX")


def _held(items: Any, attribute: str) -> list[Any]:
    """None for a variable or a constraint that is newer than the solution."""
    found = []
    for item in items:
        try:
            found.append(getattr(item, attribute))
        except IndexError:
            found.append(None)
    return found


def settings_of(model: Any) -> RunSettings:
    """What the solver is told. CBC never sees the objective's constant."""
    cutoff = model.cutoff + (model.objective_const if _is_cbc(model.solver) else 0)
    # Only `optimize(relax=True)` leaves reduced costs beside integer columns.
    relaxed = _is_cbc(model.solver) and model.num_int > 0 and model.vars[0].rc is not None
    return RunSettings(model.max_mip_gap, model.max_mip_gap_abs, cutoff, relaxed=relaxed)


def _answer(model: Any, beside: None, copy: Copy) -> SolverAnswer:
    status = model.status.name
    claim = IMPROVING if status == "UNBOUNDED" and _is_cbc(model.solver) else _CLAIMS.get(status)
    values = duals = objective = None
    if status in ("OPTIMAL", "FEASIBLE", "TRUNCATED"):
        values, duals = _held(copy.variables, "x"), _held(copy.constraints, "pi")
        objective = model.objective_value
    bound = model.objective_bound if copy.model.integers else None
    answer = copy.answer(
        "python-mip",
        status,
        claim,
        values,
        duals,
        objective=objective,
        bound=bound,
        settings=settings_of(model),
        feasible=status != "TRUNCATED",
    )
    return replace(answer, either_sign=True)  # it passes on each solver's duals as they come


LIBRARY = Library("python-mip", ("Model",), _copy, _answer)
