"""The point to cut off, as the separators look at it.

Variables are the columns and then the rows' activities, all in the units of the exact program.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from math import inf
from typing import NamedTuple

import numpy as np

from ...linalg.approximate import FloatArray
from ..program import WholeRow
from ..relaxation.floats import FloatRelaxation
from ..relaxation.matrix import ENDLESS
from .links import HiddenLinks
from .rounding import Rounder
from .sparse import Indices, Vectors, best

_SMALL_ENTRY = 1000  # with larger entries it is of no use that a cut's slack is whole
_NOISE = 1e-9
LEAST_EFFICACY = 2e-5


class Cut(NamedTuple):
    """An inequality that the point breaks, as floats make it out.

    Most cuts are never chosen, so the exact row and its proof are made only by `derive`.
    """

    efficacy: float  #: its distance from the point
    columns: Indices
    normal: FloatArray  #: of length 1
    derive: Callable[[], WholeRow | None]


class Links(NamedTuple):
    """For each variable, the nearest *variable bound* on one side: a row such as x ≤ 40 y."""

    row: Indices  #: -1 if there is none, or if the variable's own bound is nearer
    distance: FloatArray  #: to the nearer of the two
    own: FloatArray  #: the variable's coefficient in the row
    other: Indices  #: the integer column
    coefficient: FloatArray  #: and its coefficient


class FractionalPoint:
    """A relaxation's solution, within the bounds that hold everywhere. Arrays are by variable."""

    def __init__(
        self, relaxation: FloatRelaxation, turn: int = 0, hidden: HiddenLinks | None = None
    ) -> None:
        self.relaxation, self.context, matrix = relaxation, relaxation.context, relaxation.matrix
        self.random = np.random.default_rng(turn)  #: so that rounds differ, but not runs
        hidden = hidden or HiddenLinks.of([])
        more = len(hidden.rows)
        self.program = replace(relaxation.program, rows=relaxation.program.rows + hidden.rows)
        self.n, self.m = n, m = matrix.n, matrix.m + more
        owner = np.concatenate([matrix.rows, matrix.m + np.arange(2 * more) // 2])
        columns, entries = (
            np.r_[matrix.columns, hidden.columns],
            np.r_[matrix.whole, hidden.entries],
        )
        self.rows = Vectors(owner, columns, entries)
        self.starts = self.rows.starts(m)
        self.is_cut = np.concatenate([matrix.is_cut, np.ones(more, bool)])
        self.is_hidden = np.arange(m) >= matrix.m

        factors = np.r_[matrix.factors, 1 / np.abs(hidden.entries).reshape(-1, 2).min(axis=1)]
        self.values = np.r_[relaxation.x, np.bincount(owner, entries * relaxation.x[columns], m)]
        low, high = (
            np.where(np.abs(s) < ENDLESS, s / matrix.factors, np.copysign(inf, s))
            for s in relaxation.widest
        )
        low, high = np.r_[low, hidden.sides], np.r_[high, np.full(more, inf)]
        noise = np.concatenate([matrix.tolerances / 1000, np.full(m, _NOISE)]) / factors
        # Only a hidden row can be broken, and it then has a negative distance.
        least = np.r_[np.full(n + matrix.m, -inf), -noise[n + matrix.m :]]
        rise, fall = (
            np.where((least < d) & (d < noise), 0.0, d)
            for d in (self.values - low, high - self.values)
        )
        self.distances = np.minimum(rise, fall)  #: to the nearer side
        self.is_upper = fall < rise  #: whether that is the upper
        self.is_tight = self.distances * factors < 1e-7
        self.spans = high - low

        sides = np.where(self.is_upper, high, low)[n:]
        large = self.is_cut[owner] & (np.abs(entries) > _SMALL_ENTRY)
        mixed = np.bincount(owner, ~matrix.integer[columns] | large, m) > 0
        self.is_whole = np.concatenate([matrix.integer, ~mixed & (sides == np.floor(sides))])
        tolerances = 100 * np.concatenate([matrix.tolerances, np.full(m, 1e-6)])
        off = np.abs(self.values - np.rint(self.values)) > tolerances
        self.is_fractional = off & self.is_whole

        self.links = self._links(rise, upper=False), self._links(fall, upper=True)
        self.x: list[float] = relaxation.x.tolist()
        self.rounder = Rounder(self.program, self.x, self.is_whole.tolist(), self.is_upper.tolist())
        #: A denser cut slows every node more than it helps.
        self.longest = min(max(100 + n // 6, int(matrix.lengths.max(initial=0))), 1000)
        self.context.work += 400 + 0.15 * (n + m) + 0.02 * len(matrix.entries)

    def equations(self, multipliers: Vectors) -> list[Vectors]:
        """The terms of sums of rows, each row with its activity: Σ y (a·x - activity) = 0."""
        owner, rows, y = multipliers
        return [multipliers.times(self.rows, self.starts), Vectors(owner, self.n + rows, -y)]

    def measured(self, row: WholeRow | None) -> Cut | None:
        """An exact row as a cut, if it is a useful one."""
        if row is None or row.lower is None or not 0 < len(row.form) <= self.longest:
            return None
        columns, entries = np.fromiter(row.form, np.intp), np.fromiter(row.form.values(), float)
        norm = float(np.sqrt(entries @ entries))
        efficacy = (float(row.lower) - float(entries @ self.values[columns])) / norm
        if efficacy <= LEAST_EFFICACY:
            return None
        return Cut(efficacy, columns, entries / norm, lambda: row)

    def _links(self, distances: FloatArray, *, upper: bool) -> Links:
        n, (_, columns, entries), size = self.n, self.rows, len(distances)
        rows = (np.diff(self.starts) == 2).nonzero()[0]
        first = self.starts[rows]
        rows, own, other = np.tile(rows, 2), np.r_[first, first + 1], np.r_[first + 1, first]
        j, k = columns[own], columns[other]
        distance = self.distances[n + rows] / np.abs(entries[own])
        fits = (self.is_upper[n + rows] == (entries[own] > 0)) == upper
        fits = (fits | (self.spans[n + rows] == 0)) & self.is_whole[k]
        fits &= distance <= distances[j] + _NOISE
        # An integer column stays in the rounding, unless a binary holds it off its own bounds.
        held = (self.spans[k] == 1) & (self.spans[j] > 1) & (distance == 0) & ~self.is_tight[j]
        found = (fits & (held | ~self.is_whole[j])).nonzero()[0]
        found = found[np.argsort(j[found], kind="stable")]
        slope = np.abs(entries[other] / entries[own])[found]  # at a tie, the strongest
        found = found[
            best(j[found], -distance[found] + _NOISE / (1 + slope if upper else -1 - slope))
        ]
        links = Links(
            np.full(size, -1), distances, np.ones(size), np.zeros(size, int), np.ones(size)
        )
        for array, new in zip(
            links, (rows, distance, entries[own], k, entries[other]), strict=True
        ):
            array[j[found]] = new[found]
        return links
