"""COPT's JSON. Its `.sol` and `.mst` files are plain names and values."""

from __future__ import annotations

from collections.abc import Mapping

from certificates import InputError

from ..answer import EITHER, FEASIBLE, IMPROVING, INFEASIBLE, OPTIMAL, Entry, SolverAnswer
from ..sheet import Sheet
from .records import doubles, listed_in

_CLAIMS = {"1": OPTIMAL, "2": INFEASIBLE, "3": IMPROVING, "4": EITHER}
_STOPS = {
    "0": "UNSTARTED",
    "5": "NUMERICAL",
    "6": "NODELIMIT",
    "7": "IMPRECISE",
    "8": "TIMEOUT",
    "9": "UNFINISHED",
    "10": "INTERRUPTED",
    "11": "ITERLIMIT",
}
_OTHERS = {
    "RowSlack": "row activities",
    "ColDual": "reduced costs",
    "ColBasis": "the basis",
    "PoolSolution": "the other solutions",
}


def read_json(sheet: Sheet, data: Mapping[str, object]) -> SolverAnswer:
    """Its values go by position. Its status codes are not Gurobi's, though its keys look alike."""
    integer = "MIPSolution" in data
    info = data.get("SolutionInfo")
    solution = data.get("MIPSolution" if integer else "LPSolution", {})
    if not isinstance(info, Mapping) or not isinstance(solution, Mapping):
        raise InputError('"SolutionInfo" and the solution must be objects', sheet.name, 1)
    status = str(info.get("Status", info.get("MipStatus" if integer else "LpStatus")))
    objective, bound = (Entry(None, info[k]) if k in info else None for k in ("ObjVal", "BestBnd"))
    primal, dual = (listed_in(solution, key, sheet.name) or None for key in ("ColValue", "RowDual"))
    return SolverAnswer(
        "COPT JSON solution",
        sheet.name,
        _CLAIMS.get(status, FEASIBLE),
        objective,
        doubles(primal),
        doubles(dual),
        stopped=None if status in _CLAIMS else Entry(None, _STOPS.get(status, status), 1),
        integer=integer,
        bound=bound if integer else None,
        unjudged=tuple(text for key, text in _OTHERS.items() if key in data or key in solution),
    )
