"""Units that follow the solution, for models whose values span more than doubles can compare.

Along a chain of periods, values may grow by a factor in each, though every entry is near 1. No
scaling that looks at the matrix alone can know that. So HiGHS solves a version of the problem that
cannot leave the range of doubles: columns are boxed at a million units, and rows may be broken at
a price of a million. Each row then takes its largest term as its new unit. A row whose terms are
too small to see takes after the nearest row that has some. Where a row stays cheaper to break
than to meet, the values show nothing, and the units follow the dual values instead.

Each round so reaches about twenty bits further along the chain. When no box and no price has a
part in the solution, the basis is nearly optimal, and well-conditioned in these units.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from certificates import Status
from certificates.model import Side

from .. import highs
from ..linalg.approximate import FloatArray, Integers
from ..linalg.elimination import transposed
from ..linalg.equilibration import balance
from ..linalg.floats import split
from ..problem import Effort, Place, Problem
from ..watch import Watch
from .auxiliary import Elastic

_FAR, _VISIBLE = 2.0**20, 2.0**-16
_TINY_COST = 2.0**-20  # without it, columns whose worth is too small to see would take any value
_SETTLED_BITS = 10  # units that change by less are good enough
_IDLE_ROUNDS, _FEW_PIVOTS = 8, 5  # so many in a row mean a ray, or a conflict that is real
_EXPONENTS = 900  # doubles hold these, and their products with a few more
_OPTIONS = {
    "presolve": "off",
    "simplex_scale_strategy": 0,
    "simplex_dual_edge_weight_strategy": 1,  # Devex needs no weights at the start of each round
}


@dataclass(frozen=True)
class Units:
    """Powers of two as `Scaling` takes them, and a basis that is optimal or nearly so in them."""

    powers: list[int]
    cost_power: int
    places: list[Place]
    span: int  #: the bits between the largest and the smallest change of a row's unit


class _Wide(NamedTuple):
    """Numbers of any size."""

    fractions: FloatArray
    exponents: Integers

    @classmethod
    def of(cls, numbers: Sequence[Side], absent: float = 0.0) -> _Wide:
        pairs = [(absent, 0) if x is None else split(x) if x else (0.0, 0) for x in numbers]
        return cls(np.array([f for f, _ in pairs]), np.array([e for _, e in pairs], np.int64))

    def times(self, powers: Integers) -> FloatArray:
        exponents = np.clip(self.exponents + powers, -_EXPONENTS, _EXPONENTS)
        return np.asarray(np.ldexp(self.fractions, exponents.astype(np.intc)))

    def sizes(self, powers: Integers) -> Integers:
        """The exponents of those that are finite and not 0, after these powers of two."""
        return np.compress(
            np.isfinite(self.fractions) & (self.fractions != 0), self.exponents + powers
        )


def follow_solution(problem: Problem, watch: Watch, effort: Effort) -> Units | None:
    """Units that follow the values or, if those leave rows broken, the dual values."""
    if not problem.m:
        return None
    boxed = _Boxed(problem)
    found, broken = _rounds(boxed, watch, effort, by_duals=False)
    return _rounds(boxed, watch, effort, by_duals=True)[0] if broken else found


def _rounds(
    boxed: _Boxed, watch: Watch, effort: Effort, *, by_duals: bool
) -> tuple[Units | None, bool]:
    """The units if they settle, and whether the last solution broke a row."""
    levels, found, start, broken = boxed.first_levels(), None, None, False
    m, idle, reach, relapses, pivots = len(levels), 0, 0, 0, 0
    tiny_cost = 0.0 if by_duals else _TINY_COST
    for rounds in range(m // 4 + 20):
        # Units that move apart earn more pivots. Where they do not, scale is not the trouble.
        left = max(500 + m * (2 + int(np.ptp(levels)) // 16) - pivots, 0)
        floats = boxed.in_units(levels, tiny_cost)
        options = {**_OPTIONS, "simplex_iteration_limit": left}
        if not by_duals:  # HiGHS's own changes to the costs would drown the tiny ones
            options["dual_simplex_cost_perturbation_multiplier"] = 0.0
        guess = _solved(floats, start, watch, effort, options)
        pivots += guess.pivots
        if guess.places is None or guess.status != Status.OPTIMAL:
            break
        assert guess.values is not None and guess.duals is not None
        values, duals = guess.values, np.abs(guess.duals)
        start, sizes = guess.places, boxed.largest_terms(floats, values)
        broken, was_broken = bool((values[boxed.n :] > _VISIBLE).any()), broken or not rounds
        found = None if broken else boxed.settled(levels, start)
        visible = (duals if by_duals else sizes) > _VISIBLE
        if by_duals:  # the unit that is worth as much as the weightiest row
            sizes = ((sizes * duals).max() or 1.0) / np.maximum(duals, _VISIBLE)
        changes = np.where(visible, np.frexp(sizes)[1], 0)
        moving = np.abs(changes) >= _SETTLED_BITS
        reach, before = int(np.count_nonzero(visible & ~moving)), reach
        idle = idle + 1 if guess.pivots < _FEW_PIVOTS and reach <= before else 0
        steady = found and not moving.any()
        relapses += broken and not was_broken
        if relapses > 1:  # the rounds go in a circle
            return None, False
        if idle > _IDLE_ROUNDS or (steady and not tiny_cost):
            break
        tiny_cost = 0.0 if steady else tiny_cost
        levels = boxed.spread(levels + changes, visible)
    return found, broken


def _solved(
    floats: highs.FloatProblem,
    start: list[Place] | None,
    watch: Watch,
    effort: Effort,
    options: Mapping[str, Any],
) -> highs.Guess:
    """By the dual simplex or, where its numbers fail, by the primal."""
    for strategy in highs.DUAL, highs.PRIMAL:
        guess = highs.guess_basis(floats, start, watch, simplex_strategy=strategy, **options)
        effort.refining += guess.pivots
        if guess.status is not None:
            break
    return guess


class _Boxed:
    """The problem with its boxes and prices. After its columns come the elastic ones.

    A row's *level* is the power of two by which its unit exceeds that of `balance`. A column's
    unit follows: in it the largest entry is about 1.
    """

    def __init__(self, problem: Problem) -> None:
        self.columns, self.n = problem.columns, problem.n
        self.rows = transposed(dict(enumerate(self.columns)))
        lengths = list(map(len, self.columns))
        self.j = np.repeat(np.arange(self.n), lengths)
        self.i = np.fromiter(chain.from_iterable(self.columns), np.int64, len(self.j))
        self.entries = _Wide.of([a for column in self.columns for a in column.values()])
        self.costs = _Wide.of(problem.costs)
        self.lower, self.upper = _Wide.of(problem.lower, -np.inf), _Wide.of(problem.upper, np.inf)
        self.base = np.array(balance(problem)[0][self.n :], np.int64)
        self.elastic = Elastic(problem)
        self.priced = np.array([i for i, _ in self.elastic.slacks], np.int64)
        self.signs = np.array([float(sign) for _, sign in self.elastic.slacks])
        self.starts = np.cumsum([0, *lengths, *[1] * len(self.priced)], dtype=np.int32)

    def first_levels(self) -> Integers:
        """The same for all rows, at which the median side is about 1."""
        powers, _ = self._powers(np.zeros_like(self.base))
        sizes = np.concatenate([self.lower.sizes(-powers), self.upper.sizes(-powers)])
        return np.full_like(self.base, np.median(sizes) if len(sizes) else 0)

    def _powers(self, levels: Integers) -> tuple[Integers, int]:
        rows, none = self.base + levels, np.iinfo(np.int64).max
        columns = np.full(self.n, none)
        np.minimum.at(columns, self.j, rows[self.i] - self.entries.exponents)
        columns[columns == none] = 0
        costs = self.costs.sizes(columns)
        return np.concatenate([columns, rows]), int(costs.max()) if len(costs) else 0

    def in_units(self, levels: Integers, tiny_cost: float) -> highs.FloatProblem:
        """What HiGHS solves in a round. Columns that earn nothing pay `tiny_cost` for each unit."""
        n, count, (powers, cost_power) = self.n, len(self.priced), self._powers(levels)
        entries = self.entries.times(powers[self.j] - powers[n + self.i])
        lower, upper = self._sides(powers)
        outward = 1.0 * (lower[:n] >= 0) - 1.0 * (upper[:n] <= 0)
        costs = self.costs.times(powers[:n] - cost_power)
        costs += tiny_cost * np.where(outward * self.costs.fractions < 0, 0.0, outward)
        return highs.FloatProblem(
            self.starts,
            np.concatenate([self.i, self.priced]).astype(np.int32),
            np.concatenate([entries, self.signs]),
            np.concatenate([costs, np.full(count, _FAR)]),
            np.insert(lower, n, np.zeros(count)),
            np.insert(upper, n, np.full(count, np.inf)),
        )

    def _sides(self, powers: Integers) -> tuple[FloatArray, FloatArray]:
        """Within the box. Rows need none, as their columns have one."""
        lower, upper = self.lower.times(-powers), self.upper.times(-powers)
        is_row = np.arange(len(powers)) >= self.n
        return (
            np.where(is_row & (lower < -_FAR), -np.inf, np.clip(lower, -_FAR, _FAR)),
            np.where(is_row & (upper > _FAR), np.inf, np.clip(upper, -_FAR, _FAR)),
        )

    def largest_terms(self, floats: highs.FloatProblem, values: FloatArray) -> FloatArray:
        """For each row, at a solution of the round."""
        sizes, terms = np.zeros(len(self.base)), np.repeat(values, np.diff(floats.starts))
        np.maximum.at(sizes, floats.indices, np.abs(floats.entries * terms))
        return sizes

    def settled(self, levels: Integers, places: Sequence[Place]) -> Units | None:
        """A round's basis as one of the real problem, unless it rests on a box."""
        powers, cost_power = self._powers(levels)
        own, (lower, upper) = np.array(self.elastic.original_places(places)), self._sides(powers)
        moved = (own == "lower") & (lower != self.lower.times(-powers))
        moved |= (own == "upper") & (upper != self.upper.times(-powers))
        if moved.any():
            return None
        return Units(powers.tolist(), cost_power, own.tolist(), int(np.ptp(levels)))

    def spread(self, levels: Integers, visible: np.ndarray) -> Integers:
        """The levels of the visible rows, and for each other row that of the nearest of them."""
        found, reached = levels.tolist(), np.flatnonzero(visible).tolist()
        waiting, unused = set(np.flatnonzero(~visible).tolist()), set(range(self.n))
        for i in reached:  # it grows as we go
            for j in unused.intersection(self.rows.get(i, ())) if waiting else ():
                unused.remove(j)
                for k in waiting.intersection(self.columns[j]):
                    waiting.remove(k)
                    found[k] = found[i]
                    reached.append(k)
        return np.array(found, np.int64)
