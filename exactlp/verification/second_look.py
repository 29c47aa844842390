"""A second look at a refuted answer: is it the solver that is wrong, or the model's last digits?

A model that was built in floating point seldom balances exactly. Read digit for digit it may be
infeasible, or have another optimum, and a right answer is then refuted. So the answer is judged
again under the readings that forgive rounding. The verdict stays, since it is true of the model as
written. But if the answer holds under one of them, the judgement names rounding as the cause.

Only long numbers can earn this excuse. `--floats simplest` changes no others. `--widen` moves every
row, so the answer must also hold when only the rows with long numbers are moved. A thin margin
among short numbers, or the opposite sense, gets a note and no excuse.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

from certificates import Model, Status
from certificates.rational import ZERO, Rational
from certificates.readings import amount_text, reread

from .. import rounding
from ..answers.claim import SolverClaim
from .judgement import DUAL_CHECKS, POINT_CHECKS, Judgement, Ruling
from .refusals import is_too_good

_THIN_MARGINS = Rational(1, 10**9), Rational(1, 10**7)  # solvers forgive 1e-7 to 1e-6
_ROUNDING_AT_MOST = Rational(1, 10**8)  # of a row's size; a larger violation is the point's own
_GIVE_BOUNDS = "no reading undoes that, but bounds of a realistic size on the columns do"


def reconsidered(
    first: Judgement, claim: SolverClaim, look: Callable[[Model], Judgement]
) -> Judgement:
    """The same judgement, with a `cause` if rounding explains it, or a note if a reading does."""
    cut_short = not first.result.settled and (not first.result.integer or first.result.cautions)
    if (first.result.interrupted or cut_short) or any(
        found.check in POINT_CHECKS and (found.relative or ZERO) > _ROUNDING_AT_MOST
        for found in first.violations
        if not found.tolerated
    ):
        return first
    judgement = _with_rounding(first, look)
    if judgement.cause or first.point_feasible is False:
        return judgement
    note = _thin_margin(first, look) or _opposite_sense(first, claim, look)
    return _noted(judgement, note) if note else judgement


def _thin_margin(first: Judgement, look: Callable[[Model], Judgement]) -> str | None:
    """Widening adds points, so it can only help an answer that is too good to be true."""
    infeasible = first.status == Status.INFEASIBLE
    if first.model.widen or not (infeasible or is_too_good(first)):
        return None
    for width in _THIN_MARGINS:
        second = look(reread(first.model, widen=width))
        if second or (infeasible and second.result.primal is not None):
            where = rounding.conflict(first.result) if infeasible else None
            return (
                "the refutation rests on a margin far inside a solver's tolerance"
                f"{f' ({where})' if where else ''}; with --widen {amount_text(width)} "
                + ("the answer holds" if second else "the model is feasible")
            )
    return None


def _opposite_sense(
    first: Judgement, claim: SolverClaim, look: Callable[[Model], Judgement]
) -> str | None:
    """Some solvers pass over the OBJSENSE of an MPS file, and their answers do not say so."""
    model, source = first.model, first.model.source
    in_doubt = source and "MPS" in source.format and model.sense == "max" and not source.sense
    if claim.settings.sense or not in_doubt or first.failed <= {*DUAL_CHECKS}:
        return None
    if not look(reread(model, sense="min")):
        return None
    return (
        "the answer holds with --sense min: the solver seems to have passed over the file's "
        "OBJSENSE, as CBC does. Tell it to maximise by an option of its own"
    )


def _with_rounding(first: Judgement, look: Callable[[Model], Judgement]) -> Judgement:
    model, failing = first.model, None
    doubts = rounding.row_doubts(model, first.claimed_primal)
    for flags, reading in _readings(model, doubts):
        second = look(reading)
        if second.verdict == Ruling.LIMIT:
            return _noted(first, f"the time ran out before it was judged with {' '.join(flags)}")
        if not second:
            failing = (flags, second) if second.status != first.status else failing
        elif _owed_to_long_numbers(model, reading, doubts, look):
            return replace(first, cause="rounding", holds_with=flags, imbalance=_imbalance(first))
    if failing is not None and doubts:
        flags, second = failing
        return _noted(
            first,
            f"with {' '.join(flags)} the model is no longer {first.status}, "
            f"but the answer still fails: {second.violations[0]}",
        )
    if thin := rounding.thin_ray(first.result):
        why = f"the model is unbounded by no more than its costs' rounding: {thin}"
        return _noted(first, f"{why}; {_GIVE_BOUNDS}")
    if (value := first.point_objective) is not None and (far := rounding.far(first.result, value)):
        return _noted(first, f"{far}; {_GIVE_BOUNDS}")
    return first


def _readings(model: Model, doubts: dict[int, Rational]) -> Iterator[tuple[list[str], Model]]:
    """The simplest reading comes first: it proves something of the very model that was meant."""
    if meant := rounding.simplified(model):
        yield ["--floats", "simplest"], meant
    for width in rounding.widths(model, doubts):
        yield ["--widen", amount_text(width)], reread(model, widen=width)


def _owed_to_long_numbers(
    model: Model, reading: Model, doubts: dict[int, Rational], look: Callable[[Model], Judgement]
) -> bool:
    if reading.widen is None or len(doubts) == len(model.row_names):
        return True
    return bool(look(rounding.loosened(model, doubts, reading.widen)))


def _imbalance(first: Judgement) -> str | None:
    """Where the rounding lies, as the truth's own certificate shows it."""
    result, value = first.result, first.point_objective
    if result.status == Status.INFEASIBLE:
        return rounding.conflict(result)
    if result.certificate and result.certificate.dual and result.objective is not None:
        # Rows that all but cancel get huge multipliers, through which their imbalance moves the
        # optimum.
        value = first.claimed_objective if value is None else value
        if value is not None and first.violations[0].check in ("optimality", "stated objective"):
            return rounding.imbalance(result.certificate.dual, result.objective - value)
    return rounding.thin_ray(result)


def _noted(judgement: Judgement, note: str) -> Judgement:
    return replace(judgement, notes=(*judgement.notes, note))
