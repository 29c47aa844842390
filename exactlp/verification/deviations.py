"""Where an answer is not exactly right, and whether the tolerance covers it.

The checker's own conditions find every place that fails. This module only weighs them: an error
is tolerated if it is at most

    tolerance × scale + what rounding the printed numbers can explain.

A row's scale is the largest of its side, its terms a·x, and a floor. The floor is 1, or the
largest coefficient if that is smaller, so that a row of tiny numbers is still held to them.
Rounding can explain Σ |a| × radius. Reduced costs and the objective are weighed in the same way.

Whole values in a row of whole numbers get no tolerance: no arithmetic can have rounded their sum.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from heapq import nlargest
from operator import itemgetter
from typing import NamedTuple

from certificates import Model, Violation, conditions, terms
from certificates.model import Side
from certificates.rational import ONE, ZERO, Rational
from certificates.terms import Terms

from ..answers.answer import RunSettings
from ..answers.claim import GivenVector, SolverClaim
from ..building.evaluation import line_of
from ..result import is_integer
from ..solver import amount
from .judgement import Deviation

DEFAULT_TOLERANCE, DEFAULT_GAP = Rational(1, 10**6), Rational(1, 10**4)
_SOLVERS_INTEGRALITY = Rational(1, 10**5)  # the default of Gurobi, CPLEX and GLPK
_LOOSEST_SOLVER = Rational(1, 10**4)
_SLIGHT_KEPT = 10
#: From these sizes on, a float may be whole by chance: in a continuous and in an integer column.
_WHOLE_BELOW = 10**12, 2**53


@dataclass(frozen=True)
class Tolerance:
    """A relative tolerance, and whether the printed digits may widen it."""

    relative: Rational
    widened: bool

    @property
    def integrality(self) -> Rational:
        """How far an integer column may be from a whole number."""
        return max(self.relative, _SOLVERS_INTEGRALITY) if self.widened else self.relative


@dataclass(frozen=True)
class Standard:
    """How near the truth an answer must be: the tolerance and, for an integer model, the gap."""

    tolerance: Tolerance
    gap: Rational
    absolute_gap: Rational = ZERO
    gap_given: bool = False  #: by the caller, so that the run's own gap does not replace it

    @classmethod
    def of(cls, tolerance: object, gap: object) -> Standard:
        """Who asks for less than the default means it, so printed digits do not widen that."""
        relative = amount(tolerance, "the tolerance", DEFAULT_TOLERANCE)
        widened = relative >= DEFAULT_TOLERANCE
        return cls(
            Tolerance(relative, widened),
            amount(gap, "the gap", DEFAULT_GAP),
            gap_given=gap is not None,
        )

    def with_gaps(self, settings: RunSettings) -> Standard:
        """A run is held to the gap at which it was told to stop, unless the caller gave one."""
        if self.gap_given:
            return self
        relative, absolute = (
            gap if isinstance(gap, Rational) and gap > 0 else ZERO
            for gap in (settings.gap, settings.absolute_gap)
        )
        return replace(self, gap=max(self.gap, relative), absolute_gap=absolute)


class Room(NamedTuple):
    """The size against which an error is measured, and how large the error may be."""

    scale: Rational
    tolerance: Rational
    printing: Rational = ZERO  #: what rounding the printed numbers can explain

    @property
    def allowed(self) -> Rational:
        """The largest error that is tolerated."""
        return self.tolerance + self.printing

    def plus(self, more: Rational) -> Room:
        """The same with a larger tolerance."""
        return self._replace(tolerance=self.tolerance + more)

    def weigh(self, check: str, found: Violation) -> Deviation:
        """A violation with its size, and whether it fits."""
        error = found.difference or ZERO
        by_digits = (error - self.tolerance) / self.scale if error > self.tolerance else ZERO
        size = error / self.scale
        return Deviation(*_parts(found), check, size, error <= self.allowed, None, by_digits)


class _Scales:
    """Weighs the terms of a claimed vector's product."""

    def __init__(self, numbers: GivenVector, tolerance: Tolerance) -> None:
        self.numbers, self.model, self.tolerance = numbers, numbers.model, tolerance
        self.values = list(numbers.values.values())
        self.unit = _floor(numbers.costs or ())

    def _line(self, k: int) -> Mapping[int, Rational]:
        """The claimed numbers that term k is a sum of."""
        n = len(self.model.columns)
        if self.numbers.costs is None:
            return line_of(self.model, k)
        return self.model.columns[k] if k < n else {k - n: ONE}

    def room(self, k: int, side: Rational | None = None, error: Rational | None = None) -> Room:
        """The scale of term k, and the error that it may have, or enough of that for `error`."""
        line, costs = self._line(k), self.numbers.costs
        if costs is not None and k < len(costs):
            side = costs[k]
        largest = max([abs(a * self.values[j]) for j, a in line.items()], default=ZERO)
        scale = max(self.unit * _floor(line.values()), abs(side or ZERO), largest)
        allowed = self.tolerance.relative * scale
        needed = error is None or error > allowed
        return Room(scale, allowed, self.rounding(line.items()) if needed else ZERO)

    def side_room(self, k: int, side: Rational, error: Rational) -> Room:
        """As `room`, for a side that a point breaks."""
        room, line, integers = self.room(k, side, error), self._line(k), self.model.integers
        if not is_held_whole(self.model, k, side, self.values, self.tolerance.relative):
            return room
        # An integer column means the whole number that is printed, if its units are printed.
        radius = self.numbers.radius
        rounded = [(j, a) for j, a in line.items() if j not in integers or 2 * radius(j) > 1]
        return Room(room.scale, ZERO, self.rounding(rounded))

    def rounding(self, line: Iterable[tuple[int, Rational]]) -> Rational:
        """The most that printing can have changed a sum of the claimed numbers."""
        if not self.tolerance.widened:
            return ZERO
        return sum([abs(a) * self.numbers.radius(j) for j, a in line if a], ZERO)

    def position(self, violation: Violation) -> int:
        """The term that a violation speaks of."""
        return terms.position(self.model, violation.kind or "", violation.name or "")

    def weighed(self, check: str, violations: Iterable[Violation]) -> Iterator[Deviation]:
        """The violations with their sizes. Of those too small to need weighing, only the worst."""
        slight, least = [], self.tolerance.relative * self.unit
        for found in violations:
            k, error = self.position(found), found.difference or ZERO
            if error <= least * _floor(self._line(k).values()):
                slight.append((error, k, found))
            else:
                room = self.side_room if check == "primal feasibility" else self.room
                yield room(k, found.expected or ZERO, error).weigh(check, found)
        for error, k, found in nlargest(_SLIGHT_KEPT, slight, key=itemgetter(0)):
            yield self.room(k, found.expected, error).weigh(check, found)


