"""One exact solve with a large sparse matrix, and one with its transpose.

Most of a basis is triangular. Peeling off singleton rows and columns leaves a kernel, which falls
into independent blocks. Small dense blocks go to fraction-free elimination, large ones to numeric
lifting. Where floats are too coarse for that, FLINT takes the dense blocks, and rational LU
the rest. Results come multiplied by the longest denominator, so that substituting them into the
triangular part needs no long gcd.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, TypeAlias

from certificates.rational import ZERO, Rational

from . import elimination
from .bareiss import solve_dense
from .elimination import SparseVector
from .lu import Factors
from .whole import WholeSystem

if TYPE_CHECKING:
    from .approximate import Solver

_SparseLines: TypeAlias = Mapping[int, Mapping[int, Rational]]
_Pivots: TypeAlias = list[tuple[int, int]]

_LIFT_FROM = 25  # the order of a block
_MODULAR_UP_TO = 600  # FLINT is dense, and cannot be interrupted


class SingularError(ArithmeticError):
    """The matrix is singular, or not square."""


class SquareMatrix:
    """A matrix given by columns, with rows and columns under any integer labels."""

    def __init__(self, columns: _SparseLines, tick: Callable[[], None]) -> None:
        rows = elimination.transposed(columns)
        if len(rows) != len(columns):
            raise SingularError
        self.rows, self.columns = rows, columns
        live_rows, live_columns = set(rows), set(columns)
        self._column_singletons = _peel(columns, rows, live_columns, live_rows)
        self._row_singletons = _peel(rows, columns, live_rows, live_columns)
        self._blocks = [
            _DiagonalBlock(block_rows, block_columns, rows, tick)
            for block_rows, block_columns in _components(rows, columns, live_rows, live_columns)
        ]

    def work(self) -> int:
        """A bound on the work of lifting: the nonzeros times the bits of the determinant."""
        return sum(block.work() for block in self._blocks if block.solvers)

    def is_ill_conditioned(self) -> bool:
        """Whether a solve has shown that floats are too coarse for this matrix."""
        return any(block.ill_conditioned for block in self._blocks)

    def solve(
        self, right: Mapping[int, Rational], bits: int | None = None
    ) -> tuple[int, SparseVector]:
        """A scale, and that scale times the x with Bx = right.

        With `bits`, lifting stops at about so many right bits, and x is only an estimate.
        """
        last = [(i, j) for j, i in reversed(self._column_singletons)]
        return self._solve(self.rows, right, self._row_singletons, last, bits, transposed=False)

    def solve_transposed(
        self, right: Mapping[int, Rational], bits: int | None = None
    ) -> tuple[int, SparseVector]:
        """A scale, and that scale times the y with Bᵀy = right."""
        last = [(j, i) for i, j in reversed(self._row_singletons)]
        return self._solve(
            self.columns, right, self._column_singletons, last, bits, transposed=True
        )

    def _solve(
        self,
        equations: _SparseLines,
        right: Mapping[int, Rational],
        first: _Pivots,
        last: _Pivots,
        bits: int | None,
        *,
        transposed: bool,
    ) -> tuple[int, SparseVector]:
        x: SparseVector = {}
        scale = 1

        def rest(equation: int) -> Rational:
            total = right[equation] * scale if equation in right else ZERO
            for k, entry in equations[equation].items():
                if k in x:
                    total -= entry * x[k]
            return total

        def substitute(pivots: _Pivots) -> None:
            for equation, unknown in pivots:
                if total := rest(equation):
                    x[unknown] = total / equations[equation][unknown]

        substitute(first)
        parts = [block.solve(rest, bits, transposed=transposed) for block in self._blocks]
        scale = max((own for own, _ in parts), default=1)
        if scale != 1:
            x = {k: value * scale for k, value in x.items()}
        for own, part in parts:
            factor = Rational(scale, own)
            x.update((k, value * factor) for k, value in part.items() if value)
        substitute(last)
        return scale, x


class _DiagonalBlock:
    def __init__(
        self, rows: list[int], columns: list[int], matrix: _SparseLines, tick: Callable[[], None]
    ) -> None:
        if len(rows) != len(columns):
            raise SingularError
        self.row_labels, self.column_labels, self.tick = rows, columns, tick
        position = {j: k for k, j in enumerate(columns)}
        self.rows = [{position[j]: a for j, a in matrix[i].items() if j in position} for i in rows]
        self.columns: list[SparseVector] = [{} for _ in columns]
        for i, row in enumerate(self.rows):
            for j, entry in row.items():
                self.columns[j][i] = entry
        self.nonzeros, self.ill_conditioned = sum(map(len, self.rows)), False
        self._denominator = 1  # of the latest solution; the next has much the same
        self.solvers: tuple[Solver, Solver] | None = None
        if len(rows) >= _LIFT_FROM:
            from .approximate import float_solvers

            self.solvers = float_solvers(self.rows)

    @cached_property
    def factors(self) -> Factors:
        factors = Factors(dict(enumerate(self.columns)), self.tick)
        if len(factors.rows) < len(self.rows):
            raise SingularError
        return factors

    def work(self) -> int:
        sampled = self.rows[:: len(self.rows) // 32 + 1]
        bits = sum(max(map(elimination.length, row.values())) for row in sampled)
        return self.nonzeros * len(self.rows) * bits // len(sampled)

    def _whole_solution(
        self,
        equations: list[SparseVector],
        right: list[Rational],
        bits: int | None,
        *,
        transposed: bool,
    ) -> tuple[int, list[int]] | None:
        order = len(equations)
        if order < _LIFT_FROM:
            return (
                solve_dense(equations, right, self.tick) if 2 * self.nonzeros > order**2 else None
            )
        system = WholeSystem(equations, right)
        if self.solvers is not None:
            from .lifting import estimate, lift

            solver = self.solvers[transposed]
            if bits and (found := estimate(system, solver, bits)):
                return found
            if found := lift(system, solver, self.tick, self._denominator):
                self._denominator = found[0]
                return found
        self.ill_conditioned = True
        if order > _MODULAR_UP_TO or 12 * self.nonzeros < order**2:
            return None
        try:
            from .modular import solve_modular
        except ImportError:  # FLINT only saves time
            return None
        self.tick()
        if found := solve_modular(system):
            return found
        raise SingularError

    def solve(
        self, rest: Callable[[int], Rational], bits: int | None, *, transposed: bool
    ) -> tuple[int, SparseVector]:
        labels = (self.row_labels, self.column_labels)
        right, unknowns = list(map(rest, labels[transposed])), labels[not transposed]
        if not any(right):
            return 1, {}
        equations = self.columns if transposed else self.rows
        found = self._whole_solution(equations, right, bits, transposed=transposed)
        if found:
            return found[0], dict(zip(unknowns, map(Rational, found[1]), strict=True))
        solve = self.factors.solve_transposed if transposed else self.factors.solve
        x = solve({k: value for k, value in enumerate(right) if value})
        return 1, {unknowns[k]: value for k, value in x.items()}


def _peel(
    lines: _SparseLines, crossing: _SparseLines, live: set[int], live_crossing: set[int]
) -> _Pivots:
    """Remove lines with one live entry, each with the line that crosses it there."""
    counts = {k: len(live_crossing.intersection(lines[k])) for k in live}
    waiting = [k for k, count in counts.items() if count <= 1]
    pivots = []
    while waiting:
        line = waiting.pop()
        if not counts[line]:
            raise SingularError
        (other,) = live_crossing.intersection(lines[line])
        live.remove(line)
        live_crossing.remove(other)
        pivots.append((line, other))
        for k in crossing[other]:
            if k in live:
                counts[k] -= 1
                if counts[k] == 1:
                    waiting.append(k)
    return pivots


def _components(
    rows: _SparseLines, columns: _SparseLines, live_rows: set[int], live_columns: set[int]
) -> Iterator[tuple[list[int], list[int]]]:
    """Split the live part into blocks that share no row or column. This empties both sets."""
    while live_rows:
        block_rows, block_columns = [live_rows.pop()], []
        for i in block_rows:  # it grows as we go
            for j in live_columns.intersection(rows[i]):
                live_columns.remove(j)
                block_columns.append(j)
                reached = live_rows.intersection(columns[j])
                live_rows.difference_update(reached)
                block_rows += reached
        yield sorted(block_rows), sorted(block_columns)
