"""The fast path as a series of outcomes, each more trouble than the last.

The caller checks each and stops at the first that holds, so nothing here has to be right. If none
holds, the exact simplex takes over from the basis of the last. HiGHS and refinement come first. At
their first setback they are tried in units that follow the solution. Last is the simplex in long
floats.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..linalg.elimination import is_cheap
from ..problem import Effort, Outcome, Place, Problem
from ..simplex import Simplex
from ..watch import Watch
from . import long_floats
from .basic import BasicSolution
from .doubles import DoubleSearch
from .scaling import Scaling

_FAR_BITS = 20
_EXACT_WORK = 100  # for each row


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
        self.problem, self.places, self.known = problem, start, known
        self.watch, self.effort = watch, effort
        self._latest: DoubleSearch | None = None

    def __iter__(self) -> Iterator[Outcome]:
        rescaled = self._rescaled()  # it runs once, wherever it is first asked for
        # HiGHS would only spoil a start that is singular to floats.
        if not (self.known and self.known.is_ill_conditioned()):
            self._latest = DoubleSearch(
                self.problem, self.places, self.watch, self.effort, self.known
            )
            for outcome in self._latest:
                yield from [outcome] if outcome else rescaled
        yield from rescaled
        self.places = self._latest.places if self._latest else self.places
        yield from self._few_exact_pivots()
        try:
            from .long_floats.boosting import Boosting
            from .long_floats.rounds import Rounds
        except ImportError:  # FLINT only saves time
            return
        for method in (Rounds, Boosting) if long_floats.is_dense(self.problem) else (Boosting,):
            longer = method(self.problem, self.places, self.watch, self.effort)
            yield from longer
            self.places = longer.places

    def _few_exact_pivots(self) -> Iterator[Outcome]:
        """All that is missing may be one pivot that is too small for HiGHS to see."""
        problem, places, budget = self.problem, self.places, _EXACT_WORK * self.problem.m
        if places is None or long_floats.is_dense(problem):
            return
        self.watch.phase("exact simplex")
        if is_cheap(problem.basic_columns(places), budget):
            engine = Simplex(problem, places, rule="dantzig", watch=self.watch, effort=self.effort)
            if outcome := engine.run(budget):
                yield outcome

    def _rescaled(self) -> Iterator[Outcome]:
        """In units that follow the solution of a sparse problem, if those turn out far apart."""
        if long_floats.is_dense(self.problem):
            return
        from .rescaling import follow_solution

        problem, watch, effort = self.problem, self.watch, self.effort
        watch.phase("rescaling")
        units = follow_solution(problem, watch, effort)
        if units and units.span > _FAR_BITS:
            scaling = Scaling(problem, units.powers, units.cost_power)
            self._latest = DoubleSearch(problem, units.places, watch, effort, scaling=scaling)
            yield from filter(None, self._latest)
