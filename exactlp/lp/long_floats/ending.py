"""Between long floats and rationals: an exact start for the pivots, and the exact end of them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from certificates import Status

from ...linalg.modular import matching
from ...problem import Outcome, Place, Problem
from ...watch import Watch
from ..basic import BasicSolution


@dataclass(frozen=True)
class Ending:
    """Why no pivot is left. `weights` are by variable, and say where the proof is.

    If infeasible, the sum of these basic variables with these weights must rise, and cannot.
    If unbounded, the one nonbasic variable can move without end in the direction of its weight.
    """

    status: Status
    weights: Mapping[int, int] = field(default_factory=dict)

    def outcome(self, problem: Problem, places: Sequence[Place], watch: Watch) -> Outcome:
        """The same in rationals, for the checker."""
        watch.phase("exact solution")
        solution = BasicSolution(problem, places, watch)
        status, places = self.status, solution.places
        if status == Status.INFEASIBLE:
            return Outcome(status, places, dual=solution.farkas(self.weights))
        if status == Status.UNBOUNDED:
            return Outcome(status, places, solution.primal, ray=solution.ray(self.weights))
        return Outcome(status, places, solution.primal, solution.dual)


def nonsingular(problem: Problem, places: Sequence[Place], watch: Watch) -> list[Place]:
    """These places without the basic columns that depend on others, and filled up with logicals."""
    n, kept = problem.n, matching(problem.basic_columns(places), watch.tick)
    tight = {n + i for i in kept.values()}
    return [
        "basic" if k in kept or (k >= n and k not in tight) else problem.resting(k, place)
        for k, place in enumerate(places)
    ]
