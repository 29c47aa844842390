"""Which variable to split on: pseudocosts, started by strong branching.

A variable's pseudocost in a direction is the average rise of the objective for each unit that a
split has moved it. Until it has been seen a few times, both children are tried for a few pivots
instead. The best variable has the greatest product of its two rises (Achterberg, Koch and Martin,
"Branching rules revisited", 2005).
"""

from __future__ import annotations

from collections import defaultdict
from math import inf

from certificates.rational import Rational

from ..linalg.floats import guess
from .relaxation.exact import Candidate, Relaxation, Solved


class Pseudocosts:
    """What splits have gained so far."""

    def __init__(self) -> None:
        #: By variable: the summed rise and the count downward, then the same upward.
        self._seen: defaultdict[int, list[float]] = defaultdict([0.0, 0, 0.0, 0].copy)
        self._total, self._count = 0.0, 0
        self._probed, self._probing = 0, 0.0
        self._columns: list[int] = []
        self._unit = Rational(1)

    def begin(self, relaxation: Relaxation) -> None:
        """Carry the record over to a new tree, which has its own columns and units."""
        old, ratio = self._seen, guess(self._unit / relaxation.unit)
        known = {j: old[k] for k, j in enumerate(self._columns) if k in old}
        self._columns, self._unit = relaxation.program.columns, relaxation.unit
        old.clear()
        for k, j in enumerate(self._columns):
            if j in known:
                down, downs, up, ups = known[j]
                old[k] = [down * ratio, downs, up * ratio, ups]
        self._total, self._probing = self._total * ratio if self._total else 0.0, 0.0

    def record(self, k: int, upward: bool, distance: float, rise: float) -> None:
        """Note how far the objective rose when a split moved a variable by `distance`."""
        if distance > 1e-6 and rise < inf:
            rate, seen = max(rise, 0.0) / distance, self._seen[k]
            seen[2 * upward] += rate
            seen[2 * upward + 1] += 1
            self._total += rate
            self._count += 1

    def choose(
        self, relaxation: Relaxation, solved: Solved, reach: float, work: float
    ) -> tuple[Candidate, float, float]:
        """The variable to split on, and the rises expected downward and upward.

        `reach` is the rise that closes a node, and `work` what the tree has cost so far.
        """
        parameters = relaxation.context.parameters
        usual = self._total / self._count if self._total else 1.0
        least, ranked = 1e-6 * usual, []
        for candidate in solved.candidates:
            k, _, part = candidate
            down, downs, up, ups = self._seen[k]
            down = part * (down / downs if downs else usual)
            up = (1 - part) * (up / ups if ups else usual)
            score = max(down, least) * max(up, least)
            ranked.append((score, candidate, down, up, min(downs, ups) < parameters.reliable))
        best = max(ranked)
        if len(ranked) == 1 or (
            self._probed > parameters.strong_start
            and self._probing > parameters.strong_share * work
        ):
            return best[1:4]
        ranked.sort(reverse=True)
        began, idle, leader = relaxation.context.work, 0, (-1.0, *best[1:4])
        for score, candidate, down, up, unreliable in ranked[: parameters.most_tried]:
            if unreliable and (rises := self._probe(relaxation, solved, candidate, reach)):
                down, up = rises
                score = inf if max(rises) >= reach else max(down, least) * max(up, least)
            idle += 1
            if score > leader[0]:
                idle, leader = 0, (score, candidate, down, up)
            if idle >= parameters.lookahead or score == inf:
                break
        self._probing += relaxation.context.work - began
        return leader[1:]

    def _probe(
        self, relaxation: Relaxation, solved: Solved, candidate: Candidate, reach: float
    ) -> tuple[float, float] | None:
        k, floor, part = candidate
        below = relaxation.probe(k, relaxation.lower[k], floor)
        above = None if below is None else relaxation.probe(k, floor + 1, relaxation.upper[k])
        if below is None or above is None:
            return None
        self._probed += 1
        down, up = below - solved.estimate, above - solved.estimate
        self.record(k, False, part, min(down, reach))
        self.record(k, True, 1 - part, min(up, reach))
        return down, up
