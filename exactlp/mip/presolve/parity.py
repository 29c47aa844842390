"""Equations in integer columns, read modulo 2.

Gaussian elimination finds the sums of them in which at most one column has an odd coefficient. Such
a sum is x + 2P = b, so a bound of x that has not the parity of b moves by one. With no such x and
an odd b there is no point. That settles puzzles and codes whose relaxations say next to nothing.
"""

from __future__ import annotations

from collections.abc import Iterator

from ..context import Context
from ..program import Program
from ..proof.arguments import Combination, Halfspace, WholeForm, rounded
from .bounds import Refuted, take_bound

_MOST_EQUATIONS = 2000


def use_parities(program: Program, context: Context) -> None:
    """Tighten the bounds that parities exclude."""
    rows = program.rows
    equations = [
        i
        for i, row in enumerate(rows)
        if row.lower == row.upper and isinstance(row.lower, int) and program.is_whole(row.form)
    ]
    if len(equations) > _MOST_EQUATIONS or all(
        a % 2 for i in equations for a in rows[i].form.values()
    ):
        return
    pivots: dict[int, tuple[int, int]] = {}  # by leading bit: the odd columns, and the rows summed
    found = []
    for i in equations:
        context.watch.tick()
        odd, summed = sum(1 << j for j, a in rows[i].form.items() if a % 2), 1 << i
        while odd.bit_length() in pivots:
            pivot = pivots[odd.bit_length()]
            odd, summed = odd ^ pivot[0], summed ^ pivot[1]
            context.work += 0.5
        if odd:
            pivots[odd.bit_length()] = odd, summed
        else:
            found.append((0, summed))
    leading = 0
    for length, (odd, summed) in sorted(pivots.items()):
        while bit := (odd & leading).bit_length():
            odd, summed = odd ^ pivots[bit][0], summed ^ pivots[bit][1]
            context.work += 0.5
        pivots[length], leading = (odd, summed), leading | 1 << length - 1
        if odd.bit_count() == 1:
            found.append((odd, summed))
    for odd, summed in found:
        _tighten(program, odd.bit_length() - 1, [*bits(summed)])


def bits(number: int) -> Iterator[int]:
    """The positions of the bits that are set, the highest first."""
    while number:
        yield (position := number.bit_length() - 1)
        number ^= 1 << position


def _tighten(program: Program, j: int, equations: list[int]) -> None:
    """Use a sum of equations in which only column j is odd, or none if j is -1."""
    b = sum(int(program.rows[i].lower or 0) for i in equations)
    for sign in 1, -1:
        bound = 0 if j < 0 else (program.upper if sign > 0 else program.lower)[j]
        if bound is None or (b - bound) % 2 == 0:
            continue
        # With everything times the sign: x ≤ bound gives P ≥ side, and that gives x ≤ bound - 1.
        twice: WholeForm = {} if j < 0 else {j: -1}
        for i in equations:
            for k, a in program.rows[i].form.items():
                twice[k] = twice.get(k, 0) + a
        form = program.lifted({k: sign * a // 2 for k, a in twice.items() if a})
        side = int(sign * (b - bound) + 1) // 2
        lemma = rounded(form, side, 2, program.terms((i, sign) for i in equations))
        program.trunk.append(lemma)
        terms = [*program.terms((i, -sign) for i in equations), (lemma, 2)]
        if j < 0:
            raise Refuted(program, Combination(0, terms))
        tighter = Halfspace({program.columns[j]: -sign}, 2 * side - sign * b, Combination(1, terms))
        take_bound(program, j, tighter)
