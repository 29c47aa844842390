"""What a back end may be told, under whichever name its library's users know."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TextIO

from certificates import InputError
from certificates.errors import quoted, suggestion
from certificates.rational import ZERO, Rational

from .. import api
from ..building.readings import Reading
from ..libraries.options import meaning_of
from ..lp.entry import Method
from ..result import Result
from ..solver import amount

_READINGS = ("relax", "floats", "widen")
_OURS = ("time_limit", "gap", "method", *_READINGS)
#: Not to heed these is safe: a search that goes on past an absolute gap is within it too.
_WITHOUT_EFFECT = ("absolute_gap", "threads", "warmstart", "keepfiles", "logpath", "logfile")
_SWITCH = {
    **dict.fromkeys(("true", "1", "yes", "on"), True),
    **dict.fromkeys(("false", "0", "no", "off"), False),
}


@dataclass(frozen=True)
class SolverOptions:
    """The keywords of `exactlp.solve` that make sense inside another library."""

    time_limit: float | None = None
    gap: Rational = ZERO
    method: Method = "auto"
    reading: Reading = field(default_factory=Reading)

    def updated(self, options: Mapping[str, Any]) -> SolverOptions:
        """These options with others laid over them. None leaves one as it is.

        A value may be text, as it is on the command line of another solver.
        """
        changes: dict[str, Any] = {}
        for name, value in options.items():
            key = meaning_of(name)
            if key not in _OURS and key not in _WITHOUT_EFFECT:
                raise InputError(f"exactlp has no option {quoted(name)}{suggestion(name, _OURS)}")
            if key in _OURS and value is not None:
                changes[key] = amount(value, name) if key == "gap" else value
        if "relax" in changes:
            if (said := str(changes["relax"])).lower() not in _SWITCH:
                raise InputError(f"the option relax must be true or false, not {quoted(said)}")
            changes["relax"] = _SWITCH[said.lower()]
        readings = {key: changes.pop(key) for key in _READINGS if key in changes}
        return replace(self, reading=replace(self.reading, **readings), **changes)

    def solve(self, model: object, solver: Any, logs: Iterable[TextIO]) -> Result:
        """Solve a model, keep the result in the solver's `result`, and log the outcome.

        Ctrl-C is raised, as the libraries' own solvers raise it. What an integer search had found
        by then is still in the solver.
        """
        solver.result = None
        result = solver.result = api.solve(
            model,
            time_limit=self.time_limit,
            gap=self.gap,
            method=self.method,
            **vars(self.reading),
        )
        if result.interrupted:
            raise KeyboardInterrupt
        for log in logs:
            log.write(f"exactlp: {repr(result).removeprefix('<Result: ').removesuffix('>')}\n")
        return result

    def succeeded(self, result: Result) -> bool:
        """Whether the library would say "optimal": all do so once the gap asked for is reached."""
        return result.is_within(self.gap)
