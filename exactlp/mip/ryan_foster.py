"""Forms to split on in a set-partitioning model: whether two rows are covered by the same column.

Among thousands of columns, a split that sets one of them to 0 changes next to nothing. The sum of
the columns that cover both of two rows is 0 or 1 as well, and either case excludes many columns
(Ryan and Foster, "An integer programming approach to scheduling", 1981). There are too many pairs
to hold, so a few are added whenever a node leaves them fractional. They then compete with the
columns by their pseudocosts.
"""

from __future__ import annotations

from collections import Counter
from itertools import combinations

from .context import Context, Schedule
from .program import Program, WholeRow
from .relaxation.floats import FloatRelaxation

_WIDE = 10  # columns for each row
_FEWEST_COLUMNS = 4
_LEAST_PART = 0.15


class RyanFoster:
    """Adds forms to the relaxation of one tree."""

    def __init__(self, program: Program, context: Context) -> None:
        self._rows_of: dict[int, list[int]] = {}
        self._known: set[tuple[int, int]] = set()
        self._room = program.nonzeros
        self._schedule = Schedule(context, context.parameters.ryan_foster)
        for i, row in enumerate(program.rows) if program.n > _WIDE * len(program.rows) else ():
            if _partitions(program, row):
                for j in row.form:
                    self._rows_of.setdefault(j, []).append(i)

    def added(self, relaxation: FloatRelaxation) -> FloatRelaxation:
        """The relaxation with forms that its last solution leaves fractional, if any are due."""
        context, program = relaxation.context, relaxation.program
        if not self._rows_of or self._room <= 0 or not self._schedule.is_due:
            return relaxation
        began, sums = context.work, Counter[tuple[int, int]]()
        for j in (relaxation.x > 1e-6).nonzero()[0].tolist():
            sums.update(dict.fromkeys(combinations(self._rows_of.get(j, ()), 2), relaxation.x[j]))
        context.work += 100 + len(sums)
        scored = []
        for (i, k), total in sums.items():
            if (part := min(total, 1 - total)) > _LEAST_PART and (i, k) not in self._known:
                first, second = program.rows[i].form.keys(), program.rows[k].form.keys()
                both = len(first & second)
                context.work += 0.05 * min(len(first), len(second))
                if both >= _FEWEST_COLUMNS:
                    scored.append((part * both * (len(first) + len(second) - 2 * both), i, k))
        forms = []
        for _, i, k in sorted(scored, reverse=True)[: context.parameters.pairs_at_once]:
            self._known.add((i, k))
            forms.append({j: 1 for j in program.rows[i].form if j in program.rows[k].form})
            self._room -= len(forms[-1])
        if forms:
            relaxation = relaxation.extended(*program.with_forms(forms))
        self._schedule.rest(began)
        return relaxation


def _partitions(program: Program, row: WholeRow) -> bool:
    ones = row.lower == row.upper == 1 and {*row.form.values()} == {1}
    return ones and all(program.integer[j] and program.lower[j] == 0 for j in row.form)
