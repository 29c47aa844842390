"""A linear program: try outcomes, cheapest first, and keep the first that the checker accepts."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Literal, TypeAlias, get_args

from certificates import Certificate, InputError, Model, Options, Status, check
from certificates.errors import quoted, suggestion
from certificates.rational import ZERO
from certificates.terms import Terms, subject
from certificates.vector import Vector

from ..linalg.elimination import length
from ..problem import Effort, Outcome, Place, Problem
from ..result import Result
from ..simplex import Rule, Simplex, Step
from ..watch import Watch

if TYPE_CHECKING:
    from .basic import BasicSolution

Method: TypeAlias = Literal["auto", "lexicographic", "bland", "dantzig"]
Observer: TypeAlias = Callable[[Simplex, Step], None]

# The exact simplex gets small models first, for about as long as it takes to import HiGHS. The
# budget counts work, not time, so that a model gets the same answer on every run.
_SMALL_SIZE = 2_000  # 8 for each row, 2 for each column and 1 for each nonzero
_SMALL_WORK = 20_000
_LONG_ENTRY, _FEW_LONG_ENTRIES = 64, 50  # a random float takes about 110 bits
_REDUCED_UP_TO = 512  # bits of a common denominator; beyond this, lowest terms cost too much


def solve_linear(
    model: Model,
    watch: Watch,
    *,
    method: Method = "auto",
    start: Sequence[Place] | BasicSolution | None = None,
    effort: Effort | None = None,
    observer: Observer | None = None,
    small_size: int = _SMALL_SIZE,
) -> Result:
    """`solve` as a part of longer work: it shares a watch, and raises `LimitReached`.

    A `start` is tested exactly before anything else. Give its solution, if that is at hand.
    With an `observer`, the exact simplex does all the work, so that every pivot is seen.
    """
    if method not in get_args(Method):
        raise InputError(
            f"there is no method {quoted(method)}{suggestion(method, get_args(Method))}"
        )
    model.require_linear()
    places, known = (start, None) if isinstance(start, Sequence | None) else (start.places, start)
    effort = effort or Effort()
    problem = known.problem if known else Problem.of(model)
    if claim := crossing(model):
        return replace(checked(model, claim), seconds=watch.seconds())
    rule: Rule = "lexicographic" if method == "auto" else method

    def outcomes(start: Sequence[Place] | None, known: BasicSolution | None) -> Iterator[Outcome]:
        if method == "auto" and observer is None:
            if _is_small(model, small_size):
                engine = Simplex(problem, start, rule="dantzig", watch=watch, effort=effort)
                if outcome := engine.run(_SMALL_WORK):
                    yield outcome
            if start is not None:
                known, outcome = _tested(problem, start, known, watch)
                if outcome:
                    yield outcome
            watch.phase("HiGHS")
            try:
                from .search import Search
            except ImportError:  # HiGHS only saves time
                pass
            else:
                search = Search(problem, start, watch, effort, known)
                yield from search
                start = search.places
        watch.phase("exact simplex")
        engine = Simplex(problem, start, rule=rule, watch=watch, effort=effort, observer=observer)
        if outcome := engine.run():
            yield outcome

    for outcome in outcomes(places, known):
        watch.phase("checking")
        certificate = certificate_of(model, outcome)
        if verdict := check(model, certificate):
            return Result(model, certificate, verdict, outcome.places, effort, watch.seconds())
    raise RuntimeError(
        f"a bug in exactlp: the checker rejects the exact simplex's answer\n{verdict}"
    )


def _tested(
    problem: Problem, places: Sequence[Place], known: BasicSolution | None, watch: Watch
) -> tuple[BasicSolution | None, Outcome | None]:
    """A start's exact solution, unless its basis is singular, and the outcome if it is optimal."""
    from ..linalg.square import SingularError
    from .basic import BasicSolution

    with suppress(SingularError):
        if known is None:
            watch.phase("exact solution")
            known = BasicSolution(problem, places, watch)
        if not known.visible_fault() and known.is_optimal:
            return known, Outcome(Status.OPTIMAL, known.places, known.primal, known.dual)
    return known, None


def _is_small(model: Model, size: int) -> bool:
    """Whether the exact simplex is likely to end before HiGHS would. Long entries make it slow."""
    if 8 * len(model.row_names) + 2 * len(model.columns) + model.nonzeros > size:
        return False
    entries = (entry for column in model.columns for entry in column.values())
    return sum(length(entry) > _LONG_ENTRY for entry in entries) < _FEW_LONG_ENTRIES


def crossing(model: Model) -> Certificate | None:
    """The certificate of a model with crossed sides, which no multipliers could stand in for."""
    sides = zip(model.lower + model.row_lower, model.upper + model.row_upper, strict=True)
    for k, (lower, upper) in enumerate(sides):
        if upper is not None and lower is not None and lower > upper:
            return Certificate(
                Status.INFEASIBLE, crossed=subject(model, k), options=Options.of(model)
            )
    return None


def checked(model: Model, certificate: Certificate) -> Result:
    """The result for a certificate that we have made by other means than a solve."""
    verdict = check(model, certificate)
    if not verdict.valid:
        raise RuntimeError(f"a bug in exactlp: the checker rejects its answer\n{verdict}")
    return Result(model, certificate, verdict)


def certificate_of(model: Model, outcome: Outcome) -> Certificate:
    """An outcome in the model's own names and sense. It has still to be checked."""
    status, options = outcome.status, Options.of(model)
    if outcome.primal is None:
        return Certificate(status, farkas=_named(model.row_names, outcome.dual), options=options)
    x = outcome.primal
    primal = _named(model.column_names, x)
    if outcome.ray is not None:
        ray = _named(model.column_names, outcome.ray)
        return Certificate(status, primal=primal, ray=ray, options=options)
    cost = sum([c * v for c, v in zip(model.costs, x.scaled, strict=True) if v], ZERO) / x.scale
    dual = _named(model.row_names, outcome.dual, model.sign)
    return Certificate(status, model.constant + cost, primal, dual, options=options)


def _named(names: Sequence[str], vector: Terms | None, sign: int = 1) -> Vector | None:
    if vector is None:
        return None
    scale, pairs = vector.scale, {}
    long = scale.bit_length() > _REDUCED_UP_TO
    for name, scaled in zip(names, vector.scaled, strict=True):
        if not scaled:
            continue
        if long and scaled.numerator % scale:
            pairs[name] = sign * scaled.numerator, scaled.denominator * scale
        else:
            value = scaled / scale
            pairs[name] = sign * value.numerator, value.denominator
    return Vector(pairs)
