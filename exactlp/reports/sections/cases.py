"""The proof of a claim about an integer model: the argument, the tree, and the sum in each leaf."""

from __future__ import annotations

from collections.abc import Iterator

from certificates import Model, Status
from certificates.integer import Leaf, Proof, TreeSize
from certificates.rational import ZERO, Rational

from ...building.evidence import Evidence
from ...text.numerals import counted, datum
from ...writers.walk import Walk
from ..document import (
    ELLIPSIS,
    Block,
    Row,
    Section,
    Strong,
    Table,
    Text,
    name,
    paragraph,
    row,
    say,
    text,
)
from ..formulas import headline, inequality, total, way
from .proof import point_reached

_MOST_LEAVES = 200  # each has to be checked again for its sum
_MOST_CONDITIONS, _MOST_TERMS = 6, 10


def argument(evidence: Evidence, size: TreeSize) -> Iterator[Block]:
    """Why a tree of this size proves the certificate's claim."""
    model, certificate = evidence.model, evidence.certificate
    objective = certificate.objective
    bound = objective if certificate.bound is None else certificate.bound
    beyond, limit = ("lower", "at least") if model.sense == "min" else ("higher", "at most")
    if bound is None:
        opening, ending = "No point is feasible.", text("a contradiction")
    else:
        opening = f"No feasible point is {beyond}." if bound == objective else "The bound."
        ending = say("a contradiction, or to an objective of {} {}", limit, headline(bound))
    wording = "{} Multiples of the rows and bounds add up to {}."
    if size.splits and not model.whole_columns:
        wording = "{} The points are split into cases, and in each the rows add up to {}."
    elif size.splits:
        wording = (
            "{} A whole number is at most k or at least k + 1, for any whole k. The proof uses "
            "this to split the feasible points into cases. In each case that is not split again, "
            "called a leaf, multiples of the rows and bounds add up to {}."
        )
    yield paragraph(wording, Strong(opening), ending)
    lemmas = " A lemma is an inequality that is proved in the same way, and then used like a row."
    ends_here = bound is None or certificate.status == Status.ANSWER
    end = " ∎" * ends_here
    yield from _without_loss(certificate.proof) if certificate.proof else ()
    yield paragraph("The tree has {}.{}{}", str(size), lemmas * bool(size.lemmas), end)
    if bound is not None and not ends_here:
        yield from point_reached(evidence, bound)
    if certificate.status == Status.BOUND and objective is not None:
        yield paragraph("The search stopped early, so this point may not be optimal.", aside=True)


def _without_loss(proof: Proof) -> Iterator[Block]:
    if mirrors := proof.count("mirror"):
        wording = (
            "{} Some permutations of the columns map the model to itself, and each is checked. "
            "Once a case is settled, so is its image under such a permutation. The proof leaves "
            "out {} of that kind."
        )
        yield paragraph(wording, Strong("By symmetry."), counted(mirrors, "image"))
    if moves := proof.count("dominated"):
        wording = (
            "{} Some columns can move toward a bound with no harm to any row or to the objective. "
            "So it is enough to consider the points that have been moved as far as they go. The "
            "proof assumes {} of that kind."
        )
        yield paragraph(wording, Strong("Without loss of generality."), counted(moves, "fact"))


def leaves(model: Model, proof: Proof, size: TreeSize, main: int, most: int) -> Iterator[Section]:
    """The first of the tree's `main` leaves, and the first of those that prove lemmas."""
    most, names = min(most, _MOST_LEAVES), model.column_names
    own: list[Row] = []
    lemmas: list[Row] = []
    walk = Walk(model)
    for leaf in (event for event in walk.events(proof.steps(model)) if isinstance(event, Leaf)):
        goal = walk.lemma
        lines = own if goal is None else lemmas
        if len(lines) < most:
            proves = [] if goal is None else [inequality(names, goal.form, goal.side)]
            lines.append(row(*proves, _conditions(walk), *_summed(walk, leaf)))
        if len(own) == most:
            break
    wording = (
        "In a sum, a row's name stands for the row, at the side that the sign of its multiplier "
        "allows. An inequality in brackets is a bound{}. A negative multiplier turns its "
        "inequality round."
    )
    others = (
        ", a condition of the case, or a lemma" if size.lemmas else " or a condition of the case"
    )
    if proof.count("mirror", "dominated"):
        wording += " Some bounds and facts hold by symmetry, or without loss of generality."
    table = Table(row("Case", "Sum", "Shows"), "www", own, left_out=main - len(own))
    yield Section("The leaves", [paragraph(wording, others), table])
    if lemmas:
        wording = (
            "A lemma is proved by one leaf, or by a few cases that each have one. If it is proved "
            "within a case of the tree, it is used only there."
        )
        header, left_out = row("Lemma", "Case", "Sum", "Shows"), size.leaves - main - len(lemmas)
        table = Table(header, "wwww", lemmas, left_out=left_out)
        yield Section("The lemmas", [paragraph(wording), table])


def _fact(walk: Walk, position: int) -> tuple[dict[int, int], int]:
    form, side = walk.facts[position]
    return dict(form.entries), side


def _conditions(walk: Walk) -> Text:
    splits = walk.conditions
    shown = [text(ELLIPSIS)] * (len(splits) > _MOST_CONDITIONS)
    shown += [
        inequality(walk.model.column_names, *_fact(walk, k)) for k in splits[-_MOST_CONDITIONS:]
    ]
    return text(*(text(", ", condition) for condition in shown))[1:] or text("every point")


def _summed(walk: Walk, leaf: Leaf) -> tuple[Text, Text]:
    """A leaf's multiples of rows, facts and bounds, and the inequality that they add up to."""
    model, names, value = walk.model, walk.model.column_names, ZERO
    terms: list[tuple[Rational | int, Text]] = []
    for i, y in leaf.rows.items():
        terms.append((y, text(name(model.row_names[i]))))
        value += y * ((model.row_lower if y > 0 else model.row_upper)[i] or 0)
    for k, z in leaf.facts.items():
        form, side = _fact(walk, k)
        terms.append((z * way(form), say("({})", inequality(names, form, side))))
        value += z * side
    for j, r in sorted(walk.rest(leaf).items()):
        bound = Rational(walk.bound(j, r > 0) or 0)
        terms.append((r, say("({} {} {})", name(names[j]), "≥≤"[r < 0], datum(bound))))
        value += r * bound
    if not leaf.weight:
        unit, shows = 1 / value, text("no point: 0 ≥ 1")
    elif walk.lemma is not None:
        unit, shows = Rational(way(walk.lemma.form), leaf.weight), text("the lemma")
    else:
        unit = Rational(model.sign, leaf.weight)
        relation = "≥" if model.sense == "min" else "≤"
        shows = say("objective {} {}", relation, unit * value + model.constant)
    more = len(terms) - _MOST_TERMS
    written = total([(unit * m, t) for m, t in (terms[:_MOST_TERMS] if more > 1 else terms)])
    return text(written, f" + {ELLIPSIS} ({counted(more, 'term')})" * (more > 1)), shows
