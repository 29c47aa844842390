"""Copying a model and its answer out of another library.

Libraries may leave names empty or use one twice, and they write an absent side as a huge number.
So columns and rows go by position here, and each gets a name of its own.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

from certificates import InputError, Model
from certificates.errors import quoted
from certificates.model import Side
from certificates.rational import ZERO, Rational

from ..answers.answer import (
    FEASIBLE,
    OPTIMAL,
    Entry,
    Listing,
    RunSettings,
    SolverAnswer,
    Statuses,
    no_answer,
)
from ..answers.columnar import Columnar
from ..answers.precision import EXACT, Precision
from ..building.conversion import Floats, mark, rational, require_floats, side

_INFINITE_FROM = 10**20  # in HiGHS, Gurobi, CPLEX and SCIP, and so behind the modelling libraries
_WHOLE_WITHIN = 1e-4  # looser than the integrality tolerance of any solver


@dataclass(frozen=True)
class Copy:
    """A model, with the library's own object for each of its columns and rows."""

    model: Model
    floats: Floats
    variables: Sequence[Any] = ()
    constraints: Sequence[Any] = ()

    def answer(
        self,
        library: str,
        status: str,
        claim: str | None,
        values: Sequence[Any] | None = None,
        duals: Sequence[Any] | None = None,
        *,
        objective: Any = None,
        bound: Any = None,
        precision: Precision | None = None,
        settings: RunSettings | None = None,
        feasible: bool = True,
    ) -> SolverAnswer:
        """What a solver left, with the values and duals in the model's order.

        `status` is in the solver's own words, and `claim` is None if they claim nothing. A number
        that the solver did not give is None or NaN. With a `precision`, the numbers have been
        through a file that kept only so many digits. A library that forgets the `settings` of a
        run is taken to have been content with the gap that it left. `feasible` is false if a
        linear program's run hands over its last point, whether or not that meets the rows.
        """
        if claim not in (OPTIMAL, None):
            return SolverAnswer(library, None, claim, settings=settings or RunSettings())
        model, stopped = self.model, None if claim else Entry(None, status)
        stated = Entry(None, bound) if model.integers and _is_finite(bound) else None
        missing = next((j for j, value in enumerate(values or ()) if _is_missing(value)), None)
        if claim is None and (values is None or missing is not None):
            if stated is not None:
                return SolverAnswer(
                    library, None, FEASIBLE, stopped=stopped, integer=True, bound=stated
                )
            raise no_answer(f"{library}'s status is {quoted(status)}, which claims nothing")
        if values is None or missing is not None:
            name = "the point" if missing is None else quoted(model.column_names[missing])
            raise no_answer(f"{name} has no value; solve the model as it now stands")
        integer = bool(model.integers) and all(_is_whole(values[j]) for j in model.integers)
        left = abs(objective - bound) if stated and _is_finite(objective) else None
        answer = SolverAnswer(
            library,
            claim=claim or FEASIBLE,
            objective=None if _is_missing(objective) else Entry(None, objective),
            primal=self._listing(model.column_names, values, precision),
            stopped=stopped,
            integer=integer,
            disowned=not (claim or model.integers or feasible),
            bound=stated,
            settings=settings or RunSettings(absolute_gap=left),
        )
        # What a solver leaves as the duals of an integer model are those of its last node.
        if integer or not duals or all(map(_is_missing, duals)):
            return answer
        if any(map(_is_missing, duals)):
            return replace(answer, unjudged=("the dual values, which are not given for every row",))
        return replace(answer, dual=self._listing(model.row_names, duals, precision))

    def by_name(self, values: object) -> object:
        """Values that a user has keyed by the library's own variables, keyed by column instead."""
        names = dict(zip(map(id, self.variables), self.model.column_names, strict=False))
        if not isinstance(values, Mapping) or not any(id(key) in names for key in values):
            return values
        return {names.get(id(key)) or str(key): value for key, value in values.items()}

    def basis(self, columns: Iterable[str], rows: Iterable[str]) -> Statuses:
        """A basis, from the place of each column and of each row."""
        return Statuses(
            Listing(list(map(Entry, self.model.column_names, columns))),
            Listing(list(map(Entry, self.model.row_names, rows))),
        )

    def _listing(
        self, names: Sequence[str], values: Iterable[object], precision: Precision | None
    ) -> Listing:
        if precision is not None and self.floats != "binary":
            values = map(str, values)
        entries = Columnar(Entry, names, list(values), *[[None] * len(names)] * 2)
        return Listing(entries, True, precision or EXACT)


