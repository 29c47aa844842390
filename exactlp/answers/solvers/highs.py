"""HiGHS: raw, sparse and pretty solutions, and its own basis files."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile

from ..answer import (
    OPTIMAL,
    Entry,
    Listing,
    SolverAnswer,
    Statuses,
    known_claim,
    no_answer,
    with_gap_reached,
    with_status,
)
from ..numbers import is_zero
from ..precision import Precision, half_unit
from ..sheet import Sheet, TextLine, matching

_RAW, _PRETTY = Precision(15, half_unit(-12)), Precision(6)
_COUNT = re.compile(r"#\s*(?:columns|rows)\s+(-?)([0-9]{1,12})(\s+sparse)?", re.IGNORECASE)
HIGHS_CODES = {"0": "lower", "1": "basic", "2": "upper", "3": "free", "4": "lower"}
_WORDS = {"LB": "lower", "BS": "basic", "UB": "upper", "FR": "free", "FX": "lower", "NB": "lower"}


def read_raw(sheet: Sheet) -> SolverAnswer:
    """`writeSolution(file, 0)`, and style 4, which leaves out zeros."""
    parts = sheet.sections(
        status=r"model status:?",
        primal=r"# primal solution values",
        dual=r"# dual solution values",
        basis=r"# basis",
    )
    if not parts.get("status") or not parts.get("primal"):
        raise sheet.cut_short("the primal solution values")
    line = parts["status"][0]
    primal, activities = _vectors(sheet, parts["primal"])
    costs, dual = _vectors(sheet, parts["dual"]) if "dual" in parts else (None, None)
    head = sheet.only(takewhile(lambda line: not _COUNT.match(line.text), parts["primal"]))
    bound = head.value(r"objective_bound (\S+)$")
    answer = SolverAnswer(
        "HiGHS raw solution",
        sheet.name,
        objective=head.value(r"objective (\S+)$") if primal else None,
        primal=primal,
        dual=dual,
        basis=_statuses(sheet, parts["basis"]) if "basis" in parts else None,
        activities=activities,
        integer=bound is not None,
        bound=bound,
        gap=head.value(r"mip_rel_gap (\S+)$"),
        disowned=head.find("infeasible$") is not None,
        unjudged=("reduced costs",) * (costs is not None),
    )
    return with_status(answer, line.text, line.number)


def _blocks(
    sheet: Sheet, lines: Sequence[TextLine]
) -> Iterator[tuple[int, bool, Sequence[TextLine]]]:
    """For each `# Columns n` and `# Rows n`: n, whether zeros are left out, and the lines."""
    heads = list(matching(lines, _COUNT.pattern))
    if not heads and not any(line.text.lower() == "none" for line in lines):
        raise sheet.cut_short("the values of a section")
    for (start, match), end in zip(heads, [*(k for k, _ in heads[1:]), None], strict=False):
        yield int(match[2]), bool(match[1] or match[3]), lines[start + 1 : end]


def _counted(sheet: Sheet, count: int, entries: Sequence[Entry]) -> Sequence[Entry]:
    if len(entries) != count:
        line = next(x for x in sheet.lines[::-1] if not entries or x.number == entries[-1].line)
        cause = f"{count:,} entries are announced and {len(entries):,} follow"
        raise sheet.error(f"{cause}: the file is cut short or damaged", line)
    return entries


def _entries(sheet: Sheet, lines: Sequence[TextLine], sparse: bool) -> Sequence[Entry]:
    """A name, if the model has names, then a value and, if zeros are left out, an index."""
    if all(len(line.text.split()) == 1 + sparse for line in lines):
        entries: Sequence[Entry] = [
            Entry(None, line.text.split()[0], line.number) for line in lines
        ]
    else:
        entries = sheet.pairs(lines, after=sparse)
    if all(entry.name == "NoName" for entry in entries):
        entries = [entry._replace(name=None) for entry in entries]
    if not sparse:
        return entries
    placed = []
    for entry, line in zip(entries, lines, strict=True):
        if not re.fullmatch("[0-9]{1,12}", index := line.text.split()[-1]):
            raise sheet.error("expected a name, a value and an index", line)
        placed.append(Entry(entry.name, entry.value, entry.line, int(index)))
    return placed


def _vectors(sheet: Sheet, lines: Sequence[TextLine]) -> tuple[Listing | None, Listing | None]:
    listings = [
        Listing(_counted(sheet, count, _entries(sheet, body, sparse)), not sparse, _RAW)
        for count, sparse, body in _blocks(sheet, lines)
    ]
    if len(listings) == 1 and listings[0].complete:
        raise sheet.cut_short("the rows")
    columns, rows, *_ = *listings, None, None
    return columns, rows


def _statuses(sheet: Sheet, lines: Sequence[TextLine]) -> Statuses | None:
    unnamed = any(line.text.lower().split() == ["highs", "v1"] for line in lines[:1])
    listings = []
    for count, _, body in _blocks(sheet, lines):
        codes = (Entry(None, code, line.number) for line in body for code in line.text.split())
        entries = _counted(sheet, count, list(codes) if unnamed else _entries(sheet, body, False))
        listings.append(Listing(sheet.places(entries, HIGHS_CODES)))
    if len(listings) == 1:
        raise sheet.cut_short("the rows of the basis")
    return Statuses(listings[0], listings[1]) if listings else None


def read_old(sheet: Sheet) -> SolverAnswer:
    """Style -1, the raw file of HiGHS 1.1 and before. It has no names and no status."""
    parts = sheet.sections(columns="columns", rows="rows")
    flags = (sheet.require(rf"([TF]) {key}", key)[1][1] for key in ("primal", "dual", "basis"))
    keys = [
        key for key, flag in zip(("primal", "dual", "basis"), flags, strict=True) if flag == "T"
    ]
    tables = []
    for part, count in zip(("columns", "rows"), sheet.lines[0].text.split(), strict=False):
        table: dict[str, list[Entry]] = {key: [] for key in keys}
        for line in parts.get(part, []):
            if len(fields := line.text.split()) != len(keys):
                raise sheet.error(f"expected {len(keys)} numbers", line)
            for key, field in zip(keys, fields, strict=True):
                table[key].append(Entry(None, field, line.number))
        tables.append({key: _counted(sheet, int(count[:12]), table[key]) for key in keys})
    columns, rows = ({key: Listing(e, True, _RAW) for key, e in t.items()} for t in tables)
    places = [Listing(sheet.places(table.get("basis", []), HIGHS_CODES)) for table in tables]
    return SolverAnswer(
        "HiGHS old raw solution",
        sheet.name,
        primal=columns.get("primal"),
        dual=rows.get("dual"),
        basis=Statuses(*places) if "basis" in keys else None,
        activities=rows.get("primal"),
        unjudged=("reduced costs",) * ("dual" in keys),
    )


def read_basis(sheet: Sheet) -> SolverAnswer:
    """`writeBasis(file)`."""
    basis = _statuses(sheet, sheet.lines)
    if basis is None:
        raise no_answer("HiGHS had no basis to write", sheet.name, sheet.lines[-1].number)
    return SolverAnswer("HiGHS basis", sheet.name, basis=basis)


def read_pretty(sheet: Sheet) -> SolverAnswer:
    """`writeSolution(file, 1)`. The fields for a basis, the duals and the names may be blank."""
    parts = sheet.sections(columns="columns", rows="rows", end=r"model status\s*:.*")
    line, status = sheet.require(r"model status\s*:\s*(.*)", "the model status")
    objective = sheet.value(r"objective value\s*:\s*(\S+)")
    if objective is None and known_claim(status[1]) == OPTIMAL:
        raise sheet.cut_short("the objective value")
    column_places, primal, costs = _table(sheet, parts.get("columns", []))
    row_places, activities, dual = _table(sheet, parts.get("rows", []))
    basis = Statuses(column_places, row_places) if column_places and row_places else None
    answer = SolverAnswer(
        "HiGHS pretty solution",
        sheet.name,
        None,
        objective,
        primal,
        dual if costs else None,
        basis=basis,
        activities=activities,
        integer=sheet.find(r"index status .* type\b") is not None,
        bound=sheet.value(r"objective bound\s*:\s*(\S+)"),
        unjudged=(
            *["reduced costs"] * (costs is not None),
            *["the stated gap"] * (sheet.find("mip rel gap") is not None),
        ),
    )
    gap = sheet.value(r"mip rel gap\W*(\S+)")
    answer = with_gap_reached(answer, gap and not is_zero(gap))
    return with_status(answer, status[1], line.number)


def _table(sheet: Sheet, lines: Sequence[TextLine]) -> list[Listing | None]:
    """The places, the values and the duals, each if every line has one."""
    titles = lines[0].text.lower().split() if lines else []
    found: tuple[list[Entry], ...] = [], [], []
    for line in lines[1:]:
        fields = line.text.split()[1:]
        name = fields.pop() if "name" in titles and fields else None
        if fields and fields[0].upper() in _WORDS:
            found[0].append(Entry(name, _WORDS[fields.pop(0).upper()], line.number))
        if "type" in titles and fields and fields[-1][0].isupper():
            fields.pop()
        if not 2 <= len(fields) <= 4:
            raise sheet.error("expected two bounds, a value, a dual value and a name", line)
        for entries, field in zip(found[1:], fields[2:], strict=False):
            entries.append(Entry(name, field, line.number))
    return [Listing(e, True, _PRETTY) if e or len(lines) == 1 else None for e in found]
