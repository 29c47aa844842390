"""Which open nodes the other jobs get, and when their subtrees come back.

This process searches just as it would alone, with its cuts and its heuristics. Between instalments
it lends some of its best open nodes. Loans come back in the order in which they were made, and when
this process's count of work says so, however long it must then wait. So nothing depends on the
clock, and the same number of jobs gives the same proof. Several loans are out for each worker,
which evens out the differences between the count of work and the time.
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

_MOST_CHECKING_GAIN = 2.5


class ParallelBranchAndCut(BranchAndCut):
    """Branch and cut in which a team helps to grow the main tree."""

    def __init__(
        self, context: Context, deadline: Deadline, enough: Enough | None, team: Team
    ) -> None:
        super().__init__(context, deadline, enough)
        self._team, self._workers = team, team.jobs - 1
        self._loans: deque[tuple[Loan, Task[bytes]]] = deque()
        self._due = 0.0  # the count of work at which the oldest loan comes back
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
        """The jobs share the check too, but one of them must write all of the proof."""
        return super().affordable(best) * min(0.9 * self._team.jobs, _MOST_CHECKING_GAIN)

    def _grow(self, tree: SearchTree, program: Program) -> None:
        parameters = self.parameters
        if self._loans and self._loans[0][0].tree is not tree:  # the search has begun again
            self._loans.clear()
        if not self._is_warm and tree.work > parameters.instalment:
            self._is_warm = True
            for _ in range(self._workers):
                self._team.submit(warm_up)
        if tree.work > parameters.lending_delay:
            with self.context.measuring("lending") as record:
                record.gain += self._collect(tree)
                self._lend(tree)
        super()._grow(tree, program)

    def _collect(self, tree: SearchTree) -> int:
        """Take back the loans that are due, or as many as it takes to have a node to solve."""
        context, before = self.context, self.context.nodes
        while self._loans and (context.work >= self._due or not tree.waiting):
            loan, task = self._loans[0]
            growth = loan.settle(self._team.result(task, context.watch.tick))
            self._loans.popleft()
            self._due = min(self._due, context.work) + growth.work / self._workers
            self._nodes = 1 + growth.reached + growth.reached // 2
        return context.nodes - before

    def _lend(self, tree: SearchTree) -> None:
        parameters, program, workers = self.parameters, tree.program, self._workers
        size = program.nonzeros + program.n + len(program.rows)
        budget = max(parameters.loan_work, parameters.loan_work_per_entry * size)
        while len(self._loans) < parameters.loans_ahead * workers and tree.waiting > 2:
            most = min(self._nodes, max(tree.waiting // (2 * self._team.jobs), 1))
            best = tree.take(min(2 * most, tree.waiting - 1))
            tree.put(best[::2])
            if not (lent := best[1::2]):
                break
            if not self._loans:
                self._due = self.context.work + 2 * budget / workers
            loan = Loan(tree, lent, budget, self._objective)
            self._loans.append((loan, self._team.submit(loan.task)))

    @cached_property
    def _objective(self) -> bytes:
        return pickle.dumps(self.context.incumbent.objective)
