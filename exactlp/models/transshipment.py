"""Minimum-cost flow.

The dual values are prices at the nodes. An edge is full where the price rises along it by more
than its cost, and empty where it rises by less. If there is no flow at all, the nodes whose Farkas
multipliers are above some level need more than can reach them (Gale, 1957).
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import accumulate

from certificates import Status
from certificates.model import Side
from certificates.rational import ONE, ZERO, Rational

from ..building.builder import ModelBuilder
from ..building.conversion import Floats
from ..result import Result
from ..solver import solve
from ..text.views import Viewable
from .network import Edge, Graph, Network, Node, negative_cycle
from .proved import (
    Answer,
    as_asked,
    fields_of,
    listed,
    proved_infeasible,
    proved_optimal,
    proved_unbounded,
)


@dataclass(frozen=True)
class Bottleneck(Viewable):
    """Nodes whose `demand` is more than the `capacity` of the `edges` that enter them.

    Where supply and demand differ in total, these are all the nodes, and `demand` is the
    difference: negative if supply is left over.

    >>> import networkx as nx
    >>> routes = nx.DiGraph([("mill", "shop", {"capacity": 1})])
    >>> nx.set_node_attributes(routes, {"mill": -2, "shop": 2}, "demand")
    >>> min_cost_flow(routes).bottleneck.to_dict()
    {'nodes': ['shop'], 'demand': '2', 'edges': [['mill', 'shop']], 'capacity': '1'}
    """

    nodes: frozenset[Node]
    demand: Rational
    edges: list[Edge]
    capacity: Rational

    def _data(self) -> dict[str, object]:
        return fields_of(self)


@dataclass(frozen=True, eq=False, repr=False)
class MinCostFlow(Answer):
    """A flow with its prices, or a bottleneck ("infeasible"), or a cycle ("unbounded").

    >>> import networkx as nx
    >>> answer = min_cost_flow(nx.DiGraph([("a", "b", {"weight": -2}), ("b", "a", {"weight": 1})]))
    >>> answer.status, answer.cycle
    ('unbounded', [('a', 'b'), ('b', 'a')])
    """

    cost: Rational | None = None
    flow: dict[Edge, Rational] | None = None
    prices: dict[Node, Rational] | None = None  #: the least is 0, unless widened
    bottleneck: Bottleneck | None = None
    cycle: list[Edge] | None = None  #: of negative cost and infinite capacity


def min_cost_flow(
    graph: Graph,
    *,
    demand: Hashable = "demand",
    capacity: Hashable = "capacity",
    weight: Hashable = "weight",
    floats: Floats = "decimal",
    widen: object = None,
) -> MinCostFlow:
    """The cheapest flow that meets every node's demand.

    Args:
        graph: A NetworkX graph of any kind.
        demand: The node attribute with the demand. A negative one is a supply, and an absent one 0.
        capacity: The edge attribute with the capacity. Where it is absent, there is no limit.
        weight: The edge attribute with the cost of a unit. Where it is absent, the cost is 0. It
            may be negative only on a directed edge.
        floats: As for `exactlp.solve`.
        widen: As for `exactlp.solve`.

    Returns:
        The flow with prices as its proof, or the bottleneck or the cycle that leaves no optimum.

    >>> import networkx as nx
    >>> routes = nx.DiGraph([("mill", "shop", {"weight": 3, "capacity": 4})])
    >>> nx.set_node_attributes(routes, {"mill": -2, "shop": 2}, "demand")
    >>> min_cost_flow(routes).prices
    {'mill': mpq(0,1), 'shop': mpq(3,1)}
    >>> routes.edges["mill", "shop"]["capacity"] = 1
    >>> min_cost_flow(routes).bottleneck.edges
    [('mill', 'shop')]
    """
    network = Network(graph, floats)
    demands = network.node_numbers(demand, 0, signed=True)
    costs = network.by_arc(network.edge_numbers(weight, 0, signed=network.directed))
    capacities = network.by_arc(network.capacities(capacity))
    lp = ModelBuilder("min_cost_flow")
    network.add_flow(lp, dict(enumerate(demands)), costs, capacities)
    model = as_asked(lp.build(), floats, widen, widens=True)
    low, high = ([side or ZERO for side in sides] for sides in (model.row_lower, model.row_upper))
    if total := max(sum(low, ZERO), ZERO) or min(sum(high, ZERO), ZERO):
        result = proved_infeasible(model, [ONE if total > 0 else -ONE] * len(demands))
        return MinCostFlow(result, bottleneck=Bottleneck(frozenset(network.nodes), total, [], ZERO))

    found = solve(model)
    if found.status == Status.INFEASIBLE:
        return _blocked(network, found, low, high, capacities)
    flow = network.netted(listed(found.primal))
    if found.status == Status.UNBOUNDED:
        cycle = negative_cycle(network.links, listed(found.ray), costs)
        result = proved_unbounded(model, flow, dict.fromkeys(cycle, ONE))
        return MinCostFlow(result, cycle=[network.arc(a) for a in cycle])
    # Only while every balance is an equation can the prices all move together.
    least = ZERO if model.widen else min(listed(found.dual), default=ZERO)
    prices = [y - least for y in listed(found.dual)]
    result = proved_optimal(model, flow, prices)
    by_node = dict(zip(network.nodes, prices, strict=True))
    return MinCostFlow(result, result.objective, network.flow_by_edge(flow), by_node)


def _blocked(
    network: Network,
    found: Result,
    low: Sequence[Rational],
    high: Sequence[Rational],
    capacities: Sequence[Side],
) -> MinCostFlow:
    """Nodes that must take in too much: to meet their own demands, or all that the others supply.

    The two are the same unless the demands have been widened into ranges from `low` to `high`.
    """
    for sides, is_own in ((low, True), (high, False)):
        short = _worst_level(network, listed(found.farkas), sides, capacities)
        entering = [a for a, u, v in network.links if v in short and u not in short]
        y = {v: ONE if is_own else -ONE for v in range(len(sides)) if (v in short) == is_own}
        need = sum((sign * sides[v] for v, sign in y.items()), ZERO)
        room = sum((capacities[a] or ZERO for a in entering), ZERO)
        if need > room:
            break
    nodes, edges = frozenset(network.nodes[v] for v in short), list(map(network.arc, entering))
    bottleneck = Bottleneck(nodes, need, edges, room)
    return MinCostFlow(proved_infeasible(found.model, y), bottleneck=bottleneck)


def _worst_level(
    network: Network, y: Sequence[Rational], demands: Sequence[Rational], capacities: Sequence[Side]
) -> set[int]:
    """Of the sets {v: y(v) ≥ level}, that whose demand is furthest above what can enter it.

    The contradiction is the integral of that excess over all levels, so the largest is positive.
    """
    levels = sorted(set(y), reverse=True)
    change = dict.fromkeys(levels, ZERO)
    for level, demand in zip(y, demands, strict=True):
        change[level] += demand
    for a, u, v in network.links:
        if y[v] > y[u] and (size := capacities[a]):  # y rises along no arc of infinite capacity
            change[y[v]] -= size
            change[y[u]] += size
    _, worst = max(zip(accumulate(change.values()), levels, strict=True))
    return {v for v, level in enumerate(y) if level >= worst}
