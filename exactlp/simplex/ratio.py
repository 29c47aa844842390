"""The ratio test: how far the entering variable can move, and which variables then stop it."""

from __future__ import annotations

from certificates.rational import ZERO, Rational

from ..linalg.elimination import SparseVector
from .vertex import Vertex


def blocking(
    vertex: Vertex, entering: int, direction: int, column: SparseVector
) -> tuple[Rational | None, list[int]]:
    """The longest feasible step, or None if there is no end, and all who reach a side with it.

    The entering variable is among them if it reaches its own other side.
    """
    lower, upper, values = vertex.lower, vertex.upper, vertex.values
    rising = direction > 0
    stops = [
        (k, side)
        for k, entry in column.items()
        if (side := lower[k] if (entry > 0) == rising else upper[k]) is not None
    ]
    if stuck := [k for k, side in stops if values[k] == side]:  # no division is needed
        return ZERO, stuck
    steps = {k: abs((values[k] - side) / column[k]) for k, side in stops}
    if (other_side := upper[entering] if rising else lower[entering]) is not None:
        steps[entering] = abs(other_side - values[entering])
    if not steps:
        return None, []
    step = min(steps.values())
    return step, [k for k, length in steps.items() if length == step]
