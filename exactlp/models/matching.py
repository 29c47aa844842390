"""Bipartite matching, and its dual: vertex cover (Kőnig, 1931).

The incidence matrix of a bipartite graph is totally unimodular, so a basic solution and its dual
values are all 0 or 1: a matching, and a cover of the same size.
"""

from __future__ import annotations

from dataclasses import dataclass

from certificates import InputError
from certificates.rational import ONE

from ..builder import ModelBuilder
from ..solver import solve
from .answer import Answer, listed, proved_optimal
from .inputs import shown
from .network import Edge, Graph, Network, Node

_NODES_SHOWN = 15


@dataclass(frozen=True, eq=False, repr=False)
class Matching(Answer):
    """Edges that share no node, and as many nodes that between them touch every edge."""

    size: int
    matching: list[Edge]
    mates: dict[Node, Node]  #: for each matched node, on either side, its partner
    cover: frozenset[Node]


def bipartite_matching(graph: Graph) -> Matching:
    """A largest matching. The two sides need not be given, and directions play no part.

    A graph that is not bipartite is refused, with an odd cycle.

    >>> import networkx as nx
    >>> answer = bipartite_matching(nx.Graph([("ann", "oven"), ("bo", "oven"), ("cy", "oven")]))
    >>> answer.size, answer.cover
    (1, frozenset({'oven'}))
    """
    network = Network(graph, "decimal")
    if cycle := _odd_cycle(network):
        names = [shown(network.nodes[v]) for v in cycle[:_NODES_SHOWN]]
        names += ["..."] * (len(cycle) > _NODES_SHOWN) + names[:1]
        raise InputError(f"the graph is not bipartite: it has the odd cycle {' - '.join(names)}")
    lp = ModelBuilder("bipartite_matching")
    rows: list[dict[str, object]] = [{} for _ in network.nodes]
    for k, u, v in network.links[: len(network.edges)]:
        lp.variable(name := f"match({network.arc_labels[k]})", cost=ONE)
        rows[u][name] = rows[v][name] = ONE
    for label, row in zip(network.labels, rows, strict=True):
        lp.row(f"once({label})", row, upper=ONE)
    lp.maximize()
    found = solve(lp.build())
    x = {k: ONE for k, value in enumerate(listed(found.primal)) if value}
    y = {v: ONE for v, value in enumerate(listed(found.dual)) if value}
    matching = [network.edges[k] for k in x]
    mates = {edge[end]: edge[1 - end] for edge in matching for end in (0, 1)}
    cover = frozenset(network.nodes[v] for v in y)
    return Matching(proved_optimal(found.model, x, y), len(x), matching, mates, cover)


def _odd_cycle(network: Network) -> list[int]:
    """In a breadth-first forest, an edge within one level closes an odd cycle."""
    neighbours: list[list[int]] = [[] for _ in network.nodes]
    for _, u, v in network.links[: len(network.edges)]:
        neighbours[u].append(v)
        neighbours[v].append(u)
    parent: dict[int, int] = {}
    depth: dict[int, int] = {}
    for root in (v for v in range(len(neighbours)) if v not in depth):
        depth[root], queue = 0, [root]
        for u in queue:
            for v in neighbours[u]:
                if v not in depth:
                    depth[v], parent[v] = depth[u] + 1, u
                    queue.append(v)
                elif depth[v] == depth[u]:
                    left, right = [u], [v]
                    while left[-1] != right[-1]:
                        left.append(parent[left[-1]])
                        right.append(parent[right[-1]])
                    return left[::-1] + right[:-1]
    return []
