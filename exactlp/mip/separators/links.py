"""Variable bounds that no row states, such as x ≤ 9 y from x + z ≤ 500 y and x ≤ 9.

There can be far more of them than the relaxation should hold. The separators may use them all the
same, and only those that a needed cut rests on are proved.
"""

from __future__ import annotations

from heapq import nlargest
from typing import NamedTuple

import numpy as np

from ...linalg.approximate import FloatArray
from ..context import Context
from ..domain import Domain
from ..implications import Alternative, Implications
from ..program import Program, WholeRow
from ..proof.arguments import Number
from .sparse import Indices

_FOR_EACH = 2  # side of a column


class HiddenLinks(NamedTuple):
    """Rows of two entries and a lower side, which are in no relaxation."""

    rows: list[WholeRow]
    columns: Indices
    entries: FloatArray
    sides: FloatArray

    @classmethod
    def of(cls, rows: list[WholeRow]) -> HiddenLinks:
        """These rows."""
        columns = np.array([j for row in rows for j in row.form], np.intp)
        entries = np.array([a for row in rows for a in row.form.values()], float)
        return cls(rows, columns, entries, np.array([row.lower for row in rows], float))


def hidden_links(program: Program, context: Context) -> HiddenLinks:
    """The strongest that the binaries of longer rows imply for those rows' continuous columns."""
    literals: dict[int, set[int]] = {}  # with the columns that they may bound
    stated = set()
    for row in program.rows:
        if len(row.form) == 2:
            stated.add(frozenset(row.form))
        elif not row.is_cut and (flows := {j for j in row.form if not program.integer[j]}):
            wholes = row.form.keys() - flows
            for j in wholes if len(wholes) <= len(flows) else ():
                for sign, side in (1, row.lower), (-1, row.upper):
                    if side is not None and (program.lower[j], program.upper[j]) == (0, 1):
                        literals.setdefault(2 * j + (sign * row.form[j] > 0), set()).update(flows)
    context.work += len(program.rows) + 0.1 * program.nonzeros
    if (
        not literals
        or program.nonzeros > context.parameters.probing_size
        or "links" in context.parameters.off
    ):
        return HiddenLinks.of([])
    implications = Implications(domain := Domain(program, context))
    domain.undo(0)
    found: dict[int, list[tuple[Number, int]]] = {}
    until = context.work + context.parameters.probing_work / 2
    for literal, flows in literals.items():
        context.watch.tick()
        for k, value in ((context.work < until and implications.of(literal)) or {}).items():
            is_new = k >> 1 in flows and frozenset((k >> 1, literal >> 1)) not in stated
            if is_new and domain.bounds[k] is not None:
                found.setdefault(k, []).append((value, literal))
    rows = [
        implications.row(literal, Alternative(k, value, domain.bounds[k] or 0))
        for k, pairs in found.items()
        for value, literal in nlargest(_FOR_EACH, pairs)
    ]
    context.work += 15 * len(rows)
    return HiddenLinks.of(rows)
