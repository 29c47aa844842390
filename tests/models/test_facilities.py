import random
from fractions import Fraction
from itertools import product

from hypothesis import given
from hypothesis import strategies as st

from exactlp.models import facility_location
from tests.models.problems import SIZES, assert_certified, subsets, total

POINTS = st.tuples(st.integers(0, 6), st.integers(0, 6))


def assert_sound(costs, d):
    answer, sites = facility_location(costs, d), range(len(costs))
    assert assert_certified(answer).ratio == answer.ratio

    def cost(opened):
        return total(costs[i] for i in opened) + total(min(row[i] for i in opened) for row in d)

    best = min(cost(opened) for opened in subsets(sites) if opened or not d)
    assert sum(answer.budgets.values()) == answer.bound <= best <= answer.cost == cost(answer.open)
    assert set(answer.assignment.values()) == set(answer.open)
    assert all(d[j][i] == min(d[j][k] for k in answer.open) for j, i in answer.assignment.items())
    for i in sites:
        assert sum(max(answer.budgets[j] - row[i], 0) for j, row in enumerate(d)) <= costs[i]
    return answer


def taxicab(clients, sites):
    return [[abs(x - u) + abs(y - v) for u, v in sites] for x, y in clients]


@given(st.lists(st.tuples(POINTS, SIZES), min_size=1, max_size=5), st.lists(POINTS, max_size=7))
def test_metric_distances_give_a_ratio_of_at_most_3(sites, clients):
    costs, d = [3 * cost for _, cost in sites], taxicab(clients, [at for at, _ in sites])
    answer = assert_sound(costs, d)
    assert (answer.detour, answer.warnings, answer.guarantee) == (None, (), 3)
    opening = sum(costs[i] for i in answer.open)
    assert answer.cost + 2 * opening <= 3 * answer.bound  # the theorem in its strong form


def test_many_clients_stay_within_the_ratio():
    rng = random.Random(1)
    points = [(rng.randrange(100), rng.randrange(100)) for _ in range(68)]
    costs = [rng.randint(50, 300) for _ in range(8)]
    assert assert_sound(costs, taxicab(points[8:], points[:8])).ratio <= 3


@given(st.lists(SIZES, min_size=1, max_size=4), st.data())
def test_the_worst_detour_is_named_and_the_ratio_still_proved(costs, data):
    n = len(costs)
    d = data.draw(
        st.lists(st.lists(SIZES.map(lambda v: v * v), min_size=n, max_size=n), max_size=4)
    )
    answer = assert_sound(costs, d)
    savings = [
        first[i] - first[k] - second[k] - second[i]
        for first, second, i, k in product(d, d, range(n), range(n))
    ]
    if max(savings, default=0) <= 0:
        assert answer.detour is None
        return
    way = answer.detour
    steps = (
        d[way.client][way.via_site],
        d[way.via_client][way.via_site],
        d[way.via_client][way.site],
    )
    assert (way.direct, way.length) == (d[way.client][way.site], sum(steps))
    assert way.direct - way.length == max(savings)
    assert answer.guarantee is None
    assert "not metric" in repr(answer)
    assert answer.warnings == (str(way),)


def test_the_integrality_gap_of_a_triangle():
    answer = assert_sound([2, 2, 2], [[3, 1, 1], [1, 3, 1], [1, 1, 3]])
    assert (answer.cost, answer.ratio) == (7, Fraction(7, 6))


def test_nothing_to_serve_costs_nothing():
    assert facility_location({}, {}).cost == facility_location({"quay": 5}, []).cost == 0
