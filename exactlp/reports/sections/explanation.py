"""An explanation in words and tables, the same for a terminal and for a notebook."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from math import lcm
from typing import NamedTuple

from certificates import Model, Status, terms
from certificates.errors import printable
from certificates.model import Side
from certificates.rational import ZERO, Rational
from certificates.readings import notes

from ...explanation.farkas import summed_terms
from ...explanation.findings import Explanation
from ...explanation.ranging import Range, Ranging
from ...explanation.subsystem import Subsystem
from ...explanation.witnesses import Member
from ...result import Result
from ...summary import truth_of
from ...text.numerals import counted, datum, with_decimal
from ...writers.lp import signed_terms
from ..document import Name, Paragraph, Table, paragraph, row, text
from ..formats.text import render_blocks

_MOST_LINES = 40  # of a table, unless all are asked for
_MOST_TERMS = 6
_ROUNDED = "~"  # an explanation is ASCII, as `str` of it may go to any stream
_ROUNDED_NUMBER = re.compile(r"(^| )~-?[0-9]")
_RELATIONS = {"lower": ">=", "upper": "<=", "both": "=", None: ""}


class _Lines(NamedTuple):
    """A table whose `lines` are made only as far as they are shown."""

    heads: Sequence[str]
    align: str
    lines: Iterable[Sequence[str]]
    total: int


_Blocks = Iterator[str | _Lines]


def as_text(explanation: Explanation, *, everything: bool = False) -> str:
    """For a terminal. Long tables are cut short unless `everything` is asked for."""
    return render_blocks(_shown(explanation, everything)).rstrip("\n")


def as_html(explanation: Explanation) -> str:
    """For a notebook."""
    from ..formats.html import render_bare

    return render_bare(_shown(explanation, everything=False))


def _shown(explanation: Explanation, everything: bool) -> Iterator[Paragraph | Table]:
    rounded = False
    for block in _blocks(explanation):
        if isinstance(block, str):
            yield Paragraph(text(block))
        elif block.total:
            lines = list(islice(block.lines, None if everything else _MOST_LINES))
            rounded |= any(_ROUNDED_NUMBER.search(cell) for line in lines for cell in line[1:])
            rows = [[(Name(printable(cell)),) for cell in line] for line in lines]
            yield Table(row(*block.heads), block.align, rows, "bare")
            if rest := block.total - len(lines):
                yield paragraph(f"... and {rest:,} more, which --all and --json list.")
    if rounded:
        yield paragraph("A number after ~ is rounded here; --json and to_dict() give it exactly.")


def _blocks(explanation: Explanation) -> _Blocks:
    result, iis = explanation.result, explanation.iis
    for caution in result.cautions:
        yield f"Warning: {caution}."
    if explanation.status == Status.LIMIT and result.objective is None and result.bound is None:
        yield "The time limit was reached: nothing is claimed."
    elif explanation.status == Status.LIMIT:
        yield f"The search stopped early. So far, {truth_of(result)}."
    elif result.objective is not None:
        yield f"The model is optimal, with the objective {with_decimal(result.objective)}."
        yield from (
            _point_alone(result) if result.integer else _sensitivity(result, explanation.ranging)
        )
    elif explanation.runaway is not None:
        yield from _runaway(result, explanation.runaway)
    elif iis is None:
        yield "The model is infeasible. The time ran out before a subsystem was found."
    elif iis.certificate.integer:
        yield from _integer_conflict(iis)
    else:
        yield from _conflict(iis)
        if result.integer:
            yield "The relaxation is infeasible too, so the integer columns play no part in this."
    for note in notes(result.model):
        yield f"Note: {note}."


def _number(value: Side, absent: str = "") -> str:
    return absent if value is None else datum(value).marked(_ROUNDED)


def _first_few(words: Sequence[str], count: int, separator: str) -> str:
    more = [f"... ({count - len(words):,} more)"] if count > len(words) else []
    return separator.join([*words, *more])


def _sum(model: Model, k: int) -> str:
    """The terms of the column or row at position k."""
    n = len(model.columns)
    if k < n:
        return model.column_names[k]
    entries = model.rows[k - n]
    first = [(model.column_names[j], entry) for j, entry in islice(entries.items(), _MOST_TERMS)]
    words = signed_terms(first, {abs(entry): _number(abs(entry)) for _, entry in first})
    return _first_few(words, len(entries), " ") or "0"


def _conflict(iis: Subsystem) -> _Blocks:
    model, summed = iis.model, summed_terms(iis.model, iis.certificate)
    counts = (len(iis.rows), "row"), (len(iis.bounds), "bound")
    size = " and ".join(counted(count, noun) for count, noun in counts if count)
    yield f"The model is infeasible. This part of it, {size}, cannot hold:"
    members = iis.members * (len(summed) // len(iis.members))  # a crossed row is there twice
    lines = (
        (
            _label(m),
            _number(t.multiplier),
            f"{_sum(model, t.k)} {_RELATIONS[t.which]} {_number(t.side)}",
        )
        for m, t in zip(members, summed, strict=True)
    )
    yield _Lines(("member", "times", "says"), "lrl", lines, len(summed))
    total = sum([term.multiplier * term.side for term in summed], ZERO)
    yield f"Multiply each by its number and add: every column cancels, and 0 >= {_number(total)}."
    yield from _witnesses(iis)


def _integer_conflict(iis: Subsystem) -> _Blocks:
    model, n = iis.model, len(iis.model.columns)
    if not iis.rows:
        yield "The model is infeasible: the bounds of an integer column hold no whole number."
        return
    yield (
        "The model is infeasible, though its relaxation is not. With the integer columns whole, "
        f"and every column within its bounds, this part of it, {counted(len(iis.rows), 'row')}, "
        "cannot hold:"
    )
    lines = (
        (_label(name), _between(model.row_lower[i], _sum(model, n + i), model.row_upper[i]))
        for i, name in enumerate(model.row_names)
    )
    yield _Lines(("member", "says"), "ll", lines, len(iis.rows))
    yield from _witnesses(iis)


def _between(lower: Side, terms: str, upper: Side) -> str:
    if lower is None or upper is None or lower == upper:
        relation = "=" if lower == upper else "<=" if lower is None else ">="
        return f"{terms} {relation} {_number(upper if lower is None else lower)}"
    return f"{_number(lower)} <= {terms} <= {_number(upper)}"


def _label(member: Member) -> str:
    return f"row {member}" if isinstance(member, str) else f"{member[1]} bound {member[0]}"


def _witnesses(iis: Subsystem) -> _Blocks:
    if iis.irreducible:
        yield "The subsystem is irreducible. Without any one member, a point satisfies the rest:"
    else:
        yield (
            "The time ran out, so the subsystem is not proven irreducible: "
            f"{len(iis.witnesses):,} of its members are known to be needed."
        )
    points = ((_label(member), _point(point)) for member, point in iis.witnesses.items())
    yield _Lines(("without", "point (other columns are 0)"), "ll", points, len(iis.witnesses))


def _point(point: Mapping[str, Rational]) -> str:
    words = [f"{name} = {_number(value)}" for name, value in islice(point.items(), _MOST_TERMS)]
    return _first_few(words, len(point), ", ") or "0"


def _runaway(result: Result, ray: Mapping[str, Rational]) -> _Blocks:
    model, start = result.model, result.primal or {}
    if result.integer:  # so that every step ends at an integer point
        period = lcm(
            *(int(ray.get(model.column_names[j], ZERO).denominator) for j in model.integers)
        )
        ray = {name: period * step for name, step in ray.items()}
    rate = terms.cost(model, terms.values(model, ray))
    yield (
        f"The model is unbounded. From a feasible point, {counted(len(ray), 'column')} can run "
        f"away: no row or bound ever stops a step, and each one "
        f"{'raises' if rate > 0 else 'lowers'} the objective by {_number(abs(rate))}."
    )
    costs = {name: model.costs[model.column_index[name]] for name in ray}
    lines = (
        (name, *map(_number, (start[name], step, costs[name])), "upper" if step > 0 else "lower")
        for name, step in ray.items()
    )
    yield _Lines(("column", "from", "each step", "cost", "missing bound"), "lrrrl", lines, len(ray))


def _point_alone(result: Result) -> _Blocks:
    yield (
        "Prices and ranges have no meaning for an integer model, whose optimum jumps as a side or "
        "a cost moves. --relax (relax=True in Python) gives those of its relaxation."
    )
    used = [(name, value) for name, value in (result.primal or {}).items() if value]
    lines = ((name, _number(value)) for name, value in used)
    yield _Lines(("column (others are 0)", "value"), "lr", lines, len(used))


def _sensitivity(result: Result, ranging: Ranging | None) -> _Blocks:
    ranging = ranging or Ranging(False, False, -1)
    marked = False

    def table(
        heads: Sequence[str],
        ranges: Mapping[str, Range],
        values: Mapping[str, Rational],
        prices: Mapping[str, Rational],
        doubtful: int,
    ) -> _Lines:
        def line(name: str) -> Sequence[str]:
            nonlocal marked
            cells, found = [name, _number(values[name]), _number(prices[name])], ranges.get(name)
            if found is None:
                return [*cells, "?", "?", "?"]
            if found.at_end and (ranging.dual_degenerate, ranging.primal_degenerate)[doubtful - 1]:
                cells[doubtful], marked = "* " + cells[doubtful], True
            now = f"{_RELATIONS[found.side]} {_number(found.value, 'free')}".strip()
            return [*cells, now, _number(found.low, "-inf"), _number(found.high, "inf")]

        names = [name for name in values if name in ranges or not ranging.complete]
        if len(names) > _MOST_LINES:
            weights = prices if doubtful == 2 else values
            names.sort(key=lambda name: -abs(weights[name]))
        return _Lines((*heads, "from", "to"), "lrrrrr", map(line, names), len(names))

    yield (
        "A price is the change of the optimum for each unit that a side rises. While one side or "
        "cost moves within its range, the basis stays optimal: the prices hold for a side, and the "
        "point for a cost."
    )
    activities, dual = result.activities or {}, result.dual or {}
    yield table(("row", "activity", "price", "side"), ranging.sides, activities, dual, 2)
    primal, reduced = result.primal or {}, result.reduced_costs or {}
    yield table(("column", "value", "reduced cost", "cost"), ranging.costs, primal, reduced, 1)
    if ranging.primal_degenerate:
        yield (
            "The optimum is degenerate: a basic variable lies on a side. So the prices and reduced "
            "costs may be one of several sets, and the point may hold beyond a cost's range."
        )
    if ranging.dual_degenerate:
        yield (
            "The dual is degenerate: a nonbasic variable has the reduced cost 0. So the point may "
            "be one of several, and the prices may hold beyond a side's range."
        )
    if marked:
        yield "A price or value without * is the same in every optimal solution."
    if not ranging.complete:
        yield "The time ran out: the ranges marked ? were not found. --only picks which to find."
