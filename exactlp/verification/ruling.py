"""What the verdicts on linear and on integer models share: the status, and the summing up."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from heapq import nsmallest

from certificates import Model, Status
from certificates.model import Side
from certificates.rational import ZERO, Rational

from ..answers.answer import EITHER, IMPROVING, INFEASIBLE, OPTIMAL, UNBOUNDED
from ..answers.claim import SolverClaim
from ..lp.entry import solve_linear
from ..result import Result
from ..watch import Watch
from . import deviations
from .deviations import Tolerance
from .judgement import DUAL_CHECKS, Deviation, Judgement, Ruling

_VIOLATIONS_KEPT = 100
#: A wrong status comes first, then a broken side, which is the cause of most else.
_ORDER = ("status", "primal feasibility", "optimality", "stated objective", *DUAL_CHECKS)
#: For each claim, the statuses under which it may be true.
_FITTING = {
    OPTIMAL: (Status.OPTIMAL,),
    INFEASIBLE: (Status.INFEASIBLE,),
    UNBOUNDED: (Status.UNBOUNDED,),
    EITHER: (Status.INFEASIBLE, Status.UNBOUNDED),
    IMPROVING: (Status.INFEASIBLE, Status.UNBOUNDED),
}


def of_status(
    claim: SolverClaim, result: Result, tolerance: Tolerance, watch: Watch
) -> Iterator[Deviation]:
    """Where the claimed status, or the ray or multipliers that back it, contradict the truth."""
    fact = contradiction(claim.status, result.status, result.objective, result.bound)
    if claim.status == IMPROVING and result.status == Status.INFEASIBLE:
        fact = None if _has_improving_ray(result.model, watch) else "has no improving ray"
    if fact is not None:
        yield Deviation(f"the answer says {claim.status}, but the model {fact}", check="status")
    if claim.ray is not None:
        yield from deviations.of_ray(claim.ray, tolerance)
    if claim.farkas is not None:
        yield from deviations.of_farkas(claim.farkas, tolerance)


def contradiction(claimed: str, status: Status, best: Side, bound: Side) -> str | None:
    """What is known of a model that rules the claim out. At a limit, a point or a bound may."""
    if status != Status.LIMIT:
        fact = "has an optimum" if status == Status.OPTIMAL else f"is {status}"
        return None if status in _FITTING[claimed] else fact
    if best is not None and bound is not None and claimed != OPTIMAL:
        return "has an optimum"
    if best is not None and claimed == INFEASIBLE:
        return "has a feasible point"
    return "is bounded" if bound is not None and claimed == UNBOUNDED else None


def _has_improving_ray(model: Model, watch: Watch) -> bool:
    """With every side moved to 0 the model is feasible, and has the same rays."""
    at_zero = {
        key: tuple(None if side is None else ZERO for side in getattr(model, key))
        for key in ("lower", "upper", "row_lower", "row_upper")
    }
    cone = replace(model, integers=frozenset(), **at_zero)  # type: ignore[arg-type]
    return solve_linear(cone, watch).status == Status.UNBOUNDED


def ruled(
    claim: SolverClaim,
    result: Result,
    found: Sequence[Deviation],
    measured: Iterable[str],
    tolerance: Tolerance,
) -> Judgement:
    """The judgement that these deviations amount to. `measured` names the checks that were made."""
    errors = dict.fromkeys(measured, ZERO)
    for deviation in found:
        if deviation.check in errors:
            errors[deviation.check] = max(errors[deviation.check], deviation.error or ZERO)
    worst = nsmallest(_VIOLATIONS_KEPT, found, key=_gravity)
    refuted = bool(worst) and not worst[0].tolerated
    numbers = [part for part in (claim.primal, claim.dual, claim.ray, claim.farkas) if part]
    return Judgement(
        Ruling.REFUTED if refuted else Ruling.WITHIN_TOLERANCE if worst else Ruling.EXACT,
        claim.status,
        result,
        tolerance.relative,
        max((part.precision.relative for part in numbers if tolerance.widened), default=ZERO),
        tuple(worst),
        claim.objective,
        claim.primal.values if claim.primal else None,
        claim.dual.values if claim.dual else None,
        claim.primal.objective if claim.primal else None,
        errors,
    )


def _gravity(deviation: Deviation) -> tuple[bool, int, Rational]:
    rank = _ORDER.index(deviation.check) if deviation.check in _ORDER else 1
    return deviation.tolerated, 0 if deviation.tolerated else rank, -(deviation.relative or ZERO)
