"""Exact scaling by powers of two, for models whose numbers floats cannot handle as they are."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from certificates.model import Side
from certificates.rational import Rational
from certificates.terms import Terms

from ..problem import Outcome, Problem


@lru_cache(4096)
def _two_to(power: int) -> Rational:
    return Rational(2) ** power


class Scaling:
    """A problem with the same bases as the original, whose numbers are near 1 where they can be.

    Variable k of the original is 2^powers[k] times that of `problem`, and the objective is
    2^cost_power times.
    """

    def __init__(self, original: Problem, powers: Sequence[int], cost_power: int) -> None:
        self.powers, self.cost_power = powers, cost_power
        n = original.n

        def divided(sides: Sequence[Side]) -> list[Side]:
            return [s and s / _two_to(power) for s, power in zip(sides, self.powers, strict=True)]

        self.problem = Problem(
            [
                {i: a * _two_to(powers[j] - powers[n + i]) for i, a in column.items()}
                for j, column in enumerate(original.columns)
            ],
            [c * _two_to(self.powers[j] - self.cost_power) for j, c in enumerate(original.costs)],
            divided(original.lower),
            divided(original.upper),
        )

    def undo(self, outcome: Outcome) -> Outcome:
        """An outcome of the scaled problem as one of the original."""

        def times(vector: Terms | None, powers: Sequence[int]) -> Terms | None:
            if vector is None:
                return None
            pairs = zip(vector.scaled, powers, strict=False)
            return Terms(vector.scale, [value * _two_to(power) for value, power in pairs])

        dual_powers = [self.cost_power - power for power in self.powers[self.problem.n :]]
        return replace(
            outcome,
            primal=times(outcome.primal, self.powers),
            ray=times(outcome.ray, self.powers),
            dual=times(outcome.dual, dual_powers),
        )
