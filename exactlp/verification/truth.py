"""The true status and optimum, reached from where the answer stands."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from certificates import Certificate, Model, Options, Status, check, conditions
from certificates.rational import ZERO

from ..answers.answer import OPTIMAL
from ..answers.claim import GivenVector, SolverClaim
from ..linalg.elimination import length
from ..linalg.square import SingularError
from ..lp.basic import BasicSolution
from ..lp.entry import certificate_of, solve_linear
from ..problem import Effort, Outcome, Place, Problem
from ..result import Result
from ..watch import Watch
from .recovery import recover

_MANY_ROWS, _LONG_BITS = 5_000, 48


@dataclass(frozen=True)
class Truth:
    """A checked result, and what was learned of the given basis on the way."""

    result: Result
    basis_optimal: bool | None = None
    singular: bool = False
    point: GivenVector | None = None  #: the basic solution, if the basis is all that was given
    notes: tuple[str, ...] = ()


def is_dear(model: Model) -> bool:
    """Whether the exact optimum is likely to be slow: long entries in a large basis multiply up."""
    if len(model.row_names) < _MANY_ROWS:
        return False
    entries = (entry for column in model.columns for entry in column.values())
    return sum(length(entry) > _LONG_BITS for entry in entries) >= _MANY_ROWS


def find_truth(model: Model, claim: SolverClaim, watch: Watch) -> Truth:
    """Solve, doing no more than the answer leaves to do."""
    if claim.places is not None:
        return _from_basis(model, claim, claim.places, watch)
    if claim.primal and claim.dual and (own := _own_proof(model, claim.primal, claim.dual)):
        return Truth(replace(own, seconds=watch.seconds()))
    effort = Effort()
    start = recover(model, claim.primal, claim.dual, watch, effort)
    return Truth(solve_linear(model, watch, start=start, effort=effort))


def _own_proof(model: Model, x: GivenVector, y: GivenVector) -> Result | None:
    """The answer as a certificate, if it is one."""
    if any(conditions.primal_feasibility(model, x.product)):  # as it is for nearly all floats
        return None
    parts = x.objective, x.values, y.values
    certificate = Certificate(Status.OPTIMAL, *parts, options=Options.of(model))
    verdict = check(model, certificate)
    return Result(model, certificate, verdict) if verdict else None


def _from_basis(model: Model, claim: SolverClaim, given: Sequence[Place], watch: Watch) -> Truth:
    watch.phase("exact solution")
    problem, places = Problem.of(model), list(given)
    alone = claim.status == OPTIMAL and claim.primal is None
    notes: tuple[str, ...] = ()
    solution = point = None
    with suppress(SingularError):
        if claim.unsided:
            notes = _choose_sides(model, claim, places, watch)
        candidate = BasicSolution(problem, places, watch)
        x, y, solution = candidate.primal, candidate.dual, candidate
    if solution is not None:
        if alone:
            point = GivenVector(model, {name: x[j] for j, name in enumerate(model.column_names)})
        watch.phase("checking")
        certificate = certificate_of(model, Outcome(Status.OPTIMAL, solution.places, x, y))
        if verdict := check(model, certificate):
            result = Result(model, certificate, verdict, solution.places, seconds=watch.seconds())
            return Truth(result, True, False, point, notes)
    result = solve_linear(model, watch, start=solution or places)
    return Truth(result, False, solution is None, point, notes)


def _choose_sides(
    model: Model, claim: SolverClaim, places: list[Place], watch: Watch
) -> tuple[str, ...]:
    """Put each tight ranged row at the side that the point touches, or else that its dual wants."""
    n = len(model.columns)
    if claim.primal is not None:
        x = claim.primal.product
        for i in claim.unsided:
            middle = ((model.row_lower[i] or ZERO) + (model.row_upper[i] or ZERO)) / 2
            places[n + i] = "upper" if x[n + i] > middle else "lower"
        return ()
    y = BasicSolution(Problem.of(model), places, watch).dual  # it does not depend on the sides
    for i in claim.unsided:
        places[n + i] = "upper" if y.scaled[i] < 0 else "lower"
    return (
        f"the basis does not say at which side {len(claim.unsided):,} ranged rows are tight, so "
        "each was put where its dual value points; give the solution too, and it decides",
    )
