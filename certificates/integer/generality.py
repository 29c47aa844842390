"""The conditions of the steps that argue "without loss of generality".

Call an integer-feasible point a *counterexample* if it beats the proof's bound. Outside the lemmas,
a finished subtree has shown that its case holds none. So the second case of a split is a
consequence, as a lemma is, and only first cases and dominated facts are *assumptions*. The
invariant: a counterexample that meets the assumptions up to some fact also meets that fact.

- A symmetry turns a counterexample x into another, x'. If x meets the image of each assumption up
  to a fact, then x' meets those assumptions, and so the fact. That is, x meets the fact's image.
- A counterexample can move along a harmless direction until a bound stops it. It is then still a
  counterexample, still meets the assumptions, and meets the dominated fact too.

Each function yields what is wrong with a step.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from ..model import Model
from ..verdict import Violation
from .forms import LinearForm, Number, whole_row
from .scope import Fact, Scope
from .steps import WholeNumbers

Permutation = Mapping[int, int]  #: a column that is absent stays where it is


class _Side(NamedTuple):
    """A finite side of a row. The fact is sign × scale times the row, and is whole."""

    row: int
    sign: int
    scale: int
    fact: Fact


class RowSides:
    """The sides of a model's rows, each made whole when it is first needed."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self._known: dict[int, list[_Side]] = {}

    def touching(self, columns: Iterable[int]) -> Iterator[_Side]:
        """The sides of the rows that have any of these columns."""
        for i in sorted({i for j in columns for i in self.model.columns[j]}):
            if i not in self._known:
                self._known[i] = [*self._sides(i)]
            yield from self._known[i]

    def _sides(self, i: int) -> Iterator[_Side]:
        for sign, side in (1, self.model.row_lower[i]), (-1, self.model.row_upper[i]):
            if side is not None:
                row = whole_row(self.model.rows[i], side)
                form = LinearForm({j: sign * a for j, a in row.form.entries})
                yield _Side(i, sign, row.scale, Fact(form, int(sign * side * row.scale)))


def image(fact: Fact, to: Permutation) -> Fact:
    """The fact with each coefficient moved to the image of its column."""
    return Fact(LinearForm({to.get(j, j): a for j, a in fact.form.entries}), fact.side)


def _key(fact: Fact) -> tuple[frozenset[tuple[int, int]], int]:
    return frozenset(fact.form.entries), fact.side


def symmetry(to: Permutation, sides: RowSides) -> Iterator[Violation]:
    """A permutation of the columns maps the model to itself."""
    model, whole = sides.model, sides.model.whole_columns
    if set(to.values()) != set(to):
        yield Violation("it is not a permutation")
        return
    for j, k in to.items():
        one, other = ((model.costs[c], model.lower[c], model.upper[c], c in whole) for c in (j, k))
        if one != other:
            wording = "{subject} differs from its image in cost, bounds or integrality"
            yield Violation(wording, "column", model.column_names[j])
    known = {(_key(side), scale) for _, _, scale, side in sides.touching(to)}
    for i, _, scale, side in sides.touching(to):
        if (_key(image(side, to)), scale) not in known:
            yield Violation("the image of {subject} is no row", "row", model.row_names[i])


def mirror(position: int, to: Permutation, scope: Scope) -> Iterator[Violation]:
    """The image of each assumption up to a fact is an assumption, or follows from the bounds."""
    assumed = scope.assumptions_on(to)
    known = {_key(scope.facts[f]) for f in assumed}
    for f in assumed:
        if f <= position:
            twin = image(scope.facts[f], to)
            if _key(twin) not in known and not _follows(twin, scope, {}):
                yield Violation(f"the image of fact {f}, which is an assumption, is not in force")


def dominated(fact: Fact, r: WholeNumbers, scope: Scope, sides: RowSides) -> Iterator[Violation]:
    """A move along r harms nothing, keeps integer columns whole, and ends where the fact holds."""
    model, whole = sides.model, sides.model.whole_columns
    if model.sign * sum(model.costs[j] * a for j, a in r.items()) > 0:
        yield Violation("its direction harms the objective")
    for i, sign, _, side in sides.touching(r):
        rate = sign * sum(model.columns[j].get(i, 0) * a for j, a in r.items())
        if rate < 0 and not _follows(side, scope, {}):
            yield Violation("its direction harms {subject}", "row", model.row_names[i])
    for f in scope.assumptions_on(r):
        rate = sum(a * r.get(j, 0) for j, a in scope.facts[f].form.entries)
        if rate < 0 and not _follows(scope.facts[f], scope, {}):
            yield Violation(f"its direction harms fact {f}, which is an assumption")
    ahead = {j: (scope.upper if a > 0 else scope.lower)[j] for j, a in r.items()}
    stops = {j: bound for j, bound in ahead.items() if bound is not None}
    if not stops:
        yield Violation("no bound stops a move in its direction")
    in_steps = not whole.isdisjoint(r)
    for j, bound in stops.items():
        if in_steps and not (j in whole and abs(r[j]) == 1 and bound.denominator == 1):
            wording = "the bound of {subject} may stop the move between whole steps"
            yield Violation(wording, "column", model.column_names[j])
        if not _follows(fact, scope, {j: bound}):
            wording = "its fact need not hold where the bound of {subject} stops the move"
            yield Violation(wording, "column", model.column_names[j])


def _follows(fact: Fact, scope: Scope, values: Mapping[int, Number]) -> bool:
    """Whether a fact holds throughout the bounds in force, when some columns have these values."""
    least: Number = 0
    for j, a in fact.form.entries:
        if (worst := values.get(j, (scope.lower if a > 0 else scope.upper)[j])) is None:
            return False
        least += a * worst
    return least >= fact.side
