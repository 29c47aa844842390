"""A program in floats, and bounds from it that are true in spite of rounding.

Each row, and the objective, is divided by a power of two, so a float multiplier on it is a whole
multiplier on the exact row once all are multiplied by one large power of two.

Any multipliers y prove a bound: with d = c - Aᵀy, the objective is at least the sum of y_i times a
side of row i and d_j times a bound of column j. Here d is computed in floats, together with a limit
on its error, and each term is taken at its worst (Neumaier and Shcherbina, "Safe bounds in linear
and mixed-integer linear programming", 2004). So the checker, which is exact, finds a bound at least
as good.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain
from math import frexp, inf, ldexp
from typing import NamedTuple

import numpy as np

from ...highs import FloatProblem
from ...linalg.approximate import FloatArray
from ..program import Program
from ..proof.arguments import Number

#: Stands for an infinite side. Unlike infinity it gives 0 when multiplied by 0.
ENDLESS = 1e200
WHOLE = 1e-6  #: a value this near a whole number is taken for it, except beside a big M
_ROUNDOFF = 2.0**-52  # twice that of one operation
_SUMMING = 2.0**-45  # NumPy adds pairwise, so this covers any number of terms
_MULTIPLIER_BITS = 52
_USUAL_COST_BITS, _LARGEST_COST_BITS = 7, 20  # HiGHS's tolerances are absolute


class Evaluation(NamedTuple):
    """What some multipliers prove, in the matrix's units."""

    bound: float  #: -inf if they need a side that is infinite
    multipliers: FloatArray  #: whole numbers, to be divided by 2^shift
    shift: int
    reduced: FloatArray  #: d, moved toward 0 by its possible error


class Multipliers(NamedTuple):
    """Whole multipliers on the objective's form, and on rows of the exact program."""

    weight: int
    rows: dict[int, int]


