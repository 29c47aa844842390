"""Pricing: the choice of the entering variable.

Any variable that improves the objective will do, so floats may rank the candidates. The sign of
the one chosen, and the finding that there is none, are always exact.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import sqrt
from typing import Protocol, TypeAlias

from certificates.rational import Rational

from ..floats import guess
from ..linalg.elimination import Sparse
from .vertex import Vertex

#: A variable that improves the objective, with its exact reduced cost.
Candidate: TypeAlias = tuple[int, Rational]

_CANCELLED = 1e-11
_TINY, _LARGE = 1e-140, 1e140


class Pricing(Protocol):
    """What the engine asks of a pricing rule."""

    def choose(self) -> Candidate | None:
        """The variable to enter, or None if the vertex is optimal."""

    def pivoted(self, entering: int, leaving: int, column: Sparse, inverse_row: Sparse) -> None:
        """Follow a pivot. The column and the row of B⁻¹ are those from before it."""


def improving(vertex: Vertex) -> Iterator[Candidate]:
    """Every variable that improves the objective, by index."""
    for k, place in enumerate(vertex.places):
        if place != "basic" and vertex.improves(k, reduced_cost := vertex.reduced_cost(k)):
            yield k, reduced_cost


class Textbook:
    """The first variable that improves (Bland), or that with the largest coefficient (Dantzig)."""

    def __init__(self, vertex: Vertex, *, first: bool) -> None:
        self.vertex, self.first = vertex, first

    def choose(self) -> Candidate | None:
        """The variable to enter, or None if the vertex is optimal."""
        if self.first:
            return next(improving(self.vertex), None)
        return max(improving(self.vertex), key=lambda pair: abs(pair[1]), default=None)

    def pivoted(self, entering: int, leaving: int, column: Sparse, inverse_row: Sparse) -> None:
        """These rules have no memory."""


class Devex:
    """The greatest gain for each unit of distance, estimated in floats (Harris, 1973).

    `lengths[k]` estimates the length of the edge along which variable k would enter. Distances are
    measured in `units`, which undo the scaling of the model's rows and columns. `gains` holds the
    variables that seem to improve, and is updated only where the pivot row has entries.
    """

    def __init__(self, vertex: Vertex) -> None:
        self.vertex = vertex
        self.rows: list[list[tuple[int, float]]] = [[] for _ in range(vertex.problem.m)]
        self.movable = [not vertex.is_fixed(k) for k in range(len(vertex.places))]
        columns = [[(i, _bounded(a)) for i, a in column.items()] for column in vertex.columns]
        for k, column in enumerate(columns):
            for i, entry in column if self.movable[k] else ():
                self.rows[i].append((k, entry))
        self.units = _units(columns, vertex.problem.m)
        self.lengths = list(self.units)
        self.reduced = [0.0] * len(columns)
        self.gains: dict[int, float] = {}
        self._price_exactly()

    def _price_exactly(self) -> None:
        vertex = self.vertex
        self.gains = {}
        for k, place in enumerate(vertex.places):
            if place == "basic" or not self.movable[k]:
                self.reduced[k] = 0.0
            else:
                self._set(k, vertex.reduced_cost(k))

    def _set(self, k: int, reduced_cost: Rational) -> None:
        self.reduced[k] = _bounded(reduced_cost)
        if self.vertex.improves(k, reduced_cost):
            self.gains[k] = abs(self.reduced[k]) / self.lengths[k]
        else:
            self.gains.pop(k, None)

    def choose(self) -> Candidate | None:
        """The variable to enter, or None if the vertex is optimal."""
        exact = False
        while self.gains or not exact:
            if not self.gains:
                self._price_exactly()
                exact = True
                continue
            k = max(self.gains, key=self.gains.__getitem__)
            estimate, reduced_cost = self.reduced[k], self.vertex.reduced_cost(k)
            self._set(k, reduced_cost)
            if k in self.gains and not abs(estimate) > 2 * abs(self.reduced[k]):
                return k, reduced_cost
        return None

    def pivoted(self, entering: int, leaving: int, column: Sparse, inverse_row: Sparse) -> None:
        """Update the estimates along the pivot row."""
        reduced, lengths, gains, places = self.reduced, self.lengths, self.gains, self.vertex.places
        del gains[entering]
        if entering == leaving:
            return
        row: dict[int, float] = {}
        for i, exact in inverse_row.items():
            weight = guess(exact)
            for k, entry in self.rows[i]:
                row[k] = row.get(k, 0.0) + weight * entry
        units, pivot = self.units, _bounded(column[leaving])
        edge = [guess(entry) * units[k] for k, entry in column.items()]
        length = min(sqrt(sum([e * e for e in edge], units[entering] * units[entering])), _LARGE)
        step, stretch = reduced[entering] / pivot, length / abs(pivot)
        reduced[entering], lengths[leaving] = 0.0, units[leaving]
        for k, entry in row.items():
            place = places[k]
            if place == "basic":
                continue
            before = reduced[k]
            after = before - step * entry
            if abs(after) <= _CANCELLED * abs(before):
                after = 0.0
            reduced[k] = after
            if abs(entry) * stretch > lengths[k]:
                lengths[k] = abs(entry) * stretch
            if (after < 0 and place != "upper") or (after > 0 and place != "lower"):
                gains[k] = abs(after) / lengths[k]
            elif k in gains:
                del gains[k]


def _bounded(value: Rational) -> float:
    """A float of the same sign, far enough from overflow and underflow to be squared."""
    estimate = guess(value)
    if _TINY < abs(estimate) < _LARGE or not value:
        return estimate
    size = _TINY if abs(estimate) < 1 else _LARGE
    return size if value > 0 else -size


def _units(columns: list[list[tuple[int, float]]], m: int) -> list[float]:
    """For each variable, the size of one unit of it in the geometrically scaled model."""
    structural = columns[: len(columns) - m - 1]
    row_scales = [1.0] * m
    for _ in range(2):
        least, most = [_LARGE] * m, [_TINY] * m
        for column in structural:
            size = _middle([abs(entry) * row_scales[i] for i, entry in column])
            for i, entry in column:
                scaled = abs(entry) / size
                if scaled < least[i]:
                    least[i] = scaled
                if scaled > most[i]:
                    most[i] = scaled
        row_scales = [1 / _middle([low, high]) for low, high in zip(least, most, strict=True)]
    return [_middle([abs(entry) * row_scales[i] for i, entry in column]) for column in columns]


def _middle(sizes: list[float]) -> float:
    return min(max(sqrt(min(sizes)) * sqrt(max(sizes)), _TINY), _LARGE) if sizes else 1.0
