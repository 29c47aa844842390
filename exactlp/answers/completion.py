"""The point that a MIP start stands for. It lists the integer columns, and often no others."""

from __future__ import annotations

from dataclasses import replace

from .. import rounding
from ..lp.entry import solve_linear
from ..watch import Watch
from .numbers import GivenVector


def completed(point: GivenVector, watch: Watch) -> tuple[GivenVector, str | None, bool]:
    """The point with the best values for the continuous columns that it lacks.

    With it come a note, and whether that names a conflict because no values fit.
    """
    model = point.model
    lacking = {j for j in range(len(model.columns)) if j not in point.printed} - model.integers
    if not lacking:
        return point, None, False
    given = list(point.values.values())
    lower, upper = (
        tuple(side if j in lacking else given[j] for j, side in enumerate(sides))
        for sides in (model.lower, model.upper)
    )
    rest = replace(model, lower=lower, upper=upper, integers=frozenset(), relaxed=False)
    result = solve_linear(rest, watch)
    lacks = f"the file has no values for {len(lacking):,} of the continuous columns"
    if (best := result.primal) is None:
        why = f"none would make its point feasible: {rounding.conflict(result)}"
        return point, f"{lacks}, and {why}; they count as 0", True
    point = replace(point, values={**point.values, **best})
    return point, f"{lacks}, so they got the best ones", False
