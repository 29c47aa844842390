"""How far a point that a solver gave is from being feasible: the V of the status `answer`.

The integer columns are rounded first. A value that is beyond its side b by e then has the *relative
violation* e / size. The size of a row is the largest of |b|, each |a·x| and each min(1, |a|), so
large terms may carry their rounding errors, and scaling a row down hides nothing. A bound is a row
with the one coefficient 1. Where b and every a are whole and every column is integer, no rounding
error can arise: the size is 1, so that any violation is at least 1.

V is the largest of these, and of a tenth of each distance by which an integer column was moved.
So the default tolerance allows 1e-5 there, as most solvers do.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from heapq import heappush, heappushpop
from typing import NamedTuple

from . import conditions, terms
from .errors import InputError
from .model import Model
from .rational import ONE, ZERO, Rational, parse_number
from .terms import Terms
from .vector import Vector
from .verdict import Violation

DEFAULT_TOLERANCE = Rational(1, 10**6)
_LOOSER = 10  #: times the tolerance, by which an integer column may miss a whole number
_PLACES_KEPT = 10
_NOT_WHOLE = "{subject} is {found}, off the whole number {expected} by {difference}"


class Measurement(NamedTuple):
    """A point with its integer columns rounded, its value, and how nearly feasible it is."""

    point: Vector
    objective: Rational
    #: Up to ten places, the worst first, each after its relative violation.
    worst: tuple[tuple[Rational, Violation], ...]

    @property
    def violation(self) -> Rational:
        """V, the largest relative violation."""
        return self.worst[0][0] if self.worst else ZERO

    def beyond(self, tolerance: Rational) -> Iterator[Violation]:
        """The worst of the places that a tolerance does not cover."""
        return (place for relative, place in self.worst if relative > tolerance)


def tolerance_of(given: object) -> Rational:
    """The exact value of a `tolerance` argument. A float means its decimal, and None 1e-6."""
    try:
        tolerance = DEFAULT_TOLERANCE if given is None else parse_number(str(given).strip())
    except InputError as error:
        raise InputError(f"the tolerance must be a number such as 1e-6: {error.cause}") from None
    if not 0 <= tolerance < 1:
        raise InputError(f"the tolerance must be at least 0 and less than 1, but is {given}")
    return tolerance


def measure(model: Model, primal: Mapping[str, Rational]) -> Measurement:
    """Round a point's integer columns, and work out its value and its violations.

    >>> from certificates import parse
    >>> found = measure(parse("min x \\n st \\n need: 4 x >= 1000"), {"x": Rational(249)})
    >>> print(found.objective, found.violation, found.worst[0][1])
    249 1/250 row "need" is 996, below its lower side 1000 by 4
    """
    given = Vector.of(primal)
    pairs = dict(given.pairs)
    worst = _Worst()
    for j in sorted(model.whole_columns):
        p, q = pairs.get(name := model.column_names[j], (0, 1))
        if q != 1:
            whole = (2 * p + q) // (2 * q)
            pairs[name] = whole, 1
            if (error := abs(p - whole * q)) > worst.least * q * _LOOSER:
                worst.add(Rational(error, q * _LOOSER), j, Rational(whole), rounded=True)
    point = Vector(pairs)
    x = terms.values(model, point)
    for k, side, excess in conditions.broken_sides(model, x):
        if (relative := _relative(model, x, k, side, excess, worst.least)) is not None:
            worst.add(relative, k, side)
    places = []
    for relative, k, side, rounded in sorted(worst.heap, key=lambda kept: (-kept[0], kept[1])):
        kind, name = terms.subject(model, k)
        if rounded:
            places.append((relative, Violation(_NOT_WHOLE, kind, name, given[name], side)))
        else:
            places.append((relative, conditions.broken_side(model, x, k, side)))
    return Measurement(point, model.constant + terms.cost(model, x), tuple(places))


def _relative(
    model: Model, x: Terms, k: int, side: Rational, excess: Rational, least: Rational
) -> Rational | None:
    """The relative violation of a side, or None as soon as that is seen to be at most `least`."""
    n, whole = len(model.columns), model.whole_columns
    row = {k: ONE} if k < n else model.rows[k - n]
    if side.denominator == 1 and all(j in whole and a.denominator == 1 for j, a in row.items()):
        return excess / x.scale
    size = abs(side) * x.scale  # `excess` and `x.scaled` are multiplied by the scale too
    for j, a in row.items():
        size = max(size, abs(a * x.scaled[j]), min(ONE, abs(a)) * x.scale)
        if excess <= least * size:
            return None
    return excess / size


class _Worst:
    """The few largest relative violations so far. A further one must exceed `least` to count."""

    def __init__(self) -> None:
        self.heap: list[tuple[Rational, int, Rational, bool]] = []
        self.least = ZERO

    def add(self, relative: Rational, k: int, side: Rational, *, rounded: bool = False) -> None:
        if len(self.heap) < _PLACES_KEPT:
            heappush(self.heap, (relative, k, side, rounded))
        else:
            heappushpop(self.heap, (relative, k, side, rounded))
            self.least = self.heap[0][0]


def objective_size(model: Model, objective: Rational) -> Rational:
    """The largest of |objective| and each min(1, |cost|). The second is 1 if there is no cost."""
    if abs(objective) >= 1:
        return abs(objective)
    return max(abs(objective), min(ONE, max(map(abs, model.costs), default=ZERO)) or ONE)


def relative_gap(model: Model, objective: Rational, bound: Rational) -> Rational:
    """How much better than `objective` the bound leaves room for, as a share of its size."""
    return max(ZERO, model.sign * (objective - bound)) / objective_size(model, objective)
