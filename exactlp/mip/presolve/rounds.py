"""The order of the reductions. The cheap ones are repeated until they gain little."""

from __future__ import annotations

from ..context import Context
from ..program import Program
from .bounds import propagate, round_bounds
from .dominated import fix_dominated
from .parity import use_parities
from .probing import probe
from .rows import tighten_rows
from .substitution import substitute


def presolved(program: Program, context: Context) -> Program:
    """A tighter program with the same optimum. It may raise `Refuted`."""
    with context.measuring("presolve") as record:
        columns, program = program.n, program.copy()
        is_as_given = not program.trunk
        round_bounds(program)
        if is_as_given:
            fix_dominated(program, context)
        program = _simplified(program.compacted(), context)
        record.gain += columns - program.n
    for name, reduce in ("parity", use_parities), ("probing", probe):
        if name not in context.parameters.off:
            with context.measuring(name) as record:
                columns, lemmas = program.n, len(program.trunk)
                reduce(program, context)
                if len(program.trunk) > lemmas:
                    program = _simplified(program.compacted(), context)
                record.gain += columns - program.n
    return program


def _simplified(program: Program, context: Context) -> Program:
    while True:
        size = program.n
        if "substitution" not in context.parameters.off:
            substitute(program, context)
        propagate(program, context)
        program = program.compacted()
        is_tighter = tighten_rows(program, context)
        program = program.compacted()
        if size - program.n <= size // 50 and not is_tighter:
            return program
