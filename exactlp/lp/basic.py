"""The exact primal and dual solution of a basis, without pivoting."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property

from certificates.rational import ZERO, Rational
from certificates.terms import Terms

from ..linalg.square import SingularError, SquareMatrix
from ..problem import Place, Problem
from ..watch import Watch

_LONG_WORK = 5 * 10**8  # about a second
_ESTIMATE_BITS, _NOISE_BITS = 320, 100


class BasicSolution:
    """What a basis stands for. Each part is computed when it is first asked for.

    Raises `SingularError`, now or then, if the places are no basis. Basic logicals take no part
    in the solves: their rows have the dual value 0, and their values follow from x.
    """

    _bits: int | None = None

    def __init__(self, problem: Problem, places: Sequence[Place], watch: Watch) -> None:
        self.problem, self.places = problem, problem.settled(places)
        n = problem.n
        self._tight = tight = {i for i, place in enumerate(self.places[n:]) if place != "basic"}
        basic = problem.basic_columns(self.places)
        if len(basic) != len(tight):
            raise SingularError
        self._matrix = SquareMatrix(basic, watch.tick)

    def is_ill_conditioned(self) -> bool:
        """Whether the solves so far have shown the basis to be singular to floats."""
        return self._matrix.is_ill_conditioned()

    def visible_fault(self) -> BasicSolution | None:
        """An estimate that shows the basis not to be optimal, if solving it would take long."""
        if self._matrix.work() < _LONG_WORK or "primal" in vars(self):
            return None
        estimate = Estimate(self)
        return None if estimate.is_optimal else estimate

    @cached_property
    def primal(self) -> Terms:
        """x, by column."""
        return self._completed(list(map(self.problem.level, range(len(self.places)), self.places)))

    def ray(self, moves: Mapping[int, int]) -> Terms:
        """The change of x when these nonbasic variables move by so much."""
        return self._completed([Rational(moves.get(k, 0)) for k in range(len(self.places))])

    def _completed(self, levels: Sequence[Rational]) -> Terms:
        n, activities = self.problem.n, self.problem.activities(levels)
        scale, basic = self._matrix.solve(
            {i: levels[n + i] - activities[i] for i in self._tight}, self._bits
        )
        x = [level and level * scale for level in levels[:n]]
        for j, value in basic.items():
            x[j] = value
        return Terms(scale, x)

    @cached_property
    def dual(self) -> Terms:
        """y, by row."""
        costs = self.problem.costs
        scale, y = self._matrix.solve_transposed(
            {j: costs[j] for j in self._matrix.columns}, self._bits
        )
        return Terms(scale, [y.get(i, ZERO) for i in range(self.problem.m)])

    def farkas(self, weights: Mapping[int, int]) -> Terms:
        """The dual values, by row, for maximising the sum of these basic variables times these."""
        n, columns = self.problem.n, self.problem.columns
        loose = {k - n: Rational(weight) for k, weight in weights.items() if k >= n}
        costs = {
            j: -sum([columns[j][i] * loose[i] for i in loose.keys() & columns[j].keys()], ZERO)
            - weights.get(j, 0)
            for j in self._matrix.columns
        }
        scale, y = self._matrix.solve_transposed(costs)
        y.update((i, weight * scale) for i, weight in loose.items())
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
        return self._violation(worst, self.values)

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
        return self._violation(max(wrong, default=ZERO), self.reduced_costs)

    def _violation(self, scaled: Rational, among: Terms) -> Rational:
        return scaled / among.scale

    @property
    def is_optimal(self) -> bool:
        """Whether the basis is exactly primal and dual feasible."""
        return not self.primal_violation and not self.dual_violation


class Estimate(BasicSolution):
    """The same to some hundred bits. A violation that rounding could explain counts as none."""

    _bits = _ESTIMATE_BITS

    def __init__(self, exact: BasicSolution) -> None:
        self.problem, self.places = exact.problem, exact.places
        self._tight, self._matrix = exact._tight, exact._matrix  # noqa: SLF001

    def _violation(self, scaled: Rational, among: Terms) -> Rational:
        largest = max(map(abs, among.scaled), default=ZERO)
        visible = scaled * 2 ** (_ESTIMATE_BITS - _NOISE_BITS) > max(largest, Rational(among.scale))
        return scaled / among.scale if visible else ZERO
