"""An answer laid against its model: exact numbers by position, each with its radius of doubt."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import cast

from certificates import InputError, Model
from certificates.errors import quoted
from certificates.rational import ONE, ZERO, Rational

from ..conversion import Floats, rational
from ..problem import Place
from .answer import INFEASIBLE, OPTIMAL, UNBOUNDED, Answer, Entry, Listing, Statuses, no_answer
from .names import Kind, Names, is_ranged
from .precision import Precision


@dataclass(frozen=True)
class Numbers:
    """A value for each column or each row. Before printing, each was within its radius of this."""

    values: Mapping[str, Rational]
    radii: Sequence[Rational]

    @classmethod
    def exactly(cls, values: Mapping[str, Rational]) -> Numbers:
        """Values that nobody has rounded."""
        return cls(values, [ZERO] * len(values))

    @property
    def rounding(self) -> Rational:
        """The largest radius, relative to its value or to 1."""
        pairs = zip(self.values.values(), self.radii, strict=True)
        return max((radius / max(abs(v), ONE) for v, radius in pairs if radius), default=ZERO)


@dataclass(frozen=True)
class Claim:
    """What there is to judge. Only the numbers that back the claimed status are kept."""

    status: str
    objective: Rational | None = None
    objective_radius: Rational = ZERO
    primal: Numbers | None = None
    dual: Numbers | None = None
    ray: Numbers | None = None
    farkas: Numbers | None = None
    places: Sequence[Place] | None = None
    unsided: frozenset[int] = frozenset()  #: ranged rows that are tight, at a side that is not told


def value_of(model: Model, point: Numbers) -> Rational:
    """The objective at a point."""
    pairs = zip(model.costs, point.values.values(), strict=True)
    return sum((cost * value for cost, value in pairs if cost and value), model.constant)


def claim_of(
    model: Model,
    solution: Answer | None,
    dual: Answer | None,
    basis: Answer | None,
    floats: Floats,
) -> Claim:
    """The one claim that a solution, its duals and its basis make together."""
    if dual is not None and dual.dual is None and dual.farkas is None:
        raise no_answer("it has no dual values of rows", dual.file)
    if basis is not None and basis.basis is None:
        raise no_answer("it has no basis", basis.file)
    main = solution or Answer("")
    duals, based = dual or main, basis or main
    status = main.claim or duals.claim or (based.claim if solution is None else None) or OPTIMAL

    def numbers(answer: Answer, part: str, kind: Kind, backs: str | None) -> Numbers | None:
        listing: Listing | None = getattr(answer, part)
        if listing is None:
            return None
        names = Names(model, kind, answer.file)
        entries = names.match(listing)  # even where they back nothing, names tell the model
        return _numbers(names, entries, listing, floats) if status == backs else None

    primal = numbers(main, "primal", "column", OPTIMAL)
    numbers(main, "activities", "row", None)
    objective, radius = None, ZERO
    if status == OPTIMAL and main.objective is not None:
        objective = _number(main.objective, "the objective", main.file, floats)
        radius = Precision.of_one(main.objective.value)
    places: Sequence[Place] | None = None
    unsided: Sequence[int] = ()
    if based.basis is not None:
        places, unsided = _places(model, based.basis, based.file)
        if (count := places.count("basic")) != len(model.row_names):
            if basis is not None or main.primal is None:
                cause = (
                    f"{count:,} variables are basic, but there are {len(model.row_names):,} rows"
                )
                raise InputError(f"{cause}: this is no basis of the model", based.file)
            places, unsided = None, ()  # beside a point that is no vertex, places mean little
    return Claim(
        status,
        objective,
        radius,
        primal,
        numbers(duals, "dual", "row", OPTIMAL),
        numbers(main, "ray", "column", UNBOUNDED),
        numbers(duals, "farkas", "row", INFEASIBLE),
        places,
        frozenset(unsided),
    )


def _number(entry: Entry, what: str, file: str | None, floats: Floats) -> Rational:
    try:
        if isinstance(entry.value, bool) or entry.value is None or entry.value == "":
            raise InputError("a number is missing")
        return rational(entry.value, floats)
    except InputError as error:
        raise InputError(f"{what}: {error.cause}", file, entry.line) from None


def _numbers(
    names: Names, entries: Mapping[int, Entry], listing: Listing, floats: Floats
) -> Numbers:
    values = dict.fromkeys(names.names, ZERO)
    for k, entry in entries.items():
        if entry.value != "0":
            what = f"{names.kind} {quoted(names.names[k])}"
            values[names.names[k]] = _number(entry, what, names.file, floats)
    precision = listing.precision or Precision.shown_by(e.value for e in entries.values())
    radii = [precision.floor] * len(values)
    for k, entry in entries.items():
        radii[k] = precision.radius(entry.value)
    return Numbers(values, radii)


def _places(model: Model, basis: Statuses, file: str | None) -> tuple[list[Place], list[int]]:
    n, m = len(model.column_names), len(model.row_names)
    columns = Names(model, "column", file)
    places: list[object] = [*["lower"] * n, *["basic"] * m]
    for j, entry in columns.match(basis.columns).items():
        places[j] = entry.value
    for i, entry in Names(model, "row", file).match(basis.rows).items():
        places[n + i] = entry.value
    for entry in basis.columns.entries:  # a column added for a range is that row's logical
        if entry.value == "basic" and (row := columns.range_of(entry.name)) is not None:
            places[n + row] = "basic"
    unsided = [i for i in range(m) if places[n + i] == "tight" and is_ranged(model, i)]
    return [cast(Place, "lower" if place == "tight" else place) for place in places], unsided
