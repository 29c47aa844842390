"""The conditions that proofs are made of. Each yields the places where it fails.

With d = c - Aᵀy, every x has c·x = d·x + y·Ax: a sum of multipliers times the values of columns
and rows. A multiplier v *points at* its lower side if s·v > 0, and at its upper side if s·v < 0.
For a feasible x, s·v·value ≥ s·v·side, so s·(c·x) ≥ s·Σ v·side. That is weak duality, and every
certificate but the ray is a use of it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import TypeAlias

from .errors import suggestion
from .model import Model, Side
from .rational import ZERO, Rational
from .terms import Terms, subject
from .verdict import Violation

#: For each nonzero multiplier, by position: the side that it points at.
Pointed: TypeAlias = Mapping[int, Side]

_BELOW = "{subject} is {found}, below its lower side {expected} by {difference}"
_ABOVE = "{subject} is {found}, above its upper side {expected} by {difference}"


def _sides(model: Model) -> Iterator[tuple[Side, Side]]:
    return zip(model.lower + model.row_lower, model.upper + model.row_upper, strict=True)


def pointed_sides(model: Model, v: Terms, s: int) -> Pointed:
    """The side that each nonzero multiplier points at."""
    return {
        k: lower if (multiplier > 0) == (s == 1) else upper
        for k, (multiplier, (lower, upper)) in enumerate(zip(v.signs(), _sides(model), strict=True))
        if multiplier
    }


def dual_value(v: Terms, pointed: Pointed) -> Rational:
    """Σ multiplier × its side. It bounds the objective only if every such side is finite."""
    return sum((v.scaled[k] * side for k, side in pointed.items() if side), ZERO) / v.scale


def known_names(kind: str, names: Iterable[str], index: Mapping[str, int]) -> Iterator[Violation]:
    """A certificate speaks only of the model's own rows and columns."""
    for count, name in enumerate(dict.fromkeys(name for name in names if name not in index)):
        hint = "" if count else suggestion(name, index).replace("{", "{{").replace("}", "}}")
        yield Violation("the model has no {subject}" + hint, kind, name)


def broken_sides(model: Model, x: Terms) -> Iterator[tuple[int, Rational, Rational]]:
    """Each position whose value is beyond a side, that side, and the excess times `x.scale`."""
    scale = Rational(x.scale)
    for k, (value, (lower, upper)) in enumerate(zip(x.scaled, _sides(model), strict=True)):
        if lower is not None and value < (lower and lower * scale):
            yield k, lower, lower * scale - value
        if upper is not None and value > upper * scale:
            yield k, upper, value - upper * scale


def broken_side(model: Model, x: Terms, k: int, side: Rational) -> Violation:
    """One of those, in words."""
    return Violation(_BELOW if (found := x[k]) < side else _ABOVE, *subject(model, k), found, side)


def primal_feasibility(model: Model, x: Terms) -> Iterator[Violation]:
    """Every column and row lies between its sides."""
    return (broken_side(model, x, k, side) for k, side, _ in broken_sides(model, x))


def dual_feasibility(model: Model, v: Terms, pointed: Pointed, s: int) -> Iterator[Violation]:
    """Every nonzero multiplier points at a finite side."""
    for k, side in pointed.items():
        if side is None:
            which = "lower" if s * v.scaled[k] > 0 else "upper"
            wording = f"{{subject}} has the multiplier {{found}}, but no {which} side to point at"
            yield Violation(wording, *subject(model, k), v[k], ZERO)


def weak_duality(primal: Rational, dual: Rational, s: int) -> Iterator[Violation]:
    """The point is no better than the bound."""
    if s * (primal - dual) < 0:
        wording = "the point's value {found} is better than the bound {expected} by {difference}"
        yield Violation(wording, found=primal, expected=dual)


def equal(what: str, found: Rational, other: str, expected: Rational) -> Iterator[Violation]:
    """Two numbers are the same."""
    if found != expected:
        wording = f"{what} {{found}} differs from {other} {{expected}} by {{difference}}"
        yield Violation(wording, found=found, expected=expected)


