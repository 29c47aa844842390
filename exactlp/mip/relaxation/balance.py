"""Making some reduced costs exactly zero, where no margin can keep them on the safe side.

That is so for a free column, and for columns that can all grow without end at no cost, such as the
positions in a tour. Rounding leaves such a reduced cost at about 1e-16, and an infinite bound turns
that into no proof at all. A small linear system gives the exact change of the multipliers that
cancels it. The change falls on the largest multipliers, so that none changes its sign.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import ldexp
from typing import NamedTuple

import numpy as np

from ...linalg.approximate import FloatArray
from ..program import Program
from .matrix import ENDLESS, Evaluation, FloatMatrix, Multipliers

_NOISE = 1e-11  # of the largest multiplier, or of the terms of a reduced cost
_LARGEST_SYSTEM = 50_000  # entries


class Balanced(NamedTuple):
    """What some multipliers prove, once `cancelled` has changed them for these columns."""

    found: Evaluation
    columns: list[int]


def balanced(
    program: Program,
    matrix: FloatMatrix,
    y: FloatArray,
    weight: int,
    lower: FloatArray,
    upper: FloatArray,
) -> Balanced | None:
    """As `Matrix.evaluate`, for multipliers that need an infinite bound only through rounding."""
    n, y = matrix.n, y * (np.abs(y) > _NOISE * np.abs(y).max(initial=0))
    rounded = matrix.evaluate(y, weight, lower, upper)
    y = rounded.multipliers * ldexp(1.0, -rounded.shift)
    sizes = np.bincount(matrix.columns, np.abs(matrix.entries * y[matrix.rows]), n)
    near_zero = np.abs(weight * matrix.costs - matrix.combined(y)) < _NOISE * sizes
    columns = (near_zero & ((lower[:n] == -ENDLESS) | (upper[:n] == ENDLESS))).nonzero()[0]
    rows = y.nonzero()[0]
    if not 0 < len(columns) * len(rows) <= _LARGEST_SYSTEM:
        return None
    before = matrix.exact(rows, rounded.multipliers[rows], rounded.shift if weight else None)
    if (changed := cancelled(program, before, columns.tolist())) is None:
        return None
    after, times = changed
    y[rows] *= [after.rows[i] / (times * old) for i, old in before.rows.items()]
    lower, upper = lower.copy(), upper.copy()
    lower[columns] = upper[columns] = 0
    bound, reduced = matrix.proves(y, weight, lower, upper)
    return Balanced(rounded._replace(bound=bound, reduced=reduced), columns.tolist())


def cancelled(
    program: Program, given: Multipliers, columns: Sequence[int]
) -> tuple[Multipliers, int] | None:
    """Multipliers that leave these columns no reduced cost, and the factor by which they grew."""
    from flint import fmpz_mat

    wanted, forms = {*columns}, {i: program.rows[i].form for i in given.rows}
    rows = [i for i, form in forms.items() if not wanted.isdisjoint(form)]
    rows.sort(key=lambda i: -abs(given.rows[i]) * _largest(forms[i], wanted))
    places = {j: place for place, j in enumerate(columns)}
    system = [[0] * len(rows) + [given.weight * program.cost.get(j, 0)] for j in columns]
    for k, i in enumerate(rows):
        for j in wanted.intersection(forms[i]):
            system[places[j]][k] = forms[i][j]
            system[places[j]][-1] -= given.rows[i] * forms[i][j]
    echelon, denominator, rank = fmpz_mat(system).rref()
    sign, k = 1 if denominator > 0 else -1, 0
    times = sign * int(denominator)
    changed = {i: times * y for i, y in given.rows.items()}
    for place in range(rank):
        while not echelon[place, k]:
            k += 1
        if k == len(rows):  # the system has no solution
            return None
        i = rows[k]
        changed[i] += sign * int(echelon[place, len(rows)])
        if not abs(changed[i] - times * given.rows[i]) < times * abs(given.rows[i]):
            return None
    return Multipliers(times * given.weight, changed), times


def _largest(form: Mapping[int, int], columns: set[int]) -> int:
    return max(abs(form[j]) for j in columns.intersection(form))
