"""What the verdicts on linear and on integer models share: the status, and the summing up."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from heapq import nsmallest

from certificates import Model, Status, Violation
from certificates.model import Side
from certificates.rational import ZERO, Rational

from ..answers.answer import CUT_OFF, EITHER, FEASIBLE, IMPROVING, INFEASIBLE, OPTIMAL, UNBOUNDED
from ..answers.claim import SolverClaim
from ..lp.entry import solve_linear
from ..result import Result
from ..watch import LimitReached, Watch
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
    FEASIBLE: (Status.OPTIMAL, Status.UNBOUNDED),
    CUT_OFF: (Status.OPTIMAL, Status.INFEASIBLE),
}
#: What may end the work early. All that is known by then is kept.
STOPS = LimitReached, KeyboardInterrupt, MemoryError
GRACE_SECONDS = 1.0  #: for a cheap step that is taken even if the time is up


def unfinished(model: Model, watch: Watch, stop: BaseException) -> Result:
    """The result of work that one of `STOPS` has ended."""
    cautions = ("the memory ran out",) * isinstance(stop, MemoryError)
    interrupted = isinstance(stop, KeyboardInterrupt)
    return Result(
        model, None, None, seconds=watch.seconds(), interrupted=interrupted, cautions=cautions
    )


def said_by(stop: BaseException) -> tuple[str, ...]:
    """The note that a limit comes with, if it has one."""
    return stop.args if isinstance(stop, LimitReached) else ()


def of_status(
    claim: SolverClaim, result: Result, tolerance: Tolerance, watch: Watch
) -> Iterator[Deviation]:
    """Where the claimed status and bound, or a ray that backs them, contradict the truth."""
    status = result.status if result.settled else Status.LIMIT
    fact = contradiction(claim, status, result.objective, result.bound)
    if claim.status == IMPROVING and result.status == Status.INFEASIBLE:
        fact = None if _has_improving_ray(result.model, watch) else "has no improving ray"
    if fact is not None:
        yield Deviation(f"the answer says {claim.status}, but the model {fact}", check="status")
    yield from of_bound(claim, result.model, result.objective, tolerance)
    if claim.status == FEASIBLE and claim.bound is not None and status == Status.UNBOUNDED:
        yield Deviation("the answer states a bound, but the model is unbounded", check="status")
    if claim.ray is not None:
        yield from deviations.of_ray(claim.ray, tolerance)
    if claim.farkas is not None:
        yield from deviations.of_farkas(claim.farkas, tolerance)


def of_bound(claim: SolverClaim, model: Model, best: Side, tolerance: Tolerance) -> list[Deviation]:
    """How the value of a checked point beats the stated bound or the cutoff, if it does."""
    if claim.bound is None or best is None or model.sign * (claim.bound - best) <= 0:
        return []
    what = "stated bound" if claim.settings.cutoff is None else "cutoff"
    wording = f"the {what} {{found}} is beaten by a checked point's {{expected}}, by {{difference}}"
    room = deviations.stated_room(model, best, tolerance, claim.bound_radius)
    return [room.weigh("stated bound", Violation(wording, found=claim.bound, expected=best))]


def contradiction(claim: SolverClaim, status: Status, best: Side, bound: Side) -> str | None:
    """What is known of a model that rules the claim out. At a limit, a point or a bound may."""
    fitting: set[Status] = {*_FITTING[claim.status]}
    if claim.settings.cutoff is not None:
        fitting.add(Status.OPTIMAL)
    if claim.status == FEASIBLE and claim.primal is None:
        return None
    if status != Status.LIMIT:
        fact = "has an optimum" if status == Status.OPTIMAL else f"is {status}"
        return None if status in fitting else fact
    if best is not None and bound is not None and Status.OPTIMAL not in fitting:
        return "has an optimum"
    if best is not None and fitting == {Status.INFEASIBLE}:
        return "has a feasible point"
    return "is bounded" if bound is not None and fitting == {Status.UNBOUNDED} else None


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
        claimed_bound=claim.bound,
    )


def _gravity(deviation: Deviation) -> tuple[bool, int, Rational]:
    rank = _ORDER.index(deviation.check) if deviation.check in _ORDER else 1
    return deviation.tolerated, 0 if deviation.tolerated else rank, -(deviation.relative or ZERO)
