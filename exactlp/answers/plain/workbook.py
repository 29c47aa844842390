"""Excel workbooks. Each worksheet is read as the table that it would be as a CSV file.

The values may be spread over several worksheets. Of the others, a status, an objective and the
rows' dual values are taken, and each is named as not judged. `plan.xlsx#May` means one worksheet.
"""

from __future__ import annotations

import csv
import os
import re
from collections import Counter
from dataclasses import replace
from io import StringIO
from itertools import chain

from certificates import InputError
from certificates.errors import quoted, suggestion
from certificates.textfile import TextFile

from ...text.numerals import listed
from ..answer import Listing, SolverAnswer, is_status_word, no_answer
from ..lookup import NameLookup
from ..matching.entries import match
from ..sheet import Sheet
from . import spreadsheet
from .cells import Grid, grids_in
from .separators import NUMBER
from .statements import stated
from .titles import VALUE_TITLES, means_objective, means_status, title

_OF_AN_ANSWER = re.compile(r"solution|answer|result|output|plan|primal|values|variables")
_OF_DUALS = re.compile(r"duals?\b|shadow|marginal|^pi$")


def read(path: str, names: NameLookup) -> SolverAnswer | None:
    """The answer in a workbook, or None if the file is no workbook."""
    file, mark, wanted = (path, "", "") if os.path.exists(path) else path.partition("#")
    if (grids := grids_in(file)) is None:
        return None
    if mark and wanted not in grids:
        hint = suggestion(wanted, grids) or f"; it has {listed([*map(quoted, grids)], len(grids))}"
        raise InputError(f"the workbook has no sheet {quoted(wanted)} with values{hint}", file)
    if not grids:
        raise no_answer("it is empty", file)
    if mark or len(grids) == 1:
        return _table(path, grids[wanted or next(iter(grids))], names)
    return _joined(file, grids, names)


def _table(file: str, grid: Grid, names: NameLookup) -> SolverAnswer:
    grid.require_computed(file)
    text = StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(grid.rows)
    own = NameLookup(names.model, names.kind, file)
    try:
        answer = spreadsheet.read(Sheet(TextFile(file, text.getvalue())), own, ("\t",))
    except InputError as error:
        cause = error.cause.removesuffix("; the file may be cut short")
        raise type(error)(cause, file, error.line, error.text) from None
    return replace(answer, format="Excel workbook", open_ended=False)


def _joined(file: str, grids: dict[str, Grid], names: NameLookup) -> SolverAnswer:
    part = "primal" if names.kind == "column" else "dual"
    chosen = _with_values(file, grids, names)
    tables = [_table(f"{file}#{name}", grids[name], names) for name in chosen]
    listings = [listing for table in tables if (listing := getattr(table, part))]
    for table in tables:  # so that an error names its sheet
        match(names.model, names.kind, getattr(table, part) or Listing([], False), table.file)
    answer = replace(
        tables[0] if tables else SolverAnswer("Excel workbook"),
        file=file,
        notes=(
            *[f"the values are from {_sheets(chosen)}"] * bool(chosen),
            *(note for table in tables for note in table.notes),
        ),
        unjudged=tuple(phrase for table in tables for phrase in table.unjudged),
    )
    if listings[1:]:
        entries = [entry for listing in listings for entry in listing.entries]
        answer = replace(answer, **{part: replace(listings[0], entries=entries)})
    rows = NameLookup(names.model, "row", file)
    for name, grid in grids.items():
        before = answer
        if name not in chosen[:1]:
            answer = _with_statements(answer, grid, names)
        if name in chosen:
            continue
        if answer.dual is None and _named(grid, rows) and _holds_duals(name, grid):
            answer = replace(answer, dual=_table(f"{file}#{name}", grid, rows).dual)
        else:
            rest = "the rest of " * (answer != before)
            answer = replace(answer, unjudged=(*answer.unjudged, f"{rest}the sheet {quoted(name)}"))
    if not (listings or answer.claim or answer.objective):
        raise no_answer(f"no sheet has the name of a {names.kind} and a value", file)
    return answer


def _sheets(titles: list[str]) -> str:
    return f"the sheet{'s' * (len(titles) > 1)} {listed([*map(quoted, titles)], len(titles))}"


def _with_values(file: str, grids: dict[str, Grid], names: NameLookup) -> list[str]:
    """The sheets that hold the values. Where two name the same column, their titles must decide."""
    other = NameLookup(names.model, "row" if names.kind == "column" else "column")
    named = {
        name: found
        for name, grid in grids.items()
        if (found := _named(grid, names)) and len(found) >= len(_named(grid, other))
    }
    if not named:  # the values go by position, or by subscripts
        everything = set(names.positions)
        named = {name: everything for name in grids if _fits(file, grids[name], names)}
    telling = _OF_AN_ANSWER if names.kind == "column" else _OF_DUALS
    titled = {k for name in named if telling.search(title(name)) for k in named[name]}
    chosen = [name for name in named if telling.search(title(name)) or not named[name] & titled]
    counts = Counter(k for name in chosen for k in named[name])
    if twice := {k for k, count in counts.items() if count > 1}:
        rivals = [name for name in chosen if named[name] & twice]
        cause = f"{_sheets(rivals)} each have {quoted(names.names[min(twice)])}"
        raise InputError(f"{cause}; choose one, as in {quoted(f'{file}#{rivals[0]}')}", file)
    return chosen


def _named(grid: Grid, names: NameLookup) -> set[int]:
    words = {cell for row in grid.rows for cell in row if cell and not NUMBER.fullmatch(cell)}
    numbers = any(NUMBER.fullmatch(cell) for row in grid.rows for cell in row)
    return {k for word in words if (k := names.find(word)) is not None and (numbers or grid.blank)}


def _fits(file: str, grid: Grid, names: NameLookup) -> bool:
    try:
        answer = _table(file, grid, names)
        listing = answer.primal or answer.dual
        return bool(listing and match(names.model, names.kind, listing, file).entries)
    except InputError:
        return False


def _holds_duals(name: str, grid: Grid) -> bool:
    """A number beside a row's name may as well be its activity or its side."""
    headings = {title(cell) for row in grid.rows for cell in row} & {*VALUE_TITLES["row"]}
    return any(map(_OF_DUALS.search, chain([title(name)], headings)))


def _with_statements(answer: SolverAnswer, grid: Grid, names: NameLookup) -> SolverAnswer:
    """Take a status and an objective, each from the cell to the right of its label or below it."""
    model = names.model
    for i, row in enumerate(grid.rows):
        for k, cell in enumerate(row):
            is_status = means_status(cell)
            if cell in names.index or not (is_status or means_objective(cell, model)):
                continue
            below = grid.rows[i + 1][k : k + 1] if i + 1 < len(grid.rows) else []
            for value in (*row[k + 1 : k + 2], *below):
                is_number = NUMBER.fullmatch(value) is not None
                if is_status_word(value) if is_status else is_number:
                    answer = stated(answer, cell, value, model, i + 1) or answer
                    break
    return answer
