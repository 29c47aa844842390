"""From a model, linear or integer, to its checked result."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from certificates import InputError, Model, Status
from certificates.rational import ZERO, Rational

from .basis import Basis
from .lp.entry import Method, solve_linear
from .problem import Contribution, Effort, Place
from .result import Result, is_integer
from .watch import LimitReached, Watch

_CAUTION_SECONDS = 10


class RoundingWarning(UserWarning):
    """A model's status, or its integer optimum, is owed to rounding in its long numbers.

    >>> import warnings, exactlp
    >>> warnings.filterwarnings("ignore", category=exactlp.RoundingWarning)
    """


def solve(
    model: Model,
    *,
    method: Method = "auto",
    basis: Basis | Result | None = None,
    time_limit: float | None = None,
    gap: object = None,
    point: Mapping[str, Rational] | None = None,
    progress: Callable[[str, str], None] | None = None,
) -> Result:
    """`exactlp.solve` for a `Model`. A time limit gives the status "limit"."""
    watch, effort, wanted = Watch(time_limit, progress), Effort(), amount(gap, "the gap")
    start = basis.basis if isinstance(basis, Result) else basis
    if not isinstance(start, Basis | None):
        raise InputError(f"basis must be a Basis or a Result, not {type(start).__name__}")
    places = None if start is None else start.places(model)
    try:
        return solve_model(
            model, watch, method=method, start=places, gap=wanted, point=point, effort=effort
        )
    except LimitReached:
        return Result(model, None, None, None, effort, watch.seconds())


def solve_model(
    model: Model,
    watch: Watch,
    *,
    method: Method = "auto",
    start: Sequence[Place] | None = None,
    gap: Rational = ZERO,
    point: Mapping[str, Rational] | None = None,
    effort: Effort | None = None,
) -> Result:
    """`solve` as a part of longer work, whose watch it shares.

    When the time is up a linear program raises `LimitReached`, and an integer model gives what has
    been proved so far. `point` is where its search starts, as `start` is for a linear program.
    """
    model.require_only({"integers"}, "the solver")
    if is_integer(model):
        from .mip import search

        result = search(model, watch, gap=gap, start=point, method=method, effort=effort)
    else:
        result = solve_linear(model, watch, method=method, start=start, effort=effort)
    result = cautioned(result, watch, method)
    if point is not None and not result.parts.get("start", Contribution(gain=1)).gain:
        ignored = "the start was not used: no feasible point has its values in the integer columns"
        return replace(result, cautions=(*result.cautions, ignored))
    return result


def cautioned(result: Result, watch: Watch, method: Method = "auto") -> Result:
    """The result, with a warning if its status or its optimum is owed to its numbers' rounding.

    An optimum is looked into only for an integer model from Python, where arithmetic in floats has
    made the numbers.
    """
    solved = result.status == Status.OPTIMAL and result.integer and result.model.source is None
    if result.cautions or not (solved or result.status in (Status.INFEASIBLE, Status.UNBOUNDED)):
        return result
    from .rounding import caution, moved_optimum

    # A warning must not cost much more than the result did, and an optimum seldom gets one.
    budget, left = (
        (_CAUTION_SECONDS + 2 * watch.elapsed()) / (8 if solved else 1),
        watch.remaining(),
    )
    brief = Watch(budget if left is None else min(budget, left))

    def again(model: Model) -> Result:
        if not is_integer(model):
            return solve_linear(model, brief, method=method)
        from .mip import search

        if (other := search(model, brief, method=method)).interrupted:
            raise KeyboardInterrupt
        return other

    def is_feasible(model: Model) -> bool:
        return again(replace(model, costs=(ZERO,) * len(model.costs))).primal is not None

    try:
        warning = moved_optimum(result, again) if solved else caution(result, is_feasible)
    except LimitReached:
        return result
    return replace(result, cautions=(warning,)) if warning else result


def announce(result: Result) -> None:
    """Issue a result's cautions as Python warnings, at the line that called a public function."""
    for caution in result.cautions:
        warnings.warn(caution, RoundingWarning, stacklevel=3)


def amount(value: object, what: str, default: Rational = ZERO) -> Rational:
    """A gap or a tolerance as the caller gave it: any kind of number, but not a negative one."""
    if value is None:
        return default
    from .building.conversion import rational

    try:
        number = rational(value)
    except InputError as error:
        raise InputError(f"{what}: {error.cause}") from None
    if number < 0:
        raise InputError(f"{what} cannot be negative")
    return number
