"""Tables that people make: `name value` lines, and CSV as spreadsheets save it.

Names may hold commas and blanks, so the model's own names decide which separator is in use, and
which cell holds the name. No line is passed over: what is not a value is a statement, or is named
as not judged, or is refused.
"""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from certificates import InputError
from certificates.errors import quoted

from ..answer import Entry, Listing, SolverAnswer, known_claim, no_answer
from ..lookup import NameLookup
from ..sheet import Sheet, TextLine
from .separators import NUMBER, with_decimal_points
from .statements import COMMENT, in_line, is_doubtful, with_remarks, with_statements
from .titles import NAME_TITLES, VALUE_TITLES, means_objective, means_status, title
from .values import listing_of

_SEPARATORS = (";", "\t", ",", "|", " ")
_LINES_TRIED = 200
_TRAILING = re.compile(r"\s(#.*)")
_IDLE = re.compile(r"|sep=|(name: \w+, )?dtype: \w+")  # from Excel, and from a printed Series
_HEADINGS = {"value", "values", "solution", "dual", "duals"}


class _Row(NamedTuple):
    line: TextLine
    cells: list[str]


class _Table(NamedTuple):
    entries: Sequence[Entry]
    titles: Sequence[_Row] = ()  #: the lines above the heading
    others: Sequence[str] = ()  #: the headings of the fields that were passed over


def read(sheet: Sheet, names: NameLookup, separators: Sequence[str] = _SEPARATORS) -> SolverAnswer:
    """Values by name, down or across, or one for each column in the model's order."""
    answer, lines = _statements(sheet, names)
    separator = max(
        separators, key=lambda s: _fit(_rows(sheet, lines[:_LINES_TRIED], s, names), names)
    )
    rows = _rows(sheet, lines, separator, names)
    if separator == " ":
        tails = (TextLine(x.number, m[1]) for x in lines if (m := _TRAILING.search(x.text)))
        answer = with_remarks(answer, list(tails), names.model)
    _require_one_answer(sheet, rows, names)
    readers = (_frame, _across, _bare)
    table = next(filter(None, (reader(rows, names) for reader in readers)), None)
    table = table or _down(sheet, rows, names)
    if not table.entries and not (answer.claim or answer.objective):
        why = "it is in no format that is known here, and has no line with a name and a value"
        raise no_answer(why, sheet.name, sheet.lines[0].number)
    answer = with_remarks(answer, [row.line for row in table.titles], names.model)
    answer, entries = with_statements(answer, table.entries, names)
    stated = [answer.objective] if answer.objective else []
    entries = with_decimal_points([*entries, *stated], separator, sheet.name)
    objective = entries.pop() if stated else None
    by_position = any(entry.name is None for entry in entries)
    listing = Listing(entries, complete=by_position, typed=True) if entries else None
    part: dict[str, Any] = {"primal" if names.kind == "column" else "dual": listing}
    return replace(
        answer,
        format="names and values" if separator == " " else "table",
        objective=objective,
        open_ended=True,
        unjudged=(*answer.unjudged, *(f"the field {quoted(other)}" for other in table.others)),
        **part,
    )


def _statements(sheet: Sheet, names: NameLookup) -> tuple[SolverAnswer, list[TextLine]]:
    """The status and the objective, and the lines that are neither these nor comments."""
    answer, rest = SolverAnswer("", sheet.name), []
    for line in sheet.lines:
        first = re.split(r"[\s,;]", line.text, maxsplit=1)[0]
        if first in names.index and not line.text.lower().startswith(("objective ", "total ")):
            rest.append(line)
        elif COMMENT.match(line.text):
            answer = with_remarks(answer, [line], names.model)
        elif more := in_line(answer, line.text, names.model, line.number):
            answer = more
        elif not _IDLE.fullmatch(line.text.lower().strip('",; \t')):
            rest.append(line)
    return answer, rest


