"""The checker: for each kind of claim, the conditions that prove it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import chain
from typing import TYPE_CHECKING, TypeAlias

from . import answer, conditions, terms
from .certificate import Certificate, Options, Status
from .certificate_files import load, loads
from .errors import InputError
from .model import Model, Sense
from .model_files import read
from .rational import ZERO, Rational
from .readings import amount_text, notes, reread
from .textfile import PathLike
from .vector import Vector
from .verdict import Check, Verdict, Violation

if TYPE_CHECKING:  # a linear program does not pay for these imports
    from .integer import Proof, Step
    from .integer.tree import Tree

_Checks: TypeAlias = Iterator[tuple[str, Iterable[Violation]]]
_VIOLATIONS_KEPT, _BITS_KEPT = 100, 2**24  # of one check
_NO_BOUND = "there is no bound, so nothing is claimed of how good the point is"
_ANY_BOUND = "no point is exactly feasible: the proof is all contradictions, so any bound holds"


def check(
    model: Model | PathLike,
    certificate: Certificate | Mapping[str, object] | PathLike,
    *,
    relax: bool = False,
    sense: Sense | None = None,
    floats: str = "decimal",
    widen: object = None,
    tolerance: object = None,
) -> Verdict:
    """Decide, in exact arithmetic, whether a certificate proves its claim about a model.

    Args:
        model: A model, or the path of its file.
        certificate: A certificate, the path of its file, or the data of its JSON.
        relax: Take integer columns as continuous.
        sense: "min" or "max", in place of the model's own.
        floats: "simplest" reads a long decimal as the short number that it was rounded from.
        widen: Move each side of each row outward by this share of the row's size.
        tolerance: The relative violation that the point of an `answer` may have, 1e-6 by default.
            Every other status is exact, and ignores it.

    Returns:
        The verdict, which is true only if the certificate is valid.

    Raises:
        InputError: If a file is malformed, or the certificate was made with other keywords. A
            certificate never chooses how the model is read.

    >>> print(check("examples/diet.lp", "examples/diet.cert.json"))
    ok       primal feasibility
    ok       dual feasibility
    ok       weak duality
    ok       strong duality
    ok       complementary slackness
    VALID    optimal, objective ...
    """
    allowed = answer.tolerance_of(tolerance)
    if isinstance(model, Model):
        model.require_exact()
        model = reread(model, relax=relax, sense=sense, floats=floats, widen=widen)
    else:
        model = read(model, relax=relax, sense=sense, floats=floats, widen=widen)
    if not isinstance(certificate, Certificate):
        certificate = loads(certificate) if isinstance(certificate, Mapping) else load(certificate)
    if certificate.proof is None:
        return _verdict(model, certificate, allowed)
    from .integer.tree import Tree

    # Counting is far quicker than walking, and a walk through splits alone would fill the memory.
    steps = () if certificate.proof.missing_leaves() > 0 else certificate.proof.steps(model)
    return _verdict(model, certificate, allowed, Tree(model), steps)


class Prover:
    """Checks and stores a tree while it is made, so that no check is left for the end.

    >>> from certificates import parse
    >>> from certificates.integer import Leaf, Split
    >>> prover = Prover(parse('''min x
    ...                          subject to 2 x = 1
    ...                          general x'''))
    >>> for step in Split({0: 1}, 0), Leaf(0, {0: 1}, {}), Leaf(0, {0: -1}, {}):
    ...     prover.add(step)
    >>> prover.finish(Certificate(Status.INFEASIBLE, proof=prover.proof, integer=True)).valid
    True
    """

    def __init__(self, model: Model) -> None:
        from .integer import Proof
        from .integer.tree import Tree

        self.tree = Tree(model)
        self.proof = Proof(model.column_names, model.row_names)
        self._measured: tuple[Vector, answer.Measurement] | None = None

    def measure(self, primal: Vector) -> answer.Measurement:
        """Measure the point of an `answer`. `finish` does not measure the same vector again."""
        if self._measured is None or self._measured[0] is not primal:
            self._measured = primal, answer.measure(self.tree.model, primal)
        return self._measured[1]

    def add(self, step: Step) -> None:
        """Take the next step. One that breaks a rule raises a `Flaw`, and changes nothing."""
        self.tree.feed(step)
        self.proof.add(step)

    def finish(self, certificate: Certificate, *, tolerance: object = None) -> Verdict:
        """What `check` says of a certificate. If it holds `proof`, that is not walked again."""
        model, allowed = self.tree.model, answer.tolerance_of(tolerance)
        if certificate.proof is None:
            return _verdict(model, certificate, allowed, measure=self.measure)
        if certificate.proof is self.proof and len(self.proof) == self.tree.taken:
            return _verdict(model, certificate, allowed, self.tree, measure=self.measure)
        return check(model, certificate, tolerance=tolerance)


def _without_loss(proof: Proof) -> str:
    kinds = {"mirror": "mirror image", "dominated": "dominated fact"}
    counts = ((proof.count(kind), words) for kind, words in kinds.items())
    return " and ".join(f"{n:,} {words}{'s' * (n > 1)}" for n, words in counts if n)


def _verdict(
    model: Model,
    claim: Certificate,
    tolerance: Rational,
    tree: Tree | None = None,
    steps: Iterable[Step] = (),
    measure: Callable[[Vector], answer.Measurement] | None = None,
) -> Verdict:
    model.require_only({"integers"}, "the checker")
    _require_same_reading(model, claim)
    checks, point = _run(_names(model, claim)), None
    if checks[0].passed and claim.status == Status.ANSWER:
        primal = Vector.of(claim.primal or {})
        point = measure(primal) if measure else answer.measure(model, primal)
        checks = _run(_answer(claim, point, tolerance, tree, steps))
    elif checks[0].passed:
        checks = _run(_proof(model, claim) if tree is None else _integer(claim, tree, steps))
    relaxed = model.relaxed and claim.status != Status.APPROXIMATION
    verdict = Verdict(
        claim.status,
        checks,
        relaxed=relaxed,
        integer=claim.integer or (claim.status == Status.ANSWER and bool(model.whole_columns)),
        floats=model.floats,
        widen=model.widen,
        notes=tuple(notes(model, relaxed=relaxed)),
        tolerance=tolerance if claim.status == Status.ANSWER else None,
    )
    if not verdict.valid:
        return verdict
    size = None if tree is None else tree.size
    verdict = replace(
        verdict, objective=claim.objective, bound=claim.bound, ratio=claim.ratio, tree=size
    )
    if claim.proof is not None and (uses := _without_loss(claim.proof)):
        verdict = replace(verdict, notes=(*verdict.notes, f"the proof uses {uses}"))
    if point is None:
        return verdict
    gap = None if claim.bound is None else answer.relative_gap(model, point.objective, claim.bound)
    if tree is None or tree.bound is None:
        note = _NO_BOUND if tree is None else _ANY_BOUND
        verdict = replace(verdict, notes=(*verdict.notes, note))
    return replace(verdict, violation=point.violation, relative_gap=gap)


def _run(checks: _Checks) -> tuple[Check, ...]:
    return tuple(Check(name, tuple(_first(found))) for name, found in checks)


def _first(violations: Iterable[Violation]) -> Iterator[Violation]:
    """The first hundred, or fewer if their numbers are so long as to fill the memory."""
    bits = 0
    for count, violation in enumerate(violations, 1):
        yield violation
        found = violation.found or ZERO
        bits += found.numerator.bit_length() + found.denominator.bit_length()
        if count == _VIOLATIONS_KEPT or bits > _BITS_KEPT:
            return


def _require_same_reading(model: Model, claim: Certificate) -> None:
    if claim.integer and model.relaxed:
        raise InputError(
            "the certificate is about the integer model, not its relaxation; leave out --relax"
        )
    if not claim.integer and claim.status not in (Status.APPROXIMATION, Status.ANSWER):
        try:
            model.require_linear()
        except InputError as error:
            cause = f"the certificate can only be about the relaxation: {error.cause}"
            raise InputError(cause, error.file) from None
    if claim.options is None:
        return
    made, now = _flags(claim.options), _flags(Options.of(model))
    if claim.status == Status.INFEASIBLE or claim.options.sense == model.sense:
        del made["--sense"], now["--sense"]  # it makes no difference
    if claim.status != Status.ANSWER:
        del made["--relax"], now["--relax"]  # the status says which is meant
    wanted = [words for flag, words in made.items() if words and words != now[flag]]
    extra = [words for flag, words in now.items() if words and words != made[flag]]
    if wanted and extra:
        advice = f"with {' '.join(wanted)}; give that in place of {' '.join(extra)}"
    elif wanted:
        advice = f"with {' '.join(wanted)}; give {'those flags' if wanted[1:] else 'that flag'} too"
    elif extra:
        advice = f"without {' '.join(extra)}; leave {'them' if extra[1:] else 'it'} out"
    else:
        return
    raise InputError(f"the certificate was made {advice}")


def _flags(options: Options) -> dict[str, str | None]:
    return {
        "--relax": "--relax" if options.relax else None,
        "--sense": options.sense and f"--sense {options.sense}",
        "--floats": None if options.floats == "decimal" else f"--floats {options.floats}",
        "--widen": f"--widen {amount_text(options.widen)}" if options.widen else None,
    }


def _names(model: Model, claim: Certificate) -> _Checks:
    crossed = dict([claim.crossed]) if claim.crossed else {}
    columns = chain(claim.primal or (), claim.ray or (), _named(crossed, "column"))
    rows = chain(claim.dual or (), claim.farkas or (), _named(crossed, "row"))
    if claim.proof is not None:
        columns, rows = chain(columns, claim.proof.columns), chain(rows, claim.proof.rows)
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
        if claim.integer:  # some multiple of the ray is whole, as the ray is rational
            yield "integrality", conditions.integrality(model, x)
        yield "ray feasibility", conditions.ray_feasibility(model, ray)
        yield "improvement", conditions.improvement(terms.cost(model, ray), model.sign)
    else:
        yield from _duality(model, claim)


def _integer(claim: Certificate, tree: Tree, steps: Iterable[Step]) -> _Checks:
    """The proofs of an integer program's optimum, bound and infeasibility."""
    model = tree.model
    if claim.objective is not None:
        x = terms.values(model, claim.primal or {})
        value = model.constant + terms.cost(model, x)
        yield "primal feasibility", conditions.primal_feasibility(model, x)
        yield "integrality", conditions.integrality(model, x)
        yield "objective", _stated(value, claim.objective)
    yield from _tree(claim, tree, steps)


def _answer(
    claim: Certificate,
    point: answer.Measurement,
    tolerance: Rational,
    tree: Tree | None,
    steps: Iterable[Step],
) -> _Checks:
    """A point within the checker's own tolerance, and a bound that may lie on either side of it."""
    yield "violation", point.beyond(tolerance)
    yield "objective", _stated(point.objective, claim.objective or ZERO)
    if tree is not None:
        yield from _tree(claim, tree, steps)


def _tree(claim: Certificate, tree: Tree, steps: Iterable[Step]) -> _Checks:
    flaws = list(tree.walk(steps))
    yield "proof", flaws
    if flaws:
        return
    claimed = claim.objective if claim.bound is None else claim.bound
    if claimed is None:
        yield "contradiction", conditions.no_bound(tree.bound)
    else:
        yield "bound", conditions.reaches(tree.bound, claimed, tree.model.sign)


def _stated(value: Rational, objective: Rational) -> Iterator[Violation]:
    return conditions.equal("the point's value", value, "the claimed objective", objective)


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
    stated = _stated(primal, claim.objective)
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
