"""HiGHS and refinement in one set of units, on a problem and on its two auxiliary problems."""

from __future__ import annotations

from collections.abc import Generator, Iterator, Sequence
from contextlib import suppress
from operator import mul

from certificates import Status
from certificates.rational import ZERO
from certificates.terms import Terms

from .. import highs
from ..linalg.square import SingularError
from ..problem import Effort, Outcome, Place, Problem
from ..watch import Watch
from . import long_floats, methods
from .auxiliary import Elastic, recession
from .basic import BasicSolution
from .refinement import Refinement
from .scaling import Scaling

_FEW_ROWS, _PATIENCE = 500, 3
_THIN = 64  # rows or columns: such a tableau costs less than a round of refinement


class DoubleSearch:
    """Iterate over this for outcomes, and for None at each setback that other units might avoid.

    Without a `scaling`, it chooses one if doubles cannot hold the numbers. `places` is the best
    basis so far, and `known` is the solution of the start.
    """

    def __init__(
        self,
        problem: Problem,
        start: Sequence[Place] | None,
        watch: Watch,
        effort: Effort,
        known: BasicSolution | None = None,
        scaling: Scaling | None = None,
    ) -> None:
        self.places, self.watch, self.effort, self.known = start, watch, effort, known
        self.problem, self.scaling = scaling.problem if scaling else problem, scaling
        self.floats = highs.FloatProblem.of(self.problem)
        if not scaling and highs.is_badly_scaled(problem, self.floats):
            from ..linalg.equilibration import equilibrate

            self.scaling = Scaling(problem, *equilibrate(problem))
            self.problem = self.scaling.problem
            self.floats = highs.FloatProblem.of(self.problem)
        self._stalled = False  # whether to leave the rest to long floats

    def __iter__(self) -> Iterator[Outcome | None]:
        for outcome in self._outcomes():
            yield self.scaling.undo(outcome) if outcome and self.scaling else outcome

    def _outcomes(self) -> Iterator[Outcome | None]:
        self.watch.phase("HiGHS")
        first = methods.first_guess(self.floats, self.places, self.watch)
        self.effort.floating += first.pivots
        self.places = first.places or self.places
        if first.status == Status.OPTIMAL:
            yield from self._optima()
        # HiGHS also gives up on some fair infeasible models. Those go on to the elastic problem.
        if first.status == Status.OPTIMAL or (not first.status and self.scaling):
            self._stalled |= long_floats.is_dense(self.problem)
        if not self._stalled and (feasible := (yield from self._infeasibility())) is not None:
            if first.status != Status.UNBOUNDED:
                yield None  # there seems to be an optimum, too far away for HiGHS
            yield from self._unboundedness(feasible)
            if first.status != Status.OPTIMAL:
                yield from self._optima()

    def _refined(
        self, problem: Problem, floats: highs.FloatProblem, places: Sequence[Place] | None
    ) -> Iterator[BasicSolution | None]:
        if places is None:
            return
        self.watch.phase("exact solution")
        with suppress(SingularError):
            start = self.known
            if not (start and start.problem is problem and start.places == problem.settled(places)):
                start = BasicSolution(problem, places, self.watch)
            refinement = Refinement(floats, start, self._patience(), self.watch, self.effort)
            yield from refinement
            self._stalled |= refinement.stalled
            if problem is self.problem:
                self.places = refinement.places

    def _patience(self) -> int:
        """The rounds of refinement that may fail: fewer where long floats are cheap."""
        problem = self.problem
        if not long_floats.is_dense(problem):
            return 0 if problem.m <= _FEW_ROWS else _PATIENCE
        hopeless = self.scaling and min(problem.m, problem.n) <= _THIN
        return -1 if hopeless else 0

    def _optima(self) -> Iterator[Outcome | None]:
        for count, solution in enumerate(self._refined(self.problem, self.floats, self.places)):
            if solution is None:
                yield None
            # The first is nearly always right, and then the checker's test is the only one.
            elif (not count and solution is not self.known) or solution.is_optimal:
                yield Outcome(Status.OPTIMAL, solution.places, solution.primal, solution.dual)

    def _solutions(self, auxiliary: Problem) -> Iterator[BasicSolution | None]:
        self.watch.phase("HiGHS")
        floats = highs.FloatProblem.of(auxiliary)
        guess = highs.guess_basis(floats, None, self.watch)
        self.effort.refining += guess.pivots
        return self._refined(auxiliary, floats, guess.places)

    def _infeasibility(self) -> Generator[Outcome | None, None, Terms | None]:
        """Farkas certificates to try. Returns a feasible point, if one turns up instead."""
        elastic, n = Elastic(self.problem), self.problem.n
        for solution in self._solutions(elastic.problem):
            if solution is None:
                yield None
                continue
            x, places = solution.primal, elastic.original_places(solution.places)
            if any(x.scaled[n:]):
                self.places = self.places or places
                yield Outcome(Status.INFEASIBLE, places, dual=solution.dual)
            elif not solution.primal_violation:
                self.places = self.places or places
                return Terms(x.scale, x.scaled[:n])
        return None

    def _unboundedness(self, point: Terms) -> Iterator[Outcome | None]:
        costs = self.problem.costs
        for solution in self._solutions(recession(self.problem)):
            if solution and sum(map(mul, costs, solution.primal.scaled), ZERO) < 0:
                places = self.places or solution.places
                yield Outcome(Status.UNBOUNDED, places, point, ray=solution.primal)
            else:
                yield None
