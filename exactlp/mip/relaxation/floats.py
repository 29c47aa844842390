"""The relaxation in floats, in one instance of HiGHS that keeps its basis from node to node.

HiGHS is believed in nothing. Its duals are only multipliers to try, and what they prove is worked
out safely. Where that is too little, the node is marked doubtful, and is later solved exactly.

The costs that HiGHS gets are tilted (see `pivoting.py`), so that its duals need no infinite bound.
A Farkas ray has no costs to tilt, so it is added to the root's duals, as many times as it takes to
reach the cutoff. Where no tilt can help, `balance.py` mends the multipliers exactly.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import inf, ldexp
from typing import Any, NamedTuple

import numpy as np

from certificates.rational import Rational

from ...highs import places_of
from ...linalg.approximate import FloatArray
from ..context import Context
from ..program import Program
from ..proof.arguments import Number
from .balance import balanced
from .dual_store import DualStore, StoredDuals
from .exact import Candidate, Fixing, Relaxation, Solved
from .matrix import ENDLESS, WHOLE, Evaluation, FloatMatrix
from .pivoting import STATUS, Pivoter

_PUSH = 2e-5  # well above HiGHS's tolerance
_TIE = 1e-9  # of the objective: nearer to the cutoff than this, floats cannot tell


class DualSolution(NamedTuple):
    """A solve's duals, and the bounds that the integer columns had."""

    found: Evaluation
    reason: StoredDuals
    low: FloatArray
    high: FloatArray