class Capture:
    """A model that is being copied: first its columns, then its rows, then the objective.

    A side of size `infinity` or more is no side.
    """

    def __init__(
        self, floats: Floats, name: str | None = None, infinity: float = _INFINITE_FROM
    ) -> None:
        require_floats(floats)
        self.warnings: list[str] = []  #: about what the copy lacks
        self._infinity = infinity
        self._floats, self._name = floats, name or ""
        self._columns, self._rows = _Axis("column", "c"), _Axis("row", "r")
        self._entries: list[dict[int, Rational]] = []
        self._integers: list[int] = []

    def column(
        self, variable: object, name: str | None, lower: Any, upper: Any, *, integer: bool = False
    ) -> int:
        """Add the column for one of the library's variables, and return its position."""
        j = self._columns.add(variable, name, lower, upper, 0, self._floats)
        self._entries.append({})
        if integer:
            self._integers.append(j)
        return j

    def row(
        self,
        constraint: object,
        name: str | None,
        terms: Iterable[tuple[int, object]],
        lower: Any,
        upper: Any,
        constant: object = 0,
    ) -> None:
        """Add the row lower ≤ Σ entry × column + constant ≤ upper. A column may occur twice."""
        i = self._rows.add(constraint, name, lower, upper, constant, self._floats)
        for j, entry in self._summed(terms, f"row {quoted(self._rows.names[i])}").items():
            self._entries[j][i] = entry

    def finish(
        self, costs: Iterable[tuple[int, object]], constant: object, *, maximize: bool
    ) -> Copy:
        """The copy, with this objective."""
        columns, rows = self._columns, self._rows
        summed = self._summed(costs, "the objective")
        try:
            offset = rational(constant, self._floats)
        except InputError as error:
            raise InputError(f"the objective's constant: {error.cause}") from None
        model = Model(
            sense="max" if maximize else "min",
            column_names=tuple(columns.names),
            row_names=tuple(rows.names),
            costs=tuple([summed.get(j, ZERO) for j in range(len(self._entries))]),
            columns=tuple(self._entries),
            row_lower=tuple(rows.lower),
            row_upper=tuple(rows.upper),
            lower=tuple(columns.lower),
            upper=tuple(columns.upper),
            constant=offset,
            integers=frozenset(self._integers),
            name=self._name,
            floats=mark(self._floats),
            warnings=tuple(dict.fromkeys(self.warnings)),
        )
        return Copy(
            as_solvers_read(model, self._infinity), self._floats, columns.owners, rows.owners
        )

    def _summed(self, terms: Iterable[tuple[int, object]], where: str) -> dict[int, Rational]:
        summed: dict[int, Rational] = {}
        for j, value in terms:
            try:
                entry = rational(value, self._floats)
            except InputError as error:
                column = quoted(self._columns.names[j])
                raise InputError(f"{where}, the coefficient of {column}: {error.cause}") from None
            summed[j] = summed[j] + entry if j in summed else entry
        return {j: entry for j, entry in summed.items() if entry}


class _Axis:
    """The columns, or the rows."""

    def __init__(self, kind: str, prefix: str) -> None:
        self.kind, self.prefix = kind, prefix
        self.owners: list[object] = []
        self.names: list[str] = []
        self.lower: list[Side] = []
        self.upper: list[Side] = []
        self._taken: set[str] = set()

    def add(
        self, owner: object, name: str | None, lower: Any, upper: Any, shift: Any, floats: Floats
    ) -> int:
        position = len(self.names)
        name = name or f"{self.prefix}{position}"
        while name in self._taken:
            name += f"#{position}"
        try:
            self.lower.append(_shifted(lower, shift, "lower", floats))
            self.upper.append(_shifted(upper, shift, "upper", floats))
        except InputError as error:
            raise InputError(f"{self.kind} {quoted(name)}: {error.cause}") from None
        self._taken.add(name)
        self.names.append(name)
        self.owners.append(owner)
        return position


def sides_of(relation: str, value: object) -> tuple[object, object]:
    """The lower and upper side of a row, from a relation such as "<=", ">" or "==".

    >>> sides_of("<=", 4), sides_of("=", 4)
    ((None, 4), (4, 4))
    """
    return (None if "<" in relation else value), (None if ">" in relation else value)


def as_solvers_read(model: Model, infinity: float = _INFINITE_FROM) -> Model:
    """The model without its huge sides, which to a solver are no sides."""

    def kept(sides: Iterable[Side], sign: int) -> tuple[Side, ...]:
        return tuple([None if s is None or sign * s >= infinity else s for s in sides])

    return replace(
        model,
        lower=kept(model.lower, -1),
        upper=kept(model.upper, 1),
        row_lower=kept(model.row_lower, -1),
        row_upper=kept(model.row_upper, 1),
    )


def _shifted(value: Any, shift: Any, which: Literal["lower", "upper"], floats: Floats) -> Side:
    """value - shift. Some libraries hold `x <= inf` as `x - inf <= 0`."""
    found = side(value, which, floats)
    if found is None or not shift:
        return found
    moved = side(-shift, which, floats)
    return None if moved is None else found + moved


def _is_missing(value: Any) -> bool:
    return value is None or bool(value != value)


def _is_whole(value: Any) -> bool:
    return bool(min(value % 1, 1 - value % 1) <= _WHOLE_WITHIN)


def _is_finite(value: Any) -> bool:
    return value is not None and bool(abs(value) < _INFINITE_FROM)
