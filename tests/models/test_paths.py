from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactlp import InputError
from exactlp.models import difference_constraints, shortest_path
from tests.models.problems import (
    NODES,
    SIGNED,
    SIZES,
    arcs,
    assert_certified,
    graphs,
    is_simple_cycle,
)


@given(graphs(weight=SIGNED) | graphs(weight=SIZES | st.none()), st.data())
def test_shortest_path_agrees_with_networkx(graph, data):
    s, t = (data.draw(st.sampled_from(list(graph))) for _ in range(2))
    answer = shortest_path(graph, s, t)
    assert_certified(answer)
    weights = {arc: attributes.get("weight", 1) for arc, attributes in arcs(graph).items()}
    assert answer.reachable == nx.descendants(graph, s) | {s}
    if t not in answer.reachable:
        assert (answer.status, answer.path, answer.length) == ("infeasible", None, None)
    elif nx.negative_edge_cycle(graph.subgraph(answer.reachable).copy()):
        assert answer.status == "unbounded"
        assert is_simple_cycle(answer.cycle)
        assert sum(weights[arc] for arc in answer.cycle) < 0
    else:
        p = answer.potentials
        assert answer.length == nx.bellman_ford_path_length(graph, s, t) == p[t] - p[s] == p[t]
        assert sum(weights[arc] for arc in answer.edges) == answer.length
        assert (answer.path[0], answer.path[-1]) == (s, t)
        assert [arc[:2] for arc in answer.edges] == list(nx.utils.pairwise(answer.path))
        assert all(p[arc[1]] - p[arc[0]] <= w for arc, w in weights.items() if arc[0] in p)


def test_a_negative_cycle_out_of_reach_does_not_count():
    graph = nx.DiGraph()
    graph.add_weighted_edges_from([("s", "t", 2), ("a", "b", -1), ("b", "a", -1), ("a", "t", 0)])
    assert shortest_path(graph, "s", "t").length == 2
    assert shortest_path(graph, "a", "t").cycle == [("a", "b"), ("b", "a")]


def test_floats_are_their_decimals_unless_binary_is_asked_for():
    graph = nx.DiGraph()
    graph.add_weighted_edges_from([(0, 1, 0.3), (1, 2, -0.1), (2, 0, -0.2)])
    assert shortest_path(graph, 0, 2).length == Fraction(1, 5)
    assert shortest_path(graph, 0, 2, floats="binary").status == "unbounded"


def test_a_large_grid():
    graph = nx.grid_2d_graph(20, 20)
    nx.set_edge_attributes(graph, {e: 1 + k * k % 11 for k, e in enumerate(graph.edges)}, "km")
    answer = shortest_path(graph, (0, 0), (19, 19), weight="km")
    assert answer.length == nx.dijkstra_path_length(graph, (0, 0), (19, 19), "km")
    graph.edges[(7, 7), (7, 8)]["km"] = -1
    cycle = shortest_path(graph, (0, 0), (19, 19), weight="km").cycle
    assert sorted(cycle) == [((7, 7), (7, 8)), ((7, 8), (7, 7))]


@given(st.lists(st.tuples(st.sampled_from(NODES), st.sampled_from(NODES), SIGNED), max_size=10))
def test_difference_constraints_agree_with_bellman_ford(constraints):
    answer = difference_constraints(iter(constraints))
    assert_certified(answer)
    graph = nx.MultiDiGraph()
    graph.add_weighted_edges_from(constraints)
    graph.add_weighted_edges_from([("start", node, 0) for node in graph])
    graph.add_node("start")
    if nx.negative_edge_cycle(graph):
        assert answer.assignment is None
        assert is_simple_cycle(answer.cycle)
        assert all(step in constraints for step in answer.cycle)
        assert sum(c for _, _, c in answer.cycle) < 0
    else:
        distances = nx.single_source_bellman_ford_path_length(graph, "start")
        assert answer.assignment == {v: -d for v, d in distances.items() if v != "start"}


def test_a_long_chain_of_constraints_is_one_cycle():
    chain = [(k, k + 1, -1) for k in range(500)]
    assert difference_constraints(chain).assignment[500] == 500
    assert len(difference_constraints([*chain, (500, 0, 499.5)]).cycle) == 501


@pytest.mark.parametrize(
    ("constraints", "message"),
    [
        ([("a", "b")], r"must be \(a, b, c\)"),
        (["ab1"], r"must be \(a, b, c\)"),
        ([([], "b", 1)], "must be hashable"),
        ([("a", "b", "soon")], r"constraint \('a', 'b', 'soon'\): \"soon\" is not a number"),
        (None, "must be a collection"),
    ],
)
def test_bad_constraints_are_named(constraints, message):
    with pytest.raises(InputError, match=message):
        difference_constraints(constraints)
