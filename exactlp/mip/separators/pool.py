"""Which cuts go into the relaxation, and when they leave it again.

The deepest cuts are taken first, but no two that are nearly parallel. A cut that stays slack for a
few rounds goes to the pool, and comes back from there if a later point breaks it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from ...linalg.approximate import FloatArray
from ..program import WholeRow
from .point import LEAST_EFFICACY, Cut, FractionalPoint
from .sparse import Indices


class _Pooled(NamedTuple):
    columns: Indices
    normal: FloatArray
    side: float
    row: WholeRow


class Pool:
    """Cuts that have left the relaxation, the latest last."""

    def __init__(self, size: int) -> None:
        self._size, self._cuts = size, dict[int, _Pooled]()

    def add(self, row: WholeRow) -> None:
        """Keep a cut, at the cost of the oldest if the pool is full."""
        columns, entries = np.fromiter(row.form, np.intp), np.fromiter(row.form.values(), float)
        norm = float(np.sqrt(entries @ entries))
        self._cuts[id(row)] = _Pooled(columns, entries / norm, float(row.lower or 0) / norm, row)
        if len(self._cuts) > self._size:
            del self._cuts[next(iter(self._cuts))]

    def cuts(self, point: FractionalPoint) -> Iterator[Cut]:
        """Those that the point breaks. A cut leaves the pool when it is derived."""
        if not (pooled := [*self._cuts.values()]):
            return
        columns, normals, sides, _ = zip(*pooled, strict=True)
        terms = np.concatenate(normals) * point.values[np.concatenate(columns)]
        starts = np.cumsum([0, *map(len, columns)])[:-1]
        efficacies = np.array(sides) - np.add.reduceat(terms, starts)
        point.context.work += len(pooled) + 0.01 * len(terms)
        for i in (efficacies > LEAST_EFFICACY).nonzero()[0].tolist():
            if len(columns[i]) <= point.longest:
                key = id(pooled[i].row)
                yield Cut(efficacies[i], columns[i], normals[i], partial(self._taken, key))

    def _taken(self, key: int) -> WholeRow:
        return self._cuts.pop(key).row


def chosen(
    cuts: Sequence[Cut], point: FractionalPoint, most: int
) -> Iterator[tuple[int, WholeRow]]:
    """The best cuts, each as its place in the list and its exact row."""
    if not cuts:
        return
    context, parameters = point.context, point.context.parameters
    lengths = np.array([len(cut.columns) for cut in cuts])
    columns = np.concatenate([cut.columns for cut in cuts])
    normals = np.concatenate([cut.normal for cut in cuts])
    starts = np.cumsum(lengths) - lengths
    # Columns at their bounds count for less in a cut's norm, since they can move only one way.
    free = np.add.reduceat(normals * normals * ~point.is_tight[columns], starts)
    merits = np.array([cut.efficacy for cut in cuts]) / (free + 1e-12) ** 0.25
    merits /= np.sqrt(lengths + parameters.usual_cut)
    room, dense = parameters.round_entries + len(point.rows.value) // 2, np.zeros(point.n)
    is_open, failures = np.ones(len(cuts), bool), 0
    for i in np.argsort(-merits, kind="stable").tolist():
        if not is_open[i]:
            continue
        context.watch.tick()
        cut, before = cuts[i], point.rounder.entries
        row = cut.derive()
        context.work += (
            60
            + 0.5 * (point.rounder.entries - before)
            + 1.5 * len(cut.columns)
            + 0.003 * len(columns)
        )
        if row is None or point.measured(row) is None:
            if (failures := failures + 1) > most:
                return
            continue
        yield i, row
        room, most = room - len(row.form), most - 1
        if room < 0 or most <= 0:
            return
        dense[cut.columns] = cut.normal
        is_open &= np.add.reduceat(normals * dense[columns], starts) < parameters.most_parallel
        dense[cut.columns] = 0
