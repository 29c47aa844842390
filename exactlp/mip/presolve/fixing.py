"""Columns that the root's reduced costs fix, as a step of the trunk."""

from __future__ import annotations

from collections.abc import Sequence

from certificates.rational import Rational

from ..program import Program
from ..proof.arguments import Combination, Exclusion, Halfspace
from ..relaxation.exact import Fixing

_PARTS = 12  # into which a sum of fixed columns is divided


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
