"""Sparse Gaussian elimination over the rationals.

Exact arithmetic has no round-off, so pivots are chosen for sparsity alone: singletons first, then
by the least Markowitz count (r - 1)(c - 1) among a few of the shortest rows and columns. Among
equals the shortest number wins, which keeps the entries of the factors short.

The same elimination serves long floats, whose pivots must not be tiny, and numbers modulo a prime.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from heapq import heapify, heappop, heappush
from typing import Literal, NamedTuple, TypeAlias

from certificates.rational import Rational

SparseVector: TypeAlias = dict[int, Rational]
Arithmetic: TypeAlias = Literal["rational", "floating", "modular"]

_LINES_SEARCHED = 3
_THRESHOLD = 4096  # how much smaller than the largest of its row a floating pivot may be


class Pivot(NamedTuple):
    """One step: `multipliers[i]` times the pivot row, less its pivot, was added to row i."""

    row: int
    column: int
    value: Rational
    rest_of_row: SparseVector
    multipliers: SparseVector


def eliminate(
    columns: Mapping[int, Mapping[int, Rational]], arithmetic: Arithmetic = "rational"
) -> Iterator[Pivot]:
    """Pivot until nothing is left. A column that gets no pivot depends on those that did."""
    rows, pattern = transposed(columns), {j: set(column) for j, column in columns.items()}
    yield from _singletons(rows, pattern)
    short_columns = [(len(members), j) for j, members in pattern.items()]
    short_rows = [(len(members), i) for i, members in rows.items()]
    heapify(short_columns)
    heapify(short_rows)
    while candidates := [(i, j) for j in _shortest(short_columns, pattern) for i in pattern[j]]:
        candidates += [(i, j) for i in _shortest(short_rows, rows) for j in rows[i]]
        if arithmetic == "floating":
            floor = {i: max(map(abs, rows[i].values())) / _THRESHOLD for i in dict(candidates)}
            candidates = [(i, j) for i, j in candidates if abs(rows[i][j]) >= floor[i]]
        fills = [(len(rows[i]) - 1) * (len(pattern[j]) - 1) for i, j in candidates]
        least = min(fills)
        row, column_index = min(
            (pair for pair, fill in zip(candidates, fills, strict=True) if fill == least),
            key=lambda pair: length(rows[pair[0]][pair[1]]) if arithmetic == "rational" else 0,
        )
        pivot = _pivot(rows, pattern, row, column_index)
        for j in pivot.rest_of_row:
            heappush(short_columns, (len(pattern[j]), j))
        for i in pivot.multipliers:
            heappush(short_rows, (len(rows[i]), i))
        yield pivot


def is_cheap(columns: Mapping[int, Mapping[int, Rational]], budget: int) -> bool:
    """Whether elimination takes at most so many products, of which a long one counts as several."""
    for pivot in eliminate(columns):
        row = pivot.rest_of_row.values()
        budget -= len(pivot.multipliers) * sum(1 + length(entry) // 256 for entry in row)
        if (budget := budget - length(pivot.value) // 256) < 0:
            return False
    return True


def transposed(lines: Mapping[int, Mapping[int, Rational]]) -> dict[int, SparseVector]:
    """A matrix by rows from the same by columns, or the reverse. Empty lines are left out."""
    crossing: dict[int, SparseVector] = {}
    for j, line in lines.items():
        for i, entry in line.items():
            if i in crossing:
                crossing[i][j] = entry
            else:
                crossing[i] = {j: entry}
    return crossing


def length(value: Rational) -> int:
    """The bits that a number takes."""
    return value.numerator.bit_length() + value.denominator.bit_length()


def _singletons(rows: dict[int, SparseVector], pattern: dict[int, set[int]]) -> Iterator[Pivot]:
    """The pivots that cause no fill, unit columns first."""
    waiting = [j for j, members in pattern.items() if len(members) == 1]
    while waiting:
        j = waiting.pop()
        if len(pattern[j]) == 1:
            (i,) = pattern.pop(j)
            rest = rows.pop(i)
            value = rest.pop(j)
            for k in rest:
                pattern[k].remove(i)
                if len(pattern[k]) == 1:
                    waiting.append(k)
            yield Pivot(i, j, value, rest, {})
    waiting = [i for i, members in rows.items() if len(members) == 1]
    while waiting:
        i = waiting.pop()
        if len(rows[i]) == 1:
            pivot = _pivot(rows, pattern, i, next(iter(rows[i])))
            waiting += [k for k in pivot.multipliers if len(rows[k]) == 1]
            yield pivot


def _shortest(
    heap: list[tuple[int, int]], lines: Mapping[int, SparseVector | set[int]]
) -> list[int]:
    """A few of the shortest nonempty lines. Outdated entries of the heap are dropped."""
    found: dict[int, int] = {}
    while heap and len(found) < _LINES_SEARCHED:
        count, index = heappop(heap)
        if count and index in lines and len(lines[index]) == count:
            found[index] = count
            if count == 1:
                break
    for index, count in found.items():
        heappush(heap, (count, index))
    return list(found)


def _pivot(
    rows: dict[int, SparseVector], pattern: dict[int, set[int]], row: int, column: int
) -> Pivot:
    rest = rows.pop(row)
    value = rest.pop(column)
    others = pattern.pop(column)
    others.remove(row)
    for j in rest:
        pattern[j].remove(row)
    multipliers, negated = {}, -value
    for i in others:
        target = rows[i]
        factor = multipliers[i] = target.pop(column) / negated
        for j, entry in rest.items():
            if j not in target:
                target[j] = factor * entry
                pattern[j].add(i)
            elif total := target[j] + factor * entry:
                target[j] = total
            else:
                del target[j]
                pattern[j].remove(i)
    return Pivot(row, column, value, rest, multipliers)
