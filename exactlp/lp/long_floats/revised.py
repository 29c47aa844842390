"""A revised dual simplex in MPFR's long floats, for sparse problems.

Their tableau is far larger than their factors, so this computes one row and one column of it for
each pivot. The leaving variable is chosen by Devex, which estimates the steepest edge (Harris,
1973). The ratio test moves variables to their other sides for as long as that pays (Fourer, 1994).
Ties at a step of 0 are broken by a *perturbation*: a random change of the costs, smaller than any
number.

There are no tolerances, because true numbers may be of any size. A sum counts as 0 if three
quarters of its bits cancel. So do entries that far below the largest of their vector, if a gap
parts them from the rest. What rounding is left does no harm unless it is chosen. So the chosen
violation and the pivot are each computed in two ways, and if those disagree the floats are too
short.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from heapq import heapify, heappop
from random import Random
from typing import Any, TypeAlias

from gmpy2 import get_context, get_exp, mpfr

from certificates import Status
from certificates.rational import Rational

from ...linalg.elimination import transposed
from ...linalg.lu import Factors
from ...problem import Effort, Place, Problem
from .ending import Ending

_Long: TypeAlias = Any  # an mpfr
_Vector: TypeAlias = dict[int, _Long]

_MOST_UPDATES = 200
_GAP = 64  # bits
_NOTHING = -(2**40)


class TooShortError(ArithmeticError):
    """The floats need more bits."""


class DualSimplex:
    """Runs on one matrix, at the precision of gmpy2's context. Variable k is in units[k].

    `places` is changed in place, and is always a basis. So are `lengths`, the binary logarithms
    of the lengths of the rows of B⁻¹, which need only be roughly right.
    """

    def __init__(
        self,
        problem: Problem,
        units: Sequence[Rational],
        places: list[Place],
        lengths: dict[int, int],
        tick: Callable[[], None],
        effort: Effort,
    ) -> None:
        self.units, self.places, self.lengths = units, places, lengths
        self.tick, self.effort = tick, effort
        n, bits = problem.n, get_context().precision
        self.columns: list[_Vector] = [
            {i: mpfr(entry * units[j] / units[n + i]) for i, entry in column.items()}
            for j, column in enumerate(problem.columns)
        ]
        self.columns += [{i: mpfr(-1)} for i in range(problem.m)]
        self.rows: dict[int, _Vector] = transposed(dict(enumerate(self.columns)))
        self._noise = 3 * bits // 4
        self._epsilon = mpfr(2) ** -self._noise
        self._random, self._perturbation = Random(bits), _Vector()
        self._factors: Factors | None = None
        self._updates = 0  # pivots since everything was computed afresh
        self.lower: list[_Long] = []
        self.upper: list[_Long] = []

    def load(self, problem: Problem) -> bool:
        """Take a problem's costs and sides, and say whether the basis is dual feasible for them."""
        units = self.units
        self.costs = [mpfr(cost * unit) for cost, unit in zip(problem.costs, units, strict=False)]
        self.costs += [mpfr(0)] * problem.m
        self.lower, self.upper = (
            [None if side is None else mpfr(side / u) for side, u in zip(sides, units, strict=True)]
            for sides in (problem.lower, problem.upper)
        )
        self.movable = [not problem.is_fixed(k) for k in range(len(units))]
        self._boxed = [
            s is not None and t is not None for s, t in zip(self.lower, self.upper, strict=True)
        ]
        self.places[:] = problem.settled(self.places)
        self._perturbation.clear()
        self._key, self._seen = 0, {0}  # hashes of the bases, to notice a cycle
        return self._refresh()

    def run(self) -> Ending:
        """Pivot from a dual feasible basis to the end."""
        for _ in range(100 * len(self.places) + 100):
            self.tick()
            ending = self._pivot() if self._violations else Ending(Status.OPTIMAL)
            if ending and not self._updates:
                return ending
            if (ending or self._updates > _MOST_UPDATES) and not self._refresh():
                break
            if self.factors.added > self.factors.entries + 200:
                self._factors = None
        raise TooShortError

    @property
    def factors(self) -> Factors:
        """Those of the basis."""
        if self._factors is None:
            basic = {k: self.columns[k] for k, place in enumerate(self.places) if place == "basic"}
            self._factors = Factors(basic, self.tick, "floating")
            if len(self._factors.rows) < len(self.rows):
                raise TooShortError
        return self._factors

    def _refresh(self) -> bool:
        """Compute all afresh, with each nonbasic variable at the side that its cost wants."""
        if self._updates:
            self._factors, self._updates = None, 0
        factors, places, costs = self.factors, self.places, self.costs
        y = self._true(factors.solve_transposed({k: costs[k] for k in factors.rows if costs[k]}))
        self._reduced: _Vector = {}
        for k, column in enumerate(self.columns):
            if self.movable[k] and places[k] != "basic":
                terms = [entry * y[i] for i, entry in column.items() if i in y]
                if cost := -self._sum([*terms, -costs[k]]):
                    if (self.lower if cost > 0 else self.upper)[k] is None:
                        return False
                    self._reduced[k], places[k] = cost, "lower" if cost > 0 else "upper"
        self._levels = {k: level for k in range(len(places)) if (level := self._level(k))}
        self._values: _Vector = {}
        self._violations: dict[int, int] = {}
        self._move(self._true(factors.solve(_combined(self.columns, self._levels))), mpfr(1))
        self._note_violations(factors.rows)
        return True

    def _level(self, k: int) -> _Long:
        place = self.places[k]
        return self.lower[k] if place == "lower" else self.upper[k] if place == "upper" else 0

    def _put(self, k: int, place: Place) -> _Long:
        """Give a variable its place, and return the change of its level."""
        self.places[k], before = place, self._levels.pop(k, 0)
        if level := self._level(k):
            self._levels[k] = level
        return level - before

    def _sum(self, terms: Sequence[_Long]) -> _Long:
        """The sum, or 0 if all but rounding cancels."""
        total = sum(terms)
        return total if total and abs(total) > max(map(abs, terms)) * self._epsilon else 0

    def _true(self, vector: _Vector, size: int = _NOTHING) -> _Vector:
        """Without the entries that are plainly rounding, beside the largest or beside 2^size."""
        exponents = list(map(get_exp, vector.values()))
        noise = max(max(exponents, default=size), size) - self._noise
        if min(exponents, default=0) > noise or any(noise < e < noise + _GAP for e in exponents):
            return vector
        return {k: v for (k, v), e in zip(vector.items(), exponents, strict=True) if e > noise}

    def _move(self, column: _Vector, step: _Long) -> None:
        _subtract(self._values, column, step, self._noise)

    def _note_violations(self, variables: Iterable[int]) -> None:
        """Score these basic variables: the violation over the length of the edge, in bits."""
        values, lower, upper, scores = self._values, self.lower, self.upper, self._violations
        for k in variables:
            value = values.get(k, 0)
            if ((side := lower[k]) is not None and value < side) or (
                (side := upper[k]) is not None and value > side
            ):
                exponent = get_exp(value - side)
                if not side or exponent > get_exp(side) - self._noise:
                    scores[k] = exponent - self.lengths.get(k, 1)
                    continue
            scores.pop(k, None)

    def _doubt(self) -> Ending:
        """Two ways to one number disagree. Fresh numbers may mend that, or else more bits."""
        if not self._updates:
            raise TooShortError
        return Ending(Status.LIMIT)

    def _pivot(self) -> Ending | None:
        """One pivot, or the reason for none. The status "limit" asks for fresh numbers."""
        factors, values, places, movable = self.factors, self._values, self.places, self.movable
        leaving = max(self._violations, key=self._violations.__getitem__)
        value = values.get(leaving, 0)
        rises = self.lower[leaving] is not None and value < self.lower[leaving]
        side = (self.lower if rises else self.upper)[leaving]
        inverse_row = self._true(factors.solve_transposed({leaving: mpfr(1)}))
        length, row = _size(inverse_row), _combined(self.rows, inverse_row)
        row = self._true({k: v for k, v in row.items() if v and places[k] != "basic"}, length)
        levels = self._levels
        gap = self._sum([side, *(row[k] * levels[k] for k in row.keys() & levels.keys())])
        if not gap:
            values[leaving] = side
            del self._violations[leaving]
            return None
        if not _agree(gap, side - value):
            return self._doubt()
        row = {k: v for k, v in row.items() if movable[k]}
        entering, passed = self._ratio_test(row, abs(gap), rises=rises)
        if entering is None:
            return Ending(Status.INFEASIBLE, {leaving: 1 if rises else -1})
        spike = factors.spike(self.columns[entering])
        column, pivot = self._true(factors.finish(spike)), row[entering]
        if not _agree(pivot, column.get(leaving, 0)):
            return self._doubt()

        self._shift_costs(row, entering, leaving)
        self._update_lengths(column, length, entering, leaving)
        flipped = self._flip(passed)
        step = (values.get(leaving, 0) - side) / pivot
        self._move(column, step)
        values[entering] = step - self._put(entering, "basic")
        self._put(leaving, "lower" if rises else "upper")
        self._note_violations([entering, *(column.keys() | flipped.keys())])
        self._violations.pop(leaving, None)
        factors.replace(leaving, entering, spike)
        self._updates += 1
        self._key ^= hash((entering,)) ^ hash((leaving,))
        if self._key in self._seen:
            raise TooShortError
        self._seen.add(self._key)
        self.effort.refining += 1
        return None

    def _ratio_test(self, row: _Vector, gap: _Long, *, rises: bool) -> tuple[int | None, list[int]]:
        """The variable that enters, and those that go to their other sides on the way."""
        reduced, perturbation, places = self._reduced, self._perturbation, self.places
        for k in row.keys() - reduced.keys() - perturbation.keys():
            sign = 1 if places[k] == "lower" else -1 if places[k] == "upper" else 0
            perturbation[k] = mpfr(sign * self._random.uniform(1, 2))
        sizes = {
            k: get_exp(reduced[k]) - get_exp(entry) if k in reduced else _NOTHING
            for k, entry in row.items()
            if places[k] == "free" or ((entry < 0) == rises) == (places[k] == "lower")
        }
        last = min([size for k, size in sizes.items() if not self._boxed[k]], default=-_NOTHING)
        stops = [  # long divisions only for those that can come before the last stop
            (abs(reduced[k] / row[k]), 0, 0, k)
            if k in reduced
            else (0, abs(perturbation[k] / row[k]), -abs(row[k]), k)
            for k, size in sizes.items()
            if size <= last + 2
        ]
        heapify(stops)
        passed: list[int] = []
        while stops:
            k = heappop(stops)[-1]
            if not self._boxed[k]:
                return k, passed
            if (gap := self._sum([gap, -abs(row[k]) * (self.upper[k] - self.lower[k])])) <= 0:
                return k, passed
            passed.append(k)
        return None, passed

    def _shift_costs(self, row: _Vector, entering: int, leaving: int) -> None:
        """Bring the entering variable's reduced cost to 0 or, if it is 0, its perturbation."""
        reduced, perturbation = self._reduced, self._perturbation
        if entering not in reduced:
            step = perturbation[entering] / row[entering]
            for k in row.keys() - reduced.keys():
                perturbation[k] -= step * row[k]
            del perturbation[entering]
            if step:
                perturbation[leaving] = -step
            return
        perturbation.clear()
        step = reduced[entering] / row[entering]
        _subtract(reduced, row, step, self._noise)
        reduced.pop(entering, None)
        reduced[leaving] = -step

    def _update_lengths(self, column: _Vector, length: int, entering: int, leaving: int) -> None:
        """Given the pivot row's length. Another row is at least as long as its share of that."""
        lengths = self.lengths
        length -= get_exp(column[leaving])
        for k, exponent in zip(column, map(get_exp, column.values()), strict=True):
            if exponent + length > lengths.get(k, 1):
                lengths[k] = exponent + length
        lengths[entering] = length

    def _flip(self, variables: Sequence[int]) -> _Vector:
        """Move nonbasic variables to their other sides. Returns the change in the basic ones."""
        moves = {
            k: self._put(k, "upper" if self.places[k] == "lower" else "lower") for k in variables
        }
        change = self._true(self.factors.solve(_combined(self.columns, moves)))
        self._move(change, mpfr(1))
        return change


def _size(vector: _Vector) -> int:
    """The exponent of the largest entry. None may be 0."""
    return max(map(get_exp, vector.values()), default=_NOTHING)


def _agree(first: _Long, second: _Long) -> bool:
    return bool(abs(first - second) * 2**40 < abs(first))


def _subtract(total: _Vector, vector: _Vector, factor: _Long, bits: int) -> None:
    """Take a multiple of a vector from `total`. An entry that loses so many bits is dropped."""
    factor = -factor
    for k, entry in vector.items() if factor else ():
        if not (before := total.pop(k, 0)):
            total[k] = factor * entry
        elif (after := before + factor * entry) and get_exp(before) - get_exp(after) < bits:
            total[k] = after


def _combined(lines: Any, weights: _Vector) -> _Vector:
    """The sum of these rows or columns times their weights."""
    total: _Vector = {}
    for line, weight in weights.items():
        for k, entry in lines[line].items():
            total[k] = total[k] + weight * entry if k in total else weight * entry
    return total
