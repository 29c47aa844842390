"""From multipliers in floats to the steps of a proof: some lemmas, and then one leaf."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property
from math import ceil, floor, gcd, log10
from typing import NamedTuple

import numpy as np

from certificates import Model
from certificates.integer import Leaf, Step
from certificates.rational import ZERO, Rational, lcm

from ..linalg.approximate import FloatArray
from ..linalg.floats import guess
from ..linalg.square import SingularError
from ..watch import Watch
from .cancellation import cancelling
from .float_model import FloatModel, pointed_slots
from .lemmas import Lemmas
from .propagation import ImpliedBounds

_DIGITS, _GRID_DIGITS = 15, 24  # of each multiplier, and of the largest over their common weight
_UNSURE = 1e-14  # of the terms of a reduced cost: below this, floats do not know its sign
_SMALL = 1e-11  # and below this, a cancellation may turn it
_FEW = 20  # one-sided columns that cost less to cancel than a tilt does
_TRIES = 4
_SHORT = 160  # bits of a denominator that the main leaf can bear
_ROOM = 1e-3  # of the objective's size, between the point and the cutoff

_Multipliers = dict[int, Rational]


class _Block(NamedTuple):
    """New multipliers for some rows, as whole numbers over `scale`, and the sum of those rows."""

    scale: int
    rows: _Multipliers
    form: _Multipliers


class BoundProver:
    """Makes proofs that no point is more than `allowed` below a value of the minimised costs."""

    def __init__(
        self, model: Model, floats: FloatModel, value: Rational, allowed: float, watch: Watch
    ) -> None:
        self.model, self.floats, self.allowed, self.watch = model, floats, allowed, watch
        self.cutoff = value + Rational(4 * allowed + _ROOM * max(1, abs(guess(value))))
        self._stated = np.isfinite(floats.reach) & (floats.bound_rows < 0)  # by slot
        #: The columns that lack a bound, of their own or implied, that is near enough to be used.
        self.unbounded = np.zeros(floats.n, bool)

    @cached_property
    def implied(self) -> ImpliedBounds:
        """The bounds that the rows imply."""
        self.watch.phase("implied bounds")
        found = ImpliedBounds(self.floats, guess(self.cutoff), self.watch)
        self.unbounded |= np.isinf(found.reach).reshape(-1, 2).any(axis=1)
        return found

    def steps(self, y: FloatArray, margin: float | None = None) -> list[Step] | None:
        """A proof from about these `clipped` multipliers. `margin` is that of their tilt."""
        floats = self.floats
        weight, rows, y = _rounded(y, np.abs(floats.costs).max(initial=0))
        d, sizes = floats.reduced(y)
        if self._doubtful(d, sizes, np.isfinite(floats.reach)).any():
            more = self.implied.margins(d, sizes, 1 / weight)
            if not np.isfinite(more).all():
                return None
            for h in more[:-1].nonzero()[0].tolist():
                rows[h // 2] = rows.get(h // 2, ZERO) + (-1) ** (h & 1) * int(more[h])
            y = (y * weight + more[:-2:2] - more[1:-2:2]) / (weight + more[-1])
            weight += int(more[-1])
            d, sizes = floats.reduced(y)
        self.watch.phase("proving the bound")
        doubtful = self._doubtful(d, sizes, self._stated)
        one_sided = self.unbounded & np.isfinite(floats.reach).reshape(-1, 2).any(axis=1)
        reduced = self._reduced(weight, rows, (doubtful & one_sided).nonzero()[0].tolist())
        if margin is None and len(self._stuck(weight, reduced)) > _FEW:
            return None
        reduced |= self._reduced(weight, rows, (doubtful & ~one_sided).nonzero()[0].tolist())
        blocks: list[_Block] = []
        if stuck := self._stuck(weight, reduced):
            small = np.abs(d) <= np.maximum(_SMALL * sizes, (margin or 0) / 10)
            fragile = self.unbounded & (small | ~one_sided)
            if margin is None and np.count_nonzero(fragile & one_sided & (sizes > 0)) > 5 * _FEW:
                return None
            room, found = self._room(y, d, fragile), None
            with suppress(SingularError):
                found = self._cancelled(weight, rows, reduced, stuck, fragile, room)
            if found is None:
                return None
            blocks, reduced = found
        return self._written(weight, rows, blocks, reduced)

    @staticmethod
    def _doubtful(d: FloatArray, sizes: FloatArray, bounded: np.ndarray) -> np.ndarray:
        """The columns whose reduced cost may point at a slot that is not `bounded`."""
        unsure = (np.abs(d) <= _UNSURE * sizes) & ~bounded.reshape(-1, 2).all(axis=1)
        doubtful: np.ndarray = (sizes > 0) & (unsure | ~bounded[pointed_slots(d)])
        return doubtful

    def _reduced(self, weight: int, rows: _Multipliers, columns: Iterable[int]) -> _Multipliers:
        """The exact reduced costs of some columns, times the weight."""
        model, found, factor = self.model, {}, Rational(weight * self.model.sign)
        for j in columns:
            total = factor * model.costs[j]
            for i, a in model.columns[j].items():
                if i in rows:
                    total -= a * rows[i]
            found[j] = total
        return found

    def _stuck(self, weight: int, reduced: _Multipliers) -> list[int]:
        """The columns whose reduced cost points at no bound, or at one that is too far away."""
        floats = self.floats
        slots = np.array([2 * j + (r < 0) for j, r in reduced.items() if r], int)
        slots = slots[np.isinf(floats.reach[slots])]
        if not len(slots):
            return []
        distances = self.implied.reach[slots] + floats.values[slots // 2] * (1 - 2 * (slots & 1))
        sizes = np.array([abs(guess(reduced[j])) for j in (slots // 2).tolist()]) / weight
        losses = np.maximum(sizes, 1e-300) * distances
        order = np.argsort(losses, kind="stable")
        stuck = slots[order][~(np.cumsum(losses[order]) <= self.allowed / 2)] // 2
        self.unbounded[stuck] = True
        return list(stuck.tolist())

    def _room(self, y: FloatArray, d: FloatArray, held: np.ndarray) -> list[float]:
        """How far each multiplier can move before it spoils a sign or the bound."""
        floats = self.floats
        slight = self.allowed / floats.size
        borne = np.where(held, np.inf, np.where(self.unbounded, np.abs(d), np.abs(d) + slight))
        strain = floats.by_row(np.abs(floats.entries) / borne[floats.columns]) + 1e-3 / slight
        one_sided = np.isinf(floats.upper - floats.lower)[floats.n :]
        return list(np.minimum(1 / strain, np.where(one_sided, np.abs(y), np.inf)).tolist())

    def _cancelled(
        self,
        weight: int,
        rows: _Multipliers,
        reduced: _Multipliers,
        stuck: list[int],
        fragile: np.ndarray,
        room: list[float],
    ) -> tuple[list[_Block], _Multipliers] | None:
        """New multipliers for some blocks of rows that leave no column stuck, and d after that."""
        model, floats, held = self.model, self.floats, [*stuck, *fragile.nonzero()[0].tolist()]
        lower, upper = floats.lower[floats.n :], floats.upper[floats.n :]
        two_sided = set((np.isfinite(lower) & np.isfinite(upper)).nonzero()[0].tolist())
        movable = two_sided | {i for i, y in rows.items() if y}
        for _ in range(_TRIES):
            held = list(dict.fromkeys(held))
            right = self._reduced(weight, rows, held)
            system = {j: {i: a for i, a in model.columns[j].items() if i in movable} for j in held}
            blocks = [
                self._block(scale, {i: rows.get(i, ZERO) * scale + y for i, y in change.items()})
                for scale, change in cancelling(system, right, stuck, room, self.watch.tick)
            ]
            changed = {i: y for block in blocks for i, y in block.rows.items()}
            if turned := {i for i in changed.keys() - two_sided if changed[i] * rows[i] < 0}:
                movable -= turned
                continue
            touched = dict.fromkeys(j for block in blocks for j in block.form)
            after = reduced | self._reduced(weight, rows | dict.fromkeys(changed, ZERO), touched)
            for block in blocks:
                after.update({j: after[j] - a for j, a in block.form.items()})
            if not (still := self._stuck(weight, after)):
                return blocks, after
            if set(still) <= set(held):
                break
            held += still
        return None

    def _block(self, scale: int, rows: _Multipliers) -> _Block:
        form: _Multipliers = {}
        for i, y in rows.items():
            for j, a in self.model.rows[i].items():
                form[j] = form.get(j, ZERO) + y * a
        more = lcm(1, *{y.denominator for y in rows.values()})
        whole = {i: y * more for i, y in rows.items()}
        return _Block(scale * more, whole, {j: a / scale for j, a in form.items()})

    def _written(
        self, weight: int, rows: _Multipliers, blocks: list[_Block], reduced: _Multipliers
    ) -> list[Step]:
        """The steps. A leaf has one denominator, so a block with a long one gets a lemma."""
        model, scale, needed = self.model, 1, []

        def fits(denominator: int) -> bool:
            nonlocal scale
            if scale % denominator and (more := lcm(scale, denominator)).bit_length() <= _SHORT:
                scale = more
            return not scale % denominator

        long = []
        for block in blocks:
            if fits(block.scale):
                rows |= {i: y / block.scale for i, y in block.rows.items()}
            else:
                long.append((block, *self._shortened(block, reduced)))
                rows |= dict.fromkeys(block.rows, ZERO)
        for _, _, rest in long:
            for j, r in rest.items():
                reduced[j] -= r
                needed.append(2 * j + (r < 0))
        bound_rows = self.floats.bound_rows.tolist()
        for j, r in reduced.items():
            if r and (i := bound_rows[2 * j + (r < 0)]) >= 0 and fits(r.denominator):
                rows[i] = r * model.columns[j][i]
            elif r:
                needed.append(2 * j + (r < 0))
        lemmas, facts = Lemmas(model), {}
        if not self._stated[needed].all():
            lemmas.prove(needed, self.implied, self.cutoff)
        for block, form, rest in long:
            sides = {
                i: (model.row_lower if y > 0 else model.row_upper)[i] for i, y in block.rows.items()
            }
            value = sum([block.rows[i] * side for i, side in sides.items() if side], ZERO)
            # Each term is rounded down, since a sum of long fractions is slow.
            least = floor(value / block.scale)
            least += sum([floor(r * lemmas.bound(j, upper=r < 0)) for j, r in rest.items()])
            times = lcm(1, *{a.denominator for a in form.values()})
            leaf = Leaf(block.scale, {i: y.numerator * times for i, y in block.rows.items()}, {})
            whole = {j: int(a * times) for j, a in form.items() if a}
            facts[lemmas.add(whole, least * times, leaf)] = times
        scale = lcm(scale, *facts.values())
        numbers = {i: int(y * scale) for i, y in rows.items() if y}
        uses = {fact: scale // times for fact, times in facts.items()}
        if (common := gcd(weight * scale, *uses.values(), *numbers.values())) > 1:
            numbers = {i: y // common for i, y in numbers.items()}
        main = Leaf(weight * scale // common, numbers, {f: z // common for f, z in uses.items()})
        return [*lemmas.steps, main, *lemmas.closing]

    def _shortened(self, block: _Block, reduced: _Multipliers) -> tuple[_Multipliers, _Multipliers]:
        """A short form near the sum of these rows, and the rest, which points at bounds."""
        form, rest = dict(block.form), {}
        for j, a in block.form.items():
            if reduced[j] or not self.unbounded[j]:
                up = reduced[j] > 0 if reduced[j] else self.implied.reach[2 * j] < np.inf
                form[j] = Rational(ceil(a) if up else floor(a))
                if form[j] != a:
                    rest[j] = form[j] - a
        return form, rest


def _rounded(y: FloatArray, costs: float) -> tuple[int, _Multipliers, FloatArray]:
    """A weight, whole multipliers, and their quotients. Short decimals stay as they are."""
    places = max(0, _GRID_DIGITS - ceil(log10(max(np.abs(y).max(initial=0), costs, 1e-200))))
    rows = (np.abs(y) >= 10.0**-places).nonzero()[0]
    shifts = np.maximum(np.floor(np.log10(np.abs(y[rows]))) + 1 - _DIGITS + places, 0).astype(int)
    units = 10.0 ** (shifts - places)
    digits, quotients = np.rint(y[rows] / units), np.zeros(len(y))
    quotients[rows] = digits * units
    powers = [Rational(10**k) for k in range(shifts.max(initial=0) + 1)]
    parts = zip(rows.tolist(), digits.astype(np.int64).tolist(), shifts.tolist(), strict=True)
    return 10**places, {i: powers[shift] * value for i, value, shift in parts}, quotients
