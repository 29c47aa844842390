"""Where an answer is not exactly right, and whether the tolerance covers it.

The checker's own conditions find every place that fails. This module only weighs them: an error
is tolerated if it is at most

    tolerance × scale + what rounding the printed numbers can explain.

A row's scale is the largest of its side, its terms a·x, and a floor. The floor is 1, or the
largest coefficient if that is smaller, so that a row of tiny numbers is still held to them.
Rounding can explain Σ |a| × radius. Reduced costs and the objective are weighed in the same way.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from certificates import Model, Violation, conditions, terms
from certificates.rational import ONE, ZERO, Rational

from .claim import Numbers
from .judgement import Deviation


@dataclass(frozen=True)
class Tolerance:
    """A relative tolerance, and whether the printed digits may widen it."""

    relative: Rational
    widened: bool


class _Room(NamedTuple):
    scale: Rational
    allowed: Rational


class _Vector:
    """A claimed vector with its product: x and Ax, or c - Aᵀy and y."""

    def __init__(
        self,
        model: Model,
        numbers: Numbers,
        tolerance: Tolerance,
        costs: Sequence[Rational] | None = None,
    ) -> None:
        self.model, self.tolerance, self.costs = model, tolerance, costs
        self.values = list(numbers.values.values())
        self.radii = numbers.radii if tolerance.widened else [ZERO] * len(self.values)
        self.terms = (
            terms.values(model, numbers.values)
            if costs is None
            else terms.multipliers(model, numbers.values, costs)
        )

    def room(self, k: int, side: Rational | None = None) -> _Room:
        """The scale of term k, and the error that it may have."""
        n = len(self.model.columns)
        if self.costs is None:
            return self.room_of({k: ONE} if k < n else self.model.rows[k - n], side or ZERO)
        if k < n:
            return self.room_of(self.model.columns[k], self.costs[k], _floor(self.costs))
        return self.room_of({k - n: ONE}, ZERO, _floor(self.costs))

    def room_of(self, line: Mapping[int, Rational], side: Rational, unit: Rational = ONE) -> _Room:
        """The same for any sum of the claimed numbers."""
        largest = max((abs(a * self.values[k]) for k, a in line.items()), default=ZERO)
        scale = max(unit * _floor(line.values()), abs(side), largest)
        return _Room(scale, self.tolerance.relative * scale + self.rounding(line))

    def rounding(self, line: Mapping[int, Rational]) -> Rational:
        """The most that printing can have changed a sum of the claimed numbers."""
        return sum((abs(a) * self.radii[k] for k, a in line.items() if self.radii[k]), ZERO)

    def position(self, violation: Violation) -> int:
        """The term that a violation speaks of."""
        if violation.kind == "column":
            return self.model.column_index[violation.name or ""]
        return len(self.model.columns) + self.model.row_index[violation.name or ""]

    def weighed(self, check: str, violations: Iterable[Violation]) -> Iterator[Deviation]:
        """Each violation, with its size."""
        for found in violations:
            yield _weighed(check, found, self.room(self.position(found), found.expected))


def _floor(coefficients: Iterable[Rational]) -> Rational:
    largest = ZERO
    for a in coefficients:
        if (largest := max(largest, abs(a))) >= ONE:
            return ONE
    return largest or ONE


def _weighed(check: str, found: Violation, room: _Room) -> Deviation:
    error = found.difference or ZERO
    parts = found.wording, found.kind, found.name, found.found, found.expected
    return Deviation(*parts, check, error / room.scale, error <= room.allowed)


def _objective_room(model: Model, optimum: Rational, tolerance: Tolerance, more: Rational) -> _Room:
    """The constant is no part of the scale: adding one must not hide a bad point."""
    scale = max(_floor(model.costs), abs(optimum - model.constant))
    return _Room(scale, tolerance.relative * scale + more)


def of_point(
    model: Model, point: Numbers, optimum: Rational | None, tolerance: Tolerance
) -> Iterator[Deviation]:
    """The sides that a point breaks, and how far its value is from the optimum, if there is one."""
    x = _Vector(model, point, tolerance)
    yield from x.weighed("primal feasibility", conditions.primal_feasibility(model, x.terms))
    value = model.constant + terms.cost(model, x.terms)
    if optimum is not None and value != optimum:
        how = "worse than" if model.sign * (value - optimum) > 0 else "beyond"
        wording = f"the point's value {{found}} is {how} the optimum {{expected}} by {{difference}}"
        room = _objective_room(model, optimum, tolerance, x.rounding(dict(enumerate(model.costs))))
        yield _weighed("optimality", Violation(wording, found=value, expected=optimum), room)


def of_objective(
    model: Model, stated: Rational, radius: Rational, optimum: Rational, tolerance: Tolerance
) -> Iterator[Deviation]:
    """How far the stated objective is from the optimum."""
    printing = tolerance.relative * abs(model.constant) + (radius if tolerance.widened else ZERO)
    room = _objective_room(model, optimum, tolerance, printing)
    for found in conditions.equal("the stated objective", stated, "the optimum", optimum):
        yield _weighed("stated objective", found, room)


def of_duals(
    model: Model, dual: Numbers, point: Numbers, optimum: Rational | None, tolerance: Tolerance
) -> Iterator[Deviation]:
    """Multipliers that point at no side or at a slack one, and the gap that they leave.

    The gap is a sum of multipliers times slacks. An interior point has both in every term, and
    noise in a multiplier may meet a huge slack, so a term counts only as far as both of its
    factors exceed their own room.
    """
    x, v = _Vector(model, point, tolerance), _Vector(model, dual, tolerance, model.costs)
    pointed = conditions.pointed_sides(model, v.terms, model.sign)
    unpointed = conditions.dual_feasibility(model, v.terms, pointed, model.sign)
    yield from v.weighed("dual feasibility", unpointed)
    value = model.constant + terms.cost(model, x.terms)
    scale, allowed = _objective_room(model, value if optimum is None else optimum, tolerance, ZERO)
    total = ZERO
    for found in conditions.complementary_slackness(model, x.terms, pointed):
        k, slack = x.position(found), found.difference or ZERO
        multiplier, excess = abs(v.terms[k]), ZERO
        if multiplier > (noise := v.room(k).allowed):
            excess = (multiplier - noise) * max(slack - x.room(k, found.expected).allowed, ZERO)
        total += excess
        parts = found.wording, found.kind, found.name, found.found, found.expected
        size = multiplier * slack / scale
        yield Deviation(*parts, "complementary slackness", size, excess <= allowed, multiplier)
    bound = model.constant + conditions.dual_value(v.terms, pointed)
    if bound != value:
        wording = "the point's value {found} differs from the dual value {expected} by {difference}"
        size = abs(value - bound) / scale
        yield Deviation(wording, None, None, value, bound, "gap", size, total <= allowed)


def _unit(numbers: Numbers, sign: int = 1) -> Numbers:
    """A direction has no size of its own, so its largest entry is made 1."""
    size = max(map(abs, numbers.values.values()), default=ZERO) or ONE
    values = {name: sign * value / size for name, value in numbers.values.items()}
    return Numbers(values, [radius / size for radius in numbers.radii])


def _outright(check: str, violations: Iterable[Violation]) -> Iterator[Deviation]:
    for found in violations:
        yield Deviation(found.wording, found.kind, found.name, found.found, found.expected, check)


def of_ray(model: Model, ray: Numbers, tolerance: Tolerance) -> Iterator[Deviation]:
    """Where a claimed ray leaves a side, and whether it improves the objective."""
    r = _Vector(model, _unit(ray), tolerance)
    yield from r.weighed("ray feasibility", conditions.ray_feasibility(model, r.terms))
    rate = terms.cost(model, r.terms)
    yield from _outright("improvement", conditions.improvement(rate, model.sign))


def of_farkas(model: Model, farkas: Numbers, tolerance: Tolerance) -> list[Deviation]:
    """Where claimed multipliers fail to prove infeasibility. Solvers differ in their sign."""

    def signed(sign: int) -> list[Deviation]:
        v = _Vector(model, _unit(farkas, sign), tolerance, [ZERO] * len(model.costs))
        pointed = conditions.pointed_sides(model, v.terms, 1)
        unpointed = conditions.dual_feasibility(model, v.terms, pointed, 1)
        total = conditions.dual_value(v.terms, pointed)
        return [
            *v.weighed("dual feasibility", unpointed),
            *_outright("contradiction", conditions.contradiction(total)),
        ]

    return min(
        map(signed, (1, -1)), key=lambda all_: (sum(not d.tolerated for d in all_), len(all_))
    )
