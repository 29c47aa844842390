"""Regions that splits on single columns never settle."""

import heapq

import pytest

from exactlp.mip import Parameters, lattice
from tests.mip.parts import context_of, program_of, solved


def frobenius(weights):
    """The largest sum that the weights cannot make, by shortest paths among the residues."""
    least, waiting = {}, [0]
    while waiting:
        if (total := heapq.heappop(waiting)) % weights[0] not in least:
            least[total % weights[0]] = total
            for weight in weights[1:]:
                heapq.heappush(waiting, total + weight)
    return max(least.values()) - weights[0]


@pytest.mark.parametrize("beyond, status", [(0, "infeasible"), (1, "optimal")])
def test_an_equality_knapsack_at_its_frobenius_number(beyond, status):
    weights = 5003, 5004, 10009, 15013, 20021
    row = " + ".join(f"{weight} {x}" for weight, x in zip(weights, "abcde", strict=True))
    result = solved(f"min a + b st {row} = {frobenius(weights) + beyond} general a b c d e")
    assert result.status == status
    assert result.nodes < 5000


def test_equations_that_are_solvable_only_one_at_a_time():
    free = "bounds x free \n y free \n z free general x y z"
    assert solved(f"min 0 x st x - 2 y = 0 \n x - 2 z = 1 {free}").status == "infeasible"


def test_a_thin_slab_between_two_lattice_planes():
    rows = "700001 x - 500000 y + s = 0.3"
    free = "bounds x free \n y free \n s <= 0.2 general x y"
    assert solved(f"min x st {rows} {free}").status == "infeasible"


def test_a_wide_cone_with_rare_points_is_rounded_from_inside():
    rows = "0.7 x - 0.7142857142857143 y + 0.2222222222222222 z >= 1"
    rows += "\n -2.3172816566506125 x + 4.401292685761996 y + 0.5555555555555556 z = 5.06594466"
    result = solved(f"max y st {rows} general x y z")
    assert result.status == "unbounded" and result.nodes < 1000


def test_the_first_form_is_the_thin_direction():
    rows = "1000 x - 3001 y >= 0 \n 1000 x - 3001 y <= 5"
    program = program_of(f"min x st {rows} bounds y <= 100 general x y")
    assert lattice.thin_forms(program, context_of(program))[0] in ({0: 1, 1: -3}, {0: -1, 1: 3})


def test_binaries_with_small_coefficients_get_no_forms():
    assert not lattice.may_help(program_of("min x st x + y + z = 1 binary x y z"), Parameters())