class FloatMatrix:
    """The rows and costs of a program."""

    def __init__(self, program: Program) -> None:
        forms = [row.form for row in program.rows]
        self.n, self.m = program.n, len(forms)
        self.lengths = np.fromiter(map(len, forms), np.int32, self.m)
        self.starts = np.concatenate([[0], np.cumsum(self.lengths)]).astype(np.int32)
        self.rows = np.repeat(np.arange(self.m), self.lengths)
        self.columns = np.fromiter(chain.from_iterable(forms), np.intp)
        self.whole = whole = np.fromiter(
            chain.from_iterable(form.values() for form in forms), float
        )
        self.integer = np.array(program.integer, bool)
        bits = np.frexp(whole)[1]
        most, least = np.zeros(self.m, np.int32), np.full(self.m, 1 << 20, np.int32)
        np.maximum.at(most, self.rows, bits)
        np.minimum.at(least, self.rows, bits)
        self.is_cut = cuts = np.fromiter((row.is_cut for row in program.rows), bool, self.m)
        middle = np.where(cuts, np.maximum((most + least) // 2, most - 6), (most + least) // 2)
        # A big M must not push the continuous columns of its row below HiGHS's tolerance.
        flows = ~self.integer[self.columns] & ~cuts[self.rows]
        flow = np.zeros(self.m, np.int32)
        np.maximum.at(flow, self.rows[flows], bits[flows])
        middle = np.where(flow > 0, np.minimum(middle, flow + 6), middle)
        #: Row i is the exact row divided by 2^exponents[i].
        self.exponents = np.where(self.lengths > 0, middle - 1, 0)
        self.entries = np.ldexp(whole, -self.exponents[self.rows])

        costs = np.zeros(self.n)
        costs[list(program.cost)] = np.fromiter(program.cost.values(), float)
        bits = np.frexp(costs[costs != 0])[1] if program.cost else np.zeros(1, int)
        usual = int(np.sort(bits)[len(bits) // 2])
        self.cost_exponent = max(usual - _USUAL_COST_BITS, int(bits.max()) - _LARGEST_COST_BITS)
        self.costs = np.ldexp(costs, -self.cost_exponent)
        leverage = np.zeros(self.n, np.int32)  # bits by which an entry towers over its row
        towers = np.where(cuts[self.rows], 0, np.frexp(whole)[1] - least[self.rows])
        np.maximum.at(leverage, self.columns, towers)
        #: How near a whole number each column must be, for rounding it to move no row much.
        self.tolerances = np.ldexp(WHOLE, -np.clip(leverage - 12, 0, 40))
        #: What each variable's exact value is multiplied by.
        self.factors = np.concatenate([np.ones(self.n), np.ldexp(1.0, -self.exponents)])
        self._doubt = (np.bincount(self.columns, minlength=self.n) + 4) * _ROUNDOFF
        self._cost_sizes = np.abs(self.costs)

    def sides(self, numbers: Iterable[Number | None], sign: int) -> FloatArray:
        """Lower (sign -1) or upper (sign 1) sides of all the variables."""
        sides = np.array([sign * inf if side is None else float(side) for side in numbers])
        scaled: FloatArray = np.clip(sides * self.factors, -ENDLESS, ENDLESS)
        return scaled

    def problem(
        self, costs: FloatArray, lower: FloatArray, upper: FloatArray, *, whole: bool
    ) -> FloatProblem:
        """The program with these costs and sides, as HiGHS takes it."""
        matrix, integer = (self.starts, self.columns, self.entries), self.integer if whole else None
        return FloatProblem(*matrix, costs, lower, upper, by_rows=True, integer=integer)

    def activities(self, x: FloatArray) -> FloatArray:
        """Ax."""
        return np.bincount(self.rows, self.entries * x[self.columns], self.m).astype(float)

    def combined(self, y: FloatArray) -> FloatArray:
        """Aᵀy."""
        return np.bincount(self.columns, self.entries * y[self.rows], self.n).astype(float)

    def evaluate(
        self, y: FloatArray, weight: int, lower: FloatArray, upper: FloatArray
    ) -> Evaluation:
        """The bound that y proves on the costs (weight 1), or on 0 (weight 0)."""
        n = self.n
        side = np.where(y > 0, lower[n:], upper[n:])
        y = y * (np.abs(side) < ENDLESS)
        largest = float(np.abs(y).max(initial=0.0))
        if not largest < 1e40:
            return Evaluation(-inf, y, 0, y)
        shift = _MULTIPLIER_BITS - frexp(max(largest, 1e-9))[1]
        whole = np.rint(y * ldexp(1.0, shift))
        bound, reduced = self.proves(whole * ldexp(1.0, -shift), weight, lower, upper)
        return Evaluation(bound, whole, shift, reduced)

    def proves(
        self, y: FloatArray, weight: int, lower: FloatArray, upper: FloatArray
    ) -> tuple[float, FloatArray]:
        """The bound and the reduced costs, for any multipliers within a rounding of these."""
        n = self.n
        products = self.entries * y[self.rows]
        d = -np.bincount(self.columns, products, n).astype(float, copy=False)
        error = np.bincount(self.columns, np.abs(products), n).astype(float, copy=False)
        if weight:
            d += self.costs
            error += self._cost_sizes
        error *= self._doubt
        low, high, least, most = lower[:n], upper[:n], d - error, d + error
        terms = np.minimum(
            np.minimum(least * low, most * low), np.minimum(least * high, most * high)
        )
        terms = np.concatenate((terms, y * np.where(y > 0, lower[n:], upper[n:])))
        bound = float(terms.sum()) - _SUMMING * float(np.abs(terms).sum())
        reduced = np.maximum(least, np.minimum(most, 0.0))
        return bound if bound > -1e60 else -inf, reduced

    def exact(self, rows: np.ndarray, whole: FloatArray, shift: int | None) -> Multipliers:
        """Some of an evaluation's multipliers, on the exact rows. No shift means no objective."""
        exponents = self.exponents[rows]
        top, weight = int(exponents.max(initial=0)), 0
        if shift is not None:
            top = max(top, self.cost_exponent - shift)
            weight = 1 << top + shift - self.cost_exponent
        values = map(int.__lshift__, whole.astype(np.int64).tolist(), (top - exponents).tolist())
        return Multipliers(weight, dict(zip(rows.tolist(), values, strict=True)))
