"""The tree of splits.

Every node holds a bound and the reason for it, at first its parent's. So the tree is a proof at
every moment, of the least bound among its leaves, and it can be stopped anywhere.

The open node with the least bound is taken next, since that is the bound that a limit leaves. From
there the search plunges depth first for a while: a child starts from its parent's basis and costs a
few pivots, and points are found deep down.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import count
from math import inf

from .branching import Pseudocosts
from .program import Program
from .proof.arguments import Image, Number, Orbits
from .relaxation.exact import Bound, Fixing, Reason, Relaxation, Solved


@dataclass(eq=False, slots=True)
class TreeNode:
    """The parent's region with `variable` at least `value` if `upward`, else at most that."""

    bound: Bound
    reason: Reason | None
    parent: TreeNode | None = None
    variable: int = -1
    upward: bool = False
    value: int = 0
    depth: int = 0
    fixing: Fixing | None = None  #: holds in both children
    children: tuple[TreeNode, TreeNode] | None = None  #: the downward one first
    images: Sequence[Image] = ()  #: further bounds, which hold in this node by symmetry
    orbits: Orbits | None = None  #: with them, the proof takes the upward child first

    @property
    def checking(self) -> float:
        """About how much more work the check is if this node is split, than if it is a leaf."""
        return self.reason.checking * (1 if self.fixing is None else 2) if self.reason else 0.0


@dataclass(slots=True)
class OpenNode:
    """What a node needs only until it is solved."""

    node: TreeNode
    basis: object = None
    estimate: float = -inf  #: the parent's
    distance: float = 0.0  #: that the split moves its variable
    doubtful: bool = False  #: floats have been tried on it


