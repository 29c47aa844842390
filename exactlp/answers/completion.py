"""The point that a MIP start stands for. It lists the integer columns, and often no others."""

from __future__ import annotations

from dataclasses import replace

from ..lp.entry import solve_linear
from ..watch import Watch
from .numbers import GivenVector


def completed(point: GivenVector, watch: Watch) -> tuple[GivenVector, str | None]:
    """The point with the best values for the continuous columns that it lacks, and a note."""
    model = point.model
    lacking = {j for j in range(len(model.columns)) if j not in point.printed} - model.integers
    if not lacking:
        return point, None
    given = list(point.values.values())
    lower, upper = (
        tuple(side if j in lacking else given[j] for j, side in enumerate(sides))
        for sides in (model.lower, model.upper)
    )
    rest = replace(model, lower=lower, upper=upper, integers=frozenset(), relaxed=False)
    best = solve_linear(rest, watch).primal
    lacks = f"the file has no values for {len(lacking):,} of the continuous columns"
    if best is None:
        return point, f"{lacks}, and none would make its point feasible; they count as 0"
    return replace(point, values={**point.values, **best}), f"{lacks}, so they got the best ones"
