"""The level between doubles and rationals: the simplex in long floats.

A dense problem goes to `rounds`, and a sparse one to `boosting`. So does what `rounds` leaves.
These modules import FLINT. What is here does not, so that asking costs an ordinary model nothing.
"""

from __future__ import annotations

from ...problem import Problem

_MOST_CELLS = 5_000_000


def is_dense(problem: Problem) -> bool:
    """Whether the matrix, without its columns of one entry, is a tenth full and not huge."""
    lengths = [len(column) for column in problem.columns if len(column) > 1]
    return 0 < problem.m * len(lengths) <= min(10 * sum(lengths), _MOST_CELLS)
