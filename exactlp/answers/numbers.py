"""The values of an answer as exact numbers by position, each with its radius of doubt."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import compress, repeat
from operator import mul
from typing import Any

from certificates import InputError, Model, limit, terms
from certificates.errors import quoted
from certificates.rational import ONE, ZERO, Rational
from certificates.terms import Terms

from ..building.conversion import Floats, rational
from .answer import Entry, Listing
from .matching import rewriting
from .matching.entries import Match, values_at
from .precision import EXACT, Precision

#: A decimal as programs print it, which `Rational` reads by itself.
_PLAIN = re.compile(r"-?[0-9]{1,40}(?:\.[0-9]{1,40})?(?:e[-+][0-9]{2})?")
_ABSENT = type("Absent", (), {})()
_PLAIN_SIZE = 100  # beyond the length and the exponent of any such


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
        model = self.model
        costs = filter(None, model.costs)
        names = compress(model.column_names, model.costs)
        return sum(map(mul, costs, map(self.values.get, names, repeat(ZERO))), model.constant)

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
    names: Sequence[str],
    entries: Mapping[int, Entry],
    file: str | None,
    floats: Floats,
    integers: Collection[int] = (),
) -> tuple[list[Rational], Collection[object]]:
    """The values, and the texts among them. Each of the `integers` may be true or false."""
    given = values_at(entries, len(names), _ABSENT)
    for j in integers:
        if type(given[j]).__name__ in ("bool", "bool_"):  # such as `x > 0.5` gives
            given[j] = int(bool(given[j]))
    kinds = set(map(type, given)) - {type(_ABSENT)}
    with suppress(InputError):
        # Few numbers make up most of a large answer. Those of two kinds may be equal, yet differ.
        if len(kinds) == 1 and kinds <= {str, float, int}:
            known: dict[Any, Rational] = dict.fromkeys(given, ZERO)
            quick = kinds == {str} and floats != "simplest"
            quick &= min(limit.current("digits"), limit.current("exponent")) >= _PLAIN_SIZE
            for key in known:
                if key is not _ABSENT:
                    plain = quick and _PLAIN.fullmatch(key)
                    known[key] = Rational(key) if plain else rational(key, floats)
            return list(map(known.__getitem__, given)), known if kinds == {str} else ()
    values = [ZERO] * len(names)
    for k, entry in entries.items():
        what = f"the value of {quoted(names[k])}"
        values[k] = number_in(Entry(None, given[k], entry.line), what, file, floats)
    return values, {text for text in given if isinstance(text, str)}


def of_columns(
    model: Model, listing: Listing, found: Match, file: str | None, floats: Floats, *, ray: bool
) -> GivenVector:
    """A point or a ray. A column that only the model's file has gets the value that it must."""
    values, texts = _read(model.column_names, found.entries, file, floats, model.integers)
    precision = listing.precision or Precision.shown_by(texts)
    named = dict(zip(model.column_names, values, strict=True))
    point = GivenVector(model, named, None, found.entries, precision)
    return point if ray or len(found.entries) == len(values) else _with_added(point)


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
    seconds = _read(model.row_names, found.halves, file, floats)[0] if found.halves else []
    printed = dict(found.entries) if found.halves or found.joined else {}
    for i, entry in found.halves.items():
        printed[i] = entry if abs(seconds[i]) > abs(values[i]) else printed[i]
        values[i] += seconds[i]
    values = values if sign == 1 else [-value for value in values]
    for i, j in rewriting.constant_rows(model).items():
        values[i] = values[i] if i in found.entries else model.costs[j]
    for i, pair in found.joined.items():
        half = pair.lower if model.sign * values[i] > 0 else pair.upper
        if half != i and i in printed:
            values[half], values[i], printed[half] = values[i], ZERO, printed.pop(i)
    named = dict(zip(model.row_names, values, strict=True))
    precision = listing.precision or Precision.shown_by(texts)
    return GivenVector(
        model, named, model.costs, printed or found.entries, precision, Rational(sign)
    )
