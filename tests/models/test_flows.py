import random
from fractions import Fraction
from math import inf

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactlp
from exactlp.models import maximum_flow, min_cost_flow, multicommodity_flow
from tests.models.problems import (
    SIZES,
    arcs,
    assert_certified,
    edges,
    graphs,
    is_simple_cycle,
    load,
    subsets,
    surplus,
)

CAPACITIES = st.one_of(SIZES, SIZES, SIZES, st.sampled_from([None, inf]))
WHOLE = st.one_of(st.integers(0, 6), st.none())


def capacity(graph, edge):
    return graph.edges[edge].get("capacity", inf)


def merged(graph):
    simple = nx.DiGraph()
    simple.add_nodes_from(graph)
    for arc in arcs(graph):
        before = simple.get_edge_data(*arc[:2], {"capacity": 0})["capacity"]
        simple.add_edge(*arc[:2], capacity=before + capacity(graph, arc))
    return simple


def assert_within_capacity(graph, *flows):
    for flow in flows:
        assert flow.keys() == arcs(graph).keys()
        assert all(amount >= 0 for amount in flow.values())
    for edge in edges(graph):
        assert sum(load(graph, flow, edge) for flow in flows) <= capacity(graph, edge)


@given(graphs(capacity=CAPACITIES))
def test_maximum_flow_agrees_with_networkx_and_the_simplex(graph):
    s, t, *others = graph
    answer = maximum_flow(graph, s, t)
    assert_certified(answer)
    assert exactlp.solve(answer.model).objective == answer.value
    if answer.status == "unbounded":
        assert [s, *(arc[1] for arc in answer.path)] == [*(arc[0] for arc in answer.path), t]
        assert all(capacity(graph, arc) == inf for arc in answer.path)
        return
    method = nx.flow.edmonds_karp
    assert answer.value == nx.maximum_flow_value(merged(graph), s, t, flow_func=method)
    assert_within_capacity(graph, answer.flow)
    balance = dict.fromkeys(others, 0) | {s: -answer.value, t: answer.value}
    assert surplus(graph, answer.flow) == balance

    def leaving(side):
        return {arc for arc in arcs(graph) if arc[0] in side and arc[1] not in side}

    sides = [{s, *more} for more in subsets(others)]
    least = [x for x in sides if sum(capacity(graph, a) for a in leaving(x)) == answer.value]
    assert answer.source_side == least[0]
    assert set(answer.cut) == leaving(answer.source_side)


def test_maximum_flow_tells_apart_what_floats_cannot():
    graph = nx.DiGraph()
    graph.add_weighted_edges_from([(0, 1, 10**400 + 1), (1, 2, 10**400), (0, 2, 1e-30)], "capacity")
    answer = maximum_flow(graph, 0, 2)
    assert answer.value == 10**400 + Fraction(1, 10**30)
    assert sorted(answer.cut) == [(0, 2), (1, 2)]


@st.composite
def with_demands(draw):
    directed = graphs([nx.DiGraph, nx.MultiDiGraph], capacity=WHOLE, weight=st.integers(-2, 6))
    graph = draw(directed | graphs(capacity=WHOLE, weight=WHOLE))
    nodes = list(graph)
    demands = [draw(st.sampled_from([0, 0, 0, 1, -1, 3])) for _ in nodes[1:]]
    excess = draw(st.sampled_from([0] * 8 + [1, -1]))
    demands = dict(zip(nodes, [excess - sum(demands), *demands], strict=True))
    nx.set_node_attributes(graph, demands, "demand")
    return graph


def assert_bottleneck(graph, short):
    entering = {arc for arc in arcs(graph) if arc[1] in short.nodes and arc[0] not in short.nodes}
    assert set(short.edges) == entering
    assert short.capacity == sum(capacity(graph, arc) for arc in entering)
    assert short.demand == sum(graph.nodes[node].get("demand", 0) for node in short.nodes)
    assert short.demand > short.capacity or (short.nodes == set(graph) and short.demand < 0)


