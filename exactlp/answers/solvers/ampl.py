"""The `.sol` files that solvers write for AMPL, and for Pyomo and JuMP through its `.nl` files.

After a message come the options, four counts, the duals, the point and a code for the result.
Values go by position, unless the `.col` and `.row` files with their names lie beside the file.
"""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from dataclasses import replace

from certificates import InputError
from certificates.textfile import read_text

from ..answer import (
    EITHER,
    FEASIBLE,
    IMPROVING,
    INFEASIBLE,
    OPTIMAL,
    UNBOUNDED,
    Entry,
    Listing,
    SolverAnswer,
    known_claim,
    with_gap_reached,
)
from ..precision import DOUBLE
from ..sheet import Sheet, TextLine

#: Each claim with the codes that make it. The others mean a limit, a failure or a doubt.
_CODES = (
    (OPTIMAL, range(100)),
    (INFEASIBLE, range(200, 300)),
    (UNBOUNDED, range(300, 350)),
    (IMPROVING, range(350, 400)),
)
_OBJECTIVE = re.compile(r"\bobjective\s+([-+]?[0-9.]*[0-9](?:e[-+]?[0-9]+)?)", re.IGNORECASE)
_WITH_TOLERANCE = 5  # from this count of options on, a tolerance stands for two of them


def read(sheet: Sheet) -> SolverAnswer:
    """The form in text. The binary one is refused as every binary file is."""
    start = sheet.lines.index(sheet.require("options$", "the options")[0])
    message, rest = sheet.lines[:start], sheet.lines[start + 1 :]
    (options,) = _counts(sheet, rest[:1], 1)
    tolerance = options >= _WITH_TOLERANCE
    rest = rest[1 + options - 2 * tolerance :]
    rows, duals, columns, values = _counts(sheet, rest[:4], 4)
    rest = rest[4 + tolerance :]
    numbers, closing = rest[: duals + values], rest[duals + values :]
    if len(numbers) < duals + values or any(" " in line.text for line in numbers):
        raise sheet.cut_short(f"some of its {duals + values:,} values")
    if closing and not closing[0].text.lower().startswith(("objno", "suffix")):
        raise sheet.error('expected "objno" after the values', closing[0])
    if again := [line for line in closing if line.text.lower() == "options"]:
        raise sheet.error("this is a second answer; give one at a time", again[0])
    stated = [Entry(None, m[1], x.number) for x in message if (m := _OBJECTIVE.search(x.text))]
    suffixes = sum(line.text.lower().startswith("suffix") for line in closing)
    answer = SolverAnswer(
        "AMPL solution",
        sheet.name,
        objective=stated[0] if stated else None,
        primal=_listing(sheet, numbers[duals:], columns, ".col"),
        dual=_listing(sheet, numbers[:duals], rows, ".row"),
        unjudged=(f"the suffixes ({suffixes:,})",) * bool(suffixes),
    )
    if answer.primal and answer.primal.entries[0].name is None:
        note = "the values go by position, as no .col file with their names lies beside the answer"
        answer = replace(answer, notes=(note,))
    return _with_result(answer, message, sheet.value(r"objno -?\d+ (-?\d{1,9})$"))


def _counts(sheet: Sheet, lines: Sequence[TextLine], wanted: int) -> list[int]:
    for line in lines:
        if not re.fullmatch("[0-9]{1,12}", line.text):
            raise sheet.error("expected a count", line)
    if len(lines) < wanted:
        raise sheet.cut_short("the counts of its rows and columns")
    return [int(line.text) for line in lines]


def _listing(sheet: Sheet, lines: Sequence[TextLine], count: int, suffix: str) -> Listing | None:
    if not lines:
        return None
    names: Sequence[str | None] = [None] * len(lines)
    beside = os.path.splitext(sheet.name)[0] + suffix
    if beside != sheet.name and os.path.isfile(beside):
        names = [line.text for line in Sheet(read_text(beside)).lines]  # objectives follow the rows
        if len(names) < count or len(lines) != count:
            cause = f"it has {len(names):,} names, and the answer beside it {len(lines):,} values"
            raise InputError(cause, beside)
    entries = [Entry(name, x.text, x.number) for name, x in zip(names, lines, strict=False)]
    return Listing(entries, True, DOUBLE)


def _with_result(
    answer: SolverAnswer, message: Sequence[TextLine], code: Entry | None
) -> SolverAnswer:
    words = re.split("[;,]", message[0].text.split(": ")[-1])[0].rstrip(".") if message else ""
    claim = known_claim(words)
    if code is not None and claim not in (
        EITHER,
        IMPROVING,
    ):  # older drivers have no code for these
        claim = next((claim for claim, codes in _CODES if int(str(code.value)) in codes), None)
        words = f"{words} (code {code.value})".lstrip()
    if claim is not None:
        return with_gap_reached(replace(answer, claim=claim), any("gap" in x.text for x in message))
    return replace(answer, claim=FEASIBLE, stopped=Entry(None, words, code and code.line))
