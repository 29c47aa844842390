"""The form in which the solvers work, and the form of their answers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from certificates import Model, Status
from certificates.model import Side
from certificates.rational import ZERO, Rational
from certificates.terms import Terms

#: Where a variable stands: in the basis, at one of its sides, or at 0 for want of a side.
Place: TypeAlias = Literal["basic", "lower", "upper", "free"]


@dataclass(frozen=True)
class Problem:
    """minimise c·x subject to Ax - r = 0 and lower ≤ (x, r) ≤ upper.

    Variables are numbered: first the n columns, then for each of the m rows its *logical*
    variable r, which is the row's activity. A logical's reduced cost is the row's dual value.

    >>> import exactlp
    >>> problem = Problem.of(exactlp.read("examples/workshop.lp"))  # max 6 tables + 5 chairs
    >>> print(*problem.costs[:2])
    -6 -5
    """

    columns: Sequence[Mapping[int, Rational]]
    costs: Sequence[Rational]
    lower: Sequence[Side]
    upper: Sequence[Side]

    @classmethod
    def of(cls, model: Model) -> Problem:
        """A model as a minimisation, without its constant."""
        model.require_only({"integers"}, "the solver")
        costs = model.costs if model.sense == "min" else [-cost for cost in model.costs]
        return cls(
            model.columns, costs, model.lower + model.row_lower, model.upper + model.row_upper
        )

    @property
    def n(self) -> int:
        """The number of columns."""
        return len(self.columns)

    @property
    def m(self) -> int:
        """The number of rows."""
        return len(self.lower) - len(self.columns)

    def resting(self, k: int, wanted: Place = "lower") -> Place:
        """The place of a nonbasic variable: the wanted side if it is finite, else the other."""
        if self.upper[k] is not None and (wanted == "upper" or self.lower[k] is None):
            return "upper"
        return "free" if self.lower[k] is None else "lower"

    def is_fixed(self, k: int) -> bool:
        """Whether the two sides of a variable are the same."""
        return self.lower[k] is not None and self.lower[k] == self.upper[k]

    def level(self, k: int, place: Place) -> Rational:
        """The value of a nonbasic variable."""
        side = self.lower[k] if place == "lower" else self.upper[k] if place == "upper" else None
        return ZERO if side is None else side

    def settled(self, places: Sequence[Place]) -> list[Place]:
        """These places, with every nonbasic variable moved to a side that it has."""
        return [p if p == "basic" else self.resting(k, p) for k, p in enumerate(places)]

    def slack_basis(self) -> list[Place]:
        """The basis of all the logicals."""
        places: list[Place] = [self.resting(j) for j in range(self.n)]
        places.extend(["basic"] * self.m)
        return places

    def basic_columns(self, places: Sequence[Place]) -> dict[int, dict[int, Rational]]:
        """The basic columns, without their entries in rows whose logicals are basic."""
        tight = {i for i, place in enumerate(places[self.n :]) if place != "basic"}
        return {
            j: {i: entry for i, entry in column.items() if i in tight}
            for j, column in enumerate(self.columns)
            if places[j] == "basic"
        }

    def activities(self, x: Sequence[Rational]) -> list[Rational]:
        """Ax."""
        totals = [ZERO] * self.m
        for column, value in zip(self.columns, x, strict=False):
            for i, entry in column.items() if value else ():
                totals[i] += entry * value
        return totals

    def reduced_costs(self, y: Terms) -> list[Rational]:
        """c - Aᵀy and then y, times the scale of y."""
        scale, reduced = Rational(y.scale), []
        dual = {i: value for i, value in enumerate(y.scaled) if value}
        for cost, column in zip(self.costs, self.columns, strict=True):
            total = cost * scale
            for i in column:
                if i in dual:
                    total -= column[i] * dual[i]
            reduced.append(total)
        return reduced + list(y.scaled)


@dataclass(frozen=True)
class Outcome:
    """What a solver believes about a `Problem`, before the checker has seen it.

    `primal` and `ray` are by column. `dual` is by row: dual values, or Farkas multipliers.
    """

    status: Status
    places: Sequence[Place]
    primal: Terms | None = None
    dual: Terms | None = None
    ray: Terms | None = None


@dataclass
class Contribution:
    """What one part of an integer search has cost, and what it has brought."""

    calls: int = 0
    seconds: float = 0.0
    work: float = 0.0  #: by the search's own count, which is the same on every run
    gain: int = 0  #: columns removed, cuts taken, better points found, or nodes solved


@dataclass
class Effort:
    """The pivots made so far for one solve."""

    exact: int = 0  #: by the exact simplex, bound flips included
    floating: int = 0  #: by HiGHS, in its first run
    refining: int = 0  #: afterwards, by HiGHS or in long floats, to mend a basis or find a ray
    parts: dict[str, Contribution] = field(default_factory=dict)  #: of an integer search

    @property
    def total(self) -> int:
        """All of them."""
        return self.exact + self.floating + self.refining
