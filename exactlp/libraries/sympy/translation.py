"""SymPy's expressions and relations as a model. What a model cannot hold is refused by name."""

from __future__ import annotations

import re
import reprlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from math import ceil, floor, gcd, lcm
from typing import Any, TypeAlias

import sympy
from sympy.matrices.expressions.matexpr import MatrixElement

from certificates import InputError, Model
from certificates.errors import quoted
from certificates.model import Sense, Side
from certificates.rational import ONE, ZERO, Rational

from ...building.builder import ModelBuilder
from ...building.conversion import Floats, rational, require_floats

#: SymPy ships no types. A symbol may also be an indexed one, `x[3]`, or a matrix symbol's entry.
Expr: TypeAlias = Any
Unknown: TypeAlias = Any
Relation: TypeAlias = Any

#: Coefficients by symbol, with the constant under the number 1.
_Form: TypeAlias = dict[Unknown, Rational]
_VARIABLES = (sympy.Symbol, sympy.Indexed, MatrixElement)
_NO_RANGE = ("even", "odd", "prime", "composite")  # assumptions that leave out some integers


@dataclass(frozen=True)
class Translation:
    """A model, with the symbol of each column and the relation of each row.

    The row for a relation is lhs - rhs, with its constant moved to the side. A model has no strict
    inequalities, so it also lets through the points at which one of these is an equation.
    """

    model: Model
    symbols: tuple[Unknown, ...]
    relations: tuple[Relation, ...]
    strict_rows: tuple[int, ...]  #: those that may not be at their side
    strict_columns: tuple[int, ...]  #: those that may not be 0, which is their one bound

    def by_symbol(self, vector: Mapping[str, Rational] | None) -> dict[Unknown, Expr] | None:
        """A vector over the columns, in SymPy's terms."""
        return _keyed(self.symbols, self.model.column_names, vector)

    def by_relation(self, vector: Mapping[str, Rational] | None) -> dict[Relation, Expr] | None:
        """A vector over the rows, in SymPy's terms."""
        return _keyed(self.relations, self.model.row_names, vector)


def to_sympy(value: Rational) -> Expr:
    """The same number as a `sympy.Rational`."""
    return sympy.Rational(int(value.numerator), int(value.denominator))


def translate(
    sense: Sense,
    objective: object,
    constraints: object,
    floats: Floats,
    title: str,
    *,
    whole: bool = True,
) -> Translation:
    """The model that optimises an expression. A sign that is assumed becomes a bound.

    `title` is what messages call the expression. Unless `whole`, integer symbols are only marked,
    and no side is rounded on their account.
    """
    require_floats(floats)
    relations = tuple(dict.fromkeys(each_relation(constraints, floats)))
    costs = _linear(_expression(objective, floats), floats, title)
    rows = [_row(relation, floats) for relation in relations]
    found = {symbol for form in (costs, *(form for form, _, _ in rows)) for symbol in form}
    names = _names(found - {sympy.S.One})
    lp, strict_rows, strict_columns = ModelBuilder(floats=floats), [], []
    for j, (symbol, name) in enumerate(names.items()):
        lower, upper = _assumed_bounds(symbol)
        integer = bool(symbol.is_integer and not symbol.is_zero)
        if _excludes_zero(symbol) and integer and whole:
            lower, upper = _rounded_inward(ONE, lower, upper)
        elif _excludes_zero(symbol):
            strict_columns.append(j)
        lp.variable(name, lower, upper, cost=costs.get(symbol, ZERO), integer=integer)
    for i, (form, lower, upper) in enumerate(rows):
        terms = {symbol: entry for symbol, entry in form.items() if symbol in names and entry}
        if is_strict(relations[i]) and whole and terms and all(s.is_integer for s in terms):
            lower, upper = _rounded_inward(_step(terms.values()), lower, upper)
        elif is_strict(relations[i]):
            strict_rows.append(i)
        lp.row(f"r{i + 1}", {names[symbol]: entry for symbol, entry in terms.items()}, lower, upper)
    (lp.minimize if sense == "min" else lp.maximize)(constant=costs.get(sympy.S.One, ZERO))
    return Translation(
        lp.build(), tuple(names), relations, tuple(strict_rows), tuple(strict_columns)
    )


