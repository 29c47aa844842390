"""For each member of an irreducible subsystem, a point that satisfies the rest.

Its k sides have rank k - 1, and the certificate's multipliers v are their only dependence. So any
k - 1 of them can be met with equality, which leaves the last one missed by D/v, for D = Σ v·side.
One factorisation gives all k points. As they touch each side that they satisfy, they satisfy a
row's other side too.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TypeAlias

from certificates import Model
from certificates.rational import ONE, ZERO, Rational

from ..building.evaluation import line_of
from ..duality.vectors import violations
from ..linalg.lu import Factors
from ..watch import Watch
from .farkas import Term, Which

#: A row's name, or a column's name with one of its two bounds.
Member: TypeAlias = str | tuple[str, Which]
Witness: TypeAlias = Mapping[str, Rational]


class Witnesses(Mapping[Member, Witness]):
    """The points confirmed so far. Each is solved for again when asked for: they take k² room."""

    def __init__(self, model: Model, summed: Sequence[Term], watch: Watch) -> None:
        self._model, self._summed = model, summed
        self._positions: dict[Member, int] = {}
        self._contradiction = sum([term.multiplier * term.side for term in summed], ZERO)
        columns: dict[int, dict[int, Rational]] = {j: {} for j in range(len(model.columns))}
        for position, term in enumerate(summed):
            for j, entry in line_of(model, term.k).items():
                columns[j][position] = entry
        # Independent columns, made square by a unit column whose value will always be 0.
        independent = Factors(columns, watch.tick).rows
        missing = set(range(len(summed))).difference(independent.values())
        units = {len(columns) + i: {i: ONE} for i in missing}
        self._factors = Factors({j: columns[j] for j in independent} | units, watch.tick)

    def confirm(self, member: Member, position: int) -> None:
        """Add a member, if the checker's own condition finds that its point breaks no other."""
        own = ("row", member) if isinstance(member, str) else ("column", member[0])
        for broken in violations(self._model, self.point(position)):
            other_bound = own[0] == "column" and broken.expected != self._summed[position].side
            if (broken.kind, broken.name) != own or other_bound:
                raise RuntimeError(f"a bug in exactlp: the checker rejects a witness: {broken}")
        self._positions[member] = position

    def point(self, position: int) -> Witness:
        """The point that meets every summed side but this one."""
        right = {k: term.side for k, term in enumerate(self._summed)}
        right[position] -= self._contradiction / self._summed[position].multiplier
        x = self._factors.solve({k: value for k, value in right.items() if value})
        names = self._model.column_names
        return {names[j]: x[j] for j in sorted(x) if j < len(names)}

    def __getitem__(self, member: Member) -> Witness:
        return self.point(self._positions[member])

    def __iter__(self) -> Iterator[Member]:
        return iter(self._positions)

    def __len__(self) -> int:
        return len(self._positions)

    def __repr__(self) -> str:
        return f"<Witnesses: {len(self)} points>"
