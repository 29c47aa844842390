"""What all the parts of one search share, and when each of them gets its turn."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from time import perf_counter

from ..lp.entry import Method
from ..problem import Contribution, Effort
from ..watch import Watch
from .parameters import Frequency, Parameters
from .points import Incumbent


@dataclass
class Context:
    """The state of a search that outlasts its trees.

    `work` is counted in rough microseconds, from sizes and pivots alone. Effort is shared out by
    this count and never by the clock, so that a model gets the same proof on every run.
    """

    incumbent: Incumbent
    watch: Watch
    method: Method = "auto"
    effort: Effort = field(default_factory=Effort)
    parameters: Parameters = field(default_factory=Parameters)
    nodes: int = 0
    work: float = 0.0

    @contextmanager
    def measuring(self, name: str) -> Iterator[Contribution]:
        """Count a call of a part, with its time and work. The caller adds what it has gained."""
        record = self.effort.parts.setdefault(name, Contribution())
        began, work = perf_counter(), self.work
        try:
            yield record
        finally:
            record.calls += 1
            record.seconds += perf_counter() - began
            record.work += self.work - work


class Schedule:
    """When one part of the search is next due."""

    def __init__(self, context: Context, frequency: Frequency) -> None:
        self.context, self.frequency = context, frequency
        self.due = context.work + frequency.delay
        self.spent = 0.0
        self._failures = 0

    @property
    def is_due(self) -> bool:
        """Whether it may be called now."""
        work = self.context.work
        return work >= self.due and not self.spent > self.frequency.share * work

    def rest(self, began: float, *, succeeded: bool = True, times: float = 1) -> None:
        """Note a call that began at this count of work, and wait `times` the usual for the next."""
        frequency, work = self.frequency, self.context.work
        self.spent += work - began
        self._failures = 0 if succeeded else self._failures + 1
        patience = frequency.patience * (1 + frequency.backoff * self._failures) * times
        self.due = work + (work - began + frequency.overhead) * patience
