"""The dual of any model.

A certificate's multipliers y and d satisfy Aᵀy + d = c, each points at a finite side, and they
prove the bound c0 + Σ multiplier × side. The dual asks for the best such bound. So it has the
opposite sense, a row for each column, and a column for each finite side, whose cost is that side
and whose sign makes it point there. The two sides of an equality share one free column. A bound
of 0 adds nothing to the sum, so its multiplier is only the slack that turns = into ≤ or ≥.

Rows and columns swap their names and keep the certificate's signs. An optimal point of the dual
is therefore the original's `dual`, and the dual of the dual of a textbook model is that model.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from certificates import Certificate, InputError, Model, Status
from certificates.model import Sense, Side
from certificates.rational import ONE, ZERO, Rational

from ..answers.given import vector_of
from ..building.conversion import Floats
from ..building.readings import Reading
from ..inputs import model_of
from ..lp.entry import Method, solve_linear
from ..watch import Watch
from ..writers.renaming import Names
from .form import Form, Parts, joined, paired, require_continuous
from .vectors import Values, scaled


@dataclass(frozen=True, repr=False, eq=False)
class DualForm(Form):
    """The dual, as `model`. Its points are the original's multipliers, and the other way round.

    >>> dual_form("examples/prices.lp").model.column_names
    ('r1', 'r2')
    """

    _rows: Parts

    def point(self, values: Values) -> dict[str, Rational]:
        """The point of the original, from multipliers of the dual's rows.

        >>> from exactlp import parse
        >>> dual_form(parse("max x + y \\n st \\n cap: 2 x + y <= 4")).point({"y": 4})
        {'x': mpq(0,1), 'y': mpq(4,1)}
        """
        given = vector_of(self.model, values, "row")
        return {name: given.get(name, ZERO) for name in self.original.column_names}

    def multipliers(self, values: Values) -> dict[str, Rational]:
        """The multipliers of the original's rows, from a point of the dual.

        >>> from exactlp import parse
        >>> dual_form(parse("max x \\n st \\n cap: 1 <= x <= 4")).multipliers({"cap_upper": 1})
        {'cap': mpq(1,1)}
        """
        return joined(self.original.row_names, self._rows, vector_of(self.model, values))

    def _mapped(self, proof: Certificate, method: Method, watch: Watch) -> Certificate:
        s = self.original.sign
        if proof.ray is not None:  # bounds that improve without end add up to a contradiction
            return Certificate(Status.INFEASIBLE, farkas=scaled(self.multipliers(proof.ray), s))
        if proof.farkas is not None:
            # No bound holds, so there is a ray. It proves something only if there is a point too,
            # which the dual without costs decides: that one is feasible, at 0.
            costless = replace(self.original, costs=(ZERO,) * len(self.original.costs))
            second = solve_linear(dual_form(costless).model, watch, method=method).proof
            if second.dual is None:
                return self._mapped(second, method, watch)
            ray = scaled(self.point(proof.farkas), -s)
            return Certificate(Status.UNBOUNDED, primal=self.point(second.dual), ray=ray)
        if proof.primal is None:
            raise InputError(
                "a bound on the dual is a feasible point of the original, and no certificate; "
                "point() gives that point"
            )
        return paired(self.original, self.point(proof.dual or {}), self.multipliers(proof.primal))


def dual_form(
    model: object,
    *,
    relax: bool = False,
    sense: Sense | None = None,
    floats: Floats = "decimal",
    widen: object = None,
) -> DualForm:
    """The dual of a model, with the way back from its answers.

    Each column becomes a row and each row a column, under the same name. A row `r` with two sides
    becomes `r_lower` and `r_upper`, and a bound other than 0 of a column `x` adds `x_lower`,
    `x_upper` or `x_fixed`.

    Args:
        model: A `Model`, the path of a model file, or a library's object.
        relax: As for `exactlp.solve`.
        sense: As for `exactlp.solve`.
        floats: As for `exactlp.solve`.
        widen: As for `exactlp.solve`.

    Returns:
        The form, whose `model` is the dual.

    >>> from exactlp import parse, writers
    >>> model = parse("max 3 x + 2 y \\n st \\n wood: x + y <= 4 \\n bounds \\n x <= 1")
    >>> print(writers.to_text(dual_form(model).model))
    Minimize
     obj: 4 wood + x_upper
    Subject To
     x: wood + x_upper >= 3
     y: wood >= 2
    End
    """
    model = model_of(model, Reading(relax, sense, floats, widen))
    require_continuous(model, "dual")
    taken = Names(model.row_names)
    columns: dict[str, tuple[Mapping[int, Rational], Rational, Side, Side]] = {}
    rows: list[list[tuple[str, int]]] = []
    for i, name in enumerate(model.row_names):
        sides = list(_sides(model.row_lower[i], model.row_upper[i], model.sign))
        rows.append([])
        for which, side, lower, upper in sides:
            part = name if len(sides) == 1 else taken.fresh(f"{name}_{which}")
            columns[part] = dict(model.rows[i]), side, lower, upper
            rows[i].append((part, 1))
    row_lower: list[Side] = list(model.costs)
    row_upper: list[Side] = list(model.costs)
    for j, name in enumerate(model.column_names):
        for which, side, lower, upper in _sides(model.lower[j], model.upper[j], model.sign):
            if side:
                columns[taken.fresh(f"{name}_{which}")] = {j: ONE}, side, lower, upper
            else:  # Aᵀy = c - d, for a d between lower and upper
                row_lower[j] = None if upper is None else model.costs[j]
                row_upper[j] = None if lower is None else model.costs[j]
    entries, costs, lowers, uppers = zip(*columns.values(), strict=True) if columns else ((),) * 4
    dual = Model(
        sense="max" if model.sense == "min" else "min",
        column_names=tuple(columns),
        row_names=model.column_names,
        costs=costs,
        columns=entries,
        row_lower=tuple(row_lower),
        row_upper=tuple(row_upper),
        lower=lowers,
        upper=uppers,
        constant=model.constant,
        name=model.name and f"{model.name}_dual",
        objective_name=model.objective_name,
    )
    return DualForm(model, dual, rows)


def _sides(lower: Side, upper: Side, s: int) -> Iterator[tuple[str, Rational, Side, Side]]:
    """Each finite side, with the bounds within which a multiplier points at it."""
    if lower is not None and lower == upper:
        yield "fixed", lower, None, None
        return
    for which, side, sign in (("lower", lower, s), ("upper", upper, -s)):
        if side is not None:
            yield (which, side, ZERO, None) if sign > 0 else (which, side, None, ZERO)
