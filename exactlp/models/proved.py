"""What every answer carries, and the claims with which an answer goes to the checker.

Vectors here are by position in the model: all the values in order, or some of them by index.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, Self, TypeAlias

from certificates import Certificate, Model, Status, readings
from certificates.model import as_relaxed
from certificates.rational import ONE, ZERO, Rational, show

from ..building.conversion import Floats
from ..building.evaluation import objective_at
from ..lp.entry import checked
from ..result import Result, reading_data
from ..solver import amount, cautioned, solve
from ..text.views import Viewable
from ..watch import Watch
from .inputs import members

ByPosition: TypeAlias = Sequence[Rational] | Mapping[int, Rational]


@dataclass(frozen=True, eq=False, repr=False)
class Answer(Viewable):
    """An answer with its model and its checked certificate. A part that it lacks is None.

    `floats` is the same answer in floats, and `to_dict()` is plain data for JSON.

    >>> from exactlp import check, models
    >>> answer = models.difference_constraints([("a", "b", -1), ("b", "a", 0)])
    >>> answer.status, check(answer.model, answer.certificate).valid
    ('infeasible', True)
    """

    result: Result  #: the same answer under the model's own names, as `solve` would give it

    def __repr__(self) -> str:
        numbers = [(key, getattr(self.certificate, key)) for key in ("objective", "bound", "ratio")]
        parts = [f"{key} {show(value)}" for key, value in numbers if value is not None]
        parts += (
            [" ".join(used)] if (used := readings.flags(replace(self.model, relaxed=False))) else []
        )
        notes = "".join(f"; {warning}" for warning in self.warnings)
        return f"<{type(self).__name__}: {', '.join([self.status, *parts])}{notes}>"

    def _data(self) -> dict[str, object]:
        own = {"status": self.status, **fields_of(self), **reading_data(self.model)}
        return own | {"warnings": self.warnings}

    @property
    def model(self) -> Model:
        """The program that the problem was turned into."""
        return self.result.model

    @property
    def certificate(self) -> Certificate:
        """The proof about `model`. It has passed the checker."""
        return self.result.proof

    @property
    def status(self) -> Status:
        """One of "optimal", "infeasible", "unbounded", "approximation" and "limit"."""
        return self.result.status

    @property
    def warnings(self) -> tuple[str, ...]:
        """What is doubtful about the input, or that only rounding makes it infeasible."""
        return self.result.warnings


@dataclass(frozen=True, eq=False, repr=False)
class Approximation(Answer):
    """An answer in integers, with a bound that shows how far from the best it can be.

    >>> from exactlp import models
    >>> answer = models.set_cover(["a b".split(), "b c".split(), "c a".split()])
    >>> print(answer.bound, answer.ratio, answer.guarantee)
    3/2 4/3 3/2
    >>> answer.optimum()
    <SetCover: optimal, objective 2>
    """

    guarantee: Rational | None  #: the ratio that the method reaches on every input of this shape

    @property
    def bound(self) -> Rational | None:
        """No answer is better than this. For an approximation it is the dual solution's value."""
        return self.result.bound

    @property
    def ratio(self) -> Rational | None:
        """The ratio reached: the answer's value over `bound`, or 1 if both are 0."""
        value, bound = self.result.objective, self.bound
        if value is None or bound is None or (value and not bound):
            return None
        return value / bound if bound else ONE

    def optimum(self, *, time_limit: float | None = None, gap: object = None) -> Self:
        """The best answer in integers, with the proof that it is. This can take very long.

        Args:
            time_limit: Seconds, after which the status is "limit", with the best answer so far.
            gap: Stop when the answer is within this fraction of the proved bound.

        Returns:
            An answer of the same class, with the status "optimal" or "limit". What describes the
            relaxation or its dual is copied from this one. If the search stops before it improves
            on this answer's ratio, this answer is returned.

        >>> from exactlp import models
        >>> quick = models.max_sat([["x", "y"], ["x", "-y"], ["-x", "y"], ["-x", "-y"]])
        >>> best = quick.optimum()
        >>> print(quick.weight, quick.bound, best.weight, best.bound, best.status)
        3 4 3 3 optimal
        """
        watch, wanted = Watch(time_limit), amount(gap, "the gap")
        if self.result.settled:
            return self
        from ..mip import search

        found = search(self.model, watch, gap=wanted, start=self.result.primal)
        if not found.settled and (found.gap is None or found.gap >= (self.result.gap or ZERO)):
            return self
        chosen = [j for j, value in enumerate(listed(found.primal)) if value]
        return replace(self, result=found, **self._read(found, chosen))

    def _read(self, found: Result, chosen: Sequence[int]) -> dict[str, Any]:
        """The fields that say, in the problem's words, that these columns are not 0."""
        raise NotImplementedError

    def _data(self) -> dict[str, object]:
        return super()._data() | {"bound": self.bound, "ratio": self.ratio}


