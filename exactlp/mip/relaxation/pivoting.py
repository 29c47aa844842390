"""Driving HiGHS's simplex from node to node: its options, its failures and its count of work.

A basic column has a reduced cost of 0 give or take rounding, and if the wrong sign points at an
infinite bound, nothing is proved. So HiGHS is given costs that are tilted a little toward each
infinite bound: its duals then leave the true reduced costs on the safe side.
"""

from __future__ import annotations

from contextlib import suppress
from math import inf
from typing import Any

import highspy
import numpy as np

from ...highs import Guess, basis_of, guess_basis, new_highs, pivots_of, set_options
from ...linalg.approximate import FloatArray
from ...watch import LimitReached
from ..context import Context
from .matrix import FloatMatrix

STATUS = highspy.HighsModelStatus
_STATUSES = [*map(highspy.HighsBasisStatus, range(5))]
_TILT, _FAR = 2e-8, 1e7  # a bound that is far is as bad as an infinite one
_OPTIONS = {"presolve": "off", "dual_feasibility_tolerance": 1e-9}
_DEVEX, _STEEPEST_EDGE, _DUAL, _PRIMAL = 1, 2, 1, 4
#: For the few pivots at a node. Steepest edge is dear to restart, and a perturbation to remove.
_BRIEF = {
    "simplex_strategy": _DUAL,
    "simplex_dual_edge_weight_strategy": _DEVEX,
    "dual_simplex_cost_perturbation_multiplier": 0.0,
}
_LONG = {"dual_simplex_cost_perturbation_multiplier": 1.0}
_COLD = {**_LONG, "simplex_dual_edge_weight_strategy": _STEEPEST_EDGE}
_ENDS = (
    STATUS.kOptimal,
    STATUS.kInfeasible,
    STATUS.kObjectiveBound,
    STATUS.kUnbounded,
    STATUS.kInterrupt,
)


def packed(basis: Any, spare: Any = None) -> bytes:
    """A basis that is fit to pickle.

    To read it is slow. A `spare` instance of HiGHS with the same model tells the basic variables
    sooner, and the dual simplex finds the sides of the others again.
    """
    if spare is not None and basis.valid and spare.setBasis(basis) == highspy.HighsStatus.kOk:
        status, basic = spare.getBasicVariables()
        if status == highspy.HighsStatus.kOk:
            codes = np.zeros((n := spare.getNumCol()) + len(basic), np.uint8)
            codes[np.where(basic >= 0, basic, n - 1 - basic)] = 1
            return codes.tobytes()
    return bytes(map(int, basis.col_status + basis.row_status)) if basis.valid else b""


