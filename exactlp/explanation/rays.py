"""Extreme rays of a cone. They have few nonzeros, which makes them explanations."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from certificates import Certificate, Model
from certificates.model import Side
from certificates.rational import ONE, ZERO, Rational, lcm

from ..lp.entry import solve_linear
from ..problem import Problem
from ..watch import Watch
from ..writers.renaming import Names

_SHORT_BITS = 40


def best_extreme_ray(cone: Model, watch: Watch) -> Mapping[str, Rational]:
    """The best x with Σ|x| = 1, in a model whose finite sides are 0, one for each column.

    That sum cuts each ray of the cone in one point, and a vertex of the cut is an extreme ray.
    """
    m, signs = len(cone.row_names), [ONE if upper is None else -ONE for upper in cone.upper]
    cut = replace(
        cone,
        row_names=(*cone.row_names, Names(cone.row_names).fresh("size")),
        columns=tuple({**c, m: s} for c, s in zip(cone.columns, signs, strict=True)),
        row_lower=(*cone.row_lower, ONE),
        row_upper=(*cone.row_upper, ONE),
    )
    # Given a start, HiGHS skips its presolve, which the dense last row can keep busy for minutes.
    return solve_linear(cut, watch, start=Problem.of(cut).slack_basis()).proof.primal or {}


def simplest_multiple(ray: Mapping[str, Rational]) -> dict[str, Rational]:
    """The same ray in the smallest whole numbers or, if those are long, with 1 as its largest."""
    largest, scale = max(map(abs, ray.values())), 1
    unit = {name: value / largest for name, value in ray.items()}
    for value in unit.values():
        scale = lcm(scale, value.denominator)
        if scale.bit_length() > _SHORT_BITS:
            return unit
    return {name: value * scale for name, value in unit.items()}


def runaway(model: Model, proof: Certificate, watch: Watch) -> Certificate:
    """The same certificate with an extreme ray, found among the columns that its own ray moves."""
    ray = proof.ray or {}
    moving = [model.column_index[name] for name in ray]

    def at_zero(sides: Sequence[Side]) -> tuple[Side, ...]:
        return tuple(None if side is None else ZERO for side in sides)

    cone = Model(
        sense=model.sense,
        column_names=tuple(ray),
        row_names=model.row_names,
        costs=tuple(model.costs[j] for j in moving),
        columns=tuple(model.columns[j] for j in moving),
        row_lower=at_zero(model.row_lower),
        row_upper=at_zero(model.row_upper),
        lower=tuple(ZERO if step > 0 else None for step in ray.values()),
        upper=tuple(None if step > 0 else ZERO for step in ray.values()),
    )
    sparse = simplest_multiple(best_extreme_ray(cone, watch))
    return replace(proof, ray=sparse)
