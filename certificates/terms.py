"""The two products that every proof rests on: Ax, and c - Aᵀy.

Columns and rows obey the same conditions, so both products are one list: first a number for each
column, then one for each row. Every number in a list is multiplied by its positive `scale`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from .limit import LONG, ROOM
from .model import Model
from .rational import ZERO, Rational, lcm
from .vector import Scaled, Vector

_LEADING = 200  #: bits of a long scale that are tried first for a sign


@dataclass(frozen=True)
class Terms:
    """A number for each column and then each row, times `scale`."""

    scale: int
    scaled: Sequence[Rational]

    def __getitem__(self, k: int) -> Rational:
        return self.scaled[k] / self.scale

    def signs(self) -> Iterable[Rational | int]:
        """For each of the numbers, one with the same sign."""
        return self.scaled.signs() if isinstance(self.scaled, _LongMultipliers) else self.scaled


def values(model: Model, point: Mapping[str, Rational], room: int = ROOM) -> Terms:
    """x and then Ax. If they take more bits than `room`, each is worked out on demand."""
    entries = Vector.of(point).scaled(room)
    scale, names = entries.scale, model.column_names
    if not entries.fits(len(model.row_names), model.nonzeros):

        def value_at(k: int) -> Rational:
            n = len(names)
            return entries[names[k]] if k < n else _dot(model.rows[k - n], names, entries)

        return Terms(scale, _OnDemand(model, value_at))
    x = [entries[name] for name in names]
    activities = [ZERO] * len(model.row_names)
    for value, column in zip(x, model.columns, strict=True):
        if value:
            for i, entry in column.items():
                activities[i] += entry * value
    return Terms(scale, x + activities)


def multipliers(
    model: Model, dual: Mapping[str, Rational], costs: Sequence[Rational], room: int = ROOM
) -> Terms:
    """The reduced costs d = c - Aᵀy, and then y."""
    entries = Vector.of(dual).scaled(room)
    scale, names = entries.scale, model.row_names
    fits = entries.fits(len(costs), model.nonzeros + len(costs))
    if scale.bit_length() > LONG and entries.fits(0, 0):
        found = _LongMultipliers(model, costs, scale, [entries[name] for name in names])
        return Terms(scale, list(found) if fits else found)
    if not fits:

        def multiplier_at(k: int) -> Rational:
            if k >= len(costs):
                return entries[names[k - len(costs)]]
            return costs[k] * scale - _dot(model.columns[k], names, entries)

        return Terms(scale, _OnDemand(model, multiplier_at))
    y = [entries[name] for name in names]
    reduced, factor = [], Rational(scale)
    for cost, column in zip(costs, model.columns, strict=True):
        total = cost * factor
        for i, entry in column.items():
            if y[i]:
                total -= entry * y[i]
        reduced.append(total)
    return Terms(scale, reduced + y)


def _dot(line: Mapping[int, Rational], names: Sequence[str], entries: Scaled) -> Rational:
    return sum((a * entries[names[k]] for k, a in line.items()), ZERO)


class _OnDemand(Sequence[Rational]):
    """A list of terms that would not fit in memory. Each is worked out when it is asked for."""

    def __init__(self, model: Model, term: Callable[[int], Rational]) -> None:
        self.positions = range(len(model.columns) + len(model.row_names))
        self._term = term

    def term(self, k: int) -> Rational:
        """The term at a position."""
        return self._term(k)

    def __len__(self) -> int:
        return len(self.positions)

    def __getitem__(self, k: Any) -> Any:
        k = self.positions[k]
        return [*map(self.term, k)] if isinstance(k, range) else self.term(k)


class _LongMultipliers(_OnDemand):
    """The multipliers for a long scale, under which y is whole. All the reduced costs of a wide
    model can take a gigabyte, and mostly their signs are enough."""

    def __init__(
        self, model: Model, costs: Sequence[Rational], scale: int, y: Sequence[Rational]
    ) -> None:
        self.positions = range(len(model.columns) + len(y))
        self.columns, self.costs = model.columns, costs
        self.y = [value.numerator for value in y]
        self.factors = [*self.y, scale]

    def term(self, k: int) -> Rational:
        """The reduced cost or the y at a position."""
        if k >= len(self.columns):
            return Rational(self.y[k - len(self.columns)])
        common, line = self._whole(k)
        return Rational(sum([a * self.factors[i] for i, a in line]), common)

    def signs(self) -> Iterator[Rational | int]:
        """A number with the sign of each entry, which the leading bits of y nearly always give."""
        dropped = self.factors[-1].bit_length() - _LEADING
        leading = [factor >> dropped for factor in self.factors]  # each is off by less than 1
        for j in range(len(self.columns)):
            _, line = self._whole(j)
            estimate = sum([a * leading[i] for i, a in line])
            yield estimate if abs(estimate) > sum([abs(a) for _, a in line]) else self[j]
        yield from self.y

    def _whole(self, j: int) -> tuple[int, list[tuple[int, int]]]:
        """A denominator, and over it the coefficient of each factor in a reduced cost."""
        line = [(i, -a.numerator, a.denominator) for i, a in self.columns[j].items() if self.y[i]]
        line.append((len(self.y), self.costs[j].numerator, self.costs[j].denominator))
        common = lcm(*[q for _, _, q in line])
        return common, [(i, p * (common // q)) for i, p, q in line]


def cost(model: Model, x: Terms) -> Rational:
    """c·x, without the objective's constant."""
    return sum((c * v for c, v in zip(model.costs, x.scaled, strict=False) if v), ZERO) / x.scale


def subject(model: Model, k: int) -> tuple[str, str]:
    """The kind and the name of what stands at position k of a list of terms."""
    n = len(model.column_names)
    return ("column", model.column_names[k]) if k < n else ("row", model.row_names[k - n])


def position(model: Model, kind: str, name: str) -> int:
    """Where a "column" or a "row" stands in a list of terms."""
    return (
        model.column_index[name] if kind == "column" else len(model.columns) + model.row_index[name]
    )
