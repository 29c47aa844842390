"""Exact answers to linear programs, each with a certificate that a stranger can check.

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

if TYPE_CHECKING:
    pass

_HOMES = {
    "certificates": (
        "Certificate",
        "InputError",
        "Model",
        "Status",
        "Verdict",
        "check",
        "limits",
        "load",
        "loads",
        "parse",
        "read",
    ),
    ".basis": ("Basis",),
    ".builder": ("ModelBuilder",),
    ".conversion": ("rational",),
    ".files": ("save",),
    ".result": ("Result",),
    ".solver": ("solve",),
    ".external": ("verify",),
    ".reports": ("report",),
    ".explanation": ("explain",),
    ".interfaces.arrays": ("linprog",),
    ".interfaces.symbolic": ("maximize", "minimize", "prove"),
    ".writers": ("write",),
}
_HOME_OF = {name: home for home, names in _HOMES.items() for name in names}
_PACKAGES = ("duality", "models", "testing")

__all__ = sorted(_HOME_OF)


def __getattr__(name: str) -> object:
    if name == "__version__":
        return import_module("certificates.command").VERSION
    if name in _PACKAGES:
        return import_module(f".{name}", __name__)
    if name not in _HOME_OF:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(_HOME_OF[name], __name__), name)
    return value


def __dir__() -> list[str]:
    return [*__all__, *_PACKAGES]
