"""The point that a MIP start stands for: its own values, and the best ones for the open columns.

The given columns are fixed, and the model that is left is solved exactly. If it is infeasible even
within the tolerance, its certificate names the rows and the given values that conflict.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TypeAlias

from certificates import Model, Status, Violation, conditions
from certificates.answer import measure, objective_size
from certificates.errors import quoted
from certificates.model import Side
from certificates.rational import ONE, ZERO, Rational, approximate

from .. import rounding
from ..lp.entry import solve_linear
from ..result import Result, is_integer
from ..text.numerals import counted, listed
from ..watch import LimitReached, Watch
from ..writers.walk import rows_used
from .numbers import GivenVector

_Conflict: TypeAlias = tuple[set[int], str]  #: the given columns, and what the rows make of them

_NAMED = 5
_NEARLY_WHOLE = Rational(1, 10**5)


@dataclass(frozen=True)
class Completion:
    """What became of the columns that an answer leaves open."""

    point: GivenVector  #: with a conflict, the open columns are 0
    open: frozenset[int]
    note: str
    conflict: bool = False  #: whether no values fit; the note then says why
    unfinished: Result | None = None  #: the search, if it ended before it had proved them the best

    def bears_on(self, broken: Violation) -> bool:
        """Whether a broken row or bound has an open column."""
        return _bears_on(self.point.model, self.open, broken)

    def may_reach(self, value: Side, gap: Rational) -> bool:
        """Whether a completion that was not found in time may be within the gap of this value."""
        if self.unfinished is None or value is None:
            return False
        model, bound = self.point.model, self.unfinished.bound
        return bound is None or model.sign * (bound - value) <= gap * objective_size(model, bound)


def seems_a_start(point: GivenVector, tolerance: Rational) -> bool:
    """Whether values are of integer columns alone, and 0 will not do for the continuous ones."""
    model = point.model
    if not is_integer(model) or not point.printed or not model.integers.issuperset(point.printed):
        return False
    others = frozenset(range(len(model.columns))) - model.integers
    broken = conditions.primal_feasibility(model, point.product)
    return (
        any(_bears_on(model, others, place) for place in broken)
        and measure(model, point.values).violation > tolerance
    )


def completed(
    point: GivenVector, open_columns: Collection[int], tolerance: Rational, watch: Watch
) -> Completion:
    """Find the best values for the open columns. Once some fit, half of the time is left over."""
    model, free = point.model, frozenset(open_columns)
    lacks = f"the answer has no value for {_described(model, free)}"
    fixed = {
        j: _meant(value) if j in model.integers else value
        for j, value in enumerate(point.values.values())
        if j not in free
    }
    lower, upper = (
        tuple(fixed.get(j, side) for j, side in enumerate(sides))
        for sides in (model.lower, model.upper)
    )
    integers = model.whole_columns & free
    rest = replace(model, lower=lower, upper=upper, integers=integers, relaxed=False)
    loose = _loosened(rest, fixed, tolerance / 2)  # the given values may be rounded
    if alone := min(_impossible_rows(model, loose, fixed), key=lambda c: len(c[0]), default=None):
        return Completion(point, free, f"{lacks}, and {_none_fits(model, fixed, *alone)}", True)
    try:
        result = _solved(rest, watch)
        if result.status == Status.INFEASIBLE and tolerance:
            result = _solved(loose, watch)
    except LimitReached:
        raise LimitReached(f"{lacks}, and none that fit were found in time") from None
    if (best := result.primal) is None:
        why = _none_fits(model, fixed, *_conflict(model, result, fixed))
        return Completion(point, free, f"{lacks}, and {why}", True)
    found = {name: best[name] for name in map(model.column_names.__getitem__, free)}
    radii = {**point.derived, **dict.fromkeys(free, ZERO)}
    point = replace(point, values={**point.values, **found}, derived=radii)
    if result.status == Status.OPTIMAL:
        return Completion(point, free, f"{lacks}, so it was completed with the best ones that fit")
    how = "some that fit; there are no best ones, since the objective has no limit"
    if result.status != Status.UNBOUNDED:
        how = "the best ones that were found in time"
        if result.gap is not None:
            how += f"; others may be better by up to {approximate(result.gap, 3)}"
    unfinished = None if result.settled else result
    return Completion(point, free, f"{lacks}, so it was completed with {how}", False, unfinished)


def _solved(rest: Model, watch: Watch) -> Result:
    """A result that has a point, or is infeasible."""
    if not rest.integers:
        return solve_linear(rest, watch)
    from ..mip import search

    kept = (watch.remaining() or 0) / 2

    def enough(best: Side, _bound: Side) -> bool:
        left = watch.remaining()
        return best is not None and left is not None and left <= kept

    result = search(rest, watch, enough=enough)
    if result.interrupted:
        raise KeyboardInterrupt
    if result.status == Status.INFEASIBLE:  # the relaxation's proof, if it has one, says more
        relaxation = solve_linear(replace(rest, integers=frozenset()), watch)
        return relaxation if relaxation.status == Status.INFEASIBLE else result
    if result.primal is None:
        raise LimitReached
    return result


def _meant(value: Rational) -> Rational:
    whole = Rational(round(value))
    return whole if abs(value - whole) <= _NEARLY_WHOLE else value


def _loosened(rest: Model, fixed: Mapping[int, Rational], share: Rational) -> Model:
    """Each row's sides moved outward, by a share of its largest given term or of the side."""
    sizes = [
        max(
            (abs(a * fixed[j]) if fixed.get(j) else min(abs(a), ONE) for j, a in row.items()),
            default=ZERO,
        )
        for row in rest.rows
    ]
    lower, upper = (
        tuple(
            None if side is None else side + sign * share * max(size, abs(side))
            for side, size in zip(sides, sizes, strict=True)
        )
        for sign, sides in ((-1, rest.row_lower), (1, rest.row_upper))
    )
    return replace(rest, row_lower=lower, row_upper=upper)


