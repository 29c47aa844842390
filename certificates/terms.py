"""The two products that every proof rests on: Ax, and c - Aᵀy.

Columns and rows obey the same conditions, so both products are one list: first a number for each
column, then one for each row. Every number in a list is multiplied by its positive `scale`.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from .model import Model
from .rational import ZERO, Rational
from .vector import Vector


@dataclass(frozen=True)
class Terms:
    """A number for each column and then each row, times `scale`."""

    scale: int
    scaled: Sequence[Rational]

    def __getitem__(self, k: int) -> Rational:
        return self.scaled[k] / self.scale


def values(model: Model, point: Mapping[str, Rational]) -> Terms:
    """x and then Ax."""
    scale, entries = Vector.of(point).scaled()
    x = [entries.get(name, ZERO) for name in model.column_names]
    activities = [ZERO] * len(model.row_names)
    for value, column in zip(x, model.columns, strict=True):
        if value:
            for i, entry in column.items():
                activities[i] += entry * value
    return Terms(scale, x + activities)


def multipliers(model: Model, dual: Mapping[str, Rational], costs: Sequence[Rational]) -> Terms:
    """The reduced costs d = c - Aᵀy, and then y."""
    scale, entries = Vector.of(dual).scaled()
    y = [entries.get(name, ZERO) for name in model.row_names]
    reduced, factor = [], Rational(scale)
    for cost, column in zip(costs, model.columns, strict=True):
        total = cost * factor
        for i, entry in column.items():
            if y[i]:
                total -= entry * y[i]
        reduced.append(total)
    return Terms(scale, reduced + y)


def cost(model: Model, x: Terms) -> Rational:
    """c·x, without the objective's constant."""
    return sum((c * v for c, v in zip(model.costs, x.scaled, strict=False) if v), ZERO) / x.scale


def subject(model: Model, k: int) -> tuple[str, str]:
    """The kind and the name of what stands at position k of a list of terms."""
    n = len(model.column_names)
    return ("column", model.column_names[k]) if k < n else ("row", model.row_names[k - n])


def position(model: Model, kind: str, name: str) -> int:
    """Where a "column" or a "row" stands in a list of terms."""
    return (
        model.column_index[name] if kind == "column" else len(model.columns) + model.row_index[name]
    )
