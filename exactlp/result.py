"""The result of a solve: a checked certificate, and its numbers by name."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

from certificates import Certificate, InputError, Model, Status, Verdict, terms
from certificates.rational import ZERO, Rational, show
from certificates.textfile import PathLike

from .basis import Basis
from .problem import Contribution, Effort, Place
from .text.views import Viewable, in_notebook

if TYPE_CHECKING:
    from .building.implication import Implication

#: The statuses that settle a model, unlike a bound or an approximation.
SOLVED = (Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED)

_SINGLE = ("status", "objective", "bound", "gap", "relative_gap", "integer", "nodes", "pivots")
_VECTORS = ("primal", "reduced_costs", "ray", "activities", "dual", "farkas")


def is_integer(model: Model) -> bool:
    """Whether some columns must be whole, so that the model is no linear program."""
    return bool(model.whole_columns)


def reading_data(model: Model) -> dict[str, object]:
    """How a model was read, as the keys that every JSON output has."""
    return {"relaxed": model.relaxed, "floats": model.floats, "widen": model.widen}


@dataclass(frozen=True, repr=False, eq=False)
class Result(Viewable):
    """What `solve` found. Its vectors list every name, zeros included, and hold `gmpy2.mpq`s.

    A part that the status does not have is None. The status "limit" means that the solve stopped
    early. A linear program then has no certificate. An integer model has the best point so far,
    and a certificate of its `bound`.

    `floats` is the same result in floats, and `to_dict()` is plain data for JSON.

    >>> import exactlp
    >>> result = exactlp.solve(exactlp.parse("max x + y \\n st \\n cap: 2 x + 3 y <= 5"))
    >>> result
    <Result: optimal, objective 5/2>
    >>> result.floats.objective, result.floats.primal
    (2.5, {'x': 2.5, 'y': 0.0})
    >>> result.primal, result.dual, result.reduced_costs["y"]
    ({'x': mpq(5,2), 'y': mpq(0,1)}, {'cap': mpq(1,2)}, mpq(-1,2))
    >>> result.to_dict()["objective"]
    '5/2'
    """

    model: Model
    certificate: Certificate | None
    verdict: Verdict | None  #: the checker's, on this certificate
    places: Sequence[Place] | None = None  #: `basis` by position: columns, then rows
    effort: Effort = field(default_factory=Effort)
    seconds: Mapping[str, float] = field(default_factory=dict)  #: by phase
    nodes: int = 0  #: of the search tree of an integer model
    interrupted: bool = False  #: whether Ctrl-C ended that search
    point: Mapping[str, Rational] | None = None  #: a feasible one, if no bound was proved in time
    cautions: tuple[str, ...] = ()  #: warnings about the result, beside those about the model
    implication: Implication | None = None  #: the question of `prove` that this result decides

    def __repr__(self) -> str:
        numbers = {"objective": self.objective, "bound": None if self.settled else self.bound}
        parts = [f"{key} {show(value)}" for key, value in numbers.items() if value is not None]
        return f"<Result: {', '.join([self.status, *parts, *['relaxed'] * self.model.relaxed])}>"

    def _repr_html_(self) -> str | None:
        """In a notebook: the claim and its proof, with the rest of the report folded."""
        return in_notebook(self)

    @property
    def integer(self) -> bool:
        """Whether this is about an integer model, and not a linear program or a relaxation."""
        return is_integer(self.model)

    @property
    def status(self) -> Status:
        """One of "optimal", "infeasible", "unbounded" and "limit"."""
        if self.certificate is None or (self.integer and self.certificate.status == Status.BOUND):
            return Status.LIMIT
        return self.certificate.status

    @property
    def settled(self) -> bool:
        """Whether the status is "optimal", "infeasible" or "unbounded"."""
        return self.status in SOLVED

    @property
    def proof(self) -> Certificate:
        """The certificate, for code that cannot go on without one."""
        if self.certificate is None:
            raise InputError("the solve reached its time limit, so there is no certificate")
        return self.certificate

    @property
    def objective(self) -> Rational | None:
        """The optimum or, at a limit, the value of the best point. It includes the constant."""
        if self.point is not None and self.certificate is None:
            return self.model.constant + terms.cost(
                self.model, terms.values(self.model, self.point)
            )
        return self.certificate.objective if self.certificate else None

    @property
    def bound(self) -> Rational | None:
        """A value that no feasible point beats. For an optimum it is the optimum itself."""
        if self.certificate is None:
            return None
        return self.objective if self.status == Status.OPTIMAL else self.certificate.bound

    @property
    def gap(self) -> Rational | None:
        """The distance from `objective` to `bound`: the most that a better point could gain."""
        if self.objective is None or self.bound is None:
            return None
        return max(self.model.sign * (self.objective - self.bound), ZERO)

    @property
    def relative_gap(self) -> Rational | None:
        """`gap` over the size of `objective`, as solvers and `solve(gap=...)` count it."""
        return self.gap and (self.gap / abs(self.objective) if self.objective else None)

    def is_within(self, gap: Rational) -> bool:
        """Whether there is a point, and it is proved to be within this relative gap of the best."""
        return self.relative_gap is not None and self.relative_gap <= gap

    @property
    def pivots(self) -> int:
        """All pivots, exact and in floats. `effort` tells them apart."""
        return self.effort.total

    @property
    def parts(self) -> Mapping[str, Contribution]:
        """The calls, seconds and gain of each part of an integer search, by its name."""
        return self.effort.parts

    @property
    def warnings(self) -> tuple[str, ...]:
        """What to keep in mind: an oddity of the model's file, or a status that rounding causes."""
        return (*self.model.warnings, *self.cautions)

    @cached_property
    def basis(self) -> Basis | None:
        """The last basis, from which a changed model can be solved."""
        return None if self.places is None else Basis.of(self.model, self.places)

    @cached_property
    def primal(self) -> dict[str, Rational] | None:
        """The optimal point. At a limit it is the best one, and if unbounded a feasible one."""
        if self.point is not None and self.certificate is None:
            return dict.fromkeys(self.model.column_names, ZERO) | dict(self.point)
        return self._filled("primal", self.model.column_names)

    @cached_property
    def dual(self) -> dict[str, Rational] | None:
        """For each row, the change of the optimum for each unit that its tight side rises."""
        return self._filled("dual", self.model.row_names)

    @cached_property
    def farkas(self) -> dict[str, Rational] | None:
        """The multipliers with which the rows add up to a contradiction."""
        return self._filled("farkas", self.model.row_names)

    @cached_property
    def ray(self) -> dict[str, Rational] | None:
        """A direction in which the objective improves without end."""
        return self._filled("ray", self.model.column_names)

    @cached_property
    def reduced_costs(self) -> dict[str, Rational] | None:
        """c - Aᵀy, by column."""
        if self.certificate is None or self.certificate.dual is None:
            return None
        found = terms.multipliers(self.model, self.certificate.dual, self.model.costs)
        return {name: found[j] for j, name in enumerate(self.model.column_names)}

    @cached_property
    def activities(self) -> dict[str, Rational] | None:
        """Ax, by row."""
        point = self.certificate.primal if self.certificate else self.point
        if point is None:
            return None
        found, n = terms.values(self.model, point), len(self.model.columns)
        return {name: found[n + i] for i, name in enumerate(self.model.row_names)}

    def _filled(self, key: str, names: Sequence[str]) -> dict[str, Rational] | None:
        vector = getattr(self.certificate, key, None)
        return None if vector is None else dict.fromkeys(names, ZERO) | dict(vector)

    def summary(self) -> dict[str, object]:
        """What `to_dict` holds, without the vectors and with each number still a rational."""
        return {
            **{key: getattr(self, key) for key in _SINGLE},
            "exact_pivots": self.effort.exact,
            **reading_data(self.model),
            "warnings": self.warnings,
        }

    def _data(self) -> dict[str, object]:
        return self.summary() | {key: getattr(self, key) for key in _VECTORS}

    def save(self, path: PathLike, *, compact: bool | None = None) -> None:
        """Write the certificate, as `exactlp.save` does."""
        from .text.files import plain_suffix
        from .writers.proofs import alert, save_proof

        caveats = save_proof(
            self.model, self.proof, path, compact=compact, implication=self.implication
        )
        alert(plain_suffix(path)[1:], caveats)
