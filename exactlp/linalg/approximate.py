"""Solvers in doubles for a square matrix of rationals. Lifting makes their answers exact."""

from __future__ import annotations

import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from itertools import chain
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from certificates.rational import Rational

FloatArray: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Solver: TypeAlias = Callable[[FloatArray], FloatArray]

_DENSE_UP_TO = 800  # up to this order a dense inverse costs less than importing SciPy
_SPARSE_FROM = 100  # from this order it costs more than sparse factors, once SciPy is loaded
_PLAIN_ERROR = 1e-7


class _Matrix(NamedTuple):
    """Nonzeros, of which each row has been divided by its `largest`."""

    i: NDArray[np.intc]
    j: NDArray[np.intc]
    entries: FloatArray
    largest: FloatArray


def float_solvers(
    rows: Sequence[Mapping[int, Rational]], dense_up_to: int = _DENSE_UP_TO
) -> tuple[Solver, Solver] | None:
    """Approximate solvers for a matrix and for its transpose, or None if it seems singular."""
    order = len(rows)
    i = np.repeat(np.arange(order, dtype=np.intc), [len(row) for row in rows])
    j = np.fromiter(chain.from_iterable(rows), np.intc)
    try:
        entries = np.array([float(entry) for row in rows for entry in row.values()])
        largest = np.full(order, np.finfo(float).tiny)
        np.maximum.at(largest, i, np.abs(entries))
        matrix = _Matrix(i, j, entries / largest[i], largest)
        if order > dense_up_to:
            return _sparse(matrix)
        if order >= _SPARSE_FROM and 8 * len(i) < order**2 and "scipy.sparse.linalg" in sys.modules:
            with suppress(RuntimeError):
                if _is_plain(matrix, solvers := _sparse(matrix)):
                    return solvers
        return _dense(matrix)
    except (OverflowError, RuntimeError, np.linalg.LinAlgError):
        return None


def _dense(matrix: _Matrix) -> tuple[Solver, Solver]:
    i, j, entries, largest = matrix
    full = np.zeros((len(largest), len(largest)))
    full[i, j] = entries
    inverse = np.linalg.inv(full)
    return (lambda r: inverse @ (r / largest)), (lambda r: (r @ inverse) / largest)


def _sparse(matrix: _Matrix) -> tuple[Solver, Solver]:
    from scipy.sparse import csc_array
    from scipy.sparse.linalg import splu

    i, j, entries, largest = matrix
    factors = splu(csc_array((entries, (i, j)), (len(largest), len(largest))))
    return (lambda r: factors.solve(r / largest)), (lambda r: factors.solve(r, "T") / largest)


def _is_plain(matrix: _Matrix, solvers: tuple[Solver, Solver]) -> bool:
    """Whether a known solution comes back so well that any solver in doubles would serve.

    A solver's failure changes the course of a solve, which must not depend on what is imported.
    """
    i, j, entries, largest = matrix
    known = np.cos(np.arange(len(largest)))
    with np.errstate(all="ignore"):
        x = solvers[0](np.bincount(i, entries * known[j], len(known)) * largest)
        y = solvers[1](np.asarray(np.bincount(j, entries * known[i], len(known)), float)) * largest
        return bool(np.abs(np.array([x, y]) - known).max() < _PLAIN_ERROR)
