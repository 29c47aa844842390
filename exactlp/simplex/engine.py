"""The two phases of the primal simplex.

Phase 1 adds one variable x0, whose column pushes each basic variable that is beyond a side back
within it. It starts at the largest violation, and is minimised. If it reaches 0 the basis is
feasible. If it cannot, the dual values y satisfy Σ multiplier × side > 0 over the model's own
rows and columns, which makes them a Farkas certificate.

Phase 2 minimises the costs. It ends with no improving variable (optimal), or with one that
nothing blocks (a ray).
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import inf
from typing import Literal, TypeAlias

from certificates import Status
from certificates.rational import ONE, ZERO, Rational
from certificates.terms import Terms

from ..linalg.elimination import Sparse, length
from ..problem import Effort, Outcome, Place, Problem
from ..watch import Watch
from .crash import crash
from .perturbation import Perturbation
from .pricing import Devex, Pricing, Textbook
from .ratio import blocking
from .vertex import Vertex

#: How the entering variable is chosen, and how ties for leaving are broken:
#:
#: - "lexicographic": Devex (the largest coefficient in tiny models), and the ε rule.
#: - "dantzig": the largest coefficient, and the ε rule.
#: - "bland": the lowest index for both.
#: - "naive": the largest coefficient, and the lowest index. It can cycle, and is here to show that.
Rule: TypeAlias = Literal["lexicographic", "dantzig", "bland", "naive"]

_TINY_MODEL = 30  # variables; here exact reduced costs are cheaper than estimates of them


@dataclass(frozen=True)
class Step:
    """What the engine has just done. Variables are numbered as in `Vertex`.

    With no `entering`, a phase has begun. With no `leaving`, nothing blocks the entering variable.
    When the two are the same, it went from one of its sides to the other.
    """

    phase: Literal[1, 2]
    entering: int | None = None
    leaving: int | None = None
    tied: tuple[int, ...] = ()  #: all whose steps had the least constant


class Simplex:
    """One run of the exact simplex on a problem without crossed sides, from any basis.

    `observer` is called with the engine after every step, and may read `vertex` and
    `perturbation`. The latter is None under the rules that do without ε.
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
    ) -> None:
        self.rule, self.observer = rule, observer
        self.watch, self.effort = watch or Watch(), effort or Effort()
        self.vertex = Vertex(problem, crash(problem) if start is None else start, self.watch.tick)
        self.perturbation: Perturbation | None = None
        self.work = 0  #: a measure of the effort so far that does not depend on the machine
        self._ray: Sparse | None = None

    def run(self, budget: float = inf) -> Outcome | None:
        """Pivot to the end, or give up with None once `work` is over the budget."""
        vertex, problem = self.vertex, self.vertex.problem
        x0, n = vertex.auxiliary, problem.n
        if self._raise_auxiliary():
            if not self._minimise(1, [ZERO] * x0 + [ONE], budget):
                return None
            if vertex.values[x0]:
                return Outcome(Status.INFEASIBLE, self.places(), dual=Terms(1, vertex.duals))
            vertex.upper[x0], vertex.columns[x0] = ZERO, {}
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

    def _raise_auxiliary(self) -> bool:
        """Give x0 a column and a value that make the basis feasible, if it is not."""
        vertex, x0 = self.vertex, self.vertex.auxiliary
        pushes: Sparse = {}
        for k in vertex.factors.rows:
            lower, upper, value = vertex.lower[k], vertex.upper[k], vertex.values[k]
            if lower is not None and value < lower:
                pushes[k] = lower - value
            elif upper is not None and value > upper:
                pushes[k] = upper - value
        if not pushes:
            return False
        height = max(map(abs, pushes.values()))
        column: Sparse = {}
        for k, push in pushes.items():
            # With one side only there is room to overshoot, which avoids a degenerate start.
            one_sided = vertex.lower[k] is None or vertex.upper[k] is None
            rate = push / (abs(push) if one_sided else height)
            vertex.values[k] += rate * height
            for i, entry in vertex.columns[k].items():
                column[i] = column.get(i, ZERO) - rate * entry
        vertex.columns[x0] = {i: entry for i, entry in column.items() if entry}
        vertex.upper[x0], vertex.values[x0], vertex.places[x0] = height, height, "upper"
        return True

    def _minimise(self, phase: Literal[1, 2], costs: Sequence[Rational], budget: float) -> bool:
        vertex = self.vertex
        self.watch.phase(f"exact simplex, phase {phase}")
        vertex.set_costs(costs)
        pricing: Pricing
        if self.rule == "lexicographic" and len(costs) > _TINY_MODEL:
            pricing = Devex(vertex)
        else:
            pricing = Textbook(vertex, first=self.rule == "bland")
        if self.rule in ("lexicographic", "dantzig"):
            self.perturbation = Perturbation(vertex)
        self._report(Step(phase))
        while self._ray is None and (phase == 2 or vertex.values[vertex.auxiliary]):
            candidate = pricing.choose()
            if candidate is None:
                break
            if self.work > budget:
                return False
            self._report(self._pivot(phase, *candidate, pricing))
            self.watch.tick(f"{self.effort.exact:,} pivots")
        return True

    def _report(self, step: Step) -> None:
        if self.observer is not None:
            self.observer(self, step)

    def _pivot(
        self, phase: Literal[1, 2], entering: int, reduced_cost: Rational, pricing: Pricing
    ) -> Step:
        vertex, direction = self.vertex, 1 if reduced_cost < 0 else -1
        spike = vertex.factors.spike(vertex.columns[entering])
        column = vertex.factors.finish(spike)
        step, tied = blocking(vertex, entering, direction, column)
        if step is None:
            self._ray = {k: -direction * entry for k, entry in column.items()}
            self._ray[entering] = Rational(direction)
            return Step(phase, entering)
        if len(tied) == 1 or self.perturbation is None or vertex.auxiliary in tied:
            # x0 leaves as soon as it can: that ends phase 1, so it cannot begin a cycle.
            leaving = vertex.auxiliary if vertex.auxiliary in tied else min(tied)
        else:
            leaving = self.perturbation.leaving(tied, entering, direction, column)

        vertex.move(entering, direction * step, column)
        row: Sparse = {}
        if leaving == entering:
            vertex.places[entering] = "upper" if direction > 0 else "lower"
        else:
            row, factor = vertex.factors.inverse_row(leaving), reduced_cost / column[leaving]
            for i, entry in row.items():
                vertex.duals[i] += factor * entry
            falls = (column[leaving] > 0) == (direction > 0)
            vertex.exchange(entering, leaving, "lower" if falls else "upper", spike)
        pricing.pivoted(entering, leaving, column, row)
        if self.perturbation is not None:
            self.perturbation.pivoted(entering, leaving, moved=bool(step))
        self.effort.exact += 1
        self.work += (20 + len(column) + len(row)) * (1 + length(reduced_cost) // 256)
        return Step(phase, entering, leaving, tuple(tied))
