"""Maximum flow and minimum cut.

The model sends the flow's value back from the sink to the source, and maximises it. A dual value
of 1 on the source's side of a cut, and 0 on the other, bounds that value by the cut's capacity.

The flow is found by NetworkX's push-relabel method in exact numbers, because on large networks that
is many times faster than a simplex. Like any other guess, it counts only once it has been checked.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from certificates import InputError, Model
from certificates.model import Side
from certificates.rational import ONE, ZERO, Rational

from ..builder import ModelBuilder
from ..conversion import Floats
from .answer import Answer, proved_optimal, proved_unbounded
from .inputs import shown
from .network import Edge, Graph, Network, Node, search, way_to


@dataclass(frozen=True, eq=False, repr=False)
class MaximumFlow(Answer):
    """A flow and a cut of the same size, or a path with no capacity on it ("unbounded")."""

    value: Rational | None = None
    flow: dict[Edge, Rational] | None = None
    cut: list[Edge] | None = None  #: the edges that leave `source_side`
    source_side: frozenset[Node] | None = None  #: the smallest of any minimum cut
    path: list[Edge] | None = None


def maximum_flow(
    graph: Graph,
    source: Node,
    sink: Node,
    *,
    capacity: Hashable = "capacity",
    floats: Floats = "decimal",
) -> MaximumFlow:
    """A maximum flow, and a minimum cut as its proof. A capacity that is absent is infinite.

    >>> import networkx as nx
    >>> pipes = nx.DiGraph()
    >>> pipes.add_weighted_edges_from([("s", "a", 5), ("a", "t", 2), ("s", "t", 1)], "capacity")
    >>> answer = maximum_flow(pipes, "s", "t")
    >>> answer.value, answer.cut
    (mpq(3,1), [('s', 't'), ('a', 't')])
    """
    network = Network(graph, floats)
    s, t, links = network.index(source), network.index(sink), network.links
    if s == t:
        raise InputError(f"the source and the sink are the same node, {shown(source)}")
    capacities = network.by_arc(network.capacities(capacity))
    model = _model(network, s, t, capacities)
    unlimited = search((link for link in links if capacities[link[0]] is None), s)
    if t in unlimited:
        way = way_to(unlimited, t)
        result = proved_unbounded(model, {}, dict.fromkeys([*way, len(links)], ONE))
        return MaximumFlow(result, path=[network.arc(a) for a in way])

    flow, value = _push_relabel(network, s, t, capacities)
    forward = [link for link in links if flow[link[0]] != capacities[link[0]]]
    near = search(forward + [(a, v, u) for a, u, v in links if flow[a]], s)
    return MaximumFlow(
        proved_optimal(model, [*flow, value], dict.fromkeys(near, ONE)),
        value,
        network.flow_by_edge(flow),
        [network.arc(a) for a, u, v in links if u in near and v not in near],
        frozenset(network.nodes[v] for v in near),
    )


def _model(network: Network, s: int, t: int, capacities: Sequence[Side]) -> Model:
    lp = ModelBuilder("maximum_flow")
    network.add_flow(lp, dict.fromkeys(range(len(network.nodes)), ZERO), None, capacities)
    lp.maximize(lp.variable("value"))
    lp.set_entry(f"balance({network.labels[s]})", "value", 1)
    lp.set_entry(f"balance({network.labels[t]})", "value", -1)
    return lp.build()


def _push_relabel(
    network: Network, s: int, t: int, capacities: Sequence[Side]
) -> tuple[list[Rational], Rational]:
    """A maximum flow by arc, and its value. Parallel arcs go in as one, and are filled in turn."""
    import networkx

    ample = sum(filter(None, capacities), ONE)  # more than any finite cut
    sizes = [ample if size is None else size for size in capacities]
    merged: dict[tuple[int, int], Rational] = {}
    for a, u, v in network.links:
        merged[u, v] = merged.get((u, v), ZERO) + sizes[a]
    # NetworkX takes a graph's residual network as it is given, so it needs no other copy.
    residual = networkx.DiGraph(inf=3 * ample * len(sizes))
    residual.add_nodes_from(range(len(network.nodes)))
    for (u, v), size in merged.items():
        if u != v:
            residual.add_edge(u, v, capacity=size)
            if (v, u) not in merged:
                residual.add_edge(v, u, capacity=ZERO)
    networkx.flow.preflow_push(residual, s, t, residual=residual)
    left = {(u, v): net for u, v, net in residual.edges(data="flow") if net > 0}
    flow = [ZERO] * len(sizes)
    for a, u, v in network.links:
        if (u, v) in left:
            flow[a] = min(left[u, v], sizes[a])
            left[u, v] -= flow[a]
    return flow, Rational(residual.graph["flow_value"])