class FloatRelaxation(Relaxation):
    """A relaxation that asks HiGHS first. `x` is the last solution, with the rows' activities."""

    def __init__(self, program: Program, context: Context, forms: Sequence[int] = ()) -> None:
        super().__init__(program, context, forms)
        self.matrix = matrix = FloatMatrix(program)
        self.unit = Rational(2) ** matrix.cost_exponent
        self.low, self.high = matrix.sides(self.lower, -1), matrix.sides(self.upper, 1)
        self.widest = self.low.copy(), self.high.copy()  #: before any split
        self.x: FloatArray = np.zeros(0)
        self._pivoter = Pivoter(matrix, self.low, self.high, context)
        self.highs = self._pivoter.highs
        self.store, self._integers = DualStore(matrix), matrix.integer.nonzero()[0]
        self._tolerances = matrix.tolerances[self._integers]
        self._factors: list[float] = matrix.factors.tolist()
        self._offset = float(program.offset)
        self.optional: list[int] = []
        self.anchor: FloatArray | None = None  # the first duals that proved a bound
        self._last: tuple[Evaluation, StoredDuals] | None = None
        self._basis: object = None  # of the last solve, once it has been asked for
        self._probed = False  # HiGHS has left that basis
        self._cutoff: tuple[object, float] = inf, inf

    def extended(self, program: Program, optional: Sequence[int] = ()) -> FloatRelaxation:
        """A relaxation with the same bounds and basis, of a program that has further rows.

        Those that are `optional` may be split on, where that promises more than a column does.
        """
        other = FloatRelaxation(program, self.context)
        other.optional = [*self.optional, *optional]
        for k in self.optional:
            other.restrict(k, self.lower[k], self.upper[k])
        for j in self._integers.tolist():
            if self.lower[j] is not program.lower[j] or self.upper[j] is not program.upper[j]:
                other.restrict(j, self.lower[j], self.upper[j])
        if self.anchor is not None:
            other.anchor = np.pad(self.anchor, (0, other.matrix.m - self.matrix.m))
        other.x, other.store = self.x, self.store
        self.store.matrix = other.matrix
        other.resume(self.basis())
        return other

    def restrict(self, k: int, lower: Number | None, upper: Number | None) -> None:
        """Set a variable's bounds."""
        self.lower[k], self.upper[k] = lower, upper
        self.low[k] = -ENDLESS if lower is None else lower * self._factors[k]
        self.high[k] = ENDLESS if upper is None else upper * self._factors[k]
        self._pivoter.changed.add(k)

    def basis(self) -> Any:
        """The basis, for `resume`."""
        if self._basis is None:
            self._basis = self.highs.getBasis()
        return self._basis

    def resume(self, basis: Any) -> None:
        """Start the next solve from an earlier basis."""
        self._probed = False
        self._pivoter.resume(basis)

    def reach(self) -> float:
        """The cutoff, in the units of an estimate."""
        if self._cutoff[0] is not (cutoff := self.context.incumbent.cutoff):
            self._cutoff = cutoff, super().reach()
        return self._cutoff[1]

    def solve(self) -> Solved:
        """Solve within the present bounds. A whole solution goes to the incumbent."""
        if self._probed:
            self.resume(self._basis)
        self._last = self._basis = None
        reach, incumbent = self.reach(), self.context.incumbent
        status = self._pivoter.optimise(reach + 1e-7 * (1 + abs(reach)))
        if status == STATUS.kObjectiveBound:
            solved = self._bounded(np.array(self.highs.getSolution().row_dual))
            if solved.bound >= incumbent.cutoff:
                return solved
            status = self._pivoter.optimise(inf)
        if status == STATUS.kInfeasible:
            return self._refuted()
        if status not in (STATUS.kOptimal, STATUS.kInterrupt):
            return Solved(-inf, None, doubtful=True)
        solution = self.highs.getSolution()
        solved = self._bounded(y := np.array(solution.row_dual))
        if status == STATUS.kInterrupt:  # the dual simplex has a bound at every pivot
            return solved._replace(doubtful=True)
        if self.anchor is None and solved.reason is not None:
            self.anchor = y
        if solved.bound >= incumbent.cutoff:
            return solved._replace(estimate=self.highs.getObjectiveValue())
        self.x = x = np.array(solution.col_value)
        estimate, candidates = float(self.matrix.costs @ x), self._candidates(x)
        tie = reach - _TIE * (1 + abs(estimate))
        if not candidates and not estimate >= tie:
            self.offer(x)
        doubtful = not candidates or estimate >= tie or solved.reason is None is self.anchor
        return Solved(solved.bound, solved.reason, estimate, candidates, doubtful)

    def without_rows(self) -> Solved:
        """What the columns' bounds prove by themselves."""
        return self._bounded(np.zeros(self.matrix.m))

    def offer(self, x: FloatArray) -> None:
        """Give the incumbent a point's integer columns, rounded."""
        whole = np.rint(x[self._integers]).tolist()
        values = dict(zip(self._integers.tolist(), map(int, whole), strict=True))
        self.context.incumbent.complete(self.program.in_model(values))
        self.context.work += 40 * self._pivoter.call_work

    def solve_exactly(self) -> Solved:
        """As `solve`, with no doubt left."""
        self.context.watch.tick()
        self._last = None
        if (basis := self.basis()).valid:
            self._places = places_of(basis)
        return super().solve_exactly()

    def probe(self, k: int, lower: Number | None, upper: Number | None) -> float | None:
        """An estimate of the optimum with other bounds on one variable, from a few pivots."""
        basis, old = self.basis(), (self.lower[k], self.upper[k])
        self.context.watch.tick()
        if self._probed:
            self.resume(basis)
        self.restrict(k, lower, upper)
        status, self._probed = (
            self._pivoter.run(self.reach(), self.context.parameters.trial_pivots),
            True,
        )
        value: float = self.highs.getObjectiveValue()
        self.restrict(k, *old)
        if status in (STATUS.kInfeasible, STATUS.kObjectiveBound):
            return inf
        return value if status in (STATUS.kOptimal, STATUS.kIterationLimit) else None

    def dual_solution(self) -> DualSolution | None:
        """What `fixing_at` needs to know of the last solve."""
        integers = self._integers
        if self._last is None:
            return None
        return DualSolution(*self._last, self.low[integers], self.high[integers])

    def central_solution(self) -> DualSolution | None:
        """Duals from the middle of the root's optimal face, where most reduced costs are not 0."""
        low, high = self.widest
        guess = self._pivoter.by_interior_point(low, high, run_crossover="off", presolve="off")
        return None if guess.duals is None else self._at_root(guess.duals)

    def sharp_solution(self) -> DualSolution | None:
        """The root's optimal duals that put the most reduced cost on the integer columns.

        They are those of the relaxation in which each such column is pushed a little off its bound.
        """
        low, high = (sides.copy() for sides in self.widest)
        pivoter, integers = Pivoter(self.matrix, low, high, self.context), self._integers
        pivoter.resume(self.highs.getBasis())
        if pivoter.optimise(inf) != STATUS.kOptimal:
            return None
        x = np.array(pivoter.highs.getSolution().col_value)[integers]
        low[integers[x < low[integers] + WHOLE]] += _PUSH
        high[integers[x > high[integers] - WHOLE]] -= _PUSH
        pivoter.changed.update(integers.tolist())
        if pivoter.optimise(inf) != STATUS.kOptimal:
            return None
        return self._at_root(np.array(pivoter.highs.getSolution().row_dual))

    def _at_root(self, y: FloatArray) -> DualSolution | None:
        (low, high), integers = self.widest, self._integers
        if (found := self.matrix.evaluate(y, 1, low, high)).bound == -inf:
            return None
        return DualSolution(found, self.store.put(found, 1), low[integers], high[integers])

    def fixing(self) -> Fixing | None:
        """The columns that the last solve's reduced costs fix, if there are enough of them."""
        last = self.dual_solution()
        return None if last is None else self.fixing_at(last, self.context.parameters.fixing_share)

    def fixing_at(self, solve: DualSolution, share: float) -> Fixing | None:
        """The columns that a solve fixes by today's cutoff, if over this share of the free ones."""
        found, reason, low, high = solve
        if (reach := self.reach()) == inf or reach <= found.bound:
            return None
        gain = reach - found.bound + 1e-9 * (1 + abs(reach) + abs(found.bound))
        d, free = found.reduced[self._integers], low < high
        fixed = free & (np.abs(d) > gain)
        if np.count_nonzero(fixed) <= share * np.count_nonzero(free):
            return None
        # The gain is rounded down to a whole multiplier when it is written.
        bound = self._in_form(found.bound + gain * (1 - 1e-12) - ldexp(1.0, -found.shift))
        if bound < self.context.incumbent.cutoff:
            return None
        sides = np.where(d > 0, low, -high)[fixed]
        if np.abs(sides).max() >= 2**53:
            return None
        columns, directions = self._integers[fixed], np.sign(d[fixed]).astype(int)
        signs = dict(zip(columns.tolist(), directions.tolist(), strict=True))
        total = sum(map(int, sides.tolist()))
        self.context.work += 2 * len(signs)
        return Fixing(reason, ldexp(gain, self.matrix.cost_exponent), bound, signs, total)

    def _evaluated(self, y: FloatArray, weight: int) -> tuple[Evaluation, Sequence[int]]:
        """What multipliers prove, and the columns that must be balanced for it."""
        found = self.matrix.evaluate(y, weight, self.low, self.high)
        self.context.work += 70 + self._pivoter.call_work / 2
        if found.bound == -inf:
            self.context.work += 4 * self._pivoter.call_work
            if mended := balanced(self.program, self.matrix, y, weight, self.low, self.high):
                self.context.work += len(mended.columns) * np.count_nonzero(y)
                return mended
        return found, ()

    def _bounded(self, y: FloatArray) -> Solved:
        """What these duals prove."""
        found, columns = self._evaluated(y, 1)
        if found.bound == -inf:
            return Solved(-inf, None)
        self._last = found, self.store.put(found, 1, columns)
        return Solved(self._in_form(found.bound), self._last[1])

    def _refuted(self) -> Solved:
        """What HiGHS's Farkas ray proves."""
        _, exists, ray = self.highs.getDualRay()
        if not exists:
            return Solved(-inf, None, doubtful=True)
        if (found := self.matrix.evaluate(ray, 0, self.low, self.high)).bound > 0:
            self.context.work += 70 + self._pivoter.call_work / 2
            return Solved(inf, self.store.put(found, 0))
        if (climbed := self._climbed(ray)).bound >= self.context.incumbent.cutoff:
            return climbed
        found, columns = self._evaluated(ray, 0)
        return Solved(inf, self.store.put(found, 0, columns)) if found.bound > 0 else climbed

    def _climbed(self, ray: FloatArray) -> Solved:
        """What the root's duals prove, with enough of the ray added."""
        if self.anchor is None:
            return Solved(-inf, None, doubtful=True)
        low, high = (np.where(np.abs(s) < ENDLESS, s, 0.0) for s in (self.low, self.high))
        slopes = np.concatenate([-self.matrix.combined(ray), ray])
        margin = float(slopes @ np.where(slopes > 0, low, high))
        start = self.matrix.evaluate(self.anchor, 1, self.low, self.high).bound
        if not margin > 0 or start == -inf:
            return Solved(-inf, None, doubtful=True)
        climb = 4 * abs(start) + 1e3 if self.reach() == inf else 2 * abs(self.reach() - start) + 1
        return self._bounded(self.anchor + climb / margin * ray)._replace(doubtful=True)

    def _in_form(self, bound: float) -> float:
        """A bound on the scaled costs as one on the objective's form, rounded down."""
        value = ldexp(bound, self.matrix.cost_exponent)
        return value + self._offset - 2.0**-50 * (abs(value) + abs(self._offset))

    def _candidates(self, x: FloatArray) -> list[Candidate]:
        formed: list[Candidate] = []
        if self.forms or self.optional:
            values = self.matrix.activities(x) / self.matrix.factors[self.matrix.n :]
            for k in self.forms or self.optional:
                floor, part = divmod(float(values[k - self.matrix.n]), 1)
                if 100 * WHOLE < part < 1 - 100 * WHOLE and self._cuts_both_ways(k, int(floor)):
                    formed.append((k, int(floor), part))
                    if self.forms:
                        return formed
        floors, parts = np.divmod(x[self._integers], 1.0)
        where = (np.minimum(parts, 1 - parts) > self._tolerances).nonzero()[0]
        found = zip(
            self._integers[where].tolist(),
            map(int, floors[where].tolist()),
            parts[where].tolist(),
            strict=True,
        )
        return formed + [candidate for candidate in found if self._cuts_both_ways(*candidate[:2])]

    def _cuts_both_ways(self, k: int, floor: int) -> bool:
        lower, upper = self.lower[k], self.upper[k]
        return (lower is None or lower <= floor) and (upper is None or floor < upper)
