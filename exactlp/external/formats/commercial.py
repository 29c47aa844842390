"""The solution files of Gurobi, CPLEX and Xpress."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from xml.parsers import expat

from certificates import InputError, limit
from certificates.errors import quoted

from ..answer import (
    EITHER,
    INFEASIBLE,
    OPTIMAL,
    UNBOUNDED,
    Answer,
    Entry,
    Listing,
    Statuses,
    no_answer,
)
from ..precision import DOUBLE
from .sheet import Sheet

GUROBI_CLAIMS = {"2": OPTIMAL, "3": INFEASIBLE, "4": EITHER, "5": UNBOUNDED}
GUROBI_COLUMNS = {"0": "basic", "-1": "lower", "-2": "upper", "-3": "free"}
GUROBI_ROWS = {"0": "basic", "-1": "tight"}
_CPLEX_CLAIMS = {
    **dict.fromkeys(("1", "5", "101", "102", "115"), OPTIMAL),
    **dict.fromkeys(("2", "118"), UNBOUNDED),
    **dict.fromkeys(("3", "103"), INFEASIBLE),
    **dict.fromkeys(("4", "119"), EITHER),
}
_CPLEX_CODES = {"BS": "basic", "LL": "lower", "UL": "upper", "SB": "free", "FR": "free"}

_Record = tuple[int | None, Mapping[str, object]]  # a line, and the fields of one row or column


def _field(records: Sequence[_Record], name: str, key: str) -> list[Entry] | None:
    """One field of every record, or None if none has it."""
    if records and not any(key in fields for _, fields in records):
        return None
    return [
        Entry(str(fields[name]) if name in fields else None, fields.get(key), line)
        for line, fields in records
    ]


def _listing(entries: list[Entry] | None, *, complete: bool = True) -> Listing | None:
    return None if entries is None else Listing(entries, complete, DOUBLE)


def read_gurobi(sheet: Sheet) -> Answer:
    """A `.sol` file: comments, then every column."""
    entries = sheet.pairs(line for line in sheet.lines if not line.text.startswith("#"))
    objective = sheet.value(r"#\s*objective value\s*=\s*(\S+)")
    return Answer("Gurobi solution", sheet.name, None, objective, _listing(entries))


def read_gurobi_json(sheet: Sheet, data: Mapping[str, object]) -> Answer:
    """A `.json` file. Without `JSONSolDetail` it has only the columns that are not zero."""
    info = data["SolutionInfo"]
    status = str(info.get("Status")) if isinstance(info, Mapping) else ""
    if not isinstance(info, Mapping) or status not in GUROBI_CLAIMS:
        raise no_answer(f"Gurobi's status {quoted(status)} claims nothing", sheet.name, 1)

    def records(key: str, name: str) -> list[_Record]:
        items = data.get(key, [])
        if not isinstance(items, list) or not all(isinstance(x, dict) and name in x for x in items):
            cause = f'each entry of "{key}" needs a "{name}"; write the file without tags'
            raise InputError(cause, sheet.name, 1)
        return [(None, item) for item in items]

    columns, rows = records("Vars", "VarName"), records("Constrs", "ConstrName")
    places = _field(columns, "VarName", "VBasis"), _field(rows, "ConstrName", "CBasis")
    basis = None
    if places[0] and places[1] is not None:
        listings = map(sheet.places, (places[0], places[1]), (GUROBI_COLUMNS, GUROBI_ROWS))
        basis = Statuses(*map(Listing, listings))
    claim, detailed = GUROBI_CLAIMS[status], any("RC" in fields for _, fields in columns)
    primal = _listing(_field(columns, "VarName", "X"), complete=detailed)
    return Answer(
        "Gurobi JSON solution",
        sheet.name,
        claim,
        Entry(None, info["ObjVal"]) if "ObjVal" in info else None,
        primal if columns or claim == OPTIMAL else None,
        _listing(_field(rows, "ConstrName", "Pi")) if rows else None,
        basis=basis,
    )


def _elements(sheet: Sheet) -> dict[str, list[_Record]]:
    """The attributes of the elements of an XML file, by tag. No entity is ever expanded."""
    parser, depth = expat.ParserCreate("utf-8"), 0
    found: dict[str, list[_Record]] = {}
    skipped = sheet.lines[0].number - 1

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        if depth > limit.current("nesting"):
            refuse(limit.exceeded("nesting", "the depth of the XML"))
        found.setdefault(tag, []).append((parser.CurrentLineNumber + skipped, attributes))

    def end(_tag: str) -> None:
        nonlocal depth
        depth -= 1

    def refuse(cause: str) -> None:
        raise InputError(cause, sheet.name, parser.CurrentLineNumber + skipped)

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.StartDoctypeDeclHandler = lambda *_: refuse(
        "a solution has no DOCTYPE; it is refused because its entities could expand without end"
    )
    try:
        parser.Parse(sheet.file.text.lstrip().encode(errors="replace"), True)
    except expat.ExpatError as error:
        line = error.lineno + skipped
        cut = line >= sheet.lines[-1].number
        cause = f"the XML is {'cut short' if cut else 'damaged'}: {expat.ErrorString(error.code)}"
        raise InputError(cause, sheet.name, line) from None
    return found


def read_cplex(sheet: Sheet) -> Answer:
    """CPLEX's XML."""
    elements = _elements(sheet)
    if "CPLEXSolution" not in elements or "header" not in elements:
        raise InputError("this is XML, but not a CPLEXSolution with a header", sheet.name, 1)
    (line, header), *others = elements["header"]
    if others:
        cause = "this is a second solution; give one answer at a time"
        raise InputError(cause, sheet.name, others[0][0])
    claim = _CPLEX_CLAIMS.get(str(header.get("solutionStatusValue")))
    if claim is None and "solutionStatusValue" in header:
        status = quoted(str(header.get("solutionStatusString", header["solutionStatusValue"])))
        raise no_answer(f"its status is {status}, which claims nothing", sheet.name, line)
    columns, rows = elements.get("variable", []), elements.get("constraint", [])
    complete = header.get("writeLevel") not in ("3", "4")  # these levels leave out zeros
    places = _field(columns, "name", "status"), _field(rows, "name", "status")
    basis = None
    if complete and places[0] and places[1] is not None:
        basis = Statuses(*(Listing(sheet.places(part or [], _CPLEX_CODES)) for part in places))
    return Answer(
        "CPLEX solution",
        sheet.name,
        claim,
        Entry(None, header["objectiveValue"], line) if "objectiveValue" in header else None,
        _listing(_field(columns, "name", "value"), complete=complete),
        _listing(_field(rows, "name", "dual"), complete=complete) if rows else None,
        basis=basis,
    )


