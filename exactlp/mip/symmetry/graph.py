"""Permutations of the columns that map a model to itself, by refinement and individualisation.

Each column has a *colour*, at first from its cost and bounds. *Refinement* gives each side of a row
a colour from those of its columns, and each column a new one from those of its sides, until no more
columns are told apart. A symmetry keeps colours. To find one that maps v to w, give v a colour of
its own in one copy and w that colour in another, and refine both (McKay, 1981). Often the two
colourings then show the permutation at once, as in Darga, Sakallah and Markov's "Faster symmetry
discovery using sparsity of symmetries" (2008). Otherwise a further pair is singled out.

A colour is a hash of 64 bits. Only the orbits matter here, and not the whole group, and a search
that fails or runs out of work only leaves them smaller.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from itertools import chain
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from certificates import Model

from ..context import Context
from ..proof.arguments import Halfspace, Number, Orbits

Colours: TypeAlias = NDArray[np.uint64]
Columns: TypeAlias = NDArray[np.intp]

_TRIES = 3  # images of a column that are tried, below the first
_MISSES = 12  # pairs in a row that no symmetry joins, after which the search ends


def _mixed(values: Colours) -> Colours:
    """Hashes, by the last step of SplitMix64."""
    values = values + np.uint64(0x9E3779B97F4A7C15)
    values = (values ^ values >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    values = (values ^ values >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return values ^ values >> np.uint64(31)


def _numbered(items: Iterable[Hashable], known: dict[Hashable, int]) -> Columns:
    return np.array([known.setdefault(item, len(known)) for item in items], np.intp)


def _hashed(items: Iterable[Hashable], known: dict[Hashable, int]) -> Colours:
    return _mixed(_numbered(items, known).astype(np.uint64))


def _sums(values: Colours, starts: Columns) -> Colours:
    """The sums of consecutive runs, which may be empty."""
    totals = np.zeros(len(values) + 1, np.uint64)
    np.cumsum(values, out=totals[1:])
    ends = totals[starts]
    return ends[1:] - ends[:-1]


def _count(colours: Colours) -> int:
    ordered = np.sort(colours)
    return int(np.count_nonzero(ordered[1:] != ordered[:-1]))


class ModelGraph:
    """A model's columns and the sides of its rows, with assumptions that must be kept too."""

    def __init__(self, model: Model, assumptions: Sequence[Halfspace], context: Context) -> None:
        self.context, self.n = context, len(model.columns)
        self.integer = np.isin(np.arange(self.n), [*model.integers])
        known: dict[Hashable, int] = {}
        forms = [*model.rows, *(fact.form for fact in assumptions)]
        sides: list[tuple[int, int, Number, str]]
        sides = [(i, 1, b, "row") for i, b in enumerate(model.row_lower) if b is not None]
        sides += [(i, -1, -b, "row") for i, b in enumerate(model.row_upper) if b is not None]
        sides += [(i, 1, fact.side, "") for i, fact in enumerate(assumptions, len(model.rows))]
        lengths = np.array([len(forms[side[0]]) for side in sides], np.intp)
        self._columns = np.fromiter(chain.from_iterable(forms[side[0]] for side in sides), np.intp)
        values = _numbered(chain.from_iterable(forms[side[0]].values() for side in sides), known)
        opposites = _numbered([-a for a in [*known]], known)  # type: ignore[operator]
        is_upper = np.repeat([side[1] < 0 for side in sides], lengths)
        values = np.where(is_upper, opposites[values], values)
        self._weights = _mixed(values.astype(np.uint64)) | np.uint64(1)
        self._starts = np.concatenate([[0], np.cumsum(lengths)])
        self._labels = _hashed((side[2:] for side in sides), known)
        order = np.argsort(self._columns, kind="stable")
        self._sides = np.repeat(np.arange(len(sides)), lengths)[order]
        self._side_weights = self._weights[order]
        self._column_starts = np.searchsorted(self._columns[order], np.arange(self.n + 1))
        self._pass_work = 15 + 0.003 * len(order) + 0.008 * (self.n + len(sides))
        self._names = _mixed(_mixed(np.arange(self.n, dtype=np.uint64)))
        self._signature = np.sort(self._side_colours(self._names))
        kinds = zip(model.costs, model.lower, model.upper, self.integer.tolist(), strict=True)
        context.work += 300 + 0.2 * len(order) + (self.n + len(sides))
        self.colours = self._refined(_hashed(kinds, known))

    def orbits(self, marks: dict[int, int], work: float) -> Orbits:
        """What this much work finds of the symmetries that also keep a mark on some columns."""
        context, colours, until = self.context, self.colours.copy(), self.context.work + work
        if marks:
            colours[[*marks]] ^= _hashed(marks.values(), {None: 0})
            colours = self._refined(colours)
        first, generators = np.arange(self.n), list[dict[int, int]]()
        cells, misses = self._cells(colours), 0
        while cells and misses < _MISSES and context.work < until:
            (v, *others), left = cells.pop(), None
            for w in others:
                if first[w] == first[v] or misses >= _MISSES or context.work > until:
                    continue
                left = self._singled(colours, v) if left is None else left
                to = self._matched(left, self._singled(colours, w), until)
                misses = misses + 1 if to is None else 0
                if to is not None:
                    moved = np.flatnonzero(to != np.arange(self.n))
                    generators.append(dict(zip(moved.tolist(), to[moved].tolist(), strict=True)))
                    first = _merged(first, moved, to[moved])
                    context.work += 60 + 0.2 * len(moved)
            if len(rest := [w for w in others if first[w] != first[v]]) > 1:
                cells.append(rest)  # refinement has left several orbits in one cell
            context.work += 0.4 * len(others)
        context.work += 50 + 0.2 * self.n
        return Orbits(generators, first.tolist(), np.bincount(first, minlength=self.n).tolist())

    def _side_colours(self, colours: Colours) -> Colours:
        self.context.work += self._pass_work
        return _mixed(self._labels + _sums(colours[self._columns] * self._weights, self._starts))

    def _refined(self, colours: Colours) -> Colours:
        count = _count(colours)
        while count < self.n - 1:
            self.context.watch.tick()
            self.context.work += 2 * self._pass_work
            terms = self._side_colours(colours)[self._sides] * self._side_weights
            colours = _mixed(colours + _sums(terms, self._column_starts))
            if count == (count := _count(colours)):
                break
        return colours

    def _singled(self, colours: Colours, j: int) -> Colours:
        colours = colours.copy()
        colours[j : j + 1] = _mixed(~colours[j : j + 1])
        return self._refined(colours)

    def _cells(self, colours: Colours) -> list[list[int]]:
        """The sets of integer columns that share a colour, the largest last."""
        _, cell, sizes = np.unique(colours, return_inverse=True, return_counts=True)
        cells: dict[int, list[int]] = {}
        shared = np.flatnonzero((sizes[cell] > 1) & self.integer)
        for j, number in zip(shared.tolist(), cell[shared].tolist(), strict=True):
            cells.setdefault(number, []).append(j)
        return sorted(cells.values(), key=len)

    def _matched(self, left: Colours, right: Colours, until: float) -> Columns | None:
        """A symmetry that takes one colouring to the other."""
        if not np.array_equal(np.sort(left), np.sort(right)):
            return None
        while self.context.work < until:
            # The guess leaves each column in place that has one colour in both.
            differs, to = left != right, np.empty(self.n, np.intp)
            to[np.lexsort((differs, left))] = np.lexsort((differs, right))
            self.context.work += 30 + 0.08 * self.n
            if np.array_equal(np.sort(self._side_colours(self._names[to])), self._signature):
                return to
            _, cell, sizes = np.unique(left, return_inverse=True, return_counts=True)
            if not (shared := sizes[cell] > 1).any():
                return None
            v = int(np.argmax(shared * (1 + differs)))
            others = np.flatnonzero(right == left[v])[:_TRIES].tolist()
            left = self._singled(left, v)
            tried = (self._singled(right, w) for w in dict.fromkeys([int(to[v]), *others]))
            fit = next((c for c in tried if np.array_equal(np.sort(left), np.sort(c))), None)
            if fit is None:
                return None
            right = fit
        return None


def _merged(first: Columns, some: Columns, others: Columns) -> Columns:
    """The first column of each orbit, once these pairs are joined."""
    while (apart := first[some] != first[others]).any():
        one, other = first[some[apart]], first[others[apart]]
        first[np.maximum(one, other)] = np.minimum(one, other)
        while ((higher := first[first]) != first).any():
            first = higher
    return first
