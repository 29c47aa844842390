"""Weighted set cover, and vertex cover as the case in which each element is in two sets.

The dual is a packing: a price for each element, such that no set holds more than its weight. The
prices add up to a lower bound on every cover. Three ways to a cover stay within a ratio of it:

- Rounding takes the sets with x ≥ 1/f, where no element is in more than f sets. The ratio is f.
- The greedy rule takes the set of least weight for each new element. The ratio is 1 + 1/2 + … +
  1/d, where no set has more than d elements (Chvátal, 1979).
- The primal-dual method raises each price until a set is paid for, and takes those sets. The ratio
  is f, and no linear program is solved (Bar-Yehuda and Even, 1981).
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from heapq import heapify, heappop, heappush
from typing import Any, Literal

from certificates.model import as_relaxed
from certificates.rational import ONE, ZERO, Rational

from ..building.conversion import Floats
from ..result import Result
from .families import Family
from .inputs import Named, require_method
from .network import Edge, Graph, Network, Node
from .proved import Approximation, as_asked, listed, proved_infeasible, proved_within, relaxation


@dataclass(frozen=True, eq=False, repr=False)
class SetCover(Approximation):
    """A cover and the fractional optimum, or the elements that are in no set ("infeasible").

    >>> set_cover({"A": {1, 2}}, universe=[1, 2, 3]).uncovered
    [3]
    """

    cover: list[Any] | None = None
    weight: Rational | None = None
    fractional: dict[Any, Rational] | None = None  #: by set; it weighs `bound`
    packing: dict[Any, Rational] | None = None  #: by element; it adds up to `bound`
    relaxation: Result | None = None  #: the certificate that those two are optimal
    uncovered: list[Any] | None = None

    def _read(self, found: Result, chosen: Sequence[int]) -> dict[str, Any]:
        names = list(self.fractional or ())
        return {"cover": [names[j] for j in chosen], "weight": found.objective}


@dataclass(frozen=True, eq=False, repr=False)
class VertexCover(Approximation):
    """Nodes that touch every edge, at no more than twice the least weight.

    >>> import networkx as nx
    >>> vertex_cover(nx.star_graph(3)).optimum().cover
    frozenset({0})
    """

    cover: frozenset[Node]
    weight: Rational
    packing: dict[Edge, Rational]  #: it adds up to `bound`, and at no node to more than its weight
    _nodes: Sequence[Node] = ()

    def _read(self, found: Result, chosen: Sequence[int]) -> dict[str, Any]:
        return {"cover": frozenset(self._nodes[v] for v in chosen), "weight": found.objective}


def set_cover(
    sets: Named,
    weights: Named | None = None,
    *,
    universe: Iterable[Any] | None = None,
    floats: Floats = "decimal",
    widen: object = None,
) -> SetCover:
    """Sets that hold every element: the lighter of the rounded and the greedy cover.

    Args:
        sets: Collections of elements, by name or in a list.
        weights: One for each set, by name or in order. The default is 1.
        universe: The elements to cover. The default is all that are in some set.
        floats: As for `exactlp.solve`.
        widen: It has no effect on this problem, and gives a warning.

    Returns:
        The cover, with the fractional optimum as its bound. Its `optimum()` is the best one.

    >>> answer = set_cover({"A": {1, 2}, "B": {2, 3}, "C": {1, 3}}, {"A": 2, "B": 2, "C": 3})
    >>> answer.cover, answer.weight, answer.bound
    (['A', 'B'], mpq(4,1), mpq(7,2))
    """
    family = Family.of(sets, weights, universe, floats)
    model = as_asked(family.model("set_cover", "min"), floats, widen)
    if missing := [i for i, holders in enumerate(family.holders) if not holders]:
        linear = as_relaxed(model)
        result = proved_infeasible(linear, dict.fromkeys(missing, ONE))
        return SetCover(result, None, uncovered=[family.elements[i] for i in missing])
    found = relaxation(model)
    x, y = listed(found.primal), listed(found.dual)
    frequency = max(map(len, family.holders), default=1)
    covers = _rounded(x, frequency), _greedy(family)
    cover = min((_pruned(family, chosen) for chosen in covers), key=family.weight)
    return SetCover(
        proved_within(model, dict.fromkeys(cover, ONE), y, sum(y, ZERO)),
        _guarantee(family, frequency),
        [family.names[j] for j in cover],
        family.weight(cover),
        dict(zip(family.names, x, strict=True)),
        dict(zip(family.elements, y, strict=True)),
        found,
    )


def vertex_cover(
    graph: Graph,
    *,
    weight: Hashable = "weight",
    method: Literal["rounding", "primal-dual"] = "rounding",
    floats: Floats = "decimal",
    widen: object = None,
) -> VertexCover:
    """Nodes that touch every edge, within twice the least weight.

    Args:
        graph: A NetworkX graph of any kind.
        weight: The node attribute with the weight. Where it is absent, the weight is 1.
        method: "rounding" has the fractional optimum as its bound. "primal-dual" solves no linear
            program, so it is faster, and its bound may be weaker.
        floats: As for `exactlp.solve`.
        widen: It has no effect on this problem, and gives a warning.

    Returns:
        The cover, with its bound. Its `optimum()` is the best one.

    >>> import networkx as nx
    >>> vertex_cover(nx.cycle_graph(5))
    <VertexCover: approximation, objective 3, bound 5/2, ratio 6/5>
    """
    require_method(method, ("rounding", "primal-dual"))
    network, two = Network(graph, floats), Rational(2)
    touched: list[list[int]] = [[] for _ in network.nodes]
    for k, u, v in network.links[: len(network.edges)]:
        for end in {u, v}:
            touched[end].append(k)
    weights = network.node_numbers(weight, 1, signed=False)
    family = Family(network.nodes, network.edges, touched, weights)
    model = as_asked(family.model("vertex_cover", "min"), floats, widen)
    if method == "rounding":
        found = relaxation(model)
        chosen, y = _rounded(listed(found.primal), 2), listed(found.dual)
    else:
        chosen, y = _primal_dual(family)
    cover = _pruned(family, chosen)
    return VertexCover(
        proved_within(model, dict.fromkeys(cover, ONE), y, sum(y, ZERO), beta=two),
        two,
        frozenset(network.nodes[v] for v in cover),
        family.weight(cover),
        dict(zip(network.edges, y, strict=True)),
        network.nodes,
    )


def _rounded(x: Sequence[Rational], frequency: int) -> list[int]:
    """The sets with x ≥ 1/f, those with the greatest x first."""
    return sorted((j for j, v in enumerate(x) if v * frequency >= 1), key=lambda j: -x[j])


def _greedy(family: Family) -> list[int]:
    fresh = [len(content) for content in family.sets]
    heap = [(family.weights[j] / count, j, count) for j, count in enumerate(fresh) if count]
    heapify(heap)
    chosen, covered = [], set[int]()
    while heap:
        _, j, count = heappop(heap)
        if count == fresh[j]:
            chosen.append(j)
            for i in set(family.sets[j]) - covered:
                covered.add(i)
                for other in family.holders[i]:
                    fresh[other] -= 1
        elif fresh[j]:
            heappush(heap, (family.weights[j] / fresh[j], j, fresh[j]))
    return chosen


def _primal_dual(family: Family) -> tuple[list[int], list[Rational]]:
    unpaid, prices = list(family.weights), []
    for holders in family.holders:
        prices.append(min(unpaid[j] for j in holders))
        for j in holders:
            unpaid[j] -= prices[-1]
    return [j for j, rest in enumerate(unpaid) if not rest], prices


def _pruned(family: Family, chosen: Sequence[int]) -> list[int]:
    """A cover less the sets that it can do without: the heaviest first, and of equals the last."""
    times = Counter(i for j in chosen for i in family.sets[j])
    kept = []
    for j in reversed(sorted(chosen, key=family.weights.__getitem__)):  # noqa: C413 - ties too
        if all(times[i] > 1 for i in family.sets[j]):
            times.subtract(family.sets[j])
        else:
            kept.append(j)
    return sorted(kept)


def _guarantee(family: Family, frequency: int) -> Rational:
    harmonic = ONE
    for d in range(2, max(map(len, family.sets), default=0) + 1):
        if harmonic >= frequency:
            break
        harmonic += Rational(1, d)
    return min(harmonic, Rational(frequency))