class Pivoter:
    """One instance of HiGHS. Its owner moves `low` and `high`, and notes which in `changed`."""

    def __init__(
        self, matrix: FloatMatrix, low: FloatArray, high: FloatArray, context: Context
    ) -> None:
        self.matrix, self.low, self.high, self.context = matrix, low, high, context
        self.changed: set[int] = set()
        n = matrix.n
        toward = (self.low[:n] < -_FAR).astype(float) - (self.high[:n] > _FAR)
        self._tilt = toward * _TILT * np.maximum(np.abs(matrix.costs) / 16, 1)
        model = matrix.problem(matrix.costs + self._tilt, self.low, self.high, whole=False)
        self.highs = new_highs(model, _OPTIONS | _BRIEF)
        entries, size = len(matrix.entries), n + matrix.m
        self.call_work = 50 + 0.15 * size + 0.02 * entries
        self._pivot_work = 4 + 0.012 * size + 0.02 * matrix.m + 0.002 * entries
        self._brief = min(int(1e5 / self._pivot_work), 2 * matrix.m) + 100  # pivots
        self._cold = True  # HiGHS has no basis yet
        self._limits: tuple[float, int] = inf, 0
        context.work += 500 + 0.4 * entries + 2 * size

    def resume(self, basis: Any) -> None:
        """Start the next run from an earlier basis, which may be `packed`."""
        if isinstance(basis, bytes):
            codes, basis = [_STATUSES[code] for code in basis], highspy.HighsBasis()
            basis.col_status, basis.row_status = codes[: self.matrix.n], codes[self.matrix.n :]
            basis.valid, basis.alien = bool(codes), False
        if basis.valid:
            self._cold = False
            if self.highs.setBasis(basis) != highspy.HighsStatus.kOk:  # rows have since been added
                statuses = basis.row_status
                added = [highspy.HighsBasisStatus.kBasic] * (self.matrix.m - len(statuses))
                basis.row_status = statuses + added
                self.highs.setBasis(basis)
            self.context.work += self.call_work / 2

    def optimise(self, reach: float) -> Any:
        """Pivot to the end, or until the objective passes `reach`."""
        for attempt in range(12):
            if self._cold or (status := self.run(reach, self._brief)) not in _ENDS:
                status = self._persevere(reach)
            if status != STATUS.kUnbounded or not self._tilt.any():
                break
            _, found, ray = self.highs.getPrimalRay()  # it may cost nothing but for the tilt
            self._tilt[np.abs(ray) > 1e-9 if found and attempt < 10 else slice(None)] = 0
            columns = np.arange(self.matrix.n, dtype=np.int32)
            self.highs.changeColsCost(len(columns), columns, self.matrix.costs + self._tilt)
        return status

    def _persevere(self, reach: float) -> Any:
        """Pivot for as long as it takes, and start afresh in other ways if HiGHS fails."""
        highs = self.highs
        set_options(highs, _COLD if self._cold else _LONG)
        for simplex in _PRIMAL, _DUAL, _DUAL:
            if (status := self._in_stints(reach)) in _ENDS:
                break
            highs.clearSolver()
            set_options(highs, {**_COLD, "simplex_strategy": simplex})
        set_options(highs, _BRIEF)
        self._cold = False
        return status

    def _in_stints(self, reach: float) -> Any:
        """HiGHS's own interrupts can come thousands of pivots late, so it gets a few at a time."""
        stint, left = int(3e5 / self._pivot_work) + 300, 100 * len(self.low) + 10_000
        interior = self.context.work + self.context.parameters.interior_work if self._cold else inf
        while (status := self.run(reach, stint)) == STATUS.kIterationLimit and left > 0:
            if self.context.watch.remaining() == 0:
                return STATUS.kInterrupt
            if self.context.work > interior:
                interior = inf
                if places := self.by_interior_point(self.low, self.high).places:
                    self.highs.setBasis(basis_of(places, self.matrix.n))
                    set_options(self.highs, {"simplex_dual_edge_weight_strategy": _DEVEX})
            left -= stint
            stint += stint // 50  # starting again may undo some progress
        return status

    def by_interior_point(self, low: FloatArray, high: FloatArray, **options: str) -> Guess:
        """What HiGHS's interior-point method says of the program within these sides."""
        matrix, context = self.matrix, self.context
        problem = matrix.problem(matrix.costs + self._tilt, low, high, whole=False)
        context.work += 10 * len(matrix.entries) + 30 * matrix.m
        with suppress(LimitReached):
            return guess_basis(problem, None, context.watch, solver="ipm", **options)
        return Guess()

    def run(self, reach: float, pivots: int) -> Any:
        """As `optimise`, but for so many pivots at most."""
        highs, n = self.highs, self.matrix.n
        if self._limits != (reach, pivots):
            self._limits = reach, pivots
            highs.setOptionValue("objective_bound", reach)
            highs.setOptionValue("simplex_iteration_limit", pivots)
        if max(self.changed, default=-1) >= n:
            for k in [k for k in self.changed if k >= n]:
                highs.changeRowBounds(k - n, self.low[k], self.high[k])
                self.changed.remove(k)
        if len(self.changed) == 1:
            k = self.changed.pop()
            highs.changeColBounds(k, self.low[k], self.high[k])
        elif self.changed:
            columns = np.array(sorted(self.changed), np.int32)
            highs.changeColsBounds(len(columns), columns, self.low[columns], self.high[columns])
            self.changed.clear()
        try:
            highs.run()
        except (RuntimeError, ValueError, IndexError):
            return STATUS.kSolveError
        made = pivots_of(highs)
        self.context.effort.floating += made
        self.context.work += self.call_work + made * self._pivot_work
        return highs.getModelStatus()