def complementary_slackness(model: Model, x: Terms, pointed: Pointed) -> Iterator[Violation]:
    """A nonzero multiplier may rest only on a side that the point touches."""
    wording = "{subject} has a multiplier, but is {found}, off its side {expected} by {difference}"
    for k, side in pointed.items():
        if side is not None and x.scaled[k] != (side and side * x.scale):
            yield Violation(wording, *subject(model, k), x[k], side)


def contradiction(total: Rational) -> Iterator[Violation]:
    """The rows and bounds add up to 0 ≥ total, which must be false."""
    if total <= 0:
        yield Violation("the sum is 0 >= {found}, which is true", found=total, expected=ZERO)


def reaches(proved: Rational | None, claimed: Rational, s: int) -> Iterator[Violation]:
    """A tree's bound is as strong as the claim. A tree of contradictions alone proves any bound."""
    if proved is not None and s * (proved - claimed) < 0:
        wording = (
            "the tree proves the bound {found}, short of the claimed {expected} by {difference}"
        )
        yield Violation(wording, found=proved, expected=claimed)


def no_bound(proved: Rational | None) -> Iterator[Violation]:
    """Outside the proofs of lemmas, every leaf of a tree is a contradiction."""
    if proved is not None:
        yield Violation("a leaf proves only the bound {found}, and no contradiction", found=proved)


def crossed_sides(model: Model, k: int) -> Iterator[Violation]:
    """The lower side exceeds the upper side."""
    lower, upper = list(_sides(model))[k]
    if lower is None or upper is None:
        yield Violation("{subject} has an infinite side", *subject(model, k))
    elif lower <= upper:
        wording = "{subject} has the lower side {found}, not above its upper side {expected}"
        yield Violation(wording, *subject(model, k), lower, upper)


def ray_feasibility(model: Model, ray: Terms) -> Iterator[Violation]:
    """The ray moves no column or row towards a finite side."""
    for k, (step, (lower, upper)) in enumerate(zip(ray.scaled, _sides(model), strict=True)):
        if (step < 0 and lower is not None) or (step > 0 and upper is not None):
            which = "lower" if step < 0 else "upper"
            wording = (
                f"{{subject}} changes by {{found}} along the ray, but its {which} side is finite"
            )
            yield Violation(wording, *subject(model, k), ray[k], ZERO)


def improvement(rate: Rational, s: int) -> Iterator[Violation]:
    """The objective gets better along the ray."""
    if s * rate >= 0:
        wording = "the objective changes by {found} along the ray, which is no improvement"
        yield Violation(wording, found=rate, expected=ZERO)


def integrality(model: Model, x: Terms) -> Iterator[Violation]:
    """Every integer column has a whole value."""
    for j in sorted(model.integers):
        if x[j].denominator != 1:
            yield Violation("{subject} is {found}, which is no integer", *subject(model, j), x[j])


def within_ratio(primal: Rational, dual: Rational, ratio: Rational, s: int) -> Iterator[Violation]:
    """The point is no worse than ratio × bound, and so no worse than ratio × optimum."""
    if ratio <= 0:
        yield Violation("the ratio {found} is not positive", found=ratio, expected=ZERO)
    if s * (primal - ratio * dual) > 0:
        wording = "the point's value {found} misses ratio * bound = {expected} by {difference}"
        yield Violation(wording, found=primal, expected=ratio * dual)


def relaxed_slackness(
    model: Model, x: Terms, v: Terms, pointed: Pointed, alpha: Rational, beta: Rational
) -> Iterator[Violation]:
    """Where slackness fails, a column is paid for within alpha, and a row tight within beta."""
    s, n = model.sign, len(model.column_names)
    if min(alpha, beta) < 1:
        yield Violation("alpha and beta must be at least 1, not {found}", found=min(alpha, beta))
        return
    for k, side in pointed.items():
        if side is None or x[k] == side:
            continue
        if k < n:
            found, allowed = model.costs[k], alpha**s * (model.costs[k] - v[k])
            wording = "{subject} costs {found}, beyond the {expected} that alpha allows"
        else:
            found, allowed = x[k], beta**s * side
            wording = "{subject} is {found}, beyond the {expected} that beta allows"
        if s * (found - allowed) > 0:
            yield Violation(wording, *subject(model, k), found, allowed)
