"""Python's own collections as the data of a model, with errors that say which item is wrong."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from typing import Any, TypeAlias

from certificates import InputError
from certificates.errors import printable, quoted, suggestion
from certificates.rational import ONE, Rational, show

from ..building.conversion import Floats, rational

#: Things by name, or in a sequence, where their positions are their names.
Named: TypeAlias = Mapping[Any, Any] | Iterable[Any]

_UNSAFE = re.compile(r"[^\w.]+")
_LABEL_LENGTH = 40
_SHOWN_LENGTH = 200


def labels(items: Iterable[Hashable]) -> list[str]:
    """For each item a short word of its own, which MPS and LP files can hold as part of a name.

    >>> labels([1, "1", "New York", (2, 3), -1])
    ['1', '1#2', 'New_York', '2_3', '_1']
    """
    texts = (str(item).strip("()").replace("'", "") for item in items)
    return _distinct((_UNSAFE.sub("_", text)[:_LABEL_LENGTH] or "_" for text in texts), "#")


def pair_labels(words: Sequence[str], links: Iterable[tuple[int, int, int]]) -> list[str]:
    """For each link (number, u, v) the labels of its ends, and a count if it is not the first.

    >>> pair_labels(["a", "b"], [(0, 0, 1), (1, 0, 1)])
    ['a,b', 'a,b,2']
    """
    return _distinct((f"{words[u]},{words[v]}" for _, u, v in links), ",")


def _distinct(words: Iterable[str], mark: str) -> list[str]:
    seen: dict[str, int] = {}
    unique = []
    for word in words:
        count = seen[word] = seen.get(word, 0) + 1
        unique.append(word if count == 1 else f"{word}{mark}{count}")
    return unique


def shown(item: object) -> str:
    """A user's item as messages show it, so that 1 and "1" differ."""
    return quoted(item) if isinstance(item, str) else printable(repr(item)[:_SHOWN_LENGTH])


def unknown(kind: str, item: object, known: Iterable[object]) -> InputError:
    """The error for an item that is not there, with the nearest one that is."""
    known = list(known)
    twin = [other for other in known if str(other) == str(item)]
    words = (other for other in known if isinstance(other, str))
    hint = f"; did you mean {shown(twin[0])}?" if twin else suggestion(str(item), words)
    return InputError(f"there is no {kind} {shown(item)}{hint}")


def require_method(method: str, known: Sequence[str]) -> None:
    """Refuse a method that the problem does not have."""
    if method not in known:
        raise InputError(f"{unknown('method', method, known).cause} (there are {', '.join(known)})")


def number(
    value: object, floats: Floats, what: str, owner: object, *, signed: bool = False
) -> Rational:
    """An exact number, which may be negative only if `signed`. Errors begin with what and owner."""
    try:
        exact = rational(value, floats)
    except InputError as error:
        raise InputError(f"{what} {shown(owner)}: {error.cause}") from None
    if exact < 0 and not signed:
        raise InputError(f"{what} {shown(owner)} is {show(exact)}, but cannot be negative")
    return exact


def members(collection: Any, what: str) -> list[Any]:
    """What a collection holds. A set is sorted, so that every run gives the same answer."""
    if isinstance(collection, str | bytes) or not isinstance(collection, Iterable):
        raise InputError(f"{what} must be a collection such as a list, not {shown(collection)}")
    if isinstance(collection, set | frozenset):
        return sorted(collection, key=_order)
    return list(collection)


def _order(item: object) -> tuple[int, str]:
    text = repr(sorted(item, key=_order) if isinstance(item, frozenset) else item)
    return len(text), text


def key(item: Any, what: str) -> Hashable:
    """An item that is to be the name of something."""
    try:
        hash(item)
    except TypeError:
        raise InputError(f"{what} must be hashable, and {shown(item)} is not") from None
    name: Hashable = item
    return name


def triple(item: Any, what: str, form: str) -> tuple[Any, Any, Any]:
    """An item that must have three parts, as `form` shows them."""
    parts = (
        [] if isinstance(item, str | Set | Mapping) or not isinstance(item, Iterable) else [*item]
    )
    if len(parts) != 3:
        raise InputError(f"{what} must be {form}, not {shown(item)}")
    return parts[0], parts[1], parts[2]


def named(things: Any, what: str) -> dict[Any, Any]:
    """A mapping or a pandas Series as it is, and any other collection by position."""
    if not hasattr(things, "items"):
        return dict(enumerate(members(things, what)))
    found = dict(things.items())
    if len(found) != len(things):
        raise InputError(f"two of {what} have the same name")
    return found


def weights_of(
    names: Iterable[Hashable], weights: Named | None, kind: str, floats: Floats
) -> list[Rational]:
    """The weight of each thing: 1 for all, or given for every one by name or in order."""
    names = list(names)
    if weights is None:
        return [ONE] * len(names)
    if isinstance(weights, Set):
        raise InputError("the weights must be in order or by name, and a set is neither")
    given = named(weights, "the weights")
    if not hasattr(weights, "items"):
        if len(given) != len(names):
            raise InputError(f"the number of weights, {len(given)}, is not that of the {kind}s")
        given = dict(zip(names, given.values(), strict=True))
    _require_keys(given, names, kind, "weight")
    return [number(given[name], floats, f"the weight of {kind}", name) for name in names]


def _require_keys(given: Mapping[Any, Any], names: Sequence[Any], kind: str, what: str) -> None:
    known = set(names)
    for name in given:
        if name not in known:
            raise unknown(kind, name, names)
    for name in names:
        if name not in given:
            raise InputError(f"{kind} {shown(name)} has no {what}")


@dataclass(frozen=True)
class LabelledMatrix:
    """A full table of exact numbers, with the names of its rows and columns."""

    rows: list[Hashable]
    columns: list[Hashable]
    cells: list[list[Rational]]

    @classmethod
    def of(
        cls,
        data: Any,
        what: str,
        floats: Floats,
        *,
        columns: Sequence[Hashable] | None = None,
        kind: str = "column",
        signed: bool = False,
    ) -> LabelledMatrix:
        """From nested lists or mappings, a matrix or a DataFrame. `what` is what a cell holds."""
        rows = _rows(data, what)
        cells = []
        for name, row in rows.items():
            where = f"{what} in row {shown(name)}"
            given = named(row, f"row {shown(name)} of the {what}s")
            columns = list(given) if columns is None else columns
            if not hasattr(row, "items"):
                if len(given) != len(columns):
                    raise InputError(
                        f"row {shown(name)} of the {what}s has length {len(given)}, "
                        f"not {len(columns)}"
                    )
                given = dict(zip(columns, given.values(), strict=True))
            _require_keys(given, columns, kind, where)
            where = f"the {where} for {kind}"
            cells.append([number(given[k], floats, where, k, signed=signed) for k in columns])
        return cls(list(rows), list(columns or ()), cells)


def _rows(data: Any, what: str) -> dict[Any, Any]:
    if len(getattr(data, "shape", ())) != 2:
        return named(data, f"the {what}s")
    height, width = data.shape
    if not hasattr(data, "iat"):
        return {i: [data[i, j] for j in range(width)] for i in range(height)}
    if not (data.index.is_unique and data.columns.is_unique):
        raise InputError(f"two rows or columns of the {what}s have the same name")
    return {  # cell by cell, because a row of a DataFrame turns its integers into floats
        row: {column: data.iat[i, j] for j, column in enumerate(data.columns)}
        for i, row in enumerate(data.index)
    }
