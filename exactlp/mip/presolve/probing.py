"""Probing: try both values of a binary, and keep what holds either way.

- If one value leaves no point, the binary has the other.
- A bound that rises in both cases rises by the lesser of the two.
- A column that is fixed in both cases is a function of the binary, and is later substituted.
"""

from __future__ import annotations

from ..context import Context
from ..domain import Domain
from ..implications import Alternative, Implications
from ..program import Program
from ..proof.arguments import Number
from .bounds import settle


def probe(program: Program, context: Context) -> None:
    """Probe the binaries that are in most rows first. Each success earns work for more."""
    parameters = context.parameters
    if not any(
        upper == 1 for upper, whole in zip(program.upper, program.integer, strict=True) if whole
    ):
        return
    if program.nonzeros > parameters.probing_size:
        return
    settle(domain := Domain(program, context, with_cuts=True))
    implications = Implications(domain)
    until, last = (
        context.work + parameters.probing_work / 10,
        context.work + parameters.probing_work,
    )
    counts = [
        len(domain.sides_of[2 * j]) + len(domain.sides_of[2 * j + 1]) for j in range(program.n)
    ]
    tied: set[int] = set()
    for j in sorted(range(program.n), key=counts.__getitem__, reverse=True):
        if context.work > min(until, last):
            break
        if implications.is_binary(j) and j not in tied:
            context.watch.tick()
            lemmas = len(program.trunk)
            _probe(implications, j, tied)
            until += (len(program.trunk) - lemmas) * parameters.probing_work / 200


def _probe(implications: Implications, j: int, tied: set[int]) -> None:
    domain, program = implications.domain, implications.program
    bounds: dict[int, Number] = {}
    if (one := implications.of(2 * j)) is None or (zero := implications.of(2 * j + 1)) is None:
        false = 2 * j + (one is not None)
        program.trunk.append(implications.denial(false))
        bounds[false ^ 1] = false % 2
    else:
        bounds = {k: min(value, zero[k]) for k, value in one.items() if k in zero}
        steps = [Alternative(k, least, least) for k, least in bounds.items()]
        for k, value in one.items():
            low, high = domain.bounds[k], domain.bounds[k ^ 1]
            if (
                low is not None
                and high == -value
                and zero.get(k ^ 1) == -low
                and k >> 1 not in tied
            ):
                tied.add(k >> 1)
                steps += Alternative(k, value, low), Alternative(k ^ 1, -value, -low)
        rows = implications.rows(2 * j, steps)
        program.trunk += (row.lemma for row in rows)
        for row, mirror in zip(rows[len(bounds) :: 2], rows[len(bounds) + 1 :: 2], strict=True):
            program.rows.append(row._replace(upper=row.lower, above=mirror.lemma, is_cut=False))
    for k, value in bounds.items():
        domain.assume(k, value)
    settle(domain)
