"""Iterative refinement (Gleixner, Steffy and Wolter, 2016): mending a basis that is nearly optimal.

HiGHS stops when violations are below its tolerances. Move the origin to the basis's exact solution
(x, y), and magnify by the inverse of the exact violations:

    minimise  Δd·(c - Aᵀy, y)·z   subject to   [A, -I] z = 0,   Δp·(lower - x) ≤ z ≤ Δp·(upper - x)

This problem has the same bases as the original, and its violations are large enough for floats
to see. A few pivots of HiGHS from the old basis give a better one.

A round should shrink a violation by many bits. Where the bases are ill-conditioned it does not, and
more rounds would not either. Where an exact solution is long work, an estimate serves instead for
as long as it shows a violation.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from math import inf

import numpy as np

from certificates import Status
from certificates.model import Side
from certificates.rational import ZERO, Rational

from .. import highs
from ..linalg.approximate import FloatArray
from ..linalg.floats import guess, magnitude
from ..linalg.square import SingularError
from ..problem import Effort, Place, Problem
from ..watch import Watch
from .basic import BasicSolution

_ROUNDS = 20
_GAIN = 8  # bits
_CUTS = (1e6, 1e9, 1e12)


class Refinement:
    """Iterate over this for the solution of a basis and then of better ones, while they gain.

    None comes between them where HiGHS fails in a round, or runs off along what it takes for a ray.
    `patience` is how many rounds in a row may gain nothing, and how many in all may meet a basis
    that is singular to floats. With -1 there are no rounds. Afterwards `places` is the last basis,
    and `stalled` says whether it ended for want of gain, rather than for want of an optimum.
    """

    def __init__(
        self,
        floats: highs.FloatProblem,
        start: BasicSolution,
        patience: int,
        watch: Watch,
        effort: Effort,
    ) -> None:
        self.floats, self.patience, self.watch, self.effort = floats, patience, watch, effort
        self.places, self.stalled, self._start = start.places, False, start

    def __iter__(self) -> Iterator[BasicSolution | None]:
        self.stalled = True
        with suppress(SingularError):
            yield from self._rounds(self._start)

    def _rounds(self, exact: BasicSolution) -> Iterator[BasicSolution | None]:
        problem, watch, seen = exact.problem, self.watch, {hash(tuple(exact.places))}
        zooms, best, idle, doubtful = [0, 0], [-inf, -inf], 0, 0
        for _ in range(max(_ROUNDS, problem.m // 2)):  # a long chain gains a few rows in each
            watch.phase("exact solution")
            if (solution := exact.visible_fault()) is None:
                exact.primal, exact.dual  # noqa: B018 - a singular basis shows here
                yield (solution := exact)
            self.places = solution.places
            watch.phase("refinement")
            if solution.is_optimal:
                self.stalled = False
                return
            idle += 1
            for k, violation in enumerate((solution.primal_violation, solution.dual_violation)):
                zooms[k] = -magnitude(violation) if violation else min(zooms[k], 20)
                if violation and zooms[k] >= best[k] + _GAIN:
                    best[k], idle = zooms[k], 0
            doubtful += solution.is_ill_conditioned()
            if max(idle, doubtful) > self.patience:
                return
            magnified = _magnified(self.floats, solution, *zooms)
            better, status = _correct(magnified, solution, watch, self.effort)
            if status not in (Status.OPTIMAL, Status.INFEASIBLE):
                yield None
            if better is None:
                self.stalled = False
                return
            exact = BasicSolution(problem, _folded(problem, better), watch)
            if (key := hash(tuple(exact.places))) in seen:
                return
            seen.add(key)


def _correct(
    magnified: highs.FloatProblem, solution: BasicSolution, watch: Watch, effort: Effort
) -> tuple[list[Place] | None, Status | None]:
    """HiGHS's basis for the magnified problem, and its best status.

    Huge sides and costs would drown the rest, so they are cut off. If the answer rests on one that
    was, it solves another problem, and HiGHS is asked again with a wider cut.
    """
    start = list(solution.places)
    start.extend(["lower"] * solution.problem.m)
    found, status = None, None
    for far in _CUTS:
        parts = magnified.costs, magnified.lower, magnified.upper
        costs, lower, upper = (np.where(np.isinf(v), v, np.clip(v, -far, far)) for v in parts)
        answer = highs.guess_basis(
            replace(magnified, costs=costs, lower=lower, upper=upper),
            start,
            watch,
            primal_feasibility_tolerance=1e-9,
            dual_feasibility_tolerance=1e-9,
            simplex_strategy=highs.DUAL if solution.primal_violation else highs.PRIMAL,
            simplex_iteration_limit=2 * len(start) + 100,
        )
        effort.refining += answer.pivots
        status = status if status == Status.OPTIMAL else answer.status
        if answer.places is None or answer.status == Status.INFEASIBLE:
            break
        if found is None or answer.status == Status.OPTIMAL:
            found = answer.places
        places = np.array(answer.places)
        if not (
            ((places[: len(costs)] == "basic") & (costs != magnified.costs)).any()
            or ((places == "lower") & (lower != magnified.lower)).any()
            or ((places == "upper") & (upper != magnified.upper)).any()
        ):
            break
    return found, status


def _magnified(
    floats: highs.FloatProblem, solution: BasicSolution, primal_zoom: int, dual_zoom: int
) -> highs.FloatProblem:
    """The problem above, with the logicals as columns, because they now have costs."""
    problem, x, m = solution.problem, solution.values, solution.problem.m

    def distances(sides: Sequence[Side], absent: float) -> FloatArray:
        gaps = [
            ZERO if s is None else s * x.scale - v if s else v and -v
            for s, v in zip(sides, x.scaled, strict=True)
        ]
        found = _zoomed(gaps, x.scale, primal_zoom)
        found[[side is None for side in sides]] = absent
        return np.concatenate([found, np.zeros(m)])

    d = solution.reduced_costs
    return replace(
        floats,
        starts=np.concatenate(
            [floats.starts, floats.starts[-1] + np.arange(1, m + 1, dtype=np.int32)]
        ),
        indices=np.concatenate([floats.indices, np.arange(m, dtype=np.int32)]),
        entries=np.concatenate([floats.entries, np.full(m, -1.0)]),
        costs=_zoomed(d.scaled, d.scale, dual_zoom),
        lower=distances(problem.lower, -np.inf),
        upper=distances(problem.upper, np.inf),
    )


def _zoomed(scaled: Sequence[Rational], scale: int, zoom: int) -> FloatArray:
    """Each number over `scale`, times 2^zoom. Only the leading bits of a long scale matter."""
    dropped = max(scale.bit_length() - 64, 0)
    factor = Rational(2) ** (zoom - dropped) / (scale >> dropped)
    return np.array([guess(value * factor) if value else 0.0 for value in scaled])


def _folded(problem: Problem, places: Sequence[Place]) -> list[Place]:
    """A basis of the magnified problem as one of the original: a basic row means its logical."""
    count = problem.n + problem.m
    result = list(places[:count])
    for i, place in enumerate(places[count:]):
        if place == "basic":
            result[problem.n + i] = "basic"
    return result
