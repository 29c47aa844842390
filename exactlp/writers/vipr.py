"""A checked certificate in the VIPR format, version 1.0, for checkers that are not ours.

The format is that of Cheung, Gleixner and Steffy (2017). Every finite side is a constraint of its
own, bounds first. The proof for a linear program is one derivation, the multipliers' combination
of them; `vipr_tree.py` writes the proof for an integer program.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

from certificates import Certificate, InputError, Model, Status, Verdict
from certificates.command import VERSION
from certificates.rational import ONE, Rational, exact
from certificates.readings import notes

from ..building.evidence import Evidence
from .vipr_tree import Goal, derivations, vector


@dataclass(frozen=True)
class _Constraint:
    position: int  #: of its column or row
    sense: str  #: G, L or E
    side: Rational


def caveats(model: Model, claim: Certificate | Verdict) -> list[str]:
    """What the file states otherwise than the certificate does."""
    found = []
    if model.constant and claim.status != Status.INFEASIBLE:
        found.append(
            "VIPR has no objective constant: add "
            f"{exact(model.constant)} to the values in the file to get the model's"
        )
    if claim.ratio is not None:
        found.append("VIPR has no ratios: the file proves the bound and the point's value")
    if claim.status == Status.ANSWER:
        found.append("VIPR has no tolerance: the file proves the bound, and leaves out the point")
    return found


def lines(model: Model, certificate: Certificate) -> Iterator[str]:
    """The file for a certificate that has passed the checker, a line at a time."""
    if certificate.status == Status.UNBOUNDED:
        raise InputError(
            "the model is unbounded, and VIPR has no way to claim that; "
            "write the certificate to a .json file instead"
        )
    if certificate.status == Status.ANSWER and certificate.bound is None:
        raise InputError(
            "the certificate has no bound, and VIPR has no way to claim that a point is nearly "
            "feasible; write it to a .json or a .lean file instead"
        )
    return (line + "\n" for line in _sections(Evidence(model, certificate)))


def _sections(evidence: Evidence) -> Iterator[str]:
    model, certificate = evidence.model, evidence.certificate
    yield f"% Written by exactlp {VERSION}."
    if model.source is not None:
        yield f"% The SHA-256 of the model's file is {model.source.sha256}."
    yield from (f"% Note: {note}." for note in (*caveats(model, certificate), *notes(model)))
    yield "VER 1.0"
    yield f"VAR {len(model.columns)}"
    yield from _tokens(list(model.column_names))
    integers = sorted(model.integers if certificate.ratio else model.whole_columns)
    yield f"INT {len(integers)}"
    yield " ".join(map(str, integers))
    yield f"OBJ {model.sense}"
    yield vector(dict(enumerate(model.costs)))

    constraints = list(_constraints(evidence))
    yield f"CON {len(constraints) or 1} {sum(c.position in evidence.columns for c in constraints)}"
    labels = _tokens([_label(evidence, constraint) for constraint in constraints])
    for label, c in zip(labels, constraints, strict=True):
        yield f"{label} {c.sense} {exact(c.side)} {vector(evidence.entries(c.position))}"
    if not constraints:  # checkers want at least one
        yield "trivial G 0 0"
    yield from _claim(evidence, constraints)


def _constraints(evidence: Evidence) -> Iterator[_Constraint]:
    for k, (lower, upper) in enumerate(zip(evidence.lower, evidence.upper, strict=True)):
        if lower is not None:
            yield _Constraint(k, "E" if lower == upper else "G", lower)
        if upper is not None and upper != lower:
            yield _Constraint(k, "L", upper)


def _label(evidence: Evidence, constraint: _Constraint) -> str:
    k = constraint.position
    kind, called = evidence.subject(k)
    split = constraint.sense != "E" and None not in (evidence.lower[k], evidence.upper[k])
    ending = {"G": "_lower", "L": "_upper", "E": "_fixed"}[constraint.sense]
    return called + ending if split or kind == "column" else called


def _claim(evidence: Evidence, constraints: list[_Constraint]) -> Iterator[str]:
    model, certificate = evidence.model, evidence.certificate
    proved = certificate.objective if certificate.bound is None else certificate.bound
    if proved is None:
        yield from ("RTP infeas", "SOL 0")
        label, goal = "contradiction", Goal("G 1 0")
    else:
        bound = exact(proved - model.constant)
        yield from _range(model, certificate, bound)
        sense = "G" if model.sense == "min" else "L"
        label, goal = "objective_bound", Goal(f"{sense} {bound} OBJ", model.sign)
    if certificate.proof is None:
        yield "DER 1"
        yield f"{label} {goal.text} {{ lin {vector(_combination(evidence, constraints))} }} -1"
        return
    sides = {
        (c.position, lower): index
        for index, c in enumerate(constraints)
        for lower in {"G": [True], "L": [False], "E": [True, False]}[c.sense]
    }
    yield from derivations(model, certificate.proof, goal, sides, len(constraints) or 1)


def _range(model: Model, certificate: Certificate, bound: str) -> Iterator[str]:
    reached = "inf" if model.sense == "min" else "-inf"
    point = None if certificate.status == Status.ANSWER else certificate.primal
    if point is not None and certificate.objective is not None:
        reached = exact(certificate.objective - model.constant)
    yield f"RTP range {bound} {reached}" if model.sense == "min" else f"RTP range {reached} {bound}"
    yield f"SOL {int(point is not None)}"
    if point is not None:
        yield f"point {vector({model.column_index[k]: v for k, v in point.items()})}"


def _combination(evidence: Evidence, constraints: list[_Constraint]) -> dict[int, Rational]:
    """The multiplier of each constraint, by its index."""
    if crossed := evidence.certificate.crossed:
        low, high = (
            i for i, c in enumerate(constraints) if evidence.subject(c.position) == crossed
        )
        factor = ONE / (constraints[low].side - constraints[high].side)
        return {low: factor, high: -factor}
    return {
        index: evidence.multipliers[c.position]
        for index, c in enumerate(constraints)
        if evidence.pointed.get(c.position) == c.side
    }


def _tokens(names: list[str]) -> list[str]:
    """Distinct names without spaces, and without the % that would begin a comment."""
    found: dict[str, None] = {}
    for count, called in enumerate(names):
        token = re.sub(r"[^!-~]|^%", "_", called) or "_"
        while token in found:
            token += f"_{count}"
        found[token] = None
    return list(found)
