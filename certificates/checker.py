"""The checker: for each kind of claim, the conditions that prove it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, islice
from typing import TypeAlias

from . import conditions, terms
from .certificate import Certificate, Options, Status
from .errors import InputError
from .loading import load, loads
from .model import Model
from .rational import ZERO
from .reading import read
from .textfile import PathLike
from .verdict import Check, Verdict, Violation

_Checks: TypeAlias = Iterator[tuple[str, Iterable[Violation]]]
_VIOLATIONS_KEPT = 100


def check(
    model: Model | PathLike, certificate: Certificate | Mapping[str, object] | PathLike
) -> Verdict:
    """Decide, in exact arithmetic, whether a certificate proves its claim about a model.

    Either may be given as the path of its file, and the certificate also as the data of its JSON.

    >>> print(check("examples/diet.lp", "examples/diet.cert.json"))
    ok       primal feasibility
    ok       dual feasibility
    ok       weak duality
    ok       strong duality
    ok       complementary slackness
    VALID    optimal, objective ...
    """
    if not isinstance(model, Model):
        model = read(model, integers=True)
    if not isinstance(certificate, Certificate):
        certificate = loads(certificate) if isinstance(certificate, Mapping) else load(certificate)
    claim = certificate
    _require_same_reading(model, claim)
    checks = _run(_names(model, claim))
    if checks[0].passed:
        checks = _run(_proof(model, claim))
    relaxed = model.relaxed and claim.status != Status.APPROXIMATION
    if not all(result.passed for result in checks):
        return Verdict(claim.status, checks, relaxed=relaxed)
    return Verdict(claim.status, checks, claim.objective, claim.bound, claim.ratio, relaxed)


def _run(checks: _Checks) -> tuple[Check, ...]:
    return tuple(Check(name, tuple(islice(found, _VIOLATIONS_KEPT))) for name, found in checks)


def _require_same_reading(model: Model, claim: Certificate) -> None:
    if claim.status != Status.APPROXIMATION:
        model.require_linear()
    made, now = claim.options, Options.of(model)
    if made is None or claim.status == Status.INFEASIBLE:  # infeasible in either sense
        return
    if made.sense not in (None, model.sense):
        raise InputError(f"the certificate was made with --sense {made.sense}; give that flag too")
    if made.sense is None and now.sense is not None:
        raise InputError(f"the certificate was made without --sense {now.sense}; leave it out")


def _names(model: Model, claim: Certificate) -> _Checks:
    crossed = dict([claim.crossed]) if claim.crossed else {}
    columns = chain(claim.primal or (), claim.ray or (), _named(crossed, "column"))
    rows = chain(claim.dual or (), claim.farkas or (), _named(crossed, "row"))
    yield (
        "names",
        chain(
            conditions.known_names("column", columns, model.column_index),
            conditions.known_names("row", rows, model.row_index),
        ),
    )


def _named(crossed: Mapping[str, str], kind: str) -> list[str]:
    return [crossed[kind]] if kind in crossed else []


def _proof(model: Model, claim: Certificate) -> _Checks:
    """A `Certificate` has exactly the parts that its status needs, so the parts pick the proof."""
    if claim.crossed is not None:
        yield (
            "crossed sides",
            conditions.crossed_sides(model, terms.position(model, *claim.crossed)),
        )
    elif claim.farkas is not None:
        v = terms.multipliers(model, claim.farkas, [ZERO] * len(model.costs))
        pointed = conditions.pointed_sides(model, v, 1)
        yield "dual feasibility", conditions.dual_feasibility(model, v, pointed, 1)
        yield "contradiction", conditions.contradiction(conditions.dual_value(v, pointed))
    elif claim.ray is not None:
        x, ray = terms.values(model, claim.primal or {}), terms.values(model, claim.ray)
        yield "primal feasibility", conditions.primal_feasibility(model, x)
        yield "ray feasibility", conditions.ray_feasibility(model, ray)
        yield "improvement", conditions.improvement(terms.cost(model, ray), model.sign)
    else:
        yield from _duality(model, claim)


def _duality(model: Model, claim: Certificate) -> _Checks:
    """The proofs of an optimum, a bound and an approximation."""
    s, x = model.sign, terms.values(model, claim.primal or {})
    v = terms.multipliers(model, claim.dual or {}, model.costs)
    pointed = conditions.pointed_sides(model, v, s)
    primal = model.constant + terms.cost(model, x)
    dual = model.constant + conditions.dual_value(v, pointed)

    if claim.objective is not None:
        yield "primal feasibility", conditions.primal_feasibility(model, x)
    yield "dual feasibility", conditions.dual_feasibility(model, v, pointed, s)
    if claim.bound is not None:
        yield "bound", conditions.equal("the dual value", dual, "the claimed bound", claim.bound)
    if claim.objective is None:
        return
    yield "weak duality", conditions.weak_duality(primal, dual, s)
    stated = conditions.equal("the point's value", primal, "the claimed objective", claim.objective)
    if claim.status == Status.OPTIMAL:
        no_gap = conditions.equal("the point's value", primal, "the dual value", dual)
        yield "strong duality", chain(no_gap, stated)
        yield "complementary slackness", conditions.complementary_slackness(model, x, pointed)
        return
    yield "objective", stated
    if claim.ratio is not None:
        yield "integrality", conditions.integrality(model, x)
        yield "ratio", conditions.within_ratio(primal, dual, claim.ratio, s)
    if claim.alpha is not None and claim.beta is not None:
        relaxed = conditions.relaxed_slackness(model, x, v, pointed, claim.alpha, claim.beta)
        yield "relaxed slackness", relaxed
