"""What HiGHS is spared, and what it hands back."""

import numpy as np
import pytest

from exactlp import highs
from exactlp.highs import instance
from exactlp.watch import Watch


def doubling(rows, factor):
    """x_0 ≥ 1 and x_i ≥ factor · x_(i-1), all boxed, and the basis of all the columns."""
    indices = np.array([k for j in range(rows) for k in (j, j + 1)][:-1])
    entries = np.array([1.0, -factor] * rows)[:-1]
    lower = np.concatenate([np.zeros(rows), [1.0], np.zeros(rows - 1)])
    upper = np.concatenate([np.full(rows, 1e6), np.full(rows, np.inf)])
    starts = np.minimum(2 * np.arange(rows + 1), len(entries))
    problem = highs.FloatProblem(starts, indices, entries, np.zeros(rows), lower, upper)
    return problem, ["basic"] * rows + ["lower"] * rows


@pytest.mark.parametrize(("factor", "overflows"), [(1.001, False), (1.25, True)])
def test_a_basis_that_overflows_is_kept_from_the_dual_simplex(factor, overflows):
    problem, start = doubling(3000, factor)
    solver = highs.new_highs(problem, {"threads": 0})
    solver.setBasis(highs.basis_of(start, 3000))
    assert instance.would_overflow(solver) == overflows
    guess = highs.guess_basis(problem, start, Watch(), simplex_iteration_limit=5)
    assert guess.places is not None  # a crash leaves none
