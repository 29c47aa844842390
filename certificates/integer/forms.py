"""Linear forms in whole numbers, which Python adds far faster than it adds fractions."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import lcm
from typing import NamedTuple, TypeAlias

from ..model import Side
from ..rational import Rational

Number: TypeAlias = int | Rational
Entries: TypeAlias = Sequence[tuple[int, int]]
#: Columns that are fixed, with their values.
Batch: TypeAlias = Mapping[int, Number]


def plain(value: Rational) -> Number:
    """The same number, as an `int` if it is whole."""
    return int(value.numerator) if value.denominator == 1 else value


class LinearForm:
    """A sum of whole coefficients times columns."""

    __slots__ = ("entries", "shorter")

    def __init__(self, coefficients: Mapping[int, int]) -> None:
        self.entries: Entries = tuple(coefficients.items())
        self.shorter: list[tuple[Batch, Entries, Number]] = []  #: kept by `shortcut.py`


class ClearedRow(NamedTuple):
    """A row or the objective, multiplied by a positive `scale` that makes all of it whole."""

    scale: int
    form: LinearForm
    lower: int | None
    upper: int | None


def whole_row(
    entries: Mapping[int, Rational], lower: Side = None, upper: Side = None
) -> ClearedRow:
    """Clear the denominators of a row and its sides."""
    numbers = (*entries.values(), lower, upper)
    scale = lcm(*{int(number.denominator) for number in numbers if number is not None})
    form = LinearForm({j: int(entry * scale) for j, entry in entries.items()})
    return ClearedRow(scale, form, *(None if s is None else int(s * scale) for s in (lower, upper)))
