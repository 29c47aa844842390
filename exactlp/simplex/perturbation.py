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
and equality rows too, and from any feasible basis. ε never gets a value, and its coefficients are
computed only when the constants tie, one ε at a time, until one candidate is left.

That rule is slow on large models: each coefficient costs a solve, and it can take thousands of
pivots to leave a degenerate vertex. So for them there are two additions, which keep the proof:

- A further symbol ε₀ ≫ ε₁ moves the sides of every anchor k outward by w_k·ε₀, for scattered
  integers w_k. Its coefficients are updated like the values, and settle nearly every tie.
- A pivot that lowers the constant of the objective makes the new basis the anchor, which resets
  all coefficients. Earlier bases had a higher constant, so they still cannot come back.
"""

from __future__ import annotations

from collections.abc import Iterable

from certificates.rational import ZERO, Rational

from ..linalg.elimination import SparseVector
from .vertex import Vertex


class Perturbation:
    """The ε parts of a vertex's values, and the choice among tied variables that they make."""

    def __init__(self, vertex: Vertex) -> None:
        self.vertex = vertex
        self._gone: set[int] = set()  # anchors that are nonbasic
        self._come: set[int] = set()  # basic variables that are no anchors
        self._leading: SparseVector = {}  # the coefficients of ε₀ in the values

    def is_anchor(self, k: int) -> bool:
        """Whether the sides of a variable are perturbed."""
        return k not in self._come if self.vertex.places[k] == "basic" else k in self._gone

    def anchors(self) -> list[int]:
        """The variables that own ε₁, ε₂, …, in that order."""
        return sorted(filter(self.is_anchor, range(len(self.vertex.places))), key=self._rank)

    def _rank(self, k: int) -> tuple[bool, int]:
        """Fixed variables get the smallest symbols, so that they leave first and for good."""
        return self.vertex.is_fixed(k), k

    def weight(self, k: int) -> int:
        """w_k. Fixed variables get none, for the same reason."""
        if not self.vertex.is_large or not self.is_anchor(k) or self.vertex.is_fixed(k):
            return 0
        return 4096 + (k * 2654435761 >> 7) % 4096

    def offset(self, k: int) -> int:
        """o_k: where a nonbasic variable rests, in units of its own ε from its true side."""
        return 0 if k not in self._gone else 1 if self.vertex.places[k] == "upper" else -1

    def value(self, i: int) -> tuple[Rational, ...]:
        """x_i(ε): the constant, then the coefficients of ε₀ (large models only), ε₁, ε₂, …"""
        vertex = self.vertex
        parts = [
            self.offset(k) * (Rational(k == i) - vertex.tableau_column(k).get(i, ZERO))
            if k in self._gone
            else ZERO
            for k in self.anchors()
        ]
        return (vertex.values[i], *[self._leading.get(i, ZERO)] * vertex.is_large, *parts)

    def objective(self) -> tuple[Rational, ...]:
        """The perturbed objective, in the same form. Tuples compare as their values do."""
        vertex = self.vertex
        leading = sum([vertex.costs[k] * part for k, part in self._leading.items()], ZERO)
        parts = [self.offset(k) * vertex.reduced_cost(k) for k in self.anchors()]
        return (vertex.objective(), *[leading] * vertex.is_large, *parts)

    def leaving(
        self, tied: Iterable[int], entering: int, direction: int, column: SparseVector
    ) -> int:
        """Of the variables whose steps have the same constant, the one with the least step."""
        left = _least({k: self._first_step(k, entering, direction, column) for k in tied})
        if len(left) == 1:
            return left.pop()
        for k in sorted(self._gone.union(filter(self.is_anchor, left)), key=self._rank):
            if k == entering or k not in self._gone:
                # A basic anchor's ε is in its own step alone, and adds to it. The entering one's
                # is in every step, but twice in the way to its own other side.
                left.discard(k)
            else:
                sign, other = -self.offset(k) * direction, self.vertex.tableau_column(k)
                left = _least(
                    {i: sign * other[i] / column[i] if i in other else ZERO for i in left}
                )
            if len(left) == 1:
                break
        (winner,) = left
        return winner

    def _first_step(self, k: int, entering: int, direction: int, column: SparseVector) -> Rational:
        """The coefficient of ε₀ in the step that takes variable k to its side."""
        rate = Rational(direction) if k == entering else -direction * column[k]
        side = self.weight(k) if rate > 0 else -self.weight(k)
        return (side - self._leading.get(k, ZERO)) / rate

    def pivoting(
        self, entering: int, leaving: int, direction: int, column: SparseVector, *, moves: bool
    ) -> None:
        """Follow a pivot that the vertex is about to make. `moves` is whether its step is not 0."""
        if moves and self.vertex.is_large:
            self._gone, self._come, self._leading = set(), set(), {}
            return
        leading = self._leading
        if change := direction * self._first_step(leaving, entering, direction, column):
            leading[entering] = leading.get(entering, ZERO) + change
            for k, entry in column.items():
                leading[k] = leading.get(k, ZERO) - change * entry
        if entering != leaving:
            if entering in self._gone:
                self._gone.remove(entering)
            else:
                self._come.add(entering)
            if leaving in self._come:
                self._come.remove(leaving)
            else:
                self._gone.add(leaving)


def _least(steps: SparseVector) -> set[int]:
    least = min(steps.values())
    return {k for k, step in steps.items() if step == least}
