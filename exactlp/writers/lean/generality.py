"""The theorems that Checker.lean needs for a symmetry, a mirror and a dominated fact."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property

from certificates.integer import Dominated
from certificates.integer.generality import Permutation
from certificates.rational import Rational

from ..walk import Walk
from . import parts
from .data import listing
from .facts import Facts, Inequality
from .packing import natural, packed, table
from .parts import Subtree, leaf

_DECIDE = "(by decide +kernel)"
_SORTING = 12  # times the work of adding a term, to find its place in an image or an index


def image(inequality: Inequality, to: Permutation) -> Inequality:
    """The inequality with each coefficient moved to the image of its column."""
    terms = tuple(sorted((to.get(j, j), a) for j, a in inequality.terms))
    return Inequality(terms, inequality.side)


class Rules:
    """Writes the theorems of one proof. Each is a part whose `rule` holds its text."""

    def __init__(self, walk: Walk, facts: Facts, claim: int) -> None:
        self.walk, self.facts, self.claim = walk, facts, claim
        self._keys = natural(len(walk.model.columns) + 1)

    @cached_property
    def _given(self) -> dict[int, Inequality]:
        return {i: image(self.facts[i], {}) for i in self.facts.finite()}

    @cached_property
    def _index(self) -> Subtree:
        """That a table lists, for each column, the given facts that have it."""
        having: list[list[tuple[int, int]]] = [[] for _ in self.walk.model.columns]
        for i, fact in self._given.items():
            for j, _ in fact.terms:
                having[j].append((i, 1))
        lines = [
            *table("{name}Index", [(key, packed(some)) for key, some in enumerate(having, 1)]),
            "theorem {name} : Range (isIndexed system {name}Index) 0 system.given :=",
            f"  {self._ranges()}",
        ]
        return self._about_all(lines)

    def symmetry(self, to: Permutation) -> Subtree:
        """That a permutation turns counterexamples into counterexamples."""
        numbers = {fact: i for i, fact in self._given.items()}
        twins = ((i, numbers[image(fact, to)]) for i, fact in self._given.items())
        lines = [
            *table("{name}To", [(j + 1, k + 2) for j, k in sorted(to.items())]),
            *table("{name}Twin", [(i, twin + 1) for i, twin in twins if twin != i]),
            "theorem {name} : system.Symmetry {name}To.map :=",
            f"  .sound (twin := {{name}}Twin.map) {self._keys} {self._ranges()} {_DECIDE}",
        ]
        return self._about_all(lines)

    def mirror(self, source: Subtree, symmetry: Subtree, to: Permutation) -> Subtree:
        """The image of a fact, from the images of the assumptions from which `source` proves it."""
        facts = self.facts
        assumed = sorted(i for i in source.needs if i >= facts.given)
        images = {i: facts.number(image(facts[i], to)) for i in (*assumed, source.goal)}
        pairs = listing([f"({natural(i)}, {natural(images[i])})" for i in assumed], "(Nat × Nat)")
        rule = f"{{statement}}\n  System.Proves.mirror {{0}} {{1}} {pairs} {_DECIDE}"
        needs, mentions = {images[i] for i in assumed}, {*images, *images.values()}
        work = _SORTING * sum(len(facts[i].terms) + 2 for i in images)
        return Subtree("", images[source.goal], needs, work, mentions, [source, symmetry], rule)

    def move(
        self, step: Dominated, fact: int, assumptions: Iterable[int]
    ) -> tuple[list[int], Callable[[Subtree], Subtree]]:
        """The bounds that a step's move needs, and what makes its theorem from that of its subtree.

        It is called while the walk is at the step. `assumptions` are those that the move touches.
        """
        facts, r = self.facts, {j: a for j, a in step.direction.items() if a}
        box: set[int] = set()
        mentions = {fact}

        def bound(j: int, sign: int) -> int:
            value = Rational(self.walk.bound(j, sign > 0) or 0)
            number = facts.derived({j: sign * int(value.denominator)}, sign * int(value.numerator))
            box.add(number)
            return number

        def by_bounds(goal: int, others: Mapping[tuple[int, bool], int]) -> str:
            multipliers = {}
            for j, a in facts[goal].terms:
                i = others[j, a > 0] if (j, a > 0) in others else bound(j, 1 if a > 0 else -1)
                multipliers[i] = Rational(a, facts[i].terms[0][1])
            mentions.update((goal, *multipliers))
            return leaf(facts, goal, abs(facts[goal].scale), multipliers, one_piece=True).text

        stops = []
        for j, a in r.items():
            if self.walk.bound(j, a < 0) is not None:
                ((_, q),), side, _ = facts[stop := bound(j, 1 if a < 0 else -1)]
                reached = facts.derived({j: -q}, -side)
                mentions.add(reached)
                proof = by_bounds(fact, {(j, a > 0): reached})
                stops.append(f"⟨{natural(stop)}, {natural(reached)}, {proof}⟩")
        model, n = self.walk.model, len(self.walk.model.columns)
        lines = {*r, *(n + i for j in r for i in model.columns[j])}
        sides = (facts.sides.get((k, lower)) for k in sorted(lines) for lower in (True, False))
        touched = [*(i for i in sides if i is not None and i in self._given), *assumptions]
        harmed = (i for i in touched if sum(a * r.get(j, 0) for j, a in facts[i].terms) < 0)
        implied = [f"({natural(i)}, {by_bounds(i, {})})" for i in harmed]
        definitions = [
            *table("{name}Plus", [(j + 1, a) for j, a in sorted(r.items()) if a > 0]),
            *table("{name}Minus", [(j + 1, -a) for j, a in sorted(r.items()) if a < 0]),
            f"noncomputable def {{name}}Move : Move := ⟨{_numbers([j + 1 for j in r])},",
            f"  ⟨{{name}}Plus.get, {{name}}Minus.get⟩, {_numbers(sorted(box))},",
            f"  {listing(stops, 'Stop')},\n  {listing(implied, '(Nat × Proof)')}⟩",
        ]

        def theorem(rest: Subtree) -> Subtree:
            listed = sorted(i for i in rest.needs if i >= facts.given and i != fact)
            proof = f"  System.Proves.dominated {{0}} {{1}} {{name}}Move {_numbers(listed)}"
            rule = "\n".join(
                [*definitions, "{statement}", proof, f"  {natural(fact)} {_DECIDE} {_DECIDE}"]
            )
            needs = {*box, *listed}
            work = 4 * sum(len(facts[i].terms) + 2 for i in (*touched, *needs, self.claim))
            return Subtree("", self.claim, needs, work, mentions | needs, [rest, self._index], rule)

        return sorted(box), theorem

    def _about_all(self, lines: list[str]) -> Subtree:
        work = _SORTING * sum(len(fact.terms) + 2 for fact in self._given.values())
        return Subtree("", self.claim, set(), work, {*self._given}, [], "\n".join(lines))

    def _ranges(self) -> str:
        """The proof of something for each given fact, in pieces that each fit in a part."""
        stops, used = list[int](), 0
        for i, fact in self._given.items():
            if used > parts.MOST_WORK:
                stops, used = [*stops, i], 0
            used += _SORTING * (len(fact.terms) + 2)
        pieces = [f"(Range.sound (stop := {natural(i)}) {_DECIDE})" for i in stops]
        pieces.append(f"(Range.sound {_DECIDE})")
        return (
            "".join(f"(Range.append {p}\n  " for p in pieces[:-1]) + pieces[-1] + ")" * len(stops)
        )


def _numbers(numbers: Sequence[int]) -> str:
    return listing([*map(natural, numbers)], "Nat")
