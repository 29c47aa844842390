"""Tighter bounds: rounded for integer columns, and propagated through the rows."""

from __future__ import annotations

from certificates.rational import Rational

from ..context import Context
from ..domain import Domain
from ..program import Program, short
from ..proof.arguments import Combination, Halfspace, Number, WholeForm, negated, rounded


class Refuted(Exception):  # noqa: N818 - an outcome, not an error
    """The program has no point, by `reason`."""

    def __init__(self, program: Program, reason: Combination) -> None:
        self.program, self.reason = program, reason


def round_bounds(program: Program) -> None:
    """Make the bounds of integer columns whole, and refute bounds that cross."""
    for j, (lower, upper) in enumerate(zip(program.lower, program.upper, strict=True)):
        crossed = lower is not None and upper is not None and lower > upper
        for sign, bound in (1, lower), (-1, upper):
            if bound is None or not (crossed or (program.integer[j] and bound.denominator > 1)):
                continue
            p, q, column = sign * int(bound.numerator), int(bound.denominator), program.columns[j]
            if crossed:
                take_bound(program, j, Halfspace({column: sign * q}, p, Combination(1, [])))
            take_bound(program, j, rounded({column: sign}, -(-p // q), 1, []))


def take_bound(program: Program, j: int, lemma: Halfspace) -> None:
    """Record a lemma that is a tighter bound on a column."""
    program.trunk.append(lemma)
    (a,) = lemma.form.values()
    (program.lower if a > 0 else program.upper)[j] = short(Rational(lemma.side, a))
    lower, upper = program.lower[j], program.upper[j]
    if lower is not None and upper is not None and lower > upper:
        raise Refuted(program, Combination(0, [(lemma, 1)]))


def propagate(program: Program, context: Context) -> None:
    """Tighten the program's bounds by its rows."""
    # A domain is dear to build, so a large program is first asked whether it would find anything.
    if program.nonzeros < context.parameters.probing_size or _can_tighten(program):
        settle(Domain(program, context, with_cuts=True))


def _can_tighten(program: Program) -> bool:
    lower, upper = program.lower, program.upper
    if None in lower or None in upper:
        return True
    widest = max(
        (b - a for a, b in zip(lower, upper, strict=True) if a is not None and b is not None),
        default=0,
    )
    for row in program.rows:
        reach = widest * max(map(abs, row.form.values()), default=0)
        for sign, side in (1, row.upper), (-1, row.lower):
            if side is not None:
                least = least_activity(program, row.form if sign > 0 else negated(row.form))
                if least is None or sign * side - least < reach:
                    return True
    return False


def least_activity(program: Program, form: WholeForm) -> Number | None:
    """The least value of a form within the bounds, if it has one."""
    lower, upper = program.lower, program.upper
    total: Number = 0
    for j, a in form.items():
        if (worst := lower[j] if a > 0 else upper[j]) is None:
            return None
        if worst:
            total += a * worst
    return total


def settle(domain: Domain) -> None:
    """Propagate, and make the new bounds part of the program."""
    conflict = domain.propagate()
    domain.commit()
    if conflict is not None:
        raise Refuted(domain.program, Combination(0, [(domain.premises[conflict], 1)]))
