"""The heuristics take turns, and calls that find nothing make the later ones rarer."""

from __future__ import annotations

from collections import deque

from ..context import Context, Schedule
from ..relaxation.floats import DualSolution, FloatRelaxation
from .diving import Dive
from .protocol import Attempt, Heuristic
from .submip import Core, Neighbourhood, Whole

HEURISTICS: tuple[type[Heuristic], ...] = (Core, Neighbourhood, Dive, Neighbourhood, Whole)


class Heuristics:
    """Decides when to look for a point, and how."""

    def __init__(self, context: Context) -> None:
        self.context, parameters = context, context.parameters
        self._schedule = Schedule(context, parameters.heuristics)
        self._turns = deque(kind(context) for kind in HEURISTICS if kind.name not in parameters.off)

    def consider(self, relaxation: FloatRelaxation, root: DualSolution | None) -> None:
        """Look for a better point with the help of the last solution, if it is time to."""
        context, incumbent = self.context, self.context.incumbent
        if not (self._turns and self._schedule.is_due and len(relaxation.x)):
            return
        context.watch.tick()
        began, before = context.work, incumbent.value
        for heuristic in self._turns:
            with context.measuring(heuristic.name) as record:
                attempt = heuristic.search(relaxation, root)
                record.gain += incumbent.value < before
            if attempt is not Attempt.SKIPPED:
                break
        if attempt is not Attempt.UNFINISHED:
            self._turns.rotate(-1)
            keen = incumbent.value < before or incumbent.point is None
            self._schedule.rest(began, succeeded=keen, times=self._turns[0].rarity)
