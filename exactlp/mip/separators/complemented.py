"""Choosing how to round many sums of rows at once, in floats (Marchand and Wolsey, 2001).

A sum of rows is an equation, and is read as Σ a_k z_k ≥ 0. Each variable is measured from its
nearer bound. For a continuous column that may be a variable bound such as x ≤ 40 y, which brings
the integer y into the sum and makes the rounding a flow cover. Where both bounds are tight, the one
is taken that lets the column drop out of the cut.

That gives Σ a_k t_k ≥ b with t ≥ 0. What is left to choose is the divisor, and which integer
columns to *complement*, that is to measure from their farther bound. A choice is scored by the
variables that are off their bounds alone, since they are few. `rounding.py` then derives the cut
exactly.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from math import inf
from typing import NamedTuple

import numpy as np

from ...linalg.approximate import FloatArray
from ...linalg.compressed import gathered
from ..program import WholeRow
from .point import LEAST_EFFICACY, Cut, FractionalPoint
from .rounding import Recipe
from .sparse import Indices, Vectors, best, leaders, merged, ranked

_LEAST_PART = 0.005  # a remainder that is nearer to 0 or 1 gives a cut with wild coefficients


class _Sums(NamedTuple):
    """Inequalities Σ a t + (continuous terms) ≥ b, by their whole variables with t > 0."""

    owner: Indices
    a: FloatArray
    t: FloatArray
    span: FloatArray  #: 0 if it is endless
    rest: FloatArray  #: by inequality: the continuous terms at the point
    kept: FloatArray  #: those of them that stay in the cut
    squares: FloatArray  #: and the sum of their squared coefficients

    def complemented(self, which: Indices) -> _Sums:
        return self._replace(
            a=np.where(which, -self.a, self.a), t=np.where(which, self.span - self.t, self.t)
        )

    def repeated(self, chosen: Indices) -> _Sums:
        starts = np.searchsorted(self.owner, np.arange(len(self.rest) + 1))
        owner, entries = gathered(starts, chosen)
        return _Sums(owner, *(v[entries] for v in self[1:4]), *(v[chosen] for v in self[4:]))

    def rounded(self, divisor: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        """For each inequality the remainder of its side, its cut's violation, and the depth."""
        owner, count = self.owner, len(self.rest)
        b = (np.bincount(owner, self.a * self.t, count) + self.rest) / divisor
        r = b - (floor := np.floor(b))
        slopes = _slopes(self.a / divisor[owner], r[owner])
        violation = r * (floor + 1) - np.bincount(owner, slopes * self.t, count)
        violation -= self.kept / divisor
        norm = np.bincount(owner, slopes * slopes, count) + self.squares / divisor**2
        sound = (r > _LEAST_PART * np.minimum(np.abs(b), 1)) & (r < 1 - _LEAST_PART / 5)
        sound &= (np.abs(b) < 1e7) & (norm > 0)
        return r, violation, np.where(sound, violation / np.sqrt(np.where(sound, norm, 1)), -inf)


def _slopes(a: FloatArray, r: FloatArray) -> FloatArray:
    floor = np.floor(a)
    slopes: FloatArray = r * floor + np.minimum(a - floor, r)
    return slopes


