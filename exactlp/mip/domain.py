"""The bounds of a program's columns, with a trail of how each came about.

A *literal* is x_j (numbered 2j) or -x_j (2j + 1), so every bound is a least value of a literal. One
side of a row is then Σ w_k v_k ≤ cap with w > 0. Its `room` is how far its least activity lies
below the cap. With negative room there is no point. Otherwise no literal can rise by more than
room/w_k, which is a new bound, and for an integer column is rounded.

Each change goes on the trail with the side that caused it, as in Achterberg's "Constraint integer
programming" (2007). Nothing is proved until an argument is asked for, and then only what it needs.
A side with no room at all fixes its columns by linear reasoning, so a leaf just adds it in, with a
large enough multiplier. Any other change takes a split or a lemma of its own.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Mapping, Sequence
from heapq import heappop, heappush
from math import inf
from typing import NamedTuple

from certificates.rational import Rational

from .context import Context
from .program import Program, short
from .proof.arguments import (
    Argument,
    Cases,
    Combination,
    Given,
    Halfspace,
    Number,
    Premise,
    WholeForm,
    rounded,
)

SHORT = 1 << 20  #: a longer denominator is rounded away


class Change(NamedTuple):
    """An entry of the trail: a literal's least value has risen."""

    literal: int
    value: Number
    old: Number | None
    side: int  #: that caused it, or -1 for an assumption
    is_forced: bool  #: whether that side had no room
    previous: int  #: the position of the literal's change before this one, or -1
    changes: int  #: of the literal's changes on the trail


