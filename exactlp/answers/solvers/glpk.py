"""GLPK's report (`-o`) and raw solution (`-w`), which HiGHS can write too."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate

from certificates import InputError, Model

from ..answer import (
    EITHER,
    FEASIBLE,
    INFEASIBLE,
    OPTIMAL,
    UNBOUNDED,
    Entry,
    Listing,
    RunSettings,
    SolverAnswer,
    Statuses,
    known_claim,
    no_answer,
    with_status,
)
from ..lookup import NameLookup
from ..matching.arranging import float_sides, is_between
from ..matching.rewriting import Halves, split_rows
from ..precision import Precision, half_unit
from ..sheet import Sheet, TextLine

REPORT = Precision(6, 2 * half_unit(-9))  # it prints 0 for anything smaller
_RAW = Precision(13, half_unit(-12))  # GLPK prints 15 digits, and HiGHS a few less
_RAW_CODES = {"B": "basic", "L": "lower", "U": "upper", "F": "free", "S": "lower"}
_RAW_STATES = {"f": "FEASIBLE", "i": "INFEASIBLE (INTERMEDIATE)"}
_REPORT_CODES = {"B": "basic", "NL": "lower", "NU": "upper", "NF": "free", "NS": "lower"}
_FIELD = re.compile(r"(?:'[^']*'|\S)+")  # MathProg quotes a subscript with a blank in it
_ADVICE = "; with --nopresol, glpsol also writes the status of a model without an optimum"


def _undefined(sheet: Sheet, line: TextLine, *, integer: bool) -> InputError:
    cause = ": the run stopped before it had a point, or the relaxation has no optimum"
    return no_answer(
        f"its status is undefined{cause if integer else _ADVICE}", sheet.name, line.number
    )


def _answer(
    head: SolverAnswer, sheet: Sheet, rows: list[list[Entry]], columns: list[list[Entry]], raw: bool
) -> SolverAnswer:
    """Complete an answer from the places, values and duals of the rows and of the columns."""
    precision, codes = (_RAW, _RAW_CODES) if raw else (REPORT, _REPORT_CODES)
    places = [Listing(sheet.places(part[0], codes)) for part in (columns, rows)]
    return replace(
        head,
        settings=RunSettings(sense=sheet.sense(r"(?:c )?objective:.*\((min|max)imum\)$")),
        primal=Listing(columns[1], True, precision),
        activities=Listing(rows[1]),
        dual=Listing(rows[2], True, precision) if columns[2] else None,
        basis=Statuses(*places) if columns[0] else None,
        integer=not columns[2],
        unjudged=("reduced costs",) * bool(columns[2]),
    )


def read_raw(sheet: Sheet, model: Model) -> SolverAnswer:
    """Rows and columns have no names here, only positions."""
    line, match = sheet.require(
        r"s (bas|ipt|mip) (\d{1,12}) (\d{1,12}) (\w(?: \w)?) (\S+)$", "a status"
    )
    form, state = match[1].lower(), "".join(match[4].lower().split())
    name = "GLPK interior solution" if form == "ipt" else "GLPK raw solution"
    words = sheet.value(r"c status:\s*(.*)")
    claim = {"ff": OPTIMAL, "o": OPTIMAL, "fn": UNBOUNDED}.get(state)
    if claim is None and "n" in state:
        claim = INFEASIBLE if form != "ipt" and state[0] == "n" else EITHER
    if claim is None and words and known_claim(str(words.value)) != OPTIMAL:
        claim = known_claim(str(words.value))  # HiGHS has its status in the comment alone
    if claim not in (None, OPTIMAL) and line == sheet.lines[-1]:
        return SolverAnswer(name, sheet.name, claim, integer=form == "mip")
    if claim is None and state[0] == "u":
        raise _undefined(sheet, line, integer=form == "mip")
    sheet.require(r"e o f$", 'the closing "e o f"')
    slots = {"bas": (0, 1, 2), "ipt": (1, 2), "mip": (1,)}[form]
    found: dict[str, list[list[Entry]]] = {"i": [[], [], []], "j": [[], [], []]}
    for entry in sheet.lines:
        kind, *fields = entry.text.split()
        if (part := found.get(kind.lower())) is not None:
            if len(fields) != 1 + len(slots) or fields[0] != str(len(part[1]) + 1):
                cause = f"expected {kind} {len(part[1]) + 1} and {len(slots)} more fields"
                raise sheet.error(cause, entry)
            for slot, field in zip(slots, fields[1:], strict=True):
                part[slot].append(Entry(None, field, entry.number))
    rows, columns = found.values()
    if (len(rows[1]), len(columns[1])) != (int(match[2]), int(match[3])):
        raise sheet.error("not all these rows and columns follow: the file is cut short", line)
    rows = _without_objective(rows, model, match[5])
    head = SolverAnswer(name, sheet.name, claim or FEASIBLE, Entry(None, match[5], line.number))
    if claim is None:
        head = replace(
            head, stopped=words or Entry(None, _RAW_STATES.get(state[0], state), line.number)
        )
    return _answer(head, sheet, rows, columns, raw=True)


def _without_objective(rows: list[list[Entry]], model: Model, objective: str) -> list[list[Entry]]:
    """HiGHS, and glpsol with a MathProg model, list the objective as one more row, anywhere.

    It is a basic row with the objective's value. If there are several, the others must fit.
    """
    places, activities, _ = rows
    try:
        ways = {len(sides): sides for sides in _ways_to_list(model)}
        sides = ways[len(activities) - 1]
        stated, *values = map(float, (objective, *(str(entry.value) for entry in activities)))
        totals = stated, stated - float(model.constant), float(model.constant)
    except (KeyError, ValueError, OverflowError):  # a bad number is reported where it is used
        return rows
    codes = [str(entry.value).upper() for entry in places] or ["B"] * len(values)

    def fits(k: int, lower: float, upper: float) -> bool:
        tight = {"L": (lower, lower), "U": (upper, upper), "S": (upper, lower)}
        return is_between(values[k], *tight.get(codes[k], (lower, upper)))

    by_highs = model.source is not None and model.source.writer == "HiGHS"
    whole = ways.get(len(values))
    if whole is not None and not by_highs and all(fits(k, *s) for k, s in enumerate(whole)):
        return rows  # the one row more is the second half of a range, or a free row
    # How many more rows fit if the objective is at k than if it is first.
    gains = [0, *accumulate(fits(k, *s) - fits(k + 1, *s) for k, s in enumerate(sides))]
    basic = [k for k in (len(sides) * by_highs, len(sides), *range(len(sides))) if codes[k] == "B"]
    candidates = [k for t in totals for k in basic if math.isclose(values[k], t, abs_tol=1e-9)]
    if not candidates and whole is None:
        candidates = basic  # glpsol leaves the constant out of the MPS file that it writes
    k = max(candidates, key=gains.__getitem__, default=None)
    return rows if k is None else [entries[:k] + entries[k + 1 :] for entries in rows]


def _ways_to_list(model: Model) -> Iterator[list[tuple[float, float]]]:
    """The sides of a solver's rows. It may lack free rows, and have a split row whole."""
    for joined in ((), split_rows(model)):
        names = NameLookup(model, "row", joined=joined)
        for positions in (names.kept, names.positions):
            pairs = (names.joined.get(i) or Halves("", i, i) for i in positions)
            yield [float_sides(model.row_lower[p.lower], model.row_upper[p.upper]) for p in pairs]


