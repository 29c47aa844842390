"""Values as a program holds them, turned into a listing. Where they carry labels, those decide.

Whatever has two levels is first seen as a *frame*: labelled lines of labelled cells. That covers
a DataFrame, records, a structured array, a list of pairs, and each way in which pandas writes
JSON. The model's names may then run down the frame or across it, stand in one of its fields, or
be made of both labels of a cell, as x[i,j] is. The reading that finds the most names is taken.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product
from types import SimpleNamespace
from typing import Any, NamedTuple, TypeAlias

from certificates import InputError
from certificates.errors import quoted

from ...building.arrays import ArrayEntries
from ...building.conversion import rational
from ..answer import Entry, Listing
from ..lookup import NameLookup
from .labels import Labels, text_of
from .separators import NUMBER
from .titles import NAME_TITLES, VALUE_TITLES, title

Pairs: TypeAlias = Sequence[tuple[Any, Any]]
_Frame: TypeAlias = Sequence[tuple[object, Mapping[object, object]]]
_DEEPEST = 32


class Found(NamedTuple):
    """The values, and the titles of the fields beside them that were passed over."""

    listing: Listing
    others: tuple[str, ...] = ()


class _Reading(NamedTuple):
    known: int  #: how many of its labels are names of the model
    pairs: Pairs
    others: tuple[str, ...] = ()
    fault: str | None = None


def is_collection(data: object) -> bool:
    """Whether this holds several values: a mapping, a list, an array or the like."""
    if isinstance(data, str | bytes | float | int) or getattr(data, "shape", None) == ():
        return _fields(data) is not None
    is_array = hasattr(data, "tolist") or hasattr(data, "__arrow_c_stream__")
    return isinstance(data, Iterable) or is_array or _fields(data) is not None


def _fields(data: Any) -> Sequence[str] | None:
    """The fields of a named tuple, a dataclass, a namespace or one record of an array."""
    if dataclasses.is_dataclass(data):
        return [field.name for field in dataclasses.fields(data)]
    if isinstance(data, SimpleNamespace):
        return list(vars(data))
    if getattr(data, "shape", None) == ():
        return getattr(getattr(data, "dtype", None), "names", None)
    return getattr(data, "_fields", None) if isinstance(data, tuple) else None


def pairs_in(data: Any) -> Pairs | None:
    """The labels and what each holds, or None if there are no labels."""
    if (fields := _fields(data)) is not None:
        return [(f, data[f] if hasattr(data, "dtype") else getattr(data, f)) for f in fields]
    if hasattr(data, "iloc") and data.ndim == 1:  # its `items` would widen a float32
        return list(zip(data.index, ArrayEntries.of("values", data).entries, strict=True))
    if hasattr(data, "iloc"):
        cells, width = ArrayEntries.of("values", data).entries, len(data.columns)
        lines: Iterable[Sequence[object]] = (
            cells[k * width : (k + 1) * width] for k in range(len(data))
        )
        records = (_record(zip(data.columns, line, strict=True)) for line in lines)
        return list(zip(data.index, records, strict=True))
    if hasattr(data, "items"):
        return list(data.items())
    if titles := _titles(data):
        lines = zip(*(_items(data[title]) for title in titles), strict=True)
        return [(k, _record(zip(titles, line, strict=True))) for k, line in enumerate(lines)]
    if hasattr(data, "coords") and any(axis.dims for axis in data.coords.values()):  # xarray
        keys = product(*(_axis(data, dimension) for dimension in data.dims))
        keyed = zip(keys, ArrayEntries.of("values", data.values).entries, strict=True)
        return [(key if key[1:] else key[0], cell) for key, cell in keyed]
    return None


def _titles(data: Any) -> list[str]:
    """The fields of a table of Polars or Arrow, whose lines have no labels."""
    titles = getattr(data, "column_names", None) or getattr(data, "columns", None)
    return titles if isinstance(titles, list) else []


def is_frame(data: object) -> bool:
    """Whether this is some library's table or series, and so holds nothing but values."""
    return hasattr(data, "iloc") or bool(_titles(data)) or is_packed(data)


def _axis(array: Any, dimension: object) -> Iterable[object]:
    """The labels along one dimension. They need not be its index, nor be called as it is."""
    along = [name for name, axis in array.coords.items() if axis.dims == (dimension,)]
    labels: list[object] = array[
        dimension if dimension in along or not along else along[0]
    ].values.tolist()
    return labels


