"""Which entry of a listing belongs to which row or column.

Solvers drop free rows and empty columns, list the objective, add columns, split rows, and respell,
cut or number the names that they cannot write. They do so in their solutions and in the models
that they write, and not alike in both. Each change is undone only where there is one way to undo
it. Anything else means that the listing belongs to another model.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from certificates import InputError, Model
from certificates.errors import quoted, suggestion

from ..answer import Entry, Listing
from ..columnar import field_in
from ..lookup import Kind, NameLookup
from . import numbering, rewriting
from .rewriting import Halves
from .spelling import FIXED_WIDTH, are_alike, is_odd, numbered

#: Whether an entry is as that of a dropped row or column must be, such as a value of 0.
Idle: TypeAlias = Callable[[Entry], bool]

_CUT_FROM = 16  # no solver cuts a name shorter than this


class _InOrder(Mapping[int, Entry]):
    """Entries that stand at the model's own positions."""

    def __init__(self, entries: Sequence[Entry]) -> None:
        self.entries, self.positions = entries, range(len(entries))

    def __getitem__(self, k: int) -> Entry:
        if k not in self.positions:
            raise KeyError(k)
        return self.entries[k]

    def __contains__(self, k: object) -> bool:
        return k in self.positions

    def __iter__(self) -> Iterator[int]:
        return iter(self.positions)

    def __len__(self) -> int:
        return len(self.positions)


def values_at(entries: Mapping[int, Entry], size: int, absent: object) -> list[object]:
    """The value at each position of the model, as it was given."""
    if isinstance(entries, _InOrder):
        return list(field_in(entries.entries, 1))
    values = [absent] * size
    for k, entry in entries.items():
        values[k] = entry.value
    return values


@dataclass
class Match:
    """The entries by position in the model, and those that have none of their own."""

    entries: Mapping[int, Entry] = field(default_factory=dict)
    #: Where one entry, which stands at the key, is for two rows of the model.
    joined: Mapping[int, Halves] = field(default_factory=dict)
    halves: dict[int, Entry] = field(default_factory=dict)  #: a ranged row's second entry
    ranges: dict[int, Entry] = field(default_factory=dict)  #: by row, a column for its range
    dropped: list[Entry] = field(default_factory=list)  #: those that the model's file left out
    by_number: bool = False  #: whether made-up names were matched by the numbers in them


def match(
    model: Model, kind: Kind, listing: Listing, file: str | None, idle: Idle = lambda _: False
) -> Match:
    """Lay a listing against the model. One that does not fit is refused."""
    entries, own = listing.entries, model.row_names if kind == "row" else model.column_names
    if len(entries) == len(own):
        listed = tuple(field_in(entries, 0))
        if listed == tuple(own) or (listing.complete and listed.count(None) == len(own)):
            return Match(_InOrder(entries))
    names = NameLookup(model, kind, file)
    exact = {names.index.get(entry.name or "", -1): entry for entry in entries}
    if -1 not in exact and len(exact) == len(entries) == len(names.names):
        return Match(exact)
    views = [names]
    if kind == "row" and (pairs := rewriting.split_rows(model)):
        joined = NameLookup(model, kind, file, pairs)
        named = any(e.name in names.index and e.name not in joined.index for e in entries)
        whole = listing.complete and len(entries) in (len(names.names), len(names.kept))
        views = [names, joined] if named or whole else [joined, names]
    errors = {}
    for view in views:
        try:
            return _Matcher(view, listing, idle).match()
        except InputError as error:
            errors[view] = error
    raise errors[names]


