"""The order of a solver's columns, recovered from the LP file that it wrote.

An LP file lists no columns, so a reader meets them in another order than its writer had them.
That matters where the writer's solution goes by position, as GLPK's raw file does, and Gurobi's
if a name has a blank. But Gurobi, GLPK and HiGHS write the objective, each row and each later
section in their own order, which leaves fewer orders open. The solution narrows them further:
Gurobi gives the number of entries of each column, and the others the activity of each row.

Of the orders that are left, any will do in which the point is about feasible and has its stated
objective, since all those get the same verdict. Failing that, all must give the same point.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

from certificates import InputError, Model
from certificates.errors import quoted
from certificates.rational import Rational
from certificates.textfile import read_text

from ..answer import Entry, Listing, SolverAnswer
from . import rewriting
from .arranging import Puzzle, RangedSum, TooManyOrdersError, float_sides, is_between
from .spelling import GUROBIS

_WRITTEN = re.compile(
    r"\A(\\.*\n)?\\ LP format - for model browsing|\A\\\* Problem: |\A\\ File written by HiGHS"
)
_SECTION = re.compile(r"(subject to|st|bounds|gen(erals)?|bin(aries)?|semi|end)$", re.IGNORECASE)
_NUMBER = re.compile(r"[-+]?[0-9.]+(e[-+]?[0-9]+)?")
_NOTE = "the columns go by position, in an order that fits both the LP file and these values"


def with_names(answer: SolverAnswer, model: Model) -> SolverAnswer:
    """The answer with the model's name on each column that it gives by position."""
    basis = answer.basis
    listing = answer.primal or (basis and basis.columns)
    if not listing or not listing.entries or listing.typed:
        return answer
    by_gurobi = all(
        GUROBIS.fullmatch(e.name or "") and e.name not in model.column_index
        for e in listing.entries
    )
    nameless = listing.entries[0].name is None and answer.activities is not None
    if not (by_gurobi or nameless) or (after := _successors(model)) is None:
        return answer
    absent = {*rewriting.constant_columns(model)}
    if nameless and len(listing.entries) < len(model.columns):
        absent |= rewriting.range_columns(model).keys()
    names = {j: name for j, name in enumerate(model.column_names) if j not in absent}
    after = {j: after[j] - absent for j in names if j in after}
    listed = {_position(entry, p): entry for p, entry in enumerate(listing.entries)}
    if (
        (nameless and not listing.complete)
        or max(listed) >= len(names)
        or (listing.complete and not answer.partial and len(listed) < len(names))
    ):
        return answer
    try:
        recover = _of_gurobi if by_gurobi else _of_nameless
        order = recover(answer, model, Puzzle(names, after, lambda _p, _j: True), listed)
    except InputError as error:
        raise InputError(error.cause, answer.file) from None
    except (ValueError, OverflowError):  # a bad number is reported where it is used
        return answer
    if order is None:
        return answer

    def named(part: Listing) -> Listing:
        own = (names[order[_position(e, p)]] for p, e in enumerate(part.entries))
        return replace(part, entries=[e._replace(name=next(own)) for e in part.entries])

    return replace(
        answer,
        primal=answer.primal and named(answer.primal),
        basis=basis and replace(basis, columns=named(basis.columns)),
        notes=(*answer.notes, _NOTE),
    )


def _position(entry: Entry, default: int) -> int:
    match = GUROBIS.fullmatch(entry.name or "")
    return int(match[1]) if match else default


def _successors(model: Model) -> dict[int, set[int]] | None:
    """For each column, those that somewhere follow it, if the writer keeps an order."""
    text = ""
    if model.source and "LP" in model.source.format and model.source.file != "-":
        with suppress(InputError):
            text = read_text(model.source.file).text
    if not _WRITTEN.match(text):
        return None
    added = {*rewriting.constant_columns(model)}
    added |= rewriting.range_columns(model).keys() if text.startswith("\\*") else set()
    chains: list[list[int]] = [[]]
    for line in text.split("\n"):
        words = [] if line.startswith("\\") else line.split()
        if _SECTION.match(line) or (words and words[0].endswith(":")):
            chains.append([])
            words = words[1:] if line.startswith(" ") else []
        if words[1:] == ["free"]:  # a keyword, even if a column has that name
            words.pop()
        for k, word in enumerate(words):
            # A name may be a number. So is a side, and a coefficient, which a name follows.
            following = words[k + 1] if words[k + 1 :] else None
            is_side = (
                words[k - 1] in ("<=", ">=", "=")
                if following is None
                else k == 0 and len(words) > 3
            )
            is_number = _NUMBER.fullmatch(word) and (is_side or following in model.column_index)
            if (
                word in model.column_index
                and not is_number
                and model.column_index[word] not in added
            ):
                chains[-1].append(model.column_index[word])
    after: dict[int, set[int]] = {}
    for chain in chains:
        for j, k in pairwise(chain):
            after.setdefault(j, set()).add(k)
    return after