def restricts_nothing(relation: Relation) -> bool:
    """Whether the greater side is ∞ or the lesser -∞, as in the relations of an `Interval`."""
    return hasattr(relation, "gts") and (relation.gts is sympy.oo or relation.lts is -sympy.oo)


def is_strict(relation: Relation) -> bool:
    """Whether a relation is < or >, between finite sides."""
    return getattr(relation, "rel_op", "") in ("<", ">") and not restricts_nothing(relation)


def _excludes_zero(symbol: Unknown) -> bool:
    """Whether a symbol's assumptions are a strict inequality, as `positive=True` is."""
    return False in (symbol.is_zero, symbol.is_nonnegative, symbol.is_nonpositive)


def _step(entries: Iterable[Rational]) -> Rational:
    """At whole values, a sum with these coefficients is a multiple of this number."""
    pairs = [(int(entry.numerator), int(entry.denominator)) for entry in entries]
    return Rational(gcd(*(p for p, _ in pairs)), lcm(*(q for _, q in pairs)))


def _rounded_inward(step: Rational, lower: Side, upper: Side) -> tuple[Side, Side]:
    """The nearest multiples of a step that lie strictly inside these sides."""
    return (
        None if lower is None else step * (floor(lower / step) + 1),
        None if upper is None else step * (ceil(upper / step) - 1),
    )


def each_relation(given: Any, floats: Floats) -> Iterator[Relation]:
    """The single relations in a relation, an `And`, an `Eq` of matrices, or a list of these."""
    if isinstance(given, bool):
        raise InputError(
            f"a constraint is Python's {given}, which == and != give for SymPy expressions; "
            "write an equation as Eq(left, right)"
        )
    if isinstance(given, sympy.Unequality):
        raise InputError(
            f"{quoted(str(given))} is a strict inequality in either direction; "
            "take the two cases one at a time"
        )
    if isinstance(given, sympy.Equality) and given.lhs.is_Matrix and given.rhs.is_Matrix:
        left, right = _entries(given.lhs, floats), _entries(given.rhs, floats)
        if left.shape != right.shape:
            raise InputError(f"the sides of {quoted(str(given))} have different shapes")
        yield from (sympy.Eq(a, b, evaluate=False) for a, b in zip(left, right, strict=True))
    elif given is sympy.true or given is sympy.false or isinstance(given, sympy.Rel):
        yield given
    elif isinstance(given, sympy.And):
        yield from each_relation(list(sympy.ordered(given.args)), floats)
    elif isinstance(given, set | frozenset):  # so that the model is the same on every run
        yield from each_relation(sorted(given, key=str), floats)
    elif isinstance(given, Iterable) and not isinstance(given, str | bytes | sympy.Expr):
        for part in given:
            yield from each_relation(part, floats)
    else:
        raise InputError(f"expected a constraint made with <=, >= or Eq, not {_shown(given)}")


def with_exact_numbers(expression: Expr, floats: Floats) -> Expr:
    """Floats go first, so that no arithmetic of ours is rounded."""
    exact = {f: to_sympy(rational(f, floats)) for f in expression.atoms(sympy.Float)}
    return expression.xreplace(exact)


def _keyed(
    keys: Iterable[Any], names: Iterable[str], vector: Mapping[str, Rational] | None
) -> dict[Any, Expr] | None:
    if vector is None:
        return None
    return {key: to_sympy(vector[name]) for key, name in zip(keys, names, strict=True)}


def _shown(value: object) -> str:
    return quoted(str(value)) if isinstance(value, sympy.Basic) else reprlib.repr(value)


def _entries(matrix: Expr, floats: Floats) -> Expr:
    """A product of matrices is multiplied out here, and so only once its numbers are exact."""
    explicit = isinstance(matrix, sympy.MatrixBase)
    return sympy.Matrix(matrix if explicit else with_exact_numbers(matrix, floats))


def _expression(value: Any, floats: Floats) -> Expr:
    if isinstance(value, sympy.MatrixBase | sympy.MatrixExpr) and value.shape == (1, 1):
        value = _entries(value, floats)[0, 0]  # such as c.T * x
    if isinstance(value, sympy.Poly):
        return value.as_expr()
    if isinstance(value, sympy.Expr) and not value.is_Matrix:
        return value
    if isinstance(value, float):
        return sympy.Float(value)
    try:
        return to_sympy(rational(value))
    except InputError:
        raise InputError(f"expected a SymPy expression, not {_shown(value)}") from None