def rounding_cuts(
    point: FractionalPoint, sums: Vectors, exact: Callable[[int], Mapping[int, int]]
) -> Iterator[Cut]:
    """The best rounding of each sum, if it cuts the point off.

    `exact` gives a sum's multipliers as whole numbers, up to a positive factor.
    """
    if not len(sums.owner):
        return
    context, count = point.context, int(sums.owner[-1]) + 1
    (owner, k, a), used = _substituted(point, sums)
    a = np.where(point.is_upper[k], -a, a)
    whole, t = point.is_whole[k], point.distances[k]
    endless = t == inf
    t = np.where(endless, point.values[k], t)
    hopeful = np.bincount(owner, point.is_fractional[k], count) > 0
    hopeful &= np.bincount(owner, endless & ~whole, count) == 0
    terms, stays = np.where(whole, 0, a * t), ~whole & (a > 0)
    continuous = terms, terms * stays, a * a * (stays & ((t > 0) | (k < point.n)))
    live = whole & hopeful[owner]
    off = (live & ((np.abs(t) > 1e-6) | point.is_fractional[k])).nonzero()[0]
    spans = np.where(point.spans[k[off]] < inf, point.spans[k[off]], 0)
    support = _Sums(
        owner[off],
        a[off],
        t[off],
        spans,
        *(np.bincount(owner, v, count).astype(float) for v in continuous),
    )
    context.work += 1500 + 0.1 * len(owner) + 0.8 * len(off)
    if not len(off):
        return

    # The divisors to try: those of the most fractional variables, and the largest of a cover.
    order = np.lexsort((np.abs(a[off]), owner[off]))
    distinct = off[order[leaders(owner[off][order]) | leaders(np.abs(a[off][order]).astype("f4"))]]
    order, rank = ranked(owner[distinct], -np.abs(t[distinct] % 1 - 0.5))
    pool = (live & (k < point.n) & ((a > 0) | (t > 1e-6))).nonzero()[0]
    largest = pool[best(owner[pool], np.abs(a[pool]))]
    tried = np.union1d(distinct[order[rank < context.parameters.divisors]], largest)
    tried = tried[np.abs(a[tried]) > support.kept[owner[tried]]]
    by, halvings, flips = _chosen(support, owner[tried], np.abs(a[tried]), context.parameters.flips)
    if not len(tried):
        return
    by = tried[by]

    divisor = np.ldexp(np.abs(a[by]), -halvings)
    r, violation, depth = support.complemented(flips).rounded(divisor)
    depth[(owner[by] != np.arange(count)) | ~(violation > 1e-3 * r)] = -inf
    a[off[flips]] *= -1
    flipped = np.zeros(len(a), bool)
    flipped[off[flips]] = True

    starts = np.searchsorted(owner, np.arange(count + 1))
    winners = np.argsort(-depth, kind="stable")[
        : min((depth > 0).sum(), context.parameters.most_candidates)
    ]
    which, entries = gathered(starts, winners)
    scaled = a[entries] / divisor[winners][which]
    slopes = np.where(whole[entries], _slopes(scaled, r[winners][which]), np.maximum(scaled, 0))
    slopes[np.abs(slopes) < 1e-9 * r[winners][which]] = 0
    slopes *= np.where(point.is_upper[k[entries]] != flipped[entries], -1, 1)
    used_starts = used.starts(count)

    def derive(i: int) -> WholeRow | None:
        mine, links = slice(*starts[i : i + 2]), used.where(np.arange(*used_starts[i : i + 2]))
        pairs = zip(links.place.tolist(), links.value.astype(int).tolist(), strict=True)
        turned = set(k[mine][flipped[mine]].tolist())
        recipe = Recipe(exact(i), int(k[by[i]]), int(halvings[i]), turned, [*pairs])
        return point.rounder.cut(recipe)

    normals = Vectors(which, k[entries], slopes).where(slopes != 0)
    for place, efficacy, columns, normal in on_columns(point, normals, violation[winners]):
        yield Cut(efficacy, columns, normal, partial(derive, int(winners[place])))


