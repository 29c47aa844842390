"""Bounds that the rows imply for columns that have none, and the margins that they allow.

Each finite side of a row is an inequality f·x ≥ b. If all its columns but one are bounded in the
direction that helps it, it bounds that one. A slot keeps the first bound that it gets, so the work
is linear and each bound rests only on those of earlier rounds. When the rows give no more, the
*cutoff* joins them: only points about as good as the given one matter for a bound.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..linalg.approximate import FloatArray
from ..linalg.compressed import gathered
from ..watch import Watch
from .float_model import FloatModel

_MARGIN = 1e-13  # of the terms of a reduced cost


class Round(NamedTuple):
    """The slots that got a bound together, each from an inequality in which it has this size."""

    slots: np.ndarray
    sources: np.ndarray
    sizes: FloatArray


class ImpliedBounds:
    """`reach` is that of the `FloatModel`, with the bounds that were found.

    Inequality 2i is the lower side of row i, and 2i + 1 its upper side. The cutoff is row m.
    """

    def __init__(self, model: FloatModel, cutoff: float, watch: Watch) -> None:
        self.model, self.reach = model, model.reach.copy()
        self.rounds: list[Round] = []
        n, m, priced = model.n, model.m, model.costs.nonzero()[0]
        sides = np.column_stack([model.lower[n:], -model.upper[n:]]).ravel()
        self._sides = sides = np.concatenate([sides, [-np.inf, -cutoff]])
        owners = np.concatenate([2 * model.rows, 2 * model.rows + 1, [2 * m + 1] * len(priced)])
        kept = np.isfinite(sides[owners := owners.astype(np.int64)]).nonzero()[0]
        kept = kept[np.argsort(owners[kept], kind="stable")]
        self._owners = owners[kept]
        self._entries = np.concatenate([model.entries, -model.entries, -model.costs[priced]])[kept]
        self._columns = np.concatenate([model.columns, model.columns, priced])[kept]
        self._starts = np.searchsorted(self._owners, np.arange(2 * m + 3))
        self._propagate(watch)

    def _propagate(self, watch: Watch) -> None:
        reach, owners, sizes = self.reach, self._owners, np.abs(self._entries)
        count, needs = len(self._sides), 2 * self._columns + (self._entries > 0)
        lacking = np.isinf(reach[needs])
        missing = np.bincount(owners[lacking], minlength=count)
        totals = (
            np.bincount(owners, sizes * np.where(lacking, 0, reach[needs]), count) - self._sides
        )
        waiting = lacking.nonzero()[0]
        waiting = waiting[np.argsort(needs[waiting], kind="stable")]
        waiting_starts = np.searchsorted(needs[waiting], np.arange(len(reach) + 1))
        missing[-1] += 2  # which holds the cutoff back
        for ready in ((missing <= 1).nonzero()[0], np.array([count - 1])):
            while len(ready := ready[missing[ready] <= 1]):
                _, k = gathered(self._starts, ready)
                k = k[np.isinf(reach[needs[k] ^ 1])]
                own = reach[needs[k]]
                bounds = (totals[owners[k]] - sizes[k] * np.where(np.isinf(own), 0, own)) / sizes[k]
                good = (np.isinf(own) == missing[owners[k]]) & (np.abs(bounds) < self.model.far)
                order = np.argsort(bounds[good], kind="stable")
                k, bounds = k[good][order], bounds[good][order]
                slots, first = np.unique(needs[k] ^ 1, return_index=True)
                reach[slots] = np.ceil(bounds[first])
                self.rounds.append(Round(slots, owners[k[first]], sizes[k[first]]))
                k = waiting[gathered(waiting_starts, slots)[1]]
                np.subtract.at(missing, owners[k], 1)
                np.add.at(totals, owners[k], sizes[k] * reach[needs[k]])
                ready = np.unique(owners[k])
                watch.tick()
            missing[-1] -= 2

    def margins(self, d: FloatArray, sizes: FloatArray, grid: float) -> FloatArray:
        """Multipliers by inequality, in whole steps of `grid`, to add to those that gave d.

        They turn the reduced cost of each column with one bound of its own toward that bound. An
        inequality turns its other columns toward bounds of earlier rounds, so the rounds are taken
        from the last to the first.
        """
        d, sizes, steps = d.copy(), sizes.copy(), np.zeros(len(self._sides))
        for slots, sources, entries in reversed(self.rounds):
            j = slots // 2
            lacks = _MARGIN * sizes[j] - np.where(slots & 1, d[j], -d[j])
            wanted = (lacks > 0) & np.isfinite(self.model.reach[slots ^ 1])
            if not wanted.any():
                continue
            sources = sources[wanted]
            np.maximum.at(steps, sources, np.ceil(1.001 * lacks[wanted] / entries[wanted] / grid))
            _, k = gathered(self._starts, np.unique(sources))
            terms = steps[self._owners[k]] * grid * self._entries[k]
            np.subtract.at(d, self._columns[k], terms)
            np.add.at(sizes, self._columns[k], np.abs(terms))
        return steps
