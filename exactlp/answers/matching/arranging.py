"""A search for the orders of some columns in which given values, one for each position, fit.

It only guesses which value is whose, so it works in floats. The point is judged exactly afterwards.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from certificates.model import Side

_NEAR = 1e-5
_STEPS = 400_000


class TooManyOrdersError(Exception):
    """The search has used up its steps."""


class RangedSum(NamedTuple):
    """Terms by column, which must add up to something between two sides."""

    terms: Mapping[int, float]
    lower: float
    upper: float


def float_sides(lower: Side, upper: Side) -> tuple[float, float]:
    """Two sides as floats, with infinities for those that are missing."""
    return -math.inf if lower is None else float(lower), math.inf if upper is None else float(upper)


def is_between(value: float, lower: float, upper: float) -> bool:
    """Whether it is, as far as a printed number can tell."""
    room = _NEAR * max(1, abs(value))
    return lower - room <= value <= upper + room


@dataclass(frozen=True)
class Puzzle:
    """What an order must satisfy."""

    names: Mapping[int, str]  #: of the columns to arrange
    after: Mapping[int, set[int]]  #: for each column, some that must come later
    fits: Callable[[int, int], bool]  #: whether a position may hold a column
    values: Sequence[float] = ()  #: by position, if there are sums
    sums: Sequence[RangedSum] = ()

    def orders(self) -> Iterator[list[int]]:
        """Each order, depth first. Neighbours most often have like names, so those come first."""
        waiting = dict.fromkeys(self.names, 0)
        for j in self.names:
            for k in self.after.get(j, ()):
                waiting[k] += 1
        ready = {j for j, count in waiting.items() if not count}
        order: list[int] = []
        ranges, choices, steps = _Ranges(self), [self._choices(ready, order)], 0
        while choices[-1] or order:
            if choices[-1]:
                j = choices[-1].pop()
                fits = ranges.place(j, len(order))
                order.append(j)
                later = self.after.get(j, set())
                for k in later:
                    waiting[k] -= 1
                ready = (ready - {j}) | {k for k in later if not waiting[k]}
                choices.append(self._choices(ready, order) if fits else [])
                if fits and len(order) == len(self.names):
                    yield list(order)
                steps += 1 + len(ready) * fits
                if steps > _STEPS + 20 * len(self.names):
                    raise TooManyOrdersError
            else:
                choices.pop()
                ranges.undo()
                later = self.after.get(j := order.pop(), set())
                for k in later:
                    waiting[k] += 1
                ready = (ready - later) | {j}

    def _choices(self, ready: set[int], order: Sequence[int]) -> list[int]:
        """Those that may come next, the likeliest last."""
        last = self.names[order[-1]] if order else ""
        fitting = (j for j in ready if self.fits(len(order), j))
        return sorted(fitting, key=lambda j: (_shared(last, self.names[j]), -j))


class _Ranges:
    """The least and the most that each sum can still come to."""

    def __init__(self, puzzle: Puzzle) -> None:
        self.puzzle, self.trail = puzzle, list[list[tuple[int, tuple[float, float]]]]()
        self.extremes = min(puzzle.values, default=0), max(puzzle.values, default=0)
        self.entries: dict[int, list[tuple[int, float]]] = {j: [] for j in puzzle.names}
        self.ranges = []
        for i, (terms, _, _) in enumerate(puzzle.sums):
            own = {j: a for j, a in terms.items() if j in puzzle.names}
            for j, a in own.items():
                self.entries[j].append((i, a))
            spans = [_span(a, *self.extremes) for a in own.values()]
            low, high = (sum(span[side] for span in spans) for side in (0, 1))
            drift = 16 * math.ulp(max(abs(low), abs(high)))  # of taking terms out again
            self.ranges.append((low - drift, high + drift))

    def place(self, j: int, position: int) -> bool:
        """Give a column the value of a position. Can each sum still reach its sides?"""
        self.trail.append([(i, self.ranges[i]) for i, _ in self.entries[j]])
        for i, a in self.entries[j]:
            (low, high), value = self.ranges[i], self.puzzle.values[position]
            old, new = _span(a, *self.extremes), _span(a, value, value)
            self.ranges[i] = low, high = low - old[0] + new[0], high - old[1] + new[1]
            _, lower, upper = self.puzzle.sums[i]
            if not (is_between(low, -math.inf, upper) and is_between(high, lower, math.inf)):
                return False
        return True

    def undo(self) -> None:
        for i, before in self.trail.pop():
            self.ranges[i] = before


def _shared(one: str, other: str) -> int:
    """The length of the start that two names have in common."""
    differing = (k for k, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)
    return next(differing, min(len(one), len(other)))


def _span(a: float, least: float, most: float) -> tuple[float, float]:
    low, high = sorted((a * least, a * most))
    return low - _NEAR * abs(low), high + _NEAR * abs(high)
