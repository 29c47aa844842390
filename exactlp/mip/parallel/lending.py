"""Which open nodes the workers get, and when their subtrees come back.

This process keeps the tree, with its cuts and its heuristics, and lends its best open nodes. Loans
come back in the order in which they were made, however long that means waiting. So nothing depends
on the clock, and the same number of jobs gives the same proof. Several loans are out for each
worker, so that none is idle while another is late.

Between loans this process grows the tree a little itself, since cuts and heuristics start from the
solution of a node. Its count of work includes the average worker's, to keep pace with the time.
"""

from __future__ import annotations

import pickle
from collections import deque
from functools import cached_property

from ...watch import LimitReached
from ...workers.team import Task, Team
from ..branch_and_cut import BoundProof, BranchAndCut, Enough
from ..context import Context
from ..deadline import Deadline
from ..program import Program
from ..tree import SearchTree
from .loans import Loan, warm_up

_MOST_CHECKING_GAIN, _MOST_WARMED = 2.5, 256


class ParallelBranchAndCut(BranchAndCut):
    """Branch and cut in which a team helps to grow the main tree."""

    def __init__(
        self, context: Context, deadline: Deadline, enough: Enough | None, team: Team
    ) -> None:
        super().__init__(context, deadline, enough)
        self._team = team
        self._loans: deque[tuple[Loan, Task[bytes]]] = deque()
        self._nodes = 1  # for the next loan: about as many as the last one got to
        self._is_warm = False

    def run(self) -> None:
        """Search to the end, unless the watch stops it. Nodes that are lent then stay leaves."""
        try:
            super().run()
        except LimitReached:  # the clock has decided already, so take what has been finished
            for loan, task in self._loans:
                if (reply := task.reply) is not None:
                    loan.settle(reply)
            raise
        finally:
            self._team.recall()

    def affordable(self, best: BoundProof) -> float:
        """The workers share the check too, but this process must write all of the proof."""
        return super().affordable(best) * min(0.9 * self._team.jobs, _MOST_CHECKING_GAIN)

    def _grow(self, tree: SearchTree, program: Program) -> None:
        parameters = self.parameters
        if self._loans and self._loans[0][0].tree is not tree:  # the search has begun again
            self._loans.clear()
        if not self._is_warm and tree.work > parameters.instalment:
            self._is_warm = True
            for _ in range(min(self._team.jobs, _MOST_WARMED)):
                self._team.submit(warm_up)
        if tree.work > parameters.lending_delay:
            began = self.context.work
            with self.context.measuring("lending") as record:
                record.gain += self._collect(tree)
                self._lend(tree)
            for _ in range(int((self.context.work - began) // parameters.instalment)):
                self._lattice.take_turn(program, type(tree.relaxation), parameters.instalment)
        super()._grow(tree, program)

    def _collect(self, tree: SearchTree) -> int:
        """Take back the oldest loans: one for every two workers, or until there is an open node."""
        context, before, jobs = self.context, self.context.nodes, self._team.jobs
        kept = self.parameters.loans_ahead * jobs - jobs // 2
        while self._loans and (len(self._loans) > kept or not tree.waiting):
            loan, task = self._loans[0]
            growth = loan.settle(self._team.result(task, context.watch.tick))
            self._loans.popleft()
            context.work += growth.work / jobs
            tree.work += growth.work / jobs
            self._nodes = 1 + growth.reached + growth.reached // 2
        return context.nodes - before

    def _lend(self, tree: SearchTree) -> None:
        """A loan gets every other one of the best nodes, so that the next gets good ones too."""
        parameters, program = self.parameters, tree.program
        size = program.nonzeros + program.n + len(program.rows)
        budget = max(parameters.loan_work, parameters.loan_work_per_entry * size)
        while (room := parameters.loans_ahead * self._team.jobs - len(self._loans)) > 0:
            if tree.waiting < 2:
                break
            best = tree.take(2 * min(self._nodes, max(tree.waiting // (room + 2), 1)))
            tree.put(best[1::2])
            loan = Loan(tree, best[::2], budget, self._objective)
            self._loans.append((loan, self._team.submit(loan.task)))

    @cached_property
    def _objective(self) -> bytes:
        return pickle.dumps(self.context.incumbent.objective)