@given(with_demands())
def test_min_cost_flow_agrees_with_networkx(graph):
    answer = min_cost_flow(graph)
    assert_certified(answer)
    costs = {arc: data.get("weight", 0) for arc, data in arcs(graph).items()}
    boxed = graph.to_directed()  # NetworkX can loop for ever on an unbounded problem
    for arc in arcs(graph):
        boxed.edges[arc].setdefault("capacity", 10**6)
    try:
        expected = nx.network_simplex(boxed)[0] if costs else None
    except nx.NetworkXUnfeasible:
        assert answer.status == "infeasible"
    if answer.status == "infeasible":
        assert_bottleneck(graph, answer.bottleneck)
    elif answer.status == "unbounded":
        assert expected < -(10**5)
        assert is_simple_cycle(answer.cycle)
        assert sum(costs[arc] for arc in answer.cycle) < 0
        assert all(capacity(graph, arc) == inf for arc in answer.cycle)
    else:
        assert answer.cost == (expected or 0) == sum(costs[a] * x for a, x in answer.flow.items())
        assert_within_capacity(graph, answer.flow)
        assert surplus(graph, answer.flow) == dict(graph.nodes(data="demand"))
        for arc, amount in answer.flow.items():
            gain = answer.prices[arc[1]] - answer.prices[arc[0]] - costs[arc]
            assert gain == 0 or amount == (capacity(graph, arc) if gain > 0 else 0)


@pytest.mark.parametrize("amount", [1, 40])
def test_a_large_min_cost_flow(amount):
    rng, graph = random.Random(1), nx.grid_2d_graph(15, 15).to_directed()
    for data in edges(graph).values():
        data.update(weight=rng.randint(1, 9), capacity=rng.randint(3, 20))
    for row in range(15):
        graph.nodes[row, 0]["demand"], graph.nodes[row, 14]["demand"] = -amount, amount
    answer = min_cost_flow(graph)
    if amount == 1:
        assert answer.cost == nx.min_cost_flow_cost(graph)
    else:
        assert_bottleneck(graph, answer.bottleneck)


def test_an_empty_graph_needs_no_flow():
    answer = min_cost_flow(nx.DiGraph())
    assert (answer.cost, answer.flow, answer.prices) == (0, {}, {})
    assert multicommodity_flow(nx.Graph(), []).flows == {}


@given(graphs(capacity=CAPACITIES, weight=SIZES), st.data())
def test_tolls_and_prices_prove_a_multicommodity_flow(graph, data):
    ends = st.sampled_from(list(graph))
    commodities = data.draw(st.lists(st.tuples(ends, ends, SIZES), max_size=3))
    answer = multicommodity_flow(graph, commodities)
    assert_certified(answer)
    feasible = answer.status == "optimal"
    assert all(toll > 0 for toll in answer.tolls.values())
    for prices in answer.prices.values():
        for edge, attributes in edges(graph).items():
            rise = prices[edge[1]] - prices[edge[0]]
            allowed = answer.tolls.get(edge, 0) + (attributes["weight"] if feasible else 0)
            assert (rise if graph.is_directed() else abs(rise)) <= allowed
    bound = sum(amount * answer.prices[k][t] for k, (_, t, amount) in enumerate(commodities))
    bound -= sum(toll * capacity(graph, edge) for edge, toll in answer.tolls.items())
    if not feasible:
        assert bound > 0
        return
    assert_within_capacity(graph, *answer.flows.values())
    for flow, (s, t, amount) in zip(answer.flows.values(), commodities, strict=True):
        assert surplus(graph, flow) == {v: amount * ((v == t) - (v == s)) for v in graph}
    paid = [x * graph.edges[a]["weight"] for f in answer.flows.values() for a, x in f.items()]
    assert answer.cost == bound == sum(paid)


@given(graphs(capacity=st.integers(0, 5)), st.integers(0, 4))
def test_one_commodity_fits_if_the_maximum_flow_allows(graph, amount):
    s, t, *_ = graph
    fits = amount <= nx.maximum_flow_value(merged(graph), s, t)
    assert (multicommodity_flow(graph, {"oil": (s, t, amount)}).status == "optimal") == fits


@given(graphs(capacity=st.integers(0, 99) | st.integers(0, 2**100) | st.floats(0, 1e300)))
def test_maximum_flow_on_capacities_of_any_length(graph):
    s, t, *_ = graph
    answer = maximum_flow(graph, s, t, floats="binary")
    for data in edges(graph).values():
        data["capacity"] = Fraction(data["capacity"])
    assert answer.value == nx.maximum_flow_value(merged(graph), s, t)


def test_maximum_flow_on_capacities_with_unrelated_denominators():
    graph = nx.complete_graph(6)
    for k, data in enumerate(edges(graph).values()):
        data["capacity"] = Fraction(10**70, 10**70 + 7 * k + 1)
    assert maximum_flow(graph, 0, 5).value == nx.maximum_flow_value(graph, 0, 5)
