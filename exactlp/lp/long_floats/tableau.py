"""A tableau in doubles that knows how many of its digits are still right.

Every variable is measured from one of its sides, inward, so that it lies between 0 and its *span*.
A row of the tableau gives a basic variable in the nonbasic ones, which are all 0:

    v_i = Σ_j cells[i, j]·t_j + cells[i, -1],     objective = Σ_j cells[-1, j]·t_j + constant.

The cells come rounded from a computation in long floats, so each starts with all its digits right,
however ill-conditioned the basis is. Pivots then lose digits by cancellation. To see how many, a
*twin* of the tableau goes through the same pivots with small random errors added (Vignes, 1993).
The digits on which the two agree are right, and a cell with almost none counts as 0.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...linalg.approximate import FloatArray, Integers
from ...linalg.floats import split
from ...problem import Place, Problem
from .snapshot import NOTHING, RoundedTableau

Index: TypeAlias = Any  # whatever may stand between NumPy's brackets

_JITTER = 2.0**-47  # well above rounding, so that the twins do not agree by chance
_ZERO_FROM = 2.0**-10  # the relative disagreement at which a cell counts as 0
_WORN_FROM = 2.0**-18
_RANGE = 330  # bits of exponent: a product of three cells is still a double


class Tableau:
    """The cells, the variable of each row and column, and the pivots that change them."""

    def __init__(self, problem: Problem, snapshot: RoundedTableau, seed: int) -> None:
        self.problem, self.random = problem, np.random.default_rng(seed)
        self.basic, self.nonbasic = np.array(snapshot.basic, int), np.array(snapshot.nonbasic, int)
        self.signs = np.array([-1.0 if side == "upper" else 1.0 for side in snapshot.sides])
        self.free = np.array([side == "free" for side in snapshot.sides], bool)
        row_units, column_units = _units(snapshot.exponents)
        exponents = snapshot.exponents - row_units[:, None] + column_units
        cells = _joined(snapshot.mantissas, exponents)
        cells[:-1] *= self.signs[self.basic, None]
        cells[:, :-1] *= self.signs[self.nonbasic]
        self.cells, self.twin = cells, cells * self._jitter(cells.shape)
        self.spans = np.full(len(self.signs), np.inf)
        units = np.concatenate([row_units[:-1], column_units[:-1]]) - column_units[-1]
        variables = [*snapshot.basic, *snapshot.nonbasic]
        for k, unit in zip(variables, (units + snapshot.units[variables]).tolist(), strict=True):
            lower, upper = problem.lower[k], problem.upper[k]
            if lower is not None and upper is not None:
                mantissa, exponent = split(upper - lower)
                self.spans[k] = mantissa * 2.0 ** max(-_RANGE, min(exponent - unit, _RANGE))
        self.pivots = 0  #: moves from side to side included
        self.worn = False  #: whether a cell that was read is about to lose its last digits

    def _jitter(self, shape: int | tuple[int, ...]) -> FloatArray:
        return self.random.uniform(1 - 2 * _JITTER, 1 + 2 * _JITTER, shape)

    def read(self, index: Index) -> FloatArray:
        """Some cells, with 0 for those that have no right digits."""
        return self.agreed(self.cells[index], self.twin[index])

    def agreed(self, numbers: FloatArray, twins: FloatArray) -> FloatArray:
        """Numbers computed from the cells, given the same from their twins."""
        error, size = np.abs(numbers - twins), np.abs(numbers)
        known = error < _ZERO_FROM * size
        doubtful = np.count_nonzero(known & (error > _WORN_FROM * size))
        self.worn |= bool(10 * doubtful > np.count_nonzero(known))
        return np.where(known, numbers, 0.0)

    def headroom(self) -> FloatArray:
        """How far each basic variable is from its other side."""
        spans: FloatArray = self.spans[self.basic]
        if spans.min(initial=np.inf) == np.inf:
            return spans
        room, twin = spans - self.cells[:-1, -1], spans * (1 + _JITTER) - self.twin[:-1, -1]
        return np.where(spans == np.inf, np.inf, self.agreed(room, twin))

    def turn_rows(self, rows: Integers) -> None:
        """Measure these basic variables from their other sides."""
        variables = self.basic[rows]
        self.signs[variables] *= -1
        for cells, error in ((self.cells, 1.0), (self.twin, self._jitter(len(rows)))):
            cells[rows] *= -1
            cells[rows, -1] += self.spans[variables] * error

    def turn_columns(self, columns: Integers) -> None:
        """Move these nonbasic variables to their other sides. Free ones only change their sign."""
        variables = self.nonbasic[columns]
        self.signs[variables] *= -1
        moves = np.where(self.free[variables], 0.0, self.spans[variables])
        for cells, error in ((self.cells, 1.0), (self.twin, self._jitter(len(columns)))):
            cells[:, -1] += cells[:, columns] @ (moves * error)
            cells[:, columns] *= -1
        self.pivots += int(np.count_nonzero(moves))

    def exchange(self, row: int, column: int) -> None:
        """Pivot: the row's variable leaves the basis, at the side from which it is measured."""
        for cells, error in ((self.cells, 1.0), (self.twin, self._jitter(len(self.cells)))):
            pivot, rest = cells[row, column], cells[row].copy()
            ratios = cells[:, column] * error / pivot
            (touched,) = ratios.nonzero()
            if 3 * len(touched) < len(ratios):
                cells[touched] -= np.outer(ratios[touched], rest)
            else:
                cells -= np.outer(ratios, rest)
            cells[:, column], cells[row] = ratios, rest / -pivot
            cells[row, column] = 1 / pivot
        self.basic[row], self.nonbasic[column] = self.nonbasic[column], self.basic[row]
        self.pivots += 1

    def places(self, before: Sequence[Place]) -> list[Place]:
        """The basis now, given the one of the snapshot."""
        places = list(before)
        for k in self.basic.tolist():
            places[k] = "basic"
        for k in self.nonbasic.tolist():
            places[k] = self.problem.resting(k, "upper" if self.signs[k] < 0 else "lower")
        return places


