"""Affine functions of the columns, for working out a library's expression trees in rationals.

A library that compiles a tree does so in floats, and 0.1 + 0.2 is then no longer 0.3. Here each
number in the tree is made exact first. A value is a `Rational` if it is a finite constant, and
otherwise an `Expression` whose names are the positions of columns. Infinity is one more name, so
that `x <= y + inf` keeps its meaning.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import inf, nan
from typing import Any, TypeAlias

from certificates.rational import ONE, ZERO, Rational

from ..building.conversion import Floats, rational
from ..building.expressions import Expression

Affine: TypeAlias = Rational | Expression

_INFINITY = "inf"


class _OneColumn(Expression):
    """A sum holds its name and not itself, which saves a step for each nonzero of a model."""

    __slots__ = ("name",)

    def __init__(self, name: str) -> None:
        super().__init__(((ONE, name),), "decimal")
        self.name = name


def column_at(position: int) -> Expression:
    """The function that is one column."""
    return _OneColumn(str(position))


def constant_of(value: Any, floats: Floats) -> Affine:
    """One of the library's numbers, which may be infinite."""
    if value in (inf, -inf):
        return Expression(((ONE if value > 0 else -ONE, _INFINITY),), "decimal")
    return rational(value, floats)


def combination(pairs: Iterable[tuple[Rational, Affine]]) -> Affine:
    """Σ factor × value."""
    parts: list[tuple[Rational, Expression | str | None]] = []
    constant = ZERO
    for factor, value in pairs:
        if isinstance(value, Expression):
            parts.append((factor, value.name if type(value) is _OneColumn else value))
        else:
            constant += factor * value
    return Expression((*parts, (constant, None)), "decimal") if parts else constant


def total(values: Iterable[Affine]) -> Affine:
    """The sum."""
    return combination((ONE, value) for value in values)


def terms_of(value: Affine) -> tuple[list[tuple[int, Rational]], Any]:
    """The nonzero coefficients by position, and the constant: a float if it is not finite.

    >>> terms_of(total([column_at(3) * 0.1, column_at(3) * 0.2, constant_of(-inf, "decimal")]))
    ([(3, mpq(3,10))], -inf)
    """
    if not isinstance(value, Expression):
        return [], value
    terms, constant = value.expanded()
    weight = terms.pop(_INFINITY, None)
    infinite = None if weight is None else inf if weight > 0 else -inf if weight else nan
    return [(int(name), entry) for name, entry in terms.items() if entry], infinite or constant


def value_at(value: Affine, point: Sequence[Rational]) -> Any:
    """The function's value, where the columns have these."""
    terms, constant = terms_of(value)
    if isinstance(constant, float):
        return constant
    return sum([entry * point[j] for j, entry in terms], constant)
