"""Proofs for people: a report as text, Markdown, HTML or LaTeX, the simplex's trace, and exports.

`outline` builds one `document` from a checked certificate, and each format renders it.
"""

from ..text import hooks
from .checked import Report

__all__ = ["Report", "report"]


def __getattr__(name: str) -> object:
    """`report` belongs to `api.py`, above this package, but has been released under this name."""
    if name != "report":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return hooks.found(name)
