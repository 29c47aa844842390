"""Columns that can be taken to be at a bound, without loss of generality.

A side of a row is *idle* if the bounds alone meet it. A column that can move toward a bound with no
harm to the objective or to a side that is not idle is fixed there; that is dual fixing. Column j
*dominates* k if raising j and lowering k by as much does no such harm (Gamrath, Koch, Martin,
Miltenberger and Weninger, 2015). Then k is fixed at its lower bound if j has no upper bound, or if
both are binary and a row keeps them from both being 1.

The checker judges a move by the model's own rows. So this comes before all that changes them.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

from certificates.rational import Rational

from ..context import Context
from ..program import Program
from ..proof.arguments import Dominance, Number, WholeForm, negated, rounded
from .bounds import least_activity, take_bound

_MOST_PASSES = 5
_LONGEST_IDLE = 200  # entries; each step that harms a side has it checked again


def fix_dominated(program: Program, context: Context) -> None:
    """Fix columns of a program that still has the model's rows and columns."""
    if "dominated" not in context.parameters.off:
        with context.measuring("dominated") as record:
            moves, steps = _Moves(program, context), len(program.trunk)
            moves.fix_singles()
            if moves.fix_pairs():
                moves.fix_singles()
            record.gain += sum(isinstance(step, Dominance) for step in program.trunk[steps:])


class _Moves:
    def __init__(self, program: Program, context: Context) -> None:
        self.program, self.context, model = program, context, program.objective.model
        self.columns = model.columns
        self.costs = model.costs if model.sign > 0 else [-cost for cost in model.costs]
        self._idle: dict[tuple[int, bool], bool] = {}  # as of when it was first asked in this pass

    def fix_singles(self) -> None:
        program = self.program
        for _ in range(_MOST_PASSES):
            self.context.watch.tick()
            self.context.work += 1.5 * program.n
            self._idle, steps = {}, len(program.trunk)
            for j, cost in enumerate(self.costs):
                for sign, bound in (-1, program.lower[j]), (1, program.upper[j]):
                    if bound is not None and sign * cost <= 0 and self._is_free(j):
                        rates = ((i, sign * a) for i, a in self.columns[j].items())
                        if (idle := self._harmed(rates)) is not None:
                            self._fix(j, sign, {j: sign}, idle)
            if len(program.trunk) == steps:
                return

    def fix_pairs(self) -> bool:
        program, context, steps = self.program, self.context, len(self.program.trunk)
        until = context.work + context.parameters.pairs_work * (program.nonzeros + 2000)
        for k, others in self._candidates():
            for j in others:
                if context.work > until or not self._is_free(k):
                    break
                context.work += 0.2
                if j != k and self.costs[j] <= self.costs[k] and self._is_free(j):
                    self._try(j, k)
        return len(program.trunk) > steps

    def _candidates(self) -> Iterator[tuple[int, Iterable[int]]]:
        """Each column with some that may dominate it: of the same equations, or of a short row."""
        program, rows = self.program, self.program.rows
        equations = {i for i, row in enumerate(rows) if row.lower == row.upper is not None}
        groups: dict[frozenset[int], list[int]] = {}
        for k, column in enumerate(self.columns):
            if program.lower[k] is not None and column:
                groups.setdefault(frozenset(equations.intersection(column)), []).append(k)
        self.context.work += program.n + 0.05 * program.nonzeros
        loose = groups.pop(frozenset(), [])
        for group in sorted(groups.values(), key=len):
            group.sort(key=self.costs.__getitem__)
            yield from ((k, group) for k in reversed(group) if len(group) > 1)
        for k in loose:
            yield k, rows[min(self.columns[k], key=lambda i: len(rows[i].form))].form

    def _try(self, j: int, k: int) -> None:
        program, first, second = self.program, self.columns[j], self.columns[k]
        lower, upper, integer = program.lower, program.upper, program.integer
        is_endless = upper[j] is None and (integer[k] or not integer[j])
        if not is_endless and not (self._is_binary(j) and self._is_binary(k)):
            return
        self.context.work += 2
        if (idle := self._harmed(_differences(first, second))) is None:
            return
        if is_endless:
            self._fix(k, -1, {j: 1, k: -1}, idle)
            return
        for i in first.keys() & second.keys():
            row = program.rows[i]
            sign, side = (1, row.upper) if row.form[j] > 0 else (-1, row.lower)
            self.context.work += 2 + 0.2 * len(row.form)
            if side is not None and sign * row.form[k] > 0:
                least = least_activity(program, row.form if sign > 0 else negated(row.form))
                both = abs(row.form[j] + row.form[k])
                if least is not None and least + both > sign * side:
                    move, low = {j: 1, k: -1}, int(lower[k] or 0)
                    needs = [*idle, move, negated(move)]
                    fact = Dominance(move, int(lower[j] or 0) - low, None, move, needs)
                    terms = [(row.above if sign > 0 else row.below, 1), (fact, abs(row.form[j]))]
                    program.trunk.append(fact)
                    take_bound(program, k, rounded({k: -1}, -low, both, terms))
                    return

    def _is_free(self, j: int) -> bool:
        return self.program.lower[j] is None or self.program.lower[j] != self.program.upper[j]

    def _is_binary(self, j: int) -> bool:
        lower, upper = self.program.lower[j], self.program.upper[j]
        return self.program.integer[j] and lower is not None and upper == lower + 1

    def _harmed(self, rates: Iterable[tuple[int, Number]]) -> list[WholeForm] | None:
        """The forms of the sides that a move harms, if all are idle. `rates` are by row."""
        program, harmed = self.program, []
        for i, rate in rates:
            row, is_lower = program.rows[i], rate < 0
            if rate and (side := row.lower if is_lower else row.upper) is not None:
                if len(row.form) > _LONGEST_IDLE or row.lower == row.upper:
                    return None
                if (i, is_lower) not in self._idle:
                    self.context.work += 1 + 0.15 * len(row.form)
                    least = least_activity(program, row.form if is_lower else negated(row.form))
                    limit = side if is_lower else -side
                    self._idle[i, is_lower] = least is not None and least >= limit
                if not self._idle[i, is_lower]:
                    return None
                harmed.append((row.form, is_lower))
        return [form if is_lower else negated(form) for form, is_lower in harmed]

    def _fix(self, j: int, sign: int, direction: WholeForm, idle: list[WholeForm]) -> None:
        """Assume that a column is at its upper bound for the sign 1, and at its lower for -1."""
        program = self.program
        bound = Rational((program.upper if sign > 0 else program.lower)[j] or 0)
        form, side = {j: sign * int(bound.denominator)}, sign * int(bound.numerator)
        take_bound(program, j, Dominance(form, side, None, direction, [*idle, {j: -sign}]))


def _differences(
    first: Mapping[int, Rational], second: Mapping[int, Rational]
) -> Iterator[tuple[int, Number]]:
    yield from ((i, first.get(i, 0) - a) for i, a in second.items())
    yield from ((i, a) for i, a in first.items() if i not in second)
