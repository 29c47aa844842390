"""The values of an answer as exact numbers by position, each with its radius of doubt."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from certificates import InputError, Model, terms
from certificates.errors import quoted
from certificates.rational import ONE, ZERO, Rational
from certificates.terms import Terms

from ..building.conversion import Floats, rational
from .answer import Entry, Listing
from .matching import rewriting
from .matching.entries import Match
from .precision import EXACT, Precision


@dataclass(frozen=True)
class GivenVector:
    """A value for each column or, if there are `costs` to reduce, a multiplier for each row."""

    model: Model
    values: Mapping[str, Rational]
    costs: Sequence[Rational] | None = None
    printed: Mapping[int, Entry] = field(default_factory=dict)
    precision: Precision = EXACT
    factor: Rational = ONE  #: by which the printed numbers were multiplied
    derived: Mapping[int, Rational] = field(default_factory=dict)  #: radii of values not printed

    @cached_property
    def product(self) -> Terms:
        """x and then Ax, or c - Aᵀy and then y."""
        if self.costs is None:
            return terms.values(self.model, self.values)
        return terms.multipliers(self.model, self.values, self.costs)

    @cached_property
    def objective(self) -> Rational:
        """The value of a point."""
        return self.model.constant + terms.cost(self.model, self.product)

    def radius(self, k: int) -> Rational:
        """The most by which printing can have changed value k."""
        entry = self.printed.get(k)
        if entry is None:
            return self.derived.get(k, self.precision.floor) * abs(self.factor)
        radius = self.precision.radius(entry.value)
        return radius * abs(self.factor)

    def direction(self, sign: int = 1) -> GivenVector:
        """The same with the largest size 1 and no costs: a direction has no size of its own."""
        factor = sign / (max(map(abs, self.values.values()), default=ZERO) or ONE)
        values = {name: factor * value for name, value in self.values.items()}
        costs = None if self.costs is None else [ZERO] * len(self.costs)
        return replace(self, values=values, costs=costs, factor=factor)


def number_in(entry: Entry, what: str, file: str | None, floats: Floats) -> Rational:
    """The exact value of an entry. `what` is its name in a message."""
    try:
        if isinstance(entry.value, bool) or entry.value is None or entry.value == "":
            raise InputError("a number is missing")
        return rational(entry.value, floats)
    except InputError as error:
        raise InputError(f"{what}: {error.cause}", file, entry.line) from None


def is_zero(entry: Entry) -> bool:
    """Whether an entry is the number 0."""
    try:
        return not rational(entry.value)
    except InputError:
        return False


def _read(
    names: Sequence[str], entries: Mapping[int, Entry], file: str | None, floats: Floats
) -> tuple[list[Rational], Mapping[str, Rational]]:
    """The values, and those that came as text by their text."""
    values = [ZERO] * len(names)
    known: dict[str, Rational] = {}  # few texts make up most of a large answer
    for k, entry in entries.items():
        text = entry.value if isinstance(entry.value, str) else None
        if text is None or (value := known.get(text)) is None:
            value = number_in(entry, f"the value of {quoted(names[k])}", file, floats)
            if text is not None:
                known[text] = value
        values[k] = value
    return values, known


def of_columns(
    model: Model, listing: Listing, found: Match, file: str | None, floats: Floats, *, ray: bool
) -> GivenVector:
    """A point or a ray. A column that only the model's file has gets the value that it must."""
    truths = {  # such as `x > 0.5` gives
        j: entry._replace(value=int(bool(entry.value)))
        for j, entry in found.entries.items()
        if j in model.integers and type(entry.value).__name__ in ("bool", "bool_")
    }
    values, texts = _read(model.column_names, found.entries | truths, file, floats)
    precision = listing.precision or Precision.shown_by(texts)
    named = dict(zip(model.column_names, values, strict=True))
    point = GivenVector(model, named, None, found.entries, precision)
    return point if ray else _with_added(point)


def _with_added(point: GivenVector) -> GivenVector:
    model, values, radii = point.model, list(point.values.values()), {}
    for j, value in rewriting.constant_columns(model).items():
        if j not in point.printed:
            values[j], radii[j] = value, ZERO
    for j, i in rewriting.range_columns(model).items():
        if j not in point.printed:
            row, own = model.rows[i], model.columns[j][i]
            activity = sum([a * values[k] for k, a in row.items()], ZERO)
            value = ((model.row_lower[i] or ZERO) - activity) / own
            # Within its bounds, so that an error shows in the row, which the solver had.
            lower, upper = model.lower[j], model.upper[j]
            value = value if lower is None else max(value, lower)
            values[j] = value if upper is None else min(value, upper)
            radii[j] = sum([abs(a / own) * point.radius(k) for k, a in row.items() if k != j], ZERO)
    return replace(point, values=dict(zip(model.column_names, values, strict=True)), derived=radii)


def of_rows(
    model: Model, listing: Listing, found: Match, file: str | None, floats: Floats, sign: int = 1
) -> GivenVector:
    """Multipliers, each times `sign`. That of a ranged row goes to the half that it points at."""
    values, texts = _read(model.row_names, found.entries, file, floats)
    seconds, _ = _read(model.row_names, found.halves, file, floats)
    printed = dict(found.entries)
    for i, entry in found.halves.items():
        printed[i] = entry if abs(seconds[i]) > abs(values[i]) else printed[i]
        values[i] += seconds[i]
    values = values if sign == 1 else [-value for value in values]
    for i, j in rewriting.constant_rows(model).items():
        values[i] = values[i] if i in printed else model.costs[j]
    for i, pair in found.joined.items():
        half = pair.lower if model.sign * values[i] > 0 else pair.upper
        if half != i and i in printed:
            values[half], values[i], printed[half] = values[i], ZERO, printed.pop(i)
    named = dict(zip(model.row_names, values, strict=True))
    precision = listing.precision or Precision.shown_by(texts)
    return GivenVector(model, named, model.costs, printed, precision, Rational(sign))