def _substituted(point: FractionalPoint, sums: Vectors) -> tuple[Vectors, Vectors]:
    """The sums with variable bounds in place of columns, and the row that each column took."""
    (owner, k, a), (lower, upper) = sums, point.links
    tie = np.maximum(lower.distance, upper.distance) < 1e-9
    upward = np.where(tie[k], a > 0, (upper.distance < lower.distance)[k])
    row = np.where(upward, upper.row[k], lower.row[k])
    e = (row >= 0).nonzero()[0]
    if len(e):
        own, other, coefficient = (
            np.where(upward[e], high[k[e]], low[k[e]])
            for low, high in zip(lower[2:], upper[2:], strict=True)
        )
        slacks = Vectors(owner[e], point.n + row[e], a[e] / own)
        sums = merged(
            sums.where(row < 0), slacks, Vectors(owner[e], other, -slacks.value * coefficient)
        )
    return sums.where(point.spans[sums.place] > 0), Vectors(owner[e], k[e], row[e])


def _chosen(
    sums: _Sums, owner: Indices, divisors: FloatArray, most_flips: int
) -> tuple[Indices, Indices, Indices]:
    """Which divisor each sum takes, how often that is halved, and what to complement."""
    count = len(sums.rest)
    depth, by, halvings = np.full(count, -inf), np.zeros(count, int), np.zeros(count, int)
    flips = np.zeros(len(sums.a), bool)
    if not len(owner):
        return by, halvings, flips
    for trial in flips.copy(), (sums.a < 0) & (sums.span > 0):  # the second makes a cover
        found = sums.complemented(trial).repeated(owner).rounded(divisors)[2]
        e = best(owner, found)
        e = e[found[e] > depth[owner[e]] + 1e-9]
        depth[owner[e]], by[owner[e]] = found[e], e
        flips = np.where(np.isin(sums.owner, owner[e], kind="table"), trial, flips)
    divisor, current = divisors[by], sums.complemented(flips)
    for times in 1, 2, 3:
        better = (found := current.rounded(divisor / 2**times)[2]) > np.maximum(depth, 0) * 1.001
        depth[better], halvings[better] = found[better], times
    divisor = np.ldexp(divisor, -halvings)
    bounded = ((sums.span > 0) & (depth[sums.owner] > -inf)).nonzero()[0]
    order, rank = ranked(sums.owner[bounded], current.t[bounded] / sums.span[bounded])
    for turn in range(min(most_flips, rank.max(initial=-1) + 1)):
        e, trial = bounded[order[rank == turn]], flips.copy()
        trial[e] ^= True
        found = sums.complemented(trial).rounded(divisor)[2]
        e = e[found[sums.owner[e]] > depth[sums.owner[e]] + 1e-6]
        flips[e] ^= True
        depth[sums.owner[e]] = found[sums.owner[e]]
    return by, halvings, flips


def on_columns(
    point: FractionalPoint, normals: Vectors, violations: FloatArray
) -> Iterator[tuple[int, float, Indices, FloatArray]]:
    """The cuts that are deep and short enough, once their rows' activities are spelled out."""
    n, count, is_row = point.n, len(violations), normals.place >= point.n
    rows = normals.where(is_row)
    rows = rows._replace(place=rows.place - n)
    sizes = np.bincount(rows.owner, np.diff(point.starts)[rows.place], count)
    affordable = np.cumsum(sizes) <= point.context.parameters.candidate_entries
    terms = rows.where(affordable[rows.owner]).times(point.rows, point.starts)
    owner, columns, entries = merged(normals.where(~is_row & affordable[normals.owner]), terms)
    point.context.work += 0.06 * (len(terms.owner) + len(normals.owner)) + 3 * count
    norms = np.sqrt(np.bincount(owner, entries * entries, count))
    owner, columns, entries = Vectors(owner, columns, entries).where(
        np.abs(entries) > 1e-8 * norms[owner]
    )
    entries = entries / norms[owner]
    starts = np.searchsorted(owner, np.arange(count + 1))
    lengths, ends = np.diff(starts), starts.tolist()
    useful = (lengths > 0) & (lengths <= point.longest) & (violations > LEAST_EFFICACY * norms)
    for i in useful.nonzero()[0].tolist():
        mine = slice(ends[i], ends[i + 1])
        yield i, float(violations[i] / norms[i]), columns[mine], entries[mine]
