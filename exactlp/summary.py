"""How every command sums up in the terminal, and a result in such lines or as data for JSON."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from typing import TypeAlias

from certificates.errors import printable, quoted
from certificates.rational import Rational, approximate, show
from certificates.readings import notes

from .result import Result
from .text.numerals import listed, percent, with_decimal
from .text.views import plain

#: The lines of a summary, each with its title. A line that goes on from the last has none.
Titled: TypeAlias = Iterator[tuple[str, str]]

_LISTED_UNASKED, _LISTED_IN_A_SENTENCE = 12, 8
_VECTORS = {"primal": "point", "ray": "ray", "farkas": "multipliers", "dual": "prices"}


def titled(lines: Iterable[tuple[str, str | None]]) -> str:
    """Lines for the terminal, with their titles in a column. One that is None is left out.

    >>> print(titled([("status", "optimal"), ("report", None), ("note", "a\\x1b")]))
    status       optimal
    note         a\\x1b
    """
    return "\n".join(printable(f"{title:13}{text}") for title, text in lines if text is not None)


def truth_of(result: Result) -> str:
    """The status and the optimum or, for a search that has not ended, what is proved so far."""
    if result.settled:
        value = "" if result.objective is None else f", objective {with_decimal(result.objective)}"
        return f"{result.status}{value}"
    known = []
    if result.objective is not None:
        known.append(f"a checked point reaches {with_decimal(result.objective)}")
    if result.bound is not None:
        side = "below" if result.model.sense == "min" else "above"
        known.append(f"no point is {side} {with_decimal(result.bound)}")
    gap = f" (a gap of {percent(result.relative_gap)})" if result.relative_gap else ""
    return " and ".join(known) + gap if known else result.status


def differences(ours: Mapping[str, Rational], theirs: Mapping[str, Rational]) -> str:
    """The end of a sentence about a checked point: where it differs from the answer's."""
    changed = {name: value for name, value in ours.items() if value != theirs.get(name, 0)}
    if not changed:
        return "is the one in the answer" if theirs else "is all zeros"
    rest = "is as in the answer" if theirs else "is 0"
    others = f"; every other column {rest}" if len(changed) < len(ours) else ""
    return f"has {assignments(changed)}{others}"


def assignments(values: Mapping[str, Rational]) -> str:
    """The first few values, as a sentence lists them."""
    first = islice(values.items(), _LISTED_IN_A_SENTENCE)
    return listed([f"{name} = {show(value)}" for name, value in first], len(values))


UNDECIDED = "undecided: no point is found, and none is ruled out"


def is_undecided(result: Result) -> bool:
    """Whether a model with no objective is unfinished. Its bound then says nothing."""
    is_open = result.integer and not result.settled and result.objective is None
    return is_open and not any(result.model.costs)


def result_lines(result: Result, *, values: bool = False) -> Titled:
    """The status, the optimum and the checks. Vectors are listed if short, or if asked for."""
    yield "status", result.status
    if result.objective is not None:
        title = "objective" if result.settled else "best value"
        yield title, with_decimal(result.objective)
    if is_undecided(result):
        yield "feasibility", UNDECIDED
    elif result.bound is not None and not result.settled:
        side = "below" if result.model.sense == "min" else "above"
        yield "bound", f"{with_decimal(result.bound)}: no feasible point is {side} this"
    if result.gap:
        share = f", or {percent(result.relative_gap)}" if result.relative_gap else ""
        yield "gap", f"{approximate(result.gap, 6)}{share}"
    for note in notes(result.model):
        yield "note", note
    if result.certificate is None or result.verdict is None:
        if result.point and (values or len(result.point) <= _LISTED_UNASKED):
            yield from _listing(_VECTORS["primal"], result.point)
        return
    if crossed := result.certificate.crossed:
        yield "cause", f"{crossed[0]} {quoted(crossed[1])} has its lower side above its upper"
    for key, title in _VECTORS.items():
        vector = getattr(result.certificate, key)
        if vector and (values or len(vector) <= _LISTED_UNASKED):
            yield from _listing(title, vector)
    if result.verdict.tree is not None:
        yield "proof", str(result.verdict.tree)
    yield "checked", ", ".join(check.name for check in result.verdict.checks)


def _listing(title: str, vector: Mapping[str, Rational]) -> Titled:
    width = min(max(len(printable(name)) for name in vector), 30)
    for count, (name, value) in enumerate(vector.items()):
        yield "" if count else title, f"{printable(name):{width}} = {show(value)}"


def result_data(result: Result, *, values: bool = False) -> dict[str, object]:
    """The same as plain data, with every number exact. Vectors come only if asked for."""
    data = result.summary()
    for key in _VECTORS if values else ():
        if (vector := getattr(result.certificate, key, None)) is not None:
            data[key] = vector
    if values and result.point is not None:
        data.setdefault("primal", result.point)
    return {key: plain(value) for key, value in data.items()}
