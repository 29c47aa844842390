"""Reading a model by position, where columns come before rows, and its objective at a point."""

from __future__ import annotations

from collections.abc import Mapping

from certificates import Model
from certificates.rational import ONE, ZERO, Rational
from certificates.vector import Vector


def line_of(model: Model, k: int) -> Mapping[int, Rational]:
    """The coefficients of the row at position k, or the single 1 of a column's bound."""
    n = len(model.columns)
    return {k: ONE} if k < n else model.rows[k - n]


def objective_at(model: Model, point: Mapping[str, Rational]) -> Rational:
    """c·x + c0."""
    scaled, index = Vector.of(point).scaled(), model.column_index
    scale, x = scaled.scale, {name: scaled[name] for name in point}
    return (
        model.constant + sum([model.costs[index[name]] * v for name, v in x.items()], ZERO) / scale
    )
