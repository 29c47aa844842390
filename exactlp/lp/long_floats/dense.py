"""The whole tableau of a basis, computed in FLINT's long floats.

Basic columns with one entry, logicals among them, each settle one row. The rest of the basis is a
square *kernel*, and only that is solved with. So a model with few rows or few columns is cheap.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
from flint import arb, arb_mat, ctx, fmpq, fmpq_mat

from certificates.rational import ONE, ZERO, Rational

from ...linalg.approximate import FloatArray, Integers
from ...linalg.equilibration import balance
from ...linalg.floats import magnitude
from ...linalg.square import SingularError
from ...problem import Place, Problem
from .snapshot import NOTHING, RoundedTableau, probe_value

_PRODUCTS_AT_ONCE = 10**7  # a call of FLINT cannot be interrupted


class DenseSource:
    """Snapshots of one problem. The objective is kept as its row m."""

    def __init__(self, problem: Problem, tick: Callable[[], None]) -> None:
        self.problem, self.tick, n, m = problem, tick, problem.n, problem.m
        self.singles = {n + i: (i, -ONE) for i in range(m)}
        self.singles.update(
            (j, next(iter(column.items())))
            for j, column in enumerate(problem.columns)
            if len(column) == 1
        )
        self.slots = {
            j: slot for slot, j in enumerate(j for j in range(n) if j not in self.singles)
        }
        self.costs = [*problem.costs, *[ZERO] * m]
        self._exact = fmpq_mat(m + 1, len(self.slots))
        for j, slot in self.slots.items():
            for i, entry in (*problem.columns[j].items(), (m, problem.costs[j])):
                self._exact[i, slot] = fmpq(int(entry.numerator), int(entry.denominator))
            tick()
        self._bits, self._long = 0, np.empty(0, object)
        self._units = np.append(*balance(problem))  # of each variable, and then the objective

    def snapshot(self, places: Sequence[Place], bits: int) -> RoundedTableau:
        """The tableau in floats of so many bits."""
        with _precision(bits):
            if bits != self._bits:
                self._bits, self._long = bits, _array(arb_mat(self._exact).mid())
            return self._snapshot(places, bits, self._units)

    def _snapshot(self, places: Sequence[Place], bits: int, units: Integers) -> RoundedTableau:
        problem = self.problem
        sides = [problem.resting(k, place) for k, place in enumerate(places)]
        nonbasic = [k for k, p in enumerate(places) if p != "basic" and not problem.is_fixed(k)]
        basic = [k for k, place in enumerate(places) if place == "basic"]
        basis = _Basis(self, basic, len(nonbasic))
        levels = {k: level for k, side in enumerate(sides) if (level := problem.level(k, side))}
        known = [probe_value(k, int(units[k])) for k in basis.variables]
        probe = dict(zip(basis.variables, known, strict=True))
        rim = np.concatenate([*map(_array, basis.solve(self.sums([levels, probe])))])
        rim[:-1, 1] += np.array([_long(value) for value in known], object)
        for row, k in enumerate(basis.variables):
            lower, upper = problem.lower[k], problem.upper[k]
            if lower is not None and upper is not None:
                beyond = rim[row, 0] - _long(upper - lower)
                if abs(beyond) < abs(rim[row, 0]):
                    sides[k], rim[row, 0] = "upper", beyond
        width = max(
            2 * len(basis.kernel),
            _PRODUCTS_AT_ONCE // (1 + (20 + len(basis.kernel)) * problem.m),
            1,
        )
        parts = []
        for first in range(0, len(nonbasic), width):
            self.tick()
            blocks = basis.solve(self.columns(nonbasic[first : first + width]))
            parts.append(_split(np.concatenate([*map(_array, blocks)])))
        mantissas, exponents = map(np.hstack, zip(*parts, _split(rim), strict=True))
        size = max((magnitude(level) - units[k] for k, level in levels.items()), default=NOTHING)
        exponents += np.append(units[nonbasic], [0, 0]) - units[[*basis.variables, -1], None]
        return RoundedTableau.of(
            basis.variables, nonbasic, sides, units, mantissas, exponents, size, bits
        )

    def columns(self, variables: Sequence[int]) -> Any:
        """The columns of some variables, each with its cost below it."""
        block = np.full((self.problem.m + 1, len(variables)), arb(0), object)
        dense = [position for position, k in enumerate(variables) if k in self.slots]
        block[:, dense] = self._long[:, [self.slots[variables[position]] for position in dense]]
        for position, k in enumerate(variables):
            if k in self.singles:
                row, entry = self.singles[k]
                block[row, position], block[-1, position] = _long(entry), _long(self.costs[k])
        return block

    def sums(self, points: Sequence[dict[int, Rational]]) -> Any:
        """For each point, the sum of the columns times its values."""
        dense = [k for k in self.slots if any(k in point for point in points)]
        weights = [_long(point.get(k, ZERO)) for k in dense for point in points]
        block = _array(_matrix(self.columns(dense)) * arb_mat(len(dense), len(points), weights))
        for position, point in enumerate(points):
            for k in point.keys() & self.singles.keys():
                row, entry = self.singles[k]
                block[row, position] += _long(entry * point[k])
                if self.costs[k]:
                    block[-1, position] += _long(self.costs[k] * point[k])
        return block


class _Basis:
    """A basis in long floats. `variables` has those of the kernel first."""

    def __init__(self, source: DenseSource, basic: Sequence[int], uses: int) -> None:
        m = source.problem.m
        singles = [k for k in basic if k in source.singles]
        self.kernel = [k for k in basic if k not in source.singles]
        self.variables = self.kernel + singles
        self._settled = [source.singles[k][0] for k in singles]
        self._rows = sorted(set(range(m)).difference(self._settled))
        if len(basic) != m or len(self._rows) != len(self.kernel):
            raise SingularError
        entries = [source.singles[k][1] for k in singles]
        self._scaled = [row for row, entry in enumerate(entries) if entry != -ONE]
        self._factors = np.array([_long(-1 / entries[row]) for row in self._scaled], object)
        self._costs = [
            arb_mat(1, len(part), [_long(source.costs[k]) for k in part])
            for part in (self.kernel, singles)
        ]
        block = source.columns(self.kernel)
        self._square, self._rest = -_matrix(block[self._rows]), self._lower_part(block)
        self._inverse = None
        if uses > 2 * len(self.kernel):  # a product is faster than a solve, but loses more bits
            self._inverse = self._solved(self._square**0)

    def _solved(self, right: Any) -> Any:
        if self._inverse is not None:
            return (self._inverse * right).mid()
        try:
            return self._square.solve(right, algorithm="approx")
        except ZeroDivisionError:
            raise SingularError from None

    def _lower_part(self, block: Any) -> Any:
        part = block[self._settled]
        part[self._scaled] *= self._factors[:, None]
        return _matrix(part)

    def solve(self, block: Any) -> tuple[Any, Any, Any]:
        """What a unit of each column adds to the kernel's variables, the others and the cost."""
        upper = self._solved(_matrix(block[self._rows]))
        lower = (self._lower_part(block) + self._rest * upper).mid()
        cost = _matrix(block[-1:]) + self._costs[0] * upper + self._costs[1] * lower
        return upper, lower, cost.mid()


