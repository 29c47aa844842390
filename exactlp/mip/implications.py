"""What follows from the value of one binary, as propagation finds it (Savelsbergh, 1994).

Here a literal is *true* at its upper bound: 2j is true if x_j = 1, and 2j + 1 if x_j = 0.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from .domain import Domain
from .program import WholeRow
from .proof.arguments import Argument, Cases, Combination, Halfspace, Number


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
            return {change.literal: change.value for change in self.domain.trail[1:]}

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

    def row(self, literal: int, k: int, if_true: Number, if_false: Number) -> WholeRow:
        """The row that gives literal k one of two least values, as a binary's literal decides."""
        q = int(if_true.denominator * if_false.denominator)
        at_0, at_1 = (if_true, if_false) if literal % 2 else (if_false, if_true)
        form = {k >> 1: -q if k % 2 else q, literal >> 1: int(q * (at_0 - at_1))}
        form = {j: a for j, a in form.items() if a}

        def case(true: int, value: Number) -> Argument:
            is_plain = value == self.domain.bounds[k]
            return Combination(1, []) if is_plain else self.argument(true, {k: q})

        def proof() -> Argument:
            return self.either(literal, case(literal, if_true), case(literal ^ 1, if_false))

        lemma = Halfspace(self.program.lifted(form), side := int(q * at_0), proof)
        return WholeRow(form, side, None, lemma, lemma, is_cut=True)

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
