"""The way from a low module to a function of `api.py`, which lies above it.

A result shows itself in a notebook as a report, yet reports are made from results. So the package
registers here how those functions are found, and no import has to go up.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

_finders: list[Callable[[str], Any]] = []


def register(find: Callable[[str], Any]) -> None:
    """Say how a function is found by its name. It is not looked for until it is needed."""
    _finders[:] = [find]


def found(name: str) -> Any:
    """The function of this name."""
    return _finders[0](name)
