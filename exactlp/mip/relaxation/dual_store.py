"""Keeping the multipliers of a tree's nodes, on disk once there are many."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from certificates.integer.spool import Spool

from ..program import Program
from ..proof.arguments import Combination
from .balance import cancelled
from .exact import leaf_work
from .matrix import Evaluation, FloatMatrix, Multipliers

_IN_MEMORY = 1 << 26  # bytes; more go to a temporary file


class DualStore:
    """Multipliers on the rows of a matrix, which may be replaced by one with further rows."""

    def __init__(self, matrix: FloatMatrix) -> None:
        self.matrix, self.spool = matrix, Spool(_IN_MEMORY)

    def put(self, found: Evaluation, weight: int, balanced: Sequence[int] = ()) -> StoredDuals:
        """Keep some multipliers."""
        rows = found.multipliers.nonzero()[0]
        data = found.multipliers[rows].tobytes() + rows.astype(np.int32).tobytes()
        start = self.spool.append(data)
        return StoredDuals(self, start, len(rows), found.shift if weight else None, balanced)

    def get(self, start: int, count: int, shift: int | None) -> Multipliers:
        """Multipliers that were put here."""
        data = self.spool.read(start, 12 * count)
        rows = np.frombuffer(data, np.int32, count, 8 * count)
        return self.matrix.exact(rows, np.frombuffer(data, float, count), shift)


@dataclass(slots=True)
class StoredDuals:
    """A reason whose multipliers are in a store. With no shift they prove a contradiction."""

    store: DualStore
    start: int
    count: int
    shift: int | None
    balanced: Sequence[int]  #: the columns whose reduced costs have yet to be cancelled

    @property
    def checking(self) -> float:
        """About how much work it is to write and check a leaf with these multipliers."""
        matrix = self.store.matrix
        entries = matrix.n + self.count * len(matrix.entries) // (matrix.m + 1)
        return leaf_work(self.count, entries) + len(self.balanced) * self.count

    def unpacked(self, program: Program) -> Combination:
        """The multipliers on the exact rows."""
        found = self.store.get(self.start, self.count, self.shift)
        if self.balanced and (changed := cancelled(program, found, self.balanced)):
            found = changed[0]
        return program.combination(found.weight, found.rows.items())
