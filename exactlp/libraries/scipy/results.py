"""An exact result under SciPy's field names and status codes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, fields, replace
from math import inf
from typing import Any, TypeAlias

import numpy as np

from certificates import Certificate, Model, Status
from certificates.rational import ZERO, Rational, show
from certificates.textfile import PathLike

from ...basis import Basis
from ...result import Result, reading_data
from ...text.views import Viewable, in_floats

#: One dimension of `gmpy2.mpq`s, or of floats in a result that was asked for in floats.
Array: TypeAlias = np.ndarray[Any, np.dtype[Any]]

_OUTCOMES = {
    Status.OPTIMAL: (0, "The optimum is exact, and its certificate has been checked."),
    Status.LIMIT: (1, "The time limit was reached, and nothing is claimed."),
    Status.INFEASIBLE: (2, "The problem is infeasible, and the certificate has been checked."),
    Status.UNBOUNDED: (3, "The problem is unbounded, and the certificate has been checked."),
}
_WITHIN_GAP = 0, "The point is within the gap of a bound, and their certificate has been checked."
_STOPPED = 1, "The search was stopped. No point is better than mip_dual_bound, if there is one."
_PROOF = ("model", "certificate", "basis", "result")


@dataclass(frozen=True, repr=False, eq=False)
class _Record(Mapping[str, Any], Viewable):
    """Fields that can be read as attributes or as keys, as those of SciPy's results can."""

    __eq__, __hash__ = object.__eq__, object.__hash__

    def __getitem__(self, key: str) -> Any:
        if key not in iter(self):
            raise KeyError(key)
        return getattr(self, key)

    def __iter__(self) -> Iterator[str]:
        return (field.name for field in fields(self))

    def __len__(self) -> int:
        return len(fields(self))

    @property
    def floats(self) -> Any:
        """The same, with floats and arrays of floats in the place of exact numbers."""
        return replace(self, **{key: in_floats(self[key]) for key in self if key not in _PROOF})


@dataclass(frozen=True, eq=False)
class Sensitivity(_Record):
    """For one kind of constraint: the room left in each, and ∂fun/∂side."""

    residual: Array | None = None
    marginals: Array | None = None

    def _data(self) -> dict[str, object]:
        """JSON has no infinity, so the room to a bound that is absent is None."""
        room = None if self.residual is None else self.residual.tolist()
        finite = room and [None if value == inf else value for value in room]
        return {"residual": finite, "marginals": self.marginals}


@dataclass(frozen=True, repr=False, eq=False)
class LinprogResult(_Record):
    """What `linprog` and `milp` return: SciPy's fields, and the proof.

    Without a point the numbers are None, as in SciPy. `floats` is the same result in floats, and
    `to_dict()` is plain data for JSON.

    >>> from exactlp import linprog
    >>> found = linprog([-1], A_ub=[[3]], b_ub=[1])
    >>> found.x, found.floats.x, found.to_dict()["x"]
    (array([mpq(1,3)], dtype=object), array([0.33333333]), ['1/3'])
    """

    status: int  #: 0 optimal, 1 time limit, 2 infeasible, 3 unbounded
    success: bool
    message: str
    nit: int
    model: Model  #: what the certificate speaks of
    certificate: Certificate | None
    basis: Basis | None
    x: Array | None = None
    fun: Rational | None = None
    slack: Array | None = None
    con: Array | None = None
    ineqlin: Sensitivity = Sensitivity()
    eqlin: Sensitivity = Sensitivity()
    lower: Sensitivity = Sensitivity()
    upper: Sensitivity = Sensitivity()
    mip_node_count: int | None = None
    mip_dual_bound: Rational | None = None  #: proved: no feasible point is better
    mip_gap: Rational | None = None  #: from `fun` to that bound, over the size of `fun`
    crossover_nit: int = 0
    result: Result | None = None  #: the same, as `exactlp.solve` gives it

    def __repr__(self) -> str:
        def shown(value: Any) -> str:
            return show(value) if isinstance(value, Rational) else f"{value:.6g}"

        word: str = next(word for word, (code, _) in _OUTCOMES.items() if code == self.status)
        if self.success and self.mip_gap:
            word = "within the gap"
        text = f"status {self.status} ({word})"
        if self.x is not None and self.fun is not None:
            point = [*map(shown, self.x[:10]), *["..."] * (len(self.x) > 10)]
            text += f", fun {shown(self.fun)}, x [{', '.join(point)}]"
        return f"<LinprogResult: {text}>"

    def _data(self) -> dict[str, object]:
        return {key: self[key] for key in self if key not in _PROOF} | reading_data(self.model)

    def save(self, path: PathLike, *, compact: bool | None = None) -> None:
        """Write the certificate, as `Result.save` does."""
        (self.result or Result(self.model, self.certificate, None)).save(path, compact=compact)


def in_milps_terms(result: Result, gap: Rational) -> LinprogResult:
    """The fields that SciPy's two functions share. As there, reaching the gap is a success."""
    status, message = _OUTCOMES[result.status]
    if result.integer and not result.settled:
        status, message = _WITHIN_GAP if result.is_within(gap) else _STOPPED
    proof = result.model, result.certificate, result.basis
    return LinprogResult(
        status,
        status == 0,
        message,
        result.pivots,
        *proof,
        x=None if result.objective is None else _array((result.primal or {}).values()),
        fun=result.objective,
        mip_node_count=result.nodes,
        mip_dual_bound=result.bound,
        mip_gap=result.relative_gap,
        result=result,
    )


def in_linprogs_terms(result: Result, gap: Rational, stated: Model) -> LinprogResult:
    """All of `linprog`'s fields. Residuals are those of the model as `stated`, not as widened."""
    found = in_milps_terms(result, gap)
    if (x := found.x) is None:
        return found
    room = _array(stated.row_upper) - _array((result.activities or {}).values())
    split = sum(side is None for side in stated.row_lower)  # the rows of A_ub come first
    above = [inf if low is None else v - low for v, low in zip(x, stated.lower, strict=True)]
    below = [inf if up is None else up - v for v, up in zip(x, stated.upper, strict=True)]
    marginals: list[Array | None] = [None] * 4  # an integer model has none
    if result.dual is not None and result.reduced_costs is not None:
        y, d, sign = _array(result.dual.values()), result.reduced_costs.values(), result.model.sign
        at_lower = _array(cost if sign * cost > 0 else ZERO for cost in d)
        marginals = [y[:split], y[split:], at_lower, _array(d) - at_lower]
    residuals = room[:split], room[split:], _array(above), _array(below)
    ineqlin, eqlin, lower, upper = map(Sensitivity, residuals, marginals)
    return replace(
        found,
        slack=ineqlin.residual,
        con=eqlin.residual,
        ineqlin=ineqlin,
        eqlin=eqlin,
        lower=lower,
        upper=upper,
    )


def _array(values: Iterable[object]) -> Array:
    return np.fromiter(values, object)
