"""Whole numbers as the packed data of Checker.lean, whose `unpack` and `Table` read them back.

Lean spends far longer on a numeral, or on a constructor, than on a digit. So a list is one
hexadecimal numeral, and a table is a few of them.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TypeAlias

Keyed: TypeAlias = Sequence[tuple[int, int]]

_FIELD = 32  # bits of a tag, and of a length
_NESTED = 1  # the tag of an entry that holds entries
_MOST_ENTRIES = 12  # in a flat list: to unpack one is to copy all that follow it
_MOST_BITS = 8192  # in one numeral, or on one page
_MOST_PAGES = 64  # in one definition


def packed(entries: Keyed) -> int:
    """The number that `unpack` turns into these (key, number) pairs.

    >>> hex(packed([(0, 0xAB), (3, 1)]))
    '0x10000000400000005ab0000000800000002'
    """
    if len(entries) <= _MOST_ENTRIES:
        tagged = [(key + 2, number) for key, number in entries]
    else:
        size = max(_MOST_ENTRIES, -(-len(entries) // 4))
        tagged = [(_NESTED, packed(entries[k : k + size])) for k in range(0, len(entries), size)]
    data = 0
    for tag, number in reversed(tagged):
        length = -(-number.bit_length() // 4) * 4
        data = ((data << length | number) << _FIELD | length) << _FIELD | tag
    return data


def natural(number: int) -> str:
    """A natural number as an argument, in the form that Lean reads fastest."""
    if number.bit_length() <= _MOST_BITS:
        return f"(nat_lit {number:{'d' if number < 10**6 else '#x'}})"
    bits = number.bit_length() // 2
    high, low = number >> bits, number & (1 << bits) - 1
    return f"(join {natural(high)} {natural(bits)} {natural(low)})"


def batches(entries: Keyed, most: int, bits: int = _MOST_BITS) -> Iterator[Keyed]:
    """The entries in order, in runs of at most so many entries and, if possible, so many bits."""
    start = used = 0
    for k, (_, number) in enumerate(entries):
        if k - start == most or (k > start and used + number.bit_length() > bits):
            yield entries[start:k]
            start, used = k, 0
        used += number.bit_length()
    yield entries[start:]


def table(name: str, entries: Keyed) -> Iterator[str]:
    """The definitions of a `Table` with these entries, whose keys rise."""
    yield from _table(name, name, list(batches([e for e in entries if e[1]], _MOST_ENTRIES)))


def _table(name: str, stem: str, pages: Sequence[Keyed]) -> Iterator[str]:
    if len(pages) <= _MOST_PAGES:
        yield f"noncomputable def {name} : Table :=\n  {_branches(pages)}"
        return
    low, high = pages[: len(pages) // 2], pages[len(pages) // 2 :]
    halves = [f"{stem}_{half[0][0][0]}_{half[-1][-1][0]}" for half in (low, high)]
    yield from _table(halves[0], stem, low)
    yield from _table(halves[1], stem, high)
    pivot = natural(high[0][0][0])
    yield f"noncomputable def {name} : Table := .branch {pivot} {halves[0]} {halves[1]}"


def _branches(pages: Sequence[Keyed]) -> str:
    if len(pages) == 1:
        return f"Table.page {natural(packed(pages[0]))}"
    low, high = pages[: len(pages) // 2], pages[len(pages) // 2 :]
    return f"Table.branch {natural(high[0][0][0])} ({_branches(low)})\n  ({_branches(high)})"
