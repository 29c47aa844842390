"""A second tree, which splits on lattice forms and takes turns with the first.

Whether splits on columns or on forms will do better is hard to foresee, so where the forms may help
both are tried. Whichever tree is finished first is the proof. A better point leaves a smaller
region of another shape, so the forms are then found afresh, but ever more rarely.
"""

from __future__ import annotations

from math import inf

from ..watch import LimitReached
from . import lattice
from .branching import Pseudocosts
from .context import Context, Schedule
from .program import Program
from .relaxation.exact import Bound, Relaxation
from .tree import SearchTree

_EXACT_SIZE = 200  # nonzeros; with fewer, floats are no quicker
_SHORT, _LONG = 24, 60  # bits that floats can take in the program, and in its forms


class LatticeSearch:
    """Holds the second tree, once it has one."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self.tree: SearchTree | None = None
        self._schedule = Schedule(context, context.parameters.lattice)
        self._spent_before = 0.0  # this tree
        self._cutoff: Bound = inf  # when the forms were found
        self._suits_floats = False

    def take_turn(self, program: Program, kind: type[Relaxation], work: float) -> None:
        """Do this much work, if the forms may help and have not had more than their share."""
        context, parameters, schedule = self.context, self.context.parameters, self._schedule
        is_small = program.n <= parameters.small_lattice_columns
        schedule.frequency = parameters.small_lattice if is_small else parameters.lattice
        if not schedule.is_due or not lattice.may_help(program, parameters):
            return
        began, nodes = context.work, context.nodes
        with context.measuring("lattice") as record:
            stale = context.incumbent.cutoff < self._cutoff
            stale &= schedule.spent > 2 * self._spent_before
            price = lattice.price(program)
            if (self.tree is None or stale) and price < schedule.frequency.share * began:
                self._plant(program, price)
                self._spent_before = schedule.spent + context.work - began
            if (tree := self.tree) is not None:
                if self._suits_floats and type(tree.relaxation) is not kind:
                    relaxation = kind(tree.program, context, tree.relaxation.forms)
                    self.tree = tree = SearchTree(relaxation, Pseudocosts())
                tree.grow(work)
            record.gain += context.nodes - nodes
        schedule.rest(began)

    def _plant(self, program: Program, price: float) -> None:
        context = self.context
        if (left := context.watch.remaining()) is not None and price > 1e6 * left:
            raise LimitReached  # LLL cannot be interrupted, so the search stops before it
        thin = lattice.thin_forms(program, context)
        if context.incumbent.point is None:
            lattice.round_inside(program, thin, context)
        formed, forms = program.with_forms(thin)
        self.tree = SearchTree(Relaxation(formed, context, forms), Pseudocosts())
        self._cutoff = context.incumbent.cutoff
        self._suits_floats = (
            formed.nonzeros > _EXACT_SIZE and program.fits(_SHORT) and formed.fits(_LONG)
        )
