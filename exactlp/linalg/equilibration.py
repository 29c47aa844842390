"""Powers of two that bring the numbers of a problem near 1."""

from __future__ import annotations

from itertools import chain

import numpy as np

from ..problem import Problem
from .approximate import FloatArray, Integers
from .floats import magnitude

_ITERATIONS, _BALANCING_ROUNDS = 2000, 16
_RIM_WEIGHT = 0.05  # sides and costs only settle what the matrix leaves open


def equilibrate(problem: Problem) -> tuple[list[int], int]:
    """A unit 2^p_k for each variable, and 2^q for the objective, in which all numbers are near 1.

    Entries become a_ij·2^(p_j - p_i), sides s_k·2^-p_k, and costs c_j·2^(p_j - q). This is least
    squares on their logarithms (Curtis and Reid, 1972), so it works beyond the range of floats too.
    """
    n, objective, one = problem.n, problem.n + problem.m, problem.n + problem.m + 1
    entries = [(j, n + i, a) for j, line in enumerate(problem.columns) for i, a in line.items()]
    costs = [(j, objective, cost) for j, cost in enumerate(problem.costs) if cost]
    sides = [(one, k, s) for k, s in chain(enumerate(problem.lower), enumerate(problem.upper)) if s]
    numbers = entries + costs + sides  # (k, l, a) asks for p_l - p_k = log₂|a|
    if not numbers:
        return [0] * objective, 0
    weights = np.where(np.arange(len(numbers)) < len(entries), 1.0, _RIM_WEIGHT)
    first, second, exact = zip(*numbers, strict=True)
    sizes = np.fromiter(map(magnitude, exact), float, len(exact))
    powers = _potentials(np.array(first), np.array(second), sizes, weights**2, one + 1)
    *units, cost_unit, _ = map(round, (powers - powers[one]).tolist())
    return units, cost_unit


def balance(problem: Problem) -> tuple[list[int], int]:
    """Units as above, in which the largest entry of each row and column is near 1 (Ruiz, 2001).

    Least squares would also even out the small entries. Along a chain of rows that piles up to
    units which have nothing to do with the sizes of the solution.
    """
    n, columns = problem.n, problem.columns
    j = np.repeat(np.arange(n), list(map(len, columns)))
    i = n + np.fromiter(chain.from_iterable(columns), np.int64, len(j))
    sizes = np.array([magnitude(a) for column in columns for a in column.values()], np.int64)
    powers, none = np.zeros(n + problem.m, np.int64), np.iinfo(np.int64).min
    for _ in range(_BALANCING_ROUNDS):
        largest, scaled = np.full(len(powers), none), sizes + powers[j] - powers[i]
        np.maximum.at(largest, i, scaled)
        np.maximum.at(largest, j, scaled)
        halves = np.where(largest == none, 0, largest // 2)
        powers[:n] -= halves[:n]
        powers[n:] += halves[n:]
    units: list[int] = powers.tolist()
    costs = [magnitude(cost) + units[k] for k, cost in enumerate(problem.costs) if cost]
    return units, max(costs, default=0)


def _potentials(
    tails: Integers, heads: Integers, rises: FloatArray, weights: FloatArray, count: int
) -> FloatArray:
    """The p that minimises Σ weight·(p[head] - p[tail] - rise)², by conjugate gradients.

    SciPy's `lsqr` would do, but importing it takes longer than solving most models that need this.
    """

    def gathered(flows: FloatArray) -> FloatArray:
        return np.asarray(np.bincount(heads, flows, count) - np.bincount(tails, flows, count))

    degrees = np.bincount(heads, weights, count) + np.bincount(tails, weights, count) + 1e-9
    found, residual = np.zeros(count), gathered(weights * rises)
    direction = residual / degrees
    size = first_size = residual @ direction
    for _ in range(_ITERATIONS):
        if size <= 1e-12 * first_size:
            break
        change = gathered(weights * (direction[heads] - direction[tails]))
        step = size / (direction @ change)
        found += step * direction
        residual -= step * change
        size, before = residual @ (residual / degrees), size
        direction = residual / degrees + size / before * direction
    return found
