"""The last theorem of a file for `prove`: the user's inequality follows, or it fails at a point.

That it follows is derived from the certificate's theorem. What is left for Lean's `grind` is to
move terms across a relation.
"""

from __future__ import annotations

from collections.abc import Iterator

from certificates import Model

from ...building.implication import Implication
from .claims import Theorem, fraction
from .facts import StatedLine, lines_of
from .names import comment, distinct, identifier
from .written import Written, wrapped

_BELOW_BOTH = """\
theorem Question.belowBoth {a b : Rat} (ha : 0 < a) (hb : 0 < b) :
    ∃ c : Rat, 0 < c ∧ c ≤ a ∧ c ≤ b :=
  if h : a ≤ b then ⟨a, ha, Rat.le_refl, h⟩ else ⟨b, hb, by grind, Rat.le_refl⟩
"""


def lines(
    question: Implication, decider: Model, proved: Theorem, statement: Written | None
) -> Iterator[str]:
    """`proved` is the theorem about `decider`, which is spelt out if there is a `statement`."""
    model, point = question.model, question.counterexample
    yield "\n/-! # The inequality -/\n"
    yield comment(f"{question.sentence}{':' if question.givens else '.'}")
    yield from (
        comment(f"  {k}: {v}") for k, v in zip(model.row_names, question.givens, strict=True)
    )
    if statement is None or not model.columns:
        yield from _in_words(question, decider)
        return
    own = Written(model, lines_of(model), [] if model.relaxed else sorted(model.integers), {})
    givens = [own.condition(line, strict=line.position in question.strict) for line in own.lines]
    inequality = own.condition(_inequality(question), strict="=" not in question.relation)
    if point is not None:
        yield "/-- Some point meets the givens and breaks the inequality. -/"
        yield wrapped(["theorem inequality_fails :", "∃", *own.binders()], "") + ","
        yield from (wrapped([*words, "∧"]) for words in givens)
        yield wrapped(["¬ (" + inequality[0], *inequality[1:]]) + ") :="
        values = (f"{fraction(point[name])}," for name in model.column_names)
        yield wrapped(["⟨", *values, "by decide +kernel⟩"], "  ")
        yield "\n#print axioms inequality_fails"
        return
    yield from [_BELOW_BOTH] * question.has_room(decider)
    # Below, a user's symbol could hide the theorem's own name.
    yield f"theorem Question.decided : type_of% @{proved.name} := @{proved.name}\n"
    yield "/-- Every point that meets the givens meets the inequality. -/"
    yield wrapped(["theorem inequality_holds", *own.binders()], "")
    for name, words in zip(own.hypotheses, givens, strict=True):
        yield wrapped([f"({name} :", *words]) + ")"
    yield wrapped([":", *inequality, ":= by"])
    yield from _derivation(question, decider, own, len(statement.lines))
    yield "\n#print axioms inequality_holds"


def _inequality(question: Implication) -> StatedLine:
    """The inequality with its columns on the left and its number on the right, as a given has."""
    model = question.model
    position, margin = len(model.columns), {j: c for j, c in enumerate(model.costs) if c}
    if ">" in question.relation:
        return StatedLine(position, margin, -model.constant, None)
    return StatedLine(position, {j: -c for j, c in margin.items()}, None, model.constant)


def _derivation(
    question: Implication, decider: Model, own: Written, hypotheses: int
) -> Iterator[str]:
    arguments = list(own.columns)
    if question.has_room(decider):
        strict = [line for line in own.lines if line.position in question.strict]
        if "=" in question.relation:  # then its opposite is strict
            broken = _inequality(question)
            strict.append(broken._replace(lower=broken.upper, upper=broken.lower))
        taken = [name.strip("«»") for name in (*own.columns, *own.hypotheses)]
        room = identifier(distinct([*taken, "room"])[-1])
        yield "  refine _root_.Classical.byContradiction fun _ => ?_"
        yield f"  obtain ⟨{room}, _, _⟩ : ∃ t : Rat, 0 < t ∧ t ≤ 1 := ⟨1, by decide +kernel⟩"
        for line in strict:
            start = f"  obtain ⟨{room}, _, _, _⟩ := Question.belowBoth (a := {room})"
            yield wrapped([start, "(b :=", *own.slack(line), ") (by assumption) (by grind)"], "")
        arguments.append(room)
    arguments += ["(by first | assumption | grind)"] * hypotheses
    yield wrapped(["have _ := Question.decided", *arguments], "  ")
    yield "  grind"


def _in_words(question: Implication, decider: Model) -> Iterator[str]:
    """For a model that the theorems do not spell out."""
    if question.has_room(decider):
        yield "-- The model looks for a point that meets them and breaks the inequality, with room"
        yield "-- to spare at each strict side. Its objective is minus that room."
    else:
        yield "-- The model's objective is the inequality's greater side minus its lesser."
    if point := question.counterexample:
        yield "-- The inequality fails at this point:"
        yield from (comment(f"  {name} = {fraction(value)}") for name, value in point.items())
