"""From a model and an answer to its certification: measure the point, then prove a bound."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, replace
from typing import Literal

from certificates import Model, Status
from certificates.answer import DEFAULT_TOLERANCE, objective_size, relative_gap, tolerance_of
from certificates.model import Side
from certificates.rational import ZERO, Rational, approximate

from ..answers.answer import FEASIBLE, OPTIMAL
from ..answers.claim import SolverClaim, claim_of
from ..answers.reading import collector_paused
from ..building.conversion import Floats
from ..lp.entry import solve_linear
from ..result import Result, is_integer
from ..safe_bounds import AnswerProver
from ..solver import amount
from ..text.files import sha256_of
from ..text.numerals import just_above
from ..verification import deviations
from ..verification.advice import log
from ..verification.deviations import DEFAULT_GAP, Standard, Tolerance
from ..verification.judgement import Deviation, Ruling
from ..verification.judging import INTEGER_SECONDS, Answers, judge, source_of
from ..verification.ruling import STOPS, of_bound, said_by
from ..verification.truth import is_dear
from ..watch import Watch
from .certification import ROLES, AnswerFile, Certification

LINEAR_GAP = Rational(1, 10**6)
_SLIGHT = Rational(1, 1000)  # a violation that a first-order method may leave
_NOT_EXACT = (
    "this does not prove that the point, or the model, is exactly feasible; verify decides that"
)


@dataclass(frozen=True)
class Demands:
    """How nearly feasible and how nearly optimal a point must be. No gap means the default."""

    tolerance: Rational
    gap: Rational | None

    @classmethod
    def of(cls, tolerance: object, gap: object) -> Demands:
        """The exact values of what a caller gave."""
        return cls(tolerance_of(tolerance), None if gap is None else amount(gap, "the gap"))

    def gap_for(self, model: Model) -> Rational:
        """The relative gap that is allowed in this model."""
        default = DEFAULT_GAP if is_integer(model) else LINEAR_GAP
        return default if self.gap is None else self.gap


def certify_answer(
    model: Model,
    answers: Answers,
    demands: Demands,
    watch: Watch,
    floats: Floats,
    held: Callable[[], AbstractContextManager[object]] = nullcontext,
    say: Callable[[str], object] = lambda advice: log(advice, "certify"),
) -> Certification:
    """Certify or refute. At the time limit, Ctrl-C or the end of memory, keep what is proved.

    `held` is a context that may cut off the work on a linear program's bound. `say` is told
    if the rest of that work will be slow.
    """
    if is_integer(model):
        watch.limit_to(INTEGER_SECONDS)
        return _certified(model, answers, demands, watch, floats, nullcontext, say)
    with collector_paused():
        return _certified(model, answers, demands, watch, floats, held, say)


def _certified(
    model: Model,
    answers: Answers,
    demands: Demands,
    watch: Watch,
    floats: Floats,
    held: Callable[[], AbstractContextManager[object]],
    say: Callable[[str], object],
) -> Certification:
    gap, files = demands.gap_for(model), _files_of(answers)
    found = Certification("limit", Result(model, None, None), demands.tolerance, gap)
    found = replace(found, source=source_of(answers), files=files)
    try:
        claim = claim_of(model, *answers, floats, watch, demands.tolerance)
    except STOPS as stop:
        return replace(found, interrupted=isinstance(stop, KeyboardInterrupt), notes=said_by(stop))
    if claim.primal is None or claim.status not in (OPTIMAL, FEASIBLE):
        return _of_a_status(found, answers, watch, floats)

    prover = AnswerProver(model, claim.primal.values, demands.tolerance, gap)
    measured, truth, notes = prover.measured, None, [*claim.notes]
    found = replace(found, point=claim.primal.values, unjudged=tuple(_unjudged(claim)))
    found = replace(found, objective=measured.objective, violation=measured.violation)
    broken, start = list(measured.beyond(demands.tolerance)), claim.completion
    reasons = [str(Deviation(*vars(place).values())) for place in broken]
    if broken and start and start.conflict:
        own = (why for why, place in zip(reasons, broken, strict=True) if not start.bears_on(place))
        found = replace(found, objective=None, violation=None, reasons=(start.note, *own))
        return replace(found, verdict="refuted", result=prover.result, notes=claim.notes)
    try:
        with held():
            truth = None if reasons else _searched(prover, claim, watch, say)
    except STOPS as stop:
        found = replace(found, interrupted=isinstance(stop, KeyboardInterrupt))
        notes += ["the memory ran out"] * isinstance(stop, MemoryError)
    result, bound = prover.result, prover.result.bound
    open_still = truth is not None and start is not None and start.may_reach(truth.objective, gap)
    if truth is not None and not open_still and (better := _beaten(prover, truth)):
        result, bound, reasons = truth, bound if truth.bound is None else truth.bound, [better]
    elif bound is not None and model.sign * (bound - measured.objective) > _slack(prover):
        reasons = [
            f"the point's value is {approximate(abs(bound - measured.objective), 3)} better than "
            "any feasible point's, so it owes that to the rows that it breaks"
        ]
    found = replace(
        found,
        verdict="refuted" if reasons else "certified" if prover.reached else "limit",
        result=replace(result, seconds=watch.seconds(), nodes=truth.nodes if truth else 0),
        bound=bound,
        reasons=tuple(reasons),
        interrupted=found.interrupted or bool(truth and truth.interrupted),
    )
    cautions = tuple(_cautions(found, claim, truth))
    return replace(found, notes=(*notes, *_notes(found, claim)), cautions=cautions)


def _searched(
    prover: AnswerProver, claim: SolverClaim, watch: Watch, say: Callable[[str], object]
) -> Result | None:
    """Prove a bound within the gap. Returns the exact search's result, if it came to that."""
    model = prover.model
    if is_integer(model):
        from ..mip import search

        def beaten(best: Side, _bound: Side) -> bool:
            return prover.is_beaten_by(best)

        start = dict(prover.measured.point)
        truth = search(
            model, watch, start=start, target=prover.target, enough=beaten, prover=prover.checker
        )
    else:
        duals = None if claim.dual is None else list(claim.dual.values.values())
        prover.search(watch, duals, claim.places)
        if prover.reached:
            return None
        if (bound := prover.result.bound) is not None and is_dear(model):
            gap = relative_gap(model, prover.measured.objective, bound)
            say(
                f"the point is feasible, but only a gap of {approximate(gap, 3)} is proved; a "
                f"better point that is exactly feasible may take long to find, and with the gap "
                f"{just_above(gap)} this answer is certified at once"
            )
        truth = solve_linear(model, watch, start=claim.places)
    if not _beaten(prover, truth):
        prover.adopt(truth)
    return truth


