"""Which of HiGHS's methods to run on a problem that has no basis yet.

The choice goes by the problem's shape and by iterations counted, never by the clock. Different
methods can end at different optima, and a model must get the same answer on every run.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from certificates import Status

from ..highs import FloatProblem, Guess, guess_basis
from ..problem import Place
from ..watch import Watch

_MANY_ROWS, _SOME_ROWS = 800, 100
_HEAVY = 300_000  # nonzeros
_WIDE = 20  # columns to a row
_NETWORK = 2.5  # entries to a column
_INTERIOR = {"solver": "ipx", "ipm_iteration_limit": 500}


def first_guess(problem: FloatProblem, start: Sequence[Place] | None, watch: Watch) -> Guess:
    """What HiGHS makes of a problem, from a basis or else by the method that suits it."""
    n = len(problem.costs)
    for options in trials(len(problem.lower) - n, n, len(problem.entries)) if start is None else ():
        guess = guess_basis(problem, None, watch, **options)
        has_basis = guess.places is not None and guess.status != Status.LIMIT
        if has_basis or guess.status in (Status.INFEASIBLE, Status.UNBOUNDED):
            return guess
    return guess_basis(problem, start, watch)


def trials(rows: int, columns: int, nonzeros: int) -> list[dict[str, Any]]:
    """The options of the runs to try, in order, before the simplex with no limit.

    The simplex is the faster on small models and on near-networks. It takes a few iterations for
    each row, and on a wide model each of them reads the whole matrix, so there the interior point
    wins from fewer rows. On a heavy model of another shape the interior point is slow however easy
    the model is, so the simplex first gets enough iterations for an easy one.
    """
    if nonzeros <= _NETWORK * columns:
        return []
    heavy, wide = nonzeros >= _HEAVY, columns >= _WIDE * rows
    if rows < _MANY_ROWS:
        return [_INTERIOR] if heavy and wide and rows >= _SOME_ROWS else []
    brief = {"simplex_iteration_limit": rows // 4}
    return [brief, _INTERIOR] if heavy and not wide else [_INTERIOR]
