"""The sections that follow the proof: the checks, the point, the prices, slackness, the model."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from string import Formatter

from certificates import Model, Status, Verdict, Violation
from certificates.rational import ZERO, Rational

from ...building.evidence import Evidence, largest_first
from ...text.numerals import counted, datum
from ..document import (
    Bar,
    Block,
    Paragraph,
    Piece,
    Row,
    Section,
    Strong,
    Table,
    Text,
    name,
    paragraph,
    row,
    text,
)
from ..formulas import expression, headline, name_at, sides, total

_IN_MODEL_ORDER = 40  # lines; longer tables put the largest first
_MODEL_LINES = 30  # the largest model that is written out
_MEANINGS: Mapping[str, str] = {
    "names": "The certificate speaks only of the model's own rows and columns.",
    "primal feasibility": "The point satisfies every row and bound.",
    "dual feasibility": "Each multiplier has the sign that a finite side allows.",
    "weak duality": "The point is no better than the bound from the multipliers.",
    "strong duality": "The point's value, the bound and the claimed optimum are equal.",
    "complementary slackness": "Only sides that the point touches have a multiplier.",
    "contradiction": "The rows and bounds add up to 0 ≥ a positive number.",
    "crossed sides": "The lower side is above the upper side.",
    "ray feasibility": "The ray moves no row or column towards a finite side.",
    "improvement": "The objective gets better along the ray.",
    "bound": "The multipliers add up to the claimed bound.",
    "objective": "The point has the claimed value.",
    "proof": "Every split is on integer columns, and every leaf's sum is what it should be.",
    "violation": "The point breaks no row or bound by more than the tolerance.",
    "integrality": "Every integer column has a whole value.",
    "ratio": "The point's value is within the claimed ratio of the bound.",
    "relaxed slackness": "Where slackness fails, it fails by no more than the factors α and β.",
}
_MEANINGS_FOR_A_TREE: Mapping[str, str] = {
    "contradiction": "No leaf holds a feasible point.",
    "bound": "No leaf allows a better objective than the claim does.",
}


def checks(verdict: Verdict) -> Section:
    """Each condition that the checker tested, and what it found."""
    meanings = (
        {**_MEANINGS, **_MEANINGS_FOR_A_TREE} if verdict.tree or verdict.integer else _MEANINGS
    )
    lines = [
        row(
            Strong("holds", "good") if check.passed else Strong("FAILS", "bad"),
            check.name,
            meanings.get(check.name, ""),
        )
        for check in verdict.checks
    ]
    return Section("The checks", [Table(row("Result", "Check", "Meaning"), "llw", lines)])


def failures(verdict: Verdict, most: int) -> Section:
    """Where a certificate fails."""
    blocks: list[Block] = []
    for check in verdict.checks:
        if check.violations:
            title = Strong(f"The check of {check.name} fails.", "bad")
            lines = [row(sentence(violation)) for violation in check.violations[:most]]
            left_out = len(check.violations) - len(lines)
            blocks.append(Paragraph(text(title)))
            blocks.append(Table(row("What the checker found"), "w", lines, left_out=left_out))
    if any(len(check.violations) >= 100 for check in verdict.checks):
        wording = "The checker keeps the first 100 failures of each check. There may be more."
        blocks.append(paragraph(wording, aside=True))
    return Section("What failed", blocks)


def sentence(violation: Violation) -> Text:
    """A violation in the checker's own words."""
    pieces: list[Piece] = []
    for words, gap, _, _ in Formatter().parse(violation.wording):
        pieces.append(words)
        if gap == "subject":
            pieces += [f"{violation.kind} ", name(violation.name or "")]
        elif gap:
            value = getattr(violation, gap)
            long = datum(value).rounded and gap != "difference"
            pieces.append(headline(value) if long else datum(value))
    return text(*pieces)


def point(evidence: Evidence, most: int, title: str = "The point") -> Section:
    """The nonzero values of the point."""
    x = evidence.values
    used = [j for j in evidence.columns if x.scaled[j]]
    wording = f"{len(used):,} of the {counted(len(evidence.columns), 'column')} are not 0."
    if len(used) > _IN_MODEL_ORDER:
        used, wording = (
            largest_first(used, x.scaled.__getitem__),
            wording + " The largest are first.",
        )
    lines = [
        row(name_at(evidence, j), x[j], sides(evidence.lower[j], evidence.upper[j]))
        for j in used[:most]
    ]
    table = Table(row("Column", "Value", "Must be"), "lrl", lines, left_out=len(used) - len(lines))
    return Section(title, [paragraph(wording), *([table] if lines else [])])


