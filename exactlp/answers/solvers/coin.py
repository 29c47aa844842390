"""The solution files of Clp and CBC, and the like of them that python-mip writes."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from certificates import Model

from ..answer import Entry, Listing, SolverAnswer, with_status
from ..lookup import NameLookup
from ..precision import DOUBLE, Precision, half_unit
from ..sheet import Sheet

HEAD = r"([a-z][a-z ()-]{0,80}?) - objective value\s*(\S*)"
PYTHON_MIP = r"feasible solution - objective (?!value)(\S+)$"
_DIGITS = 8  # CBC's development version prints 15
PRECISION = Precision(_DIGITS, 2 * half_unit(-8))  # anything smaller is left out
_LONG_PRECISION = replace(PRECISION, digits=15)
_ALL_LISTED_BELOW = 50  # columns; a larger model's zeros are left out
_INDEX = re.compile(r"(?:\*\*\s*)?([0-9]{1,12})\s+(.*)")


def read(sheet: Sheet, model: Model) -> SolverAnswer:
    """Columns, or rows and then columns. Only the index, which starts again, tells them apart."""
    first, *lines = sheet.lines
    head = re.match(HEAD, " ".join(first.text.split()), re.IGNORECASE)
    if head is None or not head[2]:
        raise sheet.error("expected a status and the objective value", first)
    _require_whole_last_line(sheet)
    values: list[Entry] = []
    duals: list[Entry] = []
    rows, before, zeros = None, -1, False
    row_names = model.row_index.keys() - model.column_names
    for line in lines:
        match = _INDEX.fullmatch(line.text)
        fields = match[2].rsplit(None, 2) if match else []
        if match is None or len(fields) < 3:
            raise sheet.error("expected an index, a name, a value and a dual value", line)
        # Without its zeros, the first column's index may go on from that of the last row.
        is_column = fields[0] in model.column_index and fields[0] not in model.row_index
        turns = rows is None and is_column and bool(values) and values[-1].name in row_names
        if int(match[1]) <= before or turns:
            if rows is not None:
                raise sheet.error("the index starts again for a second time", line)
            rows, values, duals, zeros = duals, [], [], False
        before = int(match[1])
        zeros |= fields[1] == "0" and not line.text.startswith("**")
        values.append(Entry(fields[0], fields[1], line.number, before))
        duals.append(Entry(fields[0], fields[2], line.number, before))
    if rows is None and values and {entry.name for entry in values} <= row_names:
        raise sheet.cut_short("the columns, which follow the rows")
    # `-printingOptions integer` lists the integer columns that are not 0. A gap shows that.
    listed = [model.column_index.get(entry.name or "") for entry in values]
    gaps = rows is None and not zeros and before >= len(values)
    partial = gaps and len(model.columns) < _ALL_LISTED_BELOW and model.integers >= {*listed}
    complete = zeros or len(model.columns) < _ALL_LISTED_BELOW
    exported = model.objective_name == "OBJROW"  # by Clp, which leaves out an empty column
    digits = Precision.shown_by(entry.value for entry in values).digits or 0
    precision = _LONG_PRECISION if digits > _DIGITS else PRECISION
    too_few = rows is not None and _are_the_first_rows(rows, model)
    answer = SolverAnswer(
        "Clp or CBC solution",
        sheet.name,
        objective=Entry(None, head[2], first.number),
        primal=Listing(values, complete, precision, wider=exported),
        dual=None if rows is None or too_few else Listing(rows, True, precision),
        open_ended=not complete,
        partial="continuous" if partial else None,
        integer="integer" in head[1].lower() or "gap" in head[1].lower(),
        unjudged=(
            "reduced costs",
            *["row activities"] * (rows is not None),
            *["the dual values, which are not given for every row"] * too_few,
        ),
    )
    return with_status(answer, head[1], first.number)


def _are_the_first_rows(rows: Sequence[Entry], model: Model) -> bool:
    """CBC's development version lists only as many rows as its integer preprocessing has left."""
    names = NameLookup(model, "row")
    listed = [names.find(entry.name or "") for entry in rows]
    if not model.integers or len(rows) >= len(names.kept):
        return False
    numbered = listed.count(None) == len(rows)  # in the model's file
    return numbered or any(
        listed == [*order[: len(rows)]] for order in (names.kept, names.positions)
    )


def read_python_mip(sheet: Sheet) -> SolverAnswer:
    """`Model.write("m.sol")`. Whatever the run found, its first line is the same, with a 0."""
    first, *lines = sheet.lines
    values = []
    for line in lines:
        match = _INDEX.fullmatch(line.text)
        fields = match[2].rsplit(None, 2) if match else []
        if len(fields) < 3:
            raise sheet.error("expected an index, a name, a value and a cost", line)
        values.append(Entry(fields[0], fields[1], line.number))
    stated = Entry(None, first.text.split()[-1], first.number)
    blank = stated.value == "0.0"
    return SolverAnswer(
        "python-mip solution",
        sheet.name,
        objective=None if blank else stated,
        primal=Listing(values, False, DOUBLE),
        open_ended=True,
        unjudged=("the objective 0.0, which python-mip writes for any point",) * blank,
    )


def _require_whole_last_line(sheet: Sheet) -> None:
    """The fields have fixed widths, so a last line that is shorter than all others was cut."""
    *others, last = sheet.file.text.split("\n")[1:] or [""]
    if last.strip() and len(last) < min((len(x.rstrip()) for x in others if x.strip()), default=0):
        raise sheet.cut_short("the end of this line")
