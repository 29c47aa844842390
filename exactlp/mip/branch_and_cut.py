"""What the search does in which order.

After presolve, a small program is given to the exact simplex for about as long as it takes to
import HiGHS. Otherwise the root gets a few rounds of cuts, and a tree grows in floats. Between its
instalments the heuristics look for points. If the tree gains less than the cuts did, or is stuck,
it is given up and the root gets more cuts. When a good point lets the root's reduced costs fix many
columns, the search begins again on the smaller program.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import chain
from math import inf
from typing import TYPE_CHECKING, NamedTuple

from certificates.rational import Rational

from ..linalg.floats import guess
from .branching import Pseudocosts
from .context import Context
from .deadline import Deadline
from .lattice_search import LatticeSearch
from .presolve import Refuted, excluding, implied_integers, presolved
from .program import Program
from .relaxation.exact import Bound, Fixing, Relaxation, Solved, Stated
from .tree import SearchTree, TreeNode

if TYPE_CHECKING:
    from .heuristics.turns import Heuristics
    from .relaxation.floats import DualSolution, FloatRelaxation
    from .separators.rounds import Separation

Enough = Callable[[Rational | None, Rational | None], bool]


class BoundProof(NamedTuple):
    """A proof of a bound."""

    bound: Bound
    program: Program
    root: TreeNode


class _Done(Exception):  # noqa: N818 - an outcome, not an error
    """A tree is finished, or the caller has had enough."""


class BranchAndCut:
    """Runs trees until one is finished. From the first bound on, `best` is a proof."""

    def __init__(self, context: Context, deadline: Deadline, enough: Enough | None) -> None:
        self.context, self.deadline, self.enough = context, deadline, enough
        self.parameters = context.parameters
        self._kept: BoundProof | None = None  # the best of the roots and trees that are gone
        self._tree: SearchTree | None = None
        self._lattice = LatticeSearch(context)
        self._uncut: Bound = -inf  # the first relaxation's bound
        self._began = deadline.watch.elapsed()

    def best(self) -> BoundProof | None:
        """The proof of the best bound so far."""
        trees = [tree for tree in (self._tree, self._lattice.tree) if tree and tree.root.reason]
        proofs = [BoundProof(tree.bound, tree.program, tree.root) for tree in trees]
        return max(filter(None, [*proofs, self._kept]), key=lambda p: p.bound, default=None)

    def values(self) -> tuple[Rational | None, Rational | None]:
        """The best point's value and the bound, as the model counts them."""
        incumbent, best = self.context.incumbent, self.best()
        objective = incumbent.objective
        value = None if incumbent.point is None else objective.in_model(incumbent.value)
        if best is None or abs(best.bound) == inf:
            return value, None
        return value, objective.in_model(objective.raised(best.bound))

    def run(self) -> None:
        """Search to the end, unless the watch stops it."""
        context, objective = self.context, self.context.incumbent.objective
        try:
            program = presolved(Program.of(objective.model, objective), context)
            in_floats = context.method == "auto" and program.fits(self.parameters.float_bits)
            if not in_floats or program.n + program.nonzeros <= self.parameters.small_size:
                self._exactly(program, self.parameters.small_work if in_floats else inf)
            try:
                from .relaxation import floats  # noqa: F401
            except ImportError:  # HiGHS only saves time
                self._exactly(program, inf)
            self._in_floats(program)
        except Refuted as end:
            self._kept = BoundProof(
                end.program.floor, end.program, TreeNode(inf, Stated(end.reason))
            )
        except _Done:
            pass

    def _exactly(self, program: Program, work: float) -> None:
        self._plant(tree := SearchTree(Relaxation(program, self.context), Pseudocosts()))
        while tree.work < work:
            self._grow(tree, program)

    def _in_floats(self, program: Program) -> None:
        from .heuristics.turns import Heuristics
        from .relaxation.floats import FloatRelaxation
        from .separators.rounds import Separation
        from .symmetry.orbital import OrbitalTree

        context, parameters, pseudocosts = self.context, self.parameters, Pseudocosts()
        heuristics = Heuristics(context)
        cutting = least = parameters.cutting_work * (1 + program.nonzeros / 10_000)
        separation: Separation | None = None
        while program.n:
            if separation is None:
                separation = Separation(FloatRelaxation(program, context))
            relaxation, solved = self._root(separation, cutting, heuristics)
            self._plant(tree := OrbitalTree(relaxation, pseudocosts, solved, self._tree))
            smaller = self._branch(tree, relaxation, separation, heuristics)
            if smaller is None:
                cutting = max(cutting, parameters.cutting_growth * separation.spent)
                continue
            cutting = cutting and max(least, cutting / parameters.cutting_growth)
            if relaxation.matrix.is_cut.any() and not any(row.is_cut for row in smaller.rows):
                cutting = 0  # they were not worth their place
            program, separation = smaller, None
        self._exactly(program, inf)

    def _branch(
        self,
        tree: SearchTree,
        relaxation: FloatRelaxation,
        separation: Separation,
        heuristics: Heuristics,
    ) -> Program | None:
        """Grow a tree until it is better to begin again, and return the program to begin with.

        That is None if more cuts at the root promise more than this tree does.
        """
        from .ryan_foster import RyanFoster

        incumbent, program = self.context.incumbent, relaxation.program.without_cuts()
        root, start = relaxation.dual_solution(), tree.bound
        sizes = [p.nonzeros + 50 * len(p.rows) for p in (program, relaxation.program)]
        on_trial = self.parameters.cuts_burden * sizes[0] < sizes[1]
        pairs = RyanFoster(program, self.context)
        if forms := implied_integers(program):
            relaxation = relaxation.extended(*relaxation.program.with_forms(forms))
        trial = _Trial(tree, separation)
        cutoff: Bound = inf
        while True:
            is_young = tree.progress < 0.25 or tree.work < self.context.work / 3
            if incumbent.cutoff < cutoff and root is not None and is_young:
                if cutoff == inf:
                    with self.context.measuring("sharp duals"):
                        duals = [*filter(None, (relaxation.sharp_solution(), root))]
                cutoff = incumbent.cutoff
                if fixing := self._fixing(relaxation, duals, start):
                    return presolved(excluding(relaxation.program, fixing), self.context)
            gain = _distance(self._uncut, start)
            repaid = gain > self.parameters.cuts_repay * _distance(self._uncut, incumbent.cutoff)
            if on_trial and tree.work > self.parameters.cuts_trial:
                on_trial = False
                if not repaid and gain < 3 * _distance(start, tree.bound) and cutoff < inf:
                    return program
            if trial.has_failed():
                return None
            tree.relaxation = relaxation = pairs.added(relaxation)
            self._grow(tree, program)
            heuristics.consider(relaxation, root)
            if repaid:
                tree.relaxation = relaxation = separation.tightened(relaxation)

    def _fixing(
        self, relaxation: FloatRelaxation, duals: list[DualSolution], bound: Bound
    ) -> Fixing | None:
        """What the root fixes, if that is worth beginning again."""
        share, incumbent = self.parameters.restart_share, self.context.incumbent
        # If only the optimal face is left to search, all that is constant on it can be fixed.
        if 0 < _distance(bound, incumbent.cutoff) < incumbent.objective.step / 2:
            with self.context.measuring("central duals"):
                duals, share = [*duals, *filter(None, [relaxation.central_solution()])], share / 3
        fixings = filter(None, (relaxation.fixing_at(solution, share) for solution in duals))
        return max(fixings, key=lambda fixing: len(fixing.signs), default=None)

    def _root(
        self, separation: Separation, cutting: float, heuristics: Heuristics
    ) -> tuple[FloatRelaxation, Solved]:
        """The relaxation after its rounds of cuts. They end early if it is time to begin again."""
        first = separation.root()
        self._keep_root(first.program, first.without_rows())
        with self.context.measuring("first relaxation"):
            last = first, first.solve()
        self._uncut = last[1].bound if self._uncut == -inf else self._uncut
        for last in chain([last], separation.rounds(*last, cutting)):
            relaxation, solved = last
            self._keep_root(relaxation.program, solved)
            if (root := relaxation.dual_solution()) is not None:
                heuristics.consider(relaxation, root)
                if relaxation.fixing_at(root, self.parameters.early_restart_share):
                    break
        return last

    def _keep_root(self, program: Program, solved: Solved) -> None:
        if solved.reason is not None:
            bound = min(solved.bound, program.floor)
            self._keep(BoundProof(bound, program, TreeNode(solved.bound, solved.reason)))
        self._review()

    def _plant(self, tree: SearchTree) -> None:
        if best := self.best():
            self._keep(best)
        self._tree = tree

    def _keep(self, proof: BoundProof) -> None:
        if self._kept is None or proof.bound >= self._kept.bound:
            self._kept = proof

    def _grow(self, tree: SearchTree, program: Program) -> None:
        """One instalment of the tree, and the lattice search's turn on the program without cuts."""
        with self.context.measuring("tree") as record:
            record.gain -= self.context.nodes
            try:
                tree.grow(self.parameters.instalment)
            finally:
                record.gain += self.context.nodes
        self._review()
        self._lattice.take_turn(program, type(tree.relaxation), self.parameters.instalment)
        self._review()

    def _review(self) -> None:
        """Stop if the proof is complete. Else tell how it stands, and keep time for its check."""
        context, best = self.context, self.best()
        value, bound = self.values()
        if best is not None and best.bound >= context.incumbent.cutoff:
            raise _Done
        if self.enough is not None and self.enough(value, bound):
            raise _Done
        self.deadline.detail = _progress(context.nodes, value, bound)
        if best is not None and self.deadline.watch.remaining() is not None:
            whole = max(tree.checking if tree else 0 for tree in (self._tree, self._lattice.tree))
            work = min(whole, self.parameters.checking_share * context.work) + self._trunk_work(
                best
            )
            work += self.parameters.writing_share * context.work
            self.deadline.reserve(work * self._slowness(), self.parameters.largest_reserve)

    def affordable(self, best: BoundProof) -> float:
        """How much work there is time for, in checking the leaves of a tree."""
        if (left := self.deadline.watch.remaining()) is None:
            return inf
        if best.bound >= self.context.incumbent.cutoff:  # that is worth the risk of running late
            return 2 * (left + 1) / self._slowness()
        return 0.7 * left / self._slowness() - self._trunk_work(best)

    def _trunk_work(self, best: BoundProof) -> float:
        return 120 * len(best.program.trunk) + 1.5 * best.program.objective.model.nonzeros

    def _slowness(self) -> float:
        """Seconds for each unit of work. The terms added keep the start-up from ruling it."""
        return (self.deadline.watch.elapsed() - self._began + 1) / (self.context.work + 1e6)


