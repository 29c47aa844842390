"""The report on a user's own answer: how nearly feasible it is, and how near the best."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from certificates import Certificate, Model, Verdict
from certificates.answer import measure
from certificates.errors import printable
from certificates.rational import Rational, approximate, parse_number

from ...text.numerals import Numeral, datum, rough
from ...writers.decimals import decimal
from ..document import Block, Name, Piece, Section, Strong, Table, Text, paragraph, row, say, text
from .listings import sentence

if TYPE_CHECKING:
    from ...certifying import Certification

_DIGITS = 12
_LEAST_PERCENT = Rational(1, 10**6)


def ruling(verdict: Verdict, found: Certification | None) -> tuple[Strong, Text]:
    """The verdict in a word, and in a sentence about the user's own point."""
    if found is not None and found.verdict == "refuted":
        what = "is not feasible" if not verdict.valid else "is not as good as it should be"
        what = "is too good to be true" if verdict.valid and found.witness is None else what
        return Strong("Refuted", "bad"), say("The answer {}: {}.", what, found.reasons[0])
    how = "feasible within the tolerance" if verdict.violation else "exactly feasible"
    if (gap := verdict.relative_gap) is None:
        claim = say("The answer is {}. Nothing is proved of how good it is.", how)
    elif gap:
        claim = say("The answer is {}, and within {} of the best possible.", how, _at_most(gap))
    else:
        claim = say("The answer is {}, and no feasible point is better.", how)
    if found is None:
        return Strong("Proved", "good"), claim
    return Strong("Certified", "good") if found else Strong("Stopped early"), claim


def overview(verdict: Verdict, found: Certification | None) -> Iterator[Block]:
    """The numbers of the theorem, which answer it is about, and what it does not say."""
    numbers = verdict if found is None else found
    facts = [row("value of the answer", _value(numbers.objective))]
    if numbers.bound is not None and numbers.relative_gap is not None:
        allowed = "" if found is None else f" (allowed: {approximate(found.gap_allowed, 3)})"
        facts.append(row("no feasible point beats", _value(numbers.bound)))
        facts.append(row("relative gap", text(rough(numbers.relative_gap), allowed)))
    if numbers.violation is not None and numbers.tolerance is not None:
        allowed = f" (allowed: {approximate(numbers.tolerance, 3)})"
        facts.append(row("relative violation", text(rough(numbers.violation), allowed)))
    if found is not None:
        facts += [
            row("answer", Name(printable(found.source))),
            row("its SHA-256", Name(found.sha256)),
        ]
    yield Table((), "lw", facts, "facts")
    if found is not None:
        for caution in found.cautions:
            yield paragraph("{} {}.", Strong("Warning:", "bad"), caution)
        for note in found.notes:
            yield paragraph("{} {}.", Strong("Note:"), note.rstrip("."))
    elif verdict.violation:
        wording = "This does not prove that the answer, or the model, is exactly feasible."
        yield paragraph(wording, aside=True)


def violations(model: Model, certificate: Certificate) -> Iterator[Section]:
    """The places where the point is furthest from feasible."""
    worst = measure(model, certificate.primal or {}).worst
    wording = (
        "The worst places, after the integer columns are rounded. A violation is relative to the "
        "size of its row, which is its largest term or side."
        if model.whole_columns
        else "The worst places. A violation is relative to its row's largest term or side."
    )
    lines = [row(sentence(place), rough(relative)) for relative, place in worst]
    if lines:
        table = Table(row("Violation", "Relative"), "wr", lines)
        yield Section("Where the answer is not exactly feasible", [paragraph(wording), table])


def _value(number: Rational | None) -> Piece:
    return "" if number is None else datum(number, width=_DIGITS, digits=_DIGITS)


def _at_most(share: Rational) -> Numeral:
    """A percentage that is rounded up, so that "within" stays true, and has no exponent."""
    rounded = parse_number(approximate(max(share * Rational(1006, 10), _LEAST_PERCENT), 3))
    return Numeral(f"{decimal(rounded, plain=True)}%")
