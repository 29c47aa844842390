"""Limits on input, so that a small hostile file cannot exhaust time or memory."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar

from .errors import InputError, suggestion

#: Each limit's default and what it bounds.
LIMITS: Mapping[str, tuple[int, str]] = {
    "exponent": (10_000, "the size of a decimal exponent"),
    "digits": (1_000_000, "the digits in one number"),
    "nesting": (100, "the depth of JSON and XML"),
    "bytes": (2**31, "the unpacked size of a file"),
    "expansion": (250, "the compression ratio of a file that unpacks to over 32 MiB"),
}
#: Bits of working numbers that the checker keeps at once. Beyond that it works each out on demand,
#: as one long number in a certificate can lengthen those of every row and column.
ROOM = 2**29
LONG = 2000  #: bits of a number, up to which a copy for each row and column does no harm

_changed: ContextVar[Mapping[str, int] | None] = ContextVar("limits", default=None)


def current(name: str) -> int:
    """The value of a limit in this thread or task."""
    return (_changed.get() or {}).get(name, LIMITS[name][0])


def exceeded(name: str, what: str) -> str:
    """The cause to report when `what` is over a limit."""
    return f"{what} is over the limit of {current(name):,}; raise it with --max-{name}"


@contextmanager
def limits(**values: int) -> Iterator[None]:
    """Change limits on input within a `with` block, for this thread only.

    Args:
        **values: New values for `exponent`, `digits`, `nesting`, `bytes` or `expansion`.

    Returns:
        A context manager. The old limits are back when its block ends.

    >>> from certificates import parse
    >>> with limits(exponent=20_000):
    ...     parse("min 1e15000 x").costs[0] == 10**15000
    True
    """
    for name, value in values.items():
        if name not in LIMITS:
            raise InputError(f"there is no limit called {name}{suggestion(name, LIMITS)}")
        if value < 1:
            raise InputError(f"the limit on {name} must be positive")
    token = _changed.set({**(_changed.get() or {}), **values})
    try:
        yield
    finally:
        _changed.reset(token)
