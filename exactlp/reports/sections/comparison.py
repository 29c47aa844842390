"""Another solver's answer beside the truth, with a chart of its errors."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from math import log10
from typing import TYPE_CHECKING

from certificates import Status
from certificates.rational import ZERO, Rational
from certificates.terms import Terms

from ...building.evidence import Evidence, largest_first
from ...text.numerals import datum, rough
from ..document import Bar, Block, Piece, Section, Strong, Table, Text, paragraph, row, say, text
from ..formulas import headline, name_at
from .listings import sentence
from .proof import claim, point_in_words

if TYPE_CHECKING:
    from ...verification.judgement import Judgement

_IN_MODEL_ORDER = 40
_WORST = 10  # violations, where there is no room for all
_RULINGS: Mapping[str, tuple[Strong, str]] = {
    "exact": (Strong("Exact", "good"), "The answer is exactly right."),
    "within-tolerance": (Strong("Within tolerance", "good"), "The answer is close, but not exact."),
    "refuted": (Strong("Refuted", "bad"), "The answer is wrong."),
    "limit": (Strong("Undecided"), "The time ran out before the answer was proved right or wrong."),
}
_LESSER_CLAIMS = {
    "feasible": "The run stopped early. What it states is true, but it claims no optimum.",
    "cutoff": "No feasible point is better than the run's cutoff, as it says.",
}
_ROUNDING = Strong("Rounded model"), "The answer is as good as this model's digits allow."


def ruling(judgement: Judgement, theorem: Text | None = None) -> tuple[Strong, Text]:
    """The verdict in a word, and in a sentence with the truth, or with the `theorem` so far."""
    if judgement.cause is not None:
        return _ROUNDING[0], text(_ROUNDING[1])
    word, wording = _RULINGS[judgement.verdict]
    if judgement:
        wording = _LESSER_CLAIMS.get(judgement.claimed, wording)
    if has_counterexample(judgement):
        point = point_in_words(Evidence(judgement.model, judgement.result.proof))
        return word, say("The answer says infeasible, but every row and bound holds at {}.", point)
    return word, say("{} {}", wording, theorem or claim(judgement.model, judgement.result.proof))


def has_counterexample(judgement: Judgement) -> bool:
    """Whether the answer calls the model infeasible, and a checked point shows that it is not."""
    return judgement.claimed == Status.INFEASIBLE and judgement.witness is not None


def overview(judgement: Judgement) -> Iterator[Block]:
    """The claimed status and objective beside the true ones."""
    settled = judgement.result.settled
    if judgement.excuse is not None:
        yield paragraph("{}", judgement.excuse.removeprefix(_ROUNDING[1]).strip())
        wording = "Read digit for digit, the answer is refuted, and that is what follows. {}"
        yield paragraph(wording, claim(judgement.model, judgement.result.proof))
    optimum: Piece = "none" if judgement.objective is None else headline(judgement.objective)
    status = judgement.status.value if settled else "not settled"
    lines = [row("status", judgement.claimed.replace("-", " "), status, "")]
    for title, value in (
        ("stated objective", judgement.claimed_objective),
        ("value of the point", judgement.point_objective),
    ):
        if value is not None:
            off = "" if judgement.objective is None else rough(abs(value - judgement.objective))
            lines.append(row(title, datum(value), optimum, off))
    if judgement.basis_optimal is not None:
        found = "optimal" if judgement.basis_optimal else "not optimal"
        away = "" if judgement.basis_optimal else f"pivots: {judgement.pivots_away or 0:,}"
        lines.append(row("basis", "", found, away))
    if not settled and judgement.bound is not None:
        lines.append(row("bound", "", headline(judgement.bound), ""))
    yield Table(row("", "Claimed", "True" if settled else "Best proved", "Off by"), "lrrr", lines)
    if judgement.unjudged:
        unjudged = ", ".join(dict.fromkeys(judgement.unjudged))
        yield paragraph("{} {}.", Strong("Not judged:"), unjudged)
    if judgement.source:
        yield paragraph("The answer came from: {}.", judgement.source, aside=True)
    for note in judgement.notes:
        yield paragraph("Note: {}.", note.rstrip("."), aside=True)


def errors(judgement: Judgement, most: int) -> Iterator[Section]:
    """The largest error of each kind, and each violation against the tolerance."""
    blocks: list[Block] = []
    if any(judgement.errors.values()):
        scale = _Scale(list(judgement.errors.values()))
        lines = [row(kind, rough(size), scale.bar(size)) for kind, size in judgement.errors.items()]
        blocks.append(paragraph("The largest error of each kind, computed exactly."))
        blocks.append(Table(row("Kind", "Error", scale.title), "lrl", lines))
    if judgement.violations:
        allowed = judgement.tolerance + judgement.rounding
        scale = _Scale([allowed, *(found.relative or ZERO for found in judgement.violations)])
        lines = [
            row(
                Strong("tolerated") if found.tolerated else Strong("refutes", "bad"),
                say("{}: {}", found.check, sentence(found)),
                "" if found.relative is None else rough(found.relative),
                scale.bar(found.relative or ZERO, allowed, bad=not found.tolerated),
            )
            for found in judgement.violations[
                : most if most > _IN_MODEL_ORDER else min(most, _WORST)
            ]
        ]
        digits = say(", plus {} for the printed digits", rough(judgement.rounding))
        gap = judgement.gap_allowed
        blocks.append(
            paragraph(
                "The violations, the worst first. The tolerance is {} relative{}.{}{}",
                rough(judgement.tolerance),
                digits if judgement.rounding else "",
                " The upright line marks it." if allowed else "",
                say(" The objective may also be off by a gap of {}.", rough(gap)) if gap else "",
            )
        )
        head = row("Ruling", "Violation", "Relative", scale.title)
        blocks.append(Table(head, "lwrl", lines, left_out=len(judgement.violations) - len(lines)))
    if blocks:
        yield Section("The size of the errors", blocks)


def beside(judgement: Judgement, evidence: Evidence, most: int) -> Iterator[Section]:
    """Each claimed value and price beside the one in the certificate."""
    if evidence.certificate.objective is None:
        return
    blocks: list[Block] = []
    for claimed, true, positions, titles in (
        (judgement.claimed_primal, evidence.values, evidence.columns, ("Column", "value")),
        (judgement.claimed_dual, evidence.multipliers, evidence.rows, ("Row", "price")),
    ):
        if claimed:
            blocks.append(_compared(evidence, claimed, true, positions, titles, most))
    if blocks:
        prices = "" if evidence.certificate.integer else " and several sets of prices"
        wording = (
            f"A model can have several optimal points{prices}, so a difference here need not be an "
            "error. In a long table the largest differences are first."
        )
        yield Section("Claimed beside true", [paragraph(wording), *blocks])


def _compared(
    evidence: Evidence,
    claimed: Mapping[str, Rational],
    true: Terms,
    positions: range,
    titles: tuple[str, str],
    most: int,
) -> Table:
    given = {k: claimed.get(evidence.subject(k)[1], ZERO) for k in positions}
    off = {k: value * true.scale - true.scaled[k] for k, value in given.items()}
    order = list(positions)
    if len(order) > _IN_MODEL_ORDER:
        order = largest_first(order, off.__getitem__)
    lines = [
        row(name_at(evidence, k), datum(given[k]), true[k], rough(off[k] / true.scale))
        for k in order[:most]
    ]
    ours = "True" if evidence.certificate.bound is None else "Best found"
    head = row(titles[0], f"Claimed {titles[1]}", f"{ours} {titles[1]}", "Difference")
    return Table(head, "lrrr", lines, left_out=len(order) - len(lines))


class _Scale:
    """A logarithmic scale, from one power of ten to another, that holds some sizes."""

    def __init__(self, sizes: list[Rational]) -> None:
        powers = [_power(size) for size in sizes if size] or [0.0]
        self.low, self.high = int(min(powers) // 1) - 2, int(max(powers) // 1) + 1
        self.title = text(f"log scale, 1e{self.low} to 1e{self.high}")

    def bar(self, size: Rational, mark: Rational = ZERO, *, bad: bool = False) -> Piece:
        if not size:
            return ""
        return Bar(
            0, self._place(size), "bad" if bad else "plain", self._place(mark) if mark else None
        )

    def _place(self, size: Rational) -> float:
        return (_power(size) - self.low) / (self.high - self.low)


def _power(size: Rational) -> float:
    return log10(int(abs(size.numerator))) - log10(int(size.denominator))
