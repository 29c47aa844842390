"""A basis with everything that follows from it: factors, values and dual values."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from certificates.rational import ONE, ZERO, Rational

from ..linalg.elimination import SparseVector
from ..linalg.lu import Factors
from ..problem import Place, Problem

_MOST_UPDATES = 100
TEXTBOOK_ROWS = 40  # up to here the engine pivots as a textbook would, so that traces are plain


class Vertex:
    """The basic solution of a basis, which need not be feasible.

    Beyond the problem's n + m variables there is x0, the `auxiliary` one of phase 1. Outside
    phase 1 it is fixed at 0. Any places will do as a start: dependent columns leave the basis,
    and logicals fill it up.
    """

    def __init__(self, problem: Problem, places: Sequence[Place], tick: Callable[[], None]) -> None:
        self.problem, self.tick = problem, tick
        self.auxiliary = problem.n + problem.m
        self.is_large = problem.m > TEXTBOOK_ROWS
        logicals = [{i: -ONE} for i in range(problem.m)]
        self.columns: list[Mapping[int, Rational]] = [*problem.columns, *logicals, {}]
        self.lower, self.upper = [*problem.lower, ZERO], [*problem.upper, ZERO]
        self.places: list[Place] = [*problem.settled(places), "lower"]
        self._factorise()
        self._repair()
        self.values = [problem.level(k, place) for k, place in enumerate(self.places[:-1])] + [ZERO]
        rest = zip(self.values[problem.n :], problem.activities(self.values), strict=False)
        right = {i: logical - total for i, (logical, total) in enumerate(rest) if logical != total}
        for k, value in self.factors.solve(right).items():
            self.values[k] = value
        self.costs: Sequence[Rational] = ()
        self._duals: list[Rational] | None = None

    def _factorise(self) -> None:
        basic = {k: self.columns[k] for k, place in enumerate(self.places) if place == "basic"}
        self.factors, self._updates = Factors(basic, self.tick), 0

    def _repair(self) -> None:
        kept, n = self.factors.rows, self.problem.n
        if len(kept) == self.problem.m == self.places.count("basic"):
            return
        for k, place in enumerate(self.places):
            if place == "basic" and k not in kept:
                self.places[k] = self.problem.resting(k)
        for i in set(range(self.problem.m)).difference(kept.values()):
            self.places[n + i] = "basic"
        self._factorise()

    def set_costs(self, costs: Sequence[Rational]) -> None:
        """Begin to minimise these costs, one for each variable."""
        self.costs, self._duals = costs, None

    @property
    def duals(self) -> list[Rational]:
        """y, by row."""
        if self._duals is None:
            costs = self.costs
            y = self.factors.solve_transposed({k: costs[k] for k in self.factors.rows if costs[k]})
            self._duals = [y.get(i, ZERO) for i in range(self.problem.m)]
        return self._duals

    def reduced_cost(self, k: int) -> Rational:
        """The change of the objective for each unit that variable k rises."""
        total, y = self.costs[k], self.duals
        for i, entry in self.columns[k].items():
            if y[i]:
                total -= entry * y[i]
        return total

    def tableau_column(self, k: int) -> SparseVector:
        """B⁻¹a_k: how far each basic variable falls for each unit that variable k rises."""
        return self.factors.solve(self.columns[k])

    def objective(self) -> Rational:
        """The value of the current phase's objective."""
        return sum([c * x for c, x in zip(self.costs, self.values, strict=True) if c], ZERO)

    def is_fixed(self, k: int) -> bool:
        """Whether the two sides of a variable are the same."""
        return self.lower[k] is not None and self.lower[k] == self.upper[k]

    def improves(self, k: int, reduced_cost: Rational) -> bool:
        """Whether a variable can leave its place in the direction that lowers the objective."""
        place = self.places[k]
        if not reduced_cost or place == "basic" or self.is_fixed(k):
            return False
        return place == "free" or (reduced_cost < 0) == (place == "lower")

    def move(self, entering: int, change: Rational, column: SparseVector) -> None:
        """Change a nonbasic variable, and the basic ones with it."""
        if change:
            values = self.values
            values[entering] += change
            for k, entry in column.items():
                values[k] -= change * entry

    def exchange(self, entering: int, leaving: int, place: Place, spike: SparseVector) -> None:
        """Swap two variables. The factors are made anew once updates have outgrown them."""
        self.places[entering], self.places[leaving] = "basic", place
        self._duals = None
        self._updates += 1
        if self._updates > _MOST_UPDATES or self.factors.added > self.factors.entries + 200:
            self._factorise()
        else:
            self.factors.replace(leaving, entering, spike)