def fields_of(answer: Any) -> dict[str, object]:
    """The fields of a dataclass that are in the problem's own words, with names fit for JSON."""
    values = {field.name: getattr(answer, field.name) for field in fields(answer)}
    inner = ("result", "relaxation")
    return {k: _for_json(v) for k, v in values.items() if k not in inner and k[0] != "_"}


def _for_json(value: Any) -> Any:
    """A node may be any hashable object, and `1` and `"1"` may both be nodes."""
    if isinstance(value, Mapping):
        text = str if len(set(map(str, value))) == len(value) else repr
        return {text(key): _for_json(part) for key, part in value.items()}
    if isinstance(value, list | tuple | frozenset):
        return [_for_json(part) for part in members(value, "a part")]
    known = isinstance(value, Rational | Viewable | str | int | float | None)
    return value if known or hasattr(value, "tolist") else str(value)


def as_asked(model: Model, floats: Floats, widen: object, *, widens: bool = False) -> Model:
    """A built model, marked with how its numbers were read, and widened if that `widens` it.

    Only some problems can be infeasible by a rounding of their numbers. Widening the rows of the
    others would only blur their paths, cuts and covers.
    """
    model = replace(model, floats="simplest") if floats == "simplest" else model
    if widens or readings.amount(widen) is None:
        return readings.reread(model, widen=widen)
    warning = "widen has no effect on this problem, which no rounding can make infeasible"
    return replace(model, warnings=(*model.warnings, warning))


def relaxation(model: Model) -> Result:
    """The solved linear program that is left when integer columns may take any value."""
    return solve(as_relaxed(model))


def listed(vector: Mapping[str, Rational] | None) -> list[Rational]:
    """A vector of a `Result` by position."""
    return list((vector or {}).values())


def proved_optimal(model: Model, x: ByPosition, y: ByPosition) -> Result:
    """The checked claim that x is optimal, with the dual values y."""
    primal, dual = _named(model.column_names, x), _named(model.row_names, y)
    return checked(model, Certificate(Status.OPTIMAL, objective_at(model, primal), primal, dual))


def proved_infeasible(model: Model, y: ByPosition) -> Result:
    """The checked claim that the rows, times y, add up to a contradiction."""
    claim = Certificate(Status.INFEASIBLE, farkas=_named(model.row_names, y))
    return cautioned(checked(model, claim), Watch())


def proved_unbounded(model: Model, x: ByPosition, ray: ByPosition) -> Result:
    """The checked claim that the objective improves without end from x along a ray."""
    names = model.column_names
    claim = Certificate(Status.UNBOUNDED, primal=_named(names, x), ray=_named(names, ray))
    return checked(model, claim)


def proved_within(
    model: Model, x: ByPosition, y: ByPosition, bound: Rational, *, beta: Rational | None = None
) -> Result:
    """The checked claim that x is whole and y proves `bound`, with the ratio between the two.

    With `beta`, also that x uses only columns that y pays for in full, and that each row with a
    dual value is tight within that factor.
    """
    primal, dual = _named(model.column_names, x), _named(model.row_names, y)
    value = objective_at(model, primal)
    claim = Certificate(
        Status.APPROXIMATION,
        value,
        primal,
        dual,
        bound=bound,
        ratio=value / bound if bound else ONE,
        alpha=None if beta is None else ONE,
        beta=beta,
    )
    return checked(model, claim)


def _named(names: Sequence[str], values: ByPosition) -> dict[str, Rational]:
    pairs = values.items() if isinstance(values, Mapping) else enumerate(values)
    return {names[k]: value for k, value in pairs if value}