def _floor(coefficients: Iterable[Rational]) -> Rational:
    largest = ZERO
    for a in coefficients:
        if (largest := max(largest, abs(a))) >= ONE:
            return ONE
    return largest or ONE


def _parts(found: Violation) -> tuple[str, str | None, str | None, Side, Side]:
    return found.wording, found.kind, found.name, found.found, found.expected


def is_held_whole(
    model: Model, k: int, side: Rational, values: Sequence[Rational] | Terms, tolerance: Rational
) -> bool:
    """Whether term k gets no tolerance, since its side, coefficients and values are all whole.

    A tolerance beyond any solver's is not meant for rounding, so it applies even then.
    """
    return (
        tolerance <= _LOOSEST_SOLVER
        and side.denominator == 1
        and all(
            a.denominator == 1 == values[j].denominator
            and abs(values[j]) < _WHOLE_BELOW[j in model.integers]
            for j, a in line_of(model, k).items()
        )
    )


def objective_room(
    model: Model, optimum: Rational, tolerance: Tolerance, printing: Rational
) -> Room:
    """The constant is no part of the scale: adding one must not hide a bad point."""
    scale = max(_floor(model.costs), abs(optimum - model.constant))
    return Room(scale, tolerance.relative * scale, printing)


def objective_rounding(point: GivenVector, tolerance: Tolerance) -> Rational:
    """The most that printing a point can have changed its value."""
    return _Scales(point, tolerance).rounding(enumerate(point.model.costs))


def stated_room(model: Model, value: Rational, tolerance: Tolerance, radius: Rational) -> Room:
    """For a stated value, to which the constant was added in floats before it was printed."""
    room = objective_room(model, value, tolerance, radius if tolerance.widened else ZERO)
    return room.plus(tolerance.relative * abs(model.constant))


def of_feasibility(point: GivenVector, tolerance: Tolerance) -> Iterator[Deviation]:
    """The sides that a point breaks, and the integer columns in which it is not whole."""
    yield from of_point(point, tolerance)
    for found in (
        conditions.integrality(point.model, point.product) if is_integer(point.model) else ()
    ):
        whole = replace(found, expected=Rational(round(found.found or ZERO)))
        yield Room(ONE, tolerance.integrality).weigh("integrality", whole)


def of_point(point: GivenVector, tolerance: Tolerance) -> Iterator[Deviation]:
    """The sides that a point breaks."""
    broken = conditions.primal_feasibility(point.model, point.product)
    return _Scales(point, tolerance).weighed("primal feasibility", broken)