def _rows(sheet: Sheet, lines: Sequence[TextLine], separator: str, names: NameLookup) -> list[_Row]:
    raw = sheet.file.text.split("\n") if separator == "\t" else []  # its first cell may be empty
    rows = []
    for line in lines:
        if separator == " ":
            cells = _words(line.text)
        else:
            text = raw[line.number - 1] if raw else line.text.removeprefix("** ")  # CBC's warning
            try:
                (cells,) = csv.reader([text], delimiter=separator, skipinitialspace=True)
            except csv.Error:  # a cell too long for it, which can only be a number
                cells = text.split(separator)
            name = separator.join(cells[:-1]).strip()
            if cells[2:] and cells[0] and name in names.index:
                cells = [name, cells[-1]]  # such as x[1,2], which its writer should have quoted
        cells = [cell.strip() for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        if any(cell.strip("-=: ") for cell in cells):
            rows.append(_Row(line, cells))
    if separator == " " and _is_printed_frame(sheet, rows):
        rows[0].cells.insert(0, "")
    return rows


def _is_printed_frame(sheet: Sheet, rows: Sequence[_Row]) -> bool:
    """pandas prints blanks where the heading of the labels would be."""
    if len(rows) < 2 or any(len(row.cells) != len(rows[0].cells) + 1 for row in rows[1:]):
        return False
    head, first = (sheet.file.text.split("\n")[row.line.number - 1].rstrip() for row in rows[:2])
    return head[0] == " " != first[0] and len(head) == len(first)


def _require_one_answer(sheet: Sheet, rows: Sequence[_Row], names: NameLookup) -> None:
    """Refuse a line of names that has several lines of values below it."""
    head = [cell for row in rows[:1] for cell in row.cells if cell]
    named = head[1:] and all(cell in names.index and not NUMBER.fullmatch(cell) for cell in head)
    if named and rows[2:] and all(NUMBER.fullmatch(c) for row in rows[1:3] for c in row.cells):
        cause = "this is a second line of values; give one answer at a time"
        raise InputError(cause, sheet.name, rows[2].line.number, rows[2].line.text)


def _words(text: str) -> list[str]:
    """`x 1`, `x = 1`, `x: 1` or `x=1;`. Words before the first number are one name."""
    text = _TRAILING.sub("", text).rstrip(",; \t")
    name, mark, value = text.rpartition("=" if "=" in text else ":")
    if mark and name and (NUMBER.fullmatch(value.strip()) or value.strip() == "None"):
        return [name.strip().strip("\"'"), value]
    words = [word.strip("\"'") for word in text.split()]
    first = next((k for k, word in enumerate(words) if NUMBER.fullmatch(word)), 0)
    return [" ".join(words[:first]), *words[first:]] if first > 1 else words


def _name_cells(row: _Row, names: NameLookup) -> list[int]:
    """The cells that hold one of the model's names, with a number in another."""
    numbers = {k for k, cell in enumerate(row.cells) if NUMBER.fullmatch(cell)}
    last = max(numbers, default=0)
    others = [k for k in range(len(row.cells)) if k < last or (numbers and k not in numbers)]
    return [k for k in others if names.find(row.cells[k]) is not None]


def _fit(rows: Sequence[_Row], names: NameLookup) -> tuple[int, ...]:
    """How well a separator explains the lines: by names, or failing that by their shape."""
    numeric = [[bool(NUMBER.fullmatch(cell)) for cell in row.cells if cell] for row in rows]
    return (
        len((_frame(rows, names, whole=False) or _across(rows, names) or _Table([])).entries),
        sum(bool(_name_cells(row, names)) for row in rows),
        sum(map(all, numeric)) == len(rows) and sum(map(len, numeric)) == len(names.names),
        sum(len(kinds) > 1 and kinds[-1] for kinds in numeric),
        sum(map(any, numeric)),
    )


def _frame(rows: Sequence[_Row], names: NameLookup, *, whole: bool = True) -> _Table | None:
    """A table whose labels are no plain names, as pandas writes it: positions or subscripts.

    It is read so only if every label fits. Otherwise the other readings tell what is wrong.
    """
    if len(rows) < 2 or any(len(row.cells) != len(rows[0].cells) for row in rows):
        return None
    head, *body = (row.cells for row in rows)
    levels = next((k for k, cell in enumerate(head) if cell), 0)
    if head[0] and head[-1] == "0" and not any(map(NUMBER.fullmatch, head[:-1])):
        is_heading = all(names.find(cell) is None for cell in head[:-1])
        levels = (len(head) - 1) * is_heading  # a Series without a name is called 0
    counted = head == [str(k) for k in range(len(head))] and head[0] not in names.index
    plain = len(head) < 3 or any(map(NUMBER.fullmatch, head))
    if not (levels or counted) and (plain or any(_name_cells(row, names) for row in rows[:3])):
        return None
    if counted and len(rows) * len(head) == len(names.names):
        return None  # the first value is 0
    keys = [
        tuple(cells[:levels]) if levels > 1 else cells[0] if levels else k
        for k, cells in enumerate(body)
    ]
    if len(set(keys)) < len(keys) or len(set(head[levels:])) < len(head[levels:]):
        return None
    lines = [dict(zip(head[levels:], cells[levels:], strict=True)) for cells in body]
    try:
        listing, others = listing_of(dict(zip(keys, lines, strict=True)), names)
    except InputError:
        return None
    _, entries = with_statements(SolverAnswer(""), listing.entries, names)
    fits = len(entries) == len(names.names) or not whole
    if not listing.complete:
        fits = all(names.find(entry.name or "") is not None for entry in entries)
    if not fits or not all(NUMBER.fullmatch(str(entry.value)) for entry in entries):
        return None
    return _Table(listing.entries, (), others)


def _across(rows: Sequence[_Row], names: NameLookup) -> _Table | None:
    """A line of names, and their values on the last line."""
    if len(rows) < 2 or any(_name_cells(row, names) for row in rows[:-2]):
        return None
    head, (line, values) = rows[-2].cells, rows[-1]
    known = [cell for cell in head if names.find(cell) is not None]
    stating = any(means_status(cell) or means_objective(cell, names.model) for cell in head)
    enough = len(known) + stating >= 2 + any(map(NUMBER.fullmatch, head))
    if len(values) != len(head) or not (enough or _is_misspelled(rows[-2], rows[-1], names)):
        return None
    pairs = list(zip(head, values, strict=True))
    is_label = not (head[0] and NUMBER.fullmatch(values[0])) and not means_status(head[0])
    labelled = names.find(head[0]) is None and is_label
    entries, others = [], []
    for name, value in pairs[labelled:]:
        if name in known or NUMBER.fullmatch(value) or means_status(name) or known_claim(value):
            entries.append(Entry(name, value, line.number))
        else:
            others.append(name)
    return _Table(entries, rows[:-2], others)


def _is_misspelled(head: _Row, values: _Row, names: NameLookup) -> bool:
    """Whether these are words above numbers, though the words are neither names nor titles."""
    titles = {*map(title, head.cells)} & {*NAME_TITLES, *VALUE_TITLES["column"]} - {"x"}
    words = head.cells[1:] and not titles and not any(map(NUMBER.fullmatch, head.cells))
    numbers = all(map(NUMBER.fullmatch, values.cells)) and not _name_cells(values, names)
    return bool(words and numbers and len(head.cells) == len(names.names))


def _bare(rows: Sequence[_Row], names: NameLookup) -> _Table | None:
    """Nothing but numbers, in one line or one to a line, under a heading at most."""
    titles: Sequence[_Row] = ()
    if rows and len(rows[0].cells) == 1 and not NUMBER.fullmatch(heading := rows[0].cells[0]):
        if names.find(heading) is not None and len(rows) == 2 and len(rows[1].cells) == 1:
            if len(names.names) > 1 or title(heading) not in _HEADINGS:
                return _Table([Entry(heading, rows[1].cells[0], rows[1].line.number)])
        elif names.find(heading) is not None and title(heading) not in _HEADINGS:
            return None
        titles, rows = rows[: title(heading) not in _HEADINGS], rows[1:]
    entries = [Entry(None, cell, row.line.number) for row in rows for cell in row.cells]
    if len(rows) == 1 and len(entries) == 2 != len(names.names):
        return None  # a name that is a number, and its value
    flat = len(rows) == 1 or len(entries) == len(rows)
    numeric = entries and all(NUMBER.fullmatch(str(entry.value)) for entry in entries)
    return _Table(entries, titles) if flat and numeric else None


def _down(sheet: Sheet, rows: Sequence[_Row], names: NameLookup) -> _Table:
    """A name and a value on each line, below any title and heading. pandas heads its values 0."""
    values = VALUE_TITLES[names.kind]
    rows = [row._replace(cells=["", values[0]]) if row.cells == ["", "0"] else row for row in rows]

    def is_data(row: _Row) -> bool:
        numbers = len(row.cells) > 1 and any(map(NUMBER.fullmatch, row.cells))
        heading = {*map(title, row.cells[1:])} & {*values}
        return numbers or (names.find(row.cells[0]) is not None and not heading)

    named = next((k for k, row in enumerate(rows) if _name_cells(row, names)), len(rows))
    first = next((k for k, row in enumerate(rows) if is_data(row)), len(rows))
    heads = [
        k
        for k in range(named)
        if rows[k].cells[1:]
        and not is_data(rows[k])
        # Unless its words show it to be a heading, a line must not hide data above itself.
        and ({*map(title, rows[k].cells)} & {*values, *NAME_TITLES} or k == named - 1 <= first)
    ]
    start = heads[-1] + 1 if heads else first
    if not rows[start:]:
        return _Table([], rows)
    above = rows[: start - bool(heads)]
    if heads and not {*map(title, rows[start - 1].cells)} & {*NAME_TITLES}:
        above = rows[:start] if is_doubtful(rows[start - 1].line.text) else above
    titles, rows = [title(cell) for cell in rows[start - 1].cells] if heads else [], rows[start:]
    votes = Counter(k for row in rows[:_LINES_TRIED] for k in _name_cells(row, names))
    titled = [k for k in votes if titles[k : k + 1] and titles[k] in NAME_TITLES]
    at = titled[0] if titled else votes.most_common(1)[0][0] if votes else 0
    width = max(len(row.cells) for row in rows)
    wanted = [titles.index(word) for word in values if word in titles[:at] + titles[at + 1 :]]
    if wanted and len(titles) >= width:
        column = wanted[0]
    else:
        column = _only_numbers(sheet, rows, at, values[0])
    entries = []
    for line, cells in rows:
        if len(cells) <= max(at, column):
            raise sheet.error("expected a name and a value", line)
        if not cells[at]:
            raise sheet.error("this value has no name", line)
        entries.append(Entry(cells[at], cells[column], line.number))
    others = [
        titles[k] if titles[k : k + 1] and titles[k] else str(k + 1)
        for k in range(width)
        if k not in (at, column)
        and any(cells[k : k + 1] not in ([], [""], [str(i)]) for i, (_, cells) in enumerate(rows))
    ]
    return _Table(entries, above, others)


def _only_numbers(sheet: Sheet, rows: Sequence[_Row], at: int, heading: str) -> int:
    """The one cell after the name that holds numbers."""
    found: set[int] = set()
    for line, cells in rows:
        found.update(k for k in range(at + 1, len(cells)) if NUMBER.fullmatch(cells[k]))
        if len(found) > 1:
            cause = (
                f"{quoted(cells[at])} has more than one number; leave one, or put the heading "
                f'"{heading}" above the right one'
            )
            raise InputError(cause, sheet.name, line.number, line.text)
    return min(found, default=at + 1 if len(rows[0].cells) > at + 1 or not at else at - 1)
