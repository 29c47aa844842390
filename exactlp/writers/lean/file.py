"""The Lean file, part by part: meaning, model, checker, certificate, theorems."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from importlib.resources import files

from certificates import Certificate, Model, Status, terms
from certificates.answer import measure
from certificates.command import VERSION
from certificates.integer import Leaf
from certificates.rational import ONE, Rational, lcm
from certificates.readings import notes
from certificates.vector import Vector

from ...building.implication import Implication
from . import answer, implication, parts
from .claims import Theorem, bound_of, claims_of, fraction, integers_of
from .cost import Cost
from .data import Data, about_model
from .facts import ABSURD, Facts, Inequality, lines_of
from .names import comment
from .packing import natural, table
from .tree import proof_of
from .written import Written

TESTED_WITH = "4.33"
_MOST_NAMED_LINES, _MOST_NAMED_TERMS = 100, 300
_CHECKER = "/-! # A checker of certificates"
_GENERALITY, _END = "/-! ## Without loss of generality", "-- Only the kernel is to run the checks."


def checker_source(*, with_rules: bool = True) -> tuple[str, str]:
    """Checker.lean, as the definitions that give a model its meaning, and all the rest.

    A file that has no use for the rules for symmetry and dominated columns saves Lean their proofs.
    """
    text = files(__package__).joinpath("Checker.lean").read_text(encoding="utf-8")
    meaning, heading, rest = text.partition(_CHECKER)
    if not with_rules:
        rest = rest[: rest.index(_GENERALITY)] + rest[rest.index(_END) :]
    return meaning, heading + rest


def is_small(model: Model) -> bool:
    """Whether the theorems spell the model out, with the user's names."""
    lines = len(model.columns) + len(model.row_names)
    return (
        bool(model.columns) and lines <= _MOST_NAMED_LINES and model.nonzeros <= _MOST_NAMED_TERMS
    )


def export(
    model: Model, certificate: Certificate, question: Implication | None = None
) -> tuple[list[str], Cost]:
    """The file for a checked certificate, in pieces that end a line, and its cost to Lean."""
    integers = integers_of(model, certificate)
    statement = (
        Written(model, lines_of(model), integers, certificate.primal or {})
        if is_small(model) and certificate.status != Status.ANSWER
        else Data(model, lines_of(model), integers)
    )
    facts = Facts(statement.lines)
    claims = claims_of(model, certificate)
    has_tree = claims and certificate.ray is None
    tree = parts.in_order(_proof(model, certificate, facts)) if has_tree else []
    proof = _certificate(model, certificate, statement, facts, tree) if claims else iter(())
    texts = [*_sections(model, certificate, statement, proof, any(part.rule for part in tree))]
    if question is not None:
        written = statement if isinstance(statement, Written) else None
        texts += implication.lines(question, model, claims[0], written)
    lines = [text + "\n" for text in texts]
    return lines, Cost.of(model, tree, sum(map(len, lines)))


def _sections(
    model: Model,
    certificate: Certificate,
    statement: Data | Written,
    proof: Iterator[str],
    has_rules: bool,
) -> Iterator[str]:
    claims = claims_of(model, certificate)
    meaning, checker = checker_source(with_rules=has_rules)
    yield from _header(model, relaxed=len(integers_of(model, certificate)) < len(model.integers))
    yield meaning.rstrip() + "\n"
    yield from statement.opening()
    point = None
    if certificate.status == Status.ANSWER:
        point = measure(model, certificate.primal or {})
        yield from answer.definitions(model, point)
    yield checker
    yield "/-! # The certificate\n\nLean checks this part too. -/\n"
    yield "namespace Certificate\nopen ExactLP ExactLP.Checker\n"
    yield from statement.definitions()
    yield from proof
    yield "\nend Certificate\n\n/-! # The theorems -/\n"
    yield from statement.notes()
    names = [claim.name for claim in claims]
    if point is not None:
        yield from answer.theorem(point, statement.blocks)
        names.insert(0, "answer")
    for claim in claims:
        yield f"/-- {claim.words} -/"
        yield from statement.theorem(claim)
        yield ""
    if certificate.ratio is not None:
        yield from _ratio(model, certificate.ratio, *claims)
        names.append("ratio")
    yield from (f"#print axioms {name}" for name in names)


def _header(model: Model, *, relaxed: bool) -> Iterator[str]:
    yield f"-- Written by exactlp {VERSION}, which is tested with Lean {TESTED_WITH}."
    yield "-- Check it with `lean FILE`. The theorems are at the end."
    if model.source is not None:
        yield comment(f"The model is from {os.path.basename(model.source.file)}.")
        yield f"-- The SHA-256 of that file is {model.source.sha256}."
    yield from (comment(f"Note: {note}.") for note in notes(model, relaxed=relaxed))
    yield ""


