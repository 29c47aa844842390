"""Cuts from what the value of a binary implies.

If y = 1 lifts the least value of x from l to l', then x ≥ l + (l' - l) y. That is an *implied
bound*. If x is a binary too, the two literals exclude each other, and are grown into a *clique*: of
literals that exclude each other in pairs, at most one is true. A clique is grown greedily, the
heaviest candidate first (Padberg, "On the facial structure of set packing polyhedra", 1973). Its
proof takes the literals in turn: if one is true, the later ones are false.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from ...linalg.approximate import FloatArray
from ..domain import Domain
from ..implications import Alternative, Implications
from ..program import Program, WholeRow
from ..proof.arguments import Argument, Combination, Number
from .point import LEAST_EFFICACY, Cut, FractionalPoint
from .sparse import Indices

_LEAST_VIOLATION = 0.02  # of a clique


class _Implied(NamedTuple):
    """What follows if one literal is true."""

    excluded: frozenset[int]  #: literals of binaries
    literals: Indices  #: of other columns, whose least values rise
    old: FloatArray
    new: FloatArray
    exact: dict[int, Number] | None  #: None if the literal cannot be true


class Implied:
    """Probes literals as they become fractional, and remembers what it has found."""

    name, in_tree = "implied", True

    def __init__(self, program: Program) -> None:
        self.program = program
        self._implications: Implications | None = None
        self._known: dict[int, _Implied] = {}
        self._until = 0.0  # the count of work at which this round's probing ends

    def cuts(self, point: FractionalPoint) -> Iterator[Cut]:
        """Implied bounds and cliques."""
        context, n = point.context, point.n
        columns = (point.is_fractional[:n] & (point.spans[:n] == 1)).nonzero()[0].tolist()
        if not columns or len(point.rows.value) > context.parameters.probing_size:
            return
        if self._implications is None:
            self._implications = Implications(Domain(self.program, context))
            self._implications.domain.undo(0)
        implications = self._implications
        self._until = context.work + context.parameters.probing_work / 10
        values = np.column_stack([point.values[:n], -point.values[:n]]).ravel()  # by literal
        weights = values + np.arange(2 * n) % 2
        heavy = frozenset(
            ((weights > 1e-6) & np.repeat(point.spans[:n] == 1, 2)).nonzero()[0].tolist()
        )
        seeds = [k for j in columns if implications.is_binary(j) for k in (2 * j, 2 * j + 1)]
        listed, covered = weights.tolist(), set[int]()
        for seed in sorted(seeds, key=lambda k: -listed[k]):
            context.watch.tick()
            if (implied := self._of(implications, seed)) is None:
                continue
            if implied.exact is None:
                yield _cut(listed[seed], {seed: -1}, partial(_denial, implications, seed))
                continue
            yield from _bounds(implications, seed, implied, listed[seed], values)
            clique = [seed] if seed not in covered else []
            self._grow(implications, clique, implied.excluded & heavy, listed)
            if (violation := sum(listed[k] for k in clique) - 1) > _LEAST_VIOLATION:
                covered.update(clique)
                derive = partial(self._clique, implications, clique, listed)
                yield _cut(violation, dict.fromkeys(clique, -1), derive)

    def _of(self, implications: Implications, literal: int) -> _Implied | None:
        """None if it is not known, and there is no work left to find out."""
        domain = implications.domain
        if literal not in self._known and domain.context.work < self._until:
            found = implications.of(literal)
            excluded = frozenset(k ^ 1 for k in found or () if implications.is_binary(k >> 1))
            others = [
                k for k in found or () if k ^ 1 not in excluded and domain.bounds[k] is not None
            ]
            old = np.array([domain.bounds[k] for k in others], float)
            exact = None if found is None else {k: found[k] for k in others}
            new = np.array([*(exact or {}).values()], float)
            self._known[literal] = _Implied(excluded, np.array(others, int), old, new, exact)
            domain.context.work += 15 + 0.6 * len(found or ())
        return self._known.get(literal)

    def _grow(
        self,
        implications: Implications,
        clique: list[int],
        pool: frozenset[int],
        weights: list[float],
    ) -> None:
        """Add literals of the pool that all the earlier ones exclude."""
        context = implications.domain.context
        while clique and pool and len(clique) < context.parameters.largest_clique:
            context.work += 3 + 0.2 * len(pool)
            clique.append(max(pool, key=weights.__getitem__))
            implied = self._of(implications, clique[-1])
            pool = frozenset() if implied is None else pool & implied.excluded

    def _clique(
        self, implications: Implications, clique: list[int], weights: list[float]
    ) -> WholeRow | None:
        """The row, with further literals that are false here and so make it stronger elsewhere."""
        if clique[-1] in self._known:
            self._until = max(self._until, implications.domain.context.work + 2000)
            pool = frozenset.intersection(*(self._known[k].excluded for k in clique))
            self._grow(implications, clique, pool, weights)
        form = {k >> 1: 1 if k % 2 else -1 for k in clique}
        if len(form) < len(clique):  # it has both literals of a column
            return None
        side = sum(k % 2 for k in clique) - 1
        return self.program.cut(form, side, partial(_in_turn, implications, clique))


def _in_turn(implications: Implications, clique: list[int]) -> Argument:
    proof: Argument = Combination(1, [])
    for place in reversed(range(len(clique) - 1)):
        if_true = implications.argument(clique[place], {k ^ 1: 1 for k in clique[place + 1 :]})
        proof = implications.either(clique[place], if_true, proof)
    return proof


def _bounds(
    implications: Implications, seed: int, implied: _Implied, weight: float, values: FloatArray
) -> Iterator[Cut]:
    domain, rises = implications.domain, implied.new - implied.old
    violations = implied.old + rises * weight - values[implied.literals]
    domain.context.work += 12 + 0.02 * len(rises)
    for e in (violations > LEAST_EFFICACY * np.hypot(1, rises)).nonzero()[0].tolist():
        k = int(implied.literals[e])
        new, old = (implied.exact or {})[k], domain.bounds[k] or 0
        domain.context.work += 12
        yield _cut(
            violations[e],
            {k: 1, seed: -rises[e]},
            partial(implications.row, seed, Alternative(k, new, old)),
        )


def _denial(implications: Implications, literal: int) -> WholeRow:
    lemma = implications.denial(literal)
    form = {literal >> 1: 1 if literal % 2 else -1}
    return WholeRow(form, lemma.side, None, lemma, lemma, is_cut=True)


def _cut(violation: float, normal: dict[int, float], derive: Callable[[], WholeRow | None]) -> Cut:
    """A cut whose normal is given by literal."""
    literals, entries = np.fromiter(normal, np.intp), np.fromiter(normal.values(), float)
    norm = float(np.sqrt(entries @ entries))
    return Cut(violation / norm, literals >> 1, entries * (1 - 2 * (literals % 2)) / norm, derive)
