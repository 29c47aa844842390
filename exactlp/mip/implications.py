"""What follows from the value of one binary, as propagation finds it (Savelsbergh, 1994).

Here a literal is *true* at its upper bound: 2j is true if x_j = 1, and 2j + 1 if x_j = 0.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext
from math import lcm
from typing import NamedTuple

from .domain import Domain
from .program import WholeRow
from .proof.arguments import Argument, Cases, Combination, Halfspace, Number

_LONG = 1 << 62  # a row with such a number is of no use in floats


class Alternative(NamedTuple):
    """The least value of a literal if a binary's literal is true, and if it is false."""

    literal: int
    if_true: Number
    if_false: Number

    @property
    def scale(self) -> int:
        """A factor that makes both whole."""
        return lcm(int(self.if_true.denominator), int(self.if_false.denominator))


class Implications:
    """Assumes literals in a domain that has no assumptions otherwise."""

    def __init__(self, domain: Domain) -> None:
        self.domain, self.program = domain, domain.program

    def is_binary(self, j: int) -> bool:
        """Whether a column is integer, with the bounds 0 and 1."""
        bounds = self.domain.bounds
        return self.program.integer[j] and bounds[2 * j] == 0 and bounds[2 * j + 1] == -1

    def of(self, literal: int) -> dict[int, Number] | None:
        """The least values that rise if a literal is true, or None if it cannot be."""
        with self._assuming(literal) as conflict:
            if conflict is not None:
                return None
            found = {change.literal: change.value for change in self.domain.trail[1:]}
        return {k: v for k, v in found.items() if -_LONG < v < _LONG and v.denominator < _LONG}

    def argument(self, literal: int, needs: Mapping[int, int]) -> Argument:
        """An argument for a sum of literals by what `of` says, where this one is true."""
        with self._assuming(literal) as conflict:
            domain = self.domain
            return domain.argument(needs) if conflict is None else domain.refutation(conflict)

    def either(self, literal: int, if_true: Argument, if_false: Argument) -> Cases:
        """A split on a literal."""
        true = self.domain.halfspace(literal, 1 - literal % 2)
        return Cases(true, true.opposite(), if_true, if_false)

    def denial(self, literal: int) -> Halfspace:
        """The lemma that a literal is false, if `of` says that it cannot be true."""
        lemma = self.domain.halfspace(literal ^ 1, literal % 2)
        lemma.proof = self.either(literal, self.argument(literal, {}), Combination(1, []))
        return lemma

    def row(self, literal: int, step: Alternative) -> WholeRow:
        """The row that says what a binary's literal decides. It is proved only when needed."""
        return self._row(literal, step, lambda: self._proofs(literal, [step])[0])

    def rows(self, literal: int, steps: Sequence[Alternative]) -> list[WholeRow]:
        """As `row`, for several at once, and proved now."""
        proofs = self._proofs(literal, steps) if steps else []
        return [self._row(literal, *pair) for pair in zip(steps, proofs, strict=True)]

    def _row(
        self, literal: int, step: Alternative, proof: Argument | Callable[[], Argument]
    ) -> WholeRow:
        k, q = step.literal, step.scale
        at_0, at_1 = step[1:] if literal % 2 else step[:0:-1]
        form = {k >> 1: -q if k % 2 else q, literal >> 1: int(q * (at_0 - at_1))}
        form = {j: a for j, a in form.items() if a}
        return self.program.cut(form, int(q * at_0), proof)

    def _proofs(self, literal: int, steps: Sequence[Alternative]) -> list[Argument]:
        domain, cases = self.domain, []
        for true, values in (
            (literal, [s.if_true for s in steps]),
            (literal ^ 1, [s.if_false for s in steps]),
        ):
            needs = [
                {s.literal: s.scale} if v != domain.bounds[s.literal] else {}
                for s, v in zip(steps, values, strict=True)
            ]
            with self._assuming(true) if any(needs) else nullcontext():
                cases.append([domain.argument(need) for need in needs])
        return [self.either(literal, *pair) for pair in zip(*cases, strict=True)]

    @contextmanager
    def _assuming(self, literal: int) -> Iterator[int | None]:
        domain = self.domain
        # The count of work starts from 0, so that the same literal always gets equally far.
        began, domain.context.work = domain.context.work, 0.0
        try:
            domain.assume(literal, 1 - literal % 2)
            yield domain.propagate(domain.context.parameters.probe_work)
        finally:
            domain.undo(0)
            domain.context.work += began
