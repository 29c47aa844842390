"""Arguments, as the search holds them until it knows which ones the proof needs.

A certificate numbers its facts by their place in the tree. Here they are objects that refer to one
another, so that a cut which is dropped, or a tree which is begun again, leaves no trace.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from certificates.integer.forms import Number as Number

WholeForm: TypeAlias = dict[int, int]  #: whole coefficients, by column


@dataclass(eq=False, slots=True)
class Halfspace:
    """form·x ≥ side, on the model's columns: a lemma if it has a proof, else an assumption."""

    form: WholeForm
    side: int
    proof: Argument | Callable[[], Argument] | None = None  #: a function puts it off until needed

    def argument(self) -> Argument:
        """A lemma's proof."""
        if callable(self.proof):
            self.proof = self.proof()
        assert self.proof is not None
        return self.proof

    def opposite(self) -> Halfspace:
        """What holds when this does not, if the form is on integer columns."""
        return Halfspace(negated(self.form), 1 - self.side)


@dataclass(eq=False, slots=True)
class Dominance(Halfspace):
    """An assumption that a move in a direction brings about. It needs the bounds of some forms."""

    direction: WholeForm = field(default_factory=dict)
    needs: Sequence[WholeForm] = ()  #: whose least values it relies on


class Image(NamedTuple):
    """column ≤ value, since a symmetry maps `source`, which has that bound, to this column."""

    source: int
    symmetry: Mapping[int, int]
    column: int
    variable: int | None  #: the column's number in the program, if it is there
    value: int


class Orbits(NamedTuple):
    """Some symmetries, each as the images of the columns that it moves."""

    generators: list[dict[int, int]]
    first: list[int]  #: for each column, the first of its orbit
    sizes: list[int]  #: of the orbit that begins with each column


class RowSide(NamedTuple):
    """A row of the model times a factor: its lower side if that is positive, else its upper."""

    row: int
    factor: int


Premise: TypeAlias = Halfspace | RowSide


class Combination(NamedTuple):
    """With the columns' bounds, these terms add up to weight × the goal, or to a contradiction."""

    weight: int
    terms: Sequence[tuple[Premise, int]]


class Cases(NamedTuple):
    """A split into two opposite assumptions, with an argument under each."""

    first: Halfspace
    second: Halfspace
    if_first: Argument
    if_second: Argument


class Given(NamedTuple):
    """A lemma that holds under the assumptions so far, and an argument that may use it."""

    lemma: Halfspace
    then: Argument


Argument: TypeAlias = Combination | Cases | Given


class Exclusion(NamedTuple):
    """A split of which one side holds no better point: `reason` bounds the objective there."""

    excluded: Halfspace
    kept: Halfspace
    reason: Combination
    bound: Number | float


def negated(form: WholeForm) -> WholeForm:
    """-form."""
    return {j: -a for j, a in form.items()}


def activity(form: WholeForm, x: Mapping[int, Number]) -> Number:
    """form·x. A column that x leaves out is 0."""
    return sum(a * x[j] for j, a in form.items() if j in x)


def rounded(
    form: WholeForm, side: int, divisor: int, terms: Sequence[tuple[Premise, int]]
) -> Halfspace:
    """The lemma form·x ≥ side, from terms that put divisor × form·x above divisor × (side - 1)."""
    holds = Halfspace(form, side)
    fails = holds.opposite()
    contradiction = Combination(0, [*terms, (fails, divisor)])
    return Halfspace(form, side, Cases(fails, holds, contradiction, Combination(1, [(holds, 1)])))


def leaves(lemma: Halfspace) -> Iterator[tuple[Combination, WholeForm]]:
    """The leaves of a lemma's proof, each with its goal."""
    waiting = [(lemma.argument(), lemma.form)]
    while waiting:
        part, goal = waiting.pop()
        if isinstance(part, Combination):
            yield part, goal
        elif isinstance(part, Cases):
            waiting += (part.if_first, goal), (part.if_second, goal)
        else:
            waiting += (part.lemma.argument(), part.lemma.form), (part.then, goal)
