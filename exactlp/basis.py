"""A basis by name, so that it outlives changes to its model."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import get_args

from certificates import InputError, Model
from certificates.errors import quoted

from .problem import Place


@dataclass(frozen=True)
class Basis:
    """Where each column and each row's activity stands: "basic", "lower", "upper" or "free".

    As a start it need not fit. A column that it leaves out is nonbasic, a row that it leaves out
    is basic, a name that the model lacks is passed over, and a singular basis is repaired.

    >>> import exactlp
    >>> exactlp.solve(exactlp.parse("max x \\n st \\n cap: 2 x <= 3")).basis
    Basis(columns={'x': 'basic'}, rows={'cap': 'upper'})
    """

    columns: Mapping[str, Place]
    rows: Mapping[str, Place]

    def __post_init__(self) -> None:
        known = get_args(Place)
        for name, place in (*self.columns.items(), *self.rows.items()):
            if place not in known:
                raise InputError(f"the place of {quoted(name)} must be one of {', '.join(known)}")

    @classmethod
    def of(cls, model: Model, places: Sequence[Place]) -> Basis:
        """From the places of the columns and then the rows."""
        n = len(model.column_names)
        columns = dict(zip(model.column_names, places, strict=False))
        return cls(columns, dict(zip(model.row_names, places[n:], strict=True)))

    def places(self, model: Model) -> list[Place]:
        """The places of a model's columns and then its rows."""
        places: list[Place] = [self.columns.get(name, "lower") for name in model.column_names]
        places.extend(self.rows.get(name, "basic") for name in model.row_names)
        return places