def _of_gurobi(
    answer: SolverAnswer, model: Model, puzzle: Puzzle, listed: Mapping[int, Entry]
) -> list[int] | None:
    """Each of its names tells the kind of the column, and the number of its entries."""

    def fits(p: int, j: int) -> bool:
        name = listed[p].name if p in listed else None
        if name is None:
            return True
        is_integer = name[0] != "C"
        return name.endswith(f"({len(model.columns[j])})") and is_integer == (j in model.integers)

    puzzle = replace(puzzle, fits=fits)
    if answer.primal and len(listed) == len(puzzle.names):
        sides = zip(model.rows, model.row_lower, model.row_upper, strict=True)
        sums = [RangedSum(_floats(row), *float_sides(lower, upper)) for row, lower, upper in sides]
        whole = replace(puzzle, values=_values([listed[p] for p in sorted(listed)]), sums=sums)
        if order := _first(_within_bounds(whole, model), answer, model):
            return order
    return _only(puzzle, listed)


def _of_nameless(
    answer: SolverAnswer, model: Model, puzzle: Puzzle, listed: Mapping[int, Entry]
) -> list[int] | None:
    """The values must add up to the stated activities, and lie where the basis has them."""
    values = _values(list(listed.values()))
    stated = _values(answer.activities.entries if answer.activities else [])
    rows = model.rows
    if len(stated) < len(rows):
        seconds = {max(pair.lower, pair.upper) for pair in rewriting.split_rows(model)}
        rows = [row for i, row in enumerate(rows) if i not in seconds]
    if len(stated) != len(rows):
        return _lost(model)
    places = [entry.value for entry in answer.basis.columns.entries] if answer.basis else []
    bounds = list(map(float_sides, model.lower, model.upper))

    def fits(p: int, j: int) -> bool:
        place = places[p] if places[p : p + 1] else None
        side = bounds[j][place == "upper"] if place in ("lower", "upper") else values[p]
        return is_between(values[p], side, side)

    sums = [RangedSum(_floats(row), total, total) for row, total in zip(rows, stated, strict=True)]
    puzzle = replace(puzzle, fits=fits, values=values, sums=sums)
    as_read = replace(puzzle, after={j: {k} for j, k in pairwise(puzzle.names)})
    if _first(_within_bounds(as_read, model), answer, model):
        return None
    if order := _first(_within_bounds(puzzle, model), answer, model):
        return order
    return None if any(as_read.orders()) else _only(puzzle, listed) or _lost(model)


def _lost(model: Model) -> list[int] | None:
    """No order fits. That is the answer's fault, unless the writer drops rows without sides."""
    if model.source and model.source.writer == "HiGHS":
        raise _undecided("which rows its activities belong to")
    return None


def _values(entries: Sequence[Entry]) -> list[float]:
    return [float(str(entry.value)) for entry in entries]


def _floats(terms: Mapping[int, Rational]) -> dict[int, float]:
    return {j: float(a) for j, a in terms.items() if a}


def _within_bounds(puzzle: Puzzle, model: Model) -> Puzzle:
    bounds = list(map(float_sides, model.lower, model.upper))
    return replace(
        puzzle, fits=lambda p, j: is_between(puzzle.values[p], *bounds[j]) and puzzle.fits(p, j)
    )


def _objectives(answer: SolverAnswer, model: Model) -> Iterator[list[RangedSum]]:
    """What the costs may add up to. Solvers differ in what they do with the constant."""
    if answer.objective is None:
        yield []
        return
    added = rewriting.constant_columns(model).items()
    constant = float(sum([model.costs[j] * value for j, value in added], model.constant))
    (stated,), costs = _values([answer.objective]), _floats(dict(enumerate(model.costs)))
    room = abs(constant) * 1e-5
    for total in dict.fromkeys(stated + k * constant for k in (-1, 0, 1)):
        yield [RangedSum(costs, total - room, total + room)]


def _first(puzzle: Puzzle, answer: SolverAnswer, model: Model) -> list[int] | None:
    """An order that also gives the stated objective, if the search finds one."""
    for objective in _objectives(answer, model):
        with suppress(TooManyOrdersError, StopIteration):
            return next(replace(puzzle, sums=[*puzzle.sums, *objective]).orders())
    return None


def _only(puzzle: Puzzle, listed: Mapping[int, Entry]) -> list[int] | None:
    """The first order, if all give each column the same value."""
    orders, values = puzzle.orders(), {p: entry.value for p, entry in listed.items()}
    try:
        if (first := next(orders, None)) is None:
            return None
        by_column = {j: values.get(p) for p, j in enumerate(first)}
        for other in orders:
            for p, j in enumerate(other):
                if by_column[j] != values.get(p):
                    names = (quoted(puzzle.names[k]) for k in (first[p], j))
                    raise _undecided(f"whether column {p + 1} is {' or '.join(names)}")
    except TooManyOrdersError:
        raise _undecided("the order of its columns") from None
    return first


def _undecided(what: str) -> InputError:
    return InputError(
        f"this answer goes by position, and the LP file does not tell {what}; write the model "
        "as MPS, or the answer with its names (as Gurobi's .json and glpsol -o have them)"
    )
