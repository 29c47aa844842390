"""Gurobi's `.sol`, `.mst`, `.attr` and `.json` files."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace

from certificates import InputError, Model

from ..answer import (
    EITHER,
    FEASIBLE,
    IMPROVING,
    INFEASIBLE,
    OPTIMAL,
    Entry,
    Listing,
    SolverAnswer,
    Statuses,
    no_answer,
)
from ..plain.statements import with_remarks
from ..sheet import Sheet, TextLine
from . import mps_basis
from .records import Record, doubles, field_of, present, records_in

GUROBI_CLAIMS = {"2": OPTIMAL, "3": INFEASIBLE, "4": EITHER, "5": IMPROVING}
_STOPS = {
    "1": "LOADED",
    "6": "CUTOFF",
    "7": "ITERATION_LIMIT",
    "8": "NODE_LIMIT",
    "9": "TIME_LIMIT",
    "10": "SOLUTION_LIMIT",
    "11": "INTERRUPTED",
    "12": "NUMERIC",
    "13": "SUBOPTIMAL",
    "15": "USER_OBJ_LIMIT",
    "16": "WORK_LIMIT",
    "17": "MEM_LIMIT",
}
GUROBI_COLUMNS = {"0": "basic", "-1": "lower", "-2": "upper", "-3": "free"}
GUROBI_ROWS = {"0": "basic", "-1": "tight"}
_OF_COLUMNS, _OF_ROWS = ("X", "UnbdRay"), ("Pi", "FarkasDual")
_TITLE = re.compile(r"#\s*(solution for model|mip start)", re.IGNORECASE)


def read(sheet: Sheet, model: Model) -> SolverAnswer:
    """A `.sol` file has every column, and a `.mst` file any of them."""
    comments = [line for line in sheet.lines if re.match(r"#(\s|$)", line.text)]
    entries = sheet.pairs(line for line in sheet.lines if not re.match(r"#(\s|$)", line.text))
    is_start = sheet.find(r"#\s*mip start") is not None
    form = "Gurobi MIP start" if is_start else "Gurobi solution"
    answer = SolverAnswer(form, sheet.name, primal=doubles(entries), integer=is_start)
    answer = replace(answer, partial="any") if is_start else answer
    remarks = [line for line in comments if not _TITLE.match(line.text)]
    return with_remarks(answer, remarks, model)


def read_attributes(sheet: Sheet, model: Model) -> SolverAnswer:
    """An `.attr` file. Three of its sections are the point, the duals and the basis."""
    sections: dict[str, list[TextLine]] = {}
    lines: list[TextLine] = []
    for line in sheet.lines:
        if heading := re.fullmatch(r"SECTION\s+([A-Z_]+)", line.text):
            lines = sections.setdefault(heading[1], [])
        else:
            lines.append(line)
    point, duals, basis = (sections.pop(key, None) for key in ("SOLUTION", "PI", "BASIS"))
    if not point:
        raise no_answer("it has no section SOLUTION", sheet.name, 1)
    answer = read(sheet.only(point), model)
    others = (f"the section {key}" for key in sections if key != "FINGERPRINT")
    return replace(
        answer,
        format="Gurobi attributes",
        dual=doubles(sheet.pairs(duals)) if duals else None,
        basis=mps_basis.read(sheet.only(basis), model).basis if basis else None,
        unjudged=(*answer.unjudged, *others),
    )


def read_json(sheet: Sheet, data: Mapping[str, object]) -> SolverAnswer:
    """A `.json` file. Without `JSONSolDetail` it has only the columns that are not zero."""
    info = data["SolutionInfo"]
    if not isinstance(info, Mapping):
        raise InputError('"SolutionInfo" must be an object', sheet.name, 1)

    def records(key: str, name: str) -> list[Record]:
        found = records_in(data, key, sheet.name)
        if not all(name in fields for _, fields in found):
            cause = f'each entry of "{key}" needs a "{name}"; write the file without tags'
            raise InputError(cause, sheet.name, 1)
        return found

    def stated(key: str) -> Entry | None:
        return Entry(None, info[key]) if key in info else None

    columns, rows = records("Vars", "VarName"), records("Constrs", "ConstrName")
    places = field_of(columns, "VarName", "VBasis"), field_of(rows, "ConstrName", "CBasis")
    basis = None
    if places[0] and places[1] is not None:
        listings = map(sheet.places, (places[0], places[1]), (GUROBI_COLUMNS, GUROBI_ROWS))
        basis = Statuses(*map(Listing, listings))
    detailed = bool(present(columns, RC="", PoolNX="", Xn=""))
    primal, ray = (doubles(field_of(columns, "VarName", k), complete=detailed) for k in _OF_COLUMNS)
    dual, farkas = (doubles(field_of(rows, "ConstrName", k)) if rows else None for k in _OF_ROWS)
    status, pool = str(info.get("Status")), info.get("SolCount", "0")
    answer = SolverAnswer(
        "Gurobi JSON solution",
        sheet.name,
        GUROBI_CLAIMS.get(status, FEASIBLE),
        stated("ObjVal"),
        primal if columns or status == "2" or pool != "0" else None,
        dual,
        ray if columns else None,
        farkas,
        basis,
        integer="MIPGap" in info or "NodeCount" in info,
        bound=stated("ObjBound"),
        gap=stated("MIPGap"),
        unjudged=(
            *present(columns, RC="reduced costs"),
            *present(rows, Slack="slacks"),
            *["the other solutions"] * (pool not in ("0", "1")),
        ),
    )
    if answer.claim != FEASIBLE:
        return answer
    return replace(answer, stopped=Entry(None, _STOPS.get(status, status), 1))
