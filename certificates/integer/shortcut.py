"""A shortcut for wide models, which changes the value of no leaf.

A column whose bounds are equal is a constant, so a form may drop it. A search often fixes nearly
all columns near the root, and each leaf below then adds up a few entries in place of thousands.
Columns are dropped in batches, each half of those that were left, so a form is seldom rewritten.
"""

from __future__ import annotations

from ..limit import LONG
from .forms import Batch, Entries, LinearForm, Number

_SHORT_FORM = 8


class Fixed:
    """The columns that the facts in force have fixed."""

    def __init__(self, columns: int, smallest_batch: int = 64) -> None:
        self.batches: list[Batch] = []
        self.crossings: list[int] = []  #: the facts that pushed a fixed column's bounds apart
        self._columns, self._smallest_batch = columns, smallest_batch
        self._fixed: list[tuple[int, int, Number]] = []  # the fact's position, column and value
        self._batched = 0

    def add(self, position: int, j: int, value: Number) -> None:
        """Note that the fact at this position fixes a column."""
        if value.numerator.bit_length() + value.denominator.bit_length() > LONG:
            return  # every form would keep a constant of that length
        self._fixed.append((position, j, value))
        size = max(self._smallest_batch, (self._columns - self._batched) // 2)
        if len(self._fixed) == self._batched + size:
            self.batches.append({j: value for _, j, value in self._fixed[self._batched :]})
            self._batched += size

    def cut(self, height: int) -> None:
        """Forget what the facts from this position on have done."""
        while self._fixed and self._fixed[-1][0] >= height:
            self._fixed.pop()
        while self._batched > len(self._fixed):
            self._batched -= len(self.batches.pop())
        while self.crossings and self.crossings[-1] >= height:
            self.crossings.pop()

    def shortened(self, form: LinearForm) -> tuple[Entries, Number]:
        """Fewer entries and a constant, whose sum equals the form wherever the facts hold."""
        batches = self.batches
        if not batches or self.crossings or len(form.entries) < _SHORT_FORM:
            return form.entries, 0
        # For each batch in turn: that batch, the entries left, and the value of all those dropped.
        known = form.shorter
        del known[len(batches) :]
        while known and known[-1][0] is not batches[len(known) - 1]:
            known.pop()
        entries, constant = known[-1][1:] if known else (form.entries, 0)
        for batch in batches[len(known) :]:
            constant += sum([a * batch[j] for j, a in entries if batch.get(j)])
            entries = [entry for entry in entries if entry[0] not in batch]
            known.append((batch, entries, constant))
        return entries, constant
