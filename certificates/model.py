"""The linear program that every certificate speaks of."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, TypeAlias

from .errors import InputError, quoted
from .rational import ZERO, Rational
from .textfile import TextFile

Sense: TypeAlias = Literal["min", "max"]
Side: TypeAlias = Rational | None

_NUMBERS = ("costs", "columns", "row_lower", "row_upper", "lower", "upper", "constant")


@dataclass(frozen=True)
class Source:
    """Where a model came from, and how it was read.

    >>> from certificates import read
    >>> read("examples/diet.lp").source.format
    'CPLEX LP'
    """

    file: str
    sha256: str  #: of the file's bytes as stored, before unpacking
    format: str  #: "free MPS", "fixed MPS", "CPLEX LP" or "lp_solve LP"
    encoding: str
    sense: Sense | None = None  #: set if the reader was told to use the opposite of the file's
    unnamed_rows: frozenset[int] = frozenset()  #: rows whose names the reader made up
    #: The index and the name in the file of each row that was renamed, as an earlier had that name.
    repeated_rows: tuple[tuple[int, str], ...] = ()
    writer: str | None = None  #: the program that wrote the file, if its comments say so
    #: The model's numbers as they were read, which tell whether it has been changed since.
    numbers: Mapping[str, Any] | None = field(default=None, compare=False, repr=False)
    #: The text, if it has long numbers, so that it can be read again with `floats="simplest"`.
    text: TextFile | None = field(default=None, compare=False, repr=False)


@dataclass(frozen=True, repr=False)
class Model:
    """A linear program over the rationals:

        minimise or maximise  c·x + c0   subject to   L ≤ Ax ≤ U,   l ≤ x ≤ u

    c is `costs`, c0 `constant`, L and U `row_lower` and `row_upper`, l and u `lower` and `upper`.
    An infinite side is None. `columns[j]` maps a row's index to its nonzero entry in column j.

    `integers` holds the indices of the columns marked integer. Claims about the linear program
    are refused for such a model unless `relaxed` says that the relaxation is what is meant.
    `floats` and `widen` record the other readings (see `readings.py`). The numbers here are those
    that the readings gave.

    Two models are equal when they state the same problem under the same row and column names.

    >>> from certificates import read
    >>> model = read("examples/workshop.lp")
    >>> model.sense, model.column_names
    ('max', ('tables', 'chairs'))
    """

    sense: Sense
    column_names: tuple[str, ...]
    row_names: tuple[str, ...]
    costs: tuple[Rational, ...]
    columns: tuple[Mapping[int, Rational], ...]
    row_lower: tuple[Side, ...]
    row_upper: tuple[Side, ...]
    lower: tuple[Side, ...]
    upper: tuple[Side, ...]
    constant: Rational = ZERO
    integers: frozenset[int] = frozenset()
    relaxed: bool = False
    name: str = field(default="", compare=False)
    objective_name: str = field(default="obj", compare=False)
    warnings: tuple[str, ...] = field(default=(), compare=False)
    source: Source | None = field(default=None, compare=False)
    floats: Literal["decimal", "simplest"] = field(default="decimal", compare=False)
    widen: Rational | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        if self.sense not in ("min", "max"):
            raise InputError(f'the sense must be "min" or "max", not {self.sense!r}')
        for kind, index, parts in (
            ("column", self.column_index, (self.costs, self.columns, self.lower, self.upper)),
            ("row", self.row_index, (self.row_lower, self.row_upper)),
        ):
            names = self.column_names if kind == "column" else self.row_names
            if len(index) != len(names):
                twice = next(name for k, name in enumerate(names) if index[name] != k)
                raise InputError(f"two {kind}s are called {quoted(twice)}")
            if any(len(part) != len(names) for part in parts):
                raise InputError(f"the data of the {kind}s differ in length from their names")

    def __repr__(self) -> str:
        size = f"{len(self.row_names)} rows, {len(self.column_names)} columns"
        return f"<Model {self.name!r}: {self.sense}, {size}, {self.nonzeros} nonzeros>"

    @property
    def sign(self) -> int:
        """s: 1 when minimising, -1 when maximising."""
        return 1 if self.sense == "min" else -1

    @property
    def whole_columns(self) -> frozenset[int]:
        """The columns that must be whole as the model is read: none in a relaxation."""
        return frozenset() if self.relaxed else self.integers

    @property
    def numbers(self) -> dict[str, Any]:
        """The fields that hold numbers, by name."""
        return {name: getattr(self, name) for name in _NUMBERS}

    @cached_property
    def nonzeros(self) -> int:
        """The number of entries of A."""
        return sum(map(len, self.columns))

    @cached_property
    def column_index(self) -> Mapping[str, int]:
        """Each column's position, by name."""
        return {name: j for j, name in enumerate(self.column_names)}

    @cached_property
    def row_index(self) -> Mapping[str, int]:
        """Each row's position, by name."""
        return {name: i for i, name in enumerate(self.row_names)}

    @cached_property
    def rows(self) -> Sequence[Mapping[int, Rational]]:
        """A by rows: `rows[i]` maps a column's index to its nonzero entry in row i."""
        rows: list[dict[int, Rational]] = [{} for _ in self.row_names]
        for j, column in enumerate(self.columns):
            for i, entry in column.items():
                rows[i][j] = entry
        return rows

    def require_linear(self) -> None:
        """Refuse a model with integer columns, unless its relaxation was asked for."""
        if self.integers and not self.relaxed:
            first = quoted(self.column_names[min(self.integers)])
            others = f" (and {len(self.integers) - 1} more)" if len(self.integers) > 1 else ""
            raise InputError(
                f"column {first}{others} is integer, so this is not a linear program; "
                "ask for its relaxation with --relax (relax=True in Python)",
                self.source.file if self.source else None,
            )


def as_relaxed(model: Model) -> Model:
    """The model with its integer columns, if it has any, taken as continuous."""
    return replace(model, relaxed=True) if model.integers else model
