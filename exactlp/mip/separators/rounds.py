"""When cuts are looked for, and which are kept.

The root gets rounds of them: add the best, solve again, and drop those that have gone slack. In the
tree a few more are added now and then, and none is dropped, since the nodes' multipliers use them.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import highspy

from ..facts import Fact
from ..floats.warm import Warm
from ..program import Program, Row
from ..relaxation import Solved
from .aggregation import Aggregator
from .cliques import Cliques
from .gomory import gomory_cuts
from .point import Cut, Point

_MOST_ROUNDS = 60
_MOST_PARALLEL = 0.9  # the cosine between two cuts of one round
_STALL_ROUNDS, _STALL_SHARE = 3, 0.01  # so many rounds must add this share to the gain or the gap
_TREE_MOST, _TREE_LONGEST = 10, 25  # cuts at one node, and entries in one
_TREE_START, _TREE_PATIENCE = 50_000, 3  # work before the first look; looks' worth between two


def rounds(relaxation: Warm, solved: Solved, work: float) -> Iterator[tuple[Warm, Solved]]:
    """Ever tighter relaxations, each solved, until the gain stalls or this much work is done."""
    context, pool = relaxation.context, list[Row]()
    estimates, until = [solved.estimate], context.work + work
    cliques = Cliques(relaxation.program)
    for turn in range(_MOST_ROUNDS):
        if not solved.fractions or solved.doubtful or context.work >= until:
            break
        point = Point(relaxation)
        found = [cut for cut in map(point.measured, pool) if cut]
        context.work += 10 * len(pool) + 3 * len(point.values)
        found += [*cliques.cuts(point), *Aggregator(point, turn).cuts(), *gomory_cuts(point)]
        if not (chosen := _chosen(found, point)):
            break
        tighter, dropped = _changed(relaxation, chosen)
        taken = {id(row) for row in chosen}
        pool = [row for row in pool if id(row) not in taken][-1000:] + dropped
        if (again := tighter.solve()).reason is None:
            break
        yield (relaxation := tighter), (solved := again)
        estimates.append(solved.estimate)
        recent = solved.estimate - estimates[-1 - _STALL_ROUNDS :][0]
        scale = min(solved.estimate - estimates[0], 2 * (relaxation.reach() - solved.estimate))
        if turn >= _STALL_ROUNDS - 1 and recent <= _STALL_SHARE * scale + 1e-7 * abs(estimates[0]):
            break
    if solved.fractions and relaxation.program.rows and relaxation.program.rows[-1].is_cut:
        leaner, _ = _changed(relaxation, [])
        if (again := leaner.solve()).reason is not None:
            yield leaner, again


class TreeCuts:
    """Short cuts that hold everywhere, found at the points of nodes."""

    def __init__(self, relaxation: Warm) -> None:
        self._room = len(relaxation.matrix.entries) + 1000
        self._due, self._turn, self._failures = relaxation.context.work + _TREE_START, 0, 0

    def tightened(self, relaxation: Warm) -> Warm:
        """The relaxation with more cuts, if it is time to look for them and there are any."""
        context, program = relaxation.context, relaxation.program
        if context.work < self._due or self._room <= 0 or not len(relaxation.x):
            return relaxation
        began, point, self._turn = context.work, Point(relaxation), self._turn + 1
        point.longest = _TREE_LONGEST
        if chosen := _chosen([*Aggregator(point, self._turn).cuts()], point)[:_TREE_MOST]:
            relaxation = relaxation.extended(_with(program, program.rows, chosen))
            self._room -= sum(len(row.form) + 10 for row in chosen)
        self._failures = 0 if chosen else self._failures + 1
        self._due = context.work + (context.work - began) * _TREE_PATIENCE * (1 + self._failures)
        return relaxation


def _chosen(cuts: list[Cut], point: Point) -> list[Row]:
    """The deepest cuts, but no two that are nearly parallel."""
    program = point.program
    cuts.sort(key=lambda cut: -cut.efficacy / (1 + len(cut.normal) / point.longest))
    room = 1000 + len(point.relaxation.matrix.entries) // 2
    chosen: list[Row] = []
    normals: dict[int, list[tuple[int, float]]] = {}  # by column: each chosen cut's entry
    for cut in cuts:
        cosines = [0.0] * len(chosen)
        for j, a in cut.normal.items():
            for k, b in normals.get(j, ()):
                cosines[k] += a * b
        if max(cosines, default=0) < _MOST_PARALLEL:
            for j, a in cut.normal.items():
                normals.setdefault(j, []).append((len(chosen), a))
            chosen.append(cut.row)
            room -= len(cut.normal)
            if room < 0 or len(chosen) > 50 + len(program.rows) // 2:
                break
    return chosen


def _with(program: Program, rows: Sequence[Row], cuts: Sequence[Row]) -> Program:
    known = set(map(id, program.trunk))
    lemmas = [cut.below for cut in cuts if isinstance(cut.below, Fact)]
    trunk = [*program.trunk, *(lemma for lemma in lemmas if id(lemma) not in known)]
    return replace(program, rows=[*rows, *cuts], trunk=trunk)


def _changed(relaxation: Warm, added: Sequence[Row]) -> tuple[Warm, list[Row]]:
    """A relaxation with these cuts and without the slack ones, at the same basis; and those."""
    program, basis = relaxation.program, relaxation.basis()
    basic = highspy.HighsBasisStatus.kBasic
    pairs = [*zip(program.rows, basis.row_status, strict=True)]
    kept = [(row, status) for row, status in pairs if not row.is_cut or status != basic]
    changed = Warm(_with(program, [row for row, _ in kept], added), relaxation.context)
    start = highspy.HighsBasis()
    start.col_status = basis.col_status
    start.row_status = [status for _, status in kept] + [basic] * len(added)
    start.valid, start.alien = True, False
    changed.resume(start)
    return changed, [row for row, status in pairs if row.is_cut and status == basic]
