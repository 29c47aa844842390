"""From a model and answers to the judgement: a first look and, if it refutes, a second."""

from __future__ import annotations

from dataclasses import replace
from typing import TypeAlias

from certificates import Model

from ..answers.answer import FEASIBLE, OPTIMAL, Answer
from ..answers.claim import claim_of
from ..building.conversion import Floats
from ..result import Result, is_integer
from ..watch import LimitReached, Watch
from .deviations import Standard
from .hints import notes_on
from .judgement import Judgement, Ruling
from .linear import judge_linear
from .stopped import stopped_error

#: What was given as the solution, its duals and its basis.
Answers: TypeAlias = tuple[Answer | None, Answer | None, Answer | None]

INTEGER_SECONDS = 60  #: the time for an integer model, unless the caller sets a limit


def judge(
    model: Model, answers: Answers, standard: Standard, watch: Watch, floats: Floats
) -> Judgement:
    """Hold the answers against the truth. When the time is up, the verdict is "limit"."""
    if is_integer(model):
        watch.limit_to(INTEGER_SECONDS)

    def look(reading: Model) -> Judgement:
        return _look(reading, answers, standard, watch, floats)

    judgement = look(model)
    if judgement.verdict != Ruling.REFUTED:
        return judgement
    from .second_look import reconsidered

    return reconsidered(judgement, look)


def _look(
    model: Model, answers: Answers, standard: Standard, watch: Watch, floats: Floats
) -> Judgement:
    try:
        claim = claim_of(model, *answers, floats, watch)
    except LimitReached:
        return _out_of_time(model, OPTIMAL, standard, watch)
    if claim.status == FEASIBLE:
        raise stopped_error(claim, answers[0], standard.tolerance)
    try:
        if is_integer(model):
            from .integer import judge_integer

            judgement = judge_integer(model, claim, standard, watch)
        else:
            judgement = judge_linear(model, claim, standard.tolerance, watch)
    except LimitReached:
        judgement = _out_of_time(model, claim.status, standard, watch)
    given = [answer for answer in answers if answer is not None]
    return replace(
        judgement,
        source=", ".join(f"{a.file} ({a.format})" if a.file else a.format for a in given),
        notes=(*claim.notes, *judgement.notes, *notes_on(judgement, claim, answers[0])),
        unjudged=(*claim.unjudged, *judgement.unjudged),
    )


def _out_of_time(model: Model, claimed: str, standard: Standard, watch: Watch) -> Judgement:
    nothing = Result(model, None, None, seconds=watch.seconds())
    return Judgement(Ruling.LIMIT, claimed, nothing, standard.tolerance.relative)
