"""The question that `prove` was asked, which its reports and exports state beside the model."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from certificates import Model
from certificates.rational import Rational


@dataclass(frozen=True)
class Implication:
    """Whether an inequality follows from some givens.

    `model` has a row for each given, and minimises the inequality's margin: its greater side minus
    its lesser. The model that decides the question is that one or, where a strict side matters,
    that one with a last column for the room that the strict sides leave.
    """

    inequality: str  #: as the user wrote it
    relation: str  #: its <=, >=, < or >
    givens: tuple[str, ...]  #: as the user wrote them, by row
    model: Model
    strict: frozenset[int]  #: the columns, and after them the rows, that may not be at their side
    counterexample: Mapping[str, Rational] | None = None
    vacuous: bool = False  #: whether it follows only because the givens contradict each other

    @property
    def sentence(self) -> str:
        """The inequality, and whether it follows."""
        verb = "follows" if self.counterexample is None else "does not follow"
        return f"{self.inequality} {verb} from the givens"

    def has_room(self, decider: Model) -> bool:
        """Whether the model that decides the question has the column for the room."""
        return len(decider.columns) > len(self.model.columns)
