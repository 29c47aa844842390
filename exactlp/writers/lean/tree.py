"""The walk that turns the steps of a proof into parts.

A mirror or a dominated fact applies to a theorem that rests on assumptions alone. So the other
facts that a subtree needs are proved again above it, each by citing the part that proved it first.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import assert_never

from certificates import Model
from certificates.integer import Dominated, Leaf, Lemma, Mirror, Step
from certificates.rational import ONE, Rational

from ..walk import Assumed, Joined, Proved, Walk
from .facts import Facts
from .generality import Rules
from .parts import Subtree, joined, leaf


@dataclass
class _Reason:
    """Why a fact is in force. An assumption has neither a subtree nor a part."""

    subtree: int | None = None  #: the place of the finished subtree from which it follows
    other_case: int | None = None  #: the fact that this subtree refutes, unless it is a lemma's
    part: Subtree | None = None  #: that proves it


def proof_of(model: Model, steps: Iterable[Step], facts: Facts, goal: int) -> Subtree:
    """The tree with these steps, which have passed the checker."""
    return _Builder(model, facts, goal).built(steps)


class _Builder:
    def __init__(self, model: Model, facts: Facts, goal: int) -> None:
        self.walk, self.facts, self.goal = Walk(model), facts, goal
        self.rules = Rules(self.walk, facts, goal)
        self.finished: list[Subtree] = []
        self.in_force: list[tuple[int, int]] = []
        self.reasons: list[_Reason] = []
        self.symmetries: dict[frozenset[tuple[int, int]], Subtree] = {}

    def built(self, steps: Iterable[Step]) -> Subtree:
        walk, facts, finished = self.walk, self.facts, self.finished
        gained: list[int] = []  # the facts that the unfinished splits and lemmas have put in force
        endings: list[Callable[[Subtree], Subtree]] = []  # of the steps with one subtree
        for event in walk.events(steps):
            if isinstance(event, Leaf):
                own = self.goal if walk.lemma is None else facts.derived(*walk.lemma)
                multipliers = walk.multipliers(event, facts.sides, self.in_force)
                finished.append(leaf(facts, own, event.weight, multipliers))
            elif isinstance(event, Assumed | Proved):
                reason = _Reason(len(finished) - 1)
                if isinstance(event, Assumed):
                    reason = _Reason(reason.subtree, gained[-1]) if event.second else _Reason()
                form, side = walk.facts[-1]
                gained.append(facts.derived(dict(form.entries), side))
                self._gain(len(walk.facts) - 1, gained[-1], reason)
            elif isinstance(event, Mirror):
                endings.append(self._mirror(event))
            elif isinstance(event, Dominated):
                endings.append(self._dominated(event))
            elif not isinstance(event, Joined):
                assert_never(event)
            elif isinstance(event.step, Mirror | Dominated):
                finished[-1] = endings.pop()(finished[-1])
            else:
                count = 1 if isinstance(event.step, Lemma) else 2
                finished[-2:] = [joined(gained[-count:], *finished[-2:])]
                del gained[-count:]
        return finished[0]

    def _gain(self, position: int, fact: int, reason: _Reason) -> None:
        self.in_force[position:], self.reasons[position:] = [(fact, 1)], [reason]

    def _mirror(self, step: Mirror) -> Callable[[Subtree], Subtree]:
        to, fact = self.walk.symmetries[step.symmetry], self.in_force[step.fact][0]
        if (key := frozenset(to.items())) not in self.symmetries:
            self.symmetries[key] = self.rules.symmetry(to)
        source = self._closed(leaf(self.facts, fact, 1, {fact: ONE}), step.fact + 1)
        part = self.rules.mirror(source, self.symmetries[key], to)
        position = len(self.walk.facts)
        if missing := part.needs - {i for i, _ in self.in_force[:position]}:
            part = self._after(self._by_bounds(sorted(missing)), part.cited())
        self._gain(position, part.goal, _Reason(part=part))
        return lambda rest: joined([part.goal], part.cited(), rest)

    def _dominated(self, step: Dominated) -> Callable[[Subtree], Subtree]:
        fact, position = self.facts.derived(step.form, step.side), len(self.walk.facts)
        touched = [self.in_force[f][0] for f in self.walk.scope.assumptions_on(step.direction)]
        box, theorem = self.rules.move(step, fact, touched)
        lemmas = self._by_bounds(box)
        self._gain(position, fact, _Reason())

        def ending(rest: Subtree) -> Subtree:
            if fact in rest.needs and fact in (rest := self._closed(rest, position)).needs:
                return self._after(lemmas, theorem(rest).cited())
            return rest

        return ending

    def _by_bounds(self, goals: Iterable[int]) -> list[Subtree]:
        """For each fact, a leaf that proves it from the bounds in force."""
        facts, on_bounds = self.facts, self.walk.on_bounds
        forms = ((i, {j: Rational(a) for j, a in facts[i].terms}) for i in goals)
        return [leaf(facts, i, 1, on_bounds(form, facts.sides, self.in_force)) for i, form in forms]

    @staticmethod
    def _after(lemmas: list[Subtree], tree: Subtree) -> Subtree:
        for lemma in lemmas:
            tree = joined([lemma.goal], lemma, tree)
        return tree

    def _closed(self, tree: Subtree, height: int) -> Subtree:
        """A proof of the same goal that needs, of the first `height` facts, only assumptions."""
        first = {self.in_force[position][0]: position for position in reversed(range(height))}
        for position in reversed(range(height)):
            fact = self.in_force[position][0]
            if fact in tree.needs and first[fact] == position and (part := self._part(position)):
                tree = joined([fact], part.cited(), tree)
        return tree

    def _part(self, position: int) -> Subtree | None:
        """The part that proves a fact from earlier ones, unless it is an assumption."""
        reason, fact = self.reasons[position], self.in_force[position][0]
        if reason.part is None and reason.subtree is not None:
            reason.part = self.finished[reason.subtree]
            self.finished[reason.subtree] = reason.part.cited()
            if reason.other_case is not None:
                refuted, itself = reason.part.cited(), leaf(self.facts, fact, 1, {fact: ONE})
                refuted.goal = fact
                reason.part = joined([reason.other_case, fact], refuted, itself)
        return reason.part
