"""An irreducible infeasible subsystem.

A Farkas certificate gives multipliers v to some sides, so that Σ v·(row or column) = 0 while
D = Σ v·side > 0. Those sides are infeasible together. Such multipliers form a cone, and the sides
are irreducible exactly when v is an extreme ray of it (Gleeson and Ryan, 1990). One more linear
program finds such a ray as its optimal vertex. It is solved first over the members of the given
certificate, which is quick, and then over the whole model, which often gives a smaller subsystem.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator, Mapping
from dataclasses import dataclass, field, replace

from certificates import Certificate, Model, Status
from certificates.rational import ONE, ZERO, Rational

from ..building.evaluation import line_of
from ..lp.entry import checked
from ..text.views import Viewable
from ..watch import Watch
from .farkas import Term, Which, summed_terms
from .rays import best_extreme_ray, simplest_multiple
from .witnesses import Member, Witness, Witnesses

_SMALL_ENOUGH = 3  # members; for more, the whole model is searched for a smaller subsystem
_QUICK_TO_PROVE = 300  # members; up to here the witnesses come before that search
_BOUNDS_TO_A_ROW = Rational(1024)


@dataclass(frozen=True, repr=False)
class Subsystem(Viewable):
    """Rows and bounds that cannot all hold. With `irreducible`, all but any one of them can.

    `model` holds the members and nothing else: it has no objective, and its other bounds are
    infinite. `certificate` proves both it and the whole model infeasible. `witnesses` maps each
    member to a point that satisfies the others; a column that a point leaves out is 0.

    Where only integrality makes the rows conflict, `model` keeps every column with its bounds and
    integrality, and the members are rows alone.

    >>> import exactlp
    >>> exactlp.explain("examples/overbooked.lp").iis
    <Subsystem: 3 rows, 1 bounds, irreducible>
    """

    model: Model
    certificate: Certificate
    rows: tuple[str, ...]
    bounds: tuple[tuple[str, Which], ...]
    witnesses: Mapping[Member, Witness] = field(default_factory=dict)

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

    def _data(self) -> dict[str, object]:
        return {
            "rows": self.rows,
            "bounds": self.bounds,
            "irreducible": self.irreducible,
            "certificate": self.certificate.to_dict(),
            "witnesses": [
                {"row" if isinstance(member, str) else "bound": member, "point": point}
                for member, point in self.witnesses.items()
            ],
        }


def subsystems(
    model: Model, proof: Certificate, watch: Watch, quick_to_prove: int = _QUICK_TO_PROVE
) -> Iterator[Subsystem]:
    """Ever better subsystems, of which the last is irreducible."""
    found = _subsystem(model, proof)
    yield found
    if proof.farkas is not None:
        found = _subsystem(model, _extreme(found.model, proof, watch))
        yield found
    if len(found.members) <= quick_to_prove:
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
    watch.phase("witnesses")
    witnesses = Witnesses(found.model, summed_terms(found.model, found.certificate), watch)
    found = replace(found, witnesses=witnesses)
    yield found
    for position, member in enumerate(found.members):
        watch.tick(f"{position:,} of {len(found.members):,}")
        witnesses.confirm(member, position)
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
        columns=tuple({j: u.multiplier * a for j, a in line_of(model, u.k).items()} for u in units),
        row_lower=(ZERO,) * n,
        row_upper=(ZERO,) * n,
        lower=(ZERO,) * len(units),
        upper=(None,) * len(units),
    )
    used = [(units[int(name)], size) for name, size in best_extreme_ray(cone, watch).items()]
    farkas = {model.row_names[u.k - n]: u.multiplier * size for u, size in used if u.k >= n}
    return Certificate(Status.INFEASIBLE, farkas=simplest_multiple(farkas), options=proof.options)
