"""From a program's trunk and its tree to the steps of a proof.

Only what the final bound needs is written. A node whose own bound is good enough becomes a leaf,
whatever grew below it, and a lemma that nothing uses is left out.

If the objective moves in steps, the proof opens with a split on it: either it reaches the bound, or
it is at least a whole step lower. Every other leaf then contradicts the second case.

Columns that reduced costs fix are fixed by one split, on the sum of their distances from their
bounds. The checker sees no new bounds in that, so each leaf below takes the split with a multiplier
large enough to outweigh any reduced cost. This costs nothing, because the sum is 0 there.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from heapq import heappop, heappush
from itertools import count
from math import inf
from typing import NamedTuple

from certificates.integer import Dominated, Leaf, Lemma, Mirror, Split, Step, Symmetry
from certificates.rational import Rational

from ..program import Program
from ..relaxation.exact import Bound, Fixing
from ..tree import TreeNode
from .arguments import (
    Argument,
    Combination,
    Dominance,
    Exclusion,
    Given,
    Halfspace,
    Image,
    Number,
    Premise,
    RowSide,
    WholeForm,
    leaves,
    negated,
)

_LEMMA_WORK = 70  # to write and check a bound


class _Scope(NamedTuple):
    """The facts in force at a node."""

    height: int  #: how many
    fixings: tuple[int, ...]  #: the positions of the splits that fix columns
    forms: Mapping[Halfspace, int]  #: for each side of a row that is split on, its latest split
    uppers: Mapping[int, int] = {}  #: the positions of the bounds that mirrors may use, by column
    symmetries: tuple[int, ...] = ()  #: the `id` of each


class _Uses:
    """The premises and the bounds that some leaves use.

    A leaf uses bounds without naming them, and to find out which is about as dear as to check it.
    So that is done only within an allowance of work, and after that all bounds count as used.
    """

    def __init__(self, program: Program, allowance: float) -> None:
        self.allowance, self._rows = allowance, program.objective.model.rows
        self.facts: set[Premise] = set()
        self._bounds: set[tuple[int, bool]] = set()  # a column, and whether it is the lower

    def __contains__(self, lemma: Halfspace) -> bool:
        if lemma in self.facts or not _is_bound(lemma):
            return lemma in self.facts
        ((j, a),) = lemma.form.items()
        return not self.allowance > 0 or (j, a > 0) in self._bounds

    def add(self, leaf: Combination, goal: WholeForm) -> None:
        """Note what a leaf with this goal uses."""
        self.facts.update(premise for premise, _ in leaf.terms)
        if not self.allowance > 0:
            return
        rest: dict[int, Number] = {j: leaf.weight * a for j, a in goal.items()}
        for premise, y in leaf.terms:
            form: Mapping[int, Number]
            if isinstance(premise, RowSide):
                form, times = self._rows[premise.row], y * premise.factor
            else:
                form, times = premise.form, y
            self.allowance -= 2 + len(form) / 2
            for j, a in form.items():
                rest[j] = rest.get(j, 0) - times * a
        self._bounds.update((j, r > 0) for j, r in rest.items() if r)


def _is_bound(step: Halfspace | Exclusion) -> bool:
    return isinstance(step, Halfspace) and len(step.form) == 1


def _mirrors(images: Sequence[Image], scope: _Scope) -> Generator[Step, None, _Scope]:
    """The steps for a node's images. The result has the facts that are then in force."""
    uppers, symmetries = {**scope.uppers}, scope.symmetries
    for height, image in enumerate(images, scope.height):
        if id(image.symmetry) not in symmetries:
            yield Symmetry(image.symmetry)
            symmetries += (id(image.symmetry),)
        yield Mirror(uppers[image.source], symmetries.index(id(image.symmetry)))
        uppers[image.column] = height
    return scope._replace(height=scope.height + len(images), uppers=uppers, symmetries=symmetries)


def best_bound(program: Program, root: TreeNode, work: float) -> Bound:
    """The best bound that a tree proves with this much work of checking."""
    least, order = program.floor, count(1)
    ends = [(root.bound, 0, root)]
    while (node := heappop(ends)[2]).children and node.bound < least:
        if (work := work - node.checking) < 0:
            break
        least = min(least, node.fixing.bound) if node.fixing else least
        for child in node.children:
            heappush(ends, (child.bound, next(order), child))
    return min(least, node.bound)


