"""The mixed-integer rounding of a sum of rows, in whole numbers and with its proof.

Give each row its slack, and measure each column from one of its bounds. A sum of rows is then an
equation Σ a_k t_k = b in variables t ≥ 0, some of them whole. For a divisor D, let b = qD + r with
0 < r < D. For a whole t_k let p_k be a_k/D, rounded up if the remainder is above r and else down;
for the others let p_k = 0. With e_k = a_k - D p_k and P = Σ p_k t_k, the cut is

    Σ max(e_k, 0) t_k + r P ≥ r (q + 1).

The proof is one split. If P ≥ q + 1 the cut is plain. If P ≤ q, the left side is at least
b - (D - r) P ≥ r (q + 1), by the equation. With a row of the simplex tableau for the sum, this is
Gomory's cut (Marchand and Wolsey, "Aggregation and mixed integer rounding to solve MIPs", 2001).

Long coefficients are shortened at the end, and the bounds pay for the difference.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from math import gcd, lcm
from typing import NamedTuple

from ..program import Program, WholeRow
from ..proof.arguments import Cases, Combination, Halfspace, Number, Premise, WholeForm

_LONGEST_SCALE = 150  # bits
_BITS = 28  # of a cut's largest coefficient
_NEGLIGIBLE = 1 << 6  # after shortening; a smaller coefficient is dropped, or raised to this


class Recipe(NamedTuple):
    """How to round a sum of rows."""

    multipliers: Mapping[int, int]
    by: int  #: the divisor is this variable's coefficient in the sum,
    halvings: int = 0  #: halved so many times,
    complemented: Collection[int] = ()  #: with these variables measured from their farther side,
    links: Sequence[tuple[int, int]] = ()  #: once each of these columns is replaced by its row


class Rounder:
    """Derives cuts for one program, to cut off one point. The lists of flags are by variable."""

    def __init__(
        self, program: Program, x: Sequence[float], whole: Sequence[bool], upper: Sequence[bool]
    ) -> None:
        self.program, self.x, self.is_whole, self.is_upper = program, x, whole, upper
        self.entries = 0  #: that it has added up so far

    def cut(self, recipe: Recipe) -> WholeRow | None:
        """The cut, if the sum has one."""
        rows, (multipliers, by, halvings, complemented, links) = self.program.rows, recipe
        summed = self.summed(multipliers)
        links = [(j, i) for j, i in links if summed.get(j)]
        owns = (rows[i].form[j] // gcd(rows[i].form[j], summed[j]) for j, i in links)
        if (scale := lcm(*owns) << halvings).bit_length() > _LONGEST_SCALE:
            return None
        more = [(i, -scale * summed[j] // rows[i].form[j]) for j, i in links]
        multipliers = {i: scale * y for i, y in multipliers.items()}
        summed = {j: scale * a for j, a in summed.items()} if scale > 1 else summed
        for i, y in more:
            multipliers[i] = multipliers.get(i, 0) + y
            for j, a in rows[i].form.items():
                summed[j] = summed.get(j, 0) + y * a
        n = self.program.n
        divisor = abs(summed.get(by, 0) if by < n else multipliers.get(by - n, 0)) >> halvings
        return self.rounded(multipliers, summed, divisor, complemented) if divisor else None

    def summed(self, multipliers: Mapping[int, int]) -> WholeForm:
        """A sum of rows."""
        rows, summed = self.program.rows, dict[int, int]()
        for i, y in multipliers.items():
            self.entries += len(form := rows[i].form) + 3
            for j, a in form.items():
                summed[j] = summed.get(j, 0) + y * a
        return summed

    def rounded(
        self,
        multipliers: Mapping[int, int],
        summed: WholeForm,
        divisor: int,
        complemented: Collection[int],
    ) -> WholeRow | None:
        """The cut from a sum of rows and a divisor."""
        program, rows, n, is_upper = self.program, self.program.rows, self.program.n, self.is_upper
        # Each term is (variable, sign, side, a, whole), where t = sign × (variable - side).
        terms: list[tuple[int, int, Number, int, bool]] = []
        for j, a in summed.items():
            if a:
                upward = is_upper[j] != (j in complemented)
                sign, side = (-1, program.upper[j]) if upward else (1, program.lower[j])
                if side is None and (a % divisor or not program.integer[j]):
                    return None
                terms.append((j, sign, side or 0, sign * a, program.integer[j]))
        for i, y in multipliers.items():
            if not y:
                continue
            row = rows[i]
            upward = y < 0 if row.lower == row.upper else is_upper[n + i] != (n + i in complemented)
            sign, side = (-1, row.upper) if upward else (1, row.lower)
            if side is None:
                return None
            whole = self.is_whole[n + i] and row.lower != row.upper and side.denominator == 1
            terms.append((n + i, sign, side, -sign * y, whole))
        b = -sum(sign * a * side for _, sign, side, a, _ in terms if side)
        scale = int(b.denominator)
        q, r = divmod(int(b * scale), divisor := divisor * scale)
        if not r:
            return None

        split: WholeForm = {}
        form: WholeForm = {}
        split_side: Number = q + 1
        cut_side: Number = 0
        if_above: list[tuple[Premise, int]] = []
        if_below: list[tuple[Premise, int]] = []
        for k, sign, side, e, whole in terms:
            p, e = divmod(e * scale, divisor) if whole else (0, e * scale)
            if whole and e > r:
                p, e = p + 1, e - divisor
            entries = ((k, 1),) if k < n else rows[k - n].form.items()
            if p:
                split_side += sign * p * side
                for j, a in entries:
                    split[j] = split.get(j, 0) + sign * p * a
            if e > 0:
                cut_side += sign * e * side
                for j, a in entries:
                    form[j] = form.get(j, 0) + sign * e * a
            if e and k >= n:
                premise = rows[k - n].below if sign > 0 else rows[k - n].above
                (if_above if e > 0 else if_below).append((premise, abs(e)))
        split = {j: p for j, p in split.items() if p}
        for j, p in split.items():
            form[j] = form.get(j, 0) + r * p
        shortened = self._shortened({j: a for j, a in form.items() if a}, cut_side + r * split_side)
        if shortened is None or not split:
            return None
        form, whole_side, weight, times = shortened
        above = Halfspace(program.lifted(split), int(split_side))
        below = above.opposite()
        first = Combination(
            weight, [(premise, y * times) for premise, y in (*if_above, (above, r))]
        )
        second = Combination(weight, [(p, y * times) for p, y in (*if_below, (below, divisor - r))])
        return program.cut(form, whole_side, Cases(above, below, first, second))

    def _shortened(self, form: WholeForm, side: Number) -> tuple[WholeForm, int, int, int] | None:
        """A short form and a side, of which `weight` times follow from `times` the given ones."""
        if not form:
            return None
        times = lcm(side.denominator)
        common = gcd(*form.values(), int(side * times)) if times == 1 else 1
        largest = max(map(abs, form.values())) * times
        if largest // common < 1 << _BITS:
            short = {j: a * times // common for j, a in form.items()}
            return short, int(side * times // common), common, times
        times <<= max(_BITS + 1 - largest.bit_length() + times.bit_length(), 0)
        shift = (max(map(abs, form.values())) * times).bit_length() - _BITS
        lower, upper, x = self.program.lower, self.program.upper, self.x
        short, side = {}, side * times
        for j, a in form.items():
            a, low, high = a * times, lower[j], upper[j]
            # Rounding up is paid for at the lower bound, and costs nothing if the point is there.
            up = high is None or (low is not None and 2 * x[j] <= low + high)
            new = -(-a >> shift) if up else a >> shift
            if abs(new) < _NEGLIGIBLE:
                droppable = (high if a > 0 else low) is not None
                if droppable and (low is None or high is None or high - low < 1e4):
                    new = 0
                elif new and (low if a > 0 else high) is not None:
                    new = _NEGLIGIBLE if a > 0 else -_NEGLIGIBLE
            if rest := (new << shift) - a:
                if (bound := low if rest > 0 else high) is None:
                    return None
                side += rest * bound
            if new:
                short[j] = new
        return short, int(side // (1 << shift)), 1 << shift, times
