"""The solution files of SCIP, SoPlex, QSopt_ex and lp_solve."""

from __future__ import annotations

import re

from ..answer import (
    INFEASIBLE,
    OPTIMAL,
    UNBOUNDED,
    Answer,
    Entry,
    Listing,
    claim_in,
    no_answer,
)
from ..precision import DOUBLE, EXACT, Precision, half_unit
from .sheet import Line, Sheet

_SCIP = Precision(15, 2 * half_unit(-9))  # anything smaller is left out
_SCIP_HEAD = re.compile(r"(solution\s+status|objective\s+value)\s*:|no\s+solution", re.IGNORECASE)
_SCIP_COST = re.compile(r"\(obj:[^()]*\)$", re.IGNORECASE)
_SOPLEX_HEAD = re.compile(r"(.*?)\s+\(name,\s*value\):", re.IGNORECASE)
_SOPLEX_END = re.compile(r"all\s+other\s.*\szero", re.IGNORECASE)
_SOPLEX_NONE = re.compile(r"no\s+(primal|dual)\s.*available\.?", re.IGNORECASE)
_LP_SOLVE = Precision(6, 2 * half_unit(-11)), Precision(7, 2 * half_unit(-11))


def read_scip(sheet: Sheet) -> Answer:
    """`writeBestSol`, or `write solution` in SCIP's shell, which adds the status."""
    status = sheet.value(r"solution status\s*:\s*(.*)")
    claim = status and claim_in(str(status.value), sheet.name, status.line)
    if nothing := sheet.find("no solution available"):
        if claim in (None, OPTIMAL):
            raise no_answer(
                "SCIP says that no solution is available", sheet.name, nothing[0].number
            )
        return Answer("SCIP solution", sheet.name, claim)
    objective = sheet.value(r"objective value\s*:\s*(\S+)")
    if objective is None:
        raise sheet.cut_short("the objective value")
    if claim is None and str(objective.value).lstrip("+-").lower() == "infinity":
        claim = UNBOUNDED
    lines = [line for line in sheet.lines if not _SCIP_HEAD.match(line.text)]
    bare = [Line(line.number, _SCIP_COST.sub("", line.text).rstrip()) for line in lines]
    if lines and bare[-1] == lines[-1] and (bare != lines or not sheet.file.text.endswith("\n")):
        raise sheet.cut_short("the end of this line")
    primal = Listing(sheet.pairs(bare), False, _SCIP)
    return Answer("SCIP solution", sheet.name, claim, objective, primal, open_ended=True)


def read_soplex(sheet: Sheet) -> Answer:
    """The primal file, the dual file, or both in one. A ray is the claim that it proves."""
    found: dict[str, Listing] = {}
    body: list[Line] = []
    title = None
    for line in sheet.lines:
        if title is None and (head := _SOPLEX_HEAD.fullmatch(line.text)):
            title, body = " ".join(head[1].lower().split()), []
        elif title is not None and _SOPLEX_END.match(line.text):
            if title in found:
                raise sheet.error(f"this is a second {title}; give one answer at a time", line)
            digits = DOUBLE if "within" in line.text.lower() else EXACT
            found[title], title = Listing(sheet.pairs(body), False, digits), None
        elif title is not None:
            body.append(line)
        elif not _SOPLEX_NONE.fullmatch(line.text):
            raise sheet.error('expected a heading that ends in "(name, value):"', line)
    if title is not None:
        raise sheet.cut_short('the closing "All other ... are zero"')
    parts = [found.get(key) for key in ("primal solution", "dual solution", "primal ray")]
    farkas = found.get("dual ray")
    if not any(parts) and farkas is None:
        raise no_answer("SoPlex says that none is available", sheet.name, sheet.lines[0].number)
    claim = INFEASIBLE if farkas else UNBOUNDED if parts[2] else None
    return Answer("SoPlex solution", sheet.name, claim, None, parts[0], parts[1], parts[2], farkas)


def read_qsopt(sheet: Sheet) -> Answer:
    """`esolver -O`. It cuts a long line and runs it into the next, which loses digits."""
    line, status = sheet.require(r"status\s*=\s*(.*)", "a status")
    claim = claim_in(status[1], sheet.name, line.number)
    if claim != OPTIMAL:
        return Answer("QSopt_ex solution", sheet.name, claim)
    for line in sheet.lines:
        if re.search(r"\s=\s.*(\s=\s|:$)", line.text):
            cause = "esolver has cut this line short and run it into the next, so digits are lost"
            raise sheet.error(f"{cause}; verify its basis instead (esolver -b FILE)", line)
    parts = sheet.sections(primal="vars:", reduced="reduced cost:", dual="pi:", slack="slack:")
    if len(parts) < 4:
        raise sheet.cut_short("one of VARS, REDUCED COST, PI and SLACK")

    def listing(key: str) -> Listing:
        entries = []
        for line in parts[key]:
            name, equals, value = line.text.rpartition("=")
            if not equals:
                raise sheet.error("expected name = value", line)
            entries.append(Entry(name.strip(), value.strip(), line.number))
        return Listing(entries, False, EXACT)

    objective = sheet.value(r"value\s*=\s*(\S+)")
    primal, dual = listing("primal"), listing("dual")
    return Answer("QSopt_ex solution", sheet.name, claim, objective, primal, dual)


def read_lp_solve(sheet: Sheet) -> Answer:
    """What lp_solve prints. With `-S4` one table has the duals of the rows, then the columns'."""
    name = "lp_solve output"
    if verdict := sheet.find(r"this problem is (\w+)"):
        return Answer(name, sheet.name, claim_in(verdict[1][1], sheet.name, verdict[0].number))
    if stopped := sheet.find(r"(the model is )?sub-?optimal"):
        raise no_answer("lp_solve stopped early", sheet.name, stopped[0].number)
    parts = sheet.sections(
        columns=r"actual values of the variables:",
        rows=r"actual values of the constraints:",
        costs=r"objective function limits:",
        heading=r"dual values? with .*",
        duals=r"dual value from till",
    )
    if "columns" not in parts:
        raise sheet.cut_short("the values of the variables, which lp_solve prints with -S3")
    columns, rows = sheet.pairs(parts["columns"]), sheet.pairs(parts.get("rows", []))
    dual = None
    if "costs" in parts or "heading" in parts:
        table = sheet.pairs(parts.get("duals", []), after=2)
        if len(table) < len(rows) + len(columns):
            raise sheet.cut_short("some of the dual values")
        dual = Listing(table[: len(table) - len(columns)], True, _LP_SOLVE[1])
    return Answer(
        name,
        sheet.name,
        None,
        sheet.value(r"value of objective function:\s*(\S+)"),
        Listing(columns, True, _LP_SOLVE[0]),
        dual,
        activities=Listing(rows) if "rows" in parts else None,
    )