class ProofWriter:
    """Lists the steps of one proof, as long a one as should take `work` to check.

    Once `hurry` says so, the rest proves only a weaker bound, which takes little more work.
    """

    def __init__(
        self,
        program: Program,
        root: TreeNode,
        work: float = inf,
        hurry: Callable[[], bool] = lambda: False,
    ) -> None:
        self.program, self.root, self.hurry = program, root, hurry
        self.objective = objective = program.objective
        self.least = best_bound(program, root, work)
        self.fallback = best_bound(program, root, work / 50) if work < inf else -inf
        self.rounds = bool(objective.step) and self.least != inf
        self.goal = objective.raised(self.least) if self.rounds else self.least
        self.positions: dict[Halfspace, int] = {}
        forms = [program.cost, *(row.form for row in program.rows)]
        self.largest = sum(max(map(abs, form.values()), default=0) for form in forms)

    def steps(self) -> Iterator[Step]:
        """The whole proof, depth first."""
        objective, height = self.objective, 0
        if self.rounds:
            form = {j: -a // objective.step for j, a in objective.form.items()}
            yield Split(form, -int(Rational(self.goal) / objective.step))
            yield Leaf(objective.scale, objective.equations, {0: objective.step})
            height = 1
        needed = self._needed()
        yield from self.trunk(needed, height)
        yield from self._tree(height + len(needed))

    def trunk(self, steps: Sequence[Halfspace | Exclusion], first: int) -> Iterator[Step]:
        """Each step of the trunk leaves one fact, and those are numbered from `first`."""
        for height, step in enumerate(steps, first):
            if isinstance(step, Exclusion):
                yield Split(negated(step.excluded.form), -step.excluded.side)
                self.positions[step.excluded] = self.positions[step.kept] = height
                yield self._bounding(step.reason, step.bound, {})
            elif isinstance(step, Dominance):
                yield Dominated(step.form, step.side, step.direction)
                self.positions[step] = height
            elif step.proof is not None:
                yield Lemma(step.form, step.side)
                yield from self._argument(step.argument(), height)
                self.positions[step] = height

    def _needed(self) -> list[Halfspace | Exclusion]:
        """The trunk without the lemmas that no leaf uses."""
        program, root = self.program, self.root
        used = _Uses(program, _LEMMA_WORK * sum(map(_is_bound, program.trunk)))
        if root.reason is not None:
            used.add(root.reason.unpacked(program), self.objective.form)
        for node in () if self._is_leaf(root) else self._written():
            if not used.allowance > 0:
                used.facts.update(side for row in program.rows for side in (row.below, row.above))
                break
            if node.fixing is not None and not self._is_leaf(node):
                used.allowance = 0  # it bends the reduced costs of all the leaves below
            if node.reason is not None:
                used.add(node.reason.unpacked(program), self.objective.form)
        if root.orbits is not None and not self._is_leaf(root):  # which map these to each other
            used.facts.update(step for step in program.trunk if isinstance(step, Dominance))
        needed: list[Halfspace | Exclusion] = []
        for step in reversed(program.trunk):
            if isinstance(step, Exclusion):
                used.add(step.reason, self.objective.form)
            elif isinstance(step, Dominance) and step in used:
                for form in step.needs:
                    used.add(Combination(1, []), form)
            elif step.proof is not None and step in used:
                for leaf, goal in leaves(step):
                    used.add(leaf, goal)
            else:
                continue
            needed.append(step)
        return needed[::-1]

    def _written(self) -> Iterator[TreeNode]:
        waiting = [self.root]
        while waiting:
            yield (node := waiting.pop())
            if node.children and not self._is_leaf(node):
                waiting += node.children

    def _argument(self, argument: Argument, height: int) -> Iterator[Step]:
        waiting: list[tuple[Argument, Halfspace | None, int]] = [(argument, None, height)]
        while waiting:
            part, assumed, height = waiting.pop()
            if assumed is not None:
                self.positions[assumed] = height - 1
            if isinstance(part, Combination):
                yield Leaf(part.weight, *self._numbered(part, {}))
            elif isinstance(part, Given):
                yield Lemma(part.lemma.form, part.lemma.side)
                waiting += (
                    (part.then, part.lemma, height + 1),
                    (part.lemma.argument(), None, height),
                )
            else:
                yield Split(negated(part.first.form), -part.first.side)
                waiting.append((part.if_second, part.second, height + 1))
                waiting.append((part.if_first, part.first, height + 1))

    def _tree(self, height: int) -> Iterator[Step]:
        program = self.program
        waiting = [(self.root, _Scope(height, (), {}))]
        while waiting:
            node, scope = waiting.pop()
            if node.images:
                scope = yield from _mirrors(node.images, scope)
            if (
                node.children is None
                or self._is_leaf(node)
                or (node.bound >= self.fallback and self.hurry())
            ):
                assert node.reason is not None  # a tree with no reason at its root is not written
                yield self._leaf(node.reason.unpacked(program), node.bound, scope)
                continue
            if node.fixing is not None:
                yield from self._fixing(node.fixing, scope)
                scope = scope._replace(
                    height=scope.height + 1, fixings=(*scope.fixings, scope.height)
                )
            below, above = node.children
            if below.variable < program.n and node.orbits is not None:
                yield Split({(j := program.columns[below.variable]): -1}, -above.value)
                inner, uppers = (
                    scope._replace(height=scope.height + 1),
                    {**scope.uppers, j: scope.height},
                )
                waiting += (below, inner._replace(uppers=uppers)), (above, inner)
                continue
            if below.variable < program.n:
                yield Split({program.columns[below.variable]: 1}, below.value)
                inner = scope._replace(height=scope.height + 1)
                waiting += (above, inner), (below, inner)
                continue
            row = program.rows[below.variable - program.n]
            yield Split(program.lifted(row.form), below.value)
            for child, side in (above, row.below), (below, row.above):
                assert isinstance(side, Halfspace)
                forms = {**scope.forms, side: scope.height}
                waiting.append((child, _Scope(scope.height + 1, scope.fixings, forms)))

    def _fixing(self, fixing: Fixing, scope: _Scope) -> Iterator[Step]:
        yield Split(self.program.lifted(negated(dict(fixing.signs))), -fixing.total - 1)
        reason = fixing.reason.unpacked(self.program)
        moved = {scope.height: int(Rational(fixing.gain) * reason.weight)}
        yield self._leaf(reason, fixing.bound, scope, moved)

    def _is_leaf(self, node: TreeNode) -> bool:
        return node.children is None or self._suffices(node.bound)

    def _suffices(self, bound: Bound) -> bool:
        return bound > self.goal - self.objective.step if self.rounds else bound >= self.goal

    def _leaf(
        self, reason: Combination, bound: Bound, scope: _Scope, more: Mapping[int, int] = {}
    ) -> Leaf:
        if scope.fixings:
            large = self.largest * max([reason.weight, *(y for _, y in reason.terms)])
            more = {**more, **dict.fromkeys(scope.fixings, 1 << large.bit_length())}
        return self._bounding(reason, bound, more, scope.forms)

    def _bounding(
        self,
        reason: Combination,
        bound: Bound,
        more: Mapping[int, int],
        forms: Mapping[Halfspace, int] = {},
    ) -> Leaf:
        """A leaf outside the lemmas. Its weight is on the objective's form."""
        objective, weight = self.objective, reason.weight
        rows, facts = self._numbered(reason, forms)
        facts.update(more)
        if weight and self.rounds and self._suffices(bound):
            return Leaf(0, rows, {0: weight * objective.step, **facts})
        for i, y in objective.equations.items():
            rows[i] = rows.get(i, 0) + weight * y
        return Leaf(weight * objective.scale, rows, facts)

    def _numbered(
        self, argument: Combination, forms: Mapping[Halfspace, int]
    ) -> tuple[dict[int, int], dict[int, int]]:
        rows: dict[int, int] = {}
        facts: dict[int, int] = {}
        positions = self.positions
        for premise, multiplier in argument.terms:
            if isinstance(premise, RowSide):
                i, factor = premise
                rows[i] = rows.get(i, 0) + multiplier * factor
            else:
                position = forms[premise] if premise in forms else positions[premise]
                facts[position] = facts.get(position, 0) + multiplier
        return rows, facts
