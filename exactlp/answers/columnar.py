"""Many named tuples, held as one list for each field.

A solver's file may have a million lines. An object for each would cost more than all else that is
done with them, so one is made only where it is looked at, as for a message.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import repeat
from operator import itemgetter
from typing import Any, TypeVar, overload

_Tuple = TypeVar("_Tuple", bound=tuple[Any, ...])


class Columnar(Sequence[_Tuple]):
    """Tuples of one `kind`, from all of its `fields` in their order.

    >>> from .answer import Entry
    >>> entries = Columnar(Entry, ["x", "y"], ["1", "2"], [7, 8], [None, None])
    >>> entries[1], field_in(entries[1:], 0)
    (Entry(name='y', value='2', line=8, at=None), ['y'])
    """

    def __init__(self, kind: type[_Tuple], *fields: Sequence[Any]) -> None:
        if len(set(map(len, fields))) > 1:
            raise ValueError("the fields differ in length")
        self.kind, self.fields = kind, fields

    def __len__(self) -> int:
        return len(self.fields[0])

    def __iter__(self) -> Iterator[_Tuple]:
        return map(tuple.__new__, repeat(self.kind), zip(*self.fields, strict=True))

    @overload
    def __getitem__(self, key: int) -> _Tuple: ...
    @overload
    def __getitem__(self, key: slice) -> Columnar[_Tuple]: ...
    def __getitem__(self, key: int | slice) -> _Tuple | Columnar[_Tuple]:
        parts = [field[key] for field in self.fields]
        return Columnar(self.kind, *parts) if isinstance(key, slice) else self.kind(*parts)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and len(self) == len(other) and [*self] == [*other]


def field_in(tuples: Sequence[tuple[Any, ...]], position: int) -> Sequence[Any]:
    """One field of each tuple."""
    if isinstance(tuples, Columnar):
        return tuples.fields[position]
    return list(map(itemgetter(position), tuples))
