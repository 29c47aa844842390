"""Lists, arrays, data frames and sparse matrices as a shape and its entries.

`numpy.array` would find the shape, but it converts as it goes: one float in a list rounds every
long integer beside it, and a `float32` grows digits that nobody wrote. So entries keep their types
here until `rational` reads them.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from certificates import InputError
from certificates.rational import Rational

from .conversion import Floats, rational

_PLAIN = frozenset({int, float, str, Rational, type(None)})
_DEEPEST = 32


@dataclass(frozen=True)
class ArrayEntries:
    """An argument of any number of dimensions, with its entries in row-major order."""

    name: str
    shape: tuple[int, ...]
    entries: Sequence[object]

    @classmethod
    def of(cls, name: str, value: object) -> ArrayEntries:
        """The table in a value. `name` is what messages call it."""
        return cls(name, *_flattened(name, value, 0))

    def vector(self, floats: Floats) -> list[Rational]:
        """The exact entries of a table that has at most one dimension longer than 1."""
        if sum(size > 1 for size in self.shape) > 1:
            raise InputError(f"{self.name} must be a vector, but has the shape {self.shape}")
        return [number(value, floats, self.name, k) for k, value in enumerate(self.entries)]


class NotANumberError(InputError, TypeError):
    """An entry is no finite number. Code that was written for SciPy expects a `TypeError`."""


def number(value: object, floats: Floats, name: str, *index: int) -> Rational:
    """The exact value of `name[index]`."""
    try:
        return rational(value, floats)
    except InputError as error:
        raise NotANumberError(f"{name}{list(index)}: {error.cause}") from None


def matrix(name: str, value: Any) -> tuple[tuple[int, ...], Iterator[tuple[int, int, object]]]:
    """A matrix's shape, and row, column and value for each entry that may be other than 0."""
    if hasattr(value, "tocoo") and len(value.shape) == 2:
        stored = value.tocoo()
        i, j, entries = stored.row, stored.col, stored.data
    elif type(value).__name__ == "ndarray" and value.ndim == 2 and value.dtype.kind in "biuf":
        i, j = value.nonzero()
        entries = value[i, j]
    else:
        table = ArrayEntries.of(name, value)
        width = table.shape[-1] if table.shape else 1
        return table.shape, ((*divmod(k, width), entry) for k, entry in enumerate(table.entries))
    return tuple(value.shape), zip(i.tolist(), j.tolist(), _listed(entries), strict=True)


def _flattened(name: str, value: Any, depth: int) -> tuple[tuple[int, ...], Sequence[object]]:
    if isinstance(value, str | bytes):
        return (), [value]
    if not isinstance(value, Sequence | Iterator):
        return _array(name, value, depth)
    items = list(value)
    if _PLAIN.issuperset(map(type, items)):
        return (len(items),), items
    if depth > _DEEPEST:
        raise InputError(f"{name.partition('[')[0]} is nested too deeply")
    parts = [_flattened(f"{name}[{k}]", item, depth + 1) for k, item in enumerate(items)]
    first = parts[0][0]
    for k, (shape, _) in enumerate(parts):
        if shape != first:
            sizes = f"{name}[0] {_size(first)}, but {name}[{k}] {_size(shape)}"
            raise InputError(f"{name} is ragged: {sizes}")
    return (len(items), *first), list(chain.from_iterable(entries for _, entries in parts))


def _array(name: str, value: Any, depth: int) -> tuple[tuple[int, ...], Sequence[object]]:
    if hasattr(value, "toarray"):
        value = value.toarray()
    if not hasattr(value, "__array__") or getattr(value, "shape", None) == ():
        return (), [value]
    if hasattr(value, "iloc") and value.ndim == 2:  # each column of a data frame has its own type
        columns = [_array(name, column, depth)[1] for _, column in value.items()]
        return tuple(value.shape), list(chain.from_iterable(zip(*columns, strict=True)))
    import numpy as np

    array = np.asarray(value)
    if np.ma.is_masked(value):
        raise InputError(f"{name} has masked entries")
    if array.dtype.kind == "O" and array.size:  # its entries may be pairs or rows themselves
        return _flattened(name, array.tolist(), depth + 1)
    return array.shape, _listed(array)


def _listed(array: Any) -> list[object]:
    """`tolist` is quicker, but would turn floats of other widths into doubles."""
    if array.dtype.kind in "mM" or (array.dtype.kind == "f" and array.dtype.itemsize != 8):
        return list(array.flat)
    return list(array.ravel().tolist())


def _size(shape: tuple[int, ...]) -> str:
    if len(shape) == 1:
        return f"has the length {shape[0]}"
    return f"has the shape {shape}" if shape else "is a single value"
