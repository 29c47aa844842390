import networkx as nx
import pytest
from hypothesis import given

from exactlp import InputError
from exactlp.models import bipartite_matching
from tests.models.problems import NODES, assert_certified, edges, graphs

LEFT = NODES[::2]


def assert_koenig(graph, left):
    answer = bipartite_matching(graph)
    assert_certified(answer)
    expected = len(nx.bipartite.hopcroft_karp_matching(nx.Graph(graph), left)) // 2
    assert answer.size == len(answer.matching) == len(answer.cover) == expected
    assert len(answer.mates) == 2 * expected
    for edge in answer.matching:
        assert edge in edges(graph)
        assert (answer.mates[edge[1]], answer.mates[edge[0]]) == edge[:2]
    assert all({edge[0], edge[1]} & answer.cover for edge in edges(graph))


@given(graphs())
def test_matching_agrees_with_networkx(graph):
    graph.remove_edges_from([e for e in edges(graph) if (e[0] in LEFT) == (e[1] in LEFT)])
    assert_koenig(graph, [node for node in LEFT if node in graph])


@pytest.mark.parametrize("density", [0.01, 0.2])
def test_large_matchings_are_whole(density):
    assert_koenig(nx.bipartite.random_graph(150, 170, density, seed=1), range(150))


def test_an_empty_graph_has_an_empty_matching():
    assert_koenig(nx.Graph(), [])


@given(graphs())
def test_any_other_graph_is_refused_with_an_odd_cycle(graph):
    graph = nx.convert_node_labels_to_integers(graph)
    plain = nx.Graph(graph)
    if nx.is_bipartite(plain) and not nx.number_of_selfloops(plain):
        assert bipartite_matching(graph).size == len(nx.max_weight_matching(plain))
        return
    with pytest.raises(InputError, match="not bipartite") as error:
        bipartite_matching(graph)
    walk = [int(word) for word in str(error.value).partition("cycle ")[2].split(" - ")]
    assert walk[0] == walk[-1]
    assert len(walk) % 2 == 0
    assert all(plain.has_edge(u, v) for u, v in nx.utils.pairwise(walk))
