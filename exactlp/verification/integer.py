"""The verdict on an integer model.

1. The point is judged as it stands: rows, bounds and integrality.
2. Its integer columns are rounded, and the others solved for exactly. A row such as x ≤ 10⁹ y lets
   x be 100 while y = 10⁻⁷ passes for 0, and this step finds that leak.
3. The search looks for a better point and proves a bound, starting from the point of step 2.

The answer holds if a checked point is about as good as it says, and the bound leaves no room for
one that is better by more than the gap. A run that stopped early need only be as good as it says,
and have a true bound.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace

from certificates import Model, Status, Violation
from certificates.errors import quoted
from certificates.model import Side
from certificates.rational import ZERO, Rational, approximate

from ..answers.answer import CUT_OFF, FEASIBLE, OPTIMAL
from ..answers.claim import GivenVector, SolverClaim
from ..mip import completed, search
from ..result import Result
from ..watch import LimitReached, Watch
from . import deviations
from .deviations import DEFAULT_GAP, Room, Standard, Tolerance
from .judgement import Deviation, Judgement, Ruling
from .ruling import STOPS, contradiction, of_bound, of_status, ruled, unfinished

# Once the verdict is decided, the search may take this much more to reach the optimum itself.
_PATIENCE_SECONDS, _PATIENCE_SHARE = 3.0, 1.0


@dataclass(frozen=True)
class _Value:
    """The value that an answer claims, and how far the truth may lie from it on either side."""

    subject: str
    value: Rational
    sign: int
    worse: Room  #: by how much it may be worse than the optimum
    better: Room  #: by how much it may be better
    optimal: bool  #: whether it is claimed to be the optimum

    def deviations(self, best: Side, bound: Side) -> Iterator[Deviation]:
        """How it is worse than a checked point, or better than a proved bound."""
        settled = best == bound
        if self.optimal and best is not None and self.sign * (self.value - best) > 0:
            other = "the optimum" if settled else "a checked point's"
            yield self._deviation(f"worse than {other}", best, self.worse)
        if bound is not None and self.sign * (bound - self.value) > 0:
            other = "the optimum" if settled else "the proved bound"
            yield self._deviation(f"beyond {other}", bound, self.better)

    def _deviation(self, how: str, other: Rational, room: Room) -> Deviation:
        wording = f"{self.subject} {{found}} is {how} {{expected}} by {{difference}}"
        return room.weigh("optimality", Violation(wording, found=self.value, expected=other))

    def reached_by(self, best: Side) -> bool:
        """Whether a checked point shows that the value is not too good to be true."""
        return best is not None and self.sign * (best - self.value) <= self.better.allowed

    def holds(self, best: Side, bound: Side) -> bool:
        """Whether the optimum, which lies between the two, must be near enough."""
        near = bound is not None and self.sign * (self.value - bound) <= self.worse.allowed
        return (near or not self.optimal) and self.reached_by(best)


def judge_integer(model: Model, claim: SolverClaim, standard: Standard, watch: Watch) -> Judgement:
    """Take the three steps, for as long as the watch allows. What is proved by then is kept."""
    point, tolerance = claim.primal, standard.tolerance
    found: list[Deviation] = []
    mended = result = None
    if point is not None:
        found += deviations.of_feasibility(point, tolerance)
        # Within the gap the optimum may be anywhere, so the objective is held to its own point.
        found += deviations.of_own_objective(claim, tolerance)
        try:
            mended = completed(model, point.values, watch)
        except STOPS as stop:
            result = None if isinstance(stop, LimitReached) else unfinished(model, watch, stop)
    leaks = [] if point is None or _refutes(found) else leaks_of(point, tolerance)
    sound = mended is not None and mended.objective is not None and not _refutes(leaks)
    value = _value_of(model, claim, standard, sound=sound)
    if mended is not None and value is not None and _falls_short(mended, value):
        found += [leak for leak in leaks if not leak.tolerated]

    def holds(best: Side, bound: Side) -> bool:
        if claim.status not in (FEASIBLE, CUT_OFF) and claim.settings.cutoff is None:
            return value is not None and value.holds(best, bound)
        confirmed = bound is not None and not _refutes(of_bound(claim, model, bound, tolerance))
        return (claim.bound is None or confirmed) and (value is None or value.holds(best, bound))

    def decided(best: Side, bound: Side) -> bool:
        if _refutes(found) or contradiction(claim, Status.LIMIT, best, bound):
            return True
        against = [*value.deviations(best, bound)] if value else []
        return holds(best, bound) or _refutes(against + of_bound(claim, model, best, tolerance))

    start = mended.primal if mended else None
    try:
        result = result or search(
            model, watch, start=start, enough=_Patience(decided, watch).enough
        )
    except STOPS as stop:
        result = replace(unfinished(model, watch, stop), point=start)
    best, bound = result.objective, result.bound
    found += of_status(claim, result, tolerance, Watch())
    if value is not None:
        found += value.deviations(best, bound)
    if _refutes(found) and not any(deviation.check == "leak" for deviation in found):
        # Even a leak that its row's tolerance covers is the likely cause of a value too good.
        too_good = value is not None and not value.reached_by(best)
        found += [replace(leak, tolerated=False) for leak in leaks[:1] if too_good]
    judgement = ruled(claim, result, found, _measured(claim, result), tolerance)
    if judgement.verdict != Ruling.REFUTED and not result.settled:
        if not holds(best, bound):
            judgement = replace(judgement, verdict=Ruling.LIMIT)
        elif claim.status == OPTIMAL:
            judgement = replace(judgement, verdict=Ruling.WITHIN_TOLERANCE)
    return replace(judgement, gap_allowed=standard.gap, unjudged=tuple(_unjudged(claim, result)))


class _Patience:
    """Ends the search a while after the verdict is decided. A small model is settled by then."""

    def __init__(self, decided: Callable[[Side, Side], bool], watch: Watch) -> None:
        self._decided, self._watch = decided, watch
        self._until: float | None = None

    def enough(self, best: Side, bound: Side) -> bool:
        if self._until is None and self._decided(best, bound):
            self._until = self._watch.elapsed() * (1 + _PATIENCE_SHARE) + _PATIENCE_SECONDS
        return self._until is not None and self._watch.elapsed() >= self._until


def _refutes(found: list[Deviation]) -> bool:
    return any(not deviation.tolerated for deviation in found)


def _value_of(
    model: Model, claim: SolverClaim, standard: Standard, *, sound: bool
) -> _Value | None:
    """`sound` says that the point's integer part belongs to a feasible point, and does not leak."""
    point, tolerance = claim.primal, standard.tolerance
    if point is not None:
        subject, value = "the point's value", point.objective
        printing = deviations.objective_rounding(point, tolerance)
        room = deviations.objective_room(model, value, tolerance, printing)
    elif claim.objective is not None and claim.status == OPTIMAL:
        subject, value = "the stated objective", claim.objective
        room = deviations.stated_room(model, value, tolerance, claim.objective_radius)
    else:
        return None
    # Solvers count the constant in their gap. A sound point may gain a little from the tolerance of
    # its rows, which a larger gap does not increase.
    worse = room.plus(max(standard.gap * abs(value), standard.absolute_gap))
    better = room.plus(min(standard.gap, DEFAULT_GAP) * room.scale if sound else ZERO)
    return _Value(subject, value, model.sign, worse, better, claim.status != FEASIBLE)


