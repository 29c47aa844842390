"""`prove`: one linear inequality from others, or a counterexample.

The claim's margin is minimised over the givens, strict ones taken as weak. That settles it unless
the minimum, or the point that has it, lies just on a strict side: then `strictness` decides.
Integer symbols are first taken as continuous, because that proof is one that a person can read.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from math import ceil, lcm
from typing import Any

import sympy

from certificates import InputError, Model, Status
from certificates.errors import quoted
from certificates.rational import ZERO, Rational
from certificates.readings import reread

from ...building.conversion import Floats
from ...building.evaluation import objective_at
from ...building.implication import Implication
from ...result import Result
from ...solver import announce, solve_model
from ...watch import LimitReached, Watch
from .results import Proof
from .strictness import LEVEL, meets_strictly, roomy
from .translation import (
    Expr,
    Relation,
    Translation,
    each_relation,
    is_strict,
    restricts_nothing,
    to_sympy,
    translate,
    with_exact_numbers,
)


def prove(
    inequality: object,
    given: object = (),
    *,
    time_limit: float | None = None,
    relax: bool = False,
    floats: Floats = "decimal",
    widen: object = None,
) -> Proof:
    """Derive a linear inequality from others, or find a point that meets them and breaks it.

    Args:
        inequality: The claim, made with <=, >=, < or >.
        given: A relation, an `And`, or a list of these. They may be strict too, or made with `Eq`.
        time_limit: Seconds, after which the answer is not `decided`.
        relax: Take integer symbols as continuous.
        floats: As for `solve`.
        widen: Loosen each given as `solve` loosens a row. A counterexample then need only meet the
            loosened givens.

    Returns:
        The derivation or the counterexample. It is true in an `if` only when the claim follows.

    >>> from sympy import symbols
    >>> x, y = symbols("x y")
    >>> prove(x + y <= 2, given=[2 * x + y <= 3, x + 2 * y <= 3])
    x + y <= 2 holds:
      1/3 * (2*x + y <= 3)
      1/3 * (x + 2*y <= 3)
    >>> prove(x + y <= 1, given=[2 * x + y <= 3, x + 2 * y <= 3]).counterexample
    {x: 1, y: 1}
    """
    watch, (claim, margin) = Watch(time_limit), _claim(inequality, floats)
    givens = list(each_relation(given, floats))

    def attempt(whole: bool) -> Proof:
        stated = translate("min", margin, givens, floats, "the inequality", whole=whole)
        problem = replace(stated, model=reread(stated.model, relax=not whole, widen=widen))
        try:
            return _decide(claim, problem, stated.model, watch, relax)
        except LimitReached:
            nothing = Result(problem.model, None, None)
            return Proof(
                claim, None, None, None, nothing.model, None, decided=False, result=nothing
            )

    proof = attempt(whole=False)
    point = proof.counterexample or {}
    if not relax and any(s.is_integer and not value.is_Integer for s, value in point.items()):
        proof = attempt(whole=True)
    announce(proof.result)
    return proof


def _claim(inequality: object, floats: Floats) -> tuple[Relation, Expr]:
    """The one relation to prove, and its margin."""
    claims = list(each_relation(inequality, floats))
    if len(claims) != 1:
        raise InputError(f"prove takes one inequality at a time, not {len(claims)}")
    (claim,) = claims
    if claim is sympy.true or claim is sympy.false:
        return claim, 0 if claim else -1
    if restricts_nothing(claim):
        return claim, 0
    if isinstance(claim, sympy.Equality):
        raise InputError(f"{quoted(str(claim))} is an equation; prove <= and >= one at a time")
    return claim, with_exact_numbers(claim.gts, floats) - with_exact_numbers(claim.lts, floats)


def _decide(
    claim: Relation, problem: Translation, stated: Model, watch: Watch, relax: bool
) -> Proof:
    """`stated` has the givens' own sides, which are those of the problem unless it is widened."""

    def solved(model: Model) -> Result:
        result = solve_model(model, watch)
        if not result.settled:
            raise LimitReached
        return result

    def answering(result: Result, **outcome: Any) -> Result:
        n = len(problem.symbols)
        strict = frozenset([*problem.strict_columns, *(n + i for i in problem.strict_rows)])
        relation, givens = getattr(claim, "rel_op", ">="), tuple(map(str, problem.relations))
        relation = ">=" if restricts_nothing(claim) else relation
        # A counterexample is whole where it must be, even if the relaxation found it.
        model = (
            replace(problem.model, relaxed=relax) if "counterexample" in outcome else problem.model
        )
        asked = Implication(str(claim), relation, givens, model, strict, **outcome)
        return replace(result, implication=asked)

    def holds(result: Result, y: Mapping[str, Rational] | None, vacuous: bool) -> Proof:
        on_edge = result.model is not problem.model
        found = None if y is None else _derivation(problem, stated, y, vacuous, on_edge)
        steps, slack = found or (None, None)
        result = answering(result, vacuous=vacuous)
        return Proof(claim, steps, slack, None, result.model, result.proof, vacuous, result=result)

    def fails(result: Result, point: Mapping[str, Rational]) -> Proof:
        found = problem.by_symbol(point)
        result = answering(result, counterexample={k: point[k] for k in stated.column_names})
        return Proof(claim, None, None, found, result.model, result.proof, result=result)

    least = solved(problem.model)
    if least.status == Status.INFEASIBLE:
        return holds(least, least.farkas, vacuous=True)
    margin = least.objective
    if margin is not None and (margin > 0 or (margin == 0 and not is_strict(claim))):
        return holds(least, least.dual, vacuous=False)
    point = _with_negative_value(least)
    if meets_strictly(problem, point):
        return fails(least, point)
    most = solved(roomy(problem, ZERO, strictly=not is_strict(claim)))
    if most.objective:
        return fails(most, most.primal or {})
    if most.dual is None:
        return holds(most, None, vacuous=False)
    weight = -most.dual[LEVEL]  # of the claim's opposite, in the sum that gives 0 > 0
    y = {name: value / (weight or 1) for name, value in most.dual.items()}
    return holds(most, y, vacuous=not weight)


