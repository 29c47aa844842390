"""The primal and the dual simplex on a `Tableau`, for as long as its digits last.

The two are one method, applied to the tableau or to its transpose. Each keeps some numbers at 0 or
above: the basic variables, or the reduced costs. While some of those are negative, phase 1
maximises their sum. Both choose the steepest edge, whose exact length a tableau gives for free,
and both go past a breakpoint while that still pays (Fourer, 1994).

Ties at a step of 0 are broken by a random perturbation that is smaller than any number, as ε₀ is in
the exact simplex. Nothing here is proved: a wrong pivot shows in the next snapshot.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from certificates import Status

from ...linalg.approximate import FloatArray, Integers
from .ending import Ending
from .tableau import Tableau


@dataclass(frozen=True)
class _Breakpoint:
    """Where a step ends."""

    line: int
    far: bool  #: at the other side of that line's variable
    step: float
    passed: Integers


class Pivoting:
    """A run on one tableau. `dual` says which method to use when neither has a feasible start."""

    def __init__(self, tableau: Tableau, *, dual: bool) -> None:
        self.tableau, self.dual = tableau, dual
        self._perturbation: FloatArray | None = None  # of the numbers that are kept ≥ 0
        self._method = ""

    def run(self, most: int, tick: Callable[[], None]) -> Ending | None:
        """Pivot until the end, or until the tableau is worn or has had `most` pivots."""
        tableau = self.tableau
        with np.errstate(all="ignore"):
            while (ending := self._step()) is None and not tableau.worn and tableau.pivots < most:
                tick()
        return ending

    def _step(self) -> Ending | None:
        t = self.tableau
        values, room = t.read(np.s_[:-1, -1]), t.headroom()
        costs, spans = t.read(np.s_[-1, :-1]), t.spans[t.nonbasic]
        free = t.free[t.nonbasic]
        if len(backward := np.flatnonzero(free & (costs > 0))):
            t.turn_columns(backward)
            costs[backward] *= -1
        if len(beyond := np.flatnonzero((room < 0) & ~(values < 0))):
            t.turn_rows(beyond)
            values[beyond], room[beyond] = room[beyond], values[beyond]
        values[t.free[t.basic]] = np.inf
        costs[spans == 0] = np.inf
        if not (values < 0).any():
            return self._primal(values, room, costs)
        wrong = costs < 0
        if not wrong.any():
            return self._dual(values, costs)
        if self.dual and (wrong & (spans == np.inf)).any():
            if self._dual_phase_one(np.where(spans == np.inf, costs, np.inf)):
                return None
            self.dual = False  # there is no optimum, and the primal method finds out why
        if self.dual:
            t.turn_columns(np.flatnonzero(wrong))
            return None
        return self._primal(values, room, None)

    def _primal(
        self, values: FloatArray, room: FloatArray, costs: FloatArray | None
    ) -> Ending | None:
        """One pivot of phase 2 or, without costs, of phase 1."""
        t, violated = self.tableau, np.flatnonzero(values < 0)
        if costs is None:
            costs = -t.agreed(t.cells[violated, :-1].sum(0), t.twin[violated, :-1].sum(0))
            if len(backward := np.flatnonzero(t.free[t.nonbasic] & (costs > 0))):
                t.turn_columns(backward)
                costs[backward] *= -1
            costs[t.spans[t.nonbasic] == 0] = 0
        body = t.cells[:-1, :-1]
        column = _steepest(costs, np.einsum("ij,ij->j", body, body))
        if column is None:
            return self._infeasible(violated) if len(violated) else Ending(Status.OPTIMAL)
        rates, entering = t.read(np.s_[:-1, column]), int(t.nonbasic[column])
        drops = np.abs(rates) if len(violated) else np.full(len(rates), np.inf)
        stop = self._walk("primal", values, room, rates, drops, -costs[column])
        if t.spans[entering] <= (stop.step if stop else np.finfo(float).max):
            t.turn_columns(np.array([column]))
            self._perturbation = None
        elif stop is None:
            return Ending(Status.UNBOUNDED, {entering: int(t.signs[entering])})
        else:
            if stop.far:
                t.turn_rows(np.array([stop.line]))
            t.exchange(stop.line, column)
        return None

    def _dual(self, values: FloatArray, costs: FloatArray) -> Ending | None:
        t, body = self.tableau, self.tableau.cells[:-1, :-1]
        row = _steepest(values, np.einsum("ij,ij->i", body, body))
        assert row is not None
        rates, spans = -t.read(np.s_[row, :-1]), t.spans[t.nonbasic]
        room = np.where(t.free[t.nonbasic], 0.0, np.inf)
        stop = self._walk("dual", costs, room, rates, np.abs(rates) * spans, -values[row])
        if stop is None:
            return self._infeasible(np.array([row]))
        if len(stop.passed):
            t.turn_columns(stop.passed)
        t.exchange(row, stop.line)
        return None

    def _dual_phase_one(self, costs: FloatArray) -> bool:
        """One pivot that lessens the sum of the negative reduced costs, if there is one."""
        t, wrong, body = self.tableau, np.flatnonzero(costs < 0), self.tableau.cells[:-1, :-1]
        gains = t.agreed(t.cells[:-1, wrong].sum(1), t.twin[:-1, wrong].sum(1))
        gains[t.free[t.basic]] = 0
        boxed = t.spans[t.basic] < np.inf
        lengths = np.einsum("ij,ij->i", body, body)
        row = _steepest(np.where(boxed, -np.abs(gains), gains), lengths)
        if row is None:
            return False
        if gains[row] > 0:
            t.turn_rows(np.array([row]))
        rates, room = -t.read(np.s_[row, :-1]), np.where(t.free[t.nonbasic], -costs, np.inf)
        stop = self._walk("dual", costs, room, rates, np.abs(rates), abs(gains[row]))
        if stop is not None:
            t.exchange(row, stop.line)
        return stop is not None

    def _infeasible(self, rows: Integers) -> Ending:
        t = self.tableau
        return Ending(Status.INFEASIBLE, {k: int(t.signs[k]) for k in t.basic[rows].tolist()})

    def _walk(
        self,
        method: str,
        values: FloatArray,
        room: FloatArray,
        rates: FloatArray,
        drops: FloatArray,
        slope: float,
    ) -> _Breakpoint | None:
        """The ratio test. Each number that crosses a side takes its drop from the slope.

        None means that the slope outlasts all of them. In phase 1 that is only rounding.
        """
        near = np.flatnonzero(np.where(values < 0, rates > 0, rates < 0) & (values < np.inf))
        far = np.flatnonzero((rates > 0) & (room < np.inf))
        lines = np.concatenate([near, far])
        if not len(lines):
            return None
        speeds = np.abs(rates[lines])
        steps = np.abs(np.concatenate([values[near], room[far]])) / speeds
        if len(stuck := np.flatnonzero(steps == 0)):
            if self._perturbation is None or method != self._method:
                self._perturbation = self.tableau.random.uniform(1, 2, len(values))
            self._method, perturbation = method, self._perturbation
            delays = np.where(
                room[lines] + values[lines] == 0, 0, np.abs(perturbation[lines]) / speeds
            )
            last = stuck[np.lexsort((-speeds[stuck], delays[stuck]))[0]]
            perturbation += delays[last] * np.where(values == 0, rates, -rates)
            perturbation[lines[last]] = delays[last] or 1.0
            return _Breakpoint(int(lines[last]), bool(last >= len(near)), 0.0, lines[:0])
        self._perturbation = None
        order = np.lexsort((-speeds, steps))
        count = int(np.searchsorted(np.cumsum(drops[lines[order]]), slope * (1 - 1e-9)))
        if count == len(order) and not (values < 0).any():
            return None
        count = min(count, len(order) - 1)
        last = order[count]
        return _Breakpoint(
            int(lines[last]), bool(last >= len(near)), steps[last], lines[order[:count]]
        )


def _steepest(slopes: FloatArray, squares: FloatArray) -> int | None:
    """The line whose slope is the most negative for the length of its edge."""
    (lines,) = (slopes < 0).nonzero()
    if not len(lines):
        return None
    return int(lines[np.argmin(slopes[lines] / np.sqrt(1 + squares[lines]))])
