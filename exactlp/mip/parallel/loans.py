"""A loan: some open nodes with their paths, the cutoff and a budget of work, and what comes back.

The worker builds a new relaxation for each loan, so what it finds depends on the loan alone. It
gets only stand-ins for the lemmas and reasons that the tree already has, since their proofs are
long and it never looks at them. On the way back, each stand-in becomes its original again.
"""

from __future__ import annotations

import io
import pickle
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields, replace
from functools import lru_cache, partial
from math import inf
from operator import attrgetter
from typing import Any, NamedTuple

from highspy import HighsBasis

from certificates.rational import Rational

from ...lp.entry import Method
from ...problem import Effort
from ...watch import LimitReached, Watch
from ...workers.process import Reporter
from ..branching import Pseudocosts
from ..context import Context
from ..objective import Objective
from ..parameters import Parameters
from ..points import Incumbent
from ..program import Program
from ..proof.arguments import Combination, Exclusion, Halfspace, Number, Orbits
from ..relaxation.dual_store import StoredDuals
from ..relaxation.exact import Bound, Relaxation, Solved, Stated
from ..relaxation.floats import FloatRelaxation
from ..relaxation.pivoting import packed
from ..symmetry.graph import ModelGraph
from ..symmetry.orbital import OrbitalTree
from ..tree import OpenNode, SearchTree, TreeNode

_FIELDS = [field.name for field in fields(TreeNode)]
_values = attrgetter(*_FIELDS)
_CHILDREN = _FIELDS.index("children")
_UNSEEN = Combination(0, ())  # in the place of a proof


@dataclass
class _Terms:
    """All that a worker is told."""

    paths: list[TreeNode]  #: parents first, so that pickling does not recurse
    entries: list[OpenNode]
    budget: float
    program: Program
    relaxation: Callable[[Program, Context], Relaxation]
    symmetries: tuple[ModelGraph, Orbits, float] | None  #: with the work that they have had
    pseudocosts: Pseudocosts
    work: float  #: that the tree has had
    best: tuple[dict[int, Number] | None, Bound, Bound]  #: the point, its value and the cutoff
    gap: Rational
    method: Method
    parameters: Parameters


class Growth(NamedTuple):
    """All that comes back."""

    nodes: list[TreeNode]  #: the new ones, parents first
    changed: list[tuple[TreeNode, Sequence[Any]]]  #: each that was lent, with its fields now
    links: list[tuple[TreeNode, tuple[TreeNode, TreeNode]]]
    entries: list[OpenNode]
    lemmas: list[Halfspace | Exclusion]
    rises: list[tuple[int, bool, float, float]]
    point: dict[int, Number] | None
    cutoff: Bound
    closed: Bound
    progress: float
    checking: float
    work: float
    solved: int
    reached: int  #: how many of the lent nodes it got to
    effort: Effort


class Loan:
    """Nodes that a tree has lent. `task` grows them, and `settle` takes what that returns."""

    def __init__(
        self, tree: SearchTree, entries: list[OpenNode], budget: float, objective: bytes
    ) -> None:
        self.tree, self._entries, context = tree, entries, tree.context
        incumbent = context.incumbent
        terms = _Terms(
            _paths(entry.node for entry in entries),
            entries,
            budget,
            replace(tree.program, trunk=[]),
            _maker(tree.relaxation),
            _symmetries(tree),
            tree.pseudocosts,
            tree.work,
            (incumbent.point, incumbent.value, incumbent.cutoff),
            incumbent.gap,
            context.method,
            context.parameters,
        )
        outward = _Outward(file := io.BytesIO(), objective)
        self._originals = outward.originals
        outward.dump((terms, self._originals))  # the list is full by the time that it is written
        self.task = partial(_grow, file.getvalue())
        tree.lent.append(entries)

    def settle(self, reply: bytes) -> Growth:
        """Graft the subtrees onto the tree, and take over all that the worker has learned."""
        tree, context = self.tree, self.tree.context
        growth: Growth = _Returned(io.BytesIO(reply), self._originals, tree.relaxation).load()
        for node, values in growth.changed:
            for name, value in zip(_FIELDS, values, strict=True):
                setattr(node, name, value)
        for node, children in growth.links:
            node.children = children
        tree.program.trunk.extend(growth.lemmas)
        tree.lent[:] = [entries for entries in tree.lent if entries is not self._entries]
        tree.put(growth.entries)
        tree.closed = min(tree.closed, growth.closed)
        tree.progress += growth.progress
        tree.checking += growth.checking
        for rise in growth.rises:
            tree.pseudocosts.record(*rise)
        if growth.point is not None:
            context.incumbent.offer(growth.point)
        context.incumbent.cutoff = min(context.incumbent.cutoff, growth.cutoff)
        context.nodes += growth.solved
        context.effort.exact += growth.effort.exact
        context.effort.floating += growth.effort.floating
        return growth


