"""Claims weaker than an optimum: a bound, a gap, and an approximation ratio.

The caller's numbers are taken exactly as given. What they would prove is written as a certificate,
and the checker decides.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

from certificates import Certificate, InputError, Model, Options, Status, Verdict, check
from certificates.errors import quoted
from certificates.model import Sense, as_relaxed
from certificates.rational import ONE, Rational, show
from certificates.textfile import PathLike

from ..answers.given import vector_of
from ..building.conversion import Floats, rational
from ..building.evaluation import objective_at
from ..building.readings import Reading
from ..inputs import model_of
from ..lp.entry import solve_linear
from ..mip import completed
from ..result import Result, reading_data
from ..text.files import plain_suffix
from ..text.views import Viewable
from ..watch import Watch
from ..writers.proofs import alert, save_proof
from .form import require_continuous
from .vectors import Values, dual_objective

_NUMBERS = ("objective", "bound", "gap", "ratio")
_HALF = Rational(1, 2)


@dataclass(frozen=True, repr=False)
class Claim(Viewable):
    """A bound or an approximation with the checker's verdict. It is true only if it is valid.

    If it is not, `verdict` says what fails, and the certificate and the numbers are None.

    >>> claim = bound("examples/prices.lp", {"r1": 2, "r2": 3})
    >>> claim.valid, claim.floats.bound, claim.to_dict()["bound"]
    (True, 11.0, '11')
    """

    model: Model  #: as the checker must be given it
    verdict: Verdict
    certificate: Certificate | None

    def __bool__(self) -> bool:
        return self.valid

    def __repr__(self) -> str:
        if not self.valid:
            return f"<Claim: invalid, fails {', '.join(self.verdict.failed)}>"
        numbers = {key: getattr(self, key) for key in _NUMBERS}
        return (
            f"<Claim: {', '.join(f'{k} {show(v)}' for k, v in numbers.items() if v is not None)}>"
        )

    @property
    def valid(self) -> bool:
        """Whether the numbers prove the claim."""
        return self.verdict.valid

    @property
    def bound(self) -> Rational | None:
        """No feasible point is better than this."""
        return self.verdict.bound

    @property
    def objective(self) -> Rational | None:
        """The value of the point."""
        return self.verdict.objective

    @property
    def gap(self) -> Rational | None:
        """How far from optimal the point can be at most."""
        return self.verdict.gap

    @property
    def ratio(self) -> Rational | None:
        """The point is no worse than this times the optimum."""
        return self.verdict.ratio

    @property
    def result(self) -> Result | None:
        """The certificate with its model, as `save` and `report` take it."""
        return Result(self.model, self.certificate, self.verdict) if self.valid else None

    def _data(self) -> dict[str, object]:
        numbers = {key: getattr(self, key) for key in _NUMBERS}
        return self.verdict.to_dict() | numbers | reading_data(self.model)

    def save(self, path: PathLike) -> None:
        """Write the certificate, whole or not at all. `.vipr` and `.lean` export it."""
        if self.certificate is None:
            raise InputError("the claim does not hold, so there is no certificate")
        alert(plain_suffix(path)[1:], save_proof(self.model, self.certificate, path))


def bound(
    model: object,
    dual: Values | None = None,
    point: Values | None = None,
    *,
    relax: bool = False,
    sense: Sense | None = None,
    floats: Floats = "decimal",
    widen: object = None,
) -> Claim:
    """The bound that multipliers of the rows prove and, with a feasible point, its gap.

    Args:
        model: A `Model`, the path of a model file, or a library's object.
        dual: Multipliers by row name or in order. Without them the model is solved for the best.
        point: Values by column name, where a name that is left out is 0, or all values in order.
        relax: As for `exactlp.solve`.
        sense: As for `exactlp.solve`.
        floats: As for `exactlp.solve`. It applies to the given numbers too.
        widen: As for `exactlp.solve`.

    Returns:
        The claim, which is true in an `if` only if these numbers prove it.

    >>> bound("examples/prices.lp", (2, 3), (0, 0, 3))
    <Claim: objective 9, bound 11, gap 2>
    """
    model = model_of(model, Reading(relax, sense, floats, widen))
    require_continuous(model, "multipliers of its own (solve proves its bound)")
    x = None if point is None else vector_of(model, point, "column", floats)
    y = best_multipliers(model, Watch()) if dual is None else vector_of(model, dual, "row", floats)
    objective = None if x is None else objective_at(model, x)
    return _judged(
        model, Certificate(Status.BOUND, objective, x, y, bound=dual_objective(model, y))
    )


def approximation(
    model: object,
    point: Values,
    dual: Values | None = None,
    *,
    ratio: object = None,
    alpha: object = None,
    beta: object = None,
    relax: bool = False,
    sense: Sense | None = None,
    floats: Floats = "decimal",
    widen: object = None,
) -> Claim:
    """Prove a point, integral where the model says so, to be within a ratio of the optimum.

    A ratio needs an objective and a bound of the same sign. Failing that, the claim is their gap.

    Args:
        model: A `Model`, the path of a model file, or a library's object.
        point: Values by column name, where a name that is left out is 0, or all values in order.
        dual: Multipliers of the rows. Without them the relaxation is solved for the best.
        ratio: The ratio to claim. The default is the best that the multipliers prove.
        alpha: With `beta`, the factors of relaxed complementary slackness, which must then hold
            too. The ratio is α·β when minimising, and 1/(α·β) when maximising.
        beta: The factor for the rows, as `alpha` is for the columns.
        relax: As for `exactlp.solve`.
        sense: As for `exactlp.solve`.
        floats: As for `exactlp.solve`. It applies to the given numbers too.
        widen: As for `exactlp.solve`.

    Returns:
        The claim, which is true in an `if` only if these numbers prove it.

    >>> from exactlp import parse
    >>> model = parse("max x + y \\n st \\n cap: 2 x + 2 y <= 5 \\n general \\n x y")
    >>> approximation(model, {"x": 2})
    <Claim: objective 2, bound 5/2, gap 1/2, ratio 4/5>
    """
    model = model_of(model, Reading(relax, sense, floats, widen))
    x = vector_of(model, point, "column", floats)
    y = best_multipliers(model, Watch()) if dual is None else vector_of(model, dual, "row", floats)
    objective, limit = objective_at(model, x), dual_objective(model, y)
    a = b = None
    wanted = None if ratio is None else rational(ratio, floats)
    if alpha is not None or beta is not None:
        a, b = (ONE if factor is None else rational(factor, floats) for factor in (alpha, beta))
        if min(a, b) < 1:
            raise InputError(f"alpha and beta must be at least 1, not {show(min(a, b))}")
        wanted = (a * b) ** model.sign if wanted is None else wanted
    if wanted is None and objective * limit > 0:
        wanted = objective / limit
    claimed = ONE if wanted is None else wanted
    proof = Certificate(
        Status.APPROXIMATION, objective, x, y, bound=limit, ratio=claimed, alpha=a, beta=b
    )
    claim = _judged(model, proof)
    if wanted is None and claim.verdict.failed == ("ratio",):
        return bound(as_relaxed(model), y, x)
    return claim


def repair(
    model: object,
    point: Values,
    *,
    relax: bool = False,
    sense: Sense | None = None,
    floats: Floats = "decimal",
    widen: object = None,
) -> dict[str, Rational]:
    """An exactly feasible point from a solver's incumbent, whose floats are feasible only nearly.

    Integer columns are rounded and fixed, and the model is solved exactly for the others.

    Args:
        model: A `Model`, the path of a model file, or a library's object.
        point: Values by column name, where a name that is left out is 0, or all values in order.
        relax: As for `exactlp.solve`.
        sense: As for `exactlp.solve`.
        floats: As for `exactlp.solve`. It applies to the given numbers too.
        widen: As for `exactlp.solve`.

    Returns:
        A value for every column. If there is no such point, `InputError` says why.

    >>> from exactlp import parse
    >>> model = parse("max y \\n st \\n cap: x + 3 y = 3 \\n general \\n x")
    >>> repair(model, {"x": 0.9999999, "y": 0.6666667})
    {'y': mpq(2,3), 'x': mpq(1,1)}
    """
    model = model_of(model, Reading(relax, sense, floats, widen))
    return repaired(model, vector_of(model, point, "column", floats), Watch())


def repaired(model: Model, point: Mapping[str, Rational], watch: Watch) -> dict[str, Rational]:
    """`repair` as a part of longer work."""
    result = completed(model, point, watch)
    if result.proof.crossed is not None and result.proof.crossed[0] == "column":
        name = result.proof.crossed[1]
        if model.column_index[name] in model.integers:
            whole = Rational((point.get(name, 0) + _HALF) // 1)
            raise InputError(f"column {quoted(name)} rounds to {show(whole)}, beyond its bounds")
    if result.status != Status.OPTIMAL or result.primal is None:
        raise InputError(
            f"the point cannot be repaired: with its integer columns fixed, the model is "
            f"{result.status}"
        )
    return result.primal


def best_multipliers(model: Model, watch: Watch) -> Mapping[str, Rational]:
    """The dual solution of a model's relaxation."""
    result = solve_linear(as_relaxed(model), watch)
    if result.proof.dual is None:
        what = "LP relaxation" if model.integers else "model"
        cause = f"the {what} is {result.status}, so it has no best bound; exactlp explain says why"
        raise InputError(cause, model.source.file if model.source else None)
    return result.proof.dual


def _judged(model: Model, certificate: Certificate) -> Claim:
    certificate = replace(certificate, options=Options.of(model))
    verdict = check(model, certificate)
    return Claim(model, verdict, certificate if verdict.valid else None)
