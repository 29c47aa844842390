"""The lines of an MPS file.

Fields stand in the columns of the fixed form as long as they fit there, so a model with short
names and numbers is both free and fixed MPS. Nothing is left to a default on which readers differ.
"""

from __future__ import annotations

from collections.abc import Iterator

from certificates import Model
from certificates.model import Side
from certificates.rational import ZERO, Rational

from .decimals import Numerals
from .renaming import Names


def mps_lines(model: Model, numerals: Numerals) -> Iterator[str]:
    """A model whose names fit, and none of whose rows has crossed sides."""
    taken = Names((*model.row_names, *model.column_names, model.objective_name))
    rhs, ranges, bounds = map(taken.fresh, ("RHS", "RNG", "BND"))  # readers tell these by name
    rows = dict(zip(model.row_names, map(_row, model.row_lower, model.row_upper), strict=True))
    yield f"NAME          {model.name}".rstrip()
    if model.sense == "max":
        yield from ("OBJSENSE", "    MAX")
    yield "ROWS"
    yield _line("N", model.objective_name)
    yield from (_line(kind, name) for name, (kind, _, _) in rows.items())
    yield "COLUMNS"
    yield from _entries(model, numerals, taken.fresh("MARKER"))
    yield "RHS"
    if model.constant:
        yield _line("", rhs, model.objective_name, numerals[-model.constant])
    for name, (_, side, _) in rows.items():
        if side:
            yield _line("", rhs, name, numerals.side(side))
    if widths := {name: width for name, (_, _, width) in rows.items() if width}:
        yield "RANGES"
        yield from (_line("", ranges, name, numerals.side(width)) for name, width in widths.items())
    stated = [
        _line(kind, bounds, name, "" if value is None else numerals.side(value))
        for j, name in enumerate(model.column_names)
        for kind, value in _bounds(model.lower[j], model.upper[j], j in model.integers)
    ]
    if stated:
        yield from ("BOUNDS", *stated)
    yield "ENDATA"


def _line(kind: str, first: str, second: str = "", value: str = "") -> str:
    return f" {kind:2} {first:8}  {second:8}  {value:>12}".rstrip(" ")


def _row(lower: Side, upper: Side) -> tuple[str, Rational, Rational]:
    """A row's type, right-hand side and range."""
    if lower is None:
        return ("N", ZERO, ZERO) if upper is None else ("L", upper, ZERO)
    if upper is None or lower == upper:
        return "G" if upper is None else "E", lower, ZERO
    # In floats, adding the range to the larger side would round the smaller one away.
    return ("G", lower, upper - lower) if abs(lower) <= abs(upper) else ("L", upper, upper - lower)


def _entries(model: Model, numerals: Numerals, label: str) -> Iterator[str]:
    marker = _line("", label, "'MARKER'").ljust(39)
    for j, (name, column) in enumerate(zip(model.column_names, model.columns, strict=True)):
        if j in model.integers and j - 1 not in model.integers:
            yield marker + "'INTORG'"
        if model.costs[j] or not column:
            yield _line("", name, model.objective_name, numerals[model.costs[j]])
        for i in sorted(column):
            yield _line("", name, model.row_names[i], numerals[column[i]])
        if j in model.integers and j + 1 not in model.integers:
            yield marker + "'INTEND'"


def _bounds(lower: Side, upper: Side, integer: bool) -> Iterator[tuple[str, Side]]:
    if lower == upper:
        yield "FR" if lower is None else "FX", lower
        return
    if lower != 0:  # first, because it makes SCIP forget an integer column's upper bound
        yield "MI" if lower is None else "LO", lower
    if upper is not None:
        yield "UP", upper
    elif integer:  # or it would be read as binary
        yield "PL", None
    if lower == 0 and upper is not None and upper < 0:  # which makes some readers drop the 0
        yield "LO", lower
