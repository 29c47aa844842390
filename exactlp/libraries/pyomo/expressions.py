"""A Pyomo expression as an exact affine function.

Pyomo's own walkers add up repeated terms, mutable parameters and fixed variables in floats. This
one makes each number of the tree exact first.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from pyomo.core import expr, value
from pyomo.core.expr.visitor import StreamBasedExpressionVisitor

from certificates.rational import ONE, ZERO, Rational

from ...building.conversion import Floats
from ..affine import Affine, column_at, combination, constant_of, terms_of, total

#: Their `_apply_operation` does to rationals what it does to floats.
_RATIONAL = (
    *(expr.DivisionExpression, expr.AbsExpression, expr.MaxExpression, expr.MinExpression),
    *(expr.EqualityExpression, expr.InequalityExpression, expr.RangedExpression),
)


class Walker(StreamBasedExpressionVisitor):  # type: ignore[misc]
    """Works out the expressions of one model. What is not affine comes out as None."""

    def __init__(self, floats: Floats) -> None:
        super().__init__()
        self._floats = floats
        self._known: dict[int, Affine | None] = {}  # of variables and named expressions
        self.variables: list[Any] = []  #: those met that are not fixed; a term gives the position

    def linear(self, expression: Any) -> tuple[list[tuple[int, Rational]], Any] | None:
        """The terms and the constant."""
        function = self.walk_expression(expression)
        return None if function is None else terms_of(function)

    def side(self, expression: Any) -> Any:
        """The number that a bound or a side stands for."""
        if not hasattr(expression, "is_expression_type"):
            return expression
        found = self.linear(expression)
        if found is None or found[0]:
            raise ValueError("one of its sides is not constant")
        return found[1]

    def initializeWalker(self, expression: Any) -> tuple[bool, Affine | None]:  # noqa: N802
        """The root may be a leaf too."""
        return self.beforeChild(None, expression, 0)

    def beforeChild(self, node: Any, child: Any, position: int) -> tuple[bool, Affine | None]:  # noqa: N802
        """Whether to go into a child, and if not, its value."""
        if id(child) in self._known:
            return False, self._known[id(child)]
        if not hasattr(child, "is_expression_type"):
            return False, constant_of(child, self._floats)
        if isinstance(child, expr.Expr_ifExpression):  # only the branch taken need make sense
            test = self.walk_expression(child.arg(0))
            if not isinstance(test, Rational):
                return False, None
            return False, self.walk_expression(child.arg(1 if test else 2))
        if type(child) is expr.MonomialTermExpression and type(child.args[0]) in (int, float):
            factor, variable = child.args  # the commonest node, which is not worth a visit
            exact = constant_of(factor, self._floats)
            return False, _product(exact, self.beforeChild(child, variable, 1)[1])
        if child.is_expression_type():
            return True, None
        if not child.is_variable_type() or child.fixed:
            return False, constant_of(_value(child), self._floats)
        self._known[id(child)] = column = column_at(len(self.variables))
        self.variables.append(child)
        return False, column

    def exitNode(self, node: Any, args: Sequence[Any]) -> Affine | None:  # noqa: N802
        """A node's value, from those of its arguments."""
        if isinstance(node, expr.ProductExpression):
            return _product(*args)
        if node.is_named_expression_type():
            self._known[id(node)] = args[0]
            return self._known[id(node)]
        if isinstance(node, expr.PowExpression) and isinstance(args[1], Rational):
            base, exponent = args
            if exponent in (0, 1):
                return base if exponent else ONE
            if isinstance(base, Rational) and exponent.denominator == 1:
                return base ** int(exponent)
        if any(arg is None for arg in args):
            return None
        if isinstance(node, expr.SumExpression):
            return total(args)
        if isinstance(node, expr.NegationExpression):
            return -args[0]  # type: ignore[no-any-return]
        if isinstance(node, expr.DivisionExpression) and isinstance(args[1], Rational):
            return _product(1 / args[1], args[0])
        return self._of_constants(node, [terms_of(arg) for arg in args])

    def _of_constants(self, node: Any, args: list[tuple[Any, Any]]) -> Affine | None:
        if any(terms for terms, _ in args):
            return None
        numbers = [constant for _, constant in args]
        if isinstance(node, expr.UnaryFunctionExpression) and node.getname() in ("ceil", "floor"):
            return Rational(node._apply_operation(numbers))  # noqa: SLF001
        if not isinstance(node, _RATIONAL):  # such as sqrt, which has no exact value
            numbers = list(map(float, numbers))
        found = node._apply_operation(numbers)  # noqa: SLF001
        return constant_of(int(found) if isinstance(found, bool) else found, self._floats)


def _value(leaf: Any) -> Any:
    """Pyomo's `value` would also log its error."""
    if (found := value(leaf, exception=False)) is None:
        raise ValueError(f"{leaf.name} has no value")
    return found


def _product(a: Affine | None, b: Affine | None) -> Affine | None:
    """A factor of 0 switches off whatever it multiplies."""
    for factor, other in ((a, b), (b, a)):
        if isinstance(factor, Rational) and (not factor or other is not None):
            return combination([(factor, other)]) if other is not None and factor else ZERO
    for factor, other in ((a, b), (b, a)):  # a sum in which the variables cancel
        if (
            factor is not None
            and not (parts := terms_of(factor))[0]
            and isinstance(parts[1], Rational)
        ):
            return _product(parts[1], other)
    return None
