"""The likely causes of a refuted answer, where its numbers give one away."""

from __future__ import annotations

from collections.abc import Iterator

from certificates import Model
from certificates.errors import quoted
from certificates.rational import ONE, Rational, approximate

from ..answers.answer import FEASIBLE, SolverAnswer
from ..answers.claim import SolverClaim
from .deviations import DEFAULT_GAP
from .judgement import DUAL_CHECKS, Judgement, Ruling

WRONG_QUESTION = (
    "--relax asks the wrong question of an integer solver's answer, which this seems to be: it is "
    "judged as an answer to the relaxation. Leave out --relax to judge it as an answer to the "
    "integer model"
)
_NEAR = Rational(1, 10**5)


def notes_on(
    judgement: Judgement, claim: SolverClaim, solution: SolverAnswer | None
) -> Iterator[str]:
    """Hints for the reader. None of them changes the verdict."""
    if judgement.model.relaxed and (claim.integer or _is_whole(claim)):
        yield WRONG_QUESTION
    yield from _of_the_run(judgement, claim)
    if not (failed := judgement.failed):
        return
    model, stated, value = judgement.model, judgement.claimed_objective, judgement.point_objective
    if stated is not None and value is not None and not _near(stated, value):
        c0 = model.constant
        if c0 and (_near(stated, value - c0) or _near(stated, value - 2 * c0)):
            yield "the solver seems to have dropped the objective's constant, or reversed its sign"
        elif _near(stated, -value):
            yield "the stated objective has the opposite sign of the point's value"
        else:
            yield "the stated objective is not the value of the point that the answer lists"
    if solution is not None and solution.open_ended and solution.primal and claim.primal:
        absent = len(model.columns) - len(solution.primal.entries)
        if absent > 0 and claim.completion is None:
            yield (
                f"columns that are not listed ({absent:,} here) count as 0; "
                "if the file was cut short, nothing in it would show that"
            )
    if solution is not None and solution.claim is None and "status" in failed:
        yield "the answer states no status, so it was taken to claim that it is optimal"
    if (
        solution is not None
        and "primal feasibility" in failed
        and _order_is_unsure(solution, model)
    ):
        yield (
            "the values have no names, so they go by the order in which the LP file first mentions "
            "the columns; an MPS file keeps the solver's own order"
        )
    if failed == {"stated objective"} and value is not None:
        yield "the point holds, and only the stated objective fails"
    if failed <= set(DUAL_CHECKS) and value is not None:
        yield (
            "the point holds, and only the dual values fail; "
            "each must be the change of the objective for each unit that its side rises"
        )


def _of_the_run(judgement: Judgement, claim: SolverClaim) -> Iterator[str]:
    """What the run says of itself, where that bears on the verdict."""
    settings, allowed = claim.settings, judgement.gap_allowed
    if claim.status == FEASIBLE:
        words = f" ({quoted(str(claim.stopped.value))})" if claim.stopped else ""
        yield f"the run stopped early{words}, so it does not claim that it found the optimum"
    if settings.cutoff is not None:
        yield "the run had a cutoff, so it claims only that no feasible point is better than that"
    if settings.sense not in (None, judgement.model.sense):
        yield (
            f"the solver {settings.sense}imised, but the model as read is to be "
            f"{judgement.model.sense}imised; give --sense {settings.sense} to judge it so"
        )
    if judgement.verdict == Ruling.LIMIT and claim.primal and not judgement.result.interrupted:
        yield "exactlp certify proves how good this answer is without finding the exact optimum"
    if allowed is None or claim.status == FEASIBLE:
        return
    if allowed > DEFAULT_GAP and allowed == settings.gap:
        yield f"the solver was told to stop at a gap of {approximate(allowed, 3)}, which is allowed"
    if isinstance(absolute := settings.absolute_gap, Rational) and absolute > _NEAR:
        yield f"the run accepted an absolute gap of {approximate(absolute, 3)}"
    if judgement.failed == {"optimality"}:
        value, gap = judgement.point_objective or claim.objective, claim.gap
        if gap is None and value and claim.bound is not None:
            gap = abs((value - claim.bound) / value)
        if gap and gap > allowed:
            size = approximate(gap, 3)
            yield f"the solver itself states a gap of {size}; to allow one so large, give --gap"
        elif settings.gap_reached:
            yield "the solver says that it stopped at its gap; to allow the same one, give --gap"


def _order_is_unsure(solution: SolverAnswer, model: Model) -> bool:
    """Whether a solver's values go by position, beside a kind of file that may reorder columns."""
    values = solution.primal
    nameless = values and not values.typed and values.entries and values.entries[0].name is None
    return bool(nameless and model.source and model.source.format.endswith("LP"))


def _is_whole(claim: SolverClaim) -> bool:
    """Whether there is a point, with every integer column whole as far as a solver can tell."""
    if claim.primal is None:
        return False
    x = claim.primal.product
    return all(abs(x[j] - round(x[j])) <= _NEAR for j in claim.primal.model.integers)


def _near(a: Rational, b: Rational) -> bool:
    return abs(a - b) <= _NEAR * max(abs(a), abs(b), ONE)
