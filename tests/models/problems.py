"""Small random graphs of all four kinds, and what the tests of every problem ask of an answer."""

from fractions import Fraction
from itertools import chain, combinations

import networkx as nx
from hypothesis import strategies as st

import exactlp

NODES = [0, "0", (0,), "New York", "New_York", frozenset({1, 2}), -1.5]  # names that collide
KINDS = [nx.DiGraph, nx.Graph, nx.MultiDiGraph, nx.MultiGraph]
SIZES = st.one_of(st.integers(0, 6), st.fractions(0, 5, max_denominator=3))
SIGNED = st.one_of(SIZES, SIZES, st.integers(-3, 3))


@st.composite
def graphs(draw, kinds=KINDS, **attributes):
    """Graphs with self-loops and lone nodes. An attribute that is drawn as None is left out."""
    nodes = NODES[: draw(st.integers(2, len(NODES)))]
    graph = draw(st.sampled_from(kinds))()
    graph.add_nodes_from(nodes)
    ends = st.sampled_from(nodes)
    for _ in range(draw(st.integers(0, 14))):
        data = {name: draw(values) for name, values in attributes.items()}
        graph.add_edge(draw(ends), draw(ends), **{k: v for k, v in data.items() if v is not None})
    return graph


def edges(graph):
    """Each edge as answers name it, with its attributes."""
    keys = {"keys": True} if graph.is_multigraph() else {}
    return {edge[:-1]: edge[-1] for edge in graph.edges(data=True, **keys)}


def arcs(graph):
    return edges(graph.to_directed())


def surplus(graph, flow):
    """In minus out, at each node."""
    total = dict.fromkeys(graph, 0)
    for (u, v, *_), amount in flow.items():
        total[u] -= amount
        total[v] += amount
    return total


def load(graph, flow, edge):
    """What uses an edge's capacity."""
    back = (edge[1], edge[0], *edge[2:])
    return flow[edge] + (0 if graph.is_directed() or back == edge else flow[back])


def is_simple_cycle(steps):
    tails, heads = [step[0] for step in steps], [step[1] for step in steps]
    return bool(steps) and heads == tails[1:] + tails[:1] and len(set(tails)) == len(tails)


def subsets(items):
    items = list(items)
    return chain.from_iterable(combinations(items, k) for k in range(len(items) + 1))


def total(numbers):
    return sum(numbers, Fraction(0))


def assert_certified(answer):
    """The certificate holds after a trip through its JSON."""
    verdict = exactlp.check(answer.model, exactlp.loads(answer.certificate.dumps()))
    assert verdict.valid
    assert verdict.status == answer.status
    return verdict