def _items(data: Any) -> Sequence[object]:
    if isinstance(data, set | frozenset):
        raise InputError("a set has no order and no labels, so its values belong to nothing")
    if hasattr(data, "toarray"):
        data = data.toarray()
    if hasattr(data, "__array__") and not getattr(getattr(data, "dtype", None), "names", None):
        import numpy as np

        data = np.asanyarray(data)
        return ArrayEntries.of("values", data).entries if data.ndim == 1 else list(np.asarray(data))
    return list(data.tolist() if hasattr(data, "tolist") and not hasattr(data, "dtype") else data)


def members(data: object) -> Pairs:
    """As `pairs_in`, with positions for labels where there are none."""
    pairs = pairs_in(data)
    return list(enumerate(_items(data))) if pairs is None else pairs


def flattened(pairs: Pairs, above: tuple[object, ...] = ()) -> Iterator[tuple[object, object]]:
    """Each single value, with all the labels on the way to it."""
    if len(above) > _DEEPEST:
        raise InputError("the values are nested too deeply")
    for label, value in pairs:
        if is_collection(value):
            yield from flattened(members(value), (*above, label))
        else:
            yield ((*above, label) if above else label), value


def listing_of(data: object, names: NameLookup) -> Found:
    """The values in a mapping, a sequence, an array or a frame of any library."""
    try:
        if not is_collection(data):
            raise InputError(f"expected a number for each {names.kind}, not {type(data).__name__}")
        return _found(_unpacked(data), Labels(names))
    except InputError as error:
        raise InputError(error.cause, names.file) from None


def is_packed(data: object) -> bool:
    """Whether this is what pandas writes for the orients "split", "tight" and "table"."""
    if not isinstance(data, Mapping) or not isinstance(data.get("data"), list):
        return False
    return any(is_collection(data.get(key)) for key in ("index", "columns", "schema"))


def _unpacked(data: Any) -> object:
    if not is_packed(data):
        return data
    lines = data["data"]
    try:
        if "schema" in data:
            index = data["schema"].get("primaryKey", [])
            keys = (tuple(line[field] for field in index) or (k,) for k, line in enumerate(lines))
            cells = ({f: cell for f, cell in line.items() if f not in index} for line in lines)
            return _record(zip((key if key[1:] else key[0] for key in keys), cells, strict=True))
        if "columns" in data:
            lines = [_record(zip(map(_key, data["columns"]), line, strict=True)) for line in lines]
        return _record(zip(map(_key, data.get("index", range(len(lines)))), lines, strict=True))
    except InputError:
        raise
    except (AttributeError, KeyError, TypeError, ValueError):
        raise InputError('"data" does not have the shape of its "index" and "columns"') from None


def _key(label: object) -> object:
    return tuple(label) if isinstance(label, list) else label


def _record(pairs: Iterable[tuple[object, object]]) -> dict[object, object]:
    record: dict[object, object] = {}
    for label, value in pairs:
        label = text_of(label) if type(label).__module__ != "builtins" else label
        if label in record:
            raise InputError(f"there are two values for {quoted(text_of(label))}")
        record[label] = value
    return record


def _found(data: object, labels: Labels) -> Found:
    pairs = pairs_in(data)
    lines = members(data) if pairs is None else pairs
    nested = [is_collection(value) for _, value in lines]
    if not any(nested):
        if pairs is None:
            return Found(Listing([Entry(None, value) for _, value in lines], typed=True))
        return Found(_by_label(pairs, labels, getattr(data, "name", None)))
    if pairs is None and not all(nested):
        raise InputError("some values have a name and some have none")
    readings = [_subscripts(lines, labels)] if pairs is not None or _is_grid(lines) else []
    if all(nested):
        if pairs is None and (len(lines) > 1 or not _is_grid(lines)):
            lines = [(k, _named_pair(line)) for k, line in lines]
        frame = [(label, _record(members(line))) for label, line in lines]
        turned = _transposed(frame)
        readings = [*_readings(frame, labels), *_readings(turned, labels), *readings]
        readings += [_subscripts(turned, labels)] if pairs is not None else []
    size = len(labels.names.names)
    best = max(readings, key=lambda r: (r.known, len(r.pairs) == size, not r.fault, -len(r.others)))
    if best.fault is not None:
        raise InputError(best.fault)
    return Found(_by_label(best.pairs, labels), best.others)


def _is_grid(lines: Pairs) -> bool:
    return all(pairs_in(line) is None for _, line in lines) and not any(
        isinstance(cell, str | tuple) for _, line in lines for cell in _items(line)[:1]
    )


