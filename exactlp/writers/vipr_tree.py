"""The tree of a proof as VIPR derivations.

Each subtree ends in a constraint that states its goal. A leaf is one `lin`, in which the
multipliers on bounds, which our format leaves out, are written down. A split is an `asm` before
each subtree and an `uns` after both. A lemma adds nothing: the last constraint of its proof is it.

VIPR has no `either`, and needs none. With its lemmas replaced by their own sums, each case is one
sum, in which the assumption has some multiplier: μ on a·x ≤ k, and ν on a·x ≥ k. In ν times the
first sum plus μ times the second the assumptions cancel, so the whole subtree is one `lin`.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple, assert_never

from certificates import InputError, Model
from certificates.integer import Dominated, Either, Leaf, Lemma, Mirror, Proof, Split
from certificates.integer.steps import WholeNumbers
from certificates.rational import ZERO, Rational, exact

from .walk import Assumed, Event, Joined, Proved, Walk


class Goal(NamedTuple):
    """What a subtree shows: `text` states it, and is `sign` times an inequality form·x ≥ side."""

    text: str
    sign: int = 1


def vector(entries: Mapping[int, Rational | int]) -> str:
    """A sparse vector as VIPR writes it: its length, then each index and value."""
    pairs = [f"{k} {exact(Rational(value))}" for k, value in sorted(entries.items()) if value]
    return " ".join([str(len(pairs)), *pairs])


def derivations(
    model: Model, proof: Proof, goal: Goal, sides: Mapping[tuple[int, bool], int], first: int
) -> Iterator[str]:
    """The DER section, whose first constraint gets the index `first`.

    `sides[k, lower]` is the index of the constraint for one side of a column or, after them, a row.
    """
    yield f"DER {_count(model, proof)}"
    writer = _Writer(model, goal, sides, first)
    for event in writer.walk.events(proof.steps(model)):
        yield from writer.lines(event)


def _count(model: Model, proof: Proof) -> int:
    count = depth = 0  # the cases begun, of each `either` that is not finished
    for event in Walk(model).events(proof.steps(model)):
        if isinstance(event, Leaf):
            count += not depth
        elif isinstance(event, Mirror | Dominated):
            raise InputError("VIPR has no rule for symmetry or for dominated columns")
        elif isinstance(event.step, Either):
            depth += 1 if isinstance(event, Assumed) else -2
            count += not depth
        elif isinstance(event.step, Split):
            if depth:
                raise InputError(
                    "this proof splits inside an `either`, which VIPR has no way to state; "
                    "write the certificate to a .json or a .lean file instead"
                )
            count += 1
    return count


def _inequality(sense: str, side: int, form: WholeNumbers) -> str:
    return f"{sense} {exact(Rational(side))} {vector(form)}"


class _Combination(NamedTuple):
    """Multipliers, by index, that add up to `weight` times a goal or, for 0, to a contradiction.

    A negative index stands for a fact inside an `either`, which the file does not have.
    """

    weight: Rational
    multipliers: Mapping[int, Rational]


class _Writer:
    def __init__(
        self, model: Model, goal: Goal, sides: Mapping[tuple[int, bool], int], first: int
    ) -> None:
        self.walk, self.goal, self.sides = Walk(model), goal, sides
        self.last = first - 1  #: the index of the latest constraint
        self.facts: list[tuple[int, int]] = []  #: the index and the sign of each fact in force
        self.reasons: list[list[int]] = []  #: of the `uns` of each unfinished split
        #: Fact -1 - k inside an `either` is entry k: a lemma's sum, or None for an assumption.
        self.unwritten: list[_Combination | None] = []
        self.assumptions: list[int] = []  #: the index of that of each unfinished `either`
        self.sums: list[_Combination] = []  #: of the finished subtrees inside an `either`
        self.shares: list[Rational] = []  #: in each finished case, the multiplier of its assumption

    def lines(self, event: Event) -> Iterator[str]:
        assert not isinstance(event, Mirror | Dominated), "`_count` has refused it"
        if isinstance(event, Leaf):
            multipliers = self.walk.multipliers(event, self.sides, self.facts)
            yield from self._finish(_Combination(Rational(event.weight), multipliers))
        elif isinstance(event, Proved):
            self._gain(self._unwritten(self.sums.pop()) if self.assumptions else self.last)
        elif isinstance(event.step, Split):
            yield self._split(event.step, event)
        elif isinstance(event.step, Either):
            yield from self._either(event)
        elif not isinstance(event.step, Lemma | Mirror | Dominated):  # nothing to join
            assert_never(event.step)

    def _gain(self, index: int, sign: int = 1) -> None:
        self.facts[len(self.walk.facts) - 1 :] = [(index, sign)]

    def _unwritten(self, lemma: _Combination | None) -> int:
        self.unwritten.append(lemma)
        return -len(self.unwritten)

    def _goal(self) -> Goal:
        lemma = self.walk.lemma
        return self.goal if lemma is None else Goal(_inequality("G", lemma.side, lemma.form))

    def _derive(self, label: str, constraint: str, reason: str) -> str:
        self.last += 1
        return f"{label}{self.last} {constraint} {{ {reason} }} -1"

    def _finish(self, total: _Combination) -> Iterator[str]:
        if self.assumptions:
            self.sums.append(total)
            return
        goal = self._goal()
        divisor = goal.sign * (total.weight or 1)
        multipliers = {index: m / divisor for index, m in total.multipliers.items()}
        yield self._derive("leaf", goal.text, f"lin {vector(multipliers)}")

    def _split(self, split: Split, event: Assumed | Joined) -> str:
        if isinstance(event, Joined):
            low, first, high = self.reasons.pop()
            return self._derive("split", self._goal().text, f"uns {first} {low} {self.last} {high}")
        if event.second:
            self.reasons[-1] += [self.last, self.last + 1]
        else:
            self.reasons.append([self.last + 1])
        self._gain(self.last + 1, 1 if event.second else -1)
        sense, side = ("G", split.k + 1) if event.second else ("L", split.k)
        return self._derive("assumption", _inequality(sense, side, split.form), "asm")

    def _either(self, event: Assumed | Joined) -> Iterator[str]:
        if isinstance(event, Joined) or event.second:
            self._end_case()
        if isinstance(event, Assumed):
            self.assumptions.append(self._unwritten(None))
            self._gain(self.assumptions[-1])
            return
        second, first = self.sums.pop(), self.sums.pop()
        nu, mu = self.shares.pop(), self.shares.pop()
        if not mu or not nu:  # one case does without its assumption
            yield from self._finish(second if mu else first)
            return
        total = {index: nu * m for index, m in first.multipliers.items()}
        _add(total, mu, second.multipliers)
        yield from self._finish(_Combination(nu * first.weight + mu * second.weight, total))

    def _end_case(self) -> None:
        """Replace each lemma of the case by its own sum, the last first."""
        assumption, (weight, given) = self.assumptions.pop(), self.sums.pop()
        total = dict(given)
        while len(self.unwritten) > -assumption:
            share, lemma = total.pop(-len(self.unwritten), ZERO), self.unwritten.pop()
            if share and lemma and lemma.weight:
                _add(total, share / lemma.weight, lemma.multipliers)
            elif share and lemma:  # a contradiction, which settles the whole case
                weight, total = ZERO, dict(lemma.multipliers)
        self.unwritten.pop()
        self.shares.append(total.pop(assumption, ZERO))
        self.sums.append(_Combination(weight, total))


def _add(total: dict[int, Rational], factor: Rational, more: Mapping[int, Rational]) -> None:
    for index, multiplier in more.items():
        total[index] = total.get(index, ZERO) + factor * multiplier
