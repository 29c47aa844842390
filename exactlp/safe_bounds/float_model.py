"""A model in floats, as a minimisation, seen from the point whose value is to be bounded."""

from __future__ import annotations

import numpy as np

from certificates import Model

from ..highs import FloatProblem
from ..linalg.approximate import FloatArray
from ..problem import Problem

_FAR = 1e5  # times the point's largest value: rounding noise times such a bound would spoil a proof


class FloatModel:
    """Minimise `costs`·x. `lower` and `upper` have the sides of the n columns, then of the m rows.

    A row that is ±x_j alone counts as a bound, since linopy and others state all bounds so. It has
    no sides here, and `bound_rows` tells where a column's bound came from. A bound that is very
    far from the point counts as infinite.

    A *slot* is one side of one column: 2j is the lower side of column j, and 2j + 1 the upper.
    """

    def __init__(self, model: Model, point: FloatArray) -> None:
        self.problem = problem = FloatProblem.of(Problem.of(model))
        self.n, self.m = n, m = len(model.columns), len(model.row_names)
        self.costs, self.entries, self.rows = problem.costs, problem.entries, problem.indices
        self.columns = np.repeat(np.arange(n), np.diff(problem.starts))
        self.values = np.concatenate([point, self.by_row(self.entries * point[self.columns])])
        self.size = max(1.0, float(np.abs(point).max(initial=0)))
        self.far = _FAR * self.size
        self.lower, self.upper = problem.lower.copy(), problem.upper.copy()

        alone = (np.bincount(self.rows, minlength=m) == 1)[self.rows] & (np.abs(self.entries) == 1)
        i, j, rising = self.rows[alone], self.columns[alone], self.entries[alone] > 0
        self.bound_rows = np.full(2 * n, -1)  #: by slot
        for side, bounds, tighter, stated in (
            (0, self.lower, np.maximum, np.where(rising, self.lower[n + i], -self.upper[n + i])),
            (1, self.upper, np.minimum, np.where(rising, self.upper[n + i], -self.lower[n + i])),
        ):
            own = bounds[j]
            tighter.at(bounds, j, stated)
            best = (stated == bounds[j]) & (stated != own)
            self.bound_rows[2 * j[best] + side] = i[best]
        self.lower[n + i], self.upper[n + i] = -np.inf, np.inf
        self.lower[:n][self.lower[:n] < -self.far] = -np.inf
        self.upper[:n][self.upper[:n] > self.far] = np.inf
        #: By slot, how far -x_j and x_j can go.
        self.reach = np.column_stack([-self.lower[:n], self.upper[:n]]).ravel()
        self.bound_rows[np.isinf(self.reach)] = -1

    def by_row(self, terms: FloatArray) -> FloatArray:
        """The sum for each row of a number for each entry."""
        return np.bincount(self.rows, terms, self.m).astype(float, copy=False)

    def by_column(self, terms: FloatArray) -> FloatArray:
        """The sum for each column of a number for each entry."""
        return np.bincount(self.columns, terms, self.n).astype(float, copy=False)

    def clipped(self, y: FloatArray) -> FloatArray:
        """The multipliers, with 0 for each that points at an infinite side."""
        sides = np.where(y > 0, self.lower[self.n :], self.upper[self.n :])
        return np.where(np.isfinite(sides) & np.isfinite(y), y, 0.0)

    def reduced(self, y: FloatArray) -> tuple[FloatArray, FloatArray]:
        """d, and for each column the sum of the sizes of its terms, to which noise is relative."""
        terms = self.entries * y[self.rows]
        sizes = np.abs(self.costs) + self.by_column(np.abs(terms))
        return self.costs - self.by_column(terms), sizes

    def loss(self, y: FloatArray) -> float:
        """How far the bound of these multipliers is below the point, if infinite sides cost 0."""
        v = np.concatenate([self.reduced(y)[0], y])
        sides = np.where(v > 0, self.lower, self.upper)
        return float(v @ np.where(np.isfinite(sides), self.values - sides, 0))


def pointed_slots(d: FloatArray) -> np.ndarray:
    """The slot that each reduced cost points at."""
    return 2 * np.arange(len(d)) + (d < 0)
