"""Every awkward kind of model is settled. The checker says whether it is settled rightly."""

import random

import pytest

from tests.mip.awkward import KINDS
from tests.mip.parts import solved

pytestmark = pytest.mark.filterwarnings("ignore::exactlp.RoundingWarning")


@pytest.mark.parametrize("kind", KINDS)
def test_a_small_model_of_each_kind(kind):
    assert solved(KINDS[kind](random.Random(2))).settled


@pytest.mark.parametrize(
    "kind, seed, most",
    [
        ("big_m_lot_sizing", 0, 100),  # the cuts see a binary at 1e-9
        ("free_equations", 11, 200),  # the steps that keep the equations are 270 bits long
        ("subset_sum", 4, 1000),  # floats cannot hold the weights
    ],
)
def test_the_tree_stays_small(kind, seed, most):
    assert solved(KINDS[kind](random.Random(seed))).nodes < most


@pytest.mark.long
@pytest.mark.parametrize("kind", KINDS)
def test_more_of_each_kind(kind):
    assert all(solved(KINDS[kind](random.Random(seed))).settled for seed in range(5))