def warm_up(_report: Reporter) -> bool:
    """A task that has a worker import this module."""
    return True


def _grow(loan: bytes, report: Reporter) -> bytes:
    """The worker's part."""
    terms: _Terms
    terms, stand_ins = pickle.loads(loan)
    watch, effort = _Reporting(report), Effort()
    incumbent = Incumbent(terms.program.objective, terms.gap, watch, terms.method, effort)
    incumbent.point, incumbent.value, incumbent.cutoff = terms.best
    context = Context(incumbent, watch, terms.method, effort, terms.parameters)
    relaxation, pseudocosts = terms.relaxation(terms.program, context), _Recording()
    if terms.symmetries is None:
        tree = SearchTree(relaxation, pseudocosts)
    else:
        tree = OrbitalTree(relaxation, pseudocosts, Solved(-inf, None))
        graph, orbits, tree.spent = terms.symmetries
        graph.context, tree.found = context, (graph, orbits)
    vars(pseudocosts).update(vars(terms.pseudocosts))
    tree.graft(terms.paths[0], terms.entries)
    tree.work = terms.work
    tree.grow(terms.budget)

    lent, entries = [entry.node for entry in terms.entries], tree.take(tree.waiting)
    nodes = [*lent]
    for node in nodes:
        nodes += node.children or ()
    growth = Growth(
        nodes[len(lent) :],
        [(node, _childless(node)) for node in lent],
        [(node, node.children) for node in nodes if node.children],
        entries,
        tree.program.trunk,
        pseudocosts.rises,
        incumbent.point if incumbent.value < terms.best[1] else None,
        incumbent.cutoff,
        tree.closed,
        tree.progress,
        tree.checking,
        context.work,
        context.nodes,
        len({*lent} - {entry.node for entry in entries}),
        effort,
    )
    _Homeward(file := io.BytesIO(), stand_ins, getattr(relaxation, "highs", None)).dump(growth)
    return file.getvalue()


class _Reporting(Watch):
    def __init__(self, report: Reporter) -> None:
        super().__init__()
        self._report = report

    def tick(self, detail: str = "") -> None:
        if self._report(""):
            raise LimitReached


class _Recording(Pseudocosts):
    def __init__(self) -> None:
        super().__init__()
        self.rises: list[tuple[int, bool, float, float]] = []

    def record(self, k: int, upward: bool, distance: float, rise: float) -> None:
        self.rises.append((k, upward, distance, rise))
        super().record(k, upward, distance, rise)


def _paths(nodes: Iterable[TreeNode]) -> list[TreeNode]:
    found: dict[TreeNode, None] = {}
    for end in nodes:
        node: TreeNode | None = end
        while node is not None and node not in found:
            found[node], node = None, node.parent
    return sorted(found, key=attrgetter("depth"))


def _childless(node: TreeNode) -> tuple[Any, ...]:
    values = [*_values(node)]
    values[_CHILDREN] = None
    return (*values,)


