from fractions import Fraction
from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactlp
from exactlp.models import set_cover, set_packing, vertex_cover
from tests.models.problems import NODES, SIZES, assert_certified, edges, graphs, subsets, total

FAMILIES = st.lists(st.tuples(st.frozensets(st.sampled_from(NODES), max_size=4), SIZES), max_size=7)


def split(family):
    return [content for content, _ in family], [weight for _, weight in family]


@given(FAMILIES)
def test_set_cover_against_brute_force(family):
    sets, weights = split(family)
    universe, answer = set().union(*sets), set_cover(sets, weights)

    def covers(chosen):
        return set().union(*(sets[j] for j in chosen)) == universe

    best = min(total(weights[j] for j in c) for c in subsets(range(len(sets))) if covers(c))
    assert assert_certified(answer).ratio == answer.ratio <= answer.guarantee
    assert covers(answer.cover)
    assert not any(covers(set(answer.cover) - {j}) for j in answer.cover)
    assert answer.weight == sum(weights[j] for j in answer.cover) == answer.ratio * answer.bound
    assert answer.bound <= best <= answer.weight
    x, y = answer.fractional, answer.packing
    assert sum(x[j] * weights[j] for j in x) == sum(y.values()) == answer.bound
    assert all(sum(x[j] for j in x if element in sets[j]) >= 1 for element in universe)
    assert all(sum(y[e] for e in content) <= weight for content, weight in family)
    assert exactlp.check(answer.relaxation.model, answer.relaxation.certificate).valid


@given(FAMILIES)
def test_set_packing_against_brute_force(family):
    sets, weights = split(family)
    answer = set_packing(sets, weights)

    def packs(chosen):
        return all(sets[i].isdisjoint(sets[j]) for i, j in combinations(chosen, 2))

    best = max(total(weights[j] for j in c) for c in subsets(range(len(sets))) if packs(c))
    assert assert_certified(answer).ratio == answer.ratio >= answer.guarantee
    assert packs(answer.packing)
    assert answer.weight == sum(weights[j] for j in answer.packing) <= best <= answer.bound
    assert sum(answer.fractional[j] * w for j, w in enumerate(weights)) == answer.bound
    assert sum(answer.cover.values()) + sum(w for s, w in family if not s) == answer.bound
    assert all(sum(answer.cover[e] for e in s) >= weight for s, weight in family if s)


@pytest.mark.parametrize("method", ["rounding", "primal-dual"])
@given(graph=graphs(), weights=st.lists(SIZES, max_size=len(NODES)))
def test_vertex_cover_against_brute_force(method, graph, weights):
    nx.set_node_attributes(graph, dict(zip(graph, weights, strict=False)), "weight")
    weight = dict(graph.nodes(data="weight", default=1))
    answer = vertex_cover(graph, method=method)

    def covers(nodes):
        return all(edge[0] in nodes or edge[1] in nodes for edge in edges(graph))

    best = min(total(weight[v] for v in nodes) for nodes in subsets(graph) if covers(nodes))
    assert "relaxed slackness" in [check.name for check in assert_certified(answer).checks]
    assert covers(answer.cover)
    assert answer.bound <= best <= answer.weight == sum(weight[v] for v in answer.cover)
    assert answer.weight <= 2 * answer.bound == 2 * sum(answer.packing.values())
    for v in graph:
        assert sum(y for edge, y in answer.packing.items() if v in edge[:2]) <= weight[v]


@pytest.mark.parametrize("n", [3, 5, 8])
def test_the_integrality_gap_of_vertex_cover_tends_to_2(n):
    answer = vertex_cover(nx.complete_graph(n))
    assert (answer.weight, answer.ratio) == (n - 1, 2 - Fraction(2, n))


@pytest.mark.parametrize("k", [2, 3, 4])
def test_the_integrality_gap_of_set_cover_grows_with_the_logarithm(k):
    vectors = range(1, 2**k)
    sets = [{e for e in vectors if (e & s).bit_count() % 2} for s in vectors]
    assert all(len(set().union(*some)) < len(vectors) for some in combinations(sets, k - 1))
    answer = set_cover(sets)
    assert (answer.weight, answer.bound) == (k, 2 - Fraction(2, 2**k))


def test_the_integrality_gap_of_set_packing_on_the_fano_plane():
    answer = set_packing([{p, (p + 1) % 7, (p + 3) % 7} for p in range(7)])
    assert (answer.weight, answer.bound) == (1, Fraction(7, 3))


def test_rounding_wins_where_the_greedy_rule_is_at_its_worst():
    sets = {"all": range(8)} | {k: [k] for k in range(8)}
    weights = {"all": 1.01} | {k: Fraction(1, k + 1) for k in range(8)}
    assert set_cover(sets, weights).cover == ["all"]


def test_a_universe_leaves_elements_out_or_shows_them_uncovered():
    sets = {"a": {1, 2}, "b": {3}}
    assert set_cover(sets, universe=[1, 1]).cover == ["a"]
    for family, missing in ((sets, [4, 5]), ([], [1, 4, 5])):
        answer = set_cover(family, universe={1, 4, 5})
        assert assert_certified(answer).status == "infeasible"
        assert (answer.uncovered, answer.cover, answer.ratio) == (missing, None, None)


def test_sets_of_strings_give_the_same_certificate_on_every_run(python):
    code = (
        "from exactlp.models import set_cover;"
        "print(set_cover({frozenset(s) for s in 'ab bc cd de ea'.split()}).certificate.dumps())"
    )
    first, second = (python("-c", code, env={"PYTHONHASHSEED": seed}).stdout for seed in "12")
    assert first == second
    assert "approximation" in first
