"""The claim, and its proof as one would write it by hand."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from math import lcm

from certificates import Certificate, Model, Status, terms
from certificates.rational import ONE, ZERO, Rational

from ...building.evidence import Evidence, largest_first
from ...text.numerals import counted, datum
from ..document import (
    ELLIPSIS,
    Block,
    Row,
    Strong,
    Symbol,
    Table,
    Text,
    listed,
    name,
    paragraph,
    plain,
    row,
    say,
    text,
)
from ..formulas import equals, expression, headline, name_at, sides, signed, total

_ALIGNED_COLUMNS = 6  # a sum over no more columns is set with a place for each
_ALIGNED_WIDTH = 72  # characters
_FEWEST_LINES, _MOST_LINES = 12, 40  # of a sum that is cut short, and of one that is not
_TERMS_OF_A_ROW = 3
INLINE_VALUES = 8  #: the most that a sentence lists


def claim(model: Model, certificate: Certificate) -> Text:
    """What a certificate claims, in a sentence."""
    minimum = "minimum" if model.sense == "min" else "maximum"
    objective, bound = (headline(v or ZERO) for v in (certificate.objective, certificate.bound))
    if certificate.integer:
        minimum = f"integer {minimum}"
    if certificate.status == Status.ANSWER:
        beaten = say(", and no feasible point beats {}", bound) * (certificate.bound is not None)
        return say("A point of value {} is feasible within the tolerance{}.", objective, beaten)
    if certificate.status == Status.OPTIMAL:
        return say("The {} is {}.", minimum, objective)
    if certificate.status == Status.INFEASIBLE:
        return text(f"The {'integer ' * certificate.integer}model is infeasible.")
    if certificate.status == Status.UNBOUNDED:
        return say("The model is unbounded: it has no {}.", minimum)
    if certificate.ratio is not None:
        limit = "at most" if model.sense == "min" else "at least"
        ratio = headline(certificate.ratio)
        return say("A point of value {} is {} {} times the {}.", objective, limit, ratio, minimum)
    if certificate.objective is None:
        limit = "at least" if model.sense == "min" else "at most"
        return say("The objective is {} {} at every feasible point.", limit, bound)
    ends = (bound, objective) if model.sense == "min" else (objective, bound)
    return say("The {} lies between {} and {}.", minimum, *ends)


def proof(evidence: Evidence, most: int) -> Iterator[Block]:
    """The proof. No table in it has more than `most` lines."""
    certificate = evidence.certificate
    if certificate.crossed is not None:
        yield from _crossed(evidence, *certificate.crossed)
    elif certificate.farkas is not None:
        yield from _contradiction(evidence, most)
    elif certificate.ray is not None:
        yield from _unbounded(evidence, most)
    else:
        yield from _duality(evidence, most)


def _crossed(evidence: Evidence, kind: str, called: str) -> Iterator[Block]:
    model = evidence.model
    k = terms.position(model, kind, called)
    lower, upper = evidence.lower[k] or ZERO, evidence.upper[k] or ZERO
    wording = "The {} {} must be at least {} and at most {}. Multiply both demands, and add them."
    yield paragraph(wording, kind, name(called), datum(lower), datum(upper))
    left = expression(model.column_names, evidence.entries(k), _TERMS_OF_A_ROW)
    factor = 1 / (lower - upper)
    lines = [
        row(text(factor, " ×"), "lower side", left, "≥", datum(lower)),
        row(text(-factor, " ×"), "upper side", left, "≤", datum(upper)),
    ]
    head, foot = row("Multiply", "Side", "", "", ""), [row("", "sum", ZERO, "≥", ONE)]
    yield Table(head, "rlrlr", lines, "equations", foot)
    yield paragraph("The negative multiplier turns its inequality round. 0 ≥ 1 is false. ∎")


def _contradiction(evidence: Evidence, most: int) -> Iterator[Block]:
    yield paragraph("Suppose that a point is feasible. {}", _instruction(evidence))
    yield from _sum(evidence, {}, ONE, most)
    yield paragraph("Every column cancels, which leaves 0 ≥ 1. So no point is feasible. ∎")
    if evidence.contradiction != 1:
        wording = "These multipliers are the certificate's, divided by {} to make the sum 1."
        yield paragraph(wording, evidence.contradiction, aside=True)


def _duality(evidence: Evidence, most: int) -> Iterator[Block]:
    model, certificate = evidence.model, evidence.certificate
    objective = certificate.objective
    bound = (objective if certificate.bound is None else certificate.bound) or ZERO
    beyond, limit = ("lower", "at least") if model.sense == "min" else ("higher", "at most")
    opening = Strong(f"No feasible point is {beyond}." if bound == objective else "The bound.")
    if evidence.pointed:
        yield paragraph("{} {}", opening, _instruction(evidence))
        yield from _sum(evidence, dict(enumerate(model.costs)), bound - model.constant, most)
        constant = say(" without its constant {}", datum(model.constant)) if model.constant else ""
        wording = "The left side is the objective{}. So at every feasible point the objective is "
        yield paragraph(wording + "{} {}.", constant, limit, headline(bound))
    else:
        yield paragraph("{} The objective is {} everywhere.", opening, headline(bound))
    yield from point_reached(evidence, bound)


def point_reached(evidence: Evidence, bound: Rational) -> Iterator[Block]:
    """The end of a proof of a bound: the point, if there is one, and how near it comes."""
    model, certificate = evidence.model, evidence.certificate
    objective = certificate.objective
    if objective is None:
        yield paragraph("That is the claim. It does not say that any point is feasible. ∎")
        return
    whole = certificate.integer or (certificate.ratio is not None and bool(model.integers))
    wording = "{} At {}, every row and bound holds{}, and the objective is {}.{}"
    yield paragraph(
        wording,
        Strong("This point reaches it." if bound == objective else "The point."),
        point_in_words(evidence),
        ", every integer column is whole" if whole else "",
        headline(objective),
        " ∎" if certificate.status == Status.OPTIMAL else "",
    )
    if certificate.ratio is not None:
        ratio, relation = certificate.ratio, "≤" if model.sense == "min" else "≥"
        steps = objective, relation, ratio, bound, relation, ratio
        yield paragraph("{} {} {} {} × {} {} {} × the optimum. ∎", Strong("The ratio."), *steps)
    elif certificate.status == Status.BOUND:
        gap = abs(objective - bound)
        yield paragraph("The optimum lies between the two, which are {} apart. ∎", gap)


def _instruction(evidence: Evidence) -> str:
    rows = sum(k in evidence.rows for k in evidence.pointed)
    counts = (rows, "row"), (len(evidence.pointed) - rows, "bound")
    what = " and ".join(counted(count, noun) for count, noun in counts if count)
    if len(evidence.pointed) == 1:
        return f"Multiply {what} by this number."
    return f"Multiply {what} by these numbers, and add them."


def is_whole(evidence: Evidence, most: int) -> bool:
    """Whether the sum in the proof is short enough to show every line."""
    return len(evidence.pointed) <= min(most, _MOST_LINES)


def _sum(
    evidence: Evidence, left: Mapping[int, Rational], right: Rational, most: int
) -> Iterator[Block]:
    """The rows and bounds with their multipliers, and under a rule what they add up to."""
    v, used = evidence.multipliers, list(evidence.pointed)
    whole = is_whole(evidence, most)
    if not whole:
        used = largest_first(used, v.scaled.__getitem__)  # the order among sides of 0
        ranked = largest_first(used, lambda k: v.scaled[k] * evidence.pointed[k])
        used = ranked[: min(most, _FEWEST_LINES)]
    aligned = _aligned_sum(evidence, used, left, right) if whole else None
    yield aligned or _listed_sum(evidence, used, left, right)
    relations = [evidence.relation(k, evidence.pointed[k]) for k in used]
    if any(v.scaled[k] < 0 and r != "=" for k, r in zip(used, relations, strict=True)):
        yield paragraph("A negative multiplier turns its inequality round.", aside=True)


def _label(evidence: Evidence, k: int) -> Text:
    return text(name_at(evidence, k) if k in evidence.rows else "bound")


def _aligned_sum(
    evidence: Evidence, used: Sequence[int], left: Mapping[int, Rational], right: Rational
) -> Table | None:
    """The sum with each column's terms one under another, if there is room for that."""
    columns = sorted({j for k in used for j in evidence.entries(k)})
    if not 0 < len(columns) <= _ALIGNED_COLUMNS:
        return None

    def spread(entries: Mapping[int, Rational]) -> list[Text]:
        cells = signed([(entries.get(j, ZERO), name_at(evidence, j)) for j in columns], datum)
        return cells if any(cells) else [*cells[1:], text(ZERO)]

    lines: list[Row] = []
    for k in used:
        side, factor = evidence.pointed[k], text(evidence.multipliers[k], " ×")
        cells = spread(evidence.entries(k))
        lines.append(
            row(factor, _label(evidence, k), *cells, evidence.relation(k, side), datum(side))
        )
    foot = row("", "sum", *spread(left), "≥" if evidence.sign > 0 else "≤", right)
    widths = [max(len(plain(cell)) for cell in cells) for cells in zip(*lines, foot, strict=True)]
    if sum(widths) > _ALIGNED_WIDTH:
        return None
    head = row("Multiply", "Row", *[""] * (len(columns) + 2))
    return Table(head, "rl" + "r" * len(columns) + "lr", lines, "equations", [foot])


