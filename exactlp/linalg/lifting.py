"""Numeric lifting (Wan, 2006): an exact solution from many floating-point solves.

Scale the equations to integers, M x = b. A step solves for the current residual r in floats,
rounds the answer times 2^k to an integer vector z, and replaces r by 2^k·r - M z, exactly. That
yields some forty more bits of x, while r stays about as small as the entries of M. So for most
rows arithmetic modulo 2^64 is exact, and NumPy can do it. When x has twice as many bits as its
denominator, the fractions can be read off, and an exact product confirms them.

Floats only propose: if the matrix is too ill-conditioned for them, the answer is None.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import chain
from typing import Any, TypeAlias

import numpy as np
from gmpy2 import lcm, mpz
from numpy.typing import NDArray

from certificates.rational import Rational

from .reconstruction import denominator, numerators

Floats: TypeAlias = NDArray[np.float64]
Solver: TypeAlias = Callable[[Floats], Floats]
_Equations: TypeAlias = Sequence[Mapping[int, Rational]]

_DIGIT_BITS = 46
_NARROW_BITS = 56  # a row of integers whose absolute sum is this short keeps its residual in int64
_OVERFLOW_NEAR = 2**61
_DENSE_UP_TO = 800  # up to this order a dense inverse costs less than importing SciPy
_SAMPLED = 4096


def float_solvers(rows: _Equations) -> tuple[Solver, Solver] | None:
    """Approximate solvers for a matrix and for its transpose, or None if it seems singular."""
    order = len(rows)
    i = np.repeat(np.arange(order), [len(row) for row in rows])
    j = np.fromiter(chain.from_iterable(rows), np.int64)
    try:
        entries = np.array([float(entry) for row in rows for entry in row.values()])
        largest = np.full(order, np.finfo(float).tiny)
        np.maximum.at(largest, i, np.abs(entries))
        entries /= largest[i]
        if order <= _DENSE_UP_TO:
            matrix = np.zeros((order, order))
            matrix[i, j] = entries
            inverse = np.linalg.inv(matrix)
            return (lambda r: inverse @ (r / largest)), (lambda r: (r @ inverse) / largest)
        from scipy.sparse import csc_array
        from scipy.sparse.linalg import splu

        factors = splu(csc_array((entries, (i.astype(np.intc), j.astype(np.intc))), (order, order)))
    except (OverflowError, RuntimeError, np.linalg.LinAlgError):
        return None
    return (lambda r: factors.solve(r / largest)), (lambda r: factors.solve(r, "T") / largest)


class _System:
    """Equations times their own denominators, with the right-hand side over one more."""

    def __init__(self, equations: _Equations, right: Sequence[Rational]) -> None:
        self.scales = [lcm(*[entry.denominator for entry in row.values()]) for row in equations]
        self.columns = [list(row) for row in equations]
        self.entries = [
            [(entry * scale).numerator for entry in row.values()]
            for row, scale in zip(equations, self.scales, strict=True)
        ]
        scaled = [value * scale for value, scale in zip(right, self.scales, strict=True)]
        self.right_scale = lcm(*{value.denominator for value in scaled})
        self.right = [(value * self.right_scale).numerator for value in scaled]
        self.norm_bits = [sum(map(abs, row)).bit_length() for row in self.entries]

    def is_solved_by(self, common: int, x: Sequence[int]) -> bool:
        return all(
            sum([entry * x[j] for j, entry in zip(columns, entries, strict=True)]) == value * common
            for columns, entries, value in zip(self.columns, self.entries, self.right, strict=True)
        )


class _Rows:
    """Some rows with their residuals: as int64, which wraps, or as Python's integers."""

    def __init__(self, system: _System, rows: list[int], residuals: Sequence[int], *, wide: bool):
        kind = object if wide else np.int64
        self.wide, self.rows = wide, np.array(rows, np.intp)
        self.residuals: NDArray[Any] = np.array([int(residuals[i]) for i in rows], kind)
        self.scales = np.array([int(system.scales[i]) for i in rows], object if wide else float)
        self.columns = np.array([j for i in rows for j in system.columns[i]], np.intp)
        self.entries = np.array([int(entry) for i in rows for entry in system.entries[i]], kind)
        self.starts = np.cumsum([0] + [len(system.columns[i]) for i in rows[:-1]])

    def subtract(self, digits: NDArray[np.int64], shift: int) -> None:
        """r ← 2^shift·r - M·digits, or r - 2^-shift·M·digits for a negative shift."""
        z = digits.astype(object) if self.wide else digits
        product = np.add.reduceat(self.entries * z[self.columns], self.starts)
        self.residuals = (self.residuals << max(shift, 0)) - (product << max(-shift, 0))
        if not self.wide and (shift < 0 or np.abs(self.residuals).max() > _OVERFLOW_NEAR):
            raise OverflowError


