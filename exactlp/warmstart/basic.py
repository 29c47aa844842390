"""The exact primal and dual solution of a basis, without pivoting."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from certificates.rational import ZERO, Rational
from certificates.terms import Terms

from ..linalg.square import SingularError, SquareMatrix
from ..problem import Place, Problem
from ..watch import Watch


class BasicSolution:
    """What a basis stands for. Each part is computed when it is first asked for.

    Raises `SingularError`, now or then, if the places are no basis. Basic logicals take no part
    in the solves: their rows have the dual value 0, and their values follow from x.
    """

    def __init__(self, problem: Problem, places: Sequence[Place], watch: Watch) -> None:
        self.problem, self.places = problem, problem.settled(places)
        n = problem.n
        self._tight = tight = {i for i, place in enumerate(self.places[n:]) if place != "basic"}
        basic = {
            j: {i: entry for i, entry in column.items() if i in tight}
            for j, column in enumerate(problem.columns)
            if self.places[j] == "basic"
        }
        if len(basic) != len(tight):
            raise SingularError
        self._matrix = SquareMatrix(basic, watch.tick)

    @cached_property
    def primal(self) -> Terms:
        """x, by column."""
        problem, n = self.problem, self.problem.n
        levels = list(map(problem.level, range(len(self.places)), self.places))
        activities = problem.activities(levels)
        scale, basic = self._matrix.solve({i: levels[n + i] - activities[i] for i in self._tight})
        x = [level and level * scale for level in levels[:n]]
        for j, value in basic.items():
            x[j] = value
        return Terms(scale, x)

    @cached_property
    def dual(self) -> Terms:
        """y, by row."""
        costs = self.problem.costs
        scale, y = self._matrix.solve_transposed({j: costs[j] for j in self._matrix.columns})
        return Terms(scale, [y.get(i, ZERO) for i in range(self.problem.m)])

    @cached_property
    def values(self) -> Terms:
        """x and then Ax."""
        x = self.primal
        return Terms(x.scale, [*x.scaled, *self.problem.activities(x.scaled)])

    @cached_property
    def reduced_costs(self) -> Terms:
        """c - Aᵀy and then y."""
        return Terms(self.dual.scale, self.problem.reduced_costs(self.dual))

    @cached_property
    def primal_violation(self) -> Rational:
        """The farthest that a basic variable lies beyond a side."""
        problem, scale, worst = self.problem, self.values.scale, ZERO
        for k, value in enumerate(self.values.scaled):
            if self.places[k] == "basic":
                if (lower := problem.lower[k]) is not None and lower * scale - value > worst:
                    worst = lower * scale - value
                if (upper := problem.upper[k]) is not None and value - upper * scale > worst:
                    worst = value - upper * scale
        return worst / scale

    @cached_property
    def dual_violation(self) -> Rational:
        """The largest reduced cost of a variable that could improve the objective."""
        lower, upper, places = self.problem.lower, self.problem.upper, self.places
        wrong = [
            abs(d)
            for k, d in enumerate(self.reduced_costs.scaled)
            if d
            and places[k] != ("lower" if d > 0 else "upper")
            and (lower[k] is None or lower[k] != upper[k])
        ]
        return max(wrong, default=ZERO) / self.reduced_costs.scale

    @property
    def is_optimal(self) -> bool:
        """Whether the basis is exactly primal and dual feasible."""
        return not self.primal_violation and not self.dual_violation
