"""What `explain` finds, as data."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from certificates import Certificate, Status
from certificates.rational import Rational

from ..result import Result, reading_data
from ..text import hooks
from ..text.views import Viewable, in_notebook
from .ranging import Ranging
from .subsystem import Subsystem


@dataclass(frozen=True, repr=False)
class Explanation(Viewable):
    """A checked result with its reasons. Print it, or let a notebook show it.

    An infeasible model has `iis`, an optimal one `ranging`, and an unbounded one `runaway`. An
    integer model has no `ranging` and no prices, because its optimum has no basis.

    >>> import exactlp
    >>> found = exactlp.explain("examples/prices.lp")
    >>> found.status, found.floats.prices
    ('optimal', {'r1': 1.0, 'r2': 3.0})
    """

    result: Result
    iis: Subsystem | None = None
    ranging: Ranging | None = None

    def __repr__(self) -> str:
        return str(hooks.found("explanation_text")(self))

    def _repr_html_(self) -> str | None:
        return in_notebook(self)

    @property
    def status(self) -> Status:
        """One of "optimal", "infeasible", "unbounded" and "limit"."""
        return self.result.status

    @property
    def certificate(self) -> Certificate | None:
        """The proof of the status. For an infeasible linear program it is the subsystem's."""
        return (
            self.iis.certificate
            if self.iis and not self.result.integer
            else self.result.certificate
        )

    @property
    def complete(self) -> bool:
        """False if the time limit cut something short."""
        if self.status == Status.OPTIMAL:
            return self.result.integer or (self.ranging is not None and self.ranging.complete)
        if self.status == Status.INFEASIBLE:
            return self.iis is not None and self.iis.irreducible
        return self.status == Status.UNBOUNDED

    @property
    def warnings(self) -> tuple[str, ...]:
        """What to keep in mind, such as that rounding alone makes the model infeasible."""
        return self.result.warnings

    @property
    def prices(self) -> Mapping[str, Rational] | None:
        """For each row, the change of the optimum for each unit that its tight side rises."""
        return self.result.dual

    @property
    def reduced_costs(self) -> Mapping[str, Rational] | None:
        """For each column, the change of the optimum for each unit that its tight bound rises."""
        return self.result.reduced_costs

    @property
    def runaway(self) -> Mapping[str, Rational] | None:
        """The columns that move without end as the objective improves, each with its rate."""
        return dict(self.result.proof.ray or {}) if self.status == Status.UNBOUNDED else None

    def _data(self) -> dict[str, object]:
        result = self.result
        return {
            "status": self.status,
            "objective": result.objective,
            "complete": self.complete,
            "integer": result.integer,
            **reading_data(result.model),
            "warnings": result.warnings,
            "iis": self.iis,
            "ranging": self.ranging and self.ranging.in_order_of(result.model),
            "primal": result.primal,
            "prices": self.prices,
            "reduced_costs": self.reduced_costs,
            "runaway": self.runaway,
        }
