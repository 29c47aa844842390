"""Names that a solver has made up from positions, in its answer or in the model that it wrote.

A person may call columns x1 and x2 as well, so such a name is taken for a position only if there
is a reason: it has a form that no person would choose, or the name that it would stand for is one
that solvers cannot write. Solvers count from 0 or from 1, and just one of the two may fit.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from typing import TypeAlias

from ..answer import Entry
from ..lookup import NameLookup
from .rewriting import is_ranged
from .spelling import FIXED_WIDTH, Numbered, is_odd, numbered

#: For each entry, its position in the model, as far as it is known.
Positions: TypeAlias = list[int | None]

#: Prefixes that every solver which uses them counts from the same number.
_FIRSTS = {
    **dict.fromkeys(("HiGHS_C", "HiGHS_R", "Gurobi", "cons"), (0,)),
    **dict.fromkeys(("r_", "s_", "x_", "y_", "z_"), (1,)),  # GLPK, by the kind of column
}


def _firsts(name: Numbered) -> Sequence[int]:
    return _FIRSTS.get(name.prefix, (0, 1))


def _series(names: Sequence[str | None]) -> list[Numbered]:
    """The parts of the names, if all are numbered in one way."""
    parts = [part for part in map(numbered, names) if part]
    return parts if len(parts) == len(names) and len({p.prefix for p in parts}) == 1 else []


def of_all(
    names: NameLookup,
    entries: Sequence[Entry],
    optional: Collection[int],
    idle: Callable[[Entry], bool],
) -> Positions | None:
    """The positions, if a solver could not write one name, and so numbered them all.

    A position beyond the model's columns is that of a column added for a range.
    """
    fitting = [*_in_the_answer(names, entries)] or [*_in_the_model(names, entries, optional, idle)]
    return fitting[0] if fitting and fitting.count(fitting[0]) == len(fitting) else None


def _in_the_answer(names: NameLookup, entries: Sequence[Entry]) -> Iterator[Positions]:
    parts = _series([entry.name for entry in entries])
    rows, model = names.kind == "row", names.model
    # In a written model, an underscore may be all that is left of the blank in a row's name.
    reason = any(is_odd(name) or (rows and "_" in name) for name in names.names)
    if not parts or not (parts[0].sure or reason):
        return
    ranges = 0 if rows else sum(is_ranged(model, i) for i in range(len(model.row_names)))
    numbers = [part.number for part in parts]
    orders = [names.kept, names.positions] if rows else [range(len(names.names) + ranges)]
    first = _first(parts, entries)
    order = next((o for o in orders if max(numbers) - first < len(o)), None)
    if order is not None and first in (0, 1) and min(numbers) >= first:
        yield [order[number - first] for number in numbers]


def _first(parts: Sequence[Numbered], entries: Sequence[Entry]) -> int:
    """The number that a series counts from."""
    firsts, least = _firsts(parts[0]), min(part.number for part in parts)
    if len(firsts) == 1 or least == 0:
        return firsts[0]
    shown = [p.number - e.at for p, e in zip(parts, entries, strict=True) if e.at is not None]
    return min(shown, default=int(parts[0].prefix in ("x", "X")))  # as CPLEX and MOSEK count


def _in_the_model(
    names: NameLookup,
    entries: Sequence[Entry],
    optional: Collection[int],
    idle: Callable[[Entry], bool],
) -> Iterator[Positions]:
    own = [k for k in names.positions if k not in optional]
    parts = _series([names.names[k] for k in own])
    if not parts or any(entry.at is None for entry in entries):
        return
    hidden = len(entries) < len(own) and parts[0].prefix == "c"  # the odd one may be left out
    if (
        parts[0].sure
        or hidden
        or names.is_narrow
        or any(is_odd(entry.name or "") for entry in entries)
    ):
        last = max(entry.at or 0 for entry in entries)
        for first in (1,) if names.is_narrow else _firsts(parts[0]):
            by_index = {part.number - first: k for part, k in zip(parts, own, strict=True)}
            positions = [by_index.get(entry.at or 0) for entry in entries]
            left = [entry for entry, k in zip(entries, positions, strict=True) if k is None]
            beyond = len(entries) == last + 1 >= len(own) and max(by_index) > last
            if min(by_index) >= 0 and not beyond and all(map(idle, left)):
                yield positions
                if parts[0].prefix in ("c", "r"):  # HiGHS, which may have dropped the first
                    return


def by_suffix(names: NameLookup, entries: Sequence[Entry]) -> Positions:
    """The positions that CPLEX tells by a suffix, as in `a_b#3`, where it has respelled names."""
    suffixed: dict[int | None, list[int]] = {}
    for name, k in names.index.items():
        if found := re.search(r"#([0-9]{1,9})$", name):
            suffixed.setdefault(int(found[1]), []).append(k)
    return [
        next((k for k in suffixed.get(e.at, ()) if _is_within(e.name or "", names.names[k])), None)
        for e in entries
    ]


def _is_within(name: str, respelled: str) -> bool:
    """Whatever becomes of the other signs, the letters and digits stay, in their order."""
    rest = iter(respelled.rpartition("#")[0])
    return all(sign in rest for sign in name if sign.isascii() and sign.isalnum())


def of_some(names: NameLookup, entries: Sequence[Entry], known: Positions) -> Positions | None:
    """The positions completed, if a solver has numbered just the names that it could not write."""
    taken = set(known)
    free = {k: names.names[k] for k in names.positions if k not in taken}
    left = {p: entry for p, entry in enumerate(entries) if known[p] is None}
    listed = {e.at: e.name or "" for e in left.values() if e.at is not None}
    at = {entry.at: p for p, entry in left.items()}
    found = {at[index]: k for k, index in _standing_for(free, listed).items()}
    if not found:
        found = _standing_for({p: entry.name or "" for p, entry in left.items()}, free)
    return [found.get(p, k) for p, k in enumerate(known)] if found else None


def _standing_for(made_up: Mapping[int, str], others: Mapping[int, str]) -> dict[int, int]:
    """For each made-up name, the position among the others that its number tells."""
    parts = {key: part for key, name in made_up.items() if (part := numbered(name))}
    readings = []
    for first in (0, 1):
        reading = {}
        for key, part in parts.items():
            name = others.get(part.number - first)
            if name is None or first not in _firsts(part):
                continue
            if is_odd(name) or (part.sure and len(name) > FIXED_WIDTH):
                reading[key] = part.number - first
        readings.append(reading)
    fewer, more = sorted(readings, key=len)
    return more if len(more) > len(fewer) else {}