class SearchTree:
    """Branch and bound on one relaxation, in instalments."""

    def __init__(
        self, relaxation: Relaxation, pseudocosts: Pseudocosts, solved: Solved | None = None
    ) -> None:
        self.relaxation, self.context = relaxation, relaxation.context
        self._parameters = self.context.parameters
        self.root = (
            TreeNode(-inf, None) if solved is None else TreeNode(solved.bound, solved.reason)
        )
        self.work = 0.0
        self.progress = 0.0  #: the share that is closed, if each split halves what is left
        self.checking = 0.0  #: about how much work it would be to check all the leaves
        self.pseudocosts = pseudocosts
        pseudocosts.begin(relaxation)
        self.closed: Bound = self.program.floor  #: the least bound of what is closed
        self.lent: list[list[OpenNode]] = []  #: what other jobs are growing, each best first
        self._order = count()
        self._heap: list[tuple[Bound, int, OpenNode]] = []
        self._plunge = [OpenNode(self.root)]
        self._allowance, self._backtracks = self._parameters.plunge_nodes, 0
        self._last: TreeNode | None = None  # the relaxation has this node's basis
        #: The nodes whose bounds are set, from the root down, each with the bounds it replaced.
        self._path: list[tuple[TreeNode, list[tuple[int, Number | None, Number | None]]]] = []
        self._path.append((self.root, []))

    @property
    def program(self) -> Program:
        """The relaxation's. Cuts may be added to it, and nothing else changes."""
        return self.relaxation.program

    @property
    def bound(self) -> Bound:
        """The least bound of any leaf."""
        waiting = [entry.node.bound for entry in self._plunge]
        waiting += [entries[0].node.bound for entries in self.lent]
        return min([self.closed, *waiting, *(bound for bound, _, _ in self._heap[:1])])

    def grow(self, work: float) -> None:
        """Solve nodes until the tree is finished, or this much work is done."""
        context = self.context
        until = self.work + work
        while self.work < until and self._advance():
            context.watch.tick()
            began = context.work
            children = self._visit(self._plunge[-1])
            self._plunge[-1:] = children  # only now, so that a stop midway loses no node
            self.work += context.work - began

    @property
    def waiting(self) -> int:
        """How many open nodes it has, beside those that are lent."""
        return len(self._plunge) + len(self._heap)

    def take(self, most: int) -> list[OpenNode]:
        """Remove open nodes, best first. Those of the plunge go last, from the top down."""
        while most > len(self._heap) and self._plunge:
            self._postpone(self._plunge.pop(0))
        return [heappop(self._heap)[2] for _ in range(min(most, len(self._heap)))]

    def put(self, entries: Iterable[OpenNode]) -> None:
        """Add open nodes that lie below the root."""
        for entry in entries:
            self._postpone(entry)

    def graft(self, root: TreeNode, entries: Iterable[OpenNode]) -> None:
        """Make a new tree go on with some open nodes of another, which has this root."""
        self.root, self._plunge, self._path = root, [], [(root, [])]
        self._fix(root, self._path[0][1])
        self.put(entries)

    def _advance(self) -> bool:
        """Put the next node to solve on top of the plunge, if there is one."""
        plunge, heap, cutoff = self._plunge, self._heap, self.context.incumbent.cutoff
        while plunge:
            entry = plunge[-1]
            if entry.node.bound >= cutoff:
                self._close(entry.node)
            elif self._is_promising(entry):
                return True
            else:
                self._postpone(entry)
            plunge.pop()
        while heap:
            entry = heappop(heap)[2]
            if entry.node.bound < cutoff:
                plunge.append(entry)
                self._allowance = self._parameters.plunge_nodes + 2 * min(self.program.n, 1000) * (
                    cutoff == inf
                )
                self._backtracks = 0
                return True
            self._close(entry.node)
        return False

    def _is_promising(self, entry: OpenNode) -> bool:
        node, cutoff = entry.node, self.context.incumbent.cutoff
        self._allowance -= 1
        if self._allowance < 0 or entry.doubtful:
            return False
        if node.parent is None:
            return True
        if cutoff == inf:
            self._backtracks += node.parent is not self._last
            return self._backtracks <= self._parameters.blind_backtracks
        if not self._heap or node.bound <= (least := self._heap[0][0]):
            return True
        return (node.bound - least) * 100 <= (cutoff - least) * int(
            100 * self._parameters.plunge_share
        )

    def _postpone(self, entry: OpenNode) -> None:
        if len(self._heap) * len(self.relaxation.lower) > self._parameters.kept_bases:
            entry.basis = None
        heappush(self._heap, (entry.node.bound, next(self._order), entry))

    def _close(self, node: TreeNode) -> None:
        self.closed = min(self.closed, node.bound)
        self.progress += 0.5**node.depth

    def _visit(self, entry: OpenNode) -> list[OpenNode]:
        """Solve a node, and return what takes its place, with the most promising last."""
        node, relaxation, incumbent = entry.node, self.relaxation, self.context.incumbent
        self._move(node)
        if entry.basis is not None and node.parent is not self._last:
            relaxation.resume(entry.basis)
        self._last = node
        self.context.nodes += not entry.doubtful
        solved = self._adopt(node, relaxation.solve())
        reach = relaxation.reach()
        rise = min(solved.estimate, reach) - entry.estimate
        self.pseudocosts.record(node.variable, node.upward, entry.distance, rise)
        if node.bound < incumbent.cutoff and (solved.doubtful or node.reason is None):
            if not entry.doubtful and node.reason is solved.reason is not None:
                # An exact solve is dear, and a better point may yet make it needless.
                return [OpenNode(node, relaxation.basis(), doubtful=True)]
            solved = self._adopt(node, relaxation.solve_exactly())
        if node.bound >= incumbent.cutoff:
            self._close(node)
            return []
        return self._split(node, solved, reach - solved.estimate)

    def _adopt(self, node: TreeNode, solved: Solved) -> Solved:
        if solved.bound >= node.bound:
            node.bound, node.reason = solved.bound, solved.reason
        return solved

    def _split(self, node: TreeNode, solved: Solved, reach: float) -> list[OpenNode]:
        relaxation = self.relaxation
        fixing, basis = relaxation.fixing(), relaxation.basis()
        (k, floor, part), down, up = self.pseudocosts.choose(relaxation, solved, reach, self.work)
        below = TreeNode(node.bound, node.reason, node, k, False, floor, node.depth + 1)
        above = TreeNode(node.bound, node.reason, node, k, True, floor + 1, node.depth + 1)
        if fixing is not None and k not in fixing.signs:
            node.fixing, self.closed = fixing, min(self.closed, fixing.bound)
            self._fix(node, self._path[-1][1])
        node.children = below, above
        self.checking += node.checking
        children = [OpenNode(below, basis, solved.estimate, part)]
        children.append(OpenNode(above, basis, solved.estimate, 1 - part))
        blind = self.context.incumbent.point is None and max(down, up) < reach
        return children if (part > 0.3 if blind else up <= down) else children[::-1]

    def _move(self, node: TreeNode) -> None:
        """Give the relaxation a node's bounds."""
        path, relaxation, descent = self._path, self.relaxation, []
        while node.parent and (node.depth >= len(path) or path[node.depth][0] is not node):
            descent.append(node)
            node = node.parent
        while len(path) > node.depth + 1:
            for change in reversed(path.pop()[1]):
                relaxation.restrict(*change)
        for node in reversed(descent):
            k = node.variable
            lower, upper = relaxation.lower[k], relaxation.upper[k]
            path.append((node, [(k, lower, upper)]))
            relaxation.restrict(k, *((node.value, upper) if node.upward else (lower, node.value)))
            self._mirror(node, path[-1][1])
            self._fix(node, path[-1][1])

    def _mirror(
        self, node: TreeNode, replaced: list[tuple[int, Number | None, Number | None]]
    ) -> None:
        relaxation = self.relaxation
        for *_, k, value in node.images:
            if k is not None:
                lower, upper = relaxation.lower[k], relaxation.upper[k]
                if (lower is None or lower <= value) and (upper is None or value < upper):
                    replaced.append((k, lower, upper))
                    relaxation.restrict(k, lower, value)

    def _fix(
        self, node: TreeNode, replaced: list[tuple[int, Number | None, Number | None]]
    ) -> None:
        relaxation = self.relaxation
        for j, sign in node.fixing.signs.items() if node.fixing else ():
            lower, upper = relaxation.lower[j], relaxation.upper[j]
            replaced.append((j, lower, upper))
            relaxation.restrict(j, *((lower, lower) if sign > 0 else (upper, upper)))
