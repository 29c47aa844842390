"""Whatever a caller gives as an answer or as a vector, short of another library's solver."""

from __future__ import annotations

import os

from certificates import Certificate, InputError, Model
from certificates.errors import quoted
from certificates.vector import Vector

from ..basis import Basis
from ..building.conversion import Floats, require_floats
from ..result import Result
from .answer import Entry, Listing, SolverAnswer, Statuses
from .lookup import Kind, NameLookup
from .matching.entries import match
from .numbers import number_in
from .plain import data
from .plain.values import is_collection, listing_of
from .reading import read_answer

__all__ = ["answer_of", "vector_of"]


def answer_of(model: Model, given: object, kind: Kind = "column") -> SolverAnswer:
    """The answer in a file, a `Basis`, a `Certificate`, a `Result` or plain data.

    Values that do not say what they are belong to the columns or to the rows, as `kind` says.
    """
    if isinstance(given, SolverAnswer):
        return given
    if isinstance(given, str | os.PathLike):
        return read_answer(given, model, kind)
    if isinstance(given, Basis):
        parts = [[Entry(*pair) for pair in part.items()] for part in (given.columns, given.rows)]
        return SolverAnswer(
            "Basis", basis=Statuses(*(Listing(part, False, typed=True) for part in parts))
        )
    if isinstance(given, Result):
        given = given.proof
    if isinstance(given, Certificate):
        given = data.members_of(given)
    if not is_collection(given):
        raise InputError(f"expected a path, values or a solved model, not {type(given).__name__}")
    return data.read(given, NameLookup(model, kind), "values")


def vector_of(
    model: Model,
    values: object,
    kind: Kind = "column",
    floats: Floats = "decimal",
    *,
    called: str | None = None,
) -> Vector:
    """The exact vector that a caller means: by label if there are labels, and else by position.

    A name that is left out stands for 0. `called` is the name of the argument, for a message.

    >>> from exactlp import parse
    >>> model = parse("min x(1,2) + y")
    >>> vector_of(model, [0.5, 0]), vector_of(model, {"y": 3, ("x", 1, 2): "1/3"})
    (Vector({'x(1,2)': '1/2'}), Vector({'y': '3', 'x(1,2)': '1/3'}))
    """
    require_floats(floats)
    names = NameLookup(model, kind)
    if isinstance(values, Vector) and values.keys() <= names.index.keys():
        return values
    listing = listing_of(values, names).listing
    size, count = len(names.names), len(listing.entries)
    if listing.complete and count != size:
        raise InputError(
            f"{called} has {count} values, but the model has {size} {kind}s"
            if called
            else f"the model has {size} {kind}s, but {count} numbers came"
        )
    found = match(model, kind, listing, None).entries
    named = {names.names[k]: entry for k, entry in found.items()}
    return Vector.of(
        {k: number_in(v, f"the value of {quoted(k)}", None, floats) for k, v in named.items()}
    )
