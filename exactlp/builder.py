"""Building and changing a model in Python."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from types import EllipsisType
from typing import TypeAlias, TypeVar

from certificates import InputError, Model
from certificates.errors import quoted, suggestion
from certificates.model import Sense, Side
from certificates.rational import ONE, ZERO, Rational

from .conversion import Floats, rational, require_floats, side
from .expressions import Constraint, Expression

#: An expression, or coefficients by column name.
Linear: TypeAlias = Expression | Mapping[str, object]
_T = TypeVar("_T")


@dataclass
class _Line:
    """A row or a column."""

    index: int
    lower: Side
    upper: Side
    entries: dict[int, Rational] = field(default_factory=dict)
    cost: Rational = ZERO
    integer: bool = False


class ModelBuilder:
    """Makes a `Model`, from nothing or from another one, which stays as it is.

    >>> from exactlp import solve
    >>> lp = ModelBuilder("workshop")
    >>> tables, chairs = lp.variable("tables"), lp.variable("chairs", upper=30)
    >>> lp.maximize(5 * tables + 2 * chairs)
    >>> lp.add(3 * tables + chairs <= 40, "wood")
    'wood'
    >>> first = solve(lp.build())
    >>> first
    <Result: optimal, objective 230/3>
    >>> lp.set_sides("wood", upper=41)
    >>> solve(lp.build(), basis=first)
    <Result: optimal, objective 235/3>
    """

    def __init__(self, name: str = "", *, floats: Floats = "decimal") -> None:
        require_floats(floats)
        self._name, self._floats = name, floats
        self._sense: Sense = "min"
        self._objective_name, self._constant, self._relaxed = "obj", ZERO, False
        self._columns: dict[str, _Line] = {}
        self._rows: dict[str, _Line] = {}

    @classmethod
    def of(cls, model: Model, *, floats: Floats = "decimal") -> ModelBuilder:
        """A builder that begins as a copy of a model."""
        builder = cls(model.name, floats=floats)
        builder._sense, builder._objective_name = model.sense, model.objective_name
        builder._constant, builder._relaxed = model.constant, model.relaxed
        for j, name in enumerate(model.column_names):
            data = dict(model.columns[j]), model.costs[j], j in model.integers
            builder._columns[name] = _Line(j, model.lower[j], model.upper[j], *data)
        for i, name in enumerate(model.row_names):
            builder._rows[name] = _Line(i, model.row_lower[i], model.row_upper[i])
        return builder

    def variable(
        self,
        name: str,
        lower: object = 0,
        upper: object = None,
        *,
        cost: object = 0,
        integer: bool = False,
    ) -> Expression:
        """Add a column. A bound of None is infinite."""
        column = self._new(self._columns, "column", name, lower, upper)
        column.cost, column.integer = rational(cost, self._floats), integer
        self._columns[name] = column
        return self[name]

    def __getitem__(self, name: str) -> Expression:
        """A column that is already there, for use in expressions."""
        _find(self._columns, "column", name)
        return Expression(((ONE, name),), self._floats)

    def row(self, name: str, terms: Linear, lower: object = None, upper: object = None) -> str:
        """Add the row lower ≤ terms ≤ upper, and return its name. A side of None is infinite."""
        entries, constant = self._expand(terms)
        row = self._rows[name] = self._new(self._rows, "row", name, lower, upper)
        if constant:
            row.lower = None if row.lower is None else row.lower - constant
            row.upper = None if row.upper is None else row.upper - constant
        for column, entry in entries:
            column.entries[row.index] = entry
        return name

    def add(self, constraint: Constraint, name: str | None = None) -> str:
        """Add a row such as `x + y <= 4`, and return its name: r1, r2, … unless one is given."""
        if not isinstance(constraint, Constraint):
            raise InputError(f"expected a constraint such as x + y <= 4, not {constraint!r}")
        if name is None:
            name = f"r{len(self._rows) + 1}"
            while name in self._rows:
                name += "_"
        lower = None if constraint.relation == "<=" else 0
        upper = None if constraint.relation == ">=" else 0
        return self.row(name, constraint.expression, lower, upper)

    def minimize(self, objective: Linear | None = None, *, constant: object = 0) -> None:
        """Minimise this objective or, with none given, the costs that the columns have."""
        self._set_objective("min", objective, constant)

    def maximize(self, objective: Linear | None = None, *, constant: object = 0) -> None:
        """Maximise this objective or, with none given, the costs that the columns have."""
        self._set_objective("max", objective, constant)

    def set_cost(self, column: str, cost: object) -> None:
        """Change one coefficient of the objective."""
        _find(self._columns, "column", column).cost = rational(cost, self._floats)

    def set_entry(self, row: str, column: str, entry: object) -> None:
        """Change one coefficient of a row."""
        index, value = _find(self._rows, "row", row).index, rational(entry, self._floats)
        entries = _find(self._columns, "column", column).entries
        entries[index] = value
        if not value:
            del entries[index]

    def set_bounds(self, column: str, lower: object = ..., upper: object = ...) -> None:
        """Change a column's bounds. One that is not given stays, and None is infinite."""
        self._set_sides(_find(self._columns, "column", column), lower, upper)

    def set_sides(self, row: str, lower: object = ..., upper: object = ...) -> None:
        """Change a row's sides. One that is not given stays, and None is infinite."""
        self._set_sides(_find(self._rows, "row", row), lower, upper)

    def build(self, *, relax: bool = False) -> Model:
        """The model as it stands. `relax` lets one with integer columns be solved as an LP."""
        columns, rows = self._columns.values(), self._rows.values()
        integers = frozenset(column.index for column in columns if column.integer)
        return Model(
            sense=self._sense,
            column_names=tuple(self._columns),
            row_names=tuple(self._rows),
            costs=tuple([column.cost for column in columns]),
            columns=tuple([dict(column.entries) for column in columns]),
            row_lower=tuple([row.lower for row in rows]),
            row_upper=tuple([row.upper for row in rows]),
            lower=tuple([column.lower for column in columns]),
            upper=tuple([column.upper for column in columns]),
            constant=self._constant,
            integers=integers,
            relaxed=bool(integers) and (relax or self._relaxed),
            name=self._name,
            objective_name=self._objective_name,
        )

    def _new(
        self, lines: dict[str, _Line], kind: str, name: str, lower: object, upper: object
    ) -> _Line:
        if not isinstance(name, str) or not name:
            raise InputError(f"the name of a {kind} must be a string that is not empty: {name!r}")
        if name in lines:
            raise InputError(f"there is already a {kind} called {quoted(name)}")
        floats = self._floats
        return _Line(len(lines), side(lower, "lower", floats), side(upper, "upper", floats))

    def _set_sides(self, line: _Line, lower: object, upper: object) -> None:
        line.lower, line.upper = (
            line.lower if isinstance(lower, EllipsisType) else side(lower, "lower", self._floats),
            line.upper if isinstance(upper, EllipsisType) else side(upper, "upper", self._floats),
        )

    def _expand(self, linear: Linear) -> tuple[list[tuple[_Line, Rational]], Rational]:
        if not isinstance(linear, Expression | Mapping):  # such as the 0 that an empty sum gives
            return [], rational(linear, self._floats)
        terms, constant = linear.expanded() if isinstance(linear, Expression) else (linear, ZERO)
        columns, floats = self._columns, self._floats
        pairs = [(_find(columns, "column", k), rational(v, floats)) for k, v in terms.items()]
        return [(column, entry) for column, entry in pairs if entry], constant

    def _set_objective(self, sense: Sense, objective: Linear | None, constant: object) -> None:
        extra = rational(constant, self._floats)
        if objective is not None:
            entries, self._constant = self._expand(objective)
            for column in self._columns.values():
                column.cost = ZERO
            for column, cost in entries:
                column.cost = cost
        self._sense, self._constant = sense, self._constant + extra


def _find(lines: Mapping[str, _T], kind: str, name: str) -> _T:
    if not isinstance(name, str):
        raise InputError(f"expected the name of a {kind}, not {name!r}")
    if name not in lines:
        raise InputError(f"there is no {kind} called {quoted(name)}{suggestion(name, lines)}")
    return lines[name]
