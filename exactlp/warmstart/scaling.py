"""Exact scaling by powers of two, for models whose numbers floats cannot handle as they are."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from certificates.model import Side
from certificates.rational import Rational
from certificates.terms import Terms

from ..floats import magnitude
from ..problem import Outcome, Problem
from .highs import FloatProblem

_PASSES = 12
_TWO = Rational(2)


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


class Scaling:
    """A problem with the same bases as the original, whose numbers are near 1 where they can be.

    Variable k of the original is 2^powers[k] times that of `problem`, and the objective is
    2^cost_power times.
    """

    def __init__(self, original: Problem, floats: FloatProblem) -> None:
        n, m, rows = original.n, original.m, floats.rows
        columns = np.repeat(np.arange(n), np.diff(floats.starts))
        sizes = np.array(
            [magnitude(a) for column in original.columns for a in column.values()], float
        )
        by_row, by_column = np.zeros(m), np.zeros(n)
        for _ in range(_PASSES):  # least squares on the logarithms, one side at a time
            by_row = _means(rows, sizes + by_column[columns], m)
            by_column = _means(columns, by_row[rows] - sizes, n)
        powers = [round(power) for power in (*by_column.tolist(), *by_row.tolist())]
        shift = _median([*original.lower, *original.upper], powers * 2, -1)
        self.powers = [power + shift for power in powers]
        self.cost_power = _median(original.costs, self.powers, 1)

        def divided(sides: Sequence[Side]) -> list[Side]:
            return [s and s / _TWO**power for s, power in zip(sides, self.powers, strict=True)]

        self.problem = Problem(
            [
                {i: a * _TWO ** (powers[j] - powers[n + i]) for i, a in column.items()}
                for j, column in enumerate(original.columns)
            ],
            [c * _TWO ** (self.powers[j] - self.cost_power) for j, c in enumerate(original.costs)],
            divided(original.lower),
            divided(original.upper),
        )

    def undo(self, outcome: Outcome) -> Outcome:
        """An outcome of the scaled problem as one of the original."""

        def times(vector: Terms | None, powers: Sequence[int]) -> Terms | None:
            if vector is None:
                return None
            pairs = zip(vector.scaled, powers, strict=False)
            return Terms(vector.scale, [value * _TWO**power for value, power in pairs])

        dual_powers = [self.cost_power - power for power in self.powers[self.problem.n :]]
        return replace(
            outcome,
            primal=times(outcome.primal, self.powers),
            ray=times(outcome.ray, self.powers),
            dual=times(outcome.dual, dual_powers),
        )


def _means(groups: np.ndarray, values: np.ndarray, count: int) -> np.ndarray:
    totals = np.bincount(groups, values, count)
    return np.asarray(totals / np.maximum(np.bincount(groups, minlength=count), 1))


def _median(numbers: Sequence[Side], powers: Sequence[int], way: int) -> int:
    """The middle magnitude of the nonzero numbers, each times 2^(way·power)."""
    sizes = sorted(magnitude(v) + way * p for v, p in zip(numbers, powers, strict=False) if v)
    return sizes[len(sizes) // 2] if sizes else 0
