"""The facts in force at one place in a tree, and the bounds on columns that follow from them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from ..model import Model
from ..rational import Rational
from .forms import LinearForm, Number, plain
from .shortcut import Fixed


class Fact(NamedTuple):
    """The inequality form·x ≥ side."""

    form: LinearForm
    side: int


class Scope:
    """A stack of facts. A fact on one column alone also tightens `lower` or `upper`."""

    def __init__(self, model: Model) -> None:
        self.facts: list[Fact] = []
        self.lower = [None if side is None else plain(side) for side in model.lower]
        self.upper = [None if side is None else plain(side) for side in model.upper]
        self.fixed = Fixed(len(model.columns))
        self.assumptions: list[int] = []  #: the positions of first cases and of dominated facts
        self._assumed_on: defaultdict[int, list[int]] = defaultdict(list)  # the same, by column
        #: For each change of a bound: its fact's position, the column, and its bounds before.
        self._undo: list[tuple[int, int, Number | None, Number | None]] = []
        for j, (lower, upper) in enumerate(zip(self.lower, self.upper, strict=True)):
            if lower is not None and lower == upper:
                self.fixed.add(-1, j, lower)

    def assume(self, fact: Fact) -> None:
        """Put a fact in force as an assumption."""
        self.assumptions.append(len(self.facts))
        for j, _ in fact.form.entries:
            self._assumed_on[j].append(len(self.facts))
        self.push(fact)

    def assumptions_on(self, columns: Iterable[int]) -> list[int]:
        """The positions of the assumptions that have any of these columns."""
        return sorted({f for j in columns for f in self._assumed_on.get(j, ())})

    def push(self, fact: Fact) -> None:
        """Put a fact in force."""
        if len(fact.form.entries) == 1:
            ((j, a),) = fact.form.entries
            bound = fact.side * a if abs(a) == 1 else plain(Rational(fact.side, a))
            lower, upper = self.lower[j], self.upper[j]
            if a > 0 and (lower is None or bound > lower):
                self.lower[j] = bound
                self._record(j, lower, upper, bound)
            elif a < 0 and (upper is None or bound < upper):
                self.upper[j] = bound
                self._record(j, lower, upper, bound)
        self.facts.append(fact)

    def cut(self, height: int) -> None:
        """Keep only the first `height` facts."""
        while self.assumptions and self.assumptions[-1] >= height:
            for j, _ in self.facts[self.assumptions.pop()].form.entries:
                self._assumed_on[j].pop()
        del self.facts[height:]
        while self._undo and self._undo[-1][0] >= height:
            _, j, lower, upper = self._undo.pop()
            self.lower[j], self.upper[j] = lower, upper
        self.fixed.cut(height)

    def _record(self, j: int, lower: Number | None, upper: Number | None, bound: Number) -> None:
        position = len(self.facts)
        self._undo.append((position, j, lower, upper))
        if self.lower[j] == self.upper[j]:
            self.fixed.add(position, j, bound)
        elif lower is not None and lower == upper:
            self.fixed.crossings.append(position)