def _derivation(
    problem: Translation, model: Model, y: Mapping[str, Rational], vacuous: bool, on_edge: bool
) -> tuple[dict[Relation, Expr], Expr]:
    """The multipliers and the slack: c·x + c0 = y·(Ax - sides) + d·x + the slack.

    A contradiction is the same identity with c = 0 and c0 = 0. Only assumptions are bounds, so a
    column's side is 0, and sides never cross. `on_edge` says that the proof needs strict signs.
    """
    costs, slack = ((ZERO,) * len(model.costs), ZERO) if vacuous else (model.costs, model.constant)
    multipliers = {}
    for i, (relation, name) in enumerate(zip(problem.relations, model.row_names, strict=True)):
        slack += y[name] * (model.row_lower[i] or model.row_upper[i] or ZERO)
        multipliers[relation] = -y[name] if "<" in getattr(relation, "rel_op", "") else y[name]
    for j, (symbol, column) in enumerate(zip(problem.symbols, model.columns, strict=True)):
        if d := costs[j] - sum(entry * y[model.row_names[i]] for i, entry in column.items()):
            equal = "" if on_edge and j in problem.strict_columns else "="
            sign = sympy.Rel(symbol, 0, f"{'>' if d > 0 else '<'}{equal}", evaluate=False)
            multipliers[sign] = multipliers.get(sign, ZERO) + abs(d)
    return {given: to_sympy(value) for given, value in multipliers.items()}, to_sympy(slack)


def _with_negative_value(result: Result) -> dict[str, Rational]:
    """The optimal point, or one far enough along the ray."""
    model, point, ray = result.model, result.primal or {}, result.ray
    value = objective_at(model, point)
    if ray is None or value < 0:
        return point
    step = (value + 1) / (model.constant - objective_at(model, ray))
    if result.integer:
        step = Rational(ceil(step) * lcm(*(int(part.denominator) for part in ray.values())))
    return {name: point[name] + step * ray[name] for name in point}
