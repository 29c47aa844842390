"""`minimize` and `maximize`: linear and integer programs in SymPy's terms."""

from __future__ import annotations

from dataclasses import replace

from certificates import InputError
from certificates.errors import quoted
from certificates.model import Sense
from certificates.rational import Rational
from certificates.readings import reread

from ...building.conversion import Floats
from ...building.readings import Reading
from ...lp.entry import checked
from ...result import Result
from ...solver import amount, announce, solve_model
from ...watch import LimitReached, Watch
from .results import SymbolicResult
from .strictness import meets_strictly, roomy
from .translation import Expr, Translation, to_sympy, translate


def minimize(
    objective: object,
    constraints: object = (),
    *,
    time_limit: float | None = None,
    gap: object = None,
    relax: bool = False,
    floats: Floats = "decimal",
    widen: object = None,
) -> SymbolicResult:
    """Minimise a linear SymPy expression, subject to relations made with <=, >= and `Eq`.

    Args:
        objective: The expression. A symbol is free and continuous unless a constraint or its
            assumptions, such as `nonnegative` and `integer`, say otherwise.
        constraints: A relation, an `And`, or a list of these.
        time_limit: As for `solve`.
        gap: As for `solve`.
        relax: As for `solve`.
        floats: As for `solve`.
        widen: As for `solve`.

    Returns:
        The result by symbol and by constraint. Its certificate has passed the checker.

    >>> from sympy import Eq, symbols
    >>> x, y = symbols("x y")
    >>> result = minimize(x + y, [3 * x >= -1, Eq(2 * y, x)])
    >>> result
    <SymbolicResult: optimal, objective -1/2 at x = -1/3, y = -1/6>
    >>> result[x], result.dual[3 * x >= -1]
    (-1/3, 1/2)
    """
    reading = Reading(relax, None, floats, widen)
    found = _optimise("min", objective, constraints, Watch(time_limit), gap, reading)
    announce(found.result)
    return found


def maximize(
    objective: object,
    constraints: object = (),
    *,
    time_limit: float | None = None,
    gap: object = None,
    relax: bool = False,
    floats: Floats = "decimal",
    widen: object = None,
) -> SymbolicResult:
    """Maximise a linear SymPy expression.

    Args:
        objective: The expression to maximise.
        constraints: As for `minimize`.
        time_limit: As for `minimize`.
        gap: As for `minimize`.
        relax: As for `minimize`.
        floats: As for `minimize`.
        widen: As for `minimize`.

    Returns:
        The result, with its values by symbol.

    >>> from sympy import symbols
    >>> x, y = symbols("x y", nonnegative=True)
    >>> maximize(x + y, [2 * x + 3 * y <= 5]).primal
    {x: 5/2, y: 0}
    """
    reading = Reading(relax, None, floats, widen)
    found = _optimise("max", objective, constraints, Watch(time_limit), gap, reading)
    announce(found.result)
    return found


def _optimise(
    sense: Sense,
    objective: object,
    constraints: object,
    watch: Watch,
    gap: object,
    reading: Reading,
) -> SymbolicResult:
    problem = translate(sense, objective, constraints, reading.floats, "the objective")
    if problem.strict_rows:
        raise InputError(
            f"{quoted(str(problem.relations[problem.strict_rows[0]]))} is a strict inequality, "
            "which a linear program cannot hold; use <= or >="
        )
    problem = replace(
        problem, model=reread(problem.model, relax=reading.relax, widen=reading.widen)
    )
    try:
        result = _off_zero(
            problem, solve_model(problem.model, watch, gap=amount(gap, "the gap")), watch
        )
    except LimitReached:
        result = Result(problem.model, None, None)
    return SymbolicResult(
        result.status,
        _number(result.objective),
        problem.by_symbol(result.primal),
        problem.by_relation(result.dual),
        problem.by_symbol(result.reduced_costs),
        problem.by_relation(result.farkas),
        problem.by_symbol(result.ray),
        problem.model,
        result.certificate,
        _number(result.bound),
        result=result,
    )


def _number(value: Rational | None) -> Expr | None:
    return None if value is None else to_sympy(value)


def _off_zero(problem: Translation, result: Result, watch: Watch) -> Result:
    """The result with a point as good as its own, at which no positive or negative symbol is 0."""
    model, strict = problem.model, problem.strict_columns
    if result.primal is None or meets_strictly(problem, result.primal):
        return result
    found = solve_model(roomy(problem, result.objective), watch)
    if not (found.settled and result.settled):
        raise LimitReached
    point = {name: (found.primal or {})[name] for name in model.column_names}
    if found.objective:
        moved = checked(model, replace(result.proof, primal=point))
        return replace(moved, cautions=result.cautions)
    # A row of signs that has a multiplier names a symbol that can only be 0.
    prices = list(found.dual.values())[-len(strict) :] if found.dual else [1] * len(strict)
    pairs = zip(strict, prices, strict=True)
    j = next(j for j, price in pairs if price and not point[model.column_names[j]])
    word = "negative" if model.lower[j] is None else "positive"
    opposite = "nonpositive" if model.lower[j] is None else "nonnegative"
    raise InputError(
        f"the symbol {quoted(model.column_names[j])} is declared {word}, which is a strict "
        f"inequality, and the answer needs it to be 0; declare it {opposite}"
    )
