"""Assertions about a model's answer. Each solves the model exactly, and says where a claim fails.

A claim that is false raises `AssertionError`. One that cannot be read raises `InputError`.
"""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from itertools import chain
from typing import TypeAlias

from certificates import InputError, Model, Status, Violation, conditions, terms
from certificates.errors import quoted
from certificates.model import Sense
from certificates.rational import ONE, ZERO, Rational, show
from certificates.readings import reread

from .. import api, libraries, rounding
from ..answers.answer import Entry, SolverAnswer
from ..answers.claim import SolverClaim, claim_of
from ..answers.given import answer_of, vector_of
from ..building.conversion import Floats, rational
from ..building.evaluation import objective_at
from ..building.readings import Reading
from ..inputs import model_of, result_of
from ..result import Result, is_integer
from ..solver import amount
from ..text.numerals import with_decimal
from ..verification.deviations import (
    DEFAULT_TOLERANCE,
    Tolerance,
    is_held_whole,
    of_duals,
    of_objective,
)
from ..verification.ruling import of_status
from ..watch import Watch
from .truth import claim, evidence, failure, solve

__tracebackhide__ = True  # pytest then shows the caller's line and the message, not these frames

#: Raises `AssertionError` unless a claim is true of a model, within a tolerance.
_Test: TypeAlias = Callable[[Model, Rational], object]
_TOLERANCES_TO_ADVISE = ("1e-9", "1e-6")
_DERIVED = re.compile("reduced costs|activities|slacks|stated gap")  # these follow from the rest


def assert_optimal(
    model: object,
    x: object = ...,
    *,
    tolerance: object = 0,
    time_limit: float | None = None,
    relax: bool = False,
    sense: Sense | None = None,
    floats: Floats = "decimal",
    widen: object = None,
) -> None:
    """Fail unless `x` is an optimal point. Any one will do, whether or not it is a vertex.

    Args:
        model: Anything that `exactlp.solve` takes, linear or integer.
        x: Values by column name, where a name that is left out is 0, or all values in order. It
            may also be a solution file, a solved object or a result. Leave it out if `model` is a
            solved object. None, which a solver gives when it has no point, fails. An objective,
            a bound and dual values that come with the point are judged too, as by `verify`.
        tolerance: Each side and the optimum may be missed by tolerance × max(1, its own size),
            and an integer column may be this far from a whole number.
        time_limit: Seconds for solving, after which the assertion fails.
        relax: As for `exactlp.solve`.
        sense: As for `exactlp.solve`.
        floats: As for `exactlp.solve`. It applies to `x` too.
        widen: As for `exactlp.solve`.

    >>> from exactlp import parse
    >>> model = parse("max x + y \\n st \\n cap: 3 x + 3 y <= 2")
    >>> assert_optimal(model, {"y": "2/3"})
    >>> assert_optimal(model, [0.5, 0.2])
    Traceback (most recent call last):
    AssertionError: the point is not feasible
      row "cap" is 21/10, above its upper side 2 by 1/10
    """
    if x is ... and isinstance(model, Model | str | os.PathLike):
        raise InputError("give the point to test, after the model")
    read = model_of(model, Reading(relax, sense, floats, widen))
    point, given = _point(read, model if x is ... else x, floats)
    if point is None:
        truth = claim(solve(read, time_limit).proof)
        raise failure(read, f"there is no point, and the model is {truth}")

    def test(model: Model, allowed: Rational) -> None:
        values = terms.values(model, point)
        if broken := _broken(model, values, allowed):
            raise failure(model, "the point is not feasible", broken)
        result = _solved(model, Status.OPTIMAL, time_limit)
        value = objective_at(model, point)
        if gap := _gap(result, value, allowed):
            headline = f"the point is not optimal: its value {with_decimal(value)} {gap}"
            if result.integer:
                causes = [*_leaks(model, point, allowed), *evidence(result.proof)]
                raise failure(model, headline, causes)
            raise failure(model, headline, _losses(result, values))
        if given is not None and (false := _false_parts(given, result, allowed)):
            raise failure(model, "the point is optimal, but the rest of the answer is false", false)

    if given and (left := [part for part in given.unjudged if not _DERIVED.search(part)]):
        warnings.warn(f"assert_optimal has not judged {', '.join(left)}", stacklevel=2)
    _run(test, read, tolerance, point, time_limit)


