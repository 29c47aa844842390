"""Xpress's `.slx`, `.asc` and `.prt` files, and the escapes in its names."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..answer import Entry, Listing, RunSettings, SolverAnswer, no_answer, with_status
from ..precision import Precision, half_unit
from ..sheet import Sheet, TextLine
from .records import doubles

#: A line of an `.asc` file: a number, a name, a kind, a place, the value, three more, the dual.
ASCII = r'\d+,\s*"(.*?)\s*",\s*"([CELGNR])",\s*"..",([^,]+)(?:,[^,]+){3},([^,]+)(,[^,]+)?$'
_PRINTED = Precision(15, half_unit(-6), 6)
_BESIDE = ("row activities", "slacks", "reduced costs", "the basis")


def unescaped(sheet: Sheet, entries: Sequence[Entry]) -> Sequence[Entry]:
    """Entries without the escapes in their names that Xpress announces in a comment."""
    mark = sheet.value(r"\*\s*names escaped using:\s*(\S)")
    if mark is None:
        return entries
    escape = re.compile(re.escape(str(mark.value)) + "(_|[0-9A-Fa-f]{2}|.)")

    def plain(match: re.Match[str]) -> str:
        return chr(int(match[1], 16)) if len(match[1]) == 2 else match[1].strip("_")

    return [entry._replace(name=escape.sub(plain, entry.name or "")) for entry in entries]


def read(sheet: Sheet) -> SolverAnswer:
    """A `.slx` file: C for a value, S for a slack, D for a dual value, R for a reduced cost."""
    end, _ = sheet.require(r"endata$", "the closing ENDATA")
    found: dict[str, list[TextLine]] = {"C": [], "S": [], "D": [], "R": []}
    for line in sheet.lines:
        code = line.text.split(None, 1)[0].upper()
        if code in found:
            found[code].append(TextLine(line.number, line.text[1:].lstrip()))
        elif code not in ("NAME", "ENDATA") and not code.startswith("*"):
            raise sheet.error("expected C, S, D or R, then a name and a value", line)
    if not found["C"] and not found["D"]:
        raise no_answer("it lists no values", sheet.name, end.number)
    pairs = {code: sheet.pairs(lines) for code, lines in found.items()}
    primal, slacks, dual = (doubles(unescaped(sheet, pairs[code]) or None) for code in "CSD")
    others = ("reduced costs",) * bool(found["R"])
    return SolverAnswer(
        "Xpress solution", sheet.name, primal=primal, dual=dual, activities=slacks, unjudged=others
    )


def read_ascii(sheet: Sheet) -> SolverAnswer:
    """An `.asc` file. The status and the objective are in another file, the `.hdr`."""
    values, duals = [], []
    for line in sheet.lines:
        match = re.match(ASCII, line.text)
        if match is None or (match[2] == "C") == bool(match[5]):
            raise sheet.error("expected a name, a kind, a place and five or six numbers", line)
        if match[2] == "C":
            values.append(Entry(match[1], match[3].strip(), line.number))
        else:
            duals.append(Entry(match[1], match[4].strip(), line.number))
    if not values:
        raise sheet.cut_short("the columns")
    return SolverAnswer(
        "Xpress ASCII solution",
        sheet.name,
        primal=doubles(values),
        dual=doubles(duals),
        unjudged=_BESIDE,
    )


def read_report(sheet: Sheet) -> SolverAnswer:
    """A `.prt` file. A line ends in a place and four numbers, or three for a column."""
    line, status = sheet.require(r"(.*?) after \d+ iterations", "the status")
    parts = sheet.sections(rows="rows section", columns="columns section")
    if "columns" not in parts:
        raise sheet.cut_short("the columns")

    def listing(key: str, numbers: int, wanted: int) -> Listing:
        entries = []
        for line in parts.get(key, []):
            if not line.text.lower().startswith("number"):
                fields = line.text.split()
                if len(fields) < 4 + numbers:
                    raise sheet.error(f"expected a name, a place and {numbers} numbers", line)
                name = " ".join(fields[2 : -1 - numbers])
                entries.append(Entry(name, fields[wanted - numbers], line.number))
        return Listing(entries, True, _PRINTED)

    answer = SolverAnswer(
        "Xpress report",
        sheet.name,
        objective=sheet.value(r"objective function value is (\S+)"),
        primal=listing("columns", 3, 0),
        dual=listing("rows", 4, 2),
        settings=RunSettings(sense=sheet.sense(r"(min|max)imization performed")),
        unjudged=_BESIDE,
    )
    return with_status(answer, status[1], line.number)