def _listed_sum(
    evidence: Evidence, used: Sequence[int], left: Mapping[int, Rational], right: Rational
) -> Table:
    """The sum with one inequality to a cell, and each one's share of the right side."""
    model, v, rest = evidence.model, evidence.multipliers, right
    terms_shown = _TERMS_OF_A_ROW if len(used) < len(evidence.pointed) else 4 * _TERMS_OF_A_ROW
    lines: list[Row] = []
    for k in used:
        side = evidence.pointed[k]
        written = expression(model.column_names, evidence.entries(k), terms_shown)
        inequality = say("{} {} {}", written, evidence.relation(k, side), datum(side))
        lines.append(row(text(v[k], " ×"), _label(evidence, k), inequality, v[k] * side))
        rest -= v[k] * side
    if others := len(evidence.pointed) - len(used):
        lines.append(
            row("", ELLIPSIS, f"{others:,} more, of which none adds more than these", rest)
        )
    relation = "≥" if evidence.sign > 0 else "≤"
    result = say("{} {} {}", expression(model.column_names, left, terms_shown), relation, right)
    head = row("Multiply", "Row", "Inequality", "Adds to the right")
    return Table(head, "rlwr", lines, "sum", [row("", "sum", result, right)])


def point_in_words(evidence: Evidence) -> Text:
    """The certificate's point for a sentence, or a pointer to its table."""
    if not 0 < len(evidence.columns) <= INLINE_VALUES:
        return text("the point that is listed below")
    x = evidence.values
    return listed(text(name_at(evidence, j), equals(x[j])) for j in evidence.columns)


