"""What a back end may be told, under whichever name its library's users know."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from certificates import InputError
from certificates.errors import quoted, suggestion
from certificates.rational import ZERO, Rational

from .. import api
from ..building.conversion import Floats
from ..lp.entry import Method
from ..result import Result
from ..solver import amount

_OURS = ("time_limit", "gap", "method", "relax", "floats", "widen")
#: Our names and those of HiGHS, CBC, GLPK and Gurobi, in lower case and without underscores.
_FIELDS = {
    **{name.replace("_", ""): name for name in _OURS},
    **dict.fromkeys(("sec", "seconds", "tmlim"), "time_limit"),
    **dict.fromkeys(("gaprel", "relgap", "miprelgap", "mipgap", "ratio", "ratiogap"), "gap"),
}
#: Not to heed these is safe: a search that goes on past an absolute gap is within it too.
_WITHOUT_EFFECT = (
    *("gapabs", "absgap", "mipabsgap", "mipgapabs", "allowablegap"),
    *("threads", "warmstart", "keepfiles", "logpath", "logfile"),
)


@dataclass(frozen=True)
class Settings:
    """The keywords of `exactlp.solve` that make sense inside another library."""

    time_limit: float | None = None
    gap: Rational = ZERO
    method: Method = "auto"
    relax: bool = False
    floats: Floats = "decimal"
    widen: object = None

    def updated(self, options: Mapping[str, Any]) -> Settings:
        """These settings with some options laid over them. None leaves a setting as it is."""
        changes: dict[str, Any] = {}
        for name, value in options.items():
            key = name.lower().replace("_", "")
            if key not in _FIELDS and key not in _WITHOUT_EFFECT:
                raise InputError(f"exactlp has no option {quoted(name)}{suggestion(name, _OURS)}")
            if key in _FIELDS and value is not None:
                changes[_FIELDS[key]] = amount(value, name) if _FIELDS[key] == "gap" else value
        return replace(self, **changes)

    def solve(self, model: object, *, verbose: bool) -> Result:
        """Solve a model and, if the library was asked for a log, print the outcome."""
        result = api.solve(model, **vars(self))
        if verbose:
            print(f"exactlp: {repr(result).removeprefix('<Result: ').removesuffix('>')}")
        return result

    def succeeded(self, result: Result) -> bool:
        """Whether the library would say "optimal": all do so once the gap asked for is reached."""
        return result.is_within(self.gap)
