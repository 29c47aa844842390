"""The verdict on an integer model.

1. The point is judged as it stands: rows, bounds and integrality.
2. Its integer columns are rounded, and the others solved for exactly. A row such as x ≤ 10⁹ y lets
   x be 100 while y = 10⁻⁷ passes for 0, and this step finds that leak.
3. The search looks for a better point and proves a bound, starting from the point of step 2.

The answer holds if a checked point is about as good as it says, and the bound leaves no room for
one that is better by more than the gap.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

from certificates import Model, Status
from certificates.errors import quoted
from certificates.model import Side
from certificates.rational import ZERO, Rational, approximate

from ..answers.answer import OPTIMAL
from ..answers.claim import GivenVector, SolverClaim
from ..mip import completed, search
from ..result import Result
from ..watch import LimitReached, Watch
from . import deviations
from .deviations import DEFAULT_GAP, Standard, Tolerance
from .judgement import Deviation, Judgement, Ruling
from .ruling import contradiction, of_status, ruled

# Once the verdict is decided, the search may take this much more to reach the optimum itself.
_PATIENCE_SECONDS, _PATIENCE_SHARE = 3.0, 1.0


@dataclass(frozen=True)
class _Value:
    """The value that an answer claims, and how far the truth may lie from it on either side."""

    subject: str
    value: Rational
    sign: int
    scale: Rational
    worse: Rational  #: by how much it may be worse than the optimum
    better: Rational  #: by how much it may be better

    def deviations(self, best: Side, bound: Side) -> Iterator[Deviation]:
        """How it is worse than a checked point, or better than a proved bound."""
        settled = best == bound
        if best is not None and self.sign * (self.value - best) > 0:
            other = "the optimum" if settled else "a checked point's"
            yield self._deviation(f"worse than {other}", best, self.worse)
        if bound is not None and self.sign * (bound - self.value) > 0:
            other = "the optimum" if settled else "the proved bound"
            yield self._deviation(f"beyond {other}", bound, self.better)

    def _deviation(self, how: str, other: Rational, allowed: Rational) -> Deviation:
        wording, error = f"{self.subject} {{found}} is {how} {{expected}}", abs(self.value - other)
        parts = f"{wording} by {{difference}}", None, None, self.value, other
        return Deviation(*parts, "optimality", error / self.scale, error <= allowed)

    def reached_by(self, best: Side) -> bool:
        """Whether a checked point shows that the value is not too good to be true."""
        return best is not None and self.sign * (best - self.value) <= self.better

    def holds(self, best: Side, bound: Side) -> bool:
        """Whether the optimum, which lies between the two, must be near enough."""
        near = bound is not None and self.sign * (self.value - bound) <= self.worse
        return near and self.reached_by(best)


def judge_integer(model: Model, claim: SolverClaim, standard: Standard, watch: Watch) -> Judgement:
    """Take the three steps, for as long as the watch allows. What is proved by then is kept."""
    point, tolerance = claim.primal, standard.tolerance
    found: list[Deviation] = []
    mended = None
    if point is not None:
        found = [*deviations.of_feasibility(point, tolerance), *_of_stated(claim, point, tolerance)]
        with suppress(LimitReached):
            mended = completed(model, point.values, watch)
    leaks = [] if point is None or _refutes(found) else _leaks(point, tolerance)
    sound = mended is not None and mended.objective is not None and not _refutes(leaks)
    value = _value_of(model, claim, standard, sound=sound)
    if mended is not None and value is not None and _falls_short(mended, value):
        found += [leak for leak in leaks if not leak.tolerated]

    def decided(best: Side, bound: Side) -> bool:
        if _refutes(found) or contradiction(claim.status, Status.LIMIT, best, bound):
            return True
        return value is not None and (
            value.holds(best, bound) or _refutes(list(value.deviations(best, bound)))
        )

    result = search(
        model,
        watch,
        start=mended.primal if mended else None,
        enough=_Patience(decided, watch).enough,
    )
    best, bound = result.objective, result.bound
    found += of_status(claim, result, tolerance, Watch())
    found += _of_stated_bound(claim, result, tolerance)
    if value is not None:
        found += value.deviations(best, bound)
    if _refutes(found) and not any(deviation.check == "leak" for deviation in found):
        # Even a leak that its row's tolerance covers is the likely cause of a value too good.
        too_good = value is not None and not value.reached_by(best)
        found += [replace(leak, tolerated=False) for leak in leaks[:1] if too_good]
    judgement = ruled(claim, result, found, _measured(claim, result), tolerance)
    if judgement.verdict != Ruling.REFUTED and not result.settled:
        holds = value is not None and value.holds(best, bound)
        judgement = replace(judgement, verdict=Ruling.WITHIN_TOLERANCE if holds else Ruling.LIMIT)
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
    elif claim.objective is not None and claim.status == OPTIMAL:
        subject, value = "the stated objective", claim.objective
        printing = deviations.stated_rounding(model, claim.objective_radius, tolerance)
    else:
        return None
    scale, allowed = deviations.objective_room(model, value, tolerance, printing)
    # Solvers count the constant in their gap. A sound point may gain a little from the tolerance of
    # its rows, which a larger gap does not increase.
    worse = standard.gap * abs(value)
    better = min(standard.gap, DEFAULT_GAP) * scale if sound else ZERO
    return _Value(subject, value, model.sign, scale, allowed + worse, allowed + better)


def _falls_short(mended: Result, value: _Value) -> bool:
    """Whether the point, once its integer columns are whole, is no longer worth what it says."""
    if mended.objective is None:
        return mended.status == Status.INFEASIBLE
    return value.sign * (mended.objective - value.value) > max(value.worse, value.better)


def _leaks(point: GivenVector, tolerance: Tolerance) -> list[Deviation]:
    """The rows that hold only as long as some integer column is not quite whole, worst first."""
    model, values = point.model, dict(point.values)
    moved = {}
    for j in model.integers:
        name = model.column_names[j]
        if values[name].denominator != 1:
            moved[j], values[name] = values[name], Rational(round(values[name]))
    found = deviations.of_point(replace(point, values=values), None, tolerance) if moved else ()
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


def _of_stated(claim: SolverClaim, point: GivenVector, tolerance: Tolerance) -> Iterator[Deviation]:
    """Within the gap the optimum may be anywhere, so the objective is held to its own point."""
    if claim.objective is not None:
        radius = claim.objective_radius + deviations.objective_rounding(point, tolerance)
        stated = point.model, claim.objective, radius, point.objective
        yield from deviations.of_objective(*stated, tolerance, against="the point's value")


def _of_stated_bound(
    claim: SolverClaim, result: Result, tolerance: Tolerance
) -> Iterator[Deviation]:
    model, bound, best = result.model, claim.bound, result.objective
    if bound is None or best is None or model.sign * (bound - best) <= 0:
        return
    printing = deviations.stated_rounding(model, claim.bound_radius, tolerance)
    scale, allowed = deviations.objective_room(model, best, tolerance, printing)
    wording = "the stated bound {found} is beaten by a checked point's {expected}, by {difference}"
    error = abs(bound - best)
    yield Deviation(
        wording, None, None, bound, best, "stated bound", error / scale, error <= allowed
    )


def _measured(claim: SolverClaim, result: Result) -> Iterator[str]:
    if claim.primal is not None:
        yield from ("primal feasibility", "integrality")
    if result.status == Status.OPTIMAL and (claim.primal or claim.objective is not None):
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
