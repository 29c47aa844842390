"""Eliminating a column by an equation that has it.

The equation is added to each other row that has the column, and to the costs. The column's bounds
become a row on the equation's other columns, unless their own bounds imply it. That row is on
integer columns alone if the column was an *implied integer*, and is then rounded like any such row.
Each changed side is a lemma, so the proof is still about the model's own rows.

A column goes if it is one of two in its equation, if it is in no other row, or if its bounds are
implied and the rows hardly grow. An integer column goes only if it is ± another plus a whole
number.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from math import gcd, lcm

from ..context import Context
from ..program import Elimination, Program, WholeRow, short
from ..proof.arguments import Combination, Halfspace, Number, Premise, WholeForm, negated
from .bounds import least_activity

_LONGEST_PIVOT = 1 << 20  # a row is multiplied by no more than this
_SMALLEST_PIVOT = 1000  # times less than the largest coefficient of its equation
_LONGEST_ENTRY = 1 << 50  # that an elimination may make, so that floats can still hold the rows
_MOST_FILL = 4  # entries


@dataclass(slots=True)
class _Changed:
    """`scale` times a row, plus multiples of equations."""

    form: WholeForm
    scale: int = 1
    shift: Number = 0  #: what the equations add to the sides
    added: list[tuple[WholeRow, int]] = field(default_factory=list)

    def eliminate(self, j: int, equation: WholeRow) -> None:
        pivot, form = equation.form[j], self.form
        times = abs(pivot) // gcd(pivot, form[j])
        y = -times * form[j] // pivot
        if times > 1:
            form.update({k: times * a for k, a in form.items()})
            self.scale, self.shift = times * self.scale, times * self.shift
            self.added = [(row, times * z) for row, z in self.added]
        for k, a in equation.form.items():
            if total := form.get(k, 0) + y * a:
                form[k] = total
            else:
                del form[k]
        self.shift += y * (equation.lower or 0)
        self.added.append((equation, y))

    def terms(self, sign: int) -> list[tuple[Premise, int]]:
        return [(row.below if sign * y > 0 else row.above, abs(y)) for row, y in self.added]


def substitute(program: Program, context: Context) -> None:
    """Eliminate what columns can go. They are left fixed at 0, and in no row."""
    rows = program.rows
    equations = [i for i, row in enumerate(rows) if row.lower == row.upper is not None]
    if any(len(rows[i].form) == 2 or not program.is_whole(rows[i].form) for i in equations):
        substitution = _Substitution(program, context)
        for i in sorted(equations, key=lambda i: len(rows[i].form)):
            context.watch.tick()
            substitution.use(i)
        substitution.finish()


def implied_integers(program: Program) -> list[WholeForm]:
    """The sums of integer columns that continuous columns equal, or did. They can be split on."""
    places = {column: j for j, column in enumerate(program.columns)}
    gone = {elimination.column for elimination in program.eliminated}
    rests = [
        {places[k]: a for k, a in rest.items() if k in places}
        for _, _, rest, _ in program.eliminated
        if gone.isdisjoint(rest)
    ]
    for row in program.rows:
        if row.lower == row.upper and not program.is_whole(row.form):
            rest = {j: a for j, a in row.form.items() if program.integer[j]}
            rests += [rest] * (len(rest) == len(row.form) - 1)
    # With unlike coefficients, a step of the sum is too small to be worth a split.
    even = (
        r for r in rests if len(r) > 2 and program.is_whole(r) and len({*map(abs, r.values())}) == 1
    )
    return [{j: 1 if a > 0 else -1 for j, a in rest.items()} for rest in even]


class _Substitution:
    def __init__(self, program: Program, context: Context) -> None:
        self.program, self.context = program, context
        self.rows_of: list[set[int]] = [set() for _ in program.columns]
        for i, row in enumerate(program.rows):
            for j in row.form:
                self.rows_of[j].add(i)
        self.changed: dict[int, _Changed] = {}
        self.cost = _Changed(dict(program.cost))
        context.work += 0.2 * program.nonzeros

    def use(self, i: int) -> None:
        """Eliminate a column of this equation, if one suits."""
        program, equation = self.program, self._settled(i)
        self.context.work += 5 + 1.5 * len(equation.form)
        if (j := self._column(equation)) is None:
            return
        for k in sorted(self.rows_of[j] - {i}):
            if k not in self.changed:
                self.changed[k] = _Changed(dict(program.rows[k].form))
            self.changed[k].eliminate(j, equation)
            for other in equation.form:
                (set.add if other in self.changed[k].form else set.discard)(self.rows_of[other], k)
            self.context.work += 10 + len(equation.form)
        if j in self.cost.form:
            self.cost.eliminate(j, equation)
        pivot, side = equation.form[j], equation.lower or 0
        rest = {k: a for k, a in equation.form.items() if k != j}
        program.eliminated.append(
            Elimination(program.columns[j], pivot, program.lifted(rest), side)
        )
        least, most = _sides_of_rest(program, equation, j)
        program.rows[i] = self._proved(
            rest, least, most, [(equation.below, 1)], [(equation.above, 1)]
        )
        program.lower[j] = program.upper[j] = 0

    def finish(self) -> None:
        """Give each changed row its lemmas, and the costs theirs."""
        program, cost = self.program, self.cost
        for i in [*self.changed]:
            self._settled(i)
        if cost.added:
            lemma, terms = program.cost_lemma or Halfspace({}, 0), cost.terms(-1)
            form = dict(lemma.form)
            for sign, costs in (1, program.cost), (-1, cost.form):
                for j, a in program.lifted(costs).items():
                    form[j] = form.get(j, 0) + sign * a
            terms += [(lemma, 1)] if program.cost_lemma else []
            form = {j: a for j, a in form.items() if a}
            program.cost_lemma = Halfspace(
                form, lemma.side - int(cost.shift), Combination(1, terms)
            )
            program.trunk.append(program.cost_lemma)
            program.cost, program.offset = cost.form, program.offset - cost.shift

    def _column(self, equation: WholeRow) -> int | None:
        program, form, side = self.program, equation.form, equation.lower
        if side is None or side != equation.upper or len(form) < 2:
            return None
        largest, scored = max(map(abs, form.values())), []
        is_tie = (
            len(form) == 2 and largest == 1 and side.denominator == 1 and program.is_whole(form)
        )
        for j, a in form.items():
            others, cost = len(self.rows_of[j]) - 1, self.cost.form.get(j, 0)
            fill = (len(form) - 2) * others - len(form)
            if (is_tie or not program.integer[j]) and fill <= _MOST_FILL and not cost % a:
                is_stable = largest <= _SMALLEST_PIVOT * abs(a) and abs(a) <= _LONGEST_PIVOT
                if is_stable and (cost // a * side).denominator == 1:
                    scored.append((others, j))
        for others, j in sorted(scored)[:5]:
            suits = (
                len(form) == 2 or not others or _sides_of_rest(program, equation, j) == (None, None)
            )
            if suits and (largest == 1 or self._stays_short(j, largest)):
                return j
        return None

    def _stays_short(self, j: int, largest: int) -> bool:
        rows = [self.changed.get(k) or _Changed(self.program.rows[k].form) for k in self.rows_of[j]]
        sizes = (max(abs(row.form.get(j, 0)), row.scale << 20) for row in (*rows, self.cost))
        return max(sizes) * largest <= _LONGEST_ENTRY

    def _settled(self, i: int) -> WholeRow:
        """A row with all the changes so far, and their lemmas."""
        rows = self.program.rows
        if (changed := self.changed.pop(i, None)) is not None:
            row, scale = rows[i], changed.scale
            lower, upper = (None if s is None else scale * s + changed.shift for s in row[1:3])
            below = [(row.below, scale), *changed.terms(1)]
            above = [(row.above, scale), *changed.terms(-1)]
            rows[i] = self._proved(changed.form, lower, upper, below, above)._replace(
                is_cut=row.is_cut
            )
        return rows[i]

    def _proved(
        self,
        form: WholeForm,
        lower: Number | None,
        upper: Number | None,
        below: list[tuple[Premise, int]],
        above: list[tuple[Premise, int]],
    ) -> WholeRow:
        """A row in lowest whole terms. Each side gets a lemma, from the terms that add up to it."""
        sides = [side for side in (lower, upper) if side is not None]
        times = lcm(*(int(side.denominator) for side in sides))
        common = gcd(*(times * a for a in form.values()), *(int(times * s) for s in sides)) or 1
        form = {j: times * a // common for j, a in form.items()}
        lower, upper = (None if s is None else int(times * s) // common for s in (lower, upper))
        lifted = self.program.lifted(form)
        lemmas = Halfspace(lifted, lower or 0), Halfspace(negated(lifted), -(upper or 0))
        for lemma, side, terms in zip(lemmas, (lower, upper), (below, above), strict=True):
            if side is not None:
                lemma.proof = Combination(common, [(premise, times * y) for premise, y in terms])
                self.program.trunk.append(lemma)
        self.context.work += 20 + len(form)
        return WholeRow(form, lower, upper, *lemmas)


def _sides_of_rest(
    program: Program, equation: WholeRow, j: int
) -> tuple[Number | None, Number | None]:
    """What a column's bounds say of the rest of its equation, if the rest's own bounds do not."""
    pivot, side = equation.form[j], equation.lower or 0
    rest = {k: a for k, a in equation.form.items() if k != j}
    sides: list[Number | None] = []
    bounds = (program.upper[j], program.lower[j])[:: 1 if pivot > 0 else -1]
    for sign, bound in zip((1, -1), bounds, strict=True):
        limit = None if bound is None else short(side - pivot * bound)
        least = (
            None if limit is None else least_activity(program, rest if sign > 0 else negated(rest))
        )
        sides.append(
            None if limit is None or (least is not None and least >= sign * limit) else limit
        )
    return sides[0], sides[1]
