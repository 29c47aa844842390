"""A second tree, which splits on lattice forms and takes turns with the first.

Whether splits on columns or on forms will do better is hard to foresee, so where the forms may help
both are tried. Whichever tree is finished first is the proof. A better point leaves a smaller
region of another shape, so the forms are then found afresh, but ever more rarely.
"""

from __future__ import annotations

from math import inf

from . import lattice
from .branching import Pseudocosts
from .program import Program
from .relaxation import Bound, Context, Relaxation
from .tree import Tree

_FEW_COLUMNS = 30  # with more, the forms help less often, and get a smaller share of the work
_SHARE, _SMALLER_SHARE = 0.4, 0.2
_EXACT_SIZE = 200  # nonzeros; with fewer, floats are no quicker
_SHORT, _LONG = 24, 60  # bits that floats can take in the program, and in its forms


class Rival:
    """Holds the second tree, once it has one."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self.tree: Tree | None = None
        self._spent, self._spent_before = 0.0, 0.0  # in all, and before this tree
        self._cutoff: Bound = inf  # when the forms were found
        self._suits_floats = False

    def take_turn(self, program: Program, kind: type[Relaxation], work: float) -> None:
        """Do this much work, if the forms may help and have not had more than their share."""
        context, began = self.context, self.context.work
        share = _SHARE if program.n <= _FEW_COLUMNS else _SMALLER_SHARE
        if self._spent > share * began or not lattice.may_help(program):
            return
        price = lattice.price(program)
        stale = context.incumbent.cutoff < self._cutoff and self._spent > 2 * self._spent_before
        if (self.tree is None or stale) and price < share * began and self._has_time(price):
            thin = lattice.thin_forms(program, context)
            if context.incumbent.point is None:
                lattice.round_inside(program, thin, context)
            formed, forms = program.with_forms(thin)
            self.tree = Tree(Relaxation(formed, context, forms), Pseudocosts())
            self._cutoff = context.incumbent.cutoff
            self._spent_before = self._spent + context.work - began
            self._suits_floats = (
                formed.nonzeros > _EXACT_SIZE and program.fits(_SHORT) and formed.fits(_LONG)
            )
        if (tree := self.tree) is not None:
            if self._suits_floats and type(tree.relaxation) is not kind:
                relaxation = kind(tree.program, context, tree.relaxation.forms)
                self.tree = tree = Tree(relaxation, Pseudocosts())
            tree.grow(work)
        self._spent += context.work - began

    def _has_time(self, work: float) -> bool:
        """LLL cannot be interrupted, so it is not begun just before the limit."""
        left = self.context.watch.remaining()
        return left is None or work < 1e6 * left
