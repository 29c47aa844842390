"""Gomory's mixed-integer cuts: the rounding of rows of the simplex tableau.

A row of the basis's inverse gives the multipliers. They need not be accurate, since any multipliers
give a true cut. But where they are plainly fractions with a small denominator, those fractions are
used, and the cut comes out short and as strong as it can be.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from math import frexp, ldexp

import numpy as np

from ...linalg.approximate import FloatArray
from ...linalg.compressed import gathered
from ..program import Program
from .complemented import rounding_cuts
from .point import Cut, FractionalPoint
from .sparse import Indices, Vectors, merged

_AWAY = 0.005  # a value nearer to a whole number gives a cut with wild coefficients
_LARGEST_DENOMINATOR = 10**5


class Gomory:
    """Rounds rows of the tableau."""

    name, in_tree = "gomory", False

    def __init__(self, program: Program) -> None:
        pass

    def cuts(self, point: FractionalPoint) -> Iterator[Cut]:
        """Cuts from the rows of fractional variables. Each is read in both directions."""
        if not (found := _inverse_rows(point)):
            return iter(())
        owner = np.repeat(np.arange(len(found)), [len(rows) for rows, _ in found])
        multipliers = Vectors(owner, *map(np.concatenate, zip(*found, strict=True)))
        sums = merged(*point.equations(multipliers))
        point.context.work += 0.04 * np.diff(point.starts)[multipliers.place].sum()
        basic = ~point.is_tight[sums.place] & (sums.place < point.n)
        sums = sums.where(~basic | (np.abs(sums.value) > 1e-9))
        which, entries = gathered(sums.starts(len(found)), np.arange(2 * len(found)) // 2)
        both = Vectors(which, sums.place[entries], sums.value[entries] * (1 - 2 * (which % 2)))
        factors = point.relaxation.matrix.factors[point.n :]

        def exact(i: int) -> dict[int, int]:
            rows, y = found[i // 2]
            whole = _as_whole(-y if i % 2 else y, y / factors[rows])
            return {row: y for row, y in zip(rows.tolist(), whole, strict=True) if y}

        return rounding_cuts(point, both, exact)


def _inverse_rows(point: FractionalPoint) -> list[tuple[Indices, FloatArray]]:
    """Multipliers on the exact rows that leave one fractional basic variable: the sparsest ones."""
    n, context, highs = point.n, point.context, point.relaxation.highs
    factors, lengths = point.relaxation.matrix.factors, np.diff(point.starts)
    basic = highs.getBasicVariables()[1]
    basic = np.where(basic < 0, n - 1 - basic, basic)
    parts = point.values[basic] % 1
    merit = np.minimum(parts, 1 - parts) * point.is_fractional[basic]
    positions = (merit > _AWAY).nonzero()[0]
    merit = (
        merit[positions] * (1 + point.random.random(len(positions))) * (1 + (basic[positions] < n))
    )
    # A variable bound is left out here, and is put back on the side that suits the rounding.
    linking = np.zeros(point.m + 1, bool)  # the last stands for no row
    for links in point.links:
        linking[links.row[~point.is_whole]] = True
    found, most = [], context.parameters.tableau_rows
    for position in positions[np.argsort(-merit)[: 2 * most]].tolist():
        context.work += 25 + 0.01 * len(basic)
        y = highs.getBasisInverseRow(position)[1]
        sizes = np.abs(y)
        rows = ((sizes > 1e-11 * sizes.max()) & ~linking[: len(y)]).nonzero()[0]
        if len(rows) and np.isfinite(sizes.max()):
            found.append((rows, y[rows] * factors[n + rows] / factors[basic[position]]))
    context.watch.tick()
    sizes = np.array([lengths[rows].sum() for rows, _ in found], int)
    order = np.argsort(sizes, kind="stable")[:most]
    affordable = np.cumsum(sizes[order]) - sizes[order] < context.parameters.candidate_entries
    return [found[i] for i in order[affordable].tolist()]


def _as_whole(multipliers: FloatArray, scaled: FloatArray) -> list[int]:
    """Whole numbers that are the multipliers times a divisor, or very nearly."""
    divisor = 1
    while divisor <= _LARGEST_DENOMINATOR:
        near = np.rint(times := multipliers * divisor)
        off = np.abs(times - near) > 1e-10 * np.abs(times)
        if not off.any():
            return [*map(int, near.tolist())]
        fraction = Fraction(float(times[off.argmax()])).limit_denominator(_LARGEST_DENOMINATOR)
        divisor *= fraction.denominator if fraction.denominator > 1 else _LARGEST_DENOMINATOR + 1
    shift = max(44 - frexp(float(np.abs(multipliers / scaled).min()))[1], 0)
    return [round(ldexp(y, shift)) for y in multipliers.tolist()]