class Domain:
    """Bounds that are raised by assumptions and by propagation, and lowered again by `undo`."""

    def __init__(self, program: Program, context: Context, *, with_cuts: bool = False) -> None:
        self.program, self.context = program, context
        self.bounds: list[Number | None] = []  #: by literal
        for lower, upper in zip(program.lower, program.upper, strict=True):
            self.bounds += lower, None if upper is None else -upper
        self.trail: list[Change] = []
        self.premises: list[Premise] = []  #: by side
        self.sides_of: list[list[tuple[int, int]]] = [[] for _ in self.bounds]  #: with each w
        self._spans = [
            inf if lower is None or upper is None else upper - lower
            for lower, upper in zip(program.lower, program.upper, strict=True)
        ]
        self._latest = [-1] * len(self.bounds)
        self._terms: list[list[tuple[Number | float, int, int]]] = []  # w × span, the literal, w
        self._rooms: list[Number] = []  # without the literals that have no least value,
        self._endless: list[int] = []  # which are counted here
        self._widest: list[Number | float] = []  # with this much room, a side moves no bound
        self._integers_only: set[int] = set()
        self._queue: deque[int] = deque()
        self._queued: list[bool] = []
        for row in program.rows:
            context.watch.tick()
            if with_cuts or not row.is_cut:
                if row.is_cut:  # the long numbers of a cut would get into the bounds
                    self._integers_only.add(len(self.premises))
                if row.lower is not None:
                    self.add(row.form, 1, row.lower, row.below)
                if row.upper is not None:
                    self.add(row.form, -1, -row.upper, row.above)

    def add(self, form: WholeForm, sign: int, side: Number, premise: Premise) -> None:
        """Take sign × form·x ≥ side as a further side."""
        c, room, endless = len(self.premises), -side, 0
        terms: list[tuple[Number | float, int, int]] = []
        bounds, spans, sides_of = self.bounds, self._spans, self.sides_of
        for j, a in form.items():
            k, w = (2 * j + 1, sign * a) if sign * a > 0 else (2 * j, -sign * a)
            if (least := bounds[k]) is None:
                endless += 1
            elif least:
                room -= w * least
            terms.append((inf if (span := spans[j]) is inf else w * span, k, w))
            sides_of[k].append((c, w))
        terms.sort(reverse=True)
        self.premises.append(premise)
        self._terms.append(terms)
        self._rooms.append(room)
        self._endless.append(endless)
        self._widest.append(terms[0][0] if terms else 0)
        self._queued.append(True)
        self._queue.append(c)
        self.context.work += 3 + 0.6 * len(terms)

    def assume(self, literal: int, value: Number, side: int = -1, is_forced: bool = False) -> None:
        """Raise a literal's least value."""
        old, previous = self.bounds[literal], self._latest[literal]
        count = 1 if previous < 0 else self.trail[previous].changes + 1
        self.bounds[literal], self._latest[literal] = value, len(self.trail)
        self.trail.append(Change(literal, value, old, side, is_forced, previous, count))
        rooms, widest, queued, sides = (
            self._rooms,
            self._widest,
            self._queued,
            self.sides_of[literal],
        )
        rise = value if old is None else value - old
        for c, _ in sides if old is None else ():
            self._endless[c] -= 1
        for c, w in sides:
            rooms[c] = room = rooms[c] - w * rise
            if room < widest[c] and not queued[c]:
                queued[c] = True
                self._queue.append(c)
        self.context.work += 3 + 0.3 * len(sides)

    def undo(self, length: int) -> None:
        """Go back to when the trail had this length."""
        rooms, trail = self._rooms, self.trail
        while self._queue:
            self._queued[self._queue.pop()] = False
        while len(trail) > length:
            literal, value, old, _, _, self._latest[literal], _ = trail.pop()
            self.bounds[literal], rise = old, value if old is None else value - old
            for c, w in self.sides_of[literal]:
                rooms[c] += w * rise
            for c, _ in self.sides_of[literal] if old is None else ():
                self._endless[c] += 1

    def propagate(self, work: float = inf) -> int | None:
        """Draw the consequences, for this much work at most. The result is a side with no point."""
        context, queue, bounds, until = (
            self.context,
            self._queue,
            self.bounds,
            self.context.work + work,
        )
        while queue and context.work < until:
            self._queued[c := queue.popleft()] = False
            room, endless, seen = self._rooms[c], self._endless[c], 0
            if not endless and room < 0:
                return c
            for seen, (reach, k, w) in enumerate(self._terms[c] if endless < 2 else ()):  # noqa: B007
                least, opposite = bounds[k], bounds[k ^ 1]
                if least is None:
                    self._deduce(c, k, 0, room, w)
                elif reach is not inf and (endless or reach <= room):
                    break
                elif not endless and (opposite is None or w * (-opposite - least) > room):
                    self._deduce(c, k, least, room, w)
            context.work += 0.8 + 0.15 * seen
        return None

    def _deduce(self, c: int, k: int, least: Number, room: Number, w: int) -> None:
        """Take v_k ≤ least + room/w as a bound, if it is worth having."""
        old, previous, parameters = self.bounds[k ^ 1], self._latest[k ^ 1], self.context.parameters
        is_forced, is_integer = not room and not self._endless[c], self.program.integer[k >> 1]
        value: Number
        if is_forced:
            value = -least
        elif is_integer:
            value = -least - int(room // w)
        else:
            value = short(-least - Rational(room) / w)
        if old is not None and value <= old:
            return
        if not is_forced and len(self._terms[c]) > 1:
            if previous >= 0 and self.trail[previous].changes >= parameters.most_changes:
                return
            if not is_integer:
                self.context.work += 2
                value = (
                    short(Rational(value * SHORT // 1, SHORT))
                    if value.denominator > SHORT
                    else value
                )
                if c in self._integers_only or not self._is_worthwhile(k, old, value):
                    return
        self.assume(k ^ 1, value, c, is_forced)

    def _is_worthwhile(self, k: int, old: Number | None, value: Number) -> bool:
        if old is None:
            return True
        span = max(old, -old) + 1 if (least := self.bounds[k]) is None else -old - least
        return bool((value - old) * self.context.parameters.finest_tightening >= span)

    def commit(self) -> None:
        """Make the trail, which must have no assumption but proved ones, part of the program."""
        program = self.program
        for literal, value, _, c, is_forced, _, _ in self.trail:
            if c >= 0:
                w = next(w for side, w in self.sides_of[literal ^ 1] if side == c)
                bound, premise = self.halfspace(literal, value), self.premises[c]
                if program.integer[literal >> 1] and not is_forced:
                    bound = rounded(bound.form, bound.side, w, [(premise, 1)])
                else:
                    bound.proof = Combination(w, [(premise, int(value.denominator))])
                program.trunk.append(bound)
            if literal % 2:
                program.upper[literal >> 1] = -value
            else:
                program.lower[literal >> 1] = value
            self._latest[literal] = -1
        self.trail.clear()

    def halfspace(self, literal: int, value: Number) -> Halfspace:
        """A bound, on the model's column and in whole numbers."""
        q = int(value.denominator)
        form = {self.program.columns[literal >> 1]: -q if literal % 2 else q}
        return Halfspace(form, int(value.numerator))

    def argument(self, needs: Mapping[int, int]) -> Argument:
        """An argument for a goal that is a sum of these literals, by their present bounds."""
        terms, steps = self.leaf([], needs, len(self.trail))
        return self._after(steps, Combination(1, terms))

    def refutation(self, c: int) -> Argument:
        """An argument that the assumptions leave no point, since this side has none."""
        leaf, steps = self.contradiction(c, len(self.trail))
        return self._after(steps, leaf)

    def contradiction(self, c: int, position: int) -> tuple[Combination, set[int]]:
        """A leaf in which a side cannot hold, and the changes before a position that it needs."""
        needs = {k: w for _, k, w in self._terms[c]}
        terms, steps = self.leaf([(self.premises[c], 1)], needs, position)
        return Combination(0, terms), steps

    def leaf(
        self, terms: Sequence[tuple[Premise, int]], needs: Mapping[int, int], position: int
    ) -> tuple[list[tuple[Premise, int]], set[int]]:
        """Terms that stand in for the forced changes which a leaf needs, and the other changes.

        `needs` has the leaf's multiplier on the bound of each literal, as it was at this position.
        """
        trail, latest, steps = self.trail, self._latest, set[int]()
        demands: dict[int, int] = {}  # by position
        waiting: list[int] = []
        multipliers: dict[int, int] = {}  # by side

        def demand(literal: int, times: int, before: int) -> None:
            at = latest[literal]
            while at >= before:
                at = trail[at].previous
            if at >= 0 and trail[at].is_forced:
                if at not in demands:
                    heappush(waiting, -at)
                demands[at] = demands.get(at, 0) + times
            elif at >= 0:
                steps.add(at)

        for literal, times in needs.items():
            if latest[literal] >= 0:
                demand(literal, times, position)
        while waiting:
            change = trail[at := -heappop(waiting)]
            c, times = change.side, demands[at]
            # All that one visit of a side has forced is paid for together.
            while waiting and trail[-waiting[0]].side == c:
                times = max(times, demands[at := -heappop(waiting)])
            multipliers[c] = multipliers.get(c, 0) + times
            for _, k, w in self._terms[c]:
                if latest[k] >= 0:
                    demand(k, times * w, at)
            self.context.work += 3 + 0.15 * len(self._terms[c])
        return [*terms, *((self.premises[c], y) for c, y in multipliers.items())], steps

    def _after(self, steps: set[int], argument: Argument) -> Argument:
        """The argument, below the splits and lemmas that prove these changes."""
        waiting = sorted(-at for at in steps)
        while waiting:
            literal, value, _, c, _, _, _ = self.trail[at := -heappop(waiting)]
            if c < 0:
                continue
            bound, q = self.halfspace(literal, value), int(value.denominator)
            if self.program.integer[literal >> 1]:
                leaf, earlier = self.contradiction(c, at)
                argument = Cases(bound.opposite(), bound, leaf, argument)
            else:
                needs = {k: q * w for _, k, w in self._terms[c]}
                weight = needs.pop(literal ^ 1) // q
                terms, earlier = self.leaf([(self.premises[c], q)], needs, at)
                bound.proof = Combination(weight, terms)
                argument = Given(bound, argument)
            self.context.work += 60  # to check it
            for at in earlier - steps:
                steps.add(at)
                heappush(waiting, -at)
        return argument
