"""The inequality that `prove` was given, and what the certificate has to do with it."""

from __future__ import annotations

from collections.abc import Iterator

from certificates import Certificate, Model
from certificates.errors import printable

from ...building.implication import Implication
from ..document import (
    Block,
    Name,
    Section,
    Strong,
    Table,
    Text,
    listed,
    name,
    paragraph,
    row,
    say,
    text,
)
from ..formulas import equals
from .proof import INLINE_VALUES, claim


def ruling(question: Implication) -> tuple[Strong, Text]:
    """Whether the inequality follows, in a word and in a sentence."""
    inequality, point = _whole(question.inequality), question.counterexample
    if point is None:
        why = ", because they contradict each other" * question.vacuous
        return Strong("Proved", "good"), say("{} follows from the givens{}.", inequality, why)
    where = text("the point that is listed below")
    if len(point) <= INLINE_VALUES:
        where = listed(text(name(key), equals(value)) for key, value in point.items())
    wording = "{} does not follow from the givens. It fails at {}."
    return Strong("Refuted", "bad"), say(wording, inequality, where or "every point")


def section(question: Implication, model: Model, certificate: Certificate, most: int) -> Section:
    """The givens, the counterexample, and the model that stands for the question."""
    blocks = [*_tables(question, most), *_argument(question, model, certificate)]
    return Section("The inequality", blocks)


def _whole(relation: str) -> Name:
    """The user's text, which unlike a name is never cut short."""
    return Name(printable(relation))


def _tables(question: Implication, most: int) -> Iterator[Table]:
    def table(head: tuple[str, str], align: str, lines: list[tuple[Name, Name | Text]]) -> Table:
        rows = [row(*line) for line in lines[:most]]
        return Table(row(*head), align, rows, left_out=len(lines) - len(rows))

    if givens := list(zip(question.model.row_names, question.givens, strict=True)):
        yield table(("Row", "Given"), "lw", [(name(key), _whole(given)) for key, given in givens])
    if len(point := question.counterexample or {}) > INLINE_VALUES:
        values = point.items()
        yield table(("Symbol", "Counterexample"), "lr", [(name(k), text(v)) for k, v in values])


def _argument(question: Implication, model: Model, certificate: Certificate) -> Iterator[Block]:
    if question.has_room(model):
        wording = (
            "The model below looks for a point that meets the givens and breaks the inequality, "
            "with room to spare at each strict side. It minimises minus that room, so there is "
            "such a point exactly when its objective can be negative."
        )
    else:
        wording = (
            "The margin of the inequality is its greater side minus its lesser. The model below "
            "minimises that margin over the givens, and the inequality needs it to be "
            f"{'at least' if '=' in question.relation else 'above'} 0."
        )
    yield paragraph("{} {}", wording, claim(model, certificate))