def assert_objective(
    model: object,
    expected: object,
    *,
    tolerance: object = 0,
    time_limit: float | None = None,
    relax: bool = False,
    sense: Sense | None = None,
    floats: Floats = "decimal",
    widen: object = None,
) -> None:
    """Fail unless the model's optimum is `expected`.

    Args:
        model: Anything that `exactlp.solve` takes, linear or integer.
        expected: Any kind of number. None, which a solver gives when it has no value, fails.
        tolerance: The optimum may be missed by tolerance × max(1, its own size).
        time_limit: Seconds for solving, after which the assertion fails.
        relax: As for `exactlp.solve`.
        sense: As for `exactlp.solve`.
        floats: As for `exactlp.solve`. It applies to `expected` too.
        widen: As for `exactlp.solve`.

    >>> from exactlp import parse
    >>> model = parse("max x \\n st \\n cap: 3 x <= 2")
    >>> assert_objective(model, "2/3")
    >>> assert_objective(model, 0.667)
    Traceback (most recent call last):
    AssertionError: the expected 667/1000 (= 0.667) differs from the optimum 2/3 ... by 1/3000 ...
      an optimal point: x = 2/3
      the rows that limit it: "cap"
    """
    read = model_of(model, Reading(relax, sense, floats, widen))
    if expected is None:
        truth = claim(solve(read, time_limit).proof)
        raise failure(read, f"there is no value, and the model is {truth}")
    value = rational(expected, floats)

    def test(model: Model, allowed: Rational) -> None:
        result = _solved(model, Status.OPTIMAL, time_limit)
        if gap := _gap(result, value, allowed):
            headline = f"the expected {with_decimal(value)} {gap}"
            raise failure(model, headline, evidence(result.proof))

    answer = SolverAnswer("values", claim=Status.OPTIMAL, objective=Entry(None, value))
    _run(test, read, tolerance, answer, time_limit)


def assert_infeasible(
    model: object,
    *,
    time_limit: float | None = None,
    relax: bool = False,
    sense: Sense | None = None,
    floats: Floats = "decimal",
    widen: object = None,
) -> None:
    """Fail, and show a feasible point, unless the model has none.

    Args:
        model: Anything that `exactlp.solve` takes, linear or integer.
        time_limit: Seconds for solving, after which the assertion fails.
        relax: As for `exactlp.solve`.
        sense: As for `exactlp.solve`.
        floats: As for `exactlp.solve`.
        widen: As for `exactlp.solve`.

    >>> from exactlp import parse
    >>> assert_infeasible(parse("min x \\n st \\n x >= 1 \\n x <= 0.99999999999999999999"))
    """
    read = model_of(model, Reading(relax, sense, floats, widen))
    _assert_status(read, Status.INFEASIBLE, time_limit)


def assert_unbounded(
    model: object,
    *,
    time_limit: float | None = None,
    relax: bool = False,
    sense: Sense | None = None,
    floats: Floats = "decimal",
    widen: object = None,
) -> None:
    """Fail, and name the rows in the way, unless the model is feasible and has no optimum.

    Args:
        model: Anything that `exactlp.solve` takes, linear or integer.
        time_limit: Seconds for solving, after which the assertion fails.
        relax: As for `exactlp.solve`.
        sense: As for `exactlp.solve`.
        floats: As for `exactlp.solve`.
        widen: As for `exactlp.solve`.

    >>> from exactlp import parse
    >>> assert_unbounded(parse("max 1e-30 x \\n st \\n x - y <= 1"))
    """
    read = model_of(model, Reading(relax, sense, floats, widen))
    _assert_status(read, Status.UNBOUNDED, time_limit)


def _assert_status(model: Model, status: Status, time_limit: float | None) -> None:
    answer = SolverAnswer("values", claim=status)
    _run(lambda model, _: _solved(model, status, time_limit), model, 0, answer, time_limit)


def _run(
    test: _Test, model: Model, tolerance: object, answer: object, time_limit: float | None
) -> None:
    """Run a test. If only the model's rounding fails it, its message begins by saying so."""
    allowed = amount(tolerance, "the tolerance")
    if (failed := _outcome(test, model, allowed)) is None:
        return
    if not rounding.row_doubts(model) and rounding.simplified(model) is None:
        raise failed
    loose = allowed or _TOLERANCES_TO_ADVISE[-1]
    judgement = api.verify(model, answer, tolerance=loose, gap=0, time_limit=time_limit)
    if judgement.result.interrupted:
        raise KeyboardInterrupt
    if judgement.cause is not None:  # the advice must be such that following it passes the test
        keywords = judgement.holds_with_keywords
        meant = reread(model, floats=keywords.get("floats", "decimal"), widen=keywords.get("widen"))
        for advised in (None, *_TOLERANCES_TO_ADVISE * (not allowed)):
            if _outcome(test, meant, amount(advised, "", allowed)) is None:
                also = f" It also needs a tolerance, such as tolerance={advised}." * bool(advised)
                raise AssertionError(f"{judgement.excuse}{also}\nRead digit for digit, {failed}")
    raise failed


