"""The linear relaxation at a node, solved exactly.

Variables are numbered as in the simplex: the columns, and then the activity of each row. A tree may
split on an integer column, or on one of `forms`: a row of integer columns that was added without
sides for that purpose.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from math import inf, lcm
from typing import NamedTuple, Protocol, TypeAlias

from certificates import Model, Status
from certificates.model import Side
from certificates.rational import Rational

from ...linalg.floats import guess
from ...lp.entry import solve_linear
from ...problem import Place, Problem
from ...simplex import Simplex
from ..context import Context
from ..points import Unbounded
from ..program import Program
from ..proof.arguments import Combination, Number, activity

Bound: TypeAlias = Number | float  #: on the objective's form; a float stands for its exact value
Candidate: TypeAlias = tuple[int, int, float]  #: a variable, its value's floor, and what is left


def leaf_work(rows: int, entries: int) -> float:
    """The work of checking a leaf that adds up so many rows, with so many entries in all."""
    return 30 + 1.5 * rows + 0.15 * entries


class Reason(Protocol):
    """Multipliers that prove a bound, in whatever form is cheapest to keep."""

    @property
    def checking(self) -> float:
        """About how much work it is to write and check a leaf with these multipliers."""

    def unpacked(self, program: Program) -> Combination:
        """The multipliers as whole numbers. The goal is the objective's form."""


@dataclass(frozen=True, slots=True)
class Stated:
    """A reason that is kept as it will be written."""

    argument: Combination
    checking: float = 0

    def unpacked(self, program: Program) -> Combination:
        """The multipliers."""
        return self.argument


class Solved(NamedTuple):
    """A node's relaxation. `bound` is proved by `reason`; the rest is only a guide."""

    bound: Bound
    reason: Reason | None
    estimate: float = inf  #: the optimum, in the relaxation's own units
    candidates: Sequence[Candidate] = ()
    doubtful: bool = False  #: floats cannot tell whether it reaches the cutoff


class Fixing(NamedTuple):
    """Integer columns that cannot leave a bound without raising the objective by `gain`."""

    reason: Reason
    gain: float
    bound: float  #: the reason's bound plus the gain
    signs: Mapping[int, int]  #: 1 for a column at its lower bound, -1 for one at its upper
    total: int  #: Σ sign × bound


