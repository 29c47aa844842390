"""Exact answers to linear and integer programs, each with a certificate that a stranger can check.

>>> import exactlp
>>> model = exactlp.read("examples/diet.lp")
>>> result = exactlp.solve(model)
>>> result.status, exactlp.check(model, result.certificate).valid
('optimal', True)

Names are imported when first used, because most runs are shorter than importing everything.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

from .text import clash, hooks

if TYPE_CHECKING:
    from certificates import (
        Certificate,
        InputError,
        Model,
        Status,
        Verdict,
        limits,
        load,
        loads,
        parse,
        read,
    )
    from certificates.command import VERSION as __version__  # noqa: N811

    from . import duality, models, testing
    from .api import bundle, certify, check, explain, report, save, solve, verify, write
    from .basis import Basis
    from .batching import batch
    from .building.builder import ModelBuilder
    from .building.conversion import rational
    from .certifying import Certification
    from .explanation import Explanation
    from .libraries.scipy import linprog, milp
    from .libraries.sympy import maximize, minimize, prove
    from .reports import Report
    from .result import Result
    from .solver import RoundingWarning
    from .verification import Judgement

__all__ = [
    "Basis",
    "Certificate",
    "Certification",
    "Explanation",
    "InputError",
    "Judgement",
    "Model",
    "ModelBuilder",
    "Report",
    "Result",
    "RoundingWarning",
    "Status",
    "Verdict",
    "__version__",
    "batch",
    "bundle",
    "certify",
    "check",
    "duality",
    "explain",
    "limits",
    "linprog",
    "load",
    "loads",
    "maximize",
    "milp",
    "minimize",
    "models",
    "parse",
    "prove",
    "rational",
    "read",
    "report",
    "save",
    "solve",
    "testing",
    "verify",
    "write",
]

_HOMES = {  # every other name of __all__ is one of `certificates`
    **dict.fromkeys(("check", "explain", "report", "save", "solve", "verify", "write"), ".api"),
    **dict.fromkeys(("bundle", "certify"), ".api"),
    **dict.fromkeys(("maximize", "minimize", "prove"), ".libraries.sympy"),
    "Basis": ".basis",
    "Certification": ".certifying",
    "Explanation": ".explanation",
    "Judgement": ".verification",
    "ModelBuilder": ".building.builder",
    "Report": ".reports",
    "Result": ".result",
    "RoundingWarning": ".solver",
    "batch": ".batching",
    **dict.fromkeys(("linprog", "milp"), ".libraries.scipy"),
    "rational": ".building.conversion",
}
_PACKAGES = ("duality", "models", "testing")

clash.guard()
hooks.register(lambda name: getattr(import_module(".api", __name__), name))


def _load(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    clash.require_checker()
    if name == "__version__":
        return import_module("certificates.command").VERSION
    if name in _PACKAGES:
        return import_module(f".{name}", __name__)
    value = globals()[name] = getattr(
        import_module(_HOMES.get(name, "certificates"), __name__), name
    )
    return value


if not TYPE_CHECKING:  # or type checkers would accept any name
    __getattr__ = _load


def __dir__() -> list[str]:
    return __all__