def _outcome(test: _Test, model: Model, allowed: Rational) -> AssertionError | None:
    try:
        test(model, allowed)
    except AssertionError as error:
        return error
    return None


def _solved(model: Model, status: Status, time_limit: float | None) -> Result:
    result = solve(model, time_limit)
    if result.status != status:
        wanted = "to have an optimum" if status == Status.OPTIMAL else f"to be {status}"
        headline = f"expected the model {wanted}, but it is {claim(result.proof)}"
        raise failure(model, headline, [*evidence(result.proof), *result.cautions])
    return result


def _point(
    model: Model, x: object, floats: Floats
) -> tuple[Mapping[str, Rational] | None, SolverClaim | None]:
    """The point and, if it comes in a file or a solved object, all that is claimed with it."""
    if (result := result_of(x)) is not None:
        x = result.primal
    if x is None:
        return None, None
    is_path = isinstance(x, str | os.PathLike)
    answer = answer_of(model, x) if is_path else libraries.answer_in(x, floats, model)
    if answer is None:
        return vector_of(model, x, "column", floats, called="x"), None
    given = claim_of(model, answer, None, None, floats)
    return (given.primal.values if given.primal else None), given


def _false_parts(given: SolverClaim, result: Result, allowed: Rational) -> list[Violation]:
    """The status, bound, objective and duals. Even beside an exact point, they may be rounded."""
    model, optimum = result.model, result.objective or ZERO
    tolerance = Tolerance(max(allowed, DEFAULT_TOLERANCE), widened=True)
    found = [*of_status(given, result, tolerance, Watch())]
    if given.objective is not None:
        found += of_objective(model, given.objective, given.objective_radius, optimum, tolerance)
    if given.dual is not None and given.primal is not None:
        dual, point = (replace(part, model=model) for part in (given.dual, given.primal))
        found += of_duals(replace(dual, costs=model.costs), point, optimum, tolerance)
    return [deviation for deviation in found if not deviation.tolerated]


def _broken(model: Model, values: terms.Terms, allowed: Rational) -> list[Violation]:
    """The sides and whole values that are missed by more than the tolerance, the worst first."""
    sides = conditions.primal_feasibility(model, values)
    wholes = conditions.integrality(model, values) if is_integer(model) else ()
    sized: Iterable[tuple[Rational, Violation]] = chain(
        (((v.difference or ZERO) / max(ONE, abs(v.expected or ZERO)), v) for v in sides),
        ((abs((v.found or ZERO) - round(v.found or ZERO)), v) for v in wholes),
    )

    def is_whole(found: Violation) -> bool:
        k = terms.position(model, found.kind or "", found.name or "")
        side = found.expected
        return side is not None and is_held_whole(model, k, side, values, allowed)

    worst = sorted(sized, key=lambda pair: -pair[0])
    return [found for size, found in worst if size > allowed or is_whole(found)]


def _leaks(model: Model, point: Mapping[str, Rational], allowed: Rational) -> list[str]:
    """The rows that hold only because the tolerance lets an integer column be not quite whole."""
    names = [model.column_names[j] for j in model.integers]
    rounded = {**point, **{name: Rational(round(point.get(name, ZERO))) for name in names}}
    broken = _broken(model, terms.values(model, rounded), allowed)
    return [f"once the integer columns are rounded, {violation}" for violation in broken]


def _gap(result: Result, value: Rational, allowed: Rational) -> str | None:
    optimum = result.objective or ZERO
    if abs(value - optimum) <= allowed * max(ONE, abs(optimum)):
        return None
    gap = with_decimal(abs(value - optimum))
    return f"differs from the optimum {with_decimal(optimum)} by {gap}"


def _losses(result: Result, values: terms.Terms) -> list[str]:
    """The gap, side by side: value - optimum = Σ multiplier × the distance from its side."""
    model = result.model
    prices = terms.multipliers(model, result.proof.dual or {}, model.costs)
    losses = []
    for k, side in conditions.pointed_sides(model, prices, model.sign).items():
        if side is not None and values[k] != side:
            (kind, name), loss = terms.subject(model, k), abs(prices[k] * (values[k] - side))
            line = (
                f"{kind} {quoted(name)} is {show(values[k])}, but {show(side)} at every optimum; "
                f"that makes {show(loss)} of the gap"
            )
            losses.append((loss, line))
    return [line for _, line in sorted(losses, key=lambda pair: -pair[0])]
