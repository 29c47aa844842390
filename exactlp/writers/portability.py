"""Where another solver would misread a file that we wrote, or refuse it.

Each point is tested against HiGHS, SCIP, CBC, GLPK and lp_solve themselves.
"""

from __future__ import annotations

from collections.abc import Iterator

from certificates import Model
from certificates.errors import quoted
from certificates.rational import show

from .decimals import first_of
from .renaming import lp_name, mps_name

_PORTABLE = "give --portable"


def two_sided(model: Model) -> Iterator[tuple[int, bool]]:
    """Each row with two different sides, and whether they cross."""
    for i, (lower, upper) in enumerate(zip(model.row_lower, model.row_upper, strict=True)):
        if lower is not None and upper is not None and lower != upper:
            yield i, lower > upper


def of_mps(model: Model) -> Iterator[str]:
    """Warnings about the MPS file of a model."""
    if model.sense == "max":
        yield (
            "the model maximises: CBC ignores that in an MPS file unless it is given -max, and "
            "GLPK refuses it; for those, write an LP file"
        )
    if model.constant:
        yield (
            f"the objective's constant {show(model.constant)} has the other sign to GLPK and "
            "lp_solve, which changes their objective value"
        )
    uppers = ((j, model.upper[j] or 0) for j in sorted(model.integers) if model.lower[j] == 0)
    if crossed := [model.column_names[j] for j, upper in uppers if upper < 0]:
        yield f"integer column {_some(crossed)} has crossed bounds, of which SCIP drops one"


def of_lp(model: Model) -> Iterator[str]:
    """Warnings about the LP file of a model."""
    advice = f"which some solvers cannot read in an LP file; write MPS, or {_PORTABLE}"
    if ranged := [model.row_names[i] for i, _ in two_sided(model)]:
        yield f"row {_some(ranged)} has two sides, {advice}"
    rows = zip(model.row_names, model.row_lower, model.row_upper, strict=True)
    if free := [name for name, lower, upper in rows if lower is None and upper is None]:
        yield f"row {_some(free)} has no side and is given -1e30, which is finite to GLPK"
    if model.constant:
        yield "the objective has a constant: in an LP file CBC may drop it, and GLPK refuses it"


def of_names(model: Model, format: str) -> Iterator[str]:
    """A warning about the names that we can read back, and others cannot."""
    fit = lp_name if format == "lp" else mps_name
    odd = [
        name
        for column, names in ((False, model.row_names), (True, model.column_names))
        for name in names
        if fit(name, column=column, portable=True) != name
    ]
    if odd:
        yield f"some solvers cannot read the name {_some(odd)} in this format; {_PORTABLE}"


def _some(names: list[str]) -> str:
    return first_of(quoted(names[0]), len(names))
