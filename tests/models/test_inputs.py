from math import inf, nan

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactlp
from exactlp import InputError, models
from exactlp.models.inputs import labels
from tests.models.problems import NODES


def road(kind=nx.DiGraph, **attributes):
    return kind([("home", "work", attributes)])


@given(st.lists(st.sampled_from([*NODES, "0#2", "", "x" * 99, "x" * 98]) | st.text(max_size=3)))
def test_labels_never_collide(items):
    words = labels(items)
    assert len(set(words)) == len(items)
    assert all(word.isprintable() and len(word.split()) == 1 for word in words)


BAD = {
    'no node "wrok"; did you mean "work"': lambda: models.shortest_path(road(), "home", "wrok"),
    'no node "1"; did you mean 1': lambda: models.maximum_flow(nx.path_graph(3), 0, "1"),
    "no node [0]": lambda: models.maximum_flow(nx.path_graph(3), [0], 1),
    "same node": lambda: models.maximum_flow(road(), "home", "home"),
    "expected a NetworkX graph, not list": lambda: models.vertex_cover([(0, 1)]),
    'no edge attribute "lenght"; did you mean "length"': lambda: models.shortest_path(
        road(length=2), "home", "work", weight="lenght"
    ),
    'did you mean "Capacity"': lambda: models.maximum_flow(road(Capacity=2), "home", "work"),
    'no node attribute "need"': lambda: models.min_cost_flow(road(), demand="need"),
    "weight of edge ('home', 'work'): nan is not": lambda: models.min_cost_flow(road(weight=nan)),
    "capacity of edge ('home', 'work') is -1": lambda: models.min_cost_flow(road(capacity=-1)),
    "capacity of edge ('home', 'work'):": lambda: models.min_cost_flow(road(capacity=-inf)),
    "is -2, but cannot be negative": lambda: models.min_cost_flow(road(nx.Graph, weight=-2)),
    "(source, sink, amount)": lambda: models.multicommodity_flow(road(), [("home", "work")]),
    "amount of commodity 0 is -1": lambda: models.multicommodity_flow(
        road(), [("home", "work", -1)]
    ),
    'did you mean "primal-dual"': lambda: models.vertex_cover(road(), method="primal_dual"),
    'floats must be "decimal" or "binary"': lambda: models.set_cover([[1]], floats="exact"),
    'set 0 must be a collection such as a list, not "abc"': lambda: models.set_cover(["abc"]),
    'set "b" has no weight': lambda: models.set_cover({"a": [1], "b": [2]}, {"a": 1}),
    'no set "bb"; did you mean "b"': lambda: models.set_cover({"b": [2]}, {"bb": 1}),
    "number of weights, 1, is not that of the sets": lambda: models.set_packing([[1], [2]], [1]),
    "weights must be in order": lambda: models.set_packing([[1], [2]], {3, 4}),
    "an element must be hashable": lambda: models.set_cover([[[1]]]),
    "at least one move": lambda: models.zero_sum_game([[]]),
    "row 1 of the payoffs has length 1, not 2": lambda: models.zero_sum_game([[1, 2], [3]]),
    "payoff in row 0 for column 1: None is not": lambda: models.zero_sum_game([[1, None]]),
    "must be a collection such as a list, not 1": lambda: models.zero_sum_game([1, 2]),
    'site "b" has no distance in row "ann"': lambda: models.facility_location(
        {"a": 1, "b": 1}, {"ann": {"a": 1}}
    ),
    "no site to serve them": lambda: models.facility_location([], [[]]),
    "opening cost of site 0 is -1": lambda: models.facility_location([-1], [[1]]),
    "clause 0 holds 0, which is no literal": lambda: models.max_sat([[1, 0]]),
    'holds "-", which': lambda: models.max_sat([["-"]]),
    "holds True, which": lambda: models.max_sat([("x", True)]),
}


@pytest.mark.parametrize("message", BAD)
def test_bad_input_is_named(message):
    with pytest.raises(InputError) as error:
        BAD[message]()
    assert message in str(error.value)


def test_an_attribute_of_none_takes_the_default_everywhere():
    assert models.shortest_path(road(weight=7), "home", "work", weight=None).length == 1


def test_the_graph_is_left_as_it_was():
    graph = road(nx.MultiGraph, capacity=0.5)
    before = graph.copy()
    models.maximum_flow(nx.freeze(graph), "work", "home")
    assert nx.utils.graphs_equal(graph, before)


def odd_names():
    graph = nx.MultiGraph()
    nodes = [*NODES, "a:b", "<= 3", "Zürich", "\n", "e1"]
    nx.add_path(graph, nodes, capacity=2, weight=0.5)
    nx.add_path(graph, nodes, capacity=1, weight=1)
    yield models.shortest_path(graph, 0, "e1")
    yield models.maximum_flow(graph, 0, "e1")
    yield models.multicommodity_flow(graph, {"a b": (0, "e1", 2), "a_b": ("e1", 0, 2)})
    yield models.bipartite_matching(graph)
    yield models.vertex_cover(graph)
    yield models.zero_sum_game({node: {1: 1, "1": k} for k, node in enumerate(nodes)})
    yield models.facility_location([1, 2], {node: [k, 1] for k, node in enumerate(nodes)})
    yield models.max_sat([[(node, True), (0, False)] for node in nodes])


@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_a_stranger_can_check_the_files(suffix, cli):
    for answer in odd_names():
        exactlp.write(answer.model, f"model.{suffix}")
        assert exactlp.read(f"model.{suffix}") == answer.model
        exactlp.save(answer.certificate, "proof.json")
        done = cli("check", f"model.{suffix}", "proof.json")
        assert (done.returncode, done.stderr) == (0, ""), answer
