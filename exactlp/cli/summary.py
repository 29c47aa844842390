"""A result in a few lines for the terminal, or as data for JSON."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from certificates.errors import printable, quoted
from certificates.rational import Rational, approximate, show
from certificates.readings import notes

from ..result import Result
from ..text.numerals import percent, with_decimal
from ..text.views import plain

_LISTED_UNASKED = 12
_VECTORS = {"primal": "point", "ray": "ray", "farkas": "multipliers", "dual": "prices"}


def result_lines(result: Result, *, values: bool = False) -> Iterator[str]:
    """The status, the optimum and the checks. Vectors are listed if short, or if asked for."""
    yield f"status       {result.status}"
    if result.objective is not None:
        title = "objective" if result.settled else "best value"
        yield f"{title:13}{with_decimal(result.objective)}"
    if result.bound is not None and not result.settled:
        side = "below" if result.model.sense == "min" else "above"
        yield f"bound        {with_decimal(result.bound)}: no feasible point is {side} this"
    if result.gap:
        share = f", or {percent(result.relative_gap)}" if result.relative_gap else ""
        yield f"gap          {approximate(result.gap, 6)}{share}"
    for note in notes(result.model):
        yield f"note         {note}"
    if result.certificate is None or result.verdict is None:
        if result.point and (values or len(result.point) <= _LISTED_UNASKED):
            yield from _listing(_VECTORS["primal"], result.point)
        return
    if crossed := result.certificate.crossed:
        yield f"cause        {crossed[0]} {quoted(crossed[1])} has its lower side above its upper"
    for key, title in _VECTORS.items():
        vector = getattr(result.certificate, key)
        if vector and (values or len(vector) <= _LISTED_UNASKED):
            yield from _listing(title, vector)
    if result.verdict.tree is not None:
        yield f"proof        {result.verdict.tree}"
    yield f"checked      {', '.join(check.name for check in result.verdict.checks)}"


def _listing(title: str, vector: Mapping[str, Rational]) -> Iterator[str]:
    width = min(max(len(printable(name)) for name in vector), 30)
    for count, (name, value) in enumerate(vector.items()):
        yield f"{'' if count else title:13}{printable(name):{width}} = {show(value)}"


def result_data(result: Result, *, values: bool = False) -> dict[str, object]:
    """The same as plain data, with every number exact. Vectors come only if asked for."""
    data = result.summary()
    for key in _VECTORS if values else ():
        if (vector := getattr(result.certificate, key, None)) is not None:
            data[key] = vector
    if values and result.point is not None:
        data.setdefault("primal", result.point)
    return {key: plain(value) for key, value in data.items()}
