"""Basis files in MPS style.

`XU column row` and `XL column row` make the column basic and the row tight. A row with one side
can be tight in one way only, so the letters matter for ranged rows alone, and there writers differ:

- Clp, CBC, SoPlex, QSopt_ex and CPLEX mean the row's activity: XU is its upper side.
- Xpress means the slack, which runs the other way.
- Gurobi and lp_solve measure from the right-hand side as it was written, which may be either.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from certificates import Model

from ..answer import Entry, Listing, SolverAnswer, Statuses
from ..matching.rewriting import constant_columns, is_ranged, range_columns
from ..sheet import Sheet, TextLine
from .xpress import unescaped

_COLUMNS = {"UL": "upper", "LL": "lower", "SB": "free", "BS": "free"}
_PAIRS = ("XU", "XL", "XS")
_CPLEX = r"name .*\biterations \d+ rows \d+ cols (\d{1,12})$"
_FROM_THE_SIDE = r"name .*\b(?:(\d{1,12}) variables \d+ constraints|cols (\d{1,12}) iters \d+)$"


def read(sheet: Sheet, model: Model) -> SolverAnswer:
    """Rows that are not listed are basic, and columns that are not listed are at a lower bound."""
    sheet.require(r"endata$", "the closing ENDATA")
    spaced = any(" " in name for name in (*model.column_names, *model.row_names))
    raw = sheet.file.text.split("\n")
    columns, rows = [], []
    for line in sheet.lines:
        code, *fields = line.text.split()
        code = code.upper()
        if code in ("NAME", "ENDATA") or code.startswith("*"):
            continue
        if spaced:
            fields = _fixed_fields(raw[line.number - 1].rstrip()) or fields
        if code in _PAIRS and len(fields) >= 2:
            columns.append(Entry(fields[0], "basic", line.number))
            rows.append(Entry(fields[1], code, line.number))
        elif code in _COLUMNS and fields:
            columns.append(Entry(fields[0], _COLUMNS[code], line.number))
        else:
            raise sheet.error("expected XU or XL with a column and a row, or UL or LL", line)
    tight = unescaped(sheet, rows)
    upper, lower = _meanings(sheet, model, tight)
    places = (
        unescaped(sheet, columns),
        sheet.places(tight, {"XU": upper, "XL": lower, "XS": "tight"}),
    )
    basis = Statuses(*(Listing(part, complete=False) for part in places))
    return SolverAnswer("MPS basis", sheet.name, basis=basis)


def _fixed_fields(text: str) -> list[str] | None:
    """The names, which may hold blanks, if the line keeps to the columns of fixed MPS."""
    if not re.fullmatch(r" \w\w \S.{0,7}(?:(?<=.{12})  \S.{0,7}(?:(?<=.{22}) .*)?)?", text):
        return None
    return [field for field in (text[4:12].strip(), text[14:22].strip()) if field]


def _meanings(sheet: Sheet, model: Model, rows: Sequence[Entry]) -> tuple[str, str]:
    """What XU and XL say of a ranged row's activity."""
    if head := sheet.find(_CPLEX):
        _require_size(sheet, model, head[0], int(head[1][1]))
        return "upper", "lower"
    if head := sheet.find(_FROM_THE_SIDE):
        _require_size(sheet, model, head[0], int(head[1][1] or head[1][2]))
        return "tight", "tight"
    text, index = sheet.file.text, model.row_index
    letters = [
        (entry.value, index[entry.name]) for entry in rows if entry.name and entry.name in index
    ]
    if (
        sheet.find(r"\*\s*names escaped")
        or re.search(r"^NAME.{70}.* $", text, re.MULTILINE)  # only Xpress pads its first line
        or any(code == "XU" and model.row_upper[i] is None for code, i in letters)
    ):
        return "lower", "upper"
    by_activity = all(code != "XL" or model.row_lower[i] is not None for code, i in letters)
    if by_activity or re.match(r"NAME {4}\S", text):  # QSopt_ex calls each one-sided row XL
        return "upper", "lower"
    return "tight", "tight"


def _require_size(sheet: Sheet, model: Model, line: TextLine, columns: int) -> None:
    n, ranges = len(model.columns), sum(is_ranged(model, i) for i in range(len(model.row_names)))
    added = len(constant_columns(model)) + len(range_columns(model))
    if not n - added <= columns <= n + ranges:
        cause = (
            f"the basis has {columns:,} columns and the model {n:,}: it belongs to another model"
        )
        raise sheet.error(cause, line)