def _beaten(prover: AnswerProver, truth: Result) -> str | None:
    """How a checked point is better than the answer by more than the gap, if one is."""
    if truth.status == Status.UNBOUNDED:
        return "the model is unbounded, so there are feasible points that are better by any amount"
    best, value = truth.objective, prover.measured.objective
    if best is None or not prover.is_beaten_by(best):
        return None
    by = approximate(abs(best - value), 3)
    return (
        f"a checked point reaches {approximate(best)}, which is better by {by}, "
        "and more than the gap allows"
    )


def _slack(prover: AnswerProver) -> Rational:
    """By how much a point may be better than the bound, through violations that are allowed."""
    size = objective_size(prover.model, prover.measured.objective)
    return max(prover.allowed, prover.tolerance * size)


def _of_a_status(
    found: Certification, answers: Answers, watch: Watch, floats: Floats
) -> Certification:
    """An answer with no point can only be held against the truth, as `verify` does."""
    standard = Standard.of(found.tolerance, found.gap_allowed)
    judgement = judge(found.model, answers, standard, watch, floats)
    decided: Literal["certified", "refuted"] = "certified" if judgement else "refuted"
    why = "the answer has no point to certify, so its claim was judged as verify judges it"
    return replace(
        found,
        verdict="limit" if judgement.verdict == Ruling.LIMIT else decided,
        result=judgement.result,
        bound=judgement.bound,
        reasons=tuple(str(place) for place in judgement.violations if not place.tolerated),
        notes=(why, *filter(None, [judgement.excuse]), *judgement.notes),
        unjudged=tuple(dict.fromkeys(judgement.unjudged)),
        interrupted=judgement.result.interrupted,
        judgement=judgement,
    )


def _files_of(answers: Answers) -> tuple[AnswerFile, ...]:
    return tuple(
        AnswerFile(role, answer.file, sha256_of(answer.file))
        for role, answer in zip(ROLES, answers, strict=True)
        if answer is not None and answer.file and os.path.isfile(answer.file)
    )


def _unjudged(claim: SolverClaim) -> Iterator[str]:
    yield from ["the stated bound"] * (claim.bound is not None)
    yield from ["lazy constraints"] * claim.settings.lazy


def _cautions(found: Certification, claim: SolverClaim, truth: Result | None) -> Iterator[str]:
    """False claims beside the point. The verdict is not about them, and so it could hide them."""
    model, usual = found.model, _usual(found)
    stated, value = claim.objective, found.objective or ZERO
    far = stated is not None and abs(stated - value) > usual.relative * objective_size(model, value)
    if far and not all(wrong.tolerated for wrong in deviations.of_own_objective(claim, usual)):
        said = approximate(stated or ZERO)
        yield f"the answer states the objective {said}, which is not the value of its point"
    if truth is not None and truth.status == Status.INFEASIBLE:
        yield "the model has no exactly feasible point, so every bound holds; explain says why"
    best = found.objective if found.violation == 0 else found.witness_objective
    for wrong in of_bound(claim, model, best, usual):
        yield from [str(wrong)] * (not wrong.tolerated)


def _usual(found: Certification) -> Tolerance:
    """The tolerance of `verify`, which allows for the printed digits."""
    return Standard.of(max(found.tolerance, DEFAULT_TOLERANCE), None).tolerance


def _notes(found: Certification, claim: SolverClaim) -> Iterator[str]:
    """What the verdict does not say, and the likely cause of a refutation."""
    model, settings, point, usual = found.model, claim.settings, claim.primal, _usual(found)
    if point is None:
        return
    if found.verdict != "refuted" and found.violation:
        yield _NOT_EXACT
    if settings.sense not in (None, model.sense):
        yield f"the solver {settings.sense}imised; to read it so, give --sense {settings.sense}"
    if found.verdict != "refuted":
        return
    printed = point.precision.relative
    if (found.violation or ZERO) > found.tolerance:
        from ..verification.integer import leaks_of

        if leaks := [leak for leak in leaks_of(point, usual) if not leak.tolerated]:
            yield f"an integer column leaks: {leaks[0]}"
        elif (found.violation or ZERO) <= _SLIGHT + 10 * printed:
            yield (
                "a solver's own tolerance, or the digits that it printed, can explain that; "
                f"to allow it, give --tolerance {just_above(found.violation or ZERO)}"
            )
    elif found.witness is not None and found.relative_gap and settings.lazy:
        yield "the solver had lazy constraints, which the better point may break"
    elif found.witness is not None and (gap := found.relative_gap):
        cause = "the printed digits may be the cause; " * (gap < 10 * printed)
        yield f"{cause}the answer is certified with --gap {just_above(gap)}"
