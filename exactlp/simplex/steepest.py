"""A ranking of the entering candidates by steepest edge, from a floating-point copy of the basis.

An exact pivot costs far more than a floating-point one, so it pays to choose well. The gain of
variable j is d_j² / γ_j, where γ_j is the squared length of its edge, measured in the variables
that were nonbasic at the start, and updated at each pivot (Forrest and Goldfarb, 1992).

Nothing here has to be right. If floats fail, the ranking is empty and exact pricing takes over.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from typing import Any

import numpy as np
from scipy.sparse import csc_array, hstack
from scipy.sparse.linalg import splu

from certificates.rational import Rational

from ..linalg.approximate import FloatArray
from ..linalg.equilibration import equilibrate
from ..linalg.floats import guess, magnitude
from .vertex import Vertex

_UPDATES = 15
_NOISE = 1e-10


class SteepestEdge:
    """Follows a vertex from pivot to pivot. Rows and columns are scaled to a size near 1."""

    def __init__(self, vertex: Vertex) -> None:
        self.vertex, problem = vertex, vertex.problem
        powers, self.cost_power = equilibrate(problem)
        self.row_powers, self.powers = powers[problem.n :], [*powers, self.cost_power]
        self.matrix = self._floats(vertex.columns[:-1], self.powers)
        self.transposed = self.matrix.T
        self.sizes = abs(self.transposed)
        self.movable = [
            s is None or s != t for s, t in zip(problem.lower, problem.upper, strict=True)
        ]
        self.movable.append(False)
        count = len(vertex.places)
        self.rises, self.falls = np.zeros(count, bool), np.zeros(count, bool)
        for k in range(count):
            self._note_place(k)
        self.reference = np.array(
            [place != "basic" for place in vertex.places[:-1]] + [False], float
        )
        self.lengths = np.ones(count)
        self.exact_costs: Sequence[Rational] = ()
        self.costs = np.zeros(count)
        self.basic = np.array(list(vertex.factors.rows), np.intp)
        self.factors: Any = None
        self.etas: list[tuple[int, FloatArray]] = []
        self._factorise()

    def _floats(self, columns: Sequence[Mapping[int, Rational]], powers: Sequence[int]) -> Any:
        two, rows = Rational(2), self.row_powers
        entries = [
            guess(entry * two ** (power - rows[i]))
            for column, power in zip(columns, powers, strict=False)
            for i, entry in column.items()
        ]
        starts = np.cumsum([0, *map(len, columns)], dtype=np.intc)
        indices = np.fromiter(chain.from_iterable(columns), np.intc)
        return csc_array((np.array(entries), indices, starts), (len(rows), len(columns)))

    def _auxiliary_column(self) -> Any:
        """x0's column, in the unit that makes its largest entry about 1."""
        column = self.vertex.columns[self.vertex.auxiliary]
        size = max(magnitude(entry) - self.row_powers[i] for i, entry in column.items())
        return self._floats([column], [-size])

    def _note_place(self, k: int) -> None:
        place = self.vertex.places[k] if self.movable[k] else "basic"
        self.rises[k], self.falls[k] = place in ("lower", "free"), place in ("upper", "free")

    def _factorise(self) -> None:
        x0 = self.vertex.auxiliary
        self.basic.sort()
        basis = self.matrix[:, self.basic[self.basic != x0]]
        if x0 in self.basic:
            basis = hstack([basis, self._auxiliary_column()], format="csc")
        self.etas = []
        try:
            self.factors = splu(basis, relax=1, panel_size=1)
        except (RuntimeError, ValueError):  # singular to floats, or of order 0
            self.factors = None

    def _solve(self, k: int) -> FloatArray:
        source = self.matrix
        if k == self.vertex.auxiliary:
            source, k = self._auxiliary_column(), 0
        right, span = np.zeros(len(self.basic)), slice(source.indptr[k], source.indptr[k + 1])
        right[source.indices[span]] = source.data[span]
        x: FloatArray = self.factors.solve(right)
        for position, eta in self.etas:
            x += x[position] * eta
        return x

    def _solve_transposed(self, right: FloatArray) -> FloatArray:
        for position, eta in reversed(self.etas):
            right[position] += eta @ right
        y: FloatArray = self.factors.solve(right, "T")
        return y

    def ranked(self) -> Iterator[int]:
        """The variables that seem to improve the objective, best first."""
        if self.factors is None:
            return
        if self.exact_costs is not self.vertex.costs:
            self.exact_costs, two = self.vertex.costs, Rational(2)
            pairs = zip(self.exact_costs, self.powers, strict=True)
            self.costs = np.array(
                [guess(cost * two ** (power - self.cost_power)) for cost, power in pairs]
            )
        with np.errstate(all="ignore"):
            y = self._solve_transposed(self.costs[self.basic])
            reduced = self.costs[:-1] - self.transposed @ y
            noise = _NOISE * (self.sizes @ np.abs(y) + 1e-3 * np.abs(y).max(initial=0.0))
            useful = (self.rises[:-1] & (reduced < -noise)) | (self.falls[:-1] & (reduced > noise))
            gains = np.where(useful, np.abs(reduced) / np.sqrt(self.lengths[:-1]), 0.0)
        while gains[best := int(gains.argmax())] > 0:
            gains[best] = 0
            yield best

    def pivoted(self, entering: int, leaving: int) -> None:
        """Update the lengths and the factors after the vertex has made a pivot."""
        self._note_place(entering)
        self._note_place(leaving)
        if entering == leaving:
            return
        position = int((self.basic == leaving).argmax())
        stable = self.factors is not None
        if stable:
            with np.errstate(all="ignore"):
                column = self._solve(entering)
                stable = abs(column[position]) > 1e-7 * np.abs(column).max()
                self._update_lengths(entering, leaving, position, column)
                eta = -column / column[position]
                eta[position] = 1 / column[position] - 1
            self.etas.append((position, eta))
        self.basic[position] = entering
        if not stable or len(self.etas) > _UPDATES:
            self._factorise()

    def _update_lengths(
        self, entering: int, leaving: int, position: int, column: FloatArray
    ) -> None:
        reference, pivot = self.reference, column[position]
        edge = column * reference[self.basic]
        length = reference[entering] + edge @ edge
        unit = np.zeros(len(column))
        unit[position] = 1 / pivot
        row = self.transposed @ self._solve_transposed(unit)
        overlap = self.transposed @ self._solve_transposed(edge)
        least = np.maximum(reference[:-1] + reference[entering] * row * row, 1e-8)
        self.lengths[:-1] = np.maximum(
            self.lengths[:-1] + row * (row * length - 2 * overlap), least
        )
        self.lengths[leaving] = max(length / pivot**2, 1e-8)
        if not np.isfinite(self.lengths.sum()):
            self.lengths[:] = 1
