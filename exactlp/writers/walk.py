"""The walk over a checked proof that every export and report uses.

It turns the flat steps into events that say where each subtree starts and ends, keeps the facts in
force, and writes down the multipliers on bounds, which a leaf leaves out.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias, assert_never

from certificates import Model
from certificates.integer import Either, Leaf, Lemma, Split, Step
from certificates.integer.forms import LinearForm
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
    """Both subtrees of a step have ended."""

    step: Split | Either | Lemma


Event: TypeAlias = Leaf | Assumed | Proved | Joined


class _Unfinished(NamedTuple):
    step: Split | Either | Lemma
    height: int  #: of the facts that were in force before it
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
        self.assumptions: list[int] = []  #: the positions of the facts that are no lemmas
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
            unfinished.append(_Unfinished(step, len(self.facts), self.lemma))
            if isinstance(step, Lemma):
                self.lemma = step
            elif isinstance(step, Split | Either):
                self._push({j: -a for j, a in step.form.items()}, -step.k, assumed=True)
                yield Assumed(step, second=False)
            else:
                assert_never(step)

    def _second(self, node: _Unfinished) -> Assumed | Proved:
        for position in reversed(range(node.height, len(self.facts))):
            for j, a in self.facts[position].form.entries[:1]:
                if (positions := self._tightened[j, a > 0]) and positions[-1] == position:
                    positions.pop()
            if self.assumptions and self.assumptions[-1] == position:
                self.assumptions.pop()
        self.scope.cut(node.height)
        step, self.lemma = node.step, node.lemma
        if isinstance(step, Lemma):
            self._push(step.form, step.side, assumed=False)
            return Proved(step)
        self._push(step.form, step.k + isinstance(step, Split), assumed=True)
        return Assumed(step, second=True)

    def _push(self, form: Mapping[int, int], side: int, *, assumed: bool) -> None:
        fact = Fact(LinearForm({j: a for j, a in form.items() if a}), side)
        position = len(self.facts)
        self.assumptions += [position] * assumed
        before = [(j, a > 0, self.bound(j, a > 0)) for j, a in fact.form.entries[:1]]
        self.scope.push(fact)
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
        for j, r in self.rest(leaf).items():
            if positions := self._tightened.get((j, r > 0)):
                number, sign = facts[positions[-1]]
                found[number] += r / self.facts[positions[-1]].form.entries[0][1] * sign
            else:
                found[sides[j, r > 0]] += r
        return found
