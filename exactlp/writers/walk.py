"""The walk over a checked proof that every export and report uses.

It turns the flat steps into events that say where each subtree starts and ends, keeps the facts in
force, and writes down the multipliers on bounds, which a leaf leaves out.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias, assert_never

from certificates import Model
from certificates.integer import (
    Dominated,
    Either,
    Leaf,
    Lemma,
    Mirror,
    Proof,
    Split,
    Step,
    Symmetry,
)
from certificates.integer.forms import LinearForm
from certificates.integer.generality import Permutation, image
from certificates.integer.scope import Fact, Scope
from certificates.rational import ZERO, Rational


class Assumed(NamedTuple):
    """A case begins, and its assumption is now the last fact."""

    step: Split | Either
    second: bool


class Proved(NamedTuple):
    """The proof of a lemma has ended, and the lemma is now the last fact."""

    step: Lemma


class Joined(NamedTuple):
    """All the subtrees of a step have ended."""

    step: Split | Either | Lemma | Mirror | Dominated


#: A mirror or a dominated fact comes as an event just before its fact is put in force.
Event: TypeAlias = Leaf | Assumed | Proved | Joined | Mirror | Dominated


class _Unfinished(NamedTuple):
    step: Split | Either | Lemma | Mirror | Dominated
    height: int  #: of the facts that were in force before it
    symmetries: int
    lemma: Lemma | None
    second: bool = False


class Walk:
    """A place in a proof, which moves as `events` is iterated.

    >>> from certificates import parse
    >>> steps = [Split({0: 1}, 0), Leaf(1, {}, {}), Leaf(1, {}, {})]
    >>> [type(event).__name__ for event in Walk(parse("min x")).events(steps)]
    ['Assumed', 'Leaf', 'Assumed', 'Leaf', 'Joined']
    """

    def __init__(self, model: Model) -> None:
        self.model, self.scope = model, Scope(model)
        self.facts = self.scope.facts
        self.lemma: Lemma | None = None  #: the one that is being proved, if any
        self.conditions: list[int] = []  #: the positions of the facts of splits
        self.symmetries: list[Permutation] = []  #: those in force
        self._objective = {j: model.sign * cost for j, cost in enumerate(model.costs) if cost}
        #: For a column's lower (True) or upper bound: the positions of the facts that tightened it.
        self._tightened: defaultdict[tuple[int, bool], list[int]] = defaultdict(list)

    def events(self, steps: Iterable[Step]) -> Iterator[Event]:
        """What happens at each step of a proof that has passed the checker."""
        unfinished: list[_Unfinished] = []
        for step in steps:
            if isinstance(step, Leaf):
                yield step
                while unfinished and unfinished[-1].second:
                    yield Joined(unfinished.pop().step)
                if unfinished:
                    unfinished[-1] = node = unfinished[-1]._replace(second=True)
                    yield self._second(node)
                continue
            if isinstance(step, Symmetry):
                self.symmetries.append(step.images)
                continue
            place = len(self.facts), len(self.symmetries), self.lemma
            unfinished.append(
                _Unfinished(step, *place, second=isinstance(step, Mirror | Dominated))
            )
            if isinstance(step, Lemma):
                self.lemma = step
            elif isinstance(step, Split | Either):
                self.conditions.append(len(self.facts))
                self._push(_fact(step.form, step.k, -1), assumed=True)
                yield Assumed(step, second=False)
            elif isinstance(step, Mirror):
                yield step
                self._push(image(self.facts[step.fact], self.symmetries[step.symmetry]))
            elif isinstance(step, Dominated):
                yield step
                self._push(_fact(step.form, step.side), assumed=True)
            else:
                assert_never(step)

    def _second(self, node: _Unfinished) -> Assumed | Proved:
        for position in reversed(range(node.height, len(self.facts))):
            for j, a in self.facts[position].form.entries[:1]:
                if (positions := self._tightened[j, a > 0]) and positions[-1] == position:
                    positions.pop()
            if self.conditions and self.conditions[-1] == position:
                self.conditions.pop()
        self.scope.cut(node.height)
        del self.symmetries[node.symmetries :]
        step, self.lemma = node.step, node.lemma
        assert not isinstance(step, Mirror | Dominated), "it has no second subtree"
        if isinstance(step, Lemma):
            self._push(_fact(step.form, step.side))
            return Proved(step)
        self.conditions.append(len(self.facts))
        self._push(_fact(step.form, step.k + isinstance(step, Split)))
        return Assumed(step, second=True)

    def _push(self, fact: Fact, *, assumed: bool = False) -> None:
        position = len(self.facts)
        before = [(j, a > 0, self.bound(j, a > 0)) for j, a in fact.form.entries[:1]]
        (self.scope.assume if assumed else self.scope.push)(fact)
        for j, lower, bound in before:
            if self.bound(j, lower) != bound:
                self._tightened[j, lower].append(position)

    def bound(self, j: int, lower: bool) -> Rational | int | None:
        """The lower or the upper bound in force on a column."""
        return (self.scope.lower if lower else self.scope.upper)[j]

    def rest(self, leaf: Leaf) -> dict[int, Rational]:
        """The multipliers on the bounds in force: what rows and facts leave of the goal."""
        goal = self._objective if self.lemma is None else self.lemma.form
        terms: list[tuple[int, Iterable[tuple[int, Rational | int]]]] = [
            (-leaf.weight, goal.items()),
            *((y, self.model.rows[i].items()) for i, y in leaf.rows.items()),
            *((z, self.facts[f].form.entries) for f, z in leaf.facts.items()),
        ]
        rest: defaultdict[int, Rational] = defaultdict(lambda: ZERO)
        for multiplier, entries in terms:
            for j, entry in entries if multiplier else ():
                rest[j] -= multiplier * entry
        return {j: r for j, r in rest.items() if r}

    def multipliers(
        self, leaf: Leaf, sides: Mapping[tuple[int, bool], int], facts: Sequence[tuple[int, int]]
    ) -> dict[int, Rational]:
        """Each constraint's multiplier, by its number in an export. They add up to weight × goal.

        `sides[k, lower]` is the number of one side of a column or, after them, a row. `facts` has
        the number of each fact in force, and -1 if the export states it as a ≤, or else 1.
        """
        found: defaultdict[int, Rational] = defaultdict(lambda: ZERO)
        for i, y in leaf.rows.items():
            if y:
                found[sides[len(self.model.columns) + i, y > 0]] += y
        for f, z in leaf.facts.items():
            if z:
                found[facts[f][0]] += z * facts[f][1]
        return self.on_bounds(self.rest(leaf), sides, facts, found)

    def on_bounds(
        self,
        form: Mapping[int, Rational],
        sides: Mapping[tuple[int, bool], int],
        facts: Sequence[tuple[int, int]],
        others: Mapping[int, Rational] = {},
    ) -> dict[int, Rational]:
        """The multipliers with which the bounds in force add up to a form, added to some others."""
        found = defaultdict(lambda: ZERO, others)
        for j, r in form.items():
            if positions := self._tightened.get((j, r > 0)):
                number, sign = facts[positions[-1]]
                found[number] += r / self.facts[positions[-1]].form.entries[0][1] * sign
            else:
                found[sides[j, r > 0]] += r
        return found


def rows_used(model: Model, proof: Proof) -> set[int]:
    """The rows without which a proof may fail. A symmetry needs them all."""
    if proof.count("symmetry"):
        return set(range(len(model.row_names)))
    return {i for step in proof.steps(model) if isinstance(step, Leaf) for i in step.rows}


def _fact(form: Mapping[int, int], side: int, sign: int = 1) -> Fact:
    return Fact(LinearForm({j: sign * a for j, a in form.items() if a}), sign * side)
