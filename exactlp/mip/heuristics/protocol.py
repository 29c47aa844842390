"""What a heuristic must have."""

from __future__ import annotations

from enum import Enum, auto
from typing import Protocol

from ..context import Context
from ..relaxation.floats import DualSolution, FloatRelaxation


class Attempt(Enum):
    """How a call of a heuristic went. Whether it found a point is seen from the incumbent."""

    SKIPPED = auto()  #: it does not apply, so another may be called
    MADE = auto()
    TOO_NARROW = auto()  #: it will look farther next time, so this counts as no failure


class Heuristic(Protocol):
    """One instance lasts for a whole search."""

    name: str
    rarity: float  #: its wait after a call is this many times the usual

    def __init__(self, context: Context) -> None: ...

    def search(self, relaxation: FloatRelaxation, root: DualSolution | None) -> Attempt:
        """Look for a point near the last solution, offer it, and add to the count of work."""
