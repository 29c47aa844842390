"""Linear expressions and constraints, written with Python's operators."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal, NoReturn

from certificates import InputError
from certificates.rational import ONE, ZERO, Rational

from .conversion import Floats, rational


class Expression:
    """A sum of variables times rationals, plus a constant. `ModelBuilder.variable` makes the first.

    Operations only link their operands, so `sum` over n terms takes time in proportion to n.

    >>> from exactlp import ModelBuilder
    >>> x = ModelBuilder().variable("x")
    >>> (2 * (x + 0.1) - x / 3).expanded()
    ({'x': mpq(5,3)}, mpq(1,5))
    """

    __slots__ = ("_floats", "_parts")
    __array_ufunc__ = None  # so that NumPy's scalars leave the operation to us

    def __init__(
        self, parts: tuple[tuple[Rational, Expression | str | None], ...], floats: Floats
    ) -> None:
        self._parts, self._floats = parts, floats  # a name is a variable, and None is the number 1

    def _leaves(self) -> Iterator[tuple[Rational, str | None]]:
        waiting = list(reversed(self._parts))
        while waiting:
            factor, part = waiting.pop()
            if isinstance(part, Expression):
                waiting += [(factor * own, inner) for own, inner in reversed(part._parts)]  # noqa: SLF001
            else:
                yield factor, part

    def expanded(self) -> tuple[dict[str, Rational], Rational]:
        """The coefficients by name, and the constant."""
        terms: dict[str, Rational] = {}
        constant = ZERO
        for factor, name in self._leaves():
            if name is None:
                constant += factor
            else:
                terms[name] = terms.get(name, ZERO) + factor
        # Keep the expansion, so that an expression built on this one does not walk the tree again.
        self._parts = (*((factor, name) for name, factor in terms.items()), (constant, None))
        return terms, constant

    def value(self, point: Mapping[str, Rational]) -> Rational:
        """The value at a point, such as a result's `primal`."""
        terms, constant = self.expanded()
        return sum((factor * point[name] for name, factor in terms.items()), constant)

    def _plus(self, own: Rational, sign: Rational, other: object) -> Expression:
        if isinstance(other, Expression):
            return Expression(((own, self), (sign, other)), self._floats)
        return Expression(((own, self), (sign * rational(other, self._floats), None)), self._floats)

    def _number(self, other: object) -> Rational:
        if isinstance(other, Expression):
            raise InputError("a product or quotient of two variables is not linear")
        return rational(other, self._floats)

    def __add__(self, other: object) -> Expression:
        return self._plus(ONE, ONE, other)

    def __sub__(self, other: object) -> Expression:
        return self._plus(ONE, -ONE, other)

    def __rsub__(self, other: object) -> Expression:
        return self._plus(-ONE, ONE, other)

    def __mul__(self, other: object) -> Expression:
        return Expression(((self._number(other), self),), self._floats)

    __radd__, __rmul__ = __add__, __mul__

    def __truediv__(self, other: object) -> Expression:
        return self * (1 / self._number(other))

    def __neg__(self) -> Expression:
        return self * -1

    def __pos__(self) -> Expression:
        return self

    def __le__(self, other: object) -> Constraint:
        return Constraint(self - other, "<=")

    def __ge__(self, other: object) -> Constraint:
        return Constraint(self - other, ">=")

    def __eq__(self, other: object) -> Constraint:  # type: ignore[override]
        return Constraint(self - other, "=")

    def __lt__(self, other: object) -> NoReturn:
        raise InputError("a linear program has no strict inequalities; use <= or >=")

    __gt__ = __lt__
    __hash__ = object.__hash__

    def __repr__(self) -> str:
        terms, constant = self.expanded()
        parts = [f"{factor} {name}" for name, factor in terms.items()]
        return " + ".join(parts + [str(constant)] * bool(constant or not parts)).replace(
            "+ -", "- "
        )


@dataclass(frozen=True, eq=False)
class Constraint:
    """`expression` compared with 0."""

    expression: Expression
    relation: Literal["<=", ">=", "="]

    def __bool__(self) -> NoReturn:
        # Python reads 1 <= x <= 2 as (1 <= x) and (x <= 2), which would drop the first silently.
        raise InputError("a constraint has no truth value; for two sides use row(name, x, 1, 2)")
