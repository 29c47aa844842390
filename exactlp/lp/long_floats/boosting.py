"""Runs of the dual simplex in ever longer floats, until one ends at a basis that is exactly right.

That is precision boosting (Applegate, Cook, Dash and Espinoza, 2007). The dual simplex needs a dual
feasible basis. Phase 1 finds one by solving for the best *direction* within a box: there every
variable has two sides, so every basis is dual feasible. If the best direction improves the
objective it is a ray, and a last run without costs looks for a feasible point.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import gmpy2

from certificates import Status
from certificates.rational import ZERO, Rational

from ...linalg.equilibration import balance
from ...linalg.square import SingularError
from ...problem import Effort, Outcome, Place, Problem
from ...watch import Watch
from ..basic import BasicSolution
from .ending import Ending, nonsingular
from .revised import DualSimplex, TooShortError

_FIRST_BITS, _LAST_BITS = 320, 200_000


class Boosting:
    """Iterate over this for outcomes, each from longer floats. `places` is the latest basis."""

    def __init__(
        self, problem: Problem, start: Sequence[Place] | None, watch: Watch, effort: Effort
    ) -> None:
        self.problem, self.watch, self.effort = problem, watch, effort
        self.places = problem.settled(start or problem.slack_basis())
        self._units = [Rational(2) ** power for power in balance(problem)[0]]
        self._lengths: dict[int, int] = {}
        self._bits = _FIRST_BITS

    def __iter__(self) -> Iterator[Outcome]:
        problem, watch = self.problem, self.watch
        while self._bits <= _LAST_BITS:
            watch.phase("long floats")
            self.places = nonsingular(problem, self.places, watch)
            try:
                with gmpy2.context(precision=self._bits):
                    ending, direction = self._phases()
                outcome = ending.outcome(problem, self.places, watch)
                if direction and ending.status == Status.OPTIMAL:
                    ray = BasicSolution(self._directions(), direction, watch).primal
                    outcome = replace(outcome, status=Status.UNBOUNDED, dual=None, ray=ray)
            except (TooShortError, SingularError):
                self._bits += self._bits // 2
            else:
                yield outcome
                self._bits *= 2

    def _phases(self) -> tuple[Ending, list[Place] | None]:
        """How the last run ended, and the basis of an improving direction if there is one."""
        problem, direction = self.problem, None
        simplex = DualSimplex(
            problem, self._units, self.places, self._lengths, self._tick, self.effort
        )
        if not simplex.load(problem):
            simplex.load(self._directions())
            if simplex.run().status != Status.OPTIMAL:  # 0 is a direction
                raise TooShortError
            best = list(self.places)
            if not simplex.load(problem):
                direction = best
                simplex.load(replace(problem, costs=[ZERO] * problem.n))
        return simplex.run(), direction

    def _directions(self) -> Problem:
        """The directions that leave no finite side, and move no variable by more than its unit."""
        problem, units = self.problem, self._units
        lower = [-u if s is None else ZERO for s, u in zip(problem.lower, units, strict=True)]
        upper = [u if s is None else ZERO for s, u in zip(problem.upper, units, strict=True)]
        return replace(problem, lower=lower, upper=upper)

    def _tick(self) -> None:
        self.watch.tick(f"{self.effort.refining:,} pivots, {self._bits:,} bits")
