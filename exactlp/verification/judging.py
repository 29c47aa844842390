"""From a model and answers to the judgement: a first look and, if it refutes, a second."""

from __future__ import annotations

from contextlib import nullcontext
from dataclasses import replace
from typing import TypeAlias

from certificates import Model
from certificates.rational import ZERO

from ..answers.answer import OPTIMAL, SolverAnswer
from ..answers.claim import SolverClaim, claim_of
from ..answers.completion import Completion
from ..building.conversion import Floats
from ..result import is_integer
from ..watch import Watch
from .deviations import Standard
from .hints import notes_on
from .judgement import POINT_CHECKS, Deviation, Judgement, Ruling
from .linear import AroundSolve, judge_linear
from .refusals import require_judgeable, stopped_error
from .ruling import GRACE_SECONDS, STOPS, said_by, unfinished

#: What was given as the solution, its duals and its basis.
Answers: TypeAlias = tuple[SolverAnswer | None, SolverAnswer | None, SolverAnswer | None]

INTEGER_SECONDS = 60  #: the time for an integer model, unless the caller sets a limit


def judge(
    model: Model,
    answers: Answers,
    standard: Standard,
    watch: Watch,
    floats: Floats,
    around: AroundSolve = lambda *_: nullcontext(),
) -> Judgement:
    """Hold the answers against the truth.

    At the time limit, at Ctrl-C or at the end of memory, the verdict is "limit" unless the answer
    is refuted by then. A pass over the point comes first, and no time limit cuts it short.
    """
    if is_integer(model):
        watch.limit_to(INTEGER_SECONDS)
    source, file = source_of(answers), next(answer.file for answer in answers if answer)

    def look(reading: Model) -> tuple[Judgement, SolverClaim]:
        claim = SolverClaim(OPTIMAL)
        try:
            left = watch.remaining()  # a MIP start has no point to judge until it is completed
            ample = left is None or left > GRACE_SECONDS
            timed = watch if ample else Watch(GRACE_SECONDS)
            claim = claim_of(reading, *answers, floats, timed, standard.tolerance.relative)
            if not claim.vouched:
                raise stopped_error(claim, file, standard.tolerance)
            found = _of_a_start(_look(reading, claim, standard, watch, around), claim.completion)
        except STOPS as stop:
            nothing = unfinished(reading, watch, stop)
            found = Judgement(Ruling.LIMIT, claim.status, nothing, standard.tolerance.relative)
            found = replace(found, notes=said_by(stop))
        notes = (*claim.notes, *found.notes, *notes_on(found, claim, answers[0]))
        unjudged = (*claim.unjudged, *found.unjudged, *["lazy constraints"] * claim.settings.lazy)
        return replace(found, source=source, notes=notes, unjudged=unjudged), claim

    judgement, claim = look(model)
    require_judgeable(judgement, claim, file)
    if judgement.verdict != Ruling.REFUTED or (claim.completion and claim.completion.conflict):
        return judgement
    from .second_look import reconsidered

    return reconsidered(judgement, claim, lambda reading: look(reading)[0])


def source_of(answers: Answers) -> str:
    """Where the answers came from, and their formats."""
    return ", ".join(f"{a.file} ({a.format})" if a.file else a.format for a in answers if a)


def _of_a_start(found: Judgement, completion: Completion | None) -> Judgement:
    """A MIP start does not answer for values that it never gave."""
    if completion is None:
        return found
    if completion.conflict and not found.point_feasible:
        wording = completion.note.replace("{", "{{").replace("}", "}}")
        own = (
            place
            for place in found.violations
            if place.check in POINT_CHECKS and not completion.bears_on(place)
        )
        violations = (Deviation(wording, check="primal feasibility"), *own)
        return replace(found, violations=violations, errors={}, point_objective=None)
    best = found.objective
    if found.failed == {"optimality"} and completion.may_reach(best, found.gap_allowed or ZERO):
        tolerated = tuple(place for place in found.violations if place.tolerated)
        return replace(found, verdict=Ruling.LIMIT, violations=tolerated)
    return found


def _look(
    model: Model, claim: SolverClaim, standard: Standard, watch: Watch, around: AroundSolve
) -> Judgement:
    if not is_integer(model):
        return judge_linear(model, claim, standard.tolerance, watch, around)
    from .integer import judge_integer

    return judge_integer(model, claim, standard.with_gaps(claim.settings), watch)
