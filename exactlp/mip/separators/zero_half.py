"""Zero-half cuts: half of a sum of rows of integer columns, rounded.

With each variable measured from its nearer bound, such a sum is Σ a t = b in whole numbers. If b is
odd, the variables with an odd coefficient add up to at least 1. So the sum is sought in which those
are nearest to their bounds, by Gaussian elimination modulo 2 that removes the farthest first
(Koster, Zymolka and Kutschka, "Algorithms to separate {0, 1/2}-Chvátal-Gomory cuts", 2009).
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

from ..presolve.parity import bits
from ..program import Program, WholeRow
from .complemented import on_columns
from .point import Cut, FractionalPoint
from .sparse import Vectors, merged

_MOST_WEIGHT = 0.9  # of the odd variables together


class ZeroHalf:
    """Rounds half of a sum of rows."""

    name, in_tree = "zero-half", False

    def __init__(self, program: Program) -> None:
        pass

    def cuts(self, point: FractionalPoint) -> Iterator[Cut]:
        """The cuts from the sums that one elimination comes across."""
        if not (found := _odd_sums(point)):
            return
        owner = np.repeat(np.arange(len(found)), [*map(len, found)])
        owner, k, a = merged(
            *point.equations(Vectors(owner, np.concatenate(found), np.ones(len(owner))))
        )
        point.context.work += 500 + 0.1 * len(a)
        a = np.where(point.is_upper[k], -a, a) * (point.spans[k] > 0)
        odd = a % 2 == 1
        violations = 1 - np.bincount(owner, np.where(odd, point.distances[k], 0), len(found))
        normals = Vectors(owner, k, np.where(point.is_upper[k], -1.0, 1.0)).where(odd)
        for i, efficacy, columns, normal in on_columns(point, normals, violations.astype(float)):
            yield Cut(efficacy, columns, normal, partial(_derived, point, found[i]))


def _derived(point: FractionalPoint, rows: list[int]) -> WholeRow | None:
    multipliers = dict.fromkeys(rows, 1)
    return point.rounder.rounded(multipliers, point.rounder.summed(multipliers), 2, ())


def _odd_sums(point: FractionalPoint) -> list[list[int]]:
    """Sets of rows whose sum has an odd side, and odd variables of little weight."""
    n, context, lengths = point.n, point.context, np.diff(point.starts)
    rows = (point.is_whole[n:] & (point.distances[n:] < _MOST_WEIGHT)).nonzero()[0]
    rows = rows[
        np.argsort(
            (lengths[rows] + 5)
            * (1 + point.random.random(len(rows)))
            * (2 - point.is_tight[n + rows])
        )
    ]
    owner, k, a = merged(*point.equations(Vectors(np.arange(len(rows)), rows, np.ones(len(rows)))))
    context.work += 300 + 0.08 * len(a)
    t = np.where(point.distances[k] < np.inf, point.distances[k], point.values[k])
    sides = np.rint(np.bincount(owner, np.where(point.is_upper[k], -a, a) * t, len(rows))) % 2
    odd = (a % 2 == 1) & (point.distances[k] > 1e-6)
    variables = np.unique(k[odd])
    variables = variables[np.argsort(point.distances[variables], kind="stable")]
    weights, places = point.distances[variables].tolist(), np.zeros(len(point.values), int)
    places[variables] = np.arange(len(variables))
    masks = dict.fromkeys(owner[odd].tolist(), 0)
    for i, place in zip(owner[odd].tolist(), places[k[odd]].tolist(), strict=True):
        masks[i] |= 1 << place
    context.work += 0.3 * odd.sum()

    pivots: dict[int, tuple[int, int, int]] = {}  # by leading bit: odd variables, rows, side
    found: dict[int, float] = {}
    until = context.work + context.parameters.candidate_entries / 4
    for i, mask in masks.items():
        summed, side = 1 << i, int(sides[i])
        while True:
            context.work += 1.5 + len(rows) / 4000
            if side and (weight := _weight(mask, weights)) < _MOST_WEIGHT:
                found[summed] = (1 - weight) / summed.bit_count()
            if (pivot := pivots.get(mask.bit_length())) is None:
                break
            mask, summed, side = mask ^ pivot[0], summed ^ pivot[1], side ^ pivot[2]
        if mask:
            pivots[mask.bit_length()] = mask, summed, side
        if context.work > until:
            break
    chosen = sorted(found, key=found.__getitem__, reverse=True)[: context.parameters.tableau_rows]
    return [rows[[*bits(summed)]].tolist() for summed in chosen]


def _weight(mask: int, weights: list[float]) -> float:
    total = 0.0
    while mask and total < _MOST_WEIGHT:
        total += weights[place := mask.bit_length() - 1]
        mask ^= 1 << place
    return total
