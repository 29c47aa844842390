"""Rounds of pivots in doubles, each on a tableau that is computed afresh in long floats.

Refinement magnifies the residuals but leaves HiGHS the same matrix, so it stalls where every good
basis is singular to doubles. This changes the matrix instead. The tableau B⁻¹N has the same bases
as the problem, and the current one is the identity in it. So doubles can pivot on it for a while,
typically some tens of times, until cancellation has used up their digits. Then it is computed
again. Lehmer's greatest common divisor divides its work between long and short numbers likewise.

The floats are made long enough to keep a *margin* of right bits, whatever the basis's condition.
Only a basis at which the pivots end is solved exactly. If that is no answer, or if a basis comes
back, something smaller than the margin mattered, and it is doubled.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress

from ...linalg.square import SingularError
from ...problem import Effort, Outcome, Place, Problem
from ...watch import Watch
from .dense import DenseSource
from .ending import Ending, nonsingular
from .pivoting import Pivoting
from .snapshot import RoundedTableau
from .tableau import Tableau

_FIRST_MARGIN, _LAST_MARGIN = 160, 640  # bits
_MOST_BITS = 20_000


class Rounds:
    """Iterate over this for outcomes, with ever more margin. `places` is the latest basis."""

    def __init__(
        self, problem: Problem, start: Sequence[Place] | None, watch: Watch, effort: Effort
    ) -> None:
        self.problem, self.watch, self.effort = problem, watch, effort
        self.places = problem.settled(start or problem.slack_basis())
        watch.phase("long floats")
        self._source = DenseSource(problem, watch.tick)
        self._margin, self._bits = _FIRST_MARGIN, 2 * _FIRST_MARGIN
        self._most = 10 * len(self.places) + 10  # pivots in a round

    def __iter__(self) -> Iterator[Outcome]:
        with suppress(SingularError):
            while self._margin <= _LAST_MARGIN:
                for ending in self._endings():
                    yield ending.outcome(self.problem, self.places, self.watch)
                self._margin *= 2

    def _endings(self) -> Iterator[Ending]:
        """The rounds of one margin, until one makes no pivot or they go in a circle.

        The first ending is usually right. If it is not, the next must hold on a fresh tableau.
        """
        problem, seen, tried = self.problem, set[int](), None
        while (key := hash(tuple(self.places))) not in seen and len(seen) < len(self.places) + 100:
            seen.add(key)
            self.watch.phase("long floats")
            tableau = Tableau(problem, self._snapshot(), len(seen))
            ending = Pivoting(tableau, dual=problem.m > problem.n).run(self._most, self._tick)
            self.effort.refining += tableau.pivots
            self.places = tableau.places(self.places)
            if ending and not (tried and tableau.pivots) and tried != (ending, self.places):
                tried = ending, self.places
                yield ending
            if ending and not tableau.pivots:
                return
        self._most = max(self._most // 8, 1)  # in case worn cells misled it

    def _tick(self) -> None:
        self.watch.tick(f"{self.effort.refining:,} pivots, {self._bits:,} bits")

    def _snapshot(self) -> RoundedTableau:
        """The current tableau with the margin to spare. A singular basis is repaired first."""
        repaired = False
        while self._bits < _MOST_BITS:
            try:
                snapshot = self._source.snapshot(self.places, self._bits)
            except SingularError:
                lost = self._bits
            else:
                if (lost := snapshot.lost) + self._margin <= self._bits:
                    return snapshot
            if lost + 64 > self._bits and not repaired:
                repaired, before = True, self.places
                self.places = nonsingular(self.problem, before, self.watch)
                if self.places != before:
                    continue
            self._bits = (lost + lost // 2 + self._margin) // 64 * 64 + 64
        raise SingularError
