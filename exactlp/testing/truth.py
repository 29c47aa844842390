"""The truth that a test is held against, and the lines of a failure that say what it is."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from certificates import Certificate, Model, Status
from certificates.errors import printable, quoted
from certificates.rational import Rational, show
from certificates.readings import notes

from .. import solver
from ..result import Result
from ..summary import truth_of
from ..text.numerals import with_decimal

__tracebackhide__ = True

_LISTED = 8


def solve(model: Model, time_limit: float | None) -> Result:
    """The settled result. A test neither passes on less, nor goes on after Ctrl-C."""
    result = solver.solve(model, time_limit=time_limit)
    if result.interrupted:
        raise KeyboardInterrupt
    if not result.settled:
        known = [truth_of(result)] * (result.objective is not None or result.bound is not None)
        raise failure(model, f"the model was not solved within {time_limit:g} s", known)
    return result


def failure(model: Model, headline: str, details: Iterable[object] = ()) -> AssertionError:
    """A headline with the first few details under it, and how the model was read."""
    lines = list(details)
    if len(lines) > _LISTED + 1:
        lines[_LISTED:] = [f"and {len(lines) - _LISTED} more"]
    readings = (f"note: {note}" for note in notes(model))
    return AssertionError("\n  ".join([headline, *map(str, lines), *readings]))


def claim(certificate: Certificate) -> str:
    """The status and, if there is one, the optimum."""
    if certificate.objective is None:
        return certificate.status
    return f"{certificate.status}, objective {with_decimal(certificate.objective)}"


def evidence(certificate: Certificate) -> list[str]:
    """Why the claim holds, in a line or two."""
    if certificate.crossed is not None:
        kind, name = certificate.crossed
        return [f"{kind} {quoted(name)} has its lower side above its upper side"]
    if certificate.status == Status.INFEASIBLE and certificate.integer:
        return ["no point meets the rows and bounds with whole values in the integer columns"]
    if certificate.status == Status.INFEASIBLE:
        return [f"these rows conflict, given the bounds: {_rows(certificate.farkas)}"]
    point = _values(certificate.primal)
    if certificate.status == Status.UNBOUNDED:
        ray = _values(certificate.ray)
        return [f"a feasible point: {point}", f"the objective improves without end along: {ray}"]
    limits = _rows(certificate.dual)
    return [f"an optimal point: {point}"] + [f"the rows that limit it: {limits}"] * bool(limits)


def _rows(multipliers: Mapping[str, Rational] | None) -> str:
    return _some([quoted(name) for name in multipliers or ()])


def _values(vector: Mapping[str, Rational] | None) -> str:
    pairs = [f"{printable(name)} = {show(value)}" for name, value in (vector or {}).items()]
    return _some(pairs) or "0 in every column"


def _some(items: list[str]) -> str:
    rest = len(items) - _LISTED
    return ", ".join(items[:_LISTED]) + (f" and {rest} more" if rest > 0 else "")
