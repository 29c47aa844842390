"""Tighter and fewer rows.

One side of a row is Σ a_j x_j ≥ b. Let `need` be how far its least activity lies below b.

- With no need, the side says nothing.
- An integer column with |a_j| > need meets the side by itself with its first step, so `need` will
  do as its coefficient. This shrinks a big M to the least that works.
- If all the columns are integer, the side is rounded to a multiple of the coefficients' gcd.
- Rows with the same form, up to its sign, are one row.
"""

from __future__ import annotations

from math import gcd, lcm

from ..context import Context
from ..domain import SHORT
from ..program import Program, WholeRow
from ..proof.arguments import (
    Cases,
    Combination,
    Halfspace,
    Number,
    Premise,
    WholeForm,
    negated,
    rounded,
)
from .bounds import Refuted, least_activity


def tighten_rows(program: Program, context: Context) -> bool:
    """Change the rows in place, and say whether that may lead to more than a little else."""
    rows, changes = program.rows, 0
    first: dict[frozenset[tuple[int, int]], int] = {}  # the first row with each form
    for i, before in enumerate(rows):
        context.watch.tick()
        context.work += 6 + 0.6 * len(before.form)
        _divide(program, i)
        changes += rows[i] is not before
        _refute_if_empty(program, rows[i])
        _tighten(program, i)
        row = rows[i]
        if row.form and not row.is_cut and (row.lower is not None or row.upper is not None):
            key = frozenset(
                (row.form if row.form[min(row.form)] > 0 else negated(row.form)).items()
            )
            if (k := first.setdefault(key, i)) != i:
                rows[k], rows[i] = _joined(rows[k], row), row._replace(lower=None, upper=None)
                _refute_if_empty(program, rows[k])
                changes += rows[k].lower == rows[k].upper
    return changes > len(rows) // 50


def _refute_if_empty(program: Program, row: WholeRow) -> None:
    for sign, side, premise in ((1, row.lower, row.below), (-1, row.upper, row.above)):
        if not row.form and side is not None and sign * side > 0:
            raise Refuted(program, Combination(0, [(premise, 1)]))
    if row.lower is not None and row.upper is not None and row.lower > row.upper:
        q = int(row.lower.denominator)
        form = program.lifted({j: q * a for j, a in row.form.items()})
        lemma = Halfspace(form, int(row.lower * q), Combination(1, [(row.below, q)]))
        program.trunk.append(lemma)  # a leaf cannot use both sides of one row
        raise Refuted(program, Combination(0, [(lemma, 1), (row.above, q)]))


def _tighten(program: Program, i: int) -> None:
    row = program.rows[i]
    if row.lower != row.upper or not row.form:
        if row.lower is not None and _is_implied(program, row.form, row.lower):
            row = row._replace(lower=None)
        if row.upper is not None and _is_implied(program, negated(row.form), -row.upper):
            row = row._replace(upper=None)
    program.rows[i] = row
    if row.upper is None and row.lower is not None:
        _shrink(program, i, row.form, row.lower, row.below)
    elif row.lower is None and row.upper is not None:
        _shrink(program, i, negated(row.form), -row.upper, row.above)


def _is_implied(program: Program, form: WholeForm, side: Number) -> bool:
    return (least := least_activity(program, form)) is not None and least >= side


def _joined(row: WholeRow, other: WholeRow) -> WholeRow:
    """One row with the tighter sides of two."""
    if other.form != row.form:
        lower, upper = (None if side is None else -side for side in (other.upper, other.lower))
        other = WholeRow(row.form, lower, upper, other.above, other.below)
    if other.lower is not None and (row.lower is None or other.lower > row.lower):
        row = row._replace(lower=other.lower, below=other.below)
    if other.upper is not None and (row.upper is None or other.upper < row.upper):
        row = row._replace(upper=other.upper, above=other.above)
    return row


def _divide(program: Program, i: int) -> None:
    """Make a row of integer columns primitive, and its sides whole."""
    row = program.rows[i]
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


def _shrink(program: Program, i: int, form: WholeForm, side: Number, premise: Premise) -> None:
    """Cut down the coefficients of integer columns that meet form·x ≥ side in one step."""
    if (least := least_activity(program, form)) is None or (need := side - least) <= 0:
        return
    large = [j for j, a in form.items() if abs(a) > need and program.integer[j]]
    large = [j for j in large if program.lower[j] != program.upper[j]]
    if not large or (q := lcm(need.denominator, side.denominator)) > SHORT:
        return
    signs = {j: 1 if form[j] > 0 else -1 for j in large}
    worst = {j: int((program.lower if s > 0 else program.upper)[j] or 0) for j, s in signs.items()}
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
    _divide(program, i)
