"""The names that HiGHS, CBC, GLPK, SCIP, CPLEX and Gurobi have for the same options."""

from __future__ import annotations

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from ..answers.answer import RunSettings

_NAMES = {
    "time_limit": ("timelimit", "sec", "seconds", "tmlim"),
    "gap": (
        *("gaprel", "relgap", "miprelgap", "mipgap", "ratio", "ratiogap"),
        *("limitsgap", "miptolerancesmipgap"),
    ),
    "absolute_gap": (
        *("gapabs", "absgap", "mipabsgap", "mipgapabs", "allow", "allowablegap"),
        *("limitsabsgap", "miptolerancesabsmipgap"),
    ),
    "cutoff": ("cutoff", "objectivebound", "miptolerancesuppercutoff", "miptoleranceslowercutoff"),
}
_MEANINGS = {name: meaning for meaning, names in _NAMES.items() for name in names}


def meaning_of(option: str) -> str:
    """Our name for an option. Any other is given back in lower case, with its letters alone.

    >>> meaning_of("MIPGap"), meaning_of("--tmlim"), meaning_of("warm_start")
    ('gap', 'time_limit', 'warmstart')
    """
    letters = re.sub("[^a-z]", "", option.lower())
    return _MEANINGS.get(letters, letters)


def settings_in(options: Iterable[tuple[object, object]]) -> RunSettings:
    """The gaps and the cutoff among a solver's options.

    >>> settings_in([("mip_rel_gap", "0.05"), ("threads", 2), ("gapAbs", None)]).gap
    0.05
    """
    found: dict[str, Any] = {}
    for name, value in options:
        if (meaning := meaning_of(str(name))) in ("gap", "absolute_gap", "cutoff"):
            with suppress(ValueError):
                found[meaning] = float(str(value))
    return RunSettings(**found)