def unescaped(sheet: Sheet, entries: Sequence[Entry]) -> list[Entry]:
    """Entries without the escapes in their names that Xpress announces in a comment."""
    mark = sheet.value(r"\*\s*names escaped using:\s*(\S)")
    if mark is None:
        return list(entries)
    escape = re.compile(re.escape(str(mark.value)) + "(_|[0-9A-Fa-f]{2}|.)")

    def plain(match: re.Match[str]) -> str:
        return chr(int(match[1], 16)) if len(match[1]) == 2 else match[1].strip("_")

    return [entry._replace(name=escape.sub(plain, entry.name or "")) for entry in entries]


def read_xpress(sheet: Sheet) -> Answer:
    """A `.slx` file: C for a value, S for a slack, D for a dual value, R for a reduced cost."""
    end, _ = sheet.require(r"endata$", "the closing ENDATA")
    found: dict[str, list[Entry]] = {"C": [], "S": [], "D": [], "R": []}
    for line in sheet.lines:
        code = line.text.split(None, 1)[0].upper()
        if code in found:
            found[code] += sheet.pairs([line._replace(text=line.text[1:].lstrip())])
        elif code not in ("NAME", "ENDATA") and not code.startswith("*"):
            raise sheet.error("expected C, S, D or R, then a name and a value", line)
    if not found["C"] and not found["D"]:
        raise no_answer("it lists no values", sheet.name, end.number)
    primal, slacks, dual = (_listing(unescaped(sheet, found[code]) or None) for code in "CSD")
    return Answer("Xpress solution", sheet.name, primal=primal, dual=dual, activities=slacks)
