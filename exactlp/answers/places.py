"""A solver's basis as a basis of the model, which may have been rewritten on either side."""

from __future__ import annotations

from typing import cast

from certificates import Model
from certificates.rational import ZERO

from ..problem import Place
from .answer import Statuses
from .matching import rewriting
from .matching.entries import match, values_at
from .numbers import GivenVector


def places_of(
    model: Model, basis: Statuses, file: str | None, point: GivenVector | None
) -> tuple[list[Place], list[int]]:
    """The place of each column and row, and the ranged rows that are tight at an unknown side."""
    n, m = len(model.column_names), len(model.row_names)
    columns = match(model, "column", basis.columns, file, lambda entry: entry.value != "basic")
    rows = match(model, "row", basis.rows, file, lambda entry: entry.value == "basic")
    places = values_at(columns.entries, n, "lower") + values_at(rows.entries, m, "basic")
    for i, entry in rows.halves.items():
        places[n + i] = "basic" if places[n + i] == entry.value == "basic" else "tight"
    for i, entry in columns.ranges.items():  # a column added for a range is that row's logical
        places[n + i] = "basic" if "basic" in (entry.value, places[n + i]) else "tight"
    for i, (_, lower, upper) in rows.joined.items():
        place, places[n + lower], places[n + upper] = places[n + i], "basic", "basic"
        if place != "basic":
            if point is not None:
                sides = (model.row_lower[lower] or ZERO) + (model.row_upper[upper] or ZERO)
                place = "upper" if 2 * point.product[n + i] > sides else "lower"
            places[n + (upper if place == "upper" else lower)] = place
    for i, j in rewriting.constant_rows(model).items():
        if j not in columns.entries and i not in rows.entries:
            places[j], places[n + i] = "basic", "lower"
    # A sparse basis leaves out a column at its lower bound, and the solver may have had this one.
    for j, i in rewriting.range_columns(model).items():
        if j in columns.entries or not basis.columns.complete:
            continue
        if places[n + i] == "basic":
            places[j], places[n + i] = "basic", "lower"
        elif point is not None:
            places[j] = _nearer(model, j, point)
        else:
            rises = (places[n + i] == "upper") == (model.columns[j][i] < 0)
            places[j] = "upper" if rises else "lower"
    if "tight" not in places:
        return cast(list[Place], places), []
    unsided = [i for i in range(m) if places[n + i] == "tight" and rewriting.is_ranged(model, i)]
    return [cast(Place, "lower" if place == "tight" else place) for place in places], unsided


def _nearer(model: Model, j: int, point: GivenVector) -> Place:
    sides = (model.lower[j] or ZERO) + (model.upper[j] or ZERO)
    return "upper" if 2 * point.product[j] > sides else "lower"
