"""The lexicographic rule: why the simplex cannot cycle.

Call the variables of the starting basis B₀ the *anchors*. Give each its own symbol, with
ε₁ ≫ ε₂ ≫ … > 0, and move both of its sides outward by that symbol. An anchor k that has left the
basis rests at its moved side, o_k·ε_k away from the true one (o_k is -1 at the lower side and 1
at the upper), so a basic variable i has the value

    x_i(ε) = x_i - Σ o_k (B⁻¹a_k)_i ε_k,    summed over the anchors that have left.

Up to signs, the ε part of its distance from a side is row i of B⁻¹B₀. That matrix is nonsingular,
so no distance is zero and no two are proportional: the ratio test has a single winner, every step
is positive, and the perturbed objective falls strictly. No basis can come back. (Charnes, 1952;
Dantzig, Orden and Wolfe, 1955.) The perturbation is outward, so this holds for fixed variables
and equality rows too, and from any feasible basis.

ε never gets a value, and its coefficients are never stored. They are computed when the constants
tie, one ε at a time, and only until one candidate is left.

Once many anchors have left, those coefficients grow costly. The next pivot that lowers the
constant of the objective then makes the current basis the anchor: bases from before that pivot
had a higher constant, so they still cannot come back.
"""

from __future__ import annotations

from collections.abc import Iterable

from certificates.rational import ZERO, Rational

from ..linalg.elimination import Sparse
from .vertex import Vertex

_CHEAP_ANCHORS = 8  # with no more gone than this, the anchor stays
_FEW_TIES = 3  # for so few candidates, rows of B⁻¹ cost less than its columns


class Perturbation:
    """The ε parts of a vertex's values, and the choice among tied variables that they make."""

    def __init__(self, vertex: Vertex) -> None:
        self.vertex = vertex
        self._gone: set[int] = set()  # anchors that are nonbasic
        self._come: set[int] = set()  # basic variables that are no anchors
        self._columns: dict[int, Sparse] = {}  # B⁻¹a_k of gone anchors, while still valid
        # Fixed variables get the smallest symbols, so that they leave first and for good.
        count = len(vertex.places)
        self._rank = [k + count * vertex.is_fixed(k) for k in range(count)]

    def is_anchor(self, k: int) -> bool:
        """Whether the sides of a variable are perturbed."""
        return k not in self._come if self.vertex.places[k] == "basic" else k in self._gone

    def anchors(self) -> list[int]:
        """The variables that own ε₁, ε₂, …, in that order."""
        return sorted(filter(self.is_anchor, range(len(self._rank))), key=self._rank.__getitem__)

    def offset(self, k: int) -> int:
        """o_k: where a nonbasic variable rests, in units of its own ε from its true side."""
        return 0 if k not in self._gone else 1 if self.vertex.places[k] == "upper" else -1

    def value(self, i: int) -> tuple[Rational, ...]:
        """x_i(ε): the constant, and then the coefficients of ε₁, ε₂, …"""
        vertex = self.vertex
        if vertex.places[i] != "basic":
            parts = [Rational(self.offset(i) if k == i else 0) for k in self.anchors()]
        else:
            parts = [
                -self.offset(k) * self._column(k).get(i, ZERO) if k in self._gone else ZERO
                for k in self.anchors()
            ]
        return (vertex.values[i], *parts)

    def objective(self) -> tuple[Rational, ...]:
        """The perturbed objective, in the same form. Tuples compare as their values do."""
        parts = [self.offset(k) * self.vertex.reduced_cost(k) for k in self.anchors()]
        return (self.vertex.objective(), *parts)

    def leaving(self, tied: Iterable[int], entering: int, direction: int, column: Sparse) -> int:
        """Of the variables whose steps have the same constant, the one with the least step."""
        left = set(tied)
        rows: dict[int, Sparse] = {}
        owners = self._gone.union(k for k in left if self.is_anchor(k))
        for k in sorted(owners, key=self._rank.__getitem__):
            if (
                k == entering or k not in self._gone
            ):  # it adds ε to every step, and 2ε to the way to its own other side
                left.discard(k)
            elif entries := self._entries(k, left, rows):
                sign = -self.offset(k) * direction
                parts = {i: sign * entries[i] / column[i] if i in entries else ZERO for i in left}
                least = min(parts.values())
                left = {i for i, part in parts.items() if part == least}
            if len(left) == 1:
                break
        (winner,) = left
        return winner

    def _entries(self, k: int, wanted: set[int], rows: dict[int, Sparse]) -> Sparse:
        """The nonzeros of B⁻¹a_k among the wanted basic variables."""
        if k in self._columns or len(wanted) > _FEW_TIES:
            column = self._column(k)
            return {i: column[i] for i in column.keys() & wanted}
        entries, a = {}, self.vertex.columns[k]
        for i in wanted:
            if i not in rows:
                basic = self.vertex.places[i] == "basic"
                rows[i] = self.vertex.factors.inverse_row(i) if basic else {}
            if total := sum([rows[i][r] * a[r] for r in rows[i].keys() & a.keys()], ZERO):
                entries[i] = total
        return entries

    def _column(self, k: int) -> Sparse:
        if k not in self._columns:
            self._columns[k] = self.vertex.tableau_column(k)
        return self._columns[k]

    def pivoted(self, entering: int, leaving: int, *, moved: bool) -> None:
        """Follow a pivot, or a move from side to side if the two variables are the same."""
        if moved and len(self._gone) > _CHEAP_ANCHORS:
            self._gone, self._come, self._columns = set(), set(), {}
        elif entering != leaving:
            self._columns = {k: v for k, v in self._columns.items() if leaving not in v}
            if entering in self._gone:
                self._gone.remove(entering)
            else:
                self._come.add(entering)
            if leaving in self._come:
                self._come.remove(leaving)
            else:
                self._gone.add(leaving)
