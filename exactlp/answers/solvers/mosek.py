"""MOSEK's solutions: `.sol`, `.bas` and `.int`, which are one format, and its JSON.

For a model without an optimum, the places of the duals or of the point hold a ray.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from certificates import InputError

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
from ..numbers import is_zero, number_in
from ..precision import Precision
from ..sheet import Sheet, TextLine
from .records import listed_in

_PRECISION = Precision(14)
_OF_SOLUTIONS = {
    "optimal": OPTIMAL,
    "integer_optimal": OPTIMAL,
    "prim_infeas_cer": INFEASIBLE,
    "dual_infeas_cer": IMPROVING,
}
_OF_PROBLEMS = {
    "prim_infeas": INFEASIBLE,
    "prim_and_dual_infeas": INFEASIBLE,
    "dual_infeas": IMPROVING,
    "prim_infeas_or_unbounded": EITHER,
}
_PLACES = {"BS": "basic", "LL": "lower", "UL": "upper", "EQ": "lower", "SB": "free"}
_JSON_PLACES = {"bas": "BS", "low": "LL", "upr": "UL", "fix": "EQ", "supbas": "SB"}
_KEY = re.compile(r"BS|LL|UL|EQ|SB|UN|\*\*", re.IGNORECASE)


def _short(status: Entry) -> str:
    """A status as the JSON has it."""
    return str(status.value).lower().replace("primal", "prim").replace("feasible", "feas")


def _answer(head: SolverAnswer, problem: Entry, solution: Entry) -> SolverAnswer:
    """Complete an answer whose point and duals are read as if it were optimal."""
    claim, of_problem = _OF_SOLUTIONS.get(_short(solution)), _OF_PROBLEMS.get(_short(problem))
    if claim == OPTIMAL and of_problem:
        cause = f"the solution is called optimal, and the problem {str(problem.value).lower()}"
        raise InputError(cause, head.file, problem.line)
    if claim == INFEASIBLE:
        return replace(head, claim=claim, dual=None, farkas=head.dual, basis=None)
    if claim == IMPROVING:
        return replace(head, claim=claim, primal=None, ray=head.primal, basis=None)
    if claim or of_problem:
        return replace(head, claim=claim or of_problem)
    return replace(head, claim=FEASIBLE, stopped=solution)


def _basis(sheet: Sheet, columns: Sequence[Entry], rows: Sequence[Entry]) -> Statuses | None:
    keys = {str(entry.value).upper() for entry in (*columns, *rows)}
    if "BS" not in keys or not keys <= _PLACES.keys():
        return None
    return Statuses(*(Listing(sheet.places(part, _PLACES)) for part in (columns, rows)))


def read(sheet: Sheet) -> SolverAnswer:
    """The text. An integer solution has no duals."""
    problem, solution = (
        sheet.value(rf"{key} status\s*:\s*(\S*)") for key in ("problem", "solution")
    )
    parts = sheet.sections(
        rows="constraints", columns="variables", other=r"(affine conic|symmetric matrix|disj).*"
    )
    if parts.get("other", [])[1:]:
        raise sheet.error("this is the solution of a model that is not linear", parts["other"][0])
    if problem is None or solution is None or not parts.get("columns"):
        raise sheet.cut_short("the variables")
    priced = "dual" in parts["columns"][0].text.lower()
    row_places, activities, duals = _table(sheet, parts.get("rows", [])[1:], priced)
    column_places, values, _ = _table(sheet, parts["columns"][1:], priced)
    head = SolverAnswer(
        "MOSEK solution",
        sheet.name,
        objective=sheet.value(r"primal objective\s*:\s*(\S+)"),
        primal=Listing(values, True, _PRECISION),
        dual=Listing(duals, True, _PRECISION) if priced else None,
        basis=_basis(sheet, column_places, row_places),
        activities=Listing(activities),
        integer=not priced,
        unjudged=("reduced costs", "the dual objective") * priced,
    )
    return _answer(head, problem, solution)


def _table(sheet: Sheet, lines: Sequence[TextLine], priced: bool) -> list[list[Entry]]:
    """The places, the values and the duals. A name may be blank, or hold blanks."""
    found: list[list[Entry]] = [[], [], []]
    for line in lines:
        fields, numbers = line.text.split(), 5 if priced else 3
        key = len(fields) - numbers - 1
        if key < 1 or not _KEY.fullmatch(fields[key]):
            raise sheet.error(f"expected an index, a name, a place and {numbers} numbers", line)
        entry = Entry(" ".join(fields[1:key]) or None, fields[key], line.number)
        found[0].append(entry)
        found[1].append(entry._replace(value=fields[key + 1]))
        if priced:
            lower, upper = (entry._replace(value=text) for text in fields[-2:])
            found[2].append(_difference(lower, upper, sheet.name))
    return found


def _difference(lower: Entry, upper: Entry, file: str) -> Entry:
    """A row's dual is that of its lower side less that of its upper. Text keeps its digits."""
    if is_zero(upper):
        return lower
    if is_zero(lower):
        text = str(upper.value)
        return upper._replace(value=text[1:] if text[0] == "-" else "-" + text.lstrip("+"))
    first, second = (number_in(part, "a dual value", file, "decimal") for part in (lower, upper))
    return lower._replace(value=first - second)


def read_json(sheet: Sheet, data: Mapping[str, object]) -> SolverAnswer:
    """A `.jsol` or `.jtask` file. Its values go by position."""
    all_ = data["Task/solutions"]
    all_ = {k: v for k, v in all_.items() if isinstance(v, dict)} if isinstance(all_, dict) else {}
    kinds = [kind for kind in ("integer", "basic", "interior") if kind in all_]
    if not kinds:
        raise no_answer("it has no solution", sheet.name, 1)
    kind = next((k for k in kinds if str(all_[k].get("solsta")) in _OF_SOLUTIONS), kinds[0])
    solution = all_[kind]

    def entries(key: str) -> list[Entry]:
        return listed_in(solution, key, sheet.name)

    duals = entries("y") or [
        _difference(lower, upper, sheet.name)
        for lower, upper in zip(entries("slc"), entries("suc"), strict=False)
    ]
    places = (
        [entry._replace(value=_JSON_PLACES.get(str(entry.value))) for entry in entries(key)]
        for key in ("skx", "skc")
    )
    priced = bool(duals) and kind != "integer"
    head = SolverAnswer(
        "MOSEK JSON solution",
        sheet.name,
        primal=Listing(entries("xx"), True, _PRECISION) if "xx" in solution else None,
        dual=Listing(duals, True, _PRECISION) if priced else None,
        basis=_basis(sheet, *places) if kind == "basic" else None,
        integer=kind == "integer",
        unjudged=(
            *["row activities"] * ("xc" in solution),
            *["reduced costs"] * priced,
            *(f"the {other} solution" for other in kinds if other != kind),
            *["the information items"] * ("Task/information" in data),
        ),
    )
    return _answer(
        head, *(Entry(None, solution.get(k, "unknown"), 1) for k in ("prosta", "solsta"))
    )
