"""The fast path as a series of outcomes, each more trouble than the last.

The caller checks each and stops at the first that holds, so nothing here has to be right. If none
holds, the exact simplex takes over from the basis of the last.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator, Sequence

from certificates import Status
from certificates.rational import ZERO
from certificates.terms import Terms

from ..problem import Effort, Outcome, Place, Problem
from ..watch import Watch
from . import highs
from .auxiliary import Elastic, recession
from .basic import BasicSolution
from .refinement import refine

_INTERIOR_FROM = 800  # rows
_NETWORK = 2.5  # entries to a column


class Search:
    """Iterate over this for outcomes. `places` is the best basis known so far, if there is one."""

    def __init__(
        self, problem: Problem, start: Sequence[Place] | None, watch: Watch, effort: Effort
    ) -> None:
        self.problem, self.places, self.watch, self.effort = problem, start, watch, effort
        self.floats = highs.FloatProblem.of(problem)
        self.scaling = None
        if highs.is_badly_scaled(problem, self.floats):
            from .scaling import Scaling

            self.scaling = Scaling(problem)
            self.problem = self.scaling.problem
            self.floats = highs.FloatProblem.of(self.problem)

    def __iter__(self) -> Iterator[Outcome]:
        return map(self.scaling.undo, self._outcomes()) if self.scaling else self._outcomes()

    def _outcomes(self) -> Iterator[Outcome]:
        first = self._first_guess()
        self.effort.floating += first.pivots
        self.places = first.places or self.places
        if first.status == Status.OPTIMAL:
            yield from self._optima()
        feasible = yield from self._infeasibility()
        if feasible is not None:
            yield from self._unboundedness(feasible)
            yield from self._optima()

    def _first_guess(self) -> highs.Guess:
        self.watch.phase("HiGHS")
        floats, start = self.floats, self.places
        rows, entries = len(floats.lower) - len(floats.costs), len(floats.entries)
        # The simplex is the faster on small models, on near-networks, and from a basis.
        if start is None and rows >= _INTERIOR_FROM and entries > _NETWORK * len(floats.costs):
            guess = highs.guess_basis(floats, None, self.watch, solver="ipx")
            if guess.places is not None or guess.status in (Status.INFEASIBLE, Status.UNBOUNDED):
                return guess
        return highs.guess_basis(floats, start, self.watch)

    def _optima(self) -> Iterator[Outcome]:
        if self.places is not None:
            for solution in refine(self.problem, self.floats, self.places, self.watch, self.effort):
                self.places = solution.places
                yield Outcome(Status.OPTIMAL, solution.places, solution.primal, solution.dual)

    def _solutions(self, auxiliary: Problem) -> Iterator[BasicSolution]:
        self.watch.phase("HiGHS")
        floats = highs.FloatProblem.of(auxiliary)
        guess = highs.guess_basis(floats, None, self.watch)
        self.effort.refining += guess.pivots
        if guess.places is not None:
            yield from refine(auxiliary, floats, guess.places, self.watch, self.effort)

    def _infeasibility(self) -> Generator[Outcome, None, Terms | None]:
        """Farkas certificates to try. Returns a feasible point, if one turns up instead."""
        elastic, n = Elastic(self.problem), self.problem.n
        for solution in self._solutions(elastic.problem):
            x, places = solution.primal, elastic.original_places(solution.places)
            if any(x.scaled[n:]):
                self.places = self.places or places
                yield Outcome(Status.INFEASIBLE, places, dual=solution.dual)
            elif not solution.primal_violation:
                self.places = self.places or places
                return Terms(x.scale, x.scaled[:n])
        return None

    def _unboundedness(self, point: Terms) -> Iterator[Outcome]:
        for solution in self._solutions(recession(self.problem)):
            ray = solution.primal
            if sum([c * r for c, r in zip(self.problem.costs, ray.scaled, strict=True)], ZERO) < 0:
                yield Outcome(Status.UNBOUNDED, self.places or solution.places, point, ray=ray)
