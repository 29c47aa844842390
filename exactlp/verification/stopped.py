"""A run that stopped early claims nothing, so it gets no verdict. Its point can still be tested."""

from __future__ import annotations

from certificates.errors import quoted
from certificates.rational import approximate

from ..answers.answer import Answer, NoAnswerError, no_answer
from ..answers.claim import SolverClaim
from ..text.numerals import listed
from . import deviations
from .deviations import Tolerance
from .judgement import Deviation


def stopped_error(claim: SolverClaim, answer: Answer | None, tolerance: Tolerance) -> NoAnswerError:
    """The error for such an answer, which says whether the point that it left is feasible."""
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
    return no_answer(why, answer.file if answer else None, line)


def _breaks(broken: list[Deviation]) -> str:
    if len(broken) == 1:
        return str(broken[0])
    names = [f"{deviation.kind} {quoted(deviation.name or '')}" for deviation in broken[:5]]
    worst = max(broken, key=lambda deviation: deviation.relative or 0)
    return f"it breaks {listed(names, len(broken))}; at worst, {worst}"
