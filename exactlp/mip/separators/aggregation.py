"""Rounding cuts from a few of the model's own rows (Marchand and Wolsey, 2001).

Start from one row. Each continuous column is measured from its nearest bound, which may be a
*variable* bound such as x ≤ 40 y. That brings the integer y into the row, and makes the rounding a
flow cover. Divisors are tried among the coefficients of the integer columns that are off their
bounds. If no cut results, the continuous column farthest from its bounds is eliminated by adding
another row, and so on along a path, as from one period of a lot-sizing model to the next.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import gcd, lcm, sqrt
from typing import NamedTuple

from certificates.rational import Rational

from ..program import Program
from ..proof.arguments import WholeForm
from .point import Cut, FractionalPoint

_LONGEST_PATH = 6
_DIVISORS = 6
_LEAST_PART = 1e-5  # of the side: a smaller remainder may be rounding alone
_LONGEST_ROW = 1500


class _Link(NamedTuple):
    """A row with one continuous and one integer column: a variable bound."""

    row: int
    own: int  #: the continuous column's coefficient
    other: int
    coefficient: int


class _Off(NamedTuple):
    """An integer column off its nearer bound, as a × t with t its distance from that bound."""

    column: int
    a: float
    t: float
    span: float


class Aggregation:
    """Rounds sums of a few rows."""

    name, in_tree = "aggregation", True

    def __init__(self, program: Program) -> None:
        pass

    def cuts(self, point: FractionalPoint) -> Iterator[Cut]:
        """At most one cut for each row to start from."""
        return _Aggregator(point).cuts()


class _Aggregator:
    """Looks for cuts at one point."""

    def __init__(self, point: FractionalPoint) -> None:
        self.point, self.program, self.turn = point, point.program, point.turn
        program, n, distances = self.program, self.program.n, point.distances
        self.links: dict[int, _Link] = {}  # the nearest, where it is no farther than a plain bound
        self.distances = distances[:n]
        self.rows_of: dict[int, list[int]] = {}  # for continuous columns, the tightest row first
        self.starts: list[int] = []
        scaled, integer = point.scaled_distances[n:].tolist(), program.integer
        for i, row in enumerate(program.rows):
            if len(row.form) == 2 and sum(integer[j] for j in row.form) == 1:
                (j, own), (other, a) = sorted(row.form.items(), key=lambda e: integer[e[0]])
                if (distance := distances[n + i] / abs(own)) <= self.distances[j] + 1e-9:
                    self.links[j], self.distances[j] = _Link(i, own, other, a), distance
            elif point.whole_rows[i] and {*row.form.values()} <= {1, -1}:
                continue  # no divisor leaves a remainder
            elif len(row.form) <= (30 if row.is_cut else _LONGEST_ROW):
                self.starts.append(i)
        self.starts.sort(key=lambda i: (scaled[i] > 1e-7, len(program.rows[i].form)))
        for i in self.starts:
            if scaled[i] < 1e-7 and not program.rows[i].is_cut:
                for j in program.rows[i].form:
                    if not integer[j] and self.distances[j] > 1e-6:
                        self.rows_of.setdefault(j, []).append(i)
        linked = {j for j, link in self.links.items() if link.other in point.fractional}
        self.fractional = point.fractional | linked
        self._seen: set[frozenset[int]] = set()

    def cuts(self) -> Iterator[Cut]:
        """At most one cut for each row to start from."""
        context = self.point.relaxation.context
        for i in self.starts:
            form = self.program.rows[i].form
            context.work += 2
            if not self.fractional.isdisjoint(form):
                context.watch.tick()
                if cut := self._along_path(i):
                    yield cut

    def _along_path(self, start: int) -> Cut | None:
        rows, context = self.program.rows, self.point.relaxation.context
        form, multipliers = rows[start].form, {start: 1}
        for _ in range(_LONGEST_PATH):
            if (key := frozenset(multipliers)) not in self._seen:
                self._seen.add(key)
                context.work += 30 + 1.5 * len(form)
                if cut := self._rounded(form, multipliers):
                    return cut
            inner = [j for j in form if j in self.rows_of]
            inner.sort(key=self.distances.__getitem__, reverse=True)
            if self.turn % 2 and len(multipliers) == 1:  # so that rounds differ
                inner = inner[1:] + inner[:1]
            steps = ((j, i) for j in inner for i in self.rows_of[j] if i not in multipliers)
            if (step := next(steps, None)) is None:
                break
            j, i = step
            common = gcd(form[j], rows[i].form[j])
            mine, theirs = rows[i].form[j] // common, -form[j] // common
            multipliers = {k: mine * y for k, y in multipliers.items()} | {i: theirs}
            form = {k: mine * a for k, a in form.items()}
            for k, a in rows[i].form.items():
                form[k] = form.get(k, 0) + theirs * a
            form = {k: a for k, a in form.items() if a}
            if abs(multipliers[start]).bit_length() > 200:
                break
        return None

    def _rounded(self, form: WholeForm, multipliers: dict[int, int]) -> Cut | None:
        """The best rounding of a sum of rows, if it cuts the point off."""
        point, program, links = self.point, self.program, self.links
        n, distances, from_upper = program.n, point.distances, point.from_upper
        whole: dict[int, float] = {}
        slacks = [(n + i, -float(y)) for i, y in multipliers.items()]
        for j, a in form.items():
            if program.integer[j]:
                whole[j] = whole.get(j, 0) + a
            elif link := links.get(j):
                whole[link.other] = whole.get(link.other, 0) - a / link.own * link.coefficient
                slacks.append((n + link.row, a / link.own))
            else:
                slacks.append((j, float(a)))
        sums, squares = [0.0, 0.0], [0.0, 0.0]  # of the continuous terms that add, and take away
        for place, (k, slope) in enumerate(slacks):
            falls = (slope < 0) != (k in from_upper)
            sums[falls] += abs(slope) * distances[k]
            if place >= len(multipliers):
                squares[falls] += slope * slope
        offs, others = [], []
        for j, slope in whole.items():
            if (distances[j] > 1e-6 or j in point.fractional) and slope:
                lower, upper = program.lower[j], program.upper[j]
                if lower is None and upper is None:
                    return None
                span = 0.0 if lower is None or upper is None else float(upper - lower)
                offs.append(_Off(j, -slope if j in from_upper else slope, distances[j], span))
            else:
                others.append(-slope if j in from_upper else slope)
        if not offs or not sum(sums) < 1e100:
            return None
        if (found := _best_rounding(offs, others, sums, squares)) is None:
            return None
        divisor, flipped = found
        self.point.relaxation.context.work += 100 + 6 * len(form)
        used = [(links[j], a) for j, a in form.items() if j in links]
        scale = lcm(*(link.own // gcd(link.own, a) for link, a in used))
        size = _exactly(divisor * scale)
        scale *= int(size.denominator)
        summed = {i: scale * y for i, y in multipliers.items()}
        for link, a in used:
            summed[link.row] = summed.get(link.row, 0) - scale * a // link.own
        sides = from_upper.symmetric_difference(flipped) if flipped else from_upper
        return point.measured(point.rounder.cut(summed, int(size.numerator), sides))


def _exactly(divisor: float) -> Rational:
    """A divisor is a whole coefficient over a small power of two, but for rounding."""
    return Rational(round(divisor * 8), 8) if divisor > 0.1 else Rational(divisor)


def _best_rounding(
    offs: list[_Off], others: list[float], sums: list[float], squares: list[float]
) -> tuple[float, list[int]] | None:
    """The divisor, and the columns to measure from their farther bound."""

    def efficacy(divisor: float) -> float:
        b = (sum([a * t for _, a, t, _ in offs]) + sums[0] - sums[1]) / divisor
        # The equation's negative has the same cut. It is the one to measure if r would be near 1.
        if mirrored := b % 1 > 0.5:
            b, divisor = -b, -divisor
        if (r := b % 1) <= _LEAST_PART * abs(b):
            return 0.0
        violation = r * (b // 1 + 1) - sums[mirrored] / abs(divisor)
        norm = squares[mirrored] / divisor**2
        for _, a, t, _ in offs:
            e = (a := a / divisor) % 1
            slope = r * (a - e) + (e if e < r else r)
            violation -= slope * t
            norm += slope * slope
        if violation < 1e-3 * r:
            return 0.0
        for a in others[:40]:
            e = (a := a / divisor) % 1
            norm += (r * (a - e) + (e if e < r else r)) ** 2
        return violation / sqrt(norm + 1e-12 * r * r)

    by_depth = sorted(offs, key=lambda off: abs(off.t % 1 - 0.5))
    slack = sum(sums)  # a divisor that is no larger gives a cut which the point meets
    divisors = [*dict.fromkeys(abs(off.a) for off in by_depth if abs(off.a) > slack)][:_DIVISORS]
    if not divisors:
        return None
    best, divisor = max((efficacy(d), d) for d in divisors)
    if not best and len(offs) == 1:
        return None
    if best:
        best, divisor = max((efficacy(divisor / k), divisor / k) for k in (1, 2, 4, 8))
    flipped = []
    for place in sorted(range(len(offs)), key=lambda place: -offs[place].t)[:_DIVISORS]:
        if (old := offs[place]).span:
            offs[place] = _Off(old.column, -old.a, old.span - old.t, old.span)
            tries = [divisor] if best else divisors
            better, by = max((efficacy(d), d) for d in tries)
            if better > best * 1.001:
                best, divisor = better, by
                flipped.append(old.column)
            else:
                offs[place] = old
    return (divisor, flipped) if best else None