def _symmetries(tree: SearchTree) -> tuple[ModelGraph, Orbits, float] | None:
    if isinstance(tree, OrbitalTree) and tree.found and tree.root.orbits:
        return *tree.found, tree.spent
    return None


def _maker(relaxation: Relaxation) -> Callable[[Program, Context], Relaxation]:
    """How to make a relaxation like this one."""
    if isinstance(relaxation, FloatRelaxation):
        return partial(_in_floats, relaxation.optional, relaxation.anchor, relaxation.basis())
    return partial(Relaxation, forms=relaxation.forms)


def _in_floats(
    optional: list[int], anchor: Any, basis: object, program: Program, context: Context
) -> Relaxation:
    relaxation = FloatRelaxation(program, context)
    relaxation.optional, relaxation.anchor = optional, anchor
    relaxation.resume(basis)  # for nodes that have none of their own
    return relaxation


@lru_cache(1)
def _objective(data: bytes) -> Objective:
    return pickle.loads(data)  # type: ignore[no-any-return]


class _Outward(pickle.Pickler):
    """Writes stand-ins, and lists their originals."""

    def __init__(self, file: io.BytesIO, objective: bytes) -> None:
        super().__init__(file, pickle.HIGHEST_PROTOCOL)
        self.originals, self._objective = list[object](), objective

    def reducer_override(self, it: Any) -> Any:
        reduced: tuple[Any, Sequence[Any]]
        if isinstance(it, Halfspace):
            reduced = Halfspace, (it.form, it.side, it.proof and _UNSEEN)
        elif isinstance(it, TreeNode):
            reduced = _portable(it)
        elif isinstance(it, StoredDuals | Stated):
            reduced = Stated, (_UNSEEN, it.checking)
        elif isinstance(it, Orbits):
            reduced = Orbits, (*it,)
        elif isinstance(it, Context):
            return type(None), ()
        elif isinstance(it, Objective):
            return _objective, (self._objective,)
        else:
            return _portable(it)
        self.originals.append(it)
        return reduced


def _portable(it: object, spare: object = None) -> Any:
    """How to pickle what goes either way."""
    if isinstance(it, TreeNode):
        return TreeNode, _childless(it)
    return (bytes, (packed(it, spare),)) if isinstance(it, HighsBasis) else NotImplemented


def _original(_position: int) -> None:
    """A name that `_Returned` gives a meaning."""


def _stored(*_arguments: object) -> None:
    """A name that `_Returned` gives a meaning."""


class _Homeward(pickle.Pickler):
    """Writes a stand-in as its position, and multipliers as their bytes."""

    def __init__(self, file: io.BytesIO, stand_ins: Sequence[object], highs: object) -> None:
        super().__init__(file, pickle.HIGHEST_PROTOCOL)
        self._highs = highs
        self._positions = {id(it): k for k, it in enumerate(stand_ins)}

    def reducer_override(self, it: Any) -> Any:
        if id(it) in self._positions:
            return _original, (self._positions[id(it)],)
        if isinstance(it, Halfspace) and it.proof is not None:
            it.argument()  # a proof that is put off cannot travel
        if isinstance(it, StoredDuals):
            data = it.store.spool.read(it.start, 12 * it.count)
            return _stored, (data, it.count, it.shift, it.balanced)
        return _portable(it, self._highs)


class _Returned(pickle.Unpickler):
    """Reads what `_Homeward` wrote."""

    def __init__(self, file: io.BytesIO, originals: Sequence[object], relaxation: Any) -> None:
        super().__init__(file)

        def stored(data: bytes, *rest: Any) -> StoredDuals:
            return StoredDuals(relaxation.store, relaxation.store.spool.append(data), *rest)

        self._meanings = {"_original": originals.__getitem__, "_stored": stored}

    def find_class(self, module: str, name: str) -> Any:
        meaning = self._meanings.get(name) if module == __name__ else None
        return meaning or super().find_class(module, name)
