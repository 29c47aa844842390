"""When cuts are looked for.

The root gets rounds of them: add the best, solve again, and drop those that have gone slack. In the
tree a few more are added now and then, and none is dropped, since the nodes' multipliers use them.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import inf
from typing import Any

import highspy
import numpy as np

from ...linalg.floats import guess
from ...problem import Contribution
from ..context import Schedule
from ..program import Program, WholeRow
from ..proof.arguments import Halfspace, leaves
from ..relaxation.exact import Solved
from ..relaxation.floats import FloatRelaxation
from .aggregation import Aggregation
from .gomory import Gomory
from .implied import Implied
from .links import HiddenLinks, hidden_links
from .point import Cut, FractionalPoint
from .pool import Pool, chosen
from .protocol import Separator
from .zero_half import ZeroHalf

SEPARATORS: tuple[type[Separator], ...] = (Implied, Aggregation, ZeroHalf, Gomory)

_BASIC = highspy.HighsBasisStatus.kBasic


class Separation:
    """The separators and the pool, for one root and the tree that grows from it."""

    def __init__(self, relaxation: FloatRelaxation) -> None:
        self.context, self.parameters = relaxation.context, relaxation.context.parameters
        kinds = (kind for kind in SEPARATORS if kind.name not in self.parameters.off)
        self._separators = [kind(relaxation.program) for kind in kinds]
        self._pool, self._turn = Pool(self.parameters.pool_size), 0
        self._ages: dict[int, int] = {}  # for each slack cut in the relaxation, in rounds
        self._rests: dict[str, tuple[int, int]] = {}  # failures in a row, and the turn that is due
        self._hidden = HiddenLinks.of([])
        self._schedule: Schedule | None = None
        self._room = 0  # for entries, in the tree
        self._first: FloatRelaxation | None = relaxation
        self._last: tuple[Program, Any] = relaxation.program, None  # with its basis
        self._estimates: list[float] = []
        self._patience = self.parameters.stall_rounds
        self.is_exhausted = True  #: whether more rounds are sure to be of no use
        self.spent = 0.0  #: the work of the last call of `rounds`
        self.gain = 0.0  #: and the rise of the objective's form, or 0 if that had stalled

    def root(self) -> FloatRelaxation:
        """A relaxation at the root, as the last round left it."""
        first, self._first, self._schedule = self._first, None, None
        return first or self._changed(*self._last, [], inf)

    def rounds(
        self, relaxation: FloatRelaxation, solved: Solved, work: float
    ) -> Iterator[tuple[FloatRelaxation, Solved]]:
        """Ever tighter relaxations, each solved, until the gain stalls or the work is used up."""
        context, parameters = self.context, self.parameters
        estimates, first = self._estimates, solved.estimate
        self.is_exhausted, self.spent, self.gain = True, 0.0, 0.0
        estimates.append(solved.estimate)
        if solved.candidates and work > 0 and not self._turn:
            with context.measuring("links") as record:
                self._hidden = hidden_links(relaxation.program, context)
                record.gain += len(self._hidden.rows)
        while (
            solved.candidates and not solved.doubtful and len(estimates) <= parameters.most_rounds
        ):
            if self.spent >= work:
                self.is_exhausted = not work
                self.gain = (solved.estimate - first) * guess(relaxation.unit)
                break
            began = context.work
            most = parameters.round_cuts + len(relaxation.program.rows) // 2
            point = self._point(relaxation)
            due = [s for s in self._separators if self._rests.get(s.name, (0, 0))[1] <= self._turn]
            resting = [s for s in self._separators if s not in due]
            if not (cuts := self._cuts(point, due, most) or self._cuts(point, resting, most)):
                break
            with context.measuring("root"):
                tighter = self._changed(
                    relaxation.program, relaxation.basis(), cuts, parameters.cut_age
                )
                again = tighter.solve()
            if again.reason is None:
                break
            self.spent += context.work - began
            yield (relaxation := tighter), (solved := again)
            estimates.append(solved.estimate)
            if self._is_flat(estimates, relaxation.reach()):
                self.is_exhausted, self._patience = False, 3 * self._patience
                break
        self._last = relaxation.program, relaxation.highs.getBasis()
        if solved.candidates and relaxation.matrix.is_cut.any():
            leaner = self._changed(*self._last, [], 1)
            if (again := leaner.solve()).reason is not None:
                self._last = leaner.program, leaner.highs.getBasis()
                yield leaner, again

    def tightened(self, relaxation: FloatRelaxation) -> FloatRelaxation:
        """The relaxation with short cuts for its last node, if it is time to look for them."""
        context, program, parameters = self.context, relaxation.program, self.parameters
        if self._schedule is None:
            self._schedule = Schedule(context, parameters.tree_cuts)
            self._room = len(relaxation.matrix.entries) + 1000
        if not self._schedule.is_due or self._room <= 0 or not len(relaxation.x):
            return relaxation
        began, point = context.work, self._point(relaxation)
        point.longest = parameters.longest_tree_cut
        separators = [separator for separator in self._separators if separator.in_tree]
        if cuts := self._cuts(point, separators, parameters.tree_cuts_at_once):
            relaxation = relaxation.extended(self._with(program, program.rows, cuts))
            self._room -= sum(len(row.form) + 10 for row in cuts)
        self._schedule.rest(began, succeeded=bool(cuts))
        return relaxation

    def _is_flat(self, estimates: Sequence[float], reach: float) -> bool:
        rounds, first, last = self._patience, estimates[0], estimates[-1]
        if len(estimates) <= rounds:
            return False
        scale = min(last - first, 2 * (reach - last))
        recent = last - estimates[-1 - rounds]
        return recent <= self.parameters.stall_share * scale + 1e-7 * abs(first)

    def _point(self, relaxation: FloatRelaxation) -> FractionalPoint:
        self._turn += 1
        return FractionalPoint(relaxation, self._turn, self._hidden)

    @np.errstate(all="ignore")  # a sum that overflows gives no cut
    def _cuts(
        self, point: FractionalPoint, separators: Sequence[Separator], most: int
    ) -> list[WholeRow]:
        found, finders = list[Cut](), list[Contribution]()
        for name, cuts in ("pool", self._pool.cuts), *((s.name, s.cuts) for s in separators):
            with self.context.measuring(name) as record:
                found += cuts(point)
                finders += [record] * (len(found) - len(finders))
        with self.context.measuring("deriving cuts"):
            rows = dict(chosen(found, point, most))
        for place in rows:
            finders[place].gain += 1
        for separator in separators:
            record, (failures, _) = (
                self.context.effort.parts[separator.name],
                self._rests.get(separator.name, (0, 0)),
            )
            failures = 0 if any(finders[place] is record for place in rows) else failures + 1
            self._rests[separator.name] = failures, self._turn + failures
        return [*rows.values()]

    def _changed(
        self, program: Program, basis: Any, added: Sequence[WholeRow], age: float
    ) -> FloatRelaxation:
        """A relaxation at the same basis, with these cuts and without those of this age."""
        ages, self._ages, rows, statuses = self._ages, {}, [], []
        for row, status in zip(program.rows, basis.row_status, strict=True):
            if row.is_cut and status == _BASIC:
                if ages.get(id(row), 0) + 1 >= age:
                    self._pool.add(row)
                    continue
                self._ages[id(row)] = ages.get(id(row), 0) + 1
            rows.append(row)
            statuses.append(status)
        changed = FloatRelaxation(self._with(program, rows, added), self.context)
        start = highspy.HighsBasis()
        start.col_status, start.row_status = basis.col_status, statuses + [_BASIC] * len(added)
        start.valid, start.alien = True, False
        changed.resume(start)
        return changed

    def _with(
        self, program: Program, rows: Sequence[WholeRow], cuts: Sequence[WholeRow]
    ) -> Program:
        """The program with other rows, and with the lemmas of the cuts and of their links."""
        known, trunk = set(map(id, program.trunk)), [*program.trunk]
        hidden = {row.below for row in self._hidden.rows}
        for lemma in (cut.lemma for cut in cuts):
            if hidden and id(lemma) not in known and not callable(lemma.proof):
                used = (premise for leaf, _ in leaves(lemma) for premise, _ in leaf.terms)
                for link in used:
                    if link in hidden and id(link) not in known and isinstance(link, Halfspace):
                        known.add(id(link))
                        trunk.append(link)
            trunk += [lemma] * (id(lemma) not in known)
        return replace(program, rows=[*rows, *cuts], trunk=trunk)
