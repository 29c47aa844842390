"""Diving: round the columns that are nearest to whole numbers, solve again, and so on to a point.

A dive goes straight down, with a relaxation of its own, and proves nothing. Columns are rounded
toward the best point if there is one (Danna, Rothberg and Le Pape, 2005), and up rather than down
otherwise, since that decides more. A step that leaves no point is taken back and turned round,
once.
"""

from __future__ import annotations

import numpy as np

from ..context import Context
from ..relaxation.floats import DualSolution, FloatRelaxation
from ..relaxation.pivoting import STATUS, Pivoter
from .protocol import Attempt
from .submip import best_point


class Dive:
    """Follows one path from the last solution."""

    name, rarity = "dive", 3.0

    def __init__(self, context: Context) -> None:
        self.context, self._random = context, np.random.default_rng(0)

    def search(self, relaxation: FloatRelaxation, root: DualSolution | None) -> Attempt:
        """Dive, for a limited count of work."""
        context, matrix = self.context, relaxation.matrix
        low, high = relaxation.low.copy(), relaxation.high.copy()
        pivoter, reach = Pivoter(matrix, low, high, context), relaxation.reach()
        pivoter.resume(relaxation.basis())
        guide = None if context.incumbent.point is None else best_point(relaxation)
        until = context.work + context.parameters.dive_work + context.work / 10
        other: tuple[int, float, float] | None = None  # the last step's other side
        while context.work < until:
            context.watch.tick()
            context.work += 40 + 0.1 * matrix.n
            if pivoter.optimise(reach) != STATUS.kOptimal:
                if other is None:
                    break
                (j, low[j], high[j]), other = other, None
                pivoter.changed.add(j)
                continue
            x = np.array(pivoter.highs.getSolution().col_value)
            open_ = (matrix.integer & (np.abs(x - np.rint(x)) > matrix.tolerances)).nonzero()[0]
            if not len(open_):
                relaxation.offer(x)
                break
            parts = x[open_] % 1
            up = parts > 0.3 if guide is None else guide[open_] > x[open_]
            moves = np.where(up, 1 - parts, parts + 0.5) * (1 + 0.3 * self._random.random(len(up)))
            j, floor = int(open_[place := moves.argmin()]), float(x[open_[place]] // 1)
            sides = (j, low[j], floor), (j, floor + 1, high[j])
            (_, low[j], high[j]), other = sides[::-1] if up[place] else sides
            pivoter.changed.add(j)
        return Attempt.MADE
