"""HiGHS's crossover: from a vertex and its duals to a basis, however degenerate the vertex is."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import highspy
import numpy as np

from ..lp.highs import FloatProblem, Guess, basis_of, pass_model
from ..problem import Place


def levels(floats: FloatProblem, sides: Sequence[Place]) -> np.ndarray:
    """The value of each variable at its side."""
    places = np.array(sides)
    return np.where(places == "upper", floats.upper, np.where(places == "free", 0, floats.lower))


def cross_over(
    floats: FloatProblem,
    places: Sequence[Place],
    point: Sequence[float],
    multipliers: Sequence[float],
) -> Guess:
    """A basis that fits both vectors. Those that are not "basic" in `places` are at that side."""
    n = len(floats.costs)
    lower, upper = floats.lower[n:], floats.upper[n:]
    if np.any((np.isfinite(lower) == np.isfinite(upper)) & (lower != upper)):
        return Guess(None, None)  # with a ranged or a free row, it takes no duals
    # It insists on exact complementarity, and on signs that fit the sides.
    at, v = np.array(places), np.array(multipliers)
    fitting = np.where(v > 0, at == "lower", at == "upper") | (floats.lower == floats.upper)
    v = np.where(fitting, v, 0.0)
    solution = highspy.HighsSolution()
    solution.col_value = np.where(at[:n] == "basic", point, levels(floats, places)[:n])
    solution.row_value = np.zeros(len(lower))
    solution.col_dual, solution.row_dual = v[:n], v[n:]
    solution.value_valid = solution.dual_valid = True

    highs: Any = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    if not pass_model(highs, floats):
        return Guess(None, None)
    highs.crossover(solution)
    pivots = max(highs.getInfo().crossover_iteration_count, 0)
    return Guess(None, basis_of(highs, floats), pivots)
