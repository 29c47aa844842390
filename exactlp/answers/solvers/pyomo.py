"""Pyomo's results, as `results.write` and `pyomo solve` leave them in JSON or YAML."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from certificates import InputError, Model, limit
from certificates.errors import quoted

from ..answer import OPTIMAL, Entry, Listing, SolverAnswer, no_answer, with_gap_reached, with_status
from ..matching.rewriting import CONSTANT
from ..precision import Precision, half_unit
from ..sheet import Sheet

_THROUGH_A_FILE = Precision(8, half_unit(-8))  # as coarse as the solver's own file may have been
_IN_AN_NL_FILE = re.compile("v[0-9]+")
_ADVICE = "call model.solutions.store_to(results) before results.write"
_HALF = re.compile(r"r_[lu]_(.+)_")


def read_yaml(sheet: Sheet, model: Model) -> SolverAnswer:
    """Pyomo quotes nothing, so a YAML library would misread names and round the numbers."""
    raw = sheet.file.text.split("\n")
    top: dict[str, Any] = {}
    section: list[dict[str, Any]] = []
    above: list[tuple[int, dict[str, Any]]] = []  # the open mappings, each with its key's indent
    for line in sheet.lines:
        text = raw[line.number - 1].expandtabs().rstrip()
        indent = len(text) - len(text.lstrip("- "))
        key, mark, value = f"{text[indent:]} ".rpartition(": ")
        if not indent:
            if not text.startswith("#"):
                section, above = top.setdefault(key, []), []
            continue
        if text.startswith("-"):
            section.append({})
            above = [(0, section[-1])]
        while above and above[-1][0] >= indent:
            above.pop()
        if not above or not mark:
            if len(above) > 2 or not above:
                raise sheet.error("expected a key, a colon and a value", line)
            continue  # the rest of a solver's message
        if len(above) > limit.current("nesting"):
            raise sheet.error(limit.exceeded("nesting", "the depth of the YAML"), line)
        if key in above[-1][1]:
            raise sheet.error(f"the key {quoted(key)} is there twice", line)
        above[-1][1][key] = value.strip() or {}
        if not value.strip():
            above.append((indent, above[-1][1][key]))
    return read_results(sheet, top, model)


def _records(data: Mapping[str, object], key: str) -> list[dict[str, Any]]:
    items = data.get(key)
    return [item for item in items if isinstance(item, dict)] if isinstance(items, list) else []


def _values(solution: Mapping[str, Any], part: str, key: str) -> list[Entry] | None:
    items = solution.get(part)
    if not isinstance(items, dict):  # the words "No values" or "No nonzero values"
        return [] if "nonzero" in str(items) else None
    pairs = [
        (name, item.get(key)) for name, item in items.items() if isinstance(item, dict) and item
    ]
    if len(pairs) < len(items):
        raise InputError(f'an entry of "{part}" has no value; the file may be cut short')
    return [Entry(name, value) for name, value in pairs if value is not None or part == "Variable"]


def read_results(sheet: Sheet, data: Mapping[str, object], model: Model) -> SolverAnswer:
    """Zeros are left out. The termination condition is the claim, whatever the other statuses."""
    solver, problem = ((_records(data, key) or [{}])[0] for key in ("Solver", "Problem"))
    solutions = [item for item in _records(data, "Solution") if "number of solutions" not in item]
    solution = solutions[0] if solutions else {}
    try:
        values, objectives = (
            _values(solution, part, "Value") for part in ("Variable", "Objective")
        )
        duals = _values(solution, "Constraint", "Dual")
    except InputError as error:
        raise InputError(error.cause, sheet.name) from None
    names = [entry.name or "" for entry in values or ()]
    if names and all(_IN_AN_NL_FILE.fullmatch(n) and n not in model.column_index for n in names):
        cause = "the values are named by their positions in Pyomo's .nl file"
        raise InputError(f"{cause}; load them into the model, and {_ADVICE}", sheet.name)
    bound = problem.get("Upper bound" if model.sense == "max" else "Lower bound")
    values = values if values is not None or not objectives else []
    objective = objectives[0]._replace(name=None) if objectives else None
    answer = SolverAnswer(
        "Pyomo results",
        sheet.name,
        objective=objective,
        primal=None if values is None else _point(values),
        dual=Listing(_whole_rows(duals), False, _THROUGH_A_FILE) if duals else None,
        either_sign=True,
        open_ended=not sheet.file.text.lstrip().startswith("{"),
        unjudged=(
            *["the bounds on the objective"] * (bound is not None),
            *[f"the other solutions ({len(solutions) - 1:,})"] * (len(solutions) > 1),
            *["the other objectives"] * (len(objectives or ()) > 1),
            *_suffixes(solution),
        ),
    )
    status = solver.get("Termination condition", solution.get("Status", "unknown"))
    is_open = problem.get("Lower bound") != problem.get("Upper bound")
    answer = with_gap_reached(with_status(answer, str(status)), is_open)
    if answer.claim == OPTIMAL and values is None:
        if is_open or bound is None:
            raise no_answer(f"it has no values; {_ADVICE}", sheet.name, 1)
        note = f"the file has no point, only the optimum; to save the point, {_ADVICE}"
        return replace(answer, objective=Entry(None, bound), unjudged=(), notes=(note,))
    return answer


def _point(values: list[Entry]) -> Listing:
    own = [entry for entry in values if not CONSTANT.fullmatch(entry.name or "")]
    return Listing(own, False, _THROUGH_A_FILE, wider=True)


def _whole_rows(duals: list[Entry]) -> list[Entry]:
    """Pyomo gives the dual of a range under the name of either half, whichever is tight."""
    halves = [_HALF.fullmatch(entry.name or "") for entry in duals]
    wholes = [half[1] for half in halves if half]
    if len(set(wholes)) < len(wholes):
        return duals
    return [e._replace(name=half[1]) if half else e for e, half in zip(duals, halves, strict=True)]


def _suffixes(solution: Mapping[str, Any]) -> list[str]:
    parts = [
        part for key in ("Variable", "Constraint") if isinstance(part := solution.get(key), dict)
    ]
    keys = dict.fromkeys(key for part in parts for item in part.values() for key in item)
    return [f"the suffix {quoted(key)}" for key in keys if key not in ("Value", "Dual")]