def _named_pair(line: object) -> object:
    """A pair among records is a record too."""
    if isinstance(line, list | tuple) and pairs_in(line) is None and len(line) == 2:
        fields = (
            ("name", "value") if _is_number(line[1]) or _is_label(line[0]) else ("value", "name")
        )
        return dict(zip(fields, line, strict=True))
    return line


def _by_label(pairs: Pairs, labels: Labels, stem: object = None) -> Listing:
    keys = [label for label, _ in pairs]
    if pairs and (positions := labels.positions(keys)) is not None:
        ordered = sorted(zip(positions, pairs, strict=True), key=lambda item: item[0])
        return Listing([Entry(None, value) for _, (_, value) in ordered], typed=True)
    found = labels.find_all(keys)
    if isinstance(stem, str) and not any(found):  # a Series called x holds x[1], x[2] and so on
        found = labels.find_all([(stem, key) for key in keys])
    named = zip(found, pairs, strict=True)
    return Listing(
        [Entry(name or text_of(key), value) for name, (key, value) in named], False, typed=True
    )


def _known(keys: Sequence[object], labels: Labels) -> int:
    return 0 if labels.positions(keys) else len(set(filter(None, labels.find_all(keys))))


def _subscripts(lines: Pairs, labels: Labels) -> _Reading:
    """Each value by all the labels on the way to it."""
    pairs: list[tuple[object, object]] = []
    for label, value in lines:
        plain = isinstance(label, str) and label in labels.names.index
        pairs += [(label, value)] if plain else flattened([(label, value)])
    known = _known([label for label, value in pairs if not is_collection(value)], labels)
    return _Reading(known if known else -1, pairs)


def _transposed(frame: _Frame) -> _Frame:
    fields: dict[object, list[tuple[object, object]]] = {}
    for label, cells in frame:
        for field, cell in cells.items():
            fields.setdefault(field, []).append((label, cell))
    return [(field, _record(cells)) for field, cells in fields.items()]


def _readings(frame: _Frame, labels: Labels) -> Iterator[_Reading]:
    """With one value on each line: by the labels of the lines, by a field, or by several."""
    lines = [{title(text_of(field)): cell for field, cell in cells.items()} for _, cells in frame]
    fields = list(dict.fromkeys(field for line in lines for field in line))
    if len(fields) > _DEEPEST >= len(lines):
        return  # the names run the other way
    wanted = next((word for word in VALUE_TITLES[labels.names.kind] if word in fields), None)
    candidates = [field for field in fields if field != wanted]
    sources: list[list[str]] = [[], *([field] for field in candidates)]
    if len(subscripts := candidates if wanted else candidates[:-1]) > 1:
        sources.append(subscripts)
    for source in sources:
        keys = [label for label, _ in frame]
        if source:
            cells = [tuple([_key(line.get(field)) for field in source]) for line in lines]
            keys = [key if key[1:] else key[0] for key in cells]
        rest = [field for field in fields if field not in source]
        if not rest:
            continue
        numeric = [field for field in rest if any(_is_number(line.get(field)) for line in lines)]
        numeric = [field for field in numeric if not _is_counter(field, lines)] or rest
        value, fault = wanted or numeric[0], None
        if wanted is None and len(numeric) > 1:
            heading = VALUE_TITLES[labels.names.kind][0]
            fault = (
                f"{quoted(text_of(keys[0]))} has more than one number; "
                f'leave one, or call the right one "{heading}"'
            )
        titled = len(source) == 1 and source[0] in NAME_TITLES
        if source and not titled and not all(map(_is_label, keys)):
            continue
        others = tuple(f for f in rest if f != value and not _is_counter(f, lines))
        pairs = [(key, line.get(value)) for key, line in zip(keys, lines, strict=True)]
        if (known := _known(keys, labels)) or len(source) < 2:
            yield _Reading(known, pairs, others, fault)


def _is_counter(field: str, lines: Sequence[Mapping[str, object]]) -> bool:
    """Whether this is the index that pandas gives to lines that have none."""
    return field in ("index", "level 0", "unnamed: 0") and all(
        str(line.get(field)) == str(k) for k, line in enumerate(lines)
    )


def _is_label(cell: object) -> bool:
    return isinstance(cell, tuple) or not _is_number(cell)


def _is_number(cell: object) -> bool:
    if isinstance(cell, str):
        return NUMBER.fullmatch(cell.strip()) is not None
    try:
        rational(cell)
    except InputError:
        return isinstance(cell, float)
    return not isinstance(cell, bool)
