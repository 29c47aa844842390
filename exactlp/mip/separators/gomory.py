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

from ...linalg.approximate import Floats
from ..program import Program
from .point import Cut, FractionalPoint

_AWAY = 0.01  # a value nearer to a whole number gives a cut with wild coefficients
_MOST_TRIED, _MOST_DERIVED = 200, 40
_LARGEST_DENOMINATOR = 10**5


class Gomory:
    """Rounds rows of the tableau."""

    name, in_tree = "gomory", False

    def __init__(self, program: Program) -> None:
        pass

    def cuts(self, point: FractionalPoint) -> Iterator[Cut]:
        """Cuts from the rows of fractional columns."""
        return _cuts(point)


def _cuts(point: FractionalPoint) -> Iterator[Cut]:
    relaxation = point.relaxation
    matrix, highs, context = relaxation.matrix, relaxation.highs, relaxation.context
    basic = highs.getBasicVariables()[1].tolist()
    parts = [(point.values[j] % 1, at) for at, j in enumerate(basic) if j in point.fractional]
    parts = sorted((p for p in parts if _AWAY < p[0] < 1 - _AWAY), key=lambda p: abs(p[0] - 0.5))
    whole = np.concatenate([matrix.integer, point.whole_rows]) & (relaxation.low < relaxation.high)
    tried = []
    for part, position in parts[: min(_MOST_TRIED, 10 + 4_000_000 // (len(matrix.entries) + 1))]:
        context.watch.tick()
        context.work += 80 + 0.02 * len(matrix.entries) + 0.03 * len(whole)
        y = highs.getBasisInverseRow(position)[1]
        y[np.abs(y) < 1e-11 * np.abs(y).max()] = 0
        if efficacy := _promise(point, y, part, whole):
            tried.append((efficacy, position, y))
    for _, _, y in sorted(tried, reverse=True)[:_MOST_DERIVED]:
        context.watch.tick()
        rows = y.nonzero()[0]
        context.work += 100 + 1.2 * matrix.lengths[rows].sum()
        multipliers, divisor = _as_whole(np.ldexp(y[rows], -matrix.exponents[rows]), y[rows])
        summed = {i: y for i, y in zip(rows.tolist(), multipliers, strict=True) if y}
        if cut := point.measured(point.rounder.cut(summed, divisor, point.from_upper)):
            yield cut


def _promise(point: FractionalPoint, y: Floats, part: float, whole: np.ndarray) -> float:
    """The cut's efficacy as floats make it out, less if it is dense; 0 if it is of no use."""
    relaxation = point.relaxation
    matrix, n = relaxation.matrix, relaxation.matrix.n
    signs = np.where(point.is_upper, -1.0, 1.0)
    a = signs * np.concatenate([matrix.combined(y), -y]) * matrix.factors
    rest = np.where(whole, a - np.floor(a + 1 - part), a)
    slopes = signs * np.maximum(rest * (1 - part), -rest * part) / matrix.factors
    slopes[relaxation.low == relaxation.high] = 0
    form = slopes[:n] + matrix.combined(slopes[n:])
    sizes = np.abs(form)
    length = np.count_nonzero(sizes > 1e-7 * sizes.max())
    if not 0 < length <= point.longest:
        return 0.0
    return part * (1 - part) / float(np.sqrt(form @ form)) / (1 + length / point.longest)


def _as_whole(multipliers: Floats, scaled: Floats) -> tuple[list[int], int]:
    """Whole numbers that are the multipliers times a divisor, or very nearly."""
    divisor = 1
    while divisor <= _LARGEST_DENOMINATOR:
        near = np.rint(times := multipliers * divisor)
        off = np.abs(times - near) > 1e-10 * np.abs(times)
        if not off.any():
            return [*map(int, near.tolist())], divisor
        fraction = Fraction(float(times[off.argmax()])).limit_denominator(_LARGEST_DENOMINATOR)
        divisor *= fraction.denominator if fraction.denominator > 1 else _LARGEST_DENOMINATOR + 1
    shift = max(44 - frexp(float(np.abs(multipliers / scaled).min()))[1], 0)
    return [round(ldexp(y, shift)) for y in multipliers.tolist()], 1 << shift
