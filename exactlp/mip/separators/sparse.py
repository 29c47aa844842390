"""Many sparse vectors at once, so that NumPy does the loops. SciPy's take too long to import."""

from __future__ import annotations

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...linalg.approximate import FloatArray
from ...linalg.compressed import gathered

Indices: TypeAlias = NDArray[Any]  #: positions, or a mask

_CANCELLED = 1e-10  # of its terms: a smaller sum is taken for 0


class Vectors(NamedTuple):
    """Entry e is `value[e]`, at position `place[e]` of the vector `owner[e]`. Owners ascend."""

    owner: Indices
    place: Indices
    value: FloatArray

    def where(self, kept: Indices) -> Vectors:
        """Some of the entries."""
        return Vectors(self.owner[kept], self.place[kept], self.value[kept])

    def starts(self, count: int) -> Indices:
        """Where each of so many vectors begins, and where the last one ends."""
        return np.searchsorted(self.owner, np.arange(count + 1))

    def times(self, rows: Vectors, starts: Indices) -> Vectors:
        """The terms of each vector times a matrix. They have yet to be `merged`."""
        which, entries = gathered(starts, self.place)
        return Vectors(
            self.owner[which], rows.place[entries], self.value[which] * rows.value[entries]
        )


def merged(*parts: Vectors) -> Vectors:
    """The entries in order, with those of one place added up, and without what cancels."""
    owner, place, value = (np.concatenate(arrays) for arrays in zip(*parts, strict=True))
    width = int(place.max(initial=0)) + 1
    keys = owner.astype(np.int64) * width + place
    if keys.max(initial=0) < 6 * len(keys):
        sums, sizes = np.bincount(keys, value), np.bincount(keys, np.abs(value))
        keys = (np.abs(sums) > _CANCELLED * sizes).nonzero()[0]
        return Vectors(keys // width, keys % width, np.asarray(sums[keys], float))
    order = np.argsort(keys, kind="stable")
    firsts, value = leaders(keys[order]).nonzero()[0], value[order]
    totals, sizes = np.add.reduceat(value, firsts), np.add.reduceat(np.abs(value), firsts)
    kept = np.abs(totals) > _CANCELLED * sizes
    return Vectors(owner[order[firsts[kept]]], place[order[firsts[kept]]], totals[kept])


def leaders(keys: Indices) -> Indices:
    """Which of some sorted keys differ from the one before."""
    return np.concatenate([np.ones(min(len(keys), 1), bool), keys[1:] != keys[:-1]])


def ranked(owner: Indices, merit: FloatArray) -> tuple[Indices, Indices]:
    """The entries by owner and then by falling merit, and the rank of each within its owner's."""
    order = np.lexsort((-merit, owner))
    positions = np.arange(len(order))
    return order, positions - np.maximum.accumulate(positions * leaders(owner[order]))


def best(owner: Indices, merit: FloatArray) -> Indices:
    """The entry of greatest merit, for each owner that has any. The owners must ascend."""
    if not len(owner):
        return np.zeros(0, int)
    firsts = leaders(owner)
    tops = np.maximum.reduceat(merit, firsts.nonzero()[0])[np.cumsum(firsts) - 1]
    winners = (merit >= tops).nonzero()[0]
    chosen: Indices = winners[leaders(owner[winners])]
    return chosen
