"""When cuts are looked for, and which are kept.

The root gets rounds of them: add the best, solve again, and drop those that have gone slack. In the
tree a few more are added now and then, and none is dropped, since the nodes' multipliers use them.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import highspy

from ...problem import Contribution
from ..context import Schedule
from ..program import Program, WholeRow
from ..proof.arguments import Halfspace
from ..relaxation.exact import Solved
from ..relaxation.floats import FloatRelaxation
from .aggregation import Aggregation
from .cliques import Cliques
from .gomory import Gomory
from .point import Cut, FractionalPoint
from .protocol import Separator

SEPARATORS: tuple[type[Separator], ...] = (Cliques, Aggregation, Gomory)


def rounds(
    relaxation: FloatRelaxation, solved: Solved, work: float
) -> Iterator[tuple[FloatRelaxation, Solved]]:
    """Ever tighter relaxations, each solved, until the gain stalls or this much work is done."""
    context, pool = relaxation.context, list[WholeRow]()
    estimates, until = [solved.estimate], context.work + work
    parameters, separators = context.parameters, _separators(relaxation, in_tree=False)
    for turn in range(parameters.most_rounds):
        if not solved.candidates or solved.doubtful or context.work >= until:
            break
        point = FractionalPoint(relaxation, turn)
        found = [cut for cut in map(point.measured, pool) if cut]
        context.work += 10 * len(pool) + 3 * len(point.values)
        if not (chosen := _separated(separators, point, found)):
            break
        with context.measuring("root"):
            tighter, dropped = _changed(relaxation, chosen)
            again = tighter.solve()
        taken = {id(row) for row in chosen}
        pool = [row for row in pool if id(row) not in taken][-1000:] + dropped
        if again.reason is None:
            break
        yield (relaxation := tighter), (solved := again)
        estimates.append(solved.estimate)
        recent = solved.estimate - estimates[-1 - parameters.stall_rounds :][0]
        scale = min(solved.estimate - estimates[0], 2 * (relaxation.reach() - solved.estimate))
        if (
            turn >= parameters.stall_rounds - 1
            and recent <= parameters.stall_share * scale + 1e-7 * abs(estimates[0])
        ):
            break
    if solved.candidates and relaxation.program.rows and relaxation.program.rows[-1].is_cut:
        leaner, _ = _changed(relaxation, [])
        if (again := leaner.solve()).reason is not None:
            yield leaner, again


class TreeCuts:
    """Short cuts that hold everywhere, found at the points of nodes."""

    def __init__(self, relaxation: FloatRelaxation) -> None:
        self._room = len(relaxation.matrix.entries) + 1000
        self._separators, self._turn = _separators(relaxation, in_tree=True), 0
        self._schedule = Schedule(relaxation.context, relaxation.context.parameters.tree_cuts)

    def tightened(self, relaxation: FloatRelaxation) -> FloatRelaxation:
        """The relaxation with more cuts, if it is time to look for them and there are any."""
        context, program = relaxation.context, relaxation.program
        if not self._schedule.is_due or self._room <= 0 or not len(relaxation.x):
            return relaxation
        began, self._turn = context.work, self._turn + 1
        point = FractionalPoint(relaxation, self._turn)
        point.longest = context.parameters.longest_tree_cut
        if chosen := _separated(self._separators, point, [], context.parameters.tree_cuts_at_once):
            relaxation = relaxation.extended(_with(program, program.rows, chosen))
            self._room -= sum(len(row.form) + 10 for row in chosen)
        self._schedule.rest(began, succeeded=bool(chosen))
        return relaxation


def _separators(relaxation: FloatRelaxation, *, in_tree: bool) -> list[Separator]:
    kinds = (kind for kind in SEPARATORS if kind.name not in relaxation.context.parameters.off)
    return [kind(relaxation.program) for kind in kinds if kind.in_tree or not in_tree]


def _separated(
    separators: list[Separator], point: FractionalPoint, known: list[Cut], most: int | None = None
) -> list[WholeRow]:
    """The best of the known cuts and of those that the separators find."""
    finders: dict[int, Contribution] = {}
    for separator in separators:
        with point.relaxation.context.measuring(separator.name) as record:
            known += (found := [*separator.cuts(point)])
            finders |= {id(cut.row): record for cut in found}
    chosen = _chosen(known, point)[:most]
    for record in filter(None, (finders.get(id(row)) for row in chosen)):
        record.gain += 1
    return chosen


def _chosen(cuts: list[Cut], point: FractionalPoint) -> list[WholeRow]:
    """The deepest cuts, but no two that are nearly parallel."""
    program = point.program
    cuts.sort(key=lambda cut: -cut.efficacy / (1 + len(cut.normal) / point.longest))
    room = 1000 + len(point.relaxation.matrix.entries) // 2
    chosen: list[WholeRow] = []
    normals: dict[int, list[tuple[int, float]]] = {}  # by column: each chosen cut's entry
    for cut in cuts:
        cosines = [0.0] * len(chosen)
        for j, a in cut.normal.items():
            for k, b in normals.get(j, ()):
                cosines[k] += a * b
        if max(cosines, default=0) < point.relaxation.context.parameters.most_parallel:
            for j, a in cut.normal.items():
                normals.setdefault(j, []).append((len(chosen), a))
            chosen.append(cut.row)
            room -= len(cut.normal)
            if room < 0 or len(chosen) > 50 + len(program.rows) // 2:
                break
    return chosen


def _with(program: Program, rows: Sequence[WholeRow], cuts: Sequence[WholeRow]) -> Program:
    known = set(map(id, program.trunk))
    lemmas = [cut.below for cut in cuts if isinstance(cut.below, Halfspace)]
    trunk = [*program.trunk, *(lemma for lemma in lemmas if id(lemma) not in known)]
    return replace(program, rows=[*rows, *cuts], trunk=trunk)


def _changed(
    relaxation: FloatRelaxation, added: Sequence[WholeRow]
) -> tuple[FloatRelaxation, list[WholeRow]]:
    """A relaxation with these cuts and without the slack ones, at the same basis; and those."""
    program, basis = relaxation.program, relaxation.basis()
    basic = highspy.HighsBasisStatus.kBasic
    pairs = [*zip(program.rows, basis.row_status, strict=True)]
    kept = [(row, status) for row, status in pairs if not row.is_cut or status != basic]
    changed = FloatRelaxation(_with(program, [row for row, _ in kept], added), relaxation.context)
    start = highspy.HighsBasis()
    start.col_status = basis.col_status
    start.row_status = [status for _, status in kept] + [basic] * len(added)
    start.valid, start.alien = True, False
    changed.resume(start)
    return changed, [row for row, status in pairs if row.is_cut and status == basic]
