"""Orbital branching and fixing (Ostrowski, Linderoth, Rossi and Smriglio, 2011).

A split is written with its upward case first, so a node's assumptions are the lower bounds on its
path. Each upper bound on the path is a consequence of those, and so is its image under a symmetry
that keeps them. A downward child thus bounds a whole orbit. An upward child has other symmetries,
under which the earlier upper bounds may spread further.

The symmetries are those of the user's model. Cuts and presolve need not respect them, since all
that they add are consequences too. Only the dominated facts have to be kept.
"""

from __future__ import annotations

from ..branching import Pseudocosts
from ..proof.arguments import Dominance, Image, Orbits
from ..relaxation.exact import Relaxation, Solved
from ..tree import OpenNode, SearchTree, TreeNode
from .graph import ModelGraph


class OrbitalTree(SearchTree):
    """A tree that looks for symmetries when it first has to split, unless an earlier one has."""

    def __init__(
        self,
        relaxation: Relaxation,
        pseudocosts: Pseudocosts,
        solved: Solved,
        earlier: SearchTree | None = None,
    ) -> None:
        super().__init__(relaxation, pseudocosts, solved)
        self.found: tuple[ModelGraph, Orbits] | None = getattr(earlier, "found", None)
        self._columns = self.program.columns
        self._variables = {j: k for k, j in enumerate(self._columns)}
        self.spent = 0.0

    def _split(self, node: TreeNode, solved: Solved, reach: float) -> list[OpenNode]:
        if node.orbits is None and self._examined(node):
            replaced = self._path[-1][1]
            before = len(replaced)
            self._mirror(node, replaced)
            if len(replaced) > before:
                return [OpenNode(node, self.relaxation.basis())]
        entries = super()._split(node, solved, reach)
        below = min((entry.node for entry in entries), key=lambda child: child.upward)
        if node.orbits is not None and below.variable < len(self._columns):
            start = [self._columns[below.variable]]
            below.images = self._spread(node.orbits, start, self._bounds(below)[1])
        return entries

    def _examined(self, node: TreeNode) -> bool:
        """Give a node its orbits, if it has any. The result says whether they add images to it."""
        context, parameters, parent = self.context, self._parameters, node.parent
        if "symmetry" in parameters.off or node.variable >= len(self._columns):
            return False
        if parent is not None and (parent.orbits is None or not node.upward):
            node.orbits = parent.orbits
            return False
        with context.measuring("symmetry") as record:
            if self.found is None:
                assumed = [step for step in self.program.trunk if isinstance(step, Dominance)]
                graph = ModelGraph(self.program.objective.model, assumed, context)
                self.found = graph, graph.orbits({}, parameters.symmetry_work)
            (graph, orbits), (lowers, uppers) = self.found, self._bounds(node)
            if parent is not None:
                allowed = parameters.symmetry_work + parameters.symmetry_share * self.work
                if (left := allowed - self.spent) < 0:
                    return False
                began = context.work
                orbits = graph.orbits(lowers, min(left, parameters.symmetry_work))
                self.spent += context.work - began
            if any(j in self._variables for to in orbits.generators for j in to):
                node.orbits, node.images = orbits, self._spread(orbits, [*uppers], uppers)
                record.gain += 1
        return bool(node.images)

    def _bounds(self, node: TreeNode) -> tuple[dict[int, int], dict[int, int]]:
        """The lower and the upper bounds that are facts on the path to a node."""
        lowers: dict[int, int] = {}
        uppers: dict[int, int] = {}
        while node.parent is not None:
            for image in node.images:
                uppers.setdefault(image.column, image.value)
            (lowers if node.upward else uppers).setdefault(self._columns[node.variable], node.value)
            node = node.parent
        self.context.work += 0.2 * len(uppers)
        return lowers, uppers

    def _spread(self, orbits: Orbits, start: list[int], uppers: dict[int, int]) -> list[Image]:
        """The images of the upper bounds of some columns, their images in turn, and so on."""
        images, waiting = [], sorted(start, key=lambda j: -uppers[j])
        while waiting:
            value = uppers[j := waiting.pop()]
            for to in orbits.generators:
                if (column := to.get(j)) is not None and uppers.get(column, value + 1) > value:
                    uppers[column] = value
                    images.append(Image(j, to, column, self._variables.get(column), value))
                    waiting.append(column)
        self.context.work += (len(start) + len(images)) * (1 + 0.1 * len(orbits.generators))
        return images