def _ratio(model: Model, ratio: Rational, bound: Theorem, point: Theorem) -> Iterator[str]:
    sign = "≤" if model.sense == "min" else "≥"
    yield "/-- That point's objective is no worse than the ratio times the bound. -/"
    yield f"theorem ratio : ({point.value} : Rat) {sign} ({fraction(ratio)}) * ({bound.value}) :="
    yield "  by decide +kernel\n"


def _certificate(
    model: Model,
    certificate: Certificate,
    statement: Data | Written,
    facts: Facts,
    tree: list[parts.Subtree],
) -> Iterator[str]:
    claims = claims_of(model, certificate)
    if isinstance(statement, Written):  # there the point is the witness of its own theorem
        claims = [claim for claim in claims if claim.kind != "point"]
    vectors = {"point": ["feasible"], "unbounded": ["feasible", "ray"]}.get(claims[-1].kind, [])

    yield from table("facts", [*facts.entries(set().union(*(part.mentions for part in tree)))])
    whole = natural(parts.mask([0, *(j + 1 for j in integers_of(model, certificate))]))
    goal, given = tree[-1].goal if tree else 0, facts.given * any(part.rule for part in tree)
    numbers = f"{whole}, {natural(goal)}, {natural(given)}"
    yield f"noncomputable def system : System := ⟨facts.facts, {numbers}⟩"
    for name, values in zip(vectors, (certificate.primal, certificate.ray), strict=False):
        yield from _vector(model, name, values or {})
    yield from _blocks(statement.blocks, f"[{', '.join(vectors)}]")
    if tree:
        yield from parts.theorems(tree)
    low = model.sense == "min"
    for claim in claims:
        rule = {
            "bound": f"{'lowerBound' if low else 'upperBound'} given proof",
            "point": "reached given",
            "infeasible": "noPoint given proof",
            "unbounded": f"{'falls' if low else 'rises'}WithoutEnd given",
        }[claim.kind]
        yield f"theorem {claim.kind} : {about_model(claim, low)} :=\n  {rule} (by decide +kernel)"


def _proof(model: Model, certificate: Certificate, facts: Facts) -> parts.Subtree:
    """The proof of a bound or of infeasibility. That of a linear program is a single leaf."""
    infeasible = certificate.status == Status.INFEASIBLE
    if infeasible:
        goal = facts.number(ABSURD)
    else:
        side = bound_of(certificate) - model.constant
        goal = facts.number(Inequality.of(dict(enumerate(model.costs)), side, model.sign))
    if certificate.proof is not None:
        return proof_of(model, certificate.proof.steps(model), facts, goal)
    if certificate.crossed is not None:
        k = terms.position(model, *certificate.crossed)
        return parts.leaf(facts, goal, 0, {facts.sides[k, True]: ONE, facts.sides[k, False]: -ONE})
    scale, y = _cleared(certificate.farkas or certificate.dual or {}, model.row_index)
    if not infeasible:
        y = {i: model.sign * v for i, v in y.items()}
    return proof_of(model, [Leaf(0 if infeasible else scale, y, {})], facts, goal)


def _cleared(
    values: Mapping[str, Rational], index: Mapping[str, int]
) -> tuple[int, dict[int, int]]:
    """The common denominator, and the numerators over it by position."""
    pairs = Vector.of(values).pairs
    denominators = {q for _, q in pairs.values()}
    scale = lcm(1, *denominators)
    factors = {q: scale // q for q in denominators}
    return int(scale), {index[name]: int(p * factors[q]) for name, (p, q) in pairs.items() if p}


def _vector(model: Model, name: str, values: Mapping[str, Rational]) -> Iterator[str]:
    scale, x = _cleared(values, model.column_index)
    entries = [(0, 0 if name == "ray" else scale), *((j + 1, v) for j, v in sorted(x.items()))]
    yield from table(f"{name}Plus", [(key, v) for key, v in entries if v > 0])
    yield from table(f"{name}Minus", [(key, -v) for key, v in entries if v < 0])
    yield f"noncomputable def {name} : Checker.Vector := ⟨{name}Plus.get, {name}Minus.get⟩"


def _blocks(blocks: list[tuple[str, int]], vectors: str) -> Iterator[str]:
    """The theorem `given`, that the first facts follow from the model and the vectors meet it."""
    first = 0
    for k, (name, length) in enumerate(blocks, 1):
        stop = first + 2 * length
        yield f"theorem block{k} : Block system {vectors} {first} {stop} {name} :="
        yield "  .sound (by decide +kernel)"
        first = stop
    yield f"theorem given : Block system {vectors} 0 {first} model.constraints :=\n  block1"
    yield from (f"  |>.append block{k}" for k in range(2, len(blocks) + 1))
