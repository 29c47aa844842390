"""Where an answer is not exactly right, and whether the tolerance covers it.

The checker's own conditions find every place that fails. This module only weighs them: an error
is tolerated if it is at most

    tolerance × scale + what rounding the printed numbers can explain.

A row's scale is the largest of its side, its terms a·x, and a floor. The floor is 1, or the
largest coefficient if that is smaller, so that a row of tiny numbers is still held to them.
Rounding can explain Σ |a| × radius. Reduced costs and the objective are weighed in the same way.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from heapq import nlargest
from operator import itemgetter
from typing import NamedTuple

from certificates import Model, Violation, conditions, terms
from certificates.model import Side
from certificates.rational import ONE, ZERO, Rational

from ..answers.claim import GivenVector
from ..building.evaluation import line_of
from ..result import is_integer
from ..solver import amount
from .judgement import Deviation

DEFAULT_TOLERANCE, DEFAULT_GAP = Rational(1, 10**6), Rational(1, 10**4)
_SOLVERS_INTEGRALITY = Rational(1, 10**5)  # the default of Gurobi, CPLEX and GLPK
_SLIGHT_KEPT = 10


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

    @classmethod
    def of(cls, tolerance: object, gap: object) -> Standard:
        """Who asks for less than the default means it, so printed digits do not widen that."""
        relative = amount(tolerance, "the tolerance", DEFAULT_TOLERANCE)
        widened = relative >= DEFAULT_TOLERANCE
        return cls(Tolerance(relative, widened), amount(gap, "the gap", DEFAULT_GAP))


class _Room(NamedTuple):
    scale: Rational
    allowed: Rational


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

    def room(self, k: int, side: Rational | None = None, error: Rational | None = None) -> _Room:
        """The scale of term k, and the error that it may have, or enough of that for `error`."""
        line, costs = self._line(k), self.numbers.costs
        if costs is not None and k < len(costs):
            side = costs[k]
        largest = max([abs(a * self.values[j]) for j, a in line.items()], default=ZERO)
        scale = max(self.unit * _floor(line.values()), abs(side or ZERO), largest)
        allowed = self.tolerance.relative * scale
        if error is None or error > allowed:
            allowed += self.rounding(line.items())
        return _Room(scale, allowed)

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
                yield _weighed(check, found, self.room(k, found.expected, error))
        for error, k, found in nlargest(_SLIGHT_KEPT, slight, key=itemgetter(0)):
            yield _weighed(check, found, self.room(k, found.expected, error))


def _floor(coefficients: Iterable[Rational]) -> Rational:
    largest = ZERO
    for a in coefficients:
        if (largest := max(largest, abs(a))) >= ONE:
            return ONE
    return largest or ONE


def _parts(found: Violation) -> tuple[str, str | None, str | None, Side, Side]:
    return found.wording, found.kind, found.name, found.found, found.expected


def _weighed(check: str, found: Violation, room: _Room) -> Deviation:
    error = found.difference or ZERO
    return Deviation(*_parts(found), check, error / room.scale, error <= room.allowed)


def objective_room(model: Model, optimum: Rational, tolerance: Tolerance, more: Rational) -> _Room:
    """The constant is no part of the scale: adding one must not hide a bad point."""
    scale = max(_floor(model.costs), abs(optimum - model.constant))
    return _Room(scale, tolerance.relative * scale + more)


def objective_rounding(point: GivenVector, tolerance: Tolerance) -> Rational:
    """The most that printing a point can have changed its value."""
    return _Scales(point, tolerance).rounding(enumerate(point.model.costs))


def stated_rounding(model: Model, radius: Rational, tolerance: Tolerance) -> Rational:
    """The most that adding the constant in floats, and printing the sum, can have changed it."""
    return tolerance.relative * abs(model.constant) + (radius if tolerance.widened else ZERO)


def of_feasibility(point: GivenVector, tolerance: Tolerance) -> Iterator[Deviation]:
    """The sides that a point breaks, and the integer columns in which it is not whole."""
    yield from of_point(point, None, tolerance)
    for found in (
        conditions.integrality(point.model, point.product) if is_integer(point.model) else ()
    ):
        whole = replace(found, expected=Rational(round(found.found or ZERO)))
        yield _weighed("integrality", whole, _Room(ONE, tolerance.integrality))


def of_point(
    point: GivenVector, optimum: Rational | None, tolerance: Tolerance
) -> Iterator[Deviation]:
    """The sides that a point breaks, and how far its value is from the optimum, if there is one."""
    model, x, value = point.model, _Scales(point, tolerance), point.objective
    yield from x.weighed("primal feasibility", conditions.primal_feasibility(model, point.product))
    if optimum is not None and value != optimum:
        how = "worse than" if model.sign * (value - optimum) > 0 else "beyond"
        wording = f"the point's value {{found}} is {how} the optimum {{expected}} by {{difference}}"
        room = objective_room(model, optimum, tolerance, ZERO)
        if abs(value - optimum) > room.allowed:
            room = objective_room(model, optimum, tolerance, objective_rounding(point, tolerance))
        yield _weighed("optimality", Violation(wording, found=value, expected=optimum), room)


def of_objective(
    model: Model,
    stated: Rational,
    radius: Rational,
    value: Rational,
    tolerance: Tolerance,
    against: str = "the optimum",
) -> Iterator[Deviation]:
    """How far the stated objective is from the value that it should have."""
    room = objective_room(model, value, tolerance, stated_rounding(model, radius, tolerance))
    for found in conditions.equal("the stated objective", stated, against, value):
        yield _weighed("stated objective", found, room)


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
    scale, allowed = objective_room(model, value if optimum is None else optimum, tolerance, ZERO)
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
