"""Every row of the inverse of a sparse matrix, from few solves.

Equation i of M·M⁻¹ = I says Σ M[i][j]·(row j of M⁻¹) = e_i. When all but one of the rows in that
sum are known, the last follows by adding a few vectors, with short multipliers and no long gcd. A
solve is needed only when no equation is that far, which for the triangular part of M is never.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from heapq import heapify, heappop, heappush
from typing import TypeAlias

from gmpy2 import gcd

from certificates.rational import ONE, Rational, lcm

from ..linalg.elimination import SparseVector

#: A positive denominator, and the nonzero numerators over it.
Line: TypeAlias = tuple[int, dict[int, int]]
Matrix: TypeAlias = Mapping[int, Mapping[int, Rational]]
Solve: TypeAlias = Callable[[Mapping[int, Rational]], tuple[int, SparseVector]]

_KEPT_BYTES = 2**29  # rows that do not fit are forgotten, which only means more solves
_BYTES_PER_ENTRY = 120


def solved_row(solve_transposed: Solve, j: int) -> Line:
    """One row of the inverse, by a solve."""
    scale, y = solve_transposed({j: ONE})
    common = lcm(*{value.denominator for value in y.values()})
    return scale * common, {i: v.numerator * (common // v.denominator) for i, v in y.items()}


def inverse_rows(
    rows: Matrix, columns: Matrix, solve: Solve, kept_bytes: int = _KEPT_BYTES
) -> Iterator[tuple[int, Line]]:
    """Each row of M⁻¹ with its column of M, in no set order. `solve` is with the transpose."""
    unknown = {i: set(row) for i, row in rows.items()}
    uses = {j: len(column) for j, column in columns.items()}  # equations that may still need row j
    kept: dict[int, Line] = {}
    free_bytes = kept_bytes
    nearest = [(len(names), i) for i, names in unknown.items()]
    heapify(nearest)
    while nearest:
        count, i = heappop(nearest)
        if count != len(unknown[i]):
            continue
        if not count:
            for j in rows[i]:
                uses[j] -= 1
                if not uses[j] and j in kept:
                    free_bytes += _size(kept.pop(j))
            continue
        j = max(unknown[i], key=lambda j: (len(columns[j]), j))
        if all(k == j or k in kept for k in rows[i]):
            pivot = rows[i][j]
            others = [(-entry / pivot, kept[k]) for k, entry in rows[i].items() if k != j]
            line = _weighted_sum([(1 / pivot, (1, {i: 1})), *others])
        else:
            line = solved_row(solve, j)
        yield j, line
        if _size(line) <= free_bytes:
            kept[j] = line
            free_bytes -= _size(line)
        for other in columns[j]:
            unknown[other].remove(j)
            heappush(nearest, (len(unknown[other]), other))


def combination(terms: Iterable[tuple[int, Mapping[int, int]]]) -> dict[int, int]:
    """Σ weight × vector, without its zeros."""
    total: dict[int, int] = {}
    for weight, vector in terms:
        for k, entry in vector.items():
            if k in total:
                total[k] += weight * entry
            else:
                total[k] = weight * entry
    return {k: value for k, value in total.items() if value}


def _weighted_sum(terms: Iterable[tuple[Rational, Line]]) -> Line:
    weighted = [(weight / q, vector) for weight, (q, vector) in terms]
    q = lcm(*[weight.denominator for weight, _ in weighted])
    total = combination((w.numerator * (q // w.denominator), vector) for w, vector in weighted)
    shared = gcd(q, *total.values())
    return q // shared, total if shared == 1 else {k: p // shared for k, p in total.items()}


def _size(line: Line) -> int:
    return len(line[1]) * (_BYTES_PER_ENTRY + line[0].bit_length() // 8)