class Relaxation:
    """A program with bounds that a tree moves. Each solve starts from the last basis."""

    def __init__(self, program: Program, context: Context, forms: Sequence[int] = ()) -> None:
        self.program, self.context, self.forms = program, context, forms
        self.lower = program.lower + [row.lower for row in program.rows]
        self.upper = program.upper + [row.upper for row in program.rows]
        self.unit = Rational(max(map(abs, program.cost.values()), default=1))  #: of estimates
        self._places: Sequence[Place] | None = None
        self._columns: list[dict[int, Rational]] = []

    def restrict(self, k: int, lower: Number | None, upper: Number | None) -> None:
        """Set a variable's bounds."""
        self.lower[k], self.upper[k] = lower, upper

    def basis(self) -> object:
        """The basis, for `resume`."""
        return self._places

    def resume(self, basis: object) -> None:
        """Start the next solve from an earlier basis."""
        self._places = basis if isinstance(basis, list) else None

    def solve(self) -> Solved:
        """Solve within the present bounds. A whole solution goes to the incumbent."""
        return self.solve_exactly()

    def probe(self, k: int, lower: Number | None, upper: Number | None) -> float | None:
        """An estimate of the optimum with other bounds on one variable, if one is cheap to get."""
        return None

    def reach(self) -> float:
        """The cutoff, in the units of an estimate."""
        cutoff = self.context.incumbent.cutoff
        if cutoff == inf:
            return inf
        return guess((Rational(cutoff) - self.program.offset) / self.unit)

    def fixing(self) -> Fixing | None:
        """The columns that the last solve's reduced costs fix, if there are enough of them."""
        return None

    def solve_exactly(self) -> Solved:
        """As `solve`, with no doubt left."""
        program, context, n = self.program, self.context, self.program.n
        status, x, y = self._optimum()
        scale = lcm(*{value.denominator for value in y})
        terms = [(i, int(value * scale)) for i, value in enumerate(y) if value]
        work = leaf_work(len(terms), program.nonzeros + n)
        if status == Status.INFEASIBLE:
            return Solved(inf, Stated(program.combination(0, terms), work))
        point = dict(enumerate(x))
        value = Rational(activity(program.cost, point))
        forms = ((k, activity(program.rows[k - n].form, point)) for k in self.forms)
        columns = [(j, x[j]) for j in range(n) if program.integer[j] and x[j].denominator != 1]
        if not columns:
            context.incumbent.offer(program.in_model(point))
        candidates = _candidates(forms)[:1] or _candidates(columns)
        estimate = guess(value / self.unit)
        return Solved(
            value + program.offset,
            Stated(program.combination(scale, terms), work),
            estimate,
            candidates,
        )

    def point(self) -> dict[int, Number] | None:
        """An exact optimum, or None if there is no point. No one is offered it."""
        status, x, _ = self._optimum()
        return None if status == Status.INFEASIBLE else dict(enumerate(x))

    def _optimum(self) -> tuple[Status, Sequence[Rational], Sequence[Rational]]:
        """The status, the point, and the duals or the Farkas multipliers."""
        context, size = self.context, self.program.nonzeros + len(self.lower)
        pivots = context.effort.exact
        status, x, y = self._by_simplex(size)
        context.work += (100 + 4 * size) * (3 + context.effort.exact - pivots) / 2
        if status == Status.UNBOUNDED:
            raise Unbounded
        return status, x, y

    def _by_simplex(self, size: int) -> tuple[Status, Sequence[Rational], Sequence[Rational]]:
        context, problem = self.context, self._problem()
        start = problem.settled(self._places) if self._places else None
        if start is not None and start.count("basic") != problem.m:
            start = None
        if context.method != "auto" or size <= context.parameters.simplex_size:
            rule = "dantzig" if context.method == "auto" else context.method
            engine = Simplex(problem, start, rule=rule, watch=context.watch, effort=context.effort)
            outcome = engine.run()
            assert outcome is not None  # it has no budget to run out of
            if outcome.status == Status.OPTIMAL:
                self._places = list(outcome.places)
            x, y = (() if v is None else v.scaled for v in (outcome.primal, outcome.dual))
            return outcome.status, x, y
        result = solve_linear(_as_model(problem), context.watch, start=start, effort=context.effort)
        self._places = list(result.places or ())
        duals = result.dual or result.farkas or {}
        return result.status, [*(result.primal or {}).values()], [*duals.values()]

    def _problem(self) -> Problem:
        program = self.program
        if not self._columns:
            self._columns = [{} for _ in program.columns]
            for i, row in enumerate(program.rows):
                for j, a in row.form.items():
                    self._columns[j][i] = Rational(a)
        costs = [Rational(program.cost.get(j, 0)) for j in range(program.n)]
        return Problem(self._columns, costs, _sides(self.lower), _sides(self.upper))


def _sides(numbers: Iterable[Number | None]) -> list[Side]:
    return [None if number is None else Rational(number) for number in numbers]


def _candidates(values: Iterable[tuple[int, Number]]) -> list[Candidate]:
    return [
        (k, int(x // 1), min(max(float(x % 1), 1e-9), 1 - 1e-9))
        for k, x in values
        if x.denominator != 1
    ]


def _as_model(problem: Problem) -> Model:
    n, lower, upper = problem.n, tuple(problem.lower), tuple(problem.upper)
    names = tuple(map(str, range(n))), tuple(map(str, range(problem.m)))
    data = tuple(problem.costs), tuple(problem.columns)
    return Model("min", *names, *data, lower[n:], upper[n:], lower[:n], upper[:n])
