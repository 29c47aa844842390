"""A first basis that is better than the slack basis, and as cheap to factorise."""

from __future__ import annotations

from heapq import heapify, heappop, heappush

from ..problem import Place, Problem
from .vertex import TEXTBOOK_ROWS


def crash(problem: Problem) -> list[Place]:
    """Replace logicals of equality rows, which would all have to leave, by a triangle of columns.

    Rows are taken shortest first. A row's other columns are then barred, which keeps the triangle.
    """
    places, n = problem.slack_basis(), problem.n
    if problem.m <= TEXTBOOK_ROWS:
        return places
    lower, upper = problem.lower, problem.upper
    rows: dict[int, set[int]] = {
        k - n: set() for k in range(n, len(lower)) if lower[k] is not None and lower[k] == upper[k]
    }
    for j, column in enumerate(problem.columns):
        if lower[j] is None or lower[j] != upper[j]:
            for i in column.keys() & rows.keys():
                rows[i].add(j)

    def preference(j: int) -> tuple[int, int, int]:
        return (lower[j] is not None) + (upper[j] is not None), len(problem.columns[j]), j

    heap = [(len(members), i) for i, members in rows.items()]
    heapify(heap)
    while heap:
        count, i = heappop(heap)
        if count and i in rows and count == len(rows[i]):
            members = rows.pop(i)
            places[min(members, key=preference)], places[n + i] = "basic", "lower"
            for j in members:
                for other in problem.columns[j].keys() & rows.keys():
                    rows[other].remove(j)
                    heappush(heap, (len(rows[other]), other))
    return places