def read_report(sheet: Sheet) -> SolverAnswer:
    """The report for a person, of the simplex, the interior-point method or a MIP."""
    line, status = sheet.require(r"status:\s*(.*)", "a status")
    if "UNDEFINED" in status[1].upper():
        raise _undefined(sheet, line, integer=sheet.find(r"columns:.* integer") is not None)
    head = with_status(SolverAnswer("GLPK report", sheet.name), status[1], line.number)
    if head.claim != OPTIMAL and sheet.lines[-1].text.lower().startswith("objective:"):
        return head  # HiGHS ends here if it has no point
    sheet.require(r"end of output$", 'the closing "End of output"')
    parts = sheet.sections(
        rows=r"no\. row name.*",
        columns=r"no\. column name.*",
        end=r"karush-kuhn-tucker.*|integer feasibility.*",
        last="end of output",
    )
    titles = sheet.require(r"no\. column name(.*)", "the columns")[1][1].lower().split()
    if head.claim == INFEASIBLE and "st" not in titles and "marginal" in titles:
        head = replace(head, claim=EITHER)  # that method cannot tell which side has no point
    rows, columns = (_table(sheet, parts.get(key, []), titles) for key in ("rows", "columns"))
    if rows[1] and rows[1][-1].name is None:  # HiGHS lists the objective last, and may not name it
        rows = [entries[:-1] for entries in rows]
    objective = sheet.value(r"objective:.*?(\S+) \((?:min|max)imum\)$")
    return _answer(replace(head, objective=objective), sheet, rows, columns, raw=False)


def _records(lines: Sequence[TextLine]) -> Iterator[tuple[TextLine, list[str]]]:
    """A long name stands alone, with its numbers on the next line. HiGHS may leave it blank."""
    rest = (line for line in lines if line.text.strip("- \t"))
    for line in rest:
        fields = _FIELD.findall(line.text)
        if re.match(r"\d+ {14}", line.text):
            fields.insert(1, "")
        yield line, fields + next(rest, line).text.split() if len(fields) == 2 else fields


def _table(sheet: Sheet, lines: Sequence[TextLine], titles: Sequence[str]) -> list[list[Entry]]:
    """Bounds may be blank, but the value comes first, and a marginal last unless it is basic."""
    found: list[list[Entry]] = [[], [], []]
    places, values, duals = found
    for line, fields in _records(lines):
        if len(fields) < 3 + ("st" in titles) or fields[0] != str(len(values) + 1):
            raise sheet.error(f"expected the number {len(values) + 1}, a name and a value", line)
        name, numbers = fields[1] or None, [field for field in fields[2:] if field != "*"] or ["*"]
        place = numbers.pop(0).upper() if "st" in titles else None
        if place is not None:
            places.append(Entry(name, place, line.number))
        values.append(Entry(name, numbers[0] if numbers else "", line.number))
        if "marginal" in titles:
            zero = place == "B" or fields[-1].lower() == "eps"
            duals.append(Entry(name, "0" if zero else fields[-1], line.number))
    return found
