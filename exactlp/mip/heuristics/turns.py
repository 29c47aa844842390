"""When each heuristic is called. One that is dear, or finds nothing, is called more rarely."""

from __future__ import annotations

from ..context import Context, Schedule
from ..relaxation.floats import DualSolution, FloatRelaxation
from .diving import Dive
from .protocol import Attempt, Heuristic
from .submip import Core, Neighbourhood, Rounding, Whole

HEURISTICS: tuple[type[Heuristic], ...] = (Core, Neighbourhood, Rounding, Dive, Whole)


class Heuristics:
    """Decides when to look for a point, and how."""

    def __init__(self, context: Context) -> None:
        self.context, parameters = context, context.parameters
        self._schedule = Schedule(context, parameters.heuristics)
        kinds = (kind for kind in HEURISTICS if kind.name not in parameters.off)
        self._each = [(kind(context), Schedule(context, parameters.heuristic)) for kind in kinds]

    def consider(self, relaxation: FloatRelaxation, root: DualSolution | None) -> None:
        """Look for a better point with the help of the last solution, if it is time to."""
        context, incumbent = self.context, self.context.incumbent
        if not self._schedule.is_due or not len(relaxation.x):
            return
        for heuristic, schedule in sorted(self._each, key=lambda pair: pair[1].due):
            if not schedule.is_due:
                return
            context.watch.tick()
            began, before = context.work, incumbent.value
            with context.measuring(heuristic.name) as record:
                attempt = heuristic.search(relaxation, root)
                record.gain += incumbent.value < before
            if attempt is not Attempt.SKIPPED:
                keen = incumbent.value < before or incumbent.point is None
                keen |= attempt is Attempt.TOO_NARROW
                schedule.rest(began, succeeded=keen, times=heuristic.rarity)
                self._schedule.rest(began)
                return
