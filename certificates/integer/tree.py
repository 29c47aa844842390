"""The rules of a proof by cases. They are checked a step at a time, in one walk down the tree.

At each place in the tree some *facts* are in force: inequalities form·x ≥ side. The invariant is
that a finished subtree has shown, for every integer-feasible point that meets the facts at its
root, that the point meets the *goal*: the innermost lemma that is being proved or, outside all
lemmas, a bound on the objective.

- A split's form is whole at every such point, so the point falls in one of the two subtrees.
- So it does at an `either`, whose two cases overlap and need nothing to be whole.
- A lemma becomes a fact only when its own subtree is finished.
- A leaf is weak duality. With r = weight·goal - Σ y·row - Σ z·fact, every such point has

      weight·(goal·x) = Σ y·(row·x) + Σ z·(fact·x) + r·x ≥ Σ y·side + Σ z·side + Σ r_j·bound_j,

  where a positive y or r_j takes the lower side, and a negative one the upper. The right-hand
  side is the leaf's *value*. With a weight of zero, a positive value shows that there is no point.

A mirror or a dominated fact loses points, and `generality.py` says why the bound still holds.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from math import lcm
from operator import index
from typing import NamedTuple, TypeAlias, assert_never

from ..limit import ROOM
from ..model import Model
from ..rational import ZERO, Rational
from ..verdict import Violation
from . import generality
from .forms import ClearedRow, LinearForm, Number, whole_row
from .scope import Fact, Scope
from .steps import (
    Dominated,
    Either,
    Leaf,
    Lemma,
    Mirror,
    Split,
    Step,
    Symmetry,
    TreeSize,
    WholeNumbers,
)

_Term: TypeAlias = tuple[int, int, LinearForm, int]
#: A linear program's proof is a few leaves of very many rows, which are not worth making whole.
_FEW, _WIDE = 3, 200


class Flaw(Exception):  # noqa: N818
    """A step breaks a rule. `violation` says which."""

    def __init__(self, violation: Violation) -> None:
        super().__init__(violation)
        self.violation = violation


class _Waiting(NamedTuple):
    """The second subtree of a split or a lemma, which starts when the first is finished."""

    height: int  #: how many facts it inherits
    fact: Fact  #: and the one that it gains
    goal: Fact | None
    depth: int
    symmetries: int  #: how many it inherits


class Tree:
    """A walk through a proof. Feed it the steps in order; a step that is refused changes nothing.

    >>> from certificates import parse
    >>> tree = Tree(parse('''min x
    ...                      subject to 2 x >= 1
    ...                      general x'''))
    >>> for step in Split({0: 1}, 0), Leaf(0, {0: 1}, {}), Leaf(1, {}, {}):
    ...     tree.feed(step)
    >>> print(tree.complete, tree.bound)
    True 1
    """

    def __init__(self, model: Model) -> None:
        self.model, self.scope = model, Scope(model)
        self.complete = False  #: whether every subtree is finished
        self.taken = 0  #: the steps so far
        self._symmetries: list[generality.Permutation] = []
        self._sides = generality.RowSides(model)
        self._rows: dict[int, ClearedRow] = {}  # each is made whole when a leaf first uses it
        self._goal: Fact | None = None  # None stands for the objective
        self._least: Rational | None = None  # of sign·c·x, over the leaves so far
        self._waiting: list[_Waiting] = []
        self._leaves = self._splits = self._lemmas = self._depth = self._deepest = 0
        self._wide_leaves = 0

    @cached_property
    def _objective(self) -> ClearedRow:
        sign = self.model.sign
        return whole_row({j: sign * c for j, c in enumerate(self.model.costs) if c})

    @property
    def facts(self) -> list[Fact]:
        """The facts in force, from the root down."""
        return self.scope.facts

    @property
    def bound(self) -> Rational | None:
        """The weakest bound that a leaf has put on the objective, or None if no leaf gave one."""
        return None if self._least is None else self.model.sign * self._least + self.model.constant

    @property
    def size(self) -> TreeSize:
        """The steps so far, counted."""
        return TreeSize(self._leaves, self._splits, self._lemmas, self._deepest)

    def walk(self, steps: Iterable[Step]) -> Iterator[Violation]:
        """Take all the remaining steps. Yield the first flaw, after which nothing has a meaning."""
        for number, step in enumerate(steps, 1):
            try:
                self.feed(step)
            except Flaw as flaw:
                kind = type(step).__name__.lower()
                kind = {"either": "an either", "dominated": "a dominated fact"}.get(
                    kind, f"a {kind}"
                )
                where = f"step {number:,}, {kind}: "
                yield replace(flaw.violation, wording=where + flaw.violation.wording)
                return
        if not self.complete:
            yield Violation("the steps end before the tree is complete")

    def feed(self, step: Step) -> None:
        """Take the next step, or raise a `Flaw`."""
        if self.complete:
            raise Flaw(Violation("the tree was already complete"))
        if isinstance(step, Leaf):
            self._leaf(step)
        elif isinstance(step, Lemma):
            self._lemma(step)
        elif isinstance(step, Split):
            self._split(self._integer_form(step.form), index(step.k), 1)
        elif isinstance(step, Either):
            self._split(self._form(step.form), index(step.k), 0)
        elif self._goal is not None:
            raise Flaw(Violation("it stands inside the proof of a lemma"))
        elif isinstance(step, Symmetry):
            self._symmetry(step)
        elif isinstance(step, Mirror):
            self._mirror(index(step.fact), index(step.symmetry))
        elif isinstance(step, Dominated):
            fact = Fact(LinearForm(self._form(step.form)), index(step.side))
            _refuse(generality.dominated(fact, self._form(step.direction), self.scope, self._sides))
            self.scope.assume(fact)
        else:
            assert_never(step)
        self.taken += 1

    def _symmetry(self, step: Symmetry) -> None:
        to = {index(j): index(k) for j, k in step.images.items()}
        self._form(to)
        _refuse(generality.symmetry(to, self._sides))
        self._symmetries.append(to)

    def _mirror(self, f: int, s: int) -> None:
        _whole({f: 1}, len(self.facts), "fact")
        _whole({s: 1}, len(self._symmetries), "symmetry")
        _refuse(generality.mirror(f, self._symmetries[s], self.scope))
        self.scope.push(generality.image(self.facts[f], self._symmetries[s]))

    def _integer_form(self, given: WholeNumbers) -> WholeNumbers:
        form, whole = self._form(given), self.model.whole_columns
        for j in form:
            if j not in whole:
                wording = "it splits on {subject}, which is not integer"
                raise Flaw(Violation(wording, "column", self.model.column_names[j]))
        return form

    def _split(self, form: WholeNumbers, k: int, gap: int) -> None:
        self._splits, self._depth = self._splits + 1, self._depth + 1
        self._deepest = max(self._deepest, self._depth)
        self._wait(Fact(LinearForm(form), k + gap))
        self.scope.assume(Fact(LinearForm({j: -a for j, a in form.items()}), -k))

    def _lemma(self, lemma: Lemma) -> None:
        fact = Fact(LinearForm(self._form(lemma.form)), index(lemma.side))
        self._lemmas += 1
        self._wait(fact)
        self._goal = fact

    def _leaf(self, leaf: Leaf) -> None:
        if (weight := index(leaf.weight)) < 0:
            raise Flaw(Violation("its weight {found} is negative", found=Rational(weight)))
        value = self.value(leaf)
        if weight == 0:
            if value <= 0:
                wording = "its sum is 0 >= {found}, which is no contradiction"
                raise Flaw(Violation(wording, found=value, expected=ZERO))
        elif self._goal is None:
            if self._least is None or value / weight < self._least:
                self._least = value / weight
        elif value < weight * self._goal.side:
            wording = "it proves the side {found}, short of its lemma's {expected} by {difference}"
            side = Rational(self._goal.side)
            raise Flaw(Violation(wording, found=value / weight, expected=side))
        self._leaves += 1
        if self._waiting:
            height, fact, self._goal, self._depth, symmetries = self._waiting.pop()
            del self._symmetries[symmetries:]
            self.scope.cut(height)
            self.scope.push(fact)
        else:
            self.complete = True

    def _wait(self, fact: Fact) -> None:
        self._waiting.append(
            _Waiting(len(self.facts), fact, self._goal, self._depth, len(self._symmetries))
        )

    def _form(self, form: WholeNumbers) -> WholeNumbers:
        return _whole(form, len(self.model.columns), "column")

    def _row(self, i: int) -> ClearedRow:
        model = self.model
        self._rows[i] = whole_row(model.rows[i], model.row_lower[i], model.row_upper[i])
        return self._rows[i]

    def value(self, leaf: Leaf) -> Rational:
        """What this leaf, at this place, proves its weight times the goal to be at least."""
        weight, model = index(leaf.weight), self.model
        rows = _whole(leaf.rows, len(model.row_names), "row")
        # Each term is (multiplier, scale, form, side), for the inequality form/scale ≥ side/scale.
        terms: list[_Term] = []
        if weight and self._goal is not None:
            terms.append((-weight, 1, self._goal.form, 0))
        on_costs = weight if self._goal is None else 0
        for f, z in _whole(leaf.facts, len(self.facts), "fact").items():
            if z < 0:
                raise Flaw(Violation(f"its multiplier on fact {f} is negative"))
            terms.append((z, 1, *self.facts[f]))
        multipliers = (weight, *rows.values(), *leaf.facts.values())
        if max(map(int.bit_length, map(index, multipliers))) * len(model.columns) > ROOM:
            return self._sum_by_columns(on_costs, rows, terms)
        if len(rows) > _WIDE + len(model.row_names) // 8 and self._wide_leaves < _FEW:
            self._wide_leaves += 1
            return self._sum_by_columns(on_costs, rows, terms)
        if on_costs:
            terms.append((-on_costs, *self._objective[:2], 0))
        for i, y in rows.items():
            scale, form, lower, upper = self._rows.get(i) or self._row(i)
            if (side := lower if y > 0 else upper) is None:
                raise _no_side("row", model.row_names[i], y)
            terms.append((y, scale, form, side))
        return self._sum_by_rows(terms)

    def _sum_by_rows(self, terms: list[_Term]) -> Rational:
        """In whole numbers, which pays when many leaves use the same rows."""
        common = lcm(*{term[1] for term in terms})  # everything below is multiplied by it
        total: Number = 0
        rest: dict[int, int] = {}  # r
        so_far, shortened = rest.get, self.scope.fixed.shortened
        for multiplier, scale, form, side in terms:
            factor = multiplier * (common // scale)
            entries, constant = shortened(form)
            total += factor * (side - constant)
            for j, entry in entries:
                rest[j] = so_far(j, 0) - factor * entry
        return (total + self._at_bounds(rest.items())) / Rational(common)

    def _sum_by_columns(self, on_costs: int, rows: WholeNumbers, terms: list[_Term]) -> Rational:
        """The same sum from the model's own numbers, which holds one entry of r at a time."""
        model, total = self.model, ZERO
        minus_y: list[Rational | None] = [None] * len(model.row_names)
        for i, y in rows.items():
            if (side := (model.row_lower if y > 0 else model.row_upper)[i]) is None:
                raise _no_side("row", model.row_names[i], y)
            minus_y[i] = Rational(-y)
            total += y * side
        others: dict[int, list[tuple[Rational, int]]] = {}
        for multiplier, scale, form, whole_side in terms:
            factor = Rational(-multiplier, scale)
            total -= factor * whole_side
            for j, entry in form.entries:
                others.setdefault(j, []).append((factor, entry))

        def rest() -> Iterator[tuple[int, Rational]]:
            weight = Rational(on_costs * model.sign)
            for j, (cost, column) in enumerate(zip(model.costs, model.columns, strict=True)):
                r = weight * cost
                for i, a in column.items():
                    if (y := minus_y[i]) is not None:
                        r += a * y
                for factor, entry in others.get(j, ()):
                    r += factor * entry
                yield j, r

        return total + self._at_bounds(rest())

    def _at_bounds(self, rest: Iterable[tuple[int, Number]]) -> Number:
        """Σ r_j × the bound in force that it points at."""
        total: Number = 0
        lowers, uppers = self.scope.lower, self.scope.upper
        for j, r in rest:
            if r and (bound := lowers[j] if r > 0 else uppers[j]) != 0:
                if bound is None:
                    raise _no_side("column", self.model.column_names[j], r)
                total += r * bound
        return total


def _whole(pairs: WholeNumbers, count: int, kind: str) -> WholeNumbers:
    """The nonzero pairs, in Python's own integers: a float is refused, and nothing can overflow."""
    for k in (min(pairs), max(pairs)) if pairs else ():
        if not 0 <= k < count:
            raise Flaw(Violation(f"it uses {kind} {k}, but there are {count}, numbered from 0"))
    return {k: index(value) for k, value in pairs.items() if value}


def _refuse(violations: Iterable[Violation]) -> None:
    for violation in violations:
        raise Flaw(violation)


def _no_side(kind: str, name: str, multiplier: Number) -> Flaw:
    which = "lower" if multiplier > 0 else "upper"
    return Flaw(Violation(f"it needs the {which} side of {{subject}}, which has none", kind, name))