class _Matcher:
    def __init__(self, names: NameLookup, listing: Listing, idle: Idle) -> None:
        self.names, self.model, self.listing, self.idle = names, names.model, listing, idle
        self.found = Match(joined=names.joined)
        self.constants: set[int] = set()
        self.optional: set[int] = set()  # added by the writer of the model's file
        if names.kind == "column":
            self.constants = {*rewriting.constant_columns(self.model)}
            self.optional = self.constants | rewriting.range_columns(self.model).keys()
        else:
            self.optional = {*rewriting.constant_rows(self.model)}

    def match(self) -> Match:
        entries = self.listing.entries
        if self.listing.complete:
            entries = [e if e.at is not None else e._replace(at=k) for k, e in enumerate(entries)]
        if any(entry.name is None for entry in entries):
            self._by_position(entries)
            return self.found
        own, seconds = self._without_added(entries)
        self._place(own, self._positions(own))
        for k, entry in self.found.entries.items():
            if id(entry) in seconds:
                self.found.halves[k] = seconds[id(entry)]
        return self.found

    def _orders(self, count: int) -> Iterator[Sequence[int]]:
        """The positions that a complete listing of this length may stand for."""
        for order in (self.names.positions, self.names.kept):
            for absent in (set(), self.constants, self.optional):
                if len(order) - len(absent) == count:
                    yield [k for k in order if k not in absent]

    def _by_position(self, entries: Sequence[Entry]) -> None:
        names = self.names
        order: Sequence[int] | None = next(self._orders(len(entries)), None)
        if not self.listing.complete:
            order = [e.at for e in entries if e.at is not None and e.at < len(names.names)]
        if order is None or len(set(order)) != len(entries):
            raise InputError(
                f"the answer has {len(entries):,} {names.kind}s and the model "
                f"{len(names.names):,}: it is cut short, or belongs to another model",
                names.file,
                entries[-1].line,
            )
        self.found.entries = dict(zip(order, entries, strict=True))

    def _without_added(self, entries: Sequence[Entry]) -> tuple[list[Entry], dict[int, Entry]]:
        """Those that the model should have, and the second half of each, by the first's id."""
        names, own, seconds = self.names, list[Entry](), {}
        # If each has its number in the model, one that is called "obj" or "Constant" is real.
        real = self.listing.complete and len(entries) == len(names.positions)
        real = real and all(numbered(names.names[k]) for k in names.positions)
        for entry in entries:
            name = entry.name or ""
            if names.kind == "row" and own and (whole := self._whole(own[-1], entry)):
                own[-1] = own[-1]._replace(name=whole)
                seconds[id(own[-1])] = entry
            elif real or name in names.index:
                own.append(entry)
            elif names.kind == "row":
                own += [entry] * (name not in (self.model.objective_name, rewriting.CONSTANT_ROW))
            elif (i := rewriting.row_of_range(self.model, name)) is not None:
                self.found.ranges[i] = entry
            elif self.listing.typed or not self._is_constant(name):
                own.append(entry)
        return own, seconds

    def _is_constant(self, name: str) -> bool:
        return bool(rewriting.CONSTANT.fullmatch(name)) and self.names.find(name) is None

    def _whole(self, first: Entry, second: Entry) -> str | None:
        """The ranged row of the model that the solver had as these two."""
        if second.name in self.names.index:
            return None
        candidates = list(rewriting.whole_names(first.name or "", second.name or ""))
        if self.listing.complete and len(self.listing.entries) > len(self.names.positions):
            made_up = numbered(second.name) and self.names.find(second.name or "") is None
            candidates += [first.name or ""] if made_up and not numbered(first.name) else []
        for name in candidates:
            i = self.names.find(name)
            if i is None and (made := numbered(name)) and made.number < len(self.names.names):
                i = made.number
            if i is not None and rewriting.is_ranged(self.model, i):
                return name
        return None

    def _positions(self, entries: list[Entry]) -> Sequence[int | None]:
        names = self.names
        exact = [names.index.get(entry.name or "") for entry in entries]
        if None not in exact and len(set(exact)) == len(exact):
            return exact
        if self.listing.complete:
            for order in self._orders(len(entries)):
                if self._is_in_order(entries, order):
                    return order
        if positions := numbering.of_all(names, entries, self.optional, self._may_drop):
            self.found.by_number = True
            self._take_ranges(entries, positions)
            return positions
        positions = numbering.by_suffix(names, entries)
        for find in (names.index.get, names.find, self._cut):
            taken = set(positions)
            for p, entry in enumerate(entries):
                if positions[p] is None and (k := find(entry.name or "")) not in taken:
                    positions[p] = k
        if None in positions and (more := numbering.of_some(names, entries, positions)):
            self.found.by_number = True
            return more
        # What is left is unknown, or has a name that is taken.
        pairs = zip(positions, entries, strict=True)
        return [names.find(entry.name or "") if k is None else k for k, entry in pairs]

    def _take_ranges(self, entries: list[Entry], positions: list[int | None]) -> None:
        """Gurobi numbers the columns that it adds for ranges too, after all the others."""
        ranged = [i for i in range(len(self.model.row_names)) if rewriting.is_ranged(self.model, i)]
        for p in reversed(range(len(entries))):
            if (k := positions[p]) is not None and k >= len(self.names.names):
                self.found.ranges[ranged[k - len(self.names.names)]] = entries.pop(p)
                del positions[p]

    def _is_in_order(self, entries: Sequence[Entry], order: Sequence[int]) -> bool:
        """Whether each name is the model's, or is respelled, cut, repeated or made up for none."""
        counts = Counter(entry.name for entry in entries)
        for k, entry in zip(order, entries, strict=True):
            name, own = entry.name or "", self.names.repeated.get(k, self.names.names[k])
            if name == own or k in self.names.unnamed:
                continue
            cut = len(name) >= _CUT_FROM and own.startswith(name)
            cut |= self.names.is_narrow and name[:FIXED_WIDTH].rstrip() == own
            repeated = counts[name] > 1 and are_alike(name, own[: len(name)])
            alike = name not in self.names.index and are_alike(name, own)
            by_glpk = own == f"r_{k + 1}" and is_odd(name)  # which another name may be respelled to
            if not (cut or repeated or alike or by_glpk or self.names.find(name) == k):
                return False
        return True

    def _cut(self, name: str) -> int | None:
        """The one name that is this one cut off, or the other way round."""
        if self.names.is_narrow and not self.listing.typed:
            return self.names.index.get(name[:FIXED_WIDTH].rstrip())
        if len(name) < _CUT_FROM:
            return None
        fitting = [
            k
            for own, k in self.names.index.items()
            if len(own) >= _CUT_FROM and (own.startswith(name) or name.startswith(own))
        ]
        return fitting[0] if len(fitting) == 1 and not self.listing.typed else None

    def _may_drop(self, entry: Entry) -> bool:
        return not self.listing.typed and self.idle(entry)

    def _place(self, entries: Sequence[Entry], positions: Sequence[int | None]) -> None:
        names, found = self.names, dict[int, Entry]()
        self.found.entries = found
        for k, entry in zip(positions, entries, strict=True):
            if k is None:
                self.found.dropped.append(entry)
            elif k in found:
                cause = f"there are two values for {quoted(names.names[k])}: it is listed twice"
                raise InputError(cause, names.file, entry.line)
            else:
                found[k] = entry
        missing = [k for k in names.kept if k not in found and k not in self.optional]
        unknown = self.found.dropped
        few = len(unknown) <= len(found) and not self.listing.complete
        if self.listing.wider and found and (few or not missing):
            return
        if strangers := [e for e in unknown if not self._may_drop(e)] or (missing and unknown):
            raise self._unknown(strangers[0], len(unknown), len(entries))
        if self.listing.complete and missing:
            more = f" (and {len(missing) - 1:,} more)" if len(missing) > 1 else ""
            raise InputError(
                f"{names.kind} {quoted(names.names[missing[0]])}{more} is missing: "
                "the answer is cut short, or belongs to another model",
                names.file,
                entries[-1].line if entries else None,
            )

    def _unknown(self, entry: Entry, unknown: int, listed: int) -> InputError:
        name, names = entry.name or "", self.names
        if 2 * unknown > listed and any((n := numbered(own)) and n.sure for own in names.names):
            hint = "; its writer has numbered them, so give a solution file that lists every one"
        elif name.casefold() in map(str.casefold, names.names):
            hint = suggestion(name, names.names) + " (capital and small letters count as different)"
        elif unknown > 2 and 2 * unknown >= listed:
            hint = f", nor {unknown - 1:,} more of these names: the answer belongs to another model"
        elif names.kind == "column" and name in self.model.row_index:
            hint = "; it is a row, and the values of rows go in a file of their own, with --dual"
        else:
            hint = suggestion(name, names.names) or "; does the answer belong to another model?"
        called = "" if names.file else "called "
        cause = f"the model has no {names.kind} {called}{quoted(name)}{hint}"
        return InputError(cause, names.file, entry.line)
