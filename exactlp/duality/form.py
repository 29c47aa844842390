"""What every other form of a model offers: the way back for its solutions and certificates."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from certificates import Certificate, InputError, Model, Options, Status, check
from certificates.errors import quoted
from certificates.rational import ZERO, Rational

from ..building.evaluation import objective_at
from ..lp.entry import Method, checked, crossing, solve_linear
from ..result import Result, is_integer
from ..watch import LimitReached, Watch
from .vectors import Values, dual_objective

#: For each row or column of the original: the names that it became in a form, each with a sign.
Parts: TypeAlias = Sequence[Sequence[tuple[str, int]]]


@dataclass(frozen=True, repr=False, eq=False)
class Form(ABC):
    """`model` restates `original`. Solve it by any means, and `recover` the original's answer.

    >>> from exactlp.duality import dual_form
    >>> form = dual_form("examples/prices.lp")
    >>> form.original.sense, form.model.sense, form.solve().objective
    ('max', 'min', mpq(10,1))
    """

    original: Model
    model: Model

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.model!r}>"

    @abstractmethod
    def point(self, values: Values) -> dict[str, Rational]:
        """The point of the original that these values in the form stand for."""

    @abstractmethod
    def multipliers(self, values: Values) -> dict[str, Rational]:
        """The multipliers of the original's rows that these values in the form stand for."""

    @abstractmethod
    def _mapped(self, proof: Certificate, method: Method, watch: Watch) -> Certificate:
        """The original's certificate, from a valid one of the form."""

    def solve(self, *, method: Method = "auto", time_limit: float | None = None) -> Result:
        """Solve the original by solving this form. The arguments are those of `exactlp.solve`.

        >>> from exactlp.duality import dual_form
        >>> dual_form("examples/diet.lp").solve().status
        'optimal'
        """
        watch = Watch(time_limit)
        try:
            return self._recover(solve_linear(self.model, watch, method=method), method, watch)
        except LimitReached:
            return Result(self.original, None, None, seconds=watch.seconds())

    def recover(self, answer: Result | Certificate) -> Result:
        """The checked result for the original, from a result or a certificate for the form.

        >>> import exactlp
        >>> form = exactlp.duality.dual_form(exactlp.parse("max x \\n st \\n low: x >= 1"))
        >>> answer = exactlp.solve(form.model)
        >>> answer.status, form.recover(answer).status
        ('infeasible', 'unbounded')
        """
        if not isinstance(answer, Result | Certificate):
            raise InputError(f"expected a Result or a Certificate, not {type(answer).__name__}")
        proof = answer.proof if isinstance(answer, Result) else answer
        verdict = check(self.model, proof)
        if not verdict.valid:
            failed = ", ".join(verdict.failed)
            raise InputError(f"the certificate proves nothing of this form: it fails {failed}")
        return self._recover(Result(self.model, proof, verdict), "auto", Watch())

    def _recover(self, answer: Result, method: Method, watch: Watch) -> Result:
        proof = crossing(self.original) or self._mapped(answer.proof, method, watch)
        result = checked(self.original, replace(proof, options=Options.of(self.original)))
        return replace(result, effort=answer.effort, seconds=watch.seconds())


def require_continuous(model: Model, lacks: str) -> None:
    """Refuse an integer model, by saying what it does not have."""
    model.require_only({"integers"}, "duality")
    if is_integer(model):
        raise InputError(
            f"column {quoted(model.column_names[min(model.integers)])} is integer, and an integer "
            f"model has no {lacks}; to ask this of its relaxation, give --relax "
            "(relax=True in Python)",
            model.source.file if model.source else None,
        )


def joined(
    names: Sequence[str], parts: Parts, values: Mapping[str, Rational]
) -> dict[str, Rational]:
    """For each name, the signed sum of the values of its parts."""
    return {
        name: sum([sign * values.get(part, ZERO) for part, sign in own], ZERO)
        for name, own in zip(names, parts, strict=True)
    }


def paired(
    model: Model, point: Mapping[str, Rational] | None, dual: Mapping[str, Rational]
) -> Certificate:
    """The strongest claim of feasible multipliers and a feasible point: an optimum, or a bound."""
    bound = dual_objective(model, dual)
    objective = None if point is None else objective_at(model, point)
    if objective == bound:
        return Certificate(Status.OPTIMAL, objective, point, dual)
    return Certificate(Status.BOUND, objective, point, dual, bound=bound)