def has_own_table(evidence: Evidence) -> bool:
    """Whether the proof leaves its point to a table, as too long for a sentence."""
    certificate = evidence.certificate
    long = len(evidence.columns) > INLINE_VALUES
    return long and certificate.primal is not None and certificate.ray is None


def _unbounded(evidence: Evidence, most: int) -> Iterator[Block]:
    model, x, ray, t = evidence.model, evidence.values, evidence.ray, Symbol("t")

    def moving(positions: range, title: str) -> Table:
        order = list(positions)
        if len(order) > _MOST_LINES:
            order = largest_first(order, ray.scaled.__getitem__)
        lines = [
            row(name_at(evidence, k), x[k], ray[k], sides(evidence.lower[k], evidence.upper[k]))
            for k in order[:most]
        ]
        head = row(title, "At the point", "Along the ray", "Must be")
        return Table(head, "lrrl", lines, left_out=len(order) - len(lines))

    wording = "{} Start at this point, and add {} times this ray, for any {} ≥ 0."
    yield paragraph(wording, Strong("A point and a ray."), t, t)
    yield moving(evidence.columns, "Column")
    wording = "{} The point satisfies every row and bound, and the ray moves none towards a side."
    yield paragraph(wording, Strong("It stays feasible."))
    if evidence.rows:
        yield moving(evidence.rows, "Row")
    if evidence.certificate.integer:
        period = lcm(*(int(ray[j].denominator) for j in model.integers))
        wording = "{} The integer columns are whole at the point, and whenever {} is {}."
        times = say("a multiple of {}", Rational(period)) if period > 1 else "whole"
        yield paragraph(wording, Strong("It stays integer."), t, times)
    value = total([(model.constant + terms.cost(model, x), ""), (terms.cost(model, ray), t)])
    way = "falls" if model.sense == "min" else "rises"
    wording = "{} The objective is {}, which {} without end as {} grows. ∎"
    yield paragraph(wording, Strong("It improves for ever."), value, way, t)
