"""A tableau on its way from long floats to doubles.

A *probe* goes through the same solve as the tableau's columns: a right-hand side whose solution is
known. Its error shows how many bits each row has lost to the basis's condition. That tells whether
the floats were long enough, and which cells are 0 but for rounding.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from certificates.rational import Rational

from ...linalg.approximate import FloatArray, Integers
from ...problem import Place

NOTHING = -(2**40)  #: the exponent of 0
_SAFETY_BITS = 32


def probe_value(k: int, unit: int) -> Rational:
    """The value of variable k in the probe's solution: scattered, and about 2^unit."""
    return Rational(1009 + k * 7919 % 997, 1013) * Rational(2) ** unit


@dataclass(frozen=True)
class RoundedTableau:
    """Rows and columns of a tableau as mantissas and exponents, so that no size is too large.

    Variable k is counted in units of 2^units[k]. The last row has the reduced costs. The last
    column has each basic variable less its side in `sides`.
    """

    basic: Sequence[int]
    nonbasic: Sequence[int]
    sides: Sequence[Place]  #: for every variable, the side at which it rests or that is nearer
    units: Integers
    mantissas: FloatArray
    exponents: Integers
    lost: int  #: the bits that the worst row has lost

    @classmethod
    def of(
        cls,
        basic: Sequence[int],
        nonbasic: Sequence[int],
        sides: Sequence[Place],
        units: Integers,
        mantissas: FloatArray,
        exponents: Integers,
        side_size: int,
        bits: int,
    ) -> RoundedTableau:
        """From cells with the probe's errors as one more column, computed with so many bits.

        `side_size` is the exponent of the largest side that went into the values. Free basic
        variables never leave, so their rows are dropped.
        """
        errors = np.maximum(exponents[:, -1], -bits)
        mantissas, exponents = mantissas[:, :-1], exponents[:, :-1]
        sizes = exponents[:-1].max(axis=0, initial=NOTHING)
        sizes[-1] = max(sizes[-1], side_size)
        noise = (exponents < errors[:, None] + sizes + _SAFETY_BITS) | (mantissas == 0)
        mantissas[noise], exponents[noise] = 0.0, NOTHING
        rows = [row for row, k in enumerate(basic) if sides[k] != "free"]
        cells = mantissas[[*rows, -1]], exponents[[*rows, -1]]
        kept = [basic[row] for row in rows]
        return cls(kept, nonbasic, sides, units, *cells, bits + int(errors.max()))
