"""The implied bounds that a proof uses, each as a lemma with an exact side."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from math import ceil, floor, lcm
from typing import NamedTuple

import numpy as np

from certificates import Model
from certificates.integer import Either, Leaf, Lemma, Step
from certificates.rational import ZERO, Rational

from .propagation import ImpliedBounds

_FAN = 16  # so many bounds come from one inequality; for more, it is first cut into parts


class _Inequality(NamedTuple):
    """entries·x ≥ side, which is `factor` times a row or a fact."""

    entries: Mapping[int, Rational]
    side: Rational
    factor: int
    row: int | None
    fact: int | None = None

    def leaf(self, weight: int, times: int) -> Leaf:
        """The leaf that takes this inequality so many times."""
        if self.row is not None:
            return Leaf(weight, {self.row: times * self.factor}, {})
        return Leaf(weight, {}, {self.fact or 0: times * self.factor})


class Lemmas:
    """The steps before a proof's main leaf, and those after it."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.steps: list[Step] = []
        self.closing: list[Step] = []
        self._facts = 0
        self._bounds: dict[int, Rational] = {}  # by slot

    def add(self, form: Mapping[int, int], side: int, leaf: Leaf) -> int:
        """State and prove a lemma, and return its number as a fact."""
        self.steps += (Lemma(form, side), leaf)
        self._facts += 1
        return self._facts - 1

    def bound(self, j: int, *, upper: bool) -> Rational:
        """A bound in force, which must be finite."""
        own = (self.model.upper if upper else self.model.lower)[j]
        return self._bounds.get(2 * j + upper, own) or ZERO

    def prove(self, slots: Iterable[int], implied: ImpliedBounds, cutoff: Rational) -> None:
        """Put the bounds of these slots in force, after those that they rest on."""
        model, floats = self.model, implied.model
        ranks, sources = np.where(floats.bound_rows < 0, -1, 0), 2 * floats.bound_rows
        for rank, (found, inequalities, _) in enumerate(implied.rounds, 1):
            ranks[found], sources[found] = rank, inequalities
        rank_of, source_of = ranks.tolist(), sources.tolist()
        groups: dict[tuple[int, int], tuple[_Inequality, list[int]]] = {}
        waiting = [slot for slot in dict.fromkeys(slots) if rank_of[slot] >= 0]
        seen, below_cutoff = set(waiting), None
        while waiting:
            slot = waiting.pop()
            (i, upper), j = divmod(source_of[slot], 2), slot // 2
            if not rank_of[slot]:
                upper = (model.rows[i][j] > 0) == slot & 1
            key = rank_of[slot], 2 * i + upper
            if key not in groups:
                if i < floats.m:
                    source = self._row(i, upper=bool(upper))
                else:
                    source = below_cutoff = below_cutoff or self._assume(cutoff)
                groups[key] = source, []
                for k, a in source.entries.items():
                    if 0 <= rank_of[needed := 2 * k + (a > 0)] < key[0] and needed not in seen:
                        seen.add(needed)
                        waiting.append(needed)
            groups[key][1].append(j)
        for key in sorted(groups):
            self._derive(*groups[key])

    def _row(self, i: int, *, upper: bool) -> _Inequality:
        model = self.model
        if not upper:
            return _Inequality(model.rows[i], model.row_lower[i] or ZERO, 1, i)
        entries = {j: -a for j, a in model.rows[i].items()}
        return _Inequality(entries, -(model.row_upper[i] or ZERO), -1, i)

    def _assume(self, cutoff: Rational) -> _Inequality:
        """Either the objective is within the cutoff, or the cutoff itself is a bound."""
        costs = {j: self.model.sign * c for j, c in enumerate(self.model.costs) if c}
        scale = lcm(*{int(c.denominator) for c in costs.values()})
        k, self._facts = ceil(cutoff * scale), 1
        self.steps.append(Either({j: int(c * scale) for j, c in costs.items()}, k))
        self.closing.append(Leaf(scale, {}, {0: 1}))
        return _Inequality({j: -c * scale for j, c in costs.items()}, Rational(-k), 1, None, 0)

    def _derive(self, source: _Inequality, columns: Sequence[int]) -> None:
        """The bounds on these columns. A leaf costs the checker the length of its inequality."""
        most = {j: a * self.bound(j, upper=a > 0) for j, a in source.entries.items()}
        spare = sum(most.values(), -source.side)
        if len(source.entries) > _FAN and len(columns) > 2:
            size = -(-len(columns) // _FAN) if len(columns) == len(most) else len(columns)
            for start in range(0, len(columns), size):
                part = columns[start : start + size]
                scale = lcm(*{int(source.entries[j].denominator) for j in part})
                form = {j: source.entries[j] * scale for j in part}
                side = floor(sum([most[j] for j in part], -spare) * scale)
                fact = self.add({j: int(a) for j, a in form.items()}, side, source.leaf(1, scale))
                self._derive(_Inequality(form, Rational(side), 1, None, fact), part)
            return
        for j in columns:
            a = source.entries[j]
            sign, least = 1 if a > 0 else -1, (most[j] - spare) / abs(a)  # of sign·x_j
            # A row of one column is the column's true bound, and may carry a large multiplier.
            least = least if source.row is not None and len(most) == 1 else Rational(floor(least))
            q = int(least.denominator)
            leaf = source.leaf(abs(int(a.numerator)), q * int(a.denominator))
            self.add({j: sign * q}, int(least.numerator), leaf)
            self._bounds[2 * j + (a < 0)] = sign * least