def _impossible_rows(
    model: Model, rest: Model, fixed: Mapping[int, Rational]
) -> Iterator[_Conflict]:
    """The rows that cannot hold even alone. These are the plainest conflicts, and need no solve."""
    for i, row in enumerate(model.rows):
        for sign, side in (ONE, rest.row_lower[i]), (-ONE, rest.row_upper[i]):
            ends = [(a, rest.upper[j] if sign * a > 0 else rest.lower[j]) for j, a in row.items()]
            if side is not None and all(end is not None for _, end in ends):
                excess = sign * (side - sum([a * (end or ZERO) for a, end in ends], ZERO))
                if excess > 0:
                    why = rounding.imbalance({model.row_names[i]: sign}, excess)
                    yield _to_blame(model, fixed, {i: sign}), why


def _conflict(model: Model, result: Result, fixed: Mapping[int, Rational]) -> _Conflict:
    """The given values and the rows that a proof of infeasibility rests on."""
    proof = result.proof
    if proof.proof is None:
        y = {model.row_index[name]: value for name, value in (proof.farkas or {}).items()}
        return _to_blame(model, fixed, y), str(rounding.conflict(result))
    rows = sorted(rows_used(model, proof.proof))
    names = listed([quoted(model.row_names[i]) for i in rows[:_NAMED]], len(rows))
    why = f"no whole numbers satisfy the row{'s' * (len(rows) > 1)} {names}"
    why = why if rows else "an integer column has no whole number between its bounds"
    return {j for i in rows for j in model.rows[i] if j in fixed}, why


def _to_blame(model: Model, fixed: Mapping[int, Rational], y: Mapping[int, Rational]) -> set[int]:
    """The given columns in a Farkas sum, but for those at the bound that is best for it."""
    sums: dict[int, Rational] = {}
    for i, multiplier in y.items():
        for j, a in model.rows[i].items():
            sums[j] = sums.get(j, ZERO) + multiplier * a
    best = {j: model.upper[j] if d > 0 else model.lower[j] for j, d in sums.items() if d}
    return {j for j, bound in best.items() if j in fixed and fixed[j] != bound}


def _none_fits(model: Model, fixed: Mapping[int, Rational], used: set[int], why: str) -> str:
    first = sorted(used, key=lambda j: (not fixed[j], j))[:_NAMED]
    given = listed([f"{model.column_names[j]} = {approximate(fixed[j])}" for j in first], len(used))
    return f"none fits: with {given}, {why}" if used else f"none fits: whatever is given, {why}"


def _described(model: Model, columns: frozenset[int]) -> str:
    whole = len(columns & model.integers)
    counts = {"integer column": whole, "continuous column": len(columns) - whole}
    return " and ".join(counted(count, kind) for kind, count in counts.items() if count)


def _bears_on(model: Model, columns: frozenset[int], broken: Violation) -> bool:
    if broken.kind == "row":
        return not columns.isdisjoint(model.rows[model.row_index[broken.name or ""]])
    return model.column_index.get(broken.name or "") in columns
