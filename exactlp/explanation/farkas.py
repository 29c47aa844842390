"""A certificate of infeasibility as the sum that it stands for."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias

from certificates import Certificate, Model, conditions, terms
from certificates.rational import ONE, ZERO, Rational

Which: TypeAlias = Literal["lower", "upper"]


@dataclass(frozen=True)
class Term:
    """One side in the sum that ends in a contradiction. `k` numbers columns and then rows."""

    k: int
    multiplier: Rational
    side: Rational

    @property
    def which(self) -> Which:
        """The side that the multiplier points at."""
        return "lower" if self.multiplier > 0 else "upper"


def summed_terms(model: Model, proof: Certificate) -> list[Term]:
    """The sides that a valid certificate of infeasibility adds up: rows first."""
    n = len(model.columns)
    if proof.crossed is not None:
        k = terms.position(model, *proof.crossed)
        lower, upper = (model.lower + model.row_lower)[k], (model.upper + model.row_upper)[k]
        return [Term(k, ONE, lower or ZERO), Term(k, -ONE, upper or ZERO)]
    v = terms.multipliers(model, proof.farkas or {}, [ZERO] * n)
    pointed = conditions.pointed_sides(model, v, 1)
    return [Term(k, v[k], pointed[k] or ZERO) for k in sorted(pointed, key=lambda k: k < n)]
