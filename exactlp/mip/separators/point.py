"""The point to cut off, as the separators look at it."""

from __future__ import annotations

from math import sqrt
from typing import NamedTuple

import numpy as np

from ..program import WholeRow
from ..relaxation.floats import FloatRelaxation
from ..relaxation.matrix import ENDLESS
from .rounding import Rounder

_SMALL_ENTRY = 1000  # with larger entries it is of no use that a cut's slack is whole


class Cut(NamedTuple):
    """A cut, its distance from the point, and its normal of length 1."""

    efficacy: float
    row: WholeRow
    normal: dict[int, float]


class FractionalPoint:
    """A relaxation's solution. Lists are by variable, in the units of the exact rows."""

    def __init__(self, relaxation: FloatRelaxation, turn: int = 0) -> None:
        self.turn = turn  #: counts the points, so that rounds can differ
        self.relaxation, self.program = relaxation, relaxation.program
        program, matrix = relaxation.program, relaxation.matrix
        values = np.concatenate([relaxation.x, matrix.activities(relaxation.x)])
        above, below = values - relaxation.widest[0], relaxation.widest[1] - values
        self.is_upper = below < above  #: whether the nearer side is the upper
        #: To the nearer side, in the matrix's units.
        self.scaled_distances = np.clip(np.minimum(above, below), 0, ENDLESS)
        self.values: list[float] = (values / matrix.factors).tolist()
        noise = np.concatenate([matrix.tolerances / 1000, np.full(matrix.m, 1e-9)])
        near = np.where(self.scaled_distances < noise, 0.0, self.scaled_distances)
        self.distances: list[float] = (near / matrix.factors).tolist()
        self.from_upper = set(self.is_upper.nonzero()[0].tolist())
        off = np.abs(relaxation.x - np.rint(relaxation.x)) > 100 * matrix.tolerances
        self.fractional = set((off & matrix.integer).nonzero()[0].tolist())
        mixed = np.bincount(matrix.rows, ~matrix.integer[matrix.columns], matrix.m) > 0
        self.whole_rows = [
            not is_mixed and _has_whole_slack(row)
            for row, is_mixed in zip(program.rows, mixed.tolist(), strict=True)
        ]
        self.rounder = Rounder(program, self.values, self.whole_rows)
        #: A denser cut slows every node more than it helps.
        self.longest = min(max(50 + matrix.n // 6, int(matrix.lengths.max(initial=0))), 600)

    def measured(self, row: WholeRow | None) -> Cut | None:
        """A row as a cut, if it is a useful one."""
        if row is None or row.lower is None or not 0 < len(row.form) <= self.longest:
            return None
        values, norm = self.values, sqrt(sum(a * a for a in row.form.values()))
        efficacy = (float(row.lower) - sum(a * values[j] for j, a in row.form.items())) / norm
        if efficacy < 2e-5:
            return None
        return Cut(efficacy, row, {j: a / norm for j, a in row.form.items()})


def _has_whole_slack(row: WholeRow) -> bool:
    if row.is_cut and max(map(abs, row.form.values()), default=0) > _SMALL_ENTRY:
        return False
    return all(side is None or side.denominator == 1 for side in (row.lower, row.upper))
