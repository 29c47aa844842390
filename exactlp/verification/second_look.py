"""A second look at a refuted answer: is it the solver that is wrong, or the model's last digits?

A model that was built in floating point seldom balances exactly. Read digit for digit it may be
infeasible, or have another optimum, and a right answer is then refuted. So the answer is judged
again under the readings that forgive rounding. The verdict stays, since it is true of the model as
written. But if the answer holds under one of them, the judgement names rounding as the cause.

Only long numbers can earn this excuse. `--floats simplest` changes no others. `--widen` moves every
row, so the answer must also hold when only the rows with long numbers are moved.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

from certificates import Model, Status
from certificates.rational import ZERO, Rational
from certificates.readings import amount_text, reread

from .. import rounding
from .judgement import Judgement, Ruling

_POINT_CHECKS = ("primal feasibility", "integrality", "leak")
_ROUNDING_AT_MOST = Rational(1, 10**8)  # of a row's size; a larger violation is the point's own
_GIVE_BOUNDS = "no reading undoes that, but bounds of a realistic size on the columns do"


def reconsidered(first: Judgement, look: Callable[[Model], Judgement]) -> Judgement:
    """The same judgement, with its `cause` and `holds_with` if rounding explains it."""
    model, failing = first.model, None
    if first.result.interrupted or any(
        found.check in _POINT_CHECKS and (found.relative or ZERO) > _ROUNDING_AT_MOST
        for found in first.violations
        if not found.tolerated
    ):
        return first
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
