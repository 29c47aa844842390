"""The linear program that every certificate speaks of."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import MISSING, dataclass, field, fields, replace
from functools import cached_property
from itertools import chain
from operator import index, methodcaller
from typing import Any, Literal, TypeAlias

from .errors import InputError, quoted
from .rational import ZERO, Rational
from .textfile import TextFile

Sense: TypeAlias = Literal["min", "max"]
Side: TypeAlias = Rational | None

_NUMBERS = ("costs", "columns", "row_lower", "row_upper", "lower", "upper", "constant")
#: The fields that a file and its reading decide. A model that differs in one is not that file's.
_STATED = (*_NUMBERS, "sense", "column_names", "row_names", "integers", "floats", "widen")
#: The fields that every user of a model knows. Any other is a feature: see `Model.features`.
_BASIC = {*_STATED, "relaxed", "name", "objective_name", "warnings", "source"} - {"integers"}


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
    #: The model's numbers and names as they were read, which tell if it has been changed since.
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

    Integers and fractions of any type become `Rational`. A float is refused, as sums with it would
    round. A copy that `dataclasses.replace` has changed has no `source`: it is not that file.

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
        for kind, positions, parts in (
            ("column", self.column_index, (self.costs, self.columns, self.lower, self.upper)),
            ("row", self.row_index, (self.row_lower, self.row_upper)),
        ):
            names = self.column_names if kind == "column" else self.row_names
            if len(positions) != len(names):
                twice = next(name for k, name in enumerate(names) if positions[name] != k)
                raise InputError(f"two {kind}s are called {quoted(twice)}")
            if any(len(part) != len(names) for part in parts):
                raise InputError(f"the data of the {kind}s differ in length from their names")
        for name, value in _made_exact(self).items():
            object.__setattr__(self, name, value)
        stated = (self.source and self.source.numbers) or {}
        if stated != {name: getattr(self, name) for name in stated}:
            object.__setattr__(self, "source", None)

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

    @property
    def features(self) -> frozenset[str]:
        """What it has beyond a linear program: each further field that is not at its default."""
        found = set()
        for part in fields(self):
            default = part.default if part.default_factory is MISSING else part.default_factory()
            if part.name not in _BASIC and getattr(self, part.name) != default:
                found.add(part.name)
        return frozenset(found)

    def require_exact(self) -> None:
        """Refuse a model into whose columns a float, say, has been put since it was made."""
        if _foreign(_entries(self.columns), Rational):
            raise InputError("a column was changed in place; make a new model with replace")

    def require_only(self, supported: Collection[str], user: str) -> None:
        """Refuse a model with a feature that this user of it does not name, and so would ignore.

        >>> from certificates import read
        >>> read("examples/crates.lp").require_only({"integers"}, "the checker")
        """
        if others := sorted(self.features.difference(supported)):
            cause = f"{user} does not support a model with {' or '.join(map(quoted, others))}"
            raise InputError(cause, self.source.file if self.source else None)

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


def read_from(model: Model, source: Source | None) -> Model:
    """Record, in a model that has just been made, that it is what a file states under a reading."""
    stated = {name: getattr(model, name) for name in _STATED}
    object.__setattr__(model, "source", source and replace(source, numbers=stated))
    return model


def _made_exact(model: Model) -> dict[str, object]:
    """New values for the fields that hold other types than ours. As a rule there are none."""
    changed: dict[str, object] = {}
    for name in ("costs", "row_lower", "row_upper", "lower", "upper"):
        values, optional = getattr(model, name), name != "costs"
        if type(values) is not tuple or _foreign(values, Rational, *[type(None)] * optional):
            kept = (None if optional and v is None else _rational(v, name) for v in values)
            changed[name] = tuple(kept)
    for name in ("constant", "widen") if model.widen is not None else ("constant",):
        if type(getattr(model, name)) is not Rational:
            changed[name] = _rational(getattr(model, name), name)
    columns, m = model.columns, len(model.row_names)
    if _foreign(columns, dict) and not all(isinstance(column, Mapping) for column in columns):
        raise InputError("each of a model's columns must map the indices of rows to its entries")
    if _foreign(_entries(columns), Rational) or _misplaced([*chain.from_iterable(columns)], m):
        changed["columns"] = tuple(
            {_index(i, m, "columns", "row"): _rational(a, "columns") for i, a in column.items()}
            for column in columns
        )
    elif type(columns) is not tuple:
        changed["columns"] = tuple(columns)
    n = len(columns)
    if type(model.integers) is not frozenset or _misplaced(model.integers, n):
        changed["integers"] = frozenset(_index(j, n, "integers", "column") for j in model.integers)
    return changed


def _entries(columns: Iterable[Mapping[int, Rational]]) -> Iterable[object]:
    return chain.from_iterable(map(methodcaller("values"), columns))


def _foreign(values: Iterable[object], *kinds: type) -> bool:
    return not set(kinds).issuperset(map(type, values))


def _misplaced(indices: Collection[int], count: int) -> bool:
    if _foreign(indices, int):
        return True
    return bool(indices) and not 0 <= min(indices) <= max(indices) < count


def _rational(value: Any, part: str) -> Rational:
    try:
        return Rational(index(value.numerator), index(value.denominator))
    except (AttributeError, TypeError):
        raise InputError(
            f"a model's {part} must be exact, but there is the {type(value).__name__} {value!r}; "
            "give integers or fractions, such as exactlp.rational(0.1), and None for no side"
        ) from None


def _index(value: Any, count: int, part: str, kind: str) -> int:
    if not hasattr(value, "__index__") or not 0 <= index(value) < count:
        raise InputError(
            f"a model's {part} name the {kind} {value!r}, but there are {count}, numbered from 0"
        )
    return int(index(value))


def as_relaxed(model: Model) -> Model:
    """The model with its integer columns, if it has any, taken as continuous."""
    return replace(model, relaxed=True) if model.integers else model
