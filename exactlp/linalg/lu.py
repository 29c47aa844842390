"""A sparse rational LU factorisation that follows the basis from pivot to pivot.

    R_k ⋯ R_1 L⁻¹ B = U

Each column of B is filed under its pivot row, so U is triangular in the order `_rank`. A change of
column (Forrest and Tomlin, 1972) puts the new column, transformed by L and the R's, at the end of
U and clears the old row with one more R. Unlike the product form, this stores no column of B⁻¹A,
whose entries are as long as det B; the factors stay nearly as short as the model's own numbers.

Every triangular solve visits only the nonzeros that it reaches, through a heap.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from heapq import heapify, heappop, heappush

from certificates.rational import ZERO, Rational

from .elimination import Arithmetic, SparseVector, eliminate, transposed


class Factors:
    """The factors of a largest nonsingular part of the given columns.

    `rows` maps each column that was kept to its pivot row. Solves need every row to have one.
    Off-diagonal entries are stored negated, so that substitution only adds.
    """

    def __init__(
        self,
        columns: Mapping[int, Mapping[int, Rational]],
        tick: Callable[[], None],
        arithmetic: Arithmetic = "rational",
    ) -> None:
        pivots = []
        for pivot in eliminate(columns, arithmetic):
            pivots.append(pivot)
            if pivot.multipliers:
                tick()
        self.rows = {pivot.column: pivot.row for pivot in pivots}
        self._columns = {pivot.row: pivot.column for pivot in pivots}
        self._order = [pivot.row for pivot in pivots]
        self._first_rank = {row: rank for rank, row in enumerate(self._order)}
        self._rank = dict(self._first_rank)
        self._diagonal = {pivot.row: pivot.value for pivot in pivots}
        self._l_columns = {pivot.row: pivot.multipliers for pivot in pivots if pivot.multipliers}
        self._l_rows = transposed(self._l_columns)
        self._u_rows = {
            pivot.row: {self.rows[j]: -a for j, a in pivot.rest_of_row.items() if j in self.rows}
            for pivot in pivots
        }
        self._u_columns: dict[int, SparseVector] = {row: {} for row in self._order}
        self._u_columns.update(transposed(self._u_rows))
        self._etas: list[tuple[int, SparseVector]] = []
        self.entries = sum(len(p.multipliers) + len(p.rest_of_row) + 1 for p in pivots)
        self.work = sum(len(p.multipliers) * len(p.rest_of_row) for p in pivots)  #: in products
        self.added = 0  #: the entries that changes of column have stored

    def spike(self, column: Mapping[int, Rational]) -> SparseVector:
        """The first half of a solve, which `replace` needs too: R L⁻¹ column."""
        x = dict(column)
        self._through_l(x, self._l_columns, 1)
        for row, eta in self._etas:
            if shared := eta.keys() & x.keys():
                total = sum([eta[i] * x[i] for i in shared], x.pop(row, ZERO))
                if total:
                    x[row] = total
        return x

    def finish(self, spike: SparseVector) -> SparseVector:
        """The second half of a solve. The result is by column of B."""
        x, columns = dict(spike), self._columns
        self._through_u(x, self._u_columns, -1)
        return {columns[row]: value for row, value in x.items()}

    def solve(self, right: Mapping[int, Rational]) -> SparseVector:
        """x with Bx = right."""
        return self.finish(self.spike(right))

    def solve_transposed(self, right: Mapping[int, Rational]) -> SparseVector:
        """y with Bᵀy = right, which is by column of B."""
        y = {self.rows[j]: value for j, value in right.items()}
        self._through_u(y, self._u_rows, 1)
        for row, eta in reversed(self._etas):
            if value := y.get(row):
                for i, entry in eta.items():
                    y[i] = y[i] + entry * value if i in y else entry * value
        self._through_l(y, self._l_rows, -1)
        return y

    def replace(self, leaving: int, entering: int, spike: SparseVector) -> None:
        """Exchange a column of B for the one with this spike."""
        row = self.rows.pop(leaving)
        eta = {row: self._diagonal[row]}  # becomes the combination of U's rows that clears this one
        self._through_u(eta, self._u_rows, 1)
        del eta[row]
        for i in self._u_columns[row]:
            del self._u_rows[i][row]
        for j in self._u_rows[row]:
            del self._u_columns[j][row]
        column = self._u_columns[row] = {i: -value for i, value in spike.items() if i != row}
        for i, value in column.items():
            self._u_rows[i][row] = value
        self._u_rows[row] = {}
        self._diagonal[row] = sum(
            [eta[i] * spike[i] for i in eta.keys() & spike.keys()], spike.get(row, ZERO)
        )
        if eta:
            self._etas.append((row, eta))
        self._rank[row] = len(self._order)
        self._order.append(row)
        self.rows[entering], self._columns[row] = row, entering
        self.added += len(eta) + len(spike)

    def _through_l(self, x: SparseVector, links: Mapping[int, SparseVector], way: int) -> None:
        rank = self._first_rank
        _substitute(x, [way * rank[i] for i in x if i in links], way, rank, self._order, links)
        for i in [i for i, value in x.items() if not value]:
            del x[i]

    def _through_u(self, x: SparseVector, links: Mapping[int, SparseVector], way: int) -> None:
        rank, order, diagonal = self._rank, self._order, self._diagonal
        heap = [way * rank[i] for i in x]
        heapify(heap)
        while heap:
            row = order[way * heappop(heap)]
            if not x[row]:
                del x[row]
                continue
            value = x[row] = x[row] / diagonal[row]
            for i, entry in links[row].items():
                if i in x:
                    x[i] += entry * value
                else:
                    x[i] = entry * value
                    heappush(heap, way * rank[i])


def _substitute(
    x: SparseVector,
    heap: list[int],
    way: int,
    rank: Mapping[int, int],
    order: Sequence[int],
    links: Mapping[int, SparseVector],
) -> None:
    """Solve in place with a unit triangle, forwards (`way` 1) or backwards (-1)."""
    heapify(heap)
    while heap:
        row = order[way * heappop(heap)]
        if value := x[row]:
            for i, entry in links[row].items():
                if i in x:
                    x[i] += entry * value
                else:
                    x[i] = entry * value
                    if i in links:
                        heappush(heap, way * rank[i])
