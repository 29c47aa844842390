"""What a separator must have."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Protocol

from ..program import Program
from .point import Cut, FractionalPoint


class Separator(Protocol):
    """One instance serves all the rounds of a root, or all the nodes of a tree."""

    name: str
    in_tree: bool  #: whether it is also called at nodes

    def __init__(self, program: Program) -> None: ...

    def cuts(self, point: FractionalPoint) -> Iterable[Cut]:
        """Cuts that the point breaks, each with its proof. This adds to the count of work."""