class _Trial:
    """Judges a tree, ever more rarely, by how its bound has risen since the last time."""

    def __init__(self, tree: SearchTree, separation: Separation) -> None:
        self.tree, self.parameters = tree, tree.context.parameters
        self._bound, self._cuts_gain = tree.bound, separation.gain
        self._open = 1.0  # the share of the tree
        spent = max(separation.spent, self.parameters.cutting_work)
        self._due = inf if separation.is_exhausted else self.parameters.tree_trial * spent

    def has_failed(self) -> bool:
        """Whether it is time to judge, and the tree is stuck or slower than the last cuts were."""
        tree, parameters = self.tree, self.parameters
        if tree.work < self._due:
            return False
        rise = _distance(self._bound, tree.bound)
        gap = _distance(tree.bound, tree.context.incumbent.cutoff)
        noise = 1e-7 * abs(guess(Rational(tree.bound))) if rise < inf else 0
        if self._cuts_gain > noise:
            has_failed = rise <= min(parameters.cuts_favour * self._cuts_gain, gap)
            has_failed &= gap == inf or self._cuts_gain >= parameters.least_cut_gain * gap
        else:  # a bound may stay flat to the very end
            is_closing = 1 - tree.progress < (1 - parameters.enough_progress) * self._open
            has_failed = not is_closing and rise <= noise + (
                gap < inf and parameters.least_rise * gap
            )
        self._bound, self._open, self._cuts_gain = tree.bound, 1 - tree.progress, 0
        self._due = parameters.cutting_growth * tree.work
        return has_failed and rise < inf


def _distance(low: Bound, high: Bound) -> float:
    return inf if low == -inf or high == inf else guess(Rational(high) - Rational(low))


def _progress(nodes: int, value: Rational | None, bound: Rational | None) -> str:
    parts = [f"{nodes:,} nodes", "no point yet" if value is None else f"best {guess(value):.10g}"]
    if bound is not None:
        parts.append(f"bound {guess(bound):.10g}")
    if value and bound is not None:
        parts.append(f"gap {guess(abs(1 - bound / value)):.3%}")
    return ", ".join(parts)
