"""Phase 1's auxiliary variable.

x0 gets a column that pushes basic variables which are beyond a side back within it. It starts at
the largest violation, and is minimised. If it reaches 0, those variables are feasible. If it
cannot, the dual values y satisfy Σ multiplier × side > 0 over the model's own rows and columns,
which makes them a Farkas certificate.

In a small model x0 covers every violation at once. In a large one that column would be dense, and
would tie parts of the model together that have nothing to do with each other, which makes every
number long. There x0 covers one violation at a time, while the other violated sides are set aside.
A model that is infeasible without them is infeasible with them too, so the certificate holds.
"""

from __future__ import annotations

from collections.abc import Iterator

from certificates.rational import ZERO, Rational

from ..linalg.elimination import SparseVector
from .vertex import Vertex


def rounds(vertex: Vertex) -> Iterator[None]:
    """Raise x0 and yield, for the caller to bring it to 0, until the vertex is feasible."""
    problem = vertex.problem
    pushes = {k: push for k in vertex.factors.rows if (push := _push(vertex, k))}
    for k, push in pushes.items():
        (vertex.lower if push > 0 else vertex.upper)[k] = None
    while pushes:
        covered = [max(pushes, key=lambda k: abs(pushes[k]))] if vertex.is_large else list(pushes)
        for k in covered:
            vertex.lower[k], vertex.upper[k] = problem.lower[k], problem.upper[k]
        _raise_auxiliary(vertex, {k: pushes.pop(k) for k in covered})
        yield
        vertex.upper[vertex.auxiliary] = ZERO
        for k in list(pushes):
            pushes[k] = _push(vertex, k)
            if not pushes[k]:
                del pushes[k]
                vertex.lower[k], vertex.upper[k] = problem.lower[k], problem.upper[k]


def _push(vertex: Vertex, k: int) -> Rational:
    """The least change that puts a variable between its true sides."""
    lower, upper, value = vertex.problem.lower[k], vertex.problem.upper[k], vertex.values[k]
    if lower is not None and value < lower:
        return lower - value
    return upper - value if upper is not None and value > upper else ZERO


def _raise_auxiliary(vertex: Vertex, pushes: SparseVector) -> None:
    x0, height = vertex.auxiliary, max(map(abs, pushes.values()))
    column: SparseVector = {}
    for k, push in pushes.items():
        # With one side only there is room to overshoot, which avoids a degenerate start.
        one_sided = vertex.lower[k] is None or vertex.upper[k] is None
        rate = push / (abs(push) if one_sided else height)
        vertex.values[k] += rate * height
        for i, entry in vertex.columns[k].items():
            column[i] = column.get(i, ZERO) - rate * entry
    vertex.columns[x0] = {i: entry for i, entry in column.items() if entry}
    vertex.upper[x0], vertex.values[x0], vertex.places[x0] = height, height, "upper"