def _joined(mantissas: FloatArray, exponents: Integers) -> FloatArray:
    """Doubles. One that is out of range keeps its sign, which is what matters most."""
    return np.ldexp(mantissas, np.clip(exponents, -_RANGE, _RANGE).astype(np.intc))


def _units(exponents: Integers) -> tuple[Integers, Integers]:
    """A power of two as the unit of each row's and column's variable, to keep cells in range.

    Units change the lengths of edges, and so the choice of pivots. They stay 1 where they can.
    """

    def excess(largest: Integers, allowed: int) -> Integers:
        return np.where(largest < NOTHING // 2, 0, largest - np.clip(largest, -allowed, allowed))

    body = exponents[:-1, :-1]
    rows = excess(body.max(axis=1, initial=NOTHING), _RANGE // 2)
    columns = -excess((body - rows[:, None]).max(axis=0, initial=NOTHING), _RANGE // 2)
    present = body > NOTHING
    if (body - rows[:, None] + columns).min(initial=0, where=present) < -_RANGE * 3 // 4:
        for _ in range(3):  # the smallest cells count too: centre each line's range
            rows = _middles(body + columns, present, 1)
            columns = -_middles(body - rows[:, None], present, 0)
    cost = excess((exponents[-1, :-1] + columns).max(initial=NOTHING), 0) - _RANGE // 3
    value = excess((exponents[:-1, -1] - rows).max(initial=NOTHING), 0) - _RANGE // 3
    return np.append(rows, cost), np.append(columns, -value)


def _middles(exponents: Integers, present: NDArray[np.bool_], axis: int) -> Integers:
    """Halfway from the least to the largest exponent of each line, or 0 for an empty one."""
    high = exponents.max(axis, initial=NOTHING, where=present)
    low = exponents.min(axis, initial=-NOTHING, where=present)
    return np.asarray((high + low) // 2)
