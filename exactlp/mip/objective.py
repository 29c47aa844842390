"""The objective as a whole form to minimise, and the steps in which it moves.

If only integer columns have costs, the form's values are multiples of the gcd of its coefficients.
A node can then be closed as soon as its bound is above the multiple below the best point. Many
models hide this behind a column that an equation defines, as in `min z` with `z = 3 x + 5 y`, so
such columns are substituted first.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from math import gcd, lcm

from certificates import Model
from certificates.rational import ZERO, Rational

from .proof.arguments import Number, WholeForm

_MOST_SUBSTITUTED = 200


@dataclass(frozen=True)
class Objective:
    """scale × sign × c = form + Σ y_i × (row i), for y in `equations`."""

    model: Model
    form: WholeForm
    scale: int
    equations: Mapping[int, int]
    step: int  #: the form's values are multiples of this; 0 if they may be anything

    @classmethod
    def of(cls, model: Model) -> Objective:
        """The model's objective."""
        costs = {j: model.sign * cost for j, cost in enumerate(model.costs) if cost}
        costs, equations = _substituted(model, costs) or (costs, {})
        scale = lcm(*{int(c.denominator) for c in (*costs.values(), *equations.values())})
        form = {j: int(c * scale) for j, c in costs.items()}
        step = gcd(*form.values()) if model.integers.issuperset(form) else 0
        return cls(model, form, scale, {i: int(y * scale) for i, y in equations.items()}, step)

    def in_model(self, value: Number | float) -> Rational:
        """The model's objective where the form has this value."""
        model = self.model
        shift = sum((y * (model.row_lower[i] or ZERO) for i, y in self.equations.items()), ZERO)
        return model.sign * (Rational(value) + shift) / self.scale + model.constant

    def raised(self, bound: Number | float) -> Rational:
        """The least value that the form can take at or above a finite bound."""
        exact = Rational(bound)
        return Rational(-(-exact // self.step) * self.step) if self.step else exact


def _substituted(
    model: Model, costs: dict[int, Rational]
) -> tuple[dict[int, Rational], dict[int, Rational]] | None:
    """Costs on integer columns alone and the multiples of equations taken out, if there are any."""
    costs, equations = dict(costs), {}
    continuous = [j for j in costs if j not in model.integers]
    if len(continuous) > _MOST_SUBSTITUTED:
        return None
    for j in continuous:
        for i in model.columns[j]:
            side, row = model.row_lower[i], model.rows[i]
            if side is not None and side == model.row_upper[i] and {*row} - model.integers == {j}:
                equations[i] = y = costs[j] / row[j]
                for k, entry in row.items():
                    costs[k] = costs.get(k, ZERO) - y * entry
                break
        else:
            return None
    return {j: cost for j, cost in costs.items() if cost}, equations
