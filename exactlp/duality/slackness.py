"""Complementary slackness as a tool: is this point optimal?

Only the sides that the point touches may carry a multiplier. Keep those sides, moved to 0, and
drop the others: what is left is the cone of the directions in which the point can move. Minimising
over it ends either at 0, with multipliers that prove the point optimal, or with an improving ray.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from certificates import Certificate, Model, Options, Status, Violation, terms
from certificates.model import Sense, Side
from certificates.rational import ONE, ZERO, Rational, show

from ..answers.given import vector_of
from ..building.conversion import Floats
from ..building.evaluation import objective_at
from ..building.readings import Reading
from ..inputs import model_of
from ..lp.entry import checked, solve_linear
from ..result import Result, reading_data
from ..text.views import Viewable
from ..watch import LimitReached, Watch
from .form import require_continuous
from .vectors import Values, violations


@dataclass(frozen=True, repr=False)
class Optimality(Viewable):
    """What `optimality` found. It is true, in an `if`, only for an optimal point.

    `status` is one of:

    - "optimal": `dual` proves it, and `certificate` has passed the checker.
    - "improvable": moving by `step` times `direction` leads to the feasible point `better`. If
      nothing blocks the way, `step` is None and `certificate` proves the model unbounded.
    - "infeasible": the point breaks the sides in `violations`.
    - "limit": the time ran out, and nothing is claimed.

    >>> found = optimality("examples/prices.lp", {"x3": 3})
    >>> found.status, found.floats.objective, found.to_dict()["objective"]
    ('improvable', 9.0, '9')
    """

    status: str
    objective: Rational  #: at the given point
    dual: Mapping[str, Rational] | None = None
    certificate: Certificate | None = None
    direction: Mapping[str, Rational] | None = None
    step: Rational | None = None
    better: Mapping[str, Rational] | None = None
    violations: tuple[Violation, ...] = ()
    model: Model | None = None  #: as it was read

    @property
    def result(self) -> Result | None:
        """The certificate with its model, as `save` and `report` take it."""
        if self.model is None or self.certificate is None:
            return None
        return checked(self.model, self.certificate)

    def _data(self) -> dict[str, object]:
        keys = ("status", "objective", "dual", "direction", "step", "better")
        data = {key: getattr(self, key) for key in keys}
        data["violations"] = [violation.to_dict() for violation in self.violations]
        return data | (reading_data(self.model) if self.model else {})

    def __bool__(self) -> bool:
        return self.status == "optimal"

    def __repr__(self) -> str:
        detail = self.violations[0] if self.violations else f"objective {show(self.objective)}"
        return f"<Optimality: {self.status}, {detail}>"


def optimality(
    model: object,
    point: Values,
    *,
    time_limit: float | None = None,
    relax: bool = False,
    sense: Sense | None = None,
    floats: Floats = "decimal",
    widen: object = None,
) -> Optimality:
    """Given only a point, find the dual that proves it optimal, or a direction that improves it.

    Args:
        model: A `Model`, the path of a model file, or a library's object.
        point: Values by column name, where a name that is left out is 0, or all values in order.
        time_limit: Seconds, after which the status is "limit".
        relax: As for `exactlp.solve`.
        sense: As for `exactlp.solve`.
        floats: As for `exactlp.solve`. It applies to the given numbers too.
        widen: As for `exactlp.solve`.

    Returns:
        What was found. It is true in an `if` only for an optimal point.

    >>> from exactlp import parse
    >>> model = parse("max 3 x + y \\n st \\n cap: 2 x + y <= 4")
    >>> optimality(model, {"x": 2}).dual
    {'cap': mpq(3,2)}
    >>> optimality(model, {"y": 4}).better
    {'x': mpq(2,1), 'y': mpq(0,1)}
    """
    watch = Watch(time_limit)
    model = model_of(model, Reading(relax, sense, floats, widen))
    require_continuous(model, "complementary slackness (verify judges its points)")
    return replace(_examined(model, vector_of(model, point, "column", floats), watch), model=model)


def _examined(model: Model, x: Mapping[str, Rational], watch: Watch) -> Optimality:
    objective, options = objective_at(model, x), Options.of(model)
    if broken := violations(model, x):
        return Optimality("infeasible", objective, violations=broken)
    values = terms.values(model, x)
    try:
        found = solve_linear(_cone(model, values), watch)
    except LimitReached:
        return Optimality("limit", objective)
    if found.ray is None:
        proof = Certificate(Status.OPTIMAL, objective, x, found.proof.dual, options=options)
        return Optimality("optimal", objective, found.dual, checked(model, proof).certificate)
    step, proof_of_ray = _longest_step(model, values, found), None
    if step is None:
        ray = Certificate(Status.UNBOUNDED, primal=x, ray=found.proof.ray, options=options)
        proof_of_ray = checked(model, ray).certificate
    better = {name: x.get(name, ZERO) + (step or ONE) * d for name, d in found.ray.items()}
    if violations(model, better) or model.sign * (objective_at(model, better) - objective) >= 0:
        raise RuntimeError("a bug in exactlp: the checker rejects its better point")
    return Optimality("improvable", objective, None, proof_of_ray, found.ray, step, better)


def _cone(model: Model, x: terms.Terms) -> Model:
    def touched(sides: Sequence[Side], first: int) -> tuple[Side, ...]:
        return tuple(
            ZERO if side is not None and side * x.scale == x.scaled[k] else None
            for k, side in enumerate(sides, first)
        )

    n = len(model.columns)
    return replace(
        model,
        lower=touched(model.lower, 0),
        upper=touched(model.upper, 0),
        row_lower=touched(model.row_lower, n),
        row_upper=touched(model.row_upper, n),
    )


def _longest_step(model: Model, x: terms.Terms, found: Result) -> Rational | None:
    rates = terms.values(model, found.proof.ray or {})
    sides = zip(model.lower + model.row_lower, model.upper + model.row_upper, strict=True)
    steps = [
        (side * x.scale - value) / rate
        for value, rate, pair in zip(x.scaled, rates.scaled, sides, strict=True)
        if rate and (side := pair[rate > 0]) is not None
    ]
    return min(steps) * rates.scale / x.scale if steps else None