@contextmanager
def _precision(bits: int) -> Iterator[None]:
    before, ctx.prec = ctx.prec, bits
    try:
        yield
    finally:
        ctx.prec = before


def _long(value: Rational) -> Any:
    top = arb(int(value.numerator))
    return top if value.denominator == 1 else (top / int(value.denominator)).mid()


def _matrix(block: Any) -> Any:
    return arb_mat(*block.shape, block.ravel().tolist())


def _array(matrix: Any) -> Any:
    shape = matrix.nrows(), matrix.ncols()
    return np.fromiter(matrix.entries(), object, shape[0] * shape[1]).reshape(shape)


def _split(block: Any) -> tuple[FloatArray, Integers]:
    """Mantissas and exponents. Only numbers beyond the range of doubles take the slow way."""
    numbers = block.ravel()
    doubles = np.fromiter(map(float, numbers), float, len(numbers))
    mantissas, short = np.frexp(doubles)
    exponents = np.where(doubles == 0, NOTHING, short.astype(np.int64))
    for k in np.flatnonzero(~((np.abs(doubles) > 1e-300) & (np.abs(doubles) < 1e300))).tolist():
        if not numbers[k].is_zero():
            whole, power = map(int, numbers[k].mid().man_exp())
            mantissas[k] = whole / (1 << whole.bit_length())
            exponents[k] = power + whole.bit_length() if whole else NOTHING
    return mantissas.reshape(block.shape), exponents.reshape(block.shape)
