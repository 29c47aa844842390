"""A problem in floats, as HiGHS takes it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from certificates.model import Side

from ..linalg.approximate import FloatArray
from ..linalg.floats import guess
from ..problem import Place, Problem


@dataclass(frozen=True)
class FloatProblem:
    """A `Problem` in floats, with a compressed matrix, and the sides of columns before rows'."""

    starts: np.ndarray  #: where each column's entries begin, or each row's if `by_rows`
    indices: np.ndarray
    entries: FloatArray
    costs: FloatArray
    lower: FloatArray
    upper: FloatArray
    by_rows: bool = False
    integer: np.ndarray | None = None  #: for each column, whether it must be whole

    @classmethod
    def of(cls, problem: Problem) -> FloatProblem:
        """The nearest problem in floats."""
        columns = problem.columns
        return cls(
            np.cumsum([0, *map(len, columns)], dtype=np.int32),
            np.fromiter(chain.from_iterable(columns), np.int32),
            floats_of([entry for column in columns for entry in column.values()], 0.0),
            floats_of(problem.costs, 0.0),
            floats_of(problem.lower, -np.inf),
            floats_of(problem.upper, np.inf),
        )

    def levels(self, places: Sequence[Place]) -> FloatArray:
        """The value of each variable at its side."""
        at = np.array(places)
        return np.where(at == "upper", self.upper, np.where(at == "free", 0, self.lower))


def is_badly_scaled(problem: Problem, floats: FloatProblem) -> bool:
    """Whether HiGHS would drop numbers of this problem, or take them for infinite or for zero."""
    entries = np.abs(floats.entries)
    if entries.size and not (entries.min() > 1e-10 and entries.max() < 1e12):
        return True
    sides = np.concatenate([floats.lower, floats.upper])
    for numbers, exact in (
        (floats.costs, problem.costs),
        (sides[np.isfinite(sides)], [*problem.lower, *problem.upper]),
    ):
        largest = np.abs(numbers).max(initial=0.0)
        if largest > 1e15 or (largest < 1e-6 and any(exact)):
            return True
    return False


def floats_of(numbers: Sequence[Side], absent: float = 0.0) -> FloatArray:
    """The nearest floats. Equal numbers are mostly one object, so each is converted only once."""
    identities = np.fromiter(map(id, numbers), np.uintp, len(numbers))
    _, first, position = np.unique(identities, return_index=True, return_inverse=True)
    distinct = map(numbers.__getitem__, first.tolist())
    return np.array([absent if number is None else guess(number) for number in distinct])[position]
