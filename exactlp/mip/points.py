"""Integer-feasible points: making one exact, and keeping the best."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from math import inf

from certificates import Model, Status
from certificates.rational import ZERO, Rational

from ..lp.entry import Method, solve_linear
from ..problem import Effort
from ..result import Result
from ..watch import Watch
from .objective import Objective
from .proof.arguments import Number

_SLIVER = Rational(1, 1 << 12)  # of a step: how far a bound must clear the multiple below


class Unbounded(Exception):  # noqa: N818 - an outcome, not an error
    """The relaxation is unbounded, so the model is unbounded or infeasible."""


def completed(
    model: Model,
    point: Mapping[str, Rational],
    watch: Watch,
    *,
    method: Method = "auto",
    effort: Effort | None = None,
) -> Result:
    """Round the integer columns of a point, fix them, and solve for the other columns exactly.

    The result is about that linear program, which has the model's rows and columns. If it is
    infeasible, its certificate names the rows, or the bound, that the rounded values break. A
    column that the point leaves out is 0. This raises `LimitReached` when the time is up.

    >>> from certificates import parse
    >>> model = parse('''min x + 9 y
    ...                  st need: x >= 1/2
    ...                     link: x - 1e9 y <= 0
    ...                  binary y''')
    >>> sorted(completed(model, {"y": Rational(1, 10**9)}, Watch()).certificate.farkas)
    ['link', 'need']
    """
    lower, upper = list(model.lower), list(model.upper)
    for j in model.integers:
        value = Rational((2 * point.get(model.column_names[j], ZERO) + 1) // 2)
        low, high = lower[j], upper[j]
        lower[j] = value if low is None else max(low, value)
        upper[j] = value if high is None else min(high, value)
    fixed = replace(model, lower=(*lower,), upper=(*upper,), integers=frozenset(), relaxed=False)
    return solve_linear(fixed, watch, method=method, effort=effort)


class Incumbent:
    """The best point so far. Its value and the cutoff are those of the objective's whole form."""

    def __init__(
        self, objective: Objective, gap: Rational, watch: Watch, method: Method, effort: Effort
    ) -> None:
        self.objective, self.gap = objective, gap
        self.watch, self.method, self.effort = watch, method, effort
        self.point: dict[int, Number] | None = None  #: by the model's columns, without zeros
        self.value: Number | float = inf
        self.cutoff: Number | float = inf  #: a node whose bound reaches this is closed
        self._tried: set[frozenset[tuple[int, Number]]] = set()

    def aim_at(self, target: Rational) -> None:
        """Close each node whose bound proves this value, which is as the model counts it."""
        objective = self.objective
        self._cut_off(objective.model.sign * (target - objective.in_model(0)) * objective.scale)

    def _cut_off(self, value: Number) -> None:
        cutoff = self.objective.raised(value) - self.objective.step * (1 - _SLIVER)
        self.cutoff = min(cutoff, self.cutoff)

    def named(self) -> dict[str, Rational] | None:
        """The point by name."""
        names, point = self.objective.model.column_names, self.point
        return None if point is None else {names[j]: Rational(point[j]) for j in sorted(point)}

    def complete(self, values: Mapping[int, Number]) -> None:
        """Offer the best point that has these values in the integer columns."""
        model = self.objective.model
        whole = {j: value for j, value in values.items() if j in model.integers}
        if len(model.integers) == len(model.columns):
            self.offer(whole)
        elif (key := frozenset(whole.items())) not in self._tried:
            self._tried.add(key)
            named = {model.column_names[j]: Rational(value) for j, value in whole.items()}
            result = completed(model, named, self.watch, method=self.method, effort=self.effort)
            if result.status == Status.UNBOUNDED:
                raise Unbounded
            if result.primal is not None:
                self.offer({j: x for j, x in enumerate(result.primal.values()) if x})

    def offer(self, point: dict[int, Number]) -> None:
        """Keep a point if it is better, and exactly feasible."""
        objective = self.objective
        value = sum(objective.form.get(j, 0) * x for j, x in point.items())
        if value >= self.value or not _is_feasible(objective.model, point):
            return
        allowed = self.gap * abs(objective.in_model(value)) * objective.scale
        self.point, self.value = point, value
        self._cut_off(value - allowed)


def _is_feasible(model: Model, point: Mapping[int, Number]) -> bool:
    activities: list[Number] = [0] * len(model.row_names)
    for j, x in point.items():
        if j in model.integers and x.denominator != 1:
            return False
        for i, entry in model.columns[j].items():
            activities[i] += entry * x
    values = [point.get(j, 0) for j in range(len(model.columns))] + activities
    sides = zip(model.lower + model.row_lower, values, model.upper + model.row_upper, strict=True)
    return all((low is None or low <= x) and (high is None or x <= high) for low, x, high in sides)
