"""The answers that are neither right nor wrong as far as anyone can tell, and get no verdict."""

from __future__ import annotations

from certificates import InputError, Status
from certificates.errors import quoted
from certificates.rational import Rational, approximate

from ..answers.answer import IMPROVING, UNBOUNDED, NoAnswerError, no_answer
from ..answers.claim import SolverClaim
from ..text.numerals import listed
from . import deviations
from .deviations import Tolerance
from .judgement import POINT_CHECKS, Deviation, Judgement, Ruling

# Printed digits may excuse an error of a hundred times their own, within these shares of its scale.
_TIMES_THE_DIGITS, _LEAST_SHARE, _MOST_SHARE = 100, Rational(1, 1000), Rational(1, 20)
_OF_THE_POINT = (*POINT_CHECKS, "optimality", "stated objective", "stated bound")


def require_judgeable(judgement: Judgement, claim: SolverClaim, file: str | None) -> None:
    """Refuse an answer that passes only by its coarse digits, or fails only by unseen rows."""
    if judgement.verdict == Ruling.REFUTED:
        if claim.settings.lazy and _may_be_owed_to_lazy_rows(judgement):
            raise InputError(
                "the answer cannot be judged: the solver had lazy constraints, which the model "
                f"lacks. Without them, {judgement.violations[0]}. Add them to the model as rows",
                file,
            )
        return
    share = min(max(_TIMES_THE_DIGITS * judgement.rounding, _LEAST_SHARE), _MOST_SHARE)
    for found in judgement.violations:
        if found.check in _OF_THE_POINT and found.by_digits > share:
            raise InputError(
                f"the printed digits are too coarse to judge the answer: {found}, and the digits "
                "that were left out may or may not explain that. Save the answer with more digits",
                file,
            )


def _may_be_owed_to_lazy_rows(judgement: Judgement) -> bool:
    """More rows may remove better points, but make no point feasible and no model unbounded."""
    if judgement.status == Status.INFEASIBLE or judgement.claimed in (UNBOUNDED, IMPROVING):
        return False
    of_itself = {*POINT_CHECKS, *["stated objective"] * judgement.result.integer}
    return not judgement.failed & of_itself and not is_too_good(judgement)


def is_too_good(judgement: Judgement) -> bool:
    """Whether an answer fails by claiming a value beyond the proved bound."""
    stated, value, bound = judgement.claimed_objective, judgement.point_objective, judgement.bound
    value = stated if value is None else value
    if value is None or bound is None or not judgement.failed & {"optimality", "stated objective"}:
        return False
    return judgement.model.sign * (bound - value) > 0


def stopped_error(claim: SolverClaim, file: str | None, tolerance: Tolerance) -> NoAnswerError:
    """The error for a run that stands by nothing. It says whether the point is feasible."""
    words, line = (claim.stopped.value, claim.stopped.line) if claim.stopped else ("feasible", None)
    why = f"its status is {quoted(str(words))}, which claims nothing"
    if (point := claim.primal) is not None:
        found = list(deviations.of_feasibility(point, tolerance))
        if broken := [deviation for deviation in found if not deviation.tolerated]:
            why += f"; the point that it left is not feasible: {_breaks(broken)}"
        else:
            how = "feasible within the tolerance" if found else "exactly feasible"
            value = approximate(point.objective)
            why += f"; the point that it left is {how}, with the value {value}"
            why += " (exactlp bound --point says how far that can be from the optimum)"
    return no_answer(why, file, line)


def _breaks(broken: list[Deviation]) -> str:
    if len(broken) == 1:
        return str(broken[0])
    names = [f"{deviation.kind} {quoted(deviation.name or '')}" for deviation in broken[:5]]
    worst = max(broken, key=lambda deviation: deviation.relative or 0)
    return f"it breaks {listed(names, len(broken))}; at worst, {worst}"
