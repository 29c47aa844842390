"""Good points from HiGHS's own integer solver, which is trusted with nothing but suggestions.

It is given one of these parts of the program:

- A *neighbourhood*. The integer columns on which a relaxation's solution agrees with the best point
  are fixed (RINS; Danna, Rothberg and Le Pape, 2005), or those that it leaves whole
  (RENS; Berthold, 2014).
- A *core*, if there are many more columns than rows. Only those with the least reduced costs at the
  root are free (Balas and Zemel, 1980).
- The whole.

A call is limited by nodes rather than seconds.
"""

from __future__ import annotations

from math import inf

import numpy as np

from certificates import Status
from certificates.rational import Rational

from ...highs import Guess, guess_point
from ...linalg.approximate import FloatArray
from ...linalg.floats import guess
from ..context import Context
from ..relaxation.floats import DualSolution, FloatRelaxation
from ..relaxation.matrix import ENDLESS
from .protocol import Attempt

_HUNG_SECONDS = 20
_QUICK = {
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_pscost_minreliable": 0,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_pool_soft_limit": 100,
}


class Neighbourhood:
    """Fixes the integer columns on which the last solution agrees with the best point."""

    name, rarity = "neighbourhood", 1.0

    def __init__(self, context: Context) -> None:
        self.parameters, self._random = context.parameters, np.random.default_rng(0)
        self._freed = 0.0  # the share of those that stay free all the same

    def _guide(self, relaxation: FloatRelaxation) -> FloatArray:
        return best_point(relaxation)

    def search(self, relaxation: FloatRelaxation, root: DualSolution | None) -> Attempt:
        """Solve for the other columns. If that was easy and in vain, free more the next time."""
        matrix, incumbent = relaxation.matrix, relaxation.context.incumbent
        best = self._guide(relaxation)
        fixed = matrix.integer & (np.abs(relaxation.x - best) < matrix.tolerances)
        if fixed.sum() < self.parameters.fewest_fixed * matrix.integer.sum():
            return Attempt.SKIPPED
        # Those are freed that have the least reduced costs, and share short rows with free ones.
        free = np.bincount(matrix.rows, (matrix.integer & ~fixed)[matrix.columns], matrix.m)
        ties = np.bincount(
            matrix.columns, (free / np.maximum(matrix.lengths, 1))[matrix.rows], matrix.n
        )
        costs = np.zeros(matrix.n) if root is None else np.abs(root.found.reduced)
        merits = (ties + ties.mean() / 10 + 1e-9) / (costs + costs.mean() / 10 + 1e-9)
        merits *= self._random.random(matrix.n) * fixed
        fixed[np.argsort(-merits)[: int(self._freed * fixed.sum())]] = False
        before = incumbent.value
        if not _search(relaxation, np.where(fixed, best, np.nan), self.parameters.sub_mip_nodes):
            self._freed /= 2
        elif incumbent.value == before and self._freed < self.parameters.most_freed:
            self._freed = 1.5 * self._freed + 0.1
            return Attempt.TOO_NARROW
        return Attempt.MADE


class Rounding(Neighbourhood):
    """Fixes the integer columns that the last solution leaves whole, whatever the best point is."""

    name, rarity = "rounding", 3.0

    def _guide(self, relaxation: FloatRelaxation) -> FloatArray:
        return np.rint(relaxation.x)


class Core:
    """Fixes the integer columns whose reduced costs are large at the root."""

    name, rarity = "core", 1.0

    def __init__(self, context: Context) -> None:
        self.context, self._size = context, context.parameters.core_size

    def search(self, relaxation: FloatRelaxation, root: DualSolution | None) -> Attempt:
        """Solve for the other columns, if they are few enough. With no point, free ever more."""
        matrix, context, attempt = relaxation.matrix, self.context, Attempt.SKIPPED
        integers = matrix.integer.nonzero()[0]
        while root is not None and (attempt is Attempt.SKIPPED or context.incumbent.point is None):
            size = int(self._size * (matrix.m + 10))
            if size > (1 - context.parameters.fewest_fixed) * len(integers):
                break
            context.watch.tick()
            reduced = root.found.reduced[integers]
            sides = np.where(reduced > 0, root.low, root.high)
            fixed = (np.abs(reduced) > np.sort(np.abs(reduced))[size]) & (np.abs(sides) < ENDLESS)
            if context.incumbent.point is not None:
                fixed &= sides == best_point(relaxation)[integers]
            values = np.full(matrix.n, np.nan)
            values[integers[fixed]] = sides[fixed]
            self._size, attempt = 2.5 * self._size, Attempt.MADE
            if not _search(relaxation, values, context.parameters.sub_mip_nodes):
                break
        return attempt