def prices(evidence: Evidence, most: int) -> Iterator[Section]:
    """The tight rows, or without an optimum the rows in the proof, with a chart of their prices."""
    v, optimal = evidence.multipliers, evidence.certificate.status == Status.OPTIMAL
    touched = {
        k: side
        for k in evidence.rows
        if (side := evidence.nearest_side(k)) is not None
        and (k in evidence.pointed or (optimal and not evidence.scaled_slack(k, side)))
    }
    if not touched:
        return
    order = largest_first(touched, v.scaled.__getitem__)
    low, high = (extreme(ZERO, *(v.scaled[k] for k in order)) for extreme in (min, max))

    step = (high - low) / 1000

    def bar(value: Rational) -> Piece:
        if not value:
            return ""
        start, end = sorted(int((at - low) // step) / 1000 for at in (ZERO, value))
        return Bar(start, end, "plain" if value > 0 else "other")

    lines = [
        row(
            name_at(evidence, k),
            text(evidence.relation(k, touched[k]), " ", datum(touched[k])),
            v[k],
            bar(v.scaled[k]),
        )
        for k in order[:most]
    ]
    head = row("Row", "Side", "Price" if optimal else "Multiplier", "")
    table = Table(head, "llrl", lines, left_out=len(order) - len(lines))
    share = f"{len(order):,} of the {counted(len(evidence.rows), 'row')}"
    if optimal:
        wording = (
            f"The point touches a side of {share}. A price is the row's multiplier: for each unit "
            "that the side rises, the bound in the proof changes by so much."
        )
        yield Section("Tight rows and their prices", [paragraph(wording), table])
    else:
        wording = f"The proof uses {share}. The largest multipliers are first."
        yield Section("The multipliers", [paragraph(wording), table])


def slackness(evidence: Evidence, most: int) -> Section:
    """Each row and column with its slack and its multiplier, and their product."""
    x, v = evidence.values, evidence.multipliers
    order, optimal = [*evidence.rows, *evidence.columns], evidence.certificate.bound is None

    def size(k: int) -> Rational:
        if optimal or k not in evidence.pointed:
            return v.scaled[k]
        return v.scaled[k] * evidence.scaled_slack(k, evidence.pointed[k])

    if optimal:
        title, ranked = "Complementary slackness", "multipliers"
        wording = "In every line the slack or the multiplier is 0, so the point meets the bound."
    else:
        title, ranked = "Where the gap lies", "products"
        wording = "The products add up to the gap between the point's value and the bound."
    wording += " The multiplier of a column is its reduced cost."
    if len(order) > _IN_MODEL_ORDER:
        order, wording = largest_first(order, size), f"{wording} The largest {ranked} are first."

    def line(k: int) -> Row:
        side, (kind, _) = evidence.nearest_side(k), evidence.subject(k)
        if side is None:
            return row(name_at(evidence, k), kind, x[k], "free", "", ZERO, ZERO)
        slack = evidence.scaled_slack(k, side) / x.scale
        demand = text(evidence.relation(k, side), " ", datum(side))
        value, multiplier = x[k] if slack else datum(side), v[k]
        product = abs(slack * multiplier)
        return row(name_at(evidence, k), kind, value, demand, slack, multiplier, product)

    head = row("Name", "Kind", "Value", "Side", "Slack", "Multiplier", "Product")
    lines = [line(k) for k in order[:most]]
    table = Table(head, "llrlrrr", lines, left_out=len(order) - len(lines))
    return Section(title, [paragraph(wording), table])


def statement(model: Model) -> Iterator[Section]:
    """The model as it was read, if it is small enough to write out."""
    if max(len(model.rows), len(model.columns)) > _MODEL_LINES:
        return
    names = [name(called) for called in model.column_names]
    objective = total([*zip(model.costs, names, strict=True), (model.constant, "")], datum)
    lines = [row("minimise" if model.sense == "min" else "maximise", objective)]
    for i, entries in enumerate(model.rows):
        demand = sides(model.row_lower[i], model.row_upper[i])
        written = expression(model.column_names, entries, _MODEL_LINES)
        lines.append(row(name(model.row_names[i]), text(written, " ", demand)))
    whole = model.whole_columns
    bounds = [
        text(", ", called, " ", sides(model.lower[j], model.upper[j]), " integer" * (j in whole))
        for j, called in enumerate(names)
    ]
    if bounds:
        lines.append(row("bounds", text(*bounds)[1:]))
    yield Section("The model", [Table((), "lw", lines, "facts")])
