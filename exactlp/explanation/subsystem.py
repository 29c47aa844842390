"""An irreducible infeasible subsystem, and for each member a point that satisfies the rest.

A Farkas certificate gives multipliers v to some sides, so that Σ v·(row or column) = 0 while
D = Σ v·side > 0. Those sides are infeasible together. Such multipliers form a cone, and the sides
are irreducible exactly when v is an extreme ray of it (Gleeson and Ryan, 1990). One more linear
program finds such a ray as its optimal vertex. It is solved first over the members of the given
certificate, which is quick, and then over the whole model, which often gives a smaller subsystem.

The k sides of an extreme ray have rank k - 1, and v is their only dependence. So any k - 1 of them
can be met with equality, which leaves the last one missed by D/v. One factorisation gives all k of
these witnesses. As they touch each side that they satisfy, they satisfy a row's other side too.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, TypeAlias

from certificates import Certificate, Model, Status, conditions, terms
from certificates.rational import ONE, ZERO, Rational

from ..duality.vectors import violations
from ..linalg.lu import Factors
from ..solver import checked
from ..watch import Watch
from .rays import best_extreme_ray, simplest_multiple

Which: TypeAlias = Literal["lower", "upper"]
#: A row's name, or a column's name with one of its two bounds.
Member: TypeAlias = str | tuple[str, Which]
Point: TypeAlias = Mapping[str, Rational]

_SMALL_ENOUGH = 3  # members; for more, the whole model is searched for a smaller subsystem
_QUICK_TO_PROVE = 300  # members; up to here the witnesses come before that search
_BOUNDS_TO_A_ROW = Rational(1024)


@dataclass(frozen=True, repr=False)
class Subsystem:
    """Rows and bounds that cannot all hold. With `irreducible`, all but any one of them can.

    `model` holds the members and nothing else: it has no objective, and its other bounds are
    infinite. `certificate` proves both it and the whole model infeasible. `witnesses` maps each
    member to a point that satisfies the others; a column that a point leaves out is 0.
    """

    model: Model
    certificate: Certificate
    rows: tuple[str, ...]
    bounds: tuple[tuple[str, Which], ...]
    witnesses: Mapping[Member, Point] = field(default_factory=dict)

    def __repr__(self) -> str:
        proven = "irreducible" if self.irreducible else "not proven irreducible"
        return f"<Subsystem: {len(self.rows)} rows, {len(self.bounds)} bounds, {proven}>"

    @property
    def members(self) -> tuple[Member, ...]:
        """The rows and then the bounds."""
        return (*self.rows, *self.bounds)

    @property
    def irreducible(self) -> bool:
        """Whether every member is proven to be needed."""
        return len(self.witnesses) == len(self.members)


@dataclass(frozen=True)
class Term:
    """One side in the sum that ends in a contradiction. `k` numbers columns and then rows."""

    k: int
    multiplier: Rational
    side: Rational

    @property
    def which(self) -> Which:
        """The side that the multiplier points at."""
        return "lower" if self.multiplier > 0 else "upper"


def summed_terms(model: Model, proof: Certificate) -> list[Term]:
    """The sides that a valid certificate of infeasibility adds up: rows first."""
    n = len(model.columns)
    if proof.crossed is not None:
        kind, name = proof.crossed
        k = model.column_index[name] if kind == "column" else n + model.row_index[name]
        lower, upper = (model.lower + model.row_lower)[k], (model.upper + model.row_upper)[k]
        return [Term(k, ONE, lower or ZERO), Term(k, -ONE, upper or ZERO)]
    v = terms.multipliers(model, proof.farkas or {}, [ZERO] * n)
    pointed = conditions.pointed_sides(model, v, 1)
    return [Term(k, v[k], pointed[k] or ZERO) for k in sorted(pointed, key=lambda k: k < n)]


def subsystems(model: Model, proof: Certificate, watch: Watch) -> Iterator[Subsystem]:
    """Ever better subsystems, of which the last is irreducible."""
    found = _subsystem(model, proof)
    yield found
    if proof.farkas is not None:
        found = _subsystem(model, _extreme(found.model, proof, watch))
        yield found
    if len(found.members) <= _QUICK_TO_PROVE:
        found = yield from _proving(found, watch)
    if proof.farkas is not None and len(found.members) > _SMALL_ENOUGH:
        other = _subsystem(model, _extreme(model, proof, watch))
        if len(other.members) < len(found.members):
            if found.irreducible:  # it stands until the smaller one is proven too
                *_, other = _proving(other, watch)
            found = other
            yield found
    if not found.irreducible:
        yield from _proving(found, watch)


def _proving(found: Subsystem, watch: Watch) -> Generator[Subsystem, None, Subsystem]:
    """Yield the subsystem of an extreme ray once, and then fill in its witnesses."""
    witnesses: dict[Member, Point] = {}
    found = replace(found, witnesses=witnesses)
    yield found
    watch.phase("witnesses")
    for member, point in _witnesses(found, watch):
        watch.tick(f"{len(witnesses):,} of {len(found.members):,}")
        _confirm(found.model, member, point)
        witnesses[member] = point
    return found


def _subsystem(model: Model, proof: Certificate) -> Subsystem:
    n, summed = len(model.columns), summed_terms(model, proof)
    rows = sorted({term.k - n for term in summed if term.k >= n})
    bounds = {(term.k, term.which): term.side for term in summed if term.k < n}
    columns = sorted({j for i in rows for j in model.rows[i]}.union(j for j, _ in bounds))
    position = {i: k for k, i in enumerate(rows)}
    part = Model(
        sense="min",
        column_names=tuple(model.column_names[j] for j in columns),
        row_names=tuple(model.row_names[i] for i in rows),
        costs=(ZERO,) * len(columns),
        columns=tuple(
            {position[i]: a for i, a in model.columns[j].items() if i in position} for j in columns
        ),
        row_lower=tuple(model.row_lower[i] for i in rows),
        row_upper=tuple(model.row_upper[i] for i in rows),
        lower=tuple(bounds.get((j, "lower")) for j in columns),
        upper=tuple(bounds.get((j, "upper")) for j in columns),
        name=model.name,
    )
    named = tuple((model.column_names[j], which) for j, which in bounds)
    return Subsystem(part, checked(part, proof).proof, part.row_names, named)


def _line(model: Model, k: int) -> Mapping[int, Rational]:
    n = len(model.columns)
    return {k: ONE} if k < n else model.rows[k - n]


def _extreme(model: Model, proof: Certificate, watch: Watch) -> Certificate:
    """Among multipliers of a given total size, those with the largest D, which tend to be few."""
    n = len(model.columns)
    units = [  # a bound weighs little, because a person has to read the rows
        Term(k, sign * (_BOUNDS_TO_A_ROW if k < n else ONE), side)
        for sign, sides in ((1, model.lower + model.row_lower), (-1, model.upper + model.row_upper))
        for k, side in enumerate(sides)
        if side is not None
    ]
    cone = Model(
        sense="max",
        column_names=tuple(map(str, range(len(units)))),
        row_names=model.column_names,
        costs=tuple(unit.multiplier * unit.side for unit in units),
        columns=tuple({j: u.multiplier * a for j, a in _line(model, u.k).items()} for u in units),
        row_lower=(ZERO,) * n,
        row_upper=(ZERO,) * n,
        lower=(ZERO,) * len(units),
        upper=(None,) * len(units),
    )
    used = [(units[int(name)], size) for name, size in best_extreme_ray(cone, watch).items()]
    farkas = {model.row_names[u.k - n]: u.multiplier * size for u, size in used if u.k >= n}
    return Certificate(Status.INFEASIBLE, farkas=simplest_multiple(farkas), options=proof.options)


def _witnesses(found: Subsystem, watch: Watch) -> Iterator[tuple[Member, Point]]:
    model, n = found.model, len(found.model.columns)
    summed = summed_terms(model, found.certificate)
    if found.certificate.crossed is not None:
        points = [{name: term.side for name, _ in found.bounds if term.side} for term in summed]
        yield from zip(found.members, reversed(points), strict=False)
        return
    lines: list[dict[int, Rational]] = [{} for _ in range(n)]
    for position, term in enumerate(summed):
        for j, entry in _line(model, term.k).items():
            lines[j][position] = entry
    factors = _square_part(lines, len(summed), watch)
    contradiction = sum([term.multiplier * term.side for term in summed], ZERO)
    sides = {position: term.side for position, term in enumerate(summed) if term.side}
    for position, (member, term) in enumerate(zip(found.members, summed, strict=True)):
        right = {**sides, position: term.side - contradiction / term.multiplier}
        x = factors.solve({k: value for k, value in right.items() if value})
        yield member, {model.column_names[j]: x[j] for j in sorted(x) if j < n}


def _square_part(columns: Sequence[Mapping[int, Rational]], size: int, watch: Watch) -> Factors:
    """The factors of independent columns, made square with unit columns numbered after them."""
    independent = Factors(dict(enumerate(columns)), watch.tick).rows
    missing = set(range(size)).difference(independent.values())
    units = {len(columns) + i: {i: ONE} for i in missing}
    return Factors({j: columns[j] for j in independent} | units, watch.tick)


def _confirm(model: Model, member: Member, point: Point) -> None:
    """By the checker's own condition, the point breaks no side but the member's."""
    own = ("row", member) if isinstance(member, str) else ("column", member[0])
    broken = violations(model, point)
    if any((violation.kind, violation.name) != own for violation in broken):
        raise RuntimeError(f"a bug in exactlp: the checker rejects a witness: {broken[0]}")
