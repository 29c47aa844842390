"""What a solver adds to a model when it writes an LP file, and leaves out of its solution.

That format has no constant and no ranged row. For a constant, a writer adds a column that is
fixed at 1. For a range it either adds a column that takes up the slack of an equation, or writes
the row twice, once for each side. Each is known here by its name and by its shape together.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import compress, count
from typing import NamedTuple

from certificates import Model
from certificates.rational import ONE, Rational

from .spelling import are_alike

CONSTANT = re.compile(r"Constant|ONE_VAR_CONSTANT|objconst(ant)?|__dummy")
CONSTANT_ROW = "c_e_ONE_VAR_CONSTANT"
_RANGE = re.compile(r"(?:MPS_)?Rg(.+)|~r_([0-9]{1,9})")
#: The first half and the second, as HiGHS, SCIP, Pyomo and Clp call them.
_HALVES = (("{}lo", "{}up"), ("{}_lhs", "{}_rhs"), ("r_l_{}_", "r_u_{}_"), ("{}", "{}_low"))
_HALF_PATTERNS = [(re.compile(first.format("(.+)")), second) for first, second in _HALVES]


class Halves(NamedTuple):
    """Two rows of a model that were one ranged row."""

    name: str
    lower: int
    upper: int


def is_ranged(model: Model, i: int) -> bool:
    """Whether a row has two different finite sides."""
    lower, upper = model.row_lower[i], model.row_upper[i]
    return lower is not None and upper is not None and lower != upper


def constant_columns(model: Model) -> dict[int, Rational]:
    """The columns that stand for a constant, each with its value."""
    found = {}
    for j, name in enumerate(model.column_names):
        if CONSTANT.fullmatch(name):
            if (value := model.lower[j]) is not None and value == model.upper[j]:
                found[j] = value
            elif j in constant_rows(model).values():
                found[j] = ONE
    return found


def constant_rows(model: Model) -> dict[int, int]:
    """The row by which Pyomo may fix its column for a constant, with that column."""
    i, j = model.row_index.get(CONSTANT_ROW), model.column_index.get("ONE_VAR_CONSTANT")
    if i is None or j is None or model.rows[i] != {j: ONE} or model.columns[j] != {i: ONE}:
        return {}
    return {i: j} if model.row_lower[i] == model.row_upper[i] == ONE else {}


def range_columns(model: Model) -> dict[int, int]:
    """The columns that stand for a range, each with its row."""
    found = {}
    for j in compress(count(), map(_RANGE.fullmatch, model.column_names)):
        if len(model.columns[j]) == 1 and not model.costs[j]:
            (i,) = model.columns[j]
            if None is not model.row_lower[i] == model.row_upper[i]:
                found[j] = i
    return found


def row_of_range(model: Model, column: str) -> int | None:
    """The ranged row for which a solver has added a column of this name."""
    match = _RANGE.fullmatch(column)
    if match is None:
        return None
    i = model.row_index.get(match[1]) if match[1] else int(match[2]) - 1
    if i is None:
        i = next((i for i, row in enumerate(model.row_names) if are_alike(row, match[1])), -1)
    return i if 0 <= i < len(model.row_names) and is_ranged(model, i) else None


def whole_names(first: str, second: str) -> Iterator[str]:
    """The name of the ranged row, if these are the names of its halves."""
    for pattern, other in _HALF_PATTERNS:
        if (match := pattern.fullmatch(first)) and other.format(match[1]) == second:
            yield match[1]


def split_rows(model: Model) -> list[Halves]:
    """The pairs of rows that were one. Xpress gives the second half no name."""
    names, found = model.row_names, []
    unnamed = model.source.unnamed_rows if model.source else frozenset()
    for i in range(len(names) - 1):
        lower, upper = (i, i + 1) if model.row_upper[i] is None else (i + 1, i)
        if model.row_upper[lower] is not None or model.row_lower[upper] is not None:
            continue
        nameless = names[i] if lower in unnamed and upper == i and i not in unnamed else None
        name = next(whole_names(names[i], names[i + 1]), nameless)
        if name is not None and model.rows[i] == model.rows[i + 1]:
            found.append(Halves(name, lower, upper))
    return found
