from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse
import sympy
from hypothesis import given
from hypothesis import strategies as st

from exactlp.models import zero_sum_game
from tests.models.problems import SIGNED, assert_certified

MATRICES = st.integers(1, 5).flatmap(
    lambda n: st.lists(st.lists(SIGNED, min_size=n, max_size=n), min_size=1, max_size=5)
)


@given(MATRICES)
def test_neither_player_can_do_better(payoffs):
    game = zero_sum_game(payoffs)
    assert assert_certified(game).objective == game.value
    p, q = game.row_strategy, game.column_strategy
    assert sum(p.values()) == sum(q.values()) == 1
    assert min(*p.values(), *q.values()) >= 0
    assert min(sum(p[i] * payoffs[i][j] for i in p) for j in q) == game.value
    assert max(sum(q[j] * payoffs[i][j] for j in q) for i in p) == game.value


@pytest.mark.parametrize(
    "form",
    [
        np.array,
        lambda rows: np.array(rows, np.float32),
        scipy.sparse.csr_array,
        sympy.Matrix,
        lambda rows: (iter(row) for row in rows),
        lambda rows: {0: dict(enumerate(rows[0])), 1: {1: rows[1][1], 0: rows[1][0]}},
    ],
)
def test_every_kind_of_table_gives_the_same_game(form):
    game = zero_sum_game(form([[0.2, -0.1], [-0.1, 0.1]]))
    assert game.value == Fraction(1, 50)
    assert game.column_strategy == {0: Fraction(2, 5), 1: Fraction(3, 5)}


def test_a_dataframe_keeps_its_names_and_its_long_integers():
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame({"left": [2**60 + 1, 0], "right": [1e30, 0.5]}, index=["up", "down"])
    game = zero_sum_game(frame)
    assert game.value == 2**60 + 1
    assert (game.row_strategy["up"], game.column_strategy["left"]) == (1, 1)
