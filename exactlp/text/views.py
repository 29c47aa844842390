"""Exact results as floats and as plain data, for code that does not know rationals."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from enum import Enum
from typing import Any

from certificates.rational import Rational, exact

from . import hooks

_Convert = Callable[[Rational], object]


def nearest_float(value: Rational) -> float:
    """The float nearest to a rational, or an infinity for one beyond the range of floats.

    >>> nearest_float(Rational(1, 10)), nearest_float(Rational(-(10**400)))
    (0.1, -inf)
    """
    try:
        return int(value.numerator) / int(value.denominator)  # Python rounds this correctly
    except OverflowError:
        return math.inf if value > 0 else -math.inf


class Viewable:
    """Gives a result its `floats` and its `to_dict()`. The result supplies `_data()`."""

    def _data(self) -> Mapping[str, object]:
        """What `to_dict` holds, with each number still a rational."""
        raise NotImplementedError

    @property
    def floats(self) -> Any:
        """The same result, with the nearest float in the place of each exact number."""
        return FloatView(self)

    def to_dict(self) -> dict[str, Any]:
        """Plain data for JSON. Each exact number is a string such as `"5/2"`.

        For pandas, `floats.to_dict()` gives the same keys with floats.
        """
        data: dict[str, Any] = plain(self._data(), exact)
        return data


def in_notebook(subject: Viewable) -> str | None:
    """The HTML by which a notebook shows a result, or None if it has nothing to show."""
    html: str | None = hooks.found("notebook_html")(subject)
    return html


class FloatView:
    """A result's attributes, with floats in the place of exact numbers. Nothing is proved of them.

    >>> import exactlp
    >>> view = exactlp.solve(exactlp.parse("max x \\n st \\n cap: 3 x <= 1")).floats
    >>> f"{view.objective:.2f}", view.primal
    ('0.33', {'x': 0.3333333333333333})
    """

    def __init__(self, subject: Viewable) -> None:
        self._subject: Any = subject

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return in_floats(getattr(self._subject, name))

    def __dir__(self) -> list[str]:
        return [name for name in dir(self._subject) if not name.startswith("_")]

    def __iter__(self) -> Iterator[Any]:
        return map(in_floats, self._subject)

    def __bool__(self) -> bool:
        return bool(self._subject)

    def __repr__(self) -> str:
        return f"<floats of a {type(self._subject).__name__}>"

    def to_dict(self) -> dict[str, Any]:
        """Plain data for JSON and pandas, with floats."""
        data: dict[str, Any] = plain(self._subject, nearest_float)
        return data


def plain(value: Any, number: _Convert = exact) -> Any:
    """Dicts, lists and scalars that JSON can hold, with `number` applied to each rational."""
    if isinstance(value, Rational):
        return number(value)
    if isinstance(value, Viewable):
        return plain(value._data(), number)  # noqa: SLF001
    if isinstance(value, Enum):
        return value.value
    if isinstance(value, Mapping):
        return {str(key): plain(part, number) for key, part in value.items()}
    if isinstance(value, list | tuple | set | frozenset):
        return [plain(part, number) for part in value]
    return plain(value.tolist(), number) if hasattr(value, "tolist") else value


def in_floats(value: Any) -> Any:
    """As `plain`, but keys, tuples and arrays stay what they are."""
    if isinstance(value, Rational):
        return nearest_float(value)
    if isinstance(value, Viewable):
        return value.floats
    if isinstance(value, Mapping):
        return {key: in_floats(part) for key, part in value.items()}
    if type(value) in (list, tuple):
        return type(value)(map(in_floats, value))
    if getattr(value, "dtype", None) == "object":
        import numpy as np

        return np.array(in_floats(value.tolist()), dtype=float)
    return value
