"""The verdict on a linear program: find the truth, starting from the answer, and compare.

If the truth is not found in time, all that needs no optimum is still judged: the point, its stated
objective, the dual values and a ray. A bound from floating-point duals then gives the gap so far.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, suppress
from dataclasses import replace
from typing import TypeAlias

from certificates import Model
from certificates.rational import ZERO, parse_number

from ..answers.answer import FEASIBLE, OPTIMAL
from ..answers.claim import GivenVector, SolverClaim
from ..result import Result
from ..text.numerals import just_above
from ..watch import LimitReached, Watch
from . import deviations
from .deviations import DEFAULT_TOLERANCE, Tolerance
from .judgement import DUAL_CHECKS, Deviation, Judgement, Ruling
from .ruling import GRACE_SECONDS, STOPS, of_status, ruled, unfinished
from .truth import Truth, find_truth, is_dear

_LARGE = 100_000  # nonzeros; the bound of a smaller model is found in the grace after a stop

#: A context for the exact solve. It is told whether the point is feasible, if there is a point.
AroundSolve: TypeAlias = Callable[[Model, bool | None], AbstractContextManager[object]]


def judge_linear(
    model: Model, claim: SolverClaim, tolerance: Tolerance, watch: Watch, around: AroundSolve
) -> Judgement:
    """Weigh the point, solve exactly, and weigh each place where the claim differs from that."""
    found = [*deviations.of_point(claim.primal, tolerance)] if claim.primal else []
    feasible = all(each.tolerated for each in found) if claim.primal else None
    so_far = None
    try:
        with around(model, feasible):
            may_run_out = watch.remaining() is not None and model.nonzeros >= _LARGE
            if feasible and (may_run_out or is_dear(model)):  # first, while there is time
                so_far = _gap_so_far(model, claim, tolerance, watch)
            truth = find_truth(model, claim, watch)
    except STOPS as stop:
        truth = Truth(unfinished(model, watch, stop))
    if feasible and (so_far is None or so_far.bound is None) and not truth.result.settled:
        with suppress(*STOPS):
            so_far = _gap_so_far(model, claim, tolerance, Watch(GRACE_SECONDS))
    with suppress(LimitReached):
        watch.phase("judging")
    result = truth.result
    so_far = None if result.settled else so_far
    if truth.point is not None:
        claim = replace(claim, primal=truth.point)
        found += deviations.of_point(truth.point, tolerance)
    found += [*of_status(claim, result, tolerance, watch), *_of_optimum(claim, truth, tolerance)]
    judgement = ruled(claim, result, found, _measured(claim, result), tolerance)
    return replace(
        judgement,
        verdict=Ruling.LIMIT if judgement and not result.settled else judgement.verdict,
        basis_optimal=truth.basis_optimal,
        pivots_away=None if truth.basis_optimal is None else result.pivots,
        notes=(*truth.notes, *_on_checking(so_far)),
        so_far=so_far,
    )


def _gap_so_far(
    model: Model, claim: SolverClaim, tolerance: Tolerance, watch: Watch
) -> Result | None:
    """The theorem of `certify` about the point, with the best bound that floats find in time."""
    from ..safe_bounds import AnswerProver

    point = claim.primal.values if claim.primal else {}
    allowed = min(tolerance.relative, DEFAULT_TOLERANCE)
    prover = AnswerProver(model, point, allowed, DEFAULT_TOLERANCE)
    if not prover.result.verdict:  # the checker knows nothing of printed digits
        if (allowed := parse_number(just_above(prover.measured.violation))) >= 1:
            return None
        prover = AnswerProver(model, point, allowed, DEFAULT_TOLERANCE)
    with suppress(LimitReached, MemoryError):
        prover.search(watch, [*claim.dual.values.values()] if claim.dual else None, claim.places)
    return prover.result


def _on_checking(so_far: Result | None) -> Iterator[str]:
    verdict = None if so_far is None else so_far.verdict
    if verdict is not None and (violation := verdict.violation or ZERO) > DEFAULT_TOLERANCE:
        yield f"to check the certificate of this point, give --tolerance {just_above(violation)}"


def _measured(claim: SolverClaim, result: Result) -> Iterator[str]:
    if claim.primal is not None:
        yield "primal feasibility"
    if claim.primal is not None and result.objective is not None and claim.status != FEASIBLE:
        yield "optimality"
    if claim.objective is not None and (result.objective is not None or _is_open(claim, result)):
        yield "stated objective"
    if claim.dual is not None and (claim.primal or result.objective is not None):
        yield from DUAL_CHECKS


def _is_open(claim: SolverClaim, result: Result) -> bool:
    """Whether there is a point, and no optimum that it must have the value of."""
    return claim.primal is not None and (claim.status == FEASIBLE or not result.settled)


def _of_optimum(claim: SolverClaim, truth: Truth, tolerance: Tolerance) -> Iterator[Deviation]:
    result = truth.result
    model, optimum = result.model, result.objective
    if claim.status == OPTIMAL and truth.singular and not (claim.primal or claim.dual):
        yield Deviation("the basis is singular, so it stands for no point", check="basis")
    if claim.primal is not None and optimum is not None:
        too_good = model.sign * (optimum - claim.primal.objective) > 0
        if too_good or claim.status != FEASIBLE:
            yield from deviations.of_value(claim.primal, optimum, tolerance)
    if _is_open(claim, result):
        # Two values that are each within the tolerance of the optimum may differ by twice that.
        twice = replace(tolerance, relative=2 * tolerance.relative)
        yield from deviations.of_own_objective(claim, twice)
    elif claim.objective is not None and optimum is not None:
        stated = claim.objective, claim.objective_radius
        yield from deviations.of_objective(model, *stated, optimum, tolerance)
    if claim.dual is not None:
        # Optimal duals are complementary to every optimal point, so ours can stand in for theirs.
        point = claim.primal or (
            None if optimum is None else GivenVector(model, result.primal or {})
        )
        if point is not None:
            yield from deviations.of_duals(claim.dual, point, optimum, tolerance)
