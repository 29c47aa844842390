"""Pricing: the choice of the entering variable.

Any variable that improves the objective will do, so floats may rank the candidates. The engine
finds the sign of each exactly, and only exact reduced costs can say that there is none.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING, Literal, TypeAlias

from certificates.rational import Rational

from .vertex import Vertex

if TYPE_CHECKING:
    from .steepest import SteepestEdge

Strategy: TypeAlias = Literal["first", "largest", "steepest"]

EXACT_PRICES = 150_000  # so many entries are priced in the time that it takes to import SciPy
_GUESSES = 2


def improving(vertex: Vertex) -> Iterator[tuple[int, Rational]]:
    """Every variable that improves the objective, by index, with its reduced cost."""
    for k, place in enumerate(vertex.places):
        if place != "basic" and vertex.improves(k, reduced_cost := vertex.reduced_cost(k)):
            yield k, reduced_cost


class Pricing:
    """The "first" variable that improves (Bland), the "largest" coefficient (Dantzig), or the
    "steepest" edge. The last begins as "largest", so that short runs need no floats at all.
    """

    def __init__(self, vertex: Vertex, strategy: Strategy, exact_prices: int) -> None:
        self.vertex, self.strategy = vertex, strategy
        self._edges: SteepestEdge | None = None
        self.work = 0  #: the entries priced exactly
        self._size = size = sum(map(len, vertex.columns)) + 2 * len(vertex.columns)
        self._exact_rounds = exact_prices // size if size < exact_prices // 100 else 0

    def candidates(self) -> Iterator[int]:
        """Variables to try. The last one surely improves, unless the vertex is optimal."""
        self._exact_rounds -= 1
        if self.strategy == "steepest" and self._edges is None and self._exact_rounds < 0:
            from .steepest import SteepestEdge

            self._edges = SteepestEdge(self.vertex)
        if self._edges is not None:
            yield from islice(self._edges.ranked(), _GUESSES)
        self.work += self._size
        found = dict(islice(improving(self.vertex), 1 if self.strategy == "first" else None))
        if found:
            yield max(found, key=lambda k: abs(found[k]))

    def pivoted(self, entering: int, leaving: int) -> None:
        """Follow a pivot, or a move from side to side if the two variables are the same."""
        if self._edges is not None:
            self._edges.pivoted(entering, leaving)
