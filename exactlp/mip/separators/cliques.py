"""Clique cuts: of binaries that exclude each other in pairs, at most one is true.

A *literal* is a binary column x, or 1 - x. A row *packs* the literals of which any one uses up all
its room. So x + y ≤ 1 packs x and y, and the row x + y ≤ w of a colouring model packs x, y and
1 - w. A clique is grown greedily from each fractional literal, the heaviest candidate first
(Padberg, "On the facial structure of set packing polyhedra", 1973).

The proof takes the literals in turn. If one is true, the rows that pack it with the later ones make
those false. If it is false, it goes on to the next.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import lcm
from typing import NamedTuple, TypeAlias

from ..program import Program, WholeRow
from ..proof.arguments import Argument, Cases, Combination, Halfspace, Premise
from .point import Cut, FractionalPoint

Literal: TypeAlias = int  #: 2j for x_j, and 2j + 1 for 1 - x_j

_MOST_NONZEROS = 100_000
_LONGEST_PACKING = 200  # a clique with such rows would take too long to check
_MOST_SEEDS, _LARGEST = 200, 60
_LEAST_VIOLATION = 0.02


class _Packing(NamedTuple):
    """room × Σ literals ≤ room, by the premise and the columns' bounds."""

    literals: frozenset[Literal]
    room: int
    premise: Premise


class Cliques:
    """The packings of a program, from which cuts are found at one point after another."""

    name, in_tree = "clique", False

    def __init__(self, program: Program) -> None:
        self.program = program
        self._packings: dict[Literal, list[_Packing]] = {}
        self._neighbours: dict[Literal, frozenset[Literal]] = {}
        for packing in _packings(program) if program.nonzeros <= _MOST_NONZEROS else ():
            for literal in packing.literals:
                self._packings.setdefault(literal, []).append(packing)

    def cuts(self, point: FractionalPoint) -> Iterator[Cut]:
        """The violated cliques that a greedy search finds."""
        context, x = point.context, point.x
        weights = {k: 1 - x[k // 2] if k % 2 else x[k // 2] for k in self._packings}
        heavy = sorted((k for k in weights if weights[k] > 1e-6), key=lambda k: -weights[k])
        support, covered = frozenset(heavy), set[Literal]()
        for seed in [k for k in heavy if point.is_fractional[k // 2]][:_MOST_SEEDS]:
            if seed in covered:
                continue
            context.watch.tick()
            clique, candidates = [seed], self._excluded_by(seed) & support
            context.work += 10 + len(candidates)
            while candidates:
                clique.append(max(candidates, key=lambda k: (weights[k], k)))
                candidates &= self._excluded_by(clique[-1])
            if sum(map(weights.__getitem__, clique)) > 1 + _LEAST_VIOLATION:
                covered.update(clique)
                context.work += 200 + 20 * len(clique)
                if cut := point.measured(self._row(self._extended(clique))):
                    yield cut

    def _excluded_by(self, literal: Literal) -> frozenset[Literal]:
        if literal not in self._neighbours:
            packed = frozenset().union(*(packing.literals for packing in self._packings[literal]))
            self._neighbours[literal] = packed - {literal}
        return self._neighbours[literal]

    def _extended(self, clique: list[Literal]) -> list[Literal]:
        """The clique with literals that are false here, and so make it stronger elsewhere."""
        candidates = frozenset.intersection(*map(self._excluded_by, clique))
        while candidates and len(clique) < _LARGEST:
            clique.append(min(candidates))
            candidates &= self._excluded_by(clique[-1])
        return clique

    def _row(self, clique: list[Literal]) -> WholeRow | None:
        form = {k // 2: 1 if k % 2 else -1 for k in clique}
        if len(form) < len(clique):  # it has both literals of a column
            return None
        proof: Argument = Combination(1, [])
        for place in reversed(range(len(clique) - 1)):
            later, used = set(clique[place + 1 :]), []
            for packing in self._packings[literal := clique[place]]:
                if not later.isdisjoint(packing.literals):
                    later -= packing.literals
                    used.append(packing)
            weight = lcm(*(packing.room for packing in used))
            leaf = Combination(
                weight, [(packing.premise, weight // packing.room) for packing in used]
            )
            column = self.program.columns[literal // 2]
            true = Halfspace({column: -1}, 0) if literal % 2 else Halfspace({column: 1}, 1)
            proof = Cases(true, true.opposite(), leaf, proof)
        side = sum(k % 2 for k in clique) - 1
        fact = Halfspace(self.program.lifted(form), side, proof)
        return WholeRow(form, side, None, fact, fact, is_cut=True)


def _packings(program: Program) -> Iterator[_Packing]:
    sides = enumerate(zip(program.lower, program.upper, strict=True))
    binaries = {j for j, pair in sides if program.integer[j] and pair == (0, 1)}
    for row in program.rows:
        if row.is_cut or not binaries.issuperset(row.form):
            continue
        for sign, side, premise in (1, row.lower, row.below), (-1, row.upper, row.above):
            if side is not None:
                room = sum(max(sign * a, 0) for a in row.form.values()) - sign * side
                literals = [2 * j + (sign * a > 0) for j, a in row.form.items() if abs(a) == room]
                if 1 < len(literals) <= _LONGEST_PACKING:
                    yield _Packing(frozenset(literals), int(room), premise)
