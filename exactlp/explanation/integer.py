"""Why an integer model is infeasible: a few rows that cannot hold in whole numbers.

If the relaxation is infeasible too, its subsystem says it all. Otherwise the rows that the proof
uses are dropped one at a time, and each stays out if the rest are still infeasible. The columns
keep their bounds throughout: without them a search need never end.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from certificates import Certificate, Model, Status
from certificates.model import as_relaxed
from certificates.rational import ZERO

from ..lp.entry import solve_linear
from ..mip import Parameters, search
from ..watch import Watch
from ..writers.walk import rows_used
from .subsystem import Subsystem, subsystems
from .witnesses import Member, Witness

_PLAIN = Parameters().keeping_all_points()  # the proof for a part must hold for the whole model


def integer_subsystems(model: Model, proof: Certificate, watch: Watch) -> Iterator[Subsystem]:
    """Ever smaller subsystems. The last is irreducible, unless the search was stopped."""
    relaxed = solve_linear(as_relaxed(_part(model, model.row_names)), watch)
    if relaxed.status == Status.INFEASIBLE:
        yield from subsystems(as_relaxed(model), relaxed.proof, watch)
        return
    rows = _rows_used(model, proof)
    witnesses: dict[Member, Witness] = {}
    while True:
        yield Subsystem(_part(model, rows), proof, rows, (), dict(witnesses))
        tried = next((name for name in rows if name not in witnesses), None)
        if tried is None:
            return
        rest = _part(model, [name for name in rows if name != tried])
        result = search(rest, watch, parameters=_PLAIN)
        if result.primal is not None:
            witnesses[tried] = {name: value for name, value in result.primal.items() if value}
        elif result.status == Status.INFEASIBLE:
            proof, rows = result.proof, _rows_used(rest, result.proof)
        else:
            return


def _rows_used(model: Model, proof: Certificate) -> tuple[str, ...]:
    used = rows_used(model, proof.proof) if proof.proof else set()
    if proof.crossed is not None and proof.crossed[0] == "row":
        used.add(model.row_index[proof.crossed[1]])
    return tuple(model.row_names[i] for i in sorted(used))


def _part(model: Model, names: Sequence[str]) -> Model:
    """These rows over all the columns, with no objective."""
    kept = {model.row_index[name]: i for i, name in enumerate(names)}
    return replace(
        model,
        row_names=tuple(names),
        costs=(ZERO,) * len(model.costs),
        constant=ZERO,
        columns=tuple({kept[i]: a for i, a in c.items() if i in kept} for c in model.columns),
        row_lower=tuple(model.row_lower[i] for i in kept),
        row_upper=tuple(model.row_upper[i] for i in kept),
    )
