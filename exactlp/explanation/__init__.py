"""Why a model is infeasible or unbounded, or how sensitive its optimum is."""

from ..text import hooks
from .findings import Explanation
from .ranging import Range, Ranging
from .subsystem import Subsystem

__all__ = ["Explanation", "Range", "Ranging", "Subsystem", "explain"]


def __getattr__(name: str) -> object:
    """`explain` belongs to `api.py`, above this package, but has been released under this name."""
    if name != "explain":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return hooks.found(name)