def _falls_short(mended: Result, value: _Value) -> bool:
    """Whether the point, once its integer columns are whole, is no longer worth what it says."""
    if mended.objective is None:
        return mended.status == Status.INFEASIBLE
    allowed = max(value.worse.allowed, value.better.allowed)
    return value.sign * (mended.objective - value.value) > allowed


def leaks_of(point: GivenVector, tolerance: Tolerance) -> list[Deviation]:
    """The rows that hold only as long as some integer column is not quite whole, worst first."""
    model, values = point.model, dict(point.values)
    moved = {}
    for j in model.integers:
        name = model.column_names[j]
        if values[name].denominator != 1:
            moved[j], values[name] = values[name], Rational(round(values[name]))
    found = deviations.of_point(replace(point, values=values), tolerance) if moved else ()
    leaks = [
        _leak(model, broken, moved)
        for broken in found
        if broken.kind == "row" and not moved.keys().isdisjoint(_row(model, broken))
    ]
    return sorted(leaks, key=lambda leak: (leak.tolerated, -(leak.error or ZERO)))


def _row(model: Model, broken: Deviation) -> Mapping[int, Rational]:
    return model.rows[model.row_index[broken.name or ""]]


def _leak(model: Model, broken: Deviation, moved: dict[int, Rational]) -> Deviation:
    line = _row(model, broken)
    j = max(moved.keys() & line.keys(), key=lambda j: abs(line[j] * (moved[j] - round(moved[j]))))
    column = quoted(model.column_names[j]).replace("{", "{{").replace("}", "}}")
    rounded = f"once column {column} is rounded from {approximate(moved[j])} to {round(moved[j])}"
    return replace(broken, wording=f"{rounded}, {broken.wording}", check="leak")


def _measured(claim: SolverClaim, result: Result) -> Iterator[str]:
    if claim.primal is not None:
        yield from ("primal feasibility", "integrality")
    valued = claim.status != FEASIBLE and (claim.primal or claim.objective is not None)
    if result.status == Status.OPTIMAL and valued:
        yield "optimality"
    if claim.primal is not None and claim.objective is not None:
        yield "stated objective"


def _unjudged(claim: SolverClaim, result: Result) -> Iterator[str]:
    if claim.bound is not None and not result.settled:
        proved = result.bound
        if proved is None or result.model.sign * (claim.bound - proved) > 0:
            yield "the stated bound, as far as it goes beyond the proved one"
    if claim.gap:
        yield "the stated gap"