def of_value(point: GivenVector, optimum: Rational, tolerance: Tolerance) -> Iterator[Deviation]:
    """How far the value of a point is from the optimum."""
    model, value = point.model, point.objective
    if value != optimum:
        how = "worse than" if model.sign * (value - optimum) > 0 else "beyond"
        wording = f"the point's value {{found}} is {how} the optimum {{expected}} by {{difference}}"
        room = objective_room(model, optimum, tolerance, ZERO)
        if abs(value - optimum) > room.allowed:
            room = objective_room(model, optimum, tolerance, objective_rounding(point, tolerance))
        yield room.weigh("optimality", Violation(wording, found=value, expected=optimum))


def of_objective(
    model: Model,
    stated: Rational,
    radius: Rational,
    value: Rational,
    tolerance: Tolerance,
    against: str = "the optimum",
) -> Iterator[Deviation]:
    """How far the stated objective is from the value that it should have."""
    room = stated_room(model, value, tolerance, radius)
    for found in conditions.equal("the stated objective", stated, against, value):
        yield room.weigh("stated objective", found)


def of_own_objective(claim: SolverClaim, tolerance: Tolerance) -> Iterator[Deviation]:
    """How far the stated objective is from the value of the answer's own point."""
    if claim.objective is not None and (point := claim.primal) is not None:
        radius = claim.objective_radius + objective_rounding(point, tolerance)
        stated = point.model, claim.objective, radius, point.objective
        yield from of_objective(*stated, tolerance, against="the point's value")


def of_duals(
    dual: GivenVector, point: GivenVector, optimum: Rational | None, tolerance: Tolerance
) -> Iterator[Deviation]:
    """Multipliers that point at no side or at a slack one, and the gap that they leave.

    The gap is a sum of multipliers times slacks. An interior point has both in every term, and
    noise in a multiplier may meet a huge slack, so a term counts only as far as both of its
    factors exceed their own room.
    """
    model, value = dual.model, point.objective
    x, v = _Scales(point, tolerance), _Scales(dual, tolerance)
    pointed = conditions.pointed_sides(model, dual.product, model.sign)
    unpointed = conditions.dual_feasibility(model, dual.product, pointed, model.sign)
    yield from v.weighed("dual feasibility", unpointed)
    scale, allowed, _ = objective_room(
        model, value if optimum is None else optimum, tolerance, ZERO
    )
    slack_terms = []
    for found in conditions.complementary_slackness(model, point.product, pointed):
        multiplier, slack = abs(dual.product[x.position(found)]), found.difference or ZERO
        slack_terms.append((multiplier * slack, multiplier, slack, found))
    if sum([term[0] for term in slack_terms], ZERO) <= allowed:
        slack_terms = nlargest(_SLIGHT_KEPT, slack_terms, key=itemgetter(0))
    total = ZERO
    for size, multiplier, slack, found in slack_terms:
        k, excess = x.position(found), ZERO
        if multiplier > (noise := v.room(k).allowed):
            excess = (multiplier - noise) * max(slack - x.room(k, found.expected).allowed, ZERO)
        total += excess
        check = "complementary slackness"
        yield Deviation(*_parts(found), check, size / scale, excess <= allowed, multiplier)
    bound = model.constant + conditions.dual_value(dual.product, pointed)
    if bound != value:
        wording = "the point's value {found} differs from the dual value {expected} by {difference}"
        size = abs(value - bound) / scale
        yield Deviation(wording, None, None, value, bound, "gap", size, total <= allowed)


def of_ray(ray: GivenVector, tolerance: Tolerance) -> Iterator[Deviation]:
    """Where a claimed ray leaves a side, and whether it improves the objective."""
    model, ray = ray.model, ray.direction()
    leaving = conditions.ray_feasibility(model, ray.product)
    yield from _Scales(ray, tolerance).weighed("ray feasibility", leaving)
    for found in conditions.improvement(terms.cost(model, ray.product), model.sign):
        yield Deviation(*_parts(found), "improvement")


def of_farkas(farkas: GivenVector, tolerance: Tolerance) -> list[Deviation]:
    """Where claimed multipliers fail to prove infeasibility. Solvers differ in their sign."""

    def signed(sign: int) -> list[Deviation]:
        model, y = farkas.model, farkas.direction(sign)
        pointed = conditions.pointed_sides(model, y.product, 1)
        unpointed = conditions.dual_feasibility(model, y.product, pointed, 1)
        true_sum = conditions.contradiction(conditions.dual_value(y.product, pointed))
        return [
            *_Scales(y, tolerance).weighed("dual feasibility", unpointed),
            *(Deviation(*_parts(found), "contradiction") for found in true_sum),
        ]

    return min(
        map(signed, (1, -1)), key=lambda all_: (sum(not d.tolerated for d in all_), len(all_))
    )
