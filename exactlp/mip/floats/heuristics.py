"""Good points from HiGHS's own integer solver, which is trusted with nothing but suggestions.

It is given one of three parts of the program in turn:

- A *neighbourhood*. The integer columns on which a relaxation's solution agrees with the best point
  are fixed (RINS; Danna, Rothberg and Le Pape, 2005), or without a point those that it leaves whole
  (RENS; Berthold, 2014).
- A *core*, if there are many more columns than rows. Only those with the least reduced costs at the
  root are free (Balas and Zemel, 1980).
- The whole.

A call is limited by nodes rather than seconds, and calls that find nothing become rarer.
"""

from __future__ import annotations

from itertools import cycle
from math import inf

import numpy as np

from certificates.rational import Rational

from ...highs import Guess, guess_point
from ...linalg.approximate import Floats
from ...linalg.floats import guess
from ..relaxation import Context
from .matrix import ENDLESS, Matrix
from .warm import Snapshot, Warm

_PART_NODES = 100
_FEWEST_FIXED = 0.3  # of the integer columns, for a part to be worth the name
_TAME_ENTRY, _TAME_SIDE = 2**14, 1e7
_CHILD_WORK, _HUNG_SECONDS = 300_000, 20
_TURNS = ("core", "neighbourhood", "neighbourhood", "whole")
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


class Heuristics:
    """Decides when to ask HiGHS for a point, and what to ask."""

    def __init__(self, context: Context, due: float) -> None:
        self.context, self._due = context, due
        self._turns = cycle(_TURNS)
        self._turn, self._failures = next(self._turns), 0
        self._nodes = 50  # for the whole
        self._core = 3.0  # columns for each row

    def consider(self, relaxation: Warm, root: Snapshot | None) -> None:
        """Look for a better point with the help of the last solution, if it is time to."""
        context = self.context
        if context.work < self._due or not len(relaxation.x):
            return
        if context.work < 3 * _CHILD_WORK and not _is_tame(relaxation.matrix, *_sides(relaxation)):
            self._due = 3 * _CHILD_WORK
            return
        context.watch.tick()
        began, before = context.work, context.incumbent.value
        part = core = self._core_of(relaxation, root) if self._turn == "core" else None
        if part is None and self._turn != "whole":
            part = self._neighbourhood(relaxation)
        self._search(relaxation, part)
        if core is not None and context.incumbent.point is None:
            self._core *= 2  # it was too small to hold any point
            return
        self._turn = next(self._turns)
        self._failures = 0 if context.incumbent.value < before else self._failures + 1
        patience = 1 if context.incumbent.point is None else 1 + 2 * self._failures
        patience *= 3 if self._turn == "whole" else 1
        self._due = context.work + (context.work - began + 1e5) * patience

    def _best(self, relaxation: Warm) -> Floats:
        """The best point, or else the relaxation's, rounded."""
        if (point := self.context.incumbent.point) is None:
            return np.rint(relaxation.x)
        columns = relaxation.program.columns
        return np.array([guess(Rational(point[j])) if j in point else 0.0 for j in columns])

    def _neighbourhood(self, relaxation: Warm) -> Floats | None:
        """A value for each column that is to be fixed, and NaN for the others."""
        matrix, best = relaxation.matrix, self._best(relaxation)
        fixed = matrix.integer & (np.abs(relaxation.x - best) < matrix.tolerances)
        if np.count_nonzero(fixed) < _FEWEST_FIXED * np.count_nonzero(matrix.integer):
            return None
        return np.where(fixed, best, np.nan)

    def _core_of(self, relaxation: Warm, root: Snapshot | None) -> Floats | None:
        matrix = relaxation.matrix
        integers, size = matrix.integer.nonzero()[0], int(self._core * (matrix.m + 10))
        if root is None or size > (1 - _FEWEST_FIXED) * len(integers):
            return None
        self._core *= 2
        reduced = root.found.reduced[integers]
        sides = np.where(reduced > 0, root.low, root.high)
        fixed = (np.abs(reduced) > np.sort(np.abs(reduced))[size]) & (np.abs(sides) < ENDLESS)
        if self.context.incumbent.point is not None:
            fixed &= sides == self._best(relaxation)[integers]
        values = np.full(matrix.n, np.nan)
        values[integers[fixed]] = sides[fixed]
        return values

    def _search(self, relaxation: Warm, part: Floats | None) -> None:
        matrix, (lower, upper) = relaxation.matrix, _sides(relaxation)
        if part is None:
            options: dict[str, object] = {"mip_max_nodes": self._nodes}
            self._nodes *= 4
        else:
            options = {**_QUICK, "mip_max_nodes": _PART_NODES}
            fixed = (~np.isnan(part)).nonzero()[0]
            lower[fixed] = upper[fixed] = part[fixed]
        options |= {"objective_bound": relaxation.reach(), "mip_rel_gap": 1e-6}
        answer = self._ask(matrix, lower, upper, options)
        found, pivots = answer.values, answer.pivots
        if found is not None and np.isfinite(found).all():
            relaxation.offer(found)
        free = (lower < upper)[: matrix.n]
        size = np.count_nonzero(free[matrix.columns]) + np.count_nonzero(free) + matrix.m
        self.context.work += (
            1e4 + 0.3 * len(matrix.entries) + (10 + pivots / 100) * size + 60 * pivots
        )

    def _ask(
        self, matrix: Matrix, lower: Floats, upper: Floats, options: dict[str, object]
    ) -> Guess:
        watch = self.context.watch
        left, began = watch.remaining(), watch.elapsed()
        options = {**options, "time_limit": inf if left is None else left / 2}
        model = matrix.problem(matrix.costs, lower, upper, whole=True)
        if _is_tame(matrix, lower, upper):
            return guess_point(model, options, lambda: watch.remaining() == 0)
        self.context.work += _CHILD_WORK
        hung = 2 * began + _HUNG_SECONDS
        return guess_point(
            model, options, lambda: watch.remaining() == 0 or watch.elapsed() > hung, apart=True
        )


def _sides(relaxation: Warm) -> tuple[Floats, Floats]:
    """Those at the root, without the cuts'."""
    program, (lower, upper) = relaxation.program, relaxation.widest
    cuts = np.array([False] * program.n + [row.is_cut for row in program.rows])
    return np.where(cuts, -ENDLESS, lower), np.where(cuts, ENDLESS, upper)


def _is_tame(matrix: Matrix, lower: Floats, upper: Floats) -> bool:
    """Whether the numbers are of sizes that HiGHS's integer solver is used to."""
    bounded = (lower > -ENDLESS) | (upper < ENDLESS)
    entries = np.abs(matrix.entries[bounded[matrix.n + matrix.rows]])
    sides = np.abs(np.concatenate([lower, upper]))
    large = sides[sides < ENDLESS].max(initial=0) > _TAME_SIDE
    return not large and bool(((entries > 1 / _TAME_ENTRY) & (entries < _TAME_ENTRY)).all())