def _row(relation: Relation, floats: Floats) -> tuple[_Form, Side, Side]:
    if relation is sympy.true or relation is sympy.false:  # SymPy has decided it already
        return {}, ZERO if relation else Rational(1), None
    left, right = (with_exact_numbers(_expression(side, floats), floats) for side in relation.args)
    if restricts_nothing(relation):
        finite = right if left.is_infinite else left
        return _linear(finite, floats, relation), None, None
    form = _linear(left - right, floats, relation)
    side = -form.get(sympy.S.One, ZERO)
    return (
        form,
        None if "<" in relation.rel_op else side,
        None if ">" in relation.rel_op else side,
    )


def _linear(expression: Expr, floats: Floats, where: Relation | str) -> _Form:
    expression = with_exact_numbers(expression, floats)
    terms = _terms(expression)
    if not all(_fits(*term) for term in terms):
        terms = _terms(sympy.expand(expression.doit()))
    form: _Form = {}
    for factor, rest in terms:
        if not _fits(factor, rest):
            place = where if isinstance(where, str) else quoted(str(where))
            raise InputError(f"in {place}, {_fault(factor * rest)}")
        form[rest] = form.get(rest, ZERO) + rational(factor)
    return form


def _terms(expression: Expr) -> list[tuple[Expr, Expr]]:
    return [term.as_coeff_Mul() for term in sympy.Add.make_args(expression)]


def _fits(factor: Expr, rest: Expr) -> bool:
    return bool(factor.is_Rational) and (rest is sympy.S.One or _is_variable(rest))


def _is_variable(term: Expr) -> bool:
    """x[i] is none, because it may be the same as x[j]."""
    return isinstance(term, _VARIABLES) and all(index.is_Integer for index in term.args[1:])


def _fault(term: Expr) -> str:
    number, rest = term.as_independent(*term.free_symbols, as_Add=False)
    if not term.free_symbols:
        number, rest = term, sympy.S.One
    if isinstance(rest, _VARIABLES) and not _is_variable(rest):
        return f"the index of {quoted(str(rest))} is not an integer"
    if not _fits(sympy.S.One, rest) or not number.is_number:
        return f"the term {quoted(str(term))} is not linear"
    if number.is_irrational:
        return f"{quoted(str(number))} is irrational, and only rational numbers can be used"
    return f"{quoted(str(number))} is not a rational number"


def _names(symbols: Iterable[Unknown]) -> dict[Unknown, str]:
    """Each symbol's column name, in an order that is the same on every run."""
    owners: dict[str, Unknown] = {}
    for symbol in sorted(symbols, key=_natural_order):
        name = str(symbol)
        if name in owners and symbol.is_Dummy:
            name += f"_{len(owners)}"
        if name in owners:
            raise InputError(
                f"two different symbols are called {quoted(name)}; "
                "SymPy tells them apart if their assumptions differ"
            )
        owners[name] = symbol
    return {symbol: name for name, symbol in owners.items()}


def _natural_order(symbol: Unknown) -> tuple[str, str, int]:
    """x2 comes before x10."""
    padded = re.sub(r"[0-9]+", lambda digits: digits[0].zfill(20), str(symbol))
    return padded, str(symbol), getattr(symbol, "dummy_index", 0)


def _assumed_bounds(symbol: Unknown) -> tuple[Side, Side]:
    name = f"the symbol {quoted(str(symbol))}"
    if not symbol.is_zero and symbol.is_integer:
        # SymPy infers that a number below 1 is neither prime nor composite.
        kinds = _NO_RANGE if symbol.is_positive is not False else _NO_RANGE[:2]
        if said := [kind for kind in kinds if getattr(symbol, f"is_{kind}") is not None]:
            kind = next((kind for kind in said if getattr(symbol, f"is_{kind}")), f"not {said[0]}")
            raise InputError(f"{name} is declared {kind}, so it skips some integers in its range")
    if symbol.is_integer is False:
        raise InputError(f"{name} is declared not to take every rational value in its range")
    lower = ZERO if symbol.is_negative is False else None
    upper = ZERO if symbol.is_positive is False else None
    if _excludes_zero(symbol) and lower is None and upper is None:
        raise InputError(f"{name} is declared nonzero, which is a strict inequality")
    return lower, upper
