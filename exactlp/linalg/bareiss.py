"""Fraction-free elimination (Bareiss, 1968), for dense matrices.

With the rows scaled to integers, every entry met is a minor of the matrix, so each division is
exact and no gcd is ever needed. The last pivot is the determinant, up to its sign.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from gmpy2 import divexact, lcm

from certificates.rational import ZERO, Rational


def solve_dense(
    equations: Sequence[Mapping[int, Rational]], right: Sequence[Rational], tick: Callable[[], None]
) -> tuple[int, list[int]] | None:
    """A common denominator and the numerators over it, or None if the matrix is singular."""
    order, right_scale = len(equations), lcm(*[value.denominator for value in right])
    waiting = []
    for equation, value in zip(equations, right, strict=True):
        row = [*[equation.get(j, ZERO) for j in range(order)], value * right_scale]
        scale = lcm(*[entry.denominator for entry in row])
        waiting.append([(entry * scale).numerator for entry in row])
    triangle, previous = [], 1
    while waiting:
        position = next((k for k, row in enumerate(waiting) if row[0]), None)
        if position is None:
            return None
        pivot, *rest = waiting.pop(position)
        waiting = [
            [divexact(pivot * a - first * b, previous) for a, b in zip(row, rest, strict=True)]
            for first, *row in waiting
        ]
        triangle.append((pivot, rest))
        previous = pivot
        tick()
    common = abs(previous)
    x: list[int] = []
    for pivot, rest in reversed(triangle):
        known = sum([a * value for a, value in zip(rest, x, strict=False)])
        x.insert(0, divexact(common * rest[-1] - known, pivot))
    return common * right_scale, x
