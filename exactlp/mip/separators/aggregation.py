"""Rounding cuts from a few of the program's own rows (Marchand and Wolsey, 2001).

Start from one row. The continuous column that is farthest from its bounds is eliminated by adding a
tight row, and so on along a path, as from one period of a lot-sizing model to the next, or from one
node of a network to the next. Each sum on the way is rounded. That gives lifted covers from single
rows, and flow covers and cut sets from paths. All the paths take their steps together.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import gcd
from typing import NamedTuple

import numpy as np

from ...linalg.compressed import gathered
from ..program import Program
from .complemented import rounding_cuts
from .point import Cut, FractionalPoint
from .sparse import Indices, Vectors, best, merged, ranked

_LONGEST_ROW, _LONGEST_CUT = 1500, 30  # to start from
_CHOICES = 3  # of a row that eliminates a column


class _Paths(NamedTuple):
    """Paths of one length."""

    sums: Vectors
    signs: Indices  #: of each first row
    rows: Indices  #: a line for each path
    columns: Indices  #: those that the later rows eliminate
    keys: Indices  #: equal for paths that have the same rows with the same signs


class Aggregation:
    """Rounds sums of a few rows."""

    name, in_tree = "aggregation", True

    def __init__(self, program: Program) -> None:
        pass

    def cuts(self, point: FractionalPoint) -> Iterator[Cut]:
        """At most one cut for each path."""
        levels = [*_paths(point)]
        firsts = np.cumsum([0, *(len(level.signs) for level in levels)])
        owner = [level.sums.owner + first for level, first in zip(levels, firsts, strict=False)]
        rest = ([level.sums[part] for level in levels] for part in (1, 2))

        def exact(i: int) -> dict[int, int]:
            length = int(np.searchsorted(firsts, i, side="right")) - 1
            _, signs, rows, columns, _ = levels[length]
            i -= firsts[length]
            return _multipliers(point.program, int(signs[i]), rows[i].tolist(), columns[i].tolist())

        return rounding_cuts(point, Vectors(*map(np.concatenate, (owner, *rest))), exact)


def _paths(point: FractionalPoint) -> Iterator[_Paths]:
    n, m, (row, column, entry), context = point.n, point.m, point.rows, point.context
    lower, upper, lengths = *point.links, np.diff(point.starts)
    usable = np.where(point.is_cut, lengths <= _LONGEST_CUT, lengths <= _LONGEST_ROW)
    usable[lower.row[lower.row >= 0]] = usable[upper.row[upper.row >= 0]] = False
    usable &= ~point.is_hidden
    room = np.minimum(lower.distance, upper.distance)
    inner = ~point.is_whole & (room > 1e-6) & (np.arange(n + m) < n)
    linked = (lower.row >= 0) | (upper.row >= 0)
    plain = (
        np.bincount(row, (np.abs(entry) != 1) | linked[column] | ~point.is_whole[column], m) == 0
    )
    active = point.is_fractional | (linked & ~point.is_tight) | inner
    rows = (usable & ~plain & (np.bincount(row, active[column], m) > 0)).nonzero()[0]
    rows = rows[point.distances[n + rows] < np.inf]

    # For each inner column, a few tight rows that can eliminate it. Short ones are preferred.
    e = (inner[column] & (usable & point.is_tight[n:] & ~point.is_cut)[row]).nonzero()[0]
    order, rank = ranked(column[e], -lengths[row[e]] * (1 + 2 * point.random.random(len(e))))
    e, rank = e[order[rank < _CHOICES]], rank[rank < _CHOICES]
    choices = np.full((n, _CHOICES), -1)
    choices[column[e], rank] = e

    equations = rows[point.spans[n + rows] == 0]
    signs = np.where(point.is_upper[n + rows], -1, 1)
    rows, signs = np.r_[rows, equations], np.r_[signs, np.full(len(equations), -1)]
    signs[np.searchsorted(rows[: len(rows) - len(equations)], equations)] = 1
    hashes = point.random.integers(1 << 55, size=m)
    sums = merged(*point.equations(Vectors(np.arange(len(rows)), rows, signs.astype(float))))
    paths = _Paths(sums, signs, rows[:, None], np.zeros((len(rows), 0), int), hashes[rows] * signs)
    allowance = context.parameters.candidate_entries
    for _ in range(context.parameters.longest_path):
        yield paths
        context.watch.tick()
        context.work += 400 + 0.1 * len(paths.sums.owner)
        allowance -= len(paths.sums.owner)
        owner, j, a = paths.sums.where(inner[paths.sums.place])
        options = choices[j]
        taken = (row[options][:, :, None] == paths.rows[owner][:, None, :]).any(axis=2)
        free = (options >= 0) & ~taken
        e = free.any(axis=1).nonzero()[0]
        e = e[best(owner[e], np.minimum(room[j[e]], 1e30) * (1 + point.random.random(len(e))))]
        pivots = options[e, free[e].argmax(axis=1)]
        y = -a[e] / entry[pivots]
        keys = paths.keys[owner[e]] + hashes[row[pivots]] * np.where(y > 0, 1, -1)
        new = np.sort(np.unique(keys, return_index=True)[1])
        if allowance < 0 or not len(new):
            return
        old, added = owner[e[new]], row[pivots[new]]
        which, entries = gathered(paths.sums.starts(len(paths.signs)), old)
        so_far = paths.sums.where(entries)._replace(owner=which)
        paths = _Paths(
            merged(so_far, *point.equations(Vectors(np.arange(len(new)), added, y[new]))),
            paths.signs[old],
            np.column_stack([paths.rows[old], added]),
            np.column_stack([paths.columns[old], j[e[new]]]),
            keys[new],
        )


def _multipliers(
    program: Program, sign: int, rows: list[int], columns: list[int]
) -> dict[int, int]:
    """The whole multipliers with which each later row eliminates its column."""
    multipliers = {rows[0]: sign}
    for i, j in zip(rows[1:], columns, strict=True):
        a = sum(y * program.rows[k].form.get(j, 0) for k, y in multipliers.items())
        pivot = program.rows[i].form[j]
        common = gcd(a, pivot) * (1 if pivot > 0 else -1)
        multipliers = {k: y * (pivot // common) for k, y in multipliers.items()}
        multipliers[i] = -a // common
    return multipliers
