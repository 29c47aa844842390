"""Presolve, as far as it can be proved: each tightening is a lemma.

One side of a row is Σ a_j x_j ≥ b. Let `room` be how far its greatest activity within the bounds
lies above b, and `need` how far its least lies below.

- With no room the model is infeasible, and with no need the side says nothing.
- No column can fall short of its best bound by more than room/|a_j|. That is a new bound, which
  for an integer column is rounded.
- An integer column with |a_j| > need meets the side by itself with its first step, so `need` will
  do as its coefficient. This shrinks a big M to the least that works.
- If all the columns are integer, the side is rounded to a multiple of the coefficients' gcd.

Reductions that lose feasible points, such as fixing dominated columns, have no proof of this kind.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from math import gcd, lcm

from certificates.rational import Rational

from ..watch import Watch
from .context import Context
from .parameters import Parameters
from .program import Program
from .proof.arguments import (
    Cases,
    Combination,
    Exclusion,
    Halfspace,
    Number,
    Premise,
    WholeForm,
    negated,
    rounded,
)
from .relaxation.exact import Fixing

_PARTS = 12  # into which a sum of fixed columns is divided
_SHORT = 1 << 20  # a longer denominator is rounded away


class Refuted(Exception):  # noqa: N818 - an outcome, not an error
    """The program has no point, by `reason`."""

    def __init__(self, program: Program, reason: Combination) -> None:
        self.program, self.reason = program, reason


def presolved(program: Program, context: Context) -> Program:
    """A tighter program with the same integer points. It may raise `Refuted`."""
    with context.measuring("presolve") as record:
        columns, program = program.n, program.copy()
        _round_bounds(program)
        program = program.compacted()
        while True:
            _Propagation(program, context.parameters).run(context.watch)
            size, program = program.n, program.compacted()
            if size - program.n <= size // 50:
                record.gain += columns - program.n
                return program


def excluding(program: Program, fixing: Fixing) -> Program:
    """The program with the columns fixed that reduced costs fix at its root.

    One split excludes that any of them moves. A bound for each column follows from the sum of all,
    by way of ever shorter sums, since a leaf takes as long as the forms that it uses.
    """
    program, reason = program.copy(), fixing.reason.unpacked(program)
    values = {
        j: int((program.lower if s > 0 else program.upper)[j] or 0) for j, s in fixing.signs.items()
    }

    def at_bounds(columns: Sequence[int], proof: Combination | None) -> Halfspace:
        form = {j: -fixing.signs[j] for j in columns}
        return Halfspace(program.lifted(form), sum(a * values[j] for j, a in form.items()), proof)

    kept = at_bounds([*values], None)
    moved = (excluded := kept.opposite()), int(Rational(fixing.gain) * reason.weight)
    program.trunk.append(
        Exclusion(excluded, kept, Combination(reason.weight, [*reason.terms, moved]), fixing.bound)
    )
    waiting = [([*values], kept)]
    while waiting:
        columns, whole = waiting.pop()
        size = -(-len(columns) // _PARTS)
        for start in range(0, len(columns), size) if len(columns) > 1 else ():
            part = columns[start : start + size]
            program.trunk.append(fact := at_bounds(part, Combination(1, [(whole, 1)])))
            waiting.append((part, fact))
    for j, value in values.items():
        program.lower[j] = program.upper[j] = value
    return program


def _round_bounds(program: Program) -> None:
    for j, (lower, upper) in enumerate(zip(program.lower, program.upper, strict=True)):
        if lower is not None and upper is not None and lower > upper:
            _set_bound(program, j, 1, lower, 1, [])
        if program.integer[j]:
            if lower is not None and lower.denominator != 1:
                _set_bound(program, j, 1, lower, 1, [])
            if upper is not None and upper.denominator != 1:
                _set_bound(program, j, -1, -upper, 1, [])


def _set_bound(
    program: Program, j: int, sign: int, least: Number, size: int, premises: Sequence[Premise]
) -> None:
    """Record that sign × x_j ≥ least, which the premises prove `size` times over."""
    column, p, q = program.columns[j], int(least.numerator), int(least.denominator)
    if program.integer[j] and q > 1:
        p, q = -(-p // q), 1
        fact = rounded({column: sign}, p, size, [(premise, 1) for premise in premises])
    else:
        fact = Halfspace(
            {column: sign * q}, p, Combination(size, [(premise, q) for premise in premises])
        )
    program.trunk.append(fact)
    (program.lower if sign > 0 else program.upper)[j] = Rational(sign * p, q) if q > 1 else sign * p
    lower, upper = program.lower[j], program.upper[j]
    if lower is not None and upper is not None and lower > upper:
        raise Refuted(program, Combination(0, [(fact, 1)]))


class _Propagation:
    """Visits the rows, and again those whose columns' bounds have moved."""

    def __init__(self, program: Program, parameters: Parameters) -> None:
        self.program, self.parameters = program, parameters
        self.moved: list[int] = []

    def run(self, watch: Watch) -> None:
        rows = self.program.rows
        rows_of: list[list[int]] = []
        visits, queue = [0] * len(rows), deque(range(len(rows)))
        queued = set(queue)
        while queue:
            watch.tick()
            queued.remove(i := queue.popleft())
            visits[i] += 1
            self._visit(i)
            if self.moved and not rows_of:
                rows_of = [[] for _ in self.program.columns]
                for k, row in enumerate(rows):
                    for j in row.form:
                        rows_of[j].append(k)
            for k in (k for j in self.moved for k in rows_of[j]):
                if k not in queued and visits[k] < self.parameters.row_visits:
                    queued.add(k)
                    queue.append(k)
            self.moved.clear()

    def _visit(self, i: int) -> None:
        program = self.program
        self._divide(i)
        row = program.rows[i]
        if row.lower is not None and row.upper is not None and row.lower > row.upper:
            q = int(row.lower.denominator)
            form = program.lifted({j: q * a for j, a in row.form.items()})
            fact = Halfspace(form, int(row.lower * q), Combination(1, [(row.below, q)]))
            program.trunk.append(fact)  # a leaf cannot use both sides of one row
            raise Refuted(program, Combination(0, [(fact, 1), (row.above, q)]))
        if row.lower is not None and not self._binds(row.form, row.lower, row.below, row.is_cut):
            row = row._replace(lower=None) if row.lower != row.upper else row
        if row.upper is not None:
            binds = self._binds(negated(row.form), -row.upper, row.above, row.is_cut)
            row = row if binds or row.lower == row.upper else row._replace(upper=None)
        if all(program.lower[j] == program.upper[j] is not None for j in row.form):
            row = row._replace(lower=None, upper=None) if not self.moved else row
        program.rows[i] = row
        if row.upper is None and row.lower is not None:
            self._shrink(i, row.form, row.lower, row.below)
        elif row.lower is None and row.upper is not None:
            self._shrink(i, negated(row.form), -row.upper, row.above)

    def _divide(self, i: int) -> None:
        """Make a row of integer columns primitive, and its sides whole."""
        program, row = self.program, self.program.rows[i]
        divisor = gcd(*row.form.values())
        whole = all(side is None or side.denominator == 1 for side in (row.lower, row.upper))
        if not divisor or (divisor == 1 and whole) or not program.is_whole(row.form):
            return
        form = {j: a // divisor for j, a in row.form.items()}
        if row.lower is not None:
            side = -int(-row.lower // divisor)
            fact = rounded(program.lifted(form), side, divisor, [(row.below, 1)])
            program.trunk.append(fact)
            row = row._replace(lower=side, below=fact)
        if row.upper is not None:
            side = int(row.upper // divisor)
            fact = rounded(program.lifted(negated(form)), -side, divisor, [(row.above, 1)])
            program.trunk.append(fact)
            row = row._replace(upper=side, above=fact)
        program.rows[i] = row._replace(form=form)

    def _binds(self, form: WholeForm, side: Number, premise: Premise, is_cut: bool) -> bool:
        """Tighten bounds by form·x ≥ side, and say whether it still excludes anything."""
        program, lower, upper = self.program, self.program.lower, self.program.upper
        room, endless = -side, []
        for j, a in form.items():
            if (best := upper[j] if a > 0 else lower[j]) is None:
                endless.append(j)
            elif best:
                room += a * best
        if not endless and room < 0:
            raise Refuted(program, Combination(0, [(premise, 1)]))
        for j in form if not endless else endless if len(endless) == 1 else ():
            a, low, high = form[j], lower[j], upper[j]
            if low is not None and high is not None and abs(a) * (high - low) <= room:
                continue
            if program.integer[j] or not is_cut:
                best = (high if a > 0 else low) or 0
                self._tighten(j, a, Rational(a * best - room) / abs(a), premise, len(form) == 1)
        least = self._least(form)
        return least is None or least < side

    def _tighten(self, j: int, a: int, least: Rational, premise: Premise, alone: bool) -> None:
        """Take sign(a) × x_j ≥ least as a bound, if it is worth a lemma or replaces its row."""
        program, sign = self.program, 1 if a > 0 else -1
        old, far = (program.lower[j], program.upper[j])[::sign]
        if not (program.integer[j] or alone or (far is not None and least >= sign * far)):
            if least.denominator > _SHORT:
                least = Rational(least * _SHORT // 1, _SHORT)
            if old is not None:
                span = abs(Rational(old)) + 1 if far is None else abs(Rational(far - old))
                if least - sign * old < Rational(str(self.parameters.least_tightening)) * span:
                    return
        if old is None or least > sign * old:
            _set_bound(program, j, sign, least, abs(a), [premise])
            self.moved.append(j)

    def _least(self, form: WholeForm) -> Number | None:
        lower, upper = self.program.lower, self.program.upper
        total: Number = 0
        for j, a in form.items():
            if (worst := lower[j] if a > 0 else upper[j]) is None:
                return None
            if worst:
                total += a * worst
        return total

    def _shrink(self, i: int, form: WholeForm, side: Number, premise: Premise) -> None:
        """Cut down the coefficients of integer columns that meet form·x ≥ side in one step."""
        program = self.program
        if (least := self._least(form)) is None or (need := side - least) <= 0:
            return
        large = [j for j, a in form.items() if abs(a) > need and program.integer[j]]
        large = [j for j in large if program.lower[j] != program.upper[j]]
        if not large or (q := lcm(need.denominator, side.denominator)) > _SHORT:
            return
        signs = {j: 1 if form[j] > 0 else -1 for j in large}
        worst = {
            j: int((program.lower if s > 0 else program.upper)[j] or 0) for j, s in signs.items()
        }
        size = int(need * q)
        new = {j: signs[j] * size if j in signs else q * a for j, a in form.items()}
        new_side = int(q * side) - sum((q * form[j] - new[j]) * worst[j] for j in large)
        some = Halfspace(program.lifted(signs), sum(signs[j] * worst[j] for j in large) + 1)
        none, excess = some.opposite(), q * max(abs(form[j]) for j in large) - size
        proof = Cases(
            some,
            none,
            Combination(1, [(some, size)]),
            Combination(1, [(premise, q), (none, excess)]),
        )
        program.trunk.append(fact := Halfspace(program.lifted(new), new_side, proof))
        program.rows[i] = program.rows[i]._replace(form=new, lower=new_side, upper=None, below=fact)
        self._divide(i)
