"""Rows and columns as records with named fields, as XML and JSON hold them."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from certificates import InputError

from ..answer import Entry, Listing
from ..precision import DOUBLE

Record = tuple[int | None, Mapping[str, object]]  # a line, and the fields of one row or column


def field_of(records: Sequence[Record], name: str, key: str) -> list[Entry] | None:
    """One field of every record, or None if none has it."""
    if records and not any(key in fields for _, fields in records):
        return None
    return [
        Entry(str(fields[name]) if name in fields else None, fields.get(key), line, _at(fields))
        for line, fields in records
    ]


def _at(fields: Mapping[str, object]) -> int | None:
    index = str(fields.get("index"))
    return int(index) if re.fullmatch("[0-9]{1,12}", index) else None


def present(records: Sequence[Record], **phrases: str) -> tuple[str, ...]:
    """The phrase for each of these fields that some record has."""
    return tuple(text for key, text in phrases.items() if any(key in r for _, r in records))


def records_in(data: object, key: str, file: str) -> list[Record]:
    """The list of objects under a key of some JSON."""
    items = data.get(key, []) if isinstance(data, Mapping) else None
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise InputError(f'"{key}" must be a list of objects', file, 1)
    return [(None, item) for item in items]


def listed_in(data: Mapping[str, object], key: str, file: str) -> list[Entry]:
    """The values under a key of some JSON, which go by position."""
    if not isinstance(values := data.get(key, []), list):
        raise InputError(f'"{key}" must be a list', file, 1)
    return [Entry(None, value) for value in values]


def doubles(entries: Sequence[Entry] | None, *, complete: bool = True) -> Listing | None:
    """Numbers printed in full from doubles, if there are any."""
    return None if entries is None else Listing(entries, complete, DOUBLE)