class _Expansion:
    """The digits of x found so far: x ≈ Σ digits[t] / 2^places[t]."""

    def __init__(self, system: _System, solver: Solver, *, narrow: bool) -> None:
        self.system, self.solver, self.may_narrow = system, solver, narrow
        order = len(system.right)
        self.groups = [_Rows(system, list(range(order)), system.right, wide=True)]
        self.scale_bits = [scale.bit_length() for scale in system.scales]
        self.digits: list[NDArray[np.int64]] = []
        self.places: list[int] = []
        self.shifted = 0
        self.weights = np.arange(min(order, _SAMPLED)) % 13 + 1
        self.mix = mpz(0)  # a combination of the entries: its denominator is nearly all of theirs

    def step(self) -> int:
        """Find the next digits, and return the bits gained."""
        right, excess = np.empty(len(self.scale_bits)), 0
        if not self.shifted:  # the right-hand side may be far beyond the range of floats
            sizes = zip(self.groups[0].residuals, self.scale_bits, strict=True)
            excess = max(0, *(r.bit_length() - bits for r, bits in sizes))
        for group in self.groups:
            right[group.rows] = group.residuals / (
                group.scales << excess if excess else group.scales
            )
        guess = self.solver(right)
        size = float(np.abs(guess).max())
        if not math.isfinite(size):
            return 0
        shift = _DIGIT_BITS - math.frexp(size)[1]
        digits = np.rint(np.ldexp(guess, shift)).astype(np.int64)
        shift -= excess
        place = self.shifted + shift
        gain = place - self.places[-1] if self.places else _DIGIT_BITS
        if gain <= 0:
            return 0
        for group in self.groups:
            group.subtract(digits, shift)
        self.shifted += max(shift, 0)
        self.digits.append(digits)
        self.places.append(place)
        self.mix = (self.mix << gain) + int(digits[:_SAMPLED] @ self.weights)
        if self.may_narrow and shift > 0:
            self._narrow()
        return gain

    def _narrow(self) -> None:
        system, residuals = self.system, self.groups[0].residuals
        fits = [
            max(norm, scale - 900, r.bit_length() - 4) <= _NARROW_BITS
            for norm, scale, r in zip(system.norm_bits, self.scale_bits, residuals, strict=True)
        ]
        self.may_narrow, self.groups = False, []
        for wide in (False, True):
            if rows := [i for i, fit in enumerate(fits) if fit != wide]:
                self.groups.append(_Rows(system, rows, list(residuals), wide=wide))

    def approximations(self) -> list[int]:
        """x times 2^places[-1], put together from 32-bit limbs."""
        last = self.places[-1]
        limbs = np.zeros(((last - self.places[0]) // 32 + 4, len(self.scale_bits)), np.int64)
        for digits, place in zip(self.digits, self.places, strict=True):
            index, offset = divmod(last - place, 32)
            limbs[index] += (digits << offset) & 0xFFFFFFFF
            limbs[index + 1] += digits >> (32 - offset)
        for index in range(len(limbs) - 1):
            limbs[index + 1] += limbs[index] >> 32
        packed = np.ascontiguousarray(limbs.T).astype("<u4")
        return [mpz(int.from_bytes(row.tobytes(), "little", signed=True)) for row in packed]


def lift(
    equations: _Equations, right: Sequence[Rational], solver: Solver, tick: Callable[[], None]
) -> tuple[int, list[int]] | None:
    """Solve a square system exactly: a common denominator, and the numerators over it."""
    system = _System(equations, right)
    with np.errstate(all="ignore"):
        for narrow in (True, False):
            try:
                found = _lift(system, _Expansion(system, solver, narrow=narrow), tick)
            except OverflowError:
                continue
            return found and (found[0] * system.right_scale, found[1])
    return None


def _lift(
    system: _System, expansion: _Expansion, tick: Callable[[], None]
) -> tuple[int, list[int]] | None:
    enough = 3 * sum(system.norm_bits) + 400  # Hadamard's bound on det M, with room for the search
    next_try = 100
    while expansion.step() >= 2:
        precision = expansion.places[-1]
        tick()
        if precision >= next_try:
            common = denominator(expansion.mix, precision)
            found = numerators(expansion.approximations(), precision, common) if common else None
            if found and system.is_solved_by(*found):
                return found
            if precision > enough:
                break
            next_try = precision + precision // 6 + 64
    return None
