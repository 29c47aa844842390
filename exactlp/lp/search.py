"""The fast path as a series of outcomes, each more trouble than the last.

The caller checks each and stops at the first that holds, so nothing here has to be right. If none
holds, the exact simplex takes over from the basis of the last. HiGHS and refinement come first,
then the same in units that follow the solution, and then the simplex in long floats.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING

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

if TYPE_CHECKING:
    from .rescaling import Units

_FEW_ROWS, _PATIENCE = 500, 3
_FAR_BITS = 64
_THIN = 64  # rows or columns: such a tableau costs less than a round of refinement


class Search:
    """Iterate over this for outcomes. `places` is the best basis known so far, if there is one.

    `known` is the solution of the start, if the caller has it and it is not optimal.
    """

    def __init__(
        self,
        problem: Problem,
        start: Sequence[Place] | None,
        watch: Watch,
        effort: Effort,
        known: BasicSolution | None = None,
    ) -> None:
        self.original = self.problem = problem
        self.places, self.watch, self.effort, self.known = start, watch, effort, known
        self._rescaled = False  # whether `problem` is in units that follow the solution
        self._stalled = False  # whether to leave the rest to long floats

    def __iter__(self) -> Iterator[Outcome]:
        # HiGHS would only spoil a start that is singular to floats.
        if not (self.known and self.known.is_ill_conditioned()):
            yield from self._in_doubles()
        if units := self._far_units:
            self.places, self._stalled, self._rescaled = units.places, False, True
            yield from self._scaled(units.powers, units.cost_power)
        try:
            from .long_floats.boosting import Boosting
            from .long_floats.rounds import Rounds
        except ImportError:  # FLINT only saves time
            return
        for method in (Rounds, Boosting) if long_floats.is_dense(self.original) else (Boosting,):
            longer = method(self.original, self.places, self.watch, self.effort)
            yield from longer
            self.places = longer.places

    def _in_doubles(self) -> Iterator[Outcome]:
        self.floats = highs.FloatProblem.of(self.problem)
        if not highs.is_badly_scaled(self.problem, self.floats):
            return self._outcomes()
        from ..linalg.equilibration import equilibrate

        return self._scaled(*equilibrate(self.problem))

    def _scaled(self, powers: Sequence[int], cost_power: int) -> Iterator[Outcome]:
        from .scaling import Scaling

        scaling = Scaling(self.original, powers, cost_power)
        self.problem, self.floats = scaling.problem, highs.FloatProblem.of(scaling.problem)
        return map(scaling.undo, self._outcomes())

    @cached_property
    def _far_units(self) -> Units | None:
        """Units that follow the solution of a sparse problem, if they turn out to be far apart."""
        if long_floats.is_dense(self.original):
            return None
        from .rescaling import follow_solution

        self.watch.phase("rescaling")
        units = follow_solution(self.original, self.watch, self.effort)
        return units if units and units.span > _FAR_BITS else None

    def _outcomes(self) -> Iterator[Outcome]:
        self.watch.phase("HiGHS")
        first = methods.first_guess(self.floats, self.places, self.watch)
        self.effort.floating += first.pivots
        self.places = first.places or self.places
        if first.status == Status.OPTIMAL:
            yield from self._optima()
        # HiGHS also gives up on some fair infeasible models. Those go on to the elastic problem.
        if first.status == Status.OPTIMAL or (
            not first.status and self.problem is not self.original
        ):
            self._stalled |= long_floats.is_dense(self.problem)
        if not self._stalled and (feasible := (yield from self._infeasibility())) is not None:
            if not first.status and not self._rescaled and self._far_units:
                return  # there seems to be an optimum, too far away for HiGHS
            yield from self._unboundedness(feasible)
            if first.status != Status.OPTIMAL:
                yield from self._optima()

    def _refined(
        self, problem: Problem, floats: highs.FloatProblem, places: Sequence[Place] | None
    ) -> Iterator[BasicSolution]:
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
        hopeless = problem is not self.original and min(problem.m, problem.n) <= _THIN
        return -1 if hopeless else 0

    def _optima(self) -> Iterator[Outcome]:
        for count, solution in enumerate(self._refined(self.problem, self.floats, self.places)):
            # The first is nearly always right, and then the checker's test is the only one.
            if (not count and solution is not self.known) or solution.is_optimal:
                yield Outcome(Status.OPTIMAL, solution.places, solution.primal, solution.dual)

    def _solutions(self, auxiliary: Problem) -> Iterator[BasicSolution]:
        self.watch.phase("HiGHS")
        floats = highs.FloatProblem.of(auxiliary)
        guess = highs.guess_basis(floats, None, self.watch)
        self.effort.refining += guess.pivots
        return self._refined(auxiliary, floats, guess.places)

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
