"""From a claimed point to a basis near it, so that a good answer costs less than a fresh solve.

A variable that is clear of its sides must be basic. One at a side whose multiplier is not zero
must not be. The rest are degenerate, and a basis needs some of them, which crossover finds from the
duals, or else the simplex. An interior point has too many variables clear of their sides: fixing
the others leaves the optimal face, a much smaller problem, and any vertex of that will do.

All this is guesswork in floats. A bad guess costs pivots, and nothing else.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import inf
from typing import TYPE_CHECKING

from certificates import Model, Status
from certificates.rational import Rational

from ..answers.claim import GivenVector
from ..linalg.floats import guess
from ..problem import Effort, Place, Problem
from ..watch import Watch

if TYPE_CHECKING:
    from ..highs import FloatProblem

_NOISE, _RELATIVE_NOISE = 1e-9, 1e-12  # of the solver's own arithmetic
_INTERIOR_NOISE = (1e-6, 1e-8)  # how near an interior point comes to the sides of its face
_SMALL = 1_000  # nonzeros; up to here the exact simplex is done before HiGHS is imported
_PRIMAL_SIMPLEX = 4


def recover(
    model: Model, point: GivenVector | None, dual: GivenVector | None, watch: Watch, effort: Effort
) -> Sequence[Place] | None:
    """Places to start from, or None if starting afresh is better."""
    if point is None:
        return None
    watch.phase("recovering a basis")
    problem = Problem.of(model)
    sides, gaps = _clearances(model, problem, point)
    places = _with_basic(sides, [gap > _NOISE for gap in gaps])
    nearly = sum(0 < gap <= _INTERIOR_NOISE[0] for gap in gaps[: problem.n])
    interior = places.count("basic") > problem.m or 10 * nearly > problem.n
    multipliers = None if dual is None or interior else _multipliers(model, dual)
    if multipliers is not None:
        wider = _with_basic(places, [not v for v in multipliers])
        if wider.count("basic") == problem.m:
            return wider
    if model.nonzeros <= _SMALL:
        clear = [gap > _INTERIOR_NOISE[0] for gap in gaps]
        return _with_basic(sides, clear) if interior else places
    try:
        from .. import highs
    except ImportError:  # HiGHS only saves time
        return places
    floats = highs.FloatProblem.of(problem)
    if highs.is_badly_scaled(problem, floats):
        return None if interior else places
    start = _vertex_of_face(floats, sides, gaps, watch, effort) if interior else places
    if start is None:
        return None
    if multipliers is not None:
        values = list(map(guess, point.values.values()))
        found = highs.cross_over(floats, places, values, multipliers, watch)
        effort.floating += found.pivots
        start = found.places or start
    limit = 3 * problem.m + 1000
    found = highs.guess_basis(
        floats, start, watch, simplex_strategy=_PRIMAL_SIMPLEX, simplex_iteration_limit=limit
    )
    effort.floating += found.pivots
    return found.places if found.status == Status.OPTIMAL else None


def _with_basic(places: Sequence[Place], basic: Sequence[bool]) -> list[Place]:
    return ["basic" if chosen else place for place, chosen in zip(places, basic, strict=True)]


def _doubts(numbers: GivenVector) -> list[float]:
    relative = guess(numbers.precision.relative) + _RELATIVE_NOISE
    return [relative * abs(guess(value)) if value else 0.0 for value in numbers.values.values()]


def _spread(line: Mapping[int, Rational], doubts: Sequence[float]) -> float:
    return sum([abs(guess(a)) * doubts[k] for k, a in line.items() if doubts[k]])


def _clearances(
    model: Model, problem: Problem, point: GivenVector
) -> tuple[list[Place], list[float]]:
    """For each variable: its nearer side, and how far from it it is beyond all doubt."""
    x, doubts, n = point.product, _doubts(point), problem.n
    sides: list[Place] = []
    gaps = []
    for k, (lower, upper) in enumerate(zip(problem.lower, problem.upper, strict=True)):
        value = x.scaled[k] and x[k]
        above = inf if lower is None else guess(value - lower)
        below = inf if upper is None else guess(upper - value)
        sides.append(problem.resting(k, "upper" if below < above else "lower"))
        gap = min(above, below)
        if gap == inf and not value and k < n:  # a free column may rest at 0
            gap = 0.0
        if gap > 0:
            gap -= doubts[k] if k < n else _spread(model.rows[k - n], doubts)
        gaps.append(gap)
    return sides, gaps


def _multipliers(model: Model, dual: GivenVector) -> list[float]:
    """Each variable's multiplier in the minimisation, or 0 if it may be that."""
    v, doubts = dual.product, _doubts(dual)
    found = [model.sign * guess(v[k]) if scaled else 0.0 for k, scaled in enumerate(v.scaled)]
    for j, column in enumerate(model.columns):
        if _NOISE < abs(found[j]) <= _NOISE + _spread(column, doubts):
            found[j] = 0.0
    return [value if abs(value) > _NOISE else 0.0 for value in found]


def _vertex_of_face(
    floats: FloatProblem,
    sides: Sequence[Place],
    gaps: Sequence[float],
    watch: Watch,
    effort: Effort,
) -> list[Place] | None:
    import numpy as np

    from ..highs import guess_basis

    level = floats.levels(sides)
    for noise in _INTERIOR_NOISE:
        loose = np.array(gaps) > noise
        lower, upper = (np.where(loose, side, level) for side in (floats.lower, floats.upper))
        found = guess_basis(replace(floats, lower=lower, upper=upper), None, watch)
        effort.floating += found.pivots
        if found.status == Status.OPTIMAL and found.places is not None:
            triples = zip(found.places, sides, loose, strict=True)
            return [place if free or place == "basic" else side for place, side, free in triples]
    return None
