"""The two phases of the primal simplex.

Phase 1 minimises an auxiliary variable x0, and ends with a feasible basis or a Farkas certificate.
Phase 2 minimises the costs. It ends with no improving variable (optimal), or with one that
nothing blocks (a ray).
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from math import inf
from typing import Literal, TypeAlias

from certificates import Status
from certificates.rational import ONE, ZERO, Rational
from certificates.terms import Terms

from ..linalg.elimination import SparseVector, length
from ..problem import Effort, Outcome, Place, Problem
from ..watch import Watch
from .crash import crash
from .perturbation import Perturbation
from .phase_one import rounds
from .pricing import EXACT_PRICES, Pricing, Strategy
from .ratio import blocking
from .vertex import Vertex

#: How the entering variable is chosen, and how ties for leaving are broken:
#:
#: - "lexicographic": the steepest edge (the largest coefficient in short runs), and the ε rule.
#: - "dantzig": the largest coefficient, and the ε rule.
#: - "bland": the lowest index for both.
#: - "naive": the largest coefficient, and the lowest index. It can cycle, and is here to show that.
Rule: TypeAlias = Literal["lexicographic", "dantzig", "bland", "naive"]
Phase: TypeAlias = Literal[1, 2]

_STRATEGIES: dict[Rule, Strategy] = {"lexicographic": "steepest", "bland": "first"}


@dataclass(frozen=True)
class Step:
    """What the engine has just done. Variables are numbered as in `Vertex`.

    With no `entering`, a phase has begun. With no `leaving`, nothing blocks the entering variable.
    When the two are the same, it went from one of its sides to the other.
    """

    phase: Phase
    entering: int | None = None
    leaving: int | None = None
    tied: tuple[int, ...] = ()  #: all whose steps had the least constant


class Simplex:
    """One run of the exact simplex on a problem without crossed sides, from any basis.

    `observer` is called with the engine after every step, and may read `vertex` and
    `perturbation`. The latter is None under the rules that do without ε.

    >>> import exactlp
    >>> problem = Problem.of(exactlp.read("examples/workshop.lp"))
    >>> Simplex(problem, rule="bland").run().status
    'optimal'
    """

    def __init__(
        self,
        problem: Problem,
        start: Sequence[Place] | None = None,
        *,
        rule: Rule = "lexicographic",
        watch: Watch | None = None,
        effort: Effort | None = None,
        observer: Callable[[Simplex, Step], None] | None = None,
        exact_prices: int = EXACT_PRICES,
    ) -> None:
        self.rule, self.observer = rule, observer
        self.watch, self.effort = watch or Watch(), effort or Effort()
        self.vertex = Vertex(problem, crash(problem) if start is None else start, self.watch.tick)
        self.perturbation: Perturbation | None = None
        self._work = 0
        self._pricing = Pricing(self.vertex, _STRATEGIES.get(rule, "largest"), exact_prices)
        self._ray: SparseVector | None = None

    def run(self, budget: float = inf) -> Outcome | None:
        """Pivot to the end. Give up with None once the work, counted in entries, is over budget."""
        vertex, problem = self.vertex, self.vertex.problem
        x0, n = vertex.auxiliary, problem.n
        violation = [ZERO] * x0 + [ONE]
        for _ in rounds(vertex):
            if not self._minimise(1, violation, budget):
                return None
            if vertex.values[x0]:
                return Outcome(Status.INFEASIBLE, self.places(), dual=Terms(1, vertex.duals))
        vertex.columns[x0] = {}
        if not self._minimise(2, [*problem.costs, *[ZERO] * (problem.m + 1)], budget):
            return None
        primal = Terms(1, vertex.values[:n])
        if self._ray is None:
            return Outcome(Status.OPTIMAL, self.places(), primal, Terms(1, vertex.duals))
        ray = Terms(1, [self._ray.get(j, ZERO) for j in range(n)])
        return Outcome(Status.UNBOUNDED, self.places(), primal, ray=ray)

    def places(self) -> list[Place]:
        """The current basis. It is one short while x0 is basic."""
        return self.vertex.places[:-1]

    def _minimise(self, phase: Phase, costs: Sequence[Rational], budget: float) -> bool:
        vertex = self.vertex
        self.watch.phase(f"exact simplex, phase {phase}")
        vertex.set_costs(costs)
        if self.rule in ("lexicographic", "dantzig"):
            self.perturbation = Perturbation(vertex)
        self._report(Step(phase))
        x0 = vertex.auxiliary
        while self._ray is None and (phase == 2 or vertex.values[x0]):
            raised = vertex.places[x0] == "upper" and vertex.is_large
            edge = self._improving_edge([x0] if raised else self._pricing.candidates())
            if edge is None:
                break
            if self._work + self._pricing.work // 8 > budget:
                return False
            self._report(self._pivot(phase, *edge))
            self.watch.tick(f"{self.effort.exact:,} pivots")
        return True

    def _report(self, step: Step) -> None:
        if self.observer is not None:
            self.observer(self, step)

    def _improving_edge(
        self, candidates: Iterable[int]
    ) -> tuple[int, int, SparseVector, SparseVector] | None:
        """The first candidate that truly improves, with its direction, spike and column."""
        vertex, costs = self.vertex, self.vertex.costs
        for k in candidates:
            spike = vertex.factors.spike(vertex.columns[k])
            column = vertex.factors.finish(spike)
            reduced_cost = costs[k] - sum(
                [costs[i] * a for i, a in column.items() if costs[i]], ZERO
            )
            self._work += (20 + len(column)) * (1 + length(reduced_cost) // 256)
            if vertex.improves(k, reduced_cost):
                return k, 1 if reduced_cost < 0 else -1, spike, column
        return None

    def _pivot(
        self, phase: Phase, entering: int, direction: int, spike: SparseVector, column: SparseVector
    ) -> Step:
        vertex, perturbation = self.vertex, self.perturbation
        step, tied = blocking(vertex, entering, direction, column)
        if step is None:
            self._ray = {k: -direction * entry for k, entry in column.items()}
            self._ray[entering] = Rational(direction)
            return Step(phase, entering)
        if vertex.auxiliary in tied:  # this ends the minimising of x0, so it cannot begin a cycle
            leaving = vertex.auxiliary
        elif len(tied) > 1 and perturbation is not None:
            leaving = perturbation.leaving(tied, entering, direction, column)
        else:
            leaving = min(tied)

        if perturbation is not None:
            perturbation.pivoting(entering, leaving, direction, column, moves=bool(step))
        vertex.move(entering, direction * step, column)
        if leaving == entering:
            vertex.places[entering] = "upper" if direction > 0 else "lower"
        else:
            falls = (column[leaving] > 0) == (direction > 0)
            vertex.exchange(entering, leaving, "lower" if falls else "upper", spike)
        self._pricing.pivoted(entering, leaving)
        self.effort.exact += 1
        return Step(phase, entering, leaving, tuple(tied))
