"""A judgement in a few lines for the terminal."""

from __future__ import annotations

from certificates import Status
from certificates.errors import printable
from certificates.rational import ZERO, approximate
from certificates.readings import notes

from ..answers.answer import FEASIBLE
from ..summary import Titled, assignments, differences, titled, truth_of
from ..text.numerals import counted, percent, with_decimal
from .judgement import POINT_CHECKS, Judgement, Ruling

_LISTED = 5


def text_of(judgement: Judgement) -> str:
    """The verdict with its reasons. If rounding is the cause, that comes first."""
    return "\n".join(filter(None, [printable(judgement.excuse or ""), titled(_lines(judgement))]))


def _lines(judgement: Judgement) -> Titled:
    yield "verdict", judgement.verdict
    yield "answer", judgement.source
    stated = judgement.claimed_objective
    value = judgement.point_objective if stated is None else stated
    objective = "" if value is None else f", objective {approximate(value, 17)}"
    if judgement.claimed_bound is not None and judgement.claimed != Status.OPTIMAL:
        objective += f", no point better than {approximate(judgement.claimed_bound, 17)}"
    yield "claimed", judgement.claimed + objective
    if judgement.so_far is None or judgement.bound is None:
        yield "truth", truth_of(judgement.result)
    else:
        side = "below" if judgement.model.sense == "min" else "above"
        yield "truth", f"no point is {side} {with_decimal(judgement.bound)}"
    if judgement.basis_optimal:
        yield "basis", "exactly optimal"
    elif judgement.basis_optimal is not None:
        pivots = counted(judgement.pivots_away or 0, "pivot")
        yield "basis", f"not optimal; the truth is {pivots} away"
    if judgement.point_feasible and (
        judgement.verdict == Ruling.LIMIT or judgement.claimed == FEASIBLE
    ):
        yield "point", _point(judgement)
    yield from _errors(judgement)
    yield from _violations(judgement)
    if judgement.unjudged:
        yield "not judged", ", ".join(dict.fromkeys(judgement.unjudged))
    result = judgement.result
    stopped = () if result.settled else (*["interrupted"] * result.interrupted, *result.cautions)
    for note in (*stopped, *judgement.notes, *notes(judgement.model)):
        yield "note", note


def _point(judgement: Judgement) -> str:
    """What is known of a feasible point that is not claimed, or not proved, to be optimal."""
    slight = any(judgement.errors.get(check) for check in POINT_CHECKS)
    text = "feasible within the tolerance" if slight else "exactly feasible"
    if (gap := judgement.point_gap) is not None:
        value = abs(judgement.point_objective or ZERO)
        share = f" ({percent(gap / value)})" if gap and value else ""
        text += f", and no point is better by more than {approximate(gap, 3)}{share}"
    if judgement.verdict == Ruling.LIMIT and judgement.claimed != FEASIBLE:
        text += "; the search ended before it could tell whether it is optimal"
    return text


def _errors(judgement: Judgement) -> Titled:
    if not any(judgement.errors.values()):
        return
    width = max(map(len, judgement.errors))
    for count, (name, size) in enumerate(judgement.errors.items()):
        yield "" if count else "off by", f"{name:{width}}  {approximate(size, 3)}"
    allowed = f"{approximate(judgement.tolerance)} relative"
    if judgement.rounding * 100 > judgement.tolerance:
        allowed += f", plus {approximate(judgement.rounding, 2)} for the printed digits"
    if judgement.gap_allowed:
        allowed += f", and a gap of {approximate(judgement.gap_allowed)}"
    yield "tolerance", allowed


def _violations(judgement: Judgement) -> Titled:
    shown = [found for found in judgement.violations if not found.tolerated]
    for count, found in enumerate(shown[:_LISTED]):
        yield "" if count else "violations", f"{found.check}: {found}"
    if len(shown) > _LISTED:
        yield "", "and more, which --json lists"
    if judgement.violations and not shown:
        yield "worst", f"{judgement.violations[0].check}: {judgement.violations[0]}"
    if judgement.result.integer and judgement.status == Status.UNBOUNDED and shown:
        steps = {name: step for name, step in (judgement.result.ray or {}).items() if step}
        yield "witness", f"the objective improves without end in the direction {assignments(steps)}"
    elif judgement.result.integer and judgement.witness is not None:
        kind = "the optimal point" if judgement.status == Status.OPTIMAL else "a feasible point"
        yield "witness", f"{kind} {differences(judgement.witness, judgement.claimed_primal or {})}"
