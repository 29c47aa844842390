"""CVXPY's piecewise-linear and logical atoms, each as auxiliary columns and rows.

A convex atom becomes a column that is at least the atom. CVXPY's rules of convexity (DCP) ensure
that nothing is gained by making it larger. A solver's answer has no value for such a column, so
each comes with the rule that gives its value from those of the columns before it.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from itertools import pairwise
from typing import Any, NamedTuple

from certificates.rational import ONE, ZERO, Rational

from ...building.expressions import Expression
from ..affine import Affine, column_at, combination, total, value_at
from ..capture import Capture


class AuxiliaryColumn(NamedTuple):
    """A column that stands for no variable of the user's."""

    value: Callable[[Sequence[Rational]], Any]


class Auxiliaries:
    """Adds the columns `_aux0`, `_aux1`, … to a copy, and keeps their rows until it is done."""

    def __init__(self, capture: Capture) -> None:
        self._capture, self._count = capture, 0
        self.rows: list[tuple[Affine, str]] = []  #: a function, and its relation to 0

    def _column(
        self, needs: Sequence[Affine], rule: Callable[[list[Any]], Any], *, binary: bool = False
    ) -> Expression:
        owner = AuxiliaryColumn(lambda point: rule([value_at(value, point) for value in needs]))
        bounds = (0, 1) if binary else (None, None)
        j = self._capture.column(owner, f"_aux{self._count}", *bounds, integer=binary)
        self._count += 1
        return column_at(j)

    def largest(self, values: Sequence[Affine]) -> Affine:
        """The maximum."""
        if len(values) == 1:
            return values[0]
        if not any(isinstance(value, Expression) for value in values):
            return max(values)
        top = self._column(values, max)
        self.rows += [(top - value, ">=") for value in values]
        return top

    def smallest(self, values: Sequence[Affine]) -> Affine:
        """The minimum."""
        return -self.largest([-value for value in values])

    def size(self, value: Affine) -> Affine:
        """The absolute value."""
        return self.largest([value, -value])

    def sum_largest(self, values: Sequence[Affine], k: Rational) -> Affine:
        """The least of k q + Σ max(value - q, 0), which is where q is the kth largest value."""
        if k >= len(values):
            return total(values)

        def kth(numbers: Sequence[Any]) -> Any:
            return sorted(numbers, reverse=True)[int(k)]

        varies = any(isinstance(value, Expression) for value in values)
        q = self._column(values, kth) if varies else kth(values)
        return q * k + total(self.largest([value - q, ZERO]) for value in values)

    def dotsort(self, values: Sequence[Affine], weights: Sequence[Rational]) -> Affine:
        """The sorted values times the sorted weights, which zeros bring to the same length."""
        padded = sorted([*weights, *[ZERO] * (len(values) - len(weights))], reverse=True)
        steps = enumerate((a - b for a, b in pairwise([*padded, ZERO])), 1)
        return combination((w, self.sum_largest(values, Rational(k))) for k, w in steps if w)

    def all_of(self, truths: Sequence[Affine]) -> Affine:
        """1 if each is 1, and otherwise 0."""
        if not any(isinstance(truth, Expression) for truth in truths):
            return min(truths)
        both = self._column(truths, min, binary=True)
        self.rows += [(both - truth, "<=") for truth in truths]
        self.rows.append((both - total(truths) + (len(truths) - 1), ">="))
        return both

    def any_of(self, truths: Sequence[Affine]) -> Affine:
        """1 if one of them is 1, and otherwise 0."""
        return ONE - self.all_of([ONE - truth for truth in truths])

    def parity(self, truths: Sequence[Affine]) -> Affine:
        """1 if an odd number of them are 1, and otherwise 0."""
        return reduce(lambda a, b: a + b - 2 * self.all_of([a, b]), truths)

    def member(self, choices: Sequence[Rational], near: Affine) -> Affine:
        """One of the choices. In an answer it is the one nearest to a value."""

        def is_nearest(choice: Rational) -> Callable[[list[Any]], int]:
            return lambda at: int(choice == min(choices, key=lambda other: abs(other - at[0])))

        picks = {c: self._column([near], is_nearest(c), binary=True) for c in sorted({*choices})}
        self.rows.append((total(picks.values()) - 1, "="))
        return combination(picks.items())
