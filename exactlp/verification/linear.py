"""The verdict on a linear program: find the truth, starting from the answer, and compare."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from certificates import Model

from ..answers.answer import OPTIMAL
from ..answers.claim import GivenVector, SolverClaim
from ..result import Result
from ..watch import Watch
from . import deviations
from .deviations import Tolerance
from .judgement import DUAL_CHECKS, Deviation, Judgement
from .ruling import of_status, ruled
from .truth import Truth, find_truth


def judge_linear(model: Model, claim: SolverClaim, tolerance: Tolerance, watch: Watch) -> Judgement:
    """Solve exactly, and weigh each place where the claim differs from what was found."""
    truth = find_truth(model, claim, watch)
    watch.phase("judging")
    result = truth.result
    if truth.point is not None:
        claim = replace(claim, primal=truth.point)
    found = [*of_status(claim, result, tolerance, watch), *_of_optimum(claim, truth, tolerance)]
    return replace(
        ruled(claim, result, found, _measured(claim, result), tolerance),
        basis_optimal=truth.basis_optimal,
        pivots_away=None if truth.basis_optimal is None else result.pivots,
        notes=truth.notes,
    )


def _measured(claim: SolverClaim, result: Result) -> Iterator[str]:
    if claim.primal is not None:
        yield "primal feasibility"
    if claim.primal is not None and result.objective is not None:
        yield "optimality"
    if claim.objective is not None and result.objective is not None:
        yield "stated objective"
    if claim.dual is not None and (claim.primal or result.objective is not None):
        yield from DUAL_CHECKS


def _of_optimum(claim: SolverClaim, truth: Truth, tolerance: Tolerance) -> Iterator[Deviation]:
    result = truth.result
    model, optimum = result.model, result.objective
    if claim.status == OPTIMAL and truth.singular and not (claim.primal or claim.dual):
        yield Deviation("the basis is singular, so it stands for no point", check="basis")
    if claim.primal is not None:
        yield from deviations.of_point(claim.primal, optimum, tolerance)
    if claim.objective is not None and optimum is not None:
        stated = claim.objective, claim.objective_radius
        yield from deviations.of_objective(model, *stated, optimum, tolerance)
    if claim.dual is not None:
        # Optimal duals are complementary to every optimal point, so ours can stand in for theirs.
        point = claim.primal or (
            None if optimum is None else GivenVector(model, result.primal or {})
        )
        if point is not None:
            yield from deviations.of_duals(claim.dual, point, optimum, tolerance)