class Whole:
    """Fixes nothing."""

    name, rarity = "whole", 1.0

    def __init__(self, context: Context) -> None:
        self.context, self._nodes = context, context.parameters.whole_nodes

    def search(self, relaxation: FloatRelaxation, root: DualSolution | None) -> Attempt:
        """Solve the program for a few nodes, and for more each time."""
        context, parameters = self.context, self.context.parameters
        delay = parameters.whole_delay + 30 * context.incumbent.objective.model.nonzeros
        if context.incumbent.point is None:
            delay /= 6
        elif root is not None:
            reach = relaxation.reach()
            delay *= 3 if reach - root.found.bound < parameters.small_gap * abs(reach) else 1
            first = context.effort.parts.get("first relaxation")
            delay = max(delay, parameters.whole_relaxations * first.work if first else 0)
        if context.work < delay:
            return Attempt.SKIPPED
        _search(relaxation, None, self._nodes)
        self._nodes *= 4
        return Attempt.MADE


def best_point(relaxation: FloatRelaxation) -> FloatArray:
    """The best point, or else the relaxation's, rounded."""
    if (point := relaxation.context.incumbent.point) is None:
        return np.rint(relaxation.x)
    columns = relaxation.program.columns
    return np.array([guess(Rational(point[j])) if j in point else 0.0 for j in columns])


def _search(relaxation: FloatRelaxation, part: FloatArray | None, nodes: int) -> bool:
    """Whether HiGHS came to an end. `part` has the values to fix, and NaN for the others."""
    matrix, (lower, upper) = relaxation.matrix, _sides(relaxation)
    options = {"mip_max_nodes": nodes, "objective_bound": relaxation.reach(), "mip_rel_gap": 1e-6}
    if part is not None:
        options |= _QUICK
        fixed = (~np.isnan(part)).nonzero()[0]
        lower[fixed] = upper[fixed] = part[fixed]
    answer = _ask(relaxation, lower, upper, options)
    if answer.values is not None and np.isfinite(answer.values).all():
        relaxation.offer(answer.values)
    free, pivots = (lower < upper)[: matrix.n], answer.pivots
    size = np.count_nonzero(free[matrix.columns]) + np.count_nonzero(free) + matrix.m
    relaxation.context.work += (
        1e4 + 0.3 * len(matrix.entries) + (10 + pivots / 100) * size + 60 * pivots
    )
    return answer.status in (Status.OPTIMAL, Status.INFEASIBLE)


def _ask(
    relaxation: FloatRelaxation, lower: FloatArray, upper: FloatArray, options: dict[str, float]
) -> Guess:
    matrix, watch = relaxation.matrix, relaxation.context.watch
    left, began = watch.remaining(), watch.elapsed()
    options = {**options, "time_limit": inf if left is None else 0.9 * left}  # to keep its point
    model = matrix.problem(matrix.costs, lower, upper, whole=True)
    hung = 2 * began + _HUNG_SECONDS
    return guess_point(model, options, lambda: watch.remaining() == 0 or watch.elapsed() > hung)


def _sides(relaxation: FloatRelaxation) -> tuple[FloatArray, FloatArray]:
    """Those at the root, without the cuts'."""
    program, (lower, upper) = relaxation.program, relaxation.widest
    cuts = np.array([False] * program.n + [row.is_cut for row in program.rows])
    return np.where(cuts, -ENDLESS, lower), np.where(cuts, ENDLESS, upper)
